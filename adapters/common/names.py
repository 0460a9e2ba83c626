"""A networkx graph's nodes and edges by number, and options that are given one by one."""

from collections.abc import Hashable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any, TypeAlias

import networkx as nx

from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.settings import MAX_VERTICES

if TYPE_CHECKING:
    Graph: TypeAlias = nx.Graph[Any]
else:
    Graph = nx.Graph

EdgeName = tuple[Any, ...]  # (u, v), or (u, v, key) in a multigraph


class Names:
    """The nodes and edges in the graph's own order, which gives the core its numbers."""

    def __init__(self, graph: Graph) -> None:
        if not isinstance(graph, nx.Graph):
            raise InputError(f"expected a networkx graph, not {type(graph).__name__}")
        check_size(len(graph))
        self.directed = graph.is_directed()
        self.graph_data: dict[str, Any] = graph.graph
        self.nodes: list[Hashable] = list(graph)
        self.node_data: list[dict[str, Any]] = [data for _, data in graph.nodes(data=True)]
        self.number = {v: i for i, v in enumerate(self.nodes)}
        rows = list(self._rows(graph))
        self.edges: list[EdgeName] = [row[:-1] for row in rows]
        self.edge_data: list[dict[str, Any]] = [row[-1] for row in rows]

    def _rows(self, graph: Graph) -> Iterator[tuple[Any, ...]]:
        if isinstance(graph, nx.MultiGraph):
            return iter(graph.edges(keys=True, data=True))
        if isinstance(graph, nx.PlanarEmbedding):  # it lists both halves of each edge
            return (e for e in graph.edges(data=True) if self.number[e[0]] < self.number[e[1]])
        return iter(graph.edges(data=True))

    @contextmanager
    def in_errors(self) -> Iterator[None]:
        """Put the names into the faults that the core raises."""
        try:
            yield
        except Fault as fault:
            raise fault.named(self.nodes, self.edges) from None

    def by_node(self, option: str, given: object) -> dict[int, Any]:
        """The values of an option that is a dict, an attribute name, or one value for all."""
        if not isinstance(given, Mapping):
            return _spread(option, given, self.node_data, "node")
        # A dict made for a larger graph serves its subgraphs, as it does in networkx.
        found = {i: given[v] for i, v in enumerate(self.nodes) if v in given}
        if given and self.nodes and not found:
            raise InputError(f"{option} names {next(iter(given))!r}, which is not a node")
        return {i: value for i, value in found.items() if value is not None}

    def by_edge(self, option: str, given: object) -> dict[int, Any]:
        """The same for edges."""
        if not isinstance(given, Mapping):
            return _spread(option, given, self.edge_data, "edge")
        keys = {i: key for i in range(len(self.edges)) if (key := self._key(i, given))}
        if given and self.edges and not keys:
            raise InputError(f"{option} names {next(iter(given))!r}, which is not an edge")
        return {i: given[key] for i, key in keys.items() if given[key] is not None}

    def check_edges(self, option: str, given: object) -> None:
        """Refuse a dict that asks something of an edge which is not there."""
        if isinstance(given, Mapping):
            known = {name for edge in self.edges for name in (edge, edge[:2])}
            known |= set() if self.directed else {(v, u, *key) for u, v, *key in known}
            for name in given:
                if name not in known:
                    raise InputError(f"{option} names {name!r}, which is not an edge")

    def is_backwards(self, edge: int, given: object) -> bool:
        """Whether a dict names this undirected edge from its second node to its first."""
        key = self._key(edge, given) if isinstance(given, Mapping) else None
        return key is not None and key[:2] != self.edges[edge][:2]

    def _key(self, edge: int, given: Mapping[Any, Any]) -> EdgeName | None:
        name = self.edges[edge]
        if name in given:
            return name
        back = (name[1], name[0], *name[2:])
        others = (name[:2],) if self.directed else (back, name[:2], back[:2])
        return next((key for key in others if key in given), None)


def check_size(vertices: int) -> None:
    if vertices > MAX_VERTICES:
        raise InputError(
            f"the graph has more than {MAX_VERTICES:,} nodes and bends, which is the limit; "
            "draw it in parts"
        )


def _spread(option: str, given: object, rows: list[dict[str, Any]], kind: str) -> dict[int, Any]:
    if given is None:
        return {}
    if not isinstance(given, str):
        return dict.fromkeys(range(len(rows)), given)
    found = {i: data[given] for i, data in enumerate(rows) if data.get(given) is not None}
    if rows and not found:
        raise InputError(f"{option} is {given!r}, but no {kind} has an attribute of that name")
    return found
