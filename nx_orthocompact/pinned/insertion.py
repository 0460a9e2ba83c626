"""An old drawing, enlarged until a new node is a speck in it.

The node then fits beside any edge and between any two nodes, and its edges find the ways with the
fewest crossings and bends.
"""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from nx_orthocompact.components.splitting import Component
from nx_orthocompact.constraints.draft import direction_of
from nx_orthocompact.constraints.sides import allowance
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.rectangles import grown, middle, union
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.flow import Relation
from nx_orthocompact.pinned.positions import straight_crossings
from nx_orthocompact.routing.maze import Floats
from nx_orthocompact.routing.obstacles import BORDER, KIND, NODE, SEGMENT, distances
from nx_orthocompact.routing.ports import least_lengths, pitch_of
from nx_orthocompact.routing.rerouting import improve, route_each
from nx_orthocompact.routing.router import Router
from nx_orthocompact.routing.tolls import Rules
from nx_orthocompact.routing.tuning import BEND, CROSSING
from nx_orthocompact.sketch.given import zoom_of

_SPECK = 8  # a new node with all its room is this much smaller than the least old gap
_NEIGHBOURS = 5  # of a new hub, that suggest spots for it


def groups_round(diagram: Diagram, v: int) -> list[int]:
    groups = [diagram.nodes[v].group]
    while groups[-1] >= 0:
        groups.append(diagram.groups[groups[-1]].parent)
    return groups[:-1]


