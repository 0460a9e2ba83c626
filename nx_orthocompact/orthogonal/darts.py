"""A planarization with its directions unrolled.

Each dart has a whole number of quarter turns, which taken modulo 4 is the side by which it leaves
its vertex. Angles and turns are differences of these numbers. The constants added along the links
are chosen so that every face closes whatever the numbers are, which is what turns Tamassia's (1987)
flow into a tension problem.
"""

from collections.abc import Iterator, Sequence
from functools import cached_property

from nx_orthocompact.model.diagram import Diagram, EdgeEnd
from nx_orthocompact.topology.planarization import Planarization


class Darts:
    def __init__(self, diagram: Diagram, plane: Planarization) -> None:
        self.diagram, self.plane = diagram, plane
        self.count = len(plane.origin)
        self.place = [0] * self.count  # in the rotation of its vertex
        for ring in plane.rotation:
            for i, dart in enumerate(ring):
                self.place[dart] = i
        self.faces = plane.faces()
        self.face = [0] * self.count  # on its left
        for f, face in enumerate(self.faces):
            for dart in face:
                self.face[dart] = f
        # Dart d arrives in the direction ``direction[d ^ 1] + offset[d]``.
        self.offset = self._offsets()
        self.paths = [self._drawn(e) for e in range(len(plane.paths))]
        self.end: dict[int, EdgeEnd] = {}  # of the drawn darts that leave a node
        for e, path in enumerate(self.paths):
            for which, dart in enumerate((path[0], path[-1] ^ 1)):
                if plane.origin[dart] < len(diagram.nodes):
                    self.end[dart] = e, which
        self.rings = [
            [dart for dart in ring if dart in self.end]
            for ring in plane.rotation[: len(diagram.nodes)]
        ]

    def angles(self, ring: Sequence[int]) -> Iterator[tuple[int, int, int]]:
        """(a, b, wrap) round a vertex: the angle is ``direction[b] + wrap - direction[a]``."""
        if len(ring) > 1:
            for i in range(1, len(ring)):
                yield ring[i - 1], ring[i], 0
            yield ring[-1], ring[0], 4

    def roominess(self, dart: int) -> int:
        """Of the face on its left; the outer face has the most."""
        face = self.face[dart]
        return self.count if face == self.face[self.plane.outer] else len(self.faces[face])

    @cached_property
    def framing(self) -> dict[int, int]:
        """The group of each frame's dart."""
        return {dart: g for g, frame in enumerate(self.plane.frames) for dart in frame}

    @cached_property
    def cluster_ports(self) -> dict[int, list[int]]:
        """For each dart by which an end with ports leaves a frame, the sides of those ports."""
        return {
            dart: [port.side for port in end.ports]
            for edge, path in zip(self.diagram.edges, self.paths)
            for end, dart in zip(edge.ends, (path[0], path[-1] ^ 1))
            if end.ports and dart not in self.end
        }

    def _offsets(self) -> list[int]:
        """Along a spanning tree of the dual, each face passes what it lacks on to its parent."""
        offset = [2, -2] * (self.count // 2)
        outer = self.face[self.plane.outer]
        order, to_parent = [outer], {outer: -1}
        for f in order:
            for dart in self.faces[f]:
                if self.face[dart ^ 1] not in to_parent:
                    to_parent[self.face[dart ^ 1]] = dart ^ 1
                    order.append(self.face[dart ^ 1])
        for f in order[:0:-1]:
            lack = 4 - sum(offset[d] + (2 if self.place[d ^ 1] else -2) for d in self.faces[f])
            offset[to_parent[f]] += lack
            offset[to_parent[f] ^ 1] -= lack
        return offset

    def _drawn(self, e: int) -> Sequence[int]:
        """The edge's darts, less those inside a frame on which it stops."""
        path, (tail, head) = self.plane.paths[e], self.diagram.edges[e].ends
        if tail.frame < 0 and head.frame < 0:
            return path

        def on(group: int) -> list[int]:
            rings = (self.plane.rotation[self.plane.origin[dart]] for dart in path)
            return [i for i, ring in enumerate(rings) if group in map(self.framing.get, ring)]

        first = min(on(tail.frame), default=0)
        return path[first : max((i for i in on(head.frame) if i > first), default=len(path))]


def by_side(ring: Sequence[int], direction: Sequence[int]) -> list[list[int]]:
    """The darts on each side of their vertex, counter-clockwise."""
    sides: list[list[int]] = [[], [], [], []]
    for dart in sorted(ring, key=lambda dart: -direction[dart]):
        sides[direction[dart] & 3].append(dart)
    return sides
