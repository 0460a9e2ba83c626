"""GML, as networkx, yEd and OGDF write it. x and y are centres, and y grows downwards."""

import re
from collections import Counter
from collections.abc import Hashable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.labels import shown_text
from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Place, plain
from nx_orthocompact.adapters.files.editors.captions import label_attributes, measured, slot_along
from nx_orthocompact.adapters.files.model import (
    DEFAULT_SIZE,
    NO_ARROW,
    Edge,
    Label,
    Node,
    Page,
    number,
)
from nx_orthocompact.adapters.files.syntax.gml import Record, Value, parse_gml, write_gml
from nx_orthocompact.adapters.files.yed.words import (
    OUTSIDE_MODELS,
    arrow_of,
    outline_of,
    plain_text,
)
from nx_orthocompact.adapters.networkx.compass_words import is_other_word
from nx_orthocompact.adapters.networkx.sketches import LABEL_BOXES, is_box
from nx_orthocompact.adapters.networkx.stored import sized, stored_radius
from nx_orthocompact.adapters.pictures.lettering import distinct_texts
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import middle, size_of

_STRUCTURE = {"node", "edge", "source", "target", "directed", "multigraph", "key", "gid"}
_GRAPHICS = {"graphics", "LabelGraphics", "edgeAnchor", "isGroup"}
_LIST_START = "_networkx_list_start"  # networkx's mark for a list of one


def read(text: str) -> Page:
    document = parse_gml(text)
    graphs = list(document.records("graph"))
    if not graphs:
        raise InputError("this GML has no graph [ ... ] in it")
    if graphs[1:]:
        warn(f"the file holds {len(graphs)} graphs, and only the first is drawn")
    top, nodes = graphs[0], list(graphs[0].records("node"))
    page = Page(bool(top.get("directed")), bool(top.get("multigraph")), origin=document)
    page.data = _data(top)
    names = _names(nodes)
    for record in nodes:
        name, parent = names[record.get("id")], names.get(record.get("gid"))
        data = {key: value for key, value in _data(record).items() if key != "id"}
        page.add(_read_node(Node(name, data, parent, origin=record)))
    sizes = [node.size for node in page.nodes.values()]
    edges = list(top.records("edge"))
    shaped = any(edge.get("shape") and not is_other_word(edge.get("shape")) for edge in edges)
    # Where only some nodes have a size, and are not just those that our own layout made grow.
    by_editor = any(node.record("graphics").get("type") for node in nodes)
    # An editor's groups are nodes of the file; ours are an attribute.
    grouped = any(isinstance(node.data.get("groups"), list) for node in page.nodes.values())
    page.drawn = any(sizes) and not shaped and (by_editor or (all(sizes) and not grouped))
    for i, edge in enumerate(edges, 1):
        for end in "source", "target":
            if edge.get(end) not in names:
                raise InputError(f"the {end} of edge {i}, {edge.get(end)!r}, is not a node's id")
        ends = names[edge.get("source")], names[edge.get("target")]
        page.edges.append(_read_edge(page, Edge(*ends, _data(edge), edge.get("key"), origin=edge)))
        data = page.edges[-1].data
        if isinstance(start := data.get("shape_from"), int) and str(start) not in map(str, ends):
            data["shape_from"] = names.get(start, start)
    return page


def rewrite(page: Page) -> bytes:
    for name, node in page.nodes.items():
        if node.placed:
            box = node.placed.get("box")
            node.centre, node.size = node.placed["pos"], box and size_of(box)
            _restate(node)
        if page.visible(name) == name and node.centre and (page.drawn or node.placed):
            _put_node(node.origin, node.centre, node.size, page.top)
            _put_labels(node.labels, page.top)
    for edge in page.edges:
        if not (page.drawn and page.hides(edge)):
            ends = page.ends(edge)
            points = edge.placed.get("route") or edge.points or [n.centre or (0, 0) for n in ends]
            graphics = edge.origin.made("graphics")
            graphics.drop("arcType", "arcHeight", "arcRatio")
            if graphics.get("type") in ("arc", "bezier", "spline", "quadCurve"):
                graphics.put(type="line")
            if page.corner_radius is not None:
                _put_corners(graphics, page.corner_radius > 0)
            _put_edge(edge.origin, points, [(node.centre, node.size) for node in ends], page.top)
            _put_labels(edge.labels, page.top, edge.origin)
        if "shape_from" in edge.placed:
            edge.origin.put(shape_from=edge.placed["shape_from"])
    return write_gml(page.origin)


