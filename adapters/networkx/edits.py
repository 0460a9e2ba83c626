"""The options with which an edited graph was laid out, as far as its attributes still tell."""

import statistics
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import FLOWS
from nx_orthocompact.adapters.networkx.sketches import LABEL_BOXES, as_place, is_box
from nx_orthocompact.adapters.networkx.stored import stored_radius

_FLOWING = 0.8  # of the old edges: if so many run one way, the rest closed cycles
_FEWEST = 3  # edges that can show a flow


def options_after_edit(graph: Graph, pos: object = "pos") -> dict[str, Any]:
    """For `compact`, to fit new nodes and edges into the drawing that `layout` left on the graph.

    Empty if there is none. A new node gets the usual size of the old ones.
    """
    names = Names(graph)
    placed = {
        v: place
        for v, data in zip(names.nodes, names.node_data)
        if (place := as_place(data.get(pos) if isinstance(pos, str) else None))
    }
    if not placed or not any("route" in data for data in names.edge_data):
        return {}
    options: dict[str, Any] = {"pos": pos, "corner_radius": stored_radius(graph)}
    boxes = _boxes(names.nodes, names.node_data, "box")
    # A point that grew for its many edges was never given a size.
    if len(boxes) == len(placed) or any(graph.degree[v] <= 4 for v in boxes):
        sides = zip(*((box[2] - box[0], box[3] - box[1]) for box in boxes.values()))
        usual = tuple(map(statistics.median_low, sides))
        options["node_size"] = {v: usual for v in names.nodes if v not in placed} | boxes
    options["node_label_size"] = _boxes(names.nodes, names.node_data, "label_box")
    for kind, key in LABEL_BOXES.items():
        options[f"{kind}_label_size"] = _boxes(names.edges, names.edge_data, key)
    if groups := _groups(graph, placed):
        options["groups"] = groups
        options["group_label_size"] = dict(graph.graph.get("frame_labels") or {})
    if flow := names.directed and _flow(names, placed):
        options["flow"] = flow
    return options


def _boxes(owners: list[Any], rows: list[Any], key: str) -> dict[Any, Any]:
    return {owner: data[key] for owner, data in zip(owners, rows) if is_box(data.get(key))}


def _groups(graph: Graph, placed: Mapping[Hashable, tuple[float, float]]) -> dict[Any, list[Any]]:
    frames = graph.graph.get("frames")
    if not isinstance(frames, Mapping) or not all(map(is_box, frames.values())):
        return {}
    groups = {
        name: [v for v, (x, y) in placed.items() if left < x < right and bottom < y < top]
        for name, (left, bottom, right, top) in frames.items()
    }
    return {name: members for name, members in groups.items() if members}


def _flow(names: Names, placed: Mapping[Hashable, tuple[float, float]]) -> str | None:
    steps = [
        (placed[v][0] - placed[u][0], placed[v][1] - placed[u][1])
        for u, v, *_ in names.edges
        if u != v and u in placed and v in placed
    ]
    ways = Counter(
        word for word, way in FLOWS.items() for step in steps if step[way & 1] * (1 - (way & 2)) > 0
    )
    word, count = max(ways.items(), key=lambda item: item[1], default=(None, 0))
    return word if count >= max(_FEWEST, _FLOWING * len(steps)) else None
