"""A draw.io file with new geometry, and nothing else changed."""

from itertools import pairwise
from xml.etree.ElementTree import SubElement

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.drawio import placing
from nx_orthocompact.adapters.files.drawio.anchors import label_centre
from nx_orthocompact.adapters.files.drawio.cells import Cell
from nx_orthocompact.adapters.files.drawio.elements import text_centre
from nx_orthocompact.adapters.files.drawio.pages import pack
from nx_orthocompact.adapters.files.drawio.reading import Source
from nx_orthocompact.adapters.files.drawio.roles import ENDS
from nx_orthocompact.adapters.files.drawio.styles import corner_style, restyled
from nx_orthocompact.adapters.files.editors.nearness import overlap
from nx_orthocompact.adapters.files.model import Edge, Label, Node, Page
from nx_orthocompact.adapters.files.syntax.xml import child, write_xml
from nx_orthocompact.adapters.pictures.boxes import about
from nx_orthocompact.model.rectangles import hull, middle, size_of, union

# With these draw.io would route the edge in its own way.
_ROUTING = dict.fromkeys(("curved", "elbow", "noEdgeStyle", "loopStyle", "perimeterSpacing"))
_ROUTING |= dict.fromkeys(("sourcePerimeterSpacing", "targetPerimeterSpacing"))
_LEAST = 2  # a thinner shape was made this broad for the layout


def rewrite(pages: list[Page]) -> bytes:
    for page in pages:
        source: Source = page.origin
        boxes = _new_boxes(page)
        for cell in source.cells:
            _move(cell, boxes, cell in source.roles.lines)
        for node in page.nodes.values():
            for label in node.labels:
                if label.box and label.origin is node.origin:
                    cell = label.origin
                    placing.put_label(cell.geometry, label.box, boxes[cell], cell.style)
        _clear_titles(page, boxes)
        for edge in page.edges:
            _reroute(edge, source.roles.ends[edge.origin], boxes, page.corner_radius)
        for cell in source.roles.stranded:
            placing.put_waypoints(cell.geometry, [], (0, 0))
        pack(source.model)
    return write_xml(pages[0].origin.file)


def _new_boxes(page: Page) -> dict[Cell, Box]:
    """Of every cell. One that the layout never saw goes with its parent."""
    nodes = [shape for node in page.nodes.values() for shape in (node, *node.attached)]
    placed = {node.origin: _unrotated(node) for node in nodes if node.origin}
    owners: list[Node | Edge] = [*page.nodes.values(), *page.edges]
    for owner in owners:
        own = owner.origin
        texts = (
            label for label in owner.labels if label.origin is not own and label.origin.is_shape
        )
        placed |= {label.origin: _text_box(label) for label in texts}
    boxes: dict[Cell, Box] = {}
    for cell in page.origin.cells:
        boxes[cell] = placed.get(cell) or _following(cell, boxes)
    for cell in page.origin.cells[::-1]:  # a bare group has no box but that of its shapes
        held = [boxes[own] for own in cell.children if own in placed]
        if "group" in cell.style and cell not in placed and held:
            boxes[cell] = union(held)
    return boxes


def _unrotated(node: Node) -> Box:
    """The cell's own box, grown as much as the node has."""
    cell: Cell = node.origin
    growth = [now - max(was, _LEAST) for now, was in zip(size_of(node.box), size_of(cell.bounds))]
    if 45 < cell.rotation % 180 < 135:
        growth.reverse()
    width, height = (side + more for side, more in zip(size_of(cell.box), growth))
    return about(middle(node.box), (width, height))


def _text_box(label: Label) -> Box:
    """Of a loose text, so that its letters stand in the room that they were given."""
    cell: Cell = label.origin
    if label.box is None:
        return cell.box
    return _shifted(cell.box, text_centre(cell, label.size), middle(label.box))


