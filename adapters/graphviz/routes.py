"""The core's routes, which end on boxes, carried on to the outlines and written as splines."""

import math
from collections.abc import Iterator, Sequence

from nx_orthocompact.adapters.common.curves import HUGGING, Setback, curved, is_straight, pieces_of
from nx_orthocompact.adapters.graphviz.dot.document import DotEdge, flag
from nx_orthocompact.adapters.graphviz.dot.measure import Arrow, Measures, NodeMeasure
from nx_orthocompact.adapters.graphviz.dot.outline import Area, Outline, Spot
from nx_orthocompact.adapters.graphviz.intake import Intake
from nx_orthocompact.adapters.graphviz.ports import Target
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Placement
from nx_orthocompact.model.rectangles import border, hull, middle
from nx_orthocompact.model.verify import heading

JOG = 5  # between two edges that draw together in an apron

_DOT = 6  # a junction this small hides the lines that run into it


def outline_routes(intake: Intake, measures: Measures, placement: Placement) -> list[list[Spot]]:
    """For each edge of the diagram, its route from one real outline or field to the other.

    An end that would run into another on its way in stops earlier: on the outline, or on the box.
    At a junction that is blank or a mere dot, lines without an arrowhead meet in the middle.
    """
    routes: list[list[Spot]] = [list(line) for line in placement.routes]
    stubs: list[list[Area]] = [[] for _ in placement.boxes]
    gap = intake.diagram.port_spacing or 1
    # Lines that share a trunk with an arrowhead end where it does.
    pointed = {
        line[-k]
        for e, line in zip(intake.edges, routes)
        for k in (0, 1)
        if measures.edges[e].arrows[k]
    }
    for edge, targets, route in zip(intake.diagram.edges, intake.targets, routes):
        for v, own, target, (end, inner) in zip(edge[:2], edge.ends, targets, ((0, 1), (-1, -2))):
            measured, box = measures.nodes[v], placement.boxes[v]
            if intake.diagram.nodes[v].kind == "junction" and own.frame < 0:
                meets = v in intake.blank or (
                    max(measured.size) < _DOT and route[end] not in pointed
                )
                if meets and heading(middle(box), route[inner]) is not None:
                    route[end] = middle(box)
                    continue
            at_port = heading(route[end], route[inner]) in [port.side for port in own.ports]
            stops = _stops(target if at_port else Target(), measured)
            for point in _end_points(route[end], route[inner], box, stops):
                stub = hull([route[end], point])
                others = (other for other in stubs[v] if other != stub)  # the same is a trunk
                if not any(_in_the_way(stub, other, gap, bool(target.field)) for other in others):
                    route[end] = point
                    if stub[:2] != stub[2:]:
                        stubs[v].append(stub)
                    break
    _funnel(intake, measures, placement, routes)
    return routes


def _funnel(
    intake: Intake, measures: Measures, placement: Placement, routes: list[list[Spot]]
) -> None:
    """Where ends on one side of an apron miss the node, all of them step in to share its side."""
    sides: dict[tuple[int, int], list[tuple[float, int, int]]] = {}
    for e, (edge, line) in enumerate(zip(intake.diagram.edges, placement.routes)):
        for k, (v, run) in enumerate(zip(edge[:2], (line[:2], line[:-3:-1]))):
            side = heading(*run) or 0
            if measures.nodes[v].apron[side & 1] and edge.ends[k].frame < 0:
                sides.setdefault((v, side), []).append((run[0][1 - (side & 1)], e, k))
    for (v, side), ends in sides.items():
        axis, node, box = side & 1, measures.nodes[v], placement.boxes[v]
        centre, reach = middle(box), max(1, node.outline.core()[1 - axis] - 2)
        old = sorted({at for at, _, _ in ends})
        if max(abs(at - centre[1 - axis]) for at in old) <= reach or any(
            intake.targets[e][k].field for _, e, k in ends
        ):
            continue
        new = [centre[1 - axis] + reach * ((2 * i + 1) / len(old) - 1) for i in range(len(old))]
        for at, e, k in ends:
            i = old.index(at)
            # An end turns after those that lie in its way, which are the ones nearer the middle.
            ahead = range(i + 1, len(old)) if new[i] > at else range(i)
            level = 1 + sum((new[j] > old[j]) == (new[i] > at) for j in ahead)
            level = min(JOG * level, node.apron[axis] - 1)
            turn = box[side ^ 2] - (level if side < 2 else -level)
            stop = centre[axis] + (node.outline.hit(side, new[i] - centre[1 - axis]) or 0)
            steps = [(stop, new[i]), (turn, new[i]), (turn, at)]
            steps = steps if abs(new[i] - at) > 1 else [(stop, at)]
            way = [(b, a) if axis else (a, b) for a, b in steps]
            routes[e] = [*routes[e][:-1], *way[::-1]] if k else [*way, *routes[e][1:]]


