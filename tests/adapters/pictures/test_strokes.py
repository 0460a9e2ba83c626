"""Round corners in our own pictures, and in the files that a drawing is saved as."""

import json
import math
import pickle
from itertools import pairwise
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from bezier import bends, of_dot, of_svg, pieces, setback
from matplotlib.figure import Figure
from PIL import Image

import nx_orthocompact as oc
from nx_orthocompact.adapters.common.curves import CIRCLE, curved
from nx_orthocompact.adapters.graphviz import render
from nx_orthocompact.adapters.pictures.strokes import painted_once

BOXES = {"node_size": (80, 40)}


def bent(**data):
    return nx.DiGraph([("a", "b", {"shape": "EN", "min_length": 100, **data})])


def strokes(drawing):
    return list(ElementTree.fromstring(drawing.to_svg()).find("{*}g[@class='edges']"))


def radius_in_svg(drawing):
    """In the drawing's units."""
    box = ElementTree.fromstring(drawing.to_svg()).find("{*}g[@class='nodes']/{*}rect")
    ((curve,),) = (bends(of_svg(stroke)) for stroke in strokes(drawing))
    return setback(curve)[0] * 80 / float(box.get("width"))


def radius_on_axes(*given, **kwds):
    (line,) = oc.draw(*given, ax=Figure().add_subplot(), **kwds).collections[0].get_segments()
    return sum(abs(q - p)[0] for p, q in pairwise(line) if abs(q - p).min() > 1e-9)


def test_boxes_are_round_and_points_sharp_unless_a_radius_is_given():
    def is_round(**options):
        drawing = oc.compact(bent(), **options)
        assert len(drawing.routes["a", "b"]) == 3
        in_svg = bool(bends(of_svg(*strokes(drawing))))
        assert in_svg == bool(radius_on_axes(drawing))
        return in_svg

    assert is_round(**BOXES) and is_round(fit_text=True) and is_round(corner_radius=20)
    assert not is_round() and not is_round(**BOXES, corner_radius=0)


def test_the_radius_is_in_the_units_of_the_drawing():
    drawing = oc.compact(bent(), **BOXES, corner_radius=np.float32(30))
    assert radius_in_svg(pickle.loads(pickle.dumps(drawing))) == pytest.approx(30, abs=0.1)
    assert radius_on_axes(drawing) == pytest.approx(30)
    assert radius_on_axes(drawing, corner_radius=12) == pytest.approx(12)


def test_draw_shows_the_radius_of_the_last_layout():
    graph = bent()
    oc.layout(graph, **BOXES, corner_radius=30, scale=1)
    left, _, right, _ = graph.nodes["a"]["box"]
    assert radius_on_axes(graph) == pytest.approx(30 * (right - left) / 80)
    oc.layout(graph, **BOXES, corner_radius=0)
    assert not radius_on_axes(graph)
    oc.layout(graph, **BOXES)
    assert radius_on_axes(graph) and not graph.graph


def test_an_arrowstyle_of_matplotlibs_follows_the_curve():
    drawing = oc.compact(bent(), **BOXES, corner_radius=30)
    arrow = oc.draw(drawing, ax=Figure().add_subplot(), arrowstyle="->").patches[0]
    corner = drawing.routes["a", "b"][1]
    nearest = min(math.dist(point, corner) for point in arrow.get_path().vertices)
    assert nearest == pytest.approx(30 * (math.sqrt(2) - 1), abs=0.5)


def test_a_curve_keeps_its_dashes(tmp_path):
    def ink(**data):
        oc.compact(bent(**data), **BOXES).save(tmp_path / "a.png")
        return np.sum(255 - np.array(Image.open(tmp_path / "a.png").convert("L")))

    assert strokes(oc.compact(bent(style="dashed"), **BOXES))[0].get("stroke-dasharray")
    assert ink(style="dashed") < ink()


@pytest.mark.parametrize("bad", [-1, math.nan, math.inf, "8", True, (1, 2)], ids=repr)
def test_a_bad_radius_is_named(bad):
    for function in oc.compact, oc.layout, oc.draw:
        with pytest.raises(oc.InputError, match="corner_radius must be"):
            function(bent(), corner_radius=bad)


@pytest.mark.parametrize("radius", [0, 1])
def test_a_trunk_is_painted_once_and_nothing_is_lost(radius):
    def steps(chain):
        yield from (tuple(sorted(curve)) for curve in bends(chain))
        for (x, y), *_, (u, v) in (sorted(p) for p in pieces(chain) if p not in bends(chain)):
            yield from (((i, y), (i + 1, y)) for i in range(round(x), round(u)))
            yield from (((x, i), (x, i + 1)) for i in range(round(y), round(v)))

    lines = [[(0, 0), (0, 5), (x, 5), (x, 9)] for x in (4, -3, 8, 2)] + [[(0, 0), (0, 9)]]
    fan = [curved(line, [(radius, radius)] * 2, CIRCLE) for line in lines]
    for chains in fan, fan[::-1], [chain[::-1] for chain in fan]:
        painted = [step for chain in painted_once(chains, "p" * 5) for step in steps(chain)]
        assert sorted(painted) == sorted({step for chain in chains for step in steps(chain)})
    assert painted_once(fan, "pqrst") == fan


def test_no_curve_of_a_real_trunk_is_painted_twice():
    graph = nx.DiGraph((0, v) for v in range(1, 8))
    drawing = oc.compact(graph, fit_text=True, flow="down", merge_edges=True)
    curves = [curve for stroke in strokes(drawing) for curve in bends(of_svg(stroke))]
    assert 0 < len(curves) == len(set(curves)) < sum(len(r) - 2 for r in drawing.routes.values())


@pytest.mark.parametrize("radius", [None, 0, 30])
def test_every_format_that_can_say_it_does(tmp_path, radius):
    drawing = oc.compact(bent(), **BOXES, corner_radius=radius)
    for suffix in "dot", "drawio", "gml", "json":
        drawing.save(tmp_path / f"a.{suffix}")
    is_round = radius != 0
    (edge,) = json.loads(render((tmp_path / "a.dot").read_bytes(), "json"))["edges"]
    assert bool(bends(of_dot(edge))) == is_round
    assert len(oc.read(tmp_path / "a.dot").edges["a", "b"]["route"]) == 3
    style = ElementTree.parse(tmp_path / "a.drawio").find(".//*[@edge]").get("style")
    assert f"rounded={is_round:d};" in style and ("arcSize" in style) == bool(radius)
    assert (
        "smoothBends" in nx.read_gml(tmp_path / "a.gml").edges["a", "b"]["graphics"]
    ) == is_round
    assert json.loads((tmp_path / "a.json").read_text())["graph"].get("corner_radius") == radius
