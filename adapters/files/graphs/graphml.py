"""GraphML, with networkx's own conventions for attributes."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.files.graphs import keys
from nx_orthocompact.adapters.files.graphs.keys import TRUTH, Key
from nx_orthocompact.adapters.files.model import Edge, Node, Page
from nx_orthocompact.adapters.files.syntax.xml import (
    XmlFile,
    add_child,
    child,
    children,
    local,
    parse_xml,
    required,
    text_of,
    write_xml,
)
from nx_orthocompact.adapters.files.yed import graphics
from nx_orthocompact.adapters.pictures.lettering import distinct_texts, legible
from nx_orthocompact.model.errors import InputError

Rows = Sequence[tuple[Element, Mapping[str, Any]]]


def read(text: str) -> Page:
    file = parse_xml(text)
    graphs = list(children(file.root, "graph"))
    if not graphs:
        raise InputError("this GraphML has no <graph> in it")
    if graphs[1:]:
        warn(f"the file holds {len(graphs)} graphs, and only the first is drawn")
    page = Page(graphs[0].get("edgedefault") == "directed", origin=file)
    reader = _Reader(page)
    page.data = reader.data(graphs[0], "the graph")
    reader.read_graph(graphs[0], None, bool(page.directed))
    page.set_directions(reader.ways)
    page.check_ends()
    graphics.read_graphics(page)
    if not page.drawn:
        _read_gephi_colours(page)
    return page


def rewrite(page: Page) -> bytes:
    if page.drawn:
        return graphics.rewrite(page)
    root, nodes = page.origin.root, page.nodes.values()
    _put(root, "graph", [(next(children(root, "graph")), page.placed)])
    _put(root, "node", [(n.origin, keys.flat_node(n.placed, n.data)) for n in nodes])
    _put(root, "edge", [(e.origin, keys.flat_edge(e.placed, {})) for e in page.edges])
    return write_xml(page.origin)


def write(graph: Graph) -> bytes:
    """Geometry goes into x, y, width and height, and a route into the text "x,y x,y"."""
    names = Names(graph)
    ids = distinct_texts(names.nodes)
    root = Element("graphml", xmlns="http://graphml.graphdrawing.org/xmlns")
    top = SubElement(root, "graph", edgedefault="directed" if names.directed else "undirected")
    nodes = [
        (SubElement(top, "node", id=ids[v]), keys.flat_node(data, {}))
        for v, data in zip(names.nodes, names.node_data)
    ]
    # networkx takes a multigraph's keys from the ids, or else from the attribute `key`.
    own_ids = [e[2] if e[2:] else data.get("id") for e, data in zip(names.edges, names.edge_data)]
    given = [legible(str(id_)) for id_ in own_ids if id_ is not None]
    distinct, edges = len(set(given)) == len(given), []
    for edge, data, id_ in zip(names.edges, names.edge_data, own_ids):
        element = SubElement(top, "edge", source=ids[edge[0]], target=ids[edge[1]])
        own = keys.flat_edge(data, ids)
        if distinct and id_ is not None:
            element.set("id", legible(str(id_)))
            own |= {"id": None} if own.get("id") == id_ else {}
        elif edge[2:]:
            own.setdefault("key", id_)
        edges.append((element, own))
    _put(root, "graph", [(top, graph.graph)])
    _put(root, "node", nodes)
    _put(root, "edge", edges)
    indent(root)
    return write_xml(XmlFile(root, [], []))


class _Reader:
    def __init__(self, page: Page) -> None:
        self.page, self.ways = page, list[bool]()
        self.keys: dict[str, Key] = {}
        self.defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for element in children(page.origin.root, "key"):
            id_, default = element.get("id", ""), child(element, "default")
            text = None if default is None or len(default) else text_of(default)
            self.keys[id_] = Key(_name(element), element.get("attr.type", "string"), text)
            for scope, texts in self.defaults.items():
                if text and element.get("for", "all") in ("all", scope):
                    texts[id_] = text

    def data(self, element: Element, what: str) -> dict[str, Any]:
        texts = dict(self.defaults[local(element)])
        for data in children(element, "data"):
            if not any(map(local, data)):
                texts[data.get("key", "")] = text_of(data)
        return keys.values(self.keys, texts, what)

    def read_graph(self, graph: Element, parent: Hashable, directed: bool) -> None:
        """It calls itself for nested graphs, whose depth the parser has limited."""
        page = self.page
        directed = {"directed": True, "undirected": False}.get(
            graph.get("edgedefault", ""), directed
        )
        for element in graph:
            if local(element) == "node":
                name = required(element, "id", f"node {len(page.nodes) + 1}")
                page.add(Node(name, self.data(element, f"node {name!r}"), parent, origin=element))
                for inner in children(element, "graph"):
                    self.read_graph(inner, name, directed)
            elif local(element) == "edge":
                page.edges.append(self._edge(element))
                self.ways.append(TRUTH.get(element.get("directed", ""), directed))
            elif local(element) == "hyperedge":
                raise InputError("hyperedges cannot be drawn; replace each by a node and its edges")

    def _edge(self, element: Element) -> Edge:
        what = f"edge {len(self.page.edges) + 1}"
        ends = required(element, "source", what), required(element, "target", what)
        data, id_ = self.data(element, f"edge {ends!r}"), element.get("id")
        if id_ is None:
            return Edge(*ends, data, data.get("key"), origin=element)
        data.setdefault("id", id_)
        return Edge(
            *ends, data, int(id_) if id_.isdecimal() and len(id_) < 19 else id_, origin=element
        )


def _name(key: Element) -> str:
    return key.get("attr.name") or ("" if key.get("yfiles.type") else key.get("id", ""))


def _read_gephi_colours(page: Page) -> None:
    for node in page.nodes.values():
        parts: list[Any] = [node.data.get(key) for key in "rgb"]
        if "size" in node.data and all(type(part) is int and 0 <= part < 256 for part in parts):
            node.data.setdefault("color", "#{:02x}{:02x}{:02x}".format(*parts))


def _put(root: Element, scope: str, rows: Rows) -> None:
    """Give the elements these attributes, under the file's own keys where it has them."""
    declared = {_name(k): k for k in children(root, "key") if k.get("for", "all") in ("all", scope)}
    taken = {key.get("id", "") for key in children(root, "key")}
    for name, kind in keys.kinds(data for _, data in rows).items():
        if name in declared:
            old = declared[name].get("attr.type", "string")
            if (kind := keys.widened(old, kind)) != old:
                declared[name].set("attr.type", kind)
        else:
            own = {"for": scope, "attr.name": legible(str(name)), "attr.type": kind}
            declared[name] = add_child(root, "key", ("desc",), id=keys.fresh_id("d", taken))
            declared[name].attrib |= own
    for element, data in rows:
        old_data = {part.get("key"): part for part in children(element, "data")}
        for name, value in data.items():
            id_ = declared[name].get("id", "") if name in declared else None
            if value is None and id_ is not None and id_ in old_data:
                element.remove(old_data[id_])
            elif value is not None and id_ is not None:
                part = (
                    old_data[id_]
                    if id_ in old_data
                    else add_child(element, "data", ("desc",), key=id_)
                )
                part[:], part.text = [], keys.as_text(value)