def stray_ends(
    intake: Intake, measures: Measures, placement: Placement
) -> Iterator[tuple[int, int]]:
    """The ends that miss their field or outline: an edge, and 0 for its tail or 1 for its head."""
    routes = outline_routes(intake, measures, placement)
    for e, (edge, route) in enumerate(zip(intake.diagram.edges, routes)):
        for which, (v, line) in enumerate(zip(edge[:2], (route, route[::-1]))):
            side = heading(*line[:2]) or 0
            at = [a - b for a, b in zip(line[0], middle(placement.boxes[v]))]
            stop = _stops(intake.targets[e][which], measures.nodes[v])[0]
            hit = stop.hit(side, at[1 - (side & 1)])
            free = edge.ends[which].frame >= 0 or intake.diagram.nodes[v].kind == "junction"
            if not free and (hit is None or abs(hit - at[side & 1]) > 1):
                yield e, which


def _stops(target: Target, node: NodeMeasure) -> list[Outline]:
    """Where an end may stop, the best first. A label may spill over its node's outline."""
    field = [Outline.of([border(target.field)])] if target.field else []
    label = [Outline.of([border(node.content)])] if node.content else []
    return [*field, node.outline, *label]


def _end_points(end: Spot, inner: Spot, box: Rect, stops: Sequence[Outline]) -> Iterator[Spot]:
    side = heading(end, inner)
    assert side is not None
    axis, centre = side & 1, middle(box)
    for stop in stops if end[axis] == box[side ^ 2] else ():  # or else it stops on a frame
        if (hit := stop.hit(side, end[1 - axis] - centre[1 - axis])) is not None:
            at = min(max(centre[axis] + hit, box[axis]), box[axis + 2])
            yield (end[0], at) if axis else (at, end[1])


def _in_the_way(a: Area, b: Area, gap: int, may_cross: bool) -> bool:
    """Do two lines run along each other, or meet?"""
    low, high = sorted(min(a[k + 2], b[k + 2]) - max(a[k], b[k]) for k in (0, 1))
    crossing = may_cross and all(a[k] + 1 < b[k + 2] and b[k] + 1 < a[k + 2] for k in (0, 1))
    return (high > 0 and low > -gap) or (low > -0.5 and not crossing)


def unclipped(
    route: Sequence[Spot], edge: DotEdge, targets: Sequence[Target], boxes: Sequence[Rect]
) -> list[Spot]:
    """With `tailclip=false` or `headclip=false` a route goes on to the middle of node or field."""
    line = list(route)
    for v, key, target in zip((edge.head, edge.tail), ("headclip", "tailclip"), targets[::-1]):
        if not flag(edge.attrs, key, True) and not target.compass:
            (x, y), (dx, dy) = middle(boxes[v]), middle(target.field or (0, 0, 0, 0))
            end, centre = line[-1], (x + dx, y + dy)
            if boxes[v][0] <= end[0] <= boxes[v][2] and boxes[v][1] <= end[1] <= boxes[v][3]:
                line[-1] = (end[0], centre[1]) if end[0] == line[-2][0] else (centre[0], end[1])
                line += [centre] if math.dist(line[-1], centre) > 1 else []
        line.reverse()
    return line


def hidden_route(tail: Rect, head: Rect) -> list[Spot]:
    """For an invisible edge that was left out of the diagram: any right-angled way will do."""
    (x, y), (u, v) = middle(tail), middle(head)
    return list(dict.fromkeys([(x, y), (x, v), (u, v)])) if tail != head else [(x, y), (x, tail[3])]


def spline(
    route: Sequence[Spot],
    arrows: Sequence[Arrow | None],
    setbacks: Sequence[Setback],
    strands: int = 1,
) -> str:
    """An edge's `pos`. The line stops where an arrowhead starts; the tail's tip must come first."""
    line, words = list(route), []
    lengths = [arrow.length if arrow else 0 for arrow in arrows]
    for mark, length, end, inner in zip("se", lengths, (0, -1), (1, -2)):
        if length:
            tip, towards = route[end], route[inner]
            needed = sum(lengths) if len(route) == 2 else length
            part = length / max(math.dist(tip, towards), needed + 1)
            x, y = (a + (b - a) * part for a, b in zip(tip, towards))
            line[end] = x, y
            words.append(f"{mark},{numbers(tip)}")
    words.append(numbers(line[0]))
    for piece in pieces_of(curved(line, setbacks, HUGGING)):
        p, *handles, q = piece
        # The strands of a colour list are set off along the tangents, so none of those may vanish.
        if strands > 1 and is_straight(piece):
            handles = [(p[0] + (q[0] - p[0]) * t, p[1] + (q[1] - p[1]) * t) for t in (0.25, 0.75)]
        words += map(numbers, (*handles, q))
    return " ".join(words)


def numbers(values: Sequence[float]) -> str:
    return ",".join(f"{round(value, 2) + 0:.12g}" for value in values)
