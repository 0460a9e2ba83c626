"""A network with its shape chosen: the size of each station, and where its tracks meet it."""

import math
from collections.abc import Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.services import Services, TrackEnd
from nx_orthocompact.adapters.metro.style import PITCH, RADIUS, breadth
from nx_orthocompact.model.compass import EAST, NORTH, STEP, Size
from nx_orthocompact.model.diagram import Edge, Port
from nx_orthocompact.model.verify import heading

LABEL_GAP = 3

_STOP, _INTERCHANGE = (12, 0), (18, 4)  # the least size of each symbol, and its rim round a track


class Measures(NamedTuple):
    """In pixels."""

    steps: Size  # from one station to the next, on a level track and on an upright one
    gap: int  # beside a track
    symbol: Size  # the least size of a stop


def side_of(routes: Sequence[Sequence[Place]], end: TrackEnd) -> int:
    return heading(*routes[end[0]][:: -1 if end[1] else 1][:2]) or EAST


def rotations_of(services: Services, routes: Sequence[Sequence[Place]]) -> list[list[TrackEnd]]:
    """The ends round each station, counter-clockwise."""

    def around(end: TrackEnd) -> tuple[int, float]:
        side, (x, y) = side_of(routes, end), routes[end[0]][-end[1]]
        return side, STEP[side][0] * y - STEP[side][1] * x

    return [sorted(ends, key=around) for ends in services.ends]


class Plan:
    """With the `orders` of the lines, tracks meet off centre where that keeps lines straight."""

    def __init__(
        self,
        services: Services,
        edges: Sequence[Edge],
        routes: Sequence[Sequence[Place]],
        measures: Measures,
        orders: Sequence[Sequence[int]] | None,
    ) -> None:
        self.services, self.edges, self.measures = services, edges, measures
        self._orders = orders
        self.straight = [len(route) == 2 for route in routes]
        self.breadths = [breadth(len(track.lines)) for track in services.network.tracks]
        self.breadths += [0] * (len(edges) - len(self.breadths))
        self.bundles: list[list[list[TrackEnd]]] = [[[], [], [], []] for _ in services.ends]
        for e, edge in enumerate(edges):
            for which, v in enumerate((edge.tail, edge.head)):
                self.bundles[v][side_of(routes, (e, which))].append((e, which))
        self.sizes: list[Size] = []
        self._middles: list[list[int]] = []  # by station and side: of what the tracks take of it
        for v in range(len(self.bundles)):
            self._add_symbol(v, [self._shift(v, axis, orders) if orders else 0 for axis in (0, 1)])

    def reshaped(self, routes: Sequence[Sequence[Place]]) -> "Plan":
        return Plan(self.services, self.edges, routes, self.measures, self._orders)

    def runs(self) -> Iterator[tuple[int, list[int], list[int]]]:
        """Each straight row of stations: its axis, its stations by rising place, and its edges."""
        for axis in (EAST, NORTH):
            onward = {
                v: (e, self.edges[e].tail if which else self.edges[e].head)
                for v, sides in enumerate(self.bundles)
                for e, which in sides[axis]
                if self.straight[e]
            }
            for first in sorted(onward.keys() - {w for _, w in onward.values()}):
                stations, edges = [first], []
                while stations[-1] in onward:
                    e, w = onward.pop(stations[-1])
                    edges.append(e)
                    stations.append(w)
                yield axis, stations, edges

    def stretch(self, v: int, side: int) -> tuple[int, int]:
        """What the tracks may take of this side, from its left or bottom."""
        if len(self.bundles[v][side]) > 1:
            return 0, self.sizes[v][1 - side % 2]
        half = self._taken(v, side) // 2
        return self._middles[v][side] - half, self._middles[v][side] + half

    def ports(self) -> Iterator[tuple[TrackEnd, Port]]:
        for sides, middles in zip(self.bundles, self._middles):
            for side, (ends, middle) in enumerate(zip(sides, middles)):
                yield from (
                    (end, Port(side, None if ends[1:] else (middle, middle))) for end in ends
                )

    def _taken(self, v: int, side: int) -> int:
        ends = self.bundles[v][side]
        gaps = (len(ends) - 0.5) * self.measures.gap if ends[1:] else 0
        return sum(self.breadths[e] for e, _ in ends) + 2 * math.ceil(gaps / 2)

    def _shift(self, v: int, axis: int, orders: Sequence[Sequence[int]]) -> int:
        """How far the eastern track lies above the western, or the northern east of the other."""
        onward, back = self.bundles[v][axis], self.bundles[v][axis + 2]
        if len(onward) != 1 or len(back) != 1:
            return 0

        def offset(line: int, end: TrackEnd, backwards: bool) -> int:
            order = orders[end[0]]
            left = PITCH * (2 * order.index(line) - len(order) + 1) // 2
            return -left if (end[1] + backwards + axis) % 2 else left

        shifts = [
            offset(line, back[0], True) - offset(line, onward[0], False)
            for line, a, b in self.services.passages[v]
            if {a, b} == {*onward, *back}
        ]
        return median_low(shifts or [0])

    def _add_symbol(self, v: int, shifts: Sequence[int]) -> None:
        spans = []  # by the axis along which the tracks run
        for axis, shift in enumerate(shifts):
            onward, back = (self._taken(v, side) // 2 for side in (axis, axis + 2))
            spans.append((min(-back, shift - onward), max(back, shift + onward)))
        height, width = (high - low for low, high in spans)
        if self.services.network.stations[v].stop:
            least, rim = _INTERCHANGE if self.services.is_interchange(v) else _STOP
            symbol = self.measures.symbol
            size = max(least, width + rim, symbol[0]), max(least, height + rim, symbol[1])
        else:  # lines curve from track to track inside a junction
            size = width + 2 * RADIUS - 4, height + 2 * RADIUS - 4
        centres = [(size[1 - axis] - sum(spans[axis])) // 2 for axis in (0, 1)]
        self.sizes.append(size)
        self._middles.append([centres[0] + shifts[0], centres[1] + shifts[1], *centres])
