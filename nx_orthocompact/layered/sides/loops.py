"""An edge that returns to its layer must not cross itself.

It would if its way out and its way back changed their order on the way. Then the two items at which
that happens change places.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Stop, Terminal, way_of
from nx_orthocompact.layered.layers.upright import is_lateral, sign_of

Placed = tuple[LayeredGraph, Mapping[Item, float]]


class OnSide(NamedTuple):
    side: int
    at: int  # from the middle of that side


def untwisted(
    graph: LayeredGraph, ends: Mapping[Terminal, OnSide], places: Mapping[Item, float]
) -> Placed:
    graph, places = _swapped(graph, places, _twisted_corners(graph, ends))
    return _swapped(graph, places, _twisted_posts(graph, ends))


def _twisted_corners(
    graph: LayeredGraph, ends: Mapping[Terminal, OnSide]
) -> Iterator[tuple[Item, Item]]:
    """Of two ends on one lateral side, that which is nearer to their way has the inner corner."""
    for path in (path for path in graph.paths if not path.is_lateral):
        tail, head = path.end(0), path.end(1)
        if not (isinstance(tail, Terminal) and isinstance(head, Terminal)):
            continue
        side = ends[tail].side
        if tail.item is head.item and is_lateral(side) and ends[head].side == side:
            out, back = path.stops[1].item, path.stops[-2].item
            way = way_of(out, path.channels[1])
            is_nearer = (ends[tail].at - ends[head].at) * sign_of(way) > 0
            is_inner = (graph.index[out] - graph.index[back]) * sign_of(side) < 0
            if is_nearer != is_inner:
                yield out, back


def _twisted_posts(
    graph: LayeredGraph, ends: Mapping[Terminal, OnSide]
) -> Iterator[tuple[Item, Item]]:
    def from_left(stop: Stop) -> tuple[int, int]:
        return graph.index[stop.item], ends[stop].at if isinstance(stop, Terminal) else 0

    for stops in (path.stops for path in graph.paths if not path.is_lateral):
        for before, out, back, after in zip(stops, stops[1:], stops[2:], stops[3:]):
            are_posts = out.item.kind == back.item.kind == "post"
            if not are_posts or out.item.layer != back.item.layer:
                continue
            if (from_left(before) < from_left(after)) != (from_left(out) < from_left(back)):
                yield out.item, back.item


def _swapped(
    graph: LayeredGraph, places: Mapping[Item, float], pairs: Iterable[tuple[Item, Item]]
) -> Placed:
    other: dict[Item, Item] = {}
    for a, b in pairs:
        if a not in other and b not in other:
            other[a], other[b] = b, a
    if not other:
        return graph, places
    layers = [[other.get(item, item) for item in layer] for layer in graph.layers]
    places = {other.get(item, item): place for item, place in places.items()}
    return replace(graph, layers=layers), places
