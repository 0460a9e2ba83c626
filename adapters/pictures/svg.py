"""Marks as SVG."""

import math
from collections.abc import Iterable
from itertools import chain

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.pictures.lettering import legible
from nx_orthocompact.adapters.pictures.marks import (
    FONTS,
    Curve,
    Layers,
    Line,
    Mark,
    Oval,
    Plate,
    Polygon,
    Text,
    bounds,
)
from nx_orthocompact.model.rectangles import grown, middle, size_of

_DASHES = {"dashed": "6 4", "dotted": "1.5 3"}
_ESCAPES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def to_svg(layers: Layers, margin: float, scale: float = 1) -> str:
    """Each layer is a group, with its name as the class."""
    left, bottom, right, top = grown(bounds(chain(*layers.values())), margin)
    x, y = math.floor(left), math.floor(-top)
    width, height = math.ceil(right) - x, math.ceil(-bottom) - y
    paper = _tag("rect", x=x, y=y, width=width, height=height, fill="white")
    groups = (
        _tag("g", "".join(f"\n{_element(mark)}" for mark in marks), class_=name)
        for name, marks in layers.items()
    )
    picture = _tag(
        "svg",
        "\n".join(["", paper, *groups, ""]),
        xmlns="http://www.w3.org/2000/svg",
        width=width * scale,
        height=height * scale,
        viewBox=f"{x} {y} {width} {height}",
        font_family="".join(f"'{font}', " for font in FONTS) + "sans-serif",
        stroke_linejoin="round",
    )
    return picture + "\n"


def _element(mark: Mark) -> str:
    if isinstance(mark, Text):
        return _text(mark)
    title = getattr(mark, "title", "")
    inside = title and _tag("title", escaped(title))
    if isinstance(mark, Line | Curve):
        fill, stroke = "none", mark.colour
    else:
        fill, stroke = mark.fill, mark.outline
    paint: dict[str, str | float] = {"fill": fill}
    if mark.width:
        paint |= {"stroke": stroke, "stroke_width": mark.width}
    match mark:
        case Line():
            dashes = _DASHES.get(mark.style, "")
            return _tag("polyline", "", points=_list(mark.points), stroke_dasharray=dashes, **paint)
        case Curve():
            steps, dashes = "".join(map(_path, mark.pieces)), _DASHES.get(mark.style, "")
            return _tag("path", inside, d=steps, stroke_dasharray=dashes, **paint)
        case Polygon():
            return _tag("polygon", "", points=_list(mark.points), **paint)
        case Plate():
            (x, _, _, y), (width, height) = mark.box, size_of(mark.box)
            return _tag(
                "rect", inside, x=x, y=-y, width=width, height=height, rx=mark.radius, **paint
            )
        case Oval():
            (x, y), (width, height) = middle(mark.box), size_of(mark.box)
            if math.isclose(width, height):
                return _tag("circle", "", cx=x, cy=-y, r=width / 2, **paint)
            return _tag("ellipse", "", cx=x, cy=-y, rx=width / 2, ry=height / 2, **paint)


def _text(mark: Text) -> str:
    style: dict[str, str | float] = {
        "fill": mark.colour,
        "font_size": mark.font,
        "text_anchor": mark.anchor,
        "font_weight": "bold" * mark.bold,
        "font_style": "italic" * mark.italic,
    }
    if mark.upright:
        style["transform"] = f"rotate(-90 {_short(mark.at[0])} {_short(-mark.at[1])})"
    rows = [(escaped(row), x, -y) for row, (x, y) in mark.rows()]
    if len(rows) == 1:
        return _tag("text", rows[0][0], x=rows[0][1], y=rows[0][2], **style)
    return _tag("text", "".join(_tag("tspan", row, x=x, y=y) for row, x, y in rows), **style)


def _path(piece: Iterable[Place]) -> str:
    points = [f"{_short(x)} {_short(-y)}" for x, y in piece]
    steps = (
        f"L{end}" if (a, b) == (start, end) else f"C{a} {b} {end}"
        for start, a, b, end in zip(*(points[i::3] for i in range(4)))
    )
    return f"M{points[0]}{''.join(steps)}"


def _tag(name: str, inside: str = "", /, **attributes: str | float) -> str:
    """`inside` is markup already. An attribute that is empty is left out."""
    listed = "".join(
        f" {key.strip('_').replace('_', '-')}="
        f'"{escaped(value) if isinstance(value, str) else _short(value)}"'
        for key, value in attributes.items()
        if value != ""
    )
    return f"<{name}{listed}>{inside}</{name}>" if inside else f"<{name}{listed}/>"


def escaped(text: str) -> str:
    return legible(text).translate(_ESCAPES)


def _list(points: Iterable[Place]) -> str:
    return " ".join(f"{_short(x)},{_short(-y)}" for x, y in points)


def _short(number: float) -> str:
    return f"{round(number, 2) + 0.0:.15g}"
