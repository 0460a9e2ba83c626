"""Simulated annealing on a rep, with moves that keep every face closed."""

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
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.creases import creased
from nx_orthocompact.search.estimate import Estimate
from nx_orthocompact.search.folding import meanders
from nx_orthocompact.search.representation import FREE, Change, Representation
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

    def __init__(self, darts: Darts, turns: Turns, ports: Mapping[int, Port], prices: Cost) -> None:
        self.start, self.prices = (darts, turns, ports), prices
        self.rep = Representation(darts, turns, ports)
        self.estimate = Estimate(self.rep)
        self._crossings = count_crossings(darts.diagram, darts.plane)
        self._first = self.rep.saved()
        self._points: list[Point] | None = None
        self.cost = self._cost()

    def shape(self) -> tuple[Darts, Turns, Mapping[int, Port]]:
        darts, turns, ports = self.start
        return darts, turns if self.rep.saved() == self._first else self.rep.turns(), ports

    def _cost(self) -> float:
        rep, prices = self.rep, self.prices
        cost = prices.of_lines(rep.bends(), self._crossings) + prices.of_box(
            *self.estimate.measure()
        )
        way, paths = rep.way, rep.paths
        return cost + sum(prices.of_course(e, [way[h] for h in paths[e]]) for e in prices.flows)

    def offer(self, change: Change, slack: float = 0) -> bool:
        """Make a change if it is allowed, and adds no more than `slack` to the cost."""
        if not change or not self.rep.allows(change):
            return False
        undo = self.rep.apply(change)
        if (cost := self._cost()) > self.cost + slack:
            self.rep.apply(undo)
            return False
        self.cost = cost
        return True

    def pose(self) -> Instance:
        return pose_turns(*self.shape(), points=self._points)

    def fold(self) -> None:
        """Pack trees and fold long paths, where that helps."""
        rep = self.rep
        trees, row = Trees(rep, self.estimate.reach, self.prices), math.sqrt(rep.size)
        self.offer(meanders(rep, row))
        if folds := trees.folds(row):
            self.offer(trees.packed(folds, 0))
        self.offer(trees.packed({}, 0))
        self._spin()

    def packed(self, work: float) -> Iterator["Trial"]:
        """If there is a large tree: that packed with care, and drawn as the gauge would not."""
        rep, prices = self.rep, self.prices
        trees = Trees(rep, self.estimate.reach, prices)
        if not rep.is_tree and max(trees.weight.values(), default=0) < _LARGE_TREE:
            return
        changes = [trees.packed({}, work)]
        if folds := trees.folds(math.sqrt(rep.size)):
            changes.append(trees.packed(folds, work))
        trials = []
        for change, spin in product(changes, range(1 + (prices.goal != Goal()))):
            undo = rep.saved()
            rep.apply(change if rep.allows(change) else {})
            if spin and rep.allows(spun := rep.spun()):
                rep.apply(spun)
            trials.append(trial := Trial(*self.shape(), prices))
            rep.apply(undo)
            trial._points, box = Trees(trial.rep, trial.estimate.reach, prices).drawing(work)
            trial.cost += prices.of_box(*box) - prices.of_box(*trial.estimate.measure())
        yield min(trials, key=lambda trial: trial.cost)

    def creased(self) -> Iterator["Trial"]:
        """If this is a strip, or too long for the goal, the same in a few rows."""
        (darts, _, ports), box = self.start, self.estimate.measure()
        axis = int(box[1] > box[0])
        at = self.estimate.places(axis)
        for rows in self.prices.rows(*box):
            if turns := creased(self.rep, at, axis, rows):
                yield Trial(darts, turns, ports, self.prices)

    def _spin(self) -> None:
        self.offer(self.rep.spun(), -1e-9)

    def anneal(self, steps: int, rng: Random, clock: Clock) -> None:
        """End in the best state found."""
        rep, least, best = self.rep, self.cost, self.rep.saved()
        swings = _SWINGS * min(1, 4 * len(rep.bridges) / rep.size)
        self.estimate.measure()
        critical, step = self.estimate.critical(), 0.0
        while step < steps and not clock.expired():
            if rng.random() < _STEERED:
                half = rng.choice(rep.halves[rng.choice(critical)])
            else:
                half = rng.randrange(len(rep.way))
            if rng.random() >= swings:
                change = _turned(rep, half, rng.choice((1, -1)))
            else:
                bridges = [h for h in (half, half ^ 1) if h in rep.outwards]
                change = _rehung(rep, rng.choice(bridges or rep.bridges), rng)
            heat = _HEAT / rep.size * (1 - step / steps)
            step += 1 if change else _FUTILE
            if self.offer(change, heat * rng.expovariate(1) + 1e-9):
                critical = self.estimate.critical()
                if self.cost < least:
                    least, best = self.cost, rep.saved()
        rep.apply(best)
        self.cost = least
        self._spin()


def _turned(rep: Representation, half: int, turn: int) -> Change:
    """Turn a link by a right angle, with every link that it would run into or is fixed to.

    Nothing, if that is much of the rep: it is then the rest that should turn the other way.
    """
    way, slot, vertex = rep.way, rep.slot, rep.vertex
    queue = [half & ~1]
    seen, most = set(queue), min(_LARGEST_TURN, len(way) // 4 + 2)
    for link in queue:
        for end in (link, link ^ 1):
            v = vertex[end]
            hit = slot[4 * v + (way[end] + turn & 3)]
            for other in rep.halves[v] if rep.rigid[v] else (hit,):
                if other != FREE and other & ~1 not in seen:
                    seen.add(other & ~1)
                    queue.append(other & ~1)
        if len(queue) > most:
            return {}
    return {half: way[half] + turn & 3 for half in queue}


def _rehung(rep: Representation, bridge: int, rng: Random) -> Change:
    """Swing the part beyond a bridge to another side, trading places if need be, or mirror it."""
    way, v = rep.way, rep.vertex[bridge]
    turn = 0 if rep.ordered[v] else rng.randrange(4)
    other = rep.slot[4 * v + (way[bridge] + turn & 3)]
    if turn and other != FREE and other not in rep.outwards:
        turn = 0
    part = rep.beyond(bridge)
    mirror = not turn or rng.random() < 0.5
    if mirror and not any(rep.handed[rep.vertex[half ^ 1]] for half in part):
        change = {half: 2 * way[bridge] - way[half] + turn & 3 for half in part}
    else:
        change = {half: way[half] + turn & 3 for half in part}
    if turn and other != FREE:
        change.update((half, way[half] - turn & 3) for half in rep.beyond(other))
    return {half: new for half, new in change.items() if new != way[half]}
