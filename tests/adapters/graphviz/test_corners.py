"""Round corners in DOT, judged as Graphviz draws them."""

import math
import random
from collections import defaultdict

import pygraphviz
import pytest
from bezier import bends, enters, of_dot, pieces, setback
from rendered import Rendered, route, runs, texts

import nx_orthocompact as oc
from nx_orthocompact.adapters.graphviz.sketch import read_sketch

# The places and the ports leave the edge one bend, with long arms.
BENT = 'ortho_keep_nodes=true; a [pos="0,200"]; b [pos="200,0"]; a:s -> b:w'


def sizes(drawn):
    return [round(max(setback(bend)), 1) for e in drawn.edges for bend in bends(of_dot(e))]


def random_graph(seed):
    rng = random.Random(seed)
    looks = ["", "", "", "label=word", "dir=both", "arrowhead=none", "penwidth=3"]
    edges = [f"n{rng.randrange(9)} -> n{rng.randrange(9)} [{rng.choice(looks)}]" for _ in range(20)]
    shape = rng.choice(["box", "ellipse"])
    return f"digraph {{ concentrate=true; node [shape={shape}]; {'; '.join(edges)} }}"


@pytest.mark.parametrize("radius", [None, 500])
@pytest.mark.parametrize("seed", range(6))
def test_curves_change_no_route_and_cover_nothing(child, laid_out, parse, seed, radius):
    text, sharp = (laid_out(random_graph(seed), corner_radius=r) for r in (radius, 0))
    assert read_sketch(parse(text)) == read_sketch(parse(sharp))
    drawn, at_corner = Rendered(child, text), defaultdict(set)
    obstacles = [*map(drawn.box, drawn.nodes), *(i for e in drawn.edges for i in texts(e).values())]
    for edge, plain in zip(drawn.edges, Rendered(child, sharp).edges, strict=True):
        chain = of_dot(edge)
        assert route(edge) == route(plain) and not bends(of_dot(plain))
        assert [bend[1] for bend in bends(chain)] == route(edge)[1:-1]
        assert "_hdraw_" not in edge or pieces(chain)[-1] not in bends(chain)
        others = [run for other in drawn.edges for run in runs(other)]
        for bend in bends(chain):
            start, corner, same, stop = bend
            assert corner == same
            inner = [(r[0] + 0.1, r[1] + 0.1, r[2] - 0.1, r[3] - 0.1) for r in obstacles]
            assert not any(enters(bend, rect) for rect in inner)
            assert not any(cuts(run, corner, end) for run in others for end in (start, stop))
            quadrant = tuple(a + b > 2 * c for a, b, c in zip(start, stop, corner))
            at_corner[corner, quadrant].add(frozenset(bend))
    assert at_corner and all(len(curves) == 1 for curves in at_corner.values())


def cuts(run, corner, end):
    """Whether a run meets the stretch from a corner to the end of its curve, at a right angle."""
    k = int(corner[0] == end[0])
    low, high = sorted((corner[k], end[k]))
    across = run[k] == run[k + 2] and run[1 - k] <= corner[1 - k] <= run[3 - k]
    return across and low + 0.1 < run[k] < high - 0.1


@pytest.mark.parametrize(
    ("body", "option", "size"),
    [
        (f"radius=9; {BENT}", None, 9),
        (f"radius=9; {BENT} [radius=20]", None, 20),
        (f"ortho_keep_nodes=true; radius=9; {{ radius=11; {BENT} }}", None, 11),
        (f"ortho_corner_radius=5; {BENT} [radius=20]", None, 5),
        (f"ortho_corner_radius=5; {BENT} [radius=20]", 7.5, 7.5),
        (f"ortho_corner_radius=5; {BENT}", 0, 0),
        (f"{BENT} [radius=0]", None, 0),
        (f"node [shape=point]; {BENT}", None, 0),
    ],
)
def test_who_sets_the_radius(draw, body, option, size):
    assert sizes(draw(f"digraph {{ {body} }}", corner_radius=option)) == ([size] if size else [])


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("radius=big; a -> b", "radius of the graph .* 'big'"),
        ("a -> b [radius=-1]", "radius of edge a -> b .* '-1'"),
        ("ortho_corner_radius=big", "ortho_corner_radius cannot be 'big'"),
        ("ortho_corner_radius=-1", "corner_radius must be a number, 0 or more"),
    ],
)
def test_a_bad_radius_is_named(laid_out, body, words):
    with pytest.raises(oc.InputError, match=words):
        laid_out(f"digraph {{ {body} }}")


@pytest.mark.filterwarnings("ignore:.*unsupported style rounded")
@pytest.mark.parametrize("look", ["radius=8", "style=rounded"])
def test_graphviz_does_not_round_the_curves_again(child, laid_out, look):
    text = f"digraph {{ splines=ortho; {BENT} [{look}] }}"
    graph = pygraphviz.AGraph(text)
    oc.layout(graph)
    for written in laid_out(text), graph.to_string():
        (edge,) = Rendered(child, written).edges
        (stroke,) = [op for op in edge["_draw_"] if "points" in op]
        assert len(bends(stroke["points"])) == 1
    assert "splines=ortho" in laid_out(f"digraph {{ splines=ortho; {BENT} }}")


def test_the_strands_of_a_colour_list_stay_apart_round_a_corner(draw):
    (edge,) = draw(f'digraph {{ {BENT} [color="red:blue"] }}').edges
    red, blue = (op["points"] for op in edge["_draw_"] if "points" in op)
    assert bends(of_dot(edge))
    assert [math.dist(p, q) for p, q in zip(red, blue)] == pytest.approx([2] * len(red), abs=0.1)


def test_a_tapered_edge_follows_the_curve(draw):
    (edge,) = draw(f"digraph {{ {BENT} [style=tapered, penwidth=4, radius=60] }}").edges
    (outline,) = (op["points"] for op in edge["_draw_"] if "points" in op)
    nearest = min(math.dist(point, route(edge)[1]) for point in outline)
    assert nearest == pytest.approx(60 / 8 * math.sqrt(2), abs=2)


def test_plantuml_finds_a_straight_end_for_its_own_arrowheads(draw):
    drawn = draw(
        """digraph unix { searchsize=500; node [shape=rect, label=""]; edge [arrowhead=none];
        sh0001 -> sh0002 -> sh0003 -> sh0001; sh0001 -> sh0003 }"""
    )
    assert sizes(drawn)
    for own in (pieces(of_dot(edge)) for edge in drawn.edges):
        assert all(min(setback(end)) == 0 and max(setback(end)) >= 18 for end in (own[0], own[-1]))
