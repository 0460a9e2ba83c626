"""What a picture is made of. Lengths are pixels, y grows upwards, and later marks lie on top."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal, NamedTuple

from nx_orthocompact.adapters.common.curves import CIRCLE, curved
from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.pictures.lettering import BOLD, LINE_HEIGHT, legible, text_size
from nx_orthocompact.model.rectangles import hull

Anchor = Literal["start", "middle", "end"]

FONTS = "Helvetica", "Arial", "Liberation Sans"

_BASELINE = 0.35  # font sizes below the middle of a line


class Line(NamedTuple):
    points: Sequence[Place]
    colour: str
    width: float
    style: str = "solid"  # or "dashed" or "dotted"


class Curve(NamedTuple):
    """Each piece is a chain of cubic Bézier curves: a point, and three more for each."""

    pieces: Sequence[Sequence[Place]]
    colour: str
    width: float
    title: str = ""  # for a tooltip or a screen reader
    style: str = "solid"


class Plate(NamedTuple):
    """A rectangle with round corners."""

    box: Box
    radius: float
    fill: str
    outline: str
    width: float
    title: str = ""


class Oval(NamedTuple):
    box: Box
    fill: str  # or "none"
    outline: str
    width: float


class Polygon(NamedTuple):
    points: Sequence[Place]
    fill: str
    outline: str
    width: float


class Text(NamedTuple):
    text: str
    at: Place  # the middle of its height
    font: float
    anchor: Anchor
    colour: str
    bold: bool = False
    italic: bool = False
    upright: bool = False  # turned about `at`, to be read from the bottom up

    def box(self) -> Box:
        width, height = text_size(self.text, self.font)
        width *= BOLD if self.bold else 1
        (x, y), back = self.at, width * {"start": 0, "middle": 0.5, "end": 1}[self.anchor]
        if self.upright:
            return x - height / 2, y - back, x + height / 2, y - back + width
        return x - back, y - height / 2, x - back + width, y + height / 2

    def rows(self) -> list[tuple[str, Place]]:
        """Each line on its own baseline, since many converters cannot centre text in height."""
        rows, (x, y) = legible(self.text).splitlines(), self.at
        first = y + self.font * (LINE_HEIGHT * (len(rows) - 1) / 2 - _BASELINE)
        return [(row, (x, first - i * self.font * LINE_HEIGHT)) for i, row in enumerate(rows)]


Mark = Line | Curve | Plate | Oval | Polygon | Text
Layers = Mapping[str, Sequence[Mark]]


def rounded(points: Sequence[Place], radii: Sequence[float]) -> list[Place]:
    """A right-angled polyline as Bézier curves, with these radii at its corners."""
    return curved(points, [(radius, radius) for radius in radii], CIRCLE)


def bounds(marks: Iterable[Mark]) -> Box:
    return hull([point for mark in marks for point in _points(mark)] or [(0, 0)])


def _points(mark: Mark) -> Sequence[Place]:
    if isinstance(mark, Line | Polygon):
        return mark.points
    if isinstance(mark, Curve):
        return [point for piece in mark.pieces for point in piece]
    box = mark.box() if isinstance(mark, Text) else mark.box
    return box[:2], box[2:]
