import numpy as np
import pytest

from nx_orthocompact.model.overlaps import meeting_pairs


@pytest.mark.parametrize("count", [0, 1, 30, 201, 900])
@pytest.mark.parametrize("field", [(50, 50), (900, 20), (20, 900)])
def test_pairs_are_those_of_comparing_all_with_all(count, field):
    rng = np.random.default_rng(count)
    corners = rng.integers(np.negative(field), field, (count, 2))
    sizes = rng.integers(0, 30, (count, 2)) * rng.integers(0, 2, (count, 2))
    rects = np.hstack([corners, corners + sizes])
    rows = rects.tolist()
    expected = [
        (i, j)
        for j, b in enumerate(rows)
        for i, a in enumerate(rows[:j])
        if a[0] <= b[2] and b[0] <= a[2] and a[1] <= b[3] and b[1] <= a[3]
    ]
    assert sorted(zip(*meeting_pairs(rects))) == sorted(expected)


def test_a_limit_stops_a_quadratic_answer():
    first, _ = meeting_pairs(np.zeros((20_000, 4), np.int64), limit=1000)
    assert 1000 < len(first) < 100_000
