from random import Random

import networkx as nx
import pytest
from phases import layered

from nx_orthocompact.layered.layers.cycles import acyclic


def forward(pairs, sets=None, first=None, last=None):
    diagram = layered(pairs)
    sets = sets or list(range(len(diagram.nodes)))
    return {p.edge: p[:2] for p in acyclic(diagram, diagram.layering, sets, first, last)[0]}


def turned(pairs, **options):
    return [pairs[e] for e, pair in forward(pairs, **options).items() if pair != pairs[e]]


@pytest.mark.parametrize("seed", range(40))
def test_no_cycle_is_left_and_only_edges_on_one_are_turned(seed):
    rng = Random(seed)
    pairs = [tuple(rng.sample(range(9), 2)) for _ in range(rng.randint(5, 30))]
    found, given = forward(pairs), nx.DiGraph(pairs)
    assert [sorted(found[e]) for e in range(len(pairs))] == [sorted(pair) for pair in pairs]
    assert nx.is_directed_acyclic_graph(nx.DiGraph(list(found.values())))
    assert all(nx.has_path(given, head, tail) for tail, head in turned(pairs))


def test_nested_loops_turn_only_the_edges_that_close_them():
    pairs = [(0, 1), (1, 2), (2, 3), (3, 2), (3, 4), (4, 1), (4, 5)]
    assert turned(pairs) == [(3, 2), (4, 1)]


def test_a_cycle_starts_where_it_is_entered():
    assert turned([(0, 1), (1, 2), (2, 0), (3, 2)]) == [(1, 2)]


def test_a_rank_closes_a_cycle_and_an_edge_within_it_is_left_out():
    assert forward([(0, 1), (1, 2), (0, 2)], sets=[0, 1, 0]) == {0: (0, 1), 1: (2, 1)}


def test_no_edge_enters_the_first_rank_or_leaves_the_last():
    assert turned([(0, 1), (1, 2), (2, 3), (3, 4)], first=1, last=3) == [(0, 1), (3, 4)]
