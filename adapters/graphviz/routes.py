"""The core's routes, which end on boxes, carried on to the outlines and written as splines."""

import math
from collections.abc import Sequence
from itertools import pairwise

from nx_orthocompact.adapters.graphviz.intake import Intake
from nx_orthocompact.adapters.graphviz.measure import Arrow, Measures
from nx_orthocompact.adapters.graphviz.outline import Outline, Spot, border, middle
from nx_orthocompact.representation.compass import Point, Rect
from nx_orthocompact.representation.diagram import Placement
from nx_orthocompact.representation.verify import heading


def moored_routes(intake: Intake, measures: Measures, placement: Placement) -> list[list[Spot]]:
    """For each edge of the diagram, its route from one real outline or field to the other."""
    routes = []
    for edge, targets, line in zip(intake.diagram.edges, intake.targets, placement.routes):
        route: list[Spot] = list(line)
        for v, target, (end, inner) in zip(edge[:2], targets, ((0, 1), (-1, -2))):
            stops = [Outline.of([border(target.field)])] if target.field else []
            stops.append(measures.nodes[v].outline)
            route[end] = _moored(line[end], line[inner], placement.boxes[v], stops)
        routes.append(route)
    return routes


def _moored(end: Point, inner: Point, box: Rect, stops: Sequence[Outline]) -> Spot:
    side = heading(end, inner)
    assert side is not None
    axis, centre = side & 1, middle(box)
    if end[axis] != box[side ^ 2]:
        return end  # it stops on a frame
    for stop in stops:
        if (hit := stop.hit(side, end[1 - axis] - centre[1 - axis])) is not None:
            at = min(max(centre[axis] + hit, box[axis]), box[axis + 2])
            return (end[0], at) if axis else (at, end[1])
    return end


def hidden_route(tail: Rect, head: Rect) -> list[Spot]:
    """For an invisible edge that was left out of the diagram: any right-angled way will do."""
    (x, y), (u, v) = middle(tail), middle(head)
    return list(dict.fromkeys([(x, y), (x, v), (u, v)])) if tail != head else [(x, y), (x, tail[3])]


def spline(route: Sequence[Spot], arrows: Sequence[Arrow | None]) -> str:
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
    for p, q in pairwise(line):
        words += [numbers(p), numbers(q), numbers(q)]
    return " ".join(words)


def numbers(values: Sequence[float]) -> str:
    return ",".join(f"{round(value, 2) + 0:.12g}" for value in values)
