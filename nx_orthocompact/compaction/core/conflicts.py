"""Which bodies are too near each other at given coordinates, and the ways to part them."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

import numpy as np

from nx_orthocompact.compaction.core.paths import ConstraintGraph, in_order
from nx_orthocompact.compaction.core.problem import HIGH, Arcs, Coordinates, Option, Problem
from nx_orthocompact.model.overlaps import Ints, meeting_pairs
from nx_orthocompact.model.verify import BadDrawing

Pair = tuple[int, int]
Graphs = tuple[ConstraintGraph, ConstraintGraph]
# Of many arcs at once: from their interleaved chains, and their weights. Each row is a pair's four.
Price = Callable[[Ints, Ints, Ints], Any]

_UPPER, _LOWER = [2, 6, 3, 7], [4, 0, 5, 1]  # the sides of two rectangles that each way parts
_FREE = -(1 << 40)  # the gap between bodies that may overlap


class NotASolution(BadDrawing):
    def __init__(self, fault: str) -> None:
        super().__init__(f"the first drawing is not valid: {fault}")


def holds(option: Option, at: Coordinates) -> bool:
    axis, a, b, weight = option
    return at[axis][b] - at[axis][a] >= weight


def interleaved(xs: Sequence[int], ys: Sequence[int]) -> Ints:
    """One array for both axes, with chain v at ``2 * v + axis``."""
    both = np.zeros(2 * max(len(xs), len(ys)), np.int64)
    both[0 : 2 * len(xs) : 2], both[1 : 2 * len(ys) : 2] = xs, ys
    return both


class Separation:
    """A problem's bodies, indexed. Two bodies in one band must be parted.

    Where the faces are known each is a band, since a drawing is right once every face is. Otherwise
    all bodies are in one band.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        bodies = problem.bodies
        bands = [range(len(bodies))] if problem.faces is None else [f.bodies for f in problem.faces]
        self._watched = np.fromiter(chain.from_iterable(bands), np.int64)
        self._band = np.repeat(np.arange(len(bands)), [len(band) for band in bands])
        rows = [(*x, *y, kind) for x, y, kind in map(bodies.__getitem__, self._watched.tolist())]
        table = np.fromiter(chain.from_iterable(rows), np.int64, 9 * len(rows)).reshape(-1, 9)
        self._chains = table[:, (0, 4, 2, 6)] * 2 + (0, 1, 0, 1)
        self._offsets, self._kind = table[:, (1, 5, 3, 7)], table[:, 8]
        self._gaps = np.array([[_FREE if g is None else g for g in row] for row in problem.gaps])
        self._gaps = np.maximum(self._gaps, self._gaps.T)
        self._gap_of: list[list[int]] = self._gaps.tolist()
        self.widest_gap = max(1, int(self._gaps.max()))
        count = len(bodies)
        codes = [i * count + j for i, j in problem.touching] if rows else []
        self._touching = np.sort(np.array([*codes, count**2], np.int64))
        self._row = np.zeros(count, np.int64)  # by body
        self._row[self._watched] = np.arange(len(rows))
        self._options: dict[Pair, list[Option]] = {}
        self.margins = self._margins(0), self._margins(1)

    def __len__(self) -> int:
        return len(self._watched)

    def _margins(self, axis: int) -> tuple[list[int], list[int]]:
        """How far the bodies on each chain stand out below it, and above it."""
        below, above = [0] * len(self.problem.start[axis]), [0] * len(self.problem.start[axis])
        for body in self.problem.bodies:
            low, down, high, up = body.y if axis else body.x
            if down or up:
                below[low], above[high] = max(below[low], -down), max(above[high], up)
        return below, above

    def borders(self, at: Coordinates, axis: int) -> tuple[int, int]:
        """Where a drawing begins and ends, wherever it lies."""
        values, (below, above) = at[axis][2:], self.margins[axis]
        low = min(map(int.__sub__, values, below[2:]), default=0)
        return low, max(map(int.__add__, values, above[2:]), default=0)

    def framed(self, at: Coordinates) -> Coordinates:
        """The same drawing moved to the origin, with its borders set."""
        result = []
        for axis, values in enumerate(at):
            low, high = self.borders(at, axis)
            result.append([0, high - low] + [value - low for value in values[2:]])
        return result[0], result[1]

    def check(self, at: Coordinates) -> None:
        """Raise `NotASolution` unless these coordinates, framed, meet every constraint."""
        for axis, (values, arcs) in enumerate(zip(at, self.problem.arcs)):
            for a, b, weight in arcs:
                if values[b] - values[a] < weight:
                    raise NotASolution(f"it breaks the arc {a, b, weight} on axis {axis}")
        if conflicts := self.some_conflicts(at):
            raise NotASolution(f"it leaves bodies {conflicts[0]} too near each other")

    def graphs(self, at: Coordinates) -> Graphs:
        """The problem's own arcs. `at` is any solution, framed."""
        x, y = (
            ConstraintGraph(*self.margins[k], self.problem.arcs[k], in_order(at[k]), at[k])
            for k in (0, 1)
        )
        return x, y

    def _rects(self, at: Sequence[Sequence[int]]) -> Ints:
        rects: Ints = interleaved(*at)[self._chains] + self._offsets
        return rects

    def conflicts(self, at: Sequence[Sequence[int]], limit: int | None = None) -> list[Pair]:
        """The pairs of bodies that are not parted; with a `limit`, perhaps only more than that."""
        if not len(self):
            return []
        rects = grown = self._rects(at)
        reach = self.widest_gap - 1
        if self._band[-1]:
            rects[:, 1::2] += (self._band * (int(rects[:, 3].max()) + reach + 1))[:, None]
        if reach:
            grown = rects + np.array((0, 0, reach, reach))
        while True:
            i, j = meeting_pairs(grown, limit)
            cut_off = limit is not None and len(i) > limit
            if self.problem.faces is None:
                a, b = rects.take(i, axis=0).T, rects.take(j, axis=0).T
                apart = np.maximum(a[:2] - b[2:], b[:2] - a[2:])
                near = np.maximum(*apart) < self._gaps[self._kind[i], self._kind[j]]
                i, j = i[near], j[near]
            pairs = self._not_touching(i, j)
            if limit is None or not cut_off or 4 * len(pairs) > limit:
                return pairs
            limit *= 4

    def some_conflicts(self, at: Sequence[Sequence[int]]) -> list[Pair]:
        """All conflicts or, of a pile that has quadratically many, enough to go on with."""
        return self.conflicts(at, 4 * len(self) + 1000)

    def _not_touching(self, i: Ints, j: Ints) -> list[Pair]:
        i, j = self._watched[i], self._watched[j]
        i, j = np.minimum(i, j), np.maximum(i, j)
        codes = i * len(self.problem.bodies) + j
        keep = self._touching[self._touching.searchsorted(codes)] != codes
        return list(zip(i[keep].tolist(), j[keep].tolist()))

    def options(self, pair: Pair) -> list[Option]:
        """The first body left of, right of, below or above the second."""
        if (known := self._options.get(pair)) is None:
            bodies = self.problem.bodies
            (ax, ay, a_kind), (bx, by, b_kind) = bodies[pair[0]], bodies[pair[1]]
            gap = self._gap_of[a_kind][b_kind]
            known = self._options[pair] = [
                (0, ax[2], bx[0], gap + ax[3] - bx[1]),
                (0, bx[2], ax[0], gap + bx[3] - ax[1]),
                (1, ay[2], by[0], gap + ay[3] - by[1]),
                (1, by[2], ay[0], gap + by[3] - ay[1]),
            ]
        return known

    def parting(self, pairs: Sequence[Pair], guide: Coordinates, price: Price) -> Arcs:
        """Arcs that part each pair in the cheapest of the ways in which the drawing does."""
        rows = self._row[np.fromiter(chain.from_iterable(pairs), np.int64, 2 * len(pairs))]
        chains, offsets = (table[rows].reshape(-1, 8) for table in (self._chains, self._offsets))
        a, b, at = chains[:, _UPPER], chains[:, _LOWER], interleaved(*guide)
        gaps = self._gaps[self._kind[rows[0::2]], self._kind[rows[1::2]]]
        weights = offsets[:, _UPPER] - offsets[:, _LOWER] + gaps[:, None]
        prices = np.where(at[b] - at[a] >= weights, price(a, b, weights), np.inf)
        taken = np.arange(len(pairs)), prices.argmin(axis=1)
        arcs: Arcs = ([], [])
        for u, v, weight in dict.fromkeys(zip(*(k[taken].tolist() for k in (a, b, weights)))):
            arcs[u & 1].append((u >> 1, v >> 1, weight))
        return arcs

    def nearest(self, at: Coordinates, body: int, count: int) -> list[int]:
        """The watched bodies that lie nearest to this one."""
        rects = self._rects(at)
        own = rects[np.argmax(self._watched == body)]
        apart = np.maximum(rects[:, :2] - own[2:], own[:2] - rects[:, 2:]).clip(0).sum(axis=1)
        return list(self._watched[np.argsort(apart, kind="stable")[:count]].tolist())

    def facing(self, at: Coordinates) -> list[Pair]:
        """A linear number of pairs that see each other in a drawing, by a sweep along each axis.

        While these stay parted, few others can come into conflict.
        """
        rects = self._rects(at)
        rects[:, 0::2] += (self._band * (at[0][HIGH] + 1))[:, None]
        rects[:, 1::2] += (self._band * (at[1][HIGH] + 1))[:, None]
        seen = np.array(_sweep(rects) + _sweep(rects[:, (1, 0, 3, 2)]), np.int64).reshape(-1, 2)
        i, j = seen.T
        bound = (i >= 0) & (self._gaps[self._kind[i], self._kind[j]] != _FREE)
        return list(dict.fromkeys(self._not_touching(i[bound], j[bound])))


def _sweep(rects: Ints) -> list[int]:
    """From left to right, pair each rectangle with those that it is the first to hide.

    The pairs follow each other in one flat list, and -1 stands for the border.
    """
    pairs: list[int] = []
    steps, owners = [-1], [-1]  # from each step up to the next, the rectangle seen last
    order = np.lexsort((rects[:, 2], rects[:, 0]))
    for i, bottom, top in zip(order.tolist(), rects[order, 1].tolist(), rects[order, 3].tolist()):
        first, last = bisect_right(steps, bottom) - 1, bisect_right(steps, top + 1)
        for owner in owners[first : last - (steps[last - 1] > top)]:
            pairs += owner, i
        first += steps[first] < bottom
        steps[first:last], owners[first:last] = (bottom, top + 1), (i, owners[last - 1])
    return pairs
