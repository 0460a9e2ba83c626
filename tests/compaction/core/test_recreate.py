import itertools
import random

import pytest

from nx_orthocompact.compaction.core.heuristic import shake
from nx_orthocompact.compaction.core.problem import Problem
from nx_orthocompact.compaction.core.recreate import Recreation
from nx_orthocompact.compaction.core.run import Run
from nx_orthocompact.model.settings import Clock, Goal

GAP = 2


def row_of_boxes(seed):
    """Boxes on a diagonal, which pushing can only turn into a row or a column."""
    rng, problem = random.Random(seed), Problem(gaps=[[GAP]])
    sizes = [(rng.randint(5, 40), rng.randint(5, 40)) for _ in range(14)]
    for i, (w, h) in enumerate(sizes):
        x, y = problem.chain(0, 50 * i), problem.chain(1, 50 * i)
        problem.body((x, 0, x, w), (y, 0, y, h))
    return problem, sizes


def recreated(problem, goal):
    run = Run(problem, goal, Clock())
    shake(run, run.bounds.best, 4)
    pushed = run.bounds.best
    Recreation(run).advance(150)
    return pushed, run.bounds.best


@pytest.mark.parametrize("goal", [Goal(), Goal("height", 120), Goal("width", None, 90)])
def test_it_gains_where_pushing_is_stuck_and_keeps_every_gap(goal):
    for seed in range(3):
        problem, sizes = row_of_boxes(seed)
        pushed, (xs, ys) = recreated(problem, goal)
        rects = [(x, y, x + w, y + h) for x, y, (w, h) in zip(xs[2:], ys[2:], sizes)]
        for a, b in itertools.combinations(rects, 2):
            assert max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) >= GAP
        assert min(xs + ys) == 0
        assert (xs[1], ys[1]) == (max(r[2] for r in rects), max(r[3] for r in rects))
        assert goal.rank((xs[1], ys[1])) < goal.rank((pushed[0][1], pushed[1][1]))


def test_it_repeats():
    assert recreated(row_of_boxes(0)[0], Goal()) == recreated(row_of_boxes(0)[0], Goal())
