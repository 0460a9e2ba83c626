"""Trunks, junctions and tips in shapes that the search finds."""

from collections import Counter

import pytest
from furnished import placed
from trunked import check_trunks, random_trunked, steps

from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port, Sketch
from nx_orthocompact.model.settings import Settings, Stopwatch
from nx_orthocompact.model.verify import verify
from nx_orthocompact.search.branching import find_branched_shape

BOX, JUNCTION = Node((20, 10)), Node((2, 2), kind="junction")
GAPS = {"spacing": 6, "edge_spacing": 4}


def drawn(diagram, effort=0):
    placement = placed(find_branched_shape(diagram, Settings(effort=effort), Stopwatch()))
    check_trunks(diagram, placement)
    return placement, verify(diagram, placement)


def wheel(hub, end, count):
    """The rim is not numbered in its order, so spokes that fork as they are written would cross."""
    rim = [*range(1, count + 1, 2), *range(2, count + 1, 2)]
    spokes = [Edge(0, v, ends=(end, End())) for v in range(1, count + 1)]
    edges = spokes + [Edge(rim[i - 1], v) for i, v in enumerate(rim)]
    return Diagram([hub, *[BOX] * count], edges, **GAPS)


@pytest.mark.parametrize("seed", range(40))
def test_any_diagram(seed):
    drawn(random_trunked(seed), effort=seed % 8 == 0)


@pytest.mark.parametrize("count", [5, 6, 13])
@pytest.mark.parametrize("hub, end", [(JUNCTION, End()), (BOX, End(trunk=0))])
def test_forks_force_no_crossing_and_look_like_none(hub, end, count):
    placement, crossings = drawn(wheel(hub, end, count))
    assert crossings == 0 and not placement.unmet
    ink = {step for route in placement.routes for step in steps(route)}
    assert max(Counter(point for step in ink for point in step).values()) == 3


def test_ends_without_a_port_take_the_free_sides_of_a_junction():
    edges = [Edge(0, v, ends=(End((Port(v % 2),) * (v < 5)), End())) for v in range(1, 9)]
    placement, _ = drawn(Diagram([JUNCTION, *[BOX] * 8], edges, **GAPS))
    assert not placement.unmet and len({route[0] for route in placement.routes}) == 3


def test_heads_and_tails_meet_a_junction_with_a_port_on_different_sides():
    edges = [Edge(0, 1, ends=(End((Port(0),)), End())), Edge(0, 2), Edge(0, 3), Edge(4, 0)]
    routes = drawn(Diagram([JUNCTION, *[BOX] * 4], edges, **GAPS))[0].routes
    assert routes[3][-1] not in {route[0] for route in routes[:3]}


def test_heads_and_tails_meet_a_junction_on_different_sides():
    edges = [Edge(0, v) if v > 3 else Edge(v, 0) for v in range(1, 8)]
    pos = [(0, 0), (-50, 50), (0, 50), (50, 50), (-60, -50), (-20, -50), (20, -50), (60, -50)]
    routes = drawn(Diagram([JUNCTION, *[BOX] * 7], edges, (), Sketch(pos, ()), **GAPS))[0].routes
    assert not {route[-1] for route in routes[:3]} & {route[0] for route in routes[3:]}


@pytest.mark.parametrize(
    "hub, count, starts", [(BOX, 3, 3), (Node(), 5, 1), (Node((99, 99)), 20, 1)]
)
def test_an_optional_trunk_is_made_for_a_crowded_node_or_a_large_fan(hub, count, starts):
    ends = End(trunk=0, may_part=True, optional=True), End()
    edges = [Edge(0, v + 1, ends=ends) for v in range(count)]
    placement, _ = drawn(Diagram([hub, *[BOX] * count], edges, **GAPS))
    assert len({route[0] for route in placement.routes}) == starts
    left, bottom, right, top = placement.boxes[0]
    assert (right - left, top - bottom) == hub.size


def test_a_loop_on_a_frame_stays_outside_with_its_labels():
    end = End(frame=1, label=(8, 4))
    edges = [Edge(0, 1), Edge(0, 0, ends=(end, end), label=(12, 4))]
    diagram = Diagram([BOX._replace(group=1)] * 2, edges, [Group(), Group(0)], **GAPS)
    placement, _ = drawn(diagram)
    outer, inner = placement.frames
    assert set(placement.labels) == {("tail", 1), ("edge", 1), ("head", 1)}
    for x, y in placement.routes[1][1:-1]:
        assert not (inner[0] <= x <= inner[2] and inner[1] <= y <= inner[3])
        assert outer[0] < x < outer[2] and outer[1] < y < outer[3]
