"""A drawing as marks."""

from collections.abc import Iterator

from nx_orthocompact.adapters.common.curves import CIRCLE, curved, is_straight, pieces_of
from nx_orthocompact.adapters.drawing import Geometry, Look, Place
from nx_orthocompact.adapters.pictures.arrows import Part, arrow_size, with_arrows
from nx_orthocompact.adapters.pictures.attributes import fill_of, stroke_of, style_of, width_of
from nx_orthocompact.adapters.pictures.boxes import about, diamond
from nx_orthocompact.adapters.pictures.colours import FRAME, FRAME_FILL, INK, LINE, PAPER, ink_on
from nx_orthocompact.adapters.pictures.marks import Curve, Layers, Line, Mark, Oval, Plate, Polygon
from nx_orthocompact.adapters.pictures.scene import Figure, Scene, texts_of
from nx_orthocompact.adapters.pictures.staging import stage
from nx_orthocompact.adapters.pictures.strokes import covered, painted_once, setbacks_in
from nx_orthocompact.model.rectangles import size_of

MARGIN = 12
STROKE = 1.5  # of an edge

_OUTLINE = 1.25  # of a node or an arrowhead
_KITTY = "#e12d39"


def paint(drawing: Geometry, labels: bool = True, kitty_corners: bool = False) -> Layers:
    scene, look = stage(drawing, texts_of(drawing) if labels else {}), drawing._look
    fills = {v: fill_of(look.nodes.get(v, {})) for v in scene.figures}
    edges, arrowheads = _edges(scene, look)
    nodes = [_node(own, fills[v]) for v, own in scene.figures.items() if own.outline != "none"]
    layers: dict[str, list[Mark]] = {
        "groups": [Plate(frame, 4, FRAME_FILL, FRAME, 1) for frame in scene.frames.values()],
        "edges": edges,
        "arrowheads": arrowheads,
        "nodes": nodes + [Line(rule, ink_on(fills[v]), 0.75) for v, rule in scene.rules()],
    }
    if kitty_corners:
        layers["kitty-corners"] = list(_rings(scene, drawing))
    layers["labels"] = [
        caption.mark(ink_on(fills[owner]) if caption.inside else INK, italic=kind == "group")
        for (kind, owner), caption in scene.lettering()
    ]
    return layers


def _edges(scene: Scene, look: Look) -> tuple[list[Mark], list[Mark]]:
    lines, pens, heads = [], [], dict[Mark, None]()
    for edge, route in scene.routes.items():
        data = look.edges.get(edge, {})
        stroke, width = stroke_of(data), width_of(data) or STROKE
        line, parts = with_arrows(route, scene.arrows[edge], arrow_size(width))
        lines.append(line)
        pens.append((stroke, width, style_of(data)))
        heads |= {_arrowhead(part, stroke, width): None for part in parts}
    routes, widths = list(scene.routes.values()), [width for _, width, _ in pens]
    setbacks = setbacks_in(scene, routes, list(map(covered, routes, lines)), widths, CIRCLE)
    chains = [curved(line, own, CIRCLE) for line, own in zip(lines, setbacks)]
    rests = zip(painted_once(chains, pens), pens)
    return [_stroke(chain, *pen) for chain, pen in rests if chain], list(heads)


def _stroke(chain: list[Place], colour: str, width: float, style: str) -> Mark:
    if all(map(is_straight, pieces_of(chain))):
        return Line(chain[::3], colour, width, style)
    return Curve([chain], colour, width, style=style)


def _arrowhead(part: Part, stroke: str, width: float) -> Mark:
    if part.kind == "line":
        return Line(part.points, stroke, min(width, 2))
    if part.kind == "hollow":
        return Polygon(part.points, PAPER, stroke, _OUTLINE)
    return Polygon(part.points, stroke, stroke, 0)


def _node(figure: Figure, fill: str) -> Mark:
    if figure.outline == "ellipse":
        return Oval(figure.box, fill, LINE, _OUTLINE)
    if figure.outline == "diamond":
        return Polygon(diamond(figure.box), fill, LINE, _OUTLINE)
    return Plate(figure.box, figure.corner(), fill, LINE, _OUTLINE)


def _rings(scene: Scene, drawing: Geometry) -> Iterator[Mark]:
    points = {point: v for v, point in drawing.pos.items() if not any(drawing.sizes[v])}
    for x, y in drawing._look.kitty_points:
        side = 6 + (size_of(scene.figures[points[x, y]].box)[0] if (x, y) in points else 4)
        yield Oval(about((x * scene.scale, y * scene.scale), (side, side)), "none", _KITTY, 2)
