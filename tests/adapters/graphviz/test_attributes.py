"""DOT means here what it means to Graphviz."""

import math
import re
from itertools import combinations

import pytest
from rendered import Rendered, gap, inside, numbers, route, runs, texts

import nx_orthocompact as oc
from nx_orthocompact.adapters import graphviz
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.dot.reading import documents

PICTURE = '<<table border="0"><tr><td><img src="icon.svg"/></td></tr></table>>'


@pytest.mark.parametrize(
    "body",
    [
        'a [image="icon.svg", shape=none, label=""]',
        'a [image="icon.svg", shape=box]',
        f"a [shape=none, label={PICTURE}]",
        f"a [xlabel={PICTURE}]",
        f"a -> d [label={PICTURE}]",
        f"a -> d [headlabel={PICTURE}]",
        f"subgraph cluster_x {{ label={PICTURE}; a }}",
        f"label={PICTURE}",
    ],
)
def test_an_image_has_its_room(child, laid_out, tmp_path, body):
    icon = tmp_path / "icon.svg"
    icon.write_text('<?xml version="1.0"?>\n<svg width="120pt" height="90pt"/>\n')
    dot = laid_out(f"digraph {{ {body}; b -> a -> c; b -> c }}".replace(icon.name, str(icon)))
    xdot = child.render(dot, "xdot").decode().replace("\\\n", "")
    ((x, y, width, height),) = [map(float, m.split()) for m in re.findall(r"I ((?:\S+ ){4})", xdot)]
    image = x, y, x + width, y + height
    drawn = Rendered(child, dot)
    others = [drawn.box(v) for v in "bc"] + [run for edge in drawn.edges for run in runs(edge)]
    assert min(width, height) > 60 and all(gap(image, other) > -0.6 for other in others)


def test_attributes_may_have_any_name(laid_out):
    assert "edges=2" in laid_out("digraph { graph [objects=3, edges=2]; a -> b [id=n0, tail=x] }")


@pytest.mark.parametrize("label", [r"a\\\\b", r"\\ T 0 0 0 900 1 -x ", "é\\\\"])
def test_a_backslash_is_measured_like_any_letter(draw, label):
    text = (
        f'digraph {{ subgraph cluster_a {{ label="{label}"; a }} a -> b [label=L, headlabel=L] }}'
    )
    drawn = draw(text.replace("=L", f'="{label}"'))
    (ink,) = texts(drawn.subgraphs["cluster_a"]).values()
    assert inside(ink, drawn.frame("cluster_a")) and numbers(drawn.graph["bb"])[2] < 700


@pytest.mark.parametrize(
    "text",
    [
        "// was: charset=big5\ndigraph { b [label=L] }",
        'digraph { a [label="text/html; charset=big5"]; b [label=L] }',
        "digraph { node [charset=big5] [charset=big5]; { charset=big5 } b [label=L] }",
        'digraph { charset=big5; graph [charset="utf-8"]; b [label=L] }',
    ],
)
def test_only_the_graphs_own_charset_counts(child, text):
    (document,) = documents(text.replace("=L", '="café 中文"').encode(), child)
    assert document.nodes[-1].attrs["label"] == "café 中文"


def test_each_graph_of_a_stream_has_its_own_charset(child):
    stream = 'graph { charset=big5; "中文" }'.encode("big5") + 'graph { "中文" }'.encode()
    assert [document.nodes[0].name for document in documents(stream, child)] == ["中文"] * 2


def test_a_broad_pen_is_part_of_its_node(draw):
    drawn = draw("digraph { node [shape=box, penwidth=24]; a -> b -> c; a -> c }")
    assert all(gap(drawn.box(u), drawn.box(v)) >= 24 + 17 for u, v in combinations("abc", 2))
    for edge in drawn.edges:
        assert gap(route(edge)[-1], drawn.box(edge["ends"][1])) == pytest.approx(12, abs=2)


def test_an_unclipped_end_is_at_the_centre(draw):
    drawn = draw("digraph { edge [headclip=false]; {a b c d e} -> f; f -> g [tailclip=no] }")
    for edge in drawn.edges:
        assert math.dist(route(edge)[-1], numbers(drawn.nodes[edge["ends"][1]]["pos"])) <= 1
    assert math.dist(route(drawn.edge("f", "g"))[0], numbers(drawn.nodes["f"]["pos"])) <= 1
    assert gap(route(drawn.edge("a", "f"))[0], numbers(drawn.nodes["a"]["pos"])) > 10


@pytest.mark.parametrize(("value", "lines"), [("none", 0), ('""', 0), ("false", 1)])
def test_splines_none_draws_no_edges(child, laid_out, value, lines):
    svg = child.render(laid_out(f"digraph {{ splines={value}; a -> b [label=x] }}"), "svg")
    assert svg.count(b"<path") == svg.count(b">x</text>") == lines


