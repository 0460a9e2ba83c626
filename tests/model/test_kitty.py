import random

import brute

from nx_orthocompact.model.kitty import kitty_corners, kitty_pairs


def pairs_by_definition(shape):
    """Every two reflex corners of a face with rotation 2 from one to the other."""
    pairs = set()
    for face in shape.faces:
        corners = [(v, t) for v, _, turn in face for t in ([-1, -1] if turn == -2 else [turn])]
        for i, (u, first) in enumerate(corners):
            rotation = first
            for v, turn in corners[i + 1 :] + corners[:i]:
                if first == turn == -1 and rotation == 2:
                    pairs.add((min(u, v), max(u, v)))
                rotation += turn
    return pairs


def test_buckets_find_the_pairs_of_the_definition():
    rng, total = random.Random(1), 0
    for _ in range(150):
        edges = rng.choice([brute.random_shape(rng, 25), brute.random_cycle(rng, 9)])
        shape = brute.as_shape(edges)
        expected = pairs_by_definition(shape)
        assert sorted(kitty_pairs(shape)) == sorted(expected)
        assert kitty_corners(shape) == sorted({v for pair in expected for v in pair})
        total += len(expected)
    assert total > 500


def test_a_comb_is_turn_regular():
    assert kitty_corners(brute.as_shape(brute.cycle("CC" + "CCRR" * 5 + "CC"))) == []
