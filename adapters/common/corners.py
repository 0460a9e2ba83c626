"""How far each corner of a drawing is rounded. Lengths are points or pixels.

An edge curves into its trunk like a railway switch, so a join never looks like a crossing. A curve
starts and ends on the two arms of its corner, and those two distances are its setback. It ends
before the next line that meets either arm, and keeps clear of what lies between the arms.
"""

import math
from bisect import bisect_left, bisect_right, insort
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.common.curves import Arc, Setback, Spot
from nx_orthocompact.constraints.labelling import Area, Crowd
from nx_orthocompact.model.rectangles import border, hull

_JOIN = 2  # times the usual setback, since a join has more to say than a bend
_PENS = 4  # the usual setback is at least this many widths of its line
_SHAFT = 3  # of straight line behind an arrowhead
_SEEN = 6  # the shaft gives way until the curve before it has this much
_LEAST_SHAFT = 0.1  # of the line between a corner and an arrowhead; it never gives way further
_CLEAR = 1.5  # between a curve and a label or a node
_LEAST = 0.25  # a shorter setback cannot be seen

_STARTS, _ASKS, _ENDS = range(3)  # the order of events at one place of a sweep


class Route(NamedTuple):
    points: Sequence[Spot]  # from tip to tip
    radius: float | None  # None asks for the usual one
    arrows: Sequence[float] = (0, 0)  # the lengths of the arrowheads at its start and its end
    width: float = 1


class _Arm(NamedTuple):
    at: Spot
    axis: int
    sign: int


class _Corner(NamedTuple):
    """Routes that turn in one place between the same two directions have one corner."""

    at: Spot
    signs: tuple[int, int]  # of the way along its level arm, and along its upright one

    def arm(self, axis: int) -> _Arm:
        return _Arm(self.at, axis, self.signs[axis])

    def offsets(self, point: Sequence[float]) -> Spot:
        """Where a point lies, measured along the two arms."""
        return self.signs[0] * (point[0] - self.at[0]), self.signs[1] * (point[1] - self.at[1])

    def area(self, size: Spot) -> Area:
        far = self.at[0] + self.signs[0] * size[0], self.at[1] + self.signs[1] * size[1]
        return hull([self.at, far])


class _Wish(NamedTuple):
    """What the routes through a corner ask for."""

    radius: float
    most: Spot  # along each axis, the radius or what the arrowheads leave of it
    stretch: float
    width: float

    def within(self, room: Sequence[float]) -> Spot:
        """The largest size of curve, along each axis, that this room allows."""
        x, y = map(min, self.most, room)
        return min(x, self.stretch * y), min(y, self.stretch * x)


def setbacks(
    routes: Sequence[Route], arc: Arc, boxes: Iterable[Area] = (), frames: Iterable[Area] = ()
) -> list[list[Setback]]:
    """For each route, the setback at each of its inner points. `boxes` are nodes and labels."""
    if all(route.radius == 0 or len(route.points) < 3 for route in routes):
        return [[(0, 0)] * (len(route.points) - 2) for route in routes]
    corners = [_corners_of(route.points) for route in routes]
    runs = _runs(routes)
    wishes = _wishes(routes, corners, runs, arc)
    sizes = _shared_out(wishes, _next_stops(wishes, routes, runs))
    sides = [hull(side) for frame in frames for side in pairwise(border(frame))]
    sizes = _cleared(sizes, wishes, [*boxes, *sides], arc)
    return [list(_in_order(route.points, own, sizes)) for route, own in zip(routes, corners)]


def _corners_of(points: Sequence[Spot]) -> list[_Corner | None]:
    """One for each inner point, with None where the line does not turn by a right angle."""
    found: list[_Corner | None] = []
    for before, (x, y), after in zip(points, points[1:], points[2:]):
        level, upright = (before, after) if before[1] == y else (after, before)
        if level[1] == y and level[0] != x and upright[0] == x and upright[1] != y:
            signs = 1 if level[0] > x else -1, 1 if upright[1] > y else -1
            found.append(_Corner((x, y), signs))
        else:
            found.append(None)
    return found


