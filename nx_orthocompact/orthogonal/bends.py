"""The cheapest directions for all darts: a minimum-cost tension, the dual of Tamassia's flow.

Variable 0 points east, and variable d + 1 is the direction of dart d. A link passes through a few
more variables on its way, and pays a bend for each quarter turn between one and the next.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import combinations, pairwise
from random import Random
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.orthogonal import tuning
from nx_orthocompact.orthogonal.cluster_ports import cluster_port_turns
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.descent import descend
from nx_orthocompact.orthogonal.directions import DirectionConstraints, flow_prices
from nx_orthocompact.orthogonal.field import smoothed, spread


class Share(NamedTuple):
    """Two neighbouring darts may share a side if `payer` first turns away from the other."""

    first: int
    second: int
    wrap: int
    payer: int | None  # None: they may not share one


class Turns(NamedTuple):
    """A shape."""

    direction: list[int]  # by dart
    ways: list[list[int]]  # link -> the direction of each segment, along its even dart
    paid: set[int]  # the darts whose first bend makes way for a neighbour

    def way(self, dart: int) -> list[int]:
        way = self.ways[dart >> 1]
        return [direction ^ 2 for direction in reversed(way)] if dart & 1 else way

    def first_turn(self, dart: int) -> int:
        """1 for left, -1 for right, 0 if the link is straight."""
        way = self.ways[dart >> 1]
        if len(way) == 1:
            return 0
        return 2 - ((way[-2] - way[-1] if dart & 1 else way[1] - way[0]) & 3)


class Bends:
    """The terms that hold for every shape of one planarization."""

    def __init__(
        self, darts: Darts, holds: Sequence[int], rng: Random | None, axis: int | None = None
    ) -> None:
        self.darts, self._axis = darts, axis
        # All tie-breaking together is worth less than one bend, so the minimum is exact.
        self.bend = 100 + 4 * tuning.NOISE * darts.count
        self.arcs: list[Arc] = []
        self.pulls: list[Pull] = []
        self._spin = rng.randrange(4) + rng.uniform(-0.3, 0.3) if rng else 0.0
        self.link_price = [self._price(tuning.UNDRAWN)] * (darts.count // 2)
        for path in darts.paths:
            for dart in path:
                self.link_price[dart >> 1] = self.bend + (rng.randrange(tuning.NOISE) if rng else 0)
        for dart in darts.framing:
            self.link_price[dart >> 1] = 0
            self.arcs.append((dart + 1, (dart ^ 1) + 1, -darts.offset[dart]))
        self._keep_order()
        self._limit_sides(holds)
        self._break_ties(rng)
        self._run_lines_through()

    def solve(
        self,
        constraints: DirectionConstraints,
        steps: Iterable[tuple[int, int, int]] = (),
        pins: Mapping[int, int] | None = None,
        shares: Iterable[Share] = (),
        before: Turns | None = None,
    ) -> Turns:
        """The cheapest shape with these `steps` between darts and `pins` on their directions."""
        darts = self.darts
        arcs, pulls = self.arcs[:], self.pulls[:]
        arcs += ((a + 1, b + 1, step) for a, b, step in steps)
        for dart, direction in {**constraints.sides, **(pins or {})}.items():
            arcs += (0, dart + 1, direction), (dart + 1, 0, -direction)
        if constraints.sides or constraints.courses:
            guess = [] if before else spread(darts, {**constraints.courses, **constraints.sides})
        else:
            guess = self._field
            pulls += self._field_pulls()
        near = [0, *(before.direction if before else map(round, guess))]
        bent = self._share_sides(shares, arcs, near)
        middle = self._steer(constraints, before, bent, pulls, near)
        if before:
            pulls += self._cluster_port_pulls(before)

        def stops(dart: int) -> list[tuple[int, int]]:
            twin, offset = dart ^ 1, darts.offset[dart]
            inner = [
                (table[d], shift)
                for table, d, shift in (
                    (bent, dart, 0),
                    (middle, dart, 0),
                    (middle, twin, offset),
                    (bent, twin, offset),
                )
                if d in table
            ]
            return [(dart + 1, 0), *inner, (twin + 1, offset)]

        routes = [stops(dart) for dart in range(0, darts.count, 2)]
        for route, price in zip(routes, self.link_price):
            pulls += ((a, b, p - q, price) for (a, p), (b, q) in pairwise(route))
        at = descend(near, arcs, pulls)
        ways = [_way([at[v] + shift for v, shift in route]) for route in routes]
        paid = {dart for dart, v in bent.items() if at[v] != at[dart + 1]}
        return Turns(at[1 : darts.count + 1], ways, paid)

    @cached_property
    def _field(self) -> list[float]:
        field, axis = [way + self._spin for way in smoothed(self.darts)], self._axis
        return field if axis is None else [axis + 2 * round((way - axis) / 2) for way in field]

    def _field_pulls(self) -> Iterator[Pull]:
        """Ties go to the natural direction; left alone, they add up to a long staircase."""
        for dart in self.darts.end:
            way = self._field[dart]
            below = math.floor(way)
            share = round(tuning.NOISE * (way - below))
            yield 0, dart + 1, below, tuning.NOISE - share
            yield 0, dart + 1, below + 1, share

    def _price(self, bends: float) -> int:
        return round(bends * self.bend)

    def _keep_order(self) -> None:
        """Darts go round their vertex once; edges and frames go straight through dummies."""
        darts, plane = self.darts, self.darts.plane
        for v, ring in enumerate(plane.rotation):
            least = int(v >= len(darts.rings))
            self.arcs += ((a + 1, b + 1, least - wrap) for a, b, wrap in darts.angles(ring))
        for line in (*plane.paths, *([*frame, frame[0]] for frame in plane.frames)):
            for arriving, leaving in pairwise(line):
                a, b = arriving ^ 1, leaving
                step = 2 if darts.place[a] < darts.place[b] else -2
                self.arcs += (a + 1, b + 1, step), (b + 1, a + 1, -step)

    def _limit_sides(self, holds: Sequence[int]) -> None:
        for ring, most in zip(self.darts.rings, holds):
            # Ports may force a side to hold more, so beside them the limit only has a price.
            ported = any(dart in self.darts.plane.ports for dart in ring)
            for i, dart in enumerate(ring if len(ring) > most else ()):
                full, j = divmod(i + most, len(ring))
                if ported:
                    self._within(self.pulls, dart + 1, ring[j] + 1, 1 - 4 * full, 3, tuning.CROWDED)
                else:
                    self.arcs.append((dart + 1, ring[j] + 1, 1 - 4 * full))

    def _within(self, pulls: list[Pull], a: int, b: int, low: int, play: int, bends: float) -> None:
        """Pay for each quarter turn that b - a lies outside low..low + play."""
        price = self._price(bends / 2)
        pulls += (a, b, low, price), (a, b, low + play, price)

    def _break_ties(self, rng: Random | None) -> None:
        """Lines run straight through nodes, and a spare quarter turn goes to the roomiest face."""
        darts = self.darts
        winding = rng.random() if rng else 0.0
        for ring in darts.rings:
            angles = list(darts.angles(ring))
            if len(ring) == 2:
                a, b, _ = angles[0]
                if darts.plane.heading is not None:
                    self.pulls.append((a + 1, b + 1, 2, self._price(tuning.TURN_AT_STATION)))
                elif rng and rng.random() < winding:
                    self.pulls.append(
                        (a + 1, b + 1, rng.choice((1, 3)), rng.randint(1, tuning.NOISE))
                    )
                else:
                    self.pulls.append((a + 1, b + 1, 2, rng.randint(1, tuning.NOISE) if rng else 2))
            elif len(ring) == 3:
                roomiest = max(angles, key=lambda angle: darts.roominess(angle[0]))
                flat = rng.choice(angles) if rng and rng.random() < winding else roomiest
                for a, b, wrap in angles:
                    price = rng.randint(1, tuning.NOISE // 2) if rng else 1
                    self.pulls.append((a + 1, b + 1, 1 + (a == flat[0]) - wrap, price))
            elif len(ring) == 4:
                self.pulls += ((a + 1, b + 1, 1 - wrap, 1) for a, b, wrap in angles)

    def _run_lines_through(self) -> None:
        darts = self.darts
        for ring in darts.rings:
            ends = (
                darts.diagram.edges[e].ends[which] for e, which in map(darts.end.__getitem__, ring)
            )
            served = [(dart, set(end.lines)) for dart, end in zip(ring, ends) if end.lines]
            for (a, own), (b, other) in combinations(served, 2):
                if shared := len(own & other):
                    price = self._price(tuning.TURN_OF_LINE * math.sqrt(shared))
                    self.pulls.append((a + 1, b + 1, 2, price))

    def _share_sides(
        self, shares: Iterable[Share], arcs: list[Arc], near: list[int]
    ) -> dict[int, int]:
        """Kandinsky's rule. Returns, by dart, the variable for its direction after such a bend."""
        bent = {}
        for first, second, wrap, payer in shares:
            a, b = first + 1, second + 1
            if payer is not None:
                bent[payer] = after = len(near)
                near.append(near[payer + 1])
                if payer == first:
                    arcs += (after, a, 0), (a, after, -1)
                    a = after
                else:
                    arcs += (b, after, 0), (after, b, -1)
                    b = after
            arcs.append((a, b, 1 - wrap))
        return bent

    def _steer(
        self,
        constraints: DirectionConstraints,
        before: Turns | None,
        bent: Mapping[int, int],
        pulls: list[Pull],
        near: list[int],
    ) -> dict[int, int]:
        """Some segment of an edge should keep its course, and none should oppose it.

        Returns, by dart, the variable for the direction of that segment.
        """
        darts, middle = self.darts, {}
        for dart, heading in constraints.headings.items():
            pulls.append((0, dart + 1, heading, self._price(tuning.OFF_HEADING)))
        for edge, path in zip(darts.diagram.edges, darts.paths):
            if path[0] not in constraints.courses:
                continue
            prices = flow_prices(edge) if darts.plane.heading is None else None
            leads = (
                [min(path, key=lambda d: self._astray(d, constraints, before))] if before else path
            )
            for dart in leads:
                middle[dart] = len(near)
                near.append(round(constraints.courses[dart]))
                self._hold_course(
                    pulls, middle[dart], constraints.courses[dart], prices, 1 / len(leads)
                )
            ends = (path[0], path[0], 0), (path[-1] ^ 1, path[-1], darts.offset[path[-1]])
            for which, (leaving, dart, offset) in enumerate(ends):
                if prices:
                    ahead = round(constraints.courses[dart]) - offset
                    pulls.append((0, leaving + 1, ahead, self._price(prices.sideways[which])))
            for leaving, dart, offset in (*((d, d, 0) for d in path), ends[1]):
                course = round(constraints.courses[dart] - offset, 2)
                low, high = math.ceil(course - 1), math.floor(course + 1)
                against = prices.against if prices else tuning.AGAINST_BEARING
                self._within(pulls, 0, leaving + 1, low, high - low, against)
                if leaving in bent:
                    self._within(pulls, 0, bent[leaving], low, high - low, against)
        return middle

    def _cluster_port_pulls(self, before: Turns) -> Iterator[Pull]:
        for dart, turn in cluster_port_turns(self.darts, before.direction, before.ways):
            yield 0, dart + 1, before.direction[dart] + turn, self._price(tuning.OFF_CLUSTER_PORT)

    def _astray(self, dart: int, constraints: DirectionConstraints, turns: Turns) -> float:
        """How far the link's best direction is from its course."""
        leaving = turns.direction[dart]
        arriving = turns.direction[dart ^ 1] + self.darts.offset[dart]
        course = constraints.courses[dart]
        return max(0, min(leaving, arriving) - course, course - max(leaving, arriving))

    def _hold_course(
        self,
        pulls: list[Pull],
        v: int,
        course: float,
        prices: tuning.FlowPrices | None,
        share: float,
    ) -> None:
        if prices:
            pulls.append((0, v, round(course), self._price(share * prices.astray)))
            return
        # Either neighbouring axis is cheap until it comes near a right angle with the course.
        below = math.floor(course)
        lean = (below + 1 - course) ** 4 - (course - below) ** 4
        pulls.append((0, v, below, self._price(share * tuning.OFF_BEARING * (1 + lean) / 2)))
        pulls.append((0, v, below + 1, self._price(share * tuning.OFF_BEARING * (1 - lean) / 2)))


def _way(stops: list[int]) -> list[int]:
    """The directions passed in turning from each stop to the next."""
    way = [stops[0] & 3]
    for a, b in pairwise(stops):
        step = 1 if a < b else -1
        way += (direction & 3 for direction in range(a + step, b + step, step))
    return way
