"""Arrowheads by Graphviz's names, which cover those of UML and of crow's foot notation.

A name is up to four shapes, the one at the node first. Before a shape, "o" makes it hollow, and
"l" or "r" keeps one half of it.
"""

import math
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.pictures.boxes import towards

ARROW = 9.0  # pixels; the length of a plain arrowhead
STEM = 3.0  # of line that shows behind an arrowhead, before the edge bends
ENDS = "arrowtail", "arrowhead"


class Part(NamedTuple):
    points: Sequence[Place]
    kind: Literal["line", "solid", "hollow"]


class Arrow(NamedTuple):
    """x runs from the tip back along the edge."""

    length: float
    breadth: float  # to either side of the edge
    parts: Sequence[Part]


def _arc(x: float, radius: float, start: int, stop: int) -> list[Place]:
    angles = map(math.radians, range(start, stop + 1, 15))
    return [(x + radius * math.cos(a), radius * math.sin(a)) for a in angles]


# Each with its length. The edge runs on through an open shape, and stops at a closed one.
_CLOSED: dict[str, tuple[float, list[Place]]] = {
    "normal": (ARROW, [(0, 0), (ARROW, 3.6), (ARROW, -3.6)]),
    "onormal": (12, [(0, 0), (12, 6), (12, -6)]),
    "inv": (ARROW, [(ARROW, 0), (0, 4), (0, -4)]),
    "diamond": (16, [(0, 0), (8, 5), (16, 0), (8, -5)]),
    "box": (8, [(0, 4), (8, 4), (8, -4), (0, -4)]),
    "dot": (8, _arc(4, 4, 0, 345)),
}
_OPEN: dict[str, tuple[float, list[Place]]] = {
    "vee": (ARROW, [(ARROW, 5), (0, 0), (ARROW, -5)]),
    "crow": (11, [(0, 6), (10, 0), (0, -6)]),
    "tee": (4, [(1, 6), (1, 0), (1, -6)]),
    "curve": (6, _arc(6, 5, 90, 270)),
    "icurve": (6, _arc(1, 5, -90, 90)),
    "none": (5, []),
}
_OFF_THE_NODE = 5  # or a bar would be lost in the node's outline
_SYNONYMS = {
    "empty": "onormal",
    "invempty": "oinv",
    "ediamond": "odiamond",
    "open": "vee",
    "halfopen": "lvee",
}
_SHAPE = re.compile("(o?)([lr]?)(normal|inv|diamond|box|dot|vee|crow|tee|curve|icurve|none)")
_NAME = re.compile(f"(?:{_SHAPE.pattern}){{1,4}}")


def known_name(value: object) -> str | None:
    """The name in Graphviz's present spelling; None if it is no arrow's."""
    name = value.strip().lower() if isinstance(value, str) else ""
    name = _SYNONYMS.get(name, name)
    return name if _NAME.fullmatch(name) else None


def arrows_of(data: Mapping[str, Any], directed: bool) -> tuple[str, str]:
    """The arrowheads at an edge's tail and head, with "" for none; `dir` is as in DOT."""
    if not directed or not data:
        return "", "normal" * directed
    way = str(data.get("dir"))
    wanted = way in ("back", "both"), way not in ("back", "none")
    names = (known_name(data.get(key)) or "normal" for key in ENDS)
    tail, head = (name if shown and name != "none" else "" for name, shown in zip(names, wanted))
    return tail, head


def shapes_of(name: str) -> list[str]:
    return [shape for *_, shape in _SHAPE.findall(name)]


@lru_cache(maxsize=256)
def arrow(name: str) -> Arrow:
    parts: list[Part] = []
    at = 0.0
    for hollow, half, shape in _SHAPE.findall(name):
        start = at
        if shape == "tee" and not at:
            at += _OFF_THE_NODE
        length, points = _CLOSED.get(hollow + shape) or _CLOSED.get(shape) or _OPEN[shape]
        low, high = {"l": (-math.inf, 0), "r": (0, math.inf)}.get(half, (-math.inf, math.inf))
        points = [(at + x, min(max(y, low), high)) for x, y in points]
        at += length
        if shape in _CLOSED:
            parts.append(Part(points, "hollow" if hollow else "solid"))
            parts += [Part([(start, 0), (at, 0)], "line")] * bool(half)
        else:
            parts += (Part(line, "line") for line in ([(start, 0), (at, 0)], points) if line)
    return Arrow(at, max((abs(y) for part in parts for _, y in part.points), default=0), parts)


def arrow_size(stroke: float) -> float:
    """A thick line would swallow an arrowhead of the usual size."""
    return max(1, 0.6 + stroke / 5)


def with_arrows(
    route: Sequence[Place], names: Sequence[str], size: float = 1
) -> tuple[list[Place], list[Part]]:
    """The line up to its arrowheads, and their parts. One that lacks the room is drawn smaller."""
    line, parts = list(route), list[Part]()
    for name, end, inner in zip(names, (0, -1), (1, -2)):
        (x, y), room = route[end], math.dist(route[end], route[inner])
        if name and room:
            own = arrow(name)
            needed = sum(arrow(n).length for n in names) if len(route) == 2 else own.length
            factor = min(size, room / needed)
            dx, dy = ((b - a) * factor / room for a, b in zip(route[end], route[inner]))
            for points, kind in own.parts:
                placed = tuple((x + u * dx - v * dy, y + u * dy + v * dx) for u, v in points)
                parts.append(Part(placed, kind))
            # A little way in, so that no hair of paper shows between the line and the arrowhead.
            line[end] = towards(route[end], route[inner], (own.length - 0.5) * factor)
    return line, parts
