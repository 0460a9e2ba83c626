"""Packing the boxes of components side by side: bottom-left skyline packing, at several widths.

The skyline starts as the outline of the largest component, seen from each side in turn, so that
small components go into its notches.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, chain, product
from typing import NamedTuple

from nx_orthocompact.components import tuning
from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.settings import Goal

Packing = tuple[list[Point], Size]  # each box's lower left corner; the box round them all


class Host(NamedTuple):
    """A component of which more is known than its box."""

    number: int
    ink: Sequence[Rect]  # all that is drawn of it, from its lower left corner


def pack(
    boxes: Sequence[Size], gap: int, goal: Goal, for_a_page: bool, host: Host | None = None
) -> Packing:
    """The best packing found for the goal; `for_a_page` keeps a thin strip from winning on area."""
    plain = _packings(boxes, gap, goal, None)
    if for_a_page:  # a page is read from the top, where the rows should begin and be level
        plain = (
            ([(x, box[1] - y - h) for (x, y), (_, h) in zip(corners, boxes)], box)
            for corners, box in plain
        )
    hosted = _packings(boxes, gap, goal, host) if host and len(boxes) <= tuning.MOST_GUESTS else ()
    if not for_a_page:
        return min(chain(plain, hosted), key=lambda packing: goal.rank(packing[1]))
    return min(chain(plain, hosted), key=lambda packing: badness(packing[1], gap, goal))


def badness(box: Size, gap: int, goal: Goal) -> tuple[float, ...]:
    """As the goal ranks a box, but a thin strip does not win on area."""
    rank = goal.rank(box)
    if goal.objective != "area":
        return rank
    width, height = (side + gap for side in box)
    thinness = max(width / height / tuning.PAGE, height / width, 1)
    return rank[0], width * height * math.sqrt(thinness), height


def _packings(boxes: Sequence[Size], gap: int, goal: Goal, host: Host | None) -> Iterator[Packing]:
    yield from _upwards(boxes, gap, goal.max_width, host)
    if host:
        host = host._replace(ink=[(b, a, d, c) for a, b, c, d in host.ink])
    for corners, box in _upwards([(h, w) for w, h in boxes], gap, goal.max_height, host):
        yield [(x, y) for y, x in corners], (box[1], box[0])


def _upwards(
    boxes: Sequence[Size], gap: int, limit: int | None, host: Host | None
) -> Iterator[Packing]:
    padded = [(width + gap, height + gap) for width, height in boxes]
    strips = _strips(padded, None if limit is None else limit + gap)
    if not host:
        for strip in strips:
            corners, (width, height) = _skyline(padded, [(0, 0), (strip, 0)])
            yield corners, (width - gap, height - gap)
        return
    for flips in product((False, True), repeat=2):
        outline = _outline(host.ink, boxes[host.number], gap, flips)
        for strip in strips:
            steps = outline + [(strip, 0)] * (strip > outline[-1][0])
            corners, (width, height) = _skyline(padded, steps, host.number)
            corners = [
                (width - x - w if flips[0] else x, height - y - h if flips[1] else y)
                for (x, y), (w, h) in zip(corners, padded)
            ]
            yield corners, (width - gap, height - gap)


def _outline(ink: Sequence[Rect], box: Size, gap: int, flips: Sequence[bool]) -> list[Point]:
    """The skyline of the ink, mirrored on these axes, with a gap to its right and above it."""
    width, height = box
    column = 1 + (width + gap) // tuning.COLUMNS
    tops = [0] * -(-(width + gap) // column)
    for left, bottom, right, top in ink:
        if flips[0]:
            left, right = width - right, width - left
        for i in range(max(0, left // column), min(len(tops), (right + gap - 1) // column + 1)):
            tops[i] = max(tops[i], (height - bottom if flips[1] else top) + gap)
    steps = [(i * column, top) for i, top in enumerate(tops) if not i or top != tops[i - 1]]
    return [*steps, (width + gap, 0)]


def _strips(boxes: Sequence[Size], limit: int | None) -> list[int]:
    """Widths worth trying: one column, one row, the limit, and rows that end near a square."""
    widest = max(width for width, _ in boxes)
    rows = list(accumulate(width for width, _ in sorted(boxes, key=lambda b: (-b[1], -b[0]))))
    square = math.isqrt(sum(width * height for width, height in boxes))
    near = {*rows, *(square * i // 10 for i in tuning.SQUARE_TENTHS)}
    count = 1 + min(tuning.STRIPS, tuning.STRIP_BOXES // len(boxes))
    nearest = sorted(near, key=lambda width: abs(width - square))[:count]
    widths = {widest, rows[-1], limit or widest, *nearest}
    return sorted({max(width, widest) for width in widths})


def _skyline(boxes: Sequence[Size], steps: list[Point], placed: int | None = None) -> Packing:
    """From each step's x on, what is there reaches so high. The last step ends the strip."""
    corners: list[Point] = [(0, 0)] * len(boxes)
    right, top = (0, 0) if placed is None else boxes[placed]
    waiting = (i for i in range(len(boxes)) if i != placed)
    for i in sorted(waiting, key=lambda i: (-boxes[i][1], -boxes[i][0])):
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
