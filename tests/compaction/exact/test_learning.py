"""Clause learning on longest paths, against every way to part a few boxes."""

import itertools
import random

import pytest

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.problem import Problem
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.settings import Goal

GAP = 20


def scattered_boxes(rng, count):
    """Boxes on a diagonal, some held in order or within a distance of each other."""
    problem = Problem(gaps=[[GAP]])
    sizes = [(rng.randint(10, 300), rng.randint(10, 300)) for _ in range(count)]
    for place, (w, h) in zip(rng.sample(range(count), count), sizes):
        x, y = problem.chain(0, 320 * place), problem.chain(1, 320 * place)
        problem.body((x, 0, x, w), (y, 0, y, h))
    for _ in range(rng.randrange(2 * count)):
        axis, (a, b) = rng.randrange(2), rng.sample(range(2, count + 2), 2)
        distance = problem.start[axis][b] - problem.start[axis][a]
        problem.at_least(axis, a, b, min(distance, rng.randint(-200, 200)))
    return problem, sizes


def all_boxes(problem, sizes):
    def span(axis, arcs):
        at = [0] * (len(sizes) + 2)
        for _ in at:
            for a, b, weight in arcs:
                at[b] = max(at[b], at[a] + weight)
        if all(at[b] - at[a] >= weight for a, b, weight in arcs):
            return max(low + size[axis] for low, size in zip(at[2:], sizes))
        return None

    pairs = list(itertools.combinations(range(len(sizes)), 2))
    spans = [{}, {}]  # by the set of pairs that the axis parts
    for axis, signs in itertools.product((0, 1), itertools.product(range(3), repeat=len(pairs))):
        ordered = [pair if sign == 1 else pair[::-1] for pair, sign in zip(pairs, signs) if sign]
        arcs = [(a + 2, b + 2, sizes[a][axis] + GAP) for a, b in ordered]
        if (length := span(axis, problem.arcs[axis] + arcs)) is not None:
            key = tuple(bool(sign) != axis for sign in signs)
            spans[axis][key] = min(length, spans[axis].get(key, length))
    return [(width, spans[1][key]) for key, width in spans[0].items() if key in spans[1]]


def check(problem, sizes, solution):
    xs, ys = solution.at
    rects = [(x, y, x + w, y + h) for x, y, (w, h) in zip(xs[2:], ys[2:], sizes)]
    for a, b in itertools.combinations(rects, 2):
        assert max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3]) >= GAP
    for at, arcs in zip(solution.at, problem.arcs):
        assert all(at[b] - at[a] >= weight for a, b, weight in arcs)
    assert min(xs + ys) == 0
    assert solution.box == (max(r[2] for r in rects), max(r[3] for r in rects))


def goals(rng):
    yield from (Goal(), Goal("width"), Goal("height"))
    yield Goal("area", rng.randint(300, 700))
    yield Goal("width", rng.randint(300, 700), rng.randint(300, 700))


def test_it_agrees_with_brute_force():
    rng, unfit = random.Random(1), 0
    for _ in range(25):
        problem, sizes = scattered_boxes(rng, 4)
        boxes = all_boxes(problem, sizes)
        for goal in goals(rng):
            solution, best = solve(problem, goal, method="sat"), min(boxes, key=goal.rank)
            check(problem, sizes, solution)
            assert solution.settled and goal.fits(solution.box) == goal.fits(best)
            assert not goal.fits(best) or goal.rank(solution.box) == goal.rank(best)
            unfit += not goal.fits(best)
    assert unfit


@pytest.mark.parametrize("forgetful", [False, True])
def test_it_agrees_with_the_search_and_its_bounds_are_true_on_the_way(forgetful, monkeypatch):
    if forgetful:
        monkeypatch.setattr(tuning, "RESTART", 3)
        monkeypatch.setattr(tuning, "LEARNT_CLAUSES", 20)
    rng = random.Random(2)
    for _ in range(4):
        problem, sizes = scattered_boxes(rng, 6)
        for goal in goals(rng):
            bounds = []
            learnt = solve(problem, goal, progress=lambda _, bound, to=bounds: to.append(bound))
            searched = solve(problem, goal, method="fpt")
            check(problem, sizes, learnt)
            assert learnt.settled and goal.fits(learnt.box) == goal.fits(searched.box)
            if goal.fits(learnt.box):
                assert goal.rank(learnt.box) == goal.rank(searched.box)
                assert max(bounds) == goal.value(learnt.box)


def test_counted_work_repeats_and_more_of_it_buys_area():
    problem, sizes = scattered_boxes(random.Random(3), 16)
    little, again, more = (solve(problem, work=work) for work in (40, 40, 400))
    check(problem, sizes, more)
    assert little == again and not little.settled
    assert Goal().rank(more.box) < Goal().rank(little.box)
