"""The search on kitty corners (section 3 of the paper), as branch and bound.

A node of the search is a set of arcs, and its drawing is their least solution. If that has no
conflict, nothing below the node is smaller. Otherwise the search compares two chains behind a
conflict, and follows both answers.

For a shape of points it compares only key chains: those of kitty corners and of their targets, at
most 5k on each axis. That is enough. Move the vertices in a straight line from a drawing to any
other solution of the saturators: the first contact in a face is between a kitty corner and a
partner or a target, and changes their order on an axis. So of the solutions that order the key
chains alike, all are drawings or none is, and a conflict that outlives every comparison is final.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.conflicts import Graphs, Pair
from nx_orthocompact.compaction.core.paths import Mark
from nx_orthocompact.compaction.core.problem import KittyFace, Option
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.paper.saturators import beyond

Choice = tuple[float, int, Pair, list[Option]]  # less the least strain; ways; the ways, best first


class Search:
    """A depth-first search that can be paused, so that other methods get their turn."""

    def __init__(self, run: Run, graphs: Graphs | None = None) -> None:
        """Given `graphs`, it searches only below their arcs, and so proves nothing."""
        self._run, self._graphs, self._whole = run, graphs or run.graphs(), graphs is None
        self._stack: list[tuple[Mark, Mark, Option]] = []
        self._waiting: list[Pair] = []

    def advance(self, work: float) -> None:
        run = self._run
        until = run.work + work
        while run.goes_on() and run.work < until:
            if not self._step() and not self._backtrack():
                if self._whole:
                    run.bounds.close()
                return

    def dive(self) -> None:
        """Go down to the first leaf."""
        while self._run.goes_on() and self._step():
            pass

    def _step(self) -> bool:
        """Add at least one arc; false if this node is finished."""
        run, (x, y) = self._run, self._graphs
        if not run.bounds.wanted((x.span, y.span)):
            return False
        if (alive := self._work_off()) is not None:
            return alive
        conflicts = run.separation.some_conflicts((x.head, y.head))
        run.work += run.sweep_work
        if not conflicts:
            run.bounds.offer((x.least(), y.least()))
            return False
        return self._decide(conflicts)

    def _work_off(self) -> bool | None:
        """A step on a conflict from the last look at the drawing; None if none is left."""
        while self._waiting:
            ways = self._ways(self._waiting.pop())
            if ways is not None:
                if len(ways) < 2:
                    return self._force(ways)
                if self._branch_on_key(ways):
                    return True
        return None

    def _decide(self, conflicts: Sequence[Pair]) -> bool:
        """Add what is forced; failing that, branch on the conflict whose best way is worst."""
        run, crowded = self._run, len(conflicts) > tuning.CROWD
        choices: list[Choice] = []
        forced = False
        for pair in conflicts:
            if run.clock.expired():
                return True
            ways = self._ways(pair, roughly=crowded)
            if crowded and ways is not None and len(ways) < 2:
                ways = self._ways(pair)
            if ways is None:
                continue
            if len(ways) > 1:
                choices.append((-run.strain(self._graphs, ways[0]), len(ways), pair, ways))
            elif not self._force(ways):
                return False
            else:
                forced = True
        choices.sort()
        if crowded:
            self._waiting = [choice[2] for choice in choices[: len(choices) // tuning.CROWD_SHARE]][
                ::-1
            ]
        if forced:
            return True
        if (alive := self._work_off()) is not None:
            return alive
        exact = (self._ways(choice[2]) or [] if crowded else choice[3] for choice in choices)
        if any(map(self._branch_on_key, exact)):
            return True
        comparison = next(self._open_comparisons(choices[0][2]), None)
        if comparison:
            self._branch(comparison)
        return comparison is not None

    def _ways(self, pair: Pair, roughly: bool = False) -> list[Option] | None:
        """The ways still open to part two bodies, best first; None if they are parted.

        `roughly` keeps the ways that only an earlier branching has made impossible.
        """
        run, graphs = self._run, self._graphs
        caps = run.bounds.cap(0, graphs[1].span), run.bounds.cap(1, graphs[0].span)
        ways = []
        for option in run.options(pair):
            axis, a, b, weight = option
            graph = graphs[axis]
            if graph.head[b] - graph.head[a] >= weight:
                return None
            if graph.head[a] + weight + graph.tail[b] <= caps[axis]:
                ways.append(option)
        run.work += 0.02
        if not roughly:
            ways = [option for option in ways if not graphs[option[0]].closes_cycle(*option[1:])]
        if len(ways) > 1:
            ways.sort(key=lambda option: run.strain(graphs, option))
        return ways

    def _force(self, ways: Sequence[Option]) -> bool:
        for axis, a, b, weight in ways:
            self._graphs[axis].add(a, b, weight)
        return bool(ways)

    def _branch_on_key(self, ways: Sequence[Option]) -> bool:
        keys = self._key_chains
        for option in ways:
            if keys is None or {option[1], option[2]} <= keys[option[0]]:
                self._branch(option)
                return True
        return False

    def _branch(self, option: Option) -> None:
        self._run.search_nodes += 1
        self._stack.append((self._graphs[0].mark(), self._graphs[1].mark(), option))
        self._force([option])

    def _backtrack(self) -> bool:
        self._waiting.clear()
        x, y = self._graphs
        while self._stack:
            x_mark, y_mark, (axis, a, b, weight) = self._stack.pop()
            x.undo(x_mark)
            y.undo(y_mark)
            if self._run.bounds.wanted((x.span, y.span)):
                opposite = b, a, 1 - weight
                if not self._graphs[axis].closes_cycle(*opposite):
                    self._graphs[axis].add(*opposite)
                    return True
        return False

    @cached_property
    def _key_chains(self) -> tuple[set[int], set[int]] | None:
        faces = self._run.problem.faces
        if faces is None:
            return None
        corners = [corner for face in faces for corner in face.corners]
        return {corner.x for corner in corners}, {corner.y for corner in corners}

    def _open_comparisons(self, conflict: Pair) -> Iterator[Option]:
        """Undecided orders of a kitty corner and a corner that faces it, nearest first."""
        problem = self._run.problem
        faces = sorted(problem.faces or (), key=lambda f: not set(conflict) <= set(f.bodies))
        for face in faces:
            for axis, a, b in self._facing(face, conflict):
                graph = self._graphs[axis]
                self._run.work += 0.01
                if not graph.closes_cycle(a, b, 1) and not graph.closes_cycle(b, a, 0):
                    yield axis, a, b, 1

    def _facing(self, face: KittyFace, conflict: Pair) -> Iterator[tuple[int, int, int]]:
        xs, ys = (graph.head for graph in self._graphs)
        bodies = [self._run.problem.bodies[i] for i in conflict]
        x = max(xs[body.x[0]] for body in bodies)
        y = max(ys[body.y[0]] for body in bodies)
        corners = sorted(face.corners, key=lambda c: abs(xs[c.x] - x) + abs(ys[c.y] - y))
        for i, far in enumerate(corners):
            for near in corners[:i]:
                u, v = (near, far) if near.reflex else (far, near)
                if u.reflex and (v.direction - u.direction) & 3 == 1 + v.reflex:
                    for axis, a, b, _ in beyond(u, v):
                        yield from ((axis, a, b), (axis, b, a))
