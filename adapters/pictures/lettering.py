"""Text for pictures and files, and the room that it takes in a sans-serif font."""

import math
import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import cache

from nx_orthocompact.adapters.common.labels import as_text

FONT = 12.0  # pixels
LINE_HEIGHT = 1.2  # in font sizes, as are the lengths below
BOLD = 1.08  # times as wide

_SHORT_LINE = 12  # is never broken to make a box narrower
_LONGEST_WORD = 20  # a longer one is a path or an address, and may be broken
_ASPECT = 3.5  # of a block of long text

_ILLEGAL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Chinese and Japanese break between any two characters, though not before a closing mark.
_CJK = "\u2e80-\u9fff\uf900-\ufaff\uff00-\uff60"
_WORDS = re.compile(f"\\s*(?:[{_CJK}][、。，）」』！？]*|[^ \\t{_CJK}]+)[ \\t]*")
_WORD_PARTS = re.compile(r".+?(?:[-/\\_.,:;&?]+|$)")

_ADVANCES = {
    **dict.fromkeys("ijlI.,:;'|! ", 0.3),
    **dict.fromkeys('frt()[]{}/\\-"`*', 0.38),
    **dict.fromkeys("&©®πφψωжмыю", 0.78),
    **dict.fromkeys("GOQØΘΟΦΩОФЪ", 0.8),
    **dict.fromkeys("¼½¾æœΜΨЂЋЖМШЩЫфшщљњ", 0.94),
    **dict.fromkeys("mwMW@%ÆŒЮЉЊ—―…‰№™", 1.0),
}


def text_size(text: str, font: float = 1.0) -> tuple[float, float]:
    """Width and height; a little more than Helvetica and Arial need."""
    lines = text.splitlines() or [""]
    return font * max(map(_width, lines)), font * LINE_HEIGHT * len(lines)


def _width(line: str) -> float:
    return sum(map(_advance, line))


@cache
def _advance(letter: str) -> float:
    kind = unicodedata.category(letter)
    if kind in ("Mn", "Cf"):
        return 0.0
    if letter in _ADVANCES:
        return _ADVANCES[letter]
    if unicodedata.east_asian_width(letter) in "WF" or (kind[0] == "S" and letter >= "\u2100"):
        return 1.0
    if kind == "Lo":  # scripts without capitals, which come from fonts of all widths
        return 0.85
    bare = unicodedata.normalize("NFD", letter)[0]
    return max(_ADVANCES.get(bare, 0), 0.74 if letter.isupper() else 0.6)


def wrapped(text: str, width: float) -> str:
    """The text with its lines broken evenly, to `width` font sizes where its words allow."""
    return "\n".join(row for line in text.splitlines() for row in _rows(line, width))


def as_block(text: str, short: float = _SHORT_LINE) -> str:
    """The text as it is set in a box of its own: the longer it is, the longer its lines are."""
    lines = text.splitlines()
    width = math.sqrt(_ASPECT * LINE_HEIGHT * sum(map(_width, lines)))
    # Whoever broke the lines meant them, unless one is a whole paragraph.
    return wrapped(text, max(width, short if len(lines) == 1 else 3 * _SHORT_LINE))


def _rows(line: str, width: float) -> list[str]:
    if _width(line) <= width:
        return [line]
    words = [(word, _width(word.rstrip()), _width(word)) for word in _words(line, width)]

    def filled(limit: float) -> list[str]:
        rows, used = [""], 0.0
        for word, ink, advance in words:
            if used and used + ink > limit:
                rows.append("")
                used = 0
            rows[-1] += word
            used += advance
        return [row.rstrip() for row in rows]

    low, high, count = 0.0, width, len(filled(width))
    while high - low > 0.2:
        half = (low + high) / 2
        low, high = (low, half) if len(filled(half)) <= count else (half, high)
    return filled(high)


def _words(line: str, width: float) -> Iterator[str]:
    longest = max(width, _LONGEST_WORD)
    for word in _WORDS.findall(line.rstrip()):
        for part in _WORD_PARTS.findall(word) if _width(word) > longest else [word]:
            yield from part if _width(part) > longest else [part]


def text_of(value: object) -> str | None:
    """None for a value that is missing: None, NaN, and pandas' NA and NaT."""
    if value is None or type(value).__name__ in ("NAType", "NaTType"):
        return None
    text = as_text(value)
    return None if text.lower() in ("nan", "nat") and not isinstance(value, str) else text


def legible(text: str) -> str:
    """The text with a replacement mark for each character that XML cannot hold."""
    return _ILLEGAL.sub("\ufffd", text)


def distinct_texts(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """A text for each node; 1 and "1" must stay two nodes in a file."""
    texts = {v: legible(as_text(v)) for v in nodes}
    counts = Counter(texts.values())
    return {
        v: text if counts[text] == 1 else f"{text} ({i})"
        for i, (v, text) in enumerate(texts.items())
    }