class Enlarged:
    def __init__(
        self,
        diagram: Diagram,
        known: Component,
        old: Placement,
        relations: Sequence[Relation],
    ) -> None:
        self.diagram, self.relations = diagram, relations
        largest = max(max(node.size) + 2 * diagram.edge_spacing for node in diagram.nodes)
        largest += max(max(least_lengths(edge, diagram.edge_spacing)) for edge in diagram.edges)
        specks = _SPECK * largest // diagram.edge_spacing + len(diagram.edges)
        self.zoom = zoom = zoom_of(diagram) * math.ceil(specks / zoom_of(diagram))
        pitch = zoom * pitch_of(known.diagram, old.boxes)
        self.router = router = Router(diagram, [None] * len(diagram.nodes), pitch)
        router.comfort = zoom * diagram.edge_spacing // 2
        router.crossing = tuning.NEW_CROSSING
        router.strict = Rules(max(1, diagram.edge_spacing // 4), diagram.edge_spacing)
        for g, frame in enumerate(old.frames):
            router.put_frame(g, _scaled(frame, zoom))
        for v, box in zip(known.nodes, old.boxes):
            if (
                box[:2] == box[2:]
                and len(router.ends[v]) > 4
                and diagram.nodes[v].kind != "junction"
            ):
                router.put_node(v, self._speck(v, (zoom * box[0], zoom * box[1])))
            else:
                router.put_node(v, _scaled(box, zoom))
                router.zooms[v] = zoom
        for e, route in zip(known.edges, old.routes):
            points = [(zoom * x, zoom * y) for x, y in route]
            for which, (end, inner) in enumerate(((0, 1), (-1, -2))):
                side, (x, y) = direction_of(points[end], points[inner]), points[end]
                border = router.holder((e, which))[side ^ 2]
                points[end] = (x, border) if side & 1 else (border, y)
            router.put_route(e, points)
        self.new = [e for e in range(len(diagram.edges)) if e not in router.routes]

    def insert_all(self, variant: int, settings: Settings) -> bool:
        """Nodes with the most placed neighbours go first. Was there a place for all?"""
        router, diagram = self.router, self.diagram
        waiting = [v for v in range(len(diagram.nodes)) if v not in router.boxes]
        try:
            route_each(router, self._ready(self.new), router.strict)
        except Fault:
            return False
        for turn in range(len(waiting)):
            v = max(waiting, key=lambda v: len(self._neighbours(v)))
            waiting.remove(v)
            # Each variant tries other spots than the best, for some of the nodes.
            if not self._insert(v, variant * (turn % 2 != variant % 2 or not turn), settings):
                return False
        for e in self.new if not settings.clock.expired() else ():
            improve(router, e, router.strict)
        return True

    def placement(self) -> Placement:
        router, diagram = self.router, self.diagram
        boxes = [router.boxes[v] for v in range(len(diagram.nodes))]
        routes = [router.routes[e] for e in range(len(diagram.edges))]
        return Placement(boxes, routes, frames=[*router.frames.values()])

    def _neighbours(self, v: int) -> list[int]:
        others = (self.diagram.edges[e][:2][1 - which] for e, which in self.router.ends[v])
        return [w for w in dict.fromkeys(others) if w in self.router.boxes]

    def _ready(self, edges: Sequence[int]) -> list[int]:
        boxes = self.router.boxes
        return [e for e in edges if all(v in boxes for v in self.diagram.edges[e][:2])]

    def _speck(self, v: int, centre: Point) -> Rect:
        node = self.diagram.nodes[v]
        degree = len(self.router.ends[v]) * (node.kind != "junction")
        width, height = (
            node.size
            if degree <= 4
            else allowance(self.diagram, node, degree + 4 * (node.size == (0, 0)), 0)[0]
        )
        x, y = centre[0] - width // 2, centre[1] - height // 2
        return x, y, x + width, y + height

    def _insert(self, v: int, choice: int, settings: Settings) -> bool:
        """Put the node in the spot that has this rank once its edges are routed."""
        router = self.router
        spots, prices, guesses = self._spots(v)
        tried = []
        count = 1 if settings.clock.expired() else tuning.ROUTED_SPOTS
        for i in np.argsort(prices + guesses, kind="stable")[: 4 * count].tolist():
            router.put_node(v, box := self._speck(v, tuple(spots[i].tolist())))
            price, routes = float(prices[i]), {}
            for e in self._ready(list(dict.fromkeys(e for e, _ in router.ends[v]))):
                found = router.find(e, router.strict) or router.find(e, router.strict, None)
                price += found.price if found else math.inf
                if found:
                    routes[e] = found.route
                    router.put_route(e, found.route)
            for e in routes:
                router.rip_up(e)
            router.remove_node(v)
            if price < math.inf:
                tried.append((price, i, box, routes))
            if len(tried) == count:
                break
        if tried:
            *_, box, routes = sorted(tried)[min(choice, len(tried) - 1)]
            router.put_node(v, box)
            for e, route in routes.items():
                router.put_route(e, route)
        return bool(tried)

    def _spots(self, v: int) -> tuple[Ints, Floats, Floats]:
        """Where the speck fits, the price of each spot itself, and a guess at that of its edges."""
        router, diagram, zoom = self.router, self.diagram, self.zoom
        groups = groups_round(diagram, v)
        neighbours = [router.boxes[w] for w in self._neighbours(v)]
        near = neighbours[:_NEIGHBOURS] + [router.frames[g] for g in groups[:1]]
        half, gap = zoom * np.array(diagram.nodes[v].size) // 2, zoom * diagram.edge_spacing
        room = zoom * max(diagram.spacing, diagram.edge_spacing)
        lines: list[set[int]] = [set(), set()]
        for box, axis in product(near or [union([*router.boxes.values()])], (0, 1)):
            lines[axis].add((box[axis] + box[axis + 2]) // 2)
            far = int(half[axis]) + room
            # Beside another speck there is room on the scale of specks.
            close = min(gap // 2, max(router.reach * _SPECK, 2 * (box[axis + 2] - box[axis])))
            for step in (close, far, far + router.pitch, *[-zoom // 8] * bool(groups)):
                lines[axis] |= {box[axis] - step, box[axis + 2] + step}
        # The outside has room for everything, and often saves a crossing.
        whole = union([*router.boxes.values()])
        for axis, own in enumerate(lines):
            own |= {whole[axis] - int(half[axis]) - room, whole[axis + 2] + int(half[axis]) + room}
        spots = np.array(list(product(*map(sorted, lines))))
        rows = router.obstacles.near(grown([*spots.min(0), *spots.max(0)], int(half.max()) + room))
        speck = np.add(np.tile(spots, 2), self._speck(v, (0, 0)))
        fits = (distances(speck, rows) > 2 * router.reach + router.comfort // 64).all(1)
        for g, frame in router.frames.items():
            fits &= ((spots > frame[:2]) & (spots < frame[2:])).all(1) == (g in groups)
        spots = spots[fits]
        # Far spots are only worth the time where there are few.
        reach = (
            sum(abs(spots - middle(box)).sum(1) for box in near) if near else np.zeros(len(spots))
        )
        spots = spots[np.argsort(reach, kind="stable")[: tuning.GUESSED_PAIRS // max(1, len(rows))]]
        real = np.hstack((spots - half, spots + half))
        # What is in the way at the real size must be pushed aside, and so must the border.
        wanted = np.where(rows[:, KIND] == NODE, room, np.where(rows[:, KIND] == BORDER, 0, gap))
        push = (wanted - distances(real, rows)).max(1, initial=0)
        box = union([*router.boxes.values(), *router.frames.values()])
        beyond = np.subtract(box[:2], real[:, :2]).clip(0) + (real[:, 2:] - box[2:]).clip(0)
        prices = tuning.PUSH * (push + beyond.sum(1))
        for r in self.relations:
            if v in r[:2] and (other := router.boxes.get(r.first + r.second - v)):
                way, at = (
                    r.direction if v == r.second else r.direction ^ 2,
                    spots[:, r.direction & 1],
                )
                behind = (at - other[way ^ 2]) * (1 - (way & 2)) <= 0
                off = at != middle(other)[way & 1] if r.level else behind
                prices += r.price * router.pitch * off
        lines_there = rows[rows[:, KIND] == SEGMENT]
        ends = np.array([middle(box) for box in neighbours[:_NEIGHBOURS]], int).reshape(-1, 2)
        crossed = straight_crossings(spots, ends, lines_there[:, :2], lines_there[:, 2:4])
        guesses = crossed * CROSSING * router.pitch  # a real route may yet go round some
        for box in neighbours:
            steps = abs(spots - middle(box))
            guesses += steps.sum(1) + BEND * router.pitch * (steps.min(1) > 1)
        return spots, prices, guesses


def _scaled(rect: Rect, zoom: int) -> Rect:
    return zoom * rect[0], zoom * rect[1], zoom * rect[2], zoom * rect[3]
