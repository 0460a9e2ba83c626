"""What GraphML, GML and JSON files have in common, and the graph that it amounts to."""

import contextlib
import math
from collections import Counter
from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any, Literal

from nx_orthocompact.adapters.common.names import EdgeName, Graph, check_size
from nx_orthocompact.adapters.common.text import parse_json
from nx_orthocompact.adapters.drawing import Box, Place, plain
from nx_orthocompact.adapters.networkx.groups import MAX_GROUP_DEPTH
from nx_orthocompact.adapters.networkx.shapes import is_other_word
from nx_orthocompact.adapters.networkx.sketches import as_place, as_route, is_box
from nx_orthocompact.adapters.networkx.stored import empty_graph
from nx_orthocompact.adapters.pictures.spots import about
from nx_orthocompact.model.errors import InputError

Slot = Literal["inside", "node", "edge", "tail", "head"]

DIRS = {(False, False): "none", (True, False): "back", (True, True): "both"}  # by arrowheads


@dataclass
class Label:
    text: str
    size: Place
    slot: Slot  # "node" is beside its node
    origin: Any = None  # what the file has for it
    box: Box | None = None  # once it has been given a new place


@dataclass
class Block:
    """A node or a group. y grows upwards, whatever it does in the file."""

    name: Hashable
    data: dict[str, Any] = field(default_factory=dict)
    parent: Hashable = None
    closed: bool = False  # a group folded into one node
    centre: Place | None = None
    size: Place | None = None
    outline: str = "box"  # or "ellipse", "diamond", or "other" for one that holds the diamond
    labels: list[Label] = field(default_factory=list)
    origin: Any = None

    def exit(self, port: Place, after: Place) -> Place:
        """Where a line from a port in the node leaves its box."""
        if self.centre is None or self.size is None:
            return port
        box = about(self.centre, self.size)
        shares = [
            (box[k + 2 * (after[k] > port[k])] - port[k]) / (after[k] - port[k])
            for k in (0, 1)
            if after[k] != port[k]
        ]
        share = min(shares, default=0)
        share = share if 0 < share < 1 else 0
        return port[0] + share * (after[0] - port[0]), port[1] + share * (after[1] - port[1])


@dataclass
class Wire:
    """An edge, from the source that the file gives it."""

    source: Hashable
    target: Hashable
    data: dict[str, Any] = field(default_factory=dict)
    key: Hashable = None
    points: list[Place] = field(default_factory=list)  # ends included
    arrows: tuple[bool, bool] = (False, False)
    labels: list[Label] = field(default_factory=list)
    origin: Any = None


@dataclass
class Sheet:
    directed: bool = False
    multigraph: bool = False
    drawn: bool = False  # by a diagram editor: all its nodes are boxes
    data: dict[str, Any] = field(default_factory=dict)
    blocks: dict[Hashable, Block] = field(default_factory=dict)
    wires: list[Wire] = field(default_factory=list)
    origin: Any = None

    def add(self, block: Block) -> None:
        if block.name in self.blocks:
            raise InputError(f"two nodes have the id {block.name!r}; give each its own")
        self.blocks[block.name] = block
        check_size(len(self.blocks))

    def groups(self) -> dict[Hashable, Hashable]:
        """The open groups that hold something, with their names: their titles if those differ."""
        holders = {block.parent for block in self.blocks.values()}
        titles = {
            name: block.data.get("label")
            for name, block in self.blocks.items()
            if name in holders and self.visible(name) == name and not block.closed
        }
        counts = Counter(map(str, [*titles.values(), *titles]))
        return {
            name: title if isinstance(title, str) and title and counts[title] == 1 else name
            for name, title in titles.items()
        }

    def lineage(self, name: Hashable) -> list[Hashable]:
        """The groups round a node, from the outside in."""
        found: list[Hashable] = []
        while (name := self.blocks[name].parent) is not None:
            if name not in self.blocks or len(found) > MAX_GROUP_DEPTH:
                raise InputError(
                    f"group {name!r} is missing, or is nested more than {MAX_GROUP_DEPTH} deep"
                )
            found.append(name)
        return found[::-1]

    def visible(self, name: Hashable) -> Hashable:
        """The node itself, or the folded group that hides it."""
        return next((up for up in self.lineage(name) if self.blocks[up].closed), name)

    def check_ends(self) -> None:
        for wire in self.wires:
            for end in wire.source, wire.target:
                if end not in self.blocks:
                    raise InputError(
                        f"edge {(wire.source, wire.target)!r} ends at {end!r}, which is not a node"
                    )


