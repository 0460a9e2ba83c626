"""The drawing check, which every drawing passes before it is returned.

It looks at coordinates alone, and shares nothing with the solvers but the search for rectangles
that meet and for the points where trunks fork.
"""

from collections.abc import Iterable, Sequence
from itertools import chain, pairwise

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST, Point, Rect
from nx_orthocompact.model.diagram import Diagram, Edge, Placement, Unmet
from nx_orthocompact.model.errors import Error
from nx_orthocompact.model.layering import breaches
from nx_orthocompact.model.overlaps import Ints, meeting_pairs
from nx_orthocompact.model.trunks import branched

_KINDS = ("node", "edge", "label", "frame of group")
_NODE, _SEGMENT, _LABEL, _FRAME = range(4)
_PAIRS_AT_ONCE = 1 << 18  # bounds the memory


class BadDrawing(Error):
    """A drawing breaks a rule. If the library made it, that is a bug in the library."""


def verify(diagram: Diagram, placement: Placement) -> int:
    """Raise `BadDrawing` unless the placement draws the diagram. Returns the crossings."""
    _require(len(placement.boxes) == len(diagram.nodes), "nodes are missing")
    _require(len(placement.routes) == len(diagram.edges), "edges are missing")
    _require(len(placement.frames) == len(diagram.groups), "frames are missing")
    for v, (node, box) in enumerate(zip(diagram.nodes, placement.boxes)):
        if box[2] - box[0] < node.size[0] or box[3] - box[1] < node.size[1]:
            raise BadDrawing(f"node {v} is smaller than its size")
        if node.pin and box != (*node.pin, node.pin[0] + node.size[0], node.pin[1] + node.size[1]):
            raise BadDrawing(f"node {v} has left its pin")
        if node.kind == "junction" and (box[2] - box[0], box[3] - box[1]) != node.size:
            _require(Unmet("size", v) in placement.unmet, f"junction {v} has grown")
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        if fault := _route_fault(edge, route, placement):
            raise BadDrawing(f"edge {e} {fault}")
    _check_labels(diagram, placement)
    _check_frames(diagram, placement)
    for unmet in unsaid(diagram, placement.boxes):
        _require(unmet in placement.unmet, f"the {unmet.constraint} is not kept at {unmet.at}")
    trees = branched(diagram, placement)
    if not trees:
        raise BadDrawing("an edge is hidden in trunks")
    crossings = _check_gaps(trees[0].diagram(), trees[1])
    _require(not (crossings and diagram.edges[0].shape), "edges of a given shape cross")
    return crossings


def unsaid(diagram: Diagram, boxes: Sequence[Rect]) -> list[Unmet]:
    """The flow, ranks and order that these boxes do not keep."""
    layering, found = diagram.layering, []
    for kind, at in breaches(layering, boxes, bool(diagram.groups)) if layering else ():
        if layering and kind == "flow":
            _, head, _, _, e = layering.precedences[at]
            found.append(Unmet("flow", e) if e >= 0 else Unmet("rank", head))
        else:
            found.append(Unmet(kind, at))
    return found


def extent(placement: Placement) -> Rect:
    """The bounding box of a placement that is not empty."""
    rects = chain(placement.boxes, placement.labels.values(), placement.frames)
    points = np.vstack((_table(rects, 2), _table(chain.from_iterable(placement.routes), 2)))
    (left, bottom), (right, top) = points.min(axis=0).tolist(), points.max(axis=0).tolist()
    return left, bottom, right, top


def heading(p: Sequence[float], q: Sequence[float]) -> int | None:
    """The direction from p to q; None if they coincide or the way is slanted."""
    if p[1] == q[1]:
        return None if p[0] == q[0] else EAST if p[0] < q[0] else WEST
    return None if p[0] != q[0] else NORTH if p[1] < q[1] else SOUTH


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise BadDrawing(fault)


