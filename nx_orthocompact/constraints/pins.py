"""Arcs that tie nodes to what the user placed: pins, and the arrangement before an edit."""

import math
from collections.abc import Sequence
from itertools import groupby, pairwise

from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.builder import ConstraintBuilder

_ALIGNED = 24  # the price of each unit between two nodes that were in line: above an end's pull


def hold_pins(builder: ConstraintBuilder) -> None:
    """An arc cannot name the origin, so pinned nodes keep their distances from the first of them.

    The drawing is moved onto its pins afterwards.
    """
    pins = [(v, node.pin) for v, node in enumerate(builder.diagram.nodes) if node.pin]
    for v, pin in pins[1:]:
        first, origin = pins[0]
        for axis in (0, 1):
            a, b = builder.boxes[first][axis], builder.boxes[v][axis]
            builder.anchored.at_least(axis, a, b, pin[axis] - origin[axis])
            builder.anchored.at_least(axis, b, a, origin[axis] - pin[axis])


def keep_order(builder: ConstraintBuilder, places: Sequence[tuple[float, float] | None]) -> None:
    """No two nodes with a place change sides, and those in line stay so where that is cheap."""
    for axis in (0, 1):
        known = sorted((place[axis], place[1 - axis], v) for v, place in enumerate(places) if place)
        lines = [
            [centre(builder, v, axis) for *_, v in line]
            for _, line in groupby(known, key=lambda entry: entry[0])
        ]
        for before, after in pairwise(lines):
            _part(builder, axis, before, after)
        for line in lines:
            for a, b in pairwise(line):
                builder.anchored.pull(axis, a, b, _ALIGNED)


def keep_strips(builder: ConstraintBuilder, places: Sequence[tuple[float, float] | None]) -> None:
    """Where a straight line parted the old nodes, one still does: rows and components stay apart.

    The places must be those of a drawing at the real size.
    """
    sizes = builder.draft.assignment.sizes
    for axis in (0, 1):
        spans = sorted(
            (place[axis] - sizes[v][axis] / 2, place[axis] + sizes[v][axis] / 2, v)
            for v, place in enumerate(places)
            if place
        )
        strips: list[list[int]] = []
        reached = -math.inf
        for low, high, v in spans:
            if low > reached:
                strips.append([])
            strips[-1].append(v)
            reached = max(reached, high)
        for before, after in pairwise(strips):
            highs = [builder.boxes[v][axis + 2] for v in before]
            _part(builder, axis, highs, [builder.boxes[v][axis] for v in after])


def _part(
    builder: ConstraintBuilder, axis: int, before: Sequence[Anchor], after: Sequence[Anchor]
) -> None:
    """A chain between two sets of anchors saves an arc for each pair of them."""
    between, starts = before[0], builder.problem.start[axis]
    if len(before) > 1:
        between = builder.anchored.chain(axis, max(starts[chain] + at for chain, at in before))
    for a in before:
        builder.anchored.at_least(axis, a, between, 0)
    for b in after:
        builder.anchored.at_least(axis, between, b, 0)


def centre(builder: ConstraintBuilder, v: int, axis: int) -> Anchor:
    return moved(builder.boxes[v][axis], builder.draft.assignment.sizes[v][axis] // 2)
