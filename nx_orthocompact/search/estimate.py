"""A quick estimate of the box that an orthogonal representation needs.

Faces are cut into rectangles, whose opposite sides are kept apart, and longest paths give the size.
That is one of the shape's drawings, so for points the estimate is never too small. A move changes
few faces, so the cuts of each are remembered.
"""

from collections import deque
from collections.abc import Callable, Sequence
from operator import add, itemgetter
from typing import NamedTuple

from nx_orthocompact.compaction.core.paths import acyclic_paths
from nx_orthocompact.search import tuning
from nx_orthocompact.search.representation import FREE, Representation
from nx_orthocompact.topology.plane import BrokenWalk

_Cut = tuple[int, int, float]  # the second vertex lies so far beyond the first
_Cuts = tuple[list[_Cut], list[_Cut]]  # by axis
_Side = tuple[int, int, float]  # of a face: its direction, a vertex, and how far things jut out
_Corner = tuple[_Side, _Side, bool]  # is it convex?


class _Face(NamedTuple):
    halves: Sequence[int]
    ways_of: Callable[[list[int]], tuple[int, ...]]  # picks the directions of those halves
    cuts: dict[tuple[int, ...], _Cuts]  # by those directions


class Extent(NamedTuple):
    """Of one axis."""

    span: float  # with half a gap added on each side
    chain: list[int]  # by vertex
    at: list[float]  # by chain
    through: list[float]  # by vertex, the longest path that passes it

    def smoothed(self) -> float:
        """Unlike the span, this falls when just one of several longest paths gets shorter."""
        mean = sum(self.through) / len(self.through)
        return self.span + tuning.SMOOTHING * (mean - self.span)

    def critical(self) -> list[int]:
        return [v for v, length in enumerate(self.through) if length > self.span - 1e-6]


