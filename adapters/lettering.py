"""How much room a text takes in a sans-serif font, without asking for a font."""

import unicodedata

LINE_HEIGHT = 1.2  # in font sizes

_NARROW, _SLIM, _WIDE = "ijlI.,:;'|! ", 'frt()[]{}/\\-"`*', "mwMW@%"


def text_size(text: str, font: float = 1.0) -> tuple[float, float]:
    """Width and height; a little more than Helvetica and Arial need."""
    lines = text.splitlines() or [""]
    return font * max(sum(map(_advance, line)) for line in lines), font * LINE_HEIGHT * len(lines)


def _advance(letter: str) -> float:
    if letter in _NARROW:
        return 0.3
    if letter in _SLIM:
        return 0.38
    if letter in _WIDE or unicodedata.east_asian_width(letter) in "WF":
        return 1.0
    if unicodedata.combining(letter):
        return 0.0
    return 0.74 if letter.isupper() else 0.6