def write(graph: Graph) -> bytes:
    names = Names(graph)
    texts = distinct_texts(names.nodes)
    boxes = [data["box"] if is_box(data.get("box")) else None for data in names.node_data]
    heights = [(box or data["pos"] * 2)[3] for box, data in zip(boxes, names.node_data)]
    top = max([0, *heights, *(y for data in names.edge_data for _, y in data["route"])])
    whole = Record()
    whole.put(directed=int(names.directed), multigraph=int(graph.is_multigraph()))
    # GML has a word of its own for round bends, though none for their radius.
    radius, own = stored_radius(graph), dict(graph.graph)
    if radius is not None:
        del own["corner_radius"]
    sizes = [size_of(box) if box else (0, 0) for box in boxes]
    rounded = bool(sized(graph, names, sizes) if radius is None else radius)
    whole += _entries(own)
    places = {}
    for i, (v, data) in enumerate(zip(names.nodes, names.node_data)):
        node = Record(_entries({key: data[key] for key in data if key not in ("id", "label")}))
        node[:0] = [("id", Value.of(i)), ("label", Value.of(texts[v]))]
        places[v] = data["pos"], size_of(box) if (box := boxes[i]) else None
        _put_node(node, *places[v], top)
        # networkx takes `label` for the node's name.
        shown = shown_text(graph.graph, v, data, "label" if "label" in data else "name")
        if shown not in (None, texts[v]):
            node.made("LabelGraphics").put(text=shown)
        whole.append(("node", node))
    for edge, data in zip(names.edges, names.edge_data):
        record = Record()
        record.put(source=names.number[edge[0]], target=names.number[edge[1]])
        record += [("key", Value.of(key)) for key in edge[2:]] + _entries(data)
        if "shape_from" in data:
            record.drop("shape_from")
            record.put(shape_from=texts.get(data["shape_from"], data["shape_from"]))
        _put_edge(record, data["route"], [places[v] for v in edge[:2]], top)
        _put_corners(record.made("graphics"), rounded)
        whole.append(("edge", record))
    return write_gml(Record([("graph", whole)]))


def _names(nodes: list[Record]) -> dict[Any, Hashable]:
    """By id: the label, as in networkx, if every node has its own; otherwise the id."""
    ids = [id_ if (id_ := node.get("id")) == id_ else None for node in nodes]  # NaN is none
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


def _entries(data: Mapping[Any, Any], top: bool = True) -> list[tuple[str, Value | Record]]:
    skipped = _STRUCTURE | _GRAPHICS | {"pos", "route", "frames", "frame_labels"}
    # A rectangle's y would run the other way than the file's.
    skipped |= {key for key in ("box", *LABEL_BOXES.values()) if is_box(data.get(key))}
    entries: list[tuple[str, Value | Record]] = []
    for name, value in data.items():
        if value is None or (top and name in skipped):
            continue
        key = re.sub(r"\W", "_", str(name), flags=re.ASCII)
        values = list(value) if isinstance(value, tuple | list) else [value]
        if isinstance(value, tuple | list) and len(values) == 1:
            values.insert(0, _LIST_START)
        for part in values:
            item = Record(_entries(part, False)) if isinstance(part, Mapping) else Value.of(part)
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


