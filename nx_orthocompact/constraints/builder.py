"""A draft as a compaction problem, and coordinates as a draft again.

The arcs pin the shape and no more: the directions of segments, the order of ends on a side, the
order of crossings on a segment, members inside frames, and labels beside what they name. Whatever
has a fixed size or place hangs on another's chain, at an offset.
"""

from collections.abc import Sequence
from itertools import combinations, pairwise

from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.constraints.anchors import (
    AREA,
    BORDER,
    BRANCH,
    NODE,
    SEGMENT,
    Anchor,
    AnchoredProblem,
    Frame,
    Stroke,
    moved,
    rect_at,
)
from nx_orthocompact.constraints.crossings import order_crossings
from nx_orthocompact.constraints.draft import Draft, direction_of, label_gap
from nx_orthocompact.constraints.label_bodies import hang_on_edge, hang_on_node, hang_title
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.borders import sides_taken
from nx_orthocompact.model.compass import EAST, NORTH, Point, Rect
from nx_orthocompact.model.diagram import EdgeEnd, LabelKey, lineage

# Prices for each unit, against 2 for the length of an edge.
_LENGTH, _LONE_END, _SHARED_END, _TIGHT_FRAME = 2, 16, 3, 3


class ConstraintBuilder:
    """`problem.start` is the draft, so it is a solution if the draft is valid."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.diagram = draft, draft.diagram
        self.anchored = AnchoredProblem(draft.diagram)
        self.problem = self.anchored.problem
        self.labels: dict[LabelKey, Frame] = {}
        self.boxes = self._add_nodes()
        self.frames = [self._new_frame(frame) for frame in draft.frames]
        self.segments = [self._add_edge(e) for e in range(len(draft.routes))]
        borders = [self._add_borders(g) for g in range(len(draft.frames))]
        for v, sides in enumerate(draft.assignment.bundles):
            self._order_ends(v, sides)
        self.on_frames = sides_taken(self.diagram, draft.boxes, draft.frames)
        self.crossings, self.crossed = order_crossings(
            self.anchored, self.diagram, self.segments, borders, self._stand_on_frames(borders)
        )
        self._hold_members()
        self._add_labels()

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
        return Draft(self.diagram, self.draft.assignment, boxes, routes, frames, spots, titles)

    def end_stroke(self, end: EdgeEnd) -> Stroke:
        return self.segments[end[0]][-end[1]]

    def _add_nodes(self) -> list[Frame]:
        """Nodes share a chain where a straight edge joins two fixed ends. Node v is body v."""
        draft, ranges = self.draft, self.draft.assignment.ranges
        tied: list[list[list[tuple[int, int]]]] = [[[] for _ in draft.boxes] for _ in (0, 1)]
        for e, (edge, route) in enumerate(zip(self.diagram.edges, draft.routes)):
            tail, head = ranges.get((e, 0)), ranges.get((e, 1))
            if len(route) == 2 and tail and head and (tail.low, head.low) == (tail.high, head.high):
                across = tied[route[0][1] == route[1][1]]
                across[edge.tail].append((edge.head, tail.low - head.low))
                across[edge.head].append((edge.tail, head.low - tail.low))
        corners: list[dict[int, Anchor]] = [{}, {}]
        for axis, corner in enumerate(corners):
            for first, box in enumerate(draft.boxes):
                if first not in corner:
                    corner[first], row = self.anchored.chain(axis, box[axis]), [first]
                    for v in row:
                        for w, step in tied[axis][v]:
                            if w not in corner:
                                corner[w] = moved(corner[v], step)
                                row.append(w)
        boxes = []
        for v, (width, height) in enumerate(draft.assignment.sizes):
            x, y = corners[0][v], corners[1][v]
            boxes.append((x, y, moved(x, width), moved(y, height)))
            node = self.diagram.nodes[v]
            kind = BRANCH if node.kind == "branch" or node.stand_in else NODE
            self.anchored.body(boxes[-1], kind, draft.boxes[v])
        return boxes

    def _new_frame(self, rect: Rect) -> Frame:
        left, bottom, right, top = (self.anchored.chain(i & 1, at) for i, at in enumerate(rect))
        self.anchored.pull(0, left, right, _TIGHT_FRAME)
        self.anchored.pull(1, bottom, top, _TIGHT_FRAME)
        return left, bottom, right, top

    def _add_edge(self, e: int) -> list[Stroke]:
        edge, route, ranges = (
            self.diagram.edges[e],
            self.draft.routes[e],
            self.draft.assignment.ranges,
        )
        directions = list(map(direction_of, route, route[1:]))
        last, half = len(directions) - 1, edge.width // 2
        ends = (0, edge.tail, directions[0]), (1, edge.head, directions[last] ^ 2)
        forks = any(self.diagram.nodes[v].kind == "branch" for v in edge[:2])
        fixed, limits = {}, []
        for which, v, side in ends:
            port_range = ranges.get((e, which))
            holder = self.boxes[v] if port_range else self.frames[edge.ends[which].frame]
            limits.append(holder[side ^ 2])
            if port_range and port_range.low == port_range.high:
                fixed[which * last] = moved(holder[along(side)], port_range.low)
        lines = [
            fixed.get(i) or self.anchored.chain(along(direction), route[i][along(direction)])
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
            if not last and (e, 0) in ranges and (e, 1) in ranges and not forks:
                clear = max(1, self.diagram.spacing)
            self.anchored.beyond(direction, start, stop, max(edge.min_length, room, clear))
            self.anchored.pull(direction & 1, start, stop, _LENGTH)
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
        kind: int = SEGMENT,
    ) -> Stroke:
        if direction & 2:
            low, high = moved(stop, -overhang[1]), moved(start, overhang[0])
        else:
            low, high = moved(start, -overhang[0]), moved(stop, overhang[1])
        below, above = moved(line, -half), moved(line, half)
        rect = (below, low, above, high) if direction & 1 else (low, below, high, above)
        body = self.anchored.body(rect, kind, min(shadow) + max(shadow))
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
            self.anchored.beyond(direction, start, stop, max(1, 2 * self.diagram.groups[g].padding))
        return [
            self._stroke(direction, line, start, stop, 0, (0, 0), shadow, BORDER)
            for direction, line, start, stop, shadow in sides
        ]

    def _order_ends(self, v: int, sides: Sequence[Sequence[EdgeEnd]]) -> None:
        ranges, size = self.draft.assignment.ranges, self.draft.assignment.sizes[v]
        exposed: list[tuple[int, Stroke]] = []
        thickest = max((self.end_stroke(end).half for ends in sides for end in ends), default=0)
        reach = self.diagram.edge_spacing + 2 * thickest
        for side, bundle in enumerate(sides):
            axis = along(side)
            corner = self.boxes[v][axis]
            for i, end in enumerate(bundle):
                port_range, stroke = ranges[end], self.end_stroke(end)
                self.problem.may_touch(v, stroke.body)
                self.anchored.at_least(axis, corner, stroke.line, port_range.low)
                self.anchored.at_least(axis, stroke.line, corner, -port_range.high)
                price = _LONE_END if len(bundle) == 1 else _SHARED_END
                self.anchored.pull(axis, moved(corner, port_range.home), stroke.line, price)
                if i:
                    self.anchored.at_least(
                        axis, self.end_stroke(bundle[i - 1]).line, stroke.line, port_range.gap
                    )
                    self._let_crowd(bundle, i, axis)
                if min(port_range.low, size[axis] - port_range.high, size[1 - axis]) < reach:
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
            distance += self.draft.assignment.ranges[bundle[j + 1]].gap
            if distance - self.end_stroke(bundle[j]).half >= self.diagram.edge_spacing:
                return
            for a in leading(bundle[j], axis + 2):
                for b in leading(bundle[i], axis):
                    if a != b:
                        self.problem.may_touch(a, b)

    def _stand_on_frames(self, borders: Sequence[Sequence[Stroke]]) -> set[tuple[int, int]]:
        """Returns the bodies of each line that starts on a frame or near it, and of that side."""
        pairs = set[tuple[int, int]]()
        for v, side in self.on_frames.items():
            axis, g = side & 1, self.diagram.nodes[v].group
            centre = moved(self.boxes[v][axis], self.draft.assignment.sizes[v][axis] // 2)
            self.anchored.at_least(axis, centre, self.frames[g][side ^ 2], 0)
            self.anchored.at_least(axis, self.frames[g][side ^ 2], centre, 0)
            border = borders[g][(side + 1) % 4]  # they are listed from the south
            for ends in self.draft.assignment.bundles[v]:
                pairs.update((self.end_stroke(end).body, border.body) for end in ends)
        for line, side in sorted(pairs):
            self.problem.may_touch(line, side)
        return pairs

    def _hold_members(self) -> None:
        """A frame is also a solid body, which only its own members may overlap."""
        groups = self.diagram.groups
        areas = [
            self.anchored.body(f, AREA, rect) for f, rect in zip(self.frames, self.draft.frames)
        ]
        nodes = enumerate(self.diagram.nodes)
        members = [(n.group, self.boxes[v], v) for v, n in nodes if n.kind != "branch"]
        members += [(group.parent, self.frames[g], areas[g]) for g, group in enumerate(groups)]
        for g, rect, body in members:
            for h in lineage(self.diagram, g)[:-1]:
                self.problem.may_touch(body, areas[h])
            if body in self.on_frames:
                paddings, side = self._paddings(g), self.on_frames[body]
                paddings[side ^ 2] = -self.draft.assignment.sizes[body][side & 1]
                self.anchored.enclose(self.frames[g], rect, paddings)
                g = groups[g].parent
            if g >= 0:
                self.anchored.enclose(self.frames[g], rect, self._paddings(g))

    def _paddings(self, g: int) -> list[int]:
        """Like a Rect. The side of the title has room for that."""
        group = self.diagram.groups[g]
        paddings = [max(1, group.padding)] * 4
        if group.label:
            strip = group.label[1] + 2 * label_gap(self.diagram)
            paddings[1 if group.label_below else 3] = max(paddings[0], strip)
        return paddings

    def _add_labels(self) -> None:
        anchored, draft, gap = self.anchored, self.draft, label_gap(self.diagram)
        for g, group in enumerate(self.diagram.groups):
            if group.label:
                self.labels["group", g] = hang_title(anchored, draft, g, self.frames[g])
        for key in draft.spots:
            if key[0] != "node":
                self.labels[key] = hang_on_edge(anchored, draft, key, self.segments[key[1]])
                continue
            self.labels[key] = hang_on_node(anchored, draft, key, self.boxes[key[1]])
            g = self.diagram.nodes[key[1]].group
            if key[1] in self.on_frames:  # its name stands outside
                g = self.diagram.groups[g].parent
            if g >= 0:
                anchored.enclose(self.frames[g], self.labels[key], [gap] * 4)
        for e in dict.fromkeys(e for kind, e in draft.spots if kind in ("tail", "head")):
            keys: tuple[LabelKey, ...] = ("tail", e), ("edge", e), ("head", e)
            for a, b in pairwise(key for key in keys if key in draft.spots):
                self._keep_in_order(e, a, b)

    def _keep_in_order(self, e: int, a: LabelKey, b: LabelKey) -> None:
        """Labels on one segment must not slide past each other, or their ends would be swapped."""
        first, second = self.draft.spots[a], self.draft.spots[b]
        direction = self.segments[e][first.segment].direction
        axis, lead = direction & 1, (second.at - first.at) * (-1 if direction & 2 else 1)
        if first.segment == second.segment and lead >= 0:
            middles = (
                moved(self.labels[k][axis], s.size[axis] // 2) for k, s in ((a, first), (b, second))
            )
            self.anchored.beyond(direction, next(middles), next(middles), 0)


def _point(at: Coordinates, stroke: Stroke, anchor: Anchor) -> Point:
    x, y = (stroke.line, anchor) if stroke.direction & 1 else (anchor, stroke.line)
    return at[0][x[0]] + x[1], at[1][y[0]] + y[1]
