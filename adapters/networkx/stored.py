"""A drawing as attributes of a graph, and a graph's attributes as the look of a drawing."""

import dataclasses
import math
import numbers
import statistics
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain, compress, pairwise
from typing import Any, cast

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.drawing import Geometry, Look, Place, box_of
from nx_orthocompact.adapters.networkx.fitting import fitted_gaps, were_fitted
from nx_orthocompact.adapters.networkx.pins import least_distance
from nx_orthocompact.adapters.networkx.sketches import (
    LABEL_BOXES,
    fitting_routes,
    is_box,
    read_centres,
)
from nx_orthocompact.adapters.pictures.lettering import text_of

_PLAIN = frozenset((str, int, float, bool))
_DEEPEST = 4  # lists and dicts in one another


def store(graph: Graph, drawing: Geometry, pos_name: str = "pos") -> None:
    """Write the drawing onto the graph, and take away what is left of an earlier one."""
    names, labels = Names(graph), drawing.labels
    for v, data in zip(names.nodes, names.node_data):
        data[pos_name] = drawing.pos[v]
        _put(data, "box", box_of(drawing, v) if any(drawing.sizes[v]) else None)
        _put(data, "label_box", labels.get(("node", v)))
    for edge, data in zip(names.edges, names.edge_data):
        data["route"] = list(drawing.routes[edge])
        for kind, key in LABEL_BOXES.items():
            if labels or key in data:
                _put(data, key, labels.get((kind, edge)))
    titles = {name: box for (kind, name), box in labels.items() if kind == "group"}
    for key, boxes in ("frames", drawing.frames), ("frame_labels", titles):
        if boxes:
            graph.graph[key] = dict(boxes)
        elif _boxes_in(graph.graph.get(key)):
            del graph.graph[key]
    if drawing._look.corner_radius is not None:
        graph.graph["corner_radius"] = drawing._look.corner_radius
    elif stored_radius(graph) is not None:
        del graph.graph["corner_radius"]


def stored_radius(graph: Graph) -> float | None:
    """The `corner_radius` that `store` wrote; any other value under that name is the user's."""
    radius: Any = graph.graph.get("corner_radius")
    return radius if type(radius) in (int, float) and 0 <= radius < math.inf else None


def recall(graph: Graph, pos: object) -> Geometry | None:
    """The drawing that `store` wrote, if these are its positions."""
    names = Names(graph)
    at = {v: _exact(place) for v, place in zip(names.nodes, read_centres(names, pos)) if place}
    if len(at) < len(names.nodes):
        return None
    lines = fitting_routes(names, {i: (at[e[0]], at[e[1]]) for i, e in enumerate(names.edges)})
    if len(lines) < len(names.edges):
        return None
    sizes, labels = (
        {},
        {("group", k): box for k, box in _boxes_in(graph.graph.get("frame_labels")).items()},
    )
    for v, data in zip(names.nodes, names.node_data):
        left, bottom, right, top = data["box"] if is_box(data.get("box")) else (0, 0, 0, 0)
        sizes[v] = right - left, top - bottom
        if is_box(data.get("label_box")):
            labels["node", v] = data["label_box"]
    for edge, data in zip(names.edges, names.edge_data):
        labels |= {(kind, edge): data[k] for kind, k in LABEL_BOXES.items() if is_box(data.get(k))}
    routes = {names.edges[i]: tuple(map(_exact, line)) for i, line in lines.items()}
    look = look_of(graph, names, sized(graph, names, list(sizes.values())))
    look = dataclasses.replace(look, corner_radius=stored_radius(graph))
    found = Geometry(at, sizes, routes, labels, _boxes_in(graph.graph.get("frames")), _look=look)
    return _with_gaps(found, graph, names) if at else found


def _with_gaps(drawing: Geometry, graph: Graph, names: Names) -> Geometry:
    """The graph does not record its gaps, so they are told from the geometry."""
    look, sizes = drawing._look, drawing.sizes
    runs = (math.dist(p, q) for route in drawing.routes.values() for p, q in pairwise(route))
    step = min([*filter(None, runs), least_distance(drawing.pos.values())])
    spacing = gap = 1 if step == math.inf else step
    arrow = 0.0
    if len(look.boxes) == len(sizes):  # between boxes a short jog would understate the gaps
        if were_fitted(graph, sizes):
            spacing, gap, _, arrow = fitted_gaps(names, has_dots=False)
        else:
            gap = statistics.median(map(min, sizes.values())) / 4 or gap
            arrow = 2 * gap if look.directed else 0
    look = dataclasses.replace(look, spacing=spacing, gap=gap, arrow=arrow)
    return dataclasses.replace(drawing, _look=look)