def _read_node(node: Node) -> Node:
    graphics, what = node.origin.record("graphics"), f"node {node.name!r}"
    if at := _place(graphics, "x y", what):
        node.centre = at[0], -at[1]
    if (size := _place(graphics, "w h", what)) and min(size) >= 0 and any(size):
        node.size = size
    node.closed = bool(graphics.get("closed"))
    shape = str(graphics.get("customconfiguration") or graphics.get("type"))
    node.outline = "ellipse" if shape == "oval" else outline_of(shape)
    if graphics.get("fill") and graphics.get("hasFill") != 0:
        node.data.setdefault("color", graphics.get("fill"))
    for record, text, room, centre in _labels(node.origin, node.origin.get("label")):
        size = node.size or DEFAULT_SIZE
        offsets = zip(centre or (), node.centre or (), size)
        beside = any(2 * abs(a - b) > side for a, b, side in offsets)
        beside |= record.get("model") in OUTSIDE_MODELS
        if not record or record.get("autoSizePolicy") not in (None, "content"):
            room = min(room[0], size[0]), min(room[1], size[1])
        node.labels.append(Label(text, room, "node" if beside else "inside", record))
    if node.labels:
        node.data["label"] = "\n".join(label.text for label in node.labels)
    return node


def _read_edge(page: Page, edge: Edge) -> Edge:
    own, what = edge.origin, f"edge {(edge.source, edge.target)!r}"
    graphics, anchor = own.record("graphics"), own.record("edgeAnchor")
    given = [_place(point, "x y", what) for point in graphics.record("Line").records("point")]
    points = [(at[0], -at[1]) for at in given if at]
    ends = page.ends(edge)
    for node, word in zip(ends, ("Source", "Target")):
        if node.centre:
            (x, y), (width, height) = node.centre, node.size or (0, 0)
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
    edge.points = points if len(points) > 1 and all(node.centre for node in ends) else []

    arrow = graphics.get("arrow") or ("last" if page.directed and not graphics else "none")
    if page.directed and {key for key, _ in graphics} - {"smoothBends"} == {"Line"}:
        arrow = "last"
    tail, head = (
        arrow_of(graphics.get(key)) or ("normal" if arrow in (word, "both") else NO_ARROW)
        for key, word in (("sourceArrow", "first"), ("targetArrow", "last"))
    )
    edge.arrows = tail, head
    edge.rounded = graphics.get("smoothBends") == 1
    edge.data |= {"color": graphics.get("fill")} if graphics.get("fill") else {}
    edge.data |= {"style": graphics.get("style")} if graphics.get("style") else {}
    labels = _labels(own, own.get("label"))
    for record, text, size, centre in labels:
        slot = slot_along(edge.points, centre, str(record.get("position")), len(labels))
        edge.labels.append(Label(text, size, slot, record))
    if page.drawn:
        edge.data |= label_attributes(edge.labels)
    return edge


def _restate(node: Node) -> None:
    """Positions and sizes that the file gave in another way must not be left behind."""
    x, y = node.placed["pos"]
    if "pos" in node.data:
        node.origin.drop("pos")
        node.origin += [("pos", Value.of(x)), ("pos", Value.of(y))]
    if "x" in node.data and "y" in node.data:
        node.origin.put(x=x, y=y)
    if node.size and "width" in node.data and "height" in node.data:
        node.origin.put(width=node.size[0], height=node.size[1])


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


def _put_corners(graphics: Record, rounded: bool) -> None:
    if rounded:
        graphics.put(smoothBends=1)
    else:
        graphics.drop("smoothBends")


def _put_labels(labels: list[Label], top: float, owner: Record | None = None) -> None:
    for label in labels:
        if label.box is not None:
            if not label.origin and owner is not None:
                label.origin = owner.made("LabelGraphics")
                label.origin.put(text=owner.get("label"))
            x, y = middle(label.box)
            label.origin.drop("position", "anchor")
            label.origin.put(model="free", x=float(plain(x)), y=float(plain(top - y)))
