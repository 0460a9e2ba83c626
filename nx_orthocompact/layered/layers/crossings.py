"""What an order of the layers costs: its crossings, weighted by what crosses.

Items go by number here, since the search for an order counts these many times.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Link, Path, Stop, Terminal
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.limits import MAX_CROSSINGS

_HOPELESS = 10 * MAX_CROSSINGS * tuning.EDGE**2  # counting on would take too long

# By item: another item, the offset of the port on it, and the weight of the link between the two.
Neighbours = list[list[tuple[int, float, int]]]


class _Link(NamedTuple):
    upper: int
    upper_offset: float
    lower: int
    lower_offset: float
    weight: int


def _weight_of(path: Path, a: Stop, b: Stop) -> int:
    """Of the link between two of its stops."""
    if path.in_column:
        return tuning.COLUMN
    if path.edge < 0:
        return tuning.UNSEEN
    if any(isinstance(stop, Terminal) and len(stop.ends) > 1 for stop in (a, b)):
        return tuning.BRANCH
    return tuning.EDGE if path.weight else tuning.SLIGHT


class Crossings:
    def __init__(self, graph: LayeredGraph) -> None:
        self.graph = graph
        self.items = [item for layer in graph.layers for item in layer]
        self.number = {item: i for i, item in enumerate(self.items)}
        self.up: Neighbours = [[] for _ in self.items]
        self.down: Neighbours = [[] for _ in self.items]
        self._links: list[list[_Link]] = [[] for _ in graph.layers]
        for (a, b, channel), weight in self._weights().items():
            upper, lower = self.number[a.item], self.number[b.item]
            p, q = self._offset(a, DOWN), self._offset(b, UP)
            self._links[channel].append(_Link(upper, p, lower, q, weight))
            self.down[upper].append((lower, q, weight))
            self.up[lower].append((upper, p, weight))
        self._fans = list(self._mixed_fans())
        self._origin = self._origins()
        self._sources = [i for i in map(self.number.__getitem__, graph.nodes) if not self.up[i]]
        self.size = sum(map(len, self._links)) + len(self.items)

    def count(self, layers: Sequence[Sequence[int]], place: Sequence[int]) -> int:
        """`place` has the index of each item in its layer."""
        total = 0
        for links in self._links:
            ends = sorted([(place[a] + p, place[b] + q, weight) for a, p, b, q, weight in links])
            passed: list[tuple[float, int]] = []
            for _, lower, weight in ends:
                i = len(passed)
                while i and passed[i - 1][0] > lower:
                    i -= 1
                    total += weight * passed[i][1]
                passed.insert(i, (lower, weight))
                if total > _HOPELESS:
                    return total
        for tail, _, head in self.graph.turns:
            low, high = sorted(place[self.number[stop.item]] for stop in (tail, head))
            if any(self.items[i].node >= 0 for i in layers[tail.item.layer][low + 1 : high]):
                total += tuning.DETOUR
        for fan in self._fans:
            owners = [owner for _, owner in sorted((place[i], owner) for i, owner in fan)]
            stretches = 1 + sum(a != b for a, b in pairwise(owners))
            total += tuning.PARTED * (stretches - len(set(owners)))
        for i in self._sources:
            layer, k = layers[self.items[i].layer], place[i]
            if 0 < k < len(layer) - 1 and self._origin[layer[k - 1]] == self._origin[layer[k + 1]]:
                total += tuning.ENCLOSED
        return total

    def _origins(self) -> list[int]:
        """For each item, the node before it from which its only line comes; or else itself."""
        origin = list(range(len(self.items)))
        for i, above in enumerate(self.up):
            if len(above) == 1 and not self.items[i].is_border:
                j = above[0][0]
                origin[i] = j if self.items[j].node >= 0 else origin[j]
        return origin

    def _weights(self) -> dict[Link, int]:
        """The links between two layers, each from its upper end."""
        graph, weights = self.graph, dict[Link, int]()

        def add(a: Stop, b: Stop, weight: int) -> None:
            if a.item.layer < b.item.layer:
                weights[Link(a, b, b.item.layer)] = weight
            elif a.item.layer > b.item.layer:
                weights[Link(b, a, a.item.layer)] = weight

        for path in (*graph.paths, *graph.unseen):
            for a, b in pairwise(path.stops):
                add(a, b, _weight_of(path, a, b))
        for tail, apex, head in graph.turns:
            add(tail, apex, tuning.EDGE)
            add(head, apex, tuning.EDGE)
        sides: dict[tuple[int, str], list[Item]] = defaultdict(list)
        for item in self.items:
            if item.is_border:
                sides[item.group, item.kind].append(item)
        for side in sides.values():
            for a, b in pairwise(side):
                add(a, b, tuning.BORDER)
        return weights

    def _mixed_fans(self) -> Iterator[list[tuple[int, int]]]:
        """Where a node has a trunk and other lines on one side: each item that they lead to, with
        the number of its terminal. A line between those of the trunk parts it.
        """
        for terminals in self.graph.terminals:
            for way in (UP, DOWN) if any(len(own.ends) > 1 for own in terminals) else ():
                fan = [
                    (self.number[neighbour.stop.item], k)
                    for k, terminal in enumerate(terminals)
                    for neighbour in self.graph.neighbours[terminal]
                    if neighbour.way == way
                ]
                if 1 < len({k for _, k in fan}) < len(fan):
                    yield fan

    def _offset(self, stop: Stop, way: int) -> float:
        """Where a port lies across its node, between -0.5 and 0.5; 0 if that is left open."""
        if not isinstance(stop, Terminal) or not stop.allowed:
            return 0
        width, depth = self.graph.diagram.nodes[stop.item.node].size
        if way in stop.allowed:
            span = stop.allowed[way]
            return 0.6 * (sum(span) / (2 * width or 1) - 0.5) if span else 0
        if (LEFT in stop.allowed) == (RIGHT in stop.allowed):
            return 0
        # On a lateral side, the port that is furthest from the way has the outermost line.
        side = LEFT if LEFT in stop.allowed else RIGHT
        span = stop.allowed[side]
        down = sum(span) / (2 * depth or 1) if span else 0.5
        outwards = 0.35 + 0.1 * (down if way == UP else 1 - down)
        return outwards if side == RIGHT else -outwards
