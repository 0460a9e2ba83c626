"""What DOT says about layers: the direction, ranks, orders, and the edges that bind them."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from nx_orthocompact.adapters.common.flow import with_flow
from nx_orthocompact.adapters.common.options import FLOWS, Options
from nx_orthocompact.adapters.graphviz.dot.document import (
    Document,
    Scope,
    flag,
    is_invisible,
    number,
    quote,
)
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.adapters.graphviz.trunks import with_lines
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.layering import Layering, Precedence, Rank, RankKind
from nx_orthocompact.model.rectangles import middle

_RANKDIRS = {"LR": EAST, "BT": NORTH, "RL": WEST}
_STRIDE = 18  # for each rank of a minlen, where the file sets no ranksep
_MAX_MINLEN = 1000
_MAX_RANKSEP = 1000  # inches
_HEAVIEST = 1000  # a weight beyond this changes nothing


def with_style(options: Options, document: Document) -> Options:
    """The style is compact, unless the graph is one for dot and says something about layers.

    It stays "auto" where that is so, since positions in the file then still win.
    """
    if options.style != "auto" or options.flow:
        return options
    parts = Partition(len(document.nodes))
    forest = all(parts.union(edge.tail, edge.head) for edge in document.edges)
    ranked = document.attrs.get("rankdir") or any(_ranks(document))
    layered = document.directed or ranked or (document.edges and forest)
    for_dot = document.attrs.get("layout", "") in ("", "dot")
    return options if layered and for_dot else replace(options, style="compact")


def edges_to_draw(document: Document, options: Options) -> list[int]:
    """An invisible edge takes no room, unless nothing else holds its two nodes together."""
    hidden = [is_invisible(edge.attrs) for edge in document.edges]
    if options.style != "compact":
        return [e for e, unseen in enumerate(hidden) if not unseen]
    parts, drawn = Partition(len(document.nodes)), []
    for e in sorted(range(len(hidden)), key=hidden.__getitem__):
        if parts.union(document.edges[e].tail, document.edges[e].head) or not hidden[e]:
            drawn.append(e)
    return sorted(drawn)


def with_meaning(
    diagram: Diagram, document: Document, measures: Measures, drawn: Sequence[int], options: Options
) -> Diagram:
    diagram = with_lines(diagram, document, measures, drawn, options)
    if options.style == "compact" and not options.flow:
        return diagram
    direction = FLOWS.get(
        options.flow or "", _RANKDIRS.get(document.attrs.get("rankdir", ""), SOUTH)
    )
    columns: dict[str, list[int]] = defaultdict(list)
    for v, node in enumerate(document.nodes):
        columns[node.attrs.get("group", "")].append(v)
    ranksep = number(document.attrs, "ranksep", -1)
    if ranksep > _MAX_RANKSEP:
        raise InputError(f"ranksep is larger than the limit of {_MAX_RANKSEP:,} inches")
    gap = math.ceil(72 * max(ranksep, 0.02)) if ranksep >= 0 else 0
    layering = Layering(
        direction,
        (*_precedences(document, drawn), *_within_clusters(document)),
        tuple(_ranks(document)),
        tuple(_orders(document)),
        tuple(tuple(nodes) for name, nodes in columns.items() if name and nodes[1:]),
        gap,
        gap or _STRIDE,
    )
    return with_flow(diagram, layering, options)


def _precedences(document: Document, drawn: Sequence[int]) -> Iterator[Precedence]:
    numbers = {e: i for i, e in enumerate(drawn)}
    for e, edge in enumerate(document.edges):
        span, weight = (max(0, number(edge.attrs, name, 1)) for name in ("minlen", "weight"))
        if span > _MAX_MINLEN:
            raise InputError(
                f"edge {document.edge_name(e)}: the limit on minlen is {_MAX_MINLEN:,}"
            )
        if edge.tail != edge.head and flag(edge.attrs, "constraint", True):
            weight = math.ceil(min(weight, _HEAVIEST))
            yield Precedence(edge.tail, edge.head, int(span), weight, numbers.get(e, -1))


def _ranks(document: Document) -> Iterator[Rank]:
    for scope, kind in _ranked_scopes(document):
        cluster = _own_cluster(document, scope)
        if cluster and kind != "same":
            # dot starts a cluster that no edge enters in the first rank of the whole graph.
            members = set(cluster.nodes)
            is_entered = any(e.head in members and e.tail not in members for e in document.edges)
            kind = "min" if kind in ("min", "source") and not is_entered else "same"
        yield Rank(tuple(scope.nodes), kind)


def _within_clusters(document: Document) -> Iterator[Precedence]:
    """A first or last rank that is written in a cluster is first or last in that cluster alone."""
    for scope, kind in _ranked_scopes(document):
        cluster = _own_cluster(document, scope)
        for v in sorted(set(cluster.nodes) - set(scope.nodes)) if cluster else ():
            if kind == "source":
                yield Precedence(scope.nodes[0], v, weight=0)
            elif kind == "sink":
                yield Precedence(v, scope.nodes[0], weight=0)


def _ranked_scopes(document: Document) -> Iterator[tuple[Scope, RankKind]]:
    """As in dot, the graph's own `rank` means nothing, and a cluster's only under `newrank`."""
    for scope in document.scopes[1:]:
        if scope.nodes and (not scope.is_cluster or flag(document.attrs, "newrank")):
            yield from ((scope, k) for k in get_args(RankKind) if k == scope.attrs.get("rank"))


def _own_cluster(document: Document, scope: Scope) -> Scope | None:
    """The innermost cluster round a subgraph, if that is ranked by itself."""
    while scope.parent > 0 and not flag(document.attrs, "newrank"):
        scope = document.scopes[scope.parent]
        if scope.is_cluster:
            return scope
    return None


def _orders(document: Document) -> Iterator[tuple[int, ...]]:
    asked = {v: node.attrs.get("ordering") for v, node in enumerate(document.nodes)}
    for scope in reversed(document.scopes):
        if scope.attrs.get("ordering"):
            members = scope.nodes if scope.parent >= 0 else asked
            asked.update(dict.fromkeys(members, scope.attrs["ordering"]))
    rows: dict[int, dict[int, None]] = defaultdict(dict)
    for edge in document.edges:
        for v, other, way in ((edge.tail, edge.head, "out"), (edge.head, edge.tail, "in")):
            if asked[v] == way and other != v:
                rows[v][other] = None
    return (tuple(row) for row in rows.values() if len(row) > 1)


def unkept_hints(
    document: Document, drawn: Sequence[int], placement: Placement, options: Options
) -> Iterator[str]:
    """Messages on the flow, ranks and orders that a drawing does not keep."""
    if any(constraint == "style" for constraint, _ in placement.unmet):
        yield "no layered drawing was found that fits, so this one does not keep flow or ranks"
        return
    ranks = list(_ranks(document))
    named = {v for constraint, v in placement.unmet if constraint == "rank"}
    # The core has not heard of a rank that a sketch or the compact style has overruled.
    for nodes, kind in ranks:
        centres = [middle(placement.boxes[v]) for v in nodes]
        if named.isdisjoint(nodes) and all(max(axis) - min(axis) > 2 for axis in zip(*centres)):
            listed = ", ".join(quote(document.nodes[v].name) for v in nodes[:3])
            yield f"rank={kind} is not kept for {listed}{', ...' * (len(nodes) > 3)}"
    # Whoever places all nodes and names no direction has not asked for dot's default one.
    names_direction = document.attrs.get("rankdir") or options.flow or options.style == "layered"
    has_flow = names_direction or not options.keep_nodes
    ranked = {v for rank in ranks for v in rank.nodes}
    for constraint, i in placement.unmet:
        if constraint == "flow" and has_flow:
            yield f"edge {document.edge_name(drawn[i])} could not follow rankdir"
        elif constraint == "rank" and (has_flow or i in ranked):
            yield f"node {quote(document.nodes[i].name)} could not keep its rank"
        elif constraint == "order":
            yield f"node {quote(document.nodes[i].name)} could not keep its order in its rank"
