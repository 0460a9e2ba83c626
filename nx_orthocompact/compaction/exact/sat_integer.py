"""Exact compaction on CP-SAT, for coordinates too large to spell out one by one.

It works like `sat`: pairs of bodies are parted as they collide. Each round minimises, so its answer
is a lower bound, and a drawing of least rank if it has no conflict.
"""

import threading
from collections.abc import Iterable
from typing import Any

from ortools.sat.python import cp_model

from nx_orthocompact.compaction.core.bounds import box_of
from nx_orthocompact.compaction.core.conflicts import Pair
from nx_orthocompact.compaction.core.heuristic import shake
from nx_orthocompact.compaction.core.problem import HIGH, Coordinates, Option
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.exact.fpt import Search

_UNITS_A_SECOND = 2000  # of the solver's deterministic time
_GREATEST = 1 << 60


class IntegerLearner:
    def __init__(self, run: Run) -> None:
        self._run, self._model = run, cp_model.CpModel()
        self._switches: dict[Option, Any] = {}
        self._patience = 0.25
        bounds, model = run.bounds, self._model
        self._caps = bounds.cap(0, bounds.least[1]), bounds.cap(1, bounds.least[0])
        self.full = self._caps[0] * self._caps[1] > _GREATEST
        self._at = [
            [model.new_int_var(*span, "") for span in zip(graph.least(), graph.greatest(cap))]
            for graph, cap in zip(run.root, self._caps)
        ]
        for graph, at, arcs, (_, above) in zip(
            run.root, self._at, run.problem.arcs, run.separation.margins
        ):
            for a, b, weight in arcs:
                model.add(at[a] + weight <= at[b])
            for v in range(HIGH + 1, len(at)):
                if graph.tail[v] == above[v]:
                    model.add(at[v] + above[v] <= at[HIGH])
        self._sides = self._at[0][HIGH], self._at[1][HIGH]
        self._value = self._sides[bounds.goal.objective == "height"]
        if bounds.goal.objective == "area" and not self.full:
            self._value = model.new_int_var(0, self._caps[0] * self._caps[1], "")
            model.add_multiplication_equality(self._value, self._sides)
        self._parted: dict[Pair, None] = {}
        self._part(run.separation.facing(bounds.best))

    def delete(self) -> None:
        self._model = None

    def advance(self, work: float) -> None:
        run = self._run
        until = run.work + work
        while run.goes_on() and run.work < until and not self.full:
            self._round()

    def _round(self) -> None:
        """Look for a smaller value or, once the least is proved, for a smaller width + height."""
        bounds, model = self._run.bounds, self._model
        question, ties = model.clone(), False
        if bounds.fits:
            _, value, girth = bounds.goal.rank(box_of(bounds.best))
            ties = bounds.lower_bound >= value
            question.add(self._value <= (value if ties else value - 1))
            if ties:
                question.add(sum(self._sides) < girth)
        question.minimize(sum(self._sides) if ties else self._value)
        solver, status = self._solve(question)
        if status == cp_model.INFEASIBLE:
            if ties or not bounds.fits:
                bounds.close()
            else:
                bounds.raise_floor(value)
            return
        if status != cp_model.OPTIMAL:
            self._patience *= 1.5
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            if not ties:
                bounds.raise_floor(int(solver.best_objective_bound * (1 - 1e-15)))
            x, y = ([solver.value(variable) for variable in axis] for axis in self._at)
            self._learn((x, y))

    def _learn(self, at: Coordinates) -> None:
        run = self._run
        conflicts = run.separation.some_conflicts(at)
        if conflicts:
            Search(run, run.parted_as_in(at, self._parted)).advance(20 * run.sweep_work)
            self._part(conflicts)
        else:
            at = run.separation.framed(at)
            run.bounds.offer(at)
            shake(run, at, 2)

    def _part(self, pairs: Iterable[Pair]) -> None:
        for pair in pairs:
            if self._run.clock.expired():
                return
            self._parted[pair] = None
            self._model.add_bool_or(map(self._switch, self._run.options(pair)))

    def _switch(self, option: Option) -> Any:
        if option not in self._switches:
            axis, a, b, weight = option
            switch = self._switches[option] = self._model.new_bool_var("")
            self._model.add(self._at[axis][a] + weight <= self._at[axis][b]).only_enforce_if(switch)
        return self._switches[option]

    def _solve(self, model: Any) -> tuple[Any, Any]:
        """In a thread of its own, so that this one can watch the clock and take Ctrl-C."""
        solver, answer = cp_model.CpSolver(), []
        solver.parameters.num_workers = 1
        solver.parameters.linearization_level = 0
        solver.parameters.cp_model_probing_level = 0
        solver.parameters.catch_sigint_signal = False
        solver.parameters.max_deterministic_time = self._patience
        thread = threading.Thread(target=lambda: answer.append(solver.solve(model)), daemon=True)
        thread.start()
        try:
            while thread.is_alive() and not self._run.clock.expired():
                thread.join(0.05)
        finally:
            while thread.is_alive():
                solver.stop_search()
                thread.join(0.01)
        self._run.work += 5 + _UNITS_A_SECOND * solver.deterministic_time
        self._run.search_nodes += solver.num_conflicts
        self.full = answer[0] == cp_model.MODEL_INVALID
        return solver, answer[0]
