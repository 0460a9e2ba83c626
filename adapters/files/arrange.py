"""A new layout for a diagram from an editor: its boxes, groups, labels and arrowheads.

The layout sees each node's footprint: its box, together with any label that sticks out of it,
rounded up to an even number of pixels. The box keeps its own size in the middle of that.
"""

import dataclasses
import math
import statistics
from collections.abc import Hashable, Iterable, Sequence
from itertools import pairwise
from typing import Any

import networkx as nx

from nx_orthocompact.adapters.common.names import EdgeName, Graph
from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.drawing import Box, Drawing, FrozenDict, Place
from nx_orthocompact.adapters.files.sheet import DIRS, Block, Label, Sheet, Slot, Wire, add_wire
from nx_orthocompact.adapters.networkx.api import draw_graph
from nx_orthocompact.adapters.networkx.intake import ElementOptions
from nx_orthocompact.adapters.pictures.spots import extent, middle, on_outline

DEFAULT_SIZE = 30, 30  # yEd's
GROUP_INSET = 15  # yEd's, between a frame and what it holds

_SPACING, _EDGE_SPACING = 16, 10  # room for yEd's arrowheads, along and across
_EDGE_TEXTS = {"edge": "label", "tail": "taillabel", "head": "headlabel"}


def arrange(sheet: Sheet, options: Options) -> Drawing:
    """Put the new geometry into the sheet."""
    groups = sheet.groups()
    blocks = {
        name: block
        for name, block in sheet.blocks.items()
        if name not in groups and sheet.visible(name) == name
    }
    graph: Graph = nx.MultiDiGraph()
    members: dict[Hashable, list[Hashable]] = {name: [] for name in groups}
    for name, block in blocks.items():
        block.size = options.node_size or block.size or DEFAULT_SIZE
        outline = {"outline": block.outline} if block.outline != "box" else {}
        graph.add_node(name)
        graph.nodes[name].update({"label": "", **block.data, **outline})
        for group in sheet.lineage(name):
            members[group].append(name)
    wires, ports = _add_wires(graph, sheet, members)

    prints = {name: _footprint(block) for name, block in blocks.items()}
    side = statistics.median_low([min(size) for size in prints.values()] or [_SPACING])
    spacing = options.spacing or max(min(_SPACING, side), options.edge_spacing or 0)
    edge_spacing = options.edge_spacing or min(_EDGE_SPACING, spacing, side / 2)
    centres = {name: block.centre for name, block in blocks.items()}
    sketched = not options.fresh and None not in centres.values() and len(set(centres.values())) > 1
    titles = {groups[name]: _stacked(sheet.blocks[name].labels) for name in groups}
    elements = ElementOptions(
        pos=centres if sketched else None,
        routes={e: [] if e in ports else w.points for e, w in wires.items()} if sketched else None,
        node_size=prints,
        node_label_size={v: _stacked(_in(block.labels, "node")) for v, block in blocks.items()},
        edge_label_size={e: _stacked(_in(wire.labels, "edge")) for e, wire in wires.items()},
        tail_label_size={e: _stacked(_in(wire.labels, "tail")) for e, wire in wires.items()},
        head_label_size={e: _stacked(_in(wire.labels, "head")) for e, wire in wires.items()},
        group_label_size=titles,
        ports={e: [p and ("frame", groups[p[0]]) for p in pair] for e, pair in ports.items()},
        groups={groups[name]: members[name] for name in sorted(groups, key=_depth(sheet))},
        flow=options.flow,
        insets={v: _inset(block, prints[v], edge_spacing) for v, block in blocks.items()},
        arrows={edge: wire.arrows for edge, wire in wires.items()},
        padding=GROUP_INSET,
    )
    options = dataclasses.replace(options, spacing=spacing, edge_spacing=edge_spacing)
    drawing = draw_graph(graph, elements, options)

    for name, block in blocks.items():
        grown = zip(block.size or DEFAULT_SIZE, drawing.sizes[name], prints[name])
        width, height = (own + now - asked if now > asked else own for own, now, asked in grown)
        block.centre, block.size = drawing.pos[name], (width, height)
        _share(drawing.labels.get(("node", name)), _in(block.labels, "node"))
    for name, title in groups.items():
        frame = drawing.frames[title]
        sheet.blocks[name].centre, sheet.blocks[name].size = middle(frame), extent(frame)
    for edge, wire in wires.items():
        wire.points = list(drawing.routes[edge])
        for k, (end, inner) in enumerate(((0, 1), (-1, -2))):
            if not ports.get(edge, (None, None))[k]:
                wire.points[end] = _on_outline(
                    blocks[edge[k]], wire.points[end], wire.points[inner]
                )
        for slot in _EDGE_TEXTS:
            _share(drawing.labels.get((slot, edge)), _in(wire.labels, slot))
    return dataclasses.replace(
        drawing,
        sizes=FrozenDict((name, block.size or DEFAULT_SIZE) for name, block in blocks.items()),
        routes=FrozenDict((edge, tuple(wire.points)) for edge, wire in wires.items()),
    )


