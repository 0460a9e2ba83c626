"""A quick estimate of the box that a rep needs.

Faces are cut into rectangles, whose opposite sides are kept apart, and longest paths give the size.
That is one of the shape's drawings, so for points the estimate is never too small.
"""

from collections import deque
from operator import add
from typing import NamedTuple

from nx_orthocompact.search.representation import FREE, Representation

_SLIP = 0.45

_Arcs = list[list[tuple[int, float]]]  # chain -> the chains beyond it, and how far
_Side = tuple[int, int, float]  # of a face: its direction, its chain, and how far things jut out
_Corner = tuple[_Side, _Side, bool]  # is it convex?


class _Axis(NamedTuple):
    span: float
    at: list[float]  # by chain
    path: set[int]  # the chains of a path that needs the span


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
        # The larger a box, the more can slip past it, since its ends slide along its sides.
        most = diagram.spacing
        self.juts = [[min(r, most + (r - most) * _SLIP) for r in reach] for reach in self.reach]
        self.lengths = [
            [reach[u] + reach[v] for u, v in zip(rep.vertex[::2], rep.vertex[1::2])]
            for reach in self.reach
        ]
        self._last: list[tuple[list[int], _Axis]] = []  # by axis, with the chain of each vertex
        for edge, path in zip(diagram.edges, rep.paths):
            for axis, lengths in enumerate(self.lengths):
                lengths[path[len(path) // 2] >> 1] += edge.label[axis] / 2 if edge.label else 0
                for half in path if edge.min_length > 1 else ():
                    lengths[half >> 1] = max(lengths[half >> 1], edge.min_length)

    def measure(self) -> tuple[float, float]:
        """The width and height, with half a gap added all round."""
        (x, x_reach, x_arcs), (y, y_reach, y_arcs) = self._chains(0), self._chains(1)
        arcs = x_arcs, y_arcs
        for corners in self._faces((x, y)):
            for (way, a, near), (_, b, far) in _opposite(corners):
                if way in (0, 3):
                    arcs[~way & 1][a].append((b, near + far))
                else:
                    arcs[~way & 1][b].append((a, near + far))
        across, up = _longest(x_arcs, x_reach), _longest(y_arcs, y_reach)
        self._last = [(x, across), (y, up)]
        return across.span, up.span

    def places(self, axis: int) -> list[float]:
        """Of the vertices, at the last measuring."""
        chains, drawn = self._last[axis]
        return [drawn.at[chain] for chain in chains]

    def critical(self) -> list[int]:
        """The vertices on a longest path of either axis, at the last measuring."""
        (x, across), (y, up) = self._last
        return [v for v in range(len(x)) if x[v] in across.path or y[v] in up.path]

    def _chains(self, axis: int) -> tuple[list[int], list[float], _Arcs]:
        """The chain of each vertex, the reach of each chain, and the arcs that links give."""
        slot, vertex, reach = self.rep.slot, self.rep.vertex, self.reach[axis]
        chain, reaches = [0] * self.rep.size, list[float]()
        onward = slot[1 - axis :: 4]
        for v, back in enumerate(slot[3 - axis :: 4]):
            if back == FREE:
                chain[v], most = len(reaches), reach[v]
                while (half := onward[v]) != FREE:
                    v = vertex[half ^ 1]
                    chain[v] = len(reaches)
                    if reach[v] > most:
                        most = reach[v]
                reaches.append(most)
        arcs: _Arcs = [[] for _ in reaches]
        lengths = self.lengths[axis]
        for v, half in enumerate(slot[axis::4]):
            if half != FREE:
                arcs[chain[v]].append((chain[vertex[half ^ 1]], lengths[half >> 1]))
        return chain, reaches, arcs

    def _faces(self, chains: tuple[list[int], list[int]]) -> list[list[_Corner]]:
        slot, vertex, ways = self.rep.slot, self.rep.vertex, self.rep.way
        seen, faces = bytearray(len(vertex)), []
        for half, way in enumerate(ways):
            v = vertex[half]
            # A face is entered where it turns left into a link or, failing that, round a reflex.
            if seen[half] or (slot[4 * v + (way + 1 & 3)] == FREE != slot[4 * v + (way ^ 2)]):
                continue
            sides, convex, reach = [], [], self.juts[~way & 1]
            most = reach[v]
            while not seen[half]:
                seen[half] = 1
                v = vertex[half ^ 1]
                if reach[v] > most:
                    most = reach[v]
                half = slot[4 * v + (way + 1 & 3)]
                left = half != FREE
                if not left and (half := slot[4 * v + way]) != FREE:
                    continue
                while True:
                    sides.append((way, chains[~way & 1][v], most))
                    convex.append(left)
                    way = way + (1 if left else -1) & 3
                    reach = self.juts[~way & 1]
                    most = reach[v]
                    if (half := slot[4 * v + way]) != FREE:
                        break
            faces.append(list(zip(sides, sides[1:] + sides[:1], convex)))
        return faces


def _longest(arcs: _Arcs, reach: list[float]) -> _Axis:
    waiting = [0] * len(arcs)
    for out in arcs:
        for b, _ in out:
            waiting[b] += 1
    order = [chain for chain, count in enumerate(waiting) if not count]
    at, pusher = reach[:], [FREE] * len(arcs)
    for a in order:
        for b, length in arcs[a]:
            if at[a] + length > at[b]:
                at[b], pusher[b] = at[a] + length, a
            waiting[b] -= 1
            if not waiting[b]:
                order.append(b)
    ends = list(map(add, at, reach))
    path = [ends.index(span := max(ends))]
    while pusher[path[-1]] != FREE:
        path.append(pusher[path[-1]])
    return _Axis(span, at, set(path))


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
