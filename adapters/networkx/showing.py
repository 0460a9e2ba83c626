"""The geometry that `draw` and `write` show: what `layout` left on a graph, or a new drawing."""

from collections.abc import Mapping
from typing import Any

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.drawing import Drawing, Geometry
from nx_orthocompact.adapters.networkx.api import compact
from nx_orthocompact.adapters.networkx.edits import options_after_edit
from nx_orthocompact.adapters.networkx.fitting import were_fitted
from nx_orthocompact.adapters.networkx.sketches import as_place, is_box
from nx_orthocompact.adapters.networkx.stored import recall
from nx_orthocompact.adapters.pictures.attributes import edge_texts, node_text
from nx_orthocompact.adapters.pictures.lettering import text_of
from nx_orthocompact.adapters.pictures.staging import fit_in_circles
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import size_of

_MOST_FITTED = 500  # nodes; points are laid out much sooner than boxes
# These options give lengths or places of the caller's own, which are not the pixels of a text.
_MEASURED = "spacing", "edge_spacing", "max_width", "max_height", "fixed", "routes"
# These keywords of networkx size a marker or its text, or put a marker into a legend.
_OF_MARKERS = "node_size", "node_shape", "font_size", "label"


def geometry_of(
    graph: Any, pos: Any, options: Mapping[str, Any], kwds: Mapping[str, Any]
) -> Geometry:
    """Any of `compact`'s `options` asks for a new drawing. `kwds` say how it will be shown."""
    for given in graph, pos:
        if isinstance(given, Drawing):
            if options:
                raise InputError(f"a Drawing is laid out already; give {min(options)} to compact")
            return given
    if not isinstance(graph, nx.Graph):
        return compact(graph, **options)
    if options and pos is None:
        return _laid_out(graph, options, kwds)
    if not options and (found := _stored(graph, pos)):
        return found
    if earlier := _as_before(graph, "pos" if pos is None else pos):
        return compact(graph, **{**earlier, **options})
    return _laid_out(graph, {**options, "pos": pos}, kwds)


def _stored(graph: Graph, pos: Any) -> Geometry | None:
    """Without `pos`, the routes tell which attribute `layout` stored the positions in."""
    if pos is not None:
        return recall(graph, pos)
    rows = graph.nodes.values()
    others = next(iter(rows), {}) if graph.number_of_edges() else ()
    for key in dict.fromkeys(["pos", *others]):
        is_place = isinstance(key, str) and all(as_place(data.get(key)) for data in rows)
        if is_place and (found := recall(graph, key)):
            return found
    return None


def _as_before(graph: Graph, pos: Any) -> dict[str, Any]:
    """The options for a graph that was edited after `layout`, and none for any other."""
    options = options_after_edit(graph, pos)
    old = {v: size_of(box) for v, box in options.get("node_size", {}).items() if is_box(box)}
    return options | ({"node_size": old, "fit_text": True} if were_fitted(graph, old) else {})


def _laid_out(graph: Graph, options: Mapping[str, Any], kwds: Mapping[str, Any]) -> Drawing:
    shown = _with_texts(graph, kwds)
    fit_text = options.get("fit_text")
    if fit_text is None:
        names = Names(shown)
        fit_text = _may_have_boxes(names, options, kwds) and _is_better_in_boxes(shown, names)
    return compact(shown if fit_text else graph, **{**options, "fit_text": fit_text})


def _with_texts(graph: Graph, kwds: Mapping[str, Any]) -> Graph:
    """The graph with the texts of `labels` and `edge_labels`, so that they get their room."""
    if "labels" not in kwds and "edge_labels" not in kwds:
        return graph
    names = Names(graph := graph.copy())
    for v, data in zip(names.nodes, names.node_data) if "labels" in kwds else ():
        data.pop("compartments", None)
        data["label"] = text_of(kwds["labels"].get(v)) or ""
    texts = dict(kwds.get("edge_labels", {}))
    if graph.is_multigraph():  # a name without a key is that of the first edge only
        texts = {(*edge, 0)[:3]: text for edge, text in texts.items()}
    for e, text in names.by_edge("edge_labels", texts).items():
        names.edge_data[e]["label"] = text
    return graph


def _may_have_boxes(names: Names, options: Mapping[str, Any], kwds: Mapping[str, Any]) -> bool:
    """Whether nothing that the caller said was meant for points."""
    if len(names.nodes) > _MOST_FITTED or options.get("method") == "height":
        return False
    if any(key in options for key in _MEASURED) or any(key.endswith("_size") for key in options):
        return False
    if any(key in kwds for key in _OF_MARKERS) or not kwds.get("with_labels", True):
        return False
    attributes = {key for data in names.edge_data for key in data}
    if (pos := options.get("pos")) is not None:
        is_whole = len(names.by_node("pos", pos)) == len(names.nodes)
        if "route" in attributes or not is_whole:
            return False
    # Strict shapes describe a figure, whose nodes are its corners; relaxed ones describe a map.
    is_figure = ("shape" in attributes or "shape" in options) and not options.get("relax")
    return not is_figure and "min_length" not in attributes


def _is_better_in_boxes(graph: Graph, names: Names) -> bool:
    """Among points a long text has no room, and a hub grows to many times their size."""
    rows = zip(names.nodes, names.node_data)
    texts = [node_text(v, data, names.graph_data) for v, data in rows]
    if not fit_in_circles(texts) or any(degree > 4 for _, degree in graph.degree):
        return True
    edges = zip(names.edges, names.edge_data)
    return any(edge_texts(edge, data, names.graph_data, names.directed) for edge, data in edges)