def _exact(place: Place) -> Place:
    """Whole numbers are ints again, as `layout` wrote them."""
    x, y = (at if at % 1 else int(at) for at in place)
    return x, y


def sized(graph: Graph, names: Names, sizes: Sequence[tuple[float, float]]) -> set[int]:
    """The nodes that were given a size, as against points that grew for their many edges."""
    boxes = {i for i, size in enumerate(sizes) if any(size)}
    grown = len(boxes) < len(sizes) and all(graph.degree[names.nodes[i]] > 4 for i in boxes)
    return set() if grown else boxes


def look_of(graph: Graph, names: Names, boxes: Iterable[int]) -> Look:
    """Copies of those attributes that any file can hold and any process can unpickle."""
    shapes = {names.nodes[i]: str(names.node_data[i].get("outline")) for i in boxes}
    outlines = {
        v: shape if shape in ("ellipse", "diamond") else "box" for v, shape in shapes.items()
    }
    nodes, edges = _copies(names.nodes, names.node_data), _copies(names.edges, names.edge_data)
    return Look(
        names.directed, graph.is_multigraph(), _plain(graph.graph), nodes, edges, boxes=outlines
    )


def graph_of(drawing: Geometry) -> Graph:
    """A graph like the one that was drawn, with the drawing on it."""
    look = drawing._look
    graph: Any = empty_graph(look.directed, look.multigraph)
    graph.graph.update(look.graph)
    graph.add_nodes_from((v, dict(look.nodes.get(v, {}))) for v in drawing.pos)
    graph.add_edges_from((*edge, dict(look.edges.get(edge, {}))) for edge in drawing.routes)
    for v, (x, y) in drawing.pos.items() if drawing.frames else ():
        frames = drawing.frames.items()
        if groups := [name for name, f in frames if f[0] < x < f[2] and f[1] < y < f[3]]:
            graph.nodes[v]["groups"] = groups
    store(graph, drawing)
    return cast(Graph, graph)


def empty_graph(directed: bool, multigraph: bool) -> Graph:
    if multigraph:
        return nx.MultiDiGraph() if directed else nx.MultiGraph()
    return nx.DiGraph() if directed else nx.Graph()


def _put(data: dict[str, Any], key: str, box: object) -> None:
    if box is not None:
        data[key] = box
    elif key in data and is_box(data[key]):
        del data[key]


def _boxes_in(value: object) -> dict[Any, Any]:
    return dict(value) if isinstance(value, Mapping) and all(map(is_box, value.values())) else {}


def _copies(owners: Sequence[Any], rows: Sequence[Mapping[Any, Any]]) -> dict[Any, Any]:
    filled = list(filter(None, rows))
    values = chain.from_iterable(row.values() for row in filled)
    copy: Any = dict if _PLAIN.issuperset(map(type, values)) else _plain
    return dict(zip(compress(owners, rows), map(copy, filled)))


def _plain(data: Mapping[Any, Any]) -> dict[str, Any]:
    kept = {}
    for key, value in data.items():
        if type(value) not in _PLAIN:
            if key == "label":
                value = text_of(value)
            elif key != "shape_from":
                value = _plain_value(value)
        if value is not None:
            kept[key] = value
    return kept


def _plain_value(value: object, depth: int = 0) -> Any:
    if type(value) in _PLAIN:
        return value
    if isinstance(value, str):
        return str(value)
    if isinstance(value, numbers.Real):
        return int(value) if isinstance(value, numbers.Integral) else float(value)
    if depth >= _DEEPEST:
        return None
    if type(value).__module__ == "numpy" and hasattr(value, "tolist"):
        return _plain_value(value.tolist(), depth + 1)
    if isinstance(value, tuple | list):
        parts = [_plain_value(part, depth + 1) for part in value]
        whole = all(part is not None or own is None for part, own in zip(parts, value))
        return tuple(parts) if whole else None
    if isinstance(value, dict):
        items = ((str(key), _plain_value(part, depth + 1)) for key, part in value.items())
        return {key: part for key, part in items if part is not None}
    return None
