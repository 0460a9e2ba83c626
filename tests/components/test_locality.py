import random

import judge
import networkx as nx
import pytest

import nx_orthocompact as oc
from nx_orthocompact import pipeline


@pytest.fixture
def shuffled(monkeypatch):
    """A staircase, a loop and a lone node, in random order. The test must renumber them."""
    calls, gathered = [], pipeline.gathered
    monkeypatch.setattr(pipeline, "gathered", lambda d: calls.append(d) or gathered(d))
    sides, rng = "E" + "NW" * 2600 + "S", random.Random(0)
    edges = [(v, (v + 1) % len(sides), {"shape": side}) for v, side in enumerate(sides)]
    edges.append(("loop", "loop", {"shape": "ENWS"}))
    graph = nx.DiGraph()
    graph.add_nodes_from([*rng.sample(range(len(sides)), len(sides)), "alone"])
    graph.add_edges_from(rng.sample(edges, len(edges)))
    yield graph
    assert calls


def test_a_scattered_shape_comes_back_under_its_own_names(shuffled):
    drawing = oc.compact(shuffled)
    assert list(drawing.pos) == list(shuffled) and (drawing.width, drawing.height) == (2600, 2600)
    for u, v, shape in shuffled.edges(data="shape"):
        route = drawing.routes[u, v]
        assert (route[0], route[-1], judge.letters(route)) == (
            drawing.pos[u],
            drawing.pos[v],
            shape,
        )


def test_its_faults_name_the_right_node(shuffled):
    shuffled.add_edge(0, "extra", shape="E")
    with pytest.raises(oc.ShapeError, match="east side of node 0 is used twice"):
        oc.compact(shuffled)
