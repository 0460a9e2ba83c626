"""Minimum-cost tension by steepest descent, for a start that is only a few steps off.

Each step raises the set of variables that gains most, which is a minimum cut (Kolmogorov and
Shioura 2009). For the directions of a shape that is many times quicker than the dual flow.
"""

from collections.abc import Sequence

import numpy as np

from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.compaction.core.tension import Contradiction, priced_arcs
from nx_orthocompact.model.overlaps import Ints


def descend(start: Sequence[int], arcs: Sequence[Arc], pulls: Sequence[Pull]) -> list[int]:
    """A cheapest solution, with variable 0 at 0. The start need not meet the arcs."""
    tails, heads, weights, prices = priced_arcs(arcs, pulls)
    at = np.array(start, np.int64)
    lack = weights - at[heads] + at[tails]
    step = 1 << (int(lack.max(initial=0)) // 4 | 1).bit_length() - 1
    while step:
        raised = _best_to_raise(len(at), tails, heads, prices, lack, step)
        at[raised] += step
        lack = weights - at[heads] + at[tails]
        if not len(raised):
            step //= 2
    if (lack[: len(arcs)] > 0).any():
        raise Contradiction("the arcs contradict each other")
    return list((at - at[0]).tolist())


def _best_to_raise(
    count: int, tails: Ints, heads: Ints, prices: Ints, lack: Ints, step: int
) -> Ints:
    """The least such set, so the result does not depend on the flow that is found."""
    from ortools.graph.python.max_flow import SimpleMaxFlow

    gain = prices * lack.clip(0, step)  # from raising an arc's head alone
    loss = prices * (lack + step).clip(0, step) - gain  # beyond that, from raising its tail alone
    balance = np.zeros(count, np.int64)
    np.add.at(balance, heads, gain)
    np.subtract.at(balance, tails, gain)
    tight, gaining, losing = loss > 0, np.flatnonzero(balance > 0), np.flatnonzero(balance < 0)
    if not len(gaining):
        return gaining
    source, sink = count, count + 1
    network = SimpleMaxFlow()
    network.add_arcs_with_capacity(
        np.concatenate((tails[tight], np.full(len(gaining), source), losing)),
        np.concatenate((heads[tight], gaining, np.full(len(losing), sink))),
        np.concatenate((loss[tight], balance[gaining], -balance[losing])),
    )
    if network.solve(source, sink) != network.OPTIMAL:
        raise OverflowError("the prices are too large for the flow solver")
    raised = np.array(network.get_source_side_min_cut(), np.int64)
    return raised[raised < count]