def as_graph(sheet: Sheet) -> Graph:
    """The graph, with geometry as `pos`, `box` and `route`, and a node's groups as `groups`.

    A group is a node only if an edge ends at it.
    """
    ends = [(wire.source, wire.target) for wire in sheet.wires]
    pairs = set(ends) if sheet.directed else set(map(frozenset, ends))
    graph = empty_graph(sheet.directed, sheet.multigraph or len(pairs) < len(ends))
    graph.graph.update({key: _unpacked(key, value) for key, value in sheet.data.items()})
    groups, joined = sheet.groups(), {end for pair in ends for end in pair}
    graph.add_nodes_from(
        (name, _node_data(sheet, block, groups))
        for name, block in sheet.blocks.items()
        if name not in groups or name in joined
    )
    for wire in sheet.wires:
        add_wire(graph, wire.source, wire.target, wire.key, _edge_data(sheet, wire))
    return graph


def add_wire(graph: Any, u: Hashable, v: Hashable, key: Hashable, data: dict[str, Any]) -> EdgeName:
    """Add an edge, even if the file gives its key to another one too."""
    edge: EdgeName = (u, v)
    if graph.is_multigraph():
        edge += (graph.add_edge(u, v, None if graph.has_edge(u, v, key) else key),)
    else:
        graph.add_edge(u, v)
    graph.edges[edge].update(data)
    return edge


def number(value: object) -> float | None:
    """A finite number from a number or its text."""
    if isinstance(value, bool) or not isinstance(value, int | float | str):
        return None
    try:
        return plain(float(value)) if math.isfinite(float(value)) else None
    except (ValueError, OverflowError):
        return None


def _node_data(sheet: Sheet, block: Block, groups: dict[Hashable, Hashable]) -> dict[str, Any]:
    data = {key: _unpacked(key, value) for key, value in block.data.items()}
    centre = block.centre or as_place(data.get("pos")) or as_place((data.get("x"), data.get("y")))
    size = block.size or as_place((data.get("width"), data.get("height")))
    if centre:
        data["pos"] = plain(centre[0]), plain(centre[1])
    if size and any(size) and (block.size or not is_box(data.get("box"))):
        data["box"] = tuple(map(plain, about(centre or (0, 0), size)))
    if block.outline in ("ellipse", "diamond"):
        data["outline"] = block.outline
    if block.parent is not None:
        data["groups"] = [groups.get(name, name) for name in sheet.lineage(block.name)]
    return data


def _edge_data(sheet: Sheet, wire: Wire) -> dict[str, Any]:
    data = {key: _unpacked(key, value) for key, value in wire.data.items()}
    route = data.get("route")
    points = list(wire.points)
    for name, end, inner in ((wire.source, 0, 1), (wire.target, -1, -2)) if points else ():
        points[end] = sheet.blocks[name].exit(points[end], points[inner])
    if points := points or as_route(route.split() if isinstance(route, str) else route) or []:
        data["route"] = [(plain(x), plain(y)) for x, y in points]
    if isinstance(data.get("min_length"), str):
        data["min_length"] = number(data["min_length"]) or data["min_length"]
    if data.get("shape") == "":
        del data["shape"]
    if sheet.drawn and sheet.directed and wire.arrows in DIRS:
        data.setdefault("dir", DIRS[wire.arrows])
    if "shape" in data and ("shape_from" in data or not is_other_word(data["shape"])):
        start = data.get("shape_from")
        if start in (None, ""):
            start = wire.source
        ends = wire.source, wire.target
        start = frozen(start)
        texts = [str(start), str(number(start))]
        matches = [v for v in ends if v == start] or [v for v in ends if str(v) in texts]
        data["shape_from"] = matches[0] if matches else start
    return data


def frozen(value: Any) -> Any:
    """JSON has only lists where a node's name had tuples."""
    return tuple(map(frozen, value)) if isinstance(value, list) else value


def _unpacked(key: str, value: Any) -> Any:
    """The lists that we write come back from text, and rectangles are tuples again."""
    if key in ("groups", "frames", "frame_labels") or key.endswith("box"):
        if isinstance(value, str) and value.startswith(("[", "{")):
            with contextlib.suppress(InputError):
                value = parse_json(value)
        return tuple(value) if is_box(value) and key != "groups" else value
    return value
