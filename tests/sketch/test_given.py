from dataclasses import replace

import pytest
from furnished import FEATURES, check_fields, drawn, placed, random_diagram
from judge import letters

from nx_orthocompact.model.compass import LETTERS, NORTH
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port, Sketch
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.verify import extent
from nx_orthocompact.pipeline import draw
from nx_orthocompact.sketch.given import pose_given

BOX = Node((20, 10))
GAPS = {"spacing": 6, "edge_spacing": 3}


def middle(rect):
    return (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2


def area(placement):
    left, bottom, right, top = extent(placement)
    return (right - left) * (top - bottom)


def shape(word):
    return tuple(map(LETTERS.index, word))


def kept(diagram):
    placement = placed(pose_given(diagram), 20)
    check_fields(diagram, placement)
    return placement


@pytest.mark.parametrize("seed", range(30))
def test_a_drawing_given_back_keeps_its_shape_and_does_not_grow(seed):
    diagram = random_diagram(seed, [f for f in FEATURES if f not in ("ports", "sketch")], most=6)
    first = drawn(diagram)
    labels = [(key, middle(rect)) for key, rect in first.labels.items()]
    sketch = Sketch([*map(middle, first.boxes)], first.routes, labels, first.frames)
    second = kept(replace(diagram, sketch=sketch))
    assert [*map(letters, second.routes)] == [*map(letters, first.routes)]
    assert area(second) <= area(first)


def test_boxes_labels_and_frames_fit_into_a_shape_of_letters():
    words = {(0, 1): "E", (1, 2): "N", (2, 0): "WS", (2, 3): "ENE"}
    edges = [Edge(*pair, shape(word), label=(15, 6)) for pair, word in words.items()]
    nodes = [BOX._replace(group=0)] * 2 + [BOX] * 2
    placement = kept(Diagram(nodes, edges, [Group(padding=2)], **GAPS))
    assert [*map(letters, placement.routes)] == [*words.values()]


def test_a_shape_that_puts_a_stranger_in_a_frame_is_refused():
    nodes = [BOX._replace(group=0), BOX, BOX._replace(group=0)]
    edges = [Edge(0, 1, shape("E")), Edge(1, 2, shape("E"))]
    with pytest.raises(Fault, match="frame round just the nodes"):
        pose_given(Diagram(nodes, edges, [Group()], **GAPS))


def test_lines_too_close_together_are_parted_and_keep_their_shape():
    routes = [[(10, y), (60 + y, y), (60 + y, 95)] for y in (0.0, 1.0)]
    routes[1][1:] = [(59, 1), (59, 95)]
    diagram = Diagram([BOX] * 2, [Edge(0, 1)] * 2, (), Sketch([(0, 0), (60, 100)], routes), **GAPS)
    placement = kept(diagram)
    assert [*map(letters, placement.routes)] == ["EN", "EN"]
    assert abs(placement.routes[0][0][1] - placement.routes[1][0][1]) >= 3


def test_a_route_that_misses_its_port_is_repaired_and_keeps_its_bearing():
    edges = [Edge(0, 1, ends=(End((Port(NORTH),)), End()))]
    sketch = Sketch([(0, 0), (100, 0)], [[(10, 0), (90, 0)]])
    diagram = Diagram([BOX] * 2, edges, (), sketch, **GAPS)
    assert pose_given(diagram) is None
    placement = draw(diagram, Settings(effort=0)).placement
    check_fields(diagram, placement)
    assert letters(placement.routes[0])[:2] == "NE"
    assert list(placement.unmet) == [("sketch", 0)]


def test_a_slanted_sketch_has_no_shape_to_keep():
    sketch = Sketch([(0, 0), (100, 70)], [()])
    assert pose_given(Diagram([BOX] * 2, [Edge(0, 1)], (), sketch, **GAPS)) is None
