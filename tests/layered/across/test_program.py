from itertools import product
from random import Random

import pytest

from nx_orthocompact.layered.across.program import Programme, distance, off_middle
from nx_orthocompact.layered.across.system import System

COUNT, REACH = 4, 4


def meets(values, arcs):
    return all(values[b] - values[a] >= weight for a, b, weight in arcs)


def random_arcs(rng):
    """They have a solution, and hold every variable within reach of the first."""
    hidden = [0] + [rng.randint(-REACH, REACH) for _ in range(1, COUNT)]
    arcs = [arc for v in range(1, COUNT) for arc in ((0, v, -REACH), (v, 0, -REACH))]
    for a, b in (rng.sample(range(COUNT), 2) for _ in range(4)):
        arcs.append((a, b, hidden[b] - hidden[a] - rng.randrange(3)))
    return arcs


def solutions(arcs):
    candidates = product([0], *[range(-REACH, REACH + 1)] * (COUNT - 1))
    return [values for values in candidates if meets(values, arcs)]


@pytest.mark.parametrize("seed", range(30))
def test_distances_cost_as_little_as_a_brute_force_finds(seed):
    rng = Random(seed)
    arcs = random_arcs(rng)
    wishes = [
        (*rng.sample(range(COUNT), 2), rng.randint(-5, 5), rng.randint(1, 4)) for _ in "abcde"
    ]

    def cost(values):
        return sum(price * abs(values[b] - values[a] - apart) for a, b, apart, price in wishes)

    terms = [distance((a, apart), (b, 0), price) for a, b, apart, price in wishes]
    values = Programme(COUNT, terms).cheapest(arcs)
    assert meets(values, arcs) and cost(values) == min(map(cost, solutions(arcs)))


@pytest.mark.parametrize("seed", range(30))
def test_rounding_a_middle_breaks_no_arc_and_costs_less_than_a_unit_for_each(seed):
    rng = Random(seed)
    arcs, fans = random_arcs(rng), [rng.sample(range(COUNT), 3) for _ in range(2)]

    def cost(values):
        return sum(abs(values[hub] - (values[a] + values[b]) / 2) for hub, a, b in fans)

    terms = [off_middle((hub, 0), (a, 0), (b, 0), 1) for hub, a, b in fans]
    values = Programme(COUNT, terms).cheapest(arcs)
    assert meets(values, arcs) and cost(values) < min(map(cost, solutions(arcs))) + len(fans)


def test_a_hub_comes_to_the_middle_of_two_anchors():
    terms = [distance((0, 0), (1, 0), 1), off_middle((2, 1), (0, 2), (1, 4), 1)]
    programme = Programme(3, terms)
    assert programme.cheapest([(0, 1, 10)]) == [0, 10, 7]
    assert programme.cheapest([(0, 1, 20)]) == programme.cheapest([]) == [0, 20, 12]


def test_an_attempt_that_fails_leaves_nothing_behind():
    system = System([(0, 1, 5), (1, 2, 5)], [0, 5, 10])
    before = sorted(system.arcs())
    assert not system.attempt([(0, 1, 7), (2, 0, -11)])
    assert not system.attempt([(0, 2, 13)], limit=12)
    assert (sorted(system.arcs()), system.span) == (before, 10)
    assert system.attempt([(0, 2, 12)], limit=12) and system.span == 12
