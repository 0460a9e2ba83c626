"""The order of a line's stations, from its geometry.

The geometry comes in pieces: in any order and direction, doubled for the two tracks, with forks
and with gaps. Stations and the ends of pieces are snapped to the pieces, which makes a graph. Two
stations are neighbours if that graph leads from one to the other without a third.
"""

import cmath
import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from networkx.utils import UnionFind

from nx_orthocompact.adapters.metro.reading.tracks import Hop, hop
from nx_orthocompact.model.errors import InputError

# Of the usual step between stations.
_DETAIL = 0.01
_JOINT = 0.03  # the end of a piece joins whatever is this near
_BREAK = 0.15  # and another end that is this near
_GAP = 0.75  # and whatever is this near, if the line would otherwise fall apart
_WIDTH = 0.05  # a station serves every track of its line that is this near to the nearest

_SHARP = math.radians(60)  # no train turns so much from one piece into the next
_MOST_PAIRS = 3_000_000  # of a point and a segment within its reach
_CHUNK = 64  # segments that are compared with the points round them at once


class Pass(NamedTuple):
    """Where a piece comes nearest to a point. One that comes back to it has several."""

    distance: float
    point: int
    piece: int
    along: float
    foot: complex
    heading: float  # radians


class Piece:
    """A polyline, without the points that surveyors set every metre or so."""

    def __init__(self, points: Sequence[complex], step: float) -> None:
        own = np.array(points)
        counts = np.cumsum(np.abs(np.diff(own))) // (_DETAIL * step)
        self.points = np.append(own[:-1][np.diff(np.append([-1, 0], counts))[:-1] != 0], own[-1])
        self.along = np.append(0, np.cumsum(np.abs(np.diff(self.points))))
        self.length = float(self.along[-1])

    def at(self, along: float) -> complex:
        return complex(np.interp(along, self.along, self.points))


class _Stretch(NamedTuple):
    """Of a piece, from one node of the graph to the next."""

    to: int
    length: float
    out: complex  # its heading as it leaves
    into: complex  # and as it arrives


def passes(points: Sequence[complex], pieces: Sequence[Piece], reach: float) -> Iterator[Pass]:
    """One for each time that a piece comes within reach of a point."""
    places = np.array(points, complex)
    order = np.argsort(places.real, kind="stable")
    xs, pairs = places.real[order], 0
    for number, piece in enumerate(pieces):
        best: dict[int, tuple[int, Pass]] = {}  # by point: the last segment in reach, and the pass
        for first in range(0, len(piece.points) - 1, _CHUNK):
            chunk = piece.points[first : first + _CHUNK + 1]
            low, high = np.searchsorted(xs, (chunk.real.min() - reach, chunk.real.max() + reach))
            near = order[low:high]
            ys = places.imag[near]
            near = near[(ys >= chunk.imag.min() - reach) & (ys <= chunk.imag.max() + reach)]
            if not len(near):
                continue
            ways, offsets = np.diff(chunk), places[near, None] - chunk[:-1]
            shares = np.clip(
                (offsets * ways.conj()).real / np.maximum(np.abs(ways) ** 2, 1e-300), 0, 1
            )
            apart = np.abs(offsets - shares * ways)
            hits = np.argwhere(apart <= reach).tolist()
            if (pairs := pairs + len(hits)) > _MOST_PAIRS:
                raise InputError("too many lines and stations lie on top of one another")
            for row, k in hits:
                point, distance = int(near[row]), float(apart[row, k])
                last, old = best.get(point, (-2, None))
                if old and (last != first + k - 1 or abs(offsets[row, k]) > reach):
                    yield old
                    old = None
                if not old or distance < old.distance:
                    step = complex(shares[row, k] * ways[k])
                    along = float(piece.along[first + k]) + abs(step)
                    foot = complex(chunk[k]) + step
                    old = Pass(distance, point, number, along, foot, cmath.phase(ways[k]))
                best[point] = first + k, old
        yield from (found for _, found in best.values())


