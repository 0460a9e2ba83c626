"""The counterexamples of docs/paper.md, judged by brute force."""

from itertools import combinations

import brute
import pytest

from nx_orthocompact.compaction.paper.kernel import kernelize
from nx_orthocompact.compaction.paper.kernel_rules import RULES
from nx_orthocompact.model.kitty import kitty_corners


def boxes_after(edges, rule):
    shape = kernelize(brute.as_shape(edges), [rule]).shape
    assert shape.size < len(edges), "the rule did not apply"
    return brute.boxes([(u, v, "ENWS"[d], length) for u, v, d, length in shape.links])


def cycle(turns, longer):
    return brute.cycle(turns, [longer.get(i, 1) for i in range(len(turns))])


def reweighted(rule, weights):
    """The rule with other weights for some new sides, as a function of the window's old ones."""

    def rewrite(corners, sides):
        corners, new, detour = rule.rewrite(corners, sides)
        for i, length in weights([length for _, length in sides]).items():
            new[i] = new[i][0], length
        return corners, new, detour

    return rule._replace(rewrite=rewrite)


@pytest.mark.parametrize(
    ("name", "weights", "turns", "longer", "right", "wrong"),
    [
        ("RCCR", lambda w: {2: max(w[2], w[4])}, "CCRRCCRRCCCC", {5: 2}, (5, 3), (5, 2)),
        ("CRRC", lambda w: {2: max(w[2], w[4])}, "RRCCRRCCCCCC", {5: 2}, (5, 3), (5, 2)),
        ("RCCC", lambda w: {4: max(w[6] - w[4], 1)}, "CCRRCCCC", {1: 2, 5: 3}, (3, 3), (3, 4)),
        ("CCCR", lambda w: {1: max(w[1] - w[3], 1)}, "CCCRRCCC", {0: 3, 4: 2}, (3, 3), (4, 3)),
        ("CCCR", lambda w: {3: max(w[3], w[0])}, "CCCRRCCC", {4: 2}, (3, 3), (2, 3)),
    ],
    ids=["RCCR", "CRRC", "RCCC", "CCCR", "CCCR's lead edge"],
)
def test_the_printed_weights_change_the_box(name, weights, turns, longer, right, wrong):
    edges = cycle(turns, longer)
    assert brute.boxes(edges) == boxes_after(edges, RULES[name]) == [right]
    assert boxes_after(edges, reweighted(RULES[name], weights)) == [wrong]


@pytest.mark.parametrize(
    ("name", "window", "turns", "longer", "right", "wrong"),
    [
        ("RCCR", b"CCRRCCRC", "CCRRCCRCCC", {1: 2, 7: 2}, (4, 3), (4, 4)),
        ("CRRC", b"CRCCRRCC", "CRCCRRCCCC", {3: 2, 9: 2}, (4, 3), (4, 4)),
        ("RCCC", b"RCRRCCC", "RCRRCCCCCC", {3: 2}, (4, 3), (4, 4)),
        ("CCCR", b"CCCRRCR", "CCCRRCRCCC", {2: 2}, (3, 4), (4, 4)),
    ],
)
def test_a_step_at_the_end_of_a_window_spoils_its_rule(name, window, turns, longer, right, wrong):
    edges = cycle(turns, longer)
    assert brute.boxes(edges) == [right]
    assert boxes_after(edges, RULES[name]._replace(window=window)) == [wrong]
    assert kernelize(brute.as_shape(edges), [RULES[name]]).shape.size == len(edges)


def kitty_corners_after(pattern):
    """The kitty corners of each cycle of up to 16 corners that starts with the pattern."""
    for reflex in range(pattern.count("R"), 7):
        rest = range(2 * reflex + 4 - len(pattern))
        for chosen in combinations(rest, reflex - pattern.count("R")):
            turns = pattern + "".join("R" if i in chosen else "C" for i in rest)
            yield kitty_corners(brute.as_shape(brute.cycle(turns)))


@pytest.mark.parametrize("pattern", ["CRRR", "RRRC"])
def test_two_of_the_papers_rules_can_never_apply(pattern):
    assert all(pattern.index("C") in kitty for kitty in kitty_corners_after(pattern))


@pytest.mark.parametrize("pattern", ["CCRR", "RRCC", "RCCR", "CRRC"])
def test_a_tooth_holds_a_kitty_corner_unless_there_is_none(pattern):
    assert all(kitty[0] < 4 for kitty in kitty_corners_after(pattern) if kitty)
