"""From a model to what compaction is handed, and from its coordinates to a placement."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.constraints.anchors import rect_at
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.draft import Draft, direction_of
from nx_orthocompact.constraints.evening import evened
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Placement, Unmet, flow_of
from nx_orthocompact.model.kitty import kitty_corners
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.rectangles import border
from nx_orthocompact.model.shape import Link, Shape


def instance_of(builder: ConstraintBuilder, balanced: bool = False) -> Instance:
    """Spacing is evened out at the end, unless the problem's pulls keep it `balanced` already."""
    bends = sum(len(strokes) - 1 for strokes in builder.segments)
    last: list[Coordinates] = []

    def even(at: Coordinates) -> Coordinates:
        if balanced:
            return at
        if last[:1] != [at]:  # the placement and the kitty corners are asked for in turn
            last[:] = (at[0][:], at[1][:]), evened(builder, at)
        return last[1]

    return Instance(
        builder.problem,
        lambda at: _place(builder, even(at)),
        bends,
        builder.crossings,
        lambda at: _kitty(builder, even(at)),
    )


def _place(builder: ConstraintBuilder, at: Coordinates) -> Placement:
    draft = builder.read(at)
    labels = {key: rect_at(at, rect) for key, rect in builder.labels.items()}
    return Placement(draft.boxes, draft.routes, labels, draft.frames, list(_unmet(draft)))


def _unmet(draft: Draft) -> Iterator[Unmet]:
    diagram, boxes = draft.diagram, draft.boxes
    for v, (node, size) in enumerate(zip(diagram.nodes, draft.assignment.sizes)):
        if size != node.size and (
            node.size != (0, 0) or sum(map(len, draft.assignment.bundles[v])) <= 4
        ):
            yield Unmet("size", v)
    for e, edge in enumerate(diagram.edges):
        if not _at_port(draft, e, 0):
            yield Unmet("tail port", e)
        if not _at_port(draft, e, 1):
            yield Unmet("head port", e)
        if abs(edge.flow) > 1 and (flow := flow_of(diagram, e)) is not None:
            lead = boxes[edge.head][flow] - boxes[edge.tail][flow ^ 2]
            if (-lead if flow & 2 else lead) <= 0:
                yield Unmet("flow", e)


def _at_port(draft: Draft, e: int, which: int) -> bool:
    edge, route = draft.diagram.edges[e], draft.routes[e]
    if not edge.ends[which].ports:
        return True
    v, (end, inner) = (edge.head, route[:-3:-1]) if which else (edge.tail, route[:2])
    side = direction_of(end, inner)
    if (e, which) not in draft.assignment.ranges:
        return any(port.side == side for port in edge.ends[which].ports)
    axis = along(side)
    growth = draft.assignment.sizes[v][axis] - draft.diagram.nodes[v].size[axis]
    place = end[axis] - draft.boxes[v][axis] - growth // 2
    return any(
        port.side == side and (not port.span or port.span[0] <= place <= port.span[1])
        for port in edge.ends[which].ports
    )


def _kitty(builder: ConstraintBuilder, at: Coordinates) -> Sequence[Point]:
    """The kitty corners of the shape in which boxes and frames are cycles."""
    draft = builder.read(at)
    sides = [(p, q) for box in draft.boxes for p, q in pairwise(border(box)) if p != q]
    strokes = sorted({(min(s), max(s)) for s in (*draft.strokes(), *sides)})
    stops = [{p, q} for p, q in strokes]
    rects = np.array([p + q for p, q in strokes], np.int64).reshape(-1, 4)
    i, j = meeting_pairs(rects)
    for a, b, (x, y) in zip(
        i.tolist(), j.tolist(), np.maximum(rects[i, :2], rects[j, :2]).tolist()
    ):
        stops[a].add((x, y))
        stops[b].add((x, y))
    points = sorted(set().union(*stops))
    number = {point: v for v, point in enumerate(points)}
    links = [
        Link(number[p], number[q], direction_of(p, q))
        for on in stops
        for p, q in pairwise(sorted(on))
    ]
    return [points[v] for v in kitty_corners(Shape(len(points), links))]
