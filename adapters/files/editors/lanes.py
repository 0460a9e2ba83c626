"""Swimlanes: the author's arrangement with its empty strips taken out.

In lanes a node's place has a meaning both across and along. So each axis is shortened by a
monotone map that is rigid wherever there is a node. All that was left of, above or inside
something still is, and only the edges are drawn anew.
"""

import math
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, pairwise

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.editors.footprints import fixed_box
from nx_orthocompact.adapters.files.editors.nearness import close_pairs, overlap
from nx_orthocompact.adapters.files.model import Node, Page, in_slot, stacked
from nx_orthocompact.adapters.pictures.boxes import about
from nx_orthocompact.adapters.pictures.lettering import FONT, LINE_HEIGHT, text_size
from nx_orthocompact.model.rectangles import hull, middle, size_of

Span = tuple[float, float]

_MOST_TRACKS = 4  # edges that get room to turn in one gap; most of those that span it run straight
_TITLE_MARGIN = 8
_LEAST_LANE = 40
_CLEAR = 5  # between a lane's border and an edge that runs along it


def header_of(group: Node) -> Box | None:
    """The strip with the group's title."""
    if group.header or not group.labels:
        return group.header
    left, _, right, top = group.box
    return left, top - stacked(group.labels)[1], right, top


def title_room(group: Node) -> Box | None:
    """The part of the header that the title covers."""
    header = header_of(group)
    if header is None or not group.labels:
        return None
    size, whole = stacked(group.labels), size_of(header)
    size = size[::-1] if group.upright else size
    return about(middle(header), (min(size[0], whole[0]), min(size[1], whole[1])))


def squeeze(
    page: Page,
    boxes: Sequence[tuple[Node, Place]],
    groups: Sequence[Node],
    gaps: Place,
    picture: bool,
) -> None:
    """Move the nodes, each given with the room that it takes, and the frames of the groups."""
    _part([node for node, _ in boxes if node.centre], groups, gaps[0])
    maps = []
    for axis in 0, 1:
        solids = [_span(about(node.centre, room), axis) for node, room in boxes if node.centre]
        solids += [
            _span(header, axis)
            for group in groups
            if (header := header_of(group)) and axis != group.upright
        ]
        walls = [side for group in groups for side in _span(group.box, axis)]
        centres = ([node.centre for node in page.ends(edge)] for edge in page.edges)
        runs = [(min(a[axis], b[axis]), max(a[axis], b[axis])) for a, b in centres if a and b]
        needs = [*_label_needs(page, axis, gaps[0]), *_title_needs(groups, axis, picture)]
        maps.append(_shortened(solids, walls, runs, needs, gaps))
    for node, room in boxes:
        if node.centre:
            left, bottom, _, _ = about(node.centre, room)
            node.place((maps[0](left) + room[0] / 2, maps[1](bottom) + room[1] / 2))
    for group in groups:
        reframe(group, lambda k, side: maps[k % 2](side))


def clear_borders(page: Page, groups: Sequence[Node], boxes: Sequence[Box]) -> None:
    """Move a border between lanes off an edge that happens to run along it."""
    segments = [hull(pair) for edge in page.edges for pair in pairwise(edge.points)]
    joined = {end.name for edge in page.edges for end in page.ends(edge)}
    for axis in 0, 1:
        lines = [box[axis] for box in segments if box[axis] == box[axis + 2]]
        held = {round(s, 3) for g in groups if g.name in joined for s in _span(g.box, axis)}
        held |= {
            round(s, 3)
            for g in groups
            if g.header and axis != g.upright
            for s in _span(g.header, axis)
        }
        sides, moves = [side for box in boxes for side in _span(box, axis)], {}
        for wall in sorted({round(side, 3) for g in groups for side in _span(g.box, axis)} - held):
            for step in sorted(range(-2 * _CLEAR, 2 * _CLEAR + 1), key=abs):
                low, high = sorted((wall, wall + step))
                free = not any(low - 2 <= side <= high + 2 for side in sides)
                if free and all(abs(line - wall - step) >= _CLEAR for line in lines):
                    moves[axis, wall] = step
                    break
        for group in groups:
            reframe(group, partial(_nudged, moves))


