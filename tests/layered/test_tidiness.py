"""Faults that readers have named in drawings that were valid."""

from itertools import pairwise

import networkx as nx
import pytest

import nx_orthocompact as oc


def turns_across(route):
    """The directions of its level segments."""
    return [q[0] > p[0] for p, q in pairwise(route) if p[1] == q[1]]


def test_a_binary_tree_of_points_is_symmetrical():
    tree = nx.balanced_tree(2, 3, nx.DiGraph)
    drawing = oc.compact(tree, flow="down")
    assert all(len(route) == 3 and route[0][1] == route[1][1] for route in drawing.routes.values())
    for parent in range(7):
        assert abs(2 * drawing.pos[parent][0] - sum(drawing.pos[v][0] for v in tree[parent])) <= 1


@pytest.mark.parametrize("count", range(2, 8))
def test_leaves_are_spaced_evenly_under_their_centred_parent(count):
    drawing = oc.compact(
        nx.bfs_tree(nx.star_graph(count), 0), node_size=(60, 24), flow="down", merge_edges=True
    )
    places = [drawing.pos[v][0] for v in range(1, count + 1)]
    assert len({b - a for a, b in pairwise(places)}) == 1
    assert 2 * drawing.pos[0][0] == places[0] + places[-1]


def test_a_line_that_leaves_a_diamond_sideways_does_not_hook_back():
    graph = nx.DiGraph(
        [("pay", "paid?"), ("paid?", "again?"), ("paid?", "pack"), ("again?", "pay")]
    )
    graph.add_edges_from([("again?", "cancelled"), ("pack", "shipped")])
    nx.set_node_attributes(graph, dict.fromkeys(["paid?", "again?"], "diamond"), "outline")
    nx.set_edge_attributes(graph, {("paid?", "again?"): "no", ("paid?", "pack"): "yes"}, "label")
    routes = oc.compact(graph, fit_text=True, flow="down").routes
    assert all(len(set(turns_across(routes["paid?", v]))) <= 1 for v in ("again?", "pack"))


def test_a_few_long_edges_into_a_hub_make_no_staircase():
    graph = nx.path_graph(6, nx.DiGraph)
    for v in range(3):
        nx.add_path(graph, [v, f"side {v}", "all"])
    graph.add_edges_from([(5, "all"), (4, "last"), ("last", "all")])
    drawing = oc.compact(graph, node_size=(60, 24), flow="down", merge_edges=True)
    assert all(len(drawing.routes[v, "all"]) <= 4 for v in graph.predecessors("all"))


def test_a_fork_stands_midway_between_its_rows():
    graph = nx.DiGraph((v, "sink", {"minlen": 4}) for v in range(6))
    drawing = oc.compact(graph, node_size=(60, 24), flow="down", merge_edges=True)
    (_, top), (_, bar), _, (_, bottom) = drawing.routes[0, "sink"]
    assert abs((top - bar) - (bar - bottom)) <= (top - bottom) / 4


def test_a_source_does_not_stand_between_the_children_of_another_node():
    graph = nx.DiGraph([("root", "a"), ("root", "b"), ("b", "end"), ("other", "end")])
    x = {v: place[0] for v, place in oc.layout(graph, node_size=30, flow="down").items()}
    assert not min(x["a"], x["b"]) < x["other"] < max(x["a"], x["b"])


def test_a_heading_that_was_written_first_stays_at_the_top():
    graph = nx.DiGraph()
    graph.add_node("heading")
    nx.add_path(graph, range(6))
    graph.add_edges_from((3, f"leaf {i}") for i in range(4))
    sizes = dict.fromkeys(graph, (40, 20)) | {"heading": (150, 40)}
    drawing = oc.compact(graph, node_size=sizes, flow="down")
    assert drawing.pos["heading"][1] + 20 == drawing.height
