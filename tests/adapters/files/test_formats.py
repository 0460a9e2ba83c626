import codecs
import itertools
import json
import random
import subprocess
import sys

import networkx as nx
import pytest
from judge import letters

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.common import text
from nx_orthocompact.adapters.common.options import Options

READ = {
    "graphml": nx.read_graphml,
    "gml": nx.read_gml,
    "gexf": nx.read_gexf,
    "json": lambda path: nx.node_link_graph(json.loads(path.read_text()), edges="edges"),
}
WRITE = {
    "graphml": nx.write_graphml,
    "gml": nx.write_gml,
    "gexf": nx.write_gexf,
    "json": lambda g, path: path.write_text(json.dumps(nx.node_link_data(g, edges="edges"))),
}
SAMPLES = {
    "graphml": """<?xml version="1.0" encoding="UTF-8"?>
<graphml><key id="s" for="edge" attr.name="shape"><default>E</default></key>
<graph edgedefault="undirected"><node id="b"/><node id="café"/><node id="c"/>
<edge source="café" target="b"/><edge source="b" target="c"><data key="s">NE</data></edge>
</graph></graphml>""",
    "gml": """# a comment
graph [ node [ id 0 label "b" ] node [ id 1 label "café" ] node [ id 2 label "c" ]
edge [ source 1 target 0 shape "E" ] edge [ source 0 target 2 shape "NE" ] ]""",
    "json": """{"nodes": [{"id": "b"}, {"id": "café"}, {"id": "c"}],
"links": [{"source": "café", "target": "b", "shape": "E"},
{"source": "b", "target": "c", "shape": "NE"}]}""",
}
EXPECTED = {"café": (0, 0), "b": (1, 0), "c": (2, 1)}


def read(tmp_path, data, name="in"):
    (tmp_path / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return oc.read(tmp_path / name)


def random_graph(rng):
    def word():
        return "".join(rng.choices("ab \"'<>&#[]\\é中😀;\n", k=rng.randint(1, 6))) + "."

    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])()
    values = {"text": word, "count": lambda: rng.randint(-9, 9), "part": lambda: rng.random() / 1e7}
    for i in range(rng.randint(1, 5)):
        graph.add_node(f"{i}{word()}", **{k: f() for k, f in values.items() if rng.random() < 0.6})
    for _ in range(rng.randint(0, 6)):
        graph.add_edge(*rng.choices(list(graph), k=2), text=word())
    return graph


def content(graph):
    ends = tuple if graph.is_directed() else sorted
    nodes = {v: [d.get(k) for k in ("text", "count", "part")] for v, d in graph.nodes(data=True)}
    return nodes, sorted((*ends((u, v)), words) for u, v, words in graph.edges(data="text"))


@pytest.mark.parametrize("fmt", READ)
def test_we_read_what_networkx_writes_and_it_reads_what_we_write(fmt, tmp_path):
    path = tmp_path / f"g.{fmt}"
    for seed in range(15):
        graph = random_graph(random.Random(seed))
        WRITE[fmt](graph, path)
        assert content(oc.read(path)) == content(graph)
        drawing = oc.compact(graph, effort=0)
        drawing.save(path)
        assert content(READ[fmt](path)) == content(oc.read(path)) == content(graph)
        again = oc.compact(oc.read(path), pos="pos", effort=0)
        assert again.area <= drawing.area and again.bends == drawing.bends


@pytest.mark.parametrize("fmt", SAMPLES)
def test_files_as_people_save_them(fmt, tmp_path):
    source = SAMPLES[fmt]
    variants = [source.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "latin-1")]
    variants += [source.replace("\n", "\r\n"), "\n " + source, source.encode("utf-32")]
    for data, name in itertools.product(variants, (f"A.{fmt.upper()}", "a.txt", "a.dot", "a")):
        if (fmt, name) != ("gml", "a.dot"):
            assert oc.layout(read(tmp_path, data, name)) == EXPECTED


def test_a_stray_byte_spoils_nothing_and_a_foreign_code_page_is_pointed_out():
    assert text.decode("é ".encode() + "ü".encode("latin-1")) == "é ü"
    with pytest.warns(oc.LayoutWarning, match="line 2 is not UTF-8"):
        text.decode("a\nпривет".encode("cp1251"))


def test_a_declared_encoding_is_used():
    assert text.decode("ж".encode("koi8-r"), "KOI8-R") == "ж"
    assert text.decode("é€".encode("cp1252")) == text.decode("é€".encode(), "ISO-8859-1") == "é€"
    for data, declared in (b"a", "martian"), (b"a", "hex"), (codecs.BOM_UTF16_LE + b"a", None):
        with pytest.raises(oc.InputError, match="UTF-8"):
            text.decode(data, declared)


