"""The one problem that compaction solves.

Each axis has chains: unknown whole coordinates. Arcs bound their differences from below or, with a
negative weight, from above. Bodies are rectangles whose sides hang on chains, and any two must be
parted in one of four ways: left, right, below or above. A maximal segment, a box, a label and a
side of a frame are all bodies.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from nx_orthocompact.model.compass import Size

# On each axis these two chains are the borders of the bounding box; LOW lies at 0. Pulls may
# name them, arcs and bodies may not.
LOW, HIGH = 0, 1

Coordinates = tuple[list[int], list[int]]  # by axis, then by chain
Arc = tuple[int, int, int]  # (a, b, weight): b lies at least `weight` beyond a
Arcs = tuple[list[Arc], list[Arc]]  # by axis
Option = tuple[int, int, int, int]  # an axis, and an arc on it
Pull = tuple[int, int, int, int]  # (a, b, distance, price): b would lie `distance` beyond a
Span = tuple[int, int, int, int]  # from (chain, offset) to (chain, offset), never backwards


class Body(NamedTuple):
    x: Span
    y: Span
    kind: int = 0


class KeyCorner(NamedTuple):
    """A kitty corner, or a convex corner that one may point at."""

    x: int  # its chains
    y: int
    direction: int  # in which the face arrives
    level: int  # the face's rotation so far
    reflex: bool


class KittyFace(NamedTuple):
    """A face that is not turn-regular."""

    bodies: Sequence[int]  # the maximal segments on it
    corners: Sequence[KeyCorner]  # in order
    rotation: int  # of the whole: 4, or -4 for the outer face


@dataclass
class Problem:
    """Filled in once by whoever poses it; the solvers only read it.

    `start` must be a solution. It is what lets every method return a drawing at any time, however
    fixed sizes constrain the rest. Its borders need not be set, and it may lie anywhere.
    """

    gaps: Sequence[Sequence[int | None]] = ((1,),)  # by the kinds of two bodies; None: may overlap
    start: Coordinates = field(default_factory=lambda: ([0, 0], [0, 0]))
    arcs: Arcs = field(default_factory=lambda: ([], []))
    bodies: list[Body] = field(default_factory=list)
    touching: set[tuple[int, int]] = field(default_factory=set)  # bodies i < j exempt from gaps
    pulls: tuple[list[Pull], list[Pull]] = field(default_factory=lambda: ([], []))
    # Known for shapes of points. If given, bodies that share none of these faces need no watching.
    faces: Sequence[KittyFace] | None = None
    grid_points: int = 0  # every drawing covers at least so many
    # Set if this problem leaves out some of the drawings that are wanted. The wider one has them
    # all, so only its bounds are true.
    wider: "Problem | None" = None

    def chain(self, axis: int, start: int) -> int:
        """A new chain, at `start` in the first solution. Like any, it stays within the borders."""
        self.start[axis].append(start)
        return len(self.start[axis]) - 1

    def at_least(self, axis: int, a: int, b: int, distance: int) -> None:
        self.arcs[axis].append((a, b, distance))

    def pull(self, axis: int, a: int, b: int, distance: int = 0, price: int = 1) -> None:
        """Inside the least box, pay `price` for each unit that b - a is off `distance`."""
        self.pulls[axis].append((a, b, distance, price))

    def body(self, x: Span, y: Span, kind: int = 0) -> int:
        self.bodies.append(Body(x, y, kind))
        return len(self.bodies) - 1

    def may_touch(self, i: int, j: int) -> None:
        self.touching.add((i, j) if i < j else (j, i))


def paired_gaps(gaps: Sequence[Sequence[int | None]]) -> list[list[int | None]]:
    """With two more kinds, which may touch each other and overlap everything else."""
    free: list[int | None] = [None] * len(gaps)
    return [*([*row, None, None] for row in gaps), [*free, None, 0], [*free, 0, None]]


@dataclass(frozen=True)
class Solution:
    """Coordinates that meet every constraint. They may overstep the goal's size limits."""

    at: Coordinates
    least: Size  # no solution within the limits is narrower, and none is lower
    lower_bound: int  # on the objective, within the limits
    settled: bool  # proved: nothing is better or, if this one does not fit, nothing fits
    method: str
    search_nodes: int = 0  # branchings of the kitty-corner search, and conflicts of the SAT solver
    kernel: int = 0  # the vertices of the cycle's kernel, if that is what was solved

    @property
    def box(self) -> Size:
        return self.at[0][HIGH], self.at[1][HIGH]
