"""`fixed`, and `pos` for some nodes only."""

import copy
import math
import warnings
from contextlib import nullcontext
from itertools import combinations, pairwise

import networkx as nx
import pytest
from judge import check_drawing, letters

import nx_orthocompact as oc
from nx_orthocompact.adapters.networkx.edits import options_after_edit

pytestmark = pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")

BOXES = {"node_size": (40, 20), "spacing": 10, "edge_spacing": 5, "effort": 1}
SQUARE = {0: (-100, 50), 1: (100, 53), 2: (101, 200), 3: (-97, 200)}


def keeps_sides(before, after):
    return all(
        (before[u][k] - before[v][k]) * (after[u][k] - after[v][k]) >= 0
        for u, v in combinations(before, 2)
        for k in (0, 1)
    )


def test_fixed_nodes_stay_at_their_size_and_off_the_origin():
    graph = nx.complete_graph(4)
    drawing = oc.compact(graph, pos=SQUARE, fixed=graph, **BOXES)
    assert drawing.pos == SQUARE and set(drawing.sizes.values()) == {(40, 20)}
    assert check_drawing(graph, drawing, 10, 5)[0] <= 1


@pytest.mark.parametrize("options", [{}, {"node_size": (0.071, 0.043)}])
@pytest.mark.parametrize("step", [1, 3])
def test_positions_on_no_grid_stay_to_the_last_digit(options, step):
    graph = nx.wheel_graph(7)
    pos = {v: (math.cos(v) * (v > 0) + 1e-7 * v, math.sin(v)) for v in list(graph)[::step]}
    with nullcontext() if options else pytest.warns(oc.LayoutWarning, match="node 0 got a box"):
        drawing = oc.compact(graph, pos=pos, fixed=pos, effort=1, **options)
    assert {v: drawing.pos[v] for v in pos} == pos
    assert all(drawing.sizes[v] == options.get("node_size", (0, 0)) for v in pos if v)
    runs = [run for route in drawing.routes.values() for run in pairwise(route)]
    assert all(p[0] == q[0] or p[1] == q[1] for p, q in runs)
    check_drawing(graph, drawing)


def test_the_bound_of_a_routing_is_the_box_of_its_nodes():
    pos = {0: (0, 0), 1: (100, 0), 2: (200, 0)}
    path, cycle = (
        oc.compact(graph, pos=pos, fixed=pos, **BOXES)
        for graph in (nx.path_graph(3), nx.cycle_graph(3))
    )
    assert path.optimal and path.area == path.lower_bound == 240 * 20
    assert not cycle.optimal and cycle.area > cycle.lower_bound == 240 * 20


def test_free_nodes_fill_the_room_between_pins():
    graph, pos = nx.grid_2d_graph(3, 3), {(0, 0): (0, 0), (2, 2): (300, 200)}
    drawing = oc.compact(graph, pos=pos, fixed=pos, **BOXES)
    assert check_drawing(graph, drawing, 10, 5) == (0, 0)
    assert (drawing.width, drawing.height) == (340, 220) and drawing.optimal


def test_one_pin_only_moves_the_drawing():
    graph = nx.cubical_graph()
    free, held = oc.compact(graph), oc.compact(graph, pos={3: (-7, 40)}, fixed=[3])
    assert held.pos[3] == (-7, 40) and held.area == free.area


def test_components_without_a_pin_stand_beside_the_others():
    graph = nx.disjoint_union(nx.cycle_graph(4), nx.star_graph(3))
    graph.add_node("alone")
    drawing = oc.compact(graph, pos=SQUARE, fixed=SQUARE, **BOXES)
    assert {v: drawing.pos[v] for v in SQUARE} == SQUARE
    check_drawing(graph, drawing, 10, 5)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"pos": SQUARE | {2: (110, 60)}}, "nodes 1 and 2 overlap"),
        ({"pos": {0: (0, 0), 2: (90, 0)}}, "there is none for 1, 3"),
        ({"pos": None}, "needs a position"),
        ({"pos": SQUARE | {3: (math.nan, 0)}}, "node 3 has the position"),
        ({"pos": SQUARE | {3: (1e30, 0)}}, "from the origin"),
        ({"fixed": [0, "x"]}, "'x', which is not a node"),
        ({"fixed": True}, "collection of nodes"),
        ({"groups": [[0, 2]]}, "leaves out node [13]"),
    ],
)
def test_bad_pins_are_named_and_leave_the_graph_alone(options, message):
    graph = nx.cycle_graph(4)
    with pytest.raises(oc.InputError, match=message):
        oc.layout(graph, **{"pos": SQUARE, "fixed": graph, **BOXES, **options})
    assert nx.utils.graphs_equal(graph, nx.cycle_graph(4))


