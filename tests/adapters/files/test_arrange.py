"""Diagrams from yEd, in GraphML and in GML, come back with only their geometry changed."""

import itertools
import random
from xml.etree import ElementTree

import networkx as nx
import pytest
from judge import check_boxes

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.files.syntax import gml as brackets


def node(name, x, y, inner="", kind="ShapeNode"):
    geometry = f'<y:Geometry height="30.7" width="61.3" x="{x}" y="{y}"/>'
    return f"""<node id="{name}"><data key="n"><y:{kind}>{geometry}<y:Fill color="#FFCC00"/>
    {inner}</y:{kind}></data></node>"""


def group(name, inner, state="group"):
    states = "".join(
        f"""<y:GroupNode><y:Geometry height="50" width="50" x="{x}" y="0"/>
        <y:NodeLabel modelName="internal" modelPosition="t">Title {name}</y:NodeLabel>
        <y:BorderInsets left="99" leftF="99.0"/></y:GroupNode>"""
        for x in (500, 900)
    )
    return f"""<node id="{name}" yfiles.foldertype="{state}"><data key="n"><y:ProxyAutoBoundsNode>
    <y:Realizers active="{int(state == "folder")}">{states}</y:Realizers></y:ProxyAutoBoundsNode>
    </data><graph id="{name}:">{inner}</graph></node>"""


def edge(source, target, inner="", kind="PolyLineEdge"):
    return f"""<edge source="{source}" target="{target}"><data key="e"><y:{kind}>
    <y:Path sx="0" sy="0" tx="0" ty="0"/><y:Arrows source="diamond" target="standard"/>
    {inner}</y:{kind}></data></edge>"""


def document(*parts):
    return f"""<?xml version="1.0"?><!--first-->
    <graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:own="urn:own"
    xmlns:y="http://www.yworks.com/xml/graphml"><!--second-->
    <key for="node" id="n" yfiles.type="nodegraphics"/>
    <key for="edge" id="e" yfiles.type="edgegraphics"/>
    <graph edgedefault="directed">{"".join(parts)}</graph>
    <own:note a="1">kept</own:note></graphml>"""


def label(kind, text, model):
    return f'<y:{kind}Label {model} width="40" height="18" x="0" y="0">{text}</y:{kind}Label>'


UML = "<y:NodeLabel>A &amp; B</y:NodeLabel><y:UML><y:MethodLabel>run()</y:MethodLabel></y:UML>"
LABELLED = document(
    node("a", 0, 0, UML, "UMLClassNode"),
    node("b", 400, 20, label("Node", "below", 'modelName="sandwich" modelPosition="s"')),
    node("c", 210, 300),
    edge("a", "b", label("Edge", "uses", 'modelName="centered"')),
    edge("b", "c", label("Edge", "1..*", 'modelName="six_pos" modelPosition="thead"')),
    edge("c", "a"),
    edge("c", "c"),
)


def convert(source, fmt=None, **options):
    return formats.convert(source.encode(), "", fmt, Options(effort=0, **options))[0].decode()


def numbers(element, names):
    return [float(element.get(name)) for name in names.split()]


def geometry(source):
    """Boxes, routes and free labels by yEd's conventions, with y downwards."""
    root, boxes, routes, labels = ElementTree.fromstring(source), {}, [], []

    def take_labels(element, x, y):
        for free in element.iterfind("{*}data//*[@modelName='free']"):
            dx, dy, width, height = numbers(free, "x y width height")
            labels.append((x + dx, y + dy, x + dx + width, y + dy + height))

    for element in root.iterfind(".//{*}node"):
        shown = element.findall("{*}data//{*}Geometry")[
            element.get("yfiles.foldertype") == "folder"
        ]
        x, y, width, height = numbers(shown, "x y width height")
        boxes[element.get("id")] = x, y, x + width, y + height
        take_labels(element, x, y)
    for element in root.iterfind(".//{*}edge"):
        path, ends = element.find(".//{*}Path"), (element.get("source"), element.get("target"))
        first, last = (
            tuple(
                (boxes[v][k] + boxes[v][k + 2]) / 2 + float(path.get(s + "xy"[k])) for k in (0, 1)
            )
            for v, s in zip(ends, "st")
        )
        routes.append((*ends, [first, *(tuple(numbers(p, "x y")) for p in path), last]))
        take_labels(element, *first)
    return boxes, routes, labels


