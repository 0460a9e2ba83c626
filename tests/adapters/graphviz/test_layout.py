import math
import random
from itertools import combinations, pairwise

import pytest
from bezier import of_dot, pieces
from rendered import Rendered, gap, hull, inside, numbers, off_outline, route, runs, texts

from nx_orthocompact.adapters.common.options import LayoutWarning
from nx_orthocompact.adapters.graphviz.sketch import GEOMETRY
from nx_orthocompact.model.errors import DoesNotFit

pytestmark = pytest.mark.filterwarnings("error")


def table(*rows):
    cells = "".join(f'<tr><td port="{row}">{row}</td></tr>' for row in rows)
    return f'[shape=none, label=<<table border="0" cellborder="1" cellspacing="0">{cells}</table>>]'


def size(drawn, name):
    left, bottom, right, top = drawn.box(name)
    return pytest.approx((right - left, top - bottom), abs=0.2)


def test_only_geometry_changes(parse, laid_out):
    text = """strict digraph "my graph" {
        layout=dot; ratio=fill; size="3,3"; mine="kept"; _draw_="c 5 -black";
        z; node [shape=box]; edge [color=red];
        subgraph cluster_a { label=<<i>A</i>>; node [color=blue]; y -> x [key=k, taillabel=<t>] }
        { w [label=""] } z -> y:n [lp="900,900"]; w -> z [color=""]
    }"""
    before, after = parse(text), parse(laid_out(text))

    def content(document):
        def kept(attrs):
            changed = (*GEOMETRY, "width", "height", "layout", "ratio")
            return {k: (v, type(v)) for k, v in attrs.items() if v and k not in changed}

        return (
            [(node.name, kept(node.attrs)) for node in document.nodes],
            [(e.tail, e.head, e.key, kept(e.attrs)) for e in document.edges],
            [
                (s.name, s.nodes, s.edges, *map(kept, (s.attrs, s.node_defaults, s.edge_defaults)))
                for s in document.scopes
            ],
        )

    assert after.strict and content(after) == content(before)
    assert not {"layout", "ratio", "_draw_"} & after.attrs.keys()
    assert not any(edge.attrs.get("lp") for edge in after.edges)


@pytest.mark.parametrize(
    "shape", ["ellipse", "diamond", "triangle", "doublecircle", "parallelogram", "box", "star"]
)
def test_edges_end_on_the_real_outline(draw, shape):
    drawn = draw(f"digraph {{ node [shape={shape}]; hub -> {{a b c d e f}}; a -> b; c -> c }}")
    for edge in drawn.edges:
        for name, end in zip(edge["ends"], (0, -1)):
            assert off_outline(drawn.nodes[name], route(edge)[end]) < 0.5


@pytest.mark.parametrize("shape", ["circle", "ellipse", "record"])
def test_a_node_grows_for_more_edges_than_it_has_room_for(draw, shape):
    leaves = " ".join(f"n{i}" for i in range(24))
    drawn = draw(
        f'graph {{ hub [shape={shape}, label="", width=.2, height=.2]; hub -- {{{leaves}}} }}',
        merge_edges=False,
    )
    assert all(off_outline(drawn.nodes["hub"], route(edge)[0]) < 1 for edge in drawn.edges)
    for a, b in combinations(drawn.edges, 2):
        assert all(gap(one, other) > 0 for one in runs(a) for other in runs(b))


def test_lines_meet_in_the_middle_of_a_blank_junction(draw):
    drawn = draw('digraph { hub [shape=none, label="", width=0, height=0]; a -> hub -> {b c} }')
    ends = {route(edge)[-(edge["ends"][1] == "hub")] for edge in drawn.edges}
    assert ends == {numbers(drawn.nodes["hub"]["pos"])}