class Estimate:
    def __init__(self, rep: Representation) -> None:
        self.rep, diagram = rep, rep.darts.diagram
        # By axis and vertex: half its size and half a gap.
        self.reach = [[diagram.edge_spacing / 2] * rep.size for _ in (0, 1)]
        for v, node in enumerate(diagram.nodes):
            grown = (len(rep.darts.rings[v]) - 1) // 4 * diagram.edge_spacing
            for axis, reach in enumerate(self.reach):
                label = node.label[axis] / 2 if node.label else 0
                reach[v] = (max(node.size[axis], grown) + label + diagram.spacing) / 2
        most, slip = diagram.spacing, tuning.SLIP
        self._juts = [[min(r, most + (r - most) * slip) for r in reach] for reach in self.reach]
        self._lengths = [
            [reach[u] + reach[v] for u, v in zip(rep.vertex[::2], rep.vertex[1::2])]
            for reach in self.reach
        ]
        for edge, path in zip(diagram.edges, rep.paths):
            for axis, lengths in enumerate(self._lengths):
                lengths[path[len(path) // 2] >> 1] += edge.label[axis] / 2 if edge.label else 0
                for half in path if edge.min_length > 1 else ():
                    lengths[half >> 1] = max(lengths[half >> 1], edge.min_length)
        self._known: dict[tuple[int, ...], _Face] = {}
        self._embeddings: dict[tuple[int, ...], list[_Face]] = {}

    def measure(self) -> tuple[Extent, Extent]:
        way, across, up = self.rep.way, list[_Cut](), list[_Cut]()
        for halves, ways_of, known in self._faces():
            if (cuts := known.get(ways := ways_of(way))) is None:
                cuts = known[ways] = self._dissect(halves, ways)
            across += cuts[0]
            up += cuts[1]
        return self._extent(0, across), self._extent(1, up)

    def box(self) -> tuple[float, float]:
        across, up = self.measure()
        return across.span, up.span

    def forget(self) -> None:
        self._known.clear()
        self._embeddings.clear()

    def _faces(self) -> list[_Face]:
        following = tuple(self.rep.following)
        if (faces := self._embeddings.get(following)) is None:
            faces = self._embeddings[following] = []
            seen, first = bytearray(len(following)), 0
            while first >= 0:
                half, walk = first, []
                while not seen[half]:
                    seen[half] = 1
                    walk.append(half)
                    half = following[half]
                if half != first or len(walk) < 2:
                    raise BrokenWalk(f"the face of half {first} does not close")
                if (halves := tuple(walk)) not in self._known:
                    self._known[halves] = _Face(halves, itemgetter(*halves), {})
                faces.append(self._known[halves])
                first = seen.find(0, first)
        return faces

    def _dissect(self, halves: Sequence[int], ways: Sequence[int]) -> _Cuts:
        vertex, juts = self.rep.vertex, self._juts
        first = next((i for i, way in enumerate(ways) if way != ways[i - 1]), 0)
        way, sides, convex = ways[first], [], []
        jut = juts[~way & 1]
        most = jut[vertex[halves[first]]]
        for i in range(first + 1 - len(halves), first + 1):
            v = vertex[halves[i]]
            if jut[v] > most:
                most = jut[v]
            if turn := ways[i] - way & 3:
                sides.append((way, v, most))
                convex.append(turn == 1)
                if turn == 2:  # round a leaf
                    sides.append((way - 1 & 3, v, juts[way & 1][v]))
                    convex.append(False)
                way = ways[i]
                jut = juts[~way & 1]
                most = jut[v]
        if abs(2 * sum(convex) - len(convex)) != 4:
            raise BrokenWalk(f"the face of half {halves[0]} does not make one full turn")
        cuts: _Cuts = [], []
        corners = list(zip(sides, sides[1:] + sides[:1], convex))
        for (way, a, near), (_, b, far) in _opposite(corners):
            cuts[~way & 1].append((a, b, near + far) if way in (0, 3) else (b, a, near + far))
        return cuts

    def _extent(self, axis: int, cuts: Sequence[_Cut]) -> Extent:
        slot, vertex, reach = self.rep.slot, self.rep.vertex, self.reach[axis]
        chain, reaches, count = [FREE] * self.rep.size, [], 0
        onward = slot[1 - axis :: 4]
        for v, back in enumerate(slot[3 - axis :: 4]):
            if back == FREE:
                chain[v], most = count, reach[v]
                while (half := onward[v]) != FREE:
                    v = vertex[half ^ 1]
                    if chain[v] != FREE:
                        raise BrokenWalk(f"two chains pass vertex {v}")
                    chain[v] = count
                    if reach[v] > most:
                        most = reach[v]
                reaches.append(most)
                count += 1
        after: list[list[tuple[int, float]]] = [[] for _ in reaches]
        lengths = self._lengths[axis]
        for a, half in zip(chain, slot[axis::4]):
            if half != FREE:
                after[a].append((chain[vertex[half ^ 1]], lengths[half >> 1]))
        for u, v, length in cuts:
            after[chain[u]].append((chain[v], length))
        head, tail = acyclic_paths(reaches, after)
        through = list(map(add, head, tail))
        return Extent(max(through), chain, head, [through[c] for c in chain])


def _opposite(corners: list[_Corner]) -> list[tuple[_Side, _Side]]:
    """The opposite sides of the rectangles of a face: one is cut off at each reflex corner that
    two convex ones follow."""
    pairs: list[tuple[_Side, _Side]] = []
    if len(corners) != 4 or not corners[0][2]:
        ahead, done = deque(corners), deque[_Corner]()
        for _ in range(2 * len(corners)):  # twice round at most
            if not ahead and not (done[0][2] and len(done) > 4):
                break
            corner = ahead.popleft() if ahead else done.popleft()
            while corner[2] and len(done) > 1 and done[-1][2] and not done[-2][2]:
                second, first = done.pop(), done.pop()
                # The cut prolongs the outline of what juts out, and needs no room of its own.
                way, chain, jut = first[0]
                pairs += (second[0], corner[1]), (corner[0], (way, chain, -jut))
                corner = first[0], corner[1], True
            done.append(corner)
        corners = list(done)
    if corners[0][2]:
        pairs += (corners[0][0], corners[2][0]), (corners[1][0], corners[3][0])
    return pairs
