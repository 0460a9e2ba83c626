"""A colour for each line: its own, or one that no other line has."""

import colorsys
import math
import re
from collections.abc import Sequence

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.metro.network import Line, shown
from nx_orthocompact.adapters.pictures.colours import colour

_APART = 55  # in RGB: nearer colours are taken for one
_USUAL, _HUES = 10, 18


def line_colours(lines: Sequence[Line]) -> list[str]:
    given = [_given(line) for line in lines]
    spare = [code for i in range(_USUAL) if (code := colour(i))] + [
        "#" + bytes(round(255 * c) for c in colorsys.hls_to_rgb(i / _HUES, light, 0.7)).hex()
        for light in (0.28, 0.62, 0.45)
        for i in range(_HUES)
    ]
    room = dict.fromkeys(spare, math.inf)  # from each to the nearest that is taken

    def take(code: str) -> str:
        for other in room:
            apart = math.dist(bytes.fromhex(code[1:7]), bytes.fromhex(other[1:]))
            room[other] = min(room[other], apart)
        if not any(room.values()):
            room.update(dict.fromkeys(spare, math.inf))
        return code

    for code in filter(None, given):
        take(code)
    return [code or take(max(room, key=lambda own: min(room[own], _APART))) for code in given]


def _given(line: Line) -> str | None:
    """Timetables write colours without their "#"."""
    given = line.colour
    if isinstance(given, str | int) and re.fullmatch("[0-9a-fA-F]{6}", str(given).strip()):
        given = f"#{str(given).strip()}"
    found = colour(given)
    if not found and given not in (None, ""):
        warn(f"line {shown(line.name)} has the unknown colour {shown(given)}, and gets another")
    return found