def _route_fault(edge: Edge, route: Sequence[Point], placement: Placement) -> str | None:
    if len(route) == 2 and edge.min_length == 1 and edge.shape:  # most edges of most given shapes
        (x0, y0), (x1, y1), boxes = route[0], route[1], placement.boxes
        joins = boxes[edge.tail] == (x0, y0, x0, y0) and boxes[edge.head] == (x1, y1, x1, y1)
        if joins and edge.shape == (heading(route[0], route[1]),):
            return None
    directions: list[int] = []
    first, last = edge.ends
    least = 1 if first.frame >= 0 or last.frame >= 0 else edge.min_length
    for p, q in pairwise(route):
        direction = heading(p, q)
        if direction is None or (directions and (direction - directions[-1]) % 2 == 0):
            return "is not right-angled with one point a bend"
        if least > 1 and abs(p[0] - q[0]) + abs(p[1] - q[1]) < least:
            return "has a segment shorter than its least length"
        directions.append(direction)
    if not directions:
        return "has no route"
    if edge.shape and tuple(directions) != edge.shape and first.frame == last.frame == -1:
        return "has lost its shape"
    for v, frame, point, side in (
        (edge.tail, first.frame, route[0], directions[0]),
        (edge.head, last.frame, route[-1], directions[-1] ^ 2),
    ):
        if not _on_side(placement.boxes[v], point, side) and not (
            frame >= 0 and _on_side(placement.frames[frame], point, side)
        ):
            return f"does not end on the outline of node {v}"
    return None


def _on_side(box: Rect, point: Point, side: int) -> bool:
    axis = side & 1
    return point[axis] == box[side ^ 2] and box[1 - axis] <= point[1 - axis] <= box[3 - axis]


def _check_labels(diagram: Diagram, placement: Placement) -> None:
    asked = chain(
        (("node", v, node.label) for v, node in enumerate(diagram.nodes) if node.label),
        (("group", g, group.label) for g, group in enumerate(diagram.groups) if group.label),
        (
            (kind, e, size)
            for e, edge in enumerate(diagram.edges)
            if edge.label or edge.ends[0].label or edge.ends[1].label
            for kind, size in zip(
                ("edge", "tail", "head"), (edge.label, *(n.label for n in edge.ends))
            )
            if size
        ),
    )
    placed = {(str(kind), index): rect for (kind, index), rect in placement.labels.items()}
    for kind, index, (width, height) in asked:
        _require((kind, index) in placed, f"the {kind} label {index} is missing")
        left, bottom, right, top = placed[kind, index]
        fits = right - left >= width and top - bottom >= height
        if kind == "node" and diagram.nodes[index].label_turns:
            fits |= right - left >= height and top - bottom >= width
        _require(fits, f"the {kind} label {index} has too little room")


def _check_frames(diagram: Diagram, placement: Placement) -> None:
    if not diagram.groups:
        return
    rects = _table([*placement.boxes, *placement.frames], 4)
    home = np.array([n.group for n in diagram.nodes] + [g.parent for g in diagram.groups])
    count = len(diagram.groups)
    # within[g, h]: group h is g or lies in it. The last column stands for "in no group".
    within = np.eye(count, count + 1, dtype=bool)
    for h, group in enumerate(diagram.groups):
        within[:, h] |= within[:, group.parent]
    for g, frame in enumerate(rects[len(diagram.nodes) :]):
        inside = ((frame[:2] <= rects[:, :2]) & (rects[:, 2:] <= frame[2:])).all(axis=1)
        outside = ((frame[2:] < rects[:, :2]) | (rects[:, 2:] < frame[:2])).any(axis=1)
        right = np.where(within[g, home], inside, outside)
        right[len(diagram.nodes) :] |= within[:, g]
        margins = np.minimum(rects[:, :2] - frame[:2], frame[2:] - rects[:, 2:]).min(axis=1)
        tight = (home == g) & (margins < diagram.groups[g].padding) & inside
        _require(not tight.any(), f"the frame of group {g} lacks its padding")
        _require(bool(right.all()), f"the frame of group {g} does not hold just its own nodes")


def _table(rows: Iterable[Sequence[int]], width: int) -> Ints:
    return np.fromiter(chain.from_iterable(rows), np.int64).reshape(-1, width)


