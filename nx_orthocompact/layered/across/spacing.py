"""What the order and the docks ask of the places across the flow, as difference constraints.

These constraints always have a solution: the only upper bounds hold a terminal on its own node.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import HIGH, LOW, Arc
from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import Item, Stop, Terminal
from nx_orthocompact.layered.layers.upright import LEFT, RIGHT, is_lateral, sign_of
from nx_orthocompact.layered.sides.docks import Dock, Docking
from nx_orthocompact.layered.sides.labels import label_reach, line_gap, size_of_label, widest


@dataclass(frozen=True)
class Spacing:
    count: int  # of variables; the first two are the borders of the drawing
    arcs: Sequence[Arc]
    anchors: Mapping[Stop, Anchor]  # the centre of a node or a label, or else a line
    frames: Sequence[tuple[Anchor, Anchor]]
    titles: Mapping[int, Anchor]  # the middle of each that lies across the flow, by group
    middles: Mapping[int, Anchor]  # the same for the room of one that may be painted in the middle


class _Reach(NamedTuple):
    """How far an item reaches to one side, with the room that it keeps from a frame round it."""

    anchor: Anchor
    is_solid: bool = False  # a node or a frame, which keeps the frame's padding and not a gap


def spacing_of(docking: Docking) -> Spacing:
    return _Maker(docking).spacing()


def at_least(a: Anchor, b: Anchor, distance: int) -> Arc:
    return a[0], b[0], distance + a[1] - b[1]


def tie(a: Anchor, b: Anchor) -> list[Arc]:
    return [at_least(a, b, 0), at_least(b, a, 0)]


def stub_start(docking: Docking, item: Item, side: int) -> int:
    """From a node's centre to beyond its label, on a lateral side."""
    diagram = docking.graph.diagram
    reach = docking.sizes[item.node][0] // 2 + overhang(docking, item)
    label = diagram.nodes[item.node].label
    if label and docking.label_sides[item] == side:
        reach += label[0] + 2 * label_gap(diagram)
    return reach


def overhang(docking: Docking, item: Item) -> int:
    """How far thick lines that leave a small node with the flow may stand out beyond its sides."""
    half, most = docking.sizes[item.node][0] // 2, 0
    for terminal in docking.graph.terminals[item.node]:
        side, (low, high, _, _), _ = docking.docks[terminal]
        if not is_lateral(side):
            most = max(most, docking.graph.ink(terminal) + max(-low, high) - half)
    return most


