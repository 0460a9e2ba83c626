"""A drawing in pixels, as every kind of picture shows it."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from itertools import chain
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.labels import as_text
from nx_orthocompact.adapters.common.names import EdgeName
from nx_orthocompact.adapters.drawing import Box, Geometry, Place, box_of
from nx_orthocompact.adapters.pictures.arrows import arrows_of
from nx_orthocompact.adapters.pictures.attributes import edge_texts, node_text, outline_of
from nx_orthocompact.adapters.pictures.boxes import holds, on_outline, scaled, towards
from nx_orthocompact.adapters.pictures.colours import INK
from nx_orthocompact.adapters.pictures.marks import Anchor, Text
from nx_orthocompact.model.rectangles import grown, hull, size_of

LabelName = tuple[str, Any]  # as in Drawing.labels

_CORNERS = {"box": 2, "pill": 5, "rounded": 10}  # radii


class Caption(NamedTuple):
    text: str
    at: Place
    font: float
    inside: bool = False  # its node
    anchor: Anchor = "middle"
    bold: bool = False
    upright: bool = False

    def mark(self, colour: str = INK, italic: bool = False) -> Text:
        style = self.bold, italic, self.upright
        return Text(self.text, self.at, self.font, self.anchor, colour, *style)


class Compartment(NamedTuple):
    box: Box
    caption: Caption


class Figure(NamedTuple):
    """A node as it is painted."""

    box: Box
    outline: str  # as the attribute has it, or "pill" for a point that has grown

    def corner(self) -> float:
        """The radius of a rectangle's corners."""
        return min(_CORNERS.get(self.outline, 0), min(size_of(self.box)) / 2)


@dataclass(frozen=True)
class Scene:
    scale: float
    radius: float  # of a point
    figures: dict[Hashable, Figure]
    routes: dict[EdgeName, list[Place]]  # from outline to outline
    arrows: dict[EdgeName, tuple[str, str]]
    frames: dict[Hashable, Box]
    corner_radius: float | None  # of the bends; None leaves it to `setbacks`
    captions: dict[LabelName, Caption] = field(default_factory=dict)
    compartments: dict[Hashable, list[Compartment]] = field(default_factory=dict)  # from the top

    def lettering(self) -> Iterator[tuple[LabelName, Caption]]:
        """All the text."""
        yield from self.captions.items()
        for v, stack in self.compartments.items():
            yield from ((("node", v), caption) for _, caption in stack if caption.text)

    def rules(self) -> Iterator[tuple[Hashable, list[Place]]]:
        """The lines between the compartments of each node."""
        for v, stack in self.compartments.items():
            yield from ((v, [(left, top), (right, top)]) for (left, _, right, top), _ in stack[1:])

    def bounds(self) -> Box:
        boxes = [*(figure.box for figure in self.figures.values()), *self.frames.values()]
        boxes += (caption.mark().box() for caption in self.captions.values())
        corners = (corner for box in boxes for corner in (box[:2], box[2:]))
        return hull([*corners, *chain(*self.routes.values())])


def bare_scene(drawing: Geometry, scale: float, radius: float) -> Scene:
    """The scene without its text."""
    look, figures = drawing._look, {}
    for v, size in drawing.sizes.items():
        box = scaled(box_of(drawing, v), scale)
        if v in look.boxes:
            figures[v] = Figure(box, outline_in(drawing, v))
        else:
            figures[v] = Figure(grown(box, radius), "pill" if any(size) else "ellipse")
    routes = {}
    for edge in drawing.routes:
        line = [(x * scale, y * scale) for x, y in outlined(drawing, edge)]
        for v, end, inner in (edge[0], 0, 1), (edge[1], -1, -2):
            if v not in look.boxes and holds(figures[v].box, line[end]):
                line[end] = towards(line[end], line[inner], radius)
        routes[edge] = line
    arrows = {edge: arrows_of(look.edges.get(edge, {}), look.directed) for edge in routes}
    frames = {name: scaled(frame, scale) for name, frame in drawing.frames.items()}
    corner_radius = look.corner_radius and look.corner_radius * scale
    if corner_radius is None and not look.boxes:  # between points, bends are sharp by default
        corner_radius = 0
    return Scene(scale, radius, figures, routes, arrows, frames, corner_radius)


def texts_of(drawing: Geometry) -> dict[LabelName, str]:
    """Every label's text."""
    look = drawing._look
    texts: dict[LabelName, str] = {
        ("node", v): node_text(v, look.nodes.get(v, {}), look.graph) for v in drawing.pos
    }
    for edge, data in look.edges.items():
        for kind, text in edge_texts(edge, data, look.graph, look.directed).items():
            texts[kind, edge] = text
    texts |= {name: as_text(name[1]).strip() for name in drawing.labels if name[0] == "group"}
    return {name: text for name, text in texts.items() if text}


def outline_in(drawing: Geometry, v: Hashable) -> str:
    """Of a node that has a size."""
    outline = drawing._look.boxes[v]
    asked = outline_of(drawing._look.nodes.get(v, {}))
    return asked if outline == "box" and asked in ("rounded", "none") else outline


def outlined(drawing: Geometry, edge: EdgeName) -> list[Place]:
    """The edge's route, carried on from a node's box to the ellipse or diamond inside it."""
    line = list(drawing.routes[edge])
    for v, end, inner in (edge[0], 0, 1), (edge[1], -1, -2):
        outline, size = drawing._look.boxes.get(v, "box"), drawing.sizes[v]
        if outline != "box" and holds(grown(box_of(drawing, v), 1e-9 * max(size)), line[end]):
            line[end] = on_outline(drawing.pos[v], size, outline, line[end], line[inner])
    return line
