"""Which way the edges of a DOT graph want to run, and which wishes a drawing leaves out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from networkx.utils import UnionFind

from nx_orthocompact.adapters.common.cycles import back_edges
from nx_orthocompact.adapters.common.options import FLOWS, Options
from nx_orthocompact.adapters.graphviz.dot.document import (
    Attrs,
    Document,
    flag,
    is_invisible,
    quote,
)
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Diagram, Placement

_RANKDIRS = {"LR": EAST, "BT": NORTH, "RL": WEST}
_RANKS = ("same", "min", "max", "source", "sink")
_HOLLOW = re.compile(r"(none)*(empty|onormal)")


def edges_to_draw(document: Document, options: Options) -> list[int]:
    """An invisible edge takes room only if nothing else holds its two nodes together."""
    hidden = [is_invisible(edge.attrs) for edge in document.edges]
    joined: UnionFind[int] = UnionFind()
    drawn = []
    for e in sorted(range(len(hidden)), key=hidden.__getitem__):
        edge = document.edges[e]
        if not hidden[e] or joined[edge.tail] != joined[edge.head]:
            joined.union(edge.tail, edge.head)
            drawn.append(e)
    return sorted(drawn)


def with_style(options: Options, document: Document) -> Options:
    """The options with "auto" settled, while the document still names its engine."""
    return options


def with_meaning(
    diagram: Diagram, document: Document, measures: Measures, drawn: Sequence[int], options: Options
) -> Diagram:
    flows = edge_flows(document)
    if diagram.sketch or not any(flows[e] for e in drawn):
        return diagram
    edges = [edge._replace(flow=flows[e]) for edge, e in zip(diagram.edges, drawn)]
    return replace(
        diagram, edges=edges, flow=FLOWS[options.flow] if options.flow else rank_direction(document)
    )


def rank_direction(document: Document) -> int:
    return _RANKDIRS.get(document.attrs.get("rankdir", ""), SOUTH)


def edge_flows(document: Document) -> list[int]:
    """`Edge.flow` for each edge. Inheritance must follow the flow, and other arrows may."""
    if not document.directed:
        return [0] * len(document.edges)
    rank = {
        v: s
        for s, scope in enumerate(document.scopes)
        if scope.attrs.get("rank") in _RANKS
        for v in scope.nodes
    }
    parents = [_parent_end(edge.attrs) for edge in document.edges]
    # A file may write inheritance both ways round; parents go where most of them would.
    usual = 1 if sum(parents) >= 0 else -1
    flows = []
    for edge, parent in zip(document.edges, parents):
        level = rank.get(edge.tail, -1) == rank.get(edge.head, -2) or edge.tail == edge.head
        free = level or not flag(edge.attrs, "constraint", True)
        flows.append(0 if free else 2 * parent * usual or 1)
    flowing = [e for e, flow in enumerate(flows) if flow]
    pairs = [
        (document.edges[e].tail, document.edges[e].head)[:: 1 if flows[e] > 0 else -1]
        for e in flowing
    ]
    for i in back_edges(len(document.nodes), [(u, v) for u, v in pairs]):
        if flows[flowing[i]] == 1:
            flows[flowing[i]] = 0
    return flows


def _parent_end(attrs: Attrs) -> int:
    """1 if the edge is inheritance from its head, -1 if from its tail, and otherwise 0."""
    way = attrs.get("dir") or "forward"
    if way in ("forward", "both") and _HOLLOW.fullmatch(attrs.get("arrowhead", "")):
        return 1
    if way in ("back", "both") and _HOLLOW.fullmatch(attrs.get("arrowtail", "")):
        return -1
    # Doxygen's inheritance: a solid line with a plain arrow back to the parent.
    plain = attrs.get("style", "") in ("", "solid") and attrs.get("arrowtail", "") in ("", "normal")
    return -1 if way == "back" and plain else 0


def unkept_hints(document: Document, placement: Placement) -> Iterator[str]:
    """Messages on the constraints for dot's layers that this drawing does not meet."""
    axis = rank_direction(document) & 1
    for scope in document.scopes[1:]:
        boxes = [placement.boxes[v] for v in scope.nodes]
        if scope.attrs.get("rank") not in _RANKS or len(boxes) < 2:
            continue
        if max(box[axis] for box in boxes) > min(box[axis + 2] for box in boxes):
            names = [quote(document.nodes[v].name) for v in scope.nodes]
            listed = ", ".join(names[:3]) + (", ..." if names[3:] else "")
            yield f"rank={scope.attrs['rank']} is not kept for {listed}"
    if flag(document.attrs, "concentrate"):
        yield "concentrate is not kept: every edge has a line of its own"
    for name in ("samehead", "sametail"):
        if any(edge.attrs.get(name) for edge in document.edges):
            yield f"{name} is not kept: every edge has an end of its own"
    tables = [scope.attrs for scope in document.scopes] + [node.attrs for node in document.nodes]
    if any(attrs.get("ordering") for attrs in tables):
        yield "ordering is not kept: edges leave a node in the order that crosses least"
