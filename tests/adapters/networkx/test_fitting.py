import math
import warnings
from itertools import pairwise
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import matplotlib
import networkx as nx
import numpy as np
import pandas
import pytest
from fontTools.afmLib import AFM
from matplotlib.figure import Figure

import nx_orthocompact as oc

WORDS = "a WWW Queue GOOD mammoth illicit 2048 x_y R&D (maybe) e-mail @home 100% internationalise"
FONTS = Path(matplotlib.get_data_path(), "fonts", "pdfcorefonts")


def fitted(graph, **options):
    return oc.compact(graph, fit_text=True, effort=0, **options)


def shown(drawing):
    labels = ElementTree.fromstring(drawing.to_svg()).find("{*}g[@class='labels']")
    return [" ".join(text.itertext()) for text in labels]


def wordy(seed):
    """A path of nodes with every outline, and texts of up to 30 words."""
    rng, graph = Random(seed), nx.path_graph(8)
    for v, outline in enumerate(["box", "rounded", "ellipse", "diamond"] * 2):
        text = " ".join(rng.choices(WORDS.split(), k=rng.choice([1, 2, 5, 30])))
        graph.add_node(v, label=text, outline=outline)
    return graph


def is_inside(drawing, v, outline, point):
    across, up = (abs(a - b) / (s / 2) for a, b, s in zip(point, drawing.pos[v], drawing.sizes[v]))
    reach = {"diamond": across + up, "ellipse": math.hypot(across, up)}
    return reach.get(outline, max(across, up)) < 1


@pytest.mark.parametrize("seed", range(4))
def test_text_in_an_svg_lies_inside_its_outline_by_helveticas_own_measures(seed):
    font = AFM(str(FONTS / "Helvetica.afm"))
    advance = {chr(font[name][0]): font[name][1] for name in font.chars() if font[name][0] > 0}
    graph = wordy(seed)
    drawing = fitted(graph)
    root = ElementTree.fromstring(drawing.to_svg())
    scale = float(root.find("{*}g[@class='nodes']")[0].get("width")) / drawing.sizes[0][0]
    for v, text in enumerate(root.find("{*}g[@class='labels']")):
        size = float(text.get("font-size"))
        assert size >= 12 and " ".join(text.itertext()) == graph.nodes[v]["label"]
        for row in list(text) or [text]:
            half = size * sum(map(advance.get, row.text)) / 2000
            x, y = float(row.get("x")), -float(row.get("y"))
            for dx, dy in [(-half, 0.72 * size), (half, -0.21 * size)]:
                corner = (x + dx) / scale, (y + dy) / scale
                assert is_inside(drawing, v, graph.nodes[v]["outline"], corner)


@pytest.mark.parametrize("keywords", [{}, {"font_weight": "bold", "font_family": "monospace"}])
def test_text_on_axes_lies_inside_its_outline(keywords):
    graph, ax = wordy(0), Figure(figsize=(12, 12)).add_subplot()
    drawing = fitted(graph)
    oc.draw(drawing, ax=ax, **keywords).figure.draw_without_rendering()
    for v, text in enumerate(ax.texts):
        corners = text.get_window_extent().transformed(ax.transData.inverted()).corners()
        assert all(is_inside(drawing, v, graph.nodes[v]["outline"], p) for p in corners)


@pytest.mark.parametrize(
    "text", ["some words " * 40, "x" * 300, "東京都庁舎" * 30, "a/long/path" * 20]
)
def test_a_long_text_becomes_a_block_and_loses_nothing(text):
    drawing = fitted(nx.empty_graph([text]))
    width, height = drawing.sizes[text]
    assert 1 < width / height < 5
    assert "".join(shown(drawing)[0].split()) == "".join(text.split())


def test_a_short_text_and_the_authors_own_lines_are_not_broken():
    lines = "first_method(one: int, other: str) -> None\nsecond()"
    sizes = fitted(nx.empty_graph(["a", "a few short words", lines])).sizes
    assert [height for _, height in sizes.values()] == [32, 32, 40]


