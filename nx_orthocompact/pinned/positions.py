"""Places for free nodes among anchored ones: apart from all others, and in line where they can be.

One node moves at a time, to the best of the spots that are in line with a neighbour or next to a
node. Edges are judged as straight lines, which is far quicker than routing them.
"""

import math
from collections.abc import Mapping, Sequence
from random import Random

import numpy as np

from nx_orthocompact.constraints.sides import allowance
from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.flow import Relation
from nx_orthocompact.pinned.stress import Stress
from nx_orthocompact.routing.maze import Floats
from nx_orthocompact.routing.obstacles import distances
from nx_orthocompact.routing.tuning import BEND, CROSSING

_RING = np.array([(x, y) for x in range(-3, 4) for y in range(-3, 4)])
_NEIGHBOURS = 6  # of a hub, that one move looks at for lines to stand in


def place_free(
    diagram: Diagram,
    anchors: Mapping[int, Point],
    relations: Sequence[Relation],
    settings: Settings,
    tracks: int = tuning.TRACKS,
) -> list[Rect]:
    """A box for each node. The anchored ones have the given centres."""
    rng, free = Random(settings.seed), len(diagram.nodes) - len(anchors)
    search = Positions(diagram, anchors, relations, room_of(diagram, tracks))
    if not free:
        return search.boxes()
    stress = Stress(diagram, anchors, search.pitch)
    sweeps = settings.effort * min(tuning.SWEEPS, tuning.MOVES / free)
    starts = min(tuning.STARTS, tuning.MOVES / free / tuning.SWEEPS) * settings.effort
    found = []
    for _ in range(max(1, round(starts))):
        search.settle(stress.places(rng, relations))
        for left in reversed(range(math.ceil(sweeps))):
            if not settings.clock.expired():
                search.sweep(rng, tuning.HEAT * max(0, left - 1) / sweeps)
        found.append((search.total(), search.boxes()))
        if settings.clock.expired():
            break
    return min(found)[1]


def room_of(diagram: Diagram, tracks: int = tuning.TRACKS) -> int:
    """The gap between nodes as they are first placed."""
    rooms = [edge.min_length + edge.ends[0].room + edge.ends[1].room for edge in diagram.edges]
    return max(diagram.spacing, tracks * diagram.edge_spacing, *rooms, 1)