def test_a_table_that_cannot_grow_is_named(laid_out):
    table = '<<table><tr><td port="p">hub</td></tr></table>>'
    spokes = " ".join(f"hub -- {i}" for i in range(20))
    with pytest.warns(LayoutWarning) as said:
        laid_out(
            f"graph {{ hub [shape=plain, label={table}]; hub:p -- x; {spokes} }}", merge_edges=False
        )
    assert "node hub is too small for its edges" in [str(item.message) for item in said]


def test_nodes_keep_their_size_through_several_passes(child, laid_out):
    text = """graph { node [pos="0,0"]; a [shape=doublecircle]; b [shape=polygon, skew=.6];
        c [shape=record, label="x|y"]; d [shape=house, width=2]; e [shape=circle, fixedsize=shape,
        width=.3, label="a long label"]; a -- b -- c -- d -- e }"""
    natural = Rendered(child, text)
    again = Rendered(child, laid_out(laid_out(text, fresh=True)))
    for name in "abcde":
        assert size(again, name) == size(natural, name).expected


def test_the_size_that_dot_wrote_is_final(draw):
    drawn = draw('graph { bb="0,0,72,72"; a [shape=doublecircle, pos="36,36", width=1, height=1] }')
    assert size(drawn, "a") == (72, 72)


@pytest.mark.parametrize("arrows", ["arrowsize=1", "arrowsize=3", "arrowhead=crowodottee"])
def test_arrowheads_have_room_at_both_ends(draw, arrows):
    drawn = draw(
        f"digraph {{ node [shape=box]; edge [dir=both, {arrows}]; a -> b -> c -> a -> b }}"
    )
    heads = []
    for edge in drawn.edges:
        for key, run in (("_tdraw_", runs(edge)[0]), ("_hdraw_", runs(edge)[-1])):
            ink = hull([p for op in edge[key] for p in op.get("points", [])])
            k = run[0] == run[2]
            assert run[k] - 0.5 <= ink[k] and ink[k + 2] <= run[k + 2] + 0.5
            heads.append(ink)
    assert all(gap(a, b) > -0.5 for a, b in combinations(heads, 2))


def test_every_kind_of_label_has_room_by_its_owner(draw):
    drawn = draw("""digraph { label="The title"; node [shape=box];
        subgraph cluster_1 { label="a cluster with a long name"; a [xlabel=outside]; b }
        a -> b [label=middle, headlabel=head, taillabel=tail]; b -> c [xlabel=extra, label=both];
        c -> a [label=<<b>bold</b>>]; c -> c [label=loop] }""")
    edge = drawn.edge("a", "b")
    assert gap(texts(edge)["tail"], route(edge)[0]) < 25
    assert gap(texts(edge)["head"], route(edge)[-1]) < 25
    assert gap(texts(drawn.nodes["a"])["outside"], drawn.box("a")) < 12
    assert {"extra", "both"} == texts(drawn.edge("b", "c")).keys()
    (name,) = texts(drawn.subgraphs["cluster_1"]).values()
    assert inside(name, drawn.frame("cluster_1")) and name[1] > drawn.box("a")[3]
    assert texts(drawn.graph)["The title"][3] < min(drawn.box(v)[1] for v in "abc")


def test_titles_follow_labelloc_and_labeljust(draw):
    drawn = draw("""graph { subgraph cluster_1 { label=name; labelloc=b; labeljust=r; a [width=4] }
        label=title; labelloc=t; labeljust=l }""")
    frame, name = drawn.frame("cluster_1"), texts(drawn.subgraphs["cluster_1"])["name"]
    assert name[3] < drawn.box("a")[1] and frame[2] - name[2] < 10
    title = texts(drawn.graph)["title"]
    assert title[1] > frame[3] and title[0] < frame[0] + 2


def test_size_limits_count_the_title(draw):
    text = 'graph { label="a long title"; a -- b -- c }'
    assert numbers(draw(text, max_height=65, style="compact").graph["bb"])[3] <= 65
    with pytest.raises(DoesNotFit, match="label"):
        draw(text, max_width=60)


