"""Places on the page as the numbers of a cell's geometry, for a new file or an old one."""

from xml.etree.ElementTree import Element, SubElement

from nx_orthocompact.adapters.drawing import Box, Place, plain
from nx_orthocompact.adapters.files.drawio.anchors import along, label_centre, shares_of
from nx_orthocompact.adapters.files.drawio.styles import Style
from nx_orthocompact.adapters.files.model import number
from nx_orthocompact.model.rectangles import middle, size_of


def put(element: Element, **values: float) -> None:
    """A number that has not changed keeps its spelling, and 0 may stay left out."""
    for name, value in values.items():
        if abs((number(element.get(name)) or 0) - value) > 1e-7:
            element.set(name, spelled(value))


def spelled(value: float) -> str:
    return f"{plain(round(value, 7)):.7f}".rstrip("0").rstrip(".")


def part(geometry: Element, name: str, tag: str = "mxPoint") -> Element:
    """The named part of a geometry, which is added if there is none."""
    found = next((own for own in geometry if own.get("as") == name), None)
    return SubElement(geometry, tag, {"as": name}) if found is None else found


def put_point(point: Element, at: Place, corner: Place) -> None:
    put(point, x=at[0] - corner[0], y=corner[1] - at[1])


def put_box(geometry: Element, box: Box, corner: Place) -> None:
    put_point(geometry, (box[0], box[3]), corner)
    put(geometry, width=size_of(box)[0], height=size_of(box)[1])


def put_waypoints(geometry: Element, points: list[Place], corner: Place) -> None:
    geometry[:] = [own for own in geometry if own.get("as") != "points"]
    for at in points:
        put_point(SubElement(part(geometry, "points", "Array"), "mxPoint"), at, corner)


def waypoints(route: list[Place], boxes: list[Box]) -> list[Place]:
    """The bends. From an end inside a box draw.io may set off either way, unless it is led."""
    inside = any(
        b[0] < x < b[2] and b[1] < y < b[3] for (x, y), b in zip((route[0], route[-1]), boxes)
    )
    return route[1:-1] or ([middle(route[0] + route[-1])] if inside else [])


def end_style(word: str, at: Place | None, box: Box, style: Style) -> dict[str, object]:
    """What fixes the "exit" or the "entry" of an edge on a shape; with None, what frees it."""
    keys = [word + key for key in ("X", "Y", "Dx", "Dy", "Perimeter")]
    values = [*map(spelled, shares_of(at, box, style)), 0, 0, 0] if at else [None] * len(keys)
    return dict(zip(keys, values))


def put_label(geometry: Element, room: Box, owner: Box, style: Style) -> None:
    """Move the label of a shape into the room."""
    put_point(part(geometry, "offset"), middle(room), label_centre(owner, size_of(room), style))


def put_edge_label(
    geometry: Element, room: Box, route: list[Place], style: Style, slot: str
) -> None:
    """The label of an end is counted from that end, and stays with it when the edge is moved."""
    ends = {"tail": (-1, route[0]), "head": (1, route[-1])}
    share, foot = ends.get(slot) or along(route, middle(room))
    geometry.set("relative", "1")
    put(geometry, x=share, y=0)
    put_label(geometry, room, foot * 2, style)
