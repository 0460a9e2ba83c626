"""Exact compaction by clause learning on longest paths, whatever the size of the coordinates.

A pair of bodies becomes a clause, "one of these arcs holds", when it first collides, and is decided
only while it collides in the least solution. The search asks for a wanted drawing in one box after
another, since only a limit on both sides lets a path be too long early.
"""

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.bounds import box_of
from nx_orthocompact.compaction.core.conflicts import Pair
from nx_orthocompact.compaction.core.problem import Option
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.exact.clauses import ASSUMED, Clause
from nx_orthocompact.compaction.exact.differences import DifferenceLogic
from nx_orthocompact.model.compass import Size

Choice = list[tuple[int, int, int, int]]  # the ways to part a pair: a switch, and its arc


class PathLearner:
    """Can be paused, and takes up a better drawing that another method has found."""

    def __init__(self, run: Run) -> None:
        self._run, self._logic = run, DifferenceLogic(run)
        self._box = -1, -1
        self._best = run.bounds.best
        self._guide = self._best[0] + self._best[1]  # by vertex
        self._colliding: list[Pair] = []  # and not yet clauses
        self._known: set[tuple[Option, ...]] = set()
        self._choices: list[Choice] = []
        self._choices_of: dict[int, list[int]] = {}  # by variable
        self._urgency: list[float] = []  # by choice: lower for a part in recent conflicts
        self._order: list[int] = []  # the choices, most urgent first
        self._bump, self._conflicts, self._room = 1.0, 0, tuning.LEARNT_CLAUSES
        self.refuted = 0  # boxes

    def advance(self, work: float) -> None:
        run, logic = self._run, self._logic
        until = run.work + work
        while run.goes_on() and run.work < until:
            if run.bounds.best is not self._best:
                self._best = run.bounds.best
                self._guide = self._best[0] + self._best[1]
                logic.jump(0)
            conflict = logic.propagate()
            if conflict is None:
                conflict = self._step()
            if conflict is not None:
                self._learn(conflict)
            run.work += logic.steps / tuning.STEPS_A_UNIT
            logic.steps = 0

    def _step(self) -> Clause | None:
        run, logic = self._run, self._logic
        if self._colliding:
            return self._add(self._colliding.pop())
        if not logic.levels:
            return self._restart()
        if choice := self._violated():
            return self._decide(choice)
        at = logic.coordinates()
        self._colliding = run.separation.some_conflicts(at)
        run.work += run.sweep_work
        if not self._colliding:
            run.bounds.offer(at)
        return None

    def _restart(self) -> Clause | None:
        """From level 0: report the facts, and enter a box."""
        bounds, logic = self._run.bounds, self._logic
        if (conflict := logic.review()) is not None or (conflict := logic.propagate()) is not None:
            return conflict
        bounds.refute((logic.spans[0] - 1, bounds.most[1]))
        bounds.refute((bounds.most[0], logic.spans[1] - 1))
        if bounds.closed:
            return None
        if not any(w <= self._box[0] and h <= self._box[1] for w, h in bounds.corners):
            self._box = self._next_box()
            logic.forget([clause for clause in logic.learnt if ASSUMED ^ 1 not in clause])
        if len(logic.learnt) > self._room:
            logic.forget(sorted(logic.learnt, key=len)[: self._room // 2])
            self._room += self._room // 20
        logic.assume(self._box)
        return logic.review()

    def _next_box(self) -> Size:
        """One that holds all the wanted boxes of a range of widths, near the best drawing's."""
        bounds = self._run.bounds
        best, boxes = box_of(bounds.best)[0], []
        for least, lowest in bounds.corners:
            most = bounds.cap(0, lowest)
            width = min(max(best, least), most)
            narrowest = max(least, int(width / tuning.WIDTHS))
            box = min(most, int(width * tuning.WIDTHS)), bounds.cap(1, narrowest)
            boxes.append(((max(width, best) + 1) / (min(width, best) + 1), box))
        return min(boxes)[1]

    def _add(self, pair: Pair) -> Clause | None:
        run, logic = self._run, self._logic
        options = tuple(run.options(pair))
        logic.steps += tuning.STEPS_A_PAIR
        clause = None
        if options not in self._known:
            self._known.add(options)
            clause = [logic.switch(option) for option in options]
            for switch in clause:
                self._choices_of.setdefault(switch >> 1, []).append(len(self._choices))
                if not logic.value[switch]:
                    logic.rules_out(switch)
            self._order.append(len(self._choices))
            self._choices.append([(switch, *logic.arc_of[switch >> 1][1:]) for switch in clause])
            strain = min([run.strain(run.root, option) for option in options], default=0)
            self._urgency.append(-strain / 1000)
        if not self._colliding:
            self._order.sort(key=self._urgency.__getitem__)
        return None if clause is None else logic.add(clause)

    def _violated(self) -> Choice | None:
        length, choices = self._logic.length, self._choices
        for passed, i in enumerate(self._order):
            for _, a, b, weight in choices[i]:
                if length[b] - length[a] >= weight:
                    break
            else:
                self._logic.steps += passed // 2 + 10
                return choices[i]
        self._logic.steps += len(choices) // 2
        return None

    def _decide(self, choice: Choice) -> Clause | None:
        """Take a way that the best drawing has, if one is open; of those, the least strained."""
        logic, guide = self._logic, self._guide
        length, ways, assigned = logic.length, [], len(logic.trail)
        for switch, a, b, weight in choice:
            if not logic.value[switch] and not logic.rules_out(switch):
                path = length[a] + weight + length[b + logic.half]
                cap = logic.caps[a >= logic.first[1]]
                ways.append((guide[b] - guide[a] < weight, path / (cap + 1), switch))
        if not ways:
            return [way[0] for way in choice]
        if len(logic.trail) > assigned:
            return None
        if len(ways) == 1:
            logic.assign(ways[0][2], [way[0] for way in choice])
        elif (cycle := logic.try_out(min(ways)[2])) is not None:
            logic.learnt.append(cycle)
            return logic.add(cycle)
        return None

    def _learn(self, conflict: Clause) -> None:
        run, logic, urgency = self._run, self._logic, self._urgency
        run.search_nodes += 1
        level = logic.level_of(conflict)
        if level < 2:
            run.bounds.refute(self._box if level else run.bounds.most)
            self.refuted += 1
            logic.jump(0)
            return
        clause, met = logic.analyse(conflict)
        logic.jump(logic.level_of(clause[1:]))
        logic.learnt.append(clause)
        logic.add(clause)
        for variable in met:
            logic.watch(2 * variable)
            for i in self._choices_of[variable]:
                urgency[i] -= self._bump
        self._bump *= tuning.RECENCY
        if self._bump > 1e50:
            self._urgency, self._bump = [value / self._bump for value in urgency], 1.0
        self._order.sort(key=self._urgency.__getitem__)
        self._conflicts += 1
        if not self._conflicts % tuning.RESTART:
            logic.jump(0)