def all_but_geometry(source):
    moving = {"x", "y", "sx", "sy", "tx", "ty", "modelName", "modelPosition"}
    return [
        (e.tag, (e.text or "").strip(), {k: v for k, v in e.attrib.items() if k not in moving})
        for e in ElementTree.fromstring(source).iter()
        if not e.tag.endswith("}Point")
    ]


def test_only_geometry_changes_and_labels_get_room():
    output = convert(LABELLED)
    assert all_but_geometry(output) == all_but_geometry(LABELLED)
    assert all(part in output for part in ("<!--first-->", "<!--second-->", "<own:note", "<y:UML"))
    boxes, routes, labels = geometry(output)
    assert len(labels) == 3
    check_boxes(boxes, routes, labels, spacing=16, edge_spacing=10)
    assert boxes["a"][0] < boxes["b"][0] and boxes["a"][1] < boxes["c"][1]


def test_read_has_what_networkx_loses(tmp_path):
    (tmp_path / "in.xml").write_text(LABELLED)
    graph = oc.read(tmp_path / "in.xml")
    assert graph.nodes["a"]["box"] == pytest.approx((0, -30.7, 61.3, 0))
    assert (graph.nodes["a"]["label"], graph.nodes["a"]["color"]) == ("A & B\nrun()", "#FFCC00")
    assert graph.edges["b", "c"]["headlabel"] == "1..*"
    assert [x for x, _ in graph.edges["a", "b"]["route"]] == pytest.approx([61.3, 400])


def test_groups_frame_their_nodes_and_a_folder_is_one_node():
    inner = node("a", 500, 0) + group("h", node("b", 600, 100))
    folder = group("f", node("hidden", 7, 7), "folder")
    edges = edge("a", "b"), edge("c", "g"), edge("f", "c")
    boxes, routes, _ = geometry(
        convert(document(group("g", inner), folder, node("c", 0, 0), *edges))
    )

    def inside(outer):
        around = boxes[outer]
        return {
            v for v, b in boxes.items() if all(around[k] < b[k] < around[k + 2] for k in (0, 1))
        } - {"hidden"}

    assert (inside("g"), inside("h"), boxes["hidden"][:2]) == ({"a", "h", "b"}, {"b"}, (7, 7))
    check_boxes({v: boxes[v] for v in "gfc"}, routes[1:])


