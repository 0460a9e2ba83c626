"""A route is right-angled, joins its two ends, and has bends that can be told apart."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.contacts import Touch
from nx_orthocompact.model.diagram import Diagram, Edge, Placement, Unmet
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.trunks import Branching
from nx_orthocompact.model.verify.faults import BadDrawing, Violation, cramped
from nx_orthocompact.model.verify.geometry import distance, heading, table


def check_routes(diagram: Diagram, placement: Placement) -> Iterator[Violation]:
    boxes = placement.boxes
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        if len(route) == 2 and edge.min_length == 1 and edge.shape and not diagram.groups:
            # Most edges of most given shapes are one segment between two points.
            p, q = route
            joins = boxes[edge.tail] == (*p, *p) and boxes[edge.head] == (*q, *q)
            if joins and edge.shape == (heading(p, q),):
                continue
        if fault := _fault_of(edge, route, placement):
            raise BadDrawing(f"edge {e} {fault}", [e])
        # A frame cuts an edge short, so the least length does not apply to such an edge.
        is_whole = edge.min_length > 1 and all(end.frame < 0 for end in edge.ends)
        if is_whole and min(map(distance, route, route[1:])) < edge.min_length:
            yield cramped(e, "has a segment shorter than its least length")


def _fault_of(edge: Edge, route: Sequence[Point], placement: Placement) -> str | None:
    directions: list[int] = []
    for p, q in pairwise(route):
        direction = heading(p, q)
        if direction is None or (directions and direction % 2 == directions[-1] % 2):
            return "is not right-angled with one point a bend"
        directions.append(direction)
    if not directions:
        return "has no route"
    first, last = edge.ends
    if edge.shape and tuple(directions) != edge.shape and first.frame == last.frame == -1:
        return "has lost its shape"
    for v, frame, point, side in (
        (edge.tail, first.frame, route[0], directions[0]),
        (edge.head, last.frame, route[-1], directions[-1] ^ 2),
    ):
        if frame >= 0 and not _is_on_side(placement.frames[frame], point, side):
            return f"does not stop on the frame of group {frame}"
        if frame < 0 and not _is_on_side(placement.boxes[v], point, side):
            return f"does not end on the outline of node {v}"
    return None


def _is_on_side(box: Rect, point: Point, side: int) -> bool:
    axis = side % 2
    return point[axis] == box[side ^ 2] and box[1 - axis] <= point[1 - axis] <= box[3 - axis]


def check_bends(
    branching: Branching, pieces: Placement, touching: set[Touch]
) -> Iterator[Violation]:
    """A fork is no bend here, so it may be as near to the next bend or fork as it likes."""
    gap = branching.whole.edge_spacing
    if gap <= 1:
        return
    for piece, route in enumerate(pieces.routes):
        if any(distance(p, q) < gap for p, q in pairwise(route[1:-1])):
            yield cramped(branching.edge_in(piece), "has two bends too near each other")
    yield from _near_misses(branching, pieces, touching)


def _near_misses(
    branching: Branching, pieces: Placement, touching: set[Touch]
) -> Iterator[Violation]:
    """Two bends that nearly touch, corner to corner, read as a crossing. Half a gap parts them."""
    bends = [
        (piece, i) for piece, route in enumerate(pieces.routes) for i in range(1, len(route) - 1)
    ]
    points = table((pieces.routes[piece][i] for piece, i in bends), 2)
    reach = branching.whole.edge_spacing // 2 - 1
    first, second = meeting_pairs(np.hstack((points, points + reach)))
    edges = branching.diagram().edges

    def nodes_before(piece: int, i: int) -> set[int]:
        """The nodes from which this is the piece's first bend. A fork stands for its node."""
        found = set()
        if i == 1:
            found.add(branching.node_of(edges[piece].tail))
        if i == len(pieces.routes[piece]) - 2:
            found.add(branching.node_of(edges[piece].head))
        return found

    for a, b in zip(first.tolist(), second.tolist()):
        if touching and (points[a] == points[b]).all():
            continue  # the check of gaps refuses this unless it was given
        # Ends that are squeezed into one port, or leave one trunk, are still close as they part.
        if nodes_before(*bends[a]).isdisjoint(nodes_before(*bends[b])):
            e, f = branching.edge_in(bends[a][0]), branching.edge_in(bends[b][0])
            fault = f"a bend of edge {e} is too near a bend of edge {f}"
            yield Violation(fault, [Unmet("edge gap", e), Unmet("edge gap", f)])
