"""Shapes as people write them, in letters and words. DOT uses this too, so it needs no networkx."""

import re
import reprlib
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.networkx.unmet import listed
from nx_orthocompact.model.compass import LETTERS
from nx_orthocompact.model.errors import ShapeError
from nx_orthocompact.model.subdivision import RELAX

Directions = tuple[int, ...]

WORDS = {"EAST": "E", "NORTH": "N", "WEST": "W", "SOUTH": "S"}
WORDS |= {"RIGHT": "E", "TOP": "N", "UP": "N", "LEFT": "W", "BOTTOM": "S", "DOWN": "S"}

# A word such as "curve" was never meant as compass letters; "ENX" probably was.
_OTHER_WORD = re.compile(r"(?=(.*[^enws]){2})[a-z][a-z_ -]{2,}", re.I)
# A list of words that has been through a file is one text, perhaps with brackets and quotes.
_BETWEEN_WORDS = re.compile(r"""[\s,\[\]()"']+""")


def letters_of(shape: object) -> str:
    """The shape in capitals, with a letter for each word that names a side."""
    parts = shape if isinstance(shape, list | tuple) else [shape]
    if not all(isinstance(part, str) for part in parts):
        return ""
    words = _BETWEEN_WORDS.split(" ".join(map(str, parts)).upper())
    return "".join(WORDS.get(word, word) for word in words)


def is_compass(shape: object) -> bool:
    """Whether this is made of compass letters and their words alone."""
    letters = letters_of(shape)
    return bool(letters) and not letters.strip(LETTERS)


def parse_shape(shape: object, edge: tuple[Any, ...]) -> Directions:
    letters = letters_of(shape)
    if not letters or _is_word(shape):
        way_out = f", or let it take a free side with {RELAX}" if letters else ""
        raise ShapeError(
            f"edge {edge!r} has the shape {reprlib.repr(shape)}; use letters, such as 'E' or "
            f"'ENE', or words, such as 'north' or ['up', 'left']{way_out}"
        )
    directions = tuple(map(LETTERS.find, letters))
    if -1 in directions:
        letter = letters[directions.index(-1)]
        raise ShapeError(
            f"edge {edge!r} has the unknown letter {letter!r} in its shape {reprlib.repr(shape)}; "
            "use E, N, W and S, or words such as 'north' and 'up'"
        )
    for a, b in pairwise(directions):
        if (a ^ b) & 1 == 0:
            fault = "repeats a direction" if a == b else "doubles back"
            raise ShapeError(
                f"the shape of edge {edge!r} {fault} at {LETTERS[a] + LETTERS[b]!r}; "
                "each letter must turn left or right from the one before"
            )
    return directions


def lacks_shape(edge: tuple[Any, ...]) -> ShapeError:
    return ShapeError(
        f"edge {edge!r} has no shape, but others do; give one to all or none, "
        f"or let it take a free side with {RELAX}"
    )


def without_other_words(
    given: Mapping[int, Any], edges: Sequence[tuple[Any, ...]]
) -> dict[int, Any]:
    """An exit such as "out" or "northeast" takes a free side, and a warning says so."""
    others = {i: value for i, value in given.items() if _is_word(value)}
    if others:
        named = listed("edge", [f"{edges[i]!r} ({word!r})" for i, word in others.items()])
        warn(f"a word that is no side of a node is not used as a shape, at {named}")
    empty = {i for i, value in given.items() if isinstance(value, str) and not value.strip()}
    return {i: value for i, value in given.items() if i not in others and i not in empty}


def is_other_word(text: object) -> bool:
    return isinstance(text, str) and bool(_OTHER_WORD.fullmatch(text)) and not is_compass(text)


def _is_word(text: object) -> bool:
    """Among exits, "in" is a word too, whereas "ENX" is a slip."""
    return is_other_word(text) or (isinstance(text, str) and text.strip().lower() == "in")
