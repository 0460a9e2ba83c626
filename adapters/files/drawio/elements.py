"""One cell as a node, an edge or a label."""

import re
from collections.abc import Hashable, Sequence

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.drawio.anchors import label_centre
from nx_orthocompact.adapters.files.drawio.cells import Cell
from nx_orthocompact.adapters.files.drawio.styles import colour_of, outline_of, read_arrow
from nx_orthocompact.adapters.files.editors.captions import measured, without_html
from nx_orthocompact.adapters.files.model import Edge, Label, Node, Slot, number
from nx_orthocompact.adapters.pictures.boxes import holds
from nx_orthocompact.adapters.pictures.lettering import FONT, wrapped
from nx_orthocompact.model.rectangles import middle, size_of

_HEADER = 23  # the height of a swimlane's, unless its style says otherwise
_NEAR_AN_END = 0.6  # of half an edge: a label further from the middle belongs to the end
_LOOP = 30  # how far an edge between two rows of one node stands off
_LEAST = 2  # pixels; a line has no breadth of its own


def node_of(cell: Cell, name: Hashable, is_group: bool = False) -> Node:
    width, height = (max(side, _LEAST) for side in size_of(cell.bounds))
    node = Node(name, dict(cell.data), centre=middle(cell.box), size=(width, height), origin=cell)
    node.outline = "none" if cell.is_edge else outline_of(cell.style)
    if cell.text:
        label = label_of(cell, "inside")
        if (
            cell.is_shape
            and not holds(cell.bounds, text_centre(cell, label.size))
            and not _has_header(cell)
        ):
            label.slot = "node" if node.outline != "none" else "inside"
        node.labels.append(label)
    node.data["label"] = cell.text
    if not is_group and (texts := _compartments(cell))[1:]:
        node.data |= {"compartments": texts, "label": "\n".join(filter(None, texts))}
    if colour := colour_of(cell.style, "fillColor"):
        node.data["color"] = colour
    if _has_header(cell):
        left, bottom, right, top = cell.box
        depth = number(cell.style.get("startSize", _HEADER)) or 0
        if cell.style.get("horizontal") == "0":
            node.header, node.upright = (left, bottom, min(left + depth, right), top), True
        else:
            node.header = left, max(top - depth, bottom), right, top
    return node


def label_of(cell: Cell, slot: Slot) -> Label:
    text, font = cell.text, number(cell.style.get("fontSize")) or FONT
    wraps = cell.is_shape and cell.style.get("whiteSpace") == "wrap" and font > 0
    width, height = size_of(cell.box)[:: -1 if cell.style.get("horizontal") == "0" else 1]
    size = measured(wrapped(text, max(width / font, 1)) if wraps else text, font)
    if wraps and slot == "inside" and cell.style.get("verticalLabelPosition", "middle") == "middle":
        size = min(size[0], width), min(size[1], height)  # the author has seen to it that it fits
    return Label(text, size, slot, cell)


def text_centre(cell: Cell, size: Place) -> Place:
    (x, y), (dx, dy) = label_centre(cell.box, size, cell.style), cell.offset()
    return (x, y) if cell.is_relative else (x + dx, y + dy)


def edge_of(cell: Cell, ends: Sequence[Cell | None], nodes: Sequence[Node]) -> Edge:
    style = cell.style
    edge = Edge(nodes[0].name, nodes[1].name, dict(cell.data), origin=cell)
    edge.arrows = read_arrow(style, "start"), read_arrow(style, "end")
    edge.rounded = style.get("rounded") != "0"  # an edge that does not say is round
    edge.points = _route(cell, [end.bounds if end else node.box for end, node in zip(ends, nodes)])
    tail, head = (_part(end, node) for end, node in zip(ends, nodes))
    edge.parts = tail, head
    if tail and head and nodes[0] is nodes[1] and not cell.waypoints():  # it shows at the right
        right, (_, y) = nodes[0].box[2], middle(nodes[0].box)
        steps = (0, tail), (_LOOP, tail), (_LOOP, head), (0, head)
        edge.points = [(right + step, y + middle(part)[1]) for step, part in steps]
    if colour := colour_of(style, "strokeColor"):
        edge.data["color"] = colour
    if style.get("dashed") == "1":
        edge.data["style"] = "dotted" if style.get("dashPattern", "").startswith("1 ") else "dashed"
    for own in cell, *cell.children:
        if own.text and own.element.get("visible") != "0":
            at = number(own.geometry.get("x")) or 0
            near = own is not cell and abs(at) >= _NEAR_AN_END
            edge.labels.append(label_of(own, "edge" if not near else "tail" if at < 0 else "head"))
    return edge


