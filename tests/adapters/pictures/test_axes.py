import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import Ellipse, FancyBboxPatch, Polygon, Rectangle

import nx_orthocompact as oc


@pytest.fixture
def ax():
    return Figure().add_subplot()


def test_a_graph_is_drawn_as_layout_left_it(ax):
    graph = nx.complete_graph(4)
    pos = oc.layout(graph, scale=3, effort=0)
    lines, points = oc.draw(graph, pos, ax).collections
    assert [list(map(tuple, line)) for line in lines.get_segments()] == [
        route for *_, route in graph.edges(data="route")
    ]
    assert list(map(tuple, points.get_offsets())) == list(pos.values())


def test_any_other_graph_is_laid_out_and_left_alone(ax):
    graph = nx.cycle_graph(4)
    assert len(oc.draw(graph, ax=ax).texts) == 4 and not graph.nodes[0]


def test_boxes_arrows_frames_and_labels(ax):
    graph = nx.DiGraph([("a", "b", {"label": "$^$"}), ("b", "c")])
    oc.layout(graph, node_size=20, edge_label_size={("a", "b"): 10}, groups={"g": ["a"]}, effort=0)
    oc.draw(graph, ax=ax).figure.draw_without_rendering()
    kinds = [type(patch) for patch in ax.patches]
    assert [kinds.count(k) for k in (FancyBboxPatch, Rectangle)] == [3, 1]
    assert [len(part.get_paths()) for part in ax.collections] == [2, 2]  # lines, arrowheads
    at = {text.get_text(): text.get_position() for text in ax.texts}
    left, bottom, right, top = graph.edges["a", "b"]["label_box"]
    assert left < at["$^$"][0] < right and bottom < at["$^$"][1] < top
    assert set(at) == {"a", "b", "c", "g", "$^$"}


def test_the_usual_keywords(ax):
    drawing = oc.compact(nx.path_graph(3), effort=0)
    oc.draw(
        drawing,
        ax=ax,
        node_color=[0, 0.5, 1],
        cmap="gray",
        node_size=100,
        edgelist=[(1, 0)],
        edge_color="red",
        width=3,
        labels={0: "first"},
        edge_labels={(1, 0): "way"},
        font_size=7,
    )
    lines, points = ax.collections
    assert list(map(to_hex, points.get_facecolors())) == ["#000000", "#808080", "#ffffff"]
    assert set(points.get_sizes()) == {100}
    assert (to_hex(lines.get_colors()[0]), list(lines.get_linewidths())) == ("#ff0000", [3])
    assert {(text.get_text(), text.get_size()) for text in ax.texts} == {("first", 7), ("way", 7)}


@pytest.mark.parametrize(
    "bad",
    [
        {"efort": 1},
        {"style": "layered"},
        {"nodelist": [9]},
        {"width": [1, 2, 3]},
        {"node_color": "no"},
        {"labels": "name"},
        {"node_size": {0: 9, 1: 9}},
    ],
    ids=str,
)
def test_a_bad_keyword_is_named(ax, bad):
    with pytest.raises(oc.InputError, match=next(iter(bad))):
        oc.draw(nx.path_graph(2), ax=ax, **bad)


@pytest.mark.parametrize("kind", [nx.Graph, nx.MultiDiGraph])
def test_keywords_in_every_form_that_networkx_takes(ax, kind):
    graph = nx.cycle_graph(4, kind)
    oc.draw(
        graph,
        ax=ax,
        nodelist=np.arange(4),
        node_shape=list("osos"),
        edgelist=graph.edges(data=True),
        edge_color=["red", "blue"],
        arrows=True,
        arrowstyle=["->"] * 4,
        connectionstyle="arc3",
        min_source_margin=2,
        horizontalalignment="left",
        margins=(0.1, 0.2),
        node_size=None,
        linewidths=None,
    ).figure.draw_without_rendering()
    assert [to_hex(arrow.get_edgecolor()) for arrow in ax.patches] == ["#ff0000", "#0000ff"] * 2
    assert [len(points.get_offsets()) for points in ax.collections] == [2, 2]
    assert {text.get_ha() for text in ax.texts} == {"left"}


def test_outlines_and_dashes_come_from_attributes(ax):
    graph = nx.DiGraph([(0, 1, {"style": "dashed", "width": 4})])
    nx.set_node_attributes(graph, {0: "ellipse", 1: "diamond"}, "outline")
    nodes = oc.draw(oc.compact(graph, node_size=20, effort=0), ax=ax).patches
    line = ax.collections[0]
    assert line.get_linestyle()[0][1] and 3 < line.get_linewidth()[0] <= 4
    assert list(map(type, nodes)) == [Ellipse, Polygon]


def test_a_large_marker_does_not_make_a_hub_cover_its_neighbours(ax):
    drawing = oc.compact(nx.star_graph(8), effort=0)
    (hub,) = oc.draw(drawing, ax=ax, node_size=[40_000] + [50] * 8).patches
    assert not any(hub.get_path().contains_point(drawing.pos[v]) for v in range(1, 9))


def test_a_figure_of_its_own_is_large_enough_to_read_and_the_callers_keeps_its_size():
    pyplot.switch_backend("agg")
    pyplot.close("all")
    graph = nx.DiGraph((v, v + 1, {"shape": "E"}) for v in range(25))
    own = oc.draw(graph)
    given = pyplot.figure(figsize=(3, 2))
    assert oc.draw(graph).figure is given and tuple(given.get_size_inches()) == (3, 2)
    pyplot.close("all")
    assert min(text.get_size() for text in own.texts) >= 7.5
