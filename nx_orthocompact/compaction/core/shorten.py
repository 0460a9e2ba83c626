"""Short edges inside the least box: a minimum-cost tension on each axis.

Separation is added only where it is needed, and always in a way that the last drawing has, so the
box stays and the result is a drawing. It is the best one with those ways, not over all of them.
"""

from collections.abc import Sequence
from itertools import chain, repeat

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.conflicts import Pair, Separation, holds, interleaved
from nx_orthocompact.compaction.core.paths import ConstraintGraph, in_order
from nx_orthocompact.compaction.core.problem import (
    HIGH,
    LOW,
    Arc,
    Arcs,
    Coordinates,
    Problem,
    Pull,
)
from nx_orthocompact.compaction.core.tension import least_tension
from nx_orthocompact.model.settings import Clock


def reserve(problem: Problem) -> float:
    """The seconds to keep for shortening when the time limit ends the search."""
    return 6 * tuning.SECONDS_A_PART * _size(problem)


def _size(problem: Problem) -> int:
    return len(problem.bodies) + len(problem.start[0]) + len(problem.start[1])


def shorten(
    problem: Problem, at: Coordinates, clock: Clock, separation: Separation | None = None
) -> Coordinates:
    """A drawing in the same box that pays less for the problem's pulls."""
    costs = list(map(_cost, problem.pulls, at))
    if not (cost := sum(costs)) or clock.left() < _size(problem) * tuning.SECONDS_A_PART:
        return at
    separation = Separation(problem) if separation is None else separation
    axes = [_Axis(separation, axis, not costs[axis]) for axis in (0, 1)]
    for _ in range(tuning.PASSES if len(separation) < tuning.ONE_PASS else 1):
        shorter, hemmed_in = _tighten(separation, axes, at, clock)
        before, cost = cost, sum(map(_cost, problem.pulls, shorter))
        if cost < before:
            at = shorter
        if (
            not hemmed_in
            or cost >= 0.99 * before
            or cost <= tuning.NEAR * sum(a.floor for a in axes)
        ):
            break
    return separation.framed(at)


def _cost(pulls: Sequence[Pull], at: Sequence[int]) -> int:
    return sum([price * abs(at[b] - at[a] - distance) for a, b, distance, price in pulls])


class _Axis:
    """Remembers its answers, since a later pass mostly asks what an earlier one did."""

    def __init__(self, separation: Separation, axis: int, met: bool) -> None:
        problem = separation.problem
        self._margins, self._arcs = separation.margins[axis], problem.arcs[axis]
        self._pulls, self._met = problem.pulls[axis], met
        self.floor = 0  # the cost if no bodies had to be parted, once that is known
        self._known: dict[frozenset[Arc], list[int]] = {}

    def cheapest(self, parting: Sequence[Arc], guide: list[int]) -> list[int]:
        if self._met:
            return guide
        if (key := frozenset(parting)) not in self._known:
            arcs = [*self._arcs, *parting]
            self._known[key] = _cheapest(self._margins, arcs, self._pulls, guide)
            if not parting:
                self.floor = _cost(self._pulls, self._known[key])
        return self._known[key]


def _tighten(
    separation: Separation, axes: Sequence[_Axis], guide: Coordinates, clock: Clock
) -> tuple[Coordinates, bool]:
    """The cheapest drawing, and whether any choice of the guide's had to be kept for it."""
    parting: Arcs = ([], [])
    # Without saturators nearly all that faces each other collides; with them, seldom anything.
    seeded = separation.problem.faces is None
    if seeded:
        _part(separation, separation.facing(guide), guide, guide, parting)
    while not clock.expired():
        x = axes[0].cheapest(parting[0], guide[0])
        if clock.expired():
            break
        at = x, axes[1].cheapest(parting[1], guide[1])
        conflicts = [] if at == guide else separation.some_conflicts(at)
        if not conflicts:
            return at, any(parting)
        if len(conflicts) > 10 and not seeded:
            _part(separation, separation.facing(guide), guide, guide, parting)
            seeded = True
        if separation.problem.faces is None and len(separation) < tuning.ONE_PASS:
            # Those with one way first: two frames that are parted sideways part their members too,
            # of which any other way would only hold one back.
            forced = [
                pair
                for pair in conflicts
                if sum(holds(option, guide) for option in separation.options(pair)) == 1
            ]
            conflicts = forced or conflicts
        _part(separation, conflicts, guide, at, parting)
    return guide, False


