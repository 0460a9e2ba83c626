"""Cuts: what a vertical line crosses, and how that changes from one column to the next.

A cut lists horizontal edges from bottom to top, each by its west end. It determines the part of a
connected shape that lies to its left. The line passes it by taking in one vertical chain at a time.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nx_orthocompact.representation.compass import EAST, WEST
from nx_orthocompact.representation.shape import Shape

Cut = tuple[int, ...]


class Place(NamedTuple):
    """One side of an edge, on the walk round its face."""

    face: int
    index: int
    level: int  # left turns less right turns since the walk began


class Cuts:
    """Tells where a source, a vertical chain with no edge to the west, can enter a cut.

    Between two edges of a cut, the line is a chord of a face. The chords of a face cannot cross,
    and each must close the part of the face to its right with a full turn. That rules out nearly
    all of the paper's tuples, and it keeps a source from being drawn twice.
    """

    def __init__(self, shape: Shape) -> None:
        self._above: dict[int, Place] = {}
        self._below: dict[int, Place] = {}
        self._rotation: list[int] = []
        for number, face in enumerate(shape.faces):
            level = 0
            for index, (v, direction, turn) in enumerate(face):
                if direction == EAST:
                    self._above[shape.neighbour[4 * v + WEST]] = Place(number, index, level)
                elif direction == WEST:
                    self._below[v] = Place(number, index, level)
                level += turn
            self._rotation.append(level)

    def gaps(self, cut: Sequence[int], edges: Sequence[int]) -> Iterator[int]:
        """Each number of edges of the cut that a source with these east edges can lie above."""
        if not cut:
            if not edges or self._rotation[self._below[edges[0]].face] < 0:
                yield 0
            return
        low, high = self._below[edges[0]], self._above[edges[-1]]
        # Chord 0 runs from the top of the cut through infinity to its bottom.
        chords = [(self._above[cut[i - 1]], self._below[edge]) for i, edge in enumerate(cut)]
        for i, (floor, ceiling) in enumerate(chords):
            if floor.face != low.face or not _within(floor, low, ceiling):
                continue
            if any(
                j != i and a.face == low.face and _within(a, low, b) != _within(a, floor, b)
                for j, (a, b) in enumerate(chords)
            ):
                continue
            under, over = self._turn(floor, low), self._turn(high, ceiling)
            if i and under in (2, -6) and over in (2, -6):
                yield i
            elif not i and (under, over) in ((-2, 2), (2, -2)):
                yield 0 if under < 0 else len(cut)

    def _turn(self, a: Place, b: Place) -> int:
        return b.level - a.level + (self._rotation[a.face] if b.index < a.index else 0)


def _within(first: Place, place: Place, last: Place) -> bool:
    """Does the walk from `first` pass `place` before it reaches `last`?"""
    a, b, c = first.index, place.index, last.index
    return a < b < c or b < c < a or c < a < b
