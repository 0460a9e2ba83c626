"""draw.io files come back with only their geometry changed, and any drawing can become one."""

import base64
import itertools
import random
import warnings
import zlib
from urllib.parse import quote, unquote
from xml.etree import ElementTree
from xml.sax.saxutils import quoteattr

import networkx as nx
import pytest
from judge import check_boxes

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.files.drawio import anchors, pages, styles


def shape(name, x, y, width=80, height=40, style="", parent="1", value=None, more=""):
    text = quoteattr(name if value is None else value)
    return f"""<mxCell id="{name}" value={text} style="{style}" parent="{parent}" vertex="1" {more}>
    <mxGeometry x="{x}" y="{y}" width="{width}" height="{height}" as="geometry"/></mxCell>"""


def edge(source, target, style="", value="", parent="1", points=""):
    ends = "".join(f' {k}="{v}"' for k, v in (("source", source), ("target", target)) if v)
    return f"""<mxCell id="{source}-{target}" value="{value}" style="{style}" parent="{parent}"
    edge="1"{ends}><mxGeometry relative="1" as="geometry">{points}</mxGeometry></mxCell>"""


def model(*cells):
    layers = '<mxCell id="0"/><mxCell id="1" parent="0"/>'
    return f"<mxGraphModel><root>{layers}{''.join(cells)}</root></mxGraphModel>"


def file(*models):
    listed = (f'<diagram name="p{i}">{own}</diagram>' for i, own in enumerate(models, 1))
    return f'<mxfile host="x">{"".join(listed)}</mxfile>'


def packed(text):
    return base64.b64encode(zlib.compress(quote(text).encode(), wbits=-15)).decode()


def convert(source, fmt=None, **options):
    return formats.convert(source.encode(), "", fmt, Options(effort=0, **options))[0].decode()


def read(tmp_path, source):
    (tmp_path / "in.xml").write_text(source)
    return oc.read(tmp_path / "in.xml")


def geometry(source):
    """Boxes by id and routes by their ends, as draw.io shows them, with y downwards."""
    cells = {
        c.get("id"): c for c in next(ElementTree.fromstring(source).iter("root")).iter("mxCell")
    }
    boxes, routes = {}, {}

    def place(element, cell):
        corner = boxes.get(cell.get("parent"), (0, 0))
        return tuple(corner[k] + float(element.get(axis, 0)) for k, axis in enumerate("xy"))

    for name, cell in cells.items():
        if cell.get("vertex") and not cell[0].get("relative"):
            x, y = place(cell[0], cell)
            boxes[name] = x, y, x + float(cell[0].get("width")), y + float(cell[0].get("height"))
    for cell in (cell for cell in cells.values() if cell.get("edge")):
        style, ends = dict(p.split("=") for p in cell.get("style").split(";") if "=" in p), []
        for end, word in ("source", "exit"), ("target", "entry"):
            if box := boxes.get(cell.get(end)):
                shares = (float(style.get(word + axis, 0.5)) for axis in "XY")
                ends.append(tuple(box[k] + s * (box[k + 2] - box[k]) for k, s in enumerate(shares)))
            else:
                ends.append(place(cell.find(f"*/*[@as='{end}Point']"), cell))
        points = [ends[0], *(place(p, cell) for p in cell.iterfind("*/Array/*")), ends[1]]
        routes[cell.get("source"), cell.get("target")] = [
            (round(x, 3), round(y, 3)) for x, y in points
        ]
    return {name: tuple(round(side, 3) for side in box) for name, box in boxes.items()}, routes


def check(boxes, routes, leaves):
    check_boxes({v: boxes[v] for v in leaves}, [(*ends, line) for ends, line in routes.items()])


def within(inner, outer):
    return all(outer[k] <= inner[k] and inner[k + 2] <= outer[k + 2] for k in (0, 1))


def apart(a, b):
    return any(a[k + 2] <= b[k] or b[k + 2] <= a[k] for k in (0, 1))


