"""The one model that every reader fills. y grows upwards, whatever it does in the file."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from nx_orthocompact.adapters.common.names import check_size
from nx_orthocompact.adapters.drawing import Box, Place, plain
from nx_orthocompact.adapters.networkx.groups import MAX_GROUP_DEPTH
from nx_orthocompact.adapters.pictures.boxes import about
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import union

Slot = Literal["inside", "node", "edge", "tail", "head"]

DEFAULT_SIZE = 30, 30  # yEd's and Cytoscape's
NO_ARROW = "none"

_FURTHEST = 1e9  # pixels; no editor draws beyond, and sums of such stay exact enough
_DIRS = {(False, False): "none", (True, False): "back", (True, True): "both"}


@dataclass(eq=False)
class Label:
    text: str
    size: Place
    slot: Slot  # "node" is beside its node
    origin: Any = None  # what the file has for it
    box: Box | None = None  # once it has been given a new place


@dataclass(eq=False)
class Node:
    """A node, or a group if another names it as its parent."""

    name: Hashable
    data: dict[str, Any] = field(default_factory=dict)
    parent: Hashable = None
    closed: bool = False  # a group folded into one node
    centre: Place | None = None
    size: Place | None = None
    outline: str = "box"  # as pictures name them, or "other" for one that holds the diamond
    labels: list[Label] = field(default_factory=list)
    origin: Any = None
    placed: dict[str, Any] = field(default_factory=dict)  # new attributes; None takes one away
    # The rest is for diagrams from editors.
    lane: bool = False  # a group that abuts on others, and stays even if it is empty
    header: Box | None = None  # the strip of a group that holds its title
    title_room: Box | None = None  # where the layout has kept room for the title
    upright: bool = False  # the header is at the left, and the title runs up it
    note: bool = False  # a title or legend: no edge joins it, and it stays at its side of the graph
    attached: list["Node"] = field(default_factory=list)  # shapes that move with it

    @property
    def box(self) -> Box:
        return about(self.centre or (0, 0), self.size or DEFAULT_SIZE)

    @property
    def reach(self) -> Box:
        """Its box together with what is attached to it."""
        return union(node.box for node in (self, *self.attached))

    def place(self, centre: Place, size: Place | None = None) -> None:
        x, y = self.centre or centre
        for node in self.attached:
            a, b = node.centre or (x, y)
            node.centre = a + centre[0] - x, b + centre[1] - y
        self.centre, self.size = centre, size or self.size

    def exit(self, port: Place, after: Place) -> Place:
        """Where a line from a port in the node leaves its box."""
        if self.centre is None or self.size is None:
            return port
        shares = [
            (self.box[k + 2 * (after[k] > port[k])] - port[k]) / (after[k] - port[k])
            for k in (0, 1)
            if after[k] != port[k]
        ]
        share = min(shares, default=0)
        share = share if 0 < share < 1 else 0
        return port[0] + share * (after[0] - port[0]), port[1] + share * (after[1] - port[1])


@dataclass(eq=False)
class Edge:
    """An edge, from the source that the file gives it."""

    source: Hashable
    target: Hashable
    data: dict[str, Any] = field(default_factory=dict)
    key: Hashable = None
    points: list[Place] = field(default_factory=list)  # ends included
    arrows: tuple[str, str] = NO_ARROW, NO_ARROW  # by Graphviz's names
    labels: list[Label] = field(default_factory=list)
    origin: Any = None
    placed: dict[str, Any] = field(default_factory=dict)
    # The row or port of a node at which an end belongs, measured from the node's centre.
    parts: tuple[Box | None, Box | None] = None, None
    rounded: bool = False  # the editor shows its bends round

    @property
    def tips(self) -> tuple[bool, bool]:
        return self.arrows[0] != NO_ARROW, self.arrows[1] != NO_ARROW

    def arrow_attributes(self) -> dict[str, str]:
        """What a directed edge needs to show these arrowheads."""
        named = zip(("arrowtail", "arrowhead"), self.arrows)
        found = {key: arrow for key, arrow in named if arrow not in (NO_ARROW, "normal")}
        return found | ({"dir": _DIRS[self.tips]} if self.tips in _DIRS else {})


@dataclass(eq=False)
class Page:
    """One graph of a file."""

    directed: bool | None = None  # None if the file does not say
    multigraph: bool = False
    drawn: bool = False  # by a diagram editor: all its nodes are boxes
    data: dict[str, Any] = field(default_factory=dict)
    nodes: dict[Hashable, Node] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    origin: Any = None
    placed: dict[str, Any] = field(default_factory=dict)
    top: float = 0  # where y grows downwards in the file, it is counted from here
    # Of nodes without one, in the program that shows the file: for all, or by name.
    node_size: Place | dict[Hashable, Place] | None = None
    corner_radius: float | None = None  # for all its edges; None leaves each as the file has it

    def add(self, node: Node) -> None:
        if node.name in self.nodes:
            raise InputError(f"two nodes have the id {node.name!r}; give each its own")
        self.nodes[node.name] = node
        check_size(len(self.nodes))

    def groups(self) -> dict[Hashable, Hashable]:
        """The open groups that hold something, with their names: their titles if those differ."""
        holders = {node.parent for node in self.nodes.values()}
        titles = {
            name: node.data.get("label", node.data.get("name"))
            for name, node in self.nodes.items()
            if (name in holders or node.lane) and self.visible(name) == name and not node.closed
        }
        counts = Counter(map(str, [*titles.values(), *titles]))
        return {
            name: title if isinstance(title, str) and title and counts[title] == 1 else name
            for name, title in titles.items()
        }

    def lineage(self, name: Hashable) -> list[Hashable]:
        """The groups round a node, from the outside in."""
        found: list[Hashable] = []
        while (name := self.nodes[name].parent) is not None:
            if name not in self.nodes or len(found) > MAX_GROUP_DEPTH:
                raise InputError(
                    f"group {name!r} is missing, or is nested more than {MAX_GROUP_DEPTH} deep"
                )
            found.append(name)
        return found[::-1]

    def visible(self, name: Hashable) -> Hashable:
        """The node itself, or the folded group that hides it."""
        return next((up for up in self.lineage(name) if self.nodes[up].closed), name)

    def ends(self, edge: Edge) -> tuple[Node, Node]:
        """The nodes that an edge is seen to join."""
        return self.nodes[self.visible(edge.source)], self.nodes[self.visible(edge.target)]

    def hides(self, edge: Edge) -> bool:
        """Whether the edge lies wholly within a folded group."""
        tail, head = self.ends(edge)
        return tail is head and not edge.source == edge.target == tail.name

    def check_ends(self) -> None:
        for edge in self.edges:
            for end in edge.source, edge.target:
                if end not in self.nodes:
                    raise InputError(
                        f"edge {(edge.source, edge.target)!r} ends at {end!r}, which is not a node"
                    )

    def set_directions(self, ways: Sequence[bool]) -> None:
        """Take whether each edge is directed. If any is, the others are marked as having no tip."""
        self.directed = any(ways) if ways else self.directed
        for edge, directed in zip(self.edges, ways):
            if self.directed and not directed:
                edge.data.setdefault("dir", "none")


def in_slot(labels: Iterable[Label], slot: str) -> list[Label]:
    return [label for label in labels if label.slot == slot]


def stacked(labels: Sequence[Label]) -> Place:
    """The room for labels one above the other."""
    width = max((label.size[0] for label in labels), default=0)
    return math.ceil(width), math.ceil(sum(label.size[1] for label in labels))


def number(value: object) -> float | None:
    """A finite number from a number or its text."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        return None
    try:
        return plain(float(value)) if math.isfinite(float(value)) else None
    except (ValueError, OverflowError):
        return None


def pixels(given: Any, names: str, what: str) -> list[float]:
    """The named coordinates of something in an editor; those that are left out are 0."""
    values = []
    for name in names.split():
        value = number(given.get(name, 0))
        if value is None or abs(value) > _FURTHEST:
            fault = "not a number" if value is None else f"beyond the limit of {_FURTHEST:g}"
            raise InputError(f"{what} has {name}={given.get(name)!r}, which is {fault}")
        values.append(value)
    return values


def frozen(value: Any) -> Any:
    """JSON has only lists where a node's name had tuples."""
    return tuple(map(frozen, value)) if isinstance(value, list) else value