def _following(cell: Cell, boxes: dict[Cell, Box]) -> Box:
    if cell.owner is None:
        return cell.box
    old, new = cell.owner.box, boxes[cell.owner]
    box = _shifted(cell.box, (old[0], old[3]), (new[0], new[3]))
    if cell.is_relative:  # it keeps its shares of the sides
        shares = [float(cell.geometry.get(axis, 0)) for axis in "xy"]
        across, down = (s * (a - b) for s, a, b in zip(shares, size_of(new), size_of(old)))
        return _shifted(box, (0, down), (across, 0))
    if cell.is_row and abs(cell.box[2] - old[2]) < 1:  # it stays as wide as its node
        return box[0], box[1], new[2], box[3]
    return box


def _shifted(box: Box, start: Place, stop: Place) -> Box:
    x, y = stop[0] - start[0], stop[1] - start[1]
    return box[0] + x, box[1] + y, box[2] + x, box[3] + y


def _corner(cell: Cell, boxes: dict[Cell, Box]) -> Place:
    return (boxes[cell.owner][0], boxes[cell.owner][3]) if cell.owner else (0, 0)


def _move(cell: Cell, boxes: dict[Cell, Box], is_line: bool) -> None:
    box, corner = boxes[cell], _corner(cell, boxes)
    if (cell.is_shape or cell.is_edge) and child(cell.element, "mxGeometry") is None:
        own = {"as": "geometry"} | ({"relative": "1"} if cell.is_edge else {})
        SubElement(cell.element, "mxGeometry", own)
    if is_line:
        for point in cell.geometry.iter("mxPoint"):
            if point.get("as") != "offset":
                at = _shifted(cell.place_of(point) * 2, cell.box[:2], box[:2])[:2]
                placing.put_point(point, at, corner)
    elif cell.is_relative:
        wanted = _shifted(cell.offset() * 2, _following(cell, boxes)[:2], box[:2])[:2]
        if max(abs(a - b) for a, b in zip(wanted, cell.offset())) > 1e-6:
            placing.put_point(placing.part(cell.geometry, "offset"), wanted, (0, 0))
    elif cell.is_shape:
        placing.put_box(cell.geometry, box, corner)


def _clear_titles(page: Page, boxes: dict[Cell, Box]) -> None:
    """The title of a group stays where its style puts it, unless something now covers it there."""
    ink = [hull(pair) for edge in page.edges for pair in pairwise(edge.points)]
    labels = [*(n.labels for n in page.nodes.values()), *(edge.labels for edge in page.edges)]
    ink += (label.box for own in labels for label in own if label.box)
    for group in page.nodes.values():
        if group.title_room and group.labels and not group.upright:
            cell, size = group.origin, group.labels[0].size
            x, y = label_centre(boxes[cell], size, cell.style)
            usual = about((x + cell.offset()[0], y + cell.offset()[1]), size)
            if any(overlap(usual, box) for box in ink):
                room = about((middle(group.title_room)[0], middle(usual)[1]), size)
                placing.put_label(cell.geometry, room, boxes[cell], cell.style)


def _reroute(
    edge: Edge, ends: list[Cell | None], boxes: dict[Cell, Box], radius: float | None
) -> None:
    cell: Cell = edge.origin
    route, corner = edge.points, _corner(cell, boxes)
    changes: dict[str, object] = {**_ROUTING, "edgeStyle": "orthogonalEdgeStyle"}
    if radius is not None:
        changes |= corner_style(radius)
    glued = []
    for k, (end, word, shape) in enumerate(zip(ENDS, ("exit", "entry"), ends)):
        at = route[-k] if route else None
        if shape and shape.id == cell.element.get(end):
            shape = _shown(shape)
            changes |= placing.end_style(word, at, boxes[shape], shape.style)
        elif at:
            placing.put_point(placing.part(cell.geometry, f"{end}Point"), at, corner)
        glued.append(boxes[shape] if shape else (0, 0, 0, 0))
    cell.element.set("style", restyled(cell.element.get("style", ""), changes))
    placing.put_waypoints(cell.geometry, route and placing.waypoints(route, glued), corner)
    for label in edge.labels:
        if label.box and not label.origin.is_shape:
            own = label.origin
            placing.put_edge_label(own.geometry, label.box, route, own.style, label.slot)


def _shown(shape: Cell) -> Cell:
    """draw.io ends an edge on the outermost folded shape round its own."""
    found = shape
    while shape.owner:
        shape = shape.owner
        found = shape if shape.element.get("collapsed") == "1" else found
    return found
