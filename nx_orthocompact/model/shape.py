"""A rectilinear representation: a shape in which every bend is a vertex."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from nx_orthocompact.model.compass import EAST, NORTH


class Link(NamedTuple):
    """A straight edge."""

    tail: int
    head: int
    direction: int
    length: int = 1  # at least


# A vertex as a face passes it: the vertex, the direction of arrival, and the turn taken there:
# 1 is convex, 0 flat, -1 reflex, and -2 goes round a leaf.
Corner = tuple[int, int, int]


@dataclass(frozen=True)
class Shape:
    """Straight edges on the vertices 0..size-1, at most one on each side of a vertex."""

    size: int
    links: Sequence[Link]

    @cached_property
    def neighbour(self) -> list[int]:
        """At ``4 * v + direction``, the vertex next to v on that side, or -1."""
        table = [-1] * (4 * self.size)
        for tail, head, direction, _ in self.links:
            table[4 * tail + direction] = head
            table[4 * head + (direction ^ 2)] = tail
        return table

    @cached_property
    def faces(self) -> list[list[Corner]]:
        """Each face as it is walked with the face on the left."""
        neighbour = self.neighbour
        seen, faces = bytearray(len(neighbour)), []
        for dart, v in enumerate(neighbour):
            if v < 0 or seen[dart]:
                continue
            face, direction = [], dart & 3
            while not seen[dart]:
                seen[dart] = 1
                v, turn = neighbour[dart], 1
                while neighbour[dart := 4 * v + ((direction + turn) & 3)] < 0:
                    turn -= 1
                face.append((v, direction, turn))
                direction = dart & 3
            faces.append(face)
        return faces

    @cached_property
    def component(self) -> list[int]:
        """For each vertex, the least vertex that it is connected to."""
        neighbour, root = self.neighbour, [-1] * self.size
        for first in range(self.size):
            if root[first] < 0:
                root[first], stack = first, [first]
                while stack:
                    v = stack.pop()
                    for w in neighbour[4 * v : 4 * v + 4]:
                        if w >= 0 and root[w] < 0:
                            root[w] = first
                            stack.append(w)
        return root

    @cached_property
    def chains(self) -> tuple[list[list[int]], list[list[int]]]:
        """The maximal chains that share an x (the vertical ones), and those that share a y.

        Each runs northwards or eastwards. A vertex alone is a chain too.
        """
        return self._chains(NORTH), self._chains(EAST)

    def _chains(self, forward: int) -> list[list[int]]:
        neighbour, chains = self.neighbour, []
        for v in range(self.size):
            if neighbour[4 * v + (forward ^ 2)] < 0:
                chain = []
                while v >= 0:
                    chain.append(v)
                    v = neighbour[4 * v + forward]
                chains.append(chain)
        return chains
