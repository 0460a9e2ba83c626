"""Small measurements on points, routes and placements."""

from collections.abc import Iterable, Sequence
from itertools import chain

import numpy as np

from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST, Point, Rect
from nx_orthocompact.model.diagram import Placement
from nx_orthocompact.model.overlaps import Ints


def extent(placement: Placement) -> Rect:
    """The bounding box of a placement that is not empty."""
    rects = chain(placement.boxes, placement.labels.values(), placement.frames)
    points = np.vstack((table(rects, 2), table(chain.from_iterable(placement.routes), 2)))
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return left, bottom, right, top


def heading(p: Sequence[float], q: Sequence[float]) -> int | None:
    """The direction from p to q; None if they coincide or the way is slanted."""
    if p[1] == q[1]:
        return None if p[0] == q[0] else EAST if p[0] < q[0] else WEST
    return None if p[0] != q[0] else NORTH if p[1] < q[1] else SOUTH


def distance(p: Point, q: Point) -> int:
    """Along a right-angled way."""
    return abs(p[0] - q[0]) + abs(p[1] - q[1])


def gap_between(a: Rect, b: Rect) -> int:
    """On the axis that parts the two most. It is negative if they overlap."""
    return max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3])


def table(rows: Iterable[Sequence[int]], width: int) -> Ints:
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, width)
