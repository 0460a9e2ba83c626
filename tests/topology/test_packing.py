import itertools
import random

import judge

from nx_orthocompact.representation.settings import Goal
from nx_orthocompact.topology.packing import pack


def test_boxes_keep_their_gap_and_fill_most_of_the_whole():
    rng = random.Random(1)
    for _ in range(10):
        boxes = [(rng.randint(0, 12), rng.randint(0, 12)) for _ in range(40)]
        corners, (width, height) = pack(boxes, 2, Goal(), for_a_page=True)
        rects = [(x, y, x + w, y + h) for (x, y), (w, h) in zip(corners, boxes)]
        assert all(min(judge.overlap(a, b)) <= -2 for a, b in itertools.combinations(rects, 2))
        assert (width, height) == (max(r[2] for r in rects), max(r[3] for r in rects))
        assert sum((w + 2) * (h + 2) for w, h in boxes) > 0.8 * (width + 2) * (height + 2)


def test_a_strip_wins_on_area_but_not_on_a_page():
    assert min(pack([(0, 0)] * 9, 1, Goal(), for_a_page=False)[1]) == 0
    assert pack([(0, 0)] * 9, 1, Goal(), for_a_page=True)[1] == (2, 2)


def test_size_limits_are_kept():
    assert pack([(1, 1)] * 6, 1, Goal("area", 3, 5), for_a_page=False)[1] == (3, 5)
