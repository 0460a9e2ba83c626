import math
import warnings

import networkx as nx
import pytest
from judge import check_boxes, check_drawing, letters

import nx_orthocompact as oc


def box(drawing, v):
    (x, y), (w, h) = drawing.pos[v], drawing.sizes[v]
    return x - w / 2, y - h / 2, x + w / 2, y + h / 2


def holds(outer, inner):
    return all(outer[k] < inner[k] and inner[k + 2] < outer[k + 2] for k in (0, 1))


def row(count):
    return nx.DiGraph((i, i + 1, {"shape": "E"}) for i in range(count - 1))


@pytest.mark.parametrize("gap", [10, 0.75, 0.1, 1 / 3])
def test_equal_gaps_only_scale_a_drawing_of_points(gap):
    graph = nx.octahedral_graph()
    unit, scaled = oc.compact(graph, effort=0), oc.compact(graph, effort=0, spacing=gap)
    assert scaled.area == pytest.approx(unit.area * gap**2)
    assert (scaled.optimal, scaled.lower_bound) == (unit.optimal, pytest.approx(scaled.area))


@pytest.mark.parametrize(("size", "gap"), [((80, 60), 10), ((0.75, 0.5), 0.3), ((3, 7), 1)])
def test_sizes_and_gaps_are_exact(size, gap):
    drawing = oc.compact(row(3), node_size=size, spacing=gap)
    assert set(drawing.sizes.values()) == {size} and drawing.optimal
    assert (drawing.width, drawing.height) == pytest.approx((3 * size[0] + 2 * gap, size[1]))


def test_lengths_without_a_common_unit_keep_their_sizes_and_claim_no_proof():
    graph, size = nx.cycle_graph(5), (10 * math.pi, 10 * math.e)
    drawing = oc.compact(graph, node_size=size, spacing=10, edge_spacing=5, effort=0)
    check_drawing(graph, drawing, spacing=10, edge_spacing=5)
    assert set(drawing.sizes.values()) == {size}
    assert not drawing.optimal and drawing.lower_bound == pytest.approx(5 * size[0] * size[1])
    boxes = [box(drawing, v) for v in graph]
    assert max(b[2] for b in boxes) <= drawing.width + 1e-9 and min(b[0] for b in boxes) > -1e-9


def test_sizes_by_dict_or_attribute_and_the_rest_are_points():
    graph = row(3)
    graph.nodes[0]["room"] = 8, 4
    for given in "room", {0: (8, 4), "stranger": 1}:
        assert oc.compact(graph, node_size=given).sizes == {0: (8, 4), 1: (0, 0), 2: (0, 0)}


def test_default_gaps_follow_the_boxes():
    small, large = (oc.compact(row(2), node_size=side) for side in (0.4, 400))
    assert large.width == pytest.approx(1000 * small.width) and large.width > 900


def test_labels_get_room_of_their_own():
    graph = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a")])
    drawing = oc.compact(
        graph,
        node_size=24,
        node_label_size={"a": (30, 10)},
        edge_label_size=(20, 8),
        tail_label_size={("a", "b"): 6},
        head_label_size={("b", "c"): 6},
        effort=0,
    )
    named = {("node", "a"), ("tail", ("a", "b")), ("head", ("b", "c"))}
    assert set(drawing.labels) == named | {("edge", edge) for edge in graph.edges}
    left, bottom, right, top = drawing.labels["node", "a"]
    assert (right - left, top - bottom) == (30, 10)
    routes = [(*edge, route) for edge, route in drawing.routes.items()]
    check_boxes({v: box(drawing, v) for v in graph}, routes, drawing.labels.values())


@pytest.mark.parametrize(
    "ports", [{("a", "b"): ("N", "west")}, {("b", "a"): ("W", "n")}, "ports", {("a", "b"): None}]
)
def test_ports_hold_whichever_way_the_edge_is_named(ports):
    graph = nx.Graph([("a", "b", {"ports": {"b": "W", "a": "N"}})])
    shape = letters(oc.compact(graph, node_size=8, ports=ports, effort=0).routes["a", "b"])
    assert (shape[0], shape[-1]) == ("N", "E") or ports == {("a", "b"): None}


def test_a_port_may_be_a_stretch_of_a_side():
    graph = nx.DiGraph([("key", "row")])
    ports = {("key", "row"): (("E", 0, 10), ("WE", 30, 40))}
    drawing = oc.compact(graph, node_size=(60, 40), ports=ports, effort=0)
    route = drawing.routes["key", "row"]
    assert 0 <= route[0][1] - box(drawing, "key")[1] <= 10
    assert 30 <= route[-1][1] - box(drawing, "row")[1] <= 40


@pytest.mark.parametrize(
    "port", ["E", ("X", None), (("E", 0, 99), None), (("frame", "g"), None), {5: "E"}, (3, None)]
)
def test_a_bad_port_names_its_edge(port):
    with pytest.raises(oc.InputError, match=r"edge \(0, 1\)"):
        oc.compact(nx.DiGraph([(0, 1)]), node_size=8, ports={(0, 1): port})


