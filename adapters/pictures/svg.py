"""Marks as SVG, written by svgwrite."""

import math
from collections.abc import Iterable
from itertools import chain
from typing import Any

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.pictures.lettering import legible
from nx_orthocompact.adapters.pictures.marks import (
    FONTS,
    Curve,
    Layers,
    Line,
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
    from xml.etree import ElementTree

    import svgwrite

    left, bottom, right, top = grown(bounds(chain(*layers.values())), margin)
    x, y = math.floor(left), math.floor(-top)
    width, height = math.ceil(right) - x, math.ceil(-bottom) - y
    # svgwrite's check of each attribute would take several times as long as the writing.
    svg = svgwrite.Drawing(
        size=_pair(width * scale, height * scale),
        debug=False,
        viewBox=f"{x} {y} {width} {height}",
        font_family="".join(f"'{font}', " for font in FONTS) + "sans-serif",
        stroke_linejoin="round",
    )
    svg.elements.remove(svg.defs)
    svg.add(svg.rect((x, y), (width, height), fill="white"))
    for name, marks in layers.items():
        group = svg.add(svg.g(class_=name))
        for mark in marks:
            group.add(_text(svg, mark) if isinstance(mark, Text) else _shape(svg, mark))

    # Each mark gets a line of its own. Inside a text, a line break would show as a space.
    root = svg.get_xml()
    for parent in root, *root.findall("g"):
        parent.text = "\n"
        for child in parent:
            child.tail = "\n"
    return ElementTree.tostring(root, encoding="unicode") + "\n"


def _shape(svg: Any, mark: Line | Curve | Plate | Oval | Polygon) -> Any:
    """svgwrite leaves out an attribute that is None."""
    if isinstance(mark, Line | Curve):
        paint, stroke = {"fill": "none", "stroke_dasharray": _DASHES.get(mark.style)}, mark.colour
    else:
        paint, stroke = {"fill": mark.fill}, mark.outline
    if mark.width:
        paint |= {"stroke": stroke, "stroke_width": _short(mark.width)}
    match mark:
        case Line():
            element = svg.polyline(map(_point, mark.points), **paint)
        case Curve():
            element = svg.path("".join(map(_path, mark.pieces)), **paint)
        case Polygon():
            element = svg.polygon(map(_point, mark.points), **paint)
        case Plate():
            left, _, _, top = mark.box
            size = _pair(*size_of(mark.box))
            element = svg.rect(_point((left, top)), size, _short(mark.radius), **paint)
        case Oval():
            centre, (width, height) = _point(middle(mark.box)), size_of(mark.box)
            if math.isclose(width, height):
                element = svg.circle(centre, _short(width / 2), **paint)
            else:
                element = svg.ellipse(centre, _pair(width / 2, height / 2), **paint)
    if isinstance(mark, Curve | Plate) and mark.title:
        element.set_desc(title=legible(mark.title))
    return element


def _text(svg: Any, mark: Text) -> Any:
    style = {"fill": mark.colour, "font_size": _short(mark.font), "text_anchor": mark.anchor}
    if mark.bold:
        style["font_weight"] = "bold"
    if mark.italic:
        style["font_style"] = "italic"
    if mark.upright:
        style["transform"] = f"rotate(-90 {' '.join(_point(mark.at))})"
    rows = [(row, _point(start)) for row, start in mark.rows()]
    if len(rows) == 1:
        return svg.text(*rows[0], **style)
    element = svg.text("", **style)
    for row, start in rows:
        element.add(svg.tspan(row, start))
    return element


def _path(piece: Iterable[Place]) -> str:
    points = [" ".join(_point(place)) for place in piece]
    steps = (
        f"L{end}" if (a, b) == (start, end) else f"C{a} {b} {end}"
        for start, a, b, end in zip(*(points[i::3] for i in range(4)))
    )
    return f"M{points[0]}{''.join(steps)}"


def escaped(text: str) -> str:
    """For markup that svgwrite does not write, such as an HTML label in DOT."""
    return legible(text).translate(_ESCAPES)


def _point(place: Place) -> tuple[str, str]:
    """In SVG, y grows downwards."""
    return _pair(place[0], -place[1])


def _pair(first: float, second: float) -> tuple[str, str]:
    return _short(first), _short(second)


def _short(number: float) -> str:
    return f"{round(number, 2) + 0.0:.15g}"