@pytest.mark.parametrize(("source", "fmt"), list(itertools.product(SAMPLES, READ)))
def test_a_shape_survives_any_conversion(source, fmt, tmp_path):
    output, (report,) = formats.convert(SAMPLES[source].encode(), "", fmt, Options())
    assert (report.width, report.height, report.optimal) == (2, 1, True)
    assert oc.layout(read(tmp_path, output)) == EXPECTED
    (tmp_path / "out").write_bytes(output)
    if fmt != source:  # networkx reads neither defaults nor "links", which then stay
        assert oc.layout(READ[fmt](tmp_path / "out")) == EXPECTED


@pytest.mark.parametrize("fmt", WRITE)
def test_shape_from_wins_and_is_matched_as_text(fmt, tmp_path):
    graph = nx.Graph([(1, 0, {"shape": "E", "shape_from": 0})])
    WRITE[fmt](graph, tmp_path / "g")
    assert {str(v): at for v, at in oc.layout(oc.read(tmp_path / "g")).items()} == {
        "0": (0, 0),
        "1": (1, 0),
    }


def test_positions_in_a_file_are_a_sketch_unless_it_is_to_be_fresh():
    nodes = [{"id": 0, "x": 0, "y": 0}, {"id": 1, "x": 0, "y": 50}, {"id": 2, "x": -9, "y": 50}]
    edges = [{"source": 0, "target": 1}, {"source": "1", "target": 2}]
    data = json.dumps({"nodes": nodes, "edges": edges}).encode()
    kept, fresh = (
        json.loads(formats.convert(data, "", None, Options(fresh=fresh))[0]) for fresh in (0, 1)
    )
    assert [letters(edge["route"]) for edge in kept["edges"]] == ["N", "W"]
    assert [[node["x"], node["y"]] for node in kept["nodes"]] == [[1, 0], [1, 1], [0, 1]]
    assert fresh != kept


def test_nested_graphs_are_groups(tmp_path):
    source = """<graphml><graph><node id="g"><graph><node id="a"/><node id="b"/></graph></node>
    <node id="c"/><edge source="a" target="b"/><edge source="b" target="c"/></graph></graphml>"""
    assert dict(read(tmp_path, source).nodes(data="groups")) == {"a": ["g"], "b": ["g"], "c": None}
    output, _ = formats.convert(source.encode(), "", "json", Options(effort=0))
    assert list(json.loads(output)["graph"]["frames"]) == ["g"]


@pytest.mark.parametrize("fmt", READ)
def test_tuples_as_names_and_groups_survive_a_file(fmt, tmp_path):
    graph = nx.Graph()
    oc.add_shaped_edge(graph, (0, 1), (1, 1), "EN")
    oc.compact(graph, node_size=8, groups={"g": [(0, 1)]}).save(tmp_path / f"g.{fmt}")
    again = oc.read(tmp_path / f"g.{fmt}")
    drawing = oc.compact(again, node_size="box", groups="groups")
    assert (letters(*drawing.routes.values()), list(drawing.frames)) == ("EN", ["g"])


def test_names_that_read_alike_stay_apart(tmp_path):
    for fmt in "graphml", "gml", "dot":
        oc.compact(nx.Graph([(1, "1")])).save(tmp_path / f"g.{fmt}")
        assert len(oc.read(tmp_path / f"g.{fmt}")) == 2


