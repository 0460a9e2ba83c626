"""Trunks as a transform with an inverse.

Edges that share a trunk become a tree of edges that share nothing, joined at branch points. All
other phases see only that tree, and the whole routes are put together again at the end.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.model.compass import Point, direction_of
from nx_orthocompact.model.diagram import Diagram, Edge, EdgeEnd, End, Node, Placement, Unmet


class Branching:
    """A diagram whose trunks are being made edges. Nodes and edges keep their numbers; what is
    left under an edge's number is the stretch that it has to itself.
    """

    def __init__(self, whole: Diagram) -> None:
        self.whole = whole
        self._nodes, self._edges = list(whole.nodes), list(whole.edges)
        self._trunks: dict[EdgeEnd, list[int]] = defaultdict(list)  # from the node outwards

    def add_trunk(self, start: int, ends: Sequence[EdgeEnd], group: int = -1) -> int:
        """Let these ends run together from a node or a branch point to a new branch point."""
        members = [(self.whole.edges[e], which) for e, which in ends]
        first = End()
        if start < len(self.whole.nodes):
            own = [edge.ends[which] for edge, which in members]
            ports = next((end.ports for end in own if end.ports), ())
            first = End(ports, max(end.room for end in own))
        fork, width = len(self._nodes), max(edge.width for edge, _ in members)
        self._nodes.append(Node(group=group, kind="branch"))
        self._edges.append(Edge(start, fork, ends=(first, End()), width=width))
        for e, which in ends:
            self._trunks[e, which].append(len(self._edges) - 1)
            edge = self._edges[e]
            bare = End(label=edge.ends[which].label)
            if which:
                self._edges[e] = edge._replace(head=fork, ends=(edge.ends[0], bare))
            else:
                self._edges[e] = edge._replace(tail=fork, ends=(bare, edge.ends[1]))
        return fork

    def diagram(self) -> Diagram:
        if not self._trunks:
            return self.whole
        return replace(self.whole, nodes=self._nodes, edges=self._edges)

    def joined(self, placement: Placement) -> Placement:
        """The placement of the whole diagram, from that of the branched one."""
        if not self._trunks:
            return placement
        pieces, routes = placement.routes, []
        for e in range(len(self.whole.edges)):
            tail, head = (
                [p for trunk in self._trunks.get((e, which), ()) for p in pieces[trunk]]
                for which in (0, 1)
            )
            routes.append(straightened([*tail, *pieces[e], *reversed(head)]))
        count = len(self.whole.nodes), len(self.whole.edges)
        unmet = [item for item in placement.unmet if item.at < count[not item.of_node]]
        off_port = {item.at for item in placement.unmet if item.constraint == "tail port"}
        for (e, which), trunks in self._trunks.items():
            if trunks[0] in off_port:
                unmet.append(Unmet("head port" if which else "tail port", e))
        return replace(placement, boxes=placement.boxes[: count[0]], routes=routes, unmet=unmet)


def sharing(diagram: Diagram) -> list[tuple[int, list[EdgeEnd]]]:
    """The sets of ends that may share a line, each with its node."""
    found: dict[tuple[int, int], list[EdgeEnd]] = defaultdict(list)
    junctions = {v for v, node in enumerate(diagram.nodes) if node.kind == "junction"}
    for e, (tail, head, _, _, ends, *_) in enumerate(diagram.edges):
        if junctions or ends[0].trunk >= 0 or ends[1].trunk >= 0:
            for which, (v, end) in enumerate(zip((tail, head), ends)):
                if end.frame < 0 and (v in junctions or end.trunk >= 0):
                    found[v, -1 if v in junctions else end.trunk].append((e, which))
    return [(v, ends) for (v, _), ends in found.items() if ends[1:]]


def branched(diagram: Diagram, placement: Placement) -> tuple[Branching, Placement] | None:
    """The trunks that a placement has. None if they leave an edge no stretch of its own."""
    branching, boxes, trunks = Branching(diagram), list(placement.boxes), []
    lines: dict[EdgeEnd, list[Point]] = {}  # what is left of each route, with this end last
    pending: list[tuple[int, list[EdgeEnd]]] = []
    for v, ends in sharing(diagram):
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
