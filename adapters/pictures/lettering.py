"""Text for pictures and files, and the room that it takes in a sans-serif font."""

import re
import textwrap
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable

LINE_HEIGHT = 1.2  # in font sizes

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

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


def wrapped(text: str, letters: int) -> str:
    """The text with its long lines broken between words, or inside a word that is far too long."""
    lines = []
    for line in text.splitlines():
        longest = max(map(len, line.split()), default=0)
        lines += textwrap.wrap(line, max(letters, min(longest, 2 * letters))) or [""]
    return "\n".join(lines)


def legible(text: str) -> str:
    """The text with a replacement mark for each character that XML cannot hold."""
    return _ILLEGAL.sub("\ufffd", text)


def distinct_texts(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A text for each node; 1 and "1" must stay two nodes in a file."""
    texts = {v: legible(str(v)) for v in nodes}
    counts = Counter(texts.values())
    return {
        v: text if counts[text] == 1 else f"{text} ({i})"
        for i, (v, text) in enumerate(texts.items())
    }