def _parts(diagram: Diagram, placement: Placement) -> Iterable[tuple[int, ...]]:
    """Rows of two corners, kind, owner, the nodes that the part may touch (or -1), and for a
    label the gaps that it keeps from anything and from the edges that it does not name.
    """
    for v, (node, box) in enumerate(zip(diagram.nodes, placement.boxes)):
        if node.kind != "branch":
            yield box[0], box[1], box[2], box[3], _NODE, v, v, -1, 0, 0
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        (x0, y0), tail = route[0], edge.tail
        for x1, y1 in route[1:-1]:
            yield x0, y0, x1, y1, _SEGMENT, e, tail, -1, 0, 0
            x0, y0, tail = x1, y1, -1
        yield x0, y0, route[-1][0], route[-1][1], _SEGMENT, e, tail, edge.head, 0, 0
    crowded, gap = set(placement.unmet), diagram.label_spacing
    for (kind, index), rect in placement.labels.items():
        if kind in ("node", "group"):
            own = 0 if kind == "node" and ("node label", index) in crowded else gap
            yield *rect, _LABEL, index, -1, -1, own, own
        elif ("edge label", index) in crowded:
            yield *rect, _LABEL, index, -1, -1, 0, 0
        else:
            own = min(_apart(rect, p, q) for p, q in pairwise(placement.routes[index]))
            yield *rect, _LABEL, index, -1, -1, gap, own + 1
    for g, (left, bottom, right, top) in enumerate(placement.frames):
        ring = (left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)
        for p, q in pairwise(ring):
            yield *p, *q, _FRAME, g, -1, -1, 0, 0


def _apart(rect: Rect, p: Point, q: Point) -> int:
    return max(max(min(p[k], q[k]) - rect[k + 2], rect[k] - max(p[k], q[k])) for k in (0, 1))


def _check_gaps(diagram: Diagram, placement: Placement) -> int:
    parts = _table(_parts(diagram, placement), 10)
    ends = parts[:, :2], parts[:, 2:4]
    parts[:, :2], parts[:, 2:4] = np.minimum(*ends), np.maximum(*ends)
    reach = max(diagram.spacing, diagram.edge_spacing, int(parts[:, 8:].max(initial=1))) - 1
    grown = parts[:, :4] + (0, 0, reach, reach)
    # Without crossings or wide gaps, a part meets only a few others.
    limit = 12 * len(parts) if not reach and diagram.edges and diagram.edges[0].shape else None
    first, second = meeting_pairs(grown, limit)
    crossings, columns = 0, parts.T.copy()
    for at in range(0, len(first), _PAIRS_AT_ONCE):
        i, j = first[at : at + _PAIRS_AT_ONCE], second[at : at + _PAIRS_AT_ONCE]
        fine, crossing = _judge(diagram, columns.take(i, 1), columns.take(j, 1), j == i + 1)
        if not fine.all():
            a, b = (parts[k[~fine][0]] for k in (i, j))
            raise BadDrawing(f"{_KINDS[a[4]]} {a[5]} is too near {_KINDS[b[4]]} {b[5]}")
        crossings += int(crossing.sum())
    return crossings


def _judge(
    diagram: Diagram, a: Ints, b: Ints, in_a_row: NDArray[np.bool_]
) -> tuple[NDArray[np.bool_], NDArray[np.bool_]]:
    """For pairs of parts, with a's kind no later than b's: are they in order, and do they cross?"""
    shared = np.maximum(*(np.minimum(a[2:4], b[2:4]) - np.maximum(a[:2], b[:2])))
    apart = np.maximum(*np.maximum(a[:2] - b[2:4], b[:2] - a[2:4]))
    own = ((a[6] >= 0) & ((a[6] == b[6]) | (a[6] == b[7]))) | (
        (a[7] >= 0) & ((a[7] == b[6]) | (a[7] == b[7]))
    )
    # Ends that share a narrow port may lie closer than edges otherwise do.
    clear = (apart > 0) & ((shared <= 0) | (apart >= diagram.edge_spacing) | own)
    at_a_point = (apart == 0) & (shared == 0)
    crossing = (apart < 0) & (shared == 0) & (a[4] == _SEGMENT) & (b[4] == _SEGMENT)
    joined = at_a_point & (own | (in_a_row & (a[5] == b[5])))
    fine = np.where(b[4] == _SEGMENT, clear | crossing | joined, (apart > 0) | (shared == 0))
    at_a_node = np.where(b[4] == _FRAME, apart >= 0, clear | (own & (apart == 0)))
    fine = np.where(a[4] == _NODE, at_a_node, fine)
    if (labelled := (a[4] == _LABEL) | (b[4] == _LABEL)).any():
        gap = np.where(a[4] == _LABEL, np.where(b[4] == _LABEL, np.minimum(a[8], b[8]), a[8]), b[8])
        gap = np.where((a[4] == _SEGMENT) & (a[5] != b[5]), np.maximum(gap, b[9]), gap)
        fine = np.where(labelled, apart >= gap, fine)
    return np.where(b[4] == _NODE, apart >= max(1, diagram.spacing), fine), crossing
