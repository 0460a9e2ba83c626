"""All exact methods against brute force, and against each other where brute force is too slow."""

import itertools
import random
import threading

import brute
import judge
import pytest

from nx_orthocompact.compaction import solve as solving
from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.conflicts import NotASolution
from nx_orthocompact.compaction.core.problem import Problem
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.settings import Clock, Goal


def solved(edges, goal=None, **options):
    shape = brute.as_shape(edges)
    problem, chains, _ = point_problem(shape)
    solution = solve(problem, goal, shape=shape, **options)
    assert judge.check_grid(edges, chains.points(solution.at)) == solution.box
    return solution


def shapes_with_kitty_corners(seed, count, vertices, longest):
    rng = random.Random(seed)
    while count:
        if count % 3:
            edges = brute.random_shape(rng, vertices, longest=longest)
        else:
            edges = brute.random_cycle(rng, vertices // 2 - 2, longest)
        if point_problem(brute.as_shape(edges)).kitty:
            count -= 1
            yield edges


@pytest.fixture(scope="module")
def fronts():
    shapes = [*shapes_with_kitty_corners(1, 24, 12, 1), *shapes_with_kitty_corners(2, 12, 9, 2)]
    return [(edges, brute.boxes(edges)) for edges in shapes]


def goals(front):
    width, height = front[len(front) // 2]
    yield from (Goal(), Goal("width"), Goal("height"))
    yield from (Goal("width", None, height), Goal("area", width), Goal("height", width, height))
    yield from (Goal("area", front[0][0] - 1), Goal("area", width, height - 1))


@pytest.mark.parametrize("method", ["auto", "fpt", "sat", "height"])
def test_exact_methods_agree_with_brute_force(fronts, method):
    assert sum(len(front) > 1 for _, front in fronts) >= 5
    for edges, front in fronts:
        for goal in goals(front):
            solution, best = solved(edges, goal, method=method), min(front, key=goal.rank)
            assert solution.settled
            assert goal.fits(solution.box) == goal.fits(best)
            if goal.fits(best):
                assert goal.rank(solution.box) == goal.rank(best)
                assert solution.lower_bound == goal.value(best)


def test_the_heuristic_draws_anything_and_its_bound_is_true(fronts):
    for edges, front in fronts:
        solution = solved(edges, method="heuristic")
        assert solution.lower_bound <= min(w * h for w, h in front)
        assert solution.search_nodes == 0


@pytest.mark.parametrize("way", ["whole", "near-critical", "paths"])
def test_each_encoding_agrees_with_the_search(way, monkeypatch):
    if way == "near-critical":
        monkeypatch.setattr(tuning, "SMALL", 0)
    if way == "paths":
        monkeypatch.setattr(solving, "_fine_grid", lambda _: True)
    conflicts = 0
    for edges, objective in zip(
        shapes_with_kitty_corners(3, 18, 24, 2),
        itertools.cycle(["area", "area", "width", "height"]),
    ):
        goal = Goal(objective)
        searched, learnt = solved(edges, goal, method="fpt"), solved(edges, goal, method="sat")
        assert searched.settled and learnt.settled
        assert goal.rank(searched.box) == goal.rank(learnt.box)
        conflicts += learnt.search_nodes
    assert conflicts


def test_long_lengths_cost_no_more_than_short_ones():
    for edges in shapes_with_kitty_corners(4, 3, 14, 3000):
        boxes = [solved(edges, method=method).box for method in ("fpt", "sat")]
        assert Goal().rank(boxes[0]) == Goal().rank(boxes[1])


def test_a_turn_regular_shape_needs_no_search():
    rng, regular = random.Random(5), 0
    for _ in range(100):
        edges = brute.random_shape(rng, 10, extra=0.8)
        if not point_problem(brute.as_shape(edges)).kitty:
            regular += 1
            solution = solved(edges, method="fpt")
            (width, height) = solution.box
            assert solution.settled and solution.search_nodes == 0
            assert not brute.fits(edges, width - 1, 6) and not brute.fits(edges, 6, height - 1)
    assert regular > 25


def test_search_nodes_do_not_grow_with_the_shape_for_fixed_k():
    counts = []
    for steps in (5, 30, 200):
        edges = brute.cycle("CCCRRRCCCRRRCC" + "RC" * steps + "CC")
        kitty = len(point_problem(brute.as_shape(edges)).kitty)
        counts.append((kitty, solved(edges, method="fpt").search_nodes))
    assert counts[0][1] > 0
    assert counts == [counts[0]] * 3


def hard_cycle():
    return brute.random_cycle(random.Random(6), 60)


@pytest.mark.parametrize("method", ["auto", "fpt", "sat"])
def test_when_time_is_up_there_is_still_a_drawing(method):
    solution = solved(hard_cycle(), method=method, clock=Clock(0))
    assert not solution.settled
    assert 0 < solution.lower_bound < solution.box[0] * solution.box[1]


@pytest.mark.parametrize("method", ["auto", "fpt", "sat"])
def test_progress_only_improves_and_a_stop_is_obeyed(method):
    stop, reports = threading.Event(), []

    def progress(value, bound):
        reports.append((value, bound))
        if len(reports) == 3:
            stop.set()

    solution = solved(hard_cycle(), method=method, clock=Clock(5, stop), progress=progress)
    assert stop.is_set() and not solution.settled
    assert reports[-1] == (solution.box[0] * solution.box[1], solution.lower_bound)
    assert all(a[0] >= b[0] and a[1] <= b[1] for a, b in itertools.pairwise(reports))


def test_counted_work_ends_the_search_at_the_same_place():
    first, second = (solved(hard_cycle(), work=150) for _ in range(2))
    assert first == second and not first.settled


def test_auto_turns_to_clause_learning_on_a_winding_cycle():
    solution = solved(brute.random_cycle(random.Random(7), 20))
    assert (solution.method, solution.settled) == ("sat", True)


@pytest.mark.parametrize("method", ["fpt", "sat"])
@pytest.mark.parametrize("unit", [1, 100])
def test_boxes_of_fixed_size_are_packed_exactly(method, unit):
    """Four dominoes and a square tile a 3 x 3 box only as a pinwheel."""
    problem = Problem(gaps=[[0]])
    for i, (w, h) in enumerate([(2, 1), (2, 1), (1, 2), (1, 2), (1, 1)]):
        left, y = problem.chain(0, 3 * i * unit), problem.chain(1, 0)
        right = problem.chain(0, (3 * i + w) * unit)
        problem.at_least(0, left, right, w * unit)
        problem.at_least(0, right, left, -w * unit)
        problem.body((left, 0, right, 0), (y, 0, y, h * unit))
    solution = solve(problem, method=method)
    assert solution.settled and solution.box == (3 * unit, 3 * unit)


@pytest.mark.parametrize("method", ["auto", "fpt", "sat", "heuristic"])
def test_a_start_that_is_no_solution_is_refused(method):
    short, piled = Problem(), Problem()
    short.at_least(0, short.chain(0, 0), short.chain(0, 3), 5)
    for _ in range(2):
        x, y = piled.chain(0, 0), piled.chain(1, 0)
        piled.body((x, 0, x, 4), (y, 0, y, 4))
    for problem, fault in ((short, "breaks the arc"), (piled, "too near")):
        with pytest.raises(NotASolution, match=fault):
            solve(problem, method=method)


@pytest.mark.parametrize("method", ["auto", "fpt", "sat", "height"])
def test_a_method_that_had_no_time_does_not_take_the_credit(method):
    assert solved(hard_cycle(), method=method, clock=Clock(0)).method == "heuristic"


def test_spirals_take_few_conflicts():
    """Three arms that each turn left twelve times, and may wind inwards or round the others."""
    edges = []
    for first in range(3):
        ends = [0, *range(len(edges) + 1, len(edges) + 14)]
        edges += (
            (u, v, "ENWS"[(first + i) % 4], 1) for i, (u, v) in enumerate(itertools.pairwise(ends))
        )
    solution = solved(edges)
    assert solution.settled and solution.search_nodes < 2500
