"""`flow`, `style`, `ranks` and `merge_edges` on networkx graphs."""

from itertools import pairwise

import networkx as nx
import pytest
from judge import check_drawing, letters

import nx_orthocompact as oc

pytestmark = pytest.mark.filterwarnings("error::nx_orthocompact.LayoutWarning")

BOXES = {"node_size": (40, 20), "spacing": 10, "edge_spacing": 5, "effort": 1}
FLOWS = {"right": (0, 1), "up": (1, 1), "left": (0, -1), "down": (1, -1)}


def dag():
    return nx.DiGraph(["ab", "ac", "bd", "cd", "ad", "de", "ce", "fe"])


def lead(drawing, u, v, flow="down"):
    """From the end of one node to the start of another."""
    axis, sign = FLOWS[flow]
    depth = (drawing.sizes[u][axis] + drawing.sizes[v][axis]) / 2
    return sign * (drawing.pos[v][axis] - drawing.pos[u][axis]) - depth


def follows(drawing, edges, flow="down"):
    return all(lead(drawing, u, v, flow) > 0 for u, v in edges)


@pytest.mark.parametrize("options", [BOXES, {"effort": 1}])
@pytest.mark.parametrize("flow", FLOWS)
def test_every_edge_follows_the_flow(flow, options):
    drawing = oc.compact(graph := dag(), flow=flow, **options)
    check_drawing(graph, drawing)
    assert follows(drawing, graph.edges, flow)
    assert drawing.lower_bound <= drawing.area


def test_the_layered_style_flows_down_and_the_default_is_compact():
    path = nx.path_graph(16, nx.DiGraph)
    assert follows(oc.compact(path, style="layered", **BOXES), path.edges)
    assert oc.compact(path, **BOXES).pos == oc.compact(path, style="compact", **BOXES).pos
    assert not follows(oc.compact(path, **BOXES), path.edges)


def test_a_cycle_turns_back_once():
    cycle = nx.cycle_graph(5, nx.DiGraph)
    assert follows(oc.compact(cycle, flow="right", **BOXES), pairwise(range(5)), "right")


def test_an_undirected_graph_runs_away_from_its_first_node():
    graph = nx.Graph([(0, 1), (2, 1), (3, 2), (4, 0), (4, 2)])
    drawing = oc.compact(graph, flow="down", **BOXES)
    check_drawing(graph, drawing, 10, 5)
    assert follows(drawing, [(0, 1), (1, 2), (2, 3), (0, 4), (4, 2)])


def test_loops_and_parallel_edges_keep_their_own_routes():
    graph = nx.MultiDiGraph(["ab", "ab", "ba", "bb", "bc"])
    drawing = oc.compact(graph, flow="down", **BOXES)
    check_drawing(graph, drawing, 10, 5)
    assert follows(drawing, ["ab", "bc"])


@pytest.mark.parametrize("row", [["c", "f", "b"], ("b", "f", "c"), ["f", "c", "b"]])
def test_a_list_is_level_and_in_order(row):
    drawing = oc.compact(graph := dag(), ranks=[row], **BOXES)
    check_drawing(graph, drawing, 10, 5)
    xs, ys = zip(*map(drawing.pos.get, row))
    assert len(set(ys)) == 1 and list(xs) == sorted(xs) and follows(drawing, graph.edges)


def test_a_set_is_level_in_any_order():
    graph = nx.DiGraph(["ra", "rb", "ay", "bx"])
    forced, free = (
        oc.compact(graph, ranks=[["a", "b"], row], **BOXES) for row in ([*"xy"], {*"xy"})
    )
    assert (forced.crossings, free.crossings) == (1, 0)
    assert free.pos["x"][1] == free.pos["y"][1] and free.pos["y"][0] < free.pos["x"][0]


def test_a_rank_joins_components():
    drawing = oc.compact(nx.DiGraph(["ab", "bc", "xy"]), ranks=[{"c", "x"}], flow="right", **BOXES)
    assert drawing.pos["c"][0] == drawing.pos["x"][0]


@pytest.mark.parametrize(
    "options, message",
    [
        ({"ranks": 7}, "collections of nodes"),
        ({"ranks": 3}, "collections of nodes"),
        ({"ranks": ["a", "b"]}, "not 'a'"),
        ({"ranks": [["a", "z"]]}, "'z', which is not a node"),
        ({"ranks": [[["a"]]]}, "not a node"),
        ({"ranks": [["a", "b"], ["a"]]}, "'a' twice"),
        ({"ranks": [["a", "f"]], "style": "compact"}, "layered style"),
        ({"style": "round"}, "style"),
        ({"flow": "south"}, "flow"),
        ({"flow": {("a", "b"): "up", ("a", "c"): "left"}}, "across the others"),
    ],
)
def test_bad_options_are_named_and_change_nothing(options, message):
    graph = dag()
    with pytest.raises(oc.InputError, match=message):
        oc.layout(graph, **options)
    assert nx.utils.graphs_equal(graph, dag())


