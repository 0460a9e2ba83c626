"""GML, as networkx, yEd and OGDF write it. x and y are centres, and y grows downwards."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Place, plain
from nx_orthocompact.adapters.files.arrange import DEFAULT_SIZE, label_attributes, slot_along
from nx_orthocompact.adapters.files.brackets import Record, Word, parse_gml, write_gml
from nx_orthocompact.adapters.files.sheet import Block, Label, Sheet, Wire, number
from nx_orthocompact.adapters.files.yed import OUTSIDE_MODELS, measured, outline_of, plain_text
from nx_orthocompact.adapters.networkx.shapes import is_other_word
from nx_orthocompact.adapters.networkx.sketches import LABEL_BOXES, is_box
from nx_orthocompact.adapters.pictures.lettering import distinct_texts
from nx_orthocompact.adapters.pictures.spots import extent, middle
from nx_orthocompact.model.errors import InputError

_STRUCTURE = {"node", "edge", "id", "source", "target", "directed", "multigraph", "key", "gid"}
_GRAPHICS = {"graphics", "LabelGraphics", "edgeAnchor", "isGroup"}
_LIST_START = "_networkx_list_start"  # networkx's mark for a list of one


def read(text: str) -> Sheet:
    document = parse_gml(text)
    graphs = list(document.records("graph"))
    if not graphs:
        raise InputError("this GML has no graph [ ... ] in it")
    if graphs[1:]:
        warn(f"the file holds {len(graphs)} graphs, and only the first is drawn")
    top, nodes = graphs[0], list(graphs[0].records("node"))
    sheet = Sheet(bool(top.get("directed")), bool(top.get("multigraph")), origin=document)
    sheet.data = _data(top)
    names = _names(nodes)
    for node in nodes:
        name, parent = names[node.get("id")], names.get(node.get("gid"))
        sheet.add(_read_node(node, Block(name, _data(node), parent, origin=node)))
    sizes = [block.size for block in sheet.blocks.values()]
    edges = list(top.records("edge"))
    shaped = any(edge.get("shape") and not is_other_word(edge.get("shape")) for edge in edges)
    # Where only some nodes have a size, and are not just those that our own layout made grow.
    by_editor = any(node.record("graphics").get("type") for node in nodes)
    # An editor's groups are nodes of the file; ours are an attribute.
    grouped = any(isinstance(block.data.get("groups"), list) for block in sheet.blocks.values())
    sheet.drawn = any(sizes) and not shaped and (by_editor or (all(sizes) and not grouped))
    for i, edge in enumerate(edges, 1):
        for end in "source", "target":
            if edge.get(end) not in names:
                raise InputError(f"the {end} of edge {i}, {edge.get(end)!r}, is not a node's id")
        ends = names[edge.get("source")], names[edge.get("target")]
        sheet.wires.append(
            _read_edge(sheet, Wire(*ends, _data(edge), edge.get("key"), origin=edge))
        )
        data = sheet.wires[-1].data
        if isinstance(start := data.get("shape_from"), int) and str(start) not in map(str, ends):
            data["shape_from"] = names.get(start, start)
    return sheet


def rewrite(sheet: Sheet, top: float) -> bytes:
    """The file with the sheet's geometry, which is `top` high."""
    for name, block in sheet.blocks.items():
        if sheet.visible(name) == name and block.centre:
            _put_node(block.origin, block.centre, block.size, top)
            _put_labels(block.labels, top)
    for wire in sheet.wires:
        ends = [sheet.blocks[sheet.visible(end)] for end in (wire.source, wire.target)]
        if ends[0] is not ends[1] or wire.source == wire.target == ends[0].name:
            points = wire.points or [block.centre or (0, 0) for block in ends]
            graphics = wire.origin.made("graphics")
            graphics.drop("arcType", "arcHeight", "arcRatio")
            if graphics.get("type") in ("arc", "bezier", "spline", "quadCurve"):
                graphics.put(type="line")
            _put_edge(wire.origin, points, [(block.centre, block.size) for block in ends], top)
            _put_labels(wire.labels, top, wire.origin)
    return write_gml(sheet.origin)


