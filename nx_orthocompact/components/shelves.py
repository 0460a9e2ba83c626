"""Packing the components of a layered drawing, where the order of reading matters.

They stand in rows, in written order, and those of one row start level. Small ones may instead stand
together in a free corner of the largest. No component ever lies in a hole between others' lines.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate

from nx_orthocompact.components import tuning
from nx_orthocompact.components.packing import Host, Packing, badness
from nx_orthocompact.model.compass import NORTH, WEST, Size
from nx_orthocompact.model.settings import Goal


def shelved(boxes: Sequence[Size], gap: int, goal: Goal, flow: int, host: Host | None) -> Packing:
    packings = list(_in_rows(boxes, gap, goal, flow))
    if host:
        packings += _in_corners(boxes, gap, goal, flow, host)
    return min(packings, key=lambda packing: badness(packing[1], gap, goal))


def _in_rows(boxes: Sequence[Size], gap: int, goal: Goal, flow: int) -> Iterator[Packing]:
    """For each length of row that is worth trying, the longest first."""
    across = 1 - flow % 2
    ends = list(accumulate(box[across] + gap for box in boxes))
    step = 1 + len(ends) // min(tuning.STRIPS, 1 + tuning.STRIP_BOXES // len(ends))
    widest = max(box[across] for box in boxes) + gap
    square = int(sum((width + gap) * (height + gap) for width, height in boxes) ** 0.5)
    lengths = {*ends[::-step], widest, *(square * i // 10 for i in tuning.SQUARE_TENTHS[::2])}
    if (limit := (goal.max_width, goal.max_height)[across]) is not None:
        lengths.add(limit + gap)
    for length in sorted({max(own, widest) for own in lengths}, reverse=True):
        yield _rows_of(boxes, gap, flow, length)


def _rows_of(boxes: Sequence[Size], gap: int, flow: int, length: int) -> Packing:
    """Rows follow each other from the top, or from the left if the flow is level."""
    along, across = flow % 2, 1 - flow % 2
    rows: list[list[Size]] = [[]]
    taken = 0
    for box in boxes:
        if taken + box[across] + gap > length:
            rows.append([])
            taken = 0
        rows[-1].append(box)
        taken += box[across] + gap
    places, start, breadth = [], 0, 0  # from the top left
    for row in rows:
        at, depth = 0, max(box[along] for box in row)
        for box in row:
            spare = depth - box[along] if flow in (NORTH, WEST) else 0
            places.append((at, start + spare) if along else (start + spare, at))
            at += box[across] + gap
        start, breadth = start + depth + gap, max(breadth, at - gap)
    width, height = (breadth, start - gap) if along else (start - gap, breadth)
    return [(x, height - y - box[1]) for (x, y), box in zip(places, boxes)], (width, height)


def _in_corners(
    boxes: Sequence[Size], gap: int, goal: Goal, flow: int, host: Host
) -> Iterator[Packing]:
    """The others as one block in a corner of the host's box, as far in as its ink allows.

    What was written before the host, such as a heading, stays at the top.
    """
    width, height = boxes[host.number]
    others = [box for i, box in enumerate(boxes) if i != host.number]
    for corners, (across, up) in _in_rows(others, gap, goal, flow):
        if up > height:
            continue
        for bottom in (height - up,) if host.number else (height - up, 0):
            beside = [
                ink for ink in host.ink if bottom - gap < ink[3] and ink[1] < bottom + up + gap
            ]
            at_left = min([0, *(ink[0] - gap - across for ink in beside)])
            at_right = max([width - across, *(ink[2] + gap for ink in beside)])
            for left in (at_left, at_right):
                shift = max(0, -left)
                moved = [(x + left + shift, y + bottom) for x, y in corners]
                moved.insert(host.number, (shift, 0))
                yield moved, (max(width, left + across) + shift, height)
