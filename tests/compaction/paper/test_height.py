import random

import brute
import pytest
from judge import check_grid

from nx_orthocompact.compaction.boxes import all_boxes
from nx_orthocompact.compaction.paper import height
from nx_orthocompact.compaction.paper.height import solve_by_height
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.model.shape import Shape


def goals(front):
    """Every objective, and limits that each box just meets and just misses."""
    yield from map(Goal, ("area", "width", "height"))
    for w, h in front:
        yield Goal("area", w, h)
        for less in (0, 1):
            yield Goal("width", max_height=max(h - less, 0))
            yield Goal("height", max_width=max(w - less, 0))
            yield Goal("area", max(w - less, 0), h + 1)


def check_goals(edges, front):
    for goal in goals(front):
        points, settled, _ = solve_by_height(brute.as_shape(edges), goal, Clock())
        best = min((goal.rank(box) for box in front if goal.fits(box)), default=None)
        assert settled
        assert (points and goal.rank(check_grid(edges, points))) == best, goal


def test_agrees_with_brute_force():
    rng = random.Random(0)
    for _ in range(60):
        edges = brute.random_shape(rng, rng.randint(2, 9), rng.choice((0, 0.4)), longest=2)
        check_goals(edges, brute.boxes(edges))


def test_agrees_with_the_kitty_corner_search():
    rng = random.Random(1)
    for longest in (1, 5) * 5:
        for edges in (
            brute.random_shape(rng, 20, rng.choice((0, 0.4)), longest),
            brute.random_cycle(rng, 6, longest),
        ):
            check_goals(edges, all_boxes(point_problem(brute.as_shape(edges)).problem, Clock()))


def test_a_single_vertex():
    assert solve_by_height(Shape(1, []), Goal("area", 0, 0), Clock())[:2] == ([(0, 0)], True)


def hooks(count):
    """A spine with hooks on it that point west and east in turn, so it has many kitty corners."""
    edges = []
    for i in range(count):
        foot, knee, toe, following = range(3 * i, 3 * i + 4)
        edges += (foot, knee, "N", 1), (knee, toe, "WE"[i % 2], 1), (foot, following, "E", 1)
    return edges


def test_distant_sources_do_not_enter_the_cuts():
    """If each were tried at every column, the states would grow as the square, or worse."""
    for count in (20, 200):
        result = solve_by_height(brute.as_shape(hooks(count)), Goal("width", None, 1), Clock())
        assert check_grid(hooks(count), result.points) == (2 * count - 1, 1)
        assert result.states <= 4 * count


def test_a_turn_regular_shape_takes_one_state_a_chain():
    edges = brute.cycle("CC" + "CCRR" * 500 + "CC")
    result = solve_by_height(brute.as_shape(edges), Goal("width", max_height=1001), Clock())
    assert sorted(check_grid(edges, result.points)) == [2, 1001]
    assert result.states <= 1002


def test_long_edges_cost_no_more_states():
    edges = brute.random_cycle(random.Random(2), 6)
    states = []
    for scale in (100, 100_000):
        shape = brute.as_shape([(u, v, d, scale) for u, v, d, _ in edges])
        result = solve_by_height(shape, Goal(), Clock())
        assert result.points
        states.append(result.states)
    assert states[1] <= 2 * states[0]


def test_the_width_may_exceed_the_number_of_vertices():
    result = solve_by_height(brute.as_shape([(0, 1, "E", 3)]), Goal(max_height=0), Clock())
    assert result.points == [(0, 0), (3, 0)]


def test_running_out_of_time_proves_nothing():
    result = solve_by_height(brute.as_shape(hooks(10)), Goal(), Clock(0))
    assert result[:2] == (None, False)


def test_a_column_of_too_many_rows_is_refused():
    tall = [(v, v + 1, "N", 1) for v in range(height.MAX_ROWS)] + [(0, height.MAX_ROWS + 1, "E", 1)]
    with pytest.raises(InputError, match=r"too high for method='height'.*64 vertices"):
        solve_by_height(brute.as_shape(tall), Goal(max_height=100), Clock())
    assert solve_by_height(brute.as_shape(tall), Goal(max_height=9), Clock())[:2] == (None, True)
    # Without a limit on the height, the sweep runs along the longer side.
    assert check_grid(tall, solve_by_height(brute.as_shape(tall), Goal(), Clock()).points) == (
        1,
        64,
    )


def test_a_table_of_too_many_states_is_refused(monkeypatch):
    monkeypatch.setattr(height, "MAX_BYTES", 1_000_000)
    with pytest.raises(InputError, match="table of more than 1 MB"):
        solve_by_height(brute.as_shape(brute.random_cycle(random.Random(3), 40)), Goal(), Clock())