def _has_header(cell: Cell) -> bool:
    return cell.style.get("shape") in ("swimlane", "table", "tableRow")


def _compartments(cell: Cell) -> list[str]:
    """Of a class or a table: a list of rows parted by lines, or one text parted by rules."""
    if cell.style.get("html") == "1" and "<hr" in cell.value:
        return [without_html(part) for part in re.split("<hr\\b[^<>]*>", cell.value)]
    rows = [row for row in cell.children if row.is_row and row.element.get("visible") != "0"]
    if cell.style.get("childLayout") == "tableLayout" and cell.element.get("collapsed") != "1":
        return [cell.text, *map(_row_text, rows)]
    parts: list[list[str]] = [[]] if rows and cell.element.get("collapsed") != "1" else []
    for row in rows if parts else ():
        if row.style.get("shape") == "line":
            parts.append([])
        else:
            parts[-1].append(_row_text(row))
    return [cell.text, *("\n".join(filter(None, part)) for part in parts)]


def _row_text(row: Cell) -> str:
    return " ".join(filter(None, (own.text for own in (row, *row.children))))


def _part(end: Cell | None, node: Node) -> Box | None:
    """The row or port at which an edge ends; for a cell of a table, its row."""
    if end is None or end is node.origin or node.origin.element.get("collapsed") == "1":
        return None
    if end.is_row and end.owner and end.owner.is_row and end.owner is not node.origin:
        end = end.owner
    (x, y), box = middle(node.box), end.bounds
    return box[0] - x, box[1] - y, box[2] - x, box[3] - y


def _route(cell: Cell, boxes: Sequence[Box]) -> list[Place]:
    """Much as draw.io shows it. The file has only the waypoints, and maybe the ends."""
    ends = [_fixed_end(cell, word, box) for word, box in zip(("exit", "entry"), boxes)]
    inner, style = cell.waypoints(), cell.style.get("edgeStyle", "none")
    if style == "none":
        return [ends[0] or middle(boxes[0]), *inner, ends[1] or middle(boxes[1])]
    # An end that is not fixed slides along its side, to where the edge runs straight.
    shared = [(max(b[k] for b in boxes), min(b[k + 2] for b in boxes)) for k in (0, 1)]
    between = sum(shared[0]) / 2, sum(shared[1]) / 2
    targets = (inner[0], inner[-1]) if inner else (ends[1] or between, ends[0] or between)
    first, last = (end or _facing(box, target) for end, box, target in zip(ends, boxes, targets))
    sideways = [not box[0] < at[0] < box[2] for at, box in zip((first, last), boxes)]
    if not inner and sideways[0] == sideways[1] and first[0] != last[0] and first[1] != last[1]:
        inner = [(between[0], first[1]) if sideways[0] else (first[0], between[1])]
    route, level = [first], sideways[0]
    for point in [*inner, last]:
        (x, y), ending = route[-1], point is last
        if x != point[0] and y != point[1]:
            level = not sideways[1] if ending else level
            route.append((point[0], y) if level else (x, point[1]))
        if point != route[-1]:
            level = point[1] != route[-1][1]  # the next segment turns
            route.append(point)
    return route if route[1:] else [first, last]


def _fixed_end(cell: Cell, word: str, box: Box) -> Place | None:
    across, down = (number(cell.style.get(word + axis)) for axis in "XY")
    if across is None or down is None or max(abs(across), abs(down)) > 2:
        return None
    return box[0] + across * size_of(box)[0], box[3] - down * size_of(box)[1]


def _facing(box: Box, target: Place) -> Place:
    """The point on the box in line with the target, or else the middle of the side towards it."""
    x, y = (min(max(target[k], box[k]), box[k + 2]) for k in (0, 1))
    if x != target[0] and y != target[1]:
        return (
            (x, middle(box)[1]) if abs(x - target[0]) > abs(y - target[1]) else (middle(box)[0], y)
        )
    return x, y
