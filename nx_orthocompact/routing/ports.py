"""Where on its node, or on a frame, an end may lie."""

from collections.abc import Sequence
from statistics import median

from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, Edge, EdgeEnd, Port
from nx_orthocompact.routing.maze import Lengths, Terminal

_ANY_SIDE = tuple(map(Port, range(4)))


def pitch_of(diagram: Diagram, boxes: Sequence[Rect | None]) -> int:
    """The drawing's own scale: about the distance from one node to the next."""
    sides = [(node.size[0] + node.size[1]) // 2 for node in diagram.nodes]
    lengths = [
        (abs(a[0] + a[2] - b[0] - b[2]) + abs(a[1] + a[3] - b[1] - b[3])) // 2
        for edge in diagram.edges
        if (a := boxes[edge.tail]) and (b := boxes[edge.head]) and a != b
    ]
    least = median(sides or [0]) + max(diagram.spacing, diagram.edge_spacing)
    return int(max(least, median(lengths or [0]) / 3))


def least_lengths(edge: Edge, gap: int) -> Lengths:
    """An arrowhead needs its room, and two runs of one edge their gap."""
    tail, head = (end.room for end in edge.ends)
    first, last = (max(edge.min_length, room, gap + edge.width // 2) for room in (tail, head))
    only = max(edge.min_length, tail + head)
    return Lengths(first, max(edge.min_length, gap + edge.width), last, only)


def terminals(
    diagram: Diagram, end: EdgeEnd, box: Rect, any_port: bool = False, squeezed: bool = False
) -> list[Terminal]:
    """The stretches of `box` that the end's ports allow. If `squeezed`, they reach the corners."""
    edge = diagram.edges[end[0]]
    own, node = edge.ends[end[1]], diagram.nodes[edge[:2][end[1]]]
    on_frame, found = own.frame >= 0, []
    for side, span in _ANY_SIDE if any_port else own.ports or _ANY_SIDE:
        axis = 1 - (side & 1)
        length = box[axis + 2] - box[axis]
        margin = max(1, min(diagram.edge_spacing, length // 4), 0 if on_frame else node.inset[axis])
        low = min(1 if squeezed else margin + edge.width // 2, length // 2)
        high = max(low, length - low) if length > 1 else low
        if span and not on_frame:
            # A span that lies wholly within the margin counts for more than the margin.
            shift = (length - node.size[axis]) // 2
            start, stop = (min(max(at + shift, 0), length) for at in span)
            low, high = min(max(low, start), stop), max(min(high, stop), start)
        elif node.kind != "box" and not on_frame and not squeezed:
            low = high = length // 2
        found.append(Terminal(side, box[side ^ 2], box[axis] + low, box[axis] + high))
    return found
