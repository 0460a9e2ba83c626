from collections import Counter
from itertools import combinations, permutations, product
from random import Random

import pytest
from phases import BOX, SEEDS, Phases, layered, random_pairs, random_phases

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.ordering import searched_orders
from nx_orthocompact.layered.layers.proper import Variant, proper_graph
from nx_orthocompact.layered.layers.ranking import ranked
from nx_orthocompact.model.diagram import Group
from nx_orthocompact.model.settings import Clock

CROSSING = tuning.EDGE**2


def unordered(phases, rank=None):
    rank = rank or ranked(phases.diagram, phases.layering).rank
    return proper_graph(phases.planner.upright, phases.layering, rank, None, Variant())


def searched(graph, work=1000):
    return searched_orders(graph, work, Random(0), Clock())


def crossings(links):
    """Each link is its channel, and its places above and below that."""
    return sum(k == m and (a - c) * (b - d) < 0 for (k, a, b), (m, c, d) in combinations(links, 2))


@pytest.mark.parametrize("seed", SEEDS)
def test_an_order_keeps_what_is_seen_in_its_layer_and_every_run_together(seed):
    before = unordered(random_phases(seed))
    seen = [Counter(item for item in layer if item.kind != "unseen") for layer in before.layers]
    for _, graph in searched(before):
        assert list(map(Counter, graph.layers)) == seen
        for run in graph.runs:
            layer = list(graph.layers[run[0].layer])
            assert layer[layer.index(run[0]) :][: len(run)] == list(run)


@pytest.mark.parametrize("seed", SEEDS)
def test_in_every_layer_a_frame_holds_its_own_items_and_no_others(seed):
    graph = random_phases(seed).plan.graph
    for k, layer in enumerate(graph.layers):
        opened = [-1]
        for item in layer:
            if item.kind == "left":
                assert graph.diagram.groups[item.group].parent == opened[-1]
                opened.append(item.group)
            assert item.group == opened[-1]
            if item.kind == "right":
                opened.pop()
        frames = [g for g, (first, last) in enumerate(graph.extents) if first <= k <= last]
        assert sorted(item.group for item in layer if item.kind == "left") == frames
        assert opened == [-1]


@pytest.mark.parametrize("seed", range(15))
def test_two_frames_never_change_sides(seed):
    pairs = random_pairs(seed, 12, 18)
    nodes = [BOX._replace(group=v % 3) for v in range(12)]
    graph = Phases(layered(pairs, nodes=nodes, groups=[Group()] * 3)).plan.graph
    rows = [[item.group for item in layer if item.kind == "left"] for layer in graph.layers]
    before = {pair for row in rows for pair in combinations(row, 2)}
    assert before and not any((h, g) in before for g, h in before)


@pytest.mark.parametrize("seed", range(15))
def test_each_order_tells_its_true_crossings_and_the_best_comes_first(seed):
    found = searched(unordered(Phases(layered(random_pairs(seed, 10, 22)))), 5000)
    for cost, graph in found:
        links = [(k, graph.index[a.item], graph.index[b.item]) for a, b, k in graph.links]
        assert cost == CROSSING * crossings(links)
    assert [cost for cost, _ in found] == sorted(cost for cost, _ in found)


@pytest.mark.parametrize("seed", range(15))
def test_two_small_layers_get_the_fewest_crossings(seed):
    pairs = sorted(Random(seed).sample(list(product(range(4), range(4, 8))), 9))
    graph = unordered(Phases(layered(pairs, nodes=[BOX] * 8)), [0] * 4 + [1] * 4)
    least = min(
        crossings([(1, top[u], bottom[v - 4]) for u, v in pairs])
        for top, bottom in product(permutations(range(4)), repeat=2)
    )
    assert searched(graph, 3000)[0].crossings == CROSSING * least


@pytest.mark.parametrize("seed", range(15))
def test_a_stated_order_holds_whatever_it_crosses(seed):
    rng = Random(seed)
    pairs = sorted(rng.sample(list(product(range(4), range(4, 8))), 9))
    rows = [rng.sample(range(4), 4), rng.sample(range(4, 8), 4)]
    phases = Phases(layered(pairs, nodes=[BOX] * 8, orders=rows))
    for _, graph in searched(unordered(phases, [0] * 4 + [1] * 4)):
        assert [[item.node for item in layer] for layer in graph.layers] == rows
