"""Sizes of nodes, labels, fields and arrowheads, as Graphviz itself will draw them.

The graph is rendered with everything at the origin and every position given, so no layout runs
and the time is linear.
"""

import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from nx_orthocompact.adapters.graphviz.dot import outline
from nx_orthocompact.adapters.graphviz.dot.document import (
    Document,
    DotEdge,
    DotNode,
    Scope,
    to_text,
)
from nx_orthocompact.adapters.graphviz.dot.outline import Area, Operation, Outline, Spot
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz

# What must be told apart in one list of drawing operations is put this far apart.
_FAR = 1_000_000
_TRACK = "s,0,0 e,9000,0 3000,0 3000,0 6000,0 6000,0"
_PAGING = ("page", "size", "rotate", "landscape", "orientation", "layers", "layerselect")
_PROBE = dict.fromkeys((*_PAGING, "viewport", "concentrate", "_background", "pack"), "") | {
    "notranslate": "true",
    "splines": "line",
}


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
    named = sorted(
        {
            (v, port.partition(":")[0])
            for edge in document.edges
            for v, key in ((edge.tail, "tailport"), (edge.head, "headport"))
            if (port := edge.attrs.get(key, ""))
        }
    )
    drawn = _render(_probe(document, named), "json", graphviz)
    fields: list[dict[str, Area]] = [{} for _ in document.nodes]
    for i, (v, name) in enumerate(named):
        (left, top), (right, bottom) = (_start(drawn[f"{c}{i}"]) for c in ("nw", "se"))
        if left < right and bottom < top:
            fields[v][name] = (left, bottom, right, top)
    titles = {
        s: title
        for s, scope in enumerate(document.scopes)
        if (not s or scope.is_cluster) and (title := _ink(drawn[f"s{s}"].get("_ldraw_", [])))
    }
    return Measures(
        [_node(drawn[f"n{v}"], found) for v, found in enumerate(fields)],
        [_edge(drawn[f"e{e}"]) for e in range(len(document.edges))],
        titles,
    )


def node_sizes(document: Document, nodes: Sequence[int], graphviz: Graphviz) -> list[Spot]:
    """Only the sizes of some nodes, which is quicker."""
    root = replace(document.scopes[0], attrs=document.attrs | _PROBE)
    probe = Document(document.directed, [_probe_node(document, v) for v in nodes], [], [root])
    drawn = _render(probe, "json0", graphviz)
    return [_size(drawn[f"n{v}"]) for v in nodes]


def resize(document: Document, wanted: Mapping[int, Spot], graphviz: Graphviz) -> None:
    """Set `width` and `height` so that the nodes come out as large as wanted, labels allowing.

    Graphviz adds peripheries, skew and more to these attributes, so they are found by trial.
    """
    points = (v for v in wanted if document.nodes[v].attrs.get("shape") == "point")
    # A point takes the lesser of the two for both.
    wanted = asked = {**wanted, **{v: (max(wanted[v]), max(wanted[v])) for v in points}}
    for trials_left in reversed(range(8)):
        for v, (width, height) in asked.items():
            # Six decimals, which dot never writes: see `sketch.stated_sizes`.
            document.nodes[v].attrs.update(width=f"{width / 72:.6f}", height=f"{height / 72:.6f}")
        if not (asked and trials_left):
            return
        sizes = dict(zip(asked, node_sizes(document, list(asked), graphviz)))
        asked = {
            v: (_corrected(x, wanted[v][0], sizes[v][0]), _corrected(y, wanted[v][1], sizes[v][1]))
            for v, (x, y) in asked.items()
            if max(sizes[v][0] - wanted[v][0], sizes[v][1] - wanted[v][1]) > 0.1
        }


def _corrected(asked: float, wanted: float, found: float) -> float:
    return asked * wanted / found if found > wanted else asked


def _probe_node(document: Document, v: int) -> DotNode:
    node = document.nodes[v]
    return DotNode(node.name, node.attrs | {"id": f"n{v}", "pos": "0,0", "xlp": f"0,{_FAR}"})


