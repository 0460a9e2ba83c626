import math

import networkx as nx
import numpy as np
import pytest
from judge import check_drawing, letters

import nx_orthocompact as oc

GRAPHS = {
    "bends": nx.complete_graph(4),
    "crossings": nx.complete_graph(5),
    "hub": nx.wheel_graph(7),
    "multi": nx.MultiDiGraph([(0, 1), (0, 1), (1, 0), (1, 1), (1, 2)]),
}


def shapes(routes):
    return {edge: letters(route) for edge, route in routes.items()}


@pytest.mark.parametrize("name", GRAPHS)
@pytest.mark.parametrize("options", [{}, {"node_size": (12, 8), "spacing": 6}], ids=str)
def test_a_result_keeps_its_shape_and_does_not_grow(name, options):
    first = oc.compact(GRAPHS[name], effort=0, **options)
    for moved in {}, {"scale": 1, "center": (0.1, 7)}:
        graph = GRAPHS[name].copy()
        oc.layout(graph, effort=0, **options, **moved)
        for given in {"pos": "pos"}, {"pos": "pos", "routes": "route"}:
            again = oc.compact(graph, effort=0, **given, **options)
            assert shapes(again.routes) == shapes(first.routes) and again.area <= first.area
    again = oc.compact(GRAPHS[name], pos=first.pos, routes=first.routes, effort=0, **options)
    assert shapes(again.routes) == shapes(first.routes) and again.area <= first.area


@pytest.mark.parametrize("convert", [int, lambda n: n / 2, lambda n: np.float32(n * 0.1 + 0.3)])
@pytest.mark.parametrize("with_ends", [False, True])
def test_a_right_angled_drawing_gets_smaller(convert, with_ends):
    pos = {"a": (0, 0), "b": (9, 0), "c": (4, 7)}
    routes = {("c", "b"): [(9, 7)], ("a", "c"): [(0, 3), (4, 3)]}
    if with_ends:
        routes = {(u, v): [pos[u], *bends, pos[v]] for (u, v), bends in routes.items()}
    drawing = oc.compact(
        nx.cycle_graph("abc"),
        pos={v: tuple(map(convert, p)) for v, p in pos.items()},
        routes={e: [tuple(map(convert, p)) for p in line] for e, line in routes.items()},
    )
    assert shapes(drawing.routes) == {("a", "b"): "E", ("a", "c"): "NEN", ("b", "c"): "NW"}
    assert (drawing.area, drawing.optimal) == (4, True)


def test_rounding_noise_does_not_slant_an_edge():
    pos = {0: (0, 0.1 + 0.2), 1: (1.5, 0.3), 2: (1.5, math.pi), 3: (1e-17, math.pi)}
    assert oc.layout(nx.cycle_graph(4), pos=pos) == {0: (0, 0), 1: (1, 0), 2: (1, 1), 3: (0, 1)}


def test_a_stored_route_is_turned_round_with_its_edge():
    graph = nx.complete_graph(4)
    oc.layout(graph, effort=0)
    backwards = nx.Graph()
    backwards.add_nodes_from(reversed(list(graph.nodes(data=True))))
    backwards.add_edges_from(graph.edges(data=True))
    again = oc.compact(backwards, pos="pos", routes="route")
    assert all(
        letters(again.routes[v, u][::-1]) == letters(r) for u, v, r in graph.edges(data="route")
    )


def test_stale_routes_are_not_used_with_new_positions():
    graph = nx.complete_graph(4)
    oc.layout(graph, effort=0)
    pos = {0: (0, 0), 1: (4, 0.5), 2: (2, 4), 3: (2, 1.5)}
    drawing = oc.compact(graph, pos=pos, effort=0)
    check_drawing(graph, drawing)
    assert drawing == oc.compact(nx.complete_graph(4), pos=pos, effort=0)


@pytest.mark.parametrize("place", [(0, math.nan), (1, 2, 3), "here", 4])
def test_a_bad_position_names_its_node(place):
    with pytest.raises(oc.InputError, match="node 'b'"):
        oc.compact(nx.path_graph("ab"), pos={"a": (0, 0), "b": place})


@pytest.mark.parametrize("seed", [8, 15, 16, 18, 32])
@pytest.mark.parametrize("option", ["node_label_size", "edge_label_size"])
def test_points_with_labels_do_not_grow_when_laid_out_again(seed, option):
    graph, options = nx.gnm_random_graph(7, 7, seed), {option: (9, 4), "effort": 0}
    first = oc.compact(graph, **options)
    oc.layout(graph, **options)
    assert oc.compact(graph, pos="pos", **options).area <= first.area
