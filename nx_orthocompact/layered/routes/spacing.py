"""What the order asks of the places across the flow, as difference constraints.

Dummies of one long edge share a variable unless they cross others, as in Brandes and Köpf (2001).
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise

from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.constraints.anchors import Anchor
from nx_orthocompact.constraints.draft import edge_label, label_gap
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Path, Port
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, LabelKey


class Spacing:
    """Variable x of a node is its centre. `low` and `high` bound all that belongs to an item,
    such as the lines that leave a node by its lateral sides.
    """

    def __init__(self, graph: LayeredGraph) -> None:
        self.graph, self.diagram = graph, graph.diagram
        self.gap = max(self.diagram.edge_spacing, label_gap(self.diagram))
        self.estimates: list[float] = [0, 0]  # a constraint graph keeps two variables to itself
        self.arcs: list[Arc] = []
        self.pulls: list[Pull] = []
        self.low: dict[Item, Anchor] = {}
        self.high: dict[Item, Anchor] = {}
        self.frames = [(self.variable(0), self.variable(0)) for _ in self.diagram.groups]
        self.margins = [self.gap] * len(self.frames)  # outside each frame
        for edge in self.diagram.edges:
            for end in (end for end in edge.ends if end.frame >= 0):
                least = max(end.room, edge.min_length) + edge.width
                self.margins[end.frame] = max(self.margins[end.frame], least)
        self.blocks: dict[Item, list[Item]] = {}  # dummies that may yet be put in line, by the last
        self._share_variables()
        for item in graph.nodes:
            self._add_node(item)
        for path in graph.paths:
            if not path.channels:
                self._add_lateral(path)
        for layer in graph.layers:
            self._add_layer(layer)
        for g, (left, right) in enumerate(self.frames):
            title = self.diagram.groups[g].label if graph.upright.title_side(g) & 1 else None
            least = title[0] + 2 * self.gap if title else 0
            self.arcs.append((left, right, max(least, 2 * self.diagram.groups[g].padding)))
            self.pulls.append((left, right, 0, tuning.PULL_FRAME))

    def variable(self, estimate: float) -> int:
        self.estimates.append(estimate)
        return len(self.estimates) - 1

    def at_least(self, a: Anchor, b: Anchor, distance: int) -> None:
        self.arcs.append(arc(a, b, distance))

    def label_reach(self, half: int, sizes: Sequence[Size]) -> int:
        """From a line to where the usual gap begins, beyond the labels beside it."""
        gap = label_gap(self.diagram)
        return 2 * half + gap + max(size[0] for size in sizes) + max(0, 2 * gap - self.gap)

    def _share_variables(self) -> None:
        graph, above = self.graph, dict[Item, Item]()
        links = defaultdict[int, list[tuple[Item, Item]]](list)
        for a, b, channel in graph.links():
            free = a.item.layer != b.item.layer and not a.item.on_frame and not b.item.on_frame
            if free and isinstance(a, Item) and isinstance(b, Item):
                links[channel].append((a, b) if a.layer < channel else (b, a))
        for channel, own in links.items():
            through = {
                g for g, (first, last) in enumerate(graph.extents) if first < channel <= last
            }
            upper, lower = (
                list(accumulate(bool(item.border and item.group in through) for item in layer))
                for layer in graph.layers[channel - 1 : channel + 1]
            )
            own = [(a, b) for a, b in own if upper[a.index] == lower[b.index]]
            above.update((b, a) for a, b in _uncrossed(own))
        if sum(map(len, graph.layers)) <= tuning.SMALL:
            for a, b in ((above[b], b) for layer in graph.layers for b in layer if b in above):
                self.blocks[b] = [*self.blocks.pop(a, [a]), b]
            above = {}
        for item in (item for layer in graph.layers for item in layer):
            if item.border:
                item.x = self.frames[item.group][item.border > 0]
                self.estimates[item.x] = item.estimate
            else:
                item.x = above[item].x if item in above else self.variable(item.estimate)

    def _add_node(self, item: Item) -> None:
        half = item.size[0] // 2
        self.low[item] = self.variable(item.estimate - half), 0
        self.high[item] = self.variable(item.estimate + half), 0
        for side in (LEFT, RIGHT):
            reach = reach_of(self.diagram, item, side)
            self.beside(item, side, (item.x, 0), reach)
            self._add_stubs(item, side, reach)
        for side in (UP, DOWN):
            ports = [port for port in item.ports if port.side == side]
            for port in ports:
                low, high, home, _ = port.range
                port.x = self.variable(item.estimate + home - half)
                self.arcs += (item.x, port.x, low - half), (port.x, item.x, half - high)
                price = tuning.PULL_SHARED_END if ports[1:] else tuning.PULL_LONE_END
                self.pulls.append((item.x, port.x, home - half, price))
            self.arcs += ((a.x, b.x, b.range.gap) for a, b in pairwise(ports))

    def beside(self, item: Item, side: int, anchor: Anchor, distance: int) -> None:
        """The item takes the room up to this far beyond the anchor, on this side."""
        self.arcs.append(
            outwards(side, anchor, (self.high if side == RIGHT else self.low)[item], distance)
        )

    def _add_stubs(self, item: Item, side: int, reach: int) -> None:
        """Each port of a lateral side gets a column. Those that span less of it lie inside."""
        ports, far = [port for port in item.ports if port.side == side], 2 * item.size[1] + 1
        if not ports:
            return
        loops = defaultdict[int, list[Port]](list)
        columns: list[tuple[bool, int, int, list[Port]]] = []
        for port in ports:
            if ways := {way for _, way in port.links}:
                top, bottom = -far if UP in ways else port.y, far if DOWN in ways else port.y
                columns.append((False, top, bottom, [port]))
            else:
                loops[port.ends[0][0]].append(port)
        for e, own in loops.items():
            if own[1:]:
                columns.append((bool(self.diagram.edges[e].label), own[0].y, own[1].y, own))
        thick = max(port.half for port in ports)
        room = max(
            item.size[0] // 2 + max(self.gap, *(port.room for port in ports)), reach + self.gap
        )
        for port in ports:
            if port.label and (size := edge_label(self.diagram, port.label[0])):
                beyond = size[0] + 2 * label_gap(self.diagram) + port.half
                room = max(room, item.size[0] // 2 + clear_of(self.diagram, port) + beyond)
        inner: list[tuple[int, int, int]] = []
        for labelled, top, bottom, own in sorted(columns, key=lambda c: (c[0], c[2] - c[1])):
            x = self.variable(item.estimate + (room + len(inner)) * (1 if side == RIGHT else -1))
            self.arcs.append(outwards(side, (item.x, 0), (x, 0), room + 2 * thick))
            self.pulls.append((item.x, x, 0, tuning.PULL_EDGE))
            pitch = self.gap + 2 * thick
            for other, above, below in inner:
                if labelled or (top < below + pitch and above < bottom + pitch):
                    self.arcs.append(outwards(side, (other, 0), (x, 0), pitch))
            inner.append((x, top, bottom))
            label = self.diagram.edges[own[0].ends[0][0]].label if labelled else None
            self.beside(item, side, (x, 0), self.label_reach(thick, [label]) if label else thick)
            for port in own:
                port.x = x

    def _add_lateral(self, path: Path) -> None:
        """An edge from side to side needs room for its arrowheads and labels, and maybe a jog."""
        tail, head = path.stops
        assert isinstance(tail, Port) and isinstance(head, Port)
        if tail.item is head.item:
            return
        left, right = (tail, head) if tail.side == RIGHT else (head, tail)
        a, b = (left.item.x, left.item.size[0] // 2), (right.item.x, -right.item.size[0] // 2)
        rooms = [clear_of(self.diagram, port) for port in (left, right)]
        pad = 2 * label_gap(self.diagram) + 2 * left.half
        labels = sum(size[0] + pad for _, size in labels_of(self.diagram, path.edge))
        self.at_least(a, b, sum(rooms) + 2 * left.half + labels)
        self.beside(left.item, RIGHT, a, rooms[0] + labels + 2 * left.half)
        self.beside(right.item, LEFT, b, rooms[1])
        self.pulls.append((a[0], b[0], 0, tuning.PULL_EDGE))

    def _add_layer(self, layer: Sequence[Item]) -> None:
        for item in layer:
            if item.border:  # the outside of a frame takes the lines that leave it sideways
                outer, side = (
                    (self.variable(item.estimate + item.border), 0),
                    RIGHT if item.border > 0 else LEFT,
                )
                self.low[item], self.high[item] = ((item.x, 0), outer)[:: item.border]
                self.beside(item, side, (item.x, 0), self.margins[item.group] - self.gap)
            elif item.on_frame:
                left, right = self.frames[item.group]
                self.arcs += (
                    (left, item.x, self.gap + item.half),
                    (item.x, right, self.gap + item.half),
                )
            elif item.is_dummy:
                reach = {LEFT: item.half, RIGHT: item.half}
                if sizes := [
                    size for key in item.labels if (size := edge_label(self.diagram, key))
                ]:
                    reach[item.label_side] = self.label_reach(item.half, sizes)
                    # The label's clearance reaches across its own line.
                    reach[item.label_side ^ 2] += max(0, label_gap(self.diagram) - self.gap)
                self.low[item], self.high[item] = (item.x, -reach[LEFT]), (item.x, reach[RIGHT])
        placed = [item for item in layer if not item.on_frame]
        for a, b in pairwise(placed):
            gap = self.gap
            if a.border < 0 and not b.is_dummy:
                gap = max(gap, self._padding(a.group, LEFT))
            if b.border > 0 and not a.is_dummy:
                gap = max(gap, self._padding(b.group, RIGHT))
            self.at_least(self.high[a], self.low[b], max(gap, self._strip(a, b)))
        for a, b in pairwise(item for item in placed if item.node >= 0):
            self.arcs.append(
                (a.x, b.x, (a.size[0] + b.size[0]) // 2 + max(1, self.diagram.spacing))
            )
        for item in (item for item in placed if item.node >= 0 and item.group >= 0):
            (left, right), half = self.frames[item.group], item.size[0] // 2
            self.arcs.append((left, item.x, half + self._padding(item.group, LEFT)))
            self.arcs.append((item.x, right, half + self._padding(item.group, RIGHT)))

    def _padding(self, g: int, side: int) -> int:
        group = self.diagram.groups[g]
        titled = group.label and self.graph.upright.title_side(g) == side
        return max(group.padding, group.label[0] + 2 * self.gap if group.label and titled else 1)

    def _strip(self, a: Item, b: Item) -> int:
        """Lines keep out of the strip that a title takes along a lateral side of its frame."""
        for item, border, side in ((a, -1, LEFT), (b, 1, RIGHT)):
            if item.border == border and self.graph.upright.title_side(item.group) == side:
                return (
                    self._padding(item.group, side) if self.diagram.groups[item.group].label else 0
                )
        return 0


def arc(a: Anchor, b: Anchor, distance: int) -> Arc:
    return a[0], b[0], distance + a[1] - b[1]


def outwards(side: int, inner: Anchor, outer: Anchor, distance: int) -> Arc:
    return arc(inner, outer, distance) if side == RIGHT else arc(outer, inner, distance)


def reach_of(diagram: Diagram, item: Item, side: int) -> int:
    """From a node's centre to beyond its label, on a lateral side."""
    label = diagram.nodes[item.node].label if side == item.label_side else None
    return item.size[0] // 2 + item.overhang + (label[0] + 2 * label_gap(diagram) if label else 0)


def clear_of(diagram: Diagram, port: Port) -> int:
    """From a lateral side to where an edge that leaves it may turn, or have a label."""
    gap = max(diagram.edge_spacing, 2 * label_gap(diagram)) + 2 * port.half
    return max(port.room, reach_of(diagram, port.item, port.side) - port.item.size[0] // 2 + gap)


def labels_of(diagram: Diagram, e: int) -> Iterator[tuple[LabelKey, Size]]:
    keys: tuple[LabelKey, ...] = ("tail", e), ("edge", e), ("head", e)
    return ((key, size) for key in keys if (size := edge_label(diagram, key)))


def _uncrossed(links: list[tuple[Item, Item]]) -> Iterator[tuple[Item, Item]]:
    """The most links that neither cross nor meet: a longest rising subsequence."""
    links.sort(key=lambda link: (link[0].index, -link[1].index))
    ends: list[int] = []
    last, before = [-1], []
    for i, (_, lower) in enumerate(links):
        k = bisect_left(ends, lower.index)
        ends[k : k + 1], last[k + 1 : k + 2] = [lower.index], [i]
        before.append(last[k])
    i = last[-1]
    while i >= 0:
        yield links[i]
        i = before[i]
