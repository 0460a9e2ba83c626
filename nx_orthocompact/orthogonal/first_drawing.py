"""A first drawing of any shape, whatever the sizes of its boxes and labels.

The edges on one side of a node leave along a common stub, from which all but one turn off, the
outermost first. That is a shape of points, which a dissection draws. Enlarged enough, the drawing
has room for boxes, labels and the gaps between ends.
"""

from collections.abc import Mapping, Sequence

from nx_orthocompact.compaction.core.dissection import dissect
from nx_orthocompact.constraints.draft import (
    Draft,
    PortAssignment,
    assign_ports,
    clearance,
    direction_of,
)
from nx_orthocompact.constraints.sides import rising
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, Port
from nx_orthocompact.model.rectangles import hull
from nx_orthocompact.model.shape import Link, Shape
from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.orthogonal.darts import Darts, by_side
from nx_orthocompact.orthogonal.kandinsky import middle_of


class Skeleton:
    """The shape of points. Vertices of the planarization keep their numbers."""

    def __init__(self, darts: Darts, turns: Turns) -> None:
        self.darts, self._turns = darts, turns
        self._size = len(darts.plane.rotation)
        self._links: list[Link] = []
        self._fork = list(darts.plane.origin)  # dart -> the vertex where it leaves its stub
        self._aside = [0] * darts.count  # dart -> the turn by which it leaves its stub
        for v, ring in enumerate(darts.plane.rotation[: len(darts.rings)]):
            if len({turns.direction[dart] & 3 for dart in ring}) < len(ring):
                for side, bundle in enumerate(by_side(ring, turns.direction)):
                    self._stub(v, side, bundle)
        self._runs = [self._run(dart) for dart in range(0, darts.count, 2)]
        self.shape = Shape(self._size, self._links)

    def path(self, darts: Sequence[int]) -> list[int]:
        """The vertices along these darts, but for those of a stub that it passes straight."""
        path = [self.darts.plane.origin[darts[0]]]
        for dart in darts:
            run = self._runs[dart >> 1]
            path += run[-2::-1] if dart & 1 else run[1:]
        return path

    def _stub(self, v: int, side: int, bundle: list[int]) -> None:
        if len(bundle) < 2:
            return
        drawn = [dart for dart in bundle if dart in self.darts.end] or bundle
        middle = bundle.index(drawn[middle_of(drawn, self._turns)])
        for rank in range(max(middle, len(bundle) - 1 - middle), 0, -1):
            self._links.append(Link(v, self._size, side))
            v, self._size = self._size, self._size + 1
            for turn in (-1, 1):
                if 0 <= middle + turn * rank < len(bundle):
                    dart = bundle[middle + turn * rank]
                    self._fork[dart], self._aside[dart] = v, turn
        self._fork[bundle[middle]] = v

    def _run(self, dart: int) -> list[int]:
        """Draw a link, with a jog at an end that must turn off its stub and has no bend for it."""
        way, twin = self._turns.way(dart), dart ^ 1
        if turn := self._aside[dart]:
            # A lone bend cannot serve both ends.
            lone = len(way) == 2 and self._aside[twin] == -turn and twin in self._turns.paid
            apt = self._turns.first_turn(dart) == turn and not lone
            way = way[1:] if apt else [(way[0] + turn) & 3, *way]
        if turn := self._aside[twin]:
            last = (way[-1] + turn) & 3
            way = way[:-1] if way[-2:-1] == [last] else [*way, last]
        bends = range(self._size, self._size + len(way) - 1)
        self._size += len(bends)
        run = [self._fork[dart], *bends, self._fork[twin]]
        self._links += map(Link, run, run[1:], way)
        origin = self.darts.plane.origin
        return (
            [origin[dart]] * (origin[dart] != run[0])
            + run
            + [origin[twin]] * (origin[twin] != run[-1])
        )


def rough_draft(
    darts: Darts, turns: Turns, ports: Mapping[int, Port], points: Sequence[Point] | None = None
) -> tuple[Draft, int]:
    """A valid drawing without labels, and the step of the coarse grid that it stands on."""
    diagram, skeleton = darts.diagram, Skeleton(darts, turns)
    bundles = [
        [[darts.end[dart] for dart in rising(side, bundle)] for side, bundle in enumerate(sides)]
        for sides in (by_side(ring, turns.direction) for ring in darts.rings)
    ]
    assignment = assign_ports(
        diagram, bundles, {darts.end[dart]: port for dart, port in ports.items()}
    )
    points = points or dissect(skeleton.shape)
    lines = [_corners([points[v] for v in skeleton.path(path)]) for path in darts.paths]
    shifts = _shifts(diagram, assignment, lines)
    reach = max(abs(shift) for axis in shifts for shift in axis)
    unit = 8 * (reach + clearance(diagram, assignment))
    boxes = []
    for (x, y), dx, dy, (width, height) in zip(points, *shifts, assignment.sizes):
        boxes.append((unit * x + dx, unit * y + dy, unit * x + dx + width, unit * y + dy + height))
    routes = []
    for e, (edge, line) in enumerate(zip(diagram.edges, lines)):
        route = [[unit * x, unit * y] for x, y in line]
        for which, v, end, inner in ((0, edge.tail, 0, 1), (1, edge.head, -1, -2)):
            if port_range := assignment.ranges.get((e, which)):
                side = direction_of(line[end], line[inner])
                across = 1 - (side & 1)
                route[end][side & 1] = boxes[v][side ^ 2]
                route[end][across] = route[inner][across] = boxes[v][across] + port_range.home
        routes.append([(x, y) for x, y in route])
    frames = [
        hull([(unit * points[v][0], unit * points[v][1]) for v in skeleton.path(frame)])
        for frame in darts.plane.frames
    ]
    return Draft(diagram, assignment, boxes, routes, frames), unit


def _corners(line: list[Point]) -> list[Point]:
    inner = (q for p, q, r in zip(line, line[1:], line[2:]) if p[0] != r[0] and p[1] != r[1])
    return [line[0], *inner, line[-1]]


def _shifts(
    diagram: Diagram, assignment: PortAssignment, lines: Sequence[list[Point]]
) -> list[list[int]]:
    """How far each node lies off its grid point, for straight edges to meet their ports.

    A side has one straight edge at most, so on each axis they form paths.
    """
    shifts = [[-(size[axis] // 2) for size in assignment.sizes] for axis in (0, 1)]
    straight = []
    for e, (edge, line) in enumerate(zip(diagram.edges, lines)):
        if len(line) == 2 and (e, 0) in assignment.ranges and (e, 1) in assignment.ranges:
            ends = [
                (edge.tail, assignment.ranges[e, 0].home),
                (edge.head, assignment.ranges[e, 1].home),
            ]
            across = int(line[0][1] == line[1][1])
            straight.append((min(line), across, ends if line[0] < line[1] else ends[::-1]))
    for _, across, ((u, leaving), (v, arriving)) in sorted(straight):
        shifts[across][v] = shifts[across][u] + leaving - arriving
    return shifts
