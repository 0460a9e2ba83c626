"""Where draw.io puts the ends of edges and the labels, by the numbers in a style, and back."""

import math
from itertools import pairwise

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.drawio.styles import Style
from nx_orthocompact.adapters.files.model import number
from nx_orthocompact.model.rectangles import middle, size_of

_TURNS = {"south": 90, "west": 180, "north": 270}
_SPACING = 2  # draw.io's, between a label and the side that it is aligned to
_ABOVE_TEXT = 5  # it keeps this much more over a text that is aligned to the top


def shares_of(point: Place, box: Box, style: Style) -> Place:
    """An end as shares of a shape's sides, which turn and flip with the shape."""
    turn = _TURNS.get(style.get("direction", ""), 0) * (style.get("anchorPointDirection") != "0")
    angle = math.radians(turn + (number(style.get("rotation")) or 0))
    x, y = point[0] - middle(box)[0], middle(box)[1] - point[1]
    offsets = x * math.cos(angle) + y * math.sin(angle), y * math.cos(angle) - x * math.sin(angle)
    sides = size_of(box)[::-1] if turn % 180 else size_of(box)
    flips = (
        ("flipV", "flipH") if style.get("direction") in ("north", "south") else ("flipH", "flipV")
    )
    across, down = (
        0.5 + (-1 if style.get(flip) == "1" else 1) * offset / (side or 1)
        for offset, side, flip in zip(offsets, sides, flips)
    )
    return across, down


def label_centre(box: Box, size: Place, style: Style) -> Place:
    """Of a label without an offset. For one on an edge, the box is a point of the edge."""
    (x, y), (width, height) = middle(box), size_of(box)
    x += width * {"left": -1, "right": 1}.get(style.get("labelPosition", ""), 0)
    y += height * {"bottom": -1, "top": 1}.get(style.get("verticalLabelPosition", ""), 0)
    left, right, top, bottom = (
        _SPACING + (number(style.get(f"spacing{side}")) or 0)
        for side in ("Left", "Right", "Top", "Bottom")
    )
    text = "text" in style  # this style aligns to the top left, unless it is told otherwise
    across = {"left": left + (size[0] - width) / 2, "right": (width - size[0]) / 2 - right}
    up = {
        "top": (height - size[1]) / 2 - top - _ABOVE_TEXT,
        "bottom": bottom + (size[1] - height) / 2,
    }
    return (
        x + across.get(style.get("align", "left" if text else ""), (left - right) / 2),
        y + up.get(style.get("verticalAlign", "top" if text else ""), (bottom - top) / 2),
    )


def along(route: list[Place], point: Place) -> tuple[float, Place]:
    """The place on a route that is nearest to a point: from -1 at its start to 1, and itself."""
    done, found = 0.0, []
    for p, q in pairwise(route):
        length = math.dist(p, q)
        run = sum((point[k] - p[k]) * (q[k] - p[k]) for k in (0, 1)) / (length or 1)
        share = min(max(run / (length or 1), 0), 1)
        foot = p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])
        found.append((math.dist(foot, point), done + share * length, foot))
        done += length
    _, run, foot = min(found)
    return 2 * run / (done or 1) - 1, foot
