"""Lines and areas in points, and the outline on which a node's edges stop."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from nx_orthocompact.model.compass import EAST, NORTH
from nx_orthocompact.model.rectangles import hull

Spot = tuple[float, float]
Area = tuple[float, float, float, float]  # left, bottom, right, top

_MITRE = 4  # the longest point of a corner, in half pen widths, as in SVG


def widened(line: Sequence[Spot], by: float) -> list[Spot]:
    """The outer edge of a closed line drawn with a broad pen; an open one stays as it is."""
    ring = [complex(*p) for p, q in pairwise(line) if math.dist(p, q) > 1e-6]
    if len(ring) < 3 or math.dist(line[0], line[-1]) > 0.1:
        return list(line)
    sides = list(pairwise([*ring, ring[0]]))
    outwards = -1j if sum((p.conjugate() * q).imag for p, q in sides) > 0 else 1j
    normals = [outwards * (q - p) / (abs(q - p) or 1) for p, q in sides]
    corners = []
    for p, before, after in zip(ring, normals[-1:] + normals, normals):
        mean = (before + after) / 2
        corners.append(p + by * mean / max(abs(mean), 1 / _MITRE) ** 2)
    return [(p.real, p.imag) for p in (*corners, corners[0])]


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
        return (max if side in (EAST, NORTH) else min)(self.crossings(side & 1, at), default=None)

    def crossings(self, axis: int, at: float) -> list[float]:
        """Where a line along this axis meets the outline."""
        across, low, high = 1 - axis, at - 1e-6, at + 1e-6
        return [
            p[axis] + (q[axis] - p[axis]) * (at - a) / (b - a)
            for line in self.lines
            for p, q in pairwise(line)
            if (a := p[across]) != (b := q[across])
            if (a <= high or b <= high) and (a >= low or b >= low)
        ]

    def core(self) -> Spot:
        """Half the size of a large centred rectangle inside.

        Edges that aim at it all meet the outline, and do so before they meet each other.
        """
        return _core(self)


@lru_cache(maxsize=256)  # most nodes of a graph look alike
def _core(outline: Outline) -> Spot:
    left, bottom, right, top = hull(spot for line in outline.lines for spot in line)
    a, b = max(0.0, min(-left, right)), max(0.0, min(-bottom, top))
    low, high = 0.0, 1.0
    for _ in range(8):
        scale = (low + high) / 2
        low, high = (scale, high) if _holds(outline, a * scale, b * scale) else (low, scale)
    return a * low, b * low


def _holds(outline: Outline, a: float, b: float) -> bool:
    for y in (-b, b):
        found = outline.crossings(0, y)
        if not found or max(found) < a or min(found) > -a:
            return False
    return True