def all_but_geometry(source):
    routing = ("exit", "entry", "edgeStyle", "curved")
    return [
        (
            e.tag,
            {
                **e.attrib,
                "style": [
                    p for p in e.get("style", "").split(";") if p and not p.startswith(routing)
                ],
            },
        )
        for e in ElementTree.fromstring(source).iter()
        if e.tag not in ("mxGeometry", "mxPoint", "Array")
    ]


TRIANGLE = [
    *(shape("a", 0, 0), shape("b", 600, 30, style="rounded=1;fillColor=#ff0000;")),
    *(shape("c", 300, 500), edge("a", "b", "curved=1;", "uses"), edge("b", "c"), edge("c", "a")),
]


def test_only_geometry_changes():
    own = '<UserObject id="d" label="%owner%" placeholders="1" owner="Ann">'
    own += '<mxCell parent="1" vertex="1">'
    own += '<mxGeometry x="900" y="0" width="80" height="40" as="geometry"/></mxCell></UserObject>'
    source = file(model(*TRIANGLE, own, "<!--kept-->"))
    output = convert(source)
    assert all_but_geometry(output) == all_but_geometry(source) and "<!--kept-->" in output
    boxes, routes = geometry(output)
    check(boxes, routes, "abc")
    assert max(box[2] for v, box in boxes.items() if v) < 400
    assert ">Ann<" in convert(source, "svg")


def test_every_page_is_drawn_and_stays_as_compressed_as_it_was():
    output = convert(file(packed(model(*TRIANGLE)), model(*TRIANGLE), model(shape("a", 7, 7))))
    first, second, third = ElementTree.fromstring(output)
    unpacked = unquote(zlib.decompress(base64.b64decode(first.text), -15).decode())
    assert geometry(unpacked) == geometry(ElementTree.tostring(second))
    check(*geometry(unpacked), "abc")
    assert geometry(ElementTree.tostring(third))[0] == {"a": (7, 7, 87, 47)}


def test_a_picture_shows_the_first_page_that_is_a_graph():
    with pytest.warns(oc.LayoutWarning, match="2 pages, and only 'p2'"):
        svg = convert(file(model(shape("cover", 0, 0)), model(*TRIANGLE)), "svg")
    assert ">uses<" in svg and "cover" not in svg


def test_a_page_that_unpacks_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(pages, "MAX_BYTES", 2**20)
    with pytest.raises(oc.InputError, match="unpack to more than 1 MB"):
        convert(file(packed("x" * 2**21)))


def test_titles_and_legends_keep_their_sides_and_their_parts():
    notes = [shape("title", 0, -90, 700, 30, "text;"), shape("legend", 800, 100, 200, 200)]
    notes += [shape("sample", 820, 150), shape("foot", 0, 700, 900, 30), shape("among", 300, 200)]
    boxes, routes = geometry(convert(file(model(*TRIANGLE, *notes))))
    check(boxes, routes, ["a", "b", "c", "title", "legend", "foot", "among"])
    assert boxes["title"] == (0, -90, 700, -60)
    assert (boxes["sample"][0] - boxes["legend"][0], boxes["sample"][1] - boxes["legend"][1]) == (
        20,
        50,
    )
    assert all(boxes[v][2] < boxes["legend"][0] and boxes[v][3] < boxes["foot"][1] for v in "abc")


@pytest.mark.parametrize("parent", ["box", "1"], ids=["container", "rectangle behind"])
def test_a_container_keeps_its_nodes_and_no_others(parent):
    cells = [shape("box", 0, 0, 500, 300, "swimlane;"), shape("a", 30, 50, parent=parent)]
    cells += [shape("b", 380, 220, parent=parent), shape("c", 800, 0), shape("d", 800, 600)]
    cells += [edge("a", "b", parent=parent), edge("b", "c"), edge("d", "box")]
    boxes, routes = geometry(convert(file(model(*cells))))
    assert {v for v in "abcd" if within(boxes[v], boxes["box"])} == {"a", "b"}
    assert min(boxes[v][1] for v in "ab") >= boxes["box"][1] + 23
    check(boxes, {("d", "box"): routes.pop(("d", "box"))}, ["c", "d", "box"])
    check(boxes, routes, "abcd")


