"""A measured DOT graph as the core's `Diagram`, in whole points."""

import math
from collections import Counter
from collections.abc import Callable, Container, Iterable, Sequence
from dataclasses import dataclass, replace
from statistics import median

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz import plantuml
from nx_orthocompact.adapters.graphviz.clusters import Clusters, border_of, end_frame, find_clusters
from nx_orthocompact.adapters.graphviz.dot.document import (
    Document,
    is_invisible,
    number,
    pen_width,
    quote,
    strands,
)
from nx_orthocompact.adapters.graphviz.dot.measure import Arrow, Measures, NodeMeasure
from nx_orthocompact.adapters.graphviz.dot.outline import Area
from nx_orthocompact.adapters.graphviz.flow import edges_to_draw, with_meaning
from nx_orthocompact.adapters.graphviz.ports import Target, ports_of, target_of, with_spare_sides
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Sketch
from nx_orthocompact.model.errors import InputError

MAX_POINTS = 100_000
EDGE_SPACING = 8  # an arrowhead is 7 points broad
_LAYERED_SPACING = 12  # long lines run side by side there, and nearer ones are hard to tell apart
_GAPS_A_NODE = 7  # along its shorter side
LABEL_SPACING = 4
_PORT_SPACING = 4  # between the ends that crowd into one field
_SPECK, _UNSEEN_SPECK = 2, 12  # the size of a node that is not meant to be seen
_CORNER = 4  # the least inset
_MOST_INSET = 0.36  # of a side, so that even a node without a middle gains room as it grows
_SHAFTS = 11, 13  # of plain line behind a short arrowhead and behind a long one
_BROAD = 7.5  # an arrowhead broader than this needs more than the usual gap
_BROADEST = 16  # room for an arrowhead holds a label off the line, so beside one it is limited


@dataclass(frozen=True)
class Intake:
    """A diagram with the same nodes as the document, and the way back for the rest."""

    diagram: Diagram
    edges: Sequence[int]  # edge of the diagram -> edge of the document
    targets: Sequence[tuple[Target, Target]]  # by edge of the diagram
    clusters: Clusters
    remarks: Sequence[str]  # on what had to be left out
    blank: Container[int]  # the nodes that show no outline


def take_in(
    document: Document, measures: Measures, sketch: Sketch | None, options: Options
) -> Intake:
    remarks: list[str] = []
    clusters = find_clusters(document, remarks.append)
    spacing = math.ceil(options.spacing or 72 * max(0.02, number(document.attrs, "nodesep", 0.25)))
    gap = math.ceil(options.edge_spacing or _usual_gap(document, measures, spacing, options))
    nodes = [
        _node(measured, home)._replace(border=border_of(document, clusters, v, remarks.append))
        for v, (measured, home) in enumerate(zip(measures.nodes, clusters.homes))
    ]
    groups = [_group(document, measures, *pair) for pair in zip(clusters.scopes, clusters.parents)]
    check_length("nodesep or a margin", max(spacing, gap, *(group.padding for group in groups)))

    drawn = edges_to_draw(document, options)
    targets = [_targets(document, measures, e, remarks.append) for e in drawn]
    pairs = [(document.edges[e].tail, document.edges[e].head) for e in drawn]
    sharing = Counter(end for pair, ends in zip(pairs, targets) for end in zip(pair, ends))
    edges = []
    for e, pair, named in zip(drawn, pairs, targets):
        crowded = any(target.field and sharing[v, target] > 2 for v, target in zip(pair, named))
        width = _width(document, measures, e, crowded)
        pitch = gap + width
        tail, head = (
            _end(document, measures, clusters, e, k, remarks.append)._replace(
                ports=ports_of(
                    target, measures.nodes[v], nodes[v], pitch * (sharing[v, target] - 1)
                )
            )
            for k, (v, target) in enumerate(zip(pair, named))
        )
        labels = measures.edges[e].labels
        label = room_for(labels[key] for key in ("lp", "xlp") if key in labels)
        edges.append(Edge(*pair, ends=(tail, head), label=label, width=width))

    if sketch:
        index = {e: i for i, e in enumerate(drawn)}
        spots = [((kind, index[e]), spot) for (kind, e), spot in sketch.labels if e in index]
        sketch = Sketch(sketch.pos, [sketch.routes[e] for e in drawn], spots)
    diagram = Diagram(nodes, edges, groups, sketch, spacing, gap, LABEL_SPACING)
    diagram = replace(diagram, port_spacing=min(gap, _PORT_SPACING))
    diagram = with_meaning(diagram, document, measures, drawn, options)
    if diagram.layering:
        diagram = with_spare_sides(diagram, measures, targets)
    blank = {
        v
        for v, node in enumerate(document.nodes)
        if is_invisible(node.attrs) or node.attrs.get("shape") in ("none", "plain", "plaintext")
    }
    if plantuml.is_plantuml(document):
        diagram, blank = plantuml.completed(diagram, document, measures), set()  # it paints them
    return Intake(diagram, drawn, targets, clusters, remarks, blank)


