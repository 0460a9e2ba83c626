"""Edge lists, the dialects of JSON, and what a picture takes from a plain graph."""

import json
import re

import pytest

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.common.options import Options

TABLE = [
    ["Source", "Target", "Weight", "Label"],
    ["Zoë", "007", "1.5", "1"],
    ["007", "a, b", "2", ""],
]
EDGES = [("Zoë", "007", {"weight": 1.5, "label": "1"}), ("007", "a, b", {"weight": 2})]


def read(tmp_path, data, name="in.csv"):
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return oc.read(tmp_path / name)


def convert(document, fmt=None, **options):
    data = json.dumps(document).encode()
    return formats.convert(data, "", fmt, Options(effort=0, **options))[0].decode()


def saved(separator, rows=TABLE, end="\n"):
    quoted = (
        [f'"{cell}"' if separator.strip(" ") in cell else cell for cell in row] for row in rows
    )
    return "".join(separator.join(row) + end for row in quoted)


@pytest.mark.parametrize(
    "data",
    [
        saved(","),
        saved(", "),
        saved(",", end="\r\n").encode("utf-8-sig"),
        saved(";").replace("1.5", "1,5").encode("cp1252"),
        saved("\t").encode("utf-16"),
        "sep=|\n" + saved("|"),
        "Our network, as of May;;;\n;;;\n" + saved(";", end=";;\n\n"),
        saved(",", [[index, *row] for index, row in zip(["", "0", "1"], TABLE)]),
        saved(",", [row[::-1] for row in TABLE]),
        saved(",").replace("Source,Target", "FROM_NODE, to node "),
        saved(",", [*TABLE[:2], TABLE[0], TABLE[2]]),
        saved(",").replace("ë", "e\u0308"),
    ],
    ids=range(12),
)
@pytest.mark.parametrize("name", ["in.CSV", "in.txt"])
def test_an_edge_list_as_spreadsheets_save_it(data, name, tmp_path):
    graph = read(tmp_path, data, name)
    assert graph.is_directed() and list(graph.edges(data=True)) == EDGES


def test_gephis_type_says_which_edges_are_directed(tmp_path):
    assert not read(tmp_path, "Source,Target,Type\na,b,Undirected").is_directed()
    with pytest.warns(oc.LayoutWarning, match="line 4 has only one end, 'd'"):
        mixed = read(tmp_path, "Source,Target,Type\na,b,Undirected\nb,c,Directed\nd,,\na,,")
    assert list(mixed.edges(data="dir")) == [("a", "b", "none"), ("b", "c", None)] and "d" in mixed


@pytest.mark.parametrize("top", ["", "# a remark\n", "Who,Whom,Times\n", "node1,node2,w\n"])
def test_the_first_two_columns_are_the_ends_if_no_title_says_so(top, tmp_path):
    graph = read(tmp_path, top + "a,b,3\nb,c,4\n")
    assert not graph.is_directed() and list(graph.edges) == [("a", "b"), ("b", "c")]
    assert list(graph.edges["a", "b"].values()) == [3]


def test_a_first_row_that_may_be_a_header_is_pointed_out(tmp_path):
    with pytest.warns(oc.LayoutWarning, match="line 1 is read as an edge.*Source and Target"):
        assert len(read(tmp_path, "Clerk,Boss\nAnn,Bob\nCy,Bob")) == 5


@pytest.mark.parametrize(
    ("cells", "values"),
    [("n/a 2,5", [None, 2.5]), ("1.200 3", ["1.200", "3"]), ("007 8", ["007", "8"])],
)
def test_a_column_holds_numbers_only_if_that_is_beyond_doubt(cells, values, tmp_path):
    graph = read(tmp_path, "from;to;n\na;b;{}\nb;c;{}".format(*cells.split()))
    assert [n for *_, n in graph.edges(data="n")] == values


def test_spaces_part_the_ends_as_networkx_writes_them(tmp_path):
    assert list(read(tmp_path, "0 1\n1  2\n", "g.edges").edges) == [("0", "1"), ("1", "2")]


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("source,target\na,b\nSmith, J,c", "line 3 has more values"),
        ('source,target\na,"b\nc,d\n', "line 2 is never closed"),
        (",a,b\na,0,1\nb,1,0", "adjacency matrix"),
        ("Id,Label\n1,a\n2,b", "lists nodes"),
        ("a\nb\n", "one column"),
        ("source,target\n", "no row"),
    ],
)
def test_a_table_that_is_no_edge_list_is_refused(source, words, tmp_path):
    with pytest.raises(oc.InputError, match=words):
        read(tmp_path, source)


