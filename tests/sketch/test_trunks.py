"""Right-angled sketches whose routes share trunks."""

from dataclasses import replace

import pytest
from furnished import placed
from judge import letters
from trunked import check_trunks, random_trunked

from nx_orthocompact.model.diagram import Diagram, Edge, End, Node, Sketch
from nx_orthocompact.model.settings import Settings, Stopwatch
from nx_orthocompact.model.verify import extent
from nx_orthocompact.search.branching import find_branched_shape
from nx_orthocompact.sketch.trunks import pose_branched, sketched_placement

POS = [(0, 100), (-50, 0), (50, 0)]
FORKED = [[(0, 90), (0, 50), (x, 50), (x, 10)] for x in (-50, 50)]
APART = [[(x // 10, 90), (x // 10, 50), (x, 50), (x, 10)] for x in (-50, 50)]


def fork(routes, end=End(), kind="box"):  # noqa: B008
    nodes = [Node((40, 20), kind=kind), Node((40, 20)), Node((40, 20))]
    edges = [Edge(0, v, ends=(end, End())) for v in (1, 2)]
    return Diagram(nodes, edges, (), Sketch(POS, routes), 10, 8)


def middle(rect):
    return (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2


def area(placement):
    left, bottom, right, top = extent(placement)
    return (right - left) * (top - bottom)


def test_a_drawing_keeps_its_shape_and_does_not_grow():
    kept = 0
    for seed in range(40):
        diagram = random_trunked(seed)
        first = placed(find_branched_shape(diagram, Settings(effort=0), Stopwatch()))
        if first.unmet:
            continue
        labels = [(key, middle(rect)) for key, rect in first.labels.items()]
        sketch = Sketch([*map(middle, first.boxes)], first.routes, labels, first.frames)
        diagram, kept = replace(diagram, sketch=sketch), kept + 1
        for again in (placed(pose_branched(diagram)), sketched_placement(diagram)):
            check_trunks(diagram, again)
            assert [*map(letters, again.routes)] == [*map(letters, first.routes)]
            assert area(again) <= area(first) and not again.unmet
    assert kept > 15


def test_a_trunk_is_found_though_its_lines_are_rounded_and_start_unevenly():
    routes = [FORKED[0], [(0.1, 87), (0.1, 50.1), (50, 50.1), (50, 10)]]
    left, right = sketched_placement(fork(routes, End(trunk=0))).routes
    assert left[:2] == right[:2] and (letters(left), letters(right)) == ("SWS", "SES")


@pytest.mark.parametrize(
    "diagram",
    [
        fork(APART, End(trunk=0)),
        fork(APART, End(trunk=0, may_part=True)),
        fork(APART, kind="diamond"),
        fork(APART, kind="junction"),
        fork([(), ()], End(trunk=0)),
    ],
)
def test_a_sketch_without_what_is_asked_for_is_not_kept(diagram):
    assert pose_branched(diagram) is None and sketched_placement(diagram) is None


def test_an_optional_trunk_is_as_the_sketch_has_it():
    end = End(trunk=0, may_part=True, optional=True)
    for routes, starts in ((FORKED, 1), (APART, 2)):
        assert len({route[0] for route in sketched_placement(fork(routes, end)).routes}) == starts
