"""What a map is made of, and those marks as SVG, PNG or PDF. Lengths are pixels, with y upwards."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from nx_orthocompact.adapters.metro.network import Place
from nx_orthocompact.adapters.pictures.lettering import LINE_HEIGHT, legible, text_size
from nx_orthocompact.adapters.pictures.svg import Canvas

Box = tuple[float, float, float, float]  # left, bottom, right, top
Anchor = Literal["start", "middle", "end"]

MARGIN = 28
_CIRCLE = 0.5523  # of the way to the corner: where the handles of a quarter circle lie
_PNG_SCALE, _PNG_PIXELS = 2, 40e6


class Curve(NamedTuple):
    """Each piece is a chain of cubic Bézier curves: a point, and three more for each."""

    pieces: Sequence[Sequence[Place]]
    colour: str
    width: float
    title: str = ""


class Plate(NamedTuple):
    """A rectangle with round corners."""

    box: Box
    radius: float
    fill: str
    outline: str
    width: float
    title: str = ""


class Text(NamedTuple):
    text: str
    at: Place  # the middle of its height
    font: float
    anchor: Anchor
    colour: str
    bold: bool = False


Mark = Curve | Plate | Text
Layers = Mapping[str, Sequence[Mark]]


def rounded(points: Sequence[Place], radii: Sequence[float]) -> list[Place]:
    """A right-angled polyline as Bézier curves, with these radii at its corners."""
    line = [complex(*point) for point in points]
    chain = line[:1]
    for before, corner, after, radius in zip(line, line[1:], line[2:], radii):
        back, on = (radius * (z - corner) / (abs(z - corner) or 1) for z in (before, after))
        chain += chain[-1], corner + back, corner + back
        chain += corner + back * (1 - _CIRCLE), corner + on * (1 - _CIRCLE), corner + on
    chain += chain[-1], line[-1], line[-1]
    return [(z.real, z.imag) for z in chain]


def bounds(marks: Sequence[Mark]) -> Box:
    xs, ys = zip(*(point for mark in marks for point in _points(mark)))
    return min(xs), min(ys), max(xs), max(ys)


def to_svg(layers: Layers) -> str:
    canvas = Canvas(MARGIN)
    for name, marks in layers.items():
        canvas.layer(name)
        for mark in marks:
            if isinstance(mark, Curve):
                canvas.curves(mark.pieces, stroke=mark.colour, stroke_width=mark.width)
            elif isinstance(mark, Plate):
                outline = {"stroke": mark.outline, "stroke_width": mark.width} if mark.width else {}
                canvas.rect(mark.box, mark.radius, fill=mark.fill, **outline)
            else:
                weight = {"font_weight": "bold"} if mark.bold else {}
                canvas.text(
                    mark.text, mark.at, mark.font, mark.anchor, 0, fill=mark.colour, **weight
                )
            if not isinstance(mark, Text) and mark.title:
                canvas.entitle(mark.title)
    return canvas.to_svg()


def to_dot(layers: Layers, fmt: str) -> bytes:
    """An empty graph with the marks as its background, for Graphviz to render as `fmt`."""
    marks = [mark for layer in layers.values() for mark in layer]
    left, bottom, right, top = bounds(marks)
    width, height = right - left + 2 * MARGIN, top - bottom + 2 * MARGIN
    origin = left - MARGIN, bottom - MARGIN
    operations = "\\\n ".join(operation for mark in marks for operation in _xdot(mark, origin))
    scale = min(_PNG_SCALE, (_PNG_PIXELS / width / height) ** 0.5, 30_000 / max(width, height))
    dpi = max(1, int(72 * scale)) if fmt == "png" else 72
    corners = f'a [pos="0,0"]; b [pos="{width:.0f},{height:.0f}"]'
    return (
        f'graph {{ graph [pad=0, dpi={dpi}, bgcolor=white, _background="{operations}"];\n'
        f'node [shape=none, label="", width=0, height=0, margin=0]; {corners} }}\n'
    ).encode()


def _points(mark: Mark) -> Sequence[Place]:
    if isinstance(mark, Curve):
        return [point for piece in mark.pieces for point in piece]
    if isinstance(mark, Plate):
        return mark.box[:2], mark.box[2:]
    width, height = text_size(mark.text, mark.font)
    left = mark.at[0] - width * ("start", "middle", "end").index(mark.anchor) / 2
    return (left, mark.at[1] - height / 2), (left + width, mark.at[1] + height / 2)


def _xdot(mark: Mark, origin: Place) -> Iterator[str]:
    def placed(*points: Place) -> str:
        return " ".join(f"{x - origin[0]:.2f} {y - origin[1]:.2f}" for x, y in points)

    if isinstance(mark, Curve):
        yield f"S {_counted(f'setlinewidth({mark.width})')} c {_counted(mark.colour)}"
        yield from (f"B {len(piece)} {placed(*piece)}" for piece in mark.pieces)
    elif isinstance(mark, Plate):
        left, bottom, right, top = mark.box
        start = (left + right) / 2, bottom
        ring = [start, (right, bottom), (right, top), (left, top), (left, bottom), start]
        chain = rounded(ring, [mark.radius] * 4)
        yield f"S {_counted(f'setlinewidth({mark.width})')} c {_counted(mark.outline)}"
        yield f"C {_counted(mark.fill)} b {len(chain)} {placed(*chain)}"
    else:
        font = "Helvetica,Arial,Liberation Sans" + " Bold" * mark.bold
        yield f"F {mark.font} {_counted(font)} c {_counted(mark.colour)}"
        rows, justified = (
            legible(mark.text).splitlines(),
            ("start", "middle", "end").index(mark.anchor) - 1,
        )
        for i, row in enumerate(rows):
            y = mark.at[1] + mark.font * (LINE_HEIGHT * ((len(rows) - 1) / 2 - i) - 0.35)
            width = text_size(row, mark.font)[0]
            yield f"T {placed((mark.at[0], y))} {justified} {width:.0f} {_counted(row)}"


def _counted(text: str) -> str:
    """A string of xdot inside a string of DOT, which has no way to write a backslash on its own."""
    text = text.replace("\\", "\u2216")
    return f"{len(text.encode())} -" + text.replace('"', '\\"')
