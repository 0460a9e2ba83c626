"""What is to be drawn, and where it went: the core's input and output, in whole units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.layering import Layering


class Node(NamedTuple):
    """A point, or a box. A box grows past `size` only when its edges find no room otherwise."""

    size: Size = (0, 0)
    inset: Size = (0, 0)  # no edge ends nearer to a corner than this, along x and along y
    label: Size | None = None  # room beside the node
    label_turns: bool = False  # the label may stand upright, with width and height swapped
    group: int = -1  # the innermost group that holds it
    # Where the caller wants the label: a side, and its lower left corner from the node's. This is
    # kept unless one of the node's own edges is in the way.
    label_at: tuple[int, Point] | None = None
    # A junction only joins lines, and never grows. A diamond is met at the middles of its sides.
    # A branch point is where a trunk forks: see `trunks`.
    kind: Literal["box", "junction", "diamond", "branch"] = "box"
    pin: Point | None = None  # its lower left corner, if it must stay there and keep its size
    # It stands on its group's frame, where the flow comes in or goes out: see `borders`.
    border: Literal["", "entry", "exit"] = ""
    stand_in: bool = False  # it is not seen and takes no room, since its edges all stop on frames


class Port(NamedTuple):
    """A place where an edge may meet its node."""

    side: int
    span: tuple[int, int] | None = None  # from the node's left or bottom; None is the whole side


class End(NamedTuple):
    """One end of an edge."""

    ports: tuple[Port, ...] = ()  # any one of these will do; with none, any side
    room: int = 0  # least length of the end segment, for an arrowhead
    label: Size | None = None
    frame: int = -1  # a group round the node: the route stops on its frame, from either side
    lines: tuple[int, ...] = ()  # two ends at a node with a line in common should be opposite
    trunk: int = -1  # the ends at a node that have the same number start as one line
    may_part: bool = False  # it leaves its trunk if it has to go another way
    optional: bool = False  # nobody asked for its trunk, which is made only where it helps
    # The ends at a node that have the same number look alike, so a trunk of any of them is true.
    # The layered style chooses the trunks of its hubs among these.
    look: int = -1


class Edge(NamedTuple):
    tail: int
    head: int
    shape: tuple[int, ...] | None = None  # each segment's direction, from the tail
    min_length: int = 1  # of each segment
    ends: tuple[End, End] = (End(), End())  # at the tail, at the head
    label: Size | None = None
    width: int = 0  # thickness of the line, an even number; gaps are kept from its borders
    flow: int = 0  # 1: follows `Diagram.flow` if that costs little; 2: must; negative: against it

    def with_end(self, which: int, end: End) -> "Edge":
        """The same edge with another tail end (0) or head end (1)."""
        return self._replace(ends=(self.ends[0], end) if which else (end, self.ends[1]))


class Group(NamedTuple):
    """A frame round its own nodes and groups, and no others."""

    parent: int = -1
    padding: int = 1  # between the frame and what it holds
    label: Size | None = None  # room inside the frame
    label_below: bool = False  # along the bottom of the frame, not the top
    label_left: bool = False  # at the left end, with no line before it
    # Whoever paints the title may put it in the middle, so lines keep clear of that too.
    label_middle: bool = False


EdgeEnd = tuple[int, int]  # an edge, and 0 for its tail or 1 for its head

# What a label belongs to: its kind, and the number of the node, edge or group.
LabelKey = tuple[Literal["node", "edge", "tail", "head", "group"], int]


class Sketch(NamedTuple):
    """An earlier drawing, in the units of the diagram but not rounded to them.

    If it is right-angled and sound its shape is kept; if not, its topology and rough bearings.
    """

    pos: Sequence[tuple[float, float]]  # centres
    routes: Sequence[Sequence[tuple[float, float]]]  # tail to head, ends included; may be empty
    # Where known. With these, a drawing of this library's own never grows when it is drawn again.
    labels: Sequence[tuple[LabelKey, tuple[float, float]]] = ()  # centres
    frames: Sequence[tuple[float, float, float, float]] = ()  # of all groups, or of none


class Earlier(NamedTuple):
    """What is left of a drawing after an edit, in the terms of a `Sketch`.

    The nodes that have a place keep their arrangement, and the routes their shape.
    """

    pos: Sequence[tuple[float, float] | None]  # None for a new node
    routes: Sequence[Sequence[tuple[float, float]]]  # empty for an edge that needs a new one
    labels: Sequence[tuple[LabelKey, tuple[float, float]]] = ()


@dataclass(frozen=True)
class Diagram:
    """A graph on nodes 0..n-1 with all that its drawing must respect.

    Either every edge has a shape or none has, and there is no sketch beside shapes.
    """

    nodes: Sequence[Node]
    edges: Sequence[Edge]
    groups: Sequence[Group] = ()  # a parent comes before its children
    sketch: Sketch | None = None
    spacing: int = 1  # between two nodes
    edge_spacing: int = 1  # between an edge and any edge, node or frame beside it
    label_spacing: int = 1  # between a label and anything else
    flow: int | None = None  # the direction for edges to follow
    port_spacing: int | None = None  # between ends crowded into a span; None is `edge_spacing`
    layering: Layering | None = None  # if given, the drawing is layered
    earlier: Earlier | None = None  # never beside a sketch or shapes
    directed: bool = True  # if not, it is only by chance that one end of an edge is its tail


OfNode = Literal["size", "node gap", "node label", "rank", "order", "style", "place", "border"]
OfEnd = Literal["tail port", "head port", "tail label", "head label", "tip", "trunk", "frame"]
OfEdge = Literal[OfEnd, "flow", "edge gap", "edge label", "sketch", "route"]


class Unmet(NamedTuple):
    """A constraint that is not met, at a node or an edge.

    "sketch" says that the right-angled sketch of this edge's component had to be reshaped, or that
    the parts of any sketch no longer touch, cross or enclose each other as they did.

    "style", at node 0, says that the drawing is compact because no layered one would do. "place"
    says that after an edit this node has changed sides with other old ones, and "route" that this
    edge's earlier route was given up.

    "tip" says that the edge meets a diamond off its tips, and "trunk" that it does not meet the
    ends that it must. "tail label" and "head label" say that this label is not by its end. An
    "edge gap" is any lack of room for a line: beside it, for its arrowhead, or off a corner.

    "border" says that a node stands inside its frame and not on it, and "frame" that an edge which
    should meet a frame from within goes to its node instead.
    """

    constraint: OfNode | OfEdge
    at: int

    @property
    def of_node(self) -> bool:
        return self.constraint in get_args(OfNode)


@dataclass(frozen=True)
class Placement:
    """Coordinates for everything in a diagram."""

    boxes: Sequence[Rect]  # of the nodes; a point is a rectangle without extent
    routes: Sequence[Sequence[Point]]  # tail to head, ends included, one point a bend
    labels: Mapping[LabelKey, Rect] = field(default_factory=dict)
    frames: Sequence[Rect] = ()  # of the groups
    unmet: Sequence[Unmet] = ()


@dataclass(frozen=True)
class Outcome:
    """A verified placement, and what is known of it. Without pins it starts at the origin."""

    placement: Placement
    width: int
    height: int
    lower_bound: int  # on the objective, for this shape
    optimal: bool
    kitty_corners: int
    kitty_points: Sequence[Point]  # where those corners are drawn
    bends: int
    crossings: int
    method: str
    stats: Mapping[str, float]


def lineage(diagram: Diagram, g: int) -> list[int]:
    """A group and those round it, from the inside out, and last -1."""
    groups = [g]
    while groups[-1] >= 0:
        groups.append(diagram.groups[groups[-1]].parent)
    return groups


def flow_of(diagram: Diagram, e: int) -> int | None:
    """The direction in which an edge should run from its tail to its head."""
    edge = diagram.edges[e]
    if diagram.flow is None or not edge.flow or edge.tail == edge.head:
        return None
    return diagram.flow if edge.flow > 0 else diagram.flow ^ 2


def is_plain(diagram: Diagram) -> bool:
    """Is this the paper's setting: points with at most four edges each, on the unit grid?"""
    if diagram.layering or diagram.groups or diagram.spacing != 1 or diagram.edge_spacing != 1:
        return False
    if any(node.size != (0, 0) or node.label for node in diagram.nodes):
        return False
    degree = [0] * len(diagram.nodes)
    for edge in diagram.edges:
        degree[edge.tail] += 1
        degree[edge.head] += 1
        if edge.label or edge.width:
            return False
        for end in edge.ends:
            if end.label or end.room > 1 or end.trunk >= 0:
                return False
    return max(degree, default=0) <= 4
