"""All that is drawn so far, as one table of rectangles."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Edge
from nx_orthocompact.model.overlaps import Ints

NODE, LABEL, SEGMENT, BORDER = range(4)
# The columns after the rectangle's four. A solid has no axis. Gaps begin `HALF` further out.
# A segment that ends its edge names the node at its low or high end.
KIND, OWNER, AXIS, HALF, LOW_NODE, HIGH_NODE, INDEX = range(4, 11)

_GONE = 1 << 50  # the left side of a row that is free again


class Obstacles:
    """Things are put in and taken out by their kind and owner."""

    def __init__(self) -> None:
        self._table = np.full((64, 11), _GONE, np.int64, order="F")
        self._free = list(range(63, -1, -1))
        self._rows: dict[tuple[int, object], list[int]] = {}

    def put_solid(self, kind: int, key: object, rect: Rect, owner: int = -1, halo: int = 0) -> None:
        self._put((kind, key), [(*rect, kind, owner, -1, halo, -1, -1, 0)])

    def put_route(self, e: int, edge: Edge, route: Sequence[Point]) -> None:
        rows, last, half = [], len(route) - 2, edge.width // 2
        for i, (p, q) in enumerate(pairwise(route)):
            nodes = edge.tail if i == 0 else -1, edge.head if i == last else -1
            if q < p:
                p, q, nodes = q, p, nodes[::-1]
            rows.append((*p, *q, SEGMENT, e, p[0] == q[0], half, *nodes, i))
        self._put((SEGMENT, e), rows)

    def put_frame(self, g: int, frame: Rect) -> None:
        x0, y0, x1, y1 = frame
        sides = (x0, y0, x1, y0), (x0, y0, x0, y1), (x0, y1, x1, y1), (x1, y0, x1, y1)
        self._put((BORDER, g), [(*s, BORDER, g, i & 1, 0, -1, -1, i) for i, s in enumerate(sides)])

    def remove(self, kind: int, key: object) -> None:
        rows = self._rows.pop((kind, key), [])
        self._table[rows, 0] = _GONE
        self._free += rows

    def near(self, window: Sequence[float]) -> Ints:
        """The rows that meet a closed rectangle."""
        table = self._table
        inside = (table[:, 0] <= window[2]) & (table[:, 2] >= window[0])
        inside &= (table[:, 1] <= window[3]) & (table[:, 3] >= window[1])
        rows: Ints = table[inside.nonzero()[0]]
        return rows

    def all(self) -> Ints:
        rows: Ints = self._table[self._table[:, 0] != _GONE]
        return rows

    def _put(self, key: tuple[int, object], rows: Sequence[Sequence[int]]) -> None:
        self.remove(*key)
        while len(self._free) < len(rows):
            size = len(self._table)
            self._table = np.asfortranarray(np.vstack((self._table, self._table)))
            self._table[size:, 0] = _GONE
            self._free[:0] = range(2 * size - 1, size - 1, -1)
        self._rows[key] = own = [self._free.pop() for _ in rows]
        self._table[own] = rows


def distances(rects: Ints, others: Ints) -> Ints:
    """Between each of some rectangles and each of others, on the axis that parts them most."""
    a, b = rects[:, None, :4], others[None, :, :4]
    apart = np.maximum(a[..., :2] - b[..., 2:], b[..., :2] - a[..., 2:])
    result: Ints = np.maximum(apart[..., 0], apart[..., 1])
    return result
