"""An item beside the node for each terminal that does not face its way.

A lateral terminal turns at a corner. One that faces away from its way turns round by a dummy. So
every line that runs with the flow is an item or a terminal, and a layer's order parts them all.
"""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.layered.layers.graph import (
    LATERAL,
    Item,
    Kind,
    LayeredGraph,
    Path,
    Stop,
    Terminal,
    channel_of,
    way_of,
)
from nx_orthocompact.layered.layers.upright import LEFT, RIGHT, is_lateral, opposite, sign_of
from nx_orthocompact.layered.sides.bearings import Bearings
from nx_orthocompact.layered.sides.choice import corner_anchor
from nx_orthocompact.layered.sides.refining import inserted


class Cornered(NamedTuple):
    graph: LayeredGraph
    places: Mapping[Item, float]  # with the new items
    corners: Mapping[Terminal, Item]


def with_corners(
    graph: LayeredGraph, sides: Mapping[Terminal, int], places: Mapping[Item, float]
) -> Cornered:
    bearings = Bearings(graph, places)
    corners: dict[Terminal, Item] = {}
    new: dict[tuple[Item, int], list[Item]] = defaultdict(list)
    more_places: dict[Item, float] = {}

    def add(terminal: Terminal, anchor: Item, side: int) -> None:
        group = graph.diagram.groups[anchor.group].parent if anchor.is_border else anchor.group
        kind: Kind = "corner" if is_lateral(sides[terminal]) else "dummy"
        corners[terminal] = Item(kind, anchor.layer, group, half=terminal.half)
        new[anchor, side].append(corners[terminal])
        half = graph.diagram.nodes[anchor.node].size[0] / 2 if anchor.node >= 0 else 0
        # It only has to lie between the same neighbours as the corner will.
        beside = half + 1 - 1 / (1 + len(new[anchor, side]))
        more_places[corners[terminal]] = places[anchor] + sign_of(side) * beside

    for item, terminals in zip(graph.nodes, graph.terminals):
        turning = [t for t in terminals if t.side < 0 and _must_turn(graph, t, sides[t])]
        if not turning:
            continue
        turning.sort(key=bearings.left_to_right)
        for side, innermost_first in ((RIGHT, turning), (LEFT, turning[::-1])):
            for terminal in innermost_first:
                if sides[terminal] == side:
                    add(terminal, corner_anchor(graph, bearings, terminal, side), side)
        closed = {terminal.side for terminal in terminals}
        for terminal in sorted(turning, key=lambda terminal: abs(bearings.lean(terminal))):
            if not is_lateral(sides[terminal]):
                side = RIGHT if bearings.lean(terminal) >= 0 else LEFT
                side = opposite(side) if side in closed else side
                add(terminal, _passed(graph, item, side), side)
    if not corners:
        return Cornered(graph, places, corners)
    paths = [_through(path, sides, corners) for path in graph.paths]
    cornered = replace(graph, layers=inserted(graph.layers, new), paths=paths)
    return Cornered(cornered, {**places, **more_places}, corners)


def _passed(graph: LayeredGraph, item: Item, side: int) -> Item:
    """What a line that turns round runs beside: its node, or the frame that this stands on."""
    if item not in graph.on_frames:
        return item
    kind = "left" if side == LEFT else "right"
    return next(i for i in graph.layers[item.layer] if i.kind == kind and i.group == item.group)


def _must_turn(graph: LayeredGraph, terminal: Terminal, side: int) -> bool:
    return any(way != side for _, way in graph.neighbours[terminal])


def _through(path: Path, sides: Mapping[Terminal, int], corners: Mapping[Terminal, Item]) -> Path:
    stops: list[Stop] = list(path.stops)
    channels = list(path.channels)
    for _ in ("head", "tail"):
        end = stops[-1]
        if isinstance(end, Terminal) and end in corners and way_of(end, channels[-1]) != sides[end]:
            stops.insert(-1, corners[end])
            channels.append(LATERAL if is_lateral(sides[end]) else channel_of(end.item, sides[end]))
        stops.reverse()
        channels.reverse()
    return path if len(stops) == len(path.stops) else replace(path, stops=stops, channels=channels)
