"""Small sums on rectangles (left, bottom, right, top), in whole units or in any."""

from collections.abc import Iterable, Sequence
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
