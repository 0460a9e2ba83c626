"""The graphics in yEd's GraphML: read into a sheet, and changed in place.

A node's x and y are its top left corner, and y grows downwards. An edge lists its bends only, and
has its ends as offsets from the centres of its nodes.
"""

import html
import math
import re
from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.arrange import DEFAULT_SIZE, label_attributes, slot_along
from nx_orthocompact.adapters.files.markup import (
    attributes,
    child,
    children,
    local,
    prefix,
    text_of,
    write_xml,
)
from nx_orthocompact.adapters.files.sheet import Block, Label, Sheet, Wire, number
from nx_orthocompact.adapters.pictures.lettering import text_size
from nx_orthocompact.adapters.pictures.spots import about, extent, hull
from nx_orthocompact.model.errors import InputError

NAMESPACE = "http://www.yworks.com/xml/graphml"
OUTSIDE_MODELS = ("sandwich", "sides", "corners", "eight_pos", "edge_opposite")

_CURVES = ("ArcEdge", "BezierEdge", "QuadCurveEdge", "SplineEdge")
_OUTLINES = {
    "ellipse": "ellipse|start[12]?$|onPageReference|attribute|Event|circle",
    "diamond": "diamond|decision|relationship$|Gateway",
    "other": r"triangle|gon$|parallelo|trapezoid|star\d|fatarrow|\.data$|preparation|terminator",
}


def outline_of(shape: str) -> str:
    return next((name for name, words in _OUTLINES.items() if re.search(words, shape)), "box")


def plain_text(text: str) -> str:
    """What a label shows; yEd takes HTML where the text begins with <html>."""
    if text[:6].lower() == "<html>":
        text = re.sub(r"<(br|/p|/div|/li|/tr|/h\d)\b[^<>]*>", "\n", " ".join(text.split()))
        text = html.unescape(re.sub("<[^<>]*>", "", text))
    return text.strip()


def measured(text: str, font: object, width: object, height: object) -> Place:
    """A label's size as the file has it, or else an estimate."""
    guess = text_size(text, number(font) or 12)
    return abs(number(width) or guess[0] + 4), abs(number(height) or guess[1] + 4)


def read_graphics(sheet: Sheet) -> None:
    root = sheet.origin.root
    node_keys, edge_keys = _keys(root, "nodegraphics"), _keys(root, "edgegraphics")
    realizers = {name: _realizer(block.origin, node_keys) for name, block in sheet.blocks.items()}
    sheet.drawn = any(realizer is not None for realizer in realizers.values())
    if not sheet.drawn:
        if any("yfiles-common/3" in value for value in root.attrib.values()):
            warn("this is yEd Live's GraphML: its graph is drawn, but its styles are not kept")
        return
    for name, block in sheet.blocks.items():
        _read_node(block, realizers[name])
    for wire in sheet.wires:
        _read_edge(sheet, wire, _realizer(wire.origin, edge_keys))


def rewrite(sheet: Sheet, top: float) -> bytes:
    """The file with the sheet's geometry, which is `top` high."""
    root, groups = sheet.origin.root, sheet.groups()
    node_keys, edge_keys = _keys(root, "nodegraphics"), _keys(root, "edgegraphics")
    for name, block in sheet.blocks.items():
        if sheet.visible(name) == name:
            realizer = _realizer(block.origin, node_keys)
            if realizer is None:
                kind = "GroupNode" if name in groups else "ShapeNode"
                realizer = _new_realizer(root, block.origin, "node", kind)
            _write_node(block, realizer, top)
            if name in groups:
                _write_insets(sheet, block, realizer)
    for wire in sheet.wires:
        ends = [sheet.blocks[sheet.visible(end)] for end in (wire.source, wire.target)]
        if ends[0] is not ends[1] or wire.source == wire.target == ends[0].name:
            realizer = _realizer(wire.origin, edge_keys)
            if realizer is None:
                realizer = _new_realizer(root, wire.origin, "edge", "PolyLineEdge")
            _write_edge(wire, ends, realizer, top)
    return write_xml(sheet.origin)


def _keys(root: Element, kind: str) -> list[str]:
    return [key.get("id", "") for key in children(root, "key") if key.get("yfiles.type") == kind]


