"""DOT's clusters as a tree of frames, in which each node has one place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nx_orthocompact.adapters.graphviz.dot.document import Document, DotEdge, flag, quote


@dataclass(frozen=True)
class Clusters:
    """The clusters that hold a node, numbered as the diagram's groups."""

    scopes: Sequence[int]  # group -> its scope in the document
    parents: Sequence[int]
    homes: Sequence[int]  # node -> its innermost group, or -1

    def round(self, v: int) -> list[int]:
        """The groups that hold a node, from the inside out."""
        groups, g = [], self.homes[v]
        while g >= 0:
            groups.append(g)
            g = self.parents[g]
        return groups


def find_clusters(document: Document, warn: Callable[[str], None]) -> Clusters:
    """A node listed in two clusters side by side stays in the first, as it does with dot."""
    scopes: list[int] = []
    parents: list[int] = []
    homes, group_of = [-1] * len(document.nodes), [-1] * len(document.scopes)
    if document.attrs.get("clusterrank") in ("none", "global"):
        return Clusters(scopes, parents, homes)
    for s, scope in enumerate(document.scopes[1:], 1):
        group_of[s] = outer = group_of[scope.parent]
        if not scope.is_cluster:
            continue
        taken = [v for v in scope.nodes if homes[v] != outer]
        for v in taken:
            node, cluster = quote(document.nodes[v].name), quote(scope.name or "")
            warn(f"node {node} is left out of cluster {cluster}: it is in another one")
        if len(taken) < len(scope.nodes):
            group_of[s] = len(scopes)
            scopes.append(s)
            parents.append(outer)
            for v in scope.nodes:
                homes[v] = group_of[s] if homes[v] == outer else homes[v]
    return Clusters(scopes, parents, homes)


def end_frame(document: Document, clusters: Clusters, edge: DotEdge, key: str) -> int | None:
    """The group that `ltail` or `lhead` names: -1 if none is, and None if it cannot be kept.

    A loop that names one cluster twice goes round outside its frame.
    """
    name = edge.attrs.get(key)
    if not name or not flag(document.attrs, "compound"):
        return -1
    own, other = (edge.head, edge.tail) if key == "lhead" else (edge.tail, edge.head)
    for g in clusters.round(own):
        if document.scopes[clusters.scopes[g]].name == name:
            own_loop = edge.attrs.get("ltail") == edge.attrs.get("lhead")
            return None if g in clusters.round(other) and not (own_loop and own == other) else g
    return None
