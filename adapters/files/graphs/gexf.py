"""GEXF, as Gephi and networkx write it. Of a graph that changes over time, all is drawn at once."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.files.graphs import keys
from nx_orthocompact.adapters.files.graphs.keys import Key
from nx_orthocompact.adapters.files.model import Edge, Node, Page, number, pixels
from nx_orthocompact.adapters.files.syntax.xml import (
    XmlFile,
    add_child,
    attributes,
    child,
    children,
    ensure_child,
    local,
    parse_xml,
    required,
    text_of,
    write_xml,
)
from nx_orthocompact.adapters.pictures.lettering import distinct_texts, legible
from nx_orthocompact.model.errors import InputError

_NAMESPACE = "http://www.gexf.net/1.2draft"
_RADIUS = 10  # Gephi's, for a node without a size


def read(text: str) -> Page:
    file = parse_xml(text)
    graph = child(file.root, "graph")
    if graph is None:
        raise InputError("this GEXF has no <graph> in it")
    page = Page(graph.get("defaultedgetype") == "directed", origin=file)
    declared = {scope: _keys(graph, scope) for scope in ("node", "edge")}
    _read_graph(page, graph, None, declared)
    kinds = [edge.origin.get("type", graph.get("defaultedgetype")) for edge in page.edges]
    page.set_directions([kind in ("directed", "mutual") for kind in kinds])
    for edge, kind in zip(page.edges, kinds):
        edge.data |= {"dir": "both"} if kind == "mutual" else {}
    page.check_ends()
    page.node_size = {name: _room(node.origin) for name, node in page.nodes.items()}
    return page


def _room(element: Element) -> Place:
    """The square round a node's disc, whose radius is its viz:size."""
    radius = number(attributes(element, "size").get("value")) or 0
    side = 2 * min(max(round(radius), _RADIUS), 100 * _RADIUS)
    return side, side


def rewrite(page: Page) -> bytes:
    root, nodes = page.origin.root, page.nodes.values()
    _put_nodes(root, [(n.origin, keys.flat_node(n.placed, n.data)) for n in nodes if n.placed])
    _put(root, "edge", [(edge.origin, keys.flat_edge(edge.placed, {})) for edge in page.edges])
    return write_xml(page.origin)


def write(graph: Graph) -> bytes:
    """Centres go into viz:position, and the rest as in GraphML."""
    names = Names(graph)
    ids = distinct_texts(names.nodes)
    root = Element("gexf", xmlns=_NAMESPACE, version="1.2")
    top = SubElement(root, "graph", defaultedgetype="directed" if names.directed else "undirected")
    holder, nodes, edges = SubElement(top, "nodes"), [], []
    for v, data in zip(names.nodes, names.node_data):
        own = keys.flat_node(data, {})
        label = legible(str(own.pop("label", own.get("name", ids[v]))))
        nodes.append((SubElement(holder, "node", id=ids[v], label=label), own))
    holder = SubElement(top, "edges")
    for i, (edge, data) in enumerate(zip(names.edges, names.edge_data)):
        element = SubElement(holder, "edge", id=str(i), source=ids[edge[0]], target=ids[edge[1]])
        own = keys.flat_edge(data, ids)
        for key in "label", *(["weight"] if number(own.get("weight")) is not None else []):
            if own.get(key) is not None:
                element.set(key, keys.as_text(own.pop(key)))
        edges.append((element, own))
    _put_nodes(root, nodes)
    _put(root, "edge", edges)
    indent(root)
    return write_xml(XmlFile(root, [], []))


def _declarations(graph: Element, scope: str) -> list[Element]:
    lists = (part for part in children(graph, "attributes") if part.get("class") == scope)
    return [key for part in lists for key in children(part, "attribute")]


def _keys(graph: Element, scope: str) -> dict[str, Key]:
    # Gephi gives weights that change over time without declaring them.
    found = {"weight": Key("weight", "double", None)} if scope == "edge" else {}
    for key in _declarations(graph, scope):
        name, default = key.get("title") or key.get("id", ""), text_of(child(key, "default"))
        found[key.get("id", "")] = Key(name, key.get("type", "string"), default or None)
    return found


