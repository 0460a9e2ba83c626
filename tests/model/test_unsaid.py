"""Which orders and ranks bind a layered drawing."""

from itertools import combinations
from random import Random

import pytest

from nx_orthocompact.model.compass import EAST, SOUTH
from nx_orthocompact.model.diagram import Diagram, Earlier, Edge, Node, Unmet
from nx_orthocompact.model.layering import Layering, Precedence, Rank
from nx_orthocompact.model.verify import unsaid

ROW = [(20 * v, 0, 20 * v + 10, 10) for v in range(3)]
LEVEL = [Rank([0, 1, 2])]


def lost(boxes, pairs=(), direction=SOUTH, directed=True, **said):
    layering = Layering(direction, [Precedence(*pair) for pair in pairs], **said)
    return unsaid(Diagram([Node()] * len(boxes), [], layering=layering, directed=directed), boxes)


def test_flat_edges_on_a_cycle_bind_nothing():
    assert lost(ROW, [(0, 1), (1, 2), (2, 0)], ranks=LEVEL) == []
    assert lost(ROW, [(0, 1), (1, 0), (2, 1)], ranks=LEVEL) == [Unmet("order", 1)]


def test_a_stated_order_wins_over_a_flat_edge():
    assert lost(ROW, [(2, 0)], ranks=LEVEL, orders=[[0, 1, 2]]) == []


def test_of_two_stated_orders_that_contradict_each_other_one_is_reported():
    assert lost(ROW, orders=[[0, 1], [1, 0]]) == [Unmet("order", 0)]


def test_an_edge_without_a_direction_asks_for_no_order():
    assert lost(ROW, [(2, 0)], directed=False, ranks=LEVEL) == []


def test_a_layer_is_read_from_the_top_if_the_flow_is_level():
    column = [(0, 20, 10, 30), (0, 0, 10, 10)]
    assert lost(column, direction=EAST, orders=[[0, 1]]) == []
    assert lost(column, direction=EAST, orders=[[1, 0]]) == [Unmet("order", 0)]


def test_a_source_may_stand_with_those_that_the_author_put_there():
    assert lost(ROW, ranks=[Rank([0], "source"), Rank([1], "min"), Rank([1, 2])]) == []


@pytest.mark.parametrize("seed", range(60))
def test_an_order_is_lost_just_if_two_nodes_side_by_side_break_it(seed):
    rng = Random(seed)
    boxes = []
    for x in rng.sample(range(5), 5):
        y = rng.randrange(12)
        boxes.append((10 * x, y, 10 * x + 4, y + rng.randint(1, 4)))
    broken = any(a[1] < b[3] and b[1] < a[3] and a[0] > b[0] for a, b in combinations(boxes, 2))
    assert bool(lost(boxes, orders=[range(5)])) == broken


def test_the_flow_does_not_bind_an_edge_that_the_earlier_drawing_has_against_it():
    layering, boxes = Layering(SOUTH, [Precedence(0, 1, edge=0)]), ROW[:2]
    for places, expected in (([(0, 0), (0, 50)], []), ([(0, 0), None], [Unmet("flow", 0)])):
        earlier = Earlier(places, [()])
        diagram = Diagram([Node()] * 2, [Edge(0, 1)], layering=layering, earlier=earlier)
        assert unsaid(diagram, boxes) == expected
