"""A draft as a compaction problem, and coordinates as a draft again.

The arcs pin the shape and no more: the directions of segments, the order of ends on a side, the
order of crossings on a segment, members inside frames, and labels beside what they name. Whatever
has a fixed size or place hangs on another's chain, at an offset.
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.compaction.problem import Coordinates, Problem
from nx_orthocompact.representation.compass import EAST, NORTH, STEP, Point, Rect
from nx_orthocompact.representation.diagram import Diagram, LabelKey
from nx_orthocompact.representation.overlaps import meeting_pairs
from nx_orthocompact.shaping.darts import EdgeEnd
from nx_orthocompact.shaping.draft import Draft, Spot, direction_of, label_gap
from nx_orthocompact.shaping.sides import along

Anchor = tuple[int, int]  # a chain, and an offset from it
Frame = tuple[Anchor, Anchor, Anchor, Anchor]  # like a Rect

_NODE, _SEGMENT, _LABEL, _BORDER, _AREA = range(5)

# Prices for each unit, against 2 for the length of an edge.
_LENGTH, _LONE_END, _SHARED_END, _TIGHT_FRAME, _END_LABEL = 2, 16, 3, 3, 1


class Stroke(NamedTuple):
    """A segment of an edge, or a side of a frame."""

    direction: int
    line: Anchor  # across its direction
    start: Anchor
    stop: Anchor
    half: int  # of its thickness
    body: int


def moved(anchor: Anchor, by: int) -> Anchor:
    return anchor[0], anchor[1] + by


def _gaps(diagram: Diagram) -> list[list[int | None]]:
    node, edge, label = max(1, diagram.spacing), diagram.edge_spacing, label_gap(diagram)
    return [
        [node, edge, label, None, edge],
        [edge, edge, label, edge, None],
        [label, label, label, label, None],
        [None, edge, label, None, None],
        [edge, None, None, None, edge],
    ]


class Model:
    """`problem.start` is the draft, so it is a solution if the draft is valid."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.diagram = draft, draft.diagram
        self.problem = Problem(_gaps(draft.diagram))
        self.shadows: list[Rect] = []  # by body: where the draft has it, without thickness
        self.labels: dict[LabelKey, Frame] = {}
        self.crossed: set[int] = set()  # the bodies of strokes that another crosses
        self.crossings = 0  # of edges with edges
        self.boxes = self._add_nodes()
        self.frames = [self._new_frame(frame) for frame in draft.frames]
        self.segments = [self._add_edge(e) for e in range(len(draft.routes))]
        self._borders = [self._add_borders(g) for g in range(len(draft.frames))]
        for v, sides in enumerate(draft.outfit.bundles):
            self._order_ends(v, sides)
        self._order_crossings()
        self._hold_members()
        for key, spot in draft.spots.items():
            (self._add_node_label if key[0] == "node" else self._add_edge_label)(key, spot)

    def read(self, at: Coordinates) -> Draft:
        routes = []
        for strokes in self.segments:
            first = strokes[0]
            route = [_point(at, first, first.start)]
            route += (_point(at, stroke, stroke.stop) for stroke in strokes)
            routes.append(route)
        spots = dict(self.draft.spots)
        for key, spot in spots.items():
            if key[0] != "node":
                axis = along(spot.side)
                middle = rect_at(at, self.labels[key])[axis] + spot.size[axis] // 2
                spots[key] = spot._replace(at=middle)
        boxes, frames = ([rect_at(at, r) for r in rects] for rects in (self.boxes, self.frames))
        titles = {g: rect_at(at, r)[0] for (kind, g), r in self.labels.items() if kind == "group"}
        return Draft(self.diagram, self.draft.outfit, boxes, routes, frames, spots, titles)

    def end_stroke(self, end: EdgeEnd) -> Stroke:
        return self.segments[end[0]][-end[1]]

    def _chain(self, axis: int, start: int) -> Anchor:
        return self.problem.chain(axis, start), 0

    def _at_least(self, axis: int, a: Anchor, b: Anchor, distance: int) -> None:
        distance += a[1] - b[1]
        if a[0] != b[0] or distance > 0:
            self.problem.arcs[axis].append((a[0], b[0], distance))

    def _beyond(self, direction: int, a: Anchor, b: Anchor, distance: int) -> None:
        if direction & 2:
            a, b = b, a
        self._at_least(direction & 1, a, b, distance)

    def _pull(self, axis: int, a: Anchor, b: Anchor, price: int) -> None:
        if a[0] != b[0]:
            self.problem.pull(axis, a[0], b[0], a[1] - b[1], price)

    def _body(self, rect: Sequence[Anchor], kind: int, shadow: Rect) -> int:
        self.shadows.append(shadow)
        return self.problem.body(rect[0] + rect[2], rect[1] + rect[3], kind)

    def _add_nodes(self) -> list[Frame]:
        """Nodes share a chain where a straight edge joins two fixed berths. Node v is body v."""
        draft, berths = self.draft, self.draft.outfit.berths
        tied: list[list[list[tuple[int, int]]]] = [[[] for _ in draft.boxes] for _ in (0, 1)]
        for e, (edge, route) in enumerate(zip(self.diagram.edges, draft.routes)):
            tail, head = berths.get((e, 0)), berths.get((e, 1))
            if len(route) == 2 and tail and head and (tail.low, head.low) == (tail.high, head.high):
                across = tied[route[0][1] == route[1][1]]
                across[edge.tail].append((edge.head, tail.low - head.low))
                across[edge.head].append((edge.tail, head.low - tail.low))
        corners: list[dict[int, Anchor]] = [{}, {}]
        for axis, corner in enumerate(corners):
            for first, box in enumerate(draft.boxes):
                if first not in corner:
                    corner[first], row = self._chain(axis, box[axis]), [first]
                    for v in row:
                        for w, step in tied[axis][v]:
                            if w not in corner:
                                corner[w] = moved(corner[v], step)
                                row.append(w)
        boxes = []
        for v, (width, height) in enumerate(draft.outfit.sizes):
            x, y = corners[0][v], corners[1][v]
            boxes.append((x, y, moved(x, width), moved(y, height)))
            self._body(boxes[-1], _NODE, draft.boxes[v])
        return boxes

    def _new_frame(self, rect: Rect) -> Frame:
        left, bottom, right, top = (self._chain(i & 1, at) for i, at in enumerate(rect))
        self._pull(0, left, right, _TIGHT_FRAME)
        self._pull(1, bottom, top, _TIGHT_FRAME)
        return left, bottom, right, top

    def _add_edge(self, e: int) -> list[Stroke]:
        edge, route, berths = self.diagram.edges[e], self.draft.routes[e], self.draft.outfit.berths
        directions = list(map(direction_of, route, route[1:]))
        last, half = len(directions) - 1, edge.width // 2
        ends = (0, edge.tail, directions[0]), (1, edge.head, directions[last] ^ 2)
        fixed, limits = {}, []
        for which, v, side in ends:
            berth = berths.get((e, which))
            holder = self.boxes[v] if berth else self.frames[edge.ends[which].frame]
            limits.append(holder[side ^ 2])
            if berth and berth.low == berth.high:
                fixed[which * last] = moved(holder[along(side)], berth.low)
        lines = [
            fixed.get(i) or self._chain(along(direction), route[i][along(direction)])
            for i, direction in enumerate(directions)
        ]
        stops = [limits[0], *lines, limits[1]]
        strokes: list[Stroke] = []
        for i, direction in enumerate(directions):
            start, stop = stops[i], stops[i + 2]
            overhang = half * (i > 0), half * (i < last)
            shadow = route[i], route[i + 1]
            strokes.append(self._stroke(direction, lines[i], start, stop, half, overhang, shadow))
            room = edge.ends[0].room * (i == 0) + edge.ends[1].room * (i == last)
            clear = self.diagram.edge_spacing + sum(overhang)
            if not last and (e, 0) in berths and (e, 1) in berths:
                clear = max(1, self.diagram.spacing)
            self._beyond(direction, start, stop, max(edge.min_length, room, clear))
            self._pull(direction & 1, start, stop, _LENGTH)
            if i:
                self.problem.may_touch(strokes[-2].body, strokes[-1].body)
        return strokes

    def _stroke(
        self,
        direction: int,
        line: Anchor,
        start: Anchor,
        stop: Anchor,
        half: int,
        overhang: tuple[int, int],
        shadow: tuple[Point, Point],
        kind: int = _SEGMENT,
    ) -> Stroke:
        if direction & 2:
            low, high = moved(stop, -overhang[1]), moved(start, overhang[0])
        else:
            low, high = moved(start, -overhang[0]), moved(stop, overhang[1])
        below, above = moved(line, -half), moved(line, half)
        rect = (below, low, above, high) if direction & 1 else (low, below, high, above)
        body = self._body(rect, kind, min(shadow) + max(shadow))
        return Stroke(direction, line, start, stop, half, body)

    def _add_borders(self, g: int) -> list[Stroke]:
        left, bottom, right, top = self.frames[g]
        x0, y0, x1, y1 = self.draft.frames[g]
        sides = (
            (EAST, bottom, left, right, ((x0, y0), (x1, y0))),
            (NORTH, right, bottom, top, ((x1, y0), (x1, y1))),
            (EAST, top, left, right, ((x0, y1), (x1, y1))),
            (NORTH, left, bottom, top, ((x0, y0), (x0, y1))),
        )
        for direction, _, start, stop, _ in sides[:2]:
            self._beyond(direction, start, stop, max(1, 2 * self.diagram.groups[g].padding))
        return [
            self._stroke(direction, line, start, stop, 0, (0, 0), shadow, _BORDER)
            for direction, line, start, stop, shadow in sides
        ]

    def _order_ends(self, v: int, sides: Sequence[Sequence[EdgeEnd]]) -> None:
        berths, size = self.draft.outfit.berths, self.draft.outfit.sizes[v]
        exposed: list[tuple[int, Stroke]] = []
        thickest = max((self.end_stroke(end).half for ends in sides for end in ends), default=0)
        reach = self.diagram.edge_spacing + 2 * thickest
        for side, bundle in enumerate(sides):
            axis = along(side)
            corner = self.boxes[v][axis]
            for i, end in enumerate(bundle):
                berth, stroke = berths[end], self.end_stroke(end)
                self.problem.may_touch(v, stroke.body)
                self._at_least(axis, corner, stroke.line, berth.low)
                self._at_least(axis, stroke.line, corner, -berth.high)
                price = _LONE_END if len(bundle) == 1 else _SHARED_END
                self._pull(axis, moved(corner, berth.home), stroke.line, price)
                if i:
                    self._at_least(
                        axis, self.end_stroke(bundle[i - 1]).line, stroke.line, berth.gap
                    )
                    self._let_crowd(bundle, i, axis)
                if min(berth.low, size[axis] - berth.high, size[1 - axis]) < reach:
                    exposed.append((side, stroke))
        # Ends on different sides lead away from each other, however near they start.
        for (side, a), (other, b) in combinations(exposed, 2):
            if side != other and a.body != b.body:
                self.problem.may_touch(a.body, b.body)

    def _let_crowd(self, bundle: Sequence[EdgeEnd], i: int, axis: int) -> None:
        """Ends squeezed into one span are exempt from the gap, until they have turned apart."""

        def leading(end: EdgeEnd, away: int) -> list[int]:
            strokes = self.segments[end[0]]
            first, *second = strokes[:-3:-1] if end[1] else strokes[:2]
            return [first.body, *(s.body for s in second if s.direction ^ 2 * end[1] == away)]

        distance = -self.end_stroke(bundle[i]).half
        for j in range(i - 1, -1, -1):
            distance += self.draft.outfit.berths[bundle[j + 1]].gap
            if distance - self.end_stroke(bundle[j]).half >= self.diagram.edge_spacing:
                return
            for a in leading(bundle[j], axis + 2):
                for b in leading(bundle[i], axis):
                    if a != b:
                        self.problem.may_touch(a, b)

    def _order_crossings(self) -> None:
        strokes = [stroke for line in (*self.segments, *self._borders) for stroke in line]
        first_border = len(strokes) - 4 * len(self._borders)
        across: list[list[tuple[int, int]]] = [[] for _ in strokes]
        for i, j in self._meetings(strokes, first_border):
            self.problem.may_touch(strokes[i].body, strokes[j].body)
            self.crossings += j < first_border
            for own, other in ((i, j), (j, i)):
                self.crossed.add(strokes[own].body)
                at = self.shadows[strokes[other].body][strokes[own].direction & 1]
                across[own].append((-at if strokes[own].direction & 2 else at, other))
        rooms = {
            (self.end_stroke((e, which)).body, which): end.room
            for e, edge in enumerate(self.diagram.edges)
            for which, end in enumerate(edge.ends)
        }
        for stroke, others in zip(strokes, across):
            if others:
                # Each stop with the room that it takes, and whether frames may come right up to it.
                stops = [
                    (strokes[k].line, strokes[k].half, k >= first_border) for _, k in sorted(others)
                ]
                self._space(stroke, stops, [rooms.get((stroke.body, which)) for which in (0, 1)])

    def _meetings(self, strokes: Sequence[Stroke], first_border: int) -> Iterator[tuple[int, int]]:
        """The strokes that cross, and each end that stops on a frame with that side of it."""
        rects = np.array([self.shadows[stroke.body] for stroke in strokes], np.int64).reshape(-1, 4)
        i, j = meeting_pairs(rects)
        inside = ((rects[i, :2] < rects[j, 2:]) & (rects[j, :2] < rects[i, 2:])).all(axis=1)
        keep = inside | ((i < first_border) & (j >= first_border))
        return zip(i[keep].tolist(), j[keep].tolist())

    def _space(
        self, stroke: Stroke, stops: list[tuple[Anchor, int, bool]], rooms: list[int | None]
    ) -> None:
        """Keep the crossings of a stroke in order, inside it, and off its arrowheads.

        A stop is a line, half its thickness, and whether it is a frame. A room is None at a bend.
        """
        gap = self.diagram.edge_spacing
        for (a, a_half, a_frame), (b, b_half, b_frame) in pairwise(stops):
            self._beyond(
                stroke.direction, a, b, 1 if a_frame and b_frame else gap + a_half + b_half
            )
        ends = (stroke.start, stops[0], 0), (stroke.stop, stops[-1], 2)
        for (limit, (line, half, frame), back), room in zip(ends, rooms):
            if room is None:
                distance = gap + half + stroke.half
            else:
                distance = half + max(1 if frame else gap, room)
            if line != limit:
                self._beyond(stroke.direction ^ back, limit, line, distance)

    def _hold_members(self) -> None:
        """A frame is also a solid body, which only its own members may overlap."""
        groups = self.diagram.groups
        areas = [self._body(f, _AREA, rect) for f, rect in zip(self.frames, self.draft.frames)]
        members = [(n.group, self.boxes[v], v) for v, n in enumerate(self.diagram.nodes)]
        members += [(group.parent, self.frames[g], areas[g]) for g, group in enumerate(groups)]
        gap = label_gap(self.diagram)
        for g, rect, body in members:
            if g >= 0:
                paddings = [max(1, groups[g].padding)] * 4
                if label := groups[g].label:
                    paddings[1 if groups[g].label_below else 3] = max(
                        paddings[0], label[1] + 2 * gap
                    )
                self._enclose(self.frames[g], rect, paddings)
            while g >= 0:
                self.problem.may_touch(body, areas[g])
                g = groups[g].parent
        for g, group in enumerate(groups):
            if group.label:
                (width, height), (x, bottom, _, top) = group.label, self.draft.frames[g]
                x = self.draft.titles.get(g, x + gap)
                left = self._chain(0, x)
                low = moved(self.frames[g][3], -gap - height)
                y = top - 1
                if group.label_below:
                    low, y = moved(self.frames[g][1], gap), bottom + 1
                rect = self.labels["group", g] = left, low, moved(left, width), moved(low, height)
                self._body(rect, _LABEL, (x, y, x, y))
                self._enclose(self.frames[g], rect, [gap] * 4)

    def _enclose(self, frame: Frame, rect: Frame, paddings: Sequence[int]) -> None:
        for axis in (0, 1):
            self._at_least(axis, frame[axis], rect[axis], paddings[axis])
            self._at_least(axis, rect[axis + 2], frame[axis + 2], paddings[axis + 2])

    def _add_node_label(self, key: LabelKey, spot: Spot) -> None:
        v, box = key[1], self.draft.boxes[key[1]]
        x, y = (moved(self.boxes[v][axis], spot.offset[axis]) for axis in (0, 1))
        shadow = [
            box[axis] - 1
            if 2 * spot.offset[axis] + spot.size[axis] < 0
            else box[axis + 2] + 1
            if 2 * spot.offset[axis] + spot.size[axis] > 2 * self.draft.outfit.sizes[v][axis] + 1
            else (box[axis] + box[axis + 2]) // 2
            for axis in (0, 1)
        ]
        shadow[spot.side & 1] = box[spot.side ^ 2] + STEP[spot.side][spot.side & 1]
        self._add_label(key, spot, x, y, shadow)
        if (g := self.diagram.nodes[v].group) >= 0:
            self._enclose(self.frames[g], self.labels[key], [label_gap(self.diagram)] * 4)

    def _add_edge_label(self, key: LabelKey, spot: Spot) -> None:
        """It may slide, as long as its middle stays beside the segment."""
        stroke, axis = self.segments[key[1]][spot.segment], along(spot.side)
        gap = stroke.half + label_gap(self.diagram)
        beside = moved(stroke.line, -gap - spot.size[1 - axis] if spot.side & 2 else gap)
        middle = self._chain(axis, spot.at)
        self._beyond(stroke.direction, stroke.start, middle, 0)
        self._beyond(stroke.direction, middle, stroke.stop, 0)
        if key[0] != "edge":
            self._pull(axis, stroke.start if key[0] == "tail" else stroke.stop, middle, _END_LABEL)
        corner = [beside, beside]
        corner[axis] = moved(middle, -(spot.size[axis] // 2))
        shadow = [self.shadows[stroke.body][1 - axis] + STEP[spot.side][1 - axis]] * 2
        shadow[axis] = spot.at
        self._add_label(key, spot, corner[0], corner[1], shadow)

    def _add_label(
        self, key: LabelKey, spot: Spot, x: Anchor, y: Anchor, shadow: list[int]
    ) -> None:
        """The body reaches further on the far side, so that the label is nearest to its owner."""
        self.labels[key] = x, y, moved(x, spot.size[0]), moved(y, spot.size[1])
        rect, far = list(self.labels[key]), spot.side ^ 2
        rect[far] = moved(rect[far], STEP[spot.side][spot.side & 1] * label_gap(self.diagram))
        self._body(rect, _LABEL, (shadow[0], shadow[1], shadow[0], shadow[1]))


def rect_at(at: Coordinates, rect: Frame) -> Rect:
    (left, dl), (bottom, db), (right, dr), (top, dt) = rect
    return at[0][left] + dl, at[1][bottom] + db, at[0][right] + dr, at[1][top] + dt


def _point(at: Coordinates, stroke: Stroke, anchor: Anchor) -> Point:
    x, y = (stroke.line, anchor) if stroke.direction & 1 else (anchor, stroke.line)
    return at[0][x[0]] + x[1], at[1][y[0]] + y[1]
