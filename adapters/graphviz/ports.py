"""`tailport` and `headport` as the stretches of a node's sides where an edge may end."""

import math
from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.adapters.graphviz.dot.measure import Measures, NodeMeasure
from nx_orthocompact.adapters.graphviz.dot.outline import Area, extent
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Node, Port

_SIDES = {"e": EAST, "n": NORTH, "w": WEST, "s": SOUTH}
_LETTERS = {side: letter for letter, side in _SIDES.items()}
_COMPASS = ("n", "ne", "e", "se", "s", "sw", "w", "nw", "c", "_", "")
_BORDER = 7  # a cell this much further in than another still counts as on the same side
_CLEAR = 2  # between an edge and the end of its field, at the least
# The part in which a line may end. In a field it has more play, so that it can run straight on.
_OF_A_SIDE, _OF_A_FIELD = 0.25, 0.7


class Target(NamedTuple):
    """What a port names."""

    field: Area | None = None
    compass: str = ""  # one or two letters, or none


def sides_named(target: Target) -> list[int]:
    return [_SIDES[letter] for letter in target.compass]


def target_of(port: str, fields: Mapping[str, Area]) -> Target | None:
    """None if the node has no such port. A field that is named like a compass point wins.

    As in Graphviz, "w:w" on a node without that field is its west.
    """
    name, _, compass = port.partition(":")
    if name not in fields:
        compass = name if name and name in _COMPASS else port.removeprefix(":")
    if compass not in _COMPASS:
        return None
    return Target(fields.get(name), compass.strip("c_"))


def ports_of(target: Target, measured: NodeMeasure, node: Node, room: int) -> tuple[Port, ...]:
    """The ports that reach a target, each `room` long if it can be, for the edges that share it."""
    field, compass = target
    sides = sides_named(target)
    if field and not sides:
        sides = _open_sides(field, measured)
    ports = []
    for side in sides:
        along = 1 - (side & 1)
        half = node.size[along] / 2
        low: float = node.inset[along]
        high = 2 * half - low
        if field:
            low, high = half + field[along] + _CLEAR, half + field[along + 2] - _CLEAR
        # An edge to "ne" keeps to the north end of the east side, or the east end of the north.
        lean = sum(1 if _SIDES[c] < WEST else -1 for c in compass if _SIDES[c] != side)
        low, high = max(low, 1), min(high, 2 * half - 1)
        share = _OF_A_FIELD if field and not lean else _OF_A_SIDE
        ports.append(Port(side, _stretch(low, high, max(room + 2, share * (high - low)), lean)))
    return tuple(ports)


def with_spare_sides(
    diagram: Diagram, measures: Measures, targets: Sequence[Sequence[Target]]
) -> Diagram:
    """The lines that find no room where their port is go to the other open sides of its field."""
    users: dict[tuple[int, Target], dict[Hashable, list[EdgeEnd]]] = defaultdict(dict)
    for e, (edge, pair) in enumerate(zip(diagram.edges, targets)):
        for which, (v, end, target) in enumerate(zip(edge[:2], edge.ends, pair)):
            if target.field and end.frame < 0:
                line = end.trunk if end.trunk >= 0 else (e, which)
                users[v, target].setdefault(line, []).append((e, which))
    edges = list(diagram.edges)
    for (v, target), by_line in users.items():
        lines = sorted(by_line.values(), key=len, reverse=True)
        e, which = lines[0][0]
        ports = diagram.edges[e].ends[which].ports
        spans = [port.span for port in ports if port.span]
        room = sum(1 + (high - low) // diagram.edge_spacing for low, high in spans)
        if len(lines) <= room or not target.field:
            continue
        taken, need = {port.side for port in ports}, diagram.edge_spacing * (len(lines) - room)
        spare = tuple(
            port
            for side in _nearest_sides(target.field, measures.nodes[v])
            if side not in taken
            for port in ports_of(
                Target(target.field, _LETTERS[side]), measures.nodes[v], diagram.nodes[v], need
            )
        )
        for e, which in (end for line in lines[room:] for end in line) if spare else ():
            edges[e] = edges[e].with_end(which, edges[e].ends[which]._replace(ports=spare))
    return replace(diagram, edges=edges)


def _stretch(low: float, high: float, room: float, lean: int) -> tuple[int, int]:
    """Whole numbers for the middle of a range, or for the end of it that `lean` points to."""
    spare = max(0.0, high - low - room)
    first = math.ceil(low + spare * (1 + lean) / 2)
    return first, max(first, math.floor(high - spare * (1 - lean) / 2))


def _open_sides(field: Area, measured: NodeMeasure) -> list[int]:
    """From above or below, a table's first or last row would look like the whole table."""
    sides = _nearest_sides(field, measured)
    is_row = EAST in sides and WEST in sides and len(sides) == 3
    return [EAST, WEST] if is_row else sides


def _nearest_sides(field: Area, measured: NodeMeasure) -> list[int]:
    """The sides from which an edge reaches the field without passing another, or the nearest."""
    whole = extent(measured.outline.lines) or field
    frames = [whole, measured.content or whole]
    depth = {
        side: min(max(0, (f[side ^ 2] - field[side ^ 2]) * (-1) ** (side // 2)) for f in frames)
        for side in range(4)
    }
    return [side for side in range(4) if depth[side] <= min(depth.values()) + _BORDER]
