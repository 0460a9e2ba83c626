"""The edge attributes `shape`, `shape_from` and `min_length`."""

import numbers
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.names import EdgeName, Names, check_size
from nx_orthocompact.adapters.common.options import checked_length, warn
from nx_orthocompact.adapters.networkx.compass_words import (
    Directions,
    is_other_word,
    lacks_shape,
    letters_of,
    parse_shape,
    without_other_words,
)
from nx_orthocompact.model.compass import reverse
from nx_orthocompact.model.errors import InputError, ShapeError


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
            known[own] = forward, reverse(forward)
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


def is_blank(value: object) -> bool:
    """Whether this is None, or what pandas puts into an empty cell."""
    if isinstance(value, numbers.Real):
        return bool(value != value)
    return value is None or type(value).__name__ == "NAType"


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


def _means_something_else(texts: Iterable[Any], names: Names) -> bool:
    return all(map(is_other_word, texts)) and not any("shape_from" in d for d in names.edge_data)
