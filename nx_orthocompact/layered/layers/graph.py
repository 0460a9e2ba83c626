"""The proper layered graph, in which every link joins two neighbouring layers or stays in one.

Channel c is the room before layer c. The phases fill in the fields in turn: `ordering` the order,
`sides` the sides and sizes, and `coordinates` the places across the flow.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from nx_orthocompact.constraints.sides import PortRange
from nx_orthocompact.layered.layers.upright import DOWN, RIGHT, UP, Upright
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, LabelKey

Span = tuple[int, int] | None


@dataclass(eq=False, slots=True)
class Item:
    """What takes a place in a layer: a node, a side of a frame, or a dummy on an edge."""

    layer: int
    group: int  # the innermost round it; of a border, its own
    node: int = -1
    border: int = 0  # -1 on the left of its frame, 1 on the right
    half: int = 0  # of a line's thickness
    labels: list[LabelKey] = field(default_factory=list)  # beside a dummy, in the order of the flow
    on_frame: bool = False  # a dummy at which an edge stops on the frame of its group
    unseen: bool = False  # a dummy of a precedence without an edge; it only steers the order
    ports: list["Port"] = field(default_factory=list)
    index: int = 0
    estimate: float = 0  # of x
    size: Size = (0, 0)
    overhang: int = 0  # of thick lines that leave a small node with the flow, beyond its sides
    label_side: int = RIGHT
    closed: set[int] = field(default_factory=set)  # sides that no further edge may take
    x: int = 0  # its variable

    @property
    def item(self) -> "Item":
        return self

    @property
    def is_dummy(self) -> bool:
        return self.node < 0 and not self.border


@dataclass(eq=False, slots=True)
class Port:
    """Where one line meets a node: the end of an edge, or the trunk of several."""

    item: Item
    allowed: dict[int, Span]  # by side; empty if any will do
    ends: list[EdgeEnd] = field(default_factory=list)
    half: int = 0
    room: int = 0  # the least length of its first segment
    side: int = -1
    links: list[tuple["Stop", int]] = field(default_factory=list)  # each with its way, UP or DOWN
    range: PortRange = field(default_factory=lambda: PortRange(0, 0, 0, 0))
    label: tuple[LabelKey, bool] | None = None  # beside its stub, and whether above it
    y: int = 0  # on a lateral side: from the node's centre
    x: int = 0  # the variable of the line that runs with the flow from it, or from its stub


Stop = Item | Port


@dataclass(eq=False, slots=True)
class Path:
    """An edge from tail to head. One without channels stays in its layer: it runs straight to a
    neighbour, or is a loop on a lateral side.
    """

    edge: int  # -1 if unseen
    stops: list[Stop]
    channels: list[int]
    weight: int = 1
    in_column: bool = False

    def links(self) -> Iterator[tuple[Stop, Stop, int]]:
        return zip(self.stops, self.stops[1:], self.channels)


@dataclass
class LayeredGraph:
    upright: Upright
    layers: list[list[Item]]
    nodes: Sequence[Item]
    paths: Sequence[Path]  # by edge
    unseen: Sequence[Path]
    extents: Sequence[tuple[int, int]]  # by group: its first and last layer
    rows: Sequence[Sequence[Item]]  # items that stay next to each other, in this order
    orders: Sequence[tuple[Item, Item]]  # the first is left of the second; the firmest come first
    turns: Sequence[tuple[Stop, Item, Stop]]  # links within a layer, each with an unseen dummy

    @property
    def diagram(self) -> Diagram:
        return self.upright.diagram

    def links(self) -> Iterator[tuple[Stop, Stop, int]]:
        """Those of all edges, but a shared one only once."""
        return iter(dict.fromkeys(link for path in self.paths for link in path.links()))


def renumber(items: Sequence[Item]) -> None:
    for i, item in enumerate(items):
        item.index = i


def way_of(stop: Stop, channel: int) -> int:
    return UP if channel == stop.item.layer else DOWN


def lineage(diagram: Diagram, g: int) -> list[int]:
    """A group and those round it, from the inside out, and last -1."""
    groups = [g]
    while groups[-1] >= 0:
        groups.append(diagram.groups[groups[-1]].parent)
    return groups


def group_round(diagram: Diagram, item: Item) -> int:
    """The innermost group that holds the item; one on a frame lies outside that frame."""
    return diagram.groups[item.group].parent if item.on_frame else item.group


def common_group(diagram: Diagram, g: int, h: int) -> int:
    while g != h:  # a parent has a lesser number than its children
        g, h = min(g, h), diagram.groups[max(g, h)].parent
    return g
