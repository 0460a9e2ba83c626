"""The cheapest right-angled way between two sets of ports, on a grid of the lines that matter.

A round of the search adds one segment. Along a grid line that is a running minimum, so a round
takes a few array operations whatever the grid's size.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.model.compass import Point
from nx_orthocompact.routing import tuning

Floats = NDArray[np.float64]

WALL = float(1 << 40)  # the price of a step that may not be taken


class Terminal(NamedTuple):
    """A stretch of one side of a box, where a route may end."""

    side: int
    border: int  # the coordinate of that side
    low: int
    high: int
    price: float = 0

    @property
    def outside(self) -> float:
        """Searches start half a unit out, so that even a point has four distinct sides."""
        return self.border + (-0.5 if self.side & 2 else 0.5)


class Lengths(NamedTuple):
    """The least lengths of a route's segments."""

    first: int
    inner: int
    last: int
    only: int  # of a straight route


def grid_lines(begins: Floats, stops: Floats, wanted: Sequence[float], clear: int) -> Floats:
    """Lines across one axis, given where free stretches begin and stop.

    A line is needed only where a beginning is directly followed by a stop: any other line meets
    all the obstacles that one of those meets. A wide stretch has a line `clear` from each end.
    """
    events = np.concatenate((begins, stops))
    order = np.argsort(events, kind="stable")
    is_stop = order >= len(begins)
    at = np.flatnonzero(is_stop[1:] & ~is_stop[:-1])
    low, high = events[order[at]], events[order[at + 1]]
    middle = (low + high) // 2
    lines = np.minimum(low + clear, middle), np.maximum(high - clear, middle), wanted
    return np.unique(np.concatenate(lines))


