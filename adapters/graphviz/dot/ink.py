"""The ink that Graphviz puts down for a node or a label, read from its xdot operations."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from nx_orthocompact.adapters.common.curves import flatten
from nx_orthocompact.adapters.graphviz.dot.outline import Spot
from nx_orthocompact.model.rectangles import border

_ASCENT, _DESCENT = 0.85, 0.25  # of a line of text, in font sizes
_CIRCLE = [(math.cos(i * math.pi / 32), math.sin(i * math.pi / 32)) for i in range(65)]
# A letter and its numbers. Where text follows after a hyphen, the last is its length in bytes.
_OPERATION = re.compile(rb"([EePpLBbTtCcFSI])((?: -?(?:[\d.]+|nan|inf))+?) (?=[A-Za-z] |$)")
_NUMBERS_BEFORE_TEXT = {b"T": 4, b"I": 4, b"F": 1, b"C": 0, b"c": 0, b"S": 0}
_WITH_TEXT = {
    letter: re.compile(rb"(.)((?: \S+){%d}) (\d+) -" % count)
    for letter, count in _NUMBERS_BEFORE_TEXT.items()
}


class Ink(NamedTuple):
    """Polylines; a closed one ends where it starts."""

    lines: list[list[Spot]]  # lines, curves, polygons and ellipses
    blocks: list[list[Spot]]  # the borders of images, and of lines of text


@lru_cache(maxsize=256)
def read(operations: bytes) -> Ink:
    """The result is shared, and must not be changed."""
    try:
        # In some attributes Graphviz doubles each backslash, after it has counted the bytes.
        return _read(operations.replace(b"\\\\", b"\\"))
    except ValueError:
        return _read(operations)


def _read(operations: bytes) -> Ink:
    ink, size, at = Ink([], []), 14.0, 0
    while at < len(operations):
        pattern = _WITH_TEXT.get(operations[at : at + 1], _OPERATION)
        if not (match := pattern.match(operations, at)):
            raise ValueError(f"no xdot operation at {operations[at : at + 20]!r}")
        letter, values, at, text = match[1], [*map(float, match[2].split())], match.end(), b""
        if pattern is not _OPERATION:
            text, at = operations[at : at + int(match[3])], at + int(match[3]) + 1
            if operations[at - 1 : at] != b" ":
                raise ValueError(f"the xdot text {text[:20]!r} has another length")
        if not all(map(math.isfinite, values)):
            continue
        if letter in b"Ee":
            x, y, a, b = values
            ink.lines.append([(x + a * cos, y + b * sin) for cos, sin in _CIRCLE])
        elif letter in b"PpLBb" and (spots := list(zip(values[1::2], values[2::2]))):
            ink.lines.append(
                flatten(spots, 6) if letter in b"Bb" else spots + spots[: letter != b"L"]
            )
        elif letter == b"F":
            (size,) = values
        elif letter == b"T" and text.strip():
            x, y, align, width = values
            x -= width * (align + 1) / 2
            ink.blocks.append(border((x, y - _DESCENT * size, x + width, y + _ASCENT * size)))
        elif letter == b"I":
            x, y, width, height = values
            ink.blocks.append(border((x, y, x + width, y + height)))
    return ink
