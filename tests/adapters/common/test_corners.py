"""The setbacks of hand-made routes, judged by the curves that they give."""

import math
from itertools import combinations, pairwise

import pytest
from bezier import apart, bends, enters, pieces

from nx_orthocompact.adapters.common import corners
from nx_orthocompact.adapters.common.corners import Route, setbacks
from nx_orthocompact.adapters.common.curves import CIRCLE, HUGGING, curved

BEND = [(0, 200), (0, 0), (200, 0)]
arcs = pytest.mark.parametrize("arc", [CIRCLE, HUGGING], ids=["circle", "hugging"])


def found(*lines, radius=None, arc=HUGGING, **more):
    return setbacks([Route(line, radius) for line in lines], arc, **more)


def curves(*lines, arc, **more):
    own = found(*lines, arc=arc, **more)
    return [bends(curved(line, sizes, arc)) for line, sizes in zip(lines, own)]


def test_a_given_radius_holds_for_bends_and_joins():
    assert found(BEND, radius=7) == [[(7, 7)]]
    assert found(BEND, [(0, 200), (0, -99)], radius=7) == [[(7, 7)], []]
    assert found(BEND, radius=0) == [[(0, 0)]]


def test_by_default_a_join_gets_more_than_a_bend():
    (((bend, _),),), (((join, _),), _) = found(BEND), found(BEND, [(0, 200), (0, -99)])
    assert bend >= 14 and join >= 2 * 14


def test_a_join_with_one_short_arm_is_long_on_the_other():
    (((short, long),), _) = found([(0, 8), (0, 0), (200, 0)], [(-99, 0), (200, 0)])
    assert short == 8 and long >= 2 * 14


def test_two_corners_share_a_short_segment():
    assert found([(0, 99), (0, 0), (10, 0), (10, -99)]) == [[(5, 5), (5, 5)]]
    # The first has no use for its half.
    assert found([(0, 2), (0, 0), (10, 0), (10, -99)]) == [[(2, 2), (8, 8)]]


@pytest.mark.parametrize(("length", "shaft"), [(17, 0.5), (22, 3), (26, 3)])
def test_an_arrowhead_keeps_a_straight_shaft(length, shaft):
    line = [(0, 99), (0, 0), (length, 0)]
    for route in Route(line, 50, (0, 11)), Route(line[::-1], 50, (11, 0)):
        (((size, _),),) = setbacks([route], HUGGING)
        assert 0.3 * length <= size <= length - 11 - shaft


@arcs
def test_edges_curve_alike_where_they_run_together(arc):
    fan = [[(0, 40), (0, 0), (x, 0), (x, -50)] for x in (9, 100, 300)]
    assert len({own[0] for own in curves(*fan, arc=arc)}) == 1
    assert setbacks([Route(BEND, 5), Route(BEND, 9)], arc) == [[(5, 5)]] * 2


def test_a_curve_ends_before_a_crossing_a_join_or_a_frame():
    assert found(BEND, [(9, 50), (9, -50)])[0] == [(9, 9)]
    assert found(BEND, [(9, -50), (9, 0), (200, 0)])[0] == [(9, 9)]
    assert found(BEND, frames=[(9, -50, 300, 50)]) == [[(9, 9)]]
    assert found(BEND, frames=[(-50, -50, 300, 300)]) == found(BEND)


def test_a_corner_on_which_another_line_ends_stays_sharp():
    assert found(BEND, [(-50, 0), (0, 0)])[0] == [(0, 0)]


@arcs
@pytest.mark.parametrize("x", [2, 4, 9, 30])
@pytest.mark.parametrize("y", [3, 6, 20])
def test_a_curve_keeps_out_of_a_label(arc, x, y):
    label = x, y, 80, 40
    ((curve,),) = curves(BEND, arc=arc, radius=150, boxes=[label])
    assert not enters(curve, (x - 1, y - 1, 80, 40))
    assert found(BEND, arc=arc, boxes=[(-80, y, -1, 40)]) == found(BEND, arc=arc)


@arcs
@pytest.mark.parametrize("radius", [None, 60])
def test_nested_lines_keep_their_distance_even_round_a_tight_one(arc, radius):
    ribbon = [[(d, 200), (d, d), (200, d)] for d in (0, 8, 16)] + [[(24, 27), (24, 24), (99, 24)]]
    own = [curve for (curve,) in curves(*ribbon, arc=arc, radius=radius)]
    assert all(apart(a, b) > 7.9 for a, b in combinations(own, 2))
    sizes = [size for ((size, _),) in found(*ribbon, arc=arc, radius=radius)]
    assert sizes == sorted(sizes, reverse=True)


def test_what_is_no_right_angle_is_left_alone():
    odd = [(0, 0), (5, 7), (5, 7), (5, 20), (5, 30), (5, 25)]
    assert found(odd) == [[(0, 0)] * 4] and found() == []


@arcs
def test_curves_that_meet_leave_no_piece_without_a_length(arc):
    line = [(0, 0.7), (0, 0), (0.3, 0), (0.3, -0.1)]
    chain = curved(line, [(0.7, 0.1), (0.2, 0.1)], arc)
    assert len(pieces(chain)) == 2 and (chain[0], chain[-1]) == (line[0], line[-1])


@pytest.mark.parametrize("apart_by", [0, 8], ids=["trunk", "ribbons"])
def test_the_work_at_a_hub_grows_with_its_edges(monkeypatch, apart_by):
    looked_at, meeting = [], corners.Crowd.meeting

    def counted(crowd, area):
        looked_at.extend(near := meeting(crowd, area))
        return near

    monkeypatch.setattr(corners.Crowd, "meeting", counted)
    steps = [(apart_by * i, 72 * i + 40) for i in range(3000)]
    lines = [[(d, 30_000), (d, d), (x, d), (x, -30)] for d, x in steps]
    sizes = found(*lines, boxes=[(x - 27, -66, x + 27, -30) for _, x in steps])
    assert len(looked_at) < 10 * len(lines)
    for line, own in zip(lines, sizes):
        assert min(map(min, own)) > 0
        assert all(a[1] + b[0] <= math.dist(*line[1:3]) for a, b in pairwise(own))
