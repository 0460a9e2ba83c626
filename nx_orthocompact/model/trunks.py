"""Trunks as a transform with an inverse.

Edges that share a trunk become a tree of edges that share nothing, joined at branch points. All
other phases see only that tree, and the whole routes are put together again at the end.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import (
    Diagram,
    Edge,
    EdgeEnd,
    End,
    LabelKey,
    Node,
    Placement,
)
from nx_orthocompact.model.forks import Forest, Stem
from nx_orthocompact.model.losses import broken_flows, missed_ports, with_losses


class _Needs(NamedTuple):
    """What the edges in a trunk ask of it."""

    min_length: int
    width: int
    flow: int  # away from the node
    group: int  # of its branch point


def _most_of(needs: Sequence[_Needs]) -> _Needs:
    lengths, widths, flows, groups = zip(*needs)
    flow = flows[0] if len(set(flows)) == 1 else 0
    return _Needs(max(lengths), max(widths), flow, max(groups))


class Trunks(Mapping[EdgeEnd, list[int]]):
    """For each end that is in a trunk, the edges of that trunk from the node outwards.

    The lists are made on demand, since those of a long comb would have quadratic length in all.
    """

    def __init__(self) -> None:
        self.last: dict[EdgeEnd, int] = {}  # the piece that an end leaves for its own stretch
        self.before: dict[int, int] = {}  # for each piece the one nearer to the node, or -1
        self.first: dict[int, int] = {}  # for each piece the one at the node

    def add_piece(self, piece: int, before: int) -> None:
        self.before[piece] = before
        self.first[piece] = self.first.get(before, piece)

    def at_node(self, end: EdgeEnd) -> int | None:
        """The first piece of the end's trunk, if it has one."""
        return self.first[self.last[end]] if end in self.last else None

    def __getitem__(self, end: EdgeEnd) -> list[int]:
        pieces = [self.last[end]]
        while self.before[pieces[-1]] >= 0:
            pieces.append(self.before[pieces[-1]])
        return pieces[::-1]

    def __contains__(self, end: object) -> bool:
        return end in self.last

    def __iter__(self) -> Iterator[EdgeEnd]:
        return iter(self.last)

    def __len__(self) -> int:
        return len(self.last)


