"""The edge attributes `shape`, `shape_from` and `min_length`."""

import re
from collections.abc import Hashable
from itertools import pairwise
from typing import Any

from nx_orthocompact.adapters.common.names import EdgeName, Names, check_size
from nx_orthocompact.adapters.common.options import checked_length, warn
from nx_orthocompact.model.compass import LETTERS
from nx_orthocompact.model.errors import InputError, ShapeError

Directions = tuple[int, ...]

# A word such as "curve" was never meant as compass letters; "north" or "ENX" probably was.
_OTHER_WORD = re.compile(
    r"(?!(north|south|east|west|up|down|left|right)$)(?=(.*[^enws]){2})[a-z][a-z_ -]{2,}", re.I
)


def read_shapes(names: Names) -> list[Directions] | None:
    """Each edge's directions from its first node, or None if the edges have no shapes."""
    texts = [data.get("shape") for data in names.edge_data]
    present = [text for text in texts if text is not None]
    if not present:
        return None
    if _means_something_else(present, names):
        warn(f"the edge attribute 'shape' holds words such as {present[0]!r}, and is not used")
        return None
    if len(present) < len(texts):
        bare = next(edge for edge, text in zip(names.edges, texts) if text is None)
        raise ShapeError(f"edge {bare!r} has no shape, but others do; give one to all or none")
    letters = "".join([text for text in present if isinstance(text, str)])
    check_size(len(names.nodes) + len("".join(letters.split())) - len(present))

    known: dict[str, tuple[Directions, Directions]] = {}
    shapes = []
    for edge, data, text in zip(names.edges, names.edge_data, present):
        if not isinstance(text, str) or text not in known:
            forward = parse_shape(text, edge)
            known[text] = forward, tuple(d ^ 2 for d in reversed(forward))
        shapes.append(known[text][starts_at_second(edge, data, names.directed)])
    return shapes


def parse_shape(text: object, edge: EdgeName) -> Directions:
    letters = "".join(text.split()).upper() if isinstance(text, str) else ""
    if not letters:
        raise ShapeError(f"edge {edge!r} has the shape {text!r}; use letters, such as 'E' or 'ENE'")
    directions = tuple(map(LETTERS.find, letters))
    if -1 in directions:
        letter = letters[directions.index(-1)]
        raise ShapeError(
            f"edge {edge!r} has the unknown letter {letter!r} in its shape; use E, N, W and S"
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
    if start is None:
        if directed or edge[0] == edge[1]:
            return False
        raise ShapeError(
            f"edge {edge!r} is undirected, so its shape needs 'shape_from', the node to read it "
            "from; add_shaped_edge sets both"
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
        if length is None:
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
    return isinstance(text, str) and bool(_OTHER_WORD.fullmatch(text))


def _means_something_else(texts: list[Any], names: Names) -> bool:
    return all(map(is_other_word, texts)) and not any("shape_from" in d for d in names.edge_data)
