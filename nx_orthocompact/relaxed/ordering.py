"""A column and a row for each vertex of a connected skeleton, with few crossings.

A *chain* is a set of vertices that must share a column, or a row. Any order of the chains that
meets the steps is a drawing, and the order decides the crossings. The search starts where the edges
are shortest, which is the map that its author had in mind. It then pushes crossing chains past each
other's ends, wherever that contradicts nothing.
"""

from collections.abc import Sequence
from random import Random

import numpy as np

from nx_orthocompact.compaction.core.dissection import dissect
from nx_orthocompact.compaction.core.paths import LongestPaths
from nx_orthocompact.compaction.core.tension import least_tension
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, Edge, Node
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.overlaps import Ints, meeting_pairs
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.subdivision import subdivide
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Skeleton
from nx_orthocompact.topology.limits import MAX_PAIRS, check_crossings, check_pairs

Crossing = tuple[int, int]  # a column and a row
Coordinates = tuple[list[int], list[int]]  # of the columns and of the rows


def arranged(skeleton: Skeleton, settings: Settings) -> list[Point]:
    """Two chains share a coordinate only if they are apart, so lines meet only where they cross."""
    chains = _Chains(skeleton)
    if points := _without_crossings(skeleton):
        x, y = ([points[own[0]][axis] for own in chains.members[axis]] for axis in (0, 1))
        return chains.packed((x, y), (x, y))

    rng, shortest = Random(settings.seed), (chains.shortest(0), chains.shortest(1))
    tries = min(tuning.MOST_ORDERS, tuning.ORDER_WORK / skeleton.size) * (1 + settings.effort)
    best = _Order(chains, shortest, rng).parted()
    for _ in range(int(tries)):
        if not best[0] or settings.clock.expired():
            break
        best = min(best, _Order(chains, shortest, rng).parted())
    check_crossings(best[0])
    return chains.packed(best[1], best[2])


def _without_crossings(skeleton: Skeleton) -> list[Point] | None:
    """A drawing, if the shape passes the strict check."""
    edges = [Edge(bundle.tail, bundle.head, bundle.shape) for bundle in skeleton.bundles]
    try:
        return dissect(subdivide(Diagram([Node()] * skeleton.nodes, edges)).shape)
    except Fault:
        return None


class _Chains:
    """By axis: the columns for 0, and the rows for 1."""

    def __init__(self, skeleton: Skeleton) -> None:
        self.of: list[list[int]] = []  # by vertex
        self.members: list[list[list[int]]] = []
        self.arcs: list[list[tuple[int, int, int]]] = []
        for axis in (0, 1):
            steps, level = skeleton.steps(axis), Partition(skeleton.size)
            for step in steps:
                if not step.strict:
                    level.union(step.tail, step.head)
            number: dict[int, int] = {}
            of = [number.setdefault(level.find(v), len(number)) for v in range(skeleton.size)]
            self.of.append(of)
            self.members.append([[] for _ in number])
            for v, chain in enumerate(of):
                self.members[axis][chain].append(v)
            self.arcs.append([(of[step.tail], of[step.head], 1) for step in steps if step.strict])
        self.meetings = set(zip(*self.of))
        # The chains of the other axis that each one meets.
        self.met = [
            [[self.of[1 - axis][v] for v in own] for own in self.members[axis]] for axis in (0, 1)
        ]

    def shortest(self, axis: int) -> list[int]:
        pulls = [(a, b, 1, 1) for a, b, _ in self.arcs[axis]]
        return least_tension(len(self.members[axis]), self.arcs[axis], pulls)

    def extents(self, axis: int, across: Sequence[int] | Ints) -> tuple[Ints, Ints]:
        """Where each chain begins and ends, given the coordinates of the other axis."""
        at, count = np.asarray(across)[self.of[1 - axis]], len(self.members[axis])
        low, high = np.full(count, at.max()), np.full(count, at.min())
        np.minimum.at(low, self.of[axis], at)
        np.maximum.at(high, self.of[axis], at)
        return low, high

    def packed(self, order: Coordinates, least: Coordinates) -> list[Point]:
        """Chains that face each other keep their `order`, and none goes below its `least`."""
        at = [np.argsort(np.argsort(keys, kind="stable")) for keys in order]
        for axis in (0, 1):
            low, high = self.extents(axis, at[1 - axis])
            front, start = np.full(high.max() + 1, -1), min(least[axis])
            for chain in np.argsort(at[axis]).tolist():
                facing = front[low[chain] : high[chain] + 1]
                facing[:] = at[axis][chain] = max(least[axis][chain] - start, facing.max() + 1)
        return list(zip(at[0][self.of[0]].tolist(), at[1][self.of[1]].tolist()))


