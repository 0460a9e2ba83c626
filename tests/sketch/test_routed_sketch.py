"""Sketches with curves and ports, as dot draws them."""

from random import Random

import pytest
from furnished import check_fields

from nx_orthocompact.model.compass import EAST, WEST
from nx_orthocompact.model.diagram import Diagram, Edge, End, Node, Port, Sketch
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.pipeline import draw
from nx_orthocompact.sketch import tuning


def outcome(pos, edges, bends):
    routes = [[pos[e.tail], *points, pos[e.head]] for e, points in zip(edges, bends)]
    diagram = Diagram([Node((40, 60))] * len(pos), edges, (), Sketch(pos, routes), 10, 4)
    result = draw(diagram, Settings(effort=0))
    check_fields(diagram, result.placement)
    return result


def test_a_real_crossing_stays_even_at_a_bend_of_its_curve():
    pos = [(0, 0), (300, 10), (310, 300), (5, 290)]
    edges = [Edge(0, 1), Edge(1, 2), Edge(2, 3), Edge(3, 0), Edge(0, 2), Edge(1, 3)]
    assert outcome(pos, edges, [[]] * 4 + [[(152.5, 150.2)], []]).crossings == 1


@pytest.mark.parametrize("seed", range(5))
def test_curves_from_one_node_lose_their_crossings(seed):
    rng = Random(seed)
    pos = [(0, 0)] + [(600, 100 * i - 350) for i in range(8)]
    bends = [[(x, rng.uniform(-40, 40)) for x in (100, 200, 300)] for _ in range(8)]
    result = outcome(pos, [Edge(0, v) for v in range(1, 9)], bends)
    assert result.crossings == 0
    hub, *leaves = (complex(*box[:2]) for box in result.placement.boxes)
    assert all(((leaf - hub) / complex(*old)).real > 0 for leaf, old in zip(leaves, pos[1:]))


def test_ends_that_must_swap_for_their_ports_cross_once_beside_the_node():
    def row(low):
        return End((Port(WEST, (low, low + 10)), Port(EAST, (low, low + 10))))

    edges = [Edge(0, 1, ends=(row(5), End())), Edge(0, 2, ends=(row(45), End())), Edge(1, 2)]
    result = outcome([(0, 0), (300, 200), (300, -200)], edges, [[]] * 3)
    assert result.crossings == 1 and result.bends <= 3 and not result.placement.unmet
    assert all(route[0][0] == result.placement.boxes[0][2] for route in result.placement.routes[:2])


def test_a_sketch_that_never_comes_into_general_position_is_drawn_afresh(monkeypatch):
    monkeypatch.setattr(tuning, "PERTURBATIONS", 0)
    edges = [Edge(0, 1), Edge(1, 2), Edge(2, 0)]
    assert outcome([(0, 0), (300, 10), (150, 300)], edges, [[]] * 3).crossings == 0
