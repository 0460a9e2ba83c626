from collections import defaultdict
from itertools import pairwise

import pytest
from phases import BOX, GAP, SEEDS, Phases, layered, random_phases

from nx_orthocompact.layered.layers.upright import DOWN, UP
from nx_orthocompact.model.compass import SOUTH
from nx_orthocompact.model.diagram import Edge, End, Node, Port


def by_side(docking):
    """For each side of a node: its terminals with their ranges."""
    found = defaultdict(list)
    for terminal, dock in docking.docks.items():
        found[terminal.item.node, dock.side].append((terminal, dock.range))
    return found


def axis_of(side):
    return 0 if side in (UP, DOWN) else 1


def fan(hub, ports):
    """The docking of a hub whose edges leave by these ports."""
    edges = [Edge(0, v + 1, ends=(End((port,)), End())) for v, port in enumerate(ports)]
    nodes = [hub] + [BOX] * len(ports)
    docking = Phases(layered([edge[:2] for edge in edges], nodes=nodes, edges=edges)).docking
    return docking.sizes[0], [docking.docks[path.end(0)] for path in docking.graph.paths]


@pytest.mark.parametrize("seed", SEEDS)
def test_docks_lie_on_their_side_and_keep_their_gaps(seed):
    docking = random_phases(seed).docking
    diagram = docking.graph.diagram
    for (v, side), docked in by_side(docking).items():
        length = docking.sizes[v][axis_of(side)]
        assert length >= diagram.nodes[v].size[axis_of(side)]
        for _, own in docked:
            assert -length / 2 <= own.low <= own.home <= own.high <= length / 2
        for (a, first), (b, second) in pairwise(docked):
            assert second.home - first.home >= diagram.edge_spacing + a.half + b.half


@pytest.mark.parametrize("seed", SEEDS)
def test_a_dock_stays_in_its_port_unless_its_side_is_crowded_or_has_another(seed):
    docking = random_phases(seed).docking
    diagram = docking.graph.diagram
    for (v, side), docked in by_side(docking).items():
        assert all(side in (terminal.allowed or range(4)) for terminal, _ in docked)
        spanned = [(t.allowed[side], own) for t, own in docked if t.allowed.get(side)]
        centre = diagram.nodes[v].size[axis_of(side)] // 2
        taken = sum(diagram.edge_spacing + 2 * terminal.half for terminal, _ in docked)
        if len(spanned) == 1 and (len(docked) == 1 or taken <= centre):
            (low, high), own = spanned[0]
            assert low <= centre + own.low and centre + own.high <= high


def test_ports_that_are_points_are_met_exactly():
    size, docks = fan(BOX, [Port(SOUTH, (at, at)) for at in (35, 5, 20)])
    assert size == BOX.size
    assert [(dock.side, *dock.range[:3]) for dock in docks] == [
        (DOWN, at, at, at) for at in (15, -15, 0)
    ]


def test_a_node_grows_only_along_the_side_that_is_too_short():
    roomy, _ = fan(Node((100, 20)), [Port(SOUTH)] * 9)
    (width, depth), _ = fan(BOX, [Port(SOUTH)] * 9)
    assert roomy == (100, 20)
    assert 8 * GAP <= width <= 10 * GAP and depth == 20
