"""Small sums on places and rectangles."""

import math
from collections.abc import Sequence

from nx_orthocompact.adapters.drawing import Box, Place, plain
from nx_orthocompact.model.rectangles import middle


def on_outline(centre: Place, size: Place, outline: str, end: Place, inner: Place) -> Place:
    """The end of a route that comes from `inner`, carried on to a box, ellipse or diamond."""
    axis = int(end[0] == inner[0])
    off = min(1, abs(end[1 - axis] - centre[1 - axis]) / (size[1 - axis] / 2 or 1))
    depth = {"box": 1, "ellipse": math.sqrt(1 - off**2)}.get(outline, 1 - off)
    along = plain(centre[axis] + math.copysign(depth * size[axis] / 2, inner[axis] - end[axis]))
    return (end[0], along) if axis else (along, end[1])


def about(centre: Place, size: Place) -> Box:
    (x, y), (width, height) = centre, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def diamond(box: Box) -> list[Place]:
    x, y = middle(box)
    return [(box[0], y), (x, box[1]), (box[2], y), (x, box[3])]


def holds(box: Box, point: Place) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def scaled(box: Sequence[float], scale: float) -> Box:
    return box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale


def towards(start: Place, goal: Place, distance: float) -> Place:
    """The point that far along the way, but not past the goal."""
    share = min(1, distance / (math.dist(start, goal) or 1))
    return start[0] + share * (goal[0] - start[0]), start[1] + share * (goal[1] - start[1])
