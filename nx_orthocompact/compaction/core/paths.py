"""Difference constraints, solved as longest paths that are kept current as arcs come and go."""

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush
from typing import TypeVar

from nx_orthocompact.compaction.core.problem import HIGH, Arc

Adjacency = list[dict[int, int]]  # by variable: its neighbours, each with its heaviest arc
Order = Sequence[int]
Guide = Sequence[int] | None
Mark = tuple[int, int, int, int, int]
Length = TypeVar("Length", int, float)


class Contradiction(ValueError):
    """The arcs have no solution."""


class LongestPaths:
    """`at` is the least solution of the arcs that lies nowhere below the values it began with.

    So begun with a solution, it moves only what a new arc pushes (Ramalingam et al. 1999).
    """

    def __init__(self, at: Iterable[int]) -> None:
        self.at = list(at)
        self.after: Adjacency = [{} for _ in self.at]
        self.visits = 0  # of variables by all pushes so far, for callers that count work
        self._arcs: list[tuple[int, int, int | None]] = []  # each with the weight it replaced
        self._moves: list[tuple[int, int]] = []

    def extend(self, arcs: Iterable[Arc], order: Order | None = None, guide: Guide = None) -> None:
        """Add many arcs for good, or raise `Contradiction`. `settle` explains the two hints."""
        at, after, stale = self.at, self.after, bytearray(len(self.at))
        for a, b, weight in arcs:
            if after[a].get(b, weight) <= weight and (a != b or weight > 0):
                after[a][b] = weight
                if at[a] + weight > at[b]:
                    stale[a] = 1
        if 1 in stale:
            settle(at, after, in_order(at) if order is None else order, stale, guide)

    def copy(self) -> "LongestPaths":
        twin = LongestPaths(())
        twin.at, twin.after = self.at[:], list(map(dict.copy, self.after))
        return twin

    def add(self, a: int, b: int, weight: int) -> int:
        """Add the arc, until `undo`, and return 0. If it would close a cycle of positive weight,
        leave all as it is and return its excess: how far the weight must fall for it to fit.
        """
        at, after = self.at, self.after
        need = at[a] + weight - at[b]
        if a == b:
            return max(need, 0)
        if need > 0:
            # Dijkstra's search on the slack of the arcs finds how far each variable is pushed.
            pushed, heap = {b: need}, [(-need, b)]
            while heap:
                by, v = heappop(heap)
                if v == a:
                    self.visits += len(pushed)
                    return -by
                if -by == pushed[v]:
                    value = at[v] - by
                    for w, step in after[v].items():
                        more = value + step - at[w]
                        if more > 0 and (w not in pushed or more > pushed[w]):
                            pushed[w] = more
                            heappush(heap, (-more, w))
            self.visits += len(pushed)
            self._moves += pushed.items()
            for v, by in pushed.items():
                at[v] += by
        old = after[a].get(b)
        if old is None or old < weight:
            self._arcs.append((a, b, old))
            after[a][b] = weight
        return 0

    def mark(self) -> tuple[int, int]:
        return len(self._arcs), len(self._moves)

    def undo(self, arcs: int, moves: int) -> None:
        at, after = self.at, self.after
        while len(self._arcs) > arcs:
            a, b, old = self._arcs.pop()
            if old is None:
                del after[a][b]
            else:
                after[a][b] = old
        for v, by in self._moves[moves:]:
            at[v] -= by
        del self._moves[moves:]