def test_compass_ports_give_the_side(draw):
    drawn = draw("digraph { a:n -> b:n; a:w -> c:e; b:s -> c:sw }")
    for ends, (first, last) in {("a", "b"): (3, 3), ("a", "c"): (0, 2)}.items():
        line = route(drawn.edge(*ends))
        assert line[0][first % 2] == pytest.approx(drawn.box(ends[0])[first], abs=1)
        assert line[-1][last % 2] == pytest.approx(drawn.box(ends[1])[last], abs=1)
    tip, centre = route(drawn.edge("b", "c"))[-1], numbers(drawn.nodes["c"]["pos"])
    assert tip[0] < centre[0] and tip[1] < centre[1]


def test_a_foreign_key_meets_its_own_row(draw):
    rng, rows = random.Random(1), ["id", "owner", "parent", "n"]
    tables = "".join(f"t{i} {table(*rows)}; " for i in range(6))
    keys = "".join(f"t{i}:{row} -> t{rng.randrange(6)}:id; " for i in range(4) for row in rows[1:])
    drawn = draw(f"digraph {{ rankdir=LR; {tables} {keys} }}")
    for edge in drawn.edges:
        for name, key, end in zip(edge["ends"], ("tailport", "headport"), (0, -1)):
            node, (x, y) = drawn.nodes[name], route(edge)[end]
            cells = [hull(op["points"]) for op in node["_ldraw_"] if op["op"] == "p"]
            (cell,) = (cell for cell in cells if inside(texts(node)[edge[key]], cell))
            assert cell[1] < y < cell[3] and min(abs(x - cell[0]), abs(x - cell[2])) < 1


@pytest.mark.parametrize("rankdir", ["TB", "LR"])
def test_edges_meet_record_fields_however_the_record_is_turned(draw, rankdir):
    drawn = draw(f"""digraph {{ rankdir={rankdir}; r [shape=record,
        label="<p> one | {{ <q> two | <e> three | <u> four }} | <v> five"];
        r:p -> p; r:q -> q; r:e -> e; r:u -> u; r:v:s -> v }}""")
    for name, rect in zip("pqeuv", map(numbers, drawn.nodes["r"]["rects"].split())):
        assert abs(gap(route(drawn.edge("r", name))[0], rect)) < 0.6


def test_clusters_frame_their_own_nodes(draw):
    drawn = draw("""digraph { compound=true;
        subgraph cluster_out { label=out; a; subgraph inner { cluster=true; label=in; b -> c } }
        subgraph cluster_other { d -> e } subgraph cluster_empty { label=none }
        a -> b; f -> c [lhead=inner]; a -> d [ltail=cluster_out, lhead=cluster_other]; f -> e }""")
    for name, members in (("cluster_out", "abc"), ("inner", "bc"), ("cluster_other", "de")):
        for v in drawn.nodes:
            box, frame = drawn.box(v), drawn.frame(name)
            assert inside(box, frame) if v in members else gap(box, frame) > 0
    assert inside(drawn.frame("inner"), drawn.frame("cluster_out"))
    assert not texts(drawn.subgraphs["cluster_empty"])
    assert gap(route(drawn.edge("f", "c"))[-1], drawn.frame("inner")) == 0
    between = route(drawn.edge("a", "d"))
    assert gap(between[0], drawn.frame("cluster_out")) == 0
    assert gap(between[-1], drawn.frame("cluster_other")) == 0


@pytest.mark.parametrize(("rankdir", "k", "sign"), [("BT", 1, 1), ("TB", 1, -1), ("LR", 0, 1)])
def test_parents_stand_on_one_side_of_their_children(draw, rankdir, k, sign):
    drawn = draw(f"""digraph {{ rankdir={rankdir}; node [shape=box];
        edge [arrowhead=empty]; {{b c d}} -> a; {{e f}} -> b; f -> c; g -> d }}""")
    for child, parent in ("ba", "ca", "da", "eb", "fb", "fc", "gd"):
        at = [numbers(drawn.nodes[v]["pos"])[k] for v in (child, parent)]
        assert (at[1] - at[0]) * sign > 30


