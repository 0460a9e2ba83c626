"""A `pygraphviz.AGraph`: its text goes out, and only geometry comes back in."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

from nx_orthocompact.adapters.graphviz.dot.document import Document, Scope
from nx_orthocompact.adapters.graphviz.sketch import GEOMETRY
from nx_orthocompact.model.errors import InputError


def text_of(graph: Any) -> str:
    try:
        return str(graph.to_string())
    except (UnicodeError, LookupError) as error:
        raise InputError(f"the AGraph's text does not fit its charset: {error}") from None


def store(graph: Any, document: Document) -> None:
    """Everything is matched up first, so that an error leaves the graph as it was."""
    try:
        changes = list(_pairs(graph, document))
    except (KeyError, ValueError):
        raise InputError("the AGraph has a name that DOT cannot spell; rename it") from None
    for table, attrs in changes:
        for name in GEOMETRY:
            if attrs.get(name) or (table.get(name)):
                table[name] = attrs.get(name, "")
    for node in document.nodes:
        for name in {"width", "height"} & node.attrs.keys():
            graph.get_node(node.name).attr[name] = node.attrs[name]
    # An attribute cannot be taken off an AGraph, and an empty `layout` is an error.
    for name, harmless in (("ratio", ""), ("layout", "nop2")):
        if name in graph.graph_attr:
            graph.graph_attr[name] = harmless
    if graph.graph_attr.get("splines") == "ortho":  # see `keep_graphviz_from_rounding`
        graph.graph_attr["splines"] = document.attrs["splines"]
    graph.has_layout = True


def _pairs(graph: Any, document: Document) -> Iterator[tuple[Any, Mapping[str, str]]]:
    """Each attribute table of the graph, with its counterpart in the document."""
    yield graph.graph_attr, document.attrs
    clusters = (scope.attrs for scope in document.scopes if scope.is_cluster)
    yield from zip(_clusters(graph), clusters, strict=True)
    for node in document.nodes:
        yield graph.get_node(node.name).attr, node.attrs
    # Parallel edges need have no key. Two that differ in nothing else can stand for each other.
    theirs, ours = defaultdict(list), defaultdict(list)
    for edge in graph.edges_iter():
        theirs[frozenset(map(str, edge))].append((edge[0], edge.name, edge.attr.to_dict(), edge))
    for e in document.edges:
        tail, head = document.nodes[e.tail].name, document.nodes[e.head].name
        ours[frozenset((tail, head))].append((tail, e.key, e.attrs, e))
    for ends, edges in theirs.items():
        for old, new in zip(sorted(edges, key=_mark), sorted(ours[ends], key=_mark), strict=True):
            yield old[3].attr, new[2]


def _mark(edge: tuple[str, str | None, Mapping[str, str], object]) -> tuple[object, ...]:
    tail, key, attrs, _ = edge
    return tail, key or "", sorted((k, v) for k, v in attrs.items() if v and k not in GEOMETRY)


def _clusters(graph: Any) -> Iterator[Any]:
    pending = graph.subgraphs()[::-1]
    while pending:
        subgraph = pending.pop()
        pending += subgraph.subgraphs()[::-1]
        if Scope(subgraph.name, 0, dict(subgraph.graph_attr)).is_cluster:
            yield subgraph.graph_attr
