"""Small sums on rectangles (left, bottom, right, top), in whole units or in any."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeVar

N = TypeVar("N", int, float)


def hull(points: Iterable[tuple[N, N]]) -> tuple[N, N, N, N]:
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def union(rects: Iterable[Sequence[N]]) -> tuple[N, N, N, N]:
    left, bottom, right, top = zip(*rects)
    return min(left), min(bottom), max(right), max(top)


def grown(rect: Sequence[N], by: N) -> tuple[N, N, N, N]:
    return rect[0] - by, rect[1] - by, rect[2] + by, rect[3] + by


def size_of(rect: Sequence[N]) -> tuple[N, N]:
    return rect[2] - rect[0], rect[3] - rect[1]


def middle(rect: Sequence[float]) -> tuple[float, float]:
    return (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2


def border(rect: tuple[N, N, N, N]) -> list[tuple[N, N]]:
    """Counter-clockwise from the lower left corner, and back to it."""
    left, bottom, right, top = rect
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


def is_right_angled(line: Iterable[tuple[float, float]]) -> bool:
    return all(p[0] == q[0] or p[1] == q[1] for p, q in pairwise(line))
