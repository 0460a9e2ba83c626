"""Ruin and recreate (Schrimpf et al. 2000): part the bodies round a critical path in other ways.

Pushing from corner to corner cannot get one body past another, and a depth-first search undoes its
early choices last. This forgets the choices in one neighbourhood, forbids one that holds the box
open, and parts the bodies there afresh. It proves nothing, and only ever offers drawings.
"""

from random import Random

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.bounds import box_of
from nx_orthocompact.compaction.core.conflicts import Graphs, Pair
from nx_orthocompact.compaction.core.heuristic import CORNERS, Corner, cornered, parted_in
from nx_orthocompact.compaction.core.paths import in_order
from nx_orthocompact.compaction.core.problem import Coordinates, Option
from nx_orthocompact.compaction.core.run import Run

Ways = dict[Pair, Option]


class Recreation:
    """Can be paused, and starts again from the best drawing if another method has found it."""

    def __init__(self, run: Run) -> None:
        self._run, self._rng = run, Random(0)
        self._known: Coordinates | None = None
        self._at = run.bounds.best
        self._ways: Ways = {}
        self._critical: list[Pair] = []
        self._idle_turns = 0

    def advance(self, work: float) -> None:
        """It goes on while it gains, and takes less after each turn in which it did not."""
        run = self._run
        until = run.work + work / (1 + self._idle_turns / 2)
        self._idle_turns += 1
        while run.goes_on() and run.work < until:
            if run.bounds.best is not self._known:
                self._start(run.bounds.best)
            if not self._critical:
                return
            self._step()
            if run.bounds.offer(self._at):
                self._known, self._idle_turns = self._at, 0
                until = max(until, run.work + work / 2)

    def _start(self, at: Coordinates) -> None:
        run = self._run
        self._known = self._at = at
        ways = {pair: run.way_in(at, pair, run.root) for pair in run.separation.facing(at)}
        self._move_to(at, ways, self._graphs(ways))

    def _graphs(self, ways: Ways) -> Graphs:
        graphs, options = self._run.graphs(), dict.fromkeys(ways.values())
        for axis, graph in enumerate(graphs):
            at = self._at[axis]
            graph.extend((o[1:] for o in options if o[0] == axis), in_order(at), at)
        self._run.work += self._run.sweep_work + len(ways) / 800
        return graphs

    def _move_to(self, at: Coordinates, ways: Ways, graphs: Graphs) -> None:
        self._at, self._ways = at, ways
        self._critical = [
            pair
            for pair, (axis, a, b, weight) in ways.items()
            if graphs[axis].head[a] + weight + graphs[axis].tail[b] == graphs[axis].span
            and not self._run.clock.expired()
            and len(self._run.options(pair)) > 1
        ]

    def _step(self) -> None:
        rng = self._rng
        culprit = rng.choice(self._critical)
        banned = self._ways[culprit]
        enough = rng.choice((1, 2))  # free bodies in a pair, for its way to be forgotten
        count = rng.randint(2, tuning.NEIGHBOURS) * (2 * enough - 1)
        free = {*culprit, *self._run.separation.nearest(self._at, rng.choice(culprit), count)}
        kept = {
            pair: way
            for pair, way in self._ways.items()
            if (pair[0] in free) + (pair[1] in free) < enough and way != banned
        }
        graphs = self._graphs(kept)
        marks = [graph.mark() for graph in graphs]
        for _ in range(tuning.TRIES):
            corner = rng.choice(CORNERS)
            if (added := self._recreate(graphs, banned, corner)) is not None:
                self._move_to(cornered(graphs, corner), kept | added, graphs)
                return
            for graph, mark in zip(graphs, marks):
                graph.undo(mark)

    def _recreate(self, graphs: Graphs, banned: Option, corner: Corner) -> Ways | None:
        """Part whatever collides, the most strained first; None if the drawing would get worse."""
        run, rng, rank = self._run, self._rng, self._run.bounds.goal.rank
        (width, height), stretch = box_of(self._at), 1 + tuning.HEAT * rng.expovariate(1)
        worst = rank((int(width * stretch), int(height * stretch)))

        def ranked(pair: Pair) -> list[tuple[float, Option]]:
            ways = (option for option in run.options(pair) if option != banned)
            return sorted(
                (run.strain(graphs, way) + tuning.NOISE * rng.random(), way) for way in ways
            )

        def bearable(axis: int, a: int, b: int, weight: int) -> bool:
            graph, across = graphs[axis], graphs[1 - axis].span
            span = graph.head[a] + weight + graph.tail[b]
            if span > graph.span and rank((across, span) if axis else (span, across)) > worst:
                return False
            return not graph.closes_cycle(a, b, weight)

        added: Ways = {}
        while conflicts := run.separation.some_conflicts(cornered(graphs, corner)):
            run.work += run.sweep_work + len(conflicts) / 50
            queue = []
            for pair in conflicts:
                if run.clock.expired() or not (ways := ranked(pair)):
                    return None
                queue.append((-ways[0][0], pair))
            for _, pair in sorted(queue):
                if not parted_in(graphs, corner, run.options(pair)):
                    way = next((way for _, way in ranked(pair) if bearable(*way)), None)
                    if way is None or run.clock.expired():
                        return None
                    graphs[way[0]].add(*way[1:])
                    added[pair] = way
        return added
