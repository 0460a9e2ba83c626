from itertools import combinations

import networkx as nx
import numpy as np
import pytest
from matplotlib import pyplot
from matplotlib.figure import Figure

import nx_orthocompact as oc


@pytest.fixture
def ax():
    return Figure().add_subplot()


@pytest.fixture
def no_figure():
    pyplot.switch_backend("agg")
    pyplot.close("all")
    yield
    pyplot.close("all")


def towns(arrowhead="normal"):
    edges = [(town, "Bodo") for town in ("Oslo", "Bergen", "Alta", "Hamar")]
    return nx.DiGraph((*edge, {"arrowhead": arrowhead}) for edge in edges)


def places(ax):
    return {text.get_text(): text.get_position() for text in ax.texts}


@pytest.mark.parametrize("laid_out", [False, True])
@pytest.mark.parametrize(
    "graph", [towns(), towns("empty"), towns("crowodot"), nx.florentine_families_graph()]
)
def test_one_call_is_legible(no_figure, graph, laid_out):
    graph = graph.copy()
    if laid_out:
        oc.layout(graph, effort=0)
    ax = oc.draw(graph)
    ax.figure.draw_without_rendering()
    assert len(ax.texts) == len(graph) and min(text.get_size() for text in ax.texts) >= 7
    extents = [text.get_window_extent() for text in ax.texts]
    assert not any(a.overlaps(b) for a, b in combinations(extents, 2))


def test_a_long_drawing_gets_a_long_figure(no_figure):
    ax = oc.draw(nx.path_graph([f"step number {i}" for i in range(20)]), flow="right", effort=0)
    assert min(text.get_size() for text in ax.texts) >= 7


def test_a_hub_is_in_proportion(ax):
    widths = [patch.get_width() for patch in oc.draw(nx.star_graph(12), ax=ax, effort=0).patches]
    assert len(widths) == 13 and max(widths) <= 2 * min(widths)


@pytest.mark.parametrize(
    "said", [{"node_size": 50}, {"node_shape": "s"}, {"fit_text": False}, {"spacing": 2}], ids=str
)
def test_what_was_meant_for_points_gets_points(ax, said):
    assert not oc.draw(towns(), ax=ax, **said).patches


def test_a_shaped_figure_keeps_its_grid(ax):
    graph = nx.DiGraph([("north wall", "east wall", {"shape": "ES"})])
    assert oc.draw(graph, ax=ax).collections[-1].get_offsets().tolist() == [[0, 1], [1, 0]]


def test_given_labels_get_their_room_and_the_graph_is_left_alone(ax):
    graph = nx.MultiGraph([(0, 1), (0, 1)])
    oc.draw(graph, ax=ax, labels={0: "a long name"}, edge_labels={(1, 0): "way"})
    long, empty = (patch.get_width() for patch in ax.patches)
    assert long > 3 * empty and sorted(t.get_text() for t in ax.texts) == ["a long name", "way"]
    assert not graph.nodes[0] and not graph.edges[0, 1, 0]


def test_an_option_lays_the_graph_out_anew(ax):
    graph = nx.path_graph("ab", nx.DiGraph)
    before = oc.layout(graph, flow="down")
    at = places(oc.draw(graph, ax=ax, flow="left", time_limit=None, groups=None))
    assert at["a"][0] > at["b"][0] and dict(graph.nodes(data="pos")) == before


def test_a_drawing_takes_no_options(ax):
    with pytest.raises(oc.InputError, match="give flow to compact"):
        oc.draw(oc.compact(towns()), ax=ax, flow="down")


def test_numpys_numbers_show_as_numbers(ax):
    graph = nx.Graph()
    graph.add_edge(tuple(np.arange(2)), "np.int64(7)", label=(np.float32(0.1),))
    assert set(places(oc.draw(graph, ax=ax))) == {"(0, 1)", "np.int64(7)", "(0.1,)"}
    assert repr(np.int64(7)) == "np.int64(7)"  # numpy's own setting is as it was