def _probe(document: Document, named: Sequence[tuple[int, str]]) -> Document:
    nodes = [_probe_node(document, v) for v in range(len(document.nodes))]
    placed = {"pos": _TRACK, "lp": "0,0", "xlp": f"0,{_FAR}", "head_lp": "0,0", "tail_lp": "0,0"}
    edges = [
        replace(edge, attrs=edge.attrs | placed | {"id": f"e{e}", "decorate": ""})
        for e, edge in enumerate(document.edges)
    ]
    # Graphviz finds a field's corners when it is left to route edges from them.
    bare = dict.fromkeys(document.scopes[0].edge_defaults, "") | {"dir": "none"}
    for i, (v, name) in enumerate(named):
        for corner in ("nw", "se"):
            anchor = dict.fromkeys(document.scopes[0].node_defaults, "") | {"pos": f"0,{_FAR}"}
            attrs = bare | {"id": f"{corner}{i}", "tailport": f"{name}:{corner}"}
            edges.append(DotEdge(v, len(nodes), attrs))
            nodes.append(DotNode(f"\ufdd2{corner}{i}", anchor))
    scopes: list[Scope] = [
        replace(scope, attrs=scope.attrs | _PROBE | {"id": f"s{s}", "bb": "0,0,9,9", "lp": "0,0"})
        for s, scope in enumerate(document.scopes)
    ]
    return Document(document.directed, nodes, edges, scopes, document.strict)


def _render(probe: Document, form: str, graphviz: Graphviz) -> dict[str, Any]:
    text = graphviz.render(to_text(probe), form).decode(errors="replace")
    graph = json.loads(text, strict=False)
    items = [graph, *graph.get("objects", []), *graph.get("edges", [])]
    return {item.get("id"): item for item in items}


def _start(edge: Mapping[str, Any]) -> Spot:
    x, y = edge.get("pos", "0,0").split()[0].split(",")
    return float(x), float(y)


def _size(node: Mapping[str, Any]) -> Spot:
    return 72 * float(node["width"]), 72 * float(node["height"])


def _ink(operations: Sequence[Operation], y: float = 0) -> Area | None:
    """What is drawn near the height y, measured from there."""
    lines = outline.strokes(operations) + outline.writing(operations)
    area = outline.extent(line for line in lines if abs(line[0][1] - y) < _FAR / 2)
    return area and (area[0], area[1] - y, area[2], area[3] - y)


def _node(node: Mapping[str, Any], fields: Mapping[str, Area]) -> NodeMeasure:
    (width, height), label = _size(node), node.get("_ldraw_", [])
    lines, content = outline.strokes(node.get("_draw_", [])), _ink(label)
    if not any(math.dist(line[0], line[-1]) < 0.1 for line in lines):
        # With no shape of its own, a node ends where its table does, or else with its margin.
        tabled = any(len(line) > 2 and line[0][1] < _FAR / 2 for line in outline.strokes(label))
        whole = (-width / 2, -height / 2, width / 2, height / 2)
        lines = [outline.border(content if content and tabled else whole)]
    return NodeMeasure((width, height), Outline.of(lines), content, fields, _ink(label, _FAR))


def _edge(edge: Mapping[str, Any]) -> EdgeMeasure:
    labels = {
        "lp": _ink(edge.get("_ldraw_", [])),
        "xlp": _ink(edge.get("_ldraw_", []), _FAR),
        "tail_lp": _ink(edge.get("_tldraw_", [])),
        "head_lp": _ink(edge.get("_hldraw_", [])),
    }
    tail, head = _ink(edge.get("_tdraw_", [])), _ink(edge.get("_hdraw_", []))
    arrows = (
        tail and Arrow(max(tail[2], 0.5), 2 * max(tail[3], -tail[1])),
        head and Arrow(max(9000 - head[0], 0.5), 2 * max(head[3], -head[1])),
    )
    return EdgeMeasure(arrows, {key: area for key, area in labels.items() if area})
