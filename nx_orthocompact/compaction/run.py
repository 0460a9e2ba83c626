"""One call of the solver: the problem as every method needs it, and the work done on it."""

import math
from functools import cached_property

from nx_orthocompact.compaction.bounds import Bounds, Progress
from nx_orthocompact.compaction.conflicts import Graphs, Option, Separation
from nx_orthocompact.compaction.problem import Problem
from nx_orthocompact.representation.settings import Clock, Goal


class Run:
    def __init__(
        self,
        problem: Problem,
        goal: Goal,
        clock: Clock,
        beat: int | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.problem, self.clock = problem, clock
        self.separation = Separation(problem)
        start = self.separation.framed(problem.start)
        self.root = self.separation.graphs(start)  # arcs that hold in every wanted drawing
        least = self.root[0].span, self.root[1].span
        self.bounds = Bounds(goal, start, least, (self._most(0), self._most(1)), beat, progress)
        self.search_nodes = 0
        self.work = 0.0  # counted, not timed, so that results repeat; a unit is about 1 ms
        self.allowance = math.inf

    def _most(self, axis: int) -> int:
        """A span that no drawing needs to exceed: a longest path leaves each chain only once."""
        below, above = self.separation.margins[axis]
        gaps = len(below) * self.separation.widest_gap
        return gaps + sum(below) + sum(above) + sum(max(0, w) for *_, w in self.problem.arcs[axis])

    def graphs(self) -> Graphs:
        return self.root[0].copy(), self.root[1].copy()

    @cached_property
    def sweep_work(self) -> float:
        """The work of looking for conflicts once."""
        return 0.1 + len(self.separation) / 700 + sum(map(len, self.problem.start)) / 20_000

    def goes_on(self) -> bool:
        return not self.bounds.closed and self.work < self.allowance and not self.clock.expired()

    def strain(self, graphs: Graphs, option: Option) -> float:
        """How much of the span the longest path through this option would take, less one.

        Above 0 the drawing grows; that counts for more where it hurts the goal more.
        """
        axis, a, b, weight = option
        graph, goal = graphs[axis], self.bounds.goal
        length = graph.head[a] + weight + graph.tail[b]
        strain = (length - graph.span) / (graph.span + 1)
        if strain <= 0:
            return strain
        limit = goal.max_height if axis else goal.max_width
        if limit is not None and length > limit:
            return strain * 1000
        return strain / 1000 if goal.objective == ("width", "height")[1 - axis] else strain
