"""Minimum-cost tension by steepest descent, for a start that is only a few steps off.

Each step raises the set of variables that gains most, which is a minimum cut (Kolmogorov and
Shioura 2009). For the directions of a shape that is many times quicker than the dual flow.
"""

from collections.abc import Sequence
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.compaction.problem import Arc, Pull
from nx_orthocompact.compaction.tension import Contradiction

_Ints = NDArray[np.int64]


def descend(start: Sequence[int], arcs: Sequence[Arc], pulls: Sequence[Pull]) -> list[int]:
    """A cheapest solution, with variable 0 at 0. The start need not meet the arcs."""
    hard = np.fromiter(chain.from_iterable(arcs), np.int64).reshape(-1, 3)
    soft = np.fromiter(chain.from_iterable(pulls), np.int64).reshape(-1, 4)
    tails = np.concatenate((hard[:, 0], soft[:, 0], soft[:, 1]))
    heads = np.concatenate((hard[:, 1], soft[:, 1], soft[:, 0]))
    weights = np.concatenate((hard[:, 2], soft[:, 2], -soft[:, 2]))
    prices = np.concatenate((np.full(len(hard), soft[:, 3].sum() + 1), soft[:, 3], soft[:, 3]))
    at = np.array(start, np.int64)
    lack = weights - at[heads] + at[tails]
    step = 1 << (int(lack.max(initial=0)) // 4 | 1).bit_length() - 1
    while step:
        raised = _best_to_raise(len(at), tails, heads, prices, lack, step)
        at[raised] += step
        lack = weights - at[heads] + at[tails]
        if not len(raised):
            step //= 2
    if (lack[: len(hard)] > 0).any():
        raise Contradiction("the arcs contradict each other")
    return list((at - at[0]).tolist())


def _best_to_raise(
    count: int, tails: _Ints, heads: _Ints, prices: _Ints, lack: _Ints, step: int
) -> _Ints:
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