def test_gaps_give_way_with_a_warning():
    graph, pos = nx.MultiGraph([(0, 1)] * 9), {0: (0, 0), 1: (14, 0)}
    with pytest.warns(oc.LayoutWarning) as caught:
        drawing = oc.compact(graph, pos=pos, fixed=pos, node_size=8, spacing=10, edge_spacing=5)
    said = " ".join(str(warning.message) for warning in caught)
    assert "at nodes 0, 1" in said and "than the gaps ask for edge" in said
    assert drawing.pos == pos and drawing.sizes[0] == (8, 8)
    check_drawing(graph, drawing)


def test_size_limits_hold_or_are_refused():
    pos, graph = {0: (0, 0), 1: (100, 0), 2: (200, 0)}, nx.cycle_graph(3)
    assert oc.compact(graph, pos=pos, fixed=pos, max_height=32, **BOXES).height <= 32
    with pytest.raises(oc.DoesNotFit, match="fixed nodes alone"):
        oc.compact(graph, pos=pos, fixed=pos, max_width=200, **BOXES)


def test_layout_does_not_rescale_fixed_nodes():
    with pytest.warns(oc.LayoutWarning, match="scale and center"):
        assert oc.layout(nx.cycle_graph(4), pos=SQUARE, fixed=SQUARE, scale=1) == SQUARE


@pytest.mark.parametrize("options", [{"effort": 1}, BOXES])
def test_an_edit_keeps_the_old_routes_and_arrangement(options):
    graph = nx.ladder_graph(4)
    before = oc.layout(graph, **options)
    shapes = {(u, v): letters(route) for u, v, route in graph.edges(data="route")}
    graph.add_edges_from([("new", 1), ("new", 2), (0, 7)])
    drawing = oc.compact(graph, pos="pos", **options)
    check_drawing(graph, drawing)
    assert {edge: letters(drawing.routes[edge]) for edge in shapes} == shapes
    assert keeps_sides(before, drawing.pos)


def test_fixed_old_nodes_keep_their_routes_too():
    graph = nx.cycle_graph(5)
    before = oc.layout(graph, **BOXES)
    routes = copy.deepcopy(nx.get_edge_attributes(graph, "route"))
    graph.add_edge(0, "new")
    drawing = oc.compact(graph, pos="pos", fixed=before, **BOXES)
    assert {v: drawing.pos[v] for v in before} == before
    assert all(letters(drawing.routes[e]) == letters(route) for e, route in routes.items())


def test_a_new_node_goes_between_its_neighbours_in_the_flow():
    graph = nx.path_graph(4, nx.DiGraph)
    oc.layout(graph, pos={v: (0, -50 * v) for v in graph}, **BOXES)
    graph.add_edges_from([(1, "new"), ("new", 2), (3, "last")])
    pos = oc.compact(graph, pos="pos", flow="down", **BOXES).pos
    assert all(pos[u][1] - pos[v][1] > 20 for u, v in graph.edges)


def test_a_new_edge_against_the_old_arrangement_is_named():
    graph = nx.DiGraph([(0, 1), (1, 2), (0, 3)])
    oc.layout(graph, pos={0: (0, 0), 1: (0, -50), 2: (0, -100), 3: (80, 0)}, **BOXES)
    graph.add_edge(2, 3)
    with pytest.warns(oc.LayoutWarning, match=r"edge \(2, 3\) could not follow the flow"):
        oc.compact(graph, pos="pos", flow="down", **BOXES)


def test_a_new_node_joins_its_group():
    graph, groups = nx.cycle_graph(5), {"g": [0, 1]}
    oc.layout(graph, groups=groups, **BOXES)
    graph.add_edge(3, "new")
    drawing = oc.compact(graph, pos="pos", groups={"g": [0, 1, "new"]}, **BOXES)
    left, bottom, right, top = drawing.frames["g"]
    inside = {v for v, (x, y) in drawing.pos.items() if left < x < right and bottom < y < top}
    assert inside == {0, 1, "new"}


def test_some_positions_at_any_scale_keep_their_arrangement():
    graph = nx.petersen_graph()
    pos = {v: (math.cos(v) / 50, math.sin(v) / 50) for v in range(6)}
    drawing = oc.compact(graph, pos=pos | {6: pos[0]}, **BOXES)
    assert keeps_sides(pos, drawing.pos) and drawing.area < 30 * 50 * 30 * 2
    check_drawing(graph, drawing, 10, 5)


