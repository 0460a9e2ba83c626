import random

import pytest

from nx_orthocompact.adapters.graphviz.dot import source
from nx_orthocompact.adapters.graphviz.dot.document import Html, to_text
from nx_orthocompact.model.errors import InputError

AWKWARD = ["{", "}", '\\"', "\\\\", "<", ">", "->", "//", "/*", "#", "\n", " ", "é", "x", ";", "["]


def random_value(rng):
    if rng.random() < 0.3:
        return "<<b>" + "".join(rng.choices('{}"\\x#', k=4)) + "</b>>"
    return '"' + "".join(rng.choices(AWKWARD, k=rng.randrange(5))) + '"'


def random_statements(rng, depth):
    def operand():
        if depth and rng.random() < 0.3:
            head = rng.choice(["", "subgraph ", f"subgraph cluster{rng.randrange(10**6)} "])
            return f"{head}{{ {random_statements(rng, depth - 1)} }}"
        return rng.choice(["a", "b:n", "c:f:w", '"d }"', "-1.5", "ü", '"node"'])

    def setting():
        return f"{rng.choice(['label', 'headlabel', 'note'])}={random_value(rng)}"

    kinds = [
        lambda: f"{rng.choice(['node', 'edge', 'graph', 'a', 'e'])} [{setting()}]",
        lambda: " -> ".join(operand() for _ in range(rng.randint(2, 3))),
        lambda: f"a -> b [key={rng.randrange(10**6)}, {setting()}]",
        setting,
        operand,
    ]
    ends = [";", "\n", " /* } */ ", " // {\n"]
    return "".join(rng.choice(kinds)() + rng.choice(ends) for _ in range(rng.randint(1, 5)))


def random_graph(rng):
    return f"digraph {{ {random_statements(rng, 2)} }}"


def canonical(document):
    """Without what DOT cannot tell apart: unset values, and the order of parallel edges."""

    def values(attrs):
        return sorted(
            (key, value, isinstance(value, Html)) for key, value in attrs.items() if value
        )

    edges = [(e.tail, e.head, e.key or "", values(e.attrs)) for e in document.edges]
    scopes = [
        (s.name, s.parent, s.nodes, sorted(edges[e] for e in s.edges), settings)
        for s in document.scopes
        for settings in [[values(s.attrs), values(s.node_defaults), values(s.edge_defaults)]]
    ]
    return document.strict, [(v.name, values(v.attrs)) for v in document.nodes], scopes


def test_a_stream_is_cut_between_its_graphs():
    rng = random.Random(1)
    for _ in range(100):
        graphs = [random_graph(rng) for _ in range(rng.randint(1, 4))]
        pieces = source.split("\n".join(graphs) + "\n// the end }")
        bare = [p.replace(source.HTML_MARK, "").split("\n", 1)[1].strip() for p in pieces]
        assert bare == graphs


def test_what_is_written_reads_back_the_same(parse):
    rng = random.Random(2)
    for _ in range(200):
        text = random_graph(rng)
        document = parse(text if "key=" in text else rng.choice(["", "strict "]) + text)
        assert canonical(parse(to_text(document))) == canonical(document)


def test_edges_are_counted_as_graphviz_makes_them(parse, monkeypatch):
    rng, refused = random.Random(3), 0
    for _ in range(150):
        text = random_graph(rng)
        count = len(parse(text).edges)
        with monkeypatch.context() as patch:
            patch.setattr(source, "MAX_EDGES", count)
            source.split(text)
            if count:
                patch.setattr(source, "MAX_EDGES", count - 1)
                with pytest.raises(InputError, match="edges"):
                    source.split(text)
                refused += 1
    assert refused > 50


def test_damaged_text_is_read_or_refused(child):
    rng, refused = random.Random(4), 0
    for _ in range(150):
        text = random_graph(rng)
        at = rng.randrange(len(text))
        try:
            for piece in source.split(text[:at] + rng.choice(AWKWARD) + text[at + 3 :]):
                child.parse(piece)
        except InputError as error:
            assert "line" in str(error)
            refused += 1
    assert refused > 30


def test_html_and_quoted_values_stay_apart(parse):
    text = 'graph { a [label=<<b>x</b>>]; b [label="<b>x</b>"]; a -- b [headlabel=<a>] }'
    written = to_text(parse(text))
    assert "a [label=<<b>x</b>>]" in written
    assert 'b [label="<b>x</b>"]' in written
    assert "a -- b [headlabel=<a>]" in written


def test_odd_names_survive(parse):
    names = ['"%1"', "<a>", "a", '""', '"a\\\\"', '"edge"']
    written = to_text(parse(f"graph {{ {' '.join(names)} }}"))
    assert written.split()[-7:-1] == [f"{name};" for name in names]


def test_a_long_value_survives(parse):
    document = parse('graph { a [note="' + 'x\\"\\\\' * 9000 + '"] }')
    assert parse(to_text(document)).nodes[0].attrs["note"] == 'x"\\\\' * 9000


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("graph { a }\n\ngraph {\n a -- \n }", "line 5"),
        ("graph { a };\ngraph { a -> b }", "line 2"),
        ('graph {\n a [label="x] }\n\n', "line 2: this quoted string never ends"),
        ("graph {\n\n a [label=<<b>] }", "line 3: this HTML string never ends"),
        ("graph {\n /* a }", "line 2: this comment never ends"),
        ("graph {\n a", "line 2"),
        ("// nothing\n", "no graph"),
        ("graph " + "{" * 100_000, "nested deeper than the limit of 50"),
        ("graph{}" * 1001, "limit of 1,000 graphs"),
        ("graph {{ {0} } -- { {0} }}".replace("{0}", " ".join(map(str, range(300)))), "edges"),
        ("graph { " + " ".join(map(str, range(20_001))) + " }", "limit of 20,000 nodes"),
    ],
    ids=range(11),
)
def test_bad_text_is_refused_with_its_cause(child, text, message):
    with pytest.raises(InputError, match=message):
        for piece in source.split(text):
            child.parse(piece)


def test_edges_are_in_written_order(parse):
    document = parse("digraph { a; b; c; t -> c; b -> a; t -> a; t -> b }")
    for again in (document, parse(to_text(document))):
        names = [again.nodes[e.tail].name + again.nodes[e.head].name for e in again.edges]
        assert names == ["tc", "ba", "ta", "tb"]
