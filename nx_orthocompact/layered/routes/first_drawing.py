"""A first drawing: at its true size across the flow, and far too long along it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from nx_orthocompact.constraints.draft import edge_label, label_gap
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Path, Port, Stop, lineage
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.routes.channels import Net
from nx_orthocompact.layered.routes.coordinates import Across
from nx_orthocompact.layered.routes.spacing import clear_of, labels_of
from nx_orthocompact.model.compass import STEP, Point, Rect, direction_of
from nx_orthocompact.model.diagram import LabelKey, Placement
from nx_orthocompact.model.trunks import straightened


class FirstDrawing:
    def __init__(self, graph: LayeredGraph, across: Across, alignment: int, gap: int) -> None:
        """The nodes of a layer share their start (`alignment` -1), centre (0) or end (1), and lie
        at least `gap` beyond those of the layer before.
        """
        self.graph, self.diagram, self.across, self.x = graph, graph.diagram, across, across.x
        diagram, self.gap = graph.diagram, label_gap(graph.diagram)
        labels = [size for e in range(len(diagram.edges)) for _, size in labels_of(diagram, e)]
        labels += (node.label for node in diagram.nodes if node.label)
        labels += (group.label for group in diagram.groups if group.label)
        lines = (
            e.min_length + 2 * e.width + sum(end.room for end in e.ends) for e in diagram.edges
        )
        self.unit = (
            2 * max((depth for _, depth in labels), default=0)
            + max(lines, default=0)
            + max((group.padding for group in diagram.groups), default=0)
            + max(diagram.spacing, diagram.edge_spacing, gap)
            + 8 * self.gap
        )
        self.middles: list[int] = []
        self.tracks: dict[Net, int] = {}
        self.ends: dict[tuple[int, int], int] = {}  # of frames, by group and 0 or 1
        self._stack()
        self.centres = [
            self.middles[item.layer] - alignment * (item.size[1] // 2) for item in graph.nodes
        ]
        for port in across.on_track:
            net = across.nets[port, port.item.layer + (port.side == DOWN)]
            self.tracks[net] = self.centres[port.item.node]

    def placement(self) -> Placement:
        boxes = [self._box(item) for item in self.graph.nodes]
        frames = [
            (left, self.ends[g, 0], right, self.ends[g, 1])
            for g, (left, right) in enumerate(self.across.frames)
        ]
        routes, labels = [], dict[LabelKey, Rect]()
        for path in self.graph.paths:
            route = self._route(path)
            labels.update(self._edge_labels(path, route))
            for end in self.diagram.edges[path.edge].ends:
                route = (_outside(route, frames[end.frame]) if end.frame >= 0 else route)[::-1]
            routes.append(route)
        for item, box in zip(self.graph.nodes, boxes):
            if self.diagram.nodes[item.node].label:
                labels["node", item.node] = self._node_label(item, box)
        for g, group in enumerate(self.diagram.groups):
            if group.label:
                labels["group", g] = self._title(g, frames[g])
        return Placement(boxes, routes, labels, frames)

    def _stack(self) -> None:
        graph, y = self.graph, 0
        nets: dict[int, dict[int, list[Net]]] = defaultdict(lambda: defaultdict(list))
        for net in dict.fromkeys(self.across.nets.values()):
            nets[net.channel][net.phase].append(net)
        # A frame's end comes between the phase inside it and the one outside.
        ends: dict[int, dict[int, list[tuple[int, int]]]] = defaultdict(lambda: defaultdict(list))
        for g, extent in enumerate(graph.extents):
            for k, layer in enumerate(extent):
                depth = sum(graph.extents[h][k] == layer for h in lineage(self.diagram, g)[:-1])
                ends[layer + k][-depth if k else depth - 1].append((g, k))
        for channel in range(len(graph.layers) + 1):
            for phase in sorted({*nets[channel], *ends[channel]}):
                own = nets[channel][phase]
                self.tracks.update((net, y + net.track * self.unit) for net in own)
                y += self.unit * (1 + max((net.track for net in own), default=0))
                self.ends.update(dict.fromkeys(ends[channel][phase], y))
                y += 2 * self.unit
            if channel < len(graph.layers):
                reach = 3 * self.unit + max(
                    (item.size[1] for item in graph.layers[channel]), default=0
                )
                self.middles.append(y + reach)
                y += 2 * reach

    def _box(self, item: Item) -> Rect:
        (width, depth), x, y = item.size, self.x[item.x], self.centres[item.node]
        return x - width // 2, y - depth // 2, x + width // 2, y + depth // 2

    def _start(self, stop: Stop) -> list[Point]:
        """The points of a line from its end until it runs with the flow."""
        x = self.x[stop.x]
        if not isinstance(stop, Port):
            return [(x, self.middles[stop.layer])]
        box, y = self._box(stop.item), self.centres[stop.item.node]
        if stop.side & 1:
            return [(x, y if stop in self.across.on_track else box[stop.side ^ 2])]
        return [(box[stop.side ^ 2], y + stop.y), (x, y + stop.y)]

    def _route(self, path: Path) -> list[Point]:
        tail, head = path.stops[0], path.stops[-1]
        first, last = self._start(tail), self._start(head)
        if not path.channels and tail.item is not head.item:
            assert isinstance(tail, Port) and isinstance(head, Port)
            left, start = (tail, first) if tail.side == RIGHT else (head, last)
            x = start[0][0] + clear_of(self.diagram, left)
            first[1], last[1] = (x, first[1][1]), (x, last[1][1])
        for a, b, channel in path.links():
            y = self.tracks[self.across.nets[a, channel]]
            first += (self.x[a.x], y), (self.x[b.x], y)
        route = straightened(first + last[::-1])
        for stop, end, inner in ((tail, 0, 1), (head, -1, -2)):
            if stop in self.across.on_track:  # it was led to the centre
                (x, y), (dx, dy) = route[end], STEP[direction_of(route[end], route[inner])]
                route[end] = x + dx * (stop.item.size[0] // 2), y + dy * (stop.item.size[1] // 2)
        return route

    def _edge_labels(self, path: Path, route: Sequence[Point]) -> Iterator[tuple[LabelKey, Rect]]:
        diagram, tail = self.diagram, path.stops[0]
        half = diagram.edges[path.edge].width // 2
        pad = 2 * (self.gap + half)
        for port in (tail, path.stops[-1]):
            if isinstance(port, Port) and port.label:
                key, above = port.label
                (x, y), (width, depth) = self._start(port)[0], edge_label(diagram, key) or (0, 0)
                clear = clear_of(diagram, port)
                x = x + clear if port.side == RIGHT else x - clear - width
                y = y - half - self.gap - depth if above else y + half + self.gap
                yield key, (x, y, x + width, y + depth)
        if path.channels:
            for item in (stop.item for stop in path.stops[1:-1]):
                y = self.middles[item.layer] - self.unit
                for key in (key for key in item.labels if key[1] == path.edge):
                    size = edge_label(diagram, key) or (0, 0)
                    yield key, self._beside(self.x[item.x], y, size, item.label_side, half)
                    y += size[1] + pad
        elif tail.item is path.stops[-1].item:
            assert isinstance(tail, Port)
            for key, size in labels_of(diagram, path.edge):
                y = (route[1][1] + route[2][1] - size[1]) // 2
                yield key, self._beside(route[1][0], y, size, tail.side, half)
        else:
            assert isinstance(tail, Port)
            left = tail if tail.side == RIGHT else path.stops[-1]
            assert isinstance(left, Port)
            (x, y), own = min(route), list(labels_of(diagram, path.edge))
            x += clear_of(diagram, left)
            # Alone it goes above a level line, and right of an upright one.
            others = [port.y for port in left.item.ports if port.side == RIGHT and port is not left]
            above = left.y < others[0] if others else self.graph.upright.top != DOWN
            for key, (width, depth) in own if left is tail else own[::-1]:
                top = y - half - self.gap - depth if above else y + half + self.gap
                yield key, (x, top, x + width, top + depth)
                x += width + pad

    def _beside(self, x: int, y: int, size: tuple[int, int], side: int, half: int) -> Rect:
        left = x + half + self.gap if side == RIGHT else x - half - self.gap - size[0]
        return left, y, left + size[0], y + size[1]

    def _node_label(self, item: Item, box: Rect) -> Rect:
        """In the middle of a free lateral side, or else at a corner, inside the columns."""
        size = self.diagram.nodes[item.node].label or (0, 0)
        y, side = (box[1] + box[3] - size[1]) // 2, item.label_side
        if ports := [port for port in item.ports if port.side == side]:
            y = (
                (box[1] + box[3]) // 2
                + min(port.y - port.half for port in ports)
                - self.gap
                - size[1]
            )
        return self._beside(box[side ^ 2], y, size, side, item.overhang)

    def _title(self, g: int, frame: Rect) -> Rect:
        (width, depth), side = (
            self.diagram.groups[g].label or (0, 0),
            self.graph.upright.title_side(g),
        )
        x = frame[0] + self.gap if side == LEFT else frame[2] - self.gap - width
        x = self.x[self.across.titles[g]] if side in (UP, DOWN) else x
        y = frame[3] - self.gap - depth if side == DOWN else frame[1] + self.gap
        return x, y, x + width, y + depth


def _outside(route: list[Point], frame: Rect) -> list[Point]:
    """A route that starts inside a frame, from where it leaves it."""
    for i, (x, y) in enumerate(route):
        if not (frame[0] <= x <= frame[2] and frame[1] <= y <= frame[3]):
            return [(min(max(x, frame[0]), frame[2]), min(max(y, frame[1]), frame[3])), *route[i:]]
    return route
