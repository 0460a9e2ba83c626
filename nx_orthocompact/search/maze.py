"""Cheapest right-angled routes with few bends, on a grid of the coordinates that matter.

A round of the search is one more segment. Along a grid line that is a running minimum, so a whole
round takes a few array operations.
"""

from collections.abc import Sequence

import numpy as np

from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.overlaps import Ints

WALL = 1 << 40  # the price of a step that may not be taken


class Maze:
    """Arrays of prices are indexed by x and then y. Rectangles are open: their sides are free."""

    def __init__(self, xs: Ints, ys: Ints) -> None:
        self.lines = xs, ys
        # By axis: the price of the step to each point from the one before it, beyond its length.
        self._tolls = [self.filled(0), self.filled(0)]
        self._sums: list[Ints] = []
        self._rounds: list[list[Ints]] = []  # by segment and axis: the price of starting it
        self._lengths: Sequence[int] = ()

    def filled(self, price: int) -> Ints:
        return np.full((len(self.lines[0]), len(self.lines[1])), price, np.int64)

    def _indices(self, rects: Ints) -> Ints:
        return np.stack(
            [
                np.searchsorted(self.lines[k & 1], rects[:, k], "left" if k > 1 else "right")
                for k in range(4)
            ],
            axis=1,
        )

    def covered(self, rects: Ints) -> Ints:
        """`WALL` at the points inside any of the rectangles."""
        prices = self.filled(0)
        for left, bottom, right, top in self._indices(rects).tolist():
            prices[left:right, bottom:top] = WALL
        return prices

    def charge(self, axis: int, rects: Ints, price: int) -> None:
        """Add to the price of each step along the axis that meets a rectangle."""
        indices = self._indices(rects)
        indices[:, axis + 2] += 1
        for left, bottom, right, top in indices.tolist():
            self._tolls[axis][left:right, bottom:top] += price

    def search(self, starts: list[Ints], bends: int, bend: int, lengths: tuple[int, int]) -> None:
        """From the prices of starting along each axis. `lengths` are the least of the first
        segment and of the others."""
        self._sums = [
            np.minimum(tolls, WALL).cumsum(axis) + np.expand_dims(self.lines[axis], 1 - axis)
            for axis, tolls in enumerate(self._tolls)
        ]
        self._rounds, self._lengths = [starts], [lengths[0], *[lengths[1]] * bends]
        for i, length in enumerate(self._lengths[:-1]):
            ahead = [self.arrivals(i, direction, length) for direction in range(4)]
            self._rounds.append([np.minimum(*ahead[1 - axis :: 2]) + bend for axis in (0, 1)])

    def arrivals(self, bends: int, direction: int, length: int) -> Ints:
        """The price of each point, with a last segment this long at least."""
        axis, sign = direction & 1, 1 - (direction & 2)
        line = sign * self.lines[axis][::sign]
        sums, starts = (
            np.moveaxis(prices, axis, 0)[::sign]
            for prices in (self._sums[axis], self._rounds[bends][axis])
        )
        back = np.searchsorted(line, line - length, "right") - 1
        prices = np.minimum.accumulate(starts - sign * sums)[back] + sign * sums
        prices[back < 0] = WALL
        return np.moveaxis(np.minimum(prices, WALL)[::sign], 0, axis)

    def route(self, bends: int, direction: int, length: int, end: Sequence[int]) -> list[Point]:
        """The route that gave an arrival its price; `end` holds the indices of the point."""
        at, axis, sign = list(end), direction & 1, 1 - (direction & 2)
        stops = [at[:]]
        for i in range(bends, -1, -1):
            sums, starts = (
                np.moveaxis(prices, axis, 0)[:, at[1 - axis]]
                for prices in (self._sums[axis], self._rounds[i][axis])
            )
            run = self.lines[axis][at[axis]] - self.lines[axis]
            far = sign * run >= length if i == bends else abs(run) >= self._lengths[i]
            at[axis] = int(np.where(far, starts + abs(sums - sums[at[axis]]), WALL).argmin())
            stops.append(at[:])
            axis = 1 - axis
        return [(int(self.lines[0][i]), int(self.lines[1][j])) for i, j in reversed(stops)]