def _realizer(owner: Element, keys: list[str]) -> Element | None:
    """The element with the graphics; a group has one for each of its states."""
    for data in children(owner, "data"):
        for realizer in filter(local, data if data.get("key") in keys else ()):
            states = child(realizer, "Realizers")
            if states is None:
                return realizer
            choices = list(filter(local, states))
            active = int(number(states.get("active")) or 0)
            return choices[active % len(choices)] if choices else None
    return None


def _numbers(given: Mapping[str, str], names: str, what: str) -> list[float]:
    values = []
    for name in names.split():
        if (value := number(given.get(name, 0))) is None:
            raise InputError(f"{what} has {name}={given[name]!r}, which is not a number")
        values.append(value)
    return values


def _labels(realizer: Element | None, name: str) -> list[tuple[Element, str, Place]]:
    found = []
    for label in children(realizer, name):
        text = plain_text(text_of(label))
        if text and label.get("visible") != "false":
            size = measured(text, label.get("fontSize"), label.get("width"), label.get("height"))
            found.append((label, text, size))
    return found


def _read_node(block: Block, realizer: Element | None) -> None:
    block.closed = (
        block.origin.get("yfiles.foldertype") == "folder"
        or attributes(realizer, "State").get("closed") == "true"
    )
    if realizer is None:
        return
    if local(realizer) == "TableNode":
        warn(f"the rows and columns of table {block.name!r} are not kept to its nodes")
    given, what = attributes(realizer, "Geometry"), f"node {block.name!r}"
    x, y, width, height = _numbers(given, "x y width height", what)
    if width > 0 and height > 0:
        block.size = width, height
    width, height = block.size or DEFAULT_SIZE
    if "x" in given and "y" in given:
        block.centre = x + width / 2, -y - height / 2
    shape = attributes(realizer, "Shape").get("type") or realizer.get("configuration", "")
    block.outline = outline_of(shape)

    for element, text, size in _labels(realizer, "NodeLabel"):
        left, top = (number(element.get(key)) or 0 for key in "xy")
        within = 0 <= left + size[0] / 2 <= width and 0 <= top + size[1] / 2 <= height
        model = element.get("modelName", "internal")
        beside = model in OUTSIDE_MODELS or (model != "internal" and not within)
        if element.get("autoSizePolicy", "content") != "content" and not beside:
            size = min(size[0], width), min(size[1], height)
        block.labels.append(Label(text, size, "node" if beside else "inside", element))
    uml = child(realizer, "UML")
    texts = [label.text for label in block.labels]
    texts += [text_of(child(uml, part)).strip() for part in ("AttributeLabel", "MethodLabel")]
    if any(texts):
        block.data["label"] = "\n".join(filter(None, texts))
    fill = attributes(realizer, "Fill")
    if "color" in fill and fill.get("transparent") != "true":
        block.data.setdefault("color", fill["color"])


def _read_edge(sheet: Sheet, wire: Wire, realizer: Element | None) -> None:
    what, path = f"edge {(wire.source, wire.target)!r}", child(realizer, "Path")
    first, last = (sheet.blocks[sheet.visible(end)].centre for end in (wire.source, wire.target))
    if first and last:
        sx, sy, tx, ty = _numbers(attributes(realizer, "Path"), "sx sy tx ty", what)
        bends = [_numbers(point.attrib, "x y", what) for point in children(path, "Point")]
        wire.points = [(first[0] + sx, first[1] - sy), *((x, -y) for x, y in bends)]
        wire.points.append((last[0] + tx, last[1] - ty))
    arrows = attributes(realizer, "Arrows") or {"target": "standard" if sheet.directed else "none"}
    wire.arrows = arrows.get("source", "none") != "none", arrows.get("target", "none") != "none"
    style = attributes(realizer, "LineStyle")
    wire.data |= {"color": style["color"]} if "color" in style else {}
    wire.data |= {"style": style["type"]} if style.get("type") in ("dashed", "dotted") else {}

    labels = _labels(realizer, "EdgeLabel")
    for element, text, size in labels:
        x, y, centre = number(element.get("x")), number(element.get("y")), None
        if wire.points and x is not None and y is not None:
            # A label is measured from where its edge leaves the source.
            start = sheet.blocks[sheet.visible(wire.source)].exit(*wire.points[:2])
            centre = start[0] + x + size[0] / 2, start[1] - y - size[1] / 2
        slot = slot_along(wire.points, centre, element.get("modelPosition", ""), len(labels))
        wire.labels.append(Label(text, size, slot, element))
    wire.data |= label_attributes(wire.labels)