NAMED = [{"name": "ash"}, {"name": "elm"}]
ELEMENTS = [{"data": {"id": "ash"}}, {"data": {"id": "elm"}}]
ELEMENTS += [{"data": {"id": "e", "source": "elm", "target": "ash"}}]


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": NAMED, "links": [{"source": 1, "target": 0}]},
        {"nodes": NAMED, "links": [{"source": "elm", "target": "ash"}]},
        {"nodes": NAMED, "links": [{"source": {"index": 1}, "target": {"index": 0}}]},
        {
            "nodes": [{"id": i, **n} for i, n in enumerate(NAMED, 7)],
            "links": [{"source": "elm", "target": 7}],
        },
        {
            "nodes": [{"id": 1, "label": "ash"}, {"id": 2, "label": "elm"}],
            "edges": [{"from": 2, "to": 1}],
        },
        {"elements": {"nodes": ELEMENTS[:2], "edges": ELEMENTS[2:]}},
        {"nodes": ELEMENTS[:2], "edges": ELEMENTS[2:]},
        {"elements": ELEMENTS},
        ELEMENTS,
    ],
    ids=range(9),
)
def test_every_dialect_shows_its_names_and_follows_a_flow(document):
    svg = convert(document, "svg", flow="down")
    heights = {name: float(y) for y, name in re.findall(r'y="([-\d.]+)"[^<>]*>(\w+)</text>', svg)}
    assert heights["elm"] < heights["ash"]


def test_cytoscape_comes_back_with_positions_in_its_own_pixels():
    nodes = [{"data": {"id": "p", "label": "Pair"}, "classes": "x"}]
    nodes += [
        {"data": {"id": v, "parent": "p"}, "position": {"x": 0, "y": y}}
        for v, y in (("a", 0), ("b", 500))
    ]
    document = {"style": [], "elements": [*nodes, {"data": {"source": "a", "target": "b"}}]}
    back = json.loads(convert(document))
    group, a, b, edge = back["elements"]
    assert (back["style"], group, a["data"]) == ([], nodes[0], nodes[1]["data"])
    assert 30 < b["position"]["y"] - a["position"]["y"] < 100
    assert edge["data"]["route"][0] == [a["position"]["x"], a["position"]["y"] + 15]
    assert ">Pair<" in convert(document, "svg")


@pytest.mark.parametrize("west", [5, 178])
def test_latitude_and_longitude_are_a_sketch_even_with_some_missing(west):
    places = {"sw": (west, 40), "se": ((west + 185) % 360 - 180, 41), "nw": (west + 1, 50)}
    nodes = [{"id": v, "Longitude": str(x), "Latitude": y} for v, (x, y) in places.items()]
    edges = [{"source": "sw", "target": v} for v in ("se", "nw", "hub")]
    back = json.loads(convert({"nodes": [*nodes, {"id": "hub", "Latitude": ""}], "edges": edges}))
    at = {node["id"]: node["pos"] for node in back["nodes"]}
    assert (
        at["sw"][0] < at["se"][0]
        and at["sw"][1] < at["nw"][1]
        and len({*map(tuple, at.values())}) == 4
    )


def test_text_sets_the_sizes_only_in_a_picture_and_only_if_nothing_else_does():
    document = {"nodes": [{"id": "a long name"}, {"id": "b"}], "edges": []}

    def has_boxes(fmt, **options):
        report = formats.convert(json.dumps(document).encode(), "", fmt, Options(**options))[1][0]
        return report.width * report.height > 1000

    assert has_boxes("svg") and has_boxes("drawio") and has_boxes("json", fit_text=True)
    assert not any(
        [has_boxes("json"), has_boxes("svg", spacing=2), has_boxes("svg", fit_text=False)]
    )


def test_keep_nodes_leaves_a_plain_graphs_positions():
    nodes = [{"id": 0, "x": -7.5, "y": 3}, {"id": 1, "x": 40, "y": 90}]
    back = json.loads(
        convert({"nodes": nodes, "edges": [{"source": 0, "target": 1}]}, keep_nodes=True)
    )
    assert [node["pos"] for node in back["nodes"]] == [[-7.5, 3], [40, 90]]


def test_cytoscapes_group_says_what_is_a_node(tmp_path):
    elements = [
        {"group": "nodes", "data": {"id": "goal", "source": "survey", "target": "growth"}},
        {"data": {"id": "plan"}},
        {"group": "edges", "data": {"source": "plan", "target": "goal"}},
    ]
    graph = read(tmp_path, json.dumps(elements), "in.json")
    assert graph.nodes["goal"] == {"source": "survey", "target": "growth"}
    assert list(map(set, graph.edges)) == [{"plan", "goal"}]


def test_a_key_of_digits_names_its_node(tmp_path):
    nodes = [{"key": "2"}, {"key": "0"}, {"key": "1"}]
    document = {"nodes": nodes, "edges": [{"source": "2", "target": "0"}]}
    graph = read(tmp_path, json.dumps(document), "in.json")
    assert list(graph) == ["2", "0", "1"]
    assert list(graph.edges) == [("2", "0")]


def test_each_node_of_a_gexf_gets_room_for_its_own_size(tmp_path):
    text = """<gexf xmlns:viz="http://gexf.net/1.3/viz"><graph><nodes>
        <node id="town"><nodes><node id="hub"><viz:size value="50"/></node></nodes></node>
        <node id="stop"><viz:size value="15"/></node><node id="halt"/>
        </nodes><edges><edge source="hub" target="stop"/><edge source="hub" target="halt"/>
        </edges></graph></gexf>"""
    drawn = formats.convert(text.encode(), "", "gexf", Options(effort=0))[0]
    widths = dict(read(tmp_path, drawn, "out.gexf").nodes(data="width"))
    assert widths == {"hub": 100, "stop": 30, "halt": 20}
