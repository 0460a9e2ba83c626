"""`tailport` and `headport` as the stretches of a node's sides where an edge may end."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from nx_orthocompact.adapters.graphviz.dot.measure import NodeMeasure
from nx_orthocompact.adapters.graphviz.dot.outline import Area, extent
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Node, Port

_SIDES = {"e": EAST, "n": NORTH, "w": WEST, "s": SOUTH}
_COMPASS = ("n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_", "")
_BORDER = 7  # a cell this much further in than another still counts as on the same side
_CLEAR = 2  # between an edge and the end of its field, at the least
# The part in which a line may end. In a field it has more play, so that it can run straight on.
_OF_A_SIDE, _OF_A_FIELD = 0.25, 0.7


class Target(NamedTuple):
    """What a port names."""

    field: Area | None = None
    compass: str = ""  # one or two letters, or none


def target_of(port: str, fields: Mapping[str, Area]) -> Target | None:
    """None if the node has no such port. A field that is named like a compass point wins.

    As in Graphviz, "w:w" on a node without that field is its west.
    """
    name, _, compass = port.partition(":")
    if name not in fields:
        compass = name if name and name in _COMPASS else port.removeprefix(":")
    if compass not in _COMPASS:
        return None
    return Target(fields.get(name), compass.strip("c_"))


def ports_of(target: Target, measured: NodeMeasure, node: Node, room: int) -> tuple[Port, ...]:
    """The ports that reach a target, each `room` long if it can be, for the edges that share it."""
    field, compass = target
    sides = [_SIDES[letter] for letter in compass]
    if field and not sides:
        sides = _open_sides(field, measured)
    ports = []
    for side in sides:
        along = 1 - (side & 1)
        half = node.size[along] / 2
        low: float = node.inset[along]
        high = 2 * half - low
        if field:
            low, high = half + field[along] + _CLEAR, half + field[along + 2] - _CLEAR
        # An edge to "ne" keeps to the north end of the east side, or the east end of the north.
        lean = sum(1 if _SIDES[c] < WEST else -1 for c in compass if _SIDES[c] != side)
        low, high = max(low, 1), min(high, 2 * half - 1)
        share = _OF_A_FIELD if field and not lean else _OF_A_SIDE
        ports.append(Port(side, _stretch(low, high, max(room + 2, share * (high - low)), lean)))
    return tuple(ports)


def _stretch(low: float, high: float, room: float, lean: int) -> tuple[int, int]:
    """Whole numbers for the middle of a range, or for the end of it that `lean` points to."""
    spare = max(0.0, high - low - room)
    first = math.ceil(low + spare * (1 + lean) / 2)
    return first, max(first, math.floor(high - spare * (1 - lean) / 2))


def _open_sides(field: Area, measured: NodeMeasure) -> list[int]:
    """The sides from which an edge reaches the field without passing another, or the nearest."""
    whole = extent(measured.outline.lines) or field
    frames = [whole, measured.content or whole]
    depth = {
        side: min(max(0, (f[side ^ 2] - field[side ^ 2]) * (-1) ** (side // 2)) for f in frames)
        for side in range(4)
    }
    sides = [side for side in range(4) if depth[side] <= min(depth.values()) + _BORDER]
    # From above or below, a table's first or last row would look like the whole table.
    is_row = EAST in sides and WEST in sides and len(sides) == 3
    return [EAST, WEST] if is_row else sides
