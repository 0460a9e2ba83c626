"""Titles, legends and other shapes that no edge joins: they stay at their side of the graph."""

from collections.abc import Sequence

from nx_orthocompact.adapters.drawing import Box
from nx_orthocompact.adapters.files.editors.footprints import fixed_box
from nx_orthocompact.adapters.files.editors.nearness import close_pairs, overlap
from nx_orthocompact.adapters.files.model import Node
from nx_orthocompact.model.rectangles import union


def outside(nodes: Sequence[Node]) -> list[Node]:
    """The notes that lie clear of the rest. One among the nodes is laid out with them."""
    rest = [node.reach for node in nodes if not node.note or node.parent is not None]
    notes = [node for node in nodes if node.note and node.parent is None]
    if not rest:
        return notes
    whole = union(rest)
    return [note for note in notes if _side(note.reach, whole)]


def overlaid(nodes: Sequence[Node]) -> list[Node]:
    """The notes that overlap another shape, and so cannot be fixed nodes."""
    pairs = ((nodes[i], nodes[j]) for i, j in close_pairs(list(map(fixed_box, nodes)), 3))
    return list(
        {a.name: a for a, b in pairs if a.note and overlap(fixed_box(a), fixed_box(b))}.values()
    )


def move_aside(notes: Sequence[Node], old: Box, new: Box) -> None:
    """The graph's box, whose top left corner has stayed, has changed from `old` to `new`."""
    sides = [_side(note.reach, old) for note in notes]
    beside = [note.reach[1] for note, side in zip(notes, sides) if side in ("left", "right")]
    # Those below must clear the notes beside the graph as well, which keep their height.
    rise = min([new[1], *beside]) - old[1]
    for note, side in zip(notes, sides):
        x, y = note.centre or (0, 0)
        note.place((x + (new[2] - old[2]) * (side == "right"), y + rise * (side == "below")))


def _side(box: Box, whole: Box) -> str | None:
    tests = (
        ("above", box[1] >= whole[3]),
        ("below", box[3] <= whole[1]),
        ("left", box[2] <= whole[0]),
        ("right", box[0] >= whole[2]),
    )
    return next((side for side, holds in tests if holds), None)
