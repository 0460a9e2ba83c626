"""A shape as it is being improved, with its estimated cost."""

import math
from collections.abc import Iterator, Mapping
from itertools import product

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Port
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.shaping import pose_turns
from nx_orthocompact.search import tuning
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.estimate import Estimate
from nx_orthocompact.search.folding import in_rows, meanders
from nx_orthocompact.search.representation import Change, Representation
from nx_orthocompact.search.selection import in_time
from nx_orthocompact.search.trees import Trees
from nx_orthocompact.topology.planarization import count_crossings


class Trial:
    def __init__(self, darts: Darts, turns: Turns, ports: Mapping[int, Port], prices: Cost) -> None:
        self.start, self.prices = (darts, turns, ports), prices
        self.rep = Representation(darts, turns, ports)
        self.estimate = Estimate(self.rep)
        self.measured = 0  # states
        self._crossings = count_crossings(darts.diagram, darts.plane)
        self._first = self.rep.saved()
        self._points: list[Point] | None = None
        self._costs: dict[bytes, float] = {}  # of the states that were measured
        self.cost = self._cost()

    def shape(self) -> tuple[Darts, Turns, Mapping[int, Port]]:
        darts, turns, ports = self.start
        return darts, turns if self.rep.saved() == self._first else self.rep.turns(), ports

    def pose(self) -> Instance:
        return pose_turns(*self.shape(), points=self._points)

    def _cost(self) -> float:
        rep, prices, way = self.rep, self.prices, self.rep.way
        if (cost := self._costs.get(state := bytes(way))) is None:
            if len(self._costs) * len(way) > tuning.REMEMBERED:
                self._costs.clear()
                self.estimate.forget()
            self.measured += 1
            across, up = self._extents = self.estimate.measure()
            cost = prices.of_lines(rep.bends(), self._crossings)
            cost += prices.of_box(across.span, up.span) - prices.of_size(across.span, up.span)
            cost += prices.of_size(across.smoothed(), up.smoothed())
            cost += sum(prices.of_course(e, [way[h] for h in rep.paths[e]]) for e in prices.flows)
            self._costs[state] = cost
        return cost

    def critical(self) -> list[int]:
        """The vertices on a longest path of either axis, in the state that was measured last."""
        return [v for extent in self._extents for v in extent.critical()]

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

    def restore(self, state: Change, cost: float) -> None:
        self.rep.apply(state)
        self.cost = cost

    def spin(self) -> None:
        if not self.prices.is_isotropic:
            self.offer(self.rep.spun(), -1e-9)

    def trees(self, clock: Clock) -> Trees:
        return Trees(self.rep, self.estimate.reach, self.prices, clock)

    def fold(self, with_trees: bool, clock: Clock) -> None:
        """Fold long paths and pack trees, where that helps."""
        row = math.sqrt(self.rep.size)
        self.offer(meanders(self.rep, row))
        if with_trees:
            trees = self.trees(clock)
            if folds := trees.folds(row):
                self.offer(trees.packed(folds, 0))
            self.offer(trees.packed({}, 0))
        self.spin()

    def packed(self, work: float, clock: Clock) -> "Trial":
        """The same with its trees packed with care, and drawn as a dissection would not."""
        rep, prices, trees = self.rep, self.prices, self.trees(clock)
        changes = [trees.packed({}, work)]
        if folds := trees.folds(math.sqrt(rep.size)):
            changes.append(trees.packed(folds, work))
        trials = []
        for change, spin in in_time(product(changes, range(1 + (prices.goal != Goal()))), clock):
            undo = rep.saved()
            rep.apply(change if rep.allows(change) else {})
            if spin and rep.allows(spun := rep.spun()):
                rep.apply(spun)
            trials.append(trial := Trial(*self.shape(), prices))
            rep.apply(undo)
            trial._points, box = trial.trees(clock).drawing(work)
            trial.cost += prices.of_box(*box) - prices.of_box(*trial.estimate.box())
        return min(trials, key=lambda trial: trial.cost)

    def in_rows(self) -> Iterator["Trial"]:
        """If this is a strip, or too long for the goal, the same in a few rows."""
        (darts, _, ports), (across, up) = self.start, self.estimate.measure()
        axis = int(up.span > across.span)
        _, chains, at, _ = up if axis else across
        for rows in self.prices.rows(across.span, up.span):
            if turns := in_rows(self.rep, [at[chain] for chain in chains], axis, rows):
                yield Trial(darts, turns, ports, self.prices)
