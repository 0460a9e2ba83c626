"""An end is at its port, off the corners, at a diamond's tip, and has room for its arrowhead."""

from collections.abc import Iterator

from nx_orthocompact.model.compass import Point, Rect, direction_of
from nx_orthocompact.model.diagram import Diagram, End, Node, Placement, Unmet
from nx_orthocompact.model.losses import missed_ports
from nx_orthocompact.model.trunks import tipped
from nx_orthocompact.model.verify.faults import Violation, cramped
from nx_orthocompact.model.verify.geometry import distance

_BARE_ENDS = End(), End()


def check_ends(diagram: Diagram, placement: Placement) -> Iterator[Violation]:
    has_boxes = any(box[0] != box[2] or box[1] != box[3] for box in placement.boxes)
    if not has_boxes and all(edge.ends == _BARE_ENDS for edge in diagram.edges):
        return
    for loss in missed_ports(diagram, placement):
        yield Violation(f"edge {loss.at} misses its {loss.constraint}", [loss])
    diamonds = {v for v in tipped(diagram) if diagram.nodes[v].kind == "diamond"}
    with_spans = nodes_with_spans(diagram)
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        for v, end, point, following in (
            (edge.tail, edge.ends[0], route[0], route[1]),
            (edge.head, edge.ends[1], route[-1], route[-2]),
        ):
            if distance(point, following) < end.room:
                yield cramped(e, "has no room for its arrowhead")
            axis = 1 - direction_of(point, following) % 2
            if end.frame >= 0:
                if min(_to_corners(placement.frames[end.frame], point, axis)) < 1:
                    yield cramped(e, f"ends at a corner of the frame of group {end.frame}")
                continue
            before, after = _to_corners(placement.boxes[v], point, axis)
            if v in diamonds and abs(before - after) > 1:
                yield Violation(f"edge {e} misses the tips of diamond {v}", [Unmet("tip", e)])
            elif min(before, after) < _margin(diagram.nodes[v], end, axis, v in with_spans):
                yield cramped(e, f"ends at a corner of node {v}")


def nodes_with_spans(diagram: Diagram) -> set[int]:
    """The nodes at which some end asks for a stretch of a side."""
    return {
        v
        for edge in diagram.edges
        for v, end in zip(edge[:2], edge.ends)
        if any(port.span for port in end.ports)
    }


def _to_corners(box: Rect, point: Point, axis: int) -> tuple[int, int]:
    """How far a point is from the two ends of a side that runs along this axis."""
    return point[axis] - box[axis], box[axis + 2] - point[axis]


def _margin(node: Node, end: End, axis: int, node_has_spans: bool) -> int:
    """The least distance from a corner.

    A port's span may reach as near as its author likes, and takes the ends of its trunk along.
    """
    is_junction = node.kind == "junction"
    may_share = is_junction or end.trunk >= 0
    if any(port.span for port in end.ports) or (may_share and node_has_spans):
        return 0
    inset = 0 if is_junction else node.inset[axis]
    return min(max(1, inset), node.size[axis] // 2)
