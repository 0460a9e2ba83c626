from itertools import product

import pytest
from phases import SEEDS, Phases, layered, random_phases

from nx_orthocompact.layered.layers.graph import LATERAL
from nx_orthocompact.layered.layers.proper import Variant, proper_graph
from nx_orthocompact.layered.layers.ranking import ranked
from nx_orthocompact.model.diagram import Edge, End


def proper(phases, **variant):
    planner, rank = phases.planner, ranked(phases.diagram, phases.layering).rank
    return proper_graph(planner.upright, phases.layering, rank, planner.tree, Variant(**variant))


def kinds(graph):
    return [sorted(item.kind for item in layer) for layer in graph.layers]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_link_joins_neighbouring_layers_or_stays_in_one(seed):
    for inside, merged in product((True, False), ("everywhere", "at the hub")):
        graph = proper(random_phases(seed), inside=inside, merged=merged)
        for path in (*graph.paths, *graph.unseen):
            assert len(path.stops) == len(path.channels) + 1
            assert all(stop.item in graph.layers[stop.item.layer] for stop in path.stops)
            for tail, head, channel in path.links():
                layers = {tail.item.layer, head.item.layer}
                assert len(layers) == 1 if channel == LATERAL else layers <= {channel - 1, channel}


@pytest.mark.parametrize("seed", SEEDS)
def test_a_path_joins_the_ends_of_its_edge_and_has_room_for_each_label(seed):
    graph = proper(random_phases(seed))
    for e, (edge, path) in enumerate(zip(graph.diagram.edges, graph.paths, strict=True)):
        for which, end in enumerate(edge.ends):
            item = path.end(which).item
            if item.kind == "on a frame":
                assert item.group == end.frame
            else:
                assert item.node == edge[which]
        if not path.is_lateral:
            sizes = {"tail": edge.ends[0].label, "edge": edge.label, "head": edge.ends[1].label}
            keys = [key for stop in path.stops for key in stop.item.labels]
            assert sorted(keys) == sorted((kind, e) for kind, size in sizes.items() if size)


def test_a_long_edge_has_a_dummy_in_each_layer_that_it_passes():
    graph = proper(Phases(layered([(0, 1), (1, 2), (2, 3), (0, 3)])))
    assert kinds(graph) == [["node"], ["dummy", "node"], ["dummy", "node"], ["node"]]


def test_a_label_adds_a_layer_only_between_its_own_ranks():
    edges = [Edge(0, 1, label=(10, 8)), Edge(1, 2)]
    graph = proper(Phases(layered([(0, 1), (1, 2)], edges=edges)))
    assert kinds(graph) == [["node"], ["post"], ["node"], ["node"]]


@pytest.mark.parametrize(
    ("merged", "count", "dummies"),
    [
        ("everywhere", 4, [0, 1, 1, 1, 1, 0]),
        ("at the hub", 4, [0, 4, 3, 2, 1, 0]),
        ("everywhere", 3, [0, 3, 2, 1, 0, 0]),
    ],
)
def test_four_long_edges_of_a_trunk_may_share_their_dummies(merged, count, dummies):
    chain, long = [(v, v + 1) for v in range(5)], [(0, 2 + k) for k in range(count)]
    edges = [Edge(*pair) for pair in chain]
    edges += [Edge(*pair, ends=(End(trunk=0), End())) for pair in long]
    graph = proper(Phases(layered(chain + long, edges=edges)), merged=merged)
    assert [layer.count("dummy") for layer in kinds(graph)] == dummies
