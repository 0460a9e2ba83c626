"""Sizes of nodes, labels, fields and arrowheads, as Graphviz itself will draw them.

The graph is rendered with everything at the origin and every position given, so no layout runs
and the time is linear.
"""

import math
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from nx_orthocompact.adapters.graphviz.dot import ink, outline
from nx_orthocompact.adapters.graphviz.dot.document import (
    Attrs,
    Document,
    DotEdge,
    DotNode,
    number,
    pen_width,
    to_text,
)
from nx_orthocompact.adapters.graphviz.dot.outline import Area, Outline, Spot
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz
from nx_orthocompact.model.rectangles import border, hull, union

# What must be told apart in one list of drawing operations is put this far apart.
_FAR = 1_000_000
_TRACK = "s,0,0 e,9000,0 3000,0 3000,0 6000,0 6000,0"
_PAGING = ("page", "size", "rotate", "landscape", "orientation", "layers", "layerselect")
_PROBE = dict.fromkeys((*_PAGING, "viewport", "concentrate", "_background", "pack"), "") | {
    "notranslate": "true",
    "splines": "line",
}
_SIMPLE = {"", "ellipse", "oval", "circle", "box", "rect", "rectangle", "square", "diamond"}
_SIMPLE |= {"none", "plain", "plaintext", "note", "tab", "folder", "box3d", "component"}
_RINGED = "doublecircle", "doubleoctagon", "tripleoctagon"
_THIN = 3  # a pen up to this broad fits in the usual gaps

Drawn = Mapping[bytes, bytes]  # the attributes that rendering leaves on a node, edge or graph


class Arrow(NamedTuple):
    length: float
    breadth: float


class NodeMeasure(NamedTuple):
    """Areas are measured from the node's centre."""

    size: Spot
    outline: Outline
    content: Area | None  # the node's own label
    fields: Mapping[str, Area]  # the record fields and HTML cells that edges name
    xlabel: Area | None
    overhang: Spot = (0, 0)  # of the node's box beyond each side, for a broad pen or an apron
    apron: tuple[int, int] = (0, 0)  # see `growth`


class EdgeMeasure(NamedTuple):
    """A label's area is measured from its position attribute."""

    arrows: tuple[Arrow | None, Arrow | None]  # at the tail, at the head
    labels: Mapping[str, Area]  # by position attribute: lp, xlp, tail_lp, head_lp


@dataclass(frozen=True)
class Measures:
    nodes: Sequence[NodeMeasure]
    edges: Sequence[EdgeMeasure]
    titles: Mapping[int, Area]  # scope -> its label


def measure(document: Document, graphviz: Graphviz) -> Measures:
    """The document must be free of earlier geometry."""
    nodes = range(len(document.nodes))
    named = _named_fields(document, nodes)
    drawn = _render(_probe(document, nodes, named, whole=True), "xdot", graphviz)
    titles = {
        s: title
        for s, scope in enumerate(document.scopes)
        if (not s or scope.is_cluster) and (title := _ink(drawn[f"s{s}"], b"_ldraw_"))
    }
    return Measures(
        list(_nodes(document, nodes, named, drawn).values()),
        [_edge(drawn[f"e{e}"]) for e in range(len(document.edges))],
        titles,
    )


def measure_nodes(
    document: Document, nodes: Sequence[int], graphviz: Graphviz
) -> dict[int, NodeMeasure]:
    named = _named_fields(document, set(nodes))
    drawn = _render(_probe(document, nodes, named), "xdot", graphviz)
    return _nodes(document, nodes, named, drawn)


def node_sizes(document: Document, nodes: Sequence[int], graphviz: Graphviz) -> list[Spot]:
    """Only the sizes of some nodes, which is quicker."""
    if not nodes:
        return []
    drawn = _render(_probe(document, nodes, []), "dot", graphviz)
    return [_size(drawn[f"n{v}"]) for v in nodes]


