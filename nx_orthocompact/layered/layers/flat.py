"""Edges within a layer: the order that they ask for, and which of them need no channel."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from nx_orthocompact.constraints.sides import Claim, Side
from nx_orthocompact.layered.layers.graph import lineage
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.model.diagram import Diagram, Edge, End
from nx_orthocompact.model.graphs import depth_first
from nx_orthocompact.model.layering import Layering, Precedence, Tree


class FlatEdges:
    def __init__(
        self, diagram: Diagram, layering: Layering, rank: Sequence[int], tree: Tree | None
    ) -> None:
        self.diagram, self._rank = diagram, rank
        self.orders: list[tuple[int, int]] = []
        self.right_of: dict[int, int] = {}  # neighbours that an edge joins directly
        self.sides: dict[int, tuple[int, int]] = {}  # of such an edge, or of a lateral loop
        self._after: dict[int, list[int]] = defaultdict(list)
        self._taken: set[tuple[int, int]] = set()
        flat = [p for p in layering.precedences if rank[p.tail] == rank[p.head]]
        rows = [
            *layering.orders,
            *_entry_first(len(rank), flat),
            *(tree.children.values() if tree else ()),
        ]
        for row in rows:
            for pair in pairwise(sorted(row, key=rank.__getitem__)):
                self._order(*pair)
        self._join_neighbours({p.edge for p in flat})
        for u, v, *_, e in flat if diagram.groups else ():
            if e >= 0 and diagram.nodes[u].group != diagram.nodes[v].group:
                self._face(u, v)

    def _face(self, u: int, v: int) -> None:
        """The ends of an edge from one frame to another come to the facing sides of those."""
        homes = [lineage(self.diagram, self.diagram.nodes[w].group) for w in (u, v)]
        left, right = (set(own).difference(other) for own, other in (homes, homes[::-1]))
        for w, node in enumerate(self.diagram.nodes):
            if self._rank[w] == self._rank[u] and node.group >= 0:
                if not left.isdisjoint(lineage(self.diagram, node.group)):
                    self._order(w, u)
                elif not right.isdisjoint(lineage(self.diagram, node.group)):
                    self._order(v, w)

    def _order(self, u: int, v: int) -> None:
        if u != v and self._rank[u] == self._rank[v] and not self._reaches([v], u):
            self._after[u].append(v)
            self.orders.append((u, v))

    def _reaches(self, starts: Sequence[int], goal: int) -> bool:
        seen, queue = set(starts), list(starts)
        for v in queue:
            queue += (w for w in self._after.get(v, ()) if w not in seen)
            seen.update(self._after.get(v, ()))
        return goal in seen

    def _join_neighbours(self, ordered: set[int]) -> None:
        diagram, rank = self.diagram, self._rank
        pairs: dict[tuple[int, int], list[int]] = defaultdict(list)
        # By node: the ends that can only take lateral sides, each with its edge and those sides.
        lateral: dict[int, list[tuple[int, set[int]]]] = defaultdict(list)
        for e, edge in enumerate(diagram.edges):
            flat = edge.tail != edge.head and rank[edge.tail] == rank[edge.head]
            if flat and (e in ordered or has_label(edge)):
                pairs[min(edge[:2]), max(edge[:2])].append(e)
            for v, end in zip(edge[:2], edge.ends):
                if not may_take(end, UP) and not may_take(end, DOWN):
                    lateral[v].append((e, {port.side for port in end.ports}))

        def is_needed(v: int, side: int, by: int) -> bool:
            left = {side ^ 2} - {s for s in (LEFT, RIGHT) if (v, s) in self._taken}
            return any(not sides & left for e, sides in lateral[v] if e not in (by, *self.sides))

        left_of: dict[int, int] = {}
        for own in pairs.values():
            u, v = diagram.edges[own[0]][:2]
            u, v = (v, u) if self._reaches([v], u) else (u, v)
            if (
                u in self.right_of
                or v in left_of
                or diagram.nodes[u].group != diagram.nodes[v].group
                or self._reaches([w for w in self._after[u] if w != v], v)
                or is_needed(u, RIGHT, own[0])
                or is_needed(v, LEFT, own[0])
            ):
                continue
            own = [e for e in own if direct_heights(diagram, e, u, jog=not own[1:])]
            if own := own[: self._capacity(u, v, own)]:
                self.right_of[u], left_of[v] = v, u
                self._taken.update(((u, RIGHT), (v, LEFT)))
                for e in own:
                    self.sides[e] = (RIGHT, LEFT) if diagram.edges[e].tail == u else (LEFT, RIGHT)
                # From here on the two move as one.
                self._after[u].append(v)
                self._after[v] += (w for w in self._after[u] if w != v)
                for others in self._after.values():
                    if v in others and others is not self._after[u]:
                        others.append(u)

    def _capacity(self, u: int, v: int, own: Sequence[int]) -> int:
        edges = [self.diagram.edges[e] for e in own]
        if any(end.ports for edge in edges for end in edge.ends):
            return 1
        most = 2 if any(map(has_label, edges)) else len(own)
        width = max((edge.width for edge in edges), default=0)
        while most > 1 and not all(holds(self.diagram, w, [Claim(width)] * most) for w in (u, v)):
            most -= 1
        return most

    def loop_side(self, e: int, preferred: int) -> int | None:
        """A lateral side for a loop, which it then has; None if the loop must use a channel."""
        edge = self.diagram.edges[e]
        if any(end.label or end.trunk >= 0 or end.frame >= 0 for end in edge.ends):
            return None
        for side in (preferred, preferred ^ 2):
            free = (edge.tail, side) not in self._taken
            fits = holds(self.diagram, edge.tail, [Claim(edge.width)] * 2)
            if free and fits and all(may_take(end, side) for end in edge.ends):
                self._taken.add((edge.tail, side))
                self.sides[e] = side, side
                return side
        return None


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


def holds(diagram: Diagram, v: int, claims: Sequence[Claim]) -> bool:
    """Is there room for these ends on a lateral side of the node, as large as it is?"""
    node = diagram.nodes[v]
    if not claims[1:]:
        return True
    return node.kind == "box" and Side(diagram, node, 1, claims).need <= node.size[1]


def direct_heights(diagram: Diagram, e: int, left: int, jog: bool) -> tuple[int, int] | None:
    """How far from the centres of its tail and its head an edge can run from side to side."""
    edge, spans = diagram.edges[e], []
    for v, end in zip(edge[:2], edge.ends):
        node, side = diagram.nodes[v], RIGHT if v == left else LEFT
        if not may_take(end, side) or (end.trunk >= 0 and not end.may_part):
            return None
        half = node.size[1] // 2
        play = max(0, half - max(node.inset[1], diagram.edge_spacing)) * (node.kind == "box")
        span = next((port.span for port in end.ports if port.side == side), None)
        spans.append((span[0] - half, span[1] - half) if span else (-play, play))
    low, high = max(span[0] for span in spans), min(span[1] for span in spans)
    if low <= high:
        return (low + high) // 2, (low + high) // 2
    tail, head = (span[span > other] for span, other in (spans, spans[::-1]))
    wide = abs(tail - head) >= max(diagram.edge_spacing + edge.width, edge.min_length)
    return (tail, head) if jog and wide and not has_label(edge) else None
