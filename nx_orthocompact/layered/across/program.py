"""A linear programme on difference constraints, with a price on the size of some linear terms.

A hub in the middle of its fan is a term in three variables, which a minimum-cost flow cannot hold.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.constraints.anchors import Anchor

# Rounding all variables down after one shift keeps every difference constraint. Solutions are
# halves and quarters, so this shift leaves none of them on the edge between two whole numbers.
_SHIFT = 0.4871
# These took the least time, on small and on large programmes.
_PARAMETERS = "use_dual_simplex:true use_preprocessing:false"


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


def cheapest(count: int, arcs: Iterable[Arc], terms: Iterable[Term]) -> list[int]:
    """Whole values that meet the arcs, and cost as little as rounding allows.

    It solves the dual, which has a row for each variable and only bounds for all the rest.
    """
    from ortools.linear_solver.python import model_builder_helper as lp

    model = lp.ModelBuilderHelper()
    for _ in range(count):
        row = model.add_linear_constraint()
        model.set_constraint_lower_bound(row, 0)
        model.set_constraint_upper_bound(row, 0)

    def add_column(
        factors: Iterable[tuple[int, float]], cost: float, low: float, high: float
    ) -> None:
        column = model.add_var()
        model.set_var_lower_bound(column, low)
        model.set_var_upper_bound(column, high)
        model.set_var_objective_coefficient(column, cost)
        for row, factor in factors:
            model.safe_add_term_to_constraint(row, column, factor)

    for a, b, weight in arcs:
        add_column(((a, 1), (b, -1)), -weight, 0, math.inf)
    for factors, constant, price in terms:
        add_column(factors, -constant, -price, price)
    solver = lp.ModelSolverHelper("glop")
    solver.set_solver_specific_parameters(_PARAMETERS)
    solver.solve(model)
    if solver.status() != lp.SolveStatus.OPTIMAL:
        raise ArithmeticError(f"the linear programme ended as {solver.status().name}")
    values = solver.dual_values().tolist()
    return [math.floor(value - values[0] + _SHIFT) for value in values]
