"""One call of the solver: the problem as every method needs it, and the work done on it."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.bounds import Bounds, Progress
from nx_orthocompact.compaction.core.conflicts import Graphs, Pair, Separation, holds, interleaved
from nx_orthocompact.compaction.core.paths import in_order
from nx_orthocompact.compaction.core.problem import Coordinates, Option, Problem
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.settings import Clock, Goal

_MUCH = 1000  # one growth against another that the goal ranks after it


class Run:
    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        clock: Clock,
        progress: Progress | None = None,
        separation: Separation | None = None,
    ) -> None:
        self.problem, self.clock = problem, clock
        self.separation = Separation(problem) if separation is None else separation
        self.start = start = self.separation.framed(problem.start)
        self.separation.check(start)
        self.root = self.separation.graphs(start)  # arcs that hold in every wanted drawing
        least = self.root[0].span, self.root[1].span
        self.bounds = Bounds(goal, start, least, (self._most(0), self._most(1)), progress)
        self.bounds.cover(problem.grid_points)
        self._limits = goal.max_width, goal.max_height
        self.search_nodes = 0
        self._options: dict[Pair, list[Option]] = {}
        self.work = 0.0  # counted, not timed, so that results repeat; a unit is about 1 ms
        self.allowance = math.inf

    def _most(self, axis: int) -> int:
        """A span that no drawing needs to exceed: a longest path leaves each chain only once."""
        below, above = self.separation.margins[axis]
        gaps = len(below) * self.separation.widest_gap
        lengths = sum([weight for _, _, weight in self.problem.arcs[axis] if weight > 0])
        return gaps + sum(below) + sum(above) + lengths

    def graphs(self) -> Graphs:
        return self.root[0].copy(), self.root[1].copy()

    def options(self, pair: Pair) -> list[Option]:
        """The ways to part two bodies that the problem's own arcs leave open."""
        if pair not in self._options:
            ways, (x, y) = self.separation.options(pair), self.root
            x.visits = y.visits = 0
            self._options[pair] = [o for o in ways if not self.root[o[0]].closes_cycle(*o[1:])]
            self.work += (x.visits + y.visits) / tuning.VISITS_A_UNIT
        return self._options[pair]

    def parted_as_in(self, at: Coordinates, pairs: Sequence[Pair]) -> Graphs:
        """The graphs with these pairs kept apart, each in the least straining way that `at` has."""
        graphs = self.graphs()
        self.part_all(graphs, at, pairs)
        self.work += 3 * self.sweep_work
        return graphs

    def way_in(self, at: Coordinates, pair: Pair, graphs: Graphs) -> Option:
        """Of the ways in which a drawing parts the pair, the one that strains the graphs least."""
        ways = [option for option in self.separation.options(pair) if holds(option, at)]
        return min(ways, key=lambda o: self.strain(graphs, o)) if ways[1:] else ways[0]

    def part_all(self, graphs: Graphs, at: Coordinates, pairs: Sequence[Pair]) -> None:
        """As `way_in` would for each, but on the path lengths from before the first."""
        x, y = graphs
        head, tail = interleaved(x.head, y.head), interleaved(x.tail, y.tail)
        spans = np.repeat((x.span, y.span), 2)
        limits = np.repeat([math.inf if k is None else k for k in self._limits], 2)
        harm = np.repeat([self._harm(axis, 0) for axis in (0, 1)], 2)

        def strain(a: Ints, b: Ints, weights: Ints) -> Any:
            lengths = head[a] + weights + tail[b]
            shares = (lengths - spans) / (spans + 1)
            return np.where(shares <= 0, shares, shares * np.where(lengths > limits, _MUCH, harm))

        for graph, arcs, values in zip(graphs, self.separation.parting(pairs, at, strain), at):
            if arcs:
                graph.extend(arcs, in_order(values), values)

    @property
    def small(self) -> bool:
        """In a small problem most chains are near a critical path; in a large one few are."""
        return len(self.problem.start[0]) + len(self.problem.start[1]) <= tuning.SMALL

    @cached_property
    def sweep_work(self) -> float:
        """The work of looking for conflicts once."""
        return 0.1 + len(self.separation) / 700 + sum(map(len, self.problem.start)) / 20_000

    def goes_on(self) -> bool:
        has_work = self.work < self.allowance or not self.bounds.fits
        return has_work and not self.bounds.closed and not self.clock.expired()

    def strain(self, graphs: Graphs, option: Option) -> float:
        """How much of the span the longest path through this option would take, less one.

        Above 0 the drawing grows; that counts for more where it hurts the goal more.
        """
        axis, a, b, weight = option
        graph = graphs[axis]
        length = graph.head[a] + weight + graph.tail[b]
        strain = (length - graph.span) / (graph.span + 1)
        return strain if strain <= 0 else strain * self._harm(axis, length)

    def _harm(self, axis: int, length: int) -> float:
        if (limit := self._limits[axis]) is not None and length > limit:
            return _MUCH
        return 1 / _MUCH if self.bounds.goal.objective == ("width", "height")[1 - axis] else 1