def resize(document: Document, wanted: Mapping[int, Spot], graphviz: Graphviz) -> None:
    """Set `width` and `height` so that the nodes come out as large as wanted, labels allowing.

    Graphviz adds peripheries, skew and more to these attributes, so there they are found by trial.
    """
    points = (v for v in wanted if document.nodes[v].attrs.get("shape") == "point")
    # A point takes the lesser of the two for both.
    wanted = asked = {**wanted, **{v: (max(wanted[v]), max(wanted[v])) for v in points}}
    for trials_left in reversed(range(8)):
        for v, (width, height) in asked.items():
            # Six decimals, which dot never writes: see `sketch.stated_sizes`.
            document.nodes[v].attrs.update(width=f"{width / 72:.6f}", height=f"{height / 72:.6f}")
        asked = {v: size for v, size in asked.items() if not _obeys(document.nodes[v].attrs)}
        if not (asked and trials_left):
            return
        sizes = dict(zip(asked, node_sizes(document, list(asked), graphviz)))
        asked = {
            v: (_corrected(x, wanted[v][0], sizes[v][0]), _corrected(y, wanted[v][1], sizes[v][1]))
            for v, (x, y) in asked.items()
            if max(sizes[v][0] - wanted[v][0], sizes[v][1] - wanted[v][1]) > 0.1
        }


def _obeys(attrs: Attrs) -> bool:
    """Whether nothing is added to the node's `width` and `height`."""
    plain = not any(map(attrs.get, ("skew", "distortion", "orientation")))
    return plain and attrs.get("shape", "") in _SIMPLE and number(attrs, "peripheries", 1) <= 1


def _corrected(asked: float, wanted: float, found: float) -> float:
    return asked * wanted / found if found > wanted else asked


def _named_fields(document: Document, nodes: Container[int]) -> list[tuple[int, str]]:
    ends = ((e.tail, e.attrs.get("tailport")) for e in document.edges)
    ports = [*ends, *((e.head, e.attrs.get("headport")) for e in document.edges)]
    return sorted({(v, port.partition(":")[0]) for v, port in ports if port and v in nodes})


def _probe(
    document: Document, nodes: Sequence[int], named: Sequence[tuple[int, str]], whole: bool = False
) -> Document:
    """These nodes at the origin; for the whole document, its edges and subgraphs too."""
    at = {"pos": "0,0", "xlp": f"0,{_FAR}"}
    probes = [
        DotNode(document.nodes[v].name, document.nodes[v].attrs | at | {"id": f"n{v}"})
        for v in nodes
    ]
    placed = {"pos": _TRACK, "lp": "0,0", "xlp": f"0,{_FAR}", "head_lp": "0,0", "tail_lp": "0,0"}
    edges = [
        replace(edge, attrs=edge.attrs | placed | {"id": f"e{e}", "decorate": ""})
        for e, edge in enumerate(document.edges if whole else ())
    ]
    # Graphviz finds a field's corners when it is left to route edges from them.
    bare = dict.fromkeys(document.scopes[0].edge_defaults, "") | {"dir": "none"}
    anchor = dict.fromkeys(document.scopes[0].node_defaults, "") | {"pos": f"0,{_FAR}"}
    index = {v: i for i, v in enumerate(nodes)}
    for i, (v, name) in enumerate(named):
        for corner in ("nw", "se"):
            attrs = bare | {"id": f"{corner}{i}", "tailport": f"{name}:{corner}"}
            edges.append(DotEdge(index[v], len(probes), attrs))
            probes.append(DotNode(f"\ufdd2{corner}{i}", anchor))
    scopes = [
        replace(scope, attrs=scope.attrs | _PROBE | {"id": f"s{s}", "bb": "0,0,9,9", "lp": "0,0"})
        for s, scope in enumerate(document.scopes if whole else document.scopes[:1])
    ]
    return Document(document.directed, probes, edges, scopes, document.strict)


def _nodes(
    document: Document,
    nodes: Sequence[int],
    named: Sequence[tuple[int, str]],
    drawn: Mapping[str, Drawn],
) -> dict[int, NodeMeasure]:
    fields: dict[int, dict[str, Area]] = {v: {} for v in nodes}
    for i, (v, name) in enumerate(named):
        (left, top), (right, bottom) = (_start(drawn[f"{c}{i}"]) for c in ("nw", "se"))
        if left < right and bottom < top:
            fields[v][name] = (left, bottom, right, top)
    # What lies behind a node in a cluster is that cluster's affair.
    framed = {v for scope in document.scopes if scope.is_cluster for v in scope.nodes}
    paper = (document.attrs.get("bgcolor") or "white").lower()
    return {
        v: _node(drawn[f"n{v}"], document.nodes[v], fields[v], "" if v in framed else paper)
        for v in nodes
    }


