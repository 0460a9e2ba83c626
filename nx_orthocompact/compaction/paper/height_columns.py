"""Columns: the vertical chains that can fill one, and what a filled column asks of the rows.

The paper fixes the row of everything in a column. Here only the order is fixed, and the rows stay
open: a table entry keeps the least distance between any two edges of its cut and the two borders.
One entry so stands for all the tuples with that order, however long the vertical edges are.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from heapq import heappop, heappush
from itertools import pairwise
from operator import add
from typing import NamedTuple

from nx_orthocompact.compaction.core.paths import topological_numbering
from nx_orthocompact.compaction.core.problem import HIGH, LOW, Arc
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.model.compass import EAST, NORTH, WEST, Point
from nx_orthocompact.model.shape import Shape

Cut = tuple[int, ...]  # horizontal edges from bottom to top, each named by its west end
# From bottom to top: edges that pass through, and vertical chains, written as ~number.
Column = tuple[int, ...]
# Number the lower border, the edges of a cut and the upper border upwards. Then [i][j] is the least
# distance from the i-th of them to the one j places above it.
Distances = tuple[tuple[int, ...], ...]

_LOOKAHEAD = 64  # chains followed upwards from one; any subset of the paths gives a true bound


class Chain(NamedTuple):
    """A maximal vertical chain."""

    vertices: Sequence[int]
    west: Cut
    east: Cut
    tail: int  # the width that every drawing has beyond it
    # Whatever kept it from moving left would form a kitty pair with one of its ends. So without
    # such an end, it loses nothing by taking the first column that it can.
    eager: bool


class Columns:
    """The chains of a shape, numbered by falling tail, and the order that its faces force."""

    def __init__(self, shape: Shape) -> None:
        problem, chains, kitty = point_problem(shape)
        self._size = shape.size
        self._row = chains.of[1]  # by vertex: its horizontal chain
        self.length = [0] * (4 * shape.size)  # indexed like `Shape.neighbour`
        for tail, head, direction, length in shape.links:
            self.length[4 * tail + direction] = self.length[4 * head + (direction ^ 2)] = length

        tails = _tails(chains.count[0], problem.arcs[0])
        order = sorted(shape.chains[0], key=lambda chain: -tails[chains.of[0][chain[0]]])
        paired = set(kitty)
        self.chains = [_chain(shape, vs, tails[chains.of[0][vs[0]]], paired) for vs in order]
        self.end = {edge: c for c, chain in enumerate(self.chains) for edge in chain.west}

        self._heads = topological_numbering(chains.count[1], problem.arcs[1])
        self._tails = _tails(chains.count[1], problem.arcs[1])
        self._upwards: list[list[tuple[int, int]]] = [[] for _ in self._heads]
        for a, b, weight in problem.arcs[1]:
            self._upwards[a].append((b, weight))
        self.least = self.chains[0].tail, max(self._heads)
        self._from_border = dict(enumerate(self._heads)) | {HIGH: self.least[1]}
        self._forced = lru_cache(maxsize=4096)(self._longest_paths)

    def room(self, v: int) -> tuple[int, int]:
        """The height that every drawing has below a vertex, and above it."""
        return self._heads[self._row[v]], self._tails[self._row[v]]

    def cut(self, column: Column) -> Cut:
        """The edges that leave a column eastwards."""
        edges: list[int] = []
        for item in column:
            edges += self.chains[~item].east if item < 0 else (item,)
        return tuple(edges)

    def rows(self, column: Column) -> int:
        return sum(len(self.chains[~item].vertices) if item < 0 else 1 for item in column)

    def distances(self, column: Column, cut: Cut, old: Distances) -> Distances:
        """The distances to the right of a column, given the cut and the distances to its left."""
        rows, gaps = self._stack(column)
        was = _places(self._row, cut)
        places = [was.get(row, -1) for row in rows]
        # Arcs by their upper end. Two rows that were in the cut have their forced distance already.
        arcs: list[list[int]] = [[] for _ in rows]
        for k, (row, i) in enumerate(zip(rows, places)):
            forced = self._forced(row)
            for m in range(k + 1, len(rows)):
                j = places[m]
                arcs[m].append(old[i][j - i] if j > i >= 0 else forced.get(rows[m], 0))
        for into, gap in zip(arcs[1:], gaps):
            into[-1] = max(into[-1], gap)
        onward = _places(self._row, self.cut(column))
        kept = [k for k, row in enumerate(rows) if row in onward]
        result = []
        for i, k in enumerate(kept[:-1]):
            path = [0]
            for into in arcs[k + 1 :]:
                path.append(max(map(add, path, into[k:])))
            result.append(tuple([path[m - k] for m in kept[i:]]))
        return tuple(result)

    def points(self, drawn: Iterable[tuple[int, Column]]) -> list[Point]:
        """The lowest drawing with these columns at these x-coordinates."""
        xs = [0] * self._size
        arcs: list[Arc] = []
        for x, column in drawn:
            rows, gaps = self._stack(column)
            arcs += ((a, b, gap) for (a, b), gap in zip(pairwise(rows), gaps))
            for item in column:
                for v in self.chains[~item].vertices if item < 0 else ():
                    xs[v] = x
        ys = topological_numbering(len(self._heads), arcs)
        return [(x, ys[row]) for x, row in zip(xs, self._row)]

    def _stack(self, column: Column) -> tuple[list[int], list[int]]:
        """The horizontal chains in a column, from border to border, and the gaps between them."""
        rows, gaps = [LOW], [0]
        for item in column:
            for v in self.chains[~item].vertices if item < 0 else (item,):
                rows.append(self._row[v])
                gaps.append(self.length[4 * v + NORTH])
            gaps[-1] = 1
        gaps[-1] = 0
        return [*rows, HIGH], gaps

    def _longest_paths(self, row: int) -> dict[int, int]:
        """How far other horizontal chains, and the upper border, must lie above this one."""
        if row == LOW:
            return self._from_border
        found, queue = {row: 0, HIGH: self._tails[row]}, [(0, row)]
        for _ in range(_LOOKAHEAD):
            if not queue:
                break
            _, a = heappop(queue)
            for b, weight in self._upwards[a]:
                if b not in found:
                    heappush(queue, (self._heads[b], b))
                found[b] = max(found.get(b, 0), found[a] + weight)
        return found


def _places(row: Sequence[int], cut: Cut) -> dict[int, int]:
    """Where each horizontal chain of a cut, and each border, stands in its distances."""
    return {row[edge]: i for i, edge in enumerate(cut, 1)} | {LOW: 0, HIGH: len(cut) + 1}


def _tails(count: int, arcs: Iterable[Arc]) -> list[int]:
    return topological_numbering(count, ((b, a, weight) for a, b, weight in arcs))


def _chain(shape: Shape, vertices: Sequence[int], tail: int, kitty: set[int]) -> Chain:
    beside = shape.neighbour
    west = tuple(u for v in vertices if (u := beside[4 * v + WEST]) >= 0)
    east = tuple(v for v in vertices if beside[4 * v + EAST] >= 0)
    eager = all(beside[4 * v + WEST] >= 0 or v not in kitty for v in (vertices[0], vertices[-1]))
    return Chain(vertices, west, east, tail, eager)
