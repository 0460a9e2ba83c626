"""One scene, whatever the kind of picture."""

import io
import math
import re
from itertools import combinations
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pygraphviz
import pytest
from matplotlib.colors import CSS4_COLORS
from matplotlib.figure import Figure
from PIL import Image

import nx_orthocompact as oc
from nx_orthocompact.adapters.graphviz import render
from nx_orthocompact.adapters.pictures.colours import colour
from nx_orthocompact.adapters.pictures.marks import Plate, Text
from nx_orthocompact.adapters.pictures.xdot import to_xdot

ARROWS = "normal empty vee diamond odiamond crow tee teetee crowodot teeodot crowtee dot odot none"


def layer(drawing, name):
    return ElementTree.fromstring(drawing.to_svg()).find(f"{{*}}g[@class='{name}']")


def points(element):
    return [tuple(map(float, word.split(","))) for word in element.get("points").split()]


def png(drawing, path, **options):
    drawing.save(path / "picture.png", **options)
    return Image.open(io.BytesIO((path / "picture.png").read_bytes())).convert("RGB")


def one_edge(**data):
    return oc.compact(nx.DiGraph([("a", "b", {"shape": "E", **data})]), fit_text=True)


def test_every_css_name_is_its_css_colour():
    assert {name: colour(name).upper() for name in CSS4_COLORS} == CSS4_COLORS


def test_a_colour_name_is_the_same_in_svg_and_png(tmp_path):
    names = ["green", "gray", "maroon", "purple", "rebeccapurple"]  # X11 has others, or none
    graph = nx.path_graph(names)
    nx.set_node_attributes(graph, {name: name for name in names}, "color")
    drawing = oc.compact(graph, fit_text=True, effort=0)
    codes = [CSS4_COLORS[name].lower() for name in names]
    assert [node.get("fill") for node in layer(drawing, "nodes")] == codes
    counts = png(drawing, tmp_path).getcolors(1 << 24)
    assert set(codes) <= {"#" + bytes(rgb).hex() for count, rgb in counts if count > 1000}


def test_no_two_arrowheads_look_alike():
    def look(name):
        drawing = one_edge(arrowhead=name)
        tip = float(layer(drawing, "nodes")[1].get("x"))
        heads = layer(drawing, "arrowheads")
        assert all(tip - 20 < x <= tip + 0.01 for head in heads for x, _ in points(head))
        return [(h.get("fill"), [round(x - tip) for x, _ in points(h)]) for h in heads]

    assert all(a != b for a, b in combinations(map(look, ARROWS.split()), 2))


def test_a_composition_has_its_diamond_at_the_whole_in_every_format(tmp_path):
    drawing = one_edge(dir="back", arrowtail="diamond")
    (diamond,), whole = layer(drawing, "arrowheads"), layer(drawing, "nodes")[0]
    assert points(diamond)[0][0] == pytest.approx(float(whole.get("x")) + float(whole.get("width")))
    assert len(points(diamond)) == 4 and diamond.get("fill") != "#ffffff"

    (path,) = oc.draw(drawing, ax=Figure().add_subplot()).collections[1].get_paths()
    assert tuple(path.vertices[0]) == drawing.routes["a", "b"][0] and len(path) == 5

    drawing.save(tmp_path / "a.dot")
    ((*_, data),) = oc.read(tmp_path / "a.dot").edges(data=True)
    assert (data["dir"], data["arrowtail"]) == ("back", "diamond")

    hollow = one_edge(dir="back", arrowtail="odiamond")
    assert np.sum(png(drawing, tmp_path)) < np.sum(png(hollow, tmp_path))