class Branching:
    """A diagram whose trunks are being made edges. Nodes and edges keep their numbers; what is
    left under an edge's number is the stretch that it has to itself.
    """

    def __init__(self, whole: Diagram) -> None:
        self.whole = whole
        self._nodes, self._edges = list(whole.nodes), list(whole.edges)
        self.trunks = Trunks()
        self._carried: dict[int, int] = {}  # for each piece of a trunk, one edge that runs in it
        self._labels: dict[LabelKey, LabelKey] = {}  # of those that moved, what they belong to

    def add_trunk(self, start: int, ends: Sequence[EdgeEnd], group: int | None = None) -> int:
        """Let these ends run together from a node or a branch point to a new branch point.

        Unless a `group` is named, the point lies outside the frames that all of its edges leave.
        """
        needs = _most_of([self._needs_of(end) for end in ends])
        if group is not None:
            needs = needs._replace(group=group)
        is_at_node = start < len(self.whole.nodes)
        fork = self._add_piece(start, self._common_end(ends) if is_at_node else End(), needs)
        self._carried[self._piece_to(fork)] = ends[0][0]
        for end in ends:
            self._start_at(end, fork)
        return fork

    def add_forest(self, forest: Forest) -> None:
        """Add each stem as a piece of a trunk, in time that is linear in the forest's size."""
        needs: dict[Stem, _Needs] = {}
        for stem in reversed(forest.stems):
            own = [self._needs_of(end) for end in stem.leaves]
            needs[stem] = _most_of(own + [needs[branch] for branch in stem.branches])
        forks: dict[Stem, int] = {}
        for stem in forest.stems:
            if stem.parent:
                fork = self._add_piece(forks[stem.parent], End(), needs[stem])
            else:
                node, ends = forest.roots[stem]
                fork = self._add_piece(node, self._common_end(ends), needs[stem])
            forks[stem] = fork
            self._carried[self._piece_to(fork)] = stem.least_end[0]
            for end in stem.leaves:
                self._start_at(end, fork)

    def lead_outside(self, e: int, which: int = 1) -> None:
        """Let a loop on a frame pass through a point outside it, as if this end were a trunk."""
        edge = self.whole.edges[e]
        outside = self.whole.groups[edge.ends[0].frame].parent
        piece = self._piece_to(self.add_trunk(edge[:2][which], [(e, which)], outside))
        if label := edge.ends[which].label:
            # The piece has no other edge in it, so the label can stay by its end.
            trunk = self._edges[piece]
            self._edges[piece] = trunk.with_end(0, trunk.ends[0]._replace(label=label))
            self._edges[e] = self._edges[e].with_end(which, End())
            self._labels["tail", piece] = "head" if which else "tail", e

    def edge_in(self, piece: int) -> int:
        """An edge of the whole diagram that runs in this edge of the branched one."""
        return self._carried.get(piece, piece)

    def node_of(self, v: int) -> int:
        """For a branch point, the node at which its trunk begins. Any other node is its own."""
        if v < len(self.whole.nodes):
            return v
        return self._edges[self.trunks.first[self._piece_to(v)]].tail

    def _needs_of(self, end: EdgeEnd) -> _Needs:
        e, which = end
        edge = self.whole.edges[e]
        flow = -edge.flow if which else edge.flow
        return _Needs(edge.min_length, edge.width, flow, self._group_of(edge))

    def _group_of(self, edge: Edge) -> int:
        """The innermost that holds both ends."""
        g, h = (self.whole.nodes[v].group for v in edge[:2])
        while g != h:
            g, h = min(g, h), self.whole.groups[max(g, h)].parent
        return g

    def _common_end(self, ends: Sequence[EdgeEnd]) -> End:
        own = [self.whole.edges[e].ends[which] for e, which in ends]
        ports = next((end.ports for end in own if end.ports), ())
        return End(ports, max(end.room for end in own), frame=own[0].frame)

    def _add_piece(self, start: int, first: End, needs: _Needs) -> int:
        """Returns the new branch point at its far end."""
        fork, piece = len(self._nodes), len(self._edges)
        least, width, flow, group = needs
        self._nodes.append(Node(group=group, kind="branch"))
        self._edges.append(Edge(start, fork, None, least, (first, End()), None, width, flow))
        is_at_node = start < len(self.whole.nodes)
        self.trunks.add_piece(piece, -1 if is_at_node else self._piece_to(start))
        return fork

    def _piece_to(self, fork: int) -> int:
        """Pieces and branch points are added in pairs."""
        return len(self.whole.edges) + fork - len(self.whole.nodes)

    def _start_at(self, end: EdgeEnd, fork: int) -> None:
        """Let the edge's own stretch begin at this branch point."""
        e, which = end
        self.trunks.last[end] = self._piece_to(fork)
        edge = self._edges[e]
        edge = edge._replace(head=fork) if which else edge._replace(tail=fork)
        self._edges[e] = edge.with_end(which, End(label=edge.ends[which].label))

    def diagram(self) -> Diagram:
        if not self.trunks:
            return self.whole
        return replace(self.whole, nodes=self._nodes, edges=self._edges, sketch=None)

    def joined(self, placement: Placement) -> Placement:
        """The placement of the whole diagram, from that of the branched one."""
        if not self.trunks:
            return placement
        whole, pieces = self.whole, placement.routes
        from_node: dict[int, list[Point]] = {-1: []}  # to the far end of each piece
        for piece, before in self.trunks.before.items():
            from_node[piece] = straightened([*from_node[before], *pieces[piece]])
        routes = []
        for e in range(len(whole.edges)):
            tail, head = (from_node[self.trunks.last.get((e, which), -1)] for which in (0, 1))
            routes.append(straightened([*tail, *pieces[e], *reversed(head)]))
        labels = {self._labels.get(key, key): rect for key, rect in placement.labels.items()}
        boxes = placement.boxes[: len(whole.nodes)]
        # Ports and flows are said of whole edges, wherever their branch points are.
        unmet = [
            item
            for item in placement.unmet
            if item.at < len(whole.nodes if item.of_node else whole.edges)
            if item.constraint != "flow" or not self._is_merged(item.at)
        ]
        result = Placement(boxes, routes, labels, placement.frames, unmet)
        return with_losses(result, [*missed_ports(whole, result), *broken_flows(whole, boxes)])

    def _is_merged(self, e: int) -> bool:
        return (e, 0) in self.trunks or (e, 1) in self.trunks


