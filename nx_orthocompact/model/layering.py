"""What an author says about a layered drawing: its flow, its ranks and the order in them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from nx_orthocompact.model.compass import EAST, SOUTH, Rect
from nx_orthocompact.model.graphs import strong_components

RankKind = Literal["same", "min", "max", "source", "sink"]


class Precedence(NamedTuple):
    """The head lies beyond the tail, unless the two are on a cycle."""

    tail: int
    head: int
    span: int = 1  # the least number of layers; 0 means side by side if that can be
    weight: int = 1  # how much it matters that the two are near and in line
    edge: int = -1  # the edge that shows it, if there is one


class Rank(NamedTuple):
    """Nodes that stand level: anywhere, first or last; as "source" or "sink", with no others."""

    nodes: Sequence[int]
    kind: RankKind = "same"


class Layering(NamedTuple):
    """Across the flow, nodes are read from the left, or from the top if the flow is level."""

    direction: int
    precedences: Sequence[Precedence] = ()  # in written order
    ranks: Sequence[Rank] = ()
    orders: Sequence[Sequence[int]] = ()  # those of one that share a layer keep this order
    columns: Sequence[Sequence[int]] = ()  # an edge within one runs straight, centre to centre
    gap: int = 0  # along the flow, from the tail of a precedence to its head
    stride: int = 0  # the same for each layer of a longer span
    optional: bool = False  # if it does not fit the limits on the size, a compact drawing may do

    def distance(self, span: int) -> int:
        return max(1, self.gap, span * self.stride if span > 1 else 0)

    @property
    def across(self) -> int:
        """The direction in which a layer is read."""
        return EAST if self.direction & 1 else SOUTH

    def ties(self, count: int) -> Iterator[tuple[int, int]]:
        """Pairs of nodes that cannot be drawn apart from each other."""
        yield from ((p.tail, p.head) for p in self.precedences)
        for rank in self.ranks:
            yield from pairwise(rank.nodes)
        for row in self.orders:
            yield from pairwise(row)
        if outer := [rank.nodes[0] for rank in self.ranks if rank.kind != "same"]:
            yield from ((outer[0], v) for v in range(count))

    def parts(
        self, part: Mapping[int, int], node: Mapping[int, int], edge: Mapping[int, int]
    ) -> dict[int, "Layering"]:
        """What is said of each part, given the part of some nodes, and numbers within the parts."""

        def pieces(row: Iterable[int]) -> Iterable[tuple[int, tuple[int, ...]]]:
            found: dict[int, list[int]] = defaultdict(list)
            for v in filter(part.__contains__, row):
                found[part[v]].append(node[v])
            return ((i, tuple(piece)) for i, piece in found.items())

        precedences: dict[int, list[Precedence]] = defaultdict(list)
        for tail, head, span, weight, e in self.precedences:
            if part.get(tail, -1) == part.get(head):
                new = Precedence(node[tail], node[head], span, weight, edge.get(e, -1))
                precedences[part[tail]].append(new)
        ranks: dict[int, list[Rank]] = defaultdict(list)
        for nodes, kind in self.ranks:
            for i, piece in pieces(nodes):
                ranks[i].append(Rank(piece, kind))
        rows: dict[tuple[int, int], list[Sequence[int]]] = defaultdict(list)
        for k, given in enumerate((self.orders, self.columns)):
            for i, piece in (found for row in given for found in pieces(row) if found[1][1:]):
                rows[i, k].append(piece)
        return {
            i: self._replace(
                precedences=tuple(precedences[i]),
                ranks=tuple(ranks[i]),
                orders=tuple(rows[i, 0]),
                columns=tuple(rows[i, 1]),
            )
            for i in dict.fromkeys(part.values())
        }


def extent_towards(box: Rect, direction: int) -> tuple[int, int]:
    """Where a box starts and stops for one who heads in this direction."""
    low, high = box[direction & 1], box[(direction & 1) + 2]
    return (-high, -low) if direction & 2 else (low, high)


def lead(first: Sequence[float], second: Sequence[float], direction: int) -> float:
    """By how much the second box is clear of the first, for one who heads in this direction."""
    distance = second[direction] - first[direction ^ 2]
    return -distance if direction & 2 else distance


def binding(layering: Layering, count: int) -> list[int]:
    """The numbers of the precedences that are on no cycle, with each rank taken as one node."""
    arcs = [(p.tail, p.head) for p in layering.precedences if p.span]
    ends = [
        [v for rank in layering.ranks if rank.kind in kinds for v in rank.nodes]
        for kinds in (("min", "source"), ("max", "sink"))
    ]
    for row in (*(rank.nodes for rank in layering.ranks), *ends):
        arcs += pairwise((*row, *row[:1]))
    arcs += ((first, v) for first in ends[0][:1] for v in range(count))
    arcs += ((v, last) for last in ends[1][:1] for v in range(count))
    knot = strong_components(count, arcs)
    return [
        i for i, p in enumerate(layering.precedences) if p.span and knot[p.tail] != knot[p.head]
    ]


class Tree(NamedTuple):
    children: dict[int, list[int]]  # in written order
    upwards: bool  # the edges run from child to parent


def tree_of(layering: Layering, count: int) -> Tree | None:
    """The forest that the precedences form, if each node has at most one parent."""
    pairs = list(dict.fromkeys(p[:2] for p in layering.precedences if p.span and p.tail != p.head))
    for upwards in (False, True):
        if len({pair[not upwards] for pair in pairs}) == len(pairs):
            children: dict[int, list[int]] = {}
            for pair in pairs:
                children.setdefault(pair[upwards], []).append(pair[not upwards])
            if len(set(strong_components(count, pairs))) == count:
                return Tree(children, upwards)
    return None
