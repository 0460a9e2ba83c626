"""The edge attributes `shape`, `shape_from` and `min_length`."""

import numbers
import re
import reprlib
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from nx_orthocompact.adapters.common.names import EdgeName, Names, check_size
from nx_orthocompact.adapters.common.options import checked_length, warn
from nx_orthocompact.adapters.networkx.unmet import listed
from nx_orthocompact.model.compass import LETTERS
from nx_orthocompact.model.errors import InputError, ShapeError
from nx_orthocompact.model.subdivision import RELAX

Directions = tuple[int, ...]

WORDS = {"EAST": "E", "NORTH": "N", "WEST": "W", "SOUTH": "S"}
WORDS |= {"RIGHT": "E", "TOP": "N", "UP": "N", "LEFT": "W", "BOTTOM": "S", "DOWN": "S"}

# A word such as "curve" was never meant as compass letters; "ENX" probably was.
_OTHER_WORD = re.compile(r"(?=(.*[^enws]){2})[a-z][a-z_ -]{2,}", re.I)
# A list of words that has been through a file is one text, perhaps with brackets and quotes.
_BETWEEN_WORDS = re.compile(r"""[\s,\[\]()"']+""")


def read_shapes(names: Names, shape: object = None, relax: bool = False) -> list[Directions] | None:
    """Each edge's directions from its first node, or None if the edges have no shapes.

    `shape` is the option of that name. With `relax`, an edge that has none gets no directions.
    """
    given = _given_shapes(names, shape)
    if not given:
        return None
    if shape is None and _means_something_else(given.values(), names):
        example = next(iter(given.values()))
        warn(f"the edge attribute 'shape' holds words such as {example!r}, and is not used")
        return None
    if len(given) < len(names.edges) and not relax:
        raise lacks_shape(next(edge for i, edge in enumerate(names.edges) if i not in given))
    if relax:
        given = without_other_words(given, names.edges)
    spelled = {text: letters_of(text) for text in {v for v in given.values() if isinstance(v, str)}}
    letters = {i: spelled[v] if isinstance(v, str) else letters_of(v) for i, v in given.items()}
    check_size(len(names.nodes) + sum(map(len, letters.values())) - len(letters))

    known: dict[str, tuple[Directions, Directions]] = {}
    shapes: list[Directions] = [()] * len(names.edges)
    for i, own in letters.items():
        if own not in known:
            forward = parse_shape(given[i], names.edges[i])
            known[own] = forward, tuple(d ^ 2 for d in reversed(forward))
        if isinstance(shape, Mapping):
            backwards = names.is_backwards(i, shape)
        else:
            backwards = starts_at_second(names.edges[i], names.edge_data[i], names.directed)
        shapes[i] = known[own][backwards]
    return shapes if letters else None


def _given_shapes(names: Names, shape: object) -> dict[int, Any]:
    if shape is None:
        given = {i: data.get("shape") for i, data in enumerate(names.edge_data)}
    elif isinstance(shape, str | Mapping):
        names.check_edges("shape", shape)
        given = names.by_edge("shape", shape)
    else:
        raise InputError(f"shape must be a dict or an attribute name, not {type(shape).__name__}")
    return {i: value for i, value in given.items() if not is_blank(value)}


def lacks_shape(edge: EdgeName) -> ShapeError:
    return ShapeError(
        f"edge {edge!r} has no shape, but others do; give one to all or none, "
        f"or let it take a free side with {RELAX}"
    )


def without_other_words(given: Mapping[int, Any], edges: Sequence[EdgeName]) -> dict[int, Any]:
    """An exit such as "out" or "northeast" takes a free side, and a warning says so."""
    others = {i: value for i, value in given.items() if _is_word(value)}
    if others:
        named = listed("edge", [f"{edges[i]!r} ({word!r})" for i, word in others.items()])
        warn(f"a word that is no side of a node is not used as a shape, at {named}")
    empty = {i for i, value in given.items() if isinstance(value, str) and not value.strip()}
    return {i: value for i, value in given.items() if i not in others and i not in empty}


def is_blank(value: object) -> bool:
    """Whether this is None, or what pandas puts into an empty cell."""
    if isinstance(value, numbers.Real):
        return bool(value != value)
    return value is None or type(value).__name__ == "NAType"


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


def parse_shape(shape: object, edge: EdgeName) -> Directions:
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


def starts_at_second(edge: EdgeName, data: dict[str, Any], directed: bool) -> bool:
    """Whether the edge's shape is written from its second node."""
    start: Hashable = data.get("shape_from")
    if is_blank(start):
        if directed or edge[0] == edge[1]:
            return False
        raise ShapeError(
            f"edge {edge!r} is undirected, so its shape needs 'shape_from', the node to read it "
            "from; add_shaped_edge sets both, or pass shape={(u, v): ...} to read it from u"
        )
    if start == edge[0]:
        return False
    if start == edge[1]:
        return True
    raise ShapeError(
        f"edge {edge!r} has shape_from={start!r}; that must be one of its two ends, "
        "so if the nodes were relabelled, relabel it too"
    )


def read_lengths(names: Names, whole: bool) -> dict[int, float]:
    """The edges' `min_length`, where they have one."""
    lengths: dict[int, float] = {}
    for i, data in enumerate(names.edge_data):
        length = data.get("min_length")
        if is_blank(length):
            continue
        if type(length) is not int or length < 1:
            length = checked_length(f"the min_length of edge {names.edges[i]!r}", length)
            if whole and length % 1:
                raise InputError(
                    f"edge {names.edges[i]!r} has min_length={length!r}; on the integer grid it "
                    "must be a whole number, so round it up or give a spacing"
                )
        lengths[i] = length
    return lengths


def is_other_word(text: object) -> bool:
    return isinstance(text, str) and bool(_OTHER_WORD.fullmatch(text)) and not is_compass(text)


def _is_word(text: object) -> bool:
    """Among exits, "in" is a word too, whereas "ENX" is a slip."""
    return is_other_word(text) or (isinstance(text, str) and text.strip().lower() == "in")


def _means_something_else(texts: Iterable[Any], names: Names) -> bool:
    return all(map(is_other_word, texts)) and not any("shape_from" in d for d in names.edge_data)
