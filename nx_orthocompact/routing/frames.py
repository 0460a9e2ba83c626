"""Frames round nodes that cannot move: roomy while edges are routed, and drawn tight afterwards."""

from collections.abc import Sequence

import numpy as np

from nx_orthocompact.constraints.draft import direction_of, label_gap
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.rectangles import grown, union
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.obstacles import AXIS, HALF, KIND, LABEL, SEGMENT, distances
from nx_orthocompact.routing.router import Router

# How much room a frame leaves inside, from the most down.
_ROOMY, _TRACK, _PADDED, _HALVED, _BARE = range(5)


class Frames:
    """Each has as much room inside as the nodes and frames outside it allow."""

    def __init__(self, diagram: Diagram, boxes: Sequence[Rect]) -> None:
        self.diagram, self.boxes = diagram, boxes
        self.members: list[list[int]] = [[] for _ in diagram.groups]
        self.children: list[list[int]] = [[] for _ in diagram.groups]
        for held, homes in (
            (self.members, [node.group for node in diagram.nodes]),
            (self.children, [group.parent for group in diagram.groups]),
        ):
            for i, g in enumerate(homes):
                if g >= 0:
                    held[g].append(i)
        self.levels = [_ROOMY] * len(diagram.groups)
        self.titles: dict[int, Rect] = {}
        self.rects: list[Rect] = []
        while True:
            self._measure()
            if not self._give_way():
                break

    def tighten(self, router: Router) -> None:
        """Give back the room that no edge or label has used."""
        diagram = self.diagram
        for g in reversed(range(len(self.rects))):
            roomy = self.rects[g]
            tight = list(self._round(g, max(self.levels[g], _PADDED), self.titles.get(g))[0])
            for row in router.obstacles.near(roomy).tolist():
                gap = row[HALF] + (
                    label_gap(diagram) if row[KIND] == LABEL else diagram.edge_spacing
                )
                for axis in (0, 1) if row[KIND] in (LABEL, SEGMENT) else ():
                    if axis != row[AXIS]:
                        tight[axis] = min(tight[axis], row[axis] - gap)
                        tight[axis + 2] = max(tight[axis + 2], row[axis + 2] + gap)
            left, bottom = map(max, tight[:2], roomy[:2])
            right, top = map(min, tight[2:], roomy[2:])
            self.rects[g] = left, bottom, right, top
            router.put_frame(g, self.rects[g])
        for e, edge in enumerate(diagram.edges):
            for which, end in enumerate(edge.ends):
                if end.frame >= 0:
                    route = router.routes[e][:: -1 if which else 1]
                    side, (x, y) = direction_of(*route[:2]), route[0]
                    border = self.rects[end.frame][side ^ 2]
                    route[0] = (x, border) if side & 1 else (border, y)
                    router.put_route(e, route[:: -1 if which else 1])

    def _measure(self) -> None:
        self.rects = [(0, 0, 0, 0)] * len(self.levels)
        for g in reversed(range(len(self.levels))):
            self.rects[g], title = self._round(g, self.levels[g])
            if title:
                self.titles[g] = title

    def _round(self, g: int, level: int, title: Rect | None = None) -> tuple[Rect, Rect | None]:
        """The frame and its title, given the frames inside it."""
        diagram, group = self.diagram, self.diagram.groups[g]
        held = [self.boxes[v] for v in self.members[g]] + [self.rects[h] for h in self.children[g]]
        inner = union(held)
        padding = max(1, (group.padding, group.padding // 2, 1)[max(0, level - _PADDED)])
        frame, gap = grown(inner, padding), label_gap(diagram) if level < _BARE else 1
        if group.label:
            width, height = group.label
            left = min(frame[0] + gap, (inner[0] + inner[2] - width) // 2)
            low = inner[1] - gap - height if group.label_below else inner[3] + gap
            lefts = [left, frame[0] + gap, frame[2] - gap - width][
                : 1 + 2 * (left < frame[0] + gap)
            ]
            titles = [(x, low, x + width, low + height) for x in lefts]
            title = title or max(titles, key=lambda rect: self._clearance(g, union([frame, rect])))
            frame = union([frame, grown(title, gap)])
        if level <= _TRACK:
            tracks = tuning.FRAME_TRACKS if level == _ROOMY else 1
            rooms = [grown(frame, tracks * diagram.edge_spacing)]
            for v in self.members[g]:
                if size := diagram.nodes[v].label:
                    x, y = size[0] * (level == _ROOMY) + 2 * gap, size[1] + 2 * gap
                    box = self.boxes[v]
                    rooms.append((box[0] - x, box[1] - y, box[2] + x, box[3] + y))
            frame = union(rooms)
        return frame, title

    def _clearance(self, g: int, frame: Rect) -> int:
        """How far the nearest node outside the group is, as far as that matters."""
        strangers = ~np.isin([node.group for node in self.diagram.nodes], self._within(g))
        apart = distances(np.array([frame]), np.array(self.boxes)[strangers])
        return int(
            apart.min(
                initial=4 * self.diagram.edge_spacing + max(self.diagram.groups[g].label or [0])
            )
        )

    def _give_way(self) -> bool:
        """Take room from the frames that come too near a stranger. Are there any?"""
        if not self.rects:
            return False
        diagram, count = self.diagram, len(self.boxes)
        others = np.array([*self.boxes, *self.rects])
        homes = np.array([node.group for node in diagram.nodes] + list(range(len(self.rects))))
        shrinking = set[int]()
        for g, frame in enumerate(self.rects):
            inside = self._within(g)
            strangers = ~np.isin(homes, inside)
            h = diagram.groups[g].parent
            while h >= 0:
                strangers[count + h], h = False, diagram.groups[h].parent
            level = min(self.levels[h] for h in inside)
            # A roomy frame leaves a track outside it too.
            gap = 2 * diagram.edge_spacing if level <= _TRACK else 1
            near = np.flatnonzero(strangers & (distances(np.array([frame]), others)[0] < gap))
            if len(near) and level < _BARE:
                shrinking.update(h for h in inside if self.levels[h] == level)
            for i in near.tolist() if level == _BARE else ():
                if i < count or all(self.levels[h] == _BARE for h in self._within(i - count)):
                    raise Fault(
                        "no frame holds the group of node {n[0]}, with its label, and leaves out "
                        "node {n[1]}; "
                        "move the fixed nodes, or change the groups",
                        [self._any_node(g), i if i < count else self._any_node(i - count)],
                        kind=InputError,
                    )
        for g in shrinking:
            self.levels[g] += 1
        return bool(shrinking)

    def _within(self, g: int) -> list[int]:
        groups = [g]
        for h in groups:
            groups += self.children[h]
        return groups

    def _any_node(self, g: int) -> int:
        return next(v for h in self._within(g) for v in self.members[h])
