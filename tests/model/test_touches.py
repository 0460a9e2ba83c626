from dataclasses import replace

import pytest

from nx_orthocompact.model.diagram import Diagram, Edge, Node, Placement, Sketch, Unmet
from nx_orthocompact.model.verify import BadDrawing, verify

FLOOR = [(0, 0), (4, 0)]
STANDING = [*FLOOR, (2, 0), (2, 3)]
BARE = Diagram([Node()] * 4, [Edge(0, 1), Edge(2, 3)])
GIVEN = replace(BARE, sketch=Sketch(STANDING, []))


def drawn(points, unmet=()):
    return Placement([p + p for p in points], [points[:2], points[2:]], unmet=unmet)


def test_a_touch_passes_only_if_it_was_given():
    assert verify(GIVEN, drawn([*FLOOR, (1, 0), (1, 1)])) == 0
    for diagram in BARE, replace(BARE, sketch=Sketch([*FLOOR, (2, 1), (2, 3)], [])):
        with pytest.raises(BadDrawing, match="runs into"):
            verify(diagram, drawn(STANDING))


@pytest.mark.parametrize("wall", [[(4, 0), (4, 3)], [(2, 3), (2, 0)], [(2, 0), (3, 0)]])
def test_another_touch_of_the_same_edges_is_refused(wall):
    with pytest.raises(BadDrawing, match="has them apart"):
        verify(GIVEN, drawn([*FLOOR, *wall], [Unmet("sketch", 0)]))


def test_a_lost_touch_must_be_reported():
    apart = [*FLOOR, (2, 1), (2, 3)]
    assert verify(GIVEN, drawn(apart, [Unmet("sketch", 0)])) == 0
    with pytest.raises(BadDrawing, match="are apart"):
        verify(GIVEN, drawn(apart))
