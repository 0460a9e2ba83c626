"""Simulated annealing on a figure, with moves that keep every face closed."""

import math
from collections.abc import Iterator, Mapping
from itertools import product
from random import Random

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Port
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.shaping import pose_turns
from nx_orthocompact.search.cost import Merit
from nx_orthocompact.search.creases import creased
from nx_orthocompact.search.estimate import Gauge
from nx_orthocompact.search.folding import meanders
from nx_orthocompact.search.representation import FREE, Change, Figure
from nx_orthocompact.search.trees import Trees
from nx_orthocompact.topology.planarization import count_crossings

_HEAT = 0.6  # at first, divided by the vertices
_SWINGS = 0.3  # the share of moves that rehang a part, if there are many bridges
_STEERED = 0.5  # the share of moves that start on a critical path
_LARGEST_TURN = 16  # in links
_LARGE_TREE = 20  # in vertices
_FUTILE = 0.1  # of a step, for a move that is dropped before it is measured


class Trial:
    """A shape as it is being improved, and its estimated cost."""

    def __init__(self, darts: Darts, turns: Turns, ports: Mapping[int, Port], merit: Merit) -> None:
        self.start, self.merit = (darts, turns, ports), merit
        self.figure = Figure(darts, turns, ports)
        self.gauge = Gauge(self.figure)
        self._crossings = count_crossings(darts.diagram, darts.plane)
        self._first = self.figure.saved()
        self._points: list[Point] | None = None
        self.cost = self._cost()

    def shape(self) -> tuple[Darts, Turns, Mapping[int, Port]]:
        darts, turns, ports = self.start
        return darts, turns if self.figure.saved() == self._first else self.figure.turns(), ports

    def _cost(self) -> float:
        figure, merit = self.figure, self.merit
        cost = merit.of_lines(figure.bends(), self._crossings) + merit.of_box(*self.gauge.measure())
        way, paths = figure.way, figure.paths
        return cost + sum(merit.of_course(e, [way[h] for h in paths[e]]) for e in merit.flows)

    def offer(self, change: Change, slack: float = 0) -> bool:
        """Make a change if it is allowed, and adds no more than `slack` to the cost."""
        if not change or not self.figure.allows(change):
            return False
        undo = self.figure.apply(change)
        if (cost := self._cost()) > self.cost + slack:
            self.figure.apply(undo)
            return False
        self.cost = cost
        return True

    def pose(self) -> Instance:
        return pose_turns(*self.shape(), points=self._points)

    def fold(self) -> None:
        """Pack trees and fold long paths, where that helps."""
        figure = self.figure
        trees, row = Trees(figure, self.gauge.reach, self.merit), math.sqrt(figure.size)
        self.offer(meanders(figure, row))
        if folds := trees.folds(row):
            self.offer(trees.packed(folds, 0))
        self.offer(trees.packed({}, 0))
        self._spin()

    def packed(self, work: float) -> Iterator["Trial"]:
        """If there is a large tree: that packed with care, and drawn as the gauge would not."""
        figure, merit = self.figure, self.merit
        trees = Trees(figure, self.gauge.reach, merit)
        if not figure.is_tree and max(trees.weight.values(), default=0) < _LARGE_TREE:
            return
        changes = [trees.packed({}, work)]
        if folds := trees.folds(math.sqrt(figure.size)):
            changes.append(trees.packed(folds, work))
        trials = []
        for change, spin in product(changes, range(1 + (merit.goal != Goal()))):
            undo = figure.saved()
            figure.apply(change if figure.allows(change) else {})
            if spin and figure.allows(spun := figure.spun()):
                figure.apply(spun)
            trials.append(trial := Trial(*self.shape(), merit))
            figure.apply(undo)
            trial._points, box = Trees(trial.figure, trial.gauge.reach, merit).drawing(work)
            trial.cost += merit.of_box(*box) - merit.of_box(*trial.gauge.measure())
        yield min(trials, key=lambda trial: trial.cost)

    def creased(self) -> Iterator["Trial"]:
        """If this is a strip, or too long for the goal, the same in a few rows."""
        (darts, _, ports), box = self.start, self.gauge.measure()
        axis = int(box[1] > box[0])
        at = self.gauge.places(axis)
        for rows in self.merit.rows(*box):
            if turns := creased(self.figure, at, axis, rows):
                yield Trial(darts, turns, ports, self.merit)

    def _spin(self) -> None:
        self.offer(self.figure.spun(), -1e-9)

    def anneal(self, steps: int, rng: Random, clock: Clock) -> None:
        """End in the best state found."""
        figure, least, best = self.figure, self.cost, self.figure.saved()
        swings = _SWINGS * min(1, 4 * len(figure.bridges) / figure.size)
        self.gauge.measure()
        critical, step = self.gauge.critical(), 0.0
        while step < steps and not clock.expired():
            if rng.random() < _STEERED:
                half = rng.choice(figure.halves[rng.choice(critical)])
            else:
                half = rng.randrange(len(figure.way))
            if rng.random() >= swings:
                change = _turned(figure, half, rng.choice((1, -1)))
            else:
                bridges = [h for h in (half, half ^ 1) if h in figure.outwards]
                change = _rehung(figure, rng.choice(bridges or figure.bridges), rng)
            heat = _HEAT / figure.size * (1 - step / steps)
            step += 1 if change else _FUTILE
            if self.offer(change, heat * rng.expovariate(1) + 1e-9):
                critical = self.gauge.critical()
                if self.cost < least:
                    least, best = self.cost, figure.saved()
        figure.apply(best)
        self.cost = least
        self._spin()


def _turned(figure: Figure, half: int, turn: int) -> Change:
    """Turn a link by a right angle, with every link that it would run into or is fixed to.

    Nothing, if that is much of the figure: it is then the rest that should turn the other way.
    """
    way, slot, vertex = figure.way, figure.slot, figure.vertex
    queue = [half & ~1]
    seen, most = set(queue), min(_LARGEST_TURN, len(way) // 4 + 2)
    for link in queue:
        for end in (link, link ^ 1):
            v = vertex[end]
            hit = slot[4 * v + (way[end] + turn & 3)]
            for other in figure.halves[v] if figure.rigid[v] else (hit,):
                if other != FREE and other & ~1 not in seen:
                    seen.add(other & ~1)
                    queue.append(other & ~1)
        if len(queue) > most:
            return {}
    return {half: way[half] + turn & 3 for half in queue}


def _rehung(figure: Figure, bridge: int, rng: Random) -> Change:
    """Swing the part beyond a bridge to another side, trading places if need be, or mirror it."""
    way, v = figure.way, figure.vertex[bridge]
    turn = 0 if figure.ordered[v] else rng.randrange(4)
    other = figure.slot[4 * v + (way[bridge] + turn & 3)]
    if turn and other != FREE and other not in figure.outwards:
        turn = 0
    part = figure.beyond(bridge)
    mirror = not turn or rng.random() < 0.5
    if mirror and not any(figure.handed[figure.vertex[half ^ 1]] for half in part):
        change = {half: 2 * way[bridge] - way[half] + turn & 3 for half in part}
    else:
        change = {half: way[half] + turn & 3 for half in part}
    if turn and other != FREE:
        change.update((half, way[half] - turn & 3) for half in figure.beyond(other))
    return {half: new for half, new in change.items() if new != way[half]}
