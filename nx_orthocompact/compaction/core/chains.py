"""The chains of a shape, numbered as in a problem, and the arcs that its edges put between them."""

from collections.abc import Sequence

from nx_orthocompact.compaction.core.problem import HIGH, Arcs, Coordinates
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.shape import Shape


class Chains:
    def __init__(self, shape: Shape) -> None:
        self.of = ([0] * shape.size, [0] * shape.size)  # by axis, then by vertex
        self.count = tuple(len(chains) + HIGH + 1 for chains in shape.chains)
        for number, chains in zip(self.of, shape.chains):
            for c, chain in enumerate(chains, HIGH + 1):
                for v in chain:
                    number[v] = c
        self.edge_arcs: Arcs = ([], [])
        for link in shape.links:
            self.order(self.edge_arcs, *link)

    def order(self, arcs: Arcs, u: int, v: int, direction: int, distance: int = 1) -> None:
        """Add the arc that puts vertex v beyond vertex u in this direction."""
        number = self.of[direction & 1]
        a, b = (number[u], number[v]) if direction < 2 else (number[v], number[u])
        arcs[direction & 1].append((a, b, distance))

    def points(self, at: Coordinates) -> list[Point]:
        xs, ys = at
        return [(xs[x], ys[y]) for x, y in zip(*self.of)]

    def coordinates(self, points: Sequence[Point]) -> Coordinates:
        at = [0] * self.count[0], [0] * self.count[1]
        for axis in (0, 1):
            low = min(point[axis] for point in points)
            for chain, point in zip(self.of[axis], points):
                at[axis][chain] = point[axis] - low
            at[axis][HIGH] = max(at[axis])
        return at