def _in_order(
    points: Sequence[Spot], corners: Sequence[_Corner | None], sizes: Mapping[_Corner, Spot]
) -> Iterator[Setback]:
    for before, corner in zip(points, corners):
        if corner is None or min(sizes[corner]) < _LEAST:
            yield 0, 0
        else:
            x, y = sizes[corner]
            yield (x, y) if before[1] == corner.at[1] else (y, x)


Runs = Mapping[tuple[int, float], Sequence[tuple[float, float]]]


def _runs(routes: Sequence[Route]) -> Runs:
    """By an axis and a place across it, the stretches that lines cover there, in order.

    Segments that overlap or touch are one run, so a trunk counts once.
    """
    spans = defaultdict(list)
    for route in routes:
        for p, q in pairwise(route.points):
            for axis in 0, 1:
                if p[1 - axis] == q[1 - axis]:
                    spans[axis, p[1 - axis]].append((min(p[axis], q[axis]), max(p[axis], q[axis])))
    runs: dict[tuple[int, float], list[tuple[float, float]]] = {}
    for line, own in spans.items():
        merged = runs[line] = []
        for low, high in sorted(own):
            if merged and low <= merged[-1][1]:
                merged[-1] = merged[-1][0], max(merged[-1][1], high)
            else:
                merged.append((low, high))
    return runs


def _is_join(corner: _Corner, runs: Runs) -> bool:
    """Whether some line leaves the corner in a third direction."""
    for axis in 0, 1:
        own, at = runs[axis, corner.at[1 - axis]], corner.at[axis]
        low, high = own[bisect_right(own, (at, math.inf)) - 1]
        if low < at < high:
            return True
    return False


def _wishes(
    routes: Sequence[Route], corners: Sequence[Sequence[_Corner | None]], runs: Runs, arc: Arc
) -> dict[_Corner, _Wish]:
    """Routes that share a corner must curve alike, so the least that any of them asks for holds."""
    users = defaultdict(list)
    for route, own in zip(routes, corners):
        for i, corner in enumerate(own, 1):
            if corner:
                users[corner].append((route, i))
    ends = {end for route in routes for end in (route.points[0], route.points[-1])}
    wishes = {}
    for corner, own_users in users.items():
        join = _is_join(corner, runs)
        width = max(route.width for route, _ in own_users)
        usual = max(arc.usual, _PENS * width) * (_JOIN if join else 1)
        radius = min(usual if route.radius is None else route.radius for route, _ in own_users)
        if corner.at in ends:  # a curve would miss the line that ends here
            radius = 0
        most = [radius, radius]
        for route, i in own_users:
            for axis, room in _behind_arrows(route, i):
                most[axis] = min(most[axis], room)
        wishes[corner] = _Wish(radius, (most[0], most[1]), arc.stretch if join else 1, width)
    return wishes


def _behind_arrows(route: Route, i: int) -> Iterator[tuple[int, float]]:
    """For each arrowhead next to the i-th point: the axis, and the room that its shaft leaves."""
    corner = route.points[i]
    for end, neighbour, arrow in zip((0, -1), (1, len(route.points) - 2), route.arrows):
        if arrow and i == neighbour:
            tip = route.points[end]
            free = max(0, math.dist(corner, tip) - arrow)
            shaft = min(_SHAFT, max(free - _SEEN, _LEAST_SHAFT * free))
            yield int(tip[0] == corner[0]), free - shaft


def _next_stops(
    corners: Iterable[_Corner], routes: Sequence[Route], runs: Runs
) -> dict[_Arm, Spot]:
    """For each arm, the nearest point where a line crosses it, joins it, turns from it or ends.

    Each axis is swept once, with the lines that lie across the sweep kept in order.
    """
    events: list[list[tuple[float, int, float, int]]] = [[], []]
    for (axis, at), own in runs.items():
        for low, high in own:
            events[1 - axis] += (low, _STARTS, at, 0), (high, _ENDS, at, 0)
    ends = dict.fromkeys(end for route in routes for end in (route.points[0], route.points[-1]))
    for axis in 0, 1:
        for end in ends:
            events[axis] += ((end[1 - axis], kind, end[axis], 0) for kind in (_STARTS, _ENDS))
        events[axis] += ((at[1 - axis], _ASKS, at[axis], signs[axis]) for at, signs in corners)
    stops = {}
    for axis in 0, 1:
        across: list[float] = []
        for line, kind, at, sign in sorted(events[axis]):
            if kind == _STARTS:
                insort(across, at)
            elif kind == _ENDS:
                del across[bisect_left(across, at)]
            else:
                stop = across[bisect_right(across, at) if sign > 0 else bisect_left(across, at) - 1]
                start, end = ((line, at), (line, stop)) if axis else ((at, line), (stop, line))
                stops[_Arm(start, axis, sign)] = end
    return stops


