"""The ports and firm flows that a placement does not keep, read off its coordinates.

Any style may have to give these up, since they can contradict each other or a given shape.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from nx_orthocompact.model.compass import Point, Rect, direction_of
from nx_orthocompact.model.diagram import Diagram, End, Node, Placement, Unmet, flow_of
from nx_orthocompact.model.layering import lead


def with_losses(placement: Placement, losses: Iterable[Unmet]) -> Placement:
    """The placement that names these losses too, each of them once."""
    return replace(placement, unmet=list(dict.fromkeys([*placement.unmet, *losses])))


def missed_ports(diagram: Diagram, placement: Placement) -> Iterator[Unmet]:
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        tail, head = edge.ends
        if tail.ports:
            node, box = diagram.nodes[edge.tail], placement.boxes[edge.tail]
            if not _is_at_port(tail, node, box, route[0], route[1]):
                yield Unmet("tail port", e)
        if head.ports:
            node, box = diagram.nodes[edge.head], placement.boxes[edge.head]
            if not _is_at_port(head, node, box, route[-1], route[-2]):
                yield Unmet("head port", e)


def broken_flows(diagram: Diagram, boxes: Sequence[Rect]) -> Iterator[Unmet]:
    """The edges that must follow the flow, and whose head is not wholly beyond their tail."""
    if diagram.flow is None:
        return
    for e, edge in enumerate(diagram.edges):
        direction = flow_of(diagram, e)
        if direction is None or abs(edge.flow) < 2:
            continue
        is_kept = lead(boxes[edge.tail], boxes[edge.head], direction) > 0
        if not is_kept and not drawn_against(diagram, e, edge.tail, edge.head, direction):
            yield Unmet("flow", e)


def drawn_against(diagram: Diagram, e: int, first: int, second: int, direction: int) -> bool:
    """Did the earlier drawing have this edge, without its second node beyond its first?

    The places are then the author's later word, and the flow no longer binds the edge.
    """
    if not (earlier := diagram.earlier):
        return False
    has_routes = any(earlier.routes)
    boxes = []
    for v in (first, second):
        if not (place := earlier.pos[v]) or (has_routes and not earlier.routes[e]):
            return False
        # Without routes the places may be at any scale, so only their order counts.
        width, height = diagram.nodes[v].size if has_routes else (0, 0)
        x, y = place
        boxes.append((x - width / 2, y - height / 2, x + width / 2, y + height / 2))
    return lead(boxes[0], boxes[1], direction) <= 0


def _is_at_port(end: End, node: Node, box: Rect, point: Point, following: Point) -> bool:
    side = direction_of(point, following)
    spans = [port.span for port in end.ports if port.side == side]
    if end.frame >= 0:
        return bool(spans)
    # A node grows equally both ways, so its ports stay round its middle.
    axis = 1 - side % 2
    growth = box[axis + 2] - box[axis] - node.size[axis]
    place = point[axis] - box[axis] - growth // 2
    return any(span is None or span[0] <= place <= span[1] for span in spans)