def write(graph: Graph) -> bytes:
    names = Names(graph)
    texts = distinct_texts(names.nodes)
    boxes = [data["box"] if is_box(data.get("box")) else None for data in names.node_data]
    heights = [(box or data["pos"] * 2)[3] for box, data in zip(boxes, names.node_data)]
    top = max([0, *heights, *(y for data in names.edge_data for _, y in data["route"])])
    whole = Record()
    whole.put(directed=int(names.directed), multigraph=int(graph.is_multigraph()))
    whole += _entries(graph.graph)
    places = {}
    for i, (v, data) in enumerate(zip(names.nodes, names.node_data)):
        node = Record(_entries({key: data[key] for key in data if key != "label"}))
        node[:0] = [("id", Word.of(i)), ("label", Word.of(texts[v]))]
        places[v] = data["pos"], extent(box) if (box := boxes[i]) else None
        _put_node(node, *places[v], top)
        # networkx takes `label` for the node's name.
        if str(data.get("label", texts[v])) != texts[v]:
            node.made("LabelGraphics").put(text=str(data["label"]))
        whole.append(("node", node))
    for edge, data in zip(names.edges, names.edge_data):
        record = Record()
        record.put(source=names.number[edge[0]], target=names.number[edge[1]])
        record += [("key", Word.of(key)) for key in edge[2:]] + _entries(data)
        if "shape_from" in data:
            record.drop("shape_from")
            record.put(shape_from=texts.get(data["shape_from"], data["shape_from"]))
        _put_edge(record, data["route"], [places[v] for v in edge[:2]], top)
        whole.append(("edge", record))
    return write_gml(Record([("graph", whole)]))


def _names(nodes: list[Record]) -> dict[Any, Hashable]:
    """By id: the label, as in networkx, if every node has its own; otherwise the id."""
    ids = [node.get("id") for node in nodes]
    if None in ids:
        raise InputError(f"node {ids.index(None) + 1} has no id")
    for name, count in Counter(ids).items():
        if count > 1:
            raise InputError(f"two nodes have the id {name!r}; give each its own")
    labels = [node.get("label") for node in nodes]
    return dict(zip(ids, labels if len(set(labels) - {None}) == len(nodes) else ids))


def _data(record: Record, skipped: set[str] = _STRUCTURE | _GRAPHICS) -> dict[str, Any]:
    """The attributes; a key that is repeated makes a list."""
    found: dict[str, list[Any]] = {}
    for key, item in record:
        if key not in skipped and key[0] != "#":
            value = _data(item, set()) if isinstance(item, Record) else item.value
            found.setdefault(key, []).append(value)
    return {
        key: values[values[0] == _LIST_START :] if values[1:] else values[0]
        for key, values in found.items()
    }


def _entries(data: Mapping[Any, Any], top: bool = True) -> list[tuple[str, Word | Record]]:
    skipped = _STRUCTURE | _GRAPHICS | {"pos", "route", "frames", "frame_labels"}
    # A rectangle's y would run the other way than the file's.
    skipped |= {key for key in ("box", *LABEL_BOXES.values()) if is_box(data.get(key))}
    entries: list[tuple[str, Word | Record]] = []
    for name, value in data.items():
        if value is None or (top and name in skipped):
            continue
        key = re.sub(r"\W", "_", str(name), flags=re.ASCII)
        values = list(value) if isinstance(value, tuple | list) else [value]
        if isinstance(value, tuple | list) and len(values) == 1:
            values.insert(0, _LIST_START)
        for part in values:
            item = Record(_entries(part, False)) if isinstance(part, Mapping) else Word.of(part)
            entries.append((key if key[:1].isalpha() else f"key_{key}", item))
    return entries


def _place(record: Record, keys: str, what: str) -> Place | None:
    given = [record.get(key) for key in keys.split()]
    x, y = map(number, given)
    for key, value, good in zip(keys.split(), given, (x, y)):
        if value is not None and good is None:
            raise InputError(f"{what} has {key} {value!r}, which is not a number")
    return None if x is None or y is None else (x, y)


def _labels(record: Record, own: Any) -> list[tuple[Record, str, Place, Place | None]]:
    """Each label's record, text, size and centre. `own` is the text for one that names none."""
    found = []
    for label in list(record.records("LabelGraphics")) or [Record()]:
        text = plain_text(str(label.get("text") or ("" if own is None else own)))
        if text and label.get("visible") != 0:
            sizes = label.get("contentWidth"), label.get("contentHeight")
            at = _place(label, "x y", f"the label {text!r}")
            size = measured(text, label.get("fontSize"), *sizes)
            found.append((label, text, size, at and (at[0], -at[1])))
        own = None
    return found


