import pytest

from nx_orthocompact.adapters.common.labels import SYNTAX, shown_text

DOT = {SYNTAX: "dot", "name": "plan"}


@pytest.mark.parametrize(
    ("owner", "data", "shown"),
    [
        ("a", {"label": r"first\lsecond\l"}, "first\nsecond"),
        ("a", {"label": r"\N (\G) \\n &amp; a&copy=1"}, "a (plan) \\n & a&copy=1"),
        (("a", "b", 0), {"label": r"\E: \T"}, "a->b: a"),
        ("a", {"label": r"{x|<p> y \| z|{1\l|}}", "shape": "Mrecord"}, "x\ny | z\n1"),
        ("a", {"label": "{x|y}"}, "{x|y}"),
        ("a", {"label": "<<b>A</b> &lt;\n B<BR/>\\N>"}, "A < B\na"),
        (
            "a",
            {"label": "<<table><tr><td>a</td><td>b</td></tr><tr><td>c</td></tr></table>>"},
            "a b\nc",
        ),
        ("a", {"label": "<<interface>>"}, "<<interface>>"),
        ("a", {}, None),
    ],
)
def test_a_dot_label_is_shown_as_graphviz_reads_it(owner, data, shown):
    assert shown_text(DOT, owner, data) == shown


def test_other_labels_are_shown_as_they_are():
    assert shown_text({}, "a", {"label": r"C:\new\lib"}) == r"C:\new\lib"
