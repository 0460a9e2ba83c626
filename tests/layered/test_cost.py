from dataclasses import replace

import pytest
from phases import BOX, GAP, layered

from nx_orthocompact.layered import cost
from nx_orthocompact.layered.layers.fans import Fan, Fans
from nx_orthocompact.model.diagram import Group, Placement
from nx_orthocompact.model.trunks import Branching

PAIR = layered([(0, 1)])


def box(x, y):
    return x - 20, y - 10, x + 20, y + 10


def cost_of(diagram, placement, crossings=0, fans=()):
    return cost.cost_of(Branching(diagram), diagram.layering, Fans(fans, ()), placement, crossings)


def straight(x=0):
    return Placement([box(0, 50), box(0, 0)], [[(x, 40), (x, 10)]])


def test_a_straight_edge_costs_its_length_and_its_box():
    assert cost_of(PAIR, straight()) == pytest.approx(30 * cost.EDGE + 40 * 70 * cost.BOX / GAP)


def test_a_crossing_and_an_end_off_the_middle_each_have_their_price():
    plain = cost_of(PAIR, straight())
    assert cost_of(PAIR, straight(), crossings=2) - plain == pytest.approx(2 * cost.CROSSING * GAP)
    assert cost_of(PAIR, straight(5)) - plain == pytest.approx(2 * 5 * cost.LONE_END)


def test_a_small_jog_costs_more_than_a_longer_one():
    def jogged(x):
        return Placement([box(0, 50), box(x, 0)], [[(0, 40), (0, 25), (x, 25), (x, 10)]])

    plain, long, small = (cost_of(PAIR, own) for own in (straight(), jogged(12), jogged(11)))
    assert plain < long < small


def test_an_edge_against_the_flow_is_a_loss():
    upwards = Placement([box(0, 0), box(0, 50)], [[(0, 10), (0, 40)]])
    assert cost_of(PAIR, upwards) - cost_of(PAIR, straight()) == pytest.approx(cost.LOST * GAP)


def test_a_hub_pays_for_its_distance_from_the_middle_of_its_fan():
    diagram, routes = (
        layered([(0, 1), (0, 2)]),
        [[(0, 40), (0, 10)], [(20, 50), (60, 50), (60, 10)]],
    )
    placement = Placement([box(0, 50), box(0, 0), box(60, 0)], routes)
    with_fan = cost_of(diagram, placement, fans=[Fan(0, (1, 2), private=True)])
    assert with_fan - cost_of(diagram, placement) == pytest.approx(30 * cost.HUB)


def test_only_a_frame_that_holds_neither_end_is_foreign():
    placement = replace(straight(), frames=[(-10, 20, 10, 30)])
    foreign = replace(PAIR, groups=[Group()])
    own = replace(foreign, nodes=[BOX._replace(group=0), BOX])
    extra = cost_of(foreign, placement) - cost_of(own, placement)
    assert extra == pytest.approx(cost.FOREIGN_FRAME * GAP)
