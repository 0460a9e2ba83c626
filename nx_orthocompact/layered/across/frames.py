"""Titles, and edges that stop on a frame, take their turn among the lines that cross that side.

This must come before any line is tied to another. Until then a frame can always grow, so the
places before the first line and after the last are free.
"""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from nx_orthocompact.constraints.anchors import Anchor
from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.layered.across.spacing import Spacing, at_least, stub_start
from nx_orthocompact.layered.across.system import System
from nx_orthocompact.layered.layers.graph import Item, Stop, Terminal, group_round
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.sides.docks import Docking
from nx_orthocompact.layered.sides.labels import line_gap
from nx_orthocompact.model.diagram import lineage


class _Line(NamedTuple):
    stop: Stop
    anchor: Anchor
    guess: int
    half: int  # of the room that it takes
    onward: int  # the guess for its next stop beyond the layer


def order_along_frames(
    docking: Docking, spacing: Spacing, system: System, guess: Sequence[int]
) -> None:
    """`guess` has a rough value for each variable."""
    graph, diagram = docking.graph, docking.graph.diagram
    on_sides: dict[tuple[Item, int], list[Terminal]] = {}
    for terminal, dock in docking.docks.items() if diagram.groups else ():
        if terminal.item not in graph.on_frames:  # or else the whole node is in the way
            on_sides.setdefault((terminal.item, dock.side), []).append(terminal)

    def place(stop: Stop) -> int:
        variable, offset = spacing.anchors[stop]
        return guess[variable] + offset

    def line_of(stop: Stop, way: int) -> _Line:
        beyond = (other for other, own in graph.neighbours.get(stop, ()) if own == way)
        half = stop.half
        if stop in graph.on_frames:
            half = max(stub_start(docking, stop.item, side) for side in (LEFT, RIGHT))
        return _Line(stop, spacing.anchors[stop], place(stop), half, place(next(beyond, stop)))

    rows: dict[tuple[int, int], list[_Line]] = {}
    for g in reversed(range(len(diagram.groups))):  # inner frames first
        for way, layer in zip((UP, DOWN), graph.extents[g]):
            if (layer, way) not in rows:
                placed = (item for item in graph.layers[layer] if item.kind != "on a frame")
                stops = (stop for item in placed for stop in on_sides.get((item, way), [item]))
                rows[layer, way] = [line_of(stop, way) for stop in stops]
            row = rows[layer, way]
            for item in graph.layers[layer]:
                stops_here = item.kind == "on a frame" and item.group == g
                if stops_here and graph.neighbours[item][0].way == way:
                    lines = _crossing(docking, row, g, way)
                    _add_stop(docking, system, row, lines, line_of(item, way))
            if g in spacing.titles and graph.upright.title_side(g) == way:
                # An edge that stops on the frame does not reach its title.
                lines = [
                    line
                    for line in _crossing(docking, row, g, way)
                    if not (line.stop.item.kind == "on a frame" and line.stop.item.group == g)
                ]
                if diagram.groups[g].label_left:
                    _add_title(docking, system, g, spacing.titles[g], lines[:2], "anywhere")
                if g in spacing.middles:
                    _add_title(docking, system, g, spacing.middles[g], lines, "middle")
                elif not diagram.groups[g].label_left:
                    _add_title(docking, system, g, spacing.titles[g], lines, "anywhere")


def _crossing(docking: Docking, row: Sequence[_Line], g: int, way: int) -> list[_Line]:
    """The frame's two sides, and between them the lines that cross or meet its end."""
    graph, diagram = docking.graph, docking.graph.diagram

    def leaves(stop: Stop) -> bool:
        return stop in graph.on_frames or any(
            other.item.layer != stop.item.layer
            or g not in lineage(diagram, group_round(diagram, other.item))
            or len(graph.neighbours[other]) > 1
            for other, own in graph.neighbours.get(stop, ())
            if own == way
        )

    items = (line.stop.item for line in row)
    first, last = (k for k, item in enumerate(items) if item.is_border and item.group == g)
    return [row[first], *(line for line in row[first + 1 : last] if leaves(line.stop)), row[last]]


def _add_stop(
    docking: Docking, system: System, row: list[_Line], lines: Sequence[_Line], own: _Line
) -> None:
    gap = line_gap(docking.graph.diagram) + own.stop.half

    def miss(k: int) -> tuple[int, int]:
        """The lines that it would cross beyond the frame, and how far it would have to move."""
        crossed = sum(line.onward > own.onward for line in lines[1 : k + 1])
        crossed += sum(line.onward < own.onward for line in lines[k + 1 : -1])
        return crossed, max(lines[k].guess - own.guess, own.guess - lines[k + 1].guess, 0)

    # Of stops with one guess, those that come later in the layer go further right.
    for k in sorted(range(len(lines) - 1), key=lambda k: (miss(k), -k)):
        before, after = lines[k : k + 2]
        arcs = [
            at_least(before.anchor, own.anchor, gap + before.half),
            at_least(own.anchor, after.anchor, gap + after.half),
        ]
        if system.attempt(arcs):
            row.insert(row.index(before) + 1, own)
            return


def _add_title(
    docking: Docking,
    system: System,
    g: int,
    title: Anchor,
    lines: Sequence[_Line],
    where: Literal["anywhere", "middle"],
) -> None:
    """It takes the gap that needs to be widened least, or the one nearest to the middle."""
    diagram = docking.graph.diagram
    group = diagram.groups[g]
    assert group.label
    reach = (group.label[0] + 1) // 2 + label_gap(diagram)
    middle = (lines[0].guess + lines[-1].guess) / 2
    if where == "middle":
        # The titles of inner frames will push their lines to the right of where they are guessed.
        inner = (other.label[0] for other in diagram.groups if other.parent == g and other.label)
        middle -= max(inner, default=0)

    def awkwardness(k: int) -> tuple[float, float]:
        low, high = lines[k].guess, lines[k + 1].guess
        if where == "middle":
            # Lines at the middle go to its right, since a title may also need the left end.
            return max(0, low + reach / 2 - middle, middle - high - reach / 2), k
        return max(0, 2 * reach - (high - low)), max(low - middle, middle - high, 0)

    for k in sorted(range(len(lines) - 1), key=awkwardness):
        before, after = lines[k : k + 2]
        arcs = [
            at_least(before.anchor, title, reach + before.half),
            at_least(title, after.anchor, reach + after.half),
        ]
        if system.attempt(arcs):
            return