def uml_class(name, x, y):
    head = shape(name, x, y, 140, 86, "swimlane;childLayout=stackLayout;startSize=26;")
    rows = ("id", 26, 26, "text;"), ("", 52, 8, "line;"), ("run()", 60, 26, "text;")
    return head + "".join(
        shape(f"{name}{i}", 0, top, 140, height, style, name, text)
        for i, (text, top, height, style) in enumerate(rows)
    )


def test_a_class_is_one_node_and_an_edge_meets_its_row(tmp_path):
    arrows = "startArrow=diamondThin;startFill=0;endArrow=ERzeroToMany;"
    source = file(model(uml_class("A", 0, 0), uml_class("B", 50, 400), edge("A0", "B2", arrows)))
    graph = read(tmp_path, source)
    assert dict(graph.nodes(data="compartments")) == {v: [v, "id", "run()"] for v in "AB"}
    ends = [graph.edges["A", "B"][key] for key in ("arrowtail", "arrowhead", "dir")]
    assert ends == ["odiamond", "crowodot", "both"]
    boxes, routes = geometry(convert(source))
    check(boxes, routes, ["A0", "A2", "B0", "B2"])
    assert all(boxes[f"{v}0"][:2] == (boxes[v][0], boxes[v][1] + 26) for v in "AB")


def test_captions_and_texts_beside_edges_go_with_what_they_name(tmp_path):
    cells = [shape("g", 0, 0, 80, 80, "group;", value=""), shape("a", 20, 0, 40, 40, "", "g", "")]
    cells += [shape("server", 0, 60, 80, 20, "text;", "g"), shape("b", 600, 0), edge("a", "b")]
    cells += [shape("yes", 300, -5, 40, 20, "text;align=center;verticalAlign=middle;")]
    graph = read(tmp_path, file(model(*cells)))
    assert list(graph.edges(data="label")) == [("a", "b", "yes")]
    assert dict(graph.nodes(data="label")) == {"a": "server", "b": "b"}
    boxes, routes = geometry(convert(file(model(*cells))))
    (x0, y0), (x1, _) = routes["a", "b"]
    assert (
        x0 < (boxes["yes"][0] + boxes["yes"][2]) / 2 < x1 < 300 and abs(boxes["yes"][1] - y0) < 30
    )
    assert within(boxes["a"], boxes["g"]) and within(boxes["server"], boxes["g"])


def test_an_end_that_only_touches_a_shape_counts_and_a_free_one_stays_free():
    touching = edge("c", None, points='<mxPoint x="1000" y="20" as="targetPoint"/>')
    free = edge(None, "a", points='<mxPoint x="-300" y="20" as="sourcePoint"/>')
    output = convert(file(model(*TRIANGLE, shape("d", 1001, 0), touching, free)))
    boxes, routes = geometry(output)
    routes["c", "d"], loose = routes.pop(("c", None)), routes.pop((None, "a"))
    check(boxes, routes, "abcd")
    assert all(apart(loose[0] * 2, box) for box in boxes.values())


def pool(rng, upright):
    """Three lanes, with nodes at random in cells of a grid."""

    def turned(*numbers):
        return [numbers[i ^ upright] for i in range(4)]

    style = f"swimlane;startSize=20;horizontal={upright};"
    cells = [shape("pool", 0, 0, *turned(0, 0, 1240, 900)[2:], style + "childLayout=stackLayout;")]
    homes = {}
    for i in range(3):
        cells.append(shape(f"lane{i}", *turned(20, 300 * i, 1220, 300), style, "pool"))
    for i, (column, row) in enumerate(rng.sample(list(itertools.product(range(6), range(6))), 7)):
        homes[f"n{i}"], at = (
            f"lane{row // 2}",
            turned(60 + 190 * column, 40 + 140 * (row % 2), 60, 60),
        )
        cells.append(shape(f"n{i}", *at, parent=homes[f"n{i}"]))
    pairs = rng.sample(list(itertools.combinations(homes, 2)), 8)
    return cells + [edge(u, v, value=rng.choice(["", "", "yes"])) for u, v in pairs], homes


