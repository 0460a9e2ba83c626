"""The order of lines on tracks, against all orders."""

from itertools import combinations, permutations, product
from random import Random

import pytest

from nx_orthocompact.adapters.metro.layout.ordering import line_orders
from nx_orthocompact.adapters.metro.network import Line, Network, Station, Track
from nx_orthocompact.adapters.metro.services import Services


def crossings(services, rings, orders):
    count = 0
    for ring, passages in zip(rings, services.passages):
        around = [(line, (e, back)) for e, back in ring for line in orders[e][:: -1 if back else 1]]
        chords = [sorted(around.index((line, end)) for end in ends) for line, *ends in passages]
        count += sum((a < c < b) != (a < d < b) for (a, b), (c, d) in combinations(chords, 2))
    return count


@pytest.mark.parametrize("seed", range(20))
def test_three_lines_on_a_tree_cross_as_seldom_as_they_can(seed):
    rng = Random(seed)
    # A trunk 0-1-2-3 with two leaves at each of its stations.
    ends = [(0, 1), (1, 2), (2, 3), *((i // 2, 4 + i) for i in range(8))]
    served = [[] for _ in ends]
    for line in range(3):
        first, last = rng.randrange(4), rng.randrange(4, 8)
        for e in (3 + first, *range(first // 2, last // 2), 3 + last):
            served[e].append(line)
    network = Network(
        [Station(str(v), (0, 0), "", True, {}) for v in range(12)],
        [Track(*rng.sample(pair, 2), tuple(own), (), {}) for pair, own in zip(ends, served)],
        [Line(str(line), "", None, {}) for line in range(3)],
    )
    services = Services(network, [[(0, 0), (1, 0)]] * len(ends))
    rings = [rng.sample(own, len(own)) for own in services.ends]
    every = product(*map(permutations, served))
    least = min(crossings(services, rings, orders) for orders in every)
    assert crossings(services, rings, line_orders(services, rings)) == least
