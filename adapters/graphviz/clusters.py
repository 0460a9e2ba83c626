"""DOT's clusters as a tree of frames, in which each node has one place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from nx_orthocompact.adapters.graphviz.dot.document import Document, DotEdge, flag, quote
from nx_orthocompact.model.errors import InputError

ON_FRAME = "ortho_on_frame"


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


def border_of(
    document: Document, clusters: Clusters, v: int, warn: Callable[[str], None]
) -> Literal["", "entry", "exit"]:
    asked, name = document.nodes[v].attrs.get(ON_FRAME, ""), quote(document.nodes[v].name)
    if asked not in ("", "entry", "exit"):
        raise InputError(f"node {name} has {ON_FRAME}={quote(asked)}; use entry or exit")
    if not asked:
        return ""
    if clusters.homes[v] < 0:
        warn(f"node {name} has {ON_FRAME}, but is in no cluster")
        return ""
    return "entry" if asked == "entry" else "exit"


def end_frame(
    document: Document, clusters: Clusters, edge: DotEdge, key: str, is_speck: bool
) -> int | None:
    """The group that `ltail` or `lhead` names: -1 if none is, and None if it cannot be kept.

    A loop that names one cluster twice goes round outside its frame. An edge from within meets
    the frame only if it was sent to a mere speck, since dot would draw it to its node.
    """
    name = edge.attrs.get(key)
    if not name or not flag(document.attrs, "compound"):
        return -1
    own, other = (edge.head, edge.tail) if key == "lhead" else (edge.tail, edge.head)
    for g in clusters.round(own):
        if document.scopes[clusters.scopes[g]].name == name:
            if own == other:
                return g if edge.attrs.get("ltail") == edge.attrs.get("lhead") else None
            is_twice = edge.attrs.get("ltail") == edge.attrs.get("lhead")
            return g if g not in clusters.round(other) or (is_speck and not is_twice) else None
    return None
