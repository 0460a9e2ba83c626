"""The way into compaction: run the method asked for, or the ones that suit the problem."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Protocol

from nx_orthocompact.compaction.core.bounds import Progress, box_of
from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.heuristic import CORNERS, push, shake
from nx_orthocompact.compaction.core.problem import Coordinates, Problem, Solution
from nx_orthocompact.compaction.core.recreate import Recreation
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.exact.fpt import Search
from nx_orthocompact.compaction.paper.height import solve_by_height
from nx_orthocompact.compaction.paper.kernel import is_cycle, kernelize
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Clock, Goal, Method
from nx_orthocompact.model.shape import Shape

_LONG_CYCLE = 100
_FIRST_TURN = 60  # sweeps for the search alone: enough for ordinary shapes, which load no solver
_FINE_GRID = 6  # units a chain, from which on the order encoding is too long
_LOADING_CP_SAT = 1200  # in units of work
_SOLVER_ALONE = 1000  # on a small shape of points, which by then it has seldom left open


class _Learner(Protocol):
    full: bool

    def advance(self, work: float) -> None: ...

    def delete(self) -> None: ...


def solve(
    problem: Problem,
    goal: Goal | None = None,
    clock: Clock | None = None,
    method: Method = "auto",
    work: float | None = None,
    shape: Shape | None = None,
    progress: Progress | None = None,
    separation: Separation | None = None,
) -> Solution:
    """The best solution found.

    `work` limits the search once a drawing fits, by count. `shape` is the shape of which this is
    the `point_problem`, if it is. `separation` is its index, if the caller has one.
    """
    goal, clock = goal or Goal(), clock or Clock()
    if method == "auto" and problem.faces and shape and _is_long_cycle(shape):
        kernel = kernelize(shape)
        small, chains, _ = point_problem(kernel.shape)
        solution = solve(small, goal, clock, method, work, None, progress)
        at = Chains(shape).coordinates(kernel.lift(chains.points(solution.at)))
        if solution.settled or _no_worse(at, problem, goal):
            return replace(solution, at=at, kernel=kernel.shape.size)
    run = Run(problem, goal, clock, progress, separation)
    bounds = run.bounds
    if method == "height":
        _by_height(run, shape)
    found, proved = bounds.best, bounds.closed
    if not proved:
        # The start is only there to be valid, so a first drawing is always finished from it.
        finish = run.small or problem.faces is None
        bounds.offer(push(run, run.graphs(), bounds.best, CORNERS[0], finish))
        if method == "heuristic" or problem.faces is None:
            shake(run, bounds.best, 4)
        elif method != "auto" or not run.small or work == 0:
            shake(run, bounds.best, 1)
    run.allowance = math.inf if work is None else run.work + work
    if method == "auto":
        method = _by_turns(run)
    elif method == "height":
        method = method if proved or (bounds.best is found is not run.start) else "heuristic"
    elif method != "heuristic":
        found = bounds.best
        if method == "fpt":
            Search(run).advance(math.inf)
        else:
            _by_learning(run)
        method = method if bounds.closed or bounds.best is not found else "heuristic"
    return Solution(
        bounds.best, bounds.least, bounds.lower_bound, bounds.closed, method, run.search_nodes
    )


def _is_long_cycle(shape: Shape) -> bool:
    return shape.size > _LONG_CYCLE and is_cycle(shape)


def _no_worse(at: Coordinates, problem: Problem, goal: Goal) -> bool:
    start = Separation(problem).framed(problem.start)
    return goal.rank(box_of(at)) <= goal.rank(box_of(start))


def _by_height(run: Run, shape: Shape | None) -> None:
    if shape is None:
        raise InputError(
            "method 'height' draws points with at most four edges each, without sizes, labels, "
            "groups or unequal gaps; use method 'auto'"
        )
    points, settled, run.search_nodes = solve_by_height(shape, run.bounds.goal, run.clock)
    if points:
        run.bounds.offer(Chains(shape).coordinates(points))
    if settled:
        run.bounds.close()


def _by_turns(run: Run) -> Method:
    """The search first; if it stalls, the others. Returns the one that had the last word."""
    if run.bounds.closed:
        return "fpt"
    search, recreation, fine = Search(run), Recreation(run), _fine_grid(run)
    turn, began = _FIRST_TURN * run.sweep_work + 30, run.work
    method: Method = "heuristic"
    best, closed = run.bounds.best, False

    def credit(name: Method) -> None:
        nonlocal method, best, closed
        if run.bounds.best is not best or run.bounds.closed != closed:
            method, best, closed = name, run.bounds.best, run.bounds.closed

    def without_solver(work: float) -> None:
        until = run.work + work
        while run.goes_on() and run.work < until:
            recreation.advance(2 * turn)
            credit("heuristic")
            search.advance(min(work, turn / 2))
            credit("fpt")

    def between(work: float) -> None:
        credit("sat")
        if fine or not run.small:
            without_solver(work / 3)
        elif run.work > began + _SOLVER_ALONE:
            recreation.advance(work)
            credit("heuristic")

    if not run.small:
        search.dive()
    search.advance(turn)
    credit("fpt")
    shake(run, run.bounds.best, 1)
    credit("heuristic")
    if fine:
        without_solver(_LOADING_CP_SAT)
    elif not run.small:
        recreation.advance(turn)
        credit("heuristic")
    if run.allowance == math.inf or not fine:
        _by_learning(run, between)
    without_solver(math.inf)
    return method


def _by_learning(run: Run, between: Callable[[float], None] | None = None) -> None:
    """After each of the solver's turns, `between` is told its length."""
    if not run.goes_on():
        return
    learner: _Learner
    if _fine_grid(run):
        from nx_orthocompact.compaction.exact.sat_integer import IntegerLearner

        learner = IntegerLearner(run)
    else:
        from nx_orthocompact.compaction.exact.sat import Learner

        learner = Learner(run)
    try:
        turn = 200 * run.sweep_work + 200
        while run.goes_on() and not learner.full:
            learner.advance(turn)
            if between:
                between(turn)
    finally:
        learner.delete()


def _fine_grid(run: Run) -> bool:
    chains = len(run.problem.start[0]) + len(run.problem.start[1])
    return sum(run.bounds.most) > _FINE_GRID * chains + 200


def least_box(problem: Problem) -> Size:
    """A box that every drawing needs, from the problem's arcs alone."""
    separation = Separation(problem)
    x, y = separation.graphs(separation.framed(problem.start))
    return x.span, y.span
