"""The cells of a draw.io page, at their places on the page and with y upwards.

In the file y grows downwards, and a cell is measured from the top left corner of its parent.
"""

import math
import re
from dataclasses import dataclass, field
from xml.etree.ElementTree import Element

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.drawio.styles import parse_style
from nx_orthocompact.adapters.files.editors.captions import without_html
from nx_orthocompact.adapters.files.model import number, pixels
from nx_orthocompact.adapters.files.syntax.xml import child, children, local
from nx_orthocompact.adapters.networkx.groups import MAX_GROUP_DEPTH
from nx_orthocompact.adapters.pictures.boxes import about
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import hull, middle, size_of


@dataclass(eq=False)
class Cell:
    id: str
    element: Element  # mxCell
    data: dict[str, str]  # the user's own attributes
    value: str
    style: dict[str, str]
    parent: "Cell | None" = None
    children: list["Cell"] = field(default_factory=list)
    box: Box = (0, 0, 0, 0)  # before it is rotated; of an edge, round its points

    @property
    def geometry(self) -> Element:
        found = child(self.element, "mxGeometry")
        return Element("mxGeometry") if found is None else found

    @property
    def is_edge(self) -> bool:
        return self.element.get("edge") == "1"

    @property
    def is_shape(self) -> bool:
        """A vertex that is not the label of an edge."""
        return self.element.get("vertex") == "1" and not (self.parent and self.parent.is_edge)

    @property
    def is_relative(self) -> bool:
        """Whether it is placed by shares of its parent's sides, as ports are."""
        return self.is_shape and self.geometry.get("relative") == "1" and self.owner is not None

    @property
    def is_row(self) -> bool:
        """Whether its parent stacks it with the others, as in a class, a table or a pool."""
        above = self.owner if self.is_shape else None
        layouts = [up.style.get("childLayout") for up in (above, above and above.owner) if up]
        return layouts[:1] == ["stackLayout"] or "tableLayout" in layouts

    @property
    def owner(self) -> "Cell | None":
        """The parent, if that is a shape and not a layer."""
        return self.parent if self.parent and self.parent.is_shape else None

    @property
    def corner(self) -> Place:
        """Where its coordinates are counted from."""
        return (self.owner.box[0], self.owner.box[3]) if self.owner else (0, 0)

    @property
    def rotation(self) -> float:
        """In degrees, clockwise."""
        return 0 if self.is_edge else number(self.style.get("rotation")) or 0

    @property
    def bounds(self) -> Box:
        """The box round it as it is seen."""
        cos, sin = (abs(round(f(math.radians(self.rotation)), 9)) for f in (math.cos, math.sin))
        width, height = size_of(self.box)
        return about(middle(self.box), (width * cos + height * sin, width * sin + height * cos))

    @property
    def text(self) -> str:
        return without_html(self.value) if self.style.get("html") == "1" else self.value.strip()

    def named(self, name: str) -> Element | None:
        """A part of its geometry: "offset", "points", "sourcePoint" or "targetPoint"."""
        return next((part for part in self.geometry if part.get("as") == name), None)

    def offset(self) -> Place:
        point = self.named("offset")
        x, y = pixels({} if point is None else point, "x y", f"cell {self.id!r}")
        return x, -y

    def place_of(self, point: Element) -> Place:
        x, y = pixels(point, "x y", f"cell {self.id!r}")
        return self.corner[0] + x, self.corner[1] - y

    def waypoints(self) -> list[Place]:
        return [self.place_of(point) for point in children(self.named("points"), "mxPoint")]

    def free_end(self, end: str) -> Place | None:
        point = self.named(f"{end}Point")
        return None if point is None else self.place_of(point)


def read_cells(model: Element) -> list[Cell]:
    """Those that can be seen, each after its parent."""
    cells: dict[str, Cell] = {}
    root = child(model, "root")
    for i, outer in enumerate(filter(local, () if root is None else root), 1):
        element = outer if local(outer) == "mxCell" else child(outer, "mxCell")
        if element is not None:
            cell = _cell(outer, element, outer.get("id") or element.get("id") or f"cell {i}")
            if cells.setdefault(cell.id, cell) is not cell:
                raise InputError(f"two cells have the id {cell.id!r}; give each its own")
    for cell in cells.values():
        cell.parent = cells.get(cell.element.get("parent", ""))
        if cell.parent:
            cell.parent.children.append(cell)
    for cell in cells.values():
        up: Cell | None = cell
        for _ in range(MAX_GROUP_DEPTH):
            up = up and up.parent
        if up:
            raise InputError(f"cell {cell.id!r} is in itself, or more than {MAX_GROUP_DEPTH} deep")
    found, pending = [], [cell for cell in cells.values() if not cell.parent][::-1]
    while pending:
        cell = pending.pop()
        if cell.element.get("visible") != "0":
            _measure(cell)
            found.append(cell)
            pending += cell.children[::-1]
    return found


def _cell(outer: Element, element: Element, id_: str) -> Cell:
    """A cell with attributes of the user's own is wrapped in an element that holds them."""
    data = {} if outer is element else dict(outer.attrib)
    value = element.get("value", "") if outer is element else data.pop("label", "")
    data.pop("id", None)
    if data.pop("placeholders", None) == "1":
        value = re.sub("%([^%]+)%", lambda match: data.get(match[1], match[0]), value)
    return Cell(id_, element, data, value, parse_style(element.get("style", "")))


def _measure(cell: Cell) -> None:
    if cell.is_edge:
        ends = filter(None, (cell.free_end("source"), cell.free_end("target")))
        cell.box = hull([*ends, *cell.waypoints()] or [cell.corner])
    elif cell.is_shape:
        x, y, width, height = pixels(cell.geometry, "x y width height", f"cell {cell.id!r}")
        if cell.is_relative and cell.owner:
            (across, down), (dx, dy) = size_of(cell.owner.box), cell.offset()
            x, y = x * across + dx, y * down - dy
        left, top = cell.corner[0] + x, cell.corner[1] - y
        cell.box = left, top - abs(height), left + abs(width), top
