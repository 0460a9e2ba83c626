"""What each shape on a page is to the layout. draw.io knows only shapes, so it is told by use.

A shape is a group if something that an edge joins lies loose in it, as its child or merely within
its outline. Any other shape moves as one with all that it holds: a class with its rows, a legend
with its samples.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.drawio.cells import Cell
from nx_orthocompact.adapters.files.drawio.styles import outline_of
from nx_orthocompact.adapters.files.editors.nearness import close_pairs, distance
from nx_orthocompact.adapters.networkx.groups import MAX_GROUP_DEPTH
from nx_orthocompact.adapters.pictures.boxes import holds
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import grown, size_of

ENDS = "source", "target"

_TOUCH = 5  # pixels within which things look joined


class Roles:
    def __init__(self, cells: Sequence[Cell]) -> None:
        by_id = {cell.id: cell for cell in cells}
        shapes = [cell for cell in cells if cell.is_shape]
        self.ends: dict[Cell, list[Cell | None]] = {}  # of the edges; None for a free end
        self.lines: list[Cell] = []  # edges that join nothing, and move as shapes do
        self.stranded: list[Cell] = []  # edges that end on an edge
        edges = [cell for cell in cells if cell.is_edge]
        touched = _touched(edges, shapes)
        for edge in edges:
            named = [edge.element.get(end) for end in ENDS]
            ends = [by_id.get(name or "") or touched.get((edge, e)) for name, e in zip(named, ENDS)]
            if ends[0] is ends[1] and not any(named):
                self.lines.append(edge)
            elif any(end and not end.is_shape for end in ends):
                self.stranded.append(edge)
            elif all(own or edge.free_end(end) for own, end in zip(ends, ENDS)) and any(ends):
                self.ends[edge] = ends
        self.shapes = [*shapes, *self.lines]
        self.near = _neighbours(self.shapes)
        self._order = {cell: i for i, cell in enumerate(cells)}
        self.parts = {cell for cell in shapes if cell.is_row or cell.is_relative}
        self.holder = {cell: cell.owner for cell in self.shapes}
        for cell in self.shapes:
            if cell not in self.parts:
                self.holder[cell] = self._holder(cell)
        self._find_perched()
        self.groups = self._groups()
        self.joined = {self.unit(end) for ends in self.ends.values() for end in ends if end}

    def around(self, cell: Cell) -> list[Cell]:
        """The shapes that hold it, from the inside out."""
        found: list[Cell] = []
        while up := self.holder[found[-1] if found else cell]:
            found.append(up)
            if len(found) > MAX_GROUP_DEPTH:
                raise InputError(f"cell {cell.id!r} lies in more than {MAX_GROUP_DEPTH} shapes")
        return found

    def unit(self, cell: Cell) -> Cell:
        """The group that it is, or the outermost shape that it moves with."""
        chain = [cell, *self.around(cell)]
        return next((up for up in chain[::-1] if up not in self.groups), cell)

    def _holder(self, cell: Cell) -> Cell | None:
        """The smallest shape round it that is no further out than its parent."""
        around = [
            other
            for other in self.near[cell]
            if other.is_shape
            and _area(other.bounds) > _area(cell.bounds)
            and all(holds(grown(other.bounds, 1), p) for p in (cell.bounds[:2], cell.bounds[2:]))
            and outline_of(other.style) != "none"
            and (cell.owner is None or cell.owner in _owners(other))
            # A frame that is drawn over the rest must be a plain one.
            and (self._order[other] < self._order[cell] or not other.children)
        ]
        around.sort(key=lambda other: _area(other.bounds))
        return next((other for other in around if cell not in self.around(other)), cell.owner)

    def _find_perched(self) -> None:
        """A small shape across the border of a node, as BPMN's boundary events, is a part of it."""
        joined = {end for ends in self.ends.values() for end in ends}
        holders = set(self.holder.values())
        for cell in self.shapes:
            if cell in joined and cell not in self.parts and cell not in holders:
                inner = grown(cell.bounds, -min(size_of(cell.bounds)) / 4)
                for other in self.near[cell]:
                    leaf = other in joined and other not in holders and other not in self.parts
                    larger = _area(other.bounds) > 2 * _area(cell.bounds)
                    if leaf and larger and distance(inner, other.bounds) == 0:
                        self.holder[cell] = other
                        self.parts.add(cell)

    def _groups(self) -> set[Cell]:
        groups: set[Cell] = set()
        for end in (end for ends in self.ends.values() for end in ends if end):
            chain = [end, *self.around(end)]
            folded = [i for i, up in enumerate(chain) if up.element.get("collapsed") == "1"]
            chain = chain[max(folded, default=0) :]
            loose = next(i for i, up in enumerate(chain) if up not in self.parts)
            groups.update(chain[loose + 1 :])
        for cell in self.shapes:  # the lanes of a pool, also where they are empty
            if cell.is_row and cell.owner in groups and cell.element.get("collapsed") != "1":
                groups.add(cell)
        return groups


def _neighbours(shapes: Sequence[Cell]) -> dict[Cell, list[Cell]]:
    near: dict[Cell, list[Cell]] = defaultdict(list)
    for i, j in close_pairs([cell.bounds for cell in shapes], _TOUCH):
        near[shapes[i]].append(shapes[j])
    return near


def _touched(edges: Sequence[Cell], shapes: Sequence[Cell]) -> dict[tuple[Cell, str], Cell]:
    """An end that was dropped on the border of a shape, but not glued to it, looks joined."""
    free: list[tuple[Cell, str, Place]] = [
        (edge, end, at)
        for edge in edges
        for end in ENDS
        if not edge.element.get(end) and (at := edge.free_end(end))
    ]
    found: dict[tuple[Cell, str], Cell] = {}
    boxes = [*(at * 2 for *_, at in free), *(cell.bounds for cell in shapes)]
    for i, j in close_pairs(boxes if free else [], _TOUCH):
        if i < len(free) <= j:
            (edge, end, at), shape = free[i], shapes[j - len(free)]
            if not holds(grown(shape.bounds, -_TOUCH), at) and "group" not in shape.style:
                best = found.get((edge, end), shape)
                found[edge, end] = min(best, shape, key=lambda cell: _area(cell.bounds))
    return found


def _owners(cell: Cell) -> Iterator[Cell]:
    while cell.owner:
        yield (cell := cell.owner)


def _area(box: Box) -> float:
    return math.prod(size_of(box))
