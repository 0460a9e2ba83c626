"""The library's own drawings, laid out again."""

import random

import networkx as nx
import pytest
from judge import letters

import nx_orthocompact as oc

pytestmark = pytest.mark.filterwarnings("error")


def check_again(graph, **options):
    first = oc.compact(graph, effort=0, **options)
    oc.layout(graph, effort=0, **options)
    again = oc.compact(graph, pos="pos", effort=0, **options)
    assert again.area <= first.area
    assert all(letters(again.routes[edge]) == letters(first.routes[edge]) for edge in graph.edges)


@pytest.mark.parametrize("seed", range(20))
def test_a_drawing_keeps_its_shape_and_does_not_grow(seed):
    rng = random.Random(seed)
    tree = nx.gn_graph(12, seed=seed)
    graph = rng.choice([tree, tree.reverse(), nx.gnm_random_graph(11, 10, seed, directed=True)])
    extras = {
        "fit_text": True,
        "flow": rng.choice(["down", "right", "up"]),
        "merge_edges": True,
        "groups": {"a": [0, 1, 2], "b": [5, 6, 7]},
        "edge_label_size": {edge: (20, 8) for edge in graph.edges if rng.random() < 0.4},
        "node_label_size": {v: (20, 8) for v in graph if rng.random() < 0.3},
    }
    check_again(graph, **{name: value for name, value in extras.items() if rng.random() < 0.6})


@pytest.mark.parametrize("flow", ["down", "right"])
def test_nodes_stay_on_their_frame(flow):
    graph = nx.DiGraph(["ab", "bc", "bd", "ce", "de", "ef"])
    nx.set_node_attributes(graph, {"b": "entry", "e": "exit"}, "on_frame")
    check_again(graph, fit_text=True, flow=flow, groups={"unit": [*"bcde"]})
