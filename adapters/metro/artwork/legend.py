"""The key to the lines and symbols, in an empty corner of the map or else beneath it."""

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise, product

from nx_orthocompact.adapters.drawing import Box
from nx_orthocompact.adapters.metro.artwork.symbols import badge, interchange, stop
from nx_orthocompact.adapters.metro.layout import Schematic
from nx_orthocompact.adapters.metro.layout.captions import natural
from nx_orthocompact.adapters.metro.style import BADGE_HEIGHT, FONT, STROKE, badge_width, breadth
from nx_orthocompact.adapters.pictures.colours import INK
from nx_orthocompact.adapters.pictures.lettering import text_size
from nx_orthocompact.adapters.pictures.marks import Curve, Mark, Plate, Text, rounded

_ROW, _SAMPLE, _GAP, _PADDING = 24, 36, 10, 14
_CLEAR = 24  # between the legend and anything on the map
_TALLEST = 14  # rows


def legend(
    lines: Sequence[tuple[str, str]], interchanges: bool, schematic: Schematic
) -> list[Mark]:
    """`lines` are names and colours. Where a file splits a line into several, they share a row."""
    entries = sorted(set(lines), key=lambda line: (natural(line[0]), line))
    if not entries:
        return []
    symbols = ["Station", "Interchange"][: 1 + interchanges]
    widths = [badge_width(name) for name, _ in entries] + [text_size(s, FONT)[0] for s in symbols]
    frame, rows = _frame(widths, schematic)
    marks: list[Mark] = [Plate(frame, 8, "white", "#cbd2d9", 1)]
    lefts = _columns(widths, rows)
    for i in range(len(widths)):
        x, y = frame[0] + lefts[i // rows], frame[3] - _PADDING - _ROW * (i % rows + 0.5)
        middle, after = x + _SAMPLE / 2, x + _SAMPLE + _GAP
        if i < len(entries):
            marks.append(Curve([rounded([(x, y), (x + _SAMPLE, y)], ())], entries[i][1], STROKE))
            marks += badge(*entries[i], (after, y - BADGE_HEIGHT / 2))
        else:
            small, large = ((middle - r, y - r, middle + r, y + r) for r in (6, 9))
            marks.append(stop(small, INK) if i == len(entries) else interchange(large))
            marks.append(Text(symbols[i - len(entries)], (after, y), FONT, "start", INK))
    return marks


def _columns(widths: Sequence[float], rows: int) -> list[float]:
    """The left of each column in the frame, and then the frame's width."""
    widest = (max(widths[i : i + rows]) for i in range(0, len(widths), rows))
    return list(accumulate((_SAMPLE + _GAP + w + _PADDING for w in widest), initial=_PADDING))


def _frame(widths: Sequence[float], schematic: Schematic) -> tuple[Box, int]:
    """Where the legend goes, and its number of rows."""
    width, height, count = schematic.report.width, schematic.report.height, len(widths)
    taken = [*schematic.boxes, *(room for _, room in schematic.captions.values())]
    for route, order in zip(schematic.routes, schematic.orders):
        half = breadth(len(order)) // 2
        for p, q in map(sorted, pairwise(route)):
            taken.append((p[0] - half, p[1] - half, q[0] + half, q[1] + half))

    def is_empty(box: Box) -> bool:
        return not any(
            all(box[k] - _CLEAR < rect[k + 2] and rect[k] < box[k + 2] + _CLEAR for k in (0, 1))
            for rect in taken
        )

    fewest = math.ceil(count / _TALLEST)
    for rows in (math.ceil(count / columns) for columns in range(fewest, fewest + 3)):
        across, up = _columns(widths, rows)[-1], rows * _ROW + 2 * _PADDING
        for y, x in product((0, height - up), (0, width - across)):
            if across <= width and up <= height and is_empty((x, y, x + across, y + up)):
                return (x, y, x + across, y + up), rows
    rows = next((n for n in range(1, count) if _columns(widths, n)[-1] <= width), count)
    return (0, -_CLEAR - rows * _ROW - 2 * _PADDING, _columns(widths, rows)[-1], -_CLEAR), rows