def test_compartments_are_ruled_off_with_the_title_on_top(tmp_path):
    graph = nx.Graph()
    graph.add_node(0, label="unused", compartments=["List<T>", ["size: int", r"\N &"], "", "add()"])
    drawing = oc.compact(graph, fit_text=True)
    (_, *rules), texts = layer(drawing, "nodes"), layer(drawing, "labels")
    rows = [row for text in texts for row in list(text) or [text]]
    order = [(float(row.get("y")), row.text) for row in rows]
    order += [(points(rule)[0][1], "-") for rule in rules]
    wanted = ["List<T>", "-", "size: int", r"\N &", "-", "-", "add()"]
    assert [text for _, text in sorted(order)] == wanted
    assert [text.get("text-anchor") for text in texts] == ["middle", "start", "start"]

    ax = oc.draw(drawing, ax=Figure().add_subplot())
    assert (len(ax.lines), len(ax.texts)) == (3, 3)
    drawing.save(tmp_path / "a.dot")
    again = ElementTree.fromstring(render((tmp_path / "a.dot").read_bytes(), "svg"))
    assert [t.text for t in again.iterfind(".//{*}text")] == [t for t in wanted if t != "-"]


def test_scale_and_dpi(tmp_path):
    drawing = one_edge()
    root = ElementTree.fromstring(drawing.to_svg())
    size = np.array([int(root.get("width")), int(root.get("height"))])
    for options, factor in ({}, 2), ({"scale": 3}, 3), ({"dpi": 48}, 0.5):
        assert png(drawing, tmp_path, **options).size == pytest.approx(
            factor * size, abs=factor + 1
        )
    drawing.save(tmp_path / "a.svg", scale=2)
    assert int(ElementTree.parse(tmp_path / "a.svg").getroot().get("width")) == 2 * size[0]
    drawing.save(tmp_path / "a.pdf", scale=2)
    assert (tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")


def test_the_dpi_of_an_agraph_is_graphvizs(tmp_path):
    drawing = oc.compact(pygraphviz.AGraph("digraph { a -> b }"))
    usual, fine = (np.array(png(drawing, tmp_path, **own).size) for own in ({}, {"dpi": 192}))
    assert fine == pytest.approx(2 * usual, abs=2)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("a.png", {"scale": 0}),
        ("a.png", {"dpi": math.nan}),
        ("a.png", {"scale": 2, "dpi": 96}),
        ("a.png", {"scale": 1e4}),
        ("a.json", {"scale": 2}),
    ],
)
def test_a_bad_scale_leaves_the_file_as_it_was(tmp_path, name, options):
    (tmp_path / name).write_text("before")
    with pytest.raises(oc.InputError, match=next(iter(options))):
        one_edge().save(tmp_path / name, **options)
    assert (tmp_path / name).read_text() == "before"


def test_a_huge_png_is_made_smaller_and_not_refused():
    def scale(width, height):
        layers = {"": [Plate((0, 0, width, height), 0, "#ffffff", "#000000", 1)]}
        return float(re.search(rb'dpi="(.*?)"', to_xdot(layers, 0, "png"))[1]) / 72

    assert scale(9000, 9000) == pytest.approx(0.75)
    with pytest.warns(oc.LayoutWarning, match="SVG"):
        assert scale(100_000, 100) * 100_000 < 32_767


@pytest.mark.parametrize("text", ["C:\\a\\\\b\\", 'say \\"so"', "é 5 -x\\\n\\", "\0<&>"])
def test_no_text_can_spoil_the_rest_of_a_png(text):
    marks = [Text(own, (0, 0), 12, "start", "#000000") for own in (text, "after")]
    root = ElementTree.fromstring(render(to_xdot({"": marks}, 5, "pdf"), "svg"))
    rows = [row.text.replace("\u200b", "").strip() for row in root.iterfind(".//{*}text")]
    assert rows == [*text.replace("\0", "\ufffd").splitlines(), "after"]


def test_the_title_of_a_narrow_room_stands_upright_and_a_note_has_no_box():
    graph = nx.path_graph(2)
    graph.nodes[0]["outline"] = "none"
    drawing = oc.compact(graph, fit_text=True, groups={"lane": [1]}, group_label_size=(16, 40))
    assert len(layer(drawing, "nodes")) == 1
    turned = [text.text for text in layer(drawing, "labels") if text.get("transform")]
    assert turned == ["lane"]
    assert "rotate" not in oc.compact(graph, fit_text=True, groups={"a\nb\nc": [1]}).to_svg()
