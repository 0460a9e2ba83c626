from itertools import combinations, product
from random import Random

import pytest
from furnished import apart, check_fields, check_solution, drawn, placed, random_diagram, shaped

from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port, Unmet
from nx_orthocompact.model.verify import extent, verify


def size(rect):
    return rect[2] - rect[0], rect[3] - rect[1]


def star(hub, leaves, **gaps):
    edges = [Edge(0, v + 1) for v in range(leaves)]
    return Diagram([hub] + [Node((6, 6))] * leaves, edges, **gaps)


@pytest.mark.parametrize("seed", range(70))
def test_everything_asked_for_is_kept_or_reported(seed):
    diagram = random_diagram(seed, most=7)
    instance = shaped(diagram, Random(seed) if seed % 2 else None)
    check_solution(instance.problem, instance.problem.start)
    placement = placed(instance)
    assert check_fields(diagram, placement) == (instance.crossings, instance.bends)
    assert verify(diagram, placement) == instance.crossings


def test_sizes_and_gaps_are_exact():
    nodes = [Node((31, 31)), Node((17, 17)), Node((5, 5))]
    placement = drawn(Diagram(nodes, [Edge(0, 1), Edge(1, 2)], spacing=7, edge_spacing=3))
    assert [size(box) for box in placement.boxes] == [node.size for node in nodes]
    assert sorted(size(extent(placement))) == [31, 31 + 7 + 17 + 7 + 5]


def test_arrowheads_lengthen_an_edge_by_just_their_room():
    edge = Edge(0, 1, ends=(End(room=9), End(room=12)))
    assert apart(*drawn(Diagram([Node((10, 10))] * 2, [edge], spacing=4)).boxes) == 9 + 12


@pytest.mark.parametrize("leaves", [5, 8, 9, 12, 13])
def test_a_point_grows_only_as_far_as_its_edges_need(leaves):
    placement = drawn(star(Node(), leaves, spacing=4, edge_spacing=4))
    assert max(size(placement.boxes[0])) == 4 * ((leaves - 1) // 4)
    assert not placement.unmet


def test_a_box_keeps_its_size_while_its_sides_can_hold_the_edges():
    hub = Node((22, 6))  # six ends on a long side, and two on a short one
    assert size(drawn(star(hub, 16, spacing=4, edge_spacing=4)).boxes[0]) == hub.size
    crowded = drawn(star(hub, 17, spacing=4, edge_spacing=4))
    assert list(crowded.unmet) == [Unmet("size", 0)]
    assert all(old <= new <= old + 4 for old, new in zip(hub.size, size(crowded.boxes[0])))


def test_ends_that_share_a_narrow_port_move_closer_together():
    row = End((Port(WEST, (40, 52)),))
    edges = [Edge(v, 0, ends=(End(), row)) for v in range(1, 5)]
    nodes = [Node((60, 80))] + [Node((20, 20))] * 4
    placement = drawn(Diagram(nodes, edges, spacing=10, edge_spacing=8, port_spacing=4))
    heights = sorted(route[-1][1] - placement.boxes[0][1] for route in placement.routes)
    assert heights == [40, 44, 48, 52] and not placement.unmet


@pytest.mark.parametrize(("count", "missed"), [(6, 0), (9, 3)])
def test_a_full_row_overflows_to_its_other_side_and_then_past_the_other_rows(count, missed):
    row = End((Port(WEST, (40, 48)), Port(EAST, (40, 48))))
    edges = [Edge(v + 1, 0, ends=(End(), row), flow=1) for v in range(count)]
    nodes = [Node((60, 80))] + [Node((20, 20))] * count
    placement = drawn(Diagram(nodes, edges, spacing=10, edge_spacing=4, flow=EAST))
    heights = {route[-1][1] - placement.boxes[0][1] for route in placement.routes}
    assert heights <= {0, 40, 44, 48, 80} and len(placement.unmet) == missed


def test_a_port_that_cannot_hold_its_ends_is_reported():
    row = End((Port(WEST, (40, 41)),))
    edges = [Edge(v, 0, ends=(End(), row)) for v in (1, 2, 3)]
    placement = drawn(Diagram([Node((60, 80))] * 4, edges, spacing=10, edge_spacing=8))
    assert {kind for kind, _ in placement.unmet} == {"head port"}


@pytest.mark.parametrize("side", [EAST, NORTH, WEST, SOUTH])
def test_an_end_on_a_frame_takes_the_side_of_its_port(side):
    edges = [Edge(0, 1, ends=(End((Port(NORTH),)), End((Port(side),), frame=0)))]
    nodes = [Node((20, 20)), Node((20, 20), group=0)]
    placement = drawn(Diagram(nodes, edges, [Group(padding=5)], spacing=10, edge_spacing=5))
    assert placement.routes[0][-1][side % 2] == placement.frames[0][side ^ 2]
    assert not placement.unmet


@pytest.mark.parametrize("sides", list(product(range(4), repeat=2)))
def test_two_ends_on_one_frame_both_take_their_sides(sides):
    edges = [Edge(0, 1, ends=(End(), End((Port(side),), frame=0)), flow=1) for side in sides]
    nodes = [Node((20, 20)), Node((20, 20), group=0)]
    assert not drawn(Diagram(nodes, edges, [Group()], spacing=10, edge_spacing=5, flow=SOUTH)).unmet


def test_labels_of_parallel_edges_and_loops_are_clear_of_each_other():
    edges = [Edge(0, v, label=(40, 12)) for v in (1, 1, 1, 0, 0)]
    nodes = [Node((50, 30), label=(20, 10))] * 2
    labels = drawn(Diagram(nodes, edges, spacing=10, edge_spacing=6, label_spacing=3)).labels
    assert len(labels) == 7 and all(apart(a, b) >= 3 for a, b in combinations(labels.values(), 2))


def test_nested_frames_are_tight_round_their_node_and_title():
    groups = [Group(-1, 3), Group(0, 5, label=(60, 8))]
    placement = drawn(Diagram([Node((20, 10), group=1)], [], groups, label_spacing=2))
    inner = 2 + 60 + 2, 5 + 10 + 2 + 8 + 2
    assert [size(frame) for frame in placement.frames] == [(inner[0] + 6, inner[1] + 6), inner]
