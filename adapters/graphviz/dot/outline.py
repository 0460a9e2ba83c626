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
        axis = side & 1
        # A stroke that runs along the line does not cross it, but its end stops it too.
        ends = [p[axis] for line in self.lines for p in (line[0], line[-1]) if p[1 - axis] == at]
        stops = self.crossings(axis, at) + ends
        return (max if side in (EAST, NORTH) else min)(stops, default=None)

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

    def core(self, least: Spot = (0, 0)) -> Spot:
        """Half the size of a large centred rectangle inside.

        Edges that aim at it all meet the outline, and do so before they meet each other. One side
        gives way so that the other can be `least`. A shape with no middle gets `least` all the
        same, and there edges may miss.
        """
        return _core(self, least)


@lru_cache(maxsize=256)  # most nodes of a graph look alike
def _core(outline: Outline, least: Spot) -> Spot:
    left, bottom, right, top = hull(spot for line in outline.lines for spot in line)
    a, b = max(0.0, min(-left, right)), max(0.0, min(-bottom, top))

    half = least[0] / 2, least[1] / 2
    if not _holds(outline, *least) and _holds(outline, *half):  # a narrow middle, as in a star
        least = half

    def scaled(scale: float) -> Spot:
        return max(least[0], a * scale), max(least[1], b * scale)

    low, high = 0.0, 1.0
    for _ in range(8):
        scale = (low + high) / 2
        low, high = (scale, high) if _holds(outline, *scaled(scale)) else (low, scale)
    return scaled(low)


def _holds(outline: Outline, a: float, b: float) -> bool:
    # A notch, as between the points of a star, reaches furthest in at one of the corners.
    notches = [y for line in outline.lines for x, y in line if abs(x) < a and abs(y) < b]
    for y in (-b, b, *notches):
        found = outline.crossings(0, y)
        if not found or max(found) < a or min(found) > -a:
            return False
    return True
