"""The plane graph that some polylines make.

Every point is moved a little at random and rounded to a fine grid, where the tests are exact in 64
bits. If the points are not in general position even then, they are moved again.
"""

import cmath
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from random import Random

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.model.overlaps import Ints, meeting_pairs
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import Polyline
from nx_orthocompact.topology.limits import MAX_PAIRS, check_crossings, check_pairs
from nx_orthocompact.topology.plane import NONE, Plane
from nx_orthocompact.topology.rules import Rules

_GRID = 1 << 29
_NUDGE = 256  # steps of the grid
_CERTAIN = 1e-14  # two angles, or two shares of a segment, that differ by more are in that order
_CHUNK = 1 << 19  # pairs of segments tested at once


@dataclass
class Arrangement:
    plane: Plane
    lines: dict[int, Polyline]  # by curve, as drawn, in the units of the grid
    scale: float  # steps of the grid in a unit of the sketch
    # (curve, other curve, vertex) -> where on the first they cross: a segment's index plus a share
    along: dict[tuple[int, int, int], float]
    where: list[complex]  # by vertex
    doubtful: set[int]  # the crossings that a slight move would undo

    def outside(self, curves: Sequence[int]) -> int:
        """A dart with the outer face of some connected curves on its left."""
        plane = self.plane
        points = ((z.real, c, i) for c in curves for i, z in enumerate(self.lines[c]))
        _, curve, i = min(points, default=(0, NONE, 0))
        if curve == NONE:
            return NONE
        line, path = self.lines[curve], plane.path(curve)
        if i in (0, len(line) - 1):
            return plane.before[plane.first[plane.origin[path[-1] ^ 1 if i else path[0]]]]
        passed = (
            self.along[curve, plane.owner[plane.after[d]] >> 1, plane.origin[d]] for d in path[1:]
        )
        turns_left = ((line[i + 1] - line[i]) / (line[i] - line[i - 1])).imag > 0
        return path[sum(at < i for at in passed)] ^ turns_left


class _Degenerate(Exception):
    pass


