"""Trunks as a transform with an inverse.

Edges that share a trunk become a tree of edges that share nothing, joined at branch points. All
other phases see only that tree, and the whole routes are put together again at the end.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.model.compass import Point, direction_of
from nx_orthocompact.model.diagram import (
    Diagram,
    Edge,
    EdgeEnd,
    End,
    LabelKey,
    Node,
    Placement,
    Unmet,
    flow_of,
)


class Branching:
    """A diagram whose trunks are being made edges. Nodes and edges keep their numbers; what is
    left under an edge's number is the stretch that it has to itself.
    """

    def __init__(self, whole: Diagram) -> None:
        self.whole = whole
        self._nodes, self._edges = list(whole.nodes), list(whole.edges)
        self.trunks: dict[EdgeEnd, list[int]] = {}  # the edges of each, from the node outwards
        self._labels: dict[LabelKey, LabelKey] = {}  # of those that moved, what they belong to

    def add_trunk(self, start: int, ends: Sequence[EdgeEnd], group: int | None = None) -> int:
        """Let these ends run together from a node or a branch point to a new branch point.

        Unless a `group` is named, the point lies outside the frames that all of its edges leave.
        """
        members = [(self.whole.edges[e], which) for e, which in ends]
        fork, trunk, first = len(self._nodes), len(self._edges), End()
        if start < len(self.whole.nodes):
            own = [edge.ends[which] for edge, which in members]
            ports = next((end.ports for end in own if end.ports), ())
            first = End(ports, max(end.room for end in own), frame=own[0].frame)
            if not own[1:] and own[0].label:
                first = first._replace(label=own[0].label)
                self._labels["tail", trunk] = "head" if ends[0][1] else "tail", ends[0][0]
        if group is None:
            group = max(self._group_of(edge) for edge, _ in members)
        flows = {-edge.flow if which else edge.flow for edge, which in members}
        least = max(edge.min_length for edge, _ in members)
        width = max(edge.width for edge, _ in members)
        flow = 0 if len(flows) > 1 else flows.pop()
        self._nodes.append(Node(group=group, kind="branch"))
        self._edges.append(Edge(start, fork, None, least, (first, End()), None, width, flow))
        for e, which in ends:
            self.trunks.setdefault((e, which), []).append(trunk)
            edge = self._edges[e]
            bare = End(label=None if first.label else edge.ends[which].label)
            if which:
                self._edges[e] = edge._replace(head=fork, ends=(edge.ends[0], bare))
            else:
                self._edges[e] = edge._replace(tail=fork, ends=(bare, edge.ends[1]))
        return fork

    def lead_outside(self, e: int, which: int = 1) -> None:
        """Let a loop on a frame pass through a point outside it, as if this end were a trunk."""
        edge = self.whole.edges[e]
        self.add_trunk(edge[:2][which], [(e, which)], self.whole.groups[edge.ends[0].frame].parent)

    def _group_of(self, edge: Edge) -> int:
        """The innermost that holds both ends."""
        g, h = (self.whole.nodes[v].group for v in edge[:2])
        while g != h:
            g, h = min(g, h), self.whole.groups[max(g, h)].parent
        return g

    def diagram(self) -> Diagram:
        if not self.trunks:
            return self.whole
        return replace(self.whole, nodes=self._nodes, edges=self._edges, sketch=None)

    def joined(self, placement: Placement) -> Placement:
        """The placement of the whole diagram, from that of the branched one."""
        if not self.trunks:
            return placement
        pieces, routes = placement.routes, []
        for e in range(len(self.whole.edges)):
            tail, head = (
                [p for trunk in self.trunks.get((e, which), ()) for p in pieces[trunk]]
                for which in (0, 1)
            )
            routes.append(straightened([*tail, *pieces[e], *reversed(head)]))
        labels = {self._labels.get(key, key): rect for key, rect in placement.labels.items()}
        boxes = placement.boxes[: len(self.whole.nodes)]
        return Placement(boxes, routes, labels, placement.frames, list(self._unmet(placement)))

    def _unmet(self, placement: Placement) -> Iterator[Unmet]:
        whole, boxes = self.whole, placement.boxes
        merged = dict.fromkeys(e for e, _ in self.trunks)
        for item in placement.unmet:
            real = item.at < len(whole.nodes if item.of_node else whole.edges)
            if real and not (item.constraint == "flow" and item.at in merged):
                yield item
        off_port = {item.at for item in placement.unmet if item.constraint == "tail port"}
        for (e, which), trunks in self.trunks.items():
            if trunks[0] in off_port and whole.edges[e].ends[which].ports:
                yield Unmet("head port" if which else "tail port", e)
        # The flow is kept between an edge's nodes, wherever its branch points are.
        for e in merged:
            edge = whole.edges[e]
            if abs(edge.flow) > 1 and (flow := flow_of(whole, e)) is not None:
                lead = boxes[edge.head][flow] - boxes[edge.tail][flow ^ 2]
                if (-lead if flow & 2 else lead) <= 0:
                    yield Unmet("flow", e)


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
    branching, boxes, trunks = Branching(diagram), list(placement.boxes), []
    lines: dict[EdgeEnd, list[Point]] = {}  # what is left of each route, with this end last
    pending: list[tuple[int, list[EdgeEnd]]] = []
    for v, ends in sharing(diagram, alike=True):
        lines.update(((e, k), list(placement.routes[e][:: 2 * k - 1])) for e, k in ends)
        pending += ((v, together) for together in _setting_out(ends, lines) if together[1:])
    for start, ends in pending:
        trunk, ways = [lines[ends[0]][-1]], [ends]
        while len(ways) == 1:
            trunk.append(
                min((lines[end][-2] for end in ends), key=lambda p: length((trunk[-1], p)))
            )
            for end in ends:
                lines[end][-1 - (lines[end][-2] == trunk[-1]) :] = [trunk[-1]]
                if len(lines[end]) < 2:
                    return None
            ways = _setting_out(ends, lines)
        fork = branching.add_trunk(start, ends)
        boxes.append(trunk[-1] + trunk[-1])
        trunks.append(trunk)
        pending += ((fork, together) for together in ways if together[1:])
    if not trunks:
        return branching, placement
    routes = list(placement.routes)
    for e in dict.fromkeys(e for e, _ in lines):
        whole = list(routes[e])
        onward, back = lines.get((e, 0), whole[::-1])[::-1], lines.get((e, 1), whole)
        if length(onward) + length(back) <= length(whole):
            return None
        routes[e] = [*onward[: len(onward) + len(back) - len(whole) - 1], back[-1]]
    return branching, replace(placement, boxes=boxes, routes=routes + trunks)


def _setting_out(ends: Iterable[EdgeEnd], lines: dict[EdgeEnd, list[Point]]) -> list[list[EdgeEnd]]:
    """The ends in sets that leave one point in one direction."""
    ways: dict[tuple[Point, int], list[EdgeEnd]] = defaultdict(list)
    for end in ends:
        *_, following, here = lines[end]
        ways[here, direction_of(here, following)].append(end)
    return list(ways.values())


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
