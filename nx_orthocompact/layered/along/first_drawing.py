"""A first drawing: at its true size across the flow, and far too long along it.

It is valid. Everything that is level in it may stay level, and nothing else is level by chance.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.layered.across.coordinates import Across
from nx_orthocompact.layered.across.spacing import overhang, stub_start
from nx_orthocompact.layered.along.channels import Net, Routing, routed
from nx_orthocompact.layered.layers.graph import LATERAL, Item, Path, Stop, Terminal
from nx_orthocompact.layered.layers.levels import labels_of
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP, is_lateral, sign_of
from nx_orthocompact.layered.sides.docks import Docking
from nx_orthocompact.layered.sides.labels import line_gap, size_of_label
from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.diagram import Diagram, LabelKey, Placement, lineage
from nx_orthocompact.model.trunks import straightened


class _Heights(NamedTuple):
    layers: Sequence[int]  # their middles
    tracks: Mapping[tuple[int, int], int]  # the first one, by channel and depth
    frames: Sequence[Sequence[int]]  # top and bottom


def first_drawing(
    docking: Docking, across: Across, alignments: Sequence[int], row_gap: int
) -> Placement:
    """The nodes of a layer share their start (its alignment is -1), centre (0) or end (1), and lie
    at least `row_gap` beyond those of the layer before.
    """
    return _Painter(docking, across, alignments, row_gap).placement()


def _unit(diagram: Diagram, row_gap: int) -> int:
    """A length that holds any arrowhead, gap or pair of labels."""
    keys = [key for e in range(len(diagram.edges)) for key in labels_of(diagram, e)]
    labels = [size_of_label(diagram, key) for key in keys]
    labels += [node.label for node in diagram.nodes if node.label]
    labels += [group.label for group in diagram.groups if group.label]
    lines = (e.min_length + 2 * e.width + sum(end.room for end in e.ends) for e in diagram.edges)
    return (
        2 * max((depth for _, depth in labels), default=0)
        + max(lines, default=0)
        + max((group.padding for group in diagram.groups), default=0)
        + max(diagram.spacing, diagram.edge_spacing, row_gap)
        + 8 * label_gap(diagram)
    )


def _heights(
    docking: Docking, nets: Sequence[Net], routings: Sequence[Routing], unit: int
) -> _Heights:
    """In a channel, the end of a frame comes between the tracks inside it and those outside."""
    graph = docking.graph
    counts: list[dict[int, int]] = [{} for _ in range(len(graph.layers) + 1)]
    for net, routing in zip(nets, routings):
        own = counts[net.channel]
        own[net.depth] = max(own.get(net.depth, 0), routing.lower + 1)
    ends: list[dict[int, list[tuple[int, int]]]] = [defaultdict(list) for _ in counts]
    for g, (first, last) in enumerate(graph.extents):
        extents = [graph.extents[h] for h in lineage(graph.diagram, g)[:-1]]
        ends[first][sum(own.first == first for own in extents) - 1].append((g, 0))
        ends[last + 1][-sum(own.last == last for own in extents)].append((g, 1))
    y, layers, tracks, frames = 0, [], {}, [[0, 0] for _ in graph.extents]
    for channel, own in enumerate(counts):
        for depth in sorted({*own, *ends[channel]}):
            tracks[channel, depth] = y
            y += unit * own.get(depth, 1)
            for g, which in ends[channel][depth]:
                frames[g][which] = y
            y += 2 * unit
        if channel < len(graph.layers):
            nodes = (item.node for item in graph.layers[channel] if item.node >= 0)
            reach = 3 * unit + max((docking.sizes[v][1] for v in nodes), default=0)
            layers.append(y + reach)
            y += 2 * reach
    for item, end in graph.on_frames.items():
        frames[item.group][end == DOWN] = layers[item.layer]
    return _Heights(layers, tracks, frames)


class _Painter:
    def __init__(
        self, docking: Docking, across: Across, alignments: Sequence[int], row_gap: int
    ) -> None:
        self.docking, self.graph, self.diagram = docking, docking.graph, docking.graph.diagram
        self.across, self.x, self.gap = across, across.x, label_gap(self.diagram)
        self.unit = _unit(self.diagram, row_gap)
        borders = (side for frame in across.frames for side in frame)
        routings = routed(across.nets, across.x, line_gap(self.diagram), borders)
        self.heights = _heights(docking, across.nets, routings, self.unit)
        self.nets = {
            (stop, net.channel): (net, routing)
            for net, routing in zip(across.nets, routings)
            for stop in (net.root, *net.branches)
        }
        self.centres = [
            self.heights.layers[item.layer] - alignments[item.layer] * (depth // 2)
            for item, (_, depth) in zip(self.graph.nodes, docking.sizes)
        ]

    def placement(self) -> Placement:
        boxes = [self._box(item) for item in self.graph.nodes]
        frames = [
            (left, top, right, bottom)
            for (left, right), (top, bottom) in zip(self.across.frames, self.heights.frames)
        ]
        routes, labels = [], dict[LabelKey, Rect]()
        for path in self.graph.paths:
            route = self._route(path)
            labels.update(self._edge_labels(path))
            for end in self.diagram.edges[path.edge].ends:
                if end.frame >= 0:
                    route = _outside(route, frames[end.frame])
                route.reverse()
            routes.append(route)
        for item, box in zip(self.graph.nodes, boxes):
            if size := self.diagram.nodes[item.node].label:
                labels["node", item.node] = self._node_label(item, box, size)
        for g, group in enumerate(self.diagram.groups):
            if group.label:
                labels["group", g] = self._title(g, frames[g], group.label, routes)
        return Placement(boxes, routes, labels, frames)

    def _box(self, item: Item) -> Rect:
        (width, depth), x, y = self.docking.sizes[item.node], self.x[item], self.centres[item.node]
        return x - width // 2, y - depth // 2, x + width // 2, y + depth // 2

    def _point(self, stop: Stop) -> Point:
        if not isinstance(stop, Terminal):
            return self.x[stop], self.heights.layers[stop.layer]
        side, own, _ = self.docking.docks[stop]
        v = stop.item.node
        step = own.home if is_lateral(side) else sign_of(side) * (self.docking.sizes[v][1] // 2)
        return self.x[stop], self.centres[v] + step

    def _route(self, path: Path) -> list[Point]:
        points = [self._point(path.end(0))]
        for tail, head, channel in path.links():
            if channel != LATERAL:
                points += self._in_channel(tail, head, channel)
            elif isinstance(tail, Terminal):
                points.append((self.x[head], self._point(tail)[1]))
            elif isinstance(head, Terminal):
                points.append((self.x[tail], self._point(head)[1]))
        return straightened([*points, self._point(path.end(1))])

    def _in_channel(self, tail: Stop, head: Stop, channel: int) -> list[Point]:
        net, routing = self.nets[tail, channel]
        top = self.heights.tracks[channel, net.depth]
        first, last = (
            top + self.unit * (routing.upper if stop.item.layer < channel else routing.lower)
            for stop in (tail, head)
        )
        between = (
            [] if routing.dogleg is None else [(routing.dogleg, first), (routing.dogleg, last)]
        )
        return [(self.x[tail], first), *(between if first != last else []), (self.x[head], last)]

    def _edge_labels(self, path: Path) -> Iterator[tuple[LabelKey, Rect]]:
        half = self.diagram.edges[path.edge].width // 2
        for end in (path.end(0), path.end(1)):
            if isinstance(end, Terminal) and (label := self.docking.docks[end].label):
                size = size_of_label(self.diagram, label.key)
                yield label.key, self._beside(self._on_stub(end, size), size, label.side, half)
        for item in (stop.item for stop in path.stops[1:-1]):
            x, y = self._point(item)
            keys = self.docking.labels_at(item)
            if path.is_lateral:  # in the middle of a loop, or level with a direct edge
                y = (self._point(path.end(0))[1] + self._point(path.end(1))[1]) // 2
            for k, key in enumerate(keys):
                at = x, y + (2 * k + 1 - len(keys)) * self.unit // 2
                side = self.docking.label_sides[item]
                yield key, self._beside(at, size_of_label(self.diagram, key), side, half)

    def _on_stub(self, terminal: Terminal, size: Size) -> Point:
        """Where the middle of a label is on a terminal's line."""
        (x, y), side = self._point(terminal), self.docking.docks[terminal].side
        if not is_lateral(side):
            return x, y + sign_of(side) * 2 * self.unit
        start = stub_start(self.docking, terminal.item, side) + terminal.half + 2 * self.gap
        return self.x[terminal.item] + sign_of(side) * (start + (size[0] + 1) // 2), y

    def _beside(self, middle: Point, size: Size, side: int, half: int) -> Rect:
        """A label on one side of a line, with its middle at this point of the line."""
        corner = [middle[0] - size[0] // 2, middle[1] - size[1] // 2]
        axis, clear = 0 if is_lateral(side) else 1, half + self.gap
        corner[axis] = (
            middle[axis] + clear if sign_of(side) > 0 else middle[axis] - clear - size[axis]
        )
        return corner[0], corner[1], corner[0] + size[0], corner[1] + size[1]

    def _node_label(self, item: Item, box: Rect, size: Size) -> Rect:
        """In the middle of a free lateral side, or else above the lines that leave there."""
        side, y = self.docking.label_sides[item], self.centres[item.node]
        terminals = [
            t for t in self.graph.terminals[item.node] if self.docking.docks[t].side == side
        ]
        if terminals:
            top = min(self._point(t)[1] - self.graph.ink(t) for t in terminals)
            y = top - self.gap - size[1] + size[1] // 2
        if item in self.graph.on_frames:  # outside the frame
            top = self.gap if self.graph.on_frames[item] == DOWN else -self.gap - size[1]
            y = self.centres[item.node] + top + size[1] // 2
        x = box[2] if side == RIGHT else box[0]
        return self._beside((x, y), size, side, overhang(self.docking, item))

    def _title(self, g: int, frame: Rect, size: Size, routes: Sequence[Sequence[Point]]) -> Rect:
        (left, top, right, bottom), side = frame, self.graph.upright.title_side(g)
        if side in (UP, DOWN):
            on_frame = self.across.titles[g], top if side == UP else bottom
            return self._beside(on_frame, size, DOWN if side == UP else UP, 0)
        # Along the flow it takes the longest stretch of its side that no line crosses.
        x = left if side == LEFT else right
        crossing = (
            p[1]
            for route in routes
            for p, q in pairwise(route)
            if top < p[1] < bottom and min(p[0], q[0]) <= x <= max(p[0], q[0])
        )
        stretches = list(pairwise(sorted({top, bottom, *crossing})))
        first, last = max(stretches, key=lambda stretch: stretch[1] - stretch[0])
        if self.diagram.groups[g].label_left:
            first, last = stretches[0 if self.graph.upright.left == UP else -1]
        return self._beside((x, (first + last) // 2), size, RIGHT if side == LEFT else LEFT, 0)


def _outside(route: list[Point], frame: Rect) -> list[Point]:
    """A route that starts inside a frame, from where it leaves it."""
    for i, (x, y) in enumerate(route):
        if not (frame[0] <= x <= frame[2] and frame[1] <= y <= frame[3]):
            return [(min(max(x, frame[0]), frame[2]), min(max(y, frame[1]), frame[3])), *route[i:]]
    return route