def hops_along(pieces: Sequence[Piece], feet: Mapping[int, complex], step: float) -> set[Hop]:
    """`feet` has the point of the line that is nearest to each of its stations."""
    stations = list(feet)
    marks: list[list[tuple[float, int]]] = [[] for _ in pieces]  # nodes along each piece
    for found in passes([*feet.values()], pieces, _WIDTH * step):
        marks[found.piece].append((found.along, stations[found.point]))
    _join(pieces, marks, step)
    graph: dict[int, list[_Stretch]] = defaultdict(list)
    for piece, own in zip(pieces, marks):
        for (a, v), (b, w) in pairwise(sorted(own)):
            # Where pieces overlap, a very short stretch may lead backwards, so it has no heading.
            look = min(b - a, _WIDTH * step) * (b - a > _JOINT * step)
            out, into = piece.at(a + look) - piece.at(a), piece.at(b) - piece.at(b - look)
            graph[v].append(_Stretch(w, b - a, out, into))
            graph[w].append(_Stretch(v, b - a, -into, -out))
    # At a fork each branch leads to the trunk, and not round the fork's point to the other branch.
    forks, hops = _forks(graph), set()
    ways = sorted(way for v in stations for way in _ways(graph, v))
    ends = defaultdict(set)
    for _, _, v, _, joint in ways:
        ends[forks[joint]].add(v)
    whole: UnionFind[int] = UnionFind()
    local: UnionFind[tuple[int, int]] = UnionFind()
    for turn, _, v, w, joint in ways:
        tail, head = (forks[joint], v), (forks[joint], w)
        needed = not turn or len(ends[forks[joint]]) == 2 or whole[v] != whole[w]
        if not joint or (needed and local[tail] != local[head]):
            whole.union(v, w)
            local.union(tail, head)
            hops.add(hop(v, w))
    return hops


def loose_ends(pieces: Sequence[Piece], step: float) -> list[complex]:
    """The ends of pieces that no other piece goes on from."""
    ends = _ends(pieces)
    meetings = Counter(found.point for found in passes(ends, pieces, _JOINT * step))
    return [end for i, end in enumerate(ends) if meetings[i] < 2]


def _ends(pieces: Sequence[Piece]) -> list[complex]:
    return [complex(piece.points[end]) for piece in pieces for end in (0, -1)]


def _join(pieces: Sequence[Piece], marks: Sequence[list[tuple[float, int]]], step: float) -> None:
    """Mark each end of a piece on the pieces that it joins. These nodes count down from -1."""
    ends = _ends(pieces)
    meetings: Counter[int] = Counter()
    for found in passes(ends, pieces, _JOINT * step):
        marks[found.piece].append((found.along, ~found.point))
        meetings[found.point] += 1
    parts: UnionFind[int] = UnionFind()
    for i, own in enumerate(marks):
        parts.union(~(2 * i), *(node for _, node in own))
    loose = [i for i in range(len(ends)) if meetings[i] < 2]
    for found in sorted(passes([ends[i] for i in loose], pieces, _GAP * step)):
        node, other = ~loose[found.point], ~(2 * found.piece)
        at_end = not _JOINT * step < found.along < pieces[found.piece].length - _JOINT * step
        if parts[node] != parts[other] or (at_end and _JOINT < found.distance / step < _BREAK):
            parts.union(node, other)
            marks[found.piece].append((found.along, node))


def _forks(graph: Mapping[int, Sequence[_Stretch]]) -> "UnionFind[int]":
    """The joints, in sets that have no station between them."""
    forks: UnionFind[int] = UnionFind()
    for v, stretches in graph.items():
        if v < 0:
            forks.union(v, *(stretch.to for stretch in stretches if stretch.to < 0))
    return forks


def _ways(
    graph: Mapping[int, Sequence[_Stretch]], start: int
) -> Iterator[tuple[float, float, int, int, int]]:
    """To each next station: the sharpest turn or 0, the length, both ends, and a joint or 0."""
    queue, headings = [(0.0, 0.0, start, 0, 0)], [0j]
    seen = set()
    while queue:
        turn, length, v, joint, number = heapq.heappop(queue)
        heading = headings[number]
        if v >= 0 and number:
            if v != start:
                yield turn, length, start, v, joint
            continue
        for k, stretch in enumerate(graph.get(v, ())):
            angle = abs(cmath.phase(stretch.out / heading)) if heading and stretch.out else 0
            own = max(turn, angle if angle > _SHARP else 0)
            if (state := (v, k, bool(own), _quadrant(stretch.into or heading))) not in seen:
                seen.add(state)
                headings.append(stretch.into or heading)
                entry = own, length + stretch.length, stretch.to, min(0, v), len(headings) - 1
                heapq.heappush(queue, entry)


def _quadrant(heading: complex) -> tuple[bool, bool]:
    return heading.real > 0, heading.imag > 0