@pytest.mark.parametrize("seed", range(6))
def test_swimlanes_keep_their_nodes_and_their_order(seed):
    cells, homes = pool(random.Random(seed), upright := seed % 2)
    (old, _), (boxes, routes) = (
        geometry(file(model(*cells))),
        geometry(convert(file(model(*cells)))),
    )
    check(boxes, routes, homes)
    assert all(within(boxes[v], boxes[lane]) for v, lane in homes.items())
    lanes, k = [boxes[f"lane{i}"] for i in range(3)], 1 - upright
    assert all(
        a[k + 2] == b[k] and a[upright::2] == b[upright::2] for a, b in itertools.pairwise(lanes)
    )
    assert all(within(p * 2, boxes["pool"]) for line in routes.values() for p in line)
    for u, v in itertools.permutations(homes, 2):
        assert all((old[u][k] < old[v][k]) == (boxes[u][k] < boxes[v][k]) for k in (0, 1))
    assert boxes["pool"][k + 2] - boxes["pool"][k] < 750


@pytest.mark.parametrize("upright", [0, 1])
def test_layers_run_along_the_lanes(upright):
    cells, homes = pool(random.Random(7), upright)
    boxes, routes = geometry(convert(file(model(*cells)), style="layered"))
    check(boxes, routes, homes)
    assert all(within(boxes[v], boxes[lane]) for v, lane in homes.items())
    assert all(boxes[u][upright + 2] < boxes[v][upright] for u, v in routes)
    with pytest.warns(oc.LayoutWarning, match="would cross the lanes"):
        convert(file(model(*cells)), style="layered", flow="right" if upright else "down")


def test_an_event_on_the_border_of_a_task_stays_there():
    cells = [
        *TRIANGLE,
        shape("late", 30, 25, 30, 30, "ellipse;"),
        shape("d", 0, 300),
        edge("late", "d"),
    ]
    boxes, routes = geometry(convert(file(model(*cells))))
    assert (boxes["late"][0] - boxes["a"][0], boxes["late"][1] - boxes["a"][1]) == (30, 25)
    assert routes["late", "d"][0][1] == boxes["late"][3]


def test_keep_nodes_moves_nothing():
    source = file(model(shape("frame", -50.5, -50, 800, 200, "container=1;"), *TRIANGLE))
    boxes, routes = geometry(convert(source, keep_nodes=True))
    assert boxes == geometry(source)[0]
    check(boxes, routes, "abc")


def test_a_sequence_diagram_is_refused_since_its_order_would_be_lost():
    lines = [shape(v, x, 0, 80, 400, "shape=umlLifeline;") for v, x in (("a", 0), ("b", 200))]
    with pytest.raises(oc.InputError, match="sequence diagram"):
        convert(file(model(*lines, edge("a", "b"))))


@pytest.mark.parametrize(
    ("style", "shares"),
    [
        ("", (1, 0.25)),
        ("flipH=1", (0, 0.25)),
        ("direction=south", (0.25, 0)),
        ("rotation=180", (0, 0.75)),
    ],
)
def test_an_end_turns_and_flips_with_its_shape(style, shares):
    assert anchors.shares_of((80, 30), (0, 0, 80, 40), styles.parse_style(style)) == pytest.approx(
        shares
    )