def test_dot_keeps_text_and_geometry(tmp_path):
    graph = nx.DiGraph([('a "b" \\', "c", {"label": "\\N <i>"})])
    drawing = oc.compact(graph, node_size=(60, 30), effort=0)
    drawing.save(tmp_path / "g.gv")
    ((u, v, data),) = oc.read(tmp_path / "g.gv").edges(data=True)
    assert letters(data["route"]) == letters(*drawing.routes.values())
    assert (u[:5], v, data["label"]) == ('a "b"', "c", "\\\\N <i>")
    for fmt, magic in ("png", b"\x89PNG"), ("PDF", b"%PDF"):
        drawing.save(tmp_path / f"g.{fmt}")
        assert (tmp_path / f"g.{fmt}").read_bytes().startswith(magic)


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (" \n", "empty"),
        (b"\x1f\x8b\x08", "compressed"),
        (b"\x7fELF\2\1\1\0\0\0", "not a text file"),
        ("Dear all, here is my graph.", "not DOT, GraphML"),
        ("<list/>", "not GraphML.*<list>"),
        ("<graphml>\n<graph>\n</graphml>", "line 3"),
        ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entity 'a'"),
        ('<!DOCTYPE g [<!ENTITY a SYSTEM "in.txt">]><graphml>&a;</graphml>', "entity 'a'"),
        ('<!DOCTYPE g SYSTEM "in.txt"><graphml>&a;</graphml>', "entity 'a'"),
        ("<graphml>" * 5000, "nested more than 200"),
        ("[" * 5000, "nested more than 200"),
        ("graph [ " * 5000, "nested more than 200"),
        ('<graphml><graph><edge source="a" target="b"/></graph></graphml>', "'a', which is not"),
        ('<graphml><graph><node id="a"/><node id="a"/></graph></graphml>', "two nodes"),
        ("<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ('{"nodes": [],\n"edges": [,]}', "line 2"),
        ('{"nodes": [{"id": {}}], "edges": []}', "id of node 1"),
        ('{"nodes": [{"id": 1}], "edges": [{"source": 1}]}', "target of edge 1"),
        ('graph [\nnode [ id 1 label "a ] ]', "line 2.*never ends"),
        ("graph [\nnode [ id 1 ]", "line 1.*never closed"),
        ("graph [ node [ id 1 ] edge [ source 1 target 2 ] ]", "target of edge 1"),
        ("graph [ node [ id 1 gid 1 ] ]", "nested"),
    ],
    ids=lambda value: repr(value)[:30],
)
def test_a_bad_file_is_refused_with_the_cause(source, words, tmp_path):
    with pytest.raises(oc.InputError, match=rf"in\.txt: .*{words}"):
        read(tmp_path, source, "in.txt")


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge", "wb") as file:
        file.truncate(text.MAX_BYTES + 1)
    with pytest.raises(oc.InputError, match="256 MB"):
        oc.read(tmp_path / "huge")


def test_saving_replaces_a_file_whole_and_keeps_its_mode_and_links(tmp_path):
    drawing, path, link = oc.compact(nx.path_graph(2)), tmp_path / "a.svg", tmp_path / "link.svg"
    path.write_text("old")
    path.chmod(0o640)
    link.symlink_to(path)
    drawing.save(link)
    assert (path.read_text(), path.stat().st_mode & 0o777) == (drawing.to_svg(), 0o640)
    for bad in "a.bmp", "a.geojson", "nowhere/a.svg":
        with pytest.raises(oc.InputError):
            drawing.save(tmp_path / bad)
    assert sorted(tmp_path.iterdir()) == [path, link]


@pytest.mark.parametrize(
    ("name", "source", "words"),
    [
        ("a", "graph TD\n  A --> B{ok?}", "Mermaid"),
        ("a.dot", "%% note\ngraph LR;\n  A --> B", "Mermaid"),
        ("a.txt", "---\ntitle: T\n---\nflowchart LR\n  A --> B", "Mermaid"),
        ("a.md", "```mermaid\nclassDiagram\n```", "Mermaid"),
        ("a.mmd", "pie\n", "Mermaid"),
        ("a", "' note\n@startuml\nA -> B\n@enduml", "PlantUML"),
        ("a.d2", "a -> b: c", "D2"),
        ("a", '*Vertices 2\n1 "a"', "Pajek"),
        ("a.xml", '<?xml version="1.0"?><!-- c --><bpmn:definitions/>', "BPMN"),
        ("a", "<svg/>", "SVG"),
        ("a.json", '{"type": "excalidraw", "elements": []}', "Excalidraw"),
        ("a.xlsx", b"PK\x03\x04", "a spreadsheet.*as CSV"),
        ("a.vsdx", b"PK\x03\x04", "Visio"),
        ("a.drawio", b"\x89PNG\r\n", "a PNG picture"),
    ],
)
def test_a_format_that_is_not_read_is_refused_by_its_name(name, source, words, tmp_path):
    with pytest.raises(oc.InputError, match=f"this is {words}"):
        read(tmp_path, source, name)


@pytest.mark.parametrize("source", ["graph TD { a -- b }", "graph LR\n{ a -- b }", "graph{a--b}"])
def test_dot_is_not_taken_for_mermaid(source, tmp_path):
    assert list(read(tmp_path, source).edges) == [("a", "b")]


def test_a_brace_in_a_label_does_not_make_gml_dot(tmp_path):
    assert list(read(tmp_path, 'graph [ node [ id 0 label "{a}" ] ]')) == ["{a}"]


def test_dot_needs_no_other_reader():
    program = "import sys; from nx_orthocompact.adapters import formats as f; "
    program += "print(f.detect(b'digraph {}', ''), [m for m in sys.modules if '.files.' in m])"
    said = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout
    assert said == "dot ['nx_orthocompact.adapters.files.detect']\n"
