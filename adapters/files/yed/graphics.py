"""The graphics in yEd's GraphML: read into a page, and changed in place.

A node's x and y are its top left corner, and y grows downwards. An edge lists its bends only, and
has its ends as offsets from the centres of its nodes.
"""

import math
from xml.etree.ElementTree import Element, SubElement

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.files.editors.captions import label_attributes, measured, slot_along
from nx_orthocompact.adapters.files.model import (
    DEFAULT_SIZE,
    NO_ARROW,
    Edge,
    Label,
    Node,
    Page,
    number,
    pixels,
)
from nx_orthocompact.adapters.files.syntax.xml import (
    add_child,
    attributes,
    child,
    children,
    local,
    prefix,
    text_of,
    write_xml,
)
from nx_orthocompact.adapters.files.yed import tables
from nx_orthocompact.adapters.files.yed.words import (
    OUTSIDE_MODELS,
    arrow_of,
    outline_of,
    plain_text,
    set_numbers,
)
from nx_orthocompact.model.rectangles import size_of, union

NAMESPACE = "http://www.yworks.com/xml/graphml"

_CURVES = ("ArcEdge", "BezierEdge", "QuadCurveEdge", "SplineEdge")


def read_graphics(page: Page) -> None:
    root = page.origin.root
    node_keys, edge_keys = _keys(root, "nodegraphics"), _keys(root, "edgegraphics")
    realizers = {name: _realizer(node.origin, node_keys) for name, node in page.nodes.items()}
    page.drawn = any(realizer is not None for realizer in realizers.values())
    if not page.drawn:
        if any("yfiles-common/3" in value for value in root.attrib.values()):
            warn("this is yEd Live's GraphML: its graph is drawn, but its styles are not kept")
        return
    for name, node in page.nodes.items():
        _read_node(node, realizers[name])
    for name, realizer in realizers.items():
        if (table := child(realizer, "Table")) is not None:
            tables.add_lanes(page, page.nodes[name], table)
    for edge in page.edges:
        _read_edge(page, edge, _realizer(edge.origin, edge_keys))


def rewrite(page: Page) -> bytes:
    root, groups, top = page.origin.root, page.groups(), page.top
    node_keys, edge_keys = _keys(root, "nodegraphics"), _keys(root, "edgegraphics")
    for name, node in page.nodes.items():
        if node.lane:
            tables.write_lane(node)
        elif page.visible(name) == name:
            realizer = _realizer(node.origin, node_keys)
            if realizer is None:
                kind = "GroupNode" if name in groups else "ShapeNode"
                realizer = _new_realizer(root, node.origin, "node", kind)
            _write_node(node, realizer, top)
            if name in groups:
                _write_insets(page, node, realizer)
    for edge in page.edges:
        if not page.hides(edge):
            realizer = _realizer(edge.origin, edge_keys)
            if realizer is None:
                realizer = _new_realizer(root, edge.origin, "edge", "PolyLineEdge")
            _write_edge(edge, page.ends(edge), realizer, top)
            if page.corner_radius is not None:
                _write_corners(realizer, page.corner_radius > 0)
    return write_xml(page.origin)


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


def _labels(realizer: Element | None, name: str) -> list[tuple[Element, str, Place]]:
    found = []
    for label in children(realizer, name):
        text = plain_text(text_of(label))
        if text and label.get("visible") != "false":
            size = measured(text, label.get("fontSize"), label.get("width"), label.get("height"))
            found.append((label, text, size))
    return found


def _read_node(node: Node, realizer: Element | None) -> None:
    node.closed = (
        node.origin.get("yfiles.foldertype") == "folder"
        or attributes(realizer, "State").get("closed") == "true"
    )
    if realizer is None:
        return
    given, what = attributes(realizer, "Geometry"), f"node {node.name!r}"
    x, y, width, height = pixels(given, "x y width height", what)
    if width > 0 and height > 0:
        node.size = width, height
    width, height = node.size or DEFAULT_SIZE
    if "x" in given and "y" in given:
        node.centre = x + width / 2, -y - height / 2
    shape = attributes(realizer, "Shape").get("type") or realizer.get("configuration", "")
    node.outline = outline_of(shape)

    for element, text, size in _labels(realizer, "NodeLabel"):
        left, top = (number(element.get(key)) or 0 for key in "xy")
        within = 0 <= left + size[0] / 2 <= width and 0 <= top + size[1] / 2 <= height
        model = element.get("modelName", "internal")
        beside = model in OUTSIDE_MODELS or (model != "internal" and not within)
        if element.get("autoSizePolicy", "content") != "content" and not beside:
            size = min(size[0], width), min(size[1], height)
        node.labels.append(Label(text, size, "node" if beside else "inside", element))
    uml = child(realizer, "UML")
    texts = [label.text for label in node.labels]
    texts += [text_of(child(uml, part)).strip() for part in ("AttributeLabel", "MethodLabel")]
    if any(texts):
        node.data["label"] = "\n".join(filter(None, texts))
    if uml is not None and uml.get("omitDetails") != "true" and any(texts[-2:]):
        stereotype = [f"«{uml.get('stereotype')}»"] if uml.get("stereotype") else []
        node.data["compartments"] = ["\n".join([*stereotype, *texts[:-2]]), *texts[-2:]]
    elif uml is not None and uml.get("stereotype"):
        node.data["compartments"] = ["\n".join([f"«{uml.get('stereotype')}»", *texts[:-2]])]
    elif shape.endswith("big_entity") and node.labels[1:]:
        node.data["compartments"] = texts[:-2]
    fill = attributes(realizer, "Fill")
    if "color" in fill and fill.get("transparent") != "true":
        node.data.setdefault("color", fill["color"])