def _part(nodes: Sequence[Node], groups: Sequence[Node], gap: float) -> None:
    """Open the page between any two nodes that overlap, the way that takes least room."""
    joined = [node for node in nodes if not node.note]
    for i, j in close_pairs(list(map(fixed_box, joined)), 3):
        if i < j and overlap(fixed_box(joined[i]), fixed_box(joined[j])):
            ways = []
            for k in 0, 1:
                a, b = joined[i], joined[j]
                a, b = (a, b) if middle(a.box)[k] <= middle(b.box)[k] else (b, a)
                ways.append((fixed_box(a)[k + 2] - fixed_box(b)[k] + gap, k, middle(a.box)[k], b))
            step, axis, cut, upper = min(ways)
            for node in nodes:
                x, y = middle(node.box)
                if (x, y)[axis] > cut or node is upper:
                    node.place((x + step * (1 - axis), y + step * axis))
            for group in groups:
                reframe(group, partial(_opened, axis, cut, step))


def _nudged(moves: dict[tuple[int, float], int], k: int, at: float) -> float:
    return at + moves.get((k % 2, round(at, 3)), 0)


def _opened(axis: int, cut: float, step: float, k: int, at: float) -> float:
    return at + step * (k % 2 == axis and at > cut)


def reframe(group: Node, moved: Callable[[int, float], float]) -> None:
    def image(box: Box) -> Box:
        return moved(0, box[0]), moved(1, box[1]), moved(2, box[2]), moved(3, box[3])

    frame = image(group.box)
    group.header = group.header and image(group.header)
    group.centre, group.size = middle(frame), size_of(frame)


def _span(box: Box, axis: int) -> Span:
    return round(box[axis], 6), round(box[axis + 2], 6)


def _label_needs(page: Page, axis: int, spacing: float) -> Iterator[tuple[Span, float]]:
    """The labels of an edge need room between its nodes, the way that it mostly runs."""
    for edge in page.edges:
        a, b = (node.box for node in page.ends(edge))
        apart = [(min(a[k + 2], b[k + 2]), max(a[k], b[k])) for k in (0, 1)]
        if edge.labels and max(apart, key=lambda span: span[1] - span[0]) is apart[axis]:
            rooms = (stacked(in_slot(edge.labels, slot)) for slot in ("tail", "edge", "head"))
            yield apart[axis], sum(room[axis] for room in rooms) + 2 * spacing


def _title_needs(groups: Sequence[Node], axis: int, picture: bool) -> Iterator[tuple[Span, float]]:
    """A picture sets a title in its own font, and in as many lines as the header holds."""
    for group in groups:
        length, header = stacked(group.labels)[0], header_of(group)
        if picture and header:
            lines = max(1, size_of(header)[1 - axis] // (FONT * LINE_HEIGHT))
            text = "\n".join(label.text for label in group.labels)
            word = max((text_size(word, FONT)[0] for word in text.split()), default=0)
            length = min(text_size(text, FONT)[0], text_size(text, FONT)[0] / lines + word)
        along = axis == group.upright
        wanted = max(_LEAST_LANE, along * (length + 2 * _TITLE_MARGIN))
        yield _span(group.box, axis), min(wanted, size_of(group.box)[axis])


def _shortened(
    solids: list[Span],
    walls: list[float],
    runs: list[Span],
    needs: list[tuple[Span, float]],
    gaps: Place,
) -> Callable[[float], float]:
    """The map for one axis. Gaps that are not under a solid shrink, or grow for a label."""
    stops = sorted({*walls, *(side for span in solids for side in span)})

    def at(value: float) -> int:
        return min(bisect_left(stops, value - 1e-5), len(stops) - 1)

    def depths(spans: list[Span]) -> list[int]:
        steps = [0] * len(stops)
        for low, high in spans:
            steps[at(low)] += 1
            steps[at(high)] -= 1
        return list(accumulate(steps))

    old, new, borders = [b - a for a, b in pairwise(stops)], [], set(walls)
    covered = depths(solids)
    for i, (length, passing) in enumerate(zip(old, depths(runs))):
        room = gaps[0] + gaps[1] * (1 + min(passing, _MOST_TRACKS))
        if stops[i] in borders or stops[i + 1] in borders:  # it shares the room with the next
            room = max(gaps[0], room / 2)
        new.append(length if covered[i] else min(length, room))
    for (low, high), length in sorted(needs, key=lambda need: need[0][1] - need[0][0]):
        free = [i for i in range(at(low), at(high)) if not covered[i]]
        short = length - sum(new[at(low) : at(high)])
        for i in free if short > 0 else ():
            new[i] += math.ceil(short / len(free))
    images = list(accumulate(new, initial=stops[0]))
    return lambda value: images[at(value)] + min(0, value - stops[at(value)])