def _read_node(node: Record, block: Block) -> Block:
    graphics, what = node.record("graphics"), f"node {block.name!r}"
    if at := _place(graphics, "x y", what):
        block.centre = at[0], -at[1]
    if (size := _place(graphics, "w h", what)) and min(size) >= 0 and any(size):
        block.size = size
    block.closed = bool(graphics.get("closed"))
    shape = str(graphics.get("customconfiguration") or graphics.get("type"))
    block.outline = "ellipse" if shape == "oval" else outline_of(shape)
    if graphics.get("fill") and graphics.get("hasFill") != 0:
        block.data.setdefault("color", graphics.get("fill"))
    for record, text, room, centre in _labels(node, node.get("label")):
        size = block.size or DEFAULT_SIZE
        offsets = zip(centre or (), block.centre or (), size)
        beside = any(2 * abs(a - b) > side for a, b, side in offsets)
        beside |= record.get("model") in OUTSIDE_MODELS
        if not record or record.get("autoSizePolicy") not in (None, "content"):
            room = min(room[0], size[0]), min(room[1], size[1])
        block.labels.append(Label(text, room, "node" if beside else "inside", record))
    if block.labels:
        block.data["label"] = "\n".join(label.text for label in block.labels)
    return block


def _read_edge(sheet: Sheet, wire: Wire) -> Wire:
    edge, what = wire.origin, f"edge {(wire.source, wire.target)!r}"
    graphics, anchor = edge.record("graphics"), edge.record("edgeAnchor")
    given = [_place(point, "x y", what) for point in graphics.record("Line").records("point")]
    points = [(at[0], -at[1]) for at in given if at]
    ends = [sheet.blocks[sheet.visible(end)] for end in (wire.source, wire.target)]
    for block, word in zip(ends, ("Source", "Target")):
        if block.centre:
            (x, y), (width, height) = block.centre, block.size or (0, 0)
            across, down = (number(anchor.get(axis + word)) or 0 for axis in "xy")
            port = plain(x + across * width / 2), plain(y - down * height / 2)
            # yEd lists the centre and means the anchor; OGDF may list bends only.
            away = (
                not points
                or max(abs(points[0][0] - x) - width / 2, abs(points[0][1] - y) - height / 2) > 1e-6
            )
            if away or across or down:
                points[: not away] = [port]
        points.reverse()
    wire.points = points if len(points) > 1 and all(block.centre for block in ends) else []

    arrow = graphics.get("arrow") or ("last" if sheet.directed and not graphics else "none")
    wire.arrows = (
        arrow in ("first", "both") or graphics.get("sourceArrow") not in (None, "none"),
        arrow in ("last", "both") or graphics.get("targetArrow") not in (None, "none"),
    )
    if sheet.directed and [key for key, _ in graphics] == ["Line"]:
        wire.arrows = False, True
    wire.data |= {"color": graphics.get("fill")} if graphics.get("fill") else {}
    wire.data |= {"style": graphics.get("style")} if graphics.get("style") else {}
    labels = _labels(edge, edge.get("label"))
    for record, text, size, centre in labels:
        slot = slot_along(wire.points, centre, str(record.get("position")), len(labels))
        wire.labels.append(Label(text, size, slot, record))
    if sheet.drawn:
        wire.data |= label_attributes(wire.labels)
    return wire


def _put_node(node: Record, centre: Place, size: Place | None, top: float) -> None:
    graphics = node.made("graphics")
    graphics.put(x=float(centre[0]), y=float(plain(top - centre[1])))
    if size:
        graphics.put(w=float(size[0]), h=float(size[1]))


def _put_edge(edge: Record, points: list[Place], ends: list[Any], top: float) -> None:
    line = edge.made("graphics").made("Line")
    line.drop("point")
    for x, y in points:
        line.append(("point", point := Record()))
        point.put(x=float(x), y=float(plain(top - y)))
    edge.drop("edgeAnchor")
    # yEd takes an edge's ends from here, as shares of half its nodes' sides.
    for (centre, size), end, word in zip(ends, (points[0], points[-1]), ("Source", "Target")):
        for axis, sign, k in ("x", 1, 0), ("y", -1, 1):
            if size and size[k] and end[k] != centre[k]:
                share = float(plain(sign * 2 * (end[k] - centre[k]) / size[k]))
                edge.made("edgeAnchor").put(**{axis + word: share})


def _put_labels(labels: list[Label], top: float, owner: Record | None = None) -> None:
    for label in labels:
        if label.box is not None:
            if not label.origin and owner is not None:
                label.origin = owner.made("LabelGraphics")
                label.origin.put(text=owner.get("label"))
            x, y = middle(label.box)
            label.origin.drop("position", "anchor")
            label.origin.put(model="free", x=float(plain(x)), y=float(plain(top - y)))