def test_a_cycle_begins_at_its_first_node(draw):
    drawn = draw("digraph { node [shape=box]; a -> b -> c -> d -> a; c -> b }", effort=1)
    heights = [numbers(drawn.nodes[v]["pos"])[1] for v in "abcd"]
    assert heights == sorted(heights, reverse=True) and heights[0] > heights[-1]


@pytest.mark.parametrize(("setting", "options"), [("nodesep=1", {}), ("", {"spacing": 72})])
def test_nodesep_or_spacing_parts_the_nodes(draw, setting, options):
    drawn = draw(f"graph {{ {setting} a -- b -- c -- a; d }}", **options)
    assert min(gap(drawn.box(u), drawn.box(v)) for u, v in combinations("abcd", 2)) >= 72


def test_invisible_edges_take_no_room_but_get_a_route(draw):
    ring = "a -> b -> c -> d -> a"
    plain = draw(f"digraph {{ {ring} }}", style="compact")
    drawn = draw(
        f"digraph {{ {ring}; edge [style=invis]; a -> c -> c; b -> d [label=unseen] }}",
        style="compact",
    )
    assert all(len(route(edge)) > 1 for edge in drawn.edges)
    assert math.dist(drawn.box("a"), drawn.box("c")) == math.dist(plain.box("a"), plain.box("c"))


def test_a_sketch_keeps_its_bearings(draw):
    drawn = draw("""digraph { a [pos="0,0"]; b [pos="400,30"]; c [pos="380,500"]; d [pos="-20,470"];
        a -> b -> c -> d; a -> d }""")
    a, b, c, d = (numbers(drawn.nodes[v]["pos"]) for v in "abcd")
    assert a[0] < b[0] and b[1] < c[1] and d[0] < c[0] and a[1] < d[1]


def test_a_right_angled_drawing_keeps_its_shape_and_shrinks(draw):
    corners = ["27,0", "300,0", "300,400", "600,400", "600,218"]
    pos = corners[0] + "".join(f" {p} {q} {q}" for p, q in pairwise(corners))
    drawn = draw(f'graph {{ a [pos="0,0"]; b [pos="600,200"]; a -- b [pos="{pos}"] }}')
    line = route(drawn.edges[0])
    steps = [tuple((q[k] > p[k]) - (q[k] < p[k]) for k in (0, 1)) for p, q in pairwise(line)]
    assert steps == [(1, 0), (0, 1), (1, 0), (0, -1)]
    assert numbers(drawn.graph["bb"])[2] < 200


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("a -> b:missing", "edge a -> b: node b has no port missing"),
        (
            "subgraph cluster_1 { a } subgraph cluster_2 { a b }",
            "node a is left out of .*cluster_2",
        ),
        ("compound=true; a -> b [lhead=cluster_9]", "edge a -> b: lhead is not kept"),
        ('a [pos="0,0"]; a -> b', "some nodes have no valid pos"),
        ("a [shape=unheard]", "unheard"),
    ],
)
def test_what_is_not_kept_is_named(draw, body, message):
    with pytest.warns(LayoutWarning, match=message):
        draw(f"digraph {{ {body} }}")


def test_an_empty_graph_is_drawn(draw):
    assert texts(draw("graph { label=alone }").graph).keys() == {"alone"}


def test_the_strands_of_a_colour_list_have_a_tangent_everywhere(parse, laid_out):
    text = 'graph { edge [color="red:white:blue"]; a -- b -- c -- a }'
    for edge in parse(laid_out(text)).edges:
        assert all(a != b and c != d for a, b, c, d in pieces(of_dot(edge.attrs)))
