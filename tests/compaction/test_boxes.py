import random

import brute
import pytest

from nx_orthocompact.compaction.boxes import all_boxes
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.model.errors import OutOfTime
from nx_orthocompact.model.settings import Clock
from nx_orthocompact.model.shape import Shape


def boxes(edges, clock):
    shape = brute.as_shape(edges)
    return all_boxes(point_problem(shape).problem, clock, shape)


def test_agrees_with_brute_force():
    rng, several = random.Random(0), 0
    trees = [brute.random_shape(rng, rng.randint(2, 9), extra=0.1, longest=2) for _ in range(30)]
    for edges in trees + [brute.random_cycle(rng, 3) for _ in range(30)]:
        expected = brute.boxes(edges)
        assert boxes(edges, Clock()) == expected
        several += len(expected) > 1
    assert several >= 2


def test_boxes_without_area():
    assert all_boxes(point_problem(Shape(1, [])).problem, Clock()) == [(0, 0)]
    assert boxes([(0, 1, "E", 3)], Clock()) == [(3, 0)]
    assert boxes([(0, 1, "N", 3)], Clock()) == [(0, 3)]


class Countdown(Clock):
    """Runs out after it has been looked at so many times."""

    def __init__(self, looks):
        super().__init__()
        self.looks = looks

    def left(self):
        self.looks -= 1
        return 1e9 if self.looks >= 0 else 0.0


def test_a_list_is_whole_or_not_given():
    edges = brute.random_cycle(random.Random(5), 8, longest=3)
    whole, refusals = boxes(edges, Clock()), set()
    assert len(whole) > 1
    for looks in [*range(20), *(2**i for i in range(5, 12))]:
        try:
            assert boxes(edges, Countdown(looks)) == whole
        except OutOfTime as error:
            refusals.add(str(error))
    assert len(refusals) > 1, "time never ran out halfway"


def test_no_time_at_all():
    with pytest.raises(OutOfTime, match="time_limit"):
        boxes(brute.random_cycle(random.Random(5), 12), Clock(0))
