"""The room that the layout keeps for a node, and where edges may meet it.

A footprint is the node's box, together with any label or attached shape that sticks out of it,
rounded up to an even number of pixels. The box keeps its own size in the middle of that.
"""

import math
from typing import Any

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.model import DEFAULT_SIZE, Node, in_slot
from nx_orthocompact.adapters.pictures.boxes import about, on_outline
from nx_orthocompact.model.rectangles import middle, size_of

_SQUARE = "box", "none"
_SLACK = 1  # pixels by which a row may fall short of its node's side


def footprint(node: Node, exact: bool = False) -> Place:
    """Nodes that may not move are taken as they are, since they may stand close."""
    if exact:
        return size_of(fixed_box(node)) if node.attached else node.size or DEFAULT_SIZE
    sizes = [list(size_of(fixed_box(node)))]
    sizes += (list(label.size) for label in in_slot(node.labels, "inside"))
    width, height = (max(2, 2 * math.ceil(max(sides) / 2 - 1e-6)) for sides in zip(*sizes))
    return width, height


def fixed_box(node: Node) -> Box:
    """The least box about the node's centre that holds it and what is attached to it."""
    reach, centre = node.reach, middle(node.box)
    width, height = (2 * max(centre[k] - reach[k], reach[k + 2] - centre[k]) for k in (0, 1))
    return about(centre, (width, height))


def inset(node: Node, room: Place, edge_spacing: float) -> Place:
    """Edges keep off the corners of the box itself, and further off those of a round one."""
    size = node.size or DEFAULT_SIZE
    if node.outline in _SQUARE or node.outline == "rounded":
        corner = edge_spacing / 2 if node.outline in _SQUARE else min(size) / 5
        margins = [min(corner, side / 4) for side in size]
    else:
        margins = [side / 5 for side in size]
    across, up = (
        min(math.ceil((whole - own) / 2 + margin), whole / 2)
        for whole, own, margin in zip(room, size, margins)
    )
    return across, up


def port(node: Node, room: Place, part: Box) -> list[Any] | None:
    """The choices for an end at a row or a port: the sides of the node that this reaches."""
    half = [side / 2 - _SLACK for side in node.size or DEFAULT_SIZE]
    reached = [
        side for k, side in enumerate("WSEN") if (part[k] if k > 1 else -part[k]) >= half[k % 2]
    ]
    if "W" in reached and "E" in reached:
        reached = ["W", "E"]
    choices = []
    for side in reached:
        k = int(side in "WE")
        quarter = (part[k + 2] - part[k]) / 4
        low, high = (round(room[k] / 2 + at) for at in (part[k] + quarter, part[k + 2] - quarter))
        if 0 <= low <= high <= room[k]:
            choices.append((side, low, high))
    return choices or None


def carried_on(node: Node, part: Box | None, end: Place, inner: Place) -> Place:
    """The end of a route, carried on from the footprint to the real outline."""
    centre, size = node.centre or end, node.size or DEFAULT_SIZE
    if part:  # a port may stand out from the side
        width, height = (max(size[k], -2 * part[k], 2 * part[k + 2]) for k in (0, 1))
        return on_outline(centre, (width, height), "box", end, inner)
    square = node.outline in (*_SQUARE, "rounded")
    return on_outline(centre, size, "box" if square else node.outline, end, inner)