def _is_speck(document: Document, measures: Measures, v: int) -> bool:
    """Authors put such a node into a cluster, since an edge to its frame must name some node."""
    limit = _UNSEEN_SPECK if is_invisible(document.nodes[v].attrs) else _SPECK
    return max(measures.nodes[v].size) <= limit and not measures.nodes[v].xlabel


def _usual_gap(document: Document, measures: Measures, spacing: int, options: Options) -> float:
    """Large nodes are seen from further away, so the lines between them need to be further apart.

    Ends at ports stay as near as the rows of a table may be.
    """
    if options.style == "compact":
        return EDGE_SPACING
    if any(edge.attrs.get("tailport") or edge.attrs.get("headport") for edge in document.edges):
        return _LAYERED_SPACING
    usual = median([min(node.size) for node in measures.nodes] or [0])
    return max(_LAYERED_SPACING, min(usual / _GAPS_A_NODE, 2 * _LAYERED_SPACING, spacing))


def room_for(labels: Iterable[Area | None]) -> Size | None:
    """For some labels, one above the other, with a point to spare at each side."""
    sizes = [(area[2] - area[0], area[3] - area[1]) for area in labels if area]
    if not sizes:
        return None
    return math.ceil(max(w for w, _ in sizes)) + 2, math.ceil(sum(h for _, h in sizes)) or 1


def box_size(measured: NodeMeasure) -> Size:
    """Even, so that the middle of a side is on the grid; a label that spills over is inside."""
    text = measured.content or (0, 0, 0, 0)
    half = [side / 2 + pen for side, pen in zip(measured.size, measured.overhang)]
    width, height = (
        2 * math.ceil(max(half[k] - 0.05, -text[k] - 2, text[k + 2] - 2, 1)) for k in (0, 1)
    )
    return width, height


def _node(measured: NodeMeasure, group: int) -> Node:
    size = box_size(measured)
    # Ends keep a point inside the core, which leaves them at least the middle of each side.
    across, up = (side / 2 - int(_MOST_INSET * side) + 1 for side in size)
    core = measured.outline.core((across, up))
    x, y = (
        min(side // 2, max(_CORNER, math.ceil(side / 2 - c) + 1)) for side, c in zip(size, core)
    )
    if any(measured.apron):
        x, y = (depth + _CORNER for depth in measured.apron)
    return Node(size, (x, y), room_for([measured.xlabel]), group=group)


def _group(document: Document, measures: Measures, s: int, parent: int) -> Group:
    attrs = document.scopes[s].attrs
    padding = max(2, math.ceil(number(attrs, "margin", 8) + pen_width(attrs) // 2))
    below = attrs.get("labelloc", "").startswith("b")
    left = attrs.get("labeljust", "").startswith("l")
    return Group(parent, padding, room_for([measures.titles.get(s)]), below, label_left=left)


def check_length(what: str, length: float) -> None:
    if not length <= MAX_POINTS:
        raise InputError(f"{what} is larger than the limit of {MAX_POINTS:,} points")


def _targets(
    document: Document, measures: Measures, e: int, warn: Callable[[str], None]
) -> tuple[Target, Target]:
    edge, found = document.edges[e], []
    for v, key in ((edge.tail, "tailport"), (edge.head, "headport")):
        port = edge.attrs.get(key, "")
        target = target_of(port, measures.nodes[v].fields)
        if target is None:
            node = quote(document.nodes[v].name)
            warn(f"edge {document.edge_name(e)}: node {node} has no port {quote(port)}")
        found.append(target or Target())
    return found[0], found[1]


def _end(
    document: Document,
    measures: Measures,
    clusters: Clusters,
    e: int,
    k: int,
    warn: Callable[[str], None],
) -> End:
    which = ("tail", "head")[k]
    is_speck = _is_speck(document, measures, getattr(document.edges[e], which))
    frame = end_frame(document, clusters, document.edges[e], f"l{which}", is_speck)
    if frame is None:
        warn(
            f"edge {document.edge_name(e)}: l{which} is not kept; "
            f"it must name a cluster that holds the {which} and not the other end"
        )
    arrow, label = measures.edges[e].arrows[k], measures.edges[e].labels.get(f"{which}_lp")
    room = math.ceil(arrow.length + _shaft(arrow)) if arrow else 0
    if room > MAX_POINTS:
        check_length(f"an arrowhead of edge {document.edge_name(e)}", room)
    return End((), room, room_for([label]), -1 if frame is None else frame)


def _shaft(arrow: Arrow) -> float:
    shortest, longest = _SHAFTS
    return max(shortest, min(arrow.length, longest), arrow.breadth / 2)


def _width(document: Document, measures: Measures, e: int, crowded: bool) -> int:
    """What a thick line or a large arrowhead needs beyond the usual gap.

    Where ends crowd into one field, it matters more that all reach it than that arrowheads part.
    """
    pen = min(pen_width(document.edges[e].attrs), 1000)
    pen += 2 * (strands(document.edges[e].attrs) - 1)
    breadths = [
        arrow.breadth - _BROAD for arrow in measures.edges[e].arrows if arrow and not crowded
    ]
    if measures.edges[e].labels:
        breadths = [min(breadth, _BROADEST) for breadth in breadths]
    return 2 * math.ceil(max(0, pen - 3, *breadths) / 2)
