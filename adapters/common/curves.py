"""Lines as chains of cubic Bézier pieces: a point, and three more for each piece."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from nx_orthocompact.model.rectangles import hull

Spot = tuple[float, float]
Setback = tuple[float, float]  # how far before its corner a curve starts, and how far after it ends

_SLIVER = 0.01  # of a setback; a shorter straight piece would be written without a direction
_LONGEST_SLIVER = 0.1  # the curve takes its place, and must not reach into a node by more


class Arc(NamedTuple):
    """A kind of curve for a corner."""

    handle: float  # where the control points lie, as a share of the way to the corner
    usual: float  # the setback of a plain bend, in points or pixels, if no radius is asked for
    stretch: float  # a join with one short arm may be this many times as long on the other
    # The setback with which the curve runs through a point that lies this far from the two arms.
    through: Callable[[float, float], float]


CIRCLE = Arc(0.5523, 9, 2.5, lambda u, v: u + v + math.sqrt(2 * u * v))
# With both control points on the corner, a program that reads only those sees the right-angled
# route. Such a curve keeps close to its corner, so it needs a longer setback to be seen.
HUGGING = Arc(1, 16, 4, lambda u, v: (math.cbrt(u) + math.cbrt(v)) ** 3)


def curved(points: Sequence[Spot], setbacks: Sequence[Setback], arc: Arc) -> list[Spot]:
    """A polyline as a chain, with a setback for each of its corners.

    A straight piece has its control points on its ends.
    """
    chain, sliver = [points[0]], 0.0
    for before, corner, after, (back, on) in zip(points, points[1:], points[2:], setbacks):
        start, stop = _along(corner, before, back), _along(corner, after, on)
        if math.dist(chain[-1], start) >= max(sliver, _sliver(back)):
            chain += chain[-1], start, start
        if back:
            rest = 1 - arc.handle
            chain += _along(corner, before, back * rest), _along(corner, after, on * rest), stop
        sliver = _sliver(on)
    if math.dist(chain[-1], points[-1]) >= sliver:
        chain += chain[-1], points[-1], points[-1]
    chain[-1] = points[-1]
    return chain


def _sliver(setback: float) -> float:
    return min(_SLIVER * setback, _LONGEST_SLIVER)


def _along(start: Spot, goal: Spot, distance: float) -> Spot:
    """The direction is found first, so that all lines on one trunk get the very same point."""
    length = math.dist(start, goal) or 1
    dx, dy = (goal[0] - start[0]) / length, (goal[1] - start[1]) / length
    return start[0] + dx * distance, start[1] + dy * distance


def pieces_of(chain: Sequence[Spot]) -> list[tuple[Spot, Spot, Spot, Spot]]:
    return list(zip(chain[::3], chain[1::3], chain[2::3], chain[3::3]))


def is_straight(piece: Sequence[Spot]) -> bool:
    """Whether a piece that `curved` made lies between two corners."""
    return piece[0] == piece[1]


def flatten(chain: Sequence[Spot], steps: int, flat: float = 0.1) -> list[Spot]:
    """Points along a chain; a piece that is within `flat` of level or upright gives its ends."""
    line = list(chain[:1])
    for piece in pieces_of(chain):
        (x0, y0), (x1, y1), (x2, y2), (x3, y3) = piece
        left, bottom, right, top = hull(piece)
        for step in range(1, steps if min(right - left, top - bottom) > flat else 0):
            t = step / steps
            a, b, c, d = (1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3
            line.append((a * x0 + b * x1 + c * x2 + d * x3, a * y0 + b * y1 + c * y2 + d * y3))
        line.append(piece[3])
    return line
