"""DOT graphs under networkx's names for nodes and edges."""

from collections import Counter
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

import networkx as nx

from nx_orthocompact.adapters.common.labels import SYNTAX, shown_text
from nx_orthocompact.adapters.common.names import EdgeName, Graph
from nx_orthocompact.adapters.drawing import Box, Drawing, FrozenDict, Look, plain
from nx_orthocompact.adapters.graphviz.dot.document import Attrs, Document, Html, number, to_text
from nx_orthocompact.adapters.graphviz.layout import POINT, Layout
from nx_orthocompact.adapters.graphviz.sketch import GEOMETRY, read_route, read_spot
from nx_orthocompact.adapters.networkx.compass_words import is_compass
from nx_orthocompact.adapters.networkx.outtake import drawing_of
from nx_orthocompact.adapters.pictures.lettering import text_size

_EDGE_LABELS = {
    "label_box": ("label", "lp"),
    "tail_label_box": ("taillabel", "tail_lp"),
    "head_label_box": ("headlabel", "head_lp"),
}


def edge_names(document: Document) -> list[EdgeName]:
    """Pairs of names; triples, with the key or else a count, if any two edges are parallel."""
    seen: Counter[Hashable] = Counter()
    triples = []
    for edge in document.edges:
        ends = document.nodes[edge.tail].name, document.nodes[edge.head].name
        pair = ends if document.directed else frozenset(ends)
        triples.append((*ends, edge.key or seen[pair]))
        seen[pair] += 1
    return [triple if len(seen) < len(triples) else triple[:2] for triple in triples]


def as_drawing(document: Document, layout: Layout, corner_radius: float | None) -> Drawing:
    nodes, edges, intake = [n.name for n in document.nodes], edge_names(document), layout.intake
    groups = [document.scopes[s].name or s for s in intake.clusters.scopes]
    multigraph = any(len(edge) == 3 for edge in edges)
    look = Look(
        document.directed, multigraph, dot=to_text(document).encode(), corner_radius=corner_radius
    )
    drawn = [edges[e] for e in intake.edges]
    drawing = drawing_of(layout.outcome, nodes, drawn, groups, POINT, layout.objective, look)
    routes = [tuple(_rounded(spot) for spot in route) for route in layout.routes]
    sizes = FrozenDict(zip(nodes, map(_rounded, layout.sizes)))
    return replace(drawing, routes=FrozenDict(zip(edges, routes)), sizes=sizes)


def as_graph(document: Document, sizes: list[tuple[float, float]]) -> Graph:
    """With `pos`, `box` and `route` as this library writes them, where the document has them."""
    edges = edge_names(document)
    multigraph = any(len(edge) == 3 for edge in edges)
    kinds = (nx.MultiDiGraph, nx.MultiGraph) if multigraph else (nx.DiGraph, nx.Graph)
    graph: Any = kinds[not document.directed]()
    graph.graph.update(_texts(document.attrs) | {SYNTAX: "dot"})
    if document.scopes[0].name:
        graph.graph.setdefault("name", document.scopes[0].name)
    for node, (width, height) in zip(document.nodes, sizes):
        data = _texts(node.attrs)
        if data.get("label") == r"\N":
            del data["label"]
        if spot := read_spot(node.attrs.get("pos", "")):
            (x, y), a, b = spot, width / 2, height / 2
            data.update(pos=spot, box=_rounded((x - a, y - b)) + _rounded((x + a, y + b)))
        graph.add_nodes_from([(node.name, data)])
    for scope in document.scopes:  # the innermost comes last
        for v in scope.nodes if scope.is_cluster and scope.name else ():
            graph.nodes[document.nodes[v].name]["cluster"] = scope.name
    graph.graph.update(_frames(document))
    for name, edge in zip(edges, document.edges):
        data = _texts(edge.attrs)
        if not is_compass(data.get("shape")):
            data.pop("shape", None)  # a word such as "vee" means nothing on an edge
        elif not document.directed:
            data.setdefault("shape_from", name[0])
        if route := read_route(edge.attrs.get("pos", "")):
            # An undirected graph yields an edge from its earlier node.
            data["route"] = route if document.directed or edge.tail <= edge.head else route[::-1]
        for key, (text, place) in _EDGE_LABELS.items():
            label = shown_text(graph.graph, name, data, text, document.directed)
            if box := _label_box(label, edge.attrs, place):
                data[key] = box
        graph.add_edges_from([(*name, data)])
    return graph  # type: ignore[no-any-return]


def _frames(document: Document) -> dict[str, dict[str, Box]]:
    """The frames of the clusters by their titles, from the outside in, and the titles' boxes."""
    frames: dict[str, Box] = {}
    titles: dict[str, Box] = {}
    for scope in document.scopes:
        low, high = (read_spot(",".join(scope.attrs.get("bb", "").split(",")[i:])) for i in (0, 2))
        # A cluster without a frame of its own inherits that of the scope round it.
        own = scope.is_cluster and scope.attrs.get("bb") != document.scopes[scope.parent].attrs.get(
            "bb"
        )
        if own and low and high:
            label = shown_text({SYNTAX: "dot", "name": scope.name}, "", _texts(scope.attrs))
            title = label or scope.name or "cluster"
            while title in frames:
                title += " "
            frames[title] = _rounded(low) + _rounded(high)
            if box := _label_box(label, scope.attrs, "lp"):
                titles[title] = box
    return {key: boxes for key, boxes in (("frames", frames), ("frame_labels", titles)) if boxes}


def _label_box(text: str | None, attrs: Attrs, place: str) -> Box | None:
    if not text or not (spot := read_spot(attrs.get(place, ""))):
        return None
    (x, y), (width, height) = spot, text_size(text, number(attrs, "fontsize", 14))
    return _rounded((x - width / 2, y - height / 2)) + _rounded((x + width / 2, y + height / 2))


def _texts(attrs: Attrs) -> dict[str, Any]:
    return {
        name: f"<{value}>" if isinstance(value, Html) else value
        for name, value in attrs.items()
        if value and name not in GEOMETRY
    }


def _rounded(spot: tuple[float, float]) -> tuple[float, float]:
    return plain(round(spot[0], 2)), plain(round(spot[1], 2))