def _shared_out(wishes: Mapping[_Corner, _Wish], stops: Mapping[_Arm, Spot]) -> dict[_Corner, Spot]:
    """The size of each curve. Two that face each other share the line between them.

    Each first gets a share in proportion to its radius, and then what the other has no use for.
    """
    owners = defaultdict(list)
    for corner in wishes:
        for axis in 0, 1:
            owners[corner.arm(axis)].append(corner)

    def ahead(corner: _Corner) -> Iterator[tuple[int, float, list[_Corner]]]:
        """For each axis, the length up to the next stop, and the corners there that face back."""
        for axis in 0, 1:
            stop = stops[corner.arm(axis)]
            facing = owners.get(_Arm(stop, axis, -corner.signs[axis]), [])
            yield axis, abs(stop[axis] - corner.at[axis]), facing

    sizes = {}
    for corner, wish in wishes.items():
        shares = []
        for _, length, facing in ahead(corner):
            rival = max((wishes[other].radius for other in facing), default=0)
            shares.append(length * wish.radius / (wish.radius + rival) if rival else length)
        sizes[corner] = wish.within(shares)
    for corner in sorted(wishes, key=lambda corner: -wishes[corner].radius):
        sizes[corner] = wishes[corner].within(
            [
                length - max((sizes[other][axis] for other in facing), default=0)
                for axis, length, facing in ahead(corner)
            ]
        )
    return sizes


def _cleared(
    sizes: Mapping[_Corner, Spot], wishes: Mapping[_Corner, _Wish], boxes: Sequence[Area], arc: Arc
) -> dict[_Corner, Spot]:
    """The sizes cut down until no curve touches a box, or the curve of a line inside its own."""
    corners = list(sizes)
    areas = [corner.area(sizes[corner]) for corner in corners]
    near_boxes = Crowd(boxes, areas)
    near_corners = Crowd([(*corner.at, *corner.at) for corner in corners], areas)
    cleared: dict[_Corner, Spot] = {}
    # A corner comes after those that lie between its arms and turn the same way.
    for corner, area in sorted(zip(corners, areas), key=lambda pair: sum(pair[0].offsets((0, 0)))):
        (x, y), wish = sizes[corner], wishes[corner]
        for inner in (corners[i] for i in near_corners.meeting(area)):
            u, v = corner.offsets(inner.at)
            if inner.signs == corner.signs and u > 0 and v > 0:
                # At most, the two curves have one centre.
                inner_x, inner_y = cleared.get(inner, (0, 0))
                x, y = min(x, u + inner_x), min(y, v + inner_y)
        for box in (boxes[i] for i in near_boxes.meeting(area)):
            x, y = _clear_of(box, corner, wish.within((x, y)), _CLEAR + wish.width / 2, arc)
        cleared[corner] = wish.within((x, y))
    return cleared


def _clear_of(box: Area, corner: _Corner, size: Spot, gap: float, arc: Arc) -> Spot:
    left, bottom, right, top = hull([corner.offsets(box[:2]), corner.offsets(box[2:])])
    x, y = size
    if right <= 0 or top <= 0 or not min(size):
        return size
    # The curve ends before a box that lies across an arm, such as the route's own node.
    if left <= 0:
        return x, min(y, max(0, bottom))
    if bottom <= 0:
        return min(x, left), y
    scale = min(1, arc.through(max(0, left - gap) / x, max(0, bottom - gap) / y))
    return scale * x, scale * y