def _read_edge(page: Page, edge: Edge, realizer: Element | None) -> None:
    what, path = f"edge {(edge.source, edge.target)!r}", child(realizer, "Path")
    first, last = (node.centre for node in page.ends(edge))
    if first and last:
        sx, sy, tx, ty = pixels(attributes(realizer, "Path"), "sx sy tx ty", what)
        bends = [pixels(point.attrib, "x y", what) for point in children(path, "Point")]
        edge.points = [(first[0] + sx, first[1] - sy), *((x, -y) for x, y in bends)]
        edge.points.append((last[0] + tx, last[1] - ty))
    arrows = attributes(realizer, "Arrows") or {"target": "standard" if page.directed else "none"}
    edge.arrows = (
        arrow_of(arrows.get("source")) or NO_ARROW,
        arrow_of(arrows.get("target")) or NO_ARROW,
    )
    edge.rounded = attributes(realizer, "BendStyle").get("smoothed") == "true"
    style = attributes(realizer, "LineStyle")
    edge.data |= {"color": style["color"]} if "color" in style else {}
    edge.data |= (
        {"style": kind} if (kind := style.get("type", "")[:6]) in ("dashed", "dotted") else {}
    )

    labels = _labels(realizer, "EdgeLabel")
    for element, text, size in labels:
        x, y, centre = number(element.get("x")), number(element.get("y")), None
        if edge.points and x is not None and y is not None:
            # A label is measured from where its edge leaves the source.
            start = page.nodes[page.visible(edge.source)].exit(*edge.points[:2])
            centre = start[0] + x + size[0] / 2, start[1] - y - size[1] / 2
        slot = slot_along(edge.points, centre, element.get("modelPosition", ""), len(labels))
        edge.labels.append(Label(text, size, slot, element))
    edge.data |= label_attributes(edge.labels)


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


def _write_node(node: Node, realizer: Element, top: float) -> None:
    box = node.box
    width, height = node.size or DEFAULT_SIZE
    set_numbers(_first(realizer, "Geometry"), height=height, width=width, x=box[0], y=top - box[3])
    for label in node.labels:
        _write_label(label, (box[0], box[3]))


def _write_insets(page: Page, group: Node, realizer: Element) -> None:
    """yEd draws a frame round the content, its insets and its title; the rest is border."""
    border = child(realizer, "BorderInsets")
    if border is None:
        return
    holders = {
        group.name,
        *(v for v, node in page.nodes.items() if node.lane and group.name in page.lineage(v)),
    }
    boxes = [node.box for node in page.nodes.values() if node.parent in holders and not node.lane]
    inner, frame = union(boxes or [group.box]), group.box
    for k, side in enumerate(("left", "bottom", "right", "top")):
        taken = number(attributes(realizer, "Insets").get(side)) or 0
        taken += sum(label.size[1] for label in group.labels[:1]) if side == "top" else 0
        rest = max(0.0, abs(frame[k] - inner[k]) - taken)
        border.attrib |= {side: str(math.floor(rest)), f"{side}F": repr(round(rest, 9))}


def _write_edge(edge: Edge, ends: tuple[Node, Node], realizer: Element, top: float) -> None:
    if local(realizer) in _CURVES:
        realizer.tag = f"{prefix(realizer)}PolyLineEdge"
        realizer.attrib.pop("straightness", None)
        realizer[:] = [part for part in realizer if local(part) != "Arc"]
    first, last = (node.centre or (0, 0) for node in ends)
    start, *bends, end = edge.points or [first, last]
    path = _first(realizer, "Path")
    set_numbers(path, sx=start[0] - first[0], sy=first[1] - start[1])
    set_numbers(path, tx=end[0] - last[0], ty=last[1] - end[1])
    path[:], path.text = [part for part in path if local(part) != "Point"], None
    for x, y in bends:
        set_numbers(SubElement(path, f"{prefix(path)}Point"), x=x, y=top - y)
    for label in edge.labels:
        _write_label(label, start)


def _write_corners(realizer: Element, rounded: bool) -> None:
    """yEd has one radius of its own, and only a polyline can have it."""
    style = child(realizer, "BendStyle")
    if style is None and rounded and local(realizer) == "PolyLineEdge":
        style = add_child(realizer, "BendStyle", after=tuple(map(local, realizer)))
    if style is not None:
        style.set("smoothed", "true" if rounded else "false")


def _write_label(label: Label, origin: Place) -> None:
    """Only the free model leaves a label where it is put."""
    if label.box is not None:
        element, (width, height) = label.origin, size_of(label.box)
        element.attrib |= {"modelName": "free", "modelPosition": "anywhere"}
        element[:] = [p for p in element if local(p) not in ("LabelModel", "ModelParameter")]
        x, y = label.box[0] - origin[0], origin[1] - label.box[3]
        set_numbers(element, x=x, y=y, width=width, height=height)