def test_a_pair_of_ports_on_an_undirected_edge_is_not_guessed():
    with pytest.raises(oc.InputError, match="which end"):
        oc.compact(nx.Graph([(0, 1, {"ports": ("E", "W")})]), ports="ports")


@pytest.mark.parametrize(
    "groups",
    [
        {"outer": [0, {"inner": [1, 2]}]},
        {"inner": {1, 2}, "outer": range(3)},
        "group",
        [[0, [1, 2]]],
    ],
    ids=str,
)
def test_groups_nest(groups):
    graph = nx.path_graph(5)
    paths = {0: "outer", 1: ["outer", "inner"], 2: ["outer", "inner"]}
    nx.set_node_attributes(graph, paths, "group")
    drawing = oc.compact(graph, node_size=8, groups=groups, effort=0)
    outer, inner = drawing.frames.values()
    assert holds(outer, inner)
    assert [v for v in graph if holds(outer, box(drawing, v))] == [0, 1, 2]
    assert [v for v in graph if holds(inner, box(drawing, v))] == [1, 2]
    assert (("group", "inner") in drawing.labels) == (not isinstance(groups, list))


def test_an_edge_may_stop_on_a_frame():
    graph = nx.DiGraph([(0, 1), (1, 2)])
    ports = {(0, 1): (None, ("frame", "g"))}
    drawing = oc.compact(graph, node_size=8, groups={"g": [1, 2]}, ports=ports, effort=0)
    (x, y), frame = drawing.routes[0, 1][-1], drawing.frames["g"]
    assert x in frame[::2] or y in frame[1::2]


def test_bad_groups():
    endless = []
    endless.append(endless)
    for groups, words in [
        ({"a": [0, 1], "b": [1, 2]}, "'a' and 'b' overlap"),
        ({"a": [9]}, "9, which is not a node"),
        ({"a": 0}, "collection"),
        ({"a": [0, {"a": [1]}]}, "two groups"),
        (endless, "50 deep"),
    ]:
        with pytest.raises(oc.InputError, match=words):
            oc.compact(nx.path_graph(3), groups=groups)


@pytest.mark.parametrize(("flow", "axis", "sign"), [("down", 1, -1), ("right", 0, 1)])
def test_flow(flow, axis, sign):
    graph = nx.DiGraph([(0, 1), (0, 2), (2, 3)])
    pos = oc.compact(graph, node_size=8, flow=dict.fromkeys(graph.edges, flow), effort=0).pos
    assert all(sign * (pos[v][axis] - pos[u][axis]) > 0 for u, v in graph.edges)


def test_a_wish_that_cannot_be_met_is_named():
    graph = nx.DiGraph([("a", "b"), ("b", "a")])
    with pytest.warns(oc.LayoutWarning, match=r"edge \('[ab]', '[ab]'\) could not follow"):
        oc.compact(graph, node_size=8, flow=dict.fromkeys(graph.edges, "up"), effort=0)


def test_a_port_that_the_given_shape_rules_out_is_named():
    with pytest.warns(oc.LayoutWarning, match=r"edge \(0, 1\) could not use its port at 1"):
        oc.compact(row(2), ports={(0, 1): ("E", "N")})


def test_a_wish_for_an_edge_that_is_not_there_is_refused():
    with pytest.raises(oc.InputError, match=r"\(1, 0\), which is not an edge"):
        oc.compact(row(2), flow={(0, 1): "up", (1, 0): "up"})


def test_points_with_labels_stay_on_the_integer_grid():
    pos = oc.compact(row(3), node_label_size=(3, 1)).pos
    assert {type(c) for p in pos.values() for c in p} == {int}


def test_a_hub_grows_without_a_warning():
    with warnings.catch_warnings():
        warnings.simplefilter("error", oc.LayoutWarning)
        drawing = oc.compact(nx.star_graph(12), node_size=8, edge_spacing=8, effort=0)
    assert max(drawing.sizes[0]) > 8 and drawing.sizes[1] == (8, 8)


@pytest.mark.parametrize("gaps", [{}, {"spacing": 0.5}, {"spacing": 7.5}], ids=str)
@pytest.mark.parametrize("count", [2, 3, 4, 5])
def test_a_drawing_fits_its_own_box_whatever_its_lengths(count, gaps):
    options = {"node_size": math.pi, **gaps}
    first = oc.compact(row(count), **options)
    again = oc.compact(row(count), max_width=first.width, max_height=first.height, **options)
    assert (again.width, again.height) == (first.width, first.height)
    with pytest.raises(oc.DoesNotFit):
        oc.compact(row(count), max_width=first.width - 1e-6, **options)


@pytest.mark.parametrize(
    ("options", "advice"),
    [({"node_size": [1, 2, 3]}, "in a dict"), ({"groups": {0: "a", 1: "b"}}, "node attribute")],
)
def test_a_form_from_elsewhere_in_networkx_is_told_the_right_one(options, advice):
    with pytest.raises(oc.InputError, match=advice):
        oc.compact(row(3), **options)


def test_relabelled_nodes_are_told_of_shape_from():
    graph = nx.Graph([(0, 1, {"shape": "E", "shape_from": 0})])
    with pytest.raises(oc.ShapeError, match="relabel it too"):
        oc.compact(nx.relabel_nodes(graph, str))
