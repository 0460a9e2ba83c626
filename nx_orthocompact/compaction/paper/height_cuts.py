"""Cuts: what a vertical line crosses, and where a new part of the shape can enter one.

A cut determines the part of a connected shape that lies to its left. Between two of its edges the
line is a chord of a face. The chords of a face cannot cross, and each must close a part of the face
with a full turn. That rules out nearly all of the paper's tuples, and it keeps a source, a vertical
chain with no edge to the west, from being drawn twice.
"""

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from nx_orthocompact.compaction.paper.height_columns import Columns, Cut
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.shape import Corner, Shape


class Place(NamedTuple):
    """One side of an edge, on the walk round its face."""

    face: int
    step: int
    level: int  # left turns less right turns since the walk began


class Source(NamedTuple):
    """The face to the west of a source walks from below its lowest edge to above its highest."""

    low: Place
    high: Place
    chain: int


class Cuts:
    def __init__(self, shape: Shape, columns: Columns) -> None:
        self._above: dict[int, Place] = {}
        self._below: dict[int, Place] = {}
        self._rotation: list[int] = []
        for number, face in enumerate(shape.faces):
            level = 0
            for step, (v, direction, turn) in enumerate(face):
                if direction == EAST:
                    self._above[shape.neighbour[4 * v + WEST]] = Place(number, step, level)
                elif direction == WEST:
                    self._below[v] = Place(number, step, level)
                level += turn
            self._rotation.append(level)
        self._outer = self._rotation.index(-4)
        self._source = {
            c: Source(self._below[chain.east[0]], self._above[chain.east[-1]], c)
            for c, chain in enumerate(columns.chains)
            if not chain.west
        }
        self._on_face: dict[int, list[Source]] = {}
        for source in sorted(self._source.values()):
            self._on_face.setdefault(source.low.face, []).append(source)
        # Two laps of the outer face, so that any part of the walk is a slice.
        self._need = [_need(corner, columns) for corner in shape.faces[self._outer]] * 2
        self._next_greater = _next_greater(self._need)

    def outer_sources(self) -> list[int]:
        return [source.chain for source in self._on_face[self._outer]]

    def sources(self, cut: Cut, height: int, between: bool) -> tuple[list[int], int | None]:
        """The sources that can enter within this height, and the next height that may add one.

        They enter above or below the cut and, if asked, between its edges. One on the outer face
        roofs over all that lies between it and the floor or the ceiling of its gap. So the further
        away it is on the walk, the more height it needs.
        """
        chords = self._chords(cut)
        found, higher = [], []
        for i, (floor, ceiling) in enumerate(chords if between else chords[:1]):
            closed = self._turn(floor, ceiling) == 2
            for start, way in ((floor, 1),) if closed else ((floor, 1), (ceiling, -1)):
                for source in self._sources_from(start, way):
                    if not _within(floor, source.low, ceiling):
                        break
                    under = (floor, source.low) if way > 0 else (source.high, ceiling)
                    if not closed and (need := self._roofed(*under)) > height:
                        higher.append(need)
                        break
                    if self._turn(*under) == 2 and self._gap(chords, i, source) is not None:
                        found.append(source.chain)
        return found, min(higher, default=None)

    def gaps(self, cut: Cut, chain: int) -> list[int]:
        """Each number of edges of the cut that this source can lie above."""
        chords, source = self._chords(cut), self._source[chain]
        found = (self._gap(chords, i, source) for i in range(len(chords)))
        return [gap for gap in found if gap is not None] if cut else [0]

    def least_height(self, cut: Cut) -> int:
        """A height that the parts of the outer face which the cut closes off will need."""
        closed = (
            self._roofed(floor, ceiling)
            for floor, ceiling in self._chords(cut)[1:]
            if floor.face == self._outer and self._turn(floor, ceiling) == 2
        )
        return max(closed, default=0)

    def _chords(self, cut: Cut) -> list[tuple[Place, Place]]:
        """Chord i lies below edge i. Chord 0 comes from the top of the cut, through infinity."""
        return [(self._above[cut[i - 1]], self._below[edge]) for i, edge in enumerate(cut)]

    def _gap(self, chords: list[tuple[Place, Place]], i: int, source: Source) -> int | None:
        """The gap in which the source splits chord i, if it can."""
        (floor, ceiling), (low, high, _) = chords[i], source
        if floor.face != low.face or not _within(floor, low, ceiling):
            return None
        turns = self._turn(floor, low), self._turn(high, ceiling)
        # A rotation of -6 closes the outer face on the chord's left, and -2 leaves both sides open.
        if turns not in (((2, 2), (2, -6), (-6, 2)) if i else ((2, -2), (-2, 2))):
            return None
        for j, (a, b) in enumerate(chords):
            if j != i and a.face == low.face and _within(a, low, b) != _within(a, floor, b):
                return None
        return len(chords) if turns == (2, -2) else i

    def _sources_from(self, start: Place, way: int) -> Iterator[Source]:
        """The sources of a face as a walk meets them, forwards (1) or backwards (-1)."""
        sources = self._on_face.get(start.face, [])
        first = bisect_left(sources, start, key=lambda source: source.low) - (way < 0)
        return (sources[(first + way * i) % len(sources)] for i in range(len(sources)))

    def _turn(self, a: Place, b: Place) -> int:
        return b.level - a.level + (self._rotation[a.face] if b.step < a.step else 0)

    def _roofed(self, a: Place, b: Place) -> int:
        """The height needed if the outer face is closed off from a to b."""
        step, last = a.step, b.step + (len(self._need) // 2 if b.step < a.step else 0)
        while self._next_greater[step] <= last:
            step = self._next_greater[step]
        return self._need[step]


def _need(corner: Corner, columns: Columns) -> int:
    """The height needed if the face must end somewhere above, or below, this corner."""
    v, direction, turn = corner
    below, above = columns.room(v)
    if direction == EAST or (direction == NORTH and turn < 0):
        return below + 1
    return above + 1 if direction == WEST or (direction == SOUTH and turn < 0) else 0


def _next_greater(values: list[int]) -> list[int]:
    following = [len(values)] * len(values)
    waiting: list[int] = []
    for i, value in enumerate(values):
        while waiting and values[waiting[-1]] < value:
            following[waiting.pop()] = i
        waiting.append(i)
    return following


def _within(first: Place, place: Place, last: Place) -> bool:
    """Does the walk from `first` pass `place` before it reaches `last`?"""
    a, b, c = first.step, place.step, last.step
    return a < b < c or b < c < a or c < a < b
