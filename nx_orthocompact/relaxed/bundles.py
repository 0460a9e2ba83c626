"""Edges that run side by side, such as the two halves of a two-way exit, and what they ask for."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise, product
from typing import NamedTuple

from nx_orthocompact.model.compass import direction_of, reverse
from nx_orthocompact.model.contradictions import Step, steps_of
from nx_orthocompact.model.diagram import Diagram, Edge

Directions = tuple[int, ...]
NodeSide = tuple[int, int]


class Bundle(NamedTuple):
    tail: int
    head: int
    shape: Directions  # empty if any will do
    edges: tuple[int, ...]
    backwards: tuple[bool, ...]  # for each edge, whether it runs from the bundle's head

    def sides(self) -> tuple[NodeSide, NodeSide]:
        """Where a bundle with a shape meets its tail and its head."""
        return (self.tail, self.shape[0]), (self.head, self.shape[-1] ^ 2)


def shape_of(route: Sequence[tuple[float, float]]) -> Directions:
    """Of a right-angled route with one point a bend."""
    return tuple(direction_of(p, q) for p, q in pairwise(route))


def bundles_of(diagram: Diagram) -> list[Bundle]:
    """An edge whose ports forbid its shape counts as having none."""
    members: dict[tuple[int, int, Directions, int], list[tuple[int, bool]]] = defaultdict(list)
    for e, edge in enumerate(diagram.edges):
        shape = edge.shape if edge.shape and ports_allow(edge, edge.shape) else ()
        alone = not shape and any(end.ports for end in edge.ends)
        forth, back = (edge.tail, edge.head, shape), (edge.head, edge.tail, reverse(shape))
        members[(*min(forth, back), e if alone else -1)].append((e, back < forth))
    return [
        Bundle(tail, head, shape, tuple(e for e, _ in own), tuple(back for _, back in own))
        for (tail, head, shape, _), own in members.items()
    ]


def ports_allow(edge: Edge, shape: Directions) -> bool:
    return all(
        not end.ports or any(port.side == side for port in end.ports)
        for end, side in zip(edge.ends, (shape[0], shape[-1] ^ 2))
    )


class Skeleton:
    """Bundles with shapes as paths of vertices: the nodes keep their numbers, and bends follow."""

    def __init__(self, nodes: int, bundles: Sequence[Bundle]) -> None:
        self.nodes, self.bundles, self.size = nodes, bundles, nodes
        self.paths: list[list[int]] = []
        # The ends on each side of a node: a bundle, and 0 for its tail or 1 for its head.
        self.ends: dict[NodeSide, list[tuple[int, int]]] = defaultdict(list)
        for b, bundle in enumerate(bundles):
            bends = range(self.size, self.size + len(bundle.shape) - 1)
            self.size += len(bends)
            self.paths.append([bundle.tail, *bends, bundle.head])
            for which, side in enumerate(bundle.sides()):
                self.ends[side].append((b, which))

    def is_straight(self, b: int) -> bool:
        return len(self.paths[b]) == 2

    def next_vertex(self, b: int, which: int) -> int:
        return self.paths[b][-2 if which else 1]

    def steps(self, axis: int) -> list[Step]:
        """What the bundles ask of one axis. Their owners are bundles."""
        steps = []
        for b, (bundle, path) in enumerate(zip(self.bundles, self.paths)):
            steps += steps_of(path, bundle.shape, b, axis)
            if bundle.shape in ((axis,), (axis ^ 2,)):
                steps += self._turning_off(b)
        return steps

    def _turning_off(self, b: int) -> list[Step]:
        """Edges that set out beside a straight one turn off before they meet what comes at them."""
        bundle = self.bundles[b]
        tail, head = (
            [(self.next_vertex(*end), end[0]) for end in self.ends[side]] for side in bundle.sides()
        )
        near = [(bundle.tail, b), *(pair for pair in tail if not self.is_straight(pair[1]))]
        far = [(bundle.head, b), *(pair for pair in head if not self.is_straight(pair[1]))]
        if bundle.shape[0] >= 2:
            near, far = far, near
        pairs = list(product(near, far))[1:]
        return [Step(u, v, True, (b, first, second)) for (u, first), (v, second) in pairs]
