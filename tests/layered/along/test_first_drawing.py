from dataclasses import replace

import pytest
from phases import BOX, SEEDS, Phases, layered, random_phases
from stated import check_flow, check_lines

from nx_orthocompact.layered.along.first_drawing import first_drawing
from nx_orthocompact.model.diagram import Node


@pytest.mark.parametrize("seed", SEEDS)
def test_the_first_drawing_is_valid(seed):
    phases = random_phases(seed)
    first = phases.planner.upright.restored(phases.first)
    check_flow(phases.given, first)
    check_lines(*as_docked(phases, first))


def as_docked(phases, first):
    """A first drawing names no losses. Sizes and spans are tested with the docks."""
    given = phases.given
    nodes = [
        node._replace(size=(right - left, top - bottom), inset=(0, 0))
        for node, (left, bottom, right, top) in zip(given.nodes, first.boxes)
    ]
    edges = [edge._replace(ends=tuple(map(without_spans, edge.ends))) for edge in given.edges]
    return replace(given, nodes=nodes, edges=edges), first


def without_spans(end):
    return end._replace(ports=tuple(port._replace(span=None) for port in end.ports))


@pytest.mark.parametrize("seed", SEEDS)
def test_the_first_drawing_has_every_node_at_its_place_and_size(seed):
    phases = random_phases(seed)
    for item, (left, top, right, bottom) in zip(phases.refined.nodes, phases.first.boxes):
        assert (left + right) / 2 == phases.across.x[item]
        assert (right - left, bottom - top) == phases.docking.sizes[item.node]


@pytest.mark.parametrize(("alignment", "offset"), [(-1, 0), (0, -20), (1, -40)])
def test_a_layer_shares_its_start_its_centre_or_its_end(alignment, offset):
    phases = Phases(layered([(0, 1), (0, 2)], nodes=[BOX, BOX, Node((40, 60))]))
    parent, shallow, deep = first_drawing(phases.docking, phases.across, [alignment] * 2, 500).boxes
    assert deep[1] - shallow[1] == offset
    assert deep[1] - parent[3] >= 500
