"""The symbols that the map and its legend share."""

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.metro.style import BADGE_FONT, BADGE_HEIGHT, badge_width
from nx_orthocompact.adapters.pictures.colours import INK, ink_on
from nx_orthocompact.adapters.pictures.marks import Mark, Plate, Text


def stop(box: Box, outline: str, title: str = "") -> Plate:
    return _ring(box, outline, 1.5 if outline == INK else 2.5, title)


def interchange(box: Box, title: str = "") -> Plate:
    return _ring(box, INK, 3, title)


def badge(name: str, fill: str, corner: Place) -> list[Mark]:
    """A line's name on its colour, from this lower left corner."""
    (x, y), width = corner, badge_width(name)
    return [
        Plate((x, y, x + width, y + BADGE_HEIGHT), 3, fill, fill, 0),
        Text(name, (x + width / 2, y + BADGE_HEIGHT / 2), BADGE_FONT, "middle", ink_on(fill), True),
    ]


def _ring(box: Box, outline: str, width: float, title: str) -> Plate:
    """Its outline stays inside the box."""
    left, bottom = (at + width / 2 for at in box[:2])
    right, top = (at - width / 2 for at in box[2:])
    radius = min(right - left, top - bottom, 17) / 2
    return Plate((left, bottom, right, top), radius, "white", outline, width, title)
