"""What the reader should see. Each test runs in all four directions."""

from dataclasses import replace
from itertools import pairwise, product

import pytest
from furnished import runs
from judge import check_placement, letters, overlap
from phases import BOX, SPACING, layered, merging
from stated import across, along, check_layered, span

from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Edge, End, Group, Node, Port, Sketch
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.pipeline import draw

pytestmark = pytest.mark.parametrize("flow", [EAST, NORTH, WEST, SOUTH])

TREE = [(0, 1), (0, 2), (0, 3), (1, 4), (1, 5), (2, 6), (2, 7), (3, 8), (3, 9)]


def sized(flow, width, depth):
    """A node that is this wide across the flow, and this deep along it."""
    return Node((width, depth) if flow in (NORTH, SOUTH) else (depth, width))


def drawn(diagram):
    placement = draw(diagram, Settings()).placement
    assert not placement.unmet
    check_layered(diagram, placement)
    return placement


def test_a_complete_bipartite_graph_stands_at_two_heights(flow):
    pairs = list(product(range(3), range(3, 7)))
    heights = along(drawn(layered(pairs, flow, [sized(flow, 40, 20)] * 7)).boxes, flow)
    assert heights == [heights[0]] * 3 + [heights[3]] * 4 and heights[0] < heights[3]


def test_siblings_of_any_depth_start_level(flow):
    nodes = [sized(flow, 40, depth) for depth in (20, 20, 60, 34, 20)]
    boxes = drawn(layered([(0, 1), (0, 2), (0, 3), (1, 4)], flow, nodes)).boxes
    assert len({span(box, flow)[0] for box in boxes[1:4]}) == 1


def test_a_very_deep_node_stands_beside_several_rows(flow):
    pairs = [(0, 1), (1, 5), (0, 2), (2, 3), (3, 4), (4, 5)]
    nodes = [sized(flow, 40, 200 if v == 1 else 20) for v in range(6)]
    spans = [span(box, flow) for box in drawn(layered(pairs, flow, nodes)).boxes]
    assert all(spans[1][0] < stop and start < spans[1][1] for start, stop in spans[2:5])
    assert spans[5][0] - spans[0][1] <= 200 + 2 * SPACING


@pytest.mark.parametrize("count", [2, 3, 4, 7])
@pytest.mark.parametrize("inwards", [False, True])
def test_a_hub_stands_at_the_middle_of_its_fan(flow, count, inwards):
    pairs = [(v, 0) if inwards else (0, v) for v in range(1, count + 1)]
    nodes = [sized(flow, 60, 20)] * (count + 1)
    hub, *members = across(drawn(layered(pairs, flow, nodes)).boxes, flow)
    assert abs(hub - (members[0] + members[-1]) / 2) <= 0.5


def test_a_chain_of_unequal_nodes_is_straight_through_their_centres(flow):
    nodes = [sized(flow, width, 20) for width in (40, 90, 16, 64, 30)]
    placement = drawn(layered(list(pairwise(range(5))), flow, nodes))
    assert [letters(route) for route in placement.routes] == ["ENWS"[flow]] * 4
    lines = [point * 2 for route in placement.routes for point in route]
    assert len(set(across([*placement.boxes, *lines], flow))) == 1


@pytest.mark.parametrize("pairs", [TREE, [(0, 1), (0, 2), (1, 3), (2, 3), (3, 4)]])
def test_a_lone_end_meets_the_middle_of_its_side(flow, pairs):
    nodes = [sized(flow, 40, 20)] * (1 + max(map(max, pairs)))
    placement, sides = drawn(layered(pairs, flow, nodes)), {}
    for pair, route in zip(pairs, placement.routes):
        for v, line in zip(pair, (route, route[::-1])):
            sides.setdefault((v, letters(line[:2])), []).append(line[0])
    lone = [(placement.boxes[v], *points) for (v, _), points in sides.items() if len(points) == 1]
    assert len(lone) >= len(pairs)
    for (left, bottom, right, top), (x, y) in lone:
        assert 2 * x == left + right or 2 * y == bottom + top


