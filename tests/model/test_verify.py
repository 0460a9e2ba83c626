from dataclasses import replace

import pytest

from nx_orthocompact.model.compass import SOUTH
from nx_orthocompact.model.diagram import Diagram, Edge, Group, Node, Placement
from nx_orthocompact.model.layering import Layering, Precedence, Rank
from nx_orthocompact.model.verify import BadDrawing, extent, verify

BOXES = [(0, 0, 10, 10), (40, 0, 50, 10), (20, 20, 30, 30), (20, -20, 30, -10)]
ROUTES = [[(10, 5), (40, 5)], [(25, 20), (25, -10)]]
DIAGRAM = Diagram(
    [Node((10, 10), group=0), *[Node((10, 10))] * 3],
    [Edge(0, 1, label=(6, 4)), Edge(2, 3)],
    [Group()],
    spacing=10,
    edge_spacing=4,
)
PLACEMENT = Placement(BOXES, ROUTES, {("edge", 0): (30, 7, 36, 11)}, [(-2, -2, 14, 12)])


def test_a_clean_drawing_passes_with_its_crossings_counted():
    assert verify(DIAGRAM, PLACEMENT) == 1
    assert extent(PLACEMENT) == (-2, -20, 50, 30)


@pytest.mark.parametrize(
    "change",
    [
        {"boxes": [(0, 0, 10, 9), *BOXES[1:]]},
        {
            "boxes": [*BOXES[:2], (20, 20, 41, 30), (20, -20, 41, -9)],
            "routes": [ROUTES[0], [(25, 20), (25, -9)]],
        },
        {"routes": [[(10, 5), (40, 6)], ROUTES[1]]},
        {"routes": [[(10, 5), (39, 5)], ROUTES[1]]},
        {"routes": [[(10, 5), (20, 5), (40, 5)], ROUTES[1]]},
        {"routes": [ROUTES[0], [(25, 20), (25, 5), (27, 5), (27, -10)]]},
        {"routes": [ROUTES[0], [(25, 20), (25, 3), (27, 3), (27, -10)]]},
        {"routes": [ROUTES[0], [(30, 25), (45, 25), (45, -15), (30, -15)]]},
        {"labels": {}},
        {"labels": {("edge", 0): (22, 7, 28, 11)}},
        {"labels": {("edge", 0): (30, 7, 35, 11)}},
        {"frames": [(-2, -2, 52, 12)]},
        {"frames": [(1, -2, 14, 12)]},
    ],
)
def test_each_kind_of_fault_is_caught(change):
    with pytest.raises(BadDrawing):
        verify(DIAGRAM, replace(PLACEMENT, **change))


def test_a_given_shape_and_its_lengths_must_be_kept():
    placement = Placement([(0, 0, 0, 0), (2, 0, 2, 0)], [[(0, 0), (2, 0)]])
    assert verify(Diagram([Node()] * 2, [Edge(0, 1, (0,), 2)]), placement) == 0
    for edge in (Edge(0, 1, (1,)), Edge(0, 1, (0,), 3)):
        with pytest.raises(BadDrawing):
            verify(Diagram([Node()] * 2, [edge]), placement)


def test_a_frame_must_keep_its_padding():
    diagram = Diagram([Node((4, 4), group=0)], [], [Group(padding=3)])
    assert verify(diagram, Placement([(3, 3, 7, 7)], [], frames=[(0, 0, 10, 10)])) == 0
    with pytest.raises(BadDrawing, match="padding"):
        verify(diagram, Placement([(3, 3, 7, 7)], [], frames=[(0, 0, 9, 10)]))


@pytest.mark.parametrize(
    ("left", "other", "sound"), [(3, 20, True), (2, 20, False), (3, 11, False)]
)
def test_a_label_keeps_its_gap_and_is_nearest_to_its_own_edge(left, other, sound):
    diagram = Diagram([Node()] * 4, [Edge(0, 1, label=(5, 2)), Edge(2, 3)], label_spacing=3)
    routes = [[(0, 0), (0, 20)], [(other, 0), (other, 20)]]
    boxes = [point * 2 for route in routes for point in route]
    placement = Placement(boxes, routes, {("edge", 0): (left, 9, left + 5, 11)})
    if sound:
        assert verify(diagram, placement) == 0
    else:
        with pytest.raises(BadDrawing, match="too near label"):
            verify(diagram, placement)


@pytest.mark.parametrize(
    ("said", "fault"),
    [
        ({"precedences": [Precedence(1, 0)]}, "flow|rank"),
        ({"precedences": [Precedence(0, 1)], "gap": 7}, "flow|rank"),
        ({"ranks": [Rank([0, 1])]}, "rank"),
        ({"ranks": [Rank([1], "min")]}, "rank"),
        ({"ranks": [Rank([1, 2])], "orders": [[2, 1]]}, "order"),
        ({"precedences": [Precedence(0, 2), Precedence(0, 1)]}, "order"),
    ],
)
def test_what_the_author_said_of_layers_is_checked(said, fault):
    placement = Placement([(0, 10, 4, 14), (0, 0, 4, 4), (9, 0, 13, 4)], [])
    nodes = [Node((4, 4))] * 3
    sound = Layering(SOUTH, [Precedence(0, 1)], [Rank([1, 2])], [[1, 2]], gap=6)
    assert verify(Diagram(nodes, [], layering=sound), placement) == 0
    with pytest.raises(BadDrawing, match=fault):
        verify(Diagram(nodes, [], layering=Layering(SOUTH, **said)), placement)
