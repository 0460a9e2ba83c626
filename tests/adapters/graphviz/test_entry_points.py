import pickle
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import pygraphviz
import pytest
from rendered import Rendered, gap, numbers, route, texts

import nx_orthocompact as oc
from nx_orthocompact.adapters import graphviz
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.dot.document import to_text
from nx_orthocompact.adapters.graphviz.sheet import stacked
from nx_orthocompact.model.errors import InputError

SAMPLE = """digraph {
    node [shape=box]; subgraph cluster_a { label="Café"; a -> b [label="né"] }
    b -> c; c -> a; a -> d; c [shape=ellipse]
}
"""
BUNDLED_DOT = """import sys, pygraphviz
graph = pygraphviz.AGraph(string=sys.stdin.read())
graph.graph_attr["splines"] = sys.argv[1]
sys.stdout.buffer.write(graph.draw(format="dot", prog="dot"))"""


def converted(data, fmt="dot"):
    return graphviz.convert(data, fmt, Options(effort=1))[0]


def piped(command, data):
    return subprocess.run(command, input=data, capture_output=True, check=True).stdout


def test_every_encoding_gives_the_same_drawing():
    clean = converted(SAMPLE.encode())
    for encoding in ("utf-8-sig", "utf-16", "latin-1"):
        assert converted(SAMPLE.replace("\n", "\r\n").encode(encoding)) == clean


@pytest.mark.parametrize(("charset", "name"), [("latin1", "é"), ("big5", "許")])
def test_a_declared_charset_is_read_and_not_left_stale(child, charset, name):
    dot = converted(f'graph {{ charset={charset}; a [label="{name}"] }}'.encode(charset))
    assert texts(Rendered(child, dot.decode()).nodes["a"]).keys() == {name}


def test_pictures_come_in_each_format():
    assert converted(b"graph { a }", "png").startswith(b"\x89PNG")
    assert converted(b"graph { a }", "pdf").startswith(b"%PDF")


def test_a_huge_png_is_refused(child):
    with pytest.raises(InputError, match="use SVG or PDF"):
        child.render('graph { a [pos="0,0", width=500, height=500] }', "png")


def test_several_graphs_are_all_drawn():
    stream = b'digraph { a -> b } graph { a -- "<c>" }'
    dot, reports = graphviz.convert(stream, "dot", Options())
    assert dot.count(b"bb=") == len(reports) == 2
    picture = ElementTree.fromstring(converted(stream, "svg"))
    assert sorted(text.text for text in picture.iterfind(".//{*}text")) == ["<c>", "a", "a", "b"]


def test_stacked_graphs_look_as_they_do_alone(child, parse, laid_out):
    dots = [
        laid_out('digraph G { label="\\G"; rankdir=LR; a [shape=record, label="x|y"]; a -> b }'),
        laid_out("graph { subgraph cluster_1 { a -- b } }"),
    ]
    sheet = Rendered(child, to_text(stacked([parse(dot) for dot in dots]))).check()
    record = texts(sheet.nodes["1: a"])
    assert record["x"][1] > record["y"][3]
    assert ["_hdraw_" in edge for edge in sheet.edges] == [True, False]
    assert [text for part in sheet.subgraphs.values() for text in texts(part)] == ["G"]
    frames = [name for name, part in sheet.subgraphs.items() if part.get("_draw_")]
    assert len(frames) == 1 and gap(sheet.frame(frames[0]), sheet.box("2: a")) < 0


@pytest.mark.parametrize("splines", ["ortho", "true"])
def test_the_bundled_dot_can_be_piped_in(child, splines):
    drawn = piped([sys.executable, "-c", BUNDLED_DOT, splines], SAMPLE.encode())
    before, after = Rendered(child, drawn.decode()), Rendered(child, converted(drawn).decode())
    after.check()
    for edge in before.edges:
        old, new = (
            complex(*numbers(r.nodes[v]["pos"])) - complex(*numbers(r.nodes[u]["pos"]))
            for r in (before, after)
            for u, v in [edge["ends"]]
        )
        assert (new / old).real > 0


@pytest.mark.skipif(not shutil.which("neato"), reason="no Graphviz on the path")
def test_the_installed_neato_draws_the_output_as_it_stands(child):
    dot = converted(piped(["dot"], SAMPLE.encode()))
    ours, theirs = Rendered(child, dot.decode()), graphviz.read(piped(["neato", "-n2"], dot))
    shift = [a - b for a, b in zip(theirs.nodes["a"]["pos"], numbers(ours.nodes["a"]["pos"]))]
    for edge in ours.edges:
        found = [c - s for p in theirs.edges[edge["ends"]]["route"] for c, s in zip(p, shift)]
        assert found == pytest.approx([c for p in route(edge) for c in p], abs=0.1)


def test_a_crash_of_graphviz_is_an_error():
    with graphviz.graphviz() as process:
        process._child.kill()
        with pytest.raises(InputError, match="Graphviz crashed"):
            process.parse("graph { a }")


def test_read_gives_a_networkx_graph():
    graph = graphviz.read(b"""graph { node [shape=box]; a [pos="0,0", label=<<b>A</b>>];
        subgraph cluster_x { b [pos="99,0"] } a -- b [key=k];
        b -- a [pos="72,0 60,0 40,0 27,0"] }""")
    assert list(graph.edges) == [("a", "b", "k"), ("a", "b", 1)]
    assert graph.edges["a", "b", 1] == {"route": [(27, 0), (72, 0)]}
    assert graph.nodes["a"]["label"] == "<<b>A</b>>"
    box = (72, -18, 126, 18)
    assert graph.nodes["b"] == {"shape": "box", "pos": (99, 0), "box": box, "cluster": "cluster_x"}


def test_layout_changes_an_agraph_in_place(child):
    graph = pygraphviz.AGraph(
        string="""digraph { layout=dot; ratio=2; node [label="\\N"]; a -> b [label=first];
        subgraph cluster_a { label=<<b>A</b>>; a -> b [headlabel=<<i>second</i>>, lp="900,900"] }
        b -> c }"""
    )
    before = graph.to_string()
    drawing = oc.compact(graph)
    assert graph.to_string() == before
    assert pickle.loads(pickle.dumps(drawing)) == drawing and "second" in drawing.to_svg()
    assert oc.layout(graph) == drawing.pos
    assert {v: numbers(v.attr["pos"]) for v in graph} == drawing.pos
    assert "headlabel=<<i>second</i>>" in graph.to_string() and "900" not in graph.to_string()
    drawn = Rendered(child, graph.to_string()).check()
    assert texts(drawn.subgraphs["cluster_a"]).keys() == {"A"}
    assert list(drawing.routes) == [("a", "b", 0), ("a", "b", 1), ("b", "c", 0)]


def test_an_error_leaves_an_agraph_as_it_was():
    graph = pygraphviz.AGraph(string="digraph { a -> b; b [width=9999] }")
    before = graph.to_string()
    with pytest.raises(InputError, match="node b"):
        oc.layout(graph)
    assert graph.to_string() == before