class ConstraintGraph:
    """The longest paths of one axis, from both borders.

    `head[v]` is the least coordinate of chain v, and `tail[v]` the least room beyond it. So `head`
    is the least solution of the arcs, and `span` its extent.
    """

    def __init__(
        self,
        head: Sequence[int],
        tail: Sequence[int],
        arcs: Iterable[Arc],
        order: Order,
        guide: Guide = None,
    ) -> None:
        self._use(LongestPaths(head), LongestPaths(tail))
        self._upper_bounds = False
        self.span = 0
        self.extend(arcs, order, guide)

    def _use(self, forward: LongestPaths, backward: LongestPaths) -> None:
        self._forward, self.head, self.after = forward, forward.at, forward.after
        self._backward, self.tail, self.before = backward, backward.at, backward.after
        self.visits = 0  # of chains by `closes_cycle`, for callers that count work

    def extend(self, arcs: Iterable[Arc], order: Order, guide: Guide = None) -> None:
        """Add many arcs for good, or raise `Contradiction`."""
        head, tail, after, before = self.head, self.tail, self.after, self.before
        stale_head, stale_tail = bytearray(len(head)), bytearray(len(head))
        for a, b, weight in arcs:
            if after[a].get(b, weight) <= weight and (a != b or weight > 0):
                after[a][b] = before[b][a] = weight
                if head[a] + weight > head[b]:
                    stale_head[a] = 1
                if tail[b] + weight > tail[a]:
                    stale_tail[b] = 1
                if weight < 0:
                    self._upper_bounds = True
        settle(head, after, order, stale_head, guide)
        settle(tail, before, order[::-1], stale_tail, guide and [-value for value in guide])
        self.span = max(map(int.__add__, self.head, self.tail))

    def copy(self) -> "ConstraintGraph":
        twin = object.__new__(ConstraintGraph)
        twin._use(self._forward.copy(), self._backward.copy())
        twin._upper_bounds, twin.span = self._upper_bounds, self.span
        return twin

    def least(self) -> list[int]:
        at = self.head[:]
        at[HIGH] = self.span
        return at

    def greatest(self, span: int) -> list[int]:
        at = [span - room for room in self.tail]
        at[:2] = 0, span
        return at

    def span_with(self, a: int, b: int, weight: int) -> int:
        """The span once this arc is added, if it closes no cycle."""
        return max(self.span, self.head[a] + weight + self.tail[b])

    def closes_cycle(self, a: int, b: int, weight: int) -> bool:
        """Would this arc make a cycle of positive weight, and so leave no solution?"""
        if a == b:
            return weight > 0
        head, tail, after = self.head, self.tail, self.after
        head_a, tail_a, only_rising = head[a], tail[a], not self._upper_bounds
        # No path from v to a is longer than the difference of their heads, or of their tails. The
        # search takes first the chain for which the former leaves the heaviest cycle possible.
        most = head_a + weight - head[b]
        if most <= 0 or weight + tail[b] <= tail_a:
            return False
        best, heap = {b: most}, [(-most, b)]
        while heap:
            most, v = heappop(heap)
            length = head[v] - head_a - most
            if -most < best[v] or length + tail[v] <= tail_a:
                continue
            self.visits += 1
            for w, step in after[v].items():
                most = length + step + head_a - head[w]
                if most > 0 and (w not in best or most > best[w]):
                    if w == a:
                        return True
                    if not only_rising or (head[w] <= head_a and tail[w] >= tail_a):
                        best[w] = most
                        heappush(heap, (-most, w))
        return False

    def add(self, a: int, b: int, weight: int) -> int:
        """As `LongestPaths.add`: 0 if the arc was added, or else its excess."""
        if excess := self._forward.add(a, b, weight):
            return excess
        self._backward.add(b, a, weight)
        self.span = self.span_with(a, b, weight)
        if weight < 0:
            self._upper_bounds = True
        return 0

    def mark(self) -> Mark:
        return *self._forward.mark(), *self._backward.mark(), self.span

    def undo(self, mark: Mark) -> None:
        self._forward.undo(mark[0], mark[1])
        self._backward.undo(mark[2], mark[3])
        self.span = mark[4]


def settle(
    length: list[int], onward: Adjacency, order: Order, stale: bytearray, guide: Guide = None
) -> None:
    """Raise lengths until every arc holds, by passes back and forth (Yen's Bellman-Ford).

    `stale` marks the variables whose arcs may not hold yet. If `order` lists all as they lie in a
    solution, one pass does for arcs that point forwards. Upper bounds can take many; but given that
    solution as `guide`, Dijkstra's search finishes the job after the first (as in Johnson 1977).
    """
    for _ in range(len(length) + 2):
        for v in order:
            if stale[v]:
                stale[v], value = 0, length[v]
                for w, step in onward[v].items():
                    if length[w] < value + step:
                        length[w], stale[w] = value + step, 1
        if 1 not in stale:
            return
        if guide:
            heap = sorted((guide[v] - length[v], v) for v in order if stale[v])
            while heap:
                if stale[v := heappop(heap)[1]]:
                    stale[v], value = 0, length[v]
                    for w, step in onward[v].items():
                        if length[w] < value + step:
                            if guide[w] < guide[v] + step:
                                raise Contradiction("the guide is no solution of the arcs")
                            length[w], stale[w] = value + step, 1
                            heappush(heap, (guide[w] - value - step, w))
            return
        order = order[::-1]
    raise Contradiction("the arcs contradict each other")


def in_order(at: Sequence[int]) -> list[int]:
    return sorted(range(len(at)), key=at.__getitem__)


def topological_numbering(count: int, arcs: Iterable[Arc]) -> list[int]:
    """The least solution of arcs without a cycle, in linear time and with no order known."""
    after: list[list[tuple[int, int]]] = [[] for _ in range(count)]
    for a, b, weight in arcs:
        after[a].append((b, weight))
    return _in_one_pass([0] * count, after)[0]


def acyclic_paths(
    reach: Sequence[Length], after: Sequence[Sequence[tuple[int, Length]]]
) -> tuple[list[Length], list[Length]]:
    """`head` and `tail` as in `ConstraintGraph`, for arcs that have no cycle and are used once.

    Chain v needs `reach[v]` on each side, and `after[v]` lists the chains beyond it with how far.
    """
    (head, order), tail = _in_one_pass(list(reach), after), list(reach)
    for v in reversed(order):
        for w, weight in after[v]:
            if tail[v] < tail[w] + weight:
                tail[v] = tail[w] + weight
    return head, tail


def _in_one_pass(
    at: list[Length], after: Sequence[Sequence[tuple[int, Length]]]
) -> tuple[list[Length], list[int]]:
    """Raise the values in a topological order, which is returned with them."""
    waiting = [0] * len(after)
    for arcs in after:
        for w, _ in arcs:
            waiting[w] += 1
    order = [v for v, count in enumerate(waiting) if not count]
    for v in order:
        value = at[v]
        for w, weight in after[v]:
            if at[w] < value + weight:
                at[w] = value + weight
            waiting[w] -= 1
            if not waiting[w]:
                order.append(w)
    if len(order) < len(after):
        raise Contradiction("the arcs have a cycle")
    return at, order
