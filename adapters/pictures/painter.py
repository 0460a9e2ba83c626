"""A drawing as SVG."""

from collections.abc import Mapping
from typing import Any

from nx_orthocompact.adapters.drawing import Drawing, Place
from nx_orthocompact.adapters.pictures.colours import colour, ink_on
from nx_orthocompact.adapters.pictures.scene import (
    ARROW,
    Figure,
    arrows_of,
    stage,
    texts_of,
    towards,
)
from nx_orthocompact.adapters.pictures.spots import extent, middle
from nx_orthocompact.adapters.pictures.svg import INK, Canvas

LINE = "#3e4c59"
FILL = "#e3effb"
FRAME, FRAME_FILL = "#9aa5b1", "#f5f7fa"
KITTY = "#e12d39"
_DASHES = {"dashed": "6 4", "dotted": "1.5 3"}
_STYLES = {"dashed": "dashed", "--": "dashed", "dotted": "dotted", ":": "dotted"}


def paint(drawing: Drawing, labels: bool, kitty_corners: bool) -> str:
    if drawing._look.dot is not None:
        from nx_orthocompact.adapters import graphviz

        svg = graphviz.render(drawing._look.dot, "svg").decode()
        return svg[svg.index("<svg") :]
    scene, look, canvas = (
        stage(drawing, texts_of(drawing) if labels else {}),
        drawing._look,
        Canvas(),
    )
    canvas.layer("groups", fill=FRAME_FILL, stroke=FRAME)
    for frame in scene.frames.values():
        canvas.rect(frame, 4)

    canvas.layer("edges", stroke=LINE, stroke_width=1.5, stroke_linejoin="round")
    for edge, route in scene.routes.items():
        _paint_edge(canvas, route, look.edges.get(edge, {}), look.directed)

    canvas.layer("nodes", stroke=LINE, stroke_width=1.25)
    for v, figure in scene.figures.items():
        _paint_node(canvas, figure, fill_of(look.nodes.get(v, {})))

    if kitty_corners:
        canvas.layer("kitty-corners", fill="none", stroke=KITTY, stroke_width=2)
        points = {point: v for v, point in drawing.pos.items() if not any(drawing.sizes[v])}
        for x, y in look.kitty_points:
            radius = 3 + (extent(scene.figures[points[x, y]].box)[0] / 2 if (x, y) in points else 2)
            canvas.ellipse((x * scene.scale, y * scene.scale), (radius, radius))

    canvas.layer("labels")
    for (kind, owner), caption in scene.captions.items():
        ink = ink_on(fill_of(look.nodes.get(owner, {}))) if caption.inside else INK
        style = {"font_style": "italic"} if kind == "group" else {}
        canvas.text(caption.text, caption.at, caption.font, "middle", 0, fill=ink, **style)
    return canvas.to_svg()


def fill_of(data: Mapping[str, Any]) -> str:
    return colour(data.get("fillcolor")) or colour(data.get("color")) or FILL


def style_of(data: Mapping[str, Any]) -> str:
    return _STYLES.get(str(data.get("style")), "solid")


def width_of(data: Mapping[str, Any]) -> float | None:
    width = data.get("width")
    return min(width, 5) if isinstance(width, int | float) and width > 0 else None


def _paint_edge(
    canvas: Canvas, route: list[Place], data: Mapping[str, Any], directed: bool
) -> None:
    line, stroke = list(route), colour(data.get("color")) or LINE
    style: dict[str, Any] = {"stroke": stroke}
    if dashes := _DASHES.get(style_of(data)):
        style["stroke_dasharray"] = dashes
    if width := width_of(data):
        style["stroke_width"] = width
    heads = []
    for wanted, end, inner in zip(arrows_of(data, directed), (0, -1), (1, -2)):
        if wanted:
            (x, y), (a, b) = route[end], towards(route[end], route[inner], ARROW)
            dx, dy = 0.4 * (y - b), 0.4 * (a - x)
            heads.append([(x, y), (a + dx, b + dy), (a - dx, b - dy)])
            line[end] = towards(route[end], route[inner], ARROW - 1)
    canvas.polyline(line, **style)
    for head in heads:
        canvas.polygon(head, fill=stroke, stroke="none", class_="arrowhead")


def _paint_node(canvas: Canvas, figure: Figure, fill: str) -> None:
    (x, y), (width, height) = middle(figure.box), extent(figure.box)
    if figure.outline == "ellipse":
        canvas.ellipse((x, y), (width / 2, height / 2), fill=fill)
    elif figure.outline == "diamond":
        left, bottom, right, top = figure.box
        canvas.polygon([(left, y), (x, bottom), (right, y), (x, top)], fill=fill)
    else:
        canvas.rect(figure.box, 5 if figure.outline == "pill" else 2, fill=fill)
