from itertools import combinations, pairwise
from xml.etree import ElementTree

import networkx as nx
import pytest
from bezier import of_svg
from judge import overlap

import nx_orthocompact as oc

NASTY = '<script>alert(1)</script> & "q" ]]> \\N $x^$ é'


def parsed(graph, svg=None, **options):
    return ElementTree.fromstring(oc.compact(graph, effort=0, **options).to_svg(**svg or {}))


def layer(root, name):
    return root.find(f"{{*}}g[@class='{name}']")


def text_box(text):
    """By the narrowest measure that a sans-serif font allows."""
    size, spans = float(text.get("font-size")), list(text) or [text]
    half = 0.22 * size * max(len(span.text) for span in spans)
    x, top, bottom = float(spans[0].get("x")), float(spans[0].get("y")), float(spans[-1].get("y"))
    return x - half, top - 0.7 * size, x + half, bottom


def runs(root):
    for line in layer(root, "edges"):
        points = of_svg(line)
        yield from ((*map(min, p, q), *map(max, p, q)) for p, q in pairwise(points))


def test_labels_stay_text():
    graph = nx.DiGraph([(NASTY, "a\0b\ud800", {"label": "<b>", "color": '"/><script>'})])
    graph.nodes[NASTY]["color"] = "url(#elsewhere)"
    root = parsed(graph)
    texts = [" ".join(text.itertext()) for text in layer(root, "labels")]
    assert texts == [NASTY, "a\ufffdb\ufffd", "<b>"]
    assert not root.findall(".//{*}script") and b"url(" not in ElementTree.tostring(root)


@pytest.mark.parametrize("options", [{}, {"node_size": (30, 20)}], ids=str)
def test_no_label_is_covered(options):
    graph = nx.florentine_families_graph()
    for u, v, data in graph.edges(data=True):
        data["label"] = u[:3] + v[:3]
    root = parsed(graph, **options)
    boxes = [text_box(text) for text in layer(root, "labels")]
    assert len(boxes) == 35
    assert min(float(text.get("font-size")) for text in layer(root, "labels")) >= 9
    assert all(min(overlap(a, b)) < 0 for a, b in combinations(boxes, 2))
    assert all(min(overlap(box, run)) < 0 for run in runs(root) for box in boxes)


def test_arrowheads_on_directed_graphs_only():
    edges = [(0, 1, {}), (1, 2, {"dir": "both"}), (2, 3, {"dir": "none"})]
    counts = [len(parsed(kind(edges)).findall(".//{*}polygon")) for kind in (nx.DiGraph, nx.Graph)]
    assert counts == [3, 0]


def test_colours_come_from_attributes_and_text_can_be_read_on_them():
    graph = nx.path_graph(5)
    nx.set_node_attributes(graph, dict(enumerate(["Navy", "#FE0", (1, 0, 0), "C1", "no"])), "color")
    root = parsed(graph)
    fills = [node.get("fill") for node in layer(root, "nodes")]
    assert fills == ["#000080", "#ffee00", "#ff0000", "#ff7f0e", "#e3effb"]
    assert [text.get("fill") == "white" for text in layer(root, "labels")][:2] == [True, False]


def test_kitty_corners_and_labels_on_request():
    graph = nx.DiGraph([(0, 0, {"shape": "ENENWSWS"})])
    assert layer(parsed(graph), "kitty-corners") is None
    root = parsed(graph, {"kitty_corners": True, "labels": False})
    assert (len(layer(root, "kitty-corners")), len(layer(root, "labels"))) == (2, 0)


def test_groups_are_framed_and_named():
    root = parsed(nx.path_graph(3), node_size=20, groups={"core": [0, 1]})
    assert len(layer(root, "groups")) == 1 and "core" in layer(root, "labels").itertext()


def test_a_notebook_shows_a_drawing_even_an_empty_one():
    for graph in nx.Graph(), nx.empty_graph(1):
        assert int(ElementTree.fromstring(oc.compact(graph)._repr_svg_()).get("width")) > 0


def test_edges_reach_an_ellipse():
    graph = nx.star_graph(6)
    graph.nodes[0]["outline"] = "ellipse"
    root = parsed(graph, node_size=dict.fromkeys(graph, 20) | {0: (90, 60)})
    x, y, across, up = (float(root.find(".//{*}ellipse").get(k)) for k in ("cx", "cy", "rx", "ry"))
    for line in layer(root, "edges"):
        a, b = of_svg(line)[0]
        assert ((a - x) / across) ** 2 + ((b - y) / up) ** 2 == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize("name", ["x" * 90, "東京都庁舎" * 6], ids=["latin", "japanese"])
def test_a_long_text_without_spaces_is_broken_to_suit_its_box(name):
    text = layer(parsed(nx.path_graph([name, "a", "b"]), node_size=(80, 40)), "labels")[0]
    assert "".join(text.itertext()) == name and len(text) > 1 and float(text.get("font-size")) >= 6


def test_a_label_is_broken_before_the_picture_is_enlarged():
    def width(name):
        graph = nx.grid_2d_graph(4, 4)
        nx.set_node_attributes(graph, name, "label")
        return int(parsed(graph, pos={v: v for v in graph}).get("width"))

    assert width("Central Station West") < 0.8 * width("Central_Station_West")


def test_the_name_of_a_group_of_points_takes_little_room():
    drawing = oc.compact(nx.path_graph(3), groups={"sales": [0, 1]}, effort=0)
    left, bottom, right, top = drawing.labels["group", "sales"]
    assert (right - left, top - bottom) == (2, 1)


def test_a_short_text_in_a_wide_room_stays_by_its_node():
    graph = nx.DiGraph((v, v + 1, {"shape": "N"}) for v in range(2))
    root = parsed(graph, node_label_size={1: (200, 14)})
    node, (text,) = layer(root, "nodes")[1], [t for t in layer(root, "labels") if t.text == "1"]
    assert abs(float(text.get("x")) - float(node.get("cx"))) < 40