def _read_graph(
    page: Page, owner: Element, parent: Hashable, declared: dict[str, dict[str, Key]]
) -> None:
    """It calls itself for nodes within nodes, whose depth the parser has limited."""
    for element in (node for part in children(owner, "nodes") for node in children(part, "node")):
        name = required(element, "id", f"node {len(page.nodes) + 1}")
        node = Node(name, _data(element, declared["node"], f"node {name!r}"), origin=element)
        node.parent = element.get("pid") or parent
        if at := attributes(element, "position"):
            x, y = pixels(at, "x y", f"node {name!r}")
            node.centre = x, y
        page.add(node)
        _read_graph(page, element, name, declared)
    for element in (edge for part in children(owner, "edges") for edge in children(part, "edge")):
        what = f"edge {len(page.edges) + 1}"
        ends = required(element, "source", what), required(element, "target", what)
        data = {"id": element.get("id"), "weight": number(element.get("weight"))}
        data = {key: value for key, value in data.items() if value is not None}
        data |= _data(element, declared["edge"], f"edge {ends!r}")
        page.edges.append(Edge(*ends, data, element.get("id"), origin=element))


def _data(element: Element, declared: dict[str, Key], what: str) -> dict[str, Any]:
    texts = {id_: key.default for id_, key in declared.items() if key.default}
    for value in children(child(element, "attvalues"), "attvalue"):
        texts[value.get("for", value.get("id", ""))] = value.get("value", "")
    data = keys.values(declared, texts, what)
    if element.get("label"):
        data["label"] = element.get("label")
    if colour := attributes(element, "color"):
        parts = (min(max(round(number(colour.get(key)) or 0), 0), 255) for key in "rgb")
        data.setdefault("color", colour.get("hex") or "#{:02x}{:02x}{:02x}".format(*parts))
    return data


def _put_nodes(root: Element, rows: Sequence[tuple[Element, dict[str, Any]]]) -> None:
    viz = next(
        (key[6:] for key, uri in root.items() if key[:6] == "xmlns:" and uri[-4:] == "/viz"), ""
    )
    if not viz:
        root.set(f"xmlns:{(viz := 'viz')}", root.get("xmlns", _NAMESPACE) + "/viz")
    stated = {key.get("title") for key in _declarations(ensure_child(root, "graph"), "node")}
    for element, data in rows:
        if (position := child(element, "position")) is None:
            position = add_child(element, "position", ("attvalues", "spells", "color"), z="0.0")
            position.tag = f"{viz}:position"
        position.attrib |= {
            key: repr(float(data[key] if key in stated else data.pop(key))) for key in "xy"
        }
    _put(root, "node", rows)


def _put(root: Element, scope: str, rows: Sequence[tuple[Element, Mapping[str, Any]]]) -> None:
    """Give the elements these attributes, under the file's own keys where it has them."""
    graph = ensure_child(root, "graph")
    declared = {key.get("title") or key.get("id", ""): key for key in _declarations(graph, scope)}
    taken = {key.get("id", "") for key in _declarations(graph, scope)}
    holder = next(
        (
            part
            for part in children(graph, "attributes")
            if part.get("class") == scope and part.get("mode") != "dynamic"
        ),
        None,
    )
    for name, kind in keys.kinds(data for _, data in rows).items():
        if name in declared:
            declared[name].set("type", keys.widened(declared[name].get("type", "string"), kind))
            continue
        if holder is None:
            holder = add_child(graph, "attributes", mode="static")
            holder.set("class", scope)
        own = {"id": keys.fresh_id("", taken), "title": legible(str(name)), "type": kind}
        declared[name] = add_child(holder, "attribute")
        declared[name].attrib |= own
    for element, data in rows:
        for name, value in data.items():
            if name in declared:
                id_, values = declared[name].get("id", ""), ensure_child(element, "attvalues")
                values[:] = [v for v in values if not local(v) or v.get("for", v.get("id")) != id_]
                if value is not None:
                    add_child(values, "attvalue").attrib |= {
                        "for": id_,
                        "value": keys.as_text(value),
                    }