def test_a_tapered_edge_has_a_shape(child, laid_out):
    dot = laid_out("digraph { edge [style=tapered, penwidth=6]; a -> b -> c; a -> c }")
    assert b"nan" not in child.render(dot, "svg")


def test_clusterrank_none_makes_no_frames(draw):
    drawn = draw("digraph { clusterrank=none; subgraph cluster_a { label=A; a -> b } b -> c }")
    assert not drawn.subgraphs["cluster_a"].get("_draw_")


@pytest.mark.parametrize("words", ["rotate=90", "landscape=true", "orientation=Land"])
def test_the_limits_are_those_of_the_rotated_picture(words):
    text = f"graph {{ {words}; a [width=4] }}".encode()
    svg, (report,) = graphviz.convert(text, "svg", Options(max_width=50))
    assert (report.width, report.height) == (36, 288) and b'width="44pt"' in svg
    with pytest.raises(oc.DoesNotFit):
        graphviz.convert(text, "svg", Options(max_height=50))


@pytest.mark.parametrize("words", ["resolution=50000", "dpi=50000", "pad=200", 'size="300,300!"'])
@pytest.mark.parametrize("form", ["png", "gif", "png:cairo"])
def test_the_limit_on_pixels_sees_every_way_to_enlarge(child, words, form):
    with pytest.raises(oc.InputError, match="use SVG or PDF"):
        child.render(f'graph {{ {words}; a [pos="0,0"] }}', form)


def test_an_argument_wins_over_an_attribute(draw):
    text = 'graph { ortho_node_size="144x72"; a }'
    assert draw(text).box("a") == (0, 0, 144, 72)
    assert draw(text, node_size=(72, 72)).box("a") == (0, 0, 72, 72)


def test_labels_are_read_as_written_and_shown_as_meant(tmp_path):
    (tmp_path / "in.dot").write_text(r"""digraph plan { a [label="one\ltwo\l"]; b [label="\N!"]
        r [shape=record, label="{x|<p> y}"]; h [label=<<b>bold</b>>]; a -> b [label="\T\G"] }""")
    graph = oc.read(tmp_path / "in.dot")
    assert graph.nodes["a"]["label"] == r"one\ltwo\l"
    for name in ("in.dot", "via.graphml", "via.json", "via.gml"):
        drawing = oc.compact(oc.read(tmp_path / name), node_size=(80, 40))
        shown = set(re.findall(r">([^<>\n]+)</t", drawing.to_svg()))
        assert shown >= {"one", "two", "b!", "x", "y", "bold", "aplan"}, name
        for other in ("via.graphml", "via.json", "via.gml") if name == "in.dot" else ():
            drawing.save(tmp_path / other)


NO_EFFECT = {
    "graph": "Damping=.5 K=2 TBbalance=max beautify=true defaultdist=3 dim=3 dimen=3 epsilon=1 "
    "diredgeconstraints=true esep=30 forcelabels=false label_scheme=2 levels=2 levelsgap=2 "
    "mclimit=2 mindist=3 mode=ipsep model=circuit normalize=90 nslimit=1 nslimit1=1 oneblock=true "
    "overlap=scale overlap_scaling=3 overlap_shrink=false pack=90 packmode=array quadtree=fast "
    "ratio=3 remincross=true repulsiveforce=2 root=a rotation=30 scale=3 searchsize=1 sep=40 "
    "smoothing=rng splines=curved start=3 voro_margin=1 notranslate=true maxiter=1 "
    'xdotversion=1.0 dpi=300 size=1 pad=1 margin=1 center=true page=1 viewport="50,50" '
    'layers="x:y" layerselect=x outputorder=edgesfirst',
    "node": "area=9 sortv=3 z=4 samplepoints=3",
    "edge": "labelangle=70 labeldistance=5 labelfloat=true len=4",
}


@pytest.mark.parametrize("kind", NO_EFFECT)
def test_what_the_manual_says_moves_nothing_moves_nothing(child, laid_out, kind):
    def places(setting):
        body = 'a [shape=record, label="<p> p|q"]; a:p -> b [headlabel=h, label=x]; c [xlabel=y]'
        drawn = child.render(laid_out(f"digraph {{ {kind} [{setting}]; {body} }}"), "dot")
        return re.findall(rb'(?:pos|lp)="((?:e,)?[-\d.]+,[-\d.]+)', drawn)

    usual = places("")
    assert len(usual) == 7
    assert [setting for setting in NO_EFFECT[kind].split() if places(setting) != usual] == []
