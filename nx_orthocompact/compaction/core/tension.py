"""Minimum-cost tension: the coordinates that meet arcs and pay least for pulls.

It is the dual of a minimum-cost flow, in which an arc has no capacity limit and a pull has its
price as the limit, each way. The coordinates are the longest paths in the residual network.
"""

import math
import sys
from collections.abc import Sequence
from heapq import heappop, heappush
from itertools import chain

import numpy as np

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.paths import Contradiction as Contradiction
from nx_orthocompact.compaction.core.paths import LongestPaths, in_order
from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.model.overlaps import Ints

_solved_in_python = 0  # arcs and pulls, by this process; it decides the time, never the result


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
    global _solved_in_python
    size = len(arcs) + len(pulls)
    # Most of the flow solver's import time is OR-Tools' shared library, which its solvers share.
    worth_loading = "ortools" in sys.modules or _solved_in_python > tuning.SMALL_FLOWS
    if size > (tuning.TINY_FLOW if worth_loading else tuning.SMALL_FLOW):
        return _by_cost_scaling(count, arcs, pulls, near)
    _solved_in_python += size
    return _by_shortest_paths(count, arcs, pulls, near)


def _by_shortest_paths(
    count: int, arcs: Sequence[Arc], pulls: Sequence[Pull], near: Sequence[int] | None
) -> list[int]:
    """Successive shortest paths. A small drawing is done with it before OR-Tools would be loaded.

    The coordinates are the potentials: they always meet each arc that has capacity left.
    """
    start = LongestPaths([0] * count if near is None else near)
    start.extend(arcs)
    at, surplus = start.at, [0] * count
    room: list[float] = []  # by residual arc; i ^ 1 is the reverse of i
    leaving: list[list[tuple[int, int, int]]] = [[] for _ in at]
    hard = ((a, b, weight, 0) for a, row in enumerate(start.after) for b, weight in row.items())
    for a, b, weight, price in chain(hard, (pull for pull in pulls if pull[3])):
        flow = price * ((at[b] - at[a] < weight) - (at[b] - at[a] > weight))
        surplus[a] -= flow
        surplus[b] += flow
        leaving[a].append((b, weight, len(room)))
        leaving[b].append((a, -weight, len(room) + 1))
        room += (price - flow, price + flow) if price else (math.inf, 0)
    for source in range(count):
        while surplus[source] > 0:
            found, done, heap = {source: (0, -1, -1)}, [], [(0, False, source)]
            while True:
                distance, _, v = heappop(heap)
                if surplus[v] < 0:
                    break
                if distance == found[v][0]:
                    done.append(v)
                    for w, weight, i in leaving[v]:
                        if room[i]:
                            further = distance + at[w] - at[v] - weight
                            if w not in found or further < found[w][0]:
                                found[w] = further, v, i
                                heappush(heap, (further, surplus[w] >= 0, w))
            for u in done:
                at[u] += distance - found[u][0]
            path, u = [], v
            while u != source:
                _, u, i = found[u]
                path.append(i)
            flow = int(min(surplus[source], -surplus[v], *(room[i] for i in path)))
            surplus[source] -= flow
            surplus[v] += flow
            for i in path:
                room[i] -= flow
                room[i ^ 1] += flow
    least = LongestPaths([0] * count)
    least.extend(
        ((a, b, weight) for a, row in enumerate(leaving) for b, weight, i in row if room[i]),
        in_order(at),
        at,
    )
    return [value - least.at[0] for value in least.at]


def _by_cost_scaling(
    count: int, arcs: Sequence[Arc], pulls: Sequence[Pull], near: Sequence[int] | None
) -> list[int]:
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