class _Order:
    """One attempt. Chains with the same coordinate are told apart by lot."""

    def __init__(self, chains: _Chains, start: Coordinates, rng: Random) -> None:
        self.chains, self.rng = chains, rng
        self.axes = [LongestPaths(at[:]) for at in start]
        for paths, arcs in zip(self.axes, chains.arcs):
            paths.extend(arcs)
        self.lots = [rng.sample(range(len(at)), len(at)) for at in start]
        self.forced: set[Crossing] = set()

    def parted(self) -> tuple[int, Coordinates, Coordinates]:
        """The fewest crossings that were seen, with their order and their coordinates."""
        seen = []
        for _ in range(tuning.PARTING_ROUNDS):
            x, y = ([self._key(k, c) for c in range(len(self.lots[k]))] for k in (0, 1))
            crossings = self._crossings(x, y)
            seen.append((len(crossings), (x, y), (self.axes[0].at[:], self.axes[1].at[:])))
            doubtful = [crossing for crossing in crossings if crossing not in self.forced]
            if not doubtful:
                break
            self.rng.shuffle(doubtful)
            # A crossing that is deep has few ways out, which the shallow ones should not use up.
            doubtful.sort(key=lambda crossing: -self._ways_apart(crossing)[0][0])
            for crossing in doubtful:
                self._part(crossing)
        return min(seen)

    def _key(self, axis: int, chain: int) -> int:
        return self.axes[axis].at[chain] * len(self.lots[axis]) + self.lots[axis][chain]

    def _crossings(self, x: list[int], y: list[int]) -> list[Crossing]:
        (bottom, top), (left, right) = self.chains.extents(0, y), self.chains.extents(1, x)
        lines = np.vstack((np.stack((x, bottom, x, top), 1), np.stack((left, y, right, y), 1)))
        columns, rows = meeting_pairs(lines, MAX_PAIRS)
        check_pairs(len(columns))
        pairs = sorted(zip(columns.tolist(), (rows - len(x)).tolist()))
        return [pair for pair in pairs if pair not in self.chains.meetings]

    def _ways_apart(self, crossing: Crossing) -> list[tuple[float, int, int, int]]:
        """Arcs that put one chain past an end of the other, each after how far it pushes."""
        ways = []
        for axis, chain in enumerate(crossing):
            met = self.chains.met[1 - axis][crossing[1 - axis]]
            keys = {other: self._key(axis, other) for other in (chain, *met)}
            first, last = min(met, key=keys.__getitem__), max(met, key=keys.__getitem__)
            for a, b in (chain, first), (last, chain):
                ways.append(((keys[a] - keys[b]) / len(self.lots[axis]), axis, a, b))
        return sorted(ways)

    def _part(self, crossing: Crossing) -> None:
        ways = self._ways_apart(crossing)
        if ways[0][0] < 0:
            return  # an earlier push has parted them
        ways.sort(key=lambda way: way[0] + self.rng.random())
        if all(self.axes[axis].add(a, b, 1) for _, axis, a, b in ways):
            self.forced.add(crossing)