def slot_along(points: Sequence[Place], centre: Place | None, position: str, count: int) -> Slot:
    """Whether one of an edge's `count` labels belongs to an end, by yEd's word or by its place."""
    if position in ("shead", "stail", "scentr", "thead", "ttail", "tcentr"):
        return "tail" if position[0] == "s" else "head"
    if centre is None or count < 2 or not points:
        return "edge"
    near, far = (math.dist(centre, end) for end in (points[0], points[-1]))
    length = sum(math.dist(p, q) for p, q in pairwise(points))
    if min(near, far) > length / 3 or max(near, far) < 1.5 * min(near, far):
        return "edge"
    return "tail" if near < far else "head"


def label_attributes(labels: Sequence[Label]) -> dict[str, str]:
    """An edge's labels as the attributes that a picture shows."""
    texts = {key: [label.text for label in _in(labels, slot)] for slot, key in _EDGE_TEXTS.items()}
    return {key: "\n".join(lines) for key, lines in texts.items() if lines}


def _add_wires(
    graph: Graph, sheet: Sheet, members: dict[Hashable, list[Hashable]]
) -> tuple[dict[EdgeName, Wire], dict[EdgeName, list[Any]]]:
    """The edges that can be seen. One to a group heads for a node in it, and stops short."""
    wires, ports = {}, {}
    for wire in sheet.wires:
        u, v = ends = sheet.visible(wire.source), sheet.visible(wire.target)
        if u == v and ends != (wire.source, wire.target):
            continue
        if u in sheet.lineage(v) or v in sheet.lineage(u) or (u == v and u in members):
            warn(f"edge {ends!r} joins a group to what it holds, and is left as a straight line")
            wire.points = []
            continue
        tail, head = (_nearest(sheet, members.get(a, [a]), b) for a, b in (ends, ends[::-1]))
        data = {key: value for key, value in wire.data.items() if not key.startswith("shape")}
        edge = add_wire(graph, tail, head, wire.key, data | {"dir": DIRS.get(wire.arrows, "")})
        wires[edge] = wire
        if u in members or v in members:
            ports[edge] = [[end] if end in members else None for end in ends]
    return wires, ports


def _nearest(sheet: Sheet, names: list[Hashable], other: Hashable) -> Hashable:
    there = sheet.blocks[other].centre or (0, 0)
    return min(names, key=lambda name: math.dist(sheet.blocks[name].centre or there, there))


def _depth(sheet: Sheet) -> Any:
    return lambda name: len(sheet.lineage(name))


def _in(labels: Iterable[Label], slot: str) -> list[Label]:
    return [label for label in labels if label.slot == slot]


def _stacked(labels: Sequence[Label]) -> Place:
    width = max((label.size[0] for label in labels), default=0)
    return math.ceil(width), math.ceil(sum(label.size[1] for label in labels))


def _share(room: Box | None, labels: Sequence[Label]) -> None:
    """Stack the labels in the room that was kept for them."""
    if room is not None:
        x, top = middle(room)[0], room[3]
        for label in labels:
            width, height = label.size
            label.box = x - width / 2, top - height, x + width / 2, top
            top -= height


def _footprint(block: Block) -> Place:
    sizes = [block.size or DEFAULT_SIZE, *(label.size for label in _in(block.labels, "inside"))]
    width, height = (max(2, 2 * math.ceil(max(sides) / 2)) for sides in zip(*sizes))
    return width, height


def _inset(block: Block, footprint: Place, edge_spacing: float) -> Place:
    """Edges keep off the corners of the box itself, and further off those of a round one."""
    across, up = (
        (whole - own) / 2 + (min(edge_spacing / 2, own / 4) if block.outline == "box" else own / 5)
        for whole, own in zip(footprint, block.size or DEFAULT_SIZE)
    )
    return min(math.ceil(across), footprint[0] / 2), min(math.ceil(up), footprint[1] / 2)


def _on_outline(block: Block, end: Place, inner: Place) -> Place:
    """The end of a route, carried on from the footprint to the node's real outline."""
    return on_outline(block.centre or end, block.size or DEFAULT_SIZE, block.outline, end, inner)