def test_a_tree_stays_tidy_with_one_more_edge(flow):
    diagram = layered([*TREE, (1, 6)], flow, [sized(flow, 40, 20)] * 10)
    placement = drawn(diagram)
    heights, places = along(placement.boxes, flow), across(placement.boxes, flow)
    assert check_placement(diagram, placement)[0] == 0
    for row in (slice(1, 4), slice(4, 10)):
        assert len(set(heights[row])) == 1 and places[row] == sorted(places[row])
    for parent, first, last in ((0, 1, 3), (1, 4, 6), (2, 6, 7), (3, 8, 9)):
        assert places[first] <= places[parent] <= places[last]


@pytest.mark.parametrize(("merges", "starts"), [(True, 1), (False, 5)])
def test_five_alike_edges_at_a_hub_share_a_trunk_if_they_may(flow, merges, starts):
    pairs = [(0, v) for v in range(1, 6)] + [(1, 6), (6, 5)]
    diagram = layered(pairs, flow, [sized(flow, 60, 20)] * 7)
    routes = drawn(merging(diagram) if merges else diagram).routes
    assert len({route[0] for route in routes[:5]}) == starts


def test_the_label_of_an_edge_between_two_frames_stands_between_them(flow):
    nodes = [BOX._replace(group=v // 2) for v in range(4)]
    edges = [Edge(0, 1), Edge(1, 2, label=(30, 10)), Edge(2, 3)]
    placement = drawn(layered(list(pairwise(range(4))), flow, nodes, edges, [Group(padding=4)] * 2))
    first, second = (span(frame, flow) for frame in placement.frames)
    start, stop = span(placement.labels["edge", 1], flow)
    assert first[1] < start and stop < second[0]


def test_an_edge_keeps_out_of_a_foreign_frame(flow):
    pairs = [(0, 1), (0, 4), (0, 2), (1, 3), (2, 3), (3, 4)]
    nodes = [BOX._replace(group=0 if v in (1, 2, 3) else -1) for v in range(5)]
    placement = drawn(layered(pairs, flow, nodes, groups=[Group(padding=4)]))
    assert all(min(overlap(run, placement.frames[0])) < 0 for run in runs(placement.routes[1]))


def test_members_of_a_frame_without_edges_share_a_row(flow):
    nodes = [BOX] * 2 + [BOX._replace(group=0)] * 4
    boxes = drawn(layered([(0, 1), (1, 2)], flow, nodes, groups=[Group(padding=4)])).boxes
    assert len(set(along(boxes[2:], flow))) == 1


@pytest.mark.parametrize(
    "end", [End(), End(label=(10, 8)), *(End((Port(side),)) for side in range(4))]
)
@pytest.mark.parametrize("loops", [1, 3])
def test_a_labelled_loop_does_not_cross_itself(flow, end, loops):
    edges = [Edge(0, 1), Edge(1, 2)] + [Edge(1, 1, ends=(end, End()), label=(30, 10))] * loops
    placement = drawn(layered([(0, 1), (1, 2)], flow, [Node((80, 80))] * 3, edges))
    for route in placement.routes[2:]:
        own = runs(route)
        assert all(min(overlap(a, b)) < 0 for i, a in enumerate(own) for b in own[i + 2 :])


def test_a_sketch_that_was_scaled_up_is_compacted_back(flow):
    pairs = [(0, 1), (0, 2), (0, 3), (1, 4), (2, 4), (3, 4), (4, 5)]
    diagram = layered(pairs, flow, [sized(flow, 40, 20)] * 6)
    first = draw(diagram, Settings())
    boxes, routes = first.placement.boxes, first.placement.routes
    centres = [(3 * (box[0] + box[2]) / 2, 3 * (box[1] + box[3]) / 2) for box in boxes]
    lines = [[(3 * x, 3 * y) for x, y in route] for route in routes]
    again = draw(replace(diagram, sketch=Sketch(centres, lines)), Settings())
    assert not again.placement.unmet
    assert list(map(letters, again.placement.routes)) == list(map(letters, routes))
    assert again.width <= first.width and again.height <= first.height
