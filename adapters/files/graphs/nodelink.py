"""Graphs in JSON: node-link lists as networkx, D3 and vis.js have them, and Cytoscape's."""

import math
import numbers
from collections import Counter
from collections.abc import Hashable
from typing import Any

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.text import parse_json
from nx_orthocompact.adapters.files.model import DEFAULT_SIZE, Edge, Node, Page, frozen
from nx_orthocompact.adapters.files.syntax.json import dumps, valid, write_json
from nx_orthocompact.adapters.networkx.sketches import as_place, is_box
from nx_orthocompact.adapters.pictures.lettering import distinct_texts
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import size_of

Row = dict[str, Any]

_ENDS = ("source", "target"), ("from", "to")


def read(text: str) -> Page:
    document = parse_json(text)
    head = document if isinstance(document, dict) else {}
    for flag in "directed", "multigraph":
        if head.get(flag) not in (None, False, True):
            raise InputError(f"{flag!r} must be true or false, not {head[flag]!r}")
    directed = None if head.get("directed") is None else bool(head["directed"])
    page = Page(directed, bool(head.get("multigraph")), origin=document)
    nodes, edges = _lists(document)
    cytoscape = bool(nodes) and all(_is_element(row) for row in nodes + edges)
    if isinstance(data := head.get("data" if cytoscape else "graph"), dict):
        page.data = data
    page.node_size = DEFAULT_SIZE if cytoscape else None

    links = [dict(row["data"] if cytoscape else row) for row in edges]
    ends = [_ends(link, i) for i, link in enumerate(links, 1)]
    by_name = any(isinstance(end, str) and not end.isdecimal() for pair in ends for end in pair)
    by_name = by_name or _ends_are_keys(nodes, ends)
    for i, row in enumerate(nodes):
        page.add(_cytoscape_node(row, i) if cytoscape else _node(row, i, by_name))
    names = _resolved(page, [end for pair in ends for end in pair])
    for i, (row, link, (source, target)) in enumerate(zip(edges, links, ends), 1):
        key = link.pop("key", None) if page.multigraph else None
        key = key and _name(key, f"the key of edge {i}")
        page.edges.append(Edge(names[source], names[target], link, key, origin=row))
    for node in page.nodes.values():
        node.parent = names.get(node.parent, node.parent)
    page.check_ends()
    return page


def rewrite(page: Page) -> bytes:
    cytoscape = page.node_size is not None
    for node in page.nodes.values():
        if cytoscape and node.placed:
            x, y = node.placed["pos"]
            node.origin["position"] = {"x": x, "y": page.top - y}
            _update(node.origin["data"], _restated({**node.data, **node.placed}))
        elif node.placed:
            _update(node.origin, node.placed | _restated({**node.data, **node.placed}))
    for edge in page.edges:
        if cytoscape:
            edge.origin["data"]["route"] = [[x, page.top - y] for x, y in edge.placed["route"]]
        else:
            _update(edge.origin, edge.placed)
    if page.placed and not cytoscape and isinstance(page.origin.setdefault("graph", {}), dict):
        _update(page.origin["graph"], page.placed)
    return write_json(page.origin)


def write(graph: Graph) -> bytes:
    names = Names(graph)
    texts = distinct_texts(names.nodes)
    ids = {v: v if _is_id(v) else texts[v] for v in names.nodes}
    nodes = [{**d, **_restated(d), "id": ids[v]} for v, d in zip(names.nodes, names.node_data)]
    edges = []
    for (u, v, *rest), data in zip(names.edges, names.edge_data):
        edges.append({**data, **dict(zip(("source", "target", "key"), (ids[u], ids[v], *rest)))})
        if data.get("shape_from") in (u, v):
            edges[-1]["shape_from"] = ids[data["shape_from"]]
    head = {"directed": names.directed, "multigraph": graph.is_multigraph(), "graph": graph.graph}
    return write_json(valid({**head, "nodes": nodes, "edges": edges}))


def _lists(document: Any) -> tuple[list[Row], list[Row]]:
    """The rows of the nodes and of the edges, as the document holds them."""
    if isinstance(document, dict):
        document = document.get("elements", document) if "nodes" not in document else document
    if isinstance(document, list) and document and all(map(_is_element, document)):
        edges = list(filter(_is_edge, document))
        joining = set(map(id, edges))
        return [row for row in document if id(row) not in joining], edges
    if not isinstance(document, dict) or "nodes" not in document:
        raise InputError(
            "this JSON is not a graph: it needs the lists 'nodes' and 'edges' or 'links', "
            "or Cytoscape's 'elements'"
        )
    nodes = _rows(document, "nodes")
    key = next((key for key in ("edges", "links") if key in document), None)
    if "adjacency" in document or not (key or (nodes and all(map(_is_element, nodes)))):
        raise InputError("this JSON has no list 'edges' or 'links'; write it with node_link_data")
    return nodes, _rows(document, key) if key else []


