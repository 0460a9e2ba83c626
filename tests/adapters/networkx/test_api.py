import copy
import dataclasses
import pickle
import statistics

import networkx as nx
import numpy as np
import pytest
from judge import check_boxes, check_drawing, letters

import nx_orthocompact as oc

CLASSES = [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph]


def house(kind=nx.Graph):
    """Odd names, a bend, a loop, and edges that an undirected graph yields backwards."""
    graph = kind()
    graph.add_nodes_from([(1, 2), "b", frozenset("x"), 0, "alone"])
    oc.add_shaped_edge(graph, 0, "b", "E", min_length=3)
    oc.add_shaped_edge(graph, "b", (1, 2), "nw")
    oc.add_shaped_edge(graph, 0, (1, 2), "N E")
    oc.add_shaped_edge(graph, frozenset("x"), "b", "W")
    oc.add_shaped_edge(graph, frozenset("x"), frozenset("x"), "ENWS")
    return graph


def state(graph):
    return copy.deepcopy((graph.graph, list(graph.nodes(data=True)), list(graph.edges(data=True))))


@pytest.mark.parametrize("kind", CLASSES)
def test_every_class_of_graph_keeps_its_shape(kind):
    graph = house(kind)
    before = state(graph)
    drawing = oc.compact(graph)
    assert state(graph) == before
    check_drawing(graph, drawing)
    assert list(drawing.routes) == list(graph.edges)
    for edge, route in drawing.routes.items():
        data = graph.edges[edge]
        route = route if data["shape_from"] == edge[0] else route[::-1]
        assert letters(route) == data["shape"].upper().replace(" ", "")
    assert drawing.pos["b"][0] - drawing.pos[0][0] == 3
    points = [*drawing.pos.values(), *(p for route in drawing.routes.values() for p in route)]
    assert {type(c) for p in points for c in p} == {type(drawing.area)} == {int}


def test_the_empty_graph():
    assert oc.layout(nx.Graph(), scale=2) == {}
    drawing = oc.compact(nx.DiGraph(), node_size=10, pos={})
    assert (drawing.area, drawing.optimal, drawing.routes) == (0, True, {})


def test_a_planar_embedding_has_each_edge_once():
    _, embedding = nx.check_planarity(nx.cycle_graph(4))
    assert (oc.compact(embedding).area, len(oc.compact(embedding).routes)) == (1, 4)


def test_a_drawing_is_immutable_and_survives_pickling():
    graph = house()
    graph.nodes["b"]["hook"] = lambda: None
    drawing = oc.compact(graph)
    again = pickle.loads(pickle.dumps(drawing))
    assert again == drawing and again.to_svg() == drawing.to_svg()
    with pytest.raises(dataclasses.FrozenInstanceError):
        drawing.area = 0
    for part in again.pos, again.routes, again.sizes, again.stats:
        with pytest.raises(TypeError):
            part["b"] = 0


def test_layout_writes_only_where_it_is_told():
    graph = house()
    before = state(graph)
    pos = oc.layout(graph, store_pos_as=None)
    assert state(graph) == before
    assert oc.layout(graph, store_pos_as="xy") == dict(graph.nodes(data="xy")) == pos
    assert not nx.get_node_attributes(graph, "pos")
    assert all(route[0] == pos[u] for u, _, route in graph.edges(data="route"))


def test_scale_and_center_move_routes_and_boxes_too():
    graph = nx.cycle_graph(3)
    pos = oc.layout(graph, node_size=(8, 4), scale=2, center=(10, -1), effort=0)
    assert [statistics.fmean(axis) for axis in zip(*pos.values())] == pytest.approx([10, -1])
    assert max(max(abs(x - 10), abs(y + 1)) for x, y in pos.values()) == pytest.approx(2)
    check_boxes(dict(graph.nodes(data="box")), list(graph.edges(data="route")))


def test_a_later_layout_leaves_nothing_of_an_earlier_one():
    graph = nx.path_graph(3)
    oc.layout(graph, node_size=8, node_label_size=4, edge_label_size=4, groups={"g": [0]}, effort=0)
    assert set(graph.nodes[0]) == {"pos", "box", "label_box"} and "g" in graph.graph["frames"]
    oc.layout(graph, effort=0)
    assert (set(graph.nodes[0]), set(graph.edges[0, 1]), graph.graph) == ({"pos"}, {"route"}, {})