def _part(
    separation: Separation, pairs: Sequence[Pair], guide: Coordinates, at: Coordinates, arcs: Arcs
) -> None:
    """Part each pair in the guide's way that is nearest to holding."""
    now = interleaved(*at)
    more = separation.parting(pairs, guide, lambda a, b, weights: now[a] + weights - now[b])
    for axis in (0, 1):
        arcs[axis].extend(more[axis])


def _cheapest(
    margins: tuple[list[int], list[int]],
    arcs: Sequence[Arc],
    pulls: Sequence[Pull],
    guide: list[int],
) -> list[int]:
    """Chains on a critical path cannot move, so only the others go into the flow."""
    span = guide[HIGH]
    graph = ConstraintGraph(*margins, arcs, in_order(guide), guide)
    low, high = graph.head, graph.greatest(span)
    low[HIGH], high[LOW] = span, 0
    movable = [v for v in range(len(low)) if low[v] < high[v]]
    if len(movable) * max(200, len({low[v] for v in movable})) > tuning.FLOW_LIMIT:
        return _slide(graph, pulls, guide, movable, high)
    if not movable:
        return low
    # A fixed chain is variable 0 with an offset.
    number, offset = [0] * len(low), low[:]
    for i, v in enumerate(movable, 1):
        number[v], offset[v] = i, 0
    soft = [
        (number[a], number[b], distance + offset[a] - offset[b], price)
        for a, b, distance, price in pulls
        if number[a] or number[b]
    ]
    if not soft:
        return low
    # A chain's own limit is needless where an arc hands it on from another chain.
    hard, floors, ceilings = [], dict.fromkeys(movable), dict.fromkeys(movable)
    for a in movable:
        for b, weight in graph.after[a].items():
            if number[b] and high[a] + weight > low[b]:
                hard.append((number[a], number[b], weight))
                if weight > 0 and low[a] + weight == low[b]:
                    floors.pop(b, None)
                if weight > 0 and high[a] + weight == high[b]:
                    ceilings.pop(a, None)
    hard += [(0, number[v], low[v]) for v in floors] + [(number[v], 0, -high[v]) for v in ceilings]
    values = least_tension(len(movable) + 1, hard, soft, [0, *(guide[v] for v in movable)])
    for v, value in zip(movable, values[1:]):
        low[v] = value
    return low


def _slide(
    graph: ConstraintGraph,
    pulls: Sequence[Pull],
    guide: list[int],
    movable: list[int],
    high: list[int],
) -> list[int]:
    """In place of the flow: move one chain at a time to the weighted median of its pulls."""
    at = guide[:]
    pulls_on: dict[int, list[tuple[int, int, int]]] = {v: [] for v in movable}
    for a, b, distance, price in pulls:
        for v, other, offset in ((b, a, distance), (a, b, -distance)):
            if v in pulls_on:
                pulls_on[v].append((other, offset, price))
    order = sorted((v for v in movable if pulls_on[v]), key=at.__getitem__)
    # A tie goes the way that the sweep comes from, so that a whole path follows its first chain.
    for v, upwards in chain(zip(reversed(order), repeat(True)), zip(order, repeat(False))):
        targets = sorted(((at[u] + d, price) for u, d, price in pulls_on[v]), reverse=upwards)
        balance = sum(price for _, price in targets)
        for target, price in targets:
            balance -= 2 * price
            if balance <= 0:
                least = max([graph.head[v], *(at[u] + w for u, w in graph.before[v].items())])
                most = min([high[v], *(at[u] - w for u, w in graph.after[v].items())])
                at[v] = max(least, min(most, target))
                break
    return at