def test_a_drawing_is_saved_with_its_text_as_text_and_read_again(tmp_path):
    graph = nx.DiGraph()
    graph.add_node("Order", compartments=["Order", "id", "total()"])
    graph.add_edge("Order", "<b>&x;", dir="both", arrowtail="diamond", arrowhead="crowtee")
    graph.add_edge("Order", "Base", arrowhead="empty", label="is a", headlabel="1", style="dashed")
    oc.compact(graph, fit_text=True, groups={"core": ["Order", "Base"]}).save(tmp_path / "g.drawio")
    again = oc.read(tmp_path / "g.drawio")
    assert set(again.edges) == set(graph.edges)
    assert dict(again.nodes(data="groups")) == {"Order": ["core"], "Base": ["core"], "<b>&x;": None}
    assert again.nodes["Order"]["compartments"] == ["Order", "id", "total()"]
    for u, v, data in graph.edges(data=True):
        wanted = {key: value.replace("empty", "onormal") for key, value in data.items()}
        assert wanted.items() <= again.edges[u, v].items()
    boxes, routes = geometry((tmp_path / "g.drawio").read_text())
    check(boxes, routes, {v for ends in routes for v in ends})


def test_dot_becomes_drawio_with_its_clusters_and_labels(tmp_path):
    source = 'digraph { subgraph cluster_0 { label="Core"; a -> b [label="x\\ny"] }'
    source += "b -> c; c [shape=box] }"
    graph = read(tmp_path, convert(source, "drawio"))
    assert list(graph.edges(data="label")) == [("a", "b", "x\ny"), ("b", "c", None)]
    assert [graph.nodes[v].get(key) for v in "ac" for key in ("groups", "outline")] == [
        ["Core"],
        "ellipse",
        None,
        None,
    ]


def heap(rng):
    """Shapes of every role, put down without care."""
    kinds = ["", "", "ellipse;", "rhombus;", "text;", "swimlane;", "group;", "rotation=90;"]
    kinds += [
        "swimlane;childLayout=stackLayout;",
        "swimlane;horizontal=0;",
        "shape=table;childLayout=tableLayout;",
    ]
    kinds += ["verticalLabelPosition=bottom;verticalAlign=top;", "html=1;whiteSpace=wrap;"]
    names, cells = [], []
    for i in range(rng.randint(1, 8)):
        numbers = [rng.choice([0, 0.3, 40, 100, 250, 600]) for _ in range(4)]
        more = rng.choice([""] * 8 + ['collapsed="1"', 'visible="0"'])
        cell = shape(f"s{i}", *numbers, rng.choice(kinds), rng.choice(["1"] * 6 + names), more=more)
        if rng.random() < 0.1:
            cell = cell.replace(f'x="{numbers[0]}" y="{numbers[1]}"', 'x="1" y="0.5" relative="1"')
        names.append(f"s{i}")
        cells.append(cell)
    ends = itertools.product([*names, None], repeat=2)
    for u, v in rng.sample(list(ends), min(len(names) + 1, rng.randint(0, 7))):
        free = "".join(
            f'<mxPoint x="{rng.randrange(700)}" y="40" as="{e}Point"/>'
            for e in ("source", "target")
        )
        style = rng.choice(
            ["", "edgeStyle=orthogonalEdgeStyle;", "edgeStyle=elbowEdgeStyle;exitX=1;exitY=0;"]
        )
        cells.append(
            edge(u, v, style, rng.choice(["", "label"]), rng.choice(["1"] * 6 + names), free)
        )
    return file(model(*cells))


@pytest.mark.parametrize("seed", range(40))
def test_any_heap_of_shapes_comes_back_whole(seed):
    source = heap(random.Random(seed))
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", oc.LayoutWarning)
        assert all_but_geometry(convert(source)) == all_but_geometry(source)
        assert convert(source, "svg").startswith("<svg")


def test_edges_that_share_an_end_keep_their_trunk():
    style = "edgeStyle=orthogonalEdgeStyle;exitX=0.5;exitY=1;entryX=0.5;entryY=0;"
    children = [shape(name, 200 * i, 200) for i, name in enumerate("bcd")]
    source = model(shape("a", 200, 0), *children, *(edge("a", name, style) for name in "bcd"))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        cells = ElementTree.fromstring(convert(source)).iterfind(".//mxCell[@edge]")
    looks = [dict(w.split("=") for w in cell.get("style").split(";") if "=" in w) for cell in cells]
    assert len(looks) == 3 and len({(look["exitX"], look["exitY"]) for look in looks}) == 1
