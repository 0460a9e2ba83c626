"""The proper layered graph, in which every link joins two neighbouring layers or stays in one.

Channel c is the room before layer c. Nothing here is changed once it is made: a phase that needs
other items or paths returns another graph.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from nx_orthocompact.layered.layers.upright import DOWN, UP, Upright
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, LabelKey, lineage

Span = tuple[int, int] | None
Kind = Literal["node", "dummy", "post", "corner", "label", "on a frame", "unseen", "left", "right"]

LATERAL = -1  # in place of a channel, for a link that runs along its layer


@dataclass(frozen=True, eq=False, slots=True)
class Item:
    """What takes a place in a layer.

    A *dummy* is where edges pass the layer. A *post* is a dummy that one edge has to itself, for
    its labels or as a stretch between two trunks. At a *corner* a line turns beside a node, and a
    *label* stands on a line that runs along the layer. An edge stops at an item *on a frame*. An
    *unseen* item only steers the order.
    """

    kind: Kind
    layer: int
    group: int  # the innermost round it; of a frame's side or an item on a frame, that frame
    node: int = -1
    half: int = 0  # of its line's thickness
    labels: tuple[LabelKey, ...] = ()  # in the order of the flow

    @property
    def item(self) -> "Item":
        return self

    @property
    def is_border(self) -> bool:
        return self.kind in ("left", "right")


@dataclass(frozen=True, eq=False, slots=True)
class Terminal:
    """Where one line meets a node: the end of an edge, or the trunk of several."""

    item: Item
    ends: tuple[EdgeEnd, ...]
    allowed: Mapping[int, Span]  # by side; empty if any will do
    half: int
    room: int  # the least length of its first segment
    may_part: bool  # if it is a trunk, it may become several
    side: int = -1  # if it is settled before the sides are chosen
    is_ribbon: bool = False  # so many of its edges are long that they pass the layers as one line


Stop = Item | Terminal


class Link(NamedTuple):
    tail: Stop
    head: Stop
    channel: int


class Neighbour(NamedTuple):
    """The next stop on a line, and the way to it: UP, DOWN or LATERAL."""

    stop: Stop
    way: int


@dataclass(frozen=True, eq=False, slots=True)
class Path:
    """An edge from its tail to its head, or a precedence that no edge shows."""

    edge: int  # -1 if unseen
    stops: Sequence[Stop]
    channels: Sequence[int]  # one for each link
    weight: int = 1
    in_column: bool = False

    def links(self) -> Iterator[Link]:
        return map(Link, self.stops, self.stops[1:], self.channels)

    def end(self, which: int) -> Stop:
        return self.stops[-1 if which else 0]

    @property
    def is_lateral(self) -> bool:
        """It runs straight to a neighbour in its layer, or is a loop beside its node."""
        return all(channel == LATERAL for channel in self.channels)


class Extent(NamedTuple):
    """The layers of a frame."""

    first: int
    last: int

    def holds(self, layer: int) -> bool:
        return self.first <= layer <= self.last


class Turn(NamedTuple):
    """A link that returns to its layer. For the order it passes an unseen item in the next one."""

    tail: Stop
    apex: Item
    head: Stop


@dataclass(frozen=True)
class LayeredGraph:
    upright: Upright
    layers: Sequence[Sequence[Item]]
    nodes: Sequence[Item]
    paths: Sequence[Path]  # by edge
    unseen: Sequence[Path]
    extents: Sequence[Extent]  # by group
    runs: Sequence[Sequence[Item]]  # items that stay next to each other, in this order
    orders: Sequence[tuple[Item, Item]]  # the first is left of the second; the firmest come first
    turns: Sequence[Turn]

    @property
    def diagram(self) -> Diagram:
        return self.upright.diagram

    @cached_property
    def index(self) -> Mapping[Item, int]:
        """The place of each item in its layer."""
        return {item: i for layer in self.layers for i, item in enumerate(layer)}

    @cached_property
    def links(self) -> Sequence[Link]:
        """Those of all edges, but a shared one only once."""
        found: dict[tuple[frozenset[Stop], int], Link] = {}
        for path in self.paths:
            for link in path.links():
                found.setdefault((frozenset(link[:2]), link.channel), link)
        return list(found.values())

    @cached_property
    def neighbours(self) -> Mapping[Stop, Sequence[Neighbour]]:
        found: dict[Stop, list[Neighbour]] = defaultdict(list)
        for tail, head, channel in self.links:
            found[tail].append(Neighbour(head, way_of(tail, channel)))
            found[head].append(Neighbour(tail, way_of(head, channel)))
        return dict(found)

    @cached_property
    def terminals(self) -> Sequence[Sequence[Terminal]]:
        """By node."""
        found: list[list[Terminal]] = [[] for _ in self.nodes]
        for stop in self.neighbours:
            if isinstance(stop, Terminal):
                found[stop.item.node].append(stop)
        return found

    @cached_property
    def on_frames(self) -> Mapping[Item, int]:
        """The entries and exits that have the first or the last layer of their frame to themselves.

        For each, the end of the frame: UP or DOWN.
        """
        diagram, found = self.diagram, {}
        ends = {(i.group, diagram.nodes[i.node].border) for i in self.nodes}
        for g, border in sorted(end for end in ends if end[1]):
            layer = self.layers[
                self.extents[g].first if border == "entry" else self.extents[g].last
            ]
            row = [i for i in layer if i.node >= 0 and g in lineage(diagram, i.group)]
            if all(i.group == g and diagram.nodes[i.node].border == border for i in row):
                found.update(dict.fromkeys(row, UP if border == "entry" else DOWN))
        return found

    def is_idle(self, item: Item) -> bool:
        """Whether it is a stand-in that no line goes to."""
        v = item.node
        return v >= 0 and self.diagram.nodes[v].stand_in and not self.terminals[v]

    def main_way(self, terminal: Terminal) -> int:
        """The way that most of its lines set out."""
        return self._main_ways[terminal]

    @cached_property
    def _main_ways(self) -> Mapping[Terminal, int]:
        found = {}
        for terminal in (terminal for terminals in self.terminals for terminal in terminals):
            ways = [way for _, way in self.neighbours[terminal]]
            found[terminal] = UP if ways.count(UP) > ways.count(DOWN) else DOWN
        return found

    def ink(self, terminal: Terminal) -> int:
        """Half of its line's true thickness, which may be less than the room that it takes."""
        return max(self.diagram.edges[e].width for e, _ in terminal.ends) // 2

    def crowd(self, end: Stop) -> int:
        """How many edges leave the node of this end the way that it does."""
        if not isinstance(end, Terminal):
            return 1
        return self._crowds[end.item, self.main_way(end)]

    @cached_property
    def _crowds(self) -> Mapping[tuple[Item, int], int]:
        crowds: dict[tuple[Item, int], int] = defaultdict(int)
        for terminals in self.terminals:
            for terminal in (terminal for terminal in terminals if terminal.side < 0):
                crowds[terminal.item, self.main_way(terminal)] += len(terminal.ends)
        return crowds


def way_of(stop: Stop, channel: int) -> int:
    if channel == LATERAL:
        return LATERAL
    return UP if channel == stop.item.layer else DOWN


def channel_of(item: Item, way: int) -> int:
    return item.layer if way == UP else item.layer + 1


def group_round(diagram: Diagram, item: Item) -> int:
    """The innermost group that holds the item; one on a frame lies outside that frame."""
    return diagram.groups[item.group].parent if item.kind == "on a frame" else item.group


def common_group(diagram: Diagram, g: int, h: int) -> int:
    while g != h:  # a parent has a lesser number than its children
        g, h = min(g, h), diagram.groups[max(g, h)].parent
    return g
