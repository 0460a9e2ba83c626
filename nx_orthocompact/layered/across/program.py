"""A linear programme on difference constraints, with a price on the size of some linear terms.

A hub in the middle of its fan is a term in three variables, which a minimum-cost flow cannot hold.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.constraints.anchors import Anchor

# Rounding all variables down after one shift keeps every difference constraint. Solutions are
# halves and quarters, so this shift leaves none of them on the edge between two whole numbers.
_SHIFT = 0.4871
# These took the least time, on small and on large programmes.
_AT_FIRST = "use_dual_simplex:true use_preprocessing:false"
_AGAIN = "use_dual_simplex:false use_preprocessing:false"


class Term(NamedTuple):
    """A sum of multiples of variables, and a constant. Each unit of its size costs `price`."""

    factors: Sequence[tuple[int, float]]
    constant: float
    price: float


def distance(a: Anchor, b: Anchor, price: float) -> Term:
    return Term(((b[0], 1), (a[0], -1)), b[1] - a[1], price)


def off_middle(own: Anchor, first: Anchor, last: Anchor, price: float) -> Term:
    factors = (own[0], 1), (first[0], -0.5), (last[0], -0.5)
    return Term(factors, own[1] - (first[1] + last[1]) / 2, price)


class Programme:
    """It solves the dual, which has a row for each variable and only bounds for all the rest.

    A further arc is a further column there, so each solution starts from the one before it.
    """

    def __init__(self, count: int, terms: Iterable[Term]) -> None:
        from ortools.linear_solver.pywraplp import Solver

        self._solver = Solver.CreateSolver("GLOP")
        self._rows = [self._solver.RowConstraint(0, 0, "") for _ in range(count)]
        self._objective = self._solver.Objective()
        self._arcs: set[Arc] = set()
        self._is_solved = False
        for factors, constant, price in terms:
            self._add_column(factors, -constant, -price, price)

    def cheapest(self, arcs: Iterable[Arc]) -> list[int]:
        """Whole values that meet these arcs and all earlier ones, as cheap as rounding allows."""
        for a, b, weight in arcs:
            if (a, b, weight) not in self._arcs:
                self._arcs.add((a, b, weight))
                self._add_column(((a, 1), (b, -1)), -weight, 0, math.inf)
        self._solver.SetSolverSpecificParametersAsString(_AGAIN if self._is_solved else _AT_FIRST)
        if (status := self._solver.Solve()) != self._solver.OPTIMAL:
            raise ArithmeticError(f"the linear programme ended with status {status}")
        self._is_solved = True
        values = [row.dual_value() for row in self._rows]
        return [math.floor(value - values[0] + _SHIFT) for value in values]

    def _add_column(
        self, factors: Iterable[tuple[int, float]], cost: float, low: float, high: float
    ) -> None:
        column = self._solver.NumVar(low, high, "")
        self._objective.SetCoefficient(column, cost)
        sums: dict[int, float] = defaultdict(float)
        for row, factor in factors:
            sums[row] += factor
        for row, factor in sums.items():
            self._rows[row].SetCoefficient(column, factor)
