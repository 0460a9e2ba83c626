"""The way into compaction: run the method asked for, or the ones that suit the problem."""

import math

from nx_orthocompact.compaction.bounds import Progress
from nx_orthocompact.compaction.conflicts import Separation
from nx_orthocompact.compaction.fpt import Search
from nx_orthocompact.compaction.heuristic import push, shake
from nx_orthocompact.compaction.problem import HIGH, Coordinates, Problem, Solution
from nx_orthocompact.compaction.run import Run
from nx_orthocompact.representation.compass import Size
from nx_orthocompact.representation.settings import Clock, Goal, Method
from nx_orthocompact.representation.shape import Shape


def solve(
    problem: Problem,
    goal: Goal = Goal(),
    clock: Clock | None = None,
    method: Method = "auto",
    work: float | None = None,
    shape: Shape | None = None,
    beat: int | None = None,
    progress: Progress | None = None,
) -> Solution:
    run = Run(problem, goal, clock or Clock(), beat, progress)
    shake(run, run.bounds.best, 2)
    run.allowance = math.inf if work is None else run.work + work
    if method != "heuristic":
        Search(run).advance(math.inf)
    bounds = run.bounds
    name = "fpt" if method == "auto" else method
    return Solution(
        bounds.best, bounds.least, bounds.lower_bound, bounds.settled, name, run.search_nodes
    )


def least_box(problem: Problem) -> Size:
    """A box that every drawing needs, from the problem's arcs alone."""
    separation = Separation(problem)
    x, y = separation.graphs(separation.framed(problem.start))
    return x.span, y.span


def critical(problem: Problem, at: Coordinates) -> tuple[set[int], set[int]]:
    """The chains on a longest path of each axis, with bodies parted as they are in this drawing."""
    run = Run(problem, Goal(), Clock())
    graphs = run.graphs()
    push(run, graphs, run.separation.framed(at), (False, False))
    x, y = (
        {v for v in range(HIGH + 1, len(g.head)) if g.head[v] + g.tail[v] == g.span} for g in graphs
    )
    return x, y