def test_minlen():
    graph = nx.DiGraph([("a", "b", {"minlen": 4}), ("b", "c", {}), ("b", "s", {"minlen": 0})])
    drawing = oc.compact(graph, flow="down", **BOXES)
    assert lead(drawing, "a", "b") >= 40 > lead(drawing, "b", "c") > 0
    assert drawing.pos["b"][1] == drawing.pos["s"][1]


def test_routes_are_disjoint_unless_edges_may_merge():
    tree = nx.balanced_tree(3, 2, nx.DiGraph)
    check_drawing(tree, oc.compact(tree, flow="down", **BOXES), 10, 5)
    drawing = oc.compact(tree, flow="down", merge_edges=True, **BOXES)
    for parent in range(4):
        assert len({drawing.routes[edge][0] for edge in tree.out_edges(parent)}) == 1
    for (_, v), route in drawing.routes.items():
        assert route[-1] == (drawing.pos[v][0], drawing.pos[v][1] + 10)


@pytest.mark.parametrize("style", ["layered", "compact"])
def test_a_point_with_merged_edges_stays_a_point(style):
    star = nx.DiGraph((0, v) for v in range(1, 10))
    drawing = oc.compact(star, style=style, merge_edges=True, effort=1)
    assert set(drawing.sizes.values()) == {(0, 0)} and drawing.crossings == 0
    assert all(
        r[0] == drawing.pos[0] and r[-1] == drawing.pos[v] for (_, v), r in drawing.routes.items()
    )


@pytest.mark.parametrize("style", ["layered", "compact"])
def test_edges_at_one_port_merge(style):
    graph = nx.DiGraph(["ab", "ac", "ad", "bc"])
    ports = {("a", v): ("E", None) for v in "bcd"}
    drawing = oc.compact(graph, style=style, ports=ports, merge_edges=True, **BOXES)
    assert len({drawing.routes[edge][0] for edge in ports}) == 1
    assert {letters(drawing.routes[edge])[0] for edge in ports} == {"E"}


@pytest.mark.parametrize("options", [BOXES, {"effort": 1}])
@pytest.mark.parametrize("flow", ["down", None])
def test_a_merged_drawing_laid_out_again_keeps_its_shape(flow, options):
    graph = nx.DiGraph([*((0, v) for v in range(1, 19)), (1, 19), (1, 20)])
    options = {"flow": flow, "merge_edges": True, **options}
    first = oc.compact(graph, **options)
    oc.layout(graph, **options)
    again = oc.compact(graph, pos="pos", **options)
    assert len({route[0] for route in first.routes.values()}) < 4
    assert [*map(letters, again.routes.values())] == [*map(letters, first.routes.values())]
    assert again.area <= first.area


def test_positions_win_over_the_automatic_style_but_not_over_the_layered_one():
    path, pos = nx.path_graph(3, nx.DiGraph), {v: (0, 100 * v) for v in range(3)}
    assert follows(oc.compact(path, pos=pos, flow="down", **BOXES), path.edges, "up")
    with pytest.warns(oc.LayoutWarning, match="reshaped"):
        drawing = oc.compact(path, pos=pos, flow="down", style="layered", **BOXES)
    assert follows(drawing, path.edges)


@pytest.mark.parametrize("objective", ["width", "height"])
def test_an_objective_keeps_the_flow(objective):
    least = oc.compact(graph := dag(), flow="down", objective=objective, **BOXES)
    usual = oc.compact(graph, flow="down", **BOXES)
    assert least.lower_bound <= getattr(least, objective) <= getattr(usual, objective)
    assert follows(least, graph.edges)


def test_limits_are_kept_in_layers_or_else_without_them():
    path = nx.path_graph(9, nx.DiGraph)
    assert follows(oc.compact(path, flow="down", max_width=40, **BOXES), path.edges)
    with pytest.warns(oc.LayoutWarning, match="layered"):
        assert oc.compact(path, flow="down", max_height=150, **BOXES).height <= 150
    with pytest.raises(oc.DoesNotFit):
        oc.compact(path, style="layered", max_height=150, **BOXES)


@pytest.mark.parametrize("minlen", [-1, 1.5, 5000, "far"])
def test_a_bad_minlen_is_named(minlen):
    with pytest.raises(oc.InputError, match=r"\('a', 'b'\) has minlen"):
        oc.compact(nx.DiGraph([("a", "b", {"minlen": minlen})]), flow="down")


def test_a_minlen_from_a_table_counts():
    heights = [
        oc.compact(nx.DiGraph([("a", "b", {"minlen": minlen})]), flow="down").height
        for minlen in (float("nan"), 1, 3.0, "3")
    ]
    assert heights == [1, 1, 3, 3]
