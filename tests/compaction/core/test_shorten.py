import itertools
import random

import brute
import judge
import networkx as nx
import pytest

import nx_orthocompact as oc
from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.shorten import shorten
from nx_orthocompact.compaction.core.tension import Contradiction, least_tension
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.settings import Clock


def length(edges, pos):
    return sum(abs(pos[u][k] - pos[v][k]) for u, v, *_ in edges for k in (0, 1))


@pytest.mark.parametrize("flow_limit", [0, 10**6])
def test_edges_get_shorter_and_the_box_stays(flow_limit, monkeypatch):
    monkeypatch.setattr(tuning, "FLOW_LIMIT", flow_limit)
    rng, saved = random.Random(1), 0
    for _ in range(40):
        edges = brute.random_shape(rng, 40, longest=2)
        problem, chains, _ = point_problem(brute.as_shape(edges))
        solution = solve(problem, method="heuristic")
        before, after = (
            chains.points(solution.at),
            chains.points(shorten(problem, solution.at, Clock())),
        )
        assert all(map(int.__le__, judge.check_grid(edges, after), solution.box))
        assert length(edges, after) <= length(edges, before)
        saved += length(edges, before) - length(edges, after)
    assert saved > 100


def test_a_leaf_is_not_dragged_to_the_border():
    edges = [(0, 1, "E", 9), (1, 2, "N", 1), (2, 3, "W", 1)]
    problem, chains, _ = point_problem(brute.as_shape(edges))
    assert chains.points(shorten(problem, solve(problem).at, Clock()))[3] == (8, 1)


def with_flows_in_python(monkeypatch, size):
    monkeypatch.setattr(tuning, "SMALL_FLOW", size)
    monkeypatch.setattr(tuning, "TINY_FLOW", size)


def test_both_flow_solvers_give_the_same_coordinates(monkeypatch):
    rng = random.Random(3)
    for turn in range(60):
        at = [rng.randint(-50, 50) for _ in range(25)]
        pairs = [(rng.randrange(25), rng.randrange(25)) for _ in range(80)]
        arcs = [(a, b, at[b] - at[a] - rng.choice((0, 5, 40))) for a, b in pairs[:45]]
        pulls = [(a, b, rng.randint(-9, 9), rng.randint(0, 4)) for a, b in pairs[45:]]
        answers = []
        for size in (0, 100):
            with_flows_in_python(monkeypatch, size)
            answers.append(least_tension(25, arcs, pulls, at if turn % 2 else None))
        assert answers[0] == answers[1]


@pytest.mark.parametrize("size", [0, 100])
def test_tension_is_as_cheap_as_any_assignment(size, monkeypatch):
    with_flows_in_python(monkeypatch, size)
    rng = random.Random(2)
    for _ in range(60):
        arcs = [(*rng.sample(range(4), 2), rng.randint(-2, 1)) for _ in range(4)]
        pulls = [
            (*rng.sample(range(4), 2), rng.randint(-1, 1), rng.randint(1, 3)) for _ in range(4)
        ]
        costs = {
            (0, *rest): sum(p * abs(at[b] - at[a] - d) for a, b, d, p in pulls)
            for rest in itertools.product(range(-6, 7), repeat=3)
            for at in [(0, *rest)]
            if all(at[b] - at[a] >= w for a, b, w in arcs)
        }
        if costs:
            assert costs[tuple(least_tension(4, arcs, pulls))] == min(costs.values())
        else:
            with pytest.raises(Contradiction):
                least_tension(4, arcs, pulls)


def test_a_node_is_not_held_back_by_one_in_another_frame():
    lanes = {"cut": ["a0", "a1"], "sew": ["b0", "b1"], "pack": ["c0", "c1", "c2"]}
    graph = nx.DiGraph(pair for lane in lanes.values() for pair in itertools.pairwise(lane))
    level = ["a1", "b0", "c0"]
    pos = oc.compact(graph, node_size=(54, 36), flow="down", groups=lanes, ranks=[level]).pos
    assert len({pos[u][1] - pos[v][1] for u, v in graph.edges}) == 1
