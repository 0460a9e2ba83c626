import contextlib
import math
from itertools import product
from random import Random

import networkx as nx
import pytest
from furnished import check_fields, check_solution, placed, random_diagram
from judge import check_grid
from planes import diagram_of

from nx_orthocompact.compaction.core.tension import Contradiction
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.settings import Clock, Goal, Settings
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.descent import descend
from nx_orthocompact.orthogonal.kandinsky import cheapest_turns
from nx_orthocompact.orthogonal.shaping import pose, pose_turns
from nx_orthocompact.search.annealing import anneal
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.embeddings import good_embeddings
from nx_orthocompact.search.estimate import Estimate
from nx_orthocompact.search.folding import in_rows
from nx_orthocompact.search.trial import Trial
from nx_orthocompact.sketch.embedding import embed
from nx_orthocompact.topology.moves import vary
from nx_orthocompact.topology.plane import BrokenWalk

UNSKETCHED = ("boxes", "labels", "ports", "widths", "flow", "groups")


def trial_of(diagram):
    darts = Darts(diagram, embed(diagram, Settings(effort=0)))
    turns, constraints = cheapest_turns(darts, None)
    return Trial(darts, turns, constraints.ports, Cost(diagram, Goal()))


def check(diagram, instance):
    check_solution(instance.problem, instance.problem.start)
    placement = placed(instance)
    assert check_fields(diagram, placement) == (instance.crossings, instance.bends)
    return placement


@pytest.mark.parametrize("seed", range(40))
def test_descent_finds_a_cheapest_tension_from_any_start(seed):
    rng = Random(seed)
    arcs = [(*rng.sample(range(4), 2), rng.randint(-2, 1)) for _ in range(4)]
    pulls = [(0, v, rng.randint(-1, 1), rng.randint(1, 9)) for v in (1, 2, 3)]
    pulls += [(*rng.sample(range(4), 2), rng.randint(-1, 1), rng.randint(0, 9)) for _ in range(3)]
    costs = {
        at: sum(price * abs(at[b] - at[a] - distance) for a, b, distance, price in pulls)
        for at in product([0], *[range(-4, 5)] * 3)
        if all(at[b] - at[a] >= weight for a, b, weight in arcs)
    }
    start = [rng.randint(-50, 50) for _ in range(4)]
    if costs:
        assert costs[tuple(descend(start, arcs, pulls))] == min(costs.values())
    else:
        with pytest.raises(Contradiction):
            descend(start, arcs, pulls)


def test_ties_are_broken_so_that_a_honeycomb_is_no_staircase():
    graph = nx.hexagonal_lattice_graph(12, 12)
    width, height = solve(trial_of(diagram_of(graph)).pose().problem).box
    assert width * height <= 3 * len(graph)


def test_the_walk_finds_an_embedding_with_fewer_bends():
    # A leaf inside a triangle takes up a corner, and costs a bend.
    graph = nx.cycle_graph(3)
    graph.add_edges_from((v % 3, v) for v in range(3, 9))
    diagram, rng = diagram_of(graph), Random(0)
    plane = embed(diagram, Settings())
    worst = max(
        (plane := vary(diagram, plane, rng) for _ in range(30)),
        key=lambda p: pose(diagram, p).bends,
    )
    best = good_embeddings(diagram, worst, Cost(diagram, Goal()), 100, rng, Clock())[0]
    assert pose(diagram, best).bends == 1 < pose(diagram, worst).bends


@pytest.mark.parametrize("seed", range(10))
def test_the_estimate_is_never_too_small_for_points(seed):
    graph = nx.random_regular_graph(3, 16, seed=seed)
    graph.remove_edges_from(list(graph.edges)[::6])
    trial = trial_of(diagram_of(graph.subgraph(max(nx.connected_components(graph), key=len))))
    anneal(trial, 30, Random(seed), Clock())
    width, height = solve(trial.pose().problem).box
    estimate = trial.estimate.box()
    assert (width + 1) * (height + 1) <= estimate[0] * estimate[1] + min(width, height)


@pytest.mark.parametrize("seed", range(30))
def test_annealing_keeps_the_shape_sound_and_never_raises_its_cost(seed):
    diagram = random_diagram(seed, UNSKETCHED)
    trial = trial_of(diagram)
    cost, unmet = trial.cost, set(placed(trial.pose()).unmet)
    trial.fold(True, Clock())
    anneal(trial, 40, Random(seed), Clock())
    assert trial.cost <= cost
    assert {u for u in check(diagram, trial.pose()).unmet if u.constraint != "flow"} <= unmet


@pytest.mark.parametrize("seed", range(10))
def test_what_the_estimate_remembers_is_what_it_would_find(seed):
    trial, rng = trial_of(random_diagram(seed, UNSKETCHED)), Random(seed)
    for _ in range(5):
        anneal(trial, 15, rng, Clock())
        assert trial.estimate.measure() == Estimate(trial.rep).measure()


@pytest.mark.parametrize("seed", range(20))
def test_the_estimate_of_a_damaged_shape_ends(seed):
    trial, rng = trial_of(diagram_of(nx.grid_2d_graph(3, 3))), Random(seed)
    rep = trial.rep
    for column in (rep.slot, rep.way, rep.following):
        column[rng.randrange(len(column))] = rng.choice(column)
    with contextlib.suppress(BrokenWalk, Contradiction):
        assert all(map(math.isfinite, Estimate(rep).box()))


@pytest.mark.parametrize("seed", range(20))
def test_a_fold_keeps_the_shape_sound(seed):
    diagram = random_diagram(seed, ("boxes", "labels", "widths"), most=14)
    trial, axis = trial_of(diagram), seed % 2
    extent = trial.estimate.measure()[axis]
    at = [extent.at[chain] for chain in extent.chain]
    if turns := in_rows(trial.rep, at, axis, 2 + seed % 3):
        assert turns.ways != trial.shape()[1].ways
        check(diagram, pose_turns(trial.rep.darts, turns, {}))
    else:
        assert any(len(ring) > 2 for ring in trial.rep.darts.rings) or len(set(at)) < 3


@pytest.mark.parametrize("seed", range(15))
def test_a_packed_tree_comes_with_a_valid_drawing(seed):
    graph = nx.random_labeled_tree(2 + 5 * seed, seed=seed)
    if seed > 9:
        graph.add_edges_from([(0, "a"), ("a", "b"), ("b", 0), ("a", "c"), ("c", "b")])
        nx.add_path(graph, ["c", *range(100, 125)])
    diagram = diagram_of(graph)
    trial = trial_of(diagram).packed(2000, Clock(0 if seed % 4 == 1 else None))
    rep = trial.rep
    points, _ = trial.trees(Clock()).drawing(2000)
    links = zip(rep.vertex[::2], rep.vertex[1::2], rep.way[::2])
    check_grid([(u, v, "ENWS"[way]) for u, v, way in links], points)
    check(diagram, trial.pose())