def test_sizes_that_are_given_win():
    graph = nx.Graph([("a", "b", {"label": "one", "headlabel": "h"}), ("b", "c", {"label": "two"})])
    drawing = fitted(
        graph,
        node_size={"a": (200, 50), "c": 0},
        edge_label_size={("b", "a"): (70, 30)},
        tail_label_size={("b", "a"): 40},
        groups=iter([iter("ab")]),
    )
    rooms = {name: (r - x, t - y) for name, (x, y, r, t) in drawing.labels.items()}
    assert dict(drawing.sizes) == {"a": (200, 50), "b": (32, 32), "c": (0, 0)}
    assert (rooms["edge", ("a", "b")], rooms["head", ("a", "b")]) == ((70, 30), (40, 40))
    assert rooms.keys() >= {("edge", ("b", "c")), ("node", "c")} and list(drawing.frames) == [0]


def test_a_hub_grows_no_more_than_its_edges_need():
    assert fitted(nx.star_graph(12)).sizes[0] == (32, 32)
    assert 2 * sum(fitted(nx.star_graph(40)).sizes[0]) <= 8 * 40 + 16


@pytest.mark.parametrize("fit_text", [False, True])
def test_a_node_shows_its_label_or_its_name_or_itself(fit_text):
    missing = [None, math.nan, np.float32("nan"), pandas.NA, pandas.NaT]
    graph = nx.DiGraph()
    graph.add_nodes_from((i, {"label": value, "name": value}) for i, value in enumerate(missing))
    graph.add_edges_from((0, i + 1, {"label": x, "headlabel": x}) for i, x in enumerate(missing))
    graph.add_nodes_from([(5, {"name": "Nan"}), (6, {"name": "x", "label": 0}), (7, {"label": ""})])
    drawing = oc.compact(graph, fit_text=fit_text, effort=0)
    assert shown(drawing) == [*"01234", "Nan", "0"] and not drawing.labels


def test_labels_read_from_dot_show_as_graphviz_shows_them():
    graph = nx.DiGraph([("a", "b", {"label": r"\E"})], label_syntax="dot")
    graph.nodes["a"]["label"] = r"node \N\lsecond\l"
    assert shown(fitted(graph)) == ["node a second", "b", "a->b"]


@pytest.mark.parametrize("options", [{"fit_text": True}, {"node_size": 24}], ids=str)
def test_long_arrowheads_get_room_at_their_own_end(options):
    def runs(**data):
        graph = nx.DiGraph([(0, 1, {"shape": "EN", **data})])
        return [math.dist(*run) for run in pairwise(oc.compact(graph, **options).routes[0, 1])]

    assert runs(arrowhead="crowcrowcrowcrow")[1] >= 47 > runs()[1]
    assert runs(arrowtail="odiamond" * 3, dir="back")[0] >= 51 > runs()[0]


def test_an_unknown_arrowhead_is_named_once():
    graph = nx.path_graph(3, nx.DiGraph)
    nx.set_edge_attributes(graph, "triangle", "arrowhead")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        svg = oc.compact(graph, effort=0).to_svg()
    assert ["(0, 1)" in str(w.message) and "triangle" in str(w.message) for w in caught] == [True]
    assert svg.count("<polygon") == 2


def test_a_fitted_graph_is_as_legible_when_it_is_drawn_from_its_attributes():
    graph = nx.florentine_families_graph()
    oc.layout(graph, fit_text=True, effort=0)
    stored, direct = (oc.draw(g, ax=Figure().add_subplot()) for g in (graph, fitted(graph)))
    sizes = [max(text.get_size() for text in ax.texts) for ax in (stored, direct)]
    assert sizes[0] == pytest.approx(sizes[1], rel=0.1)


def test_a_node_added_after_the_layout_is_drawn_in_a_box_that_holds_its_text():
    graph = nx.cycle_graph("abcd")
    pos = oc.layout(graph, fit_text=True, effort=0)
    graph.add_edge("a", "a newcomer")
    *old, new = oc.draw(graph, ax=Figure().add_subplot()).patches
    assert [box.get_width() for box in old] == [32] * 4 and new.get_width() > 70
    assert not graph.nodes["a newcomer"] and graph.nodes["a"]["pos"] == pos["a"]
