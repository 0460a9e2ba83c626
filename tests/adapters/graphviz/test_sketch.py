import random

import pytest

from nx_orthocompact.adapters.common import corners
from nx_orthocompact.adapters.common.corners import Route
from nx_orthocompact.adapters.common.curves import HUGGING
from nx_orthocompact.adapters.graphviz.dot.measure import Arrow
from nx_orthocompact.adapters.graphviz.routes import spline
from nx_orthocompact.adapters.graphviz.sketch import read_route, read_sketch


def test_a_written_route_reads_back():
    rng = random.Random(1)
    for _ in range(200):
        route = [(rng.randint(-50, 50), 0.25)]
        for i in range(rng.randint(1, 5)):
            step, (x, y) = rng.choice([-1, 1]) * rng.randint(3, 40), route[-1]
            route.append((x + step, y) if i % 2 else (x, y + step))
        arrows = [rng.choice([None, Arrow(11, 7)]) for _ in range(2)]
        lengths = [arrow.length if arrow else 0 for arrow in arrows]
        for setbacks in [(0, 0)] * 4, *corners.setbacks([Route(route, None, lengths)], HUGGING):
            assert read_route(spline(route, arrows, setbacks)) == route


def test_tips_are_read_in_either_order():
    body = "0,1 0,2 0,3 0,4"
    assert (
        read_route(f"e,0,5 s,0,0 {body}") == read_route(f"s,0,0 e,0,5 {body}") == [(0, 0), (0, 5)]
    )


def test_any_other_text_is_no_route_or_a_finite_one():
    rng = random.Random(2)
    words = ["1,2", "3,9", "-4,0", "s,1,1", "e,", "nan,1", "1e999,0", "1,2;3,4", ",", "x", "5"]
    routes = [
        read_route(" ".join(rng.choices(words, [9, 9, 9] + [1] * 8, k=rng.randrange(9))))
        for _ in range(500)
    ]
    assert any(routes)
    assert all(len(r) != 1 and all(abs(c) < 10 for p in r for c in p) for r in routes)


@pytest.mark.parametrize(("pos", "x"), [("2,0!", 144), ("200,0", 200)])
def test_small_positions_are_inches(parse, pos, x):
    assert read_sketch(parse(f'graph {{ a [pos="0,0"]; b [pos="{pos}"] }}')).pos[1] == (x, 0)


def test_a_route_written_backwards_is_turned(parse):
    text = 'graph { a [pos="0,0"]; b [pos="99,0"]; a -- b [pos="80,0 60,0 40,0 20,0"] }'
    assert read_sketch(parse(text)).routes == [[(20, 0), (80, 0)]]
