"""The parts of a sketch that cross or enclose each other, joined while their shape is chosen.

A crossing of two parts becomes a node. A part that lies in another gets a tie: an edge to the
nearest line on its west. Ties end in the middle of edges, so that they take no side of a node.
"""

import math
from collections import defaultdict
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.contacts import Contacts, Piece, parts_of
from nx_orthocompact.model.diagram import (
    Diagram,
    Edge,
    End,
    LabelKey,
    Node,
    Placement,
    Sketch,
)
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.trunks import straightened
from nx_orthocompact.model.walls import Cluster, Dart, Place, Sight, Walls, common_points
from nx_orthocompact.sketch import tuning
from nx_orthocompact.topology.rules import common_group


class Tying:
    """Nodes keep their numbers, and each edge leaves its number to its first stretch.

    If `loosely`, parts that cross get a tie too, and share no node.
    """

    def __init__(self, whole: Diagram, sketch: Sketch, loosely: bool = False) -> None:
        self.whole, self._contacts = whole, Contacts(whole, sketch)
        self._nodes, self._pos = list(whole.nodes), list(sketch.pos)
        self._cuts: dict[int, list[tuple[int, float, int]]] = defaultdict(list)
        self._ties: list[Edge] = []
        self._stretches = [[e] for e in range(len(whole.edges))]
        if self._contacts.segments:
            self._join_parts(loosely)
        self.diagram = self._cut(sketch) if self._cuts else whole

    @property
    def is_whole(self) -> bool:
        """Are all parts joined that are in contact? Rounding may hide a wall from a part."""
        part = parts_of(self.diagram)
        standings = self._contacts.standings.items()
        return all(part[v] == part[other] for v, own in standings for other in own if other >= 0)

    def _join_parts(self, loosely: bool) -> None:
        contacts, joined = self._contacts, Partition(len(self.whole.nodes))

        def joins(a: Piece, b: Piece) -> bool:
            u, v = (joined.find(contacts.part(piece)) for piece in (a, b))
            joined.union(u, v)
            return u != v

        touching = []
        for i, j in contacts.foreign_pairs():
            a, b = contacts.segments[i], contacts.segments[j]
            for point in common_points(a, b):
                if loosely or point in (*a, *b):
                    touching.append((i, j, point))
                elif joins(contacts.pieces[i], contacts.pieces[j]):
                    crossing = self._node_on(i, point)
                    self._cut_at(j, crossing)
        for i, j, point in touching:
            is_line = contacts.pieces[j].segment >= 0
            if is_line and joins(contacts.pieces[i], contacts.pieces[j]):
                self._tie(i, point, j, point)
        walls = Walls(contacts.segments)
        sight = Sight(list(walls.segment_of))
        lone = dict(zip(walls.cluster_of, range(len(contacts.segments))))
        beside = {own.room: set[Dart]() for own in walls.clusters}  # the walls of each room
        for room, darts in beside.items():
            darts.update(walls.faces[room].darts if room >= 0 else ())
        for cluster in walls.clusters:
            beside[cluster.room].update(cluster.outline)
        for c, cluster in enumerate(walls.clusters):
            if cluster.room >= 0:
                i, start = _west_side(walls, cluster) or (lone[c], cluster.first)
                # A slanted wall may pass so near that only the first point itself sees it.
                for eye in ((cluster.first[0], start[1]), cluster.first):
                    seen = sight.west_of(eye)
                    if seen and seen[0] in beside[cluster.room]:
                        self._tie(i, start, walls.segment_of[seen[0]], (seen[1], eye[1]))
                        break

    def _tie(self, i: int, start: Place, j: int, stop: Place) -> None:
        self._ties.append(Edge(self._node_on(i, start), self._node_on(j, stop)))

    def _node_on(self, i: int, point: Place) -> int:
        """The node that this piece is, or a new one on this segment and off its ends."""
        owner, segment = self._contacts.pieces[i]
        if segment < 0:
            return owner
        p, q = self._contacts.segments[i]
        share = math.dist(p, point) / math.dist(p, q)
        if not 0 < share < 1:
            share = tuning.TIE if share < 0.5 else 1 - tuning.TIE
            point = p[0] + share * (q[0] - p[0]), p[1] + share * (q[1] - p[1])
        self._nodes.append(Node(group=common_group(self.whole, owner)))
        self._pos.append(point)
        self._cut_at(i, len(self._nodes) - 1)
        return len(self._nodes) - 1

    def _cut_at(self, i: int, v: int) -> None:
        e, segment = self._contacts.pieces[i]
        self._cuts[e].append((segment, math.dist(self._contacts.segments[i][0], self._pos[v]), v))

    def _cut(self, sketch: Sketch) -> Diagram:
        edges, routes = list(self.whole.edges), list(sketch.routes or [()] * len(self.whole.edges))
        for e, cuts in self._cuts.items():
            edge, line = edges[e], self._contacts.lines[e]
            through = End(lines=(e,))  # so that a bend at a cut has its price
            stops = [(0, 0.0, edge.tail), *sorted(cuts), (len(line) - 2, 0.0, edge.head)]
            for k, ((i, _, u), (j, _, v)) in enumerate(pairwise(stops)):
                ends = through if k else edge.ends[0], edge.ends[1] if k == len(cuts) else through
                stretch = edge._replace(tail=u, head=v, ends=ends, label=None if k else edge.label)
                route = [self._pos[u], *line[i + 1 : j + 1], self._pos[v]]
                if k:
                    self._stretches[e].append(len(edges))
                    edges.append(stretch)
                    routes.append(route)
                else:
                    edges[e], routes[e] = stretch, route
        tied = Sketch(self._pos, [*routes, *[()] * len(self._ties)])
        return replace(self.whole, nodes=self._nodes, edges=edges + self._ties, sketch=tied)

    def untied(self, placement: Placement) -> Placement:
        """The coordinates of the whole diagram, from those of the tied one."""
        count = len(self.whole.nodes)
        edge_of = {stretch: e for e, own in enumerate(self._stretches) for stretch in own}
        routes: list[list[Point]] = [
            straightened(point for stretch in own for point in placement.routes[stretch])
            for own in self._stretches
        ]
        labels: dict[LabelKey, tuple[int, int, int, int]] = {
            (kind, edge_of[i] if kind == "head" else i): rect
            for (kind, i), rect in placement.labels.items()
        }
        return Placement(placement.boxes[:count], routes, labels, placement.frames)


def _west_side(walls: Walls, cluster: Cluster) -> tuple[int, Place] | None:
    """A segment, and a point on it that has nothing of its cluster to the west."""
    x, y = cluster.first
    ways = [q for p, q in cluster.outline if p == cluster.first and q[1] != y]
    if not ways:
        return (walls.segment_of[min(cluster.outline)], cluster.first) if cluster.outline else None
    q = min(ways, key=lambda q: (q[0] - x) / abs(q[1] - y))
    point = x + tuning.TIE * (q[0] - x), y + tuning.TIE * (q[1] - y)
    return walls.segment_of[cluster.first, q], point
