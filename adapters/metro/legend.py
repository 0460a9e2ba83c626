"""The key to the lines and symbols, in an empty corner of the map or else beneath it."""

import math
import re
from collections.abc import Sequence
from itertools import pairwise

from nx_orthocompact.adapters.metro.layout import Schematic
from nx_orthocompact.adapters.metro.marks import Box, Curve, Mark, Plate, Text, rounded
from nx_orthocompact.adapters.metro.signs import badge, interchange, stop
from nx_orthocompact.adapters.metro.style import BADGE_HEIGHT, FONT, STROKE, badge_width
from nx_orthocompact.adapters.pictures.lettering import text_size
from nx_orthocompact.adapters.pictures.svg import INK

_ROW, _SAMPLE, _GAP, _PADDING = 24, 36, 10, 14
_CLEAR = 36  # between the legend and the middle of a track, or anything else on the map
_TALLEST = 14  # rows


def legend(
    lines: Sequence[tuple[str, str]], interchanges: bool, schematic: Schematic
) -> list[Mark]:
    """`lines` are names and colours. Where a file splits a line into several, they share a row."""
    entries = sorted(set(lines), key=lambda line: (_natural(line[0]), line))
    if not entries:
        return []
    symbols = ["Station", "Interchange"][: 1 + interchanges]
    widths = [badge_width(name) for name, _ in entries] + [text_size(s, FONT)[0] for s in symbols]
    column = _SAMPLE + 2 * _GAP + max(widths)
    frame, rows = _frame(len(widths), column, schematic)
    marks: list[Mark] = [Plate(frame, 8, "white", "#cbd2d9", 1)]
    for i in range(len(widths)):
        x = frame[0] + _PADDING + column * (i // rows)
        y = frame[3] - _PADDING - _ROW * (i % rows + 0.5)
        middle, after = x + _SAMPLE / 2, x + _SAMPLE + _GAP
        if i < len(entries):
            marks.append(Curve([rounded([(x, y), (x + _SAMPLE, y)], ())], entries[i][1], STROKE))
            marks += badge(*entries[i], (after, y - BADGE_HEIGHT / 2))
        else:
            small, large = ((middle - r, y - r, middle + r, y + r) for r in (6, 9))
            marks.append(stop(small, INK) if i == len(entries) else interchange(large))
            marks.append(Text(symbols[i - len(entries)], (after, y), FONT, "start", INK))
    return marks


def _natural(name: str) -> list[tuple[int, str]]:
    """Sorts "U2" before "U10"."""
    return [(len(part) * part.isdigit(), part) for part in re.split("([0-9]+)", name)]


def _frame(count: int, column: float, schematic: Schematic) -> tuple[Box, int]:
    """Where the legend goes, and its number of rows."""
    width, height = schematic.report.width, schematic.report.height
    taken = [*schematic.boxes, *(room for _, room in schematic.captions.values())]
    taken += [min(p, q) + max(p, q) for route in schematic.routes for p, q in pairwise(route)]

    def size(columns: int) -> tuple[float, float, int]:
        rows = math.ceil(count / columns)
        return (
            math.ceil(count / rows) * column - _GAP + 2 * _PADDING,
            rows * _ROW + 2 * _PADDING,
            rows,
        )

    fewest = math.ceil(count / _TALLEST)
    for across, up, rows in map(size, range(fewest, fewest + 3)):
        for x, y in ((0, 0), (width - across, 0), (0, height - up), (width - across, height - up)):
            reach = x - _CLEAR, y - _CLEAR, x + across + _CLEAR, y + up + _CLEAR
            hit = any(
                all(reach[k] < r[k + 2] and r[k] < reach[k + 2] for k in (0, 1)) for r in taken
            )
            if across <= width and up <= height and not hit:
                return (x, y, x + across, y + up), rows
    across, up, rows = size(max(1, int((width + _GAP - 2 * _PADDING) // column)))
    return (0, -_ROW - up, across, -_ROW), rows
