"""GraphML, with networkx's own conventions for attributes."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element, SubElement, indent

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import plain
from nx_orthocompact.adapters.files import yed
from nx_orthocompact.adapters.files.markup import (
    Markup,
    child,
    children,
    local,
    parse_xml,
    text_of,
    write_xml,
)
from nx_orthocompact.adapters.files.nodelink import dumps
from nx_orthocompact.adapters.files.sheet import Block, Sheet, Wire
from nx_orthocompact.adapters.networkx.sketches import is_box
from nx_orthocompact.adapters.pictures.lettering import distinct_texts, legible
from nx_orthocompact.adapters.pictures.spots import extent
from nx_orthocompact.model.errors import InputError

_TRUTH = {"true": True, "1": True, "false": False, "0": False}
_READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("int", "long", "integer"), int),
    **dict.fromkeys(("float", "double"), float),
    "boolean": lambda text: _TRUTH[text.strip().lower()],
}


class _Key(NamedTuple):
    name: str
    kind: str
    scope: str
    default: str | None


def read(text: str) -> Sheet:
    markup = parse_xml(text)
    root = markup.root
    graphs = list(children(root, "graph"))
    if local(root) != "graphml" or not graphs:
        raise InputError(f"this XML is not GraphML with a graph in it; its root is <{root.tag}>")
    if graphs[1:]:
        warn(f"the file holds {len(graphs)} graphs, and only the first is drawn")
    keys = {key.get("id", ""): _key(key) for key in children(root, "key")}
    sheet = Sheet(graphs[0].get("edgedefault") == "directed", origin=markup)
    sheet.data = _data(graphs[0], keys, "the graph")
    _read_graph(sheet, graphs[0], None, keys)
    stated = {wire.origin.get("directed") for wire in sheet.wires}
    if len(stated - {None}) and stated != {str(sheet.directed).lower()}:
        _mix_directions(sheet)
    sheet.check_ends()
    yed.read_graphics(sheet)
    return sheet


def write(graph: Graph) -> bytes:
    """Geometry goes into x, y, width and height, and a route into the text "x,y x,y"."""
    names = Names(graph)
    ids = distinct_texts(names.nodes)
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    top = Element("graph", edgedefault="directed" if names.directed else "undirected")
    rows: list[tuple[Element, Mapping[str, Any]]] = [(top, graph.graph)]
    for v, data in zip(names.nodes, names.node_data):
        own = {key: value for key, value in data.items() if key != "pos"}
        own |= zip("xy", data["pos"])
        if is_box(data.get("box")):
            own |= zip(("width", "height"), map(plain, extent(own.pop("box"))))
        rows.append((SubElement(top, "node", id=ids[v]), own))
    for edge, data in zip(names.edges, names.edge_data):
        element = SubElement(top, "edge", source=ids[edge[0]], target=ids[edge[1]])
        own = {**data, "route": " ".join(f"{x},{y}" for x, y in data["route"])}
        if "shape_from" in own:
            own["shape_from"] = ids.get(own["shape_from"], own["shape_from"])
        if edge[2:] or "id" in own:
            element.set("id", legible(str(edge[2] if edge[2:] else own.pop("id"))))
        rows.append((element, own))
    _write_data(root, rows)
    root.append(top)
    indent(root)
    return write_xml(Markup(root, [], []))


def _key(element: Element) -> _Key:
    default = child(element, "default")
    return _Key(
        element.get("attr.name") or ("" if element.get("yfiles.type") else element.get("id", "")),
        element.get("attr.type", "string"),
        element.get("for", "all"),
        None if default is None or len(default) else text_of(default),
    )


def _read_graph(sheet: Sheet, graph: Element, parent: Hashable, keys: dict[str, _Key]) -> None:
    """It calls itself for nested graphs, whose depth the parser has limited."""
    for element in graph:
        if local(element) == "node":
            name = _required(element, "id", f"node {len(sheet.blocks) + 1}")
            sheet.add(Block(name, _data(element, keys, f"node {name!r}"), parent, origin=element))
            for inner in children(element, "graph"):
                _read_graph(sheet, inner, name, keys)
        elif local(element) == "edge":
            what = f"edge {len(sheet.wires) + 1}"
            ends = _required(element, "source", what), _required(element, "target", what)
            data, key = _data(element, keys, f"edge {ends!r}"), element.get("id")
            number = int(key) if key and key.isdecimal() and len(key) < 19 else None
            sheet.wires.append(Wire(*ends, data, key if number is None else number, origin=element))
        elif local(element) == "hyperedge":
            raise InputError("hyperedges cannot be drawn; replace each by a node and its edges")


def _mix_directions(sheet: Sheet) -> None:
    """Edges may overrule the graph's default; if any is directed, the others lose their arrows."""
    ways = [_TRUTH.get(w.origin.get("directed"), sheet.directed) for w in sheet.wires]
    sheet.directed = any(ways)
    for wire, directed in zip(sheet.wires, ways):
        if sheet.directed and not directed:
            wire.data.setdefault("dir", "none")


def _required(element: Element, name: str, what: str) -> str:
    if (value := element.get(name)) is None:
        raise InputError(f"{what} has no {name}")
    return value


def _data(element: Element, keys: dict[str, _Key], what: str) -> dict[str, Any]:
    scopes = "all", local(element)
    texts = {k: key.default for k, key in keys.items() if key.default and key.scope in scopes}
    for data in children(element, "data"):
        if (name := data.get("key", "")) not in keys:
            raise InputError(f"{what} has data for the key {name!r}, which is not declared")
        if not any(map(local, data)):
            texts[name] = text_of(data)
    values = {}
    for key, text in ((keys[name], text) for name, text in texts.items() if keys[name].name):
        try:
            if text.strip() or key.kind not in _READERS:
                values[key.name] = _READERS.get(key.kind, str)(text)
        except (ValueError, KeyError):
            raise InputError(f"{what} has {key.name}={text!r}, which is no {key.kind}") from None
    return values


def _write_data(root: Element, rows: list[tuple[Element, Mapping[str, Any]]]) -> None:
    """Each attribute gets one key, of the narrowest type that holds all its values."""
    types: dict[tuple[str, str], set[type]] = {}
    for element, data in rows:
        for name, value in data.items():
            if value is not None:
                types.setdefault((element.tag, name), set()).add(type(value))
    ids = {key: f"d{i}" for i, key in enumerate(types)}
    for (scope, name), found in types.items():
        narrow = ("boolean", {bool}), ("long", {int}), ("double", {int, float})
        kind = next((kind for kind, holds in narrow if found <= holds), "string")
        own = {
            "id": ids[scope, name],
            "for": scope,
            "attr.name": legible(str(name)),
            "attr.type": kind,
        }
        SubElement(root, "key", own)
    for element, data in rows:
        for i, (name, value) in enumerate(item for item in data.items() if item[1] is not None):
            text = str(value) if isinstance(value, str | float) else dumps(value)
            element.insert(i, Element("data", key=ids[element.tag, name]))
            element[i].text = legible(text)
