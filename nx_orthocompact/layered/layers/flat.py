"""Flat edges, whose ends share a rank: the order that they ask for, and which need no channel.

It takes a ranking. The orders that it gives have no cycle, and allow the ends of each direct edge
to stand next to each other.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.constraints.sides import Claim, Side
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP, Upright, opposite
from nx_orthocompact.model.diagram import Diagram, Edge, End, lineage
from nx_orthocompact.model.graphs import depth_first
from nx_orthocompact.model.layering import Layering, Precedence, Tree


class FlatEdges(NamedTuple):
    orders: Sequence[tuple[int, int]]  # the first node is left of the second; the firmest first
    runs: Sequence[Sequence[int]]  # nodes that direct edges join, from the left
    sides: Mapping[int, tuple[int, int]]  # of a direct edge or a lateral loop: at tail and head


def flat_edges(
    upright: Upright, layering: Layering, rank: Sequence[int], tree: Tree | None
) -> FlatEdges:
    diagram = upright.diagram
    flat = [p for p in layering.precedences if rank[p.tail] == rank[p.head]]
    orders = _Orders(rank)
    siblings = tree.children.values() if tree else ()
    for row in (*layering.orders, *_entry_first(len(rank), flat), *siblings):
        for u, v in pairwise(sorted(row, key=rank.__getitem__)):
            orders.add(u, v)
    lateral = _LateralSides(diagram)
    for edges in _by_ends(diagram, rank, {p.edge for p in flat}):
        lateral.join(edges, orders)
    for p in flat:
        if p.edge >= 0 and diagram.nodes[p.tail].group != diagram.nodes[p.head].group:
            _face_each_other(diagram, rank, p, orders)
    for e, edge in enumerate(diagram.edges):
        if edge.tail == edge.head:
            lateral.add_loop(e, LEFT if upright.turned else RIGHT)
    return FlatEdges(orders.pairs, lateral.runs(), lateral.sides)


class _Orders:
    """Pairs of nodes in one rank. A pair that contradicts earlier ones is left out."""

    def __init__(self, rank: Sequence[int]) -> None:
        self.pairs: list[tuple[int, int]] = []
        self._rank = rank
        self._after: dict[int, list[int]] = defaultdict(list)
        self._before: dict[int, list[int]] = defaultdict(list)

    def add(self, u: int, v: int) -> None:
        if self._rank[u] == self._rank[v] and not self.reaches([v], u):
            self._link(u, v)
            self.pairs.append((u, v))

    def reaches(self, starts: Sequence[int], goal: int) -> bool:
        seen, queue = set(starts), list(starts)
        for v in queue:
            for w in self._after[v]:
                if w not in seen:
                    seen.add(w)
                    queue.append(w)
        return goal in seen

    def has_between(self, u: int, v: int) -> bool:
        return self.reaches([w for w in self._after[u] if w != v], v)

    def glue(self, u: int, v: int) -> None:
        """From here on v stands right beside u, so what is said of one holds for the other."""
        for w in self._after[u]:
            if w != v:
                self._link(v, w)
        for w in self._before[v]:
            if w != u:
                self._link(w, u)
        self._link(u, v)

    def _link(self, u: int, v: int) -> None:
        self._after[u].append(v)
        self._before[v].append(u)


class _LateralSides:
    """The lateral sides of nodes, as direct edges and loops take them."""

    def __init__(self, diagram: Diagram) -> None:
        self.diagram = diagram
        self.sides: dict[int, tuple[int, int]] = {}
        self._right_of: dict[int, int] = {}
        self._taken: set[tuple[int, int]] = set()
        # By node: the ends that can only take lateral sides, each as its edge and those sides.
        self._bound: dict[int, list[tuple[int, set[int]]]] = defaultdict(list)
        for e, edge in enumerate(diagram.edges):
            for v, end in zip(edge[:2], edge.ends):
                if not may_take(end, UP) and not may_take(end, DOWN):
                    self._bound[v].append((e, {port.side for port in end.ports}))

    def join(self, edges: Sequence[int], orders: _Orders) -> None:
        """Let as many as fit of the edges between two nodes run straight from side to side."""
        diagram = self.diagram
        u, v = diagram.edges[edges[0]][:2]
        if orders.reaches([v], u):
            u, v = v, u
        if diagram.nodes[u].group != diagram.nodes[v].group or orders.has_between(u, v):
            return
        if not (self._is_free(u, RIGHT, edges[0]) and self._is_free(v, LEFT, edges[0])):
            return
        straight = [e for e in edges if direct_heights(diagram, e, u, jog=len(edges) == 1)]
        if not straight:
            return
        self._right_of[u] = v
        self._taken.update(((u, RIGHT), (v, LEFT)))
        for e in straight[: self._capacity(u, v, straight)]:
            self.sides[e] = (RIGHT, LEFT) if diagram.edges[e].tail == u else (LEFT, RIGHT)
        orders.glue(u, v)

    def add_loop(self, e: int, preferred: int) -> None:
        """A loop that finds no free lateral side uses a channel."""
        edge = self.diagram.edges[e]
        if any(end.label or end.trunk >= 0 or end.frame >= 0 for end in edge.ends):
            return
        width = max(edge.width, edge.min_length - self.diagram.edge_spacing + 1)
        if not fits_laterally(self.diagram, edge.tail, [Claim(width)] * 2):
            return
        for side in (preferred, opposite(preferred)):
            is_allowed = all(may_take(end, side) for end in edge.ends)
            if is_allowed and (edge.tail, side) not in self._taken:
                self._taken.add((edge.tail, side))
                self.sides[e] = side, side
                return

    def runs(self) -> list[list[int]]:
        followers = set(self._right_of.values())
        runs = [[v] for v in self._right_of if v not in followers]
        for run in runs:
            while run[-1] in self._right_of:
                run.append(self._right_of[run[-1]])
        return runs

    def _is_free(self, v: int, side: int, asking: int) -> bool:
        """No direct edge has the side, and every end that must be lateral can take the other."""
        if (v, side) in self._taken:
            return False
        other = opposite(side)
        return all(
            other in sides and (v, other) not in self._taken
            for e, sides in self._bound[v]
            if e != asking and e not in self.sides
        )

    def _capacity(self, u: int, v: int, between: Sequence[int]) -> int:
        edges = [self.diagram.edges[e] for e in between]
        if any(end.ports for edge in edges for end in edge.ends):
            return 1
        # One label can stand above its line, and one below.
        most = 2 if any(map(has_label, edges)) else len(edges)
        claim = Claim(max(edge.width for edge in edges))
        while not all(fits_laterally(self.diagram, w, [claim] * most) for w in (u, v)):
            most -= 1
        return most


def _by_ends(diagram: Diagram, rank: Sequence[int], ordered: set[int]) -> Iterable[list[int]]:
    """The flat edges that order their ends or have a label, in sets between the same two nodes."""
    found: dict[frozenset[int], list[int]] = defaultdict(list)
    for e, edge in enumerate(diagram.edges):
        is_flat = edge.tail != edge.head and rank[edge.tail] == rank[edge.head]
        if is_flat and (e in ordered or has_label(edge)):
            found[frozenset(edge[:2])].append(e)
    return found.values()


def _face_each_other(diagram: Diagram, rank: Sequence[int], p: Precedence, orders: _Orders) -> None:
    """The ends of an edge from one frame to another come to the facing sides of those."""
    of_tail, of_head = (set(lineage(diagram, diagram.nodes[v].group)) for v in p[:2])
    for v, node in enumerate(diagram.nodes):
        if rank[v] == rank[p.tail] and node.group >= 0:
            frames = set(lineage(diagram, node.group))
            if frames & (of_tail - of_head):
                orders.add(v, p.tail)
            elif frames & (of_head - of_tail):
                orders.add(p.head, v)


def _entry_first(count: int, flat: Sequence[Precedence]) -> list[tuple[int, int]]:
    """Those that close a cycle come last, in a search from where the cycle was first written."""
    after: list[list[int]] = [[] for _ in range(count)]
    for p in flat:
        after[p.tail].append(p.head)
    roots = sorted((p.tail for p in flat), key={p.head for p in flat}.__contains__)
    finished = {v: i for i, v in enumerate(v for tree in depth_first(after, roots) for v in tree)}
    return sorted((p[:2] for p in flat), key=lambda pair: finished[pair[0]] < finished[pair[1]])


def has_label(edge: Edge) -> bool:
    return bool(edge.label or edge.ends[0].label or edge.ends[1].label)


def may_take(end: End, side: int) -> bool:
    return not end.ports or any(port.side == side for port in end.ports)


def fits_laterally(diagram: Diagram, v: int, claims: Sequence[Claim]) -> bool:
    """Is there room for these ends on a lateral side of the node, as large as it is?"""
    node = diagram.nodes[v]
    if len(claims) < 2:
        return True
    return node.kind == "box" and Side(diagram, node, 1, claims).need <= node.size[1]


def direct_heights(diagram: Diagram, e: int, left: int, jog: bool) -> tuple[int, int] | None:
    """How far from the centres of its tail and its head an edge can run from side to side.

    The two differ only if it may have a `jog`.
    """
    edge, spans = diagram.edges[e], []
    for v, end in zip(edge[:2], edge.ends):
        node, side = diagram.nodes[v], RIGHT if v == left else LEFT
        if node.border or not may_take(end, side) or (end.trunk >= 0 and not end.may_part):
            return None
        half = node.size[1] // 2
        play = max(0, half - max(node.inset[1], diagram.edge_spacing)) if node.kind == "box" else 0
        span = next((port.span for port in end.ports if port.side == side), None)
        spans.append((span[0] - half, span[1] - half) if span else (-play, play))
    (tail_low, tail_high), (head_low, head_high) = spans
    low, high = max(tail_low, head_low), min(tail_high, head_high)
    if low <= high:
        return (low + high) // 2, (low + high) // 2
    tail, head = (tail_low, head_high) if tail_low < head_low else (tail_high, head_low)
    is_wide = abs(tail - head) >= max(diagram.edge_spacing + edge.width, edge.min_length)
    return (tail, head) if jog and is_wide and not has_label(edge) else None
