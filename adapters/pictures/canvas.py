"""A small canvas that becomes SVG. No other module uses svgwrite."""

import math
from collections.abc import Iterable, Sequence
from typing import Any, Literal

import svgwrite
from svgwrite.data.colors import colornames

from nx_orthocompact.adapters.pictures.lettering import LINE_HEIGHT, legible, text_size

Place = tuple[float, float]

COLOUR_NAMES: frozenset[str] = frozenset(colornames)
FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
INK = "#1f2933"


class Canvas:
    """Takes marks in pixels, with y upwards, and grows to hold them. Later marks lie on top.

    A mark's keywords are SVG attributes, such as ``fill`` or ``stroke_width``.
    """

    def __init__(self, margin: float = 12) -> None:
        self._margin = margin
        self._svg = svgwrite.Drawing(debug=False, font_family=FONTS)
        self._paper = self._svg.add(self._svg.rect(fill="white"))
        self._layer = self._svg
        self._low, self._high = [math.inf, math.inf], [-math.inf, -math.inf]

    def layer(self, name: str, **style: Any) -> None:
        """Start a group, whose style the following marks inherit."""
        self._layer = self._svg.add(self._svg.g(class_=name, **style))

    def polyline(self, points: Sequence[Place], **style: Any) -> None:
        self._layer.add(self._svg.polyline(self._take(points), fill="none", **style))

    def curves(self, pieces: Iterable[Sequence[Place]], **style: Any) -> None:
        """Each piece is a chain of cubic Bézier curves: a point, and three more for each."""
        steps = []
        for piece in pieces:
            points = [f"{x} {y}" for x, y in self._take(piece)]
            steps.append(f"M{points[0]}")
            for start, a, b, end in zip(*(points[i::3] for i in range(4))):
                steps.append(f"L{end}" if (a, b) == (start, end) else f"C{a} {b} {end}")
        self._layer.add(self._svg.path("".join(steps), fill="none", **style))

    def entitle(self, title: str) -> None:
        """Name the last mark, for a tooltip or a screen reader."""
        self._layer.elements[-1].set_desc(title=legible(title))

    def polygon(self, points: Sequence[Place], **style: Any) -> None:
        self._layer.add(self._svg.polygon(self._take(points), **style))

    def rect(self, box: Sequence[float], radius: float = 0, **style: Any) -> None:
        """The box is (left, bottom, right, top), and the radius that of its corners."""
        left, bottom, right, top = box
        corner, _ = self._take([(left, top), (right, bottom)])
        size = _short(right - left), _short(top - bottom)
        self._layer.add(self._svg.rect(corner, size, rx=_short(radius), **style))

    def ellipse(self, centre: Place, radii: Place, **style: Any) -> None:
        (x, y), (across, up) = centre, radii
        at, *_ = self._take([centre, (x - across, y - up), (x + across, y + up)])
        if across == up:
            self._layer.add(self._svg.circle(at, _short(across), **style))
        else:
            self._layer.add(self._svg.ellipse(at, (_short(across), _short(up)), **style))

    def text(
        self,
        text: str,
        at: Place,
        font: float,
        anchor: Literal["start", "middle", "end"] = "middle",
        angle: float = 0,
        **style: Any,
    ) -> None:
        """Lines centred on `at` in height, and turned anticlockwise about it by `angle` degrees."""
        lines = legible(text).splitlines()
        width, height = text_size(text, font)
        left = -width * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
        corners = [(dx, dy) for dx in (left, left + width) for dy in (-height / 2, height / 2)]
        turned = [(at[0] + dx * cos - dy * sin, at[1] + dx * sin + dy * cos) for dx, dy in corners]
        (x, y), *_ = self._take([at, *turned])
        if angle:
            style["transform"] = f"rotate({_short(-angle)} {x} {y})"
        # Many converters ignore dominant-baseline, so each baseline is worked out here.
        first = y + font * (0.35 - LINE_HEIGHT * (len(lines) - 1) / 2)
        spots = [(x, _short(first + i * font * LINE_HEIGHT)) for i in range(len(lines))]
        style |= {"font_size": _short(font), "text_anchor": anchor}
        if len(lines) == 1:
            self._layer.add(self._svg.text(lines[0], spots[0], **style))
        else:
            block = self._layer.add(self._svg.text("", **style))
            for line, spot in zip(lines, spots):
                block.add(self._svg.tspan(line, spot))

    def to_svg(self) -> str:
        low, high = (self._low, self._high) if self._low[0] < math.inf else ([0, 0], [0, 0])
        x, y = (math.floor(side - self._margin) for side in low)
        width, height = (math.ceil(side + self._margin) - at for side, at in zip(high, (x, y)))
        self._paper.update({"x": x, "y": y, "width": width, "height": height})
        self._svg.update({"width": width, "height": height, "viewBox": f"{x} {y} {width} {height}"})
        return f"{self._svg.tostring()}\n"

    def _take(self, points: Iterable[Place]) -> list[Place]:
        """The points in SVG's own axes, counted into the bounds."""
        flipped = [(_short(x), _short(-y)) for x, y in points]
        for k, values in enumerate(zip(*flipped)):
            self._low[k], self._high[k] = min(self._low[k], *values), max(self._high[k], *values)
        return flipped


def _short(number: float) -> float:
    number = round(float(number), 2)
    return int(number) if number.is_integer() else number
