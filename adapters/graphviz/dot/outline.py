"""The ink that Graphviz puts down for a node or a label, read from its drawing operations."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from nx_orthocompact.model.compass import EAST, NORTH

Spot = tuple[float, float]
Area = tuple[float, float, float, float]  # left, bottom, right, top
Operation = Mapping[str, Any]

_ASCENT, _DESCENT = 0.85, 0.25  # of a line of text, in font sizes
_CIRCLE = [(math.cos(i * math.pi / 32), math.sin(i * math.pi / 32)) for i in range(65)]


def hull(spots: Iterable[Spot]) -> Area:
    xs, ys = zip(*spots)
    return min(xs), min(ys), max(xs), max(ys)


def middle(area: Sequence[float]) -> Spot:
    return (area[0] + area[2]) / 2, (area[1] + area[3]) / 2


def border(area: Area) -> list[Spot]:
    left, bottom, right, top = area
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


def flatten(controls: Sequence[Spot], steps: int) -> list[Spot]:
    """Points along a run of cubic curves; a piece that is level or upright gives its ends."""
    line = list(controls[:1])
    for i in range(0, len(controls) - 3, 3):
        piece = controls[i : i + 4]
        left, bottom, right, top = hull(piece)
        for step in range(1, steps if min(right - left, top - bottom) > 0.1 else 0):
            t = step / steps
            weights = ((1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t * t * (1 - t), t**3)
            x, y = (sum(w * p[k] for w, p in zip(weights, piece)) for k in (0, 1))
            line.append((x, y))
        line.append(piece[3])
    return line


def strokes(operations: Iterable[Operation]) -> list[list[Spot]]:
    """Every line, curve, polygon and ellipse as a polyline; a closed one ends where it starts."""
    lines = []
    for operation in operations:
        kind = operation["op"].lower()
        if kind == "e":
            x, y, a, b = operation["rect"]
            lines.append([(x + a * cos, y + b * sin) for cos, sin in _CIRCLE])
        elif kind in ("p", "b", "l"):
            spots = [(x, y) for x, y in operation["points"]]
            lines.append(flatten(spots, 6) if kind == "b" else spots + spots[: kind == "p"])
    return lines


def writing(operations: Iterable[Operation]) -> list[list[Spot]]:
    """The border of each line of text."""
    lines, size = [], 14.0
    for operation in operations:
        if operation["op"] == "F":
            size = operation["size"]
        elif operation["op"] == "T" and operation["text"].strip():
            (x, y), width = operation["pt"], operation["width"]
            x -= width * {"l": 0, "c": 0.5, "r": 1}[operation["align"]]
            lines.append(border((x, y - _DESCENT * size, x + width, y + _ASCENT * size)))
    return lines


def extent(lines: Iterable[Sequence[Spot]]) -> Area | None:
    spots = [spot for line in lines for spot in line]
    return hull(spots) if spots else None


@dataclass(frozen=True)
class Outline:
    """Where edges stop, measured from the node's centre."""

    lines: tuple[tuple[Spot, ...], ...]

    @classmethod
    def of(cls, lines: Iterable[Sequence[Spot]]) -> "Outline":
        return cls(tuple(map(tuple, lines)))

    def hit(self, side: int, at: float) -> float | None:
        """The coordinate at which a line coming in through `side`, at `at` along it, stops."""
        axis = side & 1
        found = []
        for line in self.lines:
            for p, q in pairwise(line):
                a, b = p[1 - axis], q[1 - axis]
                if a != b and min(a, b) - 1e-6 <= at <= max(a, b) + 1e-6:
                    found.append(p[axis] + (q[axis] - p[axis]) * (at - a) / (b - a))
        return (max if side in (EAST, NORTH) else min)(found, default=None)

    def core(self) -> Spot:
        """Half the size of a large centred rectangle inside.

        Edges that aim at it all meet the outline, and do so before they meet each other.
        """
        left, bottom, right, top = hull(spot for line in self.lines for spot in line)
        a, b = max(0.0, min(-left, right)), max(0.0, min(-bottom, top))
        low, high = 0.0, 1.0
        for _ in range(8):
            scale = (low + high) / 2
            low, high = (scale, high) if self._holds(a * scale, b * scale) else (low, scale)
        return a * low, b * low

    def _holds(self, a: float, b: float) -> bool:
        for y in (-b, b):
            east, west = self.hit(EAST, y), self.hit(EAST ^ 2, y)
            if east is None or west is None or east < a or west > -a:
                return False
        return True
