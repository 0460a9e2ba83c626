import itertools
import random

import judge
import networkx as nx

import nx_orthocompact as oc
from nx_orthocompact.components.packing import Host, pack
from nx_orthocompact.model.settings import Goal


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


def test_small_boxes_go_into_a_notch_of_the_host_on_any_side():
    for x, y in itertools.product((0, 20), repeat=2):
        ell = Host(1, [(x, 0, x, 20), (0, y, 20, y)])
        assert pack([(8, 8), (20, 20), (5, 8)], 2, Goal(), True, ell)[1] == (20, 20)


def test_nothing_comes_near_the_ink_of_the_host():
    rng = random.Random(2)
    for _ in range(40):
        side, gap = rng.choice((20, 300)), rng.randint(1, 4)
        ink = [(x, y, x + 2, y) for x, y in (rng.sample(range(side - 1), 2) for _ in range(5))]
        guests = [(rng.randint(0, side // 3), rng.randint(0, side // 3)) for _ in range(8)]
        ((dx, dy), *corners), box = pack([(side, side), *guests], gap, Goal(), True, Host(0, ink))
        ink = [(a + dx, b + dy, c + dx, d + dy) for a, b, c, d in ink]
        rects = [(x, y, x + w, y + h) for (x, y), (w, h) in zip(corners, guests)]
        pairs = [*itertools.combinations(rects, 2), *itertools.product(rects, ink)]
        assert all(min(judge.overlap(a, b)) <= -gap for a, b in pairs)
        rects.append((dx, dy, dx + side, dy + side))
        assert [min(r[k] for r in rects) for k in (0, 1)] == [0, 0]
        assert box == (max(r[2] for r in rects), max(r[3] for r in rects))


def test_boxes_in_given_shapes_are_packed_for_a_page():
    graph = nx.DiGraph((f"from {i}", f"to {i}", {"shape": "E"}) for i in range(18))
    drawing = oc.compact(graph, fit_text=True)
    assert 0.5 < drawing.width / drawing.height < 2.5


def test_a_page_is_filled_from_its_top_left():
    corners, _ = pack([(10, 10)] * 4, 2, Goal(), for_a_page=True)
    assert corners == [(0, 12), (12, 12), (0, 0), (12, 0)]