def sampled(lines: Floats, wanted: Sequence[float], count: int) -> Floats:
    """About `count` of the lines: those near the wanted ones, and an even choice of the rest."""
    if len(lines) <= count:
        return lines
    keep = np.zeros(len(lines), bool)
    keep[np.linspace(0, len(lines) - 1, count // 2).astype(int)] = True
    for i in lines.searchsorted(wanted).tolist():
        keep[max(0, i - tuning.NEAR_LINES) : i + tuning.NEAR_LINES] = True
    return lines[keep]


class Maze:
    """An array for an axis is indexed by the lines across that axis, and then by those along it."""

    def __init__(self, lines: Sequence[Floats], tolls: Sequence[tuple[Floats, Floats]]) -> None:
        """`tolls` has, by axis, open rectangles and the price of a step that meets each."""
        self.lines = lines
        self._sums = [self._summed(axis, *tolls[axis]) for axis in (0, 1)]

    def _summed(self, axis: int, rects: Floats, prices: Floats) -> Floats:
        """The price of going to each point from the first on its line."""
        along, across = self.lines[axis], self.lines[1 - axis]
        rows, columns = len(along) + 2, len(across) + 1
        first = along.searchsorted(rects[:, axis], "right") * columns
        last = (along.searchsorted(rects[:, axis + 2]) + 1) * columns
        low = across.searchsorted(rects[:, 1 - axis], "right")
        high = np.maximum(low, across.searchsorted(rects[:, 3 - axis]))
        corners = np.concatenate((first + low, last + high, first + high, last + low))
        signed = np.concatenate((prices, prices, -prices, -prices))
        changes = np.bincount(corners, signed, rows * columns).reshape(rows, columns)
        steps = np.minimum(changes[:-2, :-1].cumsum(0).cumsum(1), WALL)
        steps[:, across % 1 > 0] = WALL  # those lines are only there to start from
        sums: Floats = steps.cumsum(0) + (along - along[0])[:, None]
        return sums

    def cheapest(
        self,
        tails: Sequence[Terminal],
        heads: Sequence[Terminal],
        lengths: Lengths,
        bend: float,
        limit: float = WALL,
    ) -> tuple[float, list[Point]] | None:
        """The price and the points of the best route, if there is one for less than `limit`."""
        starts, goals = self._starts(tails), self._starts(heads)
        best, route = self._straight(tails, heads, starts, goals, lengths.only - 1)
        best, route = (best, route) if best < limit else (limit, [])
        finish = [self._advanced(axis, goals[axis], lengths.last - 0.5) for axis in (0, 1)]
        remaining = self._distances(heads)
        rounds, meeting = [starts], None
        known = [np.full(sums.shape, WALL) for sums in self._sums]
        for bends in range(1, tuning.MOST_BENDS):
            least = lengths.inner if bends > 1 else lengths.first - 0.5
            turned = [self._advanced(1 - k, rounds[-1][1 - k], least).T + bend for k in (0, 1)]
            hope = WALL
            for axis, prices in enumerate(turned):
                # Only a point that has become cheaper can lead to anything new.
                prices[prices >= known[axis]] = np.inf
                np.minimum(known[axis], prices, out=known[axis])
                totals = prices + finish[axis]
                if totals.flat[i := int(totals.argmin())] < best:
                    best, meeting = float(totals.flat[i]), (bends, axis, i)
                hope = min(hope, float((prices + remaining[axis]).min()) + bend)
            rounds.append(turned)
            if hope >= best:
                break
        if meeting:
            route = self._traced(rounds, goals, lengths, *meeting)
        return (best, route) if route else None

    def _starts(self, terminals: Sequence[Terminal]) -> list[Floats]:
        prices = [np.full(sums.shape, np.inf) for sums in self._sums]
        for terminal in terminals:
            axis = terminal.side & 1
            i, js = self._cells(terminal)
            off = abs(self.lines[1 - axis][js] - (terminal.low + terminal.high) // 2)
            row = prices[axis][i, js]
            np.minimum(row, terminal.price + tuning.OFF_CENTRE * off, out=row)
        return prices

    def _cells(self, terminal: Terminal) -> tuple[int, slice]:
        along, across = self.lines[terminal.side & 1], self.lines[1 - (terminal.side & 1)]
        low, high = across.searchsorted((terminal.low, terminal.high + 0.25)).tolist()
        return int(along.searchsorted(terminal.outside)), slice(low, high)

    def _distances(self, terminals: Sequence[Terminal]) -> list[Floats]:
        """From each point to the hull of the terminals: no route from there is shorter."""
        reach: list[list[float]] = [[], []]
        for terminal in terminals:
            reach[terminal.side & 1].append(terminal.outside)
            reach[1 - (terminal.side & 1)] += terminal.low, terminal.high
        x, y = (abs(at - at.clip(min(own), max(own))) for at, own in zip(self.lines, reach))
        table = x[:, None] + y + min(terminal.price for terminal in terminals)
        return [table, table.T]

    def _straight(
        self,
        tails: Sequence[Terminal],
        heads: Sequence[Terminal],
        starts: Sequence[Floats],
        goals: Sequence[Floats],
        least: float,
    ) -> tuple[float, list[Point]]:
        best: tuple[float, list[Point]] = WALL, []
        for tail in tails:
            for head in heads:
                run = (head.outside - tail.outside) * (1 - (tail.side & 2))
                facing = head.side == tail.side ^ 2 and run >= least
                if facing and max(tail.low, head.low) <= min(tail.high, head.high):
                    axis, (i, _), (k, _) = tail.side & 1, self._cells(tail), self._cells(head)
                    sums = self._sums[axis]
                    totals = starts[axis][i] + goals[axis][k] + abs(sums[k] - sums[i])
                    at = int(self.lines[1 - axis][j := int(totals.argmin())])
                    ends = [(at, t.border) if axis else (t.border, at) for t in (tail, head)]
                    best = min(best, (float(totals[j]), ends))
        return best

    def _advanced(self, axis: int, starts: Floats, least: float) -> Floats:
        """The price of each point after one more segment, in either direction along the axis."""
        line, sums = self.lines[axis], self._sums[axis]
        running = np.empty((len(line) + 1, sums.shape[1]))
        running[0] = np.inf
        np.minimum.accumulate(starts - sums, out=running[1:])
        prices: Floats = running[line.searchsorted(line - least, "right")] + sums
        np.minimum.accumulate((starts + sums)[::-1], out=running[1:])
        back = running[len(line) - line.searchsorted(line + least)] - sums
        return np.minimum(prices, back, out=prices)

    def _traced(
        self,
        rounds: Sequence[Sequence[Floats]],
        goals: Sequence[Floats],
        lengths: Lengths,
        bends: int,
        axis: int,
        cell: int,
    ) -> list[Point]:
        """From the last bend on to the head, and back to the tail."""

        def origin(point: list[int], axis: int, starts: Floats, least: float) -> list[int]:
            i, j, line = point[axis], point[1 - axis], self.lines[axis]
            totals = starts[:, j] + abs(self._sums[axis][:, j] - self._sums[axis][i, j])
            totals[abs(line - line[i]) < least] = np.inf
            return [j, int(totals.argmin())] if axis else [int(totals.argmin()), j]

        last = list(divmod(cell, len(self.lines[1 - axis])))[:: -1 if axis else 1]
        cells = [origin(last, axis, goals[axis], lengths.last - 0.5), last]
        for i in reversed(range(bends)):
            axis = 1 - axis
            least = lengths.inner if i else lengths.first - 0.5
            cells.append(origin(cells[-1], axis, rounds[i][axis], least))
        points = [[float(self.lines[k][cell[k]]) for k in (0, 1)] for cell in reversed(cells)]
        for end, inner in (points[:2], points[:-3:-1]):
            k = int(end[0] == inner[0])
            end[k] += 0.5 if end[k] > inner[k] else -0.5
        return [(int(x), int(y)) for x, y in points]
