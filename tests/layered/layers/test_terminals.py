from itertools import product

import pytest
from phases import BOX, SEEDS, Phases, layered, merging, random_pairs, random_phases

from nx_orthocompact.layered.layers.flat import flat_edges
from nx_orthocompact.layered.layers.ranking import ranked
from nx_orthocompact.layered.layers.terminals import bundles_of, ways_of
from nx_orthocompact.model.diagram import Edge, End, Node

WIDE = Node((200, 20))


def bundles(phases):
    diagram, planner = phases.diagram, phases.planner
    rank = ranked(diagram, phases.layering).rank
    flat = flat_edges(planner.upright, phases.layering, rank, planner.tree)
    return bundles_of(diagram, rank, flat, ways_of(diagram, rank, flat))


def trunks(diagram):
    return sorted(list(bundle.ends) for bundle in bundles(Phases(diagram)) if len(bundle.ends) > 1)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_end_is_in_one_bundle_with_only_those_that_it_may_meet(seed):
    phases = random_phases(seed)
    edges, found = phases.diagram.edges, bundles(phases)
    ends = sorted(end for bundle in found for end in bundle.ends)
    assert ends == list(product(range(len(edges)), (0, 1)))
    for bundle in found:
        assert {edges[e][which] for e, which in bundle.ends} == {bundle.node}
        if len(bundle.ends) > 1 and phases.diagram.nodes[bundle.node].kind != "junction":
            own = [edges[e].ends[which] for e, which in bundle.ends]
            marks = {(end.trunk, end.look) for end in own}
            assert len(marks) == 1 and marks != {(-1, -1)}


@pytest.mark.parametrize("seed", range(20))
def test_the_style_gives_no_edge_a_trunk_at_both_ends(seed):
    found = trunks(merging(layered(random_pairs(seed, 12, 45))))
    edges = [e for ends in found for e, _ in ends]
    assert edges and len(edges) == len(set(edges))


def test_the_author_may_ask_for_a_trunk_at_both_ends():
    pairs = [(0, 2), (0, 3), (1, 3)]
    edges = [Edge(*pair, ends=(End(trunk=0), End(trunk=1))) for pair in pairs]
    assert trunks(layered(pairs, edges=edges)) == [[(0, 0), (1, 0)], [(1, 1), (2, 1)]]


@pytest.mark.parametrize(("count", "expected"), [(4, 0), (5, 1)])
def test_it_takes_five_alike_edges_to_make_a_hub(count, expected):
    pairs = list(product((0, 1), range(2, 2 + count)))
    edges = [Edge(u, v, ends=(End(look=0 if u == 0 else -1), End())) for u, v in pairs]
    found = trunks(layered(pairs, nodes=[WIDE] * (2 + count), edges=edges))
    assert found == [[(e, 0) for e in range(count)]] * expected


def test_ends_that_look_different_get_different_trunks():
    pairs = [(0, v) for v in range(1, 5)]
    edges = [Edge(u, v, ends=(End(look=v % 2), End())) for u, v in pairs]
    assert trunks(layered(pairs, edges=edges)) == [[(0, 0), (2, 0)], [(1, 0), (3, 0)]]


@pytest.mark.parametrize(("count", "expected"), [(3, []), (4, [[(e, 0) for e in range(4)]])])
def test_a_junction_shares_a_line_only_when_it_has_no_side_left(count, expected):
    nodes = [Node((4, 4), kind="junction")] + [BOX] * count
    assert trunks(layered([(0, v + 1) for v in range(count)], nodes=nodes)) == expected
