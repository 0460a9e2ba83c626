from itertools import combinations, product
from random import Random

import pytest

from nx_orthocompact.constraints.labelling import Choice, Crowd, depth


def meet(a, b):
    return all(max(a[k], b[k]) <= min(a[k + 2], b[k + 2]) for k in (0, 1))


def some_rects(rng, count):
    """Points, long thin lines and boxes, on both sides of the origin."""
    sides = [0, 0, 3, 8.5, 400]
    corners = ((rng.randint(-90, 90), rng.randint(-90, 90)) for _ in range(count))
    return [(x, y, x + rng.choice(sides), y + rng.choice(sides[:-1])) for x, y in corners]


@pytest.mark.parametrize("count", [0, 5, 400])
def test_a_crowd_finds_exactly_what_a_rectangle_meets(count):
    rng = Random(count)
    rects = some_rects(rng, count)
    crowd = Crowd(rects)
    for probe in [*some_rects(rng, 60), (-1e9, -1e9, 1e9, 1e9)]:
        assert sorted(crowd.meeting(probe)) == [i for i, r in enumerate(rects) if meet(r, probe)]


def test_rivals_are_candidates_of_different_labels_that_meet():
    rng = Random(1)
    rects, labels = some_rects(rng, 200), [rng.randrange(30) for _ in range(200)]
    found = sorted(tuple(sorted(pair)) for pair in Choice(labels, [0] * 200).rivals(rects))
    pairs = combinations(range(200), 2)
    assert found == [
        (i, j) for i, j in pairs if labels[i] != labels[j] and meet(rects[i], rects[j])
    ]


@pytest.mark.parametrize("seed", range(10))
def test_no_one_label_gains_by_moving_and_annealing_comes_near_the_least_cost(seed):
    rng = Random(seed)
    labels, costs = [i // 3 for i in range(15)], [rng.random() for _ in range(15)]
    pairs = [(i, j) for i, j in combinations(range(15), 2) if labels[i] != labels[j]]
    charges = {pair: rng.random() for pair in rng.sample(pairs, 25)}
    choice = Choice(labels, costs)
    for pair, cost in charges.items():
        choice.charge(*pair, cost)

    def total(taken):
        clashes = (charges.get(pair, 0) for pair in combinations(sorted(taken), 2))
        return sum(costs[i] for i in taken) + sum(clashes)

    chosen = choice.best()
    assert [labels[i] for i in chosen.values()] == list(chosen) == list(range(5))
    for i, label in enumerate(labels):
        assert total((chosen | {label: i}).values()) >= total(chosen.values()) - 1e-9
    annealed = choice.best(rng=rng, heats=[n / 400 for n in range(200, 0, -1)])
    least = min(map(total, product(*choice.options.values())))
    assert total(annealed.values()) <= least + 0.25


def test_a_label_gives_way_to_one_that_has_no_other_spot():
    choice = Choice([0, 0, 1], [0, 1, 0])
    choice.charge(0, 2, 100)
    assert choice.best() == {0: 1, 1: 2}
    assert choice.clashing({0: 0, 1: 2}) and not choice.clashing(choice.best())


def test_depth_is_the_shortest_way_out():
    assert depth((0, 0, 10, 10), (8, 3, 20, 5)) == depth((8, 3, 20, 5), (0, 0, 10, 10)) == 2
