import copy

import networkx as nx
import numpy as np
import pygraphviz
import pytest

import nx_orthocompact as oc


def shop():
    graph = nx.DiGraph([("line", "order"), ("line", "product"), ("order", "customer")])
    graph.edges["line", "order"]["label"] = "part of"
    return graph


def geometry(graph):
    nodes = {v: (data["pos"], data.get("box")) for v, data in graph.nodes.items()}
    return nodes, {edge: data["route"] for edge, data in graph.edges.items()}


@pytest.mark.parametrize("suffix", ["json", "graphml", "gexf"])
@pytest.mark.parametrize("options", [{"spacing": 7}, {"fit_text": True, "flow": "up"}], ids=str)
def test_a_layout_is_written_as_it_is(tmp_path, suffix, options):
    oc.layout(graph := shop(), **options)
    oc.write(graph, path := tmp_path / f"shop.{suffix}")
    assert geometry(oc.read(path)) == geometry(graph)


@pytest.mark.parametrize("suffix", ["svg", "png", "dot", "drawio"])
def test_a_picture_of_points_is_that_of_the_drawing(tmp_path, suffix):
    graph = nx.DiGraph([(0, 1, {"shape": "E", "min_length": 5}), (2, 3, {"shape": "E"})])
    graph.edges[2, 3]["min_length"] = 5
    oc.compact(graph).save(saved := tmp_path / f"saved.{suffix}")
    oc.layout(graph)
    oc.write(graph, written := tmp_path / f"written.{suffix}")
    assert written.read_bytes() == saved.read_bytes()


@pytest.mark.parametrize("options", [{"fit_text": True}, {"node_size": (60, 32)}], ids=str)
def test_a_picture_of_boxes_is_that_of_the_drawing(tmp_path, options):
    graph = shop()
    graph.edges["line", "product"]["arrowhead"] = "diamond"
    oc.layout(graph, **options)
    oc.write(graph, path := tmp_path / "shop.svg")
    assert path.read_text() == oc.compact(graph, **options).to_svg()


def test_positions_are_found_under_another_name(tmp_path):
    pos = oc.layout(graph := shop(), store_pos_as="xy", spacing=7)
    oc.write(graph, path := tmp_path / "shop.json")
    assert dict(oc.read(path).nodes(data="pos")) == pos


def test_a_graph_without_a_drawing_is_laid_out_and_left_alone(tmp_path):
    before = copy.deepcopy(graph := shop())
    oc.write(graph, path := tmp_path / "shop.json")
    assert nx.utils.graphs_equal(graph, before)
    assert all("box" in data for data in oc.read(path).nodes.values())


def test_a_new_node_is_fitted_in(tmp_path):
    oc.layout(graph := shop(), fit_text=True)
    graph.add_edge("customer", "address")
    oc.write(graph, path := tmp_path / "shop.svg")
    assert ">address<" in path.read_text()


def test_numpys_numbers_are_written_as_numbers(tmp_path):
    graph = nx.Graph([(tuple(np.arange(2)), np.int64(5))])
    for suffix in "svg", "dot", "drawio", "graphml", "gml", "gexf", "json":
        oc.write(graph, path := tmp_path / f"pair.{suffix}")
        assert "int64" not in path.read_text()


def test_an_agraph_is_written_as_it_is(tmp_path):
    oc.layout(graph := pygraphviz.AGraph("digraph { a -> b }"), flow="left")
    oc.write(graph, path := tmp_path / "pair.json")
    at = oc.read(path).nodes(data="pos")
    assert at["a"][0] > at["b"][0]


@pytest.mark.parametrize(
    ("name", "graph"),
    [("a.geojson", shop()), ("a.txt", shop()), ("a.svg", nx.DiGraph([(0, 0, {"shape": "E"})]))],
)
def test_an_error_leaves_the_file_as_it_was(tmp_path, name, graph):
    (path := tmp_path / name).write_text("before")
    with pytest.raises(oc.InputError):
        oc.write(graph, path)
    assert path.read_text() == "before" and list(tmp_path.iterdir()) == [path]