class _Maker:
    def __init__(self, docking: Docking) -> None:
        self.docking, self.graph, self.diagram = docking, docking.graph, docking.graph.diagram
        self.gap = line_gap(self.diagram)
        self.air = int(tuning.AIR * self.gap)
        users = Counter(stop for path in self.graph.paths for stop in path.stops)
        self.shared = {stop for stop, count in users.items() if count > 1}
        self.count = 2
        self.arcs: list[Arc] = []
        self.anchors: dict[Stop, Anchor] = {}
        self.frames = [(self._variable(), self._variable()) for _ in self.diagram.groups]
        # Outside a frame there is room for the arrowheads of the edges that stop on it.
        self.margins = [0] * len(self.frames)
        for edge in self.diagram.edges:
            for end in (end for end in edge.ends if end.frame >= 0):
                least = max(end.room, edge.min_length) + edge.width
                self.margins[end.frame] = max(self.margins[end.frame], least)

    def spacing(self) -> Spacing:
        for layer in self.graph.layers:
            for item in layer:
                if item.is_border:
                    self.anchors[item] = self.frames[item.group][item.kind == "right"]
                else:
                    self.anchors[item] = self._variable()
        self._add_terminals()
        for layer in self.graph.layers:
            self._add_layer([item for item in layer if self._takes_room(item)])
        self._add_direct_edges()
        titles, middles = self._add_frames()
        return Spacing(self.count, self.arcs, self.anchors, self.frames, titles, middles)

    def _takes_room(self, item: Item) -> bool:
        return item.kind != "on a frame" and not self.graph.is_idle(item)

    def _variable(self) -> Anchor:
        self.count += 1
        return self.count - 1, 0

    def _keep(self, a: Anchor, b: Anchor, distance: int) -> None:
        self.arcs.append(at_least(a, b, distance))

    def _add_terminals(self) -> None:
        last: dict[tuple[Item, int], Anchor] = {}
        for terminal, (side, (low, high, _, gap), _) in self.docking.docks.items():
            centre = self.anchors[terminal.item]
            if is_lateral(side):
                half = self.docking.sizes[terminal.item.node][0] // 2
                self.anchors[terminal] = moved(centre, half * sign_of(side))
                continue
            own = moved(centre, low)
            if low < high:
                own = self._variable()
                self._keep(centre, own, low)
                self._keep(own, centre, -high)
            before = last.get((terminal.item, side))
            if before and before[0] != own[0]:
                self._keep(before, own, gap)
            self.anchors[terminal] = last[terminal.item, side] = own

    def _add_layer(self, layer: Sequence[Item]) -> None:
        if not layer:
            return
        for reach in self._reaches(layer[0], LEFT):
            self._keep((LOW, 0), reach.anchor, 0)
        for reach in self._reaches(layer[-1], RIGHT):
            self._keep(reach.anchor, (HIGH, 0), 0)
        for left, right in pairwise(layer):
            for a, b in product(self._reaches(left, RIGHT), self._reaches(right, LEFT)):
                self._keep(a.anchor, b.anchor, self._gap(left, a, right, b))
        nodes = [item for item in layer if item.node >= 0]
        for left, right in pairwise(nodes):
            self._keep(self._side(left, RIGHT), self._side(right, LEFT), self.diagram.spacing or 1)
        for item in layer:
            self._keep_padding(item)

    def _gap(self, left: Item, a: _Reach, right: Item, b: _Reach) -> int:
        if left.kind == "left":
            return self._inside(left.group, LEFT, b)
        if right.kind == "right":
            return self._inside(right.group, RIGHT, a)
        kinds = left.kind, right.kind
        is_passed = "node" in kinds and ("dummy" in kinds or "post" in kinds)
        trunks = sum(item in self.shared for item in (left, right))
        return self.gap + self.air * max(trunks, int(is_passed))

    def _inside(self, g: int, side: int, reach: _Reach) -> int:
        """Nothing stands in the strip that a title takes along a lateral side of its frame."""
        group = self.diagram.groups[g]
        least = max(1, group.padding) if reach.is_solid else self.gap
        if self.margins[g]:  # an edge that stops on the frame keeps its gap from what is inside
            least = max(least, self.gap)
        if group.label and self.graph.upright.title_side(g) == side:
            gaps = 2 if reach.is_solid else 3  # an edge's label keeps two gaps from other text
            return max(least, group.label[0] + gaps * label_gap(self.diagram))
        return least

    def _keep_padding(self, item: Item) -> None:
        """A padding may be wider than a line beside the node needs."""
        g = self.diagram.groups[item.group].parent if item.is_border else item.group
        if g >= 0 and (item.node >= 0 or item.is_border):
            left, right = self.frames[g]
            self._keep(left, self._side(item, LEFT), self.diagram.groups[g].padding)
            self._keep(self._side(item, RIGHT), right, self.diagram.groups[g].padding)

    def _side(self, item: Item, side: int) -> Anchor:
        half = self.docking.sizes[item.node][0] // 2 if item.node >= 0 else 0
        return moved(self.anchors[item], half * sign_of(side))

    def _reaches(self, item: Item, side: int) -> list[_Reach]:
        centre, step = self.anchors[item], sign_of(side)
        if item.is_border:
            is_outside = item.kind == ("right" if side == RIGHT else "left")
            margin = self.margins[item.group] if is_outside else 0
            return [_Reach(moved(centre, step * margin), is_solid=not margin)]
        if item.node >= 0:
            return self._node_reaches(item, side)
        labels, reach = self.docking.labels_at(item), item.half
        if item.kind == "label":
            reach = label_reach(self.diagram, item.half, (widest(self.diagram, labels) + 1) // 2)
            reach -= label_gap(self.diagram)
        elif labels and self.docking.label_sides[item] == side:
            reach = label_reach(self.diagram, item.half, widest(self.diagram, labels))
        return [_Reach(moved(centre, step * reach))]

    def _node_reaches(self, item: Item, side: int) -> list[_Reach]:
        centre, step = self.anchors[item], sign_of(side)
        half = self.docking.sizes[item.node][0] // 2
        reaches = [_Reach(self._side(item, side), is_solid=True)]
        start = furthest = stub_start(self.docking, item, side)
        lines: list[Anchor] = []
        for terminal in self.graph.terminals[item.node]:
            dock = self.docking.docks[terminal]
            if dock.side == side:
                furthest = max(furthest, self._stub_reach(terminal, dock, half, start))
            elif is_lateral(dock.side):
                if 2 * half < self.gap:  # the stub starts nearer to this side than a line may be
                    lines.append(self.anchors[terminal])
            else:
                beside = self._beside(terminal, dock, side)
                outermost = dock.range.high if side == RIGHT else -dock.range.low
                if outermost + beside + self.gap > half + 1:
                    lines.append(moved(self.anchors[terminal], step * beside))
        if furthest > half:
            lines.append(moved(centre, step * furthest))
        return reaches + [_Reach(line) for line in lines]

    def _stub_reach(self, terminal: Terminal, dock: Dock, half: int, start: int) -> int:
        """Lines may cross a stub only beyond its arrowhead and its label."""
        reach = half + max(terminal.room - self.gap, 1)
        if dock.label:
            width = size_of_label(self.diagram, dock.label.key)[0]
            reach = max(
                reach,
                start
                + label_reach(self.diagram, terminal.half, width + label_gap(self.diagram) + 1),
            )
        return reach

    def _beside(self, terminal: Terminal, dock: Dock, side: int) -> int:
        if dock.label and dock.label.side == side:
            width = size_of_label(self.diagram, dock.label.key)[0]
            return label_reach(self.diagram, terminal.half, width)
        return terminal.half

    def _add_direct_edges(self) -> None:
        """One segment must hold both arrowheads."""
        for path in (path for path in self.graph.paths if path.is_lateral):
            tail, head = path.end(0), path.end(1)
            assert isinstance(tail, Terminal) and isinstance(head, Terminal)
            if tail.item is not head.item:
                left, right = (tail, head) if tail.side == RIGHT else (head, tail)
                rooms = sum(end.room for end in self.diagram.edges[path.edge].ends)
                self._keep(
                    self.anchors[left], self.anchors[right], max(rooms, tail.room, head.room)
                )

    def _add_frames(self) -> tuple[dict[int, Anchor], dict[int, Anchor]]:
        on_frames: dict[int, list[Item]] = defaultdict(list)
        for layer in self.graph.layers:
            for item in (item for item in layer if not self._takes_room(item)):
                on_frames[item.group].append(item)
        titles, middles = {}, {}
        for g, (left, right) in enumerate(self.frames):
            group = self.diagram.groups[g]
            self._keep(left, right, max(1, 2 * group.padding))
            for item in on_frames[g]:
                low, high = (_Reach(self._side(item, s), item.node >= 0) for s in (LEFT, RIGHT))
                self._keep(left, low.anchor, self._inside(g, LEFT, low) + item.half)
                self._keep(high.anchor, right, self._inside(g, RIGHT, high) + item.half)
            if group.label and not is_lateral(self.graph.upright.title_side(g)):
                titles[g] = self._title(g, group.label[0])
                if group.label_middle:
                    middles[g] = self._title(g, group.label[0]) if group.label_left else titles[g]
        return titles, middles

    def _title(self, g: int, width: int) -> Anchor:
        own, reach = self._variable(), (width + 1) // 2 + label_gap(self.diagram)
        self._keep(self.frames[g][0], own, reach)
        self._keep(own, self.frames[g][1], reach)
        return own