def sharing(diagram: Diagram, alike: bool = False) -> list[tuple[int, list[EdgeEnd]]]:
    """The sets of ends that are meant to share a line, each with its node.

    With `alike`, the sets take in all ends that could share one without a false picture.
    """
    found: dict[tuple[int, str, int], list[EdgeEnd]] = defaultdict(list)
    junctions = {v for v, node in enumerate(diagram.nodes) if node.kind == "junction"}
    plain = End(), End()
    for e, edge in enumerate(diagram.edges):
        if not junctions and edge.ends == plain:
            continue
        for which, (v, end) in enumerate(zip(edge[:2], edge.ends)):
            if end.frame >= 0:
                continue
            if v in junctions:
                found[v, "junction", 0].append((e, which))
            elif alike and end.look >= 0:
                found[v, "look", end.look].append((e, which))
            elif end.trunk >= 0:
                found[v, "trunk", end.trunk].append((e, which))
    return [(v, ends) for (v, _, _), ends in found.items() if len(ends) > 1]


def frame_loops(diagram: Diagram) -> list[int]:
    """The edges that have both ends on one frame."""
    ends = (edge.ends for edge in diagram.edges) if diagram.groups else ()
    return [e for e, (tail, head) in enumerate(ends) if tail.frame == head.frame >= 0]


def tipped(diagram: Diagram) -> set[int]:
    """The nodes that take one line a side: junctions, and diamonds that have tips enough."""
    kinds = {v: node.kind for v, node in enumerate(diagram.nodes) if node.kind != "box"}
    degree = Counter[int]()
    for edge in diagram.edges if kinds else ():
        for v, end in zip(edge[:2], edge.ends):
            # Ports have the last word on where a diamond is met.
            degree[v] += 5 if end.ports else end.frame < 0
    return {v for v, kind in kinds.items() if kind == "junction" or degree[v] <= 4}


def branched(diagram: Diagram, placement: Placement) -> tuple[Branching, Placement] | None:
    """The trunks that a placement has. None if they leave an edge no stretch of its own."""
    branching, forest = Branching(diagram), Forest(placement.routes)
    if not forest.grow(sharing(diagram, alike=True)):
        return None
    if not forest.stems:
        return branching, placement
    branching.add_forest(forest)
    routes = list(placement.routes)
    for e in dict.fromkeys(e for e, _ in forest.rest):
        whole = routes[e]
        onward, back = forest.rest.get((e, 0), whole), forest.rest.get((e, 1), whole[::-1])
        if length(onward) + length(back) <= length(whole):
            return None
        routes[e] = [*onward[: len(onward) + len(back) - len(whole) - 1], back[0]]
    lines = [stem.line for stem in forest.stems]
    boxes = [*placement.boxes, *(line[-1] + line[-1] for line in lines)]
    return branching, replace(placement, boxes=boxes, routes=routes + lines)


def length(line: Sequence[Point]) -> int:
    return sum(abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(line))


def straightened(points: Iterable[Point]) -> list[Point]:
    """A right-angled line with one point a bend."""
    line: list[Point] = []
    for x, y in points:
        if line[1:] and (line[-2][0] == line[-1][0] == x or line[-2][1] == line[-1][1] == y):
            line.pop()
        if not line or line[-1] != (x, y):
            line.append((x, y))
    return line
