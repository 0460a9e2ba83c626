import enum
import io
import json
import math
from xml.etree import ElementTree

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


def convert(source, fmt=None, **options):
    return formats.convert(source.encode(), "", fmt, Options(effort=0, **options))[0].decode()


def read(tmp_path, source):
    (tmp_path / "in").write_text(source)
    return oc.read(tmp_path / "in")


GRAPHML = """<graphml xmlns="http://graphml.graphdrawing.org/xmlns"><!--kept-->
<key id="n" for="node" attr.name="name"/><key id="d2" for="node" attr.name="x" attr.type="int"/>
<key id="t" for="graphml" attr.name="title"/><data key="t">T</data>
<graph id="G" edgedefault="undirected"><desc>about</desc>
<node id="g"><data key="n">Core</data><graph id="g:" edgedefault="directed">
<node id="a"/><node id="b"/><edge source="a" target="b"/></graph></node>
<node id="c"><port name="North"/></node><edge id="e7" source="c" target="b" sourceport="North"/>
</graph></graphml>"""
GEXF = """<gexf xmlns="http://gexf.net/1.3" xmlns:v="http://gexf.net/1.3/viz" version="1.3">
<meta><creator>me</creator></meta><graph mode="dynamic" defaultedgetype="directed">
<attributes class="node"><attribute id="0" title="age" type="integer"><default>3</default>
</attribute></attributes><nodes><node id="a" label="Ann" start="1999"><v:color r="255" g="0" b="0"/>
<nodes><node id="b"/></nodes></node><node id="c" label="Cy"><attvalues><attvalue for="0" value="7"/>
</attvalues></node><node id="d" pid="a"/></nodes>
<edges><edge id="x" source="b" target="c" weight="2.5"/>
<edge id="y" source="c" target="d" type="undirected"/></edges></graph></gexf>"""


@pytest.mark.parametrize("source", [GRAPHML, GEXF], ids=["graphml", "gexf"])
def test_xml_comes_back_with_every_element_that_it_had(source):
    def elements(text):
        return [
            (e.tag, e.attrib, (e.text or "").strip()) for e in ElementTree.fromstring(text).iter()
        ]

    output = convert(source)
    remaining = iter(elements(output))
    assert all(element in remaining for element in elements(source))
    assert len(elements(convert(output))) == len(elements(output))


def test_an_inner_graph_has_its_own_direction(tmp_path):
    graph = read(tmp_path, GRAPHML)
    assert list(graph.edges(data="dir")) == [("a", "b", None), ("c", "b", "none")]
    assert (graph.nodes["a"]["groups"], graph.edges["c", "b"]["id"]) == (["Core"], "e7")


def test_gexf_gives_labels_attributes_colours_and_groups(tmp_path):
    graph = read(tmp_path, GEXF)
    assert dict(graph.nodes(data="groups")) == {"b": ["Ann"], "c": None, "d": ["Ann"]}
    assert (graph.nodes["c"], graph.nodes["d"]["age"]) == ({"age": 7, "label": "Cy"}, 3)
    assert (graph.edges["b", "c"]["weight"], graph.edges["c", "d"]["dir"]) == (2.5, "none")


@pytest.mark.parametrize("write", [nx.generate_graphml, nx.generate_gml, nx.generate_gexf])
def test_a_route_runs_from_the_source_that_the_file_names(write, tmp_path):
    source = "\n".join(write(nx.DiGraph([(0, 1), (2, 1), (2, 0)])))
    source = source.replace('"directed"', '"undirected"').replace("directed 1", "")
    graph = read(tmp_path, convert(source))
    for u, v in ("0", "1"), ("2", "1"), ("2", "0"):
        route = graph.edges[u, v]["route"]
        assert math.dist(route[0], graph.nodes[u]["pos"]) < math.dist(
            route[0], graph.nodes[v]["pos"]
        )


def test_no_edge_id_is_written_twice_and_keys_stay(tmp_path):
    graph = nx.MultiDiGraph([("a", "b", 0), ("a", "b", "x"), ("b", "c", 0)])
    oc.compact(graph, effort=0).save(tmp_path / "g.graphml")
    ids = [e.get("id") for e in ElementTree.parse(tmp_path / "g.graphml").iterfind(".//{*}edge")]
    assert ids == [None] * 3
    assert [key for *_, key in oc.read(tmp_path / "g.graphml").edges] == ["0", "x", "0"]


def test_gml_keeps_ids_and_infinities():
    source = """graph [ node [ id 5 label "a" cap +INF ] node [ id 9 label "b" cap NAN ]
    edge [ source 5 target 9 id 77 weight -INF ] ]"""
    graph = nx.parse_gml(convert(source), label=None)
    assert graph.nodes[5]["cap"] == math.inf and math.isnan(graph.nodes[9]["cap"])
    assert (graph.edges[5, 9]["id"], graph.edges[5, 9]["weight"]) == (77, -math.inf)
    assert nx.parse_gml(convert(convert(source, "graphml"), "gml")).nodes["a"]["cap"] == math.inf


def test_json_keeps_its_keys_and_its_way_of_naming_ends():
    nodes = [{"name": "a", "x": 0, "y": 0}, {"name": "b", "x": 0, "y": 90, "n": None}]
    source = {"meta": {"by": "me"}, "nodes": nodes, "links": [{"source": 1, "target": 0}]}
    nodes = [{**nodes[0], "pos": [0, 0]}, {**nodes[1], "y": 1, "pos": [0, 1]}]
    links = [{"source": 1, "target": 0, "route": [[0, 1], [0, 0]]}]
    assert json.loads(convert(json.dumps(source))) == {**source, "nodes": nodes, "links": links}


def test_an_attribute_that_the_drawing_takes_over_is_pointed_out():
    source = (
        '{"nodes": [{"id": 1}, {"id": 2}], "links": [{"source": 1, "target": 2, "route": "A7"}]}'
    )
    with pytest.warns(oc.LayoutWarning, match="'route'.*'A7'"):
        convert(source)
