"""A page as a networkx graph, and that graph's new geometry back on the page."""

import contextlib
import math
import statistics
from collections.abc import Hashable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.names import EdgeName, Graph
from nx_orthocompact.adapters.common.text import parse_json
from nx_orthocompact.adapters.drawing import Place, plain
from nx_orthocompact.adapters.files.model import Edge, Node, Page, frozen, number
from nx_orthocompact.adapters.networkx.compass_words import is_other_word
from nx_orthocompact.adapters.networkx.sketches import LABEL_BOXES, as_place, as_route, is_box
from nx_orthocompact.adapters.networkx.stored import empty_graph
from nx_orthocompact.adapters.pictures.boxes import about
from nx_orthocompact.model.errors import InputError

_DEGREES = ("longitude", "lon", "lng", "long"), ("latitude", "lat")


def as_graph(page: Page, shape: str | None = None) -> tuple[Graph, list[EdgeName]]:
    """The graph, and its name for each edge of the page.

    Geometry becomes `pos`, `box` and `route`, and a node's groups `groups`. A group is a node only
    if an edge ends at it. `shape` is the attribute that holds the shapes, if not the usual one.
    """
    ends = [(edge.source, edge.target) for edge in page.edges]
    pairs = set(ends) if page.directed else set(map(frozenset, ends))
    graph = empty_graph(bool(page.directed), page.multigraph or len(pairs) < len(ends))
    graph.graph.update({key: _unpacked(key, value) for key, value in page.data.items()})
    groups, joined = page.groups(), {end for pair in ends for end in pair}
    graph.add_nodes_from(
        (name, _node_data(page, node, groups))
        for name, node in page.nodes.items()
        if name not in groups or name in joined
    )
    if not any(as_place(data.get("pos")) for _, data in graph.nodes(data=True)):
        for v, place in _projected(graph).items():
            graph.nodes[v].setdefault("pos", place)
    names = [
        add_edge(graph, e.source, e.target, e.key, _edge_data(page, e, shape)) for e in page.edges
    ]
    return graph, names


def add_edge(graph: Any, u: Hashable, v: Hashable, key: Hashable, data: dict[str, Any]) -> EdgeName:
    """Add an edge, even if the file gives its key to another one too."""
    edge: EdgeName = (u, v)
    if graph.is_multigraph():
        edge += (graph.add_edge(u, v, None if graph.has_edge(u, v, key) else key),)
    else:
        graph.add_edge(u, v)
    graph.edges[edge].update(data)
    return edge


def take_geometry(page: Page, graph: Any, names: list[EdgeName]) -> None:
    """Note on the page what a layout has stored on its graph."""
    page.placed = _changes(page.data, graph.graph, "frames", "frame_labels", "corner_radius")
    order = {v: i for i, v in enumerate(graph)}
    for v, data in graph.nodes(data=True):
        page.nodes[v].placed = _changes(page.nodes[v].data, data, "pos", "box", "label_box")
    for edge, name in zip(page.edges, names):
        data = dict(graph.edges[name])
        # An undirected graph yields an edge from its earlier node, and the file keeps its own way.
        if not page.directed and order[edge.source] > order[edge.target]:
            other = {"tail_label_box": "head_label_box", "head_label_box": "tail_label_box"}
            data = {other.get(key, key): value for key, value in data.items()}
            data["route"] = data["route"][::-1]
        edge.placed = _changes(edge.data, data, "route", *LABEL_BOXES.values())
        # networkx forgets which end was the source, and with it the way that a shape runs.
        if "shape_from" in data and "shape_from" not in edge.data and not page.directed:
            edge.placed["shape_from"] = data["shape_from"]


def _changes(old: Mapping[str, Any], new: Mapping[str, Any], *keys: str) -> dict[str, Any]:
    """The geometry under these keys, and None for what is left of an earlier drawing."""
    found = {key: new.get(key) for key in keys if key in new or key in old}
    return {
        key: value
        for key, value in found.items()
        if value is None or value is not old.get(key)  # the same object is the file's own word
    }


def _projected(graph: Graph) -> dict[Hashable, Place]:
    """Longitude and latitude on a plane, to scale at the mean latitude."""
    places = {}
    for v, data in graph.nodes(data=True):
        own = {str(key).lower(): value for key, value in data.items()}
        east, north = (number(next((own[k] for k in keys if k in own), None)) for keys in _DEGREES)
        if east is not None and north is not None and abs(east) <= 360 and abs(north) <= 90:
            places[v] = east, north
    if not places:
        return {}
    easts = [east % 360 for east, _ in places.values()]
    # A region on both sides of the date line stays whole; the world is cut there, as on any map.
    if 0 < 180 - min(easts) < 90 and 0 < max(easts) - 180 < 90:
        places = {v: (east % 360, north) for v, (east, north) in places.items()}
    shrink = math.cos(math.radians(statistics.fmean(north for _, north in places.values())))
    return {v: (plain(east * shrink), north) for v, (east, north) in places.items()}


def _node_data(page: Page, node: Node, groups: dict[Hashable, Hashable]) -> dict[str, Any]:
    data = {key: _unpacked(key, value) for key, value in node.data.items()}
    centre = node.centre or as_place(data.get("pos")) or as_place((data.get("x"), data.get("y")))
    size = node.size or as_place((data.get("width"), data.get("height")))
    if centre:
        data["pos"] = plain(centre[0]), plain(centre[1])
    if size and any(size) and (node.size or not is_box(data.get("box"))):
        data["box"] = tuple(map(plain, about(centre or (0, 0), size)))
    if node.outline not in ("box", "other"):
        data["outline"] = node.outline
    if node.parent is not None:
        data["groups"] = [groups.get(name, name) for name in page.lineage(node.name)]
    return data


def _edge_data(page: Page, edge: Edge, shape: str | None) -> dict[str, Any]:
    data = {key: _unpacked(key, value) for key, value in edge.data.items()}
    route = data.get("route")
    points = list(edge.points)
    for name, end, inner in ((edge.source, 0, 1), (edge.target, -1, -2)) if points else ():
        points[end] = page.nodes[name].exit(points[end], points[inner])
    if points := points or as_route(route.split() if isinstance(route, str) else route) or []:
        data["route"] = [(plain(x), plain(y)) for x, y in points]
    if isinstance(data.get("min_length"), str):
        data["min_length"] = number(data["min_length"]) or data["min_length"]
    if data.get("shape") == "":
        del data["shape"]
    if page.drawn and page.directed:
        data = edge.arrow_attributes() | data
    usual = "shape" in data and ("shape_from" in data or not is_other_word(data["shape"]))
    if usual or shape in data:
        start = data.get("shape_from")
        if start in (None, ""):
            start = edge.source
        ends = edge.source, edge.target
        start = frozen(start)
        texts = [str(start), str(number(start))]
        matches = [v for v in ends if v == start] or [v for v in ends if str(v) in texts]
        data["shape_from"] = matches[0] if matches else start
    return data


def _unpacked(key: str, value: Any) -> Any:
    """The lists that we write come back from text, and rectangles are tuples again."""
    if key in ("groups", "frames", "frame_labels", "compartments") or key.endswith("box"):
        if isinstance(value, str) and value.startswith(("[", "{")):
            with contextlib.suppress(InputError):
                value = parse_json(value)
        return tuple(value) if is_box(value) and key != "groups" else value
    return value
