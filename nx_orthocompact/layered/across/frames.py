"""Titles, and edges that stop on a frame, take their turn among the lines that cross that side.

This must come before any line is tied to another. Until then a frame can always grow, so the
places before the first line and after the last are free.
"""

from collections.abc import Sequence
from typing import NamedTuple

from nx_orthocompact.constraints.anchors import Anchor
from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.layered.across.spacing import Spacing, at_least
from nx_orthocompact.layered.across.system import System
from nx_orthocompact.layered.layers.graph import Item, Stop, Terminal, group_round, lineage
from nx_orthocompact.layered.layers.upright import DOWN, UP
from nx_orthocompact.layered.sides.docks import Docking
from nx_orthocompact.layered.sides.labels import line_gap


class _Line(NamedTuple):
    stop: Stop
    anchor: Anchor
    guess: int


def order_along_frames(
    docking: Docking, spacing: Spacing, system: System, guess: Sequence[int]
) -> None:
    """`guess` has a rough value for each variable."""
    graph, diagram = docking.graph, docking.graph.diagram
    on_sides: dict[tuple[Item, int], list[Terminal]] = {}
    for terminal, dock in docking.docks.items() if diagram.groups else ():
        on_sides.setdefault((terminal.item, dock.side), []).append(terminal)

    def line_of(stop: Stop) -> _Line:
        variable, offset = spacing.anchors[stop]
        return _Line(stop, (variable, offset), guess[variable] + offset)

    rows: dict[tuple[int, int], list[_Line]] = {}
    for g in reversed(range(len(diagram.groups))):  # inner frames first
        for way, layer in zip((UP, DOWN), graph.extents[g]):
            if (layer, way) not in rows:
                placed = (item for item in graph.layers[layer] if item.kind != "on a frame")
                stops = (stop for item in placed for stop in on_sides.get((item, way), [item]))
                rows[layer, way] = list(map(line_of, stops))
            row = rows[layer, way]
            for item in graph.layers[layer]:
                stops_here = item.kind == "on a frame" and item.group == g
                if stops_here and graph.neighbours[item][0].way == way:
                    _add_stop(docking, system, row, _crossing(docking, row, g, way), line_of(item))
            if g in spacing.titles and graph.upright.title_side(g) == way:
                lines = _crossing(docking, row, g, way)
                _add_title(docking, system, g, spacing.titles[g], lines)


def _crossing(docking: Docking, row: Sequence[_Line], g: int, way: int) -> list[_Line]:
    """The frame's two sides, and between them the lines that cross or meet its end."""
    graph, diagram = docking.graph, docking.graph.diagram

    def leaves(stop: Stop) -> bool:
        return any(
            other.item.layer != stop.item.layer
            or g not in lineage(diagram, group_round(diagram, other.item))
            or len(graph.neighbours[other]) > 1
            for other, own in graph.neighbours.get(stop, ())
            if own == way
        )

    first, last = (k for k, (s, _, _) in enumerate(row) if s.item.is_border and s.item.group == g)
    return [row[first], *(line for line in row[first + 1 : last] if leaves(line.stop)), row[last]]


def _add_stop(
    docking: Docking, system: System, row: list[_Line], lines: Sequence[_Line], own: _Line
) -> None:
    gap = line_gap(docking.graph.diagram) + own.stop.half

    def miss(k: int) -> int:
        return max(lines[k].guess - own.guess, own.guess - lines[k + 1].guess, 0)

    # Of stops with one guess, those that come later in the layer go further right.
    for k in sorted(range(len(lines) - 1), key=lambda k: (miss(k), -k)):
        before, after = lines[k : k + 2]
        arcs = [
            at_least(before.anchor, own.anchor, gap + before.stop.half),
            at_least(own.anchor, after.anchor, gap + after.stop.half),
        ]
        if system.attempt(arcs):
            row.insert(row.index(before) + 1, own)
            return


def _add_title(
    docking: Docking, system: System, g: int, title: Anchor, lines: Sequence[_Line]
) -> None:
    """It takes the gap that needs to be widened least."""
    diagram = docking.graph.diagram
    group = diagram.groups[g]
    assert group.label
    reach = (group.label[0] + 1) // 2 + label_gap(diagram)
    lines = [
        line
        for line in lines
        if not (line.stop.item.kind == "on a frame" and line.stop.item.group == g)
    ]
    middle = (lines[0].guess + lines[-1].guess) / 2

    def awkwardness(k: int) -> tuple[float, float]:
        low, high = lines[k].guess, lines[k + 1].guess
        return max(0, 2 * reach - (high - low)), max(low - middle, middle - high, 0)

    for k in [0] if group.label_left else sorted(range(len(lines) - 1), key=awkwardness):
        before, after = lines[k : k + 2]
        arcs = [
            at_least(before.anchor, title, reach + before.stop.half),
            at_least(title, after.anchor, reach + after.stop.half),
        ]
        if system.attempt(arcs):
            return
