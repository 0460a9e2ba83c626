"""Crossings that a sketch can lose and still look the same.

Where two edges leave one node and cross, or cross twice, they trade the parts in between. dot's
curves are full of such crossings; straight lines have none.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import Polyline
from nx_orthocompact.topology.limits import MAX_PAIRS

_GRID = 1 << 20

_Cut = tuple[float, float]  # a crossing, on each of two lines: a segment's index plus a share


def untangle(diagram: Diagram, lines: list[Polyline], extent: float) -> None:
    """Change the lines in place. In one round each trades once at most."""
    work = tuning.UNTANGLING if any(len(line) > 2 for line in lines) else 0
    before, fewest = lines[:], math.inf
    while work > 0:
        crossings, busy = _crossings(lines, extent), set[int]()
        count = sum(map(len, crossings.values()))
        if count >= fewest:  # lines that lie on each other gain nothing
            lines[:] = before
            return
        before, fewest, work = lines[:], count, work - count - sum(map(len, lines))
        for (e, f), cuts in crossings.items():
            if not busy & {e, f}:
                for first, second in _tangles(diagram, lines, e, f, sorted(cuts)):
                    _trade(lines, e, f, first, second, extent * tuning.CORNER)
                    busy |= {e, f}
                    break


def _crossings(lines: Sequence[Polyline], extent: float) -> dict[tuple[int, int], list[_Cut]]:
    """By pair of lines. Those that only touch are left to the arrangement."""
    segments = [(e, i) for e, line in enumerate(lines) for i in range(len(line) - 1)]
    ends = np.array([pair for line in lines for pair in pairwise(line)])
    grid = (ends - ends[0, 0]) * (_GRID / extent)
    rects = np.stack([f(z, axis=1) for f in (np.min, np.max) for z in (grid.real, grid.imag)], 1)
    i, j = meeting_pairs(np.floor(rects).astype(np.int64), MAX_PAIRS)
    a, b, apart = grid[i, 1] - grid[i, 0], grid[j, 1] - grid[j, 0], grid[j, 0] - grid[i, 0]
    with np.errstate(divide="ignore", invalid="ignore"):
        s, t = ((apart.conjugate() * step).imag / (a.conjugate() * b).imag for step in (b, a))
    proper = (abs(s - 0.5) < 0.499) & (abs(t - 0.5) < 0.499)
    proper &= abs((a.conjugate() * b).imag) > 1e-6 * abs(a * b)
    found = defaultdict(list)
    for p, q, x, y in zip(*(column[proper].tolist() for column in (i, j, s, t))):
        (e, m), (f, n) = segments[p], segments[q]
        if e != f:
            found[e, f].append((m + x, n + y))
    return dict(sorted(found.items()))


def _tangles(
    diagram: Diagram, lines: Sequence[Polyline], e: int, f: int, cuts: list[_Cut]
) -> Iterator[tuple[_Cut, _Cut]]:
    """Two places in a row where the lines meet. A node counts if both ask the same of it."""
    one, other = diagram.edges[e], diagram.edges[f]
    for k, m in ((0, 0), (0, 1), (1, 0), (1, 1)):
        if (one[k], one.ends[k].ports) == (other[m], other.ends[m].ports):
            node = k * (len(lines[e]) - 1), m * (len(lines[f]) - 1)
            yield (cuts[-1], node) if k else (node, cuts[0])
    yield from pairwise(cuts)


def _trade(lines: list[Polyline], e: int, f: int, first: _Cut, second: _Cut, corner: float) -> None:
    backwards = first[1] > second[1]
    own = _pieces(lines[e], first[0], second[0], corner)
    other = _pieces(lines[f], min(first[1], second[1]), max(first[1], second[1]), corner)
    step = -1 if backwards else 1
    lines[e] = own[0] + other[1][::step] + own[2]
    lines[f] = other[0] + own[1][::step] + other[2]


def _pieces(
    line: Polyline, start: float, stop: float, corner: float
) -> tuple[Polyline, Polyline, Polyline]:
    """Before, between and after two places, with a gap at each that is not an end of the line."""

    def beside(at: float, way: int) -> Polyline:
        i, share = int(at), at % 1
        if not share:
            return []
        step = line[i + 1] - line[i]
        room = (1 - share if way > 0 else share) / 3
        if int(start) == int(stop):
            room = min(room, (stop - start) / 3)
        return [line[i] + step * (share + way * min(room, corner / abs(step)))]

    first, last = int(start) + bool(start % 1), int(stop) + 1
    return (
        line[:first] + beside(start, -1),
        beside(start, 1) + line[first:last] + beside(stop, -1),
        beside(stop, 1) + line[last:],
    )
