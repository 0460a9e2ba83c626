"""Every end touches what is seen of its node."""

import random

import pytest
from PIL import Image
from rendered import Rendered, gap, hull, off_outline, route, texts

LOOKS = [
    *(f"shape={name}" for name in ("triangle", "invtriangle", "star", "house")),
    *(f"shape={name}" for name in ("trapezium", "parallelogram", "egg", "tripleoctagon")),
    'shape=triangle, label="a rather long label"',
    "shape=polygon, sides=3, orientation=30, peripheries=2",
    "shape=polygon, skew=2",
]


def ends(child, laid_out, look, seed, setting=""):
    """Each end of a graph that has several on most sides, with its node."""
    rng = random.Random(seed)
    edges = "; ".join(f"n{rng.randrange(7)} -> n{rng.randrange(7)}" for _ in range(18))
    text = f"digraph {{ {setting} rankdir={('TB', 'LR')[seed % 2]}; node [{look}]; {edges} }}"
    style = "compact" if seed % 3 == 2 else "layered"
    drawn = Rendered(child, laid_out(text, merge_edges=False, style=style))
    return [(drawn.nodes[e["ends"][k]], route(e)[k]) for e in drawn.edges for k in (0, -1)]


@pytest.mark.parametrize("look", LOOKS)
def test_ends_from_two_sides_both_reach_the_outline(child, laid_out, look):
    for seed in range(4):
        assert all(off_outline(*end) < 1 for end in ends(child, laid_out, look, seed))


@pytest.mark.parametrize(("paper", "ring"), [("black", 0), ("white", 1)])
def test_a_periphery_in_the_colour_of_the_paper_is_no_outline(child, laid_out, paper, ring):
    look = "shape=box, style=filled, peripheries=2"
    for node, end in ends(child, laid_out, look, 0, f"bgcolor={paper};"):
        rings = [hull(op["points"]) for op in node["_draw_"] if "points" in op]
        assert abs(gap(end, rings[ring])) < 0.5


def test_ends_reach_an_image_that_is_smaller_than_its_node(child, laid_out, tmp_path):
    Image.new("RGB", (80, 80)).save(tmp_path / "icon.png")
    look = f'shape=none, image="{tmp_path / "icon.png"}", label="", width=1.5, height=1.5'
    for node, end in ends(child, laid_out, look, 1):
        x, y = map(float, node["pos"].split(","))
        assert abs(gap(end, (x - 40, y - 40, x + 40, y + 40))) < 0.5


@pytest.mark.filterwarnings("ignore:.*could not use its tail port")
def test_an_end_that_misses_a_small_shape_stops_on_the_label_round_it(child, laid_out):
    hub = "hub [shape=circle, fixedsize=shape, width=.4, label=a_label_that_spills_far_over]"
    drawn = Rendered(
        child, laid_out(f"digraph {{ {hub}; {'hub:s -> a;' * 5} }}", merge_edges=False)
    )
    node, starts = drawn.nodes["hub"], [route(edge)[0] for edge in drawn.edges]
    missing = [start for start in starts if off_outline(node, start) > 1]
    assert missing and all(gap(start, *texts(node).values()) < 2 for start in missing)
