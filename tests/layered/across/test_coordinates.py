import math
from itertools import pairwise

import pytest
from phases import BOX, GAP, SEEDS, SPACING, Phases, layered, random_pairs, random_phases

from nx_orthocompact.compaction.core.problem import HIGH, LOW
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.across.spacing import spacing_of
from nx_orthocompact.layered.layers.upright import DOWN, UP
from nx_orthocompact.model.diagram import Node


def jogs(phases):
    x, nets = phases.across.x, phases.across.nets
    return [(abs(x[a] - x[b]), net) for net in nets for a, b in net.facing() if x[a] != x[b]]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_constraint_of_the_spacing_holds_after_snapping(seed):
    phases = random_phases(seed)
    spacing, x = spacing_of(phases.docking), phases.across.x
    values = {}
    for stop, (variable, offset) in spacing.anchors.items():
        assert values.setdefault(variable, x[stop] - offset) == x[stop] - offset
    for g, (variable, offset) in spacing.titles.items():
        values[variable] = phases.across.titles[g] - offset
    values[LOW], values[HIGH] = -math.inf, math.inf
    assert all(values[b] - values[a] >= weight for a, b, weight in spacing.arcs)


@pytest.mark.parametrize("seed", SEEDS)
def test_places_keep_the_order_the_gaps_between_nodes_and_the_docks(seed):
    phases = random_phases(seed)
    docking, x = phases.docking, phases.across.x
    for layer in docking.graph.layers:
        places = [x[item] for item in layer if item.kind != "on a frame"]
        assert all(left < right for left, right in pairwise(places))
        for a, b in pairwise(item for item in layer if item.node >= 0):
            halves = (docking.sizes[a.node][0] + docking.sizes[b.node][0]) / 2
            assert x[b] - x[a] - halves >= phases.diagram.spacing
    for terminal, (side, own, _) in docking.docks.items():
        if side in (UP, DOWN):
            assert own.low <= x[terminal] - x[terminal.item] <= own.high


@pytest.mark.parametrize("seed", SEEDS)
def test_no_jog_is_too_short_to_be_drawn(seed):
    assert [jog for jog, net in jogs(random_phases(seed)) if jog < net.least] == []


@pytest.mark.parametrize("seed", range(20))
def test_between_plain_boxes_every_jog_is_long_enough_to_look_meant(seed):
    nodes = [Node((40 + 6 * (v % 4), 20)) for v in range(10)]
    phases = Phases(layered(random_pairs(seed, 10, 16), nodes=nodes))
    assert [jog for jog, _ in jogs(phases) if jog < tuning.JOG * GAP] == []


def test_children_stand_close_together_on_both_sides_of_their_parent():
    phases = Phases(layered([(0, 1), (0, 2), (0, 3)]))
    hub, *children = (phases.across.x[item] for item in phases.refined.nodes)
    pitch = BOX.size[0] + SPACING
    assert children == [hub - pitch, hub, hub + pitch]
