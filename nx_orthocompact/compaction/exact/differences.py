"""Difference logic: a variable switches an arc on, and each longest path knows its switches.

So a cycle, or a path too long for the box, is explained by the few choices that lie on it. That is
what lets the search jump over all the others (Nieuwenhuis and Oliveras 2005).
"""

from heapq import heappop, heappush
from typing import Any

from nx_orthocompact.compaction.core.problem import HIGH, Coordinates, Option
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.exact.clauses import ASSUMED, Clause, Clauses
from nx_orthocompact.model.compass import Size

# The switched arcs of a path from its end backwards: None, or (the negated switch, the arcs before
# it, how much longer the path is up to there than the facts alone make it).
Path = Any


class DifferenceLogic(Clauses):
    """Chain v is vertex `first[axis] + v` for its head, and that plus `half` for its tail."""

    def __init__(self, run: Run) -> None:
        super().__init__()
        x, y = run.root
        self._bounds = run.bounds
        self.first, self.half = (0, len(x.head)), len(x.head) + len(y.head)
        self.length = x.head + y.head + x.tail + y.tail
        self._least = self.length[:]
        self._path: list[Path] = [None] * len(self.length)
        self._arcs: list[list[tuple[int, int, int]]] = []  # (vertex, weight, negated switch or 0)
        for rows in (x.after, y.after, x.before, y.before):
            shift = len(self._arcs)
            self._arcs += ([(shift + w, step, 0) for w, step in row.items()] for row in rows)
        self._open: list[list[tuple[int, int, int]]] = [[] for _ in self.length]
        self.arc_of: list[tuple[int, int, int, int]] = [(0, 0, 0, 0)]  # by variable
        self._switches: dict[Option, int] = {}
        self._watched: dict[int, None] = {}
        self.spans = [x.span, y.span]
        self._critical: list[tuple[Path, Path]] = [(None, None), (None, None)]
        self._box = run.bounds.most
        self.caps = [0, 0]
        self._moves: list[tuple[int, int, Path]] = []
        self._added: list[int] = []
        self._marks: list[tuple[int, int, list[int], list[tuple[Path, Path]]]] = []
        self._set_caps()

    def switch(self, option: Option) -> int:
        if option not in self._switches:
            axis, a, b, weight = option
            a, b = a + self.first[axis], b + self.first[axis]
            self._switches[option] = self.variable()
            self.arc_of.append((axis, a, b, weight))
        return self._switches[option]

    def watch(self, literal: int) -> None:
        """From now on, switch this arc off as soon as a path through it is too long."""
        if literal not in self._watched:
            self._watched[literal] = None
            _, a, b, weight = self.arc_of[literal >> 1]
            self._open[a].append((b + self.half, weight, literal))
            self._open[b + self.half].append((a, weight, literal))

    def coordinates(self) -> Coordinates:
        at = self.length[: self.first[1]], self.length[self.first[1] : self.half]
        at[0][HIGH], at[1][HIGH] = self.spans
        return at

    def assume(self, box: Size) -> None:
        """From level 0: look only inside this box."""
        self._least = self.length[:]
        self._descend()
        self.assign(ASSUMED, None)
        self._box = box
        self._set_caps()

    def try_out(self, literal: int) -> Clause | None:
        """Decide on a switch, unless its arc closes a cycle: that clause is then returned."""
        self._descend()
        if (clause := self.enforce(literal)) is not None:
            self.jump(len(self.levels) - 1)
            return clause
        # The decision comes before what it implies.
        self.assign(literal, None)
        self.trail.insert(self.levels[-1], self.trail.pop())
        return None

    def _descend(self) -> None:
        self.levels.append(len(self.trail))
        self._marks.append((len(self._moves), len(self._added), self.spans[:], self._critical[:]))

    def jump(self, level: int) -> None:
        if level < len(self.levels):
            moves, added, self.spans, self._critical = self._marks[level]
            length, path = self.length, self._path
            for v, length[v], path[v] in reversed(self._moves[moves:]):  # noqa: B007
                pass
            for v in self._added[added:]:
                self._arcs[v].pop()
            del self._moves[moves:], self._added[added:], self._marks[level:]
            if not level:
                self._box = self._bounds.most
            self._set_caps()
        super().jump(level)

    def _set_caps(self) -> None:
        cap, (width, height) = self._bounds.cap, self.spans
        self.caps = [min(self._box[0], cap(0, height)), min(self._box[1], cap(1, width))]

    def review(self) -> Clause | None:
        """Hold everything against the caps, after the box or the best drawing has changed."""
        self._set_caps()
        for axis in (0, 1):
            if self.spans[axis] > self.caps[axis]:
                return self.explain(self._too_long(axis, self.spans[axis], *self._critical[axis]))
        for literal in range(2, len(self.value), 2):
            if not self.value[literal]:
                self.rules_out(literal)
        self.steps += len(self.value) // 2
        return None

    def rules_out(self, literal: int) -> bool:
        """Switch off an open arc if the path through it is too long."""
        axis, a, b, weight = self.arc_of[literal >> 1]
        b += self.half
        if (total := self.length[a] + weight + self.length[b]) > self.caps[axis]:
            self.assign(literal ^ 1, self._too_long(axis, total, self._path[a], self._path[b]))
        return total > self.caps[axis]

    def _too_long(self, axis: int, total: int, front: Path, back: Path) -> tuple[Any, ...]:
        if total > self._box[axis]:
            return total - self._box[axis] - 1, front, back, None
        return total - self.caps[axis] - 1, front, back, self._critical[1 - axis]

    def explain(self, reason: Any) -> Clause:
        """A path that is too long with room to spare needs fewer of its switches."""
        spare, front, back, across = reason
        clause = [ASSUMED ^ 1] if across is None else []
        for path in (front, back):
            while path:
                if path[2] <= spare:
                    spare -= path[2]
                    break
                clause.append(path[0])
                path = path[1]
        for path in across or ():
            while path:
                clause.append(path[0])
                path = path[1]
        return clause

    def enforce(self, literal: int) -> Clause | None:
        axis, a, b, weight = self.arc_of[literal >> 1]
        length, path, half, off = self.length, self._path, self.half, literal ^ 1
        if self._arcs[a] and self._arcs[a][-1][2] == off:
            return None
        front, back = path[a], path[b + half]
        total = length[a] + weight + length[b + half]
        if total > self.caps[axis]:
            return [off, *self.explain(self._too_long(axis, total, front, back))]
        moved = len(self._moves)
        for u, v in ((a, b), (b + half, a + half)):
            if length[u] + weight > length[v] and (cycle := self._push(u, v, weight, off)):
                return cycle
            self._arcs[u].append((v, weight, off))
            self._added.append(u)
        if total > self.spans[axis]:
            self.spans[axis], self._critical[axis] = total, (path[b], back)
            self._set_caps()
        value, cap = self.value, self.caps[axis]
        for v, _, _ in self._moves[moved:]:
            room = cap - length[v]
            self.steps += 3 + len(self._open[v]) // 3
            for w, step, switch in self._open[v]:
                if length[w] + step > room and not value[switch]:
                    total = length[v] + step + length[w]
                    self.assign(switch ^ 1, self._too_long(axis, total, path[v], path[w]))
        return None

    def _push(self, source: int, first: int, weight: int, off: int) -> Clause | None:
        """Lengthen the paths through a new arc; returns the clause of a cycle that it closes."""
        length, path, least = self.length, self._path, self._least
        arcs, moves, start = self._arcs, self._moves, path[source]
        # Dijkstra's search on the slack of the arcs, so that each vertex moves once.
        by = length[source] + weight - length[first]
        pushed = {first: (by, off, start)}
        heap = [(-by, first)]
        while heap:
            by, v = heappop(heap)
            most, switch, way = pushed[v]
            if most != -by:
                continue
            moves.append((v, length[v], path[v]))
            length[v] = at = length[v] + most
            path[v] = way = (switch, way, at - least[v]) if switch else way
            self.steps += 2 + len(arcs[v]) // 4
            for w, step, switch in arcs[v]:
                by = at + step - length[w]
                if by > 0 and (w not in pushed or by > pushed[w][0]):
                    if w == source:
                        cycle = [switch] if switch else []
                        while way is not start:
                            cycle.append(way[0])
                            way = way[1]
                        return cycle
                    pushed[w] = by, switch, way
                    heappush(heap, (-by, w))
        return None
