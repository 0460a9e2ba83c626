"""An editor's edges keep the corners that they have, unless a radius is given."""

import re
import warnings

import networkx as nx
import pytest

import nx_orthocompact as oc
from nx_orthocompact.adapters import formats
from nx_orthocompact.adapters.cli.orthocompact import main
from nx_orthocompact.adapters.common.options import Options

# Each file has a fan of three edges: one sharp, one round, and one that does not say.
DRAWIO = (
    '<mxGraphModel><root><mxCell id="0"/><mxCell id="1" parent="0"/>'
    + "".join(
        f'<mxCell id="n{v}" parent="1" vertex="1">'
        f'<mxGeometry x="{120 * v}" y="{30 * v * v}" width="80" height="40" as="geometry"/>'
        "</mxCell>"
        for v in range(4)
    )
    + "".join(
        f'<mxCell id="e{v}" parent="1" edge="1" source="n0" target="n{v}" style="{style}"/>'
        for v, style in enumerate(["rounded=0;", "rounded=1;arcSize=6;", ""], 1)
    )
    + "</root></mxGraphModel>"
)
YED = (
    '<graphml xmlns:y="http://www.yworks.com/xml/graphml">'
    '<key id="n" for="node" yfiles.type="nodegraphics"/>'
    '<key id="e" for="edge" yfiles.type="edgegraphics"/><graph edgedefault="directed">'
    + "".join(
        f'<node id="{v}"><data key="n"><y:ShapeNode><y:Geometry x="{120 * v}" y="{30 * v * v}" '
        'width="80" height="40"/></y:ShapeNode></data></node>'
        for v in range(4)
    )
    + "".join(
        f'<edge source="0" target="{v}"><data key="e"><y:PolyLineEdge>{style}</y:PolyLineEdge>'
        "</data></edge>"
        for v, style in enumerate(
            ['<y:BendStyle smoothed="false"/>', '<y:BendStyle smoothed="true"/>', ""], 1
        )
    )
    + "</graph></graphml>"
)
GML = (
    "graph [ directed 1 "
    + "".join(
        f"node [ id {v} graphics [ x {120 * v} y {30 * v * v} w 80 h 40 ] ] " for v in range(4)
    )
    + "".join(
        f'edge [ source 0 target {v} graphics [ arrow "last" {style} ] ] '
        for v, style in enumerate(["smoothBends 0", "smoothBends 1", ""], 1)
    )
    + "]"
)
FILES = {"drawio": DRAWIO, "yed": YED, "gml": GML}


def converted(text, fmt=None, **options):
    return formats.convert(text.encode(), "", fmt, Options(effort=0, **options))[0].decode()


def said(text):
    return re.findall(r'(?:rounded=|arcSize=|smoothed="|smoothBends\s)(\w+)', text)


@pytest.mark.parametrize(
    ("kind", "sharp", "rounded"),
    [
        ("drawio", ["0"] * 3, ["1", "16"] * 3),
        ("yed", ["false"] * 2, ["true"] * 3),
        ("gml", [], ["1"] * 3),
    ],
)
def test_only_the_option_changes_an_editors_corners(kind, sharp, rounded):
    text = FILES[kind]
    for radius, words in (None, said(text)), (0, sharp), (8, rounded):
        assert said(converted(text, keep_nodes=True, corner_radius=radius)) == words


@pytest.mark.parametrize("kind", FILES)
def test_sharp_edges_in_new_trunks_are_named(kind):
    text = FILES[kind].replace("rounded=1", "rounded=0").replace('"true"', '"false"')
    text = text.replace("smoothBends 1", "")
    options = {"merge_edges": True, "fresh": True, "flow": "down"}
    with pytest.warns(oc.LayoutWarning, match="sharp corners to edges? .*--corner-radius"):
        assert said(converted(text, **options)) == said(text)
    with warnings.catch_warnings(action="error"):
        all_round = converted(text, corner_radius=8, **options)
        converted(all_round, **options)
        converted(text, corner_radius=0, **options)


@pytest.mark.parametrize(
    ("setting", "option", "words"),
    [
        ("", None, ["1"]),
        ("radius=7", None, ["1", "14"]),
        ("radius=7; ortho_corner_radius=0", None, ["0"]),
        ("radius=7", 4, ["1", "8"]),
    ],
)
def test_dot_takes_its_radius_into_drawio(setting, option, words):
    text = converted(f"digraph {{ {setting} a -> b }}", "drawio", corner_radius=option)
    scale = float(re.search(r'width="([\d.]+)"', text)[1]) / 54  # Graphviz's width of a node
    rounded, *arc = said(text)
    assert [rounded, *(f"{float(size) / scale:.0f}" for size in arc)] == words


def test_a_plain_file_remembers_the_flag(tmp_path, capsys):
    first, second, picture = (str(tmp_path / name) for name in ("a.json", "b.json", "c.svg"))
    oc.compact(nx.cycle_graph(3), node_size=40).save(first)
    assert not main([first, "--corner-radius", "0", "-o", second])
    for source, is_round in (first, True), (second, False):
        assert not main([source, "-o", picture])
        assert ("<path" in (tmp_path / "c.svg").read_text()) == is_round
    assert main([first, "--corner-radius=-2"]) == 1
    assert "corner_radius must be a number, 0 or more" in capsys.readouterr().err
