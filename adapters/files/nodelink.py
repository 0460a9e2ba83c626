"""Node-link JSON, as `networkx.node_link_data` and D3 write it."""

import json
import math
import numbers
from collections.abc import Hashable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.files.sheet import Block, Sheet, Wire, frozen
from nx_orthocompact.adapters.networkx.sketches import is_box
from nx_orthocompact.adapters.pictures.lettering import distinct_texts
from nx_orthocompact.adapters.pictures.spots import extent
from nx_orthocompact.model.errors import InputError


def read(document: Any) -> Sheet:
    if not isinstance(document, dict) or "nodes" not in document:
        raise InputError("this JSON is not a graph: it needs the lists 'nodes' and 'edges'")
    if "adjacency" in document or not {"edges", "links"} & document.keys():
        raise InputError("this JSON has no list 'edges' or 'links'; write it with node_link_data")
    for flag in "directed", "multigraph":
        if document.get(flag) not in (None, False, True):
            raise InputError(f"{flag!r} must be true or false, not {document[flag]!r}")
    sheet = Sheet(bool(document.get("directed")), bool(document.get("multigraph")))
    if isinstance(document.get("graph"), dict):
        sheet.data = document["graph"]
    for i, row in enumerate(_rows(document, "nodes")):
        sheet.add(Block(_name(row.pop("id", i), f"the id of node {i + 1}"), row))
    by_text = {str(name): name for name in sheet.blocks}
    for i, row in enumerate(_rows(document, "edges" if "edges" in document else "links"), 1):
        ends = [_name(row.pop(end, None), f"the {end} of edge {i}") for end in ("source", "target")]
        source, target = (v if v in sheet.blocks else by_text.get(str(v), v) for v in ends)
        key = row.pop("key", None) if sheet.multigraph else None
        sheet.wires.append(Wire(source, target, row, key and _name(key, f"the key of edge {i}")))
    _resolve_indices(sheet)
    sheet.check_ends()
    return sheet


def write(graph: Graph) -> bytes:
    names = Names(graph)
    texts = distinct_texts(names.nodes)
    ids = {v: v if _is_id(v) else texts[v] for v in names.nodes}
    nodes = []
    for v, data in zip(names.nodes, names.node_data):
        # Positions and sizes that the input gave in another way must not be left behind.
        fresh = dict(zip("xy", data["pos"])) if "x" in data and "y" in data else {}
        if "width" in data and "height" in data and is_box(data.get("box")):
            fresh |= zip(("width", "height"), extent(data["box"]))
        nodes.append({**data, **fresh, "id": ids[v]})
    edges = []
    for (u, v, *rest), data in zip(names.edges, names.edge_data):
        edges.append({**data, **dict(zip(("source", "target", "key"), (ids[u], ids[v], *rest)))})
        if data.get("shape_from") in (u, v):
            edges[-1]["shape_from"] = ids[data["shape_from"]]
    head = {"directed": names.directed, "multigraph": graph.is_multigraph(), "graph": graph.graph}
    lines = [f" {dumps(key)}: {dumps(value)}" for key, value in head.items()]
    for key, rows in ("nodes", nodes), ("edges", edges):
        lines.append(f' "{key}": [' + ",".join(f"\n  {dumps(row)}" for row in rows) + "\n ]")
    return ("{\n" + ",\n".join(lines) + "\n}\n").encode()


def dumps(value: Any) -> str:
    """ASCII only, so that it is read rightly whatever encoding the reader assumes."""
    return json.dumps(_valid(value))


def _is_id(name: Hashable) -> bool:
    """Whether JSON gives this name back as it is."""
    if isinstance(name, tuple):
        return all(part is None or _is_id(part) for part in name)
    return isinstance(name, str | numbers.Integral) or (
        isinstance(name, float) and math.isfinite(name)
    )


def _resolve_indices(sheet: Sheet) -> None:
    """D3 before version 4 and networkx 1 name an edge's ends by their places in the list."""
    names = list(sheet.blocks)
    ends: list[Any] = [end for wire in sheet.wires for end in (wire.source, wire.target)]
    worded = all(isinstance(name, str) and not name.isdecimal() for name in names)
    if worded and all(type(end) is int and 0 <= end < len(names) for end in ends):
        for wire, source, target in zip(sheet.wires, ends[::2], ends[1::2]):
            wire.source, wire.target = names[source], names[target]


def _valid(value: Any) -> Any:
    if isinstance(value, Mapping):
        return {str(key): _valid(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_valid(item) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        return None
    if isinstance(value, numbers.Integral) and not isinstance(value, int):
        return int(value)
    return value if isinstance(value, str | int | float | None) else str(value)


def _rows(document: dict[str, Any], key: str) -> list[dict[str, Any]]:
    rows = document[key]
    if not isinstance(rows, list):
        raise InputError(f"{key!r} must be a list")
    for i, row in enumerate(rows, 1):
        if not isinstance(row, dict):
            raise InputError(f"item {i} of {key!r} must be an object, not {dumps(row)[:40]}")
    return rows


def _name(value: Any, what: str) -> Hashable:
    name: Hashable = frozen(value)
    try:
        hash(name)
    except TypeError:
        raise InputError(f"{what} must be text, a number or a list of those") from None
    if name is None or name != name:
        raise InputError(f"{what} is missing")
    return name
