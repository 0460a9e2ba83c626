"""A shape as the search changes it: straight links that can be turned about their vertices.

It is the skeleton of a shape. Link i has the halves 2i and 2i + 1, one at each end.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property
from itertools import groupby, pairwise

from nx_orthocompact.constraints.sides import Side
from nx_orthocompact.model.diagram import Port, flow_of
from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.orthogonal.darts import Darts, by_side
from nx_orthocompact.orthogonal.first_drawing import Skeleton
from nx_orthocompact.orthogonal.kandinsky import claim_of
from nx_orthocompact.search import tuning
from nx_orthocompact.topology.plane import BrokenWalk

FREE = -1
Change = Mapping[int, int]  # half -> its new direction


class Representation:
    def __init__(self, darts: Darts, turns: Turns, ports: Mapping[int, Port]) -> None:
        self.darts, self.ports, self._turns = darts, ports, turns
        skeleton = Skeleton(darts, turns)
        links, self.size = skeleton.shape.links, skeleton.shape.size
        self.is_tree = len(links) < self.size
        self.vertex = [v for link in links for v in link[:2]]
        self.way = [way for link in links for way in (link.direction, link.direction ^ 2)]
        self.slot = [FREE] * (4 * self.size)  # at 4v + direction, the half that leaves that way
        self.halves: list[list[int]] = [[] for _ in range(self.size)]
        for half, v in enumerate(self.vertex):
            self.slot[4 * v + self.way[half]] = half
            self.halves[v].append(half)
        self.following = [FREE] * len(self.vertex)  # half -> the next in the face on its left
        self._follow(range(self.size))
        self.runs = [self._run(skeleton.path([dart]), dart) for dart in range(0, darts.count, 2)]
        self.paths = [self.along(path) for path in darts.paths]
        self.pinned = {self.along([dart])[0] >> 1 for dart in (*ports, *darts.cluster_ports)}
        flowing = (
            path for e, path in enumerate(self.paths) if flow_of(darts.diagram, e) is not None
        )
        self.steered = self.pinned.union(half >> 1 for path in flowing for half in path)
        self._upright = {self.halves[v][0] >> 1 for v in _snug(darts, turns)}
        self._find_joints()

    def _run(self, vertices: list[int], dart: int) -> list[int]:
        """The halves along a link of the planarization, those on its stubs included."""
        run, v = [], vertices[0]
        for i, w in enumerate(vertices[1:]):
            for _ in self.vertex:
                if v == w:
                    break
                direct = [half for half in self.halves[v] if self.vertex[half ^ 1] == w]
                side = self._turns.direction[dart ^ 1] ^ 2 if i else self._turns.direction[dart]
                run.append(direct[0] if direct else self.slot[4 * v + (side & 3)])
                v = self.vertex[run[-1] ^ 1]
            else:
                raise BrokenWalk(f"the stub of dart {dart} does not lead to its link")
        return run

    def along(self, darts: Iterable[int]) -> list[int]:
        path = []
        for dart in darts:
            run = self.runs[dart >> 1]
            path += [half ^ 1 for half in reversed(run)] if dart & 1 else run
        return path

    def _find_joints(self) -> None:
        """Angles may change at bends, and at nodes with at most one edge a side."""
        darts, count = self.darts, len(self.darts.rings)
        rotation = darts.plane.rotation
        self.rigid = [
            len(rotation[v]) > len(halves) if v < count else len(halves) > 2
            for v, halves in enumerate(self.halves)
        ]
        # Shared sides and frames cannot be mirrored.
        self.handed = [r and not count <= v < len(rotation) for v, r in enumerate(self.rigid)]
        for half in self.along(darts.framing):
            self.rigid[self.vertex[half]] = self.handed[self.vertex[half]] = True
        # A jog that the skeleton added stands for a straight edge beside another, if there is room.
        jogs = 0
        for run, way in zip(self.runs, self._turns.ways):
            if extra := sum(self.way[a] != self.way[b] for a, b in pairwise(run)) + 1 - len(way):
                jogs += extra
                for half in run[1:]:
                    self.rigid[self.vertex[half]] = True
        # The price of a right angle at each vertex with two links.
        self.corners = {v: tuning.KINK for v in range(count) if len(rotation[v]) == 2}
        self.corners.update((self.vertex[half], 1) for path in self.paths for half in path[1:])
        self.corners = {v: price for v, price in self.corners.items() if not self.rigid[v]}
        self.fixed_bends = -0.75 * jogs + sum(
            self.rigid[self.vertex[b]] and self.way[a] != self.way[b]
            for path in self.paths
            for a, b in pairwise(path)
        )
        # Nothing may come between parallel edges or into a loop.
        self.ordered = self.rigid[:]
        for v, ring in enumerate(darts.rings):
            ends = {frozenset(darts.diagram.edges[darts.end[dart][0]][:2]) for dart in ring}
            self.ordered[v] |= len(ends) < len(ring)

    @cached_property
    def bridges(self) -> list[int]:
        """The halves that lead away from the middle over a bridge, each before those beyond it."""
        face = [FREE] * len(self.way)
        for first in range(len(face)):
            half = first
            while face[half] == FREE:
                face[half], half = first, self.following[half]
        is_bridge = [left == right for left, right in zip(face[::2], face[1::2])]
        # The root is on the outer face, so that no part beyond a bridge encloses the rest.
        darts = self.darts
        rim = [self.vertex[half] for half in self.along(darts.faces[darts.face[darts.plane.outer]])]
        order = self.spanning_tree(rim[0])
        beyond = [1] * self.size
        for half in reversed(order):
            beyond[self.vertex[half]] += beyond[self.vertex[half ^ 1]]
        root, on_rim = rim[0], set(rim)
        for half in order:
            v = self.vertex[half ^ 1]
            if is_bridge[half >> 1] and 2 * beyond[v] > self.size and v in on_rim:
                root = v
        return [half for half in self.spanning_tree(root) if is_bridge[half >> 1]]

    @cached_property
    def outwards(self) -> set[int]:
        return set(self.bridges)

    @cached_property
    def stuck(self) -> set[int]:
        """The halves that rigid vertices tie to more links than may turn at once."""
        seen: set[int] = set()
        stuck: set[int] = set()
        for first in range(self.size):
            if self.rigid[first] and first not in seen:
                seen.add(first)
                body, halves = [first], set[int]()
                for v in body:
                    for half in self.halves[v]:
                        halves.update((half, half ^ 1))
                        if self.rigid[w := self.vertex[half ^ 1]] and w not in seen:
                            seen.add(w)
                            body.append(w)
                if len(halves) > 2 * tuning.LARGEST_TURN:
                    stuck |= halves
        return stuck

    def spanning_tree(self, root: int) -> list[int]:
        """Its halves that lead away from the root, breadth first."""
        seen, queue, tree = {root}, [root], []
        for v in queue:
            for half in self.halves[v]:
                if (w := self.vertex[half ^ 1]) not in seen:
                    seen.add(w)
                    queue.append(w)
                    tree.append(half)
        return tree

    def beyond(self, bridge: int) -> list[int]:
        """One half of a bridge, and one of each link on its far side."""
        part, seen = [bridge], {bridge >> 1}
        for half in part:
            for other in self.halves[self.vertex[half ^ 1]]:
                if other >> 1 not in seen:
                    seen.add(other >> 1)
                    part.append(other)
        return part

    def allows(self, change: Change) -> bool:
        """Does it keep the ports, and the sizes of the nodes?"""
        return not (self.pinned or self._upright) or not any(
            half >> 1 in (self._upright if (new - self.way[half]) & 1 else ())
            or (half >> 1 in self.pinned and new != self.way[half])
            for half, new in change.items()
        )

    def apply(self, change: Change) -> Change:
        """Returns the change that undoes this one."""
        slot, way, vertex = self.slot, self.way, self.vertex
        undo = {half: way[half] for half in change}
        for half, old in undo.items():
            slot[4 * vertex[half] + old] = slot[4 * vertex[half ^ 1] + (old ^ 2)] = FREE
        for half, new in change.items():
            way[half], way[half ^ 1] = new, new ^ 2
            slot[4 * vertex[half] + new], slot[4 * vertex[half ^ 1] + (new ^ 2)] = half, half ^ 1
        self._follow({vertex[end] for half in change for end in (half, half ^ 1)})
        return undo

    def _follow(self, vertices: Iterable[int]) -> None:
        slot, following, halves = self.slot, self.following, self.halves
        for v in vertices:
            ring = halves[v]
            if len(ring) > 2:
                ring = [half for half in slot[4 * v : 4 * v + 4] if half != FREE]
            before = ring[-1]
            for half in ring:
                following[half ^ 1], before = before, half

    def saved(self) -> Change:
        return {half: self.way[half] for half in range(0, len(self.way), 2)}

    def spun(self) -> Change:
        """The whole, turned left."""
        return {half: way + 1 & 3 for half, way in self.saved().items()}

    def bends(self) -> float:
        way, halves = self.way, self.halves
        return self.fixed_bends + sum(
            price
            for v, price in self.corners.items()
            if (way[halves[v][0]] ^ way[halves[v][1]]) & 1
        )

    def turns(self) -> Turns:
        """The shape as it now is. Its directions are unrolled only round each vertex."""
        darts, old = self.darts, self._turns.direction
        direction = [self.way[self.along([dart])[0]] for dart in range(darts.count)]
        ways = [[way for way, _ in groupby(self.way[half] for half in run)] for run in self.runs]
        paid: set[int] = set()
        for v, ring in enumerate(darts.plane.rotation[: len(darts.rings)]):
            if self.rigid[v]:
                spin = direction[ring[0]] - old[ring[0]]
                for dart in ring:
                    direction[dart] = old[dart] + spin
                for bundle in by_side(ring, direction):
                    paid.update(dart for dart in bundle if bundle[1:] and self._turns_off(dart))
        return Turns(direction, ways, paid)

    def _turns_off(self, dart: int) -> bool:
        """Does it leave its stub sideways?"""
        run = self.along([dart])
        turn = next((half for half in run if self.way[half] != self.way[run[0]]), None)
        return turn is not None and len(self.halves[self.vertex[turn]]) > 2


def _snug(darts: Darts, turns: Turns) -> Iterator[int]:
    """The nodes that would have to grow if their ends moved on by one side."""
    diagram = darts.diagram
    for v, (node, ring) in enumerate(zip(diagram.nodes, darts.rings)):
        if len(ring) > 1 and (node.size, node.inset) != (node.size[::-1], node.inset[::-1]):
            for side, bundle in enumerate(by_side(ring, turns.direction)):
                claims = [claim_of(darts, dart, {}) for dart in bundle]
                if Side(diagram, node, side & 1, claims).need > node.size[side & 1]:
                    yield v
