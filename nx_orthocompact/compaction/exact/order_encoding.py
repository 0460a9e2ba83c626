"""A relaxation of the problem as clauses for Glucose, in the order encoding (Tamura et al. 2009).

A variable says that a chain lies at or beyond a coordinate; another that an arc is switched on.
Only chains that a switch names get variables. The paths between them become single arcs, and those
too slack to matter are left out, so the formula holds just what the saturators leave open.
"""

from collections.abc import Iterable, Iterator, Sequence
from heapq import heappop, heappush

import numpy as np
from pysat.solvers import Glucose42

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.conflicts import Pair
from nx_orthocompact.compaction.core.paths import Adjacency, in_order, settle
from nx_orthocompact.compaction.core.problem import HIGH, Coordinates, KittyFace, Option
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.paper.saturators import beyond, targets
from nx_orthocompact.model.compass import Size

MAX_CLAUSES = 12_000_000  # about 1 GB in the solver


class OrderEncoding:
    """Drawings within `caps`, with the pairs of bodies given so far parted."""

    def __init__(self, run: Run, caps: Size) -> None:
        self.caps, self.clauses = caps, 0
        self.pairs: list[Pair] = []
        self._run, self._solver = run, Glucose42()
        self._low = [graph.least() for graph in run.root]
        self._high = [graph.greatest(cap) for graph, cap in zip(run.root, caps)]
        self._order = [in_order(low) for low in self._low]
        self._variables = 0
        # "Chain v lies at or beyond c" is variable base[v] + c, for low[v] < c <= high[v].
        self._base: tuple[dict[int, int], dict[int, int]] = ({}, {})
        self._switches: dict[Option, int] = {}
        # By axis and two chains: the switches of the arcs between them, each with its weight.
        self._between: list[dict[tuple[int, int], list[tuple[int, int]]]] = [{}, {}]
        self._spent = {"propagations": 0, "conflicts": 0}
        for axis in (0, 1):
            self._declare(axis, HIGH)

    def delete(self) -> None:
        self._solver.delete()

    def include_all(self) -> None:
        for axis, low in enumerate(self._low):
            self._include(axis, range(HIGH + 1, len(low)))

    def part(self, pairs: Sequence[Pair]) -> None:
        ways = [list(filter(self._possible, self._run.separation.options(p))) for p in pairs]
        for axis in (0, 1):
            self._include(axis, (v for row in ways for o in row if o[0] == axis for v in o[1:3]))
        for pair, options in zip(pairs, ways):
            if self._run.clock.expired():
                return
            self._solver.add_clause([self._switch(option) for option in options])
            self.pairs.append(pair)

    def require_targets(self, face: KittyFace) -> None:
        """Each kitty corner of an inner face has a target beyond it. Needs `include_all`.

        The pairs imply this, but slowly: it cuts the solver's conflicts on cycles by more than
        half. On the outer face a walk may also leave the drawing. That makes the clauses so weak
        that they only distract the solver, most of all among spirals, which have many targets.
        """
        for i, corner in enumerate(face.corners):
            if corner.reflex and not self._run.clock.expired():
                ends = []
                for target in targets(face, i):
                    arcs = beyond(corner, target)
                    if all(map(self._possible, arcs)):
                        ends.append(self._new())
                        for option in arcs:
                            self._solver.add_clause([-ends[-1], self._switch(option)])
                self._solver.add_clause(ends)

    def forbid(self, box: Size) -> None:
        """Rule out every drawing that needs this box or more."""
        if box[0] <= self.caps[0] and box[1] <= self.caps[1]:
            needed = (k for k in (0, 1) if box[k] > self._low[k][HIGH])
            self._solver.add_clause([-self._base[k][HIGH] - box[k] for k in needed])

    def solve(self, box: Size) -> bool | None:
        """Is there a solution in the box? None if this call has not found out."""
        self._solver.prop_budget(tuning.PROPAGATIONS_A_CALL)
        limits = [limit for limit in self._limits(box) if limit]
        # With this flag the solver lets other threads run, and leaves signals to Python.
        answer: bool | None = self._solver.solve_limited(limits, expect_interrupt=True)
        before, self._spent = self._spent, self._solver.accum_stats()
        propagations = self._spent["propagations"] - before["propagations"]
        self._run.work += 0.1 + propagations / tuning.PROPAGATIONS_A_UNIT
        self._run.search_nodes += self._spent["conflicts"] - before["conflicts"]
        return answer

    def refuted(self, box: Size) -> Size:
        """After a no: the box, grown on the sides that the proof did not use."""
        core = self._solver.get_core() or ()
        width, height = (
            side if limit in core else cap
            for side, limit, cap in zip(box, self._limits(box), self.caps)
        )
        return width, height

    def coordinates(self) -> Coordinates:
        """After a yes: the solution, with the chains outside the formula at their least."""
        model = np.array(self._solver.get_model()) > 0
        true = np.zeros(self._variables + 1, np.int64)
        true[1 : len(model) + 1] = model
        count = np.cumsum(true)
        result = []
        for axis, base in enumerate(self._base):
            at, high = self._low[axis][:], self._high[axis]
            for v, first in base.items():
                at[v] += int(count[first + high[v]] - count[first + at[v]])
            if len(base) < len(at) - 1:
                settle(at, self._run.root[axis].after, self._order[axis], bytearray([1]) * len(at))
            result.append(at)
        self._run.work += self._variables / 8000
        return result[0], result[1]

    def _limits(self, box: Size) -> list[int]:
        return [-self._base[k][HIGH] - box[k] - 1 if box[k] < self.caps[k] else 0 for k in (0, 1)]

    def _new(self) -> int:
        self._variables += 1
        return self._variables

    def _possible(self, option: Option) -> bool:
        if option not in self._switches:
            axis, a, b, weight = option
            too_long = self._low[axis][a] + weight > self._high[axis][b]
            if not too_long and not self._run.root[axis].closes_cycle(a, b, weight):
                self._switches[option] = -1  # possible, and not yet encoded
            else:
                self._switches[option] = 0
        return self._switches[option] != 0

    def _switch(self, option: Option) -> int:
        if self._switches[option] < 0:
            self._switches[option] = self._new()
            self._arc(*option, unless=[-self._variables])
            self._relate(self._variables, *option)
        return self._switches[option]

    def _relate(self, switch: int, axis: int, a: int, b: int, weight: int) -> None:
        """Tie a switch to those that it excludes, implies or follows from, by at most one arc.

        The solver would learn each such clause only by trying every coordinate. A spiral is a long
        chain of them: once it has turned inwards, it must go on so.
        """
        graph, known, add = self._run.root[axis], self._between[axis], self._solver.add_clause
        implied = [(a, b, 0), *((a, c, step) for c, step in graph.after[b].items())]
        implied += ((c, b, step) for c, step in graph.before[a].items())
        for u, v, step in implied:
            for other, length in known.get((v, u), ()):
                if weight + step + length > 0:
                    add((-switch, -other))
            for other, length in known.get((u, v), ()):
                if weight + step >= length:
                    add((-switch, other))
        implying = [(a, c, step) for c, step in graph.before[b].items()]
        implying += ((c, b, step) for c, step in graph.after[a].items())
        for u, v, step in implying:
            for other, length in known.get((u, v), ()):
                if length + step >= weight:
                    add((-other, switch))
        known.setdefault((a, b), []).append((switch, weight))

    def _declare(self, axis: int, v: int) -> None:
        first, size = self._variables + 1, self._high[axis][v] - self._low[axis][v]
        self._base[axis][v] = self._variables - self._low[axis][v]
        self._variables += size
        for variable in range(first, self._variables):
            self._solver.add_clause((variable, -variable - 1))
        self._count(size)

    def _include(self, axis: int, chains: Iterable[int]) -> None:
        graph, base = self._run.root[axis], self._base[axis]
        new = dict.fromkeys(v for v in chains if v not in base)
        for v in new:
            self._declare(axis, v)
        for v in new:
            if self._run.clock.expired():
                return
            slack = self._high[axis][v] - self._low[axis][v]
            onward = list(self._paths(v, graph.after, graph.head, base, slack))
            for w, length in onward:
                self._arc(axis, v, w, length)
            if not any(0 < length == graph.tail[v] - graph.tail[w] for w, length in onward):
                self._arc(axis, v, HIGH, graph.tail[v])
            if len(new) < len(base) - 1:
                for u, length in self._paths(v, graph.before, graph.tail, base, slack):
                    if u not in new:
                        self._arc(axis, u, v, length)

    def _paths(
        self, start: int, onward: Adjacency, depth: list[int], base: dict[int, int], slack: int
    ) -> Iterator[tuple[int, int]]:
        """The longest paths to chains in the formula that pass no other such chain and can bind.

        This is Dijkstra's search on how much shorter a path is than the rise in depth.
        """
        heap, done, direct = [(0, True, start)], set(), 1
        while direct:
            loss, is_direct, v = heappop(heap)
            direct -= is_direct
            if v in done:
                continue
            done.add(v)
            if is_direct and v != start and v in base:
                is_direct = False
                yield v, depth[v] - depth[start] - loss
            for w, step in onward[v].items():
                more = loss + depth[w] - depth[v] - step
                if more < slack and w not in done:
                    heappush(heap, (more, is_direct, w))
                    direct += is_direct
        self._run.work += len(done) / 500

    def _arc(self, axis: int, a: int, b: int, weight: int, unless: Sequence[int] = ()) -> None:
        """Wherever a lies at or beyond c, b lies at or beyond c + weight."""
        low, high, base = self._low[axis], self._high[axis], self._base[axis]
        add, at_a, at_b = self._solver.add_clause, base[a], base[b] + weight
        first, last = max(low[a], low[b] - weight + 1), min(high[a], high[b] - weight)
        if first == low[a] <= last:
            add((*unless, at_b + first))
        for c in range(max(first, low[a] + 1), last + 1):
            add((*unless, -at_a - c, at_b + c))
        if last < high[a]:
            add((*unless, -at_a - last - 1))
        self._count(max(0, last - first) + 1)

    def _count(self, clauses: int) -> None:
        self.clauses += clauses
        self._run.work += clauses / tuning.CLAUSES_A_UNIT
