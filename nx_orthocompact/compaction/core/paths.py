"""The constraint graph of one axis, with its longest paths kept current as arcs come and go."""

from collections import deque
from collections.abc import Iterable, Sequence

from nx_orthocompact.compaction.core.problem import HIGH, Arc

Adjacency = list[list[tuple[int, int]]]
Mark = tuple[int, int, int]


class ConstraintGraph:
    """`head[v]` is the least coordinate of chain v, and `tail[v]` the least room beyond it.

    So `head` is the least solution of the arcs, and `span` its extent. The arcs must have a
    solution, and `order` should list the chains as they lie in one: then one pass finds the paths.
    """

    def __init__(
        self, head: Sequence[int], tail: Sequence[int], arcs: Iterable[Arc], order: Sequence[int]
    ) -> None:
        self.head, self.tail = list(head), list(tail)
        self.after: Adjacency = [[] for _ in head]
        self.before: Adjacency = [[] for _ in head]
        self._upper_bounds = False
        self._arcs: list[Arc] = []
        self._trail: list[tuple[list[int], int, int]] = []
        self.span = 0
        self.extend(arcs, order)

    def extend(self, arcs: Iterable[Arc], order: Sequence[int]) -> None:
        """Add many arcs for good."""
        for a, b, weight in arcs:
            self.after[a].append((b, weight))
            self.before[b].append((a, weight))
            if weight < 0:
                self._upper_bounds = True
        settle(self.head, self.after, order)
        settle(self.tail, self.before, order[::-1])
        self.span = max(map(int.__add__, self.head, self.tail))

    def copy(self) -> "ConstraintGraph":
        twin = object.__new__(ConstraintGraph)
        twin.head, twin.tail, twin.span = self.head[:], self.tail[:], self.span
        twin.after, twin.before = ([row[:] for row in rows] for rows in (self.after, self.before))
        twin._upper_bounds, twin._arcs, twin._trail = self._upper_bounds, [], []
        return twin

    def least(self) -> list[int]:
        at = self.head[:]
        at[HIGH] = self.span
        return at

    def greatest(self, span: int) -> list[int]:
        at = [span - room for room in self.tail]
        at[:2] = 0, span
        return at

    def closes_cycle(self, a: int, b: int, weight: int) -> bool:
        """Would this arc make a cycle of positive weight, and so leave no solution?"""
        if a == b:
            return weight > 0
        head, tail, after = self.head, self.tail, self.after
        head_a, tail_a, only_rising = head[a], tail[a], not self._upper_bounds
        reached, queue = {b: weight}, deque([b])
        while queue:
            v = queue.popleft()
            length = reached[v]
            # No path from v to a is longer than the difference of their heads, or of their tails.
            slack = min(head_a - head[v], tail[v] - tail_a)
            if length + slack <= 0 or (only_rising and slack < 0):
                continue
            for w, step in after[v]:
                if w == a:
                    if length + step > 0:
                        return True
                elif w not in reached or (
                    reached[w] < length + step and not (only_rising and reached[w] > 0)
                ):
                    reached[w] = length + step
                    queue.append(w)
        return False

    def add(self, a: int, b: int, weight: int) -> None:
        """Add an arc that closes no positive cycle, until `undo`."""
        self.after[a].append((b, weight))
        self.before[b].append((a, weight))
        self._arcs.append((a, b, weight))
        if weight < 0:
            self._upper_bounds = True
        self.span = max(self.span, self.head[a] + weight + self.tail[b])
        self._raise(self.head, self.after, b, self.head[a] + weight)
        self._raise(self.tail, self.before, a, self.tail[b] + weight)

    def _raise(self, length: list[int], onward: Adjacency, first: int, value: int) -> None:
        if length[first] >= value:
            return
        trail = self._trail
        trail.append((length, first, length[first]))
        length[first] = value
        queue = [first]
        for v in queue:
            value = length[v]
            for w, step in onward[v]:
                if length[w] < value + step:
                    trail.append((length, w, length[w]))
                    length[w] = value + step
                    queue.append(w)

    def mark(self) -> Mark:
        return len(self._arcs), len(self._trail), self.span

    def undo(self, mark: Mark) -> None:
        arcs, changes, self.span = mark
        while len(self._arcs) > arcs:
            a, b, _ = self._arcs.pop()
            self.after[a].pop()
            self.before[b].pop()
        for length, v, old in reversed(self._trail[changes:]):
            length[v] = old
        del self._trail[changes:]


def settle(length: list[int], onward: Adjacency, order: Sequence[int]) -> None:
    """Raise lengths until every arc holds, by passes back and forth (Yen's Bellman-Ford)."""
    stale = bytearray([1]) * len(length)
    for _ in range(len(length) + 2):
        for v in order:
            if stale[v]:
                stale[v], value = 0, length[v]
                for w, step in onward[v]:
                    if length[w] < value + step:
                        length[w], stale[w] = value + step, 1
        if 1 not in stale:
            return
        order = order[::-1]
    raise ValueError("the arcs contradict each other")


def in_order(at: Sequence[int]) -> list[int]:
    return sorted(range(len(at)), key=at.__getitem__)


def topological_numbering(count: int, arcs: Iterable[Arc]) -> list[int]:
    """The least solution of arcs without a cycle, in linear time."""
    after: Adjacency = [[] for _ in range(count)]
    waiting, at = [0] * count, [0] * count
    for a, b, weight in arcs:
        after[a].append((b, weight))
        waiting[b] += 1
    ready = [v for v in range(count) if not waiting[v]]
    for v in ready:
        for w, weight in after[v]:
            if at[w] < at[v] + weight:
                at[w] = at[v] + weight
            waiting[w] -= 1
            if not waiting[w]:
                ready.append(w)
    if len(ready) < count:
        raise ValueError("the arcs have a cycle")
    return at
