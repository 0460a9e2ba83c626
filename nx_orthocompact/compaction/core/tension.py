"""Minimum-cost tension: the coordinates that meet arcs and pay least for pulls.

It is the dual of a minimum-cost flow, in which an arc has no capacity limit and a pull has its
price as the limit, each way. The coordinates are the longest paths in the residual network.
"""

from collections.abc import Sequence
from itertools import chain

import numpy as np

from nx_orthocompact.compaction.core.paths import Contradiction as Contradiction
from nx_orthocompact.compaction.core.paths import LongestPaths, in_order
from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.model.overlaps import Ints


def priced_arcs(arcs: Sequence[Arc], pulls: Sequence[Pull]) -> tuple[Ints, Ints, Ints, Ints]:
    """Tails, heads, weights and prices: the arcs, dearer than all pulls, then pulls both ways."""
    hard = np.fromiter(chain.from_iterable(arcs), np.int64, 3 * len(arcs)).reshape(-1, 3)
    soft = np.fromiter(chain.from_iterable(pulls), np.int64, 4 * len(pulls)).reshape(-1, 4)
    tails = np.concatenate((hard[:, 0], soft[:, 0], soft[:, 1]))
    heads = np.concatenate((hard[:, 1], soft[:, 1], soft[:, 0]))
    weights = np.concatenate((hard[:, 2], soft[:, 2], -soft[:, 2]))
    unlimited = int(soft[:, 3].sum()) + 1
    prices = np.concatenate((np.full(len(hard), unlimited), soft[:, 3], soft[:, 3]))
    return tails, heads, weights, prices


def least_tension(
    count: int, arcs: Sequence[Arc], pulls: Sequence[Pull], near: Sequence[int] | None = None
) -> list[int]:
    """A cheapest solution for `count` variables, with variable 0 at 0.

    It does not depend on which optimal flow is found. `near`, any solution, makes it quicker.
    """
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    tails, heads, weights, capacities = priced_arcs(arcs, pulls)
    base = np.zeros(count, np.int64) if near is None else np.array(near)
    weights -= base[heads] - base[tails]
    if ((tails == heads) & (weights > 0))[: len(arcs)].any():
        raise Contradiction("an arc puts a chain beyond itself")

    network = SimpleMinCostFlow()
    numbers = network.add_arcs_with_capacity_and_unit_cost(tails, heads, capacities, -weights)
    if network.solve() != network.OPTIMAL:
        raise OverflowError("the lengths are too large for the flow solver")
    flow = network.flows(numbers)

    forward, backward = flow < capacities, flow > 0
    forward[: len(arcs)] = True
    residual = zip(
        np.concatenate((tails[forward], heads[backward])).tolist(),
        np.concatenate((heads[forward], tails[backward])).tolist(),
        np.concatenate((weights[forward], -weights[backward])).tolist(),
    )
    shift = LongestPaths((-base).tolist())
    shift.extend(residual, in_order(base.tolist()))
    at = base + shift.at
    return list((at - at[0]).tolist())