class Positions:
    """Every state is valid: nodes keep their room, and the hull of a group holds no stranger."""

    def __init__(
        self,
        diagram: Diagram,
        anchors: Mapping[int, Point],
        relations: Sequence[Relation],
        room: int,
    ) -> None:
        self.diagram, self.anchors, self.room = diagram, anchors, room
        self.neighbours: list[list[int]] = [[] for _ in diagram.nodes]
        self.relations: list[list[Relation]] = [[] for _ in diagram.nodes]
        pairs = sorted({(min(e[:2]), max(e[:2])) for e in diagram.edges if e.tail != e.head})
        self.pairs = np.array(pairs, int).reshape(-1, 2)
        for u, v in pairs:
            self.neighbours[u].append(v)
            self.neighbours[v].append(u)
        for relation in relations:
            self.relations[relation.first].append(relation)
            self.relations[relation.second].append(relation)
        self.sizes, self.halves = self._footprints()
        self.step: Ints = 2 * np.median(self.halves, 0).astype(int) + self.room
        self.pitch = float(self.step.mean())
        self.free = [v for v in range(len(diagram.nodes)) if v not in anchors]
        self.at = np.zeros((len(diagram.nodes), 2), np.int64)
        self.at[list(anchors)] = list(anchors.values())
        self.placed = np.ones(len(diagram.nodes), bool)
        # within[g, v]: the group holds the node, whose centre is `inset[g, v]` inside its frame.
        self.within = np.zeros((len(diagram.groups), len(diagram.nodes)), bool)
        self.inset = np.zeros((*self.within.shape, 2), np.int64)
        for v, node in enumerate(diagram.nodes):
            g, inset = node.group, self.halves[v]
            while g >= 0:
                group = diagram.groups[g]
                width, height = group.label or (0, 0)
                inset = inset + group.padding + diagram.label_spacing * np.array((1, 2))
                inset = np.array((max(inset[0], width // 2 + group.padding), inset[1] + height))
                self.within[g, v], self.inset[g, v], g = True, inset, group.parent

    def _footprints(self) -> tuple[list[Size], Ints]:
        """The size of each node, and half the size of the room for it and its labels."""
        diagram = self.diagram
        degrees, labels = [0] * len(diagram.nodes), np.zeros((len(diagram.nodes), 2), int)
        for edge in diagram.edges:
            for v, end in zip(edge[:2], edge.ends):
                degrees[v] += 1
                labels[v] = np.max((labels[v], edge.label or (0, 0), end.label or (0, 0)), 0)
        width = max((edge.width for edge in diagram.edges), default=0)
        sizes = [
            node.size
            if node.pin or degree <= 4 or node.kind == "junction"
            else allowance(diagram, node, degree, width)[0]
            for node, degree in zip(diagram.nodes, degrees)
        ]
        beside = np.array([node.label or (0, 0) for node in diagram.nodes])
        return sizes, (np.array(sizes) + labels + beside + 1) // 2

    def boxes(self) -> list[Rect]:
        corners = (self.at - np.array(self.sizes) // 2).tolist()
        return [
            (x, y, x + width, y + height) for (x, y), (width, height) in zip(corners, self.sizes)
        ]

    def settle(self, wanted: Floats) -> None:
        """Put each free node in the nearest spot that it may have, group by group.

        If a group is then hemmed in, it goes first the next time; if again, it starts further out.
        """
        groups = np.arange(len(self.within))
        failures = np.zeros(len(groups), int)
        for _ in range(4 * len(groups) + 1):
            self.placed[self.free] = False
            anchored = (self.within & self.placed).any(1)
            rank = np.lexsort((groups, -failures, ~anchored))
            order = sorted(self.free, key=lambda v: (~self.within[rank, v]).tolist())
            shifts = (
                (failures // 2 * ~anchored) @ self.within * np.ptp(wanted[:, 0]).clip(self.pitch)
            )
            stuck = next((v for v in order if not self._put(v, wanted[v] + (shifts[v], 0))), None)
            if stuck is None:
                return
            failures[self.within[:, stuck]] += 1
        raise Fault(
            "found no place for node {n[0]} in its group between the fixed nodes; "
            "move them apart, or fix this node too",
            [stuck or 0],
            kind=InputError,
        )

    def _put(self, v: int, wanted: Floats) -> bool:
        origin = self.at[next(iter(self.anchors))]
        home = origin + np.round((wanted - origin) / self.step).astype(int) * self.step
        mates = self.at[self.placed & self.within[self.within[:, v]][-1:].any(0)][:20]
        beside = (mates[:, None] + _RING * (self.halves[v] + (self.step + self.room) // 2)).reshape(
            -1, 2
        )
        for scale in 2 ** np.arange(12):
            spots = np.vstack((home + _RING * self.step * scale, beside))
            spots = spots[self._allowed(v, spots)]
            if len(spots):
                self.at[v], self.placed[v] = spots[abs(spots - wanted).sum(1).argmin()], True
                return True
        return False

    def sweep(self, rng: Random, heat: float) -> None:
        for v in rng.sample(self.free, len(self.free)):
            spots = self._spots(v, rng)
            spots = np.vstack((self.at[v], spots[self._allowed(v, spots)]))
            chance = np.random.default_rng(rng.getrandbits(32)).gumbel(size=len(spots))
            self.at[v] = spots[(self._prices(v, spots) - heat * chance).argmin()]

    def total(self) -> float:
        return sum(float(self._prices(v, self.at[[v]])[0]) for v in self.free)

    def _spots(self, v: int, rng: Random) -> Ints:
        near = self.neighbours[v] + [sum(r[:2]) - v for r in self.relations[v] if r.level]
        near = [v, *rng.sample(near, min(len(near), _NEIGHBOURS))]
        reach = self.halves[near] + self.halves[v] + self.room
        lines = np.vstack((self.at[near], self.at[near] - reach, self.at[near] + reach))
        xs, ys = (np.unique(lines[:, axis]) for axis in (0, 1))
        return np.stack((np.repeat(xs, len(ys)), np.tile(ys, len(xs))), 1)

    def _others(self, v: int, low: Ints, high: Ints) -> Ints:
        """The placed nodes, but for v, whose room meets a rectangle."""
        near = self.placed & ((self.at + self.halves >= low) & (self.at - self.halves <= high)).all(
            1
        )
        near[v] = False
        return np.flatnonzero(near)

    def _allowed(self, v: int, spots: Ints) -> np.typing.NDArray[np.bool_]:
        own = self.halves[v] + self.room
        others = self._others(v, spots.min(0) - own, spots.max(0) + own)
        clear = abs(spots[:, None] - self.at[others]) >= self.halves[others] + own
        allowed: np.typing.NDArray[np.bool_] = (clear[..., 0] | clear[..., 1]).all(1)
        if not len(self.within):
            return allowed
        present = self.placed.copy()
        present[v] = False
        rects = np.hstack((self.at - self.halves, self.at + self.halves))
        hulls = {}
        for g, members in enumerate(self.within & present):
            if members.any():
                at, inset = self.at[members], self.inset[g, members]
                hulls[g] = np.append((at - inset).min(0), (at + inset).max(0))
        for g in (-1, *np.flatnonzero(self.within[:, v]).tolist()):
            inset = self.halves[v] if g < 0 else self.inset[g, v]
            grown = np.hstack((spots - inset, spots + inset))
            foreign = [hull for h, hull in hulls.items() if not self.within[h, v]]
            if g >= 0:
                foreign = [
                    hull for h, hull in hulls.items() if not (self.within[h] & self.within[g]).any()
                ]
                foreign += list(rects[present & ~self.within[g]])
            strangers = np.array(foreign, np.int64).reshape(-1, 4)
            least = np.full(len(strangers), self.diagram.edge_spacing)
            if g in hulls:  # anchors may have brought a stranger nearer than that already
                least = np.minimum(least, distances(hulls[g][None], strangers)[0])
                grown[:, :2] = np.minimum(grown[:, :2], hulls[g][:2])
                grown[:, 2:] = np.maximum(grown[:, 2:], hulls[g][2:])
            allowed &= (distances(grown, strangers) >= least).all(1)
        return allowed

    def _prices(self, v: int, spots: Ints) -> Floats:
        """Of the node in each spot: its edges' lengths, bends and crossings, the flow, the box."""
        ends = self.at[self.neighbours[v]].reshape(-1, 2)
        steps = ends - spots[:, None]
        prices: Floats = abs(steps).sum((1, 2)) / self.pitch
        low, high = (f(np.vstack((ends, spots)), 0) for f in (np.min, np.max))
        # An edge in line needs no bend, or two if a node is in its way.
        others = self._others(v, low, high)
        first, last = np.minimum(ends, spots[:, None]), np.maximum(ends, spots[:, None])
        at, halves = self.at[others], self.halves[others]
        met = ((first[:, :, None] <= at + halves) & (last[:, :, None] >= at - halves)).all(3)
        blocked = met.sum(2) > 1
        prices += BEND * np.where((steps == 0).any(2), 2.5 * blocked, 1).sum(1)
        p, q = self.at[self.pairs[:, 0]], self.at[self.pairs[:, 1]]
        first, last, own = np.minimum(p, q), np.maximum(p, q), self.halves[v]
        near = ((last >= low - own) & (first <= high + own)).all(1) & (self.pairs != v).all(1)
        straight = near & (p == q).any(1)
        on = (spots[:, None] + own >= first[straight]) & (spots[:, None] - own <= last[straight])
        prices += 2.5 * BEND * on.all(2).sum(1)
        prices += CROSSING * straight_crossings(spots, ends, p[near], q[near])
        for relation in self.relations[v]:
            other = relation.first + relation.second - v
            axis, sign = relation.direction & 1, 1 - (relation.direction & 2)
            lead = (
                sign * (spots[:, axis] - self.at[other, axis]) * (1 if v == relation.second else -1)
            )
            least = (self.sizes[v][axis] + self.sizes[other][axis]) / 2
            prices += relation.price * (lead != 0 if relation.level else lead <= least)
        rest = np.arange(len(self.at)) != v
        low, high = (self.at - self.halves)[rest].min(0), (self.at + self.halves)[rest].max(0)
        box = np.maximum(high, spots + own) - np.minimum(low, spots - own)
        growth = box.prod(1, dtype=float) - (high - low).prod(dtype=float)
        prices += tuning.GROWTH * growth / self.step.prod(dtype=float)
        return prices


def straight_crossings(spots: Ints, ends: Ints, p: Ints, q: Ints) -> Floats:
    """For each spot, how often its lines to the ends cross the lines from p to q."""
    s, t, a, b = (points @ np.array((1, 1j)) for points in (spots, ends, p, q))
    sides = ((b - a).conj() * (s[:, None] - a)).imag[:, None] * (
        (b - a).conj() * (t[:, None] - a)
    ).imag
    i, j, k = np.nonzero(sides < 0)
    run = (t[j] - s[i]).conj()
    crossed = (run * (a[k] - s[i])).imag * (run * (b[k] - s[i])).imag < 0
    return np.bincount(i[crossed], minlength=len(spots)).astype(float)
