import random

import brute
import judge

from nx_orthocompact.compaction.core.dissection import dissect
from nx_orthocompact.compaction.paper.points import point_problem


def test_any_shape_gets_a_drawing():
    rng = random.Random(1)
    for _ in range(100):
        for edges in (brute.random_shape(rng, 60, longest=3), brute.random_cycle(rng, 25, 3)):
            shape = brute.as_shape(edges)
            problem, chains, _ = point_problem(shape)
            assert min(judge.check_grid(edges, dissect(shape))) > 0
            assert min(judge.check_grid(edges, chains.points(problem.start))) > 0


def test_a_deep_spiral_needs_no_recursion():
    edges = brute.cycle("C" * 3004 + "R" * 3000)
    xs, ys = zip(*dissect(brute.as_shape(edges)))
    assert len(set(zip(xs, ys))) == len(edges)