def _new_realizer(root: Element, owner: Element, scope: str, kind: str) -> Element:
    keys = _keys(root, f"{scope}graphics")
    if not keys:
        keys = [f"{scope}graphics"]
        own = {"id": keys[0], "for": scope, "yfiles.type": keys[0]}
        root.insert(0, Element(f"{prefix(root)}key", own))
    data = Element(f"{prefix(owner)}data", key=keys[0])
    owner.insert(0, data)
    realizer = SubElement(data, f"y:{kind}")
    if root.get("xmlns:y") != NAMESPACE:
        realizer.set("xmlns:y", NAMESPACE)
    return realizer


def _first(realizer: Element, name: str) -> Element:
    element = child(realizer, name)
    if element is None:
        realizer.insert(0, element := Element(prefix(realizer) + name))
    return element


def _set(element: Element, **values: float) -> None:
    for name, value in values.items():
        if number(element.get(name)) != number(value):
            element.set(name, repr(round(float(value), 9) + 0.0))


def _box(block: Block) -> Box:
    return about(block.centre or (0, 0), block.size or DEFAULT_SIZE)


def _write_node(block: Block, realizer: Element, top: float) -> None:
    box = _box(block)
    width, height = block.size or DEFAULT_SIZE
    _set(_first(realizer, "Geometry"), height=height, width=width, x=box[0], y=top - box[3])
    for label in block.labels:
        _write_label(label, (box[0], box[3]))


def _write_insets(sheet: Sheet, group: Block, realizer: Element) -> None:
    """yEd draws a frame round the content, its insets and its title; the rest is border."""
    border = child(realizer, "BorderInsets")
    if border is None:
        return
    boxes = [_box(block) for block in sheet.blocks.values() if block.parent == group.name]
    inner, frame = hull(p for box in boxes for p in (box[:2], box[2:])), _box(group)
    for k, side in enumerate(("left", "bottom", "right", "top")):
        taken = number(attributes(realizer, "Insets").get(side)) or 0
        taken += sum(label.size[1] for label in group.labels[:1]) if side == "top" else 0
        rest = max(0.0, abs(frame[k] - inner[k]) - taken)
        border.attrib |= {side: str(math.floor(rest)), f"{side}F": repr(round(rest, 9))}


def _write_edge(wire: Wire, ends: list[Block], realizer: Element, top: float) -> None:
    if local(realizer) in _CURVES:
        realizer.tag = f"{prefix(realizer)}PolyLineEdge"
        realizer.attrib.pop("straightness", None)
        realizer[:] = [part for part in realizer if local(part) != "Arc"]
    first, last = (block.centre or (0, 0) for block in ends)
    start, *bends, end = wire.points or [first, last]
    path = _first(realizer, "Path")
    _set(path, sx=start[0] - first[0], sy=first[1] - start[1])
    _set(path, tx=end[0] - last[0], ty=last[1] - end[1])
    path[:], path.text = [part for part in path if local(part) != "Point"], None
    for x, y in bends:
        _set(SubElement(path, f"{prefix(path)}Point"), x=x, y=top - y)
    for label in wire.labels:
        _write_label(label, start)


def _write_label(label: Label, origin: Place) -> None:
    """Only the free model leaves a label where it is put."""
    if label.box is not None:
        element, (width, height) = label.origin, extent(label.box)
        element.attrib |= {"modelName": "free", "modelPosition": "anywhere"}
        element[:] = [p for p in element if local(p) not in ("LabelModel", "ModelParameter")]
        x, y = label.box[0] - origin[0], origin[1] - label.box[3]
        _set(element, x=x, y=y, width=width, height=height)
