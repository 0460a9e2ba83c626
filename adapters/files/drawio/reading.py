"""A draw.io file as pages of nodes, groups and edges."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Hashable
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.drawio.anchors import along
from nx_orthocompact.adapters.files.drawio.cells import Cell, read_cells
from nx_orthocompact.adapters.files.drawio.elements import edge_of, label_of, node_of, text_centre
from nx_orthocompact.adapters.files.drawio.pages import Model, models
from nx_orthocompact.adapters.files.drawio.roles import ENDS, Roles
from nx_orthocompact.adapters.files.editors.captions import label_attributes, slot_along
from nx_orthocompact.adapters.files.editors.nearness import abut, close_pairs, distance
from nx_orthocompact.adapters.files.model import Node, Page
from nx_orthocompact.adapters.files.syntax.xml import XmlFile, parse_xml
from nx_orthocompact.adapters.pictures.boxes import about, holds
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import hull, middle, size_of

_BESIDE = 12  # pixels within which a loose text names an edge
_FREE_END = 2, 2


class Source(NamedTuple):
    """The origin of a page."""

    file: XmlFile
    model: Model
    cells: list[Cell]
    roles: Roles


def read_pages(text: str) -> list[Page]:
    """The first that is a graph comes first. Those that are none are not marked as drawn."""
    file = parse_xml(text)
    pages = []
    for model in models(file):
        cells = read_cells(model.root)
        pages.append(_Reader(Source(file, model, cells, Roles(cells))).page)
    if not pages:
        raise InputError("this draw.io file has no page with anything on it")
    possible = [page for page in pages if not _is_sequence(page.origin)]
    if not possible:
        raise InputError(
            "this is a sequence diagram, whose arrows would lose their order; it is not drawn"
        )
    first = max(possible, key=lambda page: (page.drawn, bool(page.edges), bool(page.nodes)))
    first.drawn = True
    return [first, *(page for page in pages if page is not first)]


def _is_sequence(source: Source) -> bool:
    return any(cell.style.get("shape") == "umlLifeline" for cell in source.cells)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.roles = roles = source.roles
        self.page = Page(True, data={"name": source.model.title}, origin=source)
        # A key to a notation has arrows too, but few that join two shapes.
        whole = sum(all(ends) for ends in roles.ends.values())
        self.page.drawn = 2 * whole > len(roles.ends) and not _is_sequence(source)

        units = [cell for cell in roles.shapes if roles.unit(cell) is cell]
        self.nodes = {
            cell: node_of(cell, name, cell in roles.groups) for cell, name in _names(units).items()
        }
        for cell in roles.shapes:
            unit = roles.unit(cell)
            hidden = any(up.element.get("collapsed") == "1" for up in roles.around(cell))
            if unit is not cell and not cell.is_row and not hidden:
                self.nodes[unit].attached.append(node_of(cell, ("cell", cell.id)))
        self._unwrap()
        self._attach_neighbours()
        self._mark_lanes()
        for cell, node in self.nodes.items():
            holder = next((up for up in roles.around(cell) if up in self.nodes), None)
            node.parent = self.nodes[holder].name if holder in roles.groups and holder else None
            node.note = cell not in roles.joined and cell not in roles.groups
            self.page.add(node)
        for cell, ends in roles.ends.items():
            self._add_edge(cell, ends)
        self._take_edge_texts()
        for edge in self.page.edges:
            edge.data |= label_attributes(edge.labels)
        for cell in roles.stranded if self.page.drawn else ():
            warn(f"edge {cell.id!r} ends on another edge, and is left for draw.io to route")

    def _is_loose(self, cell: Cell) -> bool:
        return (
            cell in self.nodes and cell not in self.roles.joined and cell not in self.roles.groups
        )

    def _unwrap(self) -> None:
        """Shapes that were grouped with a single node, such as an icon's caption, go with it."""
        held = defaultdict(list)
        for cell in self.nodes:
            held[self.roles.holder[cell]].append(cell)
        for wrapper in [cell for cell in self.nodes if cell in self.roles.groups]:
            cores = [cell for cell in held[wrapper] if not self._is_loose(cell)]
            plain = (
                "group" in wrapper.style and not wrapper.text and wrapper not in self.roles.joined
            )
            if plain and len(cores) == 1 and cores[0] not in self.roles.groups:
                del self.nodes[wrapper]
                for cell in filter(self._is_loose, held[wrapper]):
                    self._attach(cell, cores[0])

    def _attach_neighbours(self) -> None:
        """A shape without edges that touches a larger one, or one with edges, goes with it."""
        by_size = sorted(self.nodes, key=lambda cell: math.prod(size_of(cell.bounds)))
        rank = {cell: (not self._is_loose(cell), i) for i, cell in enumerate(by_size)}
        for cell in filter(self._is_loose, by_size):
            hosts = [
                other
                for other in self.roles.near[cell]
                if other in self.nodes
                and other not in self.roles.groups
                and rank[other] > rank[cell]
                and self.roles.holder[other] is self.roles.holder[cell]
            ]
            # What touches several nodes lies behind them, and belongs to none.
            if hosts and sum(not self._is_loose(host) for host in hosts) < 2:
                self._attach(cell, max(hosts, key=rank.__getitem__))

    def _attach(self, cell: Cell, host: Cell) -> None:
        node, own = self.nodes[host], self.nodes.pop(cell)
        caption = _is_text(own) and host in self.roles.joined
        if caption and not holds(node.box, middle(own.box)):
            node.labels.append(label_of(cell, "node"))
            node.data["label"] = "\n".join(label.text for label in node.labels)
        else:
            node.attached += [own, *own.attached]
            own.attached = []

    def _mark_lanes(self) -> None:
        """Lanes in a pool, lanes that merely abut, and a frame with ports on it stay in shape."""
        for cell, node in self.nodes.items():
            others = (other for other in self.roles.near[cell] if other in self.roles.groups)
            if cell in self.roles.groups or "swimlane" in cell.style:
                node.lane = cell.is_row or any(abut(cell.box, other.box) for other in others)
            if cell.is_relative and cell in self.roles.joined and cell.owner in self.nodes:
                self.nodes[cell.owner].lane = True
        for cell in [cell for cell in self.nodes if cell.is_relative and self._is_loose(cell)]:
            del self.nodes[cell]  # an ornament of a frame, which draw.io moves with it

    def _add_edge(self, cell: Cell, ends: list[Cell | None]) -> None:
        nodes = []
        for shape, end in zip(ends, ENDS):
            if shape:
                nodes.append(self.nodes[self.roles.unit(shape)])
            else:
                at = cell.free_end(end)
                nodes.append(
                    Node((end, cell.id), {"label": ""}, None, False, at, _FREE_END, "none")
                )
                self.page.add(nodes[-1])
        for node, other in (nodes, nodes[::-1]):
            if node.origin is None:  # a free end stays in the frames that it shares with the other
                frames = (self.page.nodes[up] for up in self.page.lineage(other.name)[::-1])
                node.parent = next((f.name for f in frames if holds(f.box, middle(node.box))), None)
        edge = edge_of(cell, ends, nodes)
        self.page.edges.append(edge)

    def _take_edge_texts(self) -> None:
        """People also label an edge by putting a text beside it."""
        texts = [n for cell, n in self.nodes.items() if n.note and not n.lane and _is_text(n)]
        runs = [(edge, hull(pair)) for edge in self.page.edges for pair in pairwise(edge.points)]
        boxes: list[Box] = [_inked(node) for node in texts] + [box for _, box in runs]
        best: dict[int, tuple[float, int]] = {}
        for i, j in close_pairs(boxes if texts else [], _BESIDE):
            if i < len(texts) <= j:
                edge, centre = runs[j - len(texts)][0], middle(boxes[i])
                if (gap := distance(boxes[i], along(edge.points, centre)[1] * 2)) <= _BESIDE:
                    best[i] = min(best.get(i, (gap, j)), (gap, j))
        for i, (_, j) in best.items():
            edge = runs[j - len(texts)][0]
            slot = slot_along(edge.points, middle(boxes[i]), "", 1 + _is_multiplicity(texts[i]))
            edge.labels.append(label_of(texts[i].origin, slot))
            del self.page.nodes[texts[i].name]


def _names(cells: list[Cell]) -> dict[Cell, Hashable]:
    """A node is named by its text if no other has the same, and otherwise by its id."""
    titles = {cell: " ".join(cell.text.split()) if len(cell.text) < 80 else "" for cell in cells}
    counts = Counter([*titles.values(), *(cell.id for cell in cells)])
    return {
        cell: title if title and counts[title] == 1 else cell.id for cell, title in titles.items()
    }


def _is_text(node: Node) -> bool:
    return (
        node.outline == "none" and bool(node.labels) and not node.attached and node.origin.is_shape
    )


def _is_multiplicity(node: Node) -> bool:
    return bool(re.fullmatch(r"[\d*nmNM. ]+", node.labels[0].text))


def _inked(node: Node) -> Box:
    size: Place = label_of(node.origin, "edge").size
    return about(text_centre(node.origin, size), size)
