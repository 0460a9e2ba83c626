"""The way into compaction: run the method asked for, or the ones that suit the problem."""

import math
from collections.abc import Callable
from dataclasses import replace

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.bounds import Progress, box_of
from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.heuristic import CORNERS, push, shake
from nx_orthocompact.compaction.core.problem import Coordinates, Problem, Solution
from nx_orthocompact.compaction.core.recreate import Recreation
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.compaction.exact.fpt import Search
from nx_orthocompact.compaction.exact.learning import PathLearner
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Clock, Goal, Method
from nx_orthocompact.model.shape import Shape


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
    if problem.wider:
        own = solve(replace(problem, wider=None), goal, clock.share(0.7), method, work)
        return _bounded(own, solve(problem.wider, goal, clock, method, tuning.WIDER_WORK), goal)
    if method == "auto" and problem.faces and shape and _is_long_cycle(shape):
        from nx_orthocompact.compaction.paper.kernel import kernelize
        from nx_orthocompact.compaction.paper.points import point_problem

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
        loose = math.prod(box_of(bounds.best)) > tuning.LOOSE * math.prod(bounds.least)
        finish = run.small or (problem.faces is None and loose)
        gained = bounds.offer(push(run, run.graphs(), bounds.best, CORNERS[0], finish))
        if method == "heuristic" or problem.faces is None:
            shake(run, bounds.best, tuning.IDLE_PUSHES if run.small or loose else int(gained))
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
        elif _fine_grid(run):
            PathLearner(run).advance(math.inf)
        else:
            _by_encoding(run)
        method = method if bounds.closed or bounds.best is not found else "heuristic"
    return Solution(
        bounds.best, bounds.least, bounds.lower_bound, bounds.closed, method, run.search_nodes
    )


def _bounded(found: Solution, wider: Solution, goal: Goal) -> Solution:
    """A solution of a problem that leaves drawings out, with the bounds of one that does not."""
    if goal.fits(found.box):
        settled = wider.lower_bound == goal.value(found.box)
    else:
        settled = wider.settled and not goal.fits(wider.box)
    return replace(found, least=wider.least, lower_bound=wider.lower_bound, settled=settled)


def _is_long_cycle(shape: Shape) -> bool:
    if shape.size <= tuning.LONG_CYCLE:
        return False
    from nx_orthocompact.compaction.paper.kernel import is_cycle

    return is_cycle(shape)


def _no_worse(at: Coordinates, problem: Problem, goal: Goal) -> bool:
    start = Separation(problem).framed(problem.start)
    return goal.rank(box_of(at)) <= goal.rank(box_of(start))


def _by_height(run: Run, shape: Shape | None) -> None:
    from nx_orthocompact.compaction.paper.height import solve_by_height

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


class _Credit:
    """Which method found the best drawing or, if it is proved, the proof."""

    def __init__(self, run: Run) -> None:
        self._bounds, self._best, self._closed = run.bounds, run.bounds.best, False
        self.method: Method = "heuristic"

    def __call__(self, method: Method) -> None:
        bounds = self._bounds
        if bounds.best is not self._best or bounds.closed != self._closed:
            self.method, self._best, self._closed = method, bounds.best, bounds.closed


def _by_turns(run: Run) -> Method:
    """The methods that suit the problem, with shared bounds. Returns the one with the last word."""
    if run.bounds.closed:
        return "fpt"
    credit, search, recreation = _Credit(run), Search(run), Recreation(run)
    turn, began = tuning.FIRST_TURN * run.sweep_work + 30, run.work
    if run.problem.faces is not None:
        if not run.small:
            search.dive()
        search.advance(turn)
        credit("fpt")
        shake(run, run.bounds.best, 1)
        credit("heuristic")
    if _fine_grid(run) or (run.problem.faces is None and run.allowance < math.inf):
        _on_paths(run, credit)
        return credit.method

    def without_solver(work: float) -> None:
        until = run.work + work
        while run.goes_on() and run.work < until:
            recreation.advance(2 * turn)
            credit("heuristic")
            search.advance(min(work, turn / 2))
            credit("fpt")

    def between(work: float) -> None:
        credit("sat")
        if not run.small:
            without_solver(work / 3)
        elif run.work > began + tuning.SOLVER_ALONE:
            recreation.advance(work)
            credit("heuristic")

    if not run.small:
        recreation.advance(turn)
        credit("heuristic")
    _by_encoding(run, between)
    without_solver(math.inf)
    return credit.method


def _on_paths(run: Run, credit: _Credit) -> None:
    """Clause learning, in turns with ruin and recreate. Counted work ends when it stops paying."""
    turn, patience = tuning.TURN * run.sweep_work, tuning.PATIENCE * (run.allowance - run.work)
    hopeless = not run.small and patience < tuning.FEWEST_SWEEPS * run.sweep_work
    if not run.goes_on() or (hopeless and run.bounds.fits):
        return
    learner, recreation, bounds = PathLearner(run), Recreation(run), run.bounds
    value, refuted, paid = bounds.goal.value(box_of(bounds.best)), 0, run.work
    while run.goes_on() and (run.work < paid + patience or not bounds.fits):
        learner.advance(min(turn, patience) if bounds.fits else turn)
        credit("sat")
        if learner.refuted == refuted:
            recreation.advance(tuning.RECREATING * min(turn, patience))
            credit("heuristic")
        now = bounds.goal.value(box_of(bounds.best))
        if now < (1 - tuning.GAIN) * value or learner.refuted > refuted:
            value, refuted, paid = now, learner.refuted, run.work


def _by_encoding(run: Run, between: Callable[[float], None] | None = None) -> None:
    """After each of the solver's turns, `between` is told its length."""
    if not run.goes_on():
        return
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
    return sum(run.bounds.most) > tuning.FINE_GRID * chains + 200


def least_box(problem: Problem) -> Size:
    """A box that every drawing needs, from the problem's arcs alone."""
    separation = Separation(problem)
    x, y = separation.graphs(separation.framed(problem.start))
    return x.span, y.span