@pytest.mark.parametrize(
    ("edges", "words"),
    [
        ([("a", "b", {"shape": "EX"})], r"\('a', 'b'\).*unknown letter 'X'"),
        ([("a", "b", {"shape": "EW"})], "doubles back"),
        ([("a", "b", {"shape": "EE"})], "repeats"),
        ([("a", "b", {"shape": ["E", 5]})], r"\('a', 'b'\)"),
        ([("a", "b", {"shape": "E"}), ("b", "c", {})], r"\('b', 'c'\) has no shape"),
        ([("a", "b", {"shape": "E"}), ("a", "c", {"shape": "EN"})], "east side of node 'a'"),
        ([("a", "b", {"shape": "E"}), ("b", "a", {"shape": "NE"})], "east and never west"),
        ([("a", "b", {"shape": "E", "shape_from": "z"})], "shape_from='z'"),
        *(
            ([("a", "b", {"shape": "E", "min_length": length})], r"\('a', 'b'\)")
            for length in (0, -1, 1.5, "2", True, float("inf"), 10**400)
        ),
    ],
)
def test_a_bad_shape_is_named_and_changes_nothing(edges, words):
    graph = nx.DiGraph(edges)
    before = repr(state(graph))
    with pytest.raises(oc.InputError, match=words):
        oc.layout(graph)
    assert repr(state(graph)) == before


def test_an_undirected_edge_needs_shape_from():
    with pytest.raises(oc.ShapeError, match=r"\(1, 2\).*shape_from"):
        oc.compact(nx.Graph([(1, 2, {"shape": "E"})]))


def test_unrelated_attributes_named_shape_do_no_harm():
    graph = nx.Graph([(1, 2, {"shape": "curve"}), (2, 3)])
    graph.nodes[1]["shape"] = "box"
    with pytest.warns(oc.LayoutWarning, match="'curve'"):
        check_drawing(graph, oc.compact(graph, effort=0))


@pytest.mark.parametrize(
    "option",
    [
        {"method": "best"},
        {"objective": ["area"]},
        {"max_width": -1},
        {"time_limit": "10"},
        {"seed": 0.5},
        {"effort": -1},
        {"spacing": 0},
        {"edge_spacing": float("nan")},
        {"node_size": (1, 2, 3)},
        {"node_size": -1},
        {"node_size": 10**20},
        {"node_size": "missing"},
        {"node_size": {"stranger": 3}},
        {"edge_label_size": {(7, 8): 3}},
        {"group_label_size": 3},
        {"progress": 3},
        {"routes": {}},
        {"pos": {0: (0, "x")}},
        {"pos": [(0, 0), (1, 1)]},
        {"scale": 0},
        {"center": (1, 2, 3)},
        {"store_pos_as": "box"},
    ],
    ids=str,
)
def test_a_bad_option_is_named(option):
    with pytest.raises(oc.InputError, match=next(iter(option))):
        oc.layout(nx.path_graph(2), **option)


def test_too_many_bends_are_refused():
    with pytest.raises(oc.InputError, match="1,000,000"):
        oc.compact(nx.DiGraph([(0, 1, {"shape": "EN" * 500_001})]))


def test_limits_and_progress_are_in_the_callers_lengths():
    graph, calls = nx.DiGraph([(0, 0, {"shape": "ENWS"})]), []
    oc.compact(graph, spacing=2.5, max_width=2.5, progress=lambda *call: calls.append(call))
    assert calls[-1][:2] == (6.25, 6.25) and calls[-1][2] >= 0
    with pytest.raises(oc.DoesNotFit):
        oc.compact(graph, spacing=2.5, max_width=2.49)


def test_numpy_numbers_go_in_and_plain_ones_come_out():
    graph = nx.DiGraph([(0, 1, {"shape": "E", "min_length": np.int64(3)})])
    drawing = oc.compact(graph, node_size=np.array([2.0, 1.0]), seed=np.int32(1))
    assert (drawing.width, type(drawing.width), type(drawing.pos[0][1])) == (7, int, float)
