"""Marks as the background of an empty graph, which Graphviz renders as PNG or PDF."""

import math
from collections.abc import Iterator
from itertools import chain

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.pictures.lettering import LINE_HEIGHT, text_size
from nx_orthocompact.adapters.pictures.marks import (
    FONTS,
    Curve,
    Layers,
    Line,
    Mark,
    Plate,
    Polygon,
    Text,
    bounds,
    rounded,
)
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import grown, middle, size_of

MAX_PIXELS, MAX_SIDE = 200_000_000, 32_000  # of a PNG; Cairo paints no longer side

_POINTS = 72  # to an inch
_SHARP, _LEGIBLE = 2, 0.75  # scales of a PNG
_HANDY, _UNWIELDY = 40e6, 100e6  # pixels; only legible text is worth more than the first
# A turned letter is centred on its ink, which lies this many font sizes below that of a capital.
_BELOW_MIDDLE = {
    **dict.fromkeys("acejmnorsuvwxz-:()[]", 0.1),
    **dict.fromkeys("gpqy", 0.2),
    **dict.fromkeys(".,_", 0.33),
    **dict.fromkeys("'\"", -0.24),
}


def to_xdot(layers: Layers, margin: float, fmt: str, scale: float | None = None) -> bytes:
    """Without a scale, a PDF has a point to a pixel, and a PNG is as sharp as its size allows."""
    marks = list(chain(*layers.values()))
    paper = grown(bounds(marks), margin)
    width, height = map(math.ceil, size_of(paper))
    scale = _png_scale(width, height, scale) if fmt == "png" else scale or 1
    operations = " \\\n".join(operation for mark in marks for operation in _xdot(mark, paper[:2]))
    return (
        f'graph {{ graph [pad=0, dpi="{_POINTS * scale:f}", bgcolor=white,\n'
        f'_background="{operations} "];\n'
        'node [shape=none, label="", width=0, height=0, margin=0];\n'
        f'a [pos="0,0"]; b [pos="{width},{height}"] }}\n'
    ).encode()


def _png_scale(width: int, height: int, asked: float | None) -> float:
    def filling(pixels: float) -> float:
        return min(math.sqrt(pixels / width / height), MAX_SIDE / max(width, height))

    if asked:
        if asked > filling(MAX_PIXELS):
            raise InputError(
                f"the PNG would be {asked * width:,.0f} x {asked * height:,.0f} pixels, and the "
                f"limit is {MAX_PIXELS:,} in all and {MAX_SIDE:,} a side; use a smaller scale"
            )
        return max(asked, 1 / min(width, height))
    if filling(_UNWIELDY) < _LEGIBLE:
        warn("the picture is too large for a PNG whose text can be read; use SVG or PDF")
    return min(_SHARP, max(filling(_HANDY), _LEGIBLE), filling(_UNWIELDY))


def _xdot(mark: Mark, origin: Place) -> Iterator[str]:
    def placed(*points: Place) -> str:
        return " ".join(f"{x - origin[0]:.2f} {y - origin[1]:.2f}" for x, y in points)

    if isinstance(mark, Text):
        font = ",".join(FONTS) + " Bold" * mark.bold + " Italic" * mark.italic
        font += " Rotated-Left" * mark.upright
        yield f"F {mark.font:.2f} {_counted(font)} c {_counted(mark.colour)}"
        justified = 0 if mark.upright else ("start", "middle", "end").index(mark.anchor) - 1
        for text, at in _letters(mark) if mark.upright else mark.rows():
            if text.strip():
                width = text_size(text, mark.font)[0]
                yield f"T {placed(at)} {justified} {width:.0f} {_counted(text)}"
        return
    style = mark.style if isinstance(mark, Line | Curve) else "solid"
    yield f"S {_counted(style)} S {_counted(f'setlinewidth({mark.width:g})')}"
    if isinstance(mark, Line):
        yield f"c {_counted(mark.colour)} L {len(mark.points)} {placed(*mark.points)}"
        return
    if isinstance(mark, Curve):
        yield f"c {_counted(mark.colour)}"
        yield from (f"B {len(piece)} {placed(*piece)}" for piece in mark.pieces)
        return
    fill = "transparent" if mark.fill == "none" else mark.fill
    yield f"c {_counted(mark.outline if mark.width else fill)} C {_counted(fill)}"
    if isinstance(mark, Polygon):
        yield f"P {len(mark.points)} {placed(*mark.points)}"
    elif isinstance(mark, Plate):
        left, bottom, right, top = mark.box
        start = (left + right) / 2, bottom
        ring = [start, (right, bottom), (right, top), (left, top), (left, bottom), start]
        curves = rounded(ring, [mark.radius] * 4)
        yield f"b {len(curves)} {placed(*curves)}"
    else:
        width, height = size_of(mark.box)
        yield f"E {placed(middle(mark.box))} {width / 2:.2f} {height / 2:.2f}"


def _letters(mark: Text) -> Iterator[tuple[str, Place]]:
    """xdot cannot turn a text, but Pango can turn a font; so each letter is placed by itself."""
    rows, pitch = mark.rows(), mark.font * LINE_HEIGHT
    for i, (row, _) in enumerate(rows):
        x, y = mark.at[0] + pitch * (i - (len(rows) - 1) / 2), mark._replace(text=row).box()[1]
        for letter in row:
            advance = text_size(letter, mark.font)[0]
            yield letter, (x + mark.font * _BELOW_MIDDLE.get(letter, 0), y + advance / 2)
            y += advance


def _counted(text: str) -> str:
    """A string of xdot inside a string of DOT.

    DOT cannot hold a backslash before a quote or a line's end, so a character without width follows
    each. Newer Graphviz does not count backslashes, and reads on into the line ends that follow.
    """
    text = text.replace("\\", "\\\u200b")
    return f"{len(text.encode())} -" + text.replace('"', '\\"') + "\n" * text.count("\\")
