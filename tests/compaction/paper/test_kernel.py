import random

import brute
import pytest
from judge import check_grid

from nx_orthocompact.compaction.boxes import all_boxes
from nx_orthocompact.compaction.core.dissection import dissect
from nx_orthocompact.compaction.paper.kernel import is_cycle, kernelize
from nx_orthocompact.compaction.paper.kernel_rules import RULES
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.kitty import kitty_corners
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.model.shape import Shape


def exact_boxes(shape):
    """The solver is given no shape, so it cannot use a kernel itself."""
    return all_boxes(point_problem(shape).problem, Clock())


def weighted(rng, turns):
    return brute.cycle(turns, [rng.choice((1, 1, 2, 3, 6)) for _ in turns])


def cycle_with_site(rng, rule, with_kitty_corners):
    """A cycle that starts with the rule's window, and has no kitty corner in it."""
    window = rule.window.decode()
    while True:
        reflex = window.count("R") + rng.randint(0, 5)
        rest = list("R" * (reflex - window.count("R")) + "C" * (reflex + 4 - window.count("C")))
        rng.shuffle(rest)
        edges = weighted(rng, window + "".join(rest))
        kitty = kitty_corners(brute.as_shape(edges))
        if bool(kitty) == with_kitty_corners and all(v >= len(window) for v in kitty):
            return edges


def padded_cycle(rng, reflex, pieces):
    """A random cycle, lengthened with flat vertices, steps and teeth."""
    turns = list("R" * reflex + "C" * (reflex + 4))
    rng.shuffle(turns)
    for _ in range(pieces):
        i = rng.randrange(len(turns))
        pair = next((w for w in ("CCRR", "RRCC") if "".join(turns[i : i + 4]) == w), "F")
        turns[i:i] = rng.choice(("F", pair, pair, {"C": "CR", "R": "RC", "F": "F"}[turns[i]]))
    return weighted(rng, turns)


def drawings(rng, shape):
    """The tightest drawings, and some with slack in random places."""
    problem, chains, _ = point_problem(shape)
    for _, height in exact_boxes(shape):
        yield chains.points(solve(problem, Goal("width", max_height=height)).at)
    for _ in range(2):
        links = [link._replace(length=link.length + rng.choice((0, 0, 5))) for link in shape.links]
        yield dissect(Shape(shape.size, links))


def check_kernel(rng, edges, kernel):
    shape = brute.as_shape(edges)
    assert exact_boxes(kernel.shape) == exact_boxes(shape)
    assert len(set(kernel.kept)) == kernel.shape.size
    assert sorted(kernel.kept[v] for v in kitty_corners(kernel.shape)) == kitty_corners(shape)
    small = [(u, v, "ENWS"[d], length) for u, v, d, length in kernel.shape.links]
    for points in drawings(rng, kernel.shape):
        assert check_grid(edges, kernel.lift(points)) == check_grid(small, points)


@pytest.mark.parametrize("name", RULES)
def test_each_rule_alone_keeps_the_boxes(name):
    rng = random.Random(name)
    for trial in range(40):
        # Only a step can be free of kitty corners in a cycle that has some; see test_kernel_rules.
        edges = cycle_with_site(rng, RULES[name], name in ("RCR", "CRC") and trial % 2 == 0)
        shape = brute.as_shape(edges)
        kernel = kernelize(shape, [RULES[name]])
        assert kernel.shape.size < shape.size, "the rule did not apply"
        check_kernel(rng, edges, kernel)


def test_the_rule_for_flat_vertices_alone():
    rng = random.Random(0)
    for _ in range(20):
        turns = list("RRR" + "C" * 7 + "F" * 5)
        rng.shuffle(turns)
        edges = weighted(rng, turns)
        kernel = kernelize(brute.as_shape(edges), [])
        assert sorted(kernel.kept) == [v for v, turn in enumerate(turns) if turn != "F"]
        check_kernel(rng, edges, kernel)


def test_all_rules_together():
    rng = random.Random(1)
    for _ in range(40):
        edges = padded_cycle(rng, rng.randint(0, 4), 12)
        check_kernel(rng, edges, kernelize(brute.as_shape(edges)))


def test_small_kernels_against_brute_force():
    rng = random.Random(2)
    for _ in range(8):
        edges = brute.random_cycle(rng, rng.randint(1, 3), longest=2)
        assert exact_boxes(kernelize(brute.as_shape(edges)).shape) == brute.boxes(edges)


def test_size_is_linear_in_the_kitty_corners():
    rng = random.Random(3)
    for _ in range(200):
        shape = brute.as_shape(padded_cycle(rng, rng.randint(0, 8), 100))
        assert kernelize(shape).shape.size <= max(4, 10 * len(kitty_corners(shape)))


@pytest.mark.parametrize(
    "family",
    [
        lambda n: "CC" + "CCRR" * n + "CC",
        lambda n: ("C" + "RC" * n) * 4,
        lambda n: "CCCRCCCC" + "RC" * n + "RR",
        lambda n: "CC" + "CCRR" * n + "CC" + "CCRR" * n,
        lambda n: "F" * n + "CCCC",
        lambda n: ("R" + "CR" * n) * 6 + "C" * 10,
    ],
    ids=["comb", "diamond", "staircase", "two combs", "flat", "spiral of staircases"],
)
def test_size_depends_on_the_kitty_corners_alone(family):
    short, long = (brute.as_shape(brute.cycle(family(n))) for n in (5, 500))
    sizes = [(len(kitty_corners(s)), kernelize(s).shape.size) for s in (short, long)]
    assert all(size <= max(4, 10 * k) for k, size in sizes)
    assert (sizes[0][0] == sizes[1][0]) == (sizes[0][1] == sizes[1][1])


def test_a_long_spiral_is_paid_for_by_its_outer_corners():
    shape = brute.as_shape(brute.cycle("R" * 200 + "C" * 204))
    assert kernelize(shape).shape.size == 404
    assert len(kitty_corners(shape)) == 204


def test_edges_may_come_in_any_order_and_direction():
    rng = random.Random(4)
    edges = padded_cycle(rng, 3, 10)
    edges = [rng.choice(((u, v, d, w), (v, u, brute.OPPOSITE[d], w))) for u, v, d, w in edges]
    rng.shuffle(edges)
    assert is_cycle(brute.as_shape(edges))
    check_kernel(rng, edges, kernelize(brute.as_shape(edges)))


SQUARE = brute.cycle("CCCC")


@pytest.mark.parametrize(
    ("shape", "message"),
    [
        (Shape(0, []), "is empty"),
        (brute.as_shape(SQUARE[:3]), "node 'a' has degree 1"),
        (brute.as_shape([*SQUARE, (1, 4, "E", 1)]), "node 'b' has degree 3"),
        (Shape(5, brute.as_shape(SQUARE).links), "node 'e' has degree 0"),
        (
            brute.as_shape(SQUARE + [(u + 4, v + 4, d, w) for u, v, d, w in SQUARE]),
            "no path joins nodes 'a' and 'e'",
        ),
    ],
)
def test_what_is_not_a_cycle_is_named(shape, message):
    assert not is_cycle(shape)
    with pytest.raises(Fault) as caught:
        kernelize(shape)
    error = caught.value.named("abcdefgh", [])
    assert type(error) is InputError
    assert message in str(error)
