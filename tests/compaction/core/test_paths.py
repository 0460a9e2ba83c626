"""The solver for difference constraints, against Floyd and Warshall's table of all paths."""

import itertools
import math
import random

import pytest

from nx_orthocompact.compaction.core.paths import ConstraintGraph, Contradiction
from nx_orthocompact.compaction.core.sliding import Slider

COUNT = 7


def longest(arcs):
    table = [[0 if a == b else -math.inf for b in range(COUNT)] for a in range(COUNT)]
    for a, b, weight in arcs:
        table[a][b] = max(table[a][b], weight)
    for k, a, b in itertools.product(range(COUNT), repeat=3):
        table[a][b] = max(table[a][b], table[a][k] + table[k][b])
    return table


def test_paths_and_excesses_stay_exact_as_arcs_come_and_go():
    rng, refused = random.Random(1), 0
    for _ in range(40):
        graph, arcs, marks = ConstraintGraph([0] * COUNT, [0] * COUNT, [], range(COUNT)), [], []
        for _ in range(25):
            if marks and rng.random() < 0.2:
                mark, count = marks.pop()
                graph.undo(mark)
                del arcs[count:]
            a, b, weight = arc = rng.randrange(COUNT), rng.randrange(COUNT), rng.randint(-6, 5)
            excess, span = max(0, longest(arcs)[b][a] + weight), graph.span_with(*arc)
            marks.append((graph.mark(), len(arcs)))
            assert graph.closes_cycle(*arc) == bool(excess)
            assert graph.add(*arc) == excess
            refused += bool(excess)
            arcs += [] if excess else [arc]
            table = longest(arcs)
            assert graph.head == list(map(max, zip(*table)))
            assert graph.tail == list(map(max, table))
            assert graph.span == max(map(max, table))
            assert excess or graph.span == span
    assert refused > 100


def test_a_guide_changes_nothing_but_the_time():
    rng = random.Random(2)
    for _ in range(50):
        at, pairs = rng.sample(range(40), COUNT), [rng.sample(range(COUNT), 2) for _ in range(14)]
        arcs = [(a, b, at[b] - at[a] - rng.choice((0, 3))) for a, b in pairs]
        graph, table = (
            ConstraintGraph([0] * COUNT, [0] * COUNT, arcs, range(COUNT), at),
            longest(arcs),
        )
        assert (graph.head, graph.tail) == (list(map(max, zip(*table))), list(map(max, table)))


def test_arcs_without_a_solution_are_refused():
    with pytest.raises(Contradiction):
        ConstraintGraph([0] * 3, [0] * 3, [(0, 1, 2), (1, 2, 2), (2, 0, -3)], range(3))


def test_a_slider_moves_only_what_it_must_and_joins_only_across_the_one_arc():
    slider = Slider([0, 5, 20], [(0, 1, 4), (1, 2, 4), (1, 2, 3)])
    assert not slider.add(0, 1, 9) and slider.at == [0, 9, 20]
    assert not slider.join(1, 2, 0, instead=4)
    assert slider.join(1, 2, 3, instead=4) and slider.at == [0, 17, 20]
