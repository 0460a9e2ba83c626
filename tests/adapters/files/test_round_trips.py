import enum
import io
import json
import math

import networkx as nx
import numpy as np
import pytest

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.cli.orthocompact import main
from nx_orthocompact.adapters.common.options import Options


def test_names_that_json_cannot_hold_stay_different_nodes(tmp_path):
    colour = enum.Enum("Colour", "RED")
    names = [colour.RED, "Colour.RED", math.inf, (1, b"x"), (1, 2)]
    graph = nx.Graph()
    for u, v in nx.utils.pairwise(names):
        oc.add_shaped_edge(graph, u, v, "E")
    oc.compact(graph).save(tmp_path / "g.json")
    back = oc.read(tmp_path / "g.json")
    assert len(back) == 5 and (1, 2) in back and oc.compact(back).width == 4


@pytest.mark.parametrize("suffix", ["json", "gml", "graphml"])
def test_dicts_and_numpy_values_are_saved(tmp_path, suffix):
    data = {"lines": [{"name": "U7"}, {"name": "U8"}], "row": np.arange(2), "open": np.True_}
    oc.compact(nx.Graph([("a", "b", data)])).save(tmp_path / f"g.{suffix}")
    back = oc.read(tmp_path / f"g.{suffix}").edges["a", "b"]
    lists = [json.loads(back[k]) if suffix == "graphml" else back[k] for k in ("lines", "row")]
    assert lists == [data["lines"], [0, 1]] and back["open"]


@pytest.mark.parametrize("suffix", ["json", "gml", "graphml"])
def test_the_command_keeps_the_groups_of_a_saved_drawing(tmp_path, suffix):
    path = tmp_path / f"g.{suffix}"
    oc.compact(nx.path_graph(3), node_size=20, groups={"core": [0, 1]}, effort=0).save(path)
    svg, _ = formats.convert(path.read_bytes(), path.suffix, "svg", Options(effort=0))
    assert b">core<" in svg


def test_gml_holds_no_rectangle_with_y_the_wrong_way(tmp_path):
    oc.compact(nx.path_graph(2), edge_label_size=3, effort=0).save(tmp_path / "g.gml")
    assert "label_box" not in oc.read(tmp_path / "g.gml").edges["0", "1"]


@pytest.mark.parametrize("write", [nx.write_gml, nx.write_graphml])
def test_a_shape_that_means_something_else_is_passed_over_in_a_file_too(tmp_path, write, capsys):
    write(nx.Graph([(0, 1, {"shape": "curve"})]), tmp_path / "in")
    flags = ["-T", "JSON", "--node-size", "8X4", "-o", str(tmp_path / "out")]
    assert main([str(tmp_path / "in"), *flags]) == 0
    assert "words such as 'curve'" in capsys.readouterr().err
    assert oc.read(tmp_path / "out").edges["0", "1"]["shape"] == "curve"


def test_links_may_count_the_nodes(tmp_path):
    document = {"nodes": [{"id": v} for v in "abc"], "links": [{"source": 0, "target": 2}]}
    (tmp_path / "d3.json").write_text(json.dumps(document))
    assert list(oc.read(tmp_path / "d3.json").edges) == [("a", "c")]


def test_an_editors_arrowheads_are_read_as_dir(tmp_path):
    nodes = "".join(f"node [ id {v} graphics [ x {50 * v} y 0 w 9 h 9 ] ] " for v in range(4))
    edges = "".join(
        f'edge [ source {v} target {v + 1} graphics [ arrow "{arrow}" ] ] '
        for v, arrow in enumerate(["none", "both", "last"])
    )
    (tmp_path / "g.gml").write_text(f"graph [ directed 1 {nodes} {edges} ]")
    assert [way for *_, way in oc.read(tmp_path / "g.gml").edges(data="dir")] == [
        "none",
        "both",
        None,
    ]


@pytest.mark.parametrize("path", [None, 0, io.BytesIO()], ids=["none", "number", "file"])
def test_a_path_must_be_one(path):
    for use in oc.read, oc.compact(nx.Graph()).save:
        with pytest.raises(oc.InputError, match="a file's name"):
            use(path)


@pytest.mark.parametrize("suffix", ["json", "gml", "graphml"])
def test_a_box_that_is_no_rectangle_is_an_attribute_like_any_other(tmp_path, suffix):
    graph = nx.path_graph("ab")
    graph.nodes["a"].update(box="inbox", width="wide", height="tall")
    oc.compact(graph).save(tmp_path / f"g.{suffix}")
    assert oc.read(tmp_path / f"g.{suffix}").nodes["a"]["box"] == "inbox"
