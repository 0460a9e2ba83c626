"""Pins, `keep_nodes`, and a laid-out file that has been edited."""

from itertools import combinations

import pytest

from nx_orthocompact.adapters.common.options import LayoutWarning
from nx_orthocompact.model.errors import InputError

pytestmark = pytest.mark.filterwarnings("error")


@pytest.fixture
def places(parse):
    def read(text):
        nodes = parse(text).nodes
        return {v.name: tuple(map(float, v.attrs["pos"].split(","))) for v in nodes}

    return read


@pytest.mark.parametrize(
    ("head", "scale"), [("layout=neato", 72), ("layout=fdp", 72), ("layout=neato inputscale=2", 36)]
)
def test_pins_are_read_in_the_units_of_neato(laid_out, places, draw, head, scale):
    text = f"""graph {{ {head}; label="title"; a [pos="-1,2!"]; b [pos="4,2.01" pin=true]
        c [pos="1,-3!"]; a -- b -- c -- free -- a }}"""
    pos = places(laid_out(text))
    asked = {"a": (-1, 2), "b": (4, 2.01), "c": (1, -3)}
    assert all(pos[v] == pytest.approx((scale * x, scale * y)) for v, (x, y) in asked.items())
    draw(text)


def test_keep_nodes_routes_with_labels_ports_and_clusters(laid_out, places, draw):
    text = """digraph { subgraph cluster_k { label=kept; a [pos="100,300"]; b [pos="100.5,200"] }
        c [pos="300,250" shape=record label="<p> p | <q> q"]
        a -> b [label=first]; a -> c:q:n; b -> c:p [headlabel=1]; c -> c }"""
    pos = places(laid_out(text, keep_nodes=True))
    assert pos == {"a": (100, 300), "b": (100.5, 200), "c": (300, 250)}
    draw(text, keep_nodes=True)


def test_nodes_that_only_meet_by_rounding_are_kept(laid_out, places):
    text = 'graph { nodesep=0.02; node [width=0.76]; a [pos="0,0"]; b [pos="56,0"]; a:n -- b:n }'
    assert places(laid_out(text, keep_nodes=True)) == {"a": (0, 0), "b": (56, 0)}


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ('a [pos="0,0"]; b; c [pos="nan,1"]', "none for b, c"),
        ('a [pos="0,0"]; b [pos="20,10"]; c [pos="200,0"]', "'a' and 'b' overlap"),
    ],
)
def test_nodes_that_cannot_be_kept_are_named(laid_out, body, message):
    with pytest.raises(InputError, match=message):
        laid_out(f"graph {{ {body} }}", keep_nodes=True)


def test_dot_knows_no_pins_and_a_warning_says_how_to_keep_them(laid_out):
    with pytest.warns(LayoutWarning, match="layout=neato or --keep-nodes"):
        laid_out('graph { a [pos="0,0!"]; b [pos="2,1!"]; a -- b }')


def test_a_node_added_to_a_laid_out_file_is_fitted_in(laid_out, places, draw):
    first = laid_out("digraph { a -> b -> d; a -> c -> d; d -> e }")
    edited = first.rstrip()[:-1] + "c -> new }"
    before, after = places(first), places(laid_out(edited))
    assert after["new"][1] < after["c"][1]
    for u, v in combinations(before, 2):
        assert all((before[u][k] - before[v][k]) * (after[u][k] - after[v][k]) >= 0 for k in (0, 1))
    draw(edited)


def test_a_port_named_twice_is_a_compass_point(laid_out, parse):
    text = 'graph { node [shape=box]; a [pos="200,0"]; b [pos="0,0"]; a -- b:w:w }'
    (edge,) = parse(laid_out(text, keep_nodes=True)).edges
    assert float(edge.attrs["pos"].split()[-1].split(",")[0]) == pytest.approx(-27, abs=1)