def arrange(
    rules: Rules,
    pos: Sequence[complex],
    lines: Mapping[int, Polyline],
    layer: Mapping[int, int],
    blur: float,
    rng: Random,
) -> Arrangement | None:
    """Arrange edges, from node to node, and closed frames. Curves of two layers pass each other.

    A curve that crosses itself is cut short there; a loop with nothing left is not drawn. A
    crossing is doubtful if a move by `blur` takes it past a node, or if the curves just graze.
    None if the points never come into general position.
    """
    points = [*pos, *(z for line in lines.values() for z in line)]
    low = complex(min(z.real for z in points), min(z.imag for z in points))
    scale = _GRID / (max(max((z - low).real, (z - low).imag) for z in points) or 1)
    scaled = {c: [(z - low) * scale for z in line] for c, line in lines.items()}
    centres = [(z - low) * scale for z in pos]
    for attempt in range(tuning.PERTURBATIONS):
        reach = _NUDGE << min(attempt // 2, 6)
        at, drawn = _nudged(rules, centres, scaled, reach, rng)
        try:
            meetings = _Meetings(drawn, layer, max(3 * reach, blur * scale))
            if not meetings.cut_curls(scaled, attempt > 3):
                return meetings.arrangement(rules, at, scale)
        except _Degenerate:
            pass
    return None


def _nudged(
    rules: Rules, pos: Sequence[complex], lines: Mapping[int, Polyline], reach: int, rng: Random
) -> tuple[list[complex], dict[int, Polyline]]:
    def nudged(z: complex) -> complex:
        return complex(round(z.real + reach * rng.random()), round(z.imag + reach * rng.random()))

    at, drawn, joined = [nudged(z) for z in pos], {}, set()
    for c, line in lines.items():
        nodes, bends = rules.node[2 * c : 2 * c + 2], line[1:-1]
        if len(set(nodes)) == 1 and len(bends) < 2:
            continue
        if not bends:
            # Two straight edges between the same nodes need a point at which to part.
            bends = [sum(line) / 2] if frozenset(nodes) in joined else []
            joined.add(frozenset(nodes))
        first, last = [at[v] for v in nodes] or [nudged(line[0])] * 2
        drawn[c] = [first, *map(nudged, bends), last]
    return at, drawn


class _Meetings:
    """The pairs of segments that cross."""

    def __init__(self, lines: dict[int, Polyline], layer: Mapping[int, int], blur: float) -> None:
        self.lines, self.blur = lines, blur
        self.segments = [(c, i) for c, line in lines.items() for i in range(len(line) - 1)]
        ends = np.array([lines[c][i : i + 2] for c, i in self.segments], complex).reshape(-1, 2)
        if (ends[:, 0] == ends[:, 1]).any():
            raise _Degenerate
        self.ends, self.x, self.y = ends, ends.real.astype(np.int64), ends.imag.astype(np.int64)
        layers = np.array([layer[c] for c, _ in self.segments])
        rects = np.stack([f(z, axis=1) for f in (np.min, np.max) for z in (self.x, self.y)], axis=1)
        first, second = meeting_pairs(rects, MAX_PAIRS)
        check_pairs(len(first))
        self.at_node = np.array([(not i, i + 2 == len(lines[c])) for c, i in self.segments], bool)
        self.found: list[tuple[int, int, float, float, bool, bool]] = []
        for k in range(0, len(first), _CHUNK):
            i, j = first[k : k + _CHUNK], second[k : k + _CHUNK]
            apart = (ends[i][:, :, None] != ends[j][:, None, :]).all(axis=(1, 2))
            tested = apart & (layers[i] == layers[j])
            self._cross(i[tested], j[tested])
            check_crossings(len(self.found))

    def _sides(self, i: Ints, j: Ints) -> Ints:
        """How far each end of j lies to the left of i, times the length of i."""
        x, y = self.x[i], self.y[i]
        dx, dy = x[:, 1:] - x[:, :1], y[:, 1:] - y[:, :1]
        sides: Ints = dx * (self.y[j] - y[:, :1]) - dy * (self.x[j] - x[:, :1])
        return sides

    def _cross(self, i: Ints, j: Ints) -> None:
        p, q = self._sides(j, i), self._sides(i, j)
        straddle = np.maximum(np.sign(p).prod(axis=1), np.sign(q).prod(axis=1))
        if not straddle.all():
            raise _Degenerate
        i, j, p, q = (column[straddle < 0] for column in (i, j, p, q))

        a, b = (self.ends[k, 1] - self.ends[k, 0] for k in (i, j))
        grazing = abs((a.conjugate() * b).imag) < tuning.GRAZING * abs(a * b)

        def is_close(sides: Ints, k: Ints, other: NDArray[np.complex128]) -> NDArray[np.bool_]:
            near = abs(sides) < self.blur * abs(other)[:, None]
            loose = self.at_node.reshape(-1, 2)[k] | grazing[:, None]
            return np.asarray((near & loose).any(axis=1))

        s, t = (sides[:, 0] / (sides[:, 0] - sides[:, 1]) for sides in (p, q))
        columns = i, j, s, t, q[:, 1] > 0, is_close(p, i, b) | is_close(q, j, a)
        self.found += zip(*(column.tolist() for column in columns))

    def cut_curls(self, lines: dict[int, Polyline], straighten: bool) -> bool:
        """Shorten the lines that cross themselves. Are there any?"""
        curls = defaultdict(list)
        for i, j, share, *_ in self.found:
            (c, a), (other, b) = self.segments[i], self.segments[j]
            if c == other:
                curls[c].append((b - a, a, b, share))
        for c, found in curls.items():
            (_, a, b, share), line = max(found), lines[c]
            cut = [*line[: a + 1], line[a] + share * (line[a + 1] - line[a]), *line[b + 1 :]]
            lines[c] = [line[0], line[-1]] if straighten else cut
        return bool(curls)

    def arrangement(self, rules: Rules, at: list[complex], scale: float) -> Arrangement:
        where, along, doubtful = at[:], {}, set()
        stops = defaultdict(list)
        for i, j, s, t, leftwards, close in self.found:
            (c, a), (d, b), x = self.segments[i], self.segments[j], len(where)
            where.append(self.lines[c][a] + s * (self.lines[c][a + 1] - self.lines[c][a]))
            along[c, d, x], along[d, c, x] = a + s, b + t
            stops[c].append((a, s, x, 0))
            stops[d].append((b, t, x, 1 if leftwards else 3))
            doubtful.update([x] * close)
        rays: list[list[tuple[float, int]]] = [[] for _ in where]
        paths: list[list[int]] = [[] for _ in range(rules.ghost + 1)]
        dart = 0
        for c, line in self.lines.items():
            if rules.is_frame(c):
                where.append(line[0])
                rays.append([])
            u, v = rules.node[2 * c : 2 * c + 2] or [len(where) - 1] * 2
            rays[u].append((cmath.phase(line[1] - line[0]), dart))
            paths[c].append(dart)
            _certify([(a, share) for a, share, *_ in stops[c]])
            for _, _, x, quarter in sorted(stops[c]):
                rays[x] += (quarter ^ 2, dart + 1), (quarter, dart + 2)
                dart += 2
                paths[c].append(dart)
            rays[v].append((cmath.phase(line[-2] - line[-1]), dart + 1))
            dart += 2
        _certify([(v, angle) for v in range(rules.nodes) for angle, _ in rays[v]])
        rotation = [[dart for _, dart in sorted(ray)] for ray in rays]
        plane = Plane.of(rules.nodes, rotation, paths)
        return Arrangement(plane, self.lines, scale, along, where, doubtful)


def _certify(keys: list[tuple[int, float]]) -> None:
    """Make sure that rounding cannot have changed the order of the floats with one number."""
    keys.sort()
    if any(a == b and t - s < _CERTAIN for (a, s), (b, t) in pairwise(keys)):
        raise _Degenerate
