"""Difference constraints that grow by attempts, so that they always keep a solution."""

import math
from collections.abc import Iterator, Sequence

from nx_orthocompact.compaction.core.paths import ConstraintGraph, in_order
from nx_orthocompact.compaction.core.problem import Arc


class System:
    def __init__(self, arcs: Sequence[Arc], near: Sequence[int]) -> None:
        """`near` has a value for each variable. The nearer it is to a solution, the quicker."""
        self._graph = ConstraintGraph([0] * len(near), [0] * len(near), arcs, in_order(near))

    @property
    def span(self) -> int:
        """The least extent of a solution."""
        return self._graph.span

    def arcs(self) -> Iterator[Arc]:
        for a, after in enumerate(self._graph.after):
            for b, weight in after.items():
                yield a, b, weight

    def attempt(self, arcs: Sequence[Arc], limit: float = math.inf) -> bool:
        """Add all of the arcs, unless they contradict the others or make the span pass a limit."""
        graph = self._graph
        limit, mark = max(limit, graph.span), graph.mark()
        for arc in arcs:
            if graph.span_with(*arc) > limit or graph.add(*arc):
                graph.undo(mark)
                return False
        return True

    def hold(self, arcs: Sequence[Arc], solution: Sequence[int]) -> None:
        """Add many arcs at once, which a solution of all the others meets too."""
        self._graph.extend(arcs, in_order(solution), solution)
