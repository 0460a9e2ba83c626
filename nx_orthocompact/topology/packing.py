"""Packing the boxes of components side by side: bottom-left skyline packing, at several widths."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate

from nx_orthocompact.representation.compass import Point, Size
from nx_orthocompact.representation.settings import Goal

Packing = tuple[list[Point], Size]  # each box's lower left corner; the box round them all

_PAGE = 1.5  # the ratio of sides up to which a drawing is not held to be thin


def pack(boxes: Sequence[Size], gap: int, goal: Goal, for_a_page: bool) -> Packing:
    """The best packing found for the goal; `for_a_page` keeps a thin strip from winning on area."""

    def badness(packing: Packing) -> tuple[float, ...]:
        rank = goal.rank(packing[1])
        if not for_a_page or goal.objective != "area":
            return rank
        width, height = (side + gap for side in packing[1])
        thinness = max(width / height / _PAGE, height / width, 1)
        return rank[0], width * height * math.sqrt(thinness), height

    return min(_packings(boxes, gap, goal), key=badness)


def _packings(boxes: Sequence[Size], gap: int, goal: Goal) -> Iterator[Packing]:
    padded = [(width + gap, height + gap) for width, height in boxes]
    for strip in _strips(padded, None if goal.max_width is None else goal.max_width + gap):
        corners, (width, height) = _skyline(padded, strip)
        yield corners, (width - gap, height - gap)
    turned = [(height, width) for width, height in padded]
    for strip in _strips(turned, None if goal.max_height is None else goal.max_height + gap):
        corners, (height, width) = _skyline(turned, strip)
        yield [(x, y) for y, x in corners], (width - gap, height - gap)


def _strips(boxes: Sequence[Size], limit: int | None) -> list[int]:
    """Widths worth trying: one column, one row, the limit, and rows that end near a square."""
    widest = max(width for width, _ in boxes)
    rows = list(accumulate(width for width, _ in sorted(boxes, key=lambda b: (-b[1], -b[0]))))
    square = math.isqrt(sum(width * height for width, height in boxes))
    near = sorted({*rows, *(square * i // 10 for i in range(8, 17))}, key=lambda w: abs(w - square))
    widths = {widest, rows[-1], limit or widest, *near[: 1 + min(30, 5000 // len(boxes))]}
    return sorted({max(width, widest) for width in widths})


def _skyline(boxes: Sequence[Size], strip: int) -> Packing:
    corners: list[Point] = [(0, 0)] * len(boxes)
    steps = [(0, 0), (strip, 0)]  # from this x on, the boxes so far reach this high
    right = top = 0
    for i in sorted(range(len(boxes)), key=lambda i: (-boxes[i][1], -boxes[i][0])):
        width, height = boxes[i]
        y, first, last = _lowest(steps, width)
        x = steps[first][0]
        new = [(x, y + height)] if not first or steps[first - 1][1] != y + height else []
        if x + width < steps[last][0]:
            new.append((x + width, steps[last - 1][1]))
        steps[first:last] = new
        corners[i], right, top = (x, y), max(right, x + width), max(top, y + height)
    return corners, (right, top)


def _lowest(steps: list[Point], width: int) -> tuple[int, int, int]:
    """The least height at which this width rests, and the range of steps under it."""
    places: list[tuple[int, int, int]] = []
    for first, (x, y) in enumerate(steps):
        if x + width > steps[-1][0]:
            break
        if not places or y < places[-1][0]:
            last = first + 1
            while steps[last][0] < x + width:
                y, last = max(y, steps[last][1]), last + 1
            if not places or y < places[-1][0]:
                places.append((y, first, last))
    return places[-1]