def test_an_edge_reaches_a_round_outline_and_a_curve_becomes_a_polyline():
    parts = [node("hub", 0, 0, '<y:Shape type="ellipse"/>')]
    for i in range(6):
        parts += [node(i, 200 * (i % 3 - 1), 200 - 400 * (i // 3)), edge("hub", i, kind="ArcEdge")]
    output = convert(document(*parts))
    boxes, routes, _ = geometry(output)
    left, top, right, bottom = boxes["hub"]
    for _, _, ((x, y), *_) in routes:
        across, down = (
            (2 * x - left - right) / (right - left),
            (2 * y - top - bottom) / (bottom - top),
        )
        assert across**2 + down**2 == pytest.approx(1)
    assert "ArcEdge" not in output


def test_missing_graphics_are_added():
    bare = '<node id="b"/><edge source="a" target="b"/>'
    boxes, routes, _ = geometry(convert(document(node("a", 0, 0), bare)))
    assert check_boxes(boxes, routes) == (0, 0)


def test_a_diagram_can_be_written_in_other_formats():
    assert ">A &amp; B<" in convert(LABELLED, "svg")
    assert set(nx.parse_gml(convert(LABELLED, "gml"))) == {"a", "b", "c"}


GML = """Creator "yFiles" graph [ directed 1 own [ list 1 list 2.50 ]
  node [ id 7 label "caf&#233;" graphics [ x 0 y 0 w 41.5 h 30 type "rectangle" fill "#FF0000" ] ]
  node [ id 8 label "b" graphics [ x 300 y 10 w 30 h 30 ] gid 9 ]
  node [ id 6 label "c" graphics [ x 100 y 400 w 30 h 30 ] ]
  node [ id 9 label "group" graphics [ x 300 y 10 w 90 h 90 ] isGroup 1 ]
  edge [ source 7 target 8 label "x" graphics [ arrow "last" ] edgeAnchor [ xSource 0.1 ] ]
  edge [ source 8 target 6 graphics [ Line [ point [ x 300 y 400 ] ] ] ]
  edge [ source 6 target 7 ] ]"""


def test_gml_keeps_everything_else():
    output = convert(GML)
    assert all(part in output for part in ('Creator "yFiles"', "list 2.50", "caf&#233;", "gid 9"))
    graph, boxes = nx.parse_gml(output), {}
    for v, own in graph.nodes(data="graphics"):
        boxes[v] = [own[c] + sign * own[s] / 2 for sign in (-1, 1) for c, s in ("xw", "yh")]
    frame, routes = boxes.pop("group"), []
    for u, v, data in graph.edges(data=True):
        routes.append((u, v, [(p["x"], p["y"]) for p in data["graphics"]["Line"]["point"]]))
        own, anchor = graph.nodes[u]["graphics"], data["edgeAnchor"]
        start = [own[c] + anchor.get(f"{c}Source", 0) * own[s] / 2 for c, s in ("xw", "yh")]
        assert start == pytest.approx(routes[-1][2][0])
    check_boxes(boxes, routes, spacing=16)
    assert all(frame[k] < boxes["b"][k] and boxes["b"][k + 2] < frame[k + 2] for k in (0, 1))
    assert graph.nodes["café"]["graphics"]["w"] == 41.5 and boxes["café"][1] < boxes["c"][1]
    assert graph.edges["café", "b"]["LabelGraphics"]["model"] == "free"


@pytest.mark.parametrize("seed", range(20))
def test_any_gml_tree_comes_back_as_it_was_written(seed):
    rng = random.Random(seed)

    def tree(depth):
        words = (
            "".join(rng.choices('a "[]#&;\n\\é\x80', k=5)),
            rng.randint(-9, 9),
            1e-9 / (seed + 1),
        )
        parts = [*words, *(tree(depth - 1) for _ in range(depth))]
        return [(rng.choice("xyz"), part) for part in rng.sample(parts, rng.randint(0, 3))]

    def record(pairs):
        return brackets.Record(
            (k, record(v) if isinstance(v, list) else brackets.Value.of(v)) for k, v in pairs
        )

    def values(items):
        return [(k, values(v) if isinstance(v, list) else v.value) for k, v in items]

    pairs = tree(3)
    assert values(brackets.parse_gml(brackets.write_gml(record(pairs)).decode("ascii"))) == pairs


@pytest.mark.parametrize(
    ("word", "name"),
    [("white_delta", "empty"), ("diamond", "diamond"), ("crows_foot_many_optional", "crowodot")],
)
def test_arrowheads_get_graphvizs_names(word, name, tmp_path):
    graphml = LABELLED.replace('"diamond" target="standard"', f'"{word}" target="none"')
    for source in graphml, GML.replace('arrow "last"', f'sourceArrow "{word}"'):
        (tmp_path / "in").write_text(source)
        _, _, data = next(iter(oc.read(tmp_path / "in").edges(data=True)))
        assert (data["dir"], data["arrowtail"], data.get("arrowhead")) == ("back", name, None)


def test_a_class_has_compartments(tmp_path):
    (tmp_path / "in").write_text(LABELLED.replace("<y:UML>", '<y:UML stereotype="entity">'))
    assert oc.read(tmp_path / "in").nodes["a"]["compartments"] == ["«entity»\nA & B", "", "run()"]


def test_keep_nodes_moves_no_node_and_no_frame():
    inner = node("a", 505, 19)
    source = document(group("g", inner), node("b", 0.25, -300), edge("a", "b"))
    boxes, routes, _ = geometry(convert(source, keep_nodes=True))
    assert boxes == geometry(source)[0]
    check_boxes({v: boxes[v] for v in "ab"}, routes)
    placed = nx.parse_gml(convert(GML, keep_nodes=True)).nodes(data="graphics")
    assert [(own["x"], own["y"]) for _, own in placed] == [(0, 0), (300, 10), (100, 400), (300, 10)]


@pytest.mark.parametrize(
    "options", [{"style": "layered", "flow": "down"}, {"flow": "down", "fresh": True}]
)
def test_a_diagram_can_be_drawn_in_layers(options):
    nodes = node("a", 0, 400), node("b", 300, 200), node("c", 0, 0)
    boxes, routes, _ = geometry(
        convert(document(*nodes, edge("a", "b"), edge("b", "c")), **options)
    )
    check_boxes(boxes, routes)
    assert boxes["a"][3] < boxes["b"][1] and boxes["b"][3] < boxes["c"][1]


@pytest.mark.parametrize("style", ["auto", "layered"])
def test_a_sketch_that_has_a_flow_keeps_it(style):
    spots = {"a": (0, 0), "b": (100, 400), "c": (200, -400), "d": (300, 20), "e": (400, 700)}
    pairs = ["ab", "ac", "bd", "cd", "de", "be"]
    source = document(*(node(v, *at) for v, at in spots.items()), *(edge(*pair) for pair in pairs))
    boxes, _, _ = geometry(convert(source, style=style))
    assert all(boxes[u][2] < boxes[v][0] for u, v in pairs)


def table(rows, columns, inner):
    stripes = "".join(
        f"<y:{tag}s>"
        + "".join(
            f'<y:{tag} id="{tag}{i}" {length}="400"><y:Insets {header}="24"/></y:{tag}>'
            for i in range(count)
        )
        + f"</y:{tag}s>"
        for tag, length, header, count in (
            ("Row", "height", "left", rows),
            ("Column", "width", "top", columns),
        )
    )
    return f"""<node id="t" yfiles.foldertype="group"><data key="n"><y:TableNode>
    <y:Geometry x="-24" y="-54" width="{24 + 400 * columns}" height="{54 + 400 * rows}"/>
    <y:NodeLabel>Sales<y:ModelParameter><y:RowNodeLabelModelParameter id="Row0"/>
    </y:ModelParameter></y:NodeLabel><y:Table><y:Insets top="30"/>{stripes}</y:Table>
    </y:TableNode></data><graph id="t:">{inner}</graph></node>"""


@pytest.mark.parametrize(("rows", "columns"), [(3, 1), (1, 3), (2, 2)])
def test_the_rows_and_columns_of_a_table_keep_their_nodes(rows, columns):
    rng = random.Random(rows)
    spots = rng.sample([(x, y) for x in range(2 * columns) for y in range(2 * rows)], 6)
    inner = "".join(node(i, 200 * x + 50, 200 * y + 50) for i, (x, y) in enumerate(spots))
    source = document(table(rows, columns, inner), *(edge(i, (i + 1) % 6) for i in range(6)))
    output = convert(source)
    boxes, routes, _ = geometry(output)
    frame, root = boxes.pop("t"), ElementTree.fromstring(output)
    check_boxes(boxes, routes)
    for k, (tag, length, start) in enumerate((("Column", "width", 24), ("Row", "height", 54))):
        lengths = (float(stripe.get(length)) for stripe in root.iterfind(f".//{{*}}{tag}"))
        walls = list(itertools.accumulate(lengths, initial=frame[k] + start))
        assert walls[-1] == pytest.approx(frame[k + 2]) and walls[1] - walls[0] < 300
        for i, spot in enumerate(spots):
            assert (
                walls[spot[k] // 2]
                < boxes[str(i)][k]
                < boxes[str(i)][k + 2]
                < walls[spot[k] // 2 + 1]
            )
    assert ">Sales<" in convert(source, "svg")


def with_a_new_node(source):
    head, _, tail = source.rpartition("</graph>")
    return f'{head}<node id="new"/><edge source="c" target="new"/></graph>{tail}'


def test_keep_nodes_names_a_node_without_a_position():
    with pytest.raises(oc.InputError, match="needs a position for node 'new'"):
        convert(with_a_new_node(LABELLED), keep_nodes=True)


def test_routes_keep_their_shape_when_a_node_is_added():
    path = '<y:Path sx="0" sy="0" tx="0" ty="0"/>'
    bends = '<y:Point x="30.65" y="-60"/><y:Point x="230.65" y="-60"/>'
    arch = edge("a", "c").replace(path, f"{path[:-2]}>{bends}</y:Path>")
    source = with_a_new_node(document(node("a", 0, 0), node("c", 200, 0), arch))
    first = ElementTree.fromstring(convert(source).encode()).find(".//{*}edge")
    assert len(first.findall(".//{*}Point")) == 2
