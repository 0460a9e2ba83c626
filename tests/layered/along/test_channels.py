from itertools import combinations, product
from random import Random

import pytest
from phases import GAP, SEEDS, random_phases

from nx_orthocompact.layered.along.channels import Net, routed
from nx_orthocompact.layered.layers.graph import LATERAL, Item


def channel(*lines):
    """Nets and places. Each line is its place above the channel, and then its places below."""
    nets, x = [], {}
    for above, *below in lines:
        root, branches = Item("dummy", 0, -1), tuple(Item("dummy", 1, -1) for _ in below)
        x.update(zip((root, *branches), (above, *below)))
        nets.append(Net(1, root, branches, 0, GAP, 0))
    return nets, x


def pieces(net, routing, x):
    """The stretches on tracks as (track, left, right), and those between as (x, top, bottom)."""
    ups, downs = ([x[stop] for stop in net.stops(upper)] for upper in (True, False))
    upper, lower, dogleg = routing
    if len({*ups, *downs}) == 1:
        return [], [(ups[0], -1, 1000)]
    uprights = [(at, -1, upper) for at in ups] + [(at, lower, 1000) for at in downs]
    if dogleg is None:
        return [(upper, min(ups + downs), max(ups + downs))], uprights
    tracks = (upper, [*ups, dogleg]), (lower, [*downs, dogleg])
    return [(track, min(at), max(at)) for track, at in tracks], [*uprights, (dogleg, upper, lower)]


def check_apart(nets, x, gap):
    drawn = [(net, *pieces(net, own, x)) for net, own in zip(nets, routed(nets, x, gap, ()))]
    for (a, levels, uprights), (b, other_levels, other_uprights) in combinations(drawn, 2):
        if (a.channel, a.depth) == (b.channel, b.depth):
            for (track, left, right), (other, start, stop) in product(levels, other_levels):
                assert track != other or max(start - right, left - stop) >= gap + a.half + b.half
            for (at, top, bottom), (other, start, stop) in product(uprights, other_uprights):
                assert abs(at - other) >= gap or bottom < start or stop < top
    return drawn


@pytest.mark.parametrize("seed", SEEDS)
def test_every_link_in_a_channel_is_in_one_net(seed):
    phases = random_phases(seed)
    links = [link for path in phases.docking.graph.paths for link in path.links()]
    wanted = {(frozenset((a, b)), k) for a, b, k in links if k != LATERAL}
    nets = phases.across.nets
    found = [(frozenset((net.root, stop)), net.channel) for net in nets for stop in net.branches]
    assert len(found) == len(wanted) and set(found) == wanted


@pytest.mark.parametrize("seed", SEEDS)
def test_the_nets_of_a_diagram_do_not_overlap(seed):
    phases = random_phases(seed)
    check_apart(phases.across.nets, phases.across.x, phases.diagram.edge_spacing)


@pytest.mark.parametrize("seed", range(60))
def test_any_places_are_routed_without_an_overlap_or_a_short_jog(seed):
    rng = Random(seed)
    above = rng.sample(range(0, 8 * GAP, GAP), 6)
    shift = rng.choice((0, 0, 1, GAP // 2))
    below = [at + shift for at in rng.sample(range(0, 8 * GAP, GAP), 8)]
    nets, x = channel((above[0], *below[5:]), *zip(above[1:], below))
    for _, levels, _ in check_apart(nets, x, GAP):
        assert all(right - left >= GAP for _, left, right in levels)


def test_lines_that_are_apart_share_a_track():
    assert routed(*channel((0, 20), (40, 60)), GAP, ()) == [(0, 0, None), (0, 0, None)]


def test_lines_that_lean_the_same_way_do_not_cross():
    assert [own.upper for own in routed(*channel((0, 40), (10, 50), (20, 60)), GAP, ())] == [
        2,
        1,
        0,
    ]


def test_of_two_lines_that_swap_places_one_gets_a_dogleg_clear_of_a_frame():
    routings = routed(*channel((0, 40), (40, 0)), GAP, borders=[8, 32])
    (dogleg,) = (own.dogleg for own in routings if own.dogleg is not None)
    assert 8 + GAP <= dogleg <= 32 - GAP
