"""The one reader of sketches: routes without their noise, and whether they are right-angled.

A right-angled sketch gives `Line`s, whose shape is kept. Any other gives polylines, of which only
the topology and the rough bearings are.
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from nx_orthocompact.model.diagram import Diagram, Sketch
from nx_orthocompact.sketch import tuning

Place = tuple[float, float]
Polyline = list[complex]


class Line(NamedTuple):
    """A right-angled route."""

    directions: list[int]
    points: list[Place]

    def from_end(self, which: int) -> "Line":
        return Line([d ^ 2 for d in self.directions[::-1]], self.points[::-1]) if which else self


def routes_of(diagram: Diagram, sketch: Sketch) -> list[list[Place]]:
    """An edge without a route runs straight from centre to centre."""
    return [
        list(route or (sketch.pos[edge.tail], sketch.pos[edge.head]))
        for edge, route in zip(diagram.edges, sketch.routes or [()] * len(diagram.edges))
    ]


def right_angled(diagram: Diagram, sketch: Sketch, clip: bool = False) -> list[Line] | None:
    """None if a route is slanted. With `clip`, bends inside an edge's own nodes are left out."""
    routes = routes_of(diagram, sketch)
    lengths = [sum(abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(r)) for r in routes]
    noise = min(tuning.NOISE, diagram.edge_spacing / 8, median(lengths or [0]) / 25)
    lines = []
    for edge, route in zip(diagram.edges, routes):
        for v in (edge.tail, edge.head) if clip else ():
            centre, size = sketch.pos[v], diagram.nodes[v].size
            while route[2:] and all(
                abs(route[1][k] - centre[k]) <= size[k] / 2 + noise for k in (0, 1)
            ):
                del route[0]
            route.reverse()
        if not (line := line_of(route, noise)):
            return None
        lines.append(line)
    return lines


def line_of(route: Sequence[Place], noise: float = 0) -> Line | None:
    """A route with one point a bend; None if it is slanted, turns back, or goes nowhere."""
    directions: list[int] = []
    points = [route[0]]
    for point in route[1:]:
        last = points[-1]
        step = point[0] - last[0], point[1] - last[1]
        axis = int(abs(step[1]) > abs(step[0]))
        if abs(step[axis]) <= noise:
            continue
        direction = axis + 2 * (step[axis] < 0)
        if abs(step[1 - axis]) > noise or directions[-1:] == [direction ^ 2]:
            return None
        if directions[-1:] == [direction]:
            del points[-1], directions[-1]
        points.append((last[0], point[1]) if axis else (point[0], last[1]))
        directions.append(direction)
    return Line(directions, points) if directions else None


def ranks(points: Sequence[Place], rounding: float = 0) -> list[dict[float, int]]:
    """By axis, the rank of each coordinate. Those closer than this part of the whole share one."""
    tables = []
    for axis in (0, 1):
        ordered = sorted({point[axis] for point in points})
        noise = rounding * max(1e-3 * abs(ordered[0]), ordered[-1] - ordered[0])
        tables.append(table := {ordered[0]: 0})
        for below, value in pairwise(ordered):
            table[value] = table[below] + (value - below > noise)
    return tables


def polylines(diagram: Diagram, sketch: Sketch) -> tuple[list[complex], list[Polyline], float]:
    """The centres, the edges from centre to centre, and the length of the sketch's longer side."""
    pos = [complex(*point) for point in sketch.pos]
    routes = [[complex(*point) for point in route] for route in routes_of(diagram, sketch)]
    low, high = corners([*pos, *(z for route in routes for z in route)] or [0j])
    extent = max((high - low).real, (high - low).imag)
    edges = [
        _simplified([pos[edge.tail], *route, pos[edge.head]], extent * tuning.GRAIN)
        for edge, route in zip(diagram.edges, routes)
    ]
    return pos, edges, extent


def corners(points: Iterable[complex]) -> tuple[complex, complex]:
    """The lower left and upper right of the points' bounding box."""
    xs, ys = zip(*((z.real, z.imag) for z in points))
    return complex(min(xs), min(ys)), complex(max(xs), max(ys))


def _simplified(points: Polyline, grain: float) -> Polyline:
    """Without points at which the line goes straight on, stays, or turns back on itself."""
    line = points[:1]
    for z in points[1:]:
        while len(line) > 1:
            a, b = line[-1] - line[-2], z - line[-1]
            if abs((a.conjugate() * b).imag) > grain * max(abs(a), abs(b)):
                break
            line.pop()
        line.append(z)
    return line
