"""A valid placement as a draft, so that it can be compacted with its shape kept."""

from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.constraints.draft import Draft, PortAssignment, Spot, label_gap
from nx_orthocompact.constraints.sides import Claim, PortRange, Side, along
from nx_orthocompact.model.compass import Point, Rect, direction_of
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, LabelKey, Placement
from nx_orthocompact.model.verify import BadDrawing


def draft_of(diagram: Diagram, placement: Placement) -> Draft:
    """No edges may share a trunk, and each label must lie at its gap from what it names."""
    spots: dict[LabelKey, Spot] = {}
    titles: dict[int, int] = {}
    for (kind, i), rect in placement.labels.items():
        if kind == "group":
            titles[i] = rect[0]
        elif kind == "node":
            spots[kind, i] = _by_node(placement.boxes[i], rect)
        else:
            gap = diagram.edges[i].width // 2 + label_gap(diagram)
            spots[kind, i] = _by_edge(list(placement.routes[i]), rect, gap)
    assignment = _assignment(diagram, placement)
    boxes, routes, frames = placement.boxes, placement.routes, placement.frames
    return Draft(diagram, assignment, boxes, routes, frames, spots, titles)


def _assignment(diagram: Diagram, placement: Placement) -> PortAssignment:
    found: list[list[list[tuple[int, EdgeEnd]]]] = [[[], [], [], []] for _ in diagram.nodes]
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        for which, (end, inner) in enumerate((route[:2], route[:-3:-1])):
            if edge.ends[which].frame < 0:
                v, side = edge[:2][which], direction_of(end, inner)
                at = end[along(side)] - placement.boxes[v][along(side)]
                found[v][side].append((at, (e, which)))
    sizes = [(right - left, top - bottom) for left, bottom, right, top in placement.boxes]
    ranges: dict[EdgeEnd, PortRange] = {}
    known: dict[object, list[PortRange]] = {}
    roomy = replace(diagram, port_spacing=None)
    for node, size, sides in zip(diagram.nodes, sizes, found):
        for side, ends in enumerate(sides):
            if not ends:
                continue
            ends.sort()
            axis = along(side)
            claims = tuple(_claim(diagram, end, side, at) for at, end in ends)
            key = node.size[axis], node.inset[axis], node.kind, size[axis], claims
            if key not in known:
                known[key] = Side(roomy, node, axis, claims).ranges(size[axis], centred=False)
            before = -size[axis]
            for (at, end), (low, high, home, gap) in zip(ends, known[key]):
                ranges[end] = PortRange(min(low, at), max(high, at), home, min(gap, at - before))
                before = at
    bundles = [[[end for _, end in ends] for ends in sides] for sides in found]
    return PortAssignment(sizes, bundles, ranges)


def _claim(diagram: Diagram, end: EdgeEnd, side: int, at: int) -> Claim:
    edge = diagram.edges[end[0]]
    spans = [port.span for port in edge.ends[end[1]].ports if port.side == side]
    nearest = min(
        spans, key=lambda span: max(span[0] - at, at - span[1]) if span else 0, default=None
    )
    return Claim(edge.width, nearest)


def _by_node(box: Rect, label: Rect) -> Spot:
    apart = label[0] - box[2], label[1] - box[3], box[0] - label[2], box[1] - label[3]
    size, offset = (
        (label[2] - label[0], label[3] - label[1]),
        (label[0] - box[0], label[1] - box[1]),
    )
    return Spot(size, apart.index(max(apart)), offset=offset)


def _by_edge(route: list[Point], label: Rect, gap: int) -> Spot:
    size = label[2] - label[0], label[3] - label[1]
    for segment, (p, q) in enumerate(pairwise(route)):
        axis = direction_of(p, q) & 1
        middle, across = label[axis] + size[axis] // 2, 1 - axis
        if min(p[axis], q[axis]) <= middle <= max(p[axis], q[axis]):
            if label[across] - p[across] == gap:
                return Spot(size, across, segment, middle)
            if p[across] - label[across + 2] == gap:
                return Spot(size, across + 2, segment, middle)
    raise BadDrawing("a label is not beside its edge")