def _render(probe: Document, form: str, graphviz: Graphviz) -> dict[str, Drawn]:
    found = graphviz.measure(to_text(probe), form)
    return {(name or b"").decode(): drawn for name, drawn in found.items()}


def _start(edge: Drawn) -> Spot:
    x, y = (edge.get(b"pos") or b"0,0").split()[0].split(b",")[-2:]
    return float(x), float(y)


def _size(node: Drawn) -> Spot:
    return 72 * float(node[b"width"]), 72 * float(node[b"height"])


def _ink(item: Drawn, key: bytes, y: float = 0) -> Area | None:
    """What is drawn near the height y, measured from there."""
    if not item.get(key):
        return None
    lines, blocks = ink.read(item[key])
    area = outline.extent(line for line in lines + blocks if abs(line[0][1] - y) < _FAR / 2)
    return area and (area[0], area[1] - y, area[2], area[3] - y)


def _node(drawn: Drawn, node: DotNode, fields: Mapping[str, Area], paper: str) -> NodeMeasure:
    (width, height), content = _size(drawn), _ink(drawn, b"_ldraw_")
    shape, overhang = ink.read(drawn.get(b"_draw_", b"")), (0.0, 0.0)
    lines, pen = shape.lines, pen_width(node.attrs)
    if _shows_only_its_fill(node.attrs, paper):
        lines = lines[:1]  # the innermost periphery is drawn first, and only it is filled
    if not any(math.dist(line[0], line[-1]) < 0.1 for line in lines):
        # With no shape of its own, a node ends where its table does, or else with its margin.
        strokes = ink.read(drawn.get(b"_ldraw_", b"")).lines
        tabled = not shape.blocks and any(len(s) > 2 and s[0][1] < _FAR / 2 for s in strokes)
        whole = (-width / 2, -height / 2, width / 2, height / 2)
        lines = [border(content if content and tabled else whole)]
        if image := outline.extent(shape.blocks):
            lines = _image_outline(image, content, whole)
    elif pen > _THIN and number(node.attrs, "peripheries", 1):
        left, bottom, right, top = hull(
            spot for line in lines for spot in outline.widened(line, pen / 2)
        )
        # An edge reaches as far into a broad stroke as into the broadest thin one.
        lines = [outline.widened(line, (pen - _THIN) / 2) for line in lines]
        overhang = max(0, max(-left, right) - width / 2), max(0, max(-bottom, top) - height / 2)
    xlabel = _ink(drawn, b"_ldraw_", _FAR)
    return NodeMeasure((width, height), Outline.of(lines), content, fields, xlabel, overhang)


def _image_outline(image: Area, label: Area | None, whole: Area) -> list[list[Spot]]:
    """The image, drawn out to take in its label. Edges aim at the middle, so it must lie there."""
    if max(image[:2]) >= 0 or min(image[2:]) <= 0:
        return [border(whole)]
    left, bottom, right, top = union([image, label or image])
    lines = [border((image[0], bottom, image[2], top))]
    return lines + ([border((left, label[1], right, label[3]))] if label else [])


def _shows_only_its_fill(attrs: Attrs, paper: str) -> bool:
    """Whether the outer peripheries of a filled node are in a colour that cannot be seen."""
    unseen = (attrs.get("color") or "black").lower() in (paper, "transparent", "none", "invis")
    peripheries = number(attrs, "peripheries", 2 if attrs.get("shape") in _RINGED else 1)
    return unseen and "filled" in attrs.get("style", "") and peripheries > 1


def _edge(edge: Drawn) -> EdgeMeasure:
    labels = {
        "lp": _ink(edge, b"_ldraw_"),
        "xlp": _ink(edge, b"_ldraw_", _FAR),
        "tail_lp": _ink(edge, b"_tldraw_"),
        "head_lp": _ink(edge, b"_hldraw_"),
    }
    tail, head = _ink(edge, b"_tdraw_"), _ink(edge, b"_hdraw_")
    arrows = (
        tail and Arrow(max(tail[2], 0.5), 2 * max(tail[3], -tail[1])),
        head and Arrow(max(9000 - head[0], 0.5), 2 * max(head[3], -head[1])),
    )
    return EdgeMeasure(arrows, {key: area for key, area in labels.items() if area})
