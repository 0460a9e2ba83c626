from collections import Counter
from itertools import product
from random import Random

import pytest
from phases import BOX, SEEDS, SPACING, layered, random_pairs, random_phases

from nx_orthocompact.layered.layers.ranking import narrowed, ranked
from nx_orthocompact.model.diagram import Group
from nx_orthocompact.model.layering import Rank


def ranks_of(diagram, **options):
    return list(ranked(diagram, diagram.layering, **options).rank)


@pytest.mark.parametrize("seed", range(15))
def test_ranks_make_the_edges_as_short_as_their_spans_and_weights_allow(seed):
    rng = Random(seed)
    arcs = [(u, v, rng.choice((1, 1, 2)), rng.randint(1, 4)) for u, v in random_pairs(seed, 5, 6)]

    def is_allowed(at):
        return all(at[v] - at[u] >= span for u, v, span, _ in arcs)

    def length(at):
        return sum(weight * (at[v] - at[u]) for u, v, _, weight in arcs)

    # Every node has a neighbour with a lesser number, so node 0 comes first.
    rankings = filter(is_allowed, product([0], *[range(9)] * 4))
    rank = ranks_of(layered(arcs))
    assert is_allowed(rank) and length(rank) == min(map(length, rankings))


@pytest.mark.parametrize("seed", SEEDS)
def test_ranks_start_at_zero_and_keep_every_span_and_stated_rank(seed):
    phases = random_phases(seed)
    rank, forward, _ = ranked(phases.diagram, phases.layering)
    assert min(rank) == 0
    assert all(rank[p.head] - rank[p.tail] >= p.span for p in forward)
    assert all(len({rank[v] for v in nodes}) == 1 for nodes, _ in phases.layering.ranks)


@pytest.mark.parametrize(
    ("kind", "expected"),
    [("same", [0, 1, 2, 1]), ("min", [0, 1, 2, 0]), ("source", [1, 2, 3, 0])],
)
def test_a_first_rank_is_shared_unless_it_is_a_source(kind, expected):
    assert ranks_of(layered([(0, 1), (1, 2), (3, 2)], ranks=(Rank((3,), kind),))) == expected


@pytest.mark.parametrize(("kind", "expected"), [("max", 2), ("sink", 3)])
def test_a_last_rank_is_shared_unless_it_is_a_sink(kind, expected):
    diagram = layered([(0, 1), (1, 2), (0, 3)], ranks=(Rank((3,), kind),))
    assert ranks_of(diagram) == [0, 1, 2, expected]


def test_an_edge_without_a_span_lies_in_a_rank():
    assert ranks_of(layered([(0, 1), (1, 2), (3, 2, 0)])) == [0, 1, 2, 2]


def test_stacked_frames_share_no_rank():
    nodes = [BOX._replace(group=v // 2) for v in range(4)]
    diagram = layered([(0, 1), (2, 3), (0, 2)], nodes=nodes, groups=[Group(), Group()])
    assert ranks_of(diagram) == [0, 1, 1, 2]
    assert ranks_of(diagram, stacked=True) == [0, 1, 2, 3]


def test_a_narrowed_rank_passes_on_the_nodes_that_do_not_fit():
    pairs = [(0, v) for v in range(1, 7)] + [(v, 7) for v in range(1, 7)]
    diagram, two_nodes = layered(pairs), 2 * BOX.size[0] + SPACING
    rank = narrowed(diagram, diagram.layering, ranked(diagram, diagram.layering), two_nodes).rank
    assert Counter(rank) == {0: 1, 1: 2, 2: 2, 3: 2, 4: 1}
    assert all(rank[u] < rank[v] for u, v in pairs)