def test_a_graph_tells_how_it_was_laid_out():
    graph = nx.path_graph(5, nx.DiGraph)
    assert options_after_edit(graph) == {}
    oc.layout(graph, pos={v: (60 * v, 0) for v in graph}, groups={"g": [0, 1]}, **BOXES)
    graph.add_edge(4, 5)
    drawing = oc.compact(graph, **options_after_edit(graph))
    assert set(drawing.sizes.values()) == {(40, 20)} and list(drawing.frames) == ["g"]
    assert drawing.pos[5][0] > drawing.pos[4][0]


def test_a_right_angled_sketch_that_is_reshaped_says_so():
    pos = {0: (0, 0), 1: (1, 0), 2: (2, 0)}
    with pytest.warns(oc.LayoutWarning, match="reshaped"):
        oc.compact(nx.cycle_graph(3), pos=pos)
    with warnings.catch_warnings(action="error"):
        oc.compact(nx.cycle_graph(3), pos=pos | {1: (1, 1)})


def test_pins_that_are_too_near_are_named_among_free_nodes():
    graph, pos = nx.path_graph(4), {0: (0, 0), 1: (44, 0), 3: (400, 300)}
    with pytest.warns(oc.LayoutWarning, match="at nodes 0, 1$"):
        check_drawing(graph, oc.compact(graph, pos=pos, fixed=pos, **BOXES))


def test_points_fit_into_a_small_box_of_pins():
    graph, pos = nx.cycle_graph(5), {0: (0, 0), 2: (5, 3)}
    drawing = oc.compact(graph, pos=pos, fixed=pos, max_width=5, max_height=3)
    assert drawing.area == 15


def test_a_fixed_point_with_many_edges_stays_a_point_or_is_named():
    graph = nx.star_graph(7)
    pos = {v: (round(40 * math.cos(v * 0.9)), round(40 * math.sin(v * 0.9))) for v in graph}
    pos[0] = 0, 0
    merged = oc.compact(graph, pos=pos, fixed=pos, merge_edges=True)
    assert merged.pos == pos and set(merged.sizes.values()) == {(0, 0)}
    assert all((line[0], line[-1]) == (pos[u], pos[v]) for (u, v), line in merged.routes.items())
    with pytest.warns(oc.LayoutWarning, match="fixed node 0 got a box"):
        check_drawing(graph, oc.compact(graph, pos=pos, fixed=pos))
    # One line for an edge in and an edge out would show an edge between their other ends.
    mixed = nx.DiGraph([(0, v) if v % 2 else (v, 0) for v in range(1, 8)])
    with pytest.warns(oc.LayoutWarning, match="fixed node 0 got a box"):
        oc.compact(mixed, pos=pos, fixed=pos, merge_edges=True)


@pytest.mark.parametrize("options", [{"effort": 1}, BOXES])
@pytest.mark.parametrize("seed", range(3))
def test_after_a_removal_the_rest_keep_their_sides(options, seed):
    graph = nx.connected_watts_strogatz_graph(14, 2, 0.5, seed=seed)
    graph.add_edges_from([(0, 7), (3, 10)])
    before = oc.layout(graph, **options)
    area = oc.compact(graph, pos="pos", **options).area
    graph.remove_nodes_from([2, 9])
    graph.remove_edge(0, 7)
    after = oc.compact(graph, pos="pos", **options)
    check_drawing(graph, after)
    assert keeps_sides({v: before[v] for v in graph}, after.pos) and after.area <= area


def test_an_old_node_that_changes_sides_is_named():
    # No frame fits round 0 and 2 while 1 stands between them on both axes.
    graph, pos = nx.path_graph(4), {0: (0, 0), 1: (100, 100), 2: (200, 200)}
    with pytest.warns(oc.LayoutWarning, match=r"node \d had to change sides"):
        drawing = oc.compact(graph, pos=pos, groups=[[0, 2]], **BOXES)
    assert not keeps_sides(pos, drawing.pos)


def test_free_children_stand_in_a_row_below_their_parent():
    tree = nx.DiGraph([(0, 1), (0, 2), (0, 3), (0, 4), (1, 5), (1, 6), (1, 7), (2, 8), (2, 9)])
    pos = {0: (0, 300), 1: (100, 200), 2: (-100, 200)}
    drawing = oc.compact(tree, pos=pos, flow="down", node_size=(40, 20))
    assert all(drawing.pos[u][1] > drawing.pos[v][1] for u, v in tree.edges)
    assert all(len({drawing.pos[v][1] for v in tree[u]}) == 1 for u in pos)