def _is_element(row: object) -> bool:
    """Cytoscape keeps all that it knows of a node or an edge under "data"."""
    if not isinstance(row, dict) or not isinstance(row.get("data"), dict):
        return False
    return not row.keys() & {"id", "source", "from"}


def _is_edge(element: Row) -> bool:
    """Without a `group`, Cytoscape takes an element with both ends for an edge."""
    if element.get("group") in ("nodes", "edges"):
        return bool(element["group"] == "edges")
    return "source" in element["data"] and "target" in element["data"]


def _rows(document: Row, key: str) -> list[Row]:
    rows = document[key]
    if not isinstance(rows, list):
        raise InputError(f"{key!r} must be a list")
    for i, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise InputError(f"item {i} of {key!r} must be an object, not {dumps(row)[:40]}")
    return rows


def _ends_are_keys(nodes: list[Row], ends: list[tuple[Hashable, Hashable]]) -> bool:
    """graphology names each node by a `key`, which is text even if it is all digits."""
    keys = [row.get("key") for row in nodes]
    if not all(isinstance(key, str) for key in keys) or any("name" in row for row in nodes):
        return False
    return bool(ends) and {end for pair in ends for end in pair} <= set(keys)


def _node(row: Row, i: int, by_name: bool) -> Node:
    data = dict(row)
    name = data.pop("id", data.get("name", data.get("key", i)) if by_name else i)
    return Node(_name(name, f"the id of node {i + 1}"), data, origin=row)


def _cytoscape_node(row: Row, i: int) -> Node:
    data, at = dict(row["data"]), row.get("position")
    node = Node(_name(data.pop("id", i), f"the id of node {i + 1}"), data, origin=row)
    if data.get("parent") not in (None, ""):
        node.parent = _name(data.pop("parent"), f"the parent of node {node.name!r}")
    if isinstance(at, dict) and (place := as_place((at.get("x"), at.get("y")))):
        node.centre = place[0], -place[1]
    return node


def _ends(link: Row, i: int) -> tuple[Hashable, Hashable]:
    """Taken out of the link. After a simulation D3 has the nodes themselves there."""
    keys = next((pair for pair in _ENDS if pair[0] in link or pair[1] in link), _ENDS[0])
    ends = (link.pop(key, None) for key in keys)
    source, target = (e.get("id", e.get("index", e)) if isinstance(e, dict) else e for e in ends)
    return _name(source, f"the source of edge {i}"), _name(target, f"the target of edge {i}")


def _resolved(page: Page, ends: list[Any]) -> dict[Hashable, Hashable]:
    """The node that an end means: by its id, also as text, its place in the list, or its name."""
    ids = list(page.nodes)
    # D3 before version 4 and networkx 1 count the nodes.
    worded = all(isinstance(name, str) and not name.isdecimal() for name in ids)
    if ends and worded and all(type(end) is int and 0 <= end < len(ids) for end in ends):
        return {end: ids[end] for end in ends}
    known: dict[str, Hashable] = {}
    for key in "label", "name":
        words = {v: n.data[key] for v, n in page.nodes.items() if isinstance(n.data.get(key), str)}
        counts = Counter(words.values())
        known |= {word: v for v, word in words.items() if counts[word] == 1}
    known |= {str(v): v for v in ids}
    ends = [*ends, *(node.parent for node in page.nodes.values() if node.parent is not None)]
    return {end: end if end in page.nodes else known.get(str(end), end) for end in ends}


def _restated(data: Row) -> Row:
    """Positions and sizes that the input gave in another way must not be left behind."""
    fresh = dict(zip("xy", data["pos"])) if "x" in data and "y" in data else {}
    if "width" in data and "height" in data and is_box(data.get("box")):
        fresh |= zip(("width", "height"), size_of(data["box"]))
    return fresh


def _update(row: Row, values: Row) -> None:
    for key, value in values.items():
        if value is None:
            row.pop(key, None)
        else:
            row[key] = valid(value)


def _is_id(name: Hashable) -> bool:
    """Whether JSON gives this name back as it is."""
    if isinstance(name, tuple):
        return all(part is None or _is_id(part) for part in name)
    return isinstance(name, str | numbers.Integral) or (
        isinstance(name, float) and math.isfinite(name)
    )


def _name(value: Any, what: str) -> Hashable:
    name: Hashable = frozen(value)
    try:
        hash(name)
    except TypeError:
        raise InputError(f"{what} must be text, a number or a list of those") from None
    if name is None or name != name:
        raise InputError(f"{what} is missing")
    return name
