import networkx as nx
import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from matplotlib.patches import FancyArrowPatch, FancyBboxPatch, Rectangle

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
    assert [kinds.count(k) for k in (FancyBboxPatch, FancyArrowPatch, Rectangle)] == [3, 2, 1]
    at = {text.get_text(): text.get_position() for text in ax.texts}
    left, bottom, right, top = graph.edges["a", "b"]["label_box"]
    assert at["$^$"] == pytest.approx(((left + right) / 2, (bottom + top) / 2))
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


@pytest.mark.parametrize("bad", [{"effort": 1}, {"nodelist": [9]}, {"width": [1, 2, 3]}], ids=str)
def test_a_bad_keyword_is_named(ax, bad):
    with pytest.raises(oc.InputError, match=next(iter(bad))):
        oc.draw(nx.path_graph(2), ax=ax, **bad)
