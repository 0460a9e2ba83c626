"""What stands for frames where the nodes are fixed and the router never sees the groups."""

from collections.abc import Iterator, Sequence

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.files.editors import lanes
from nx_orthocompact.adapters.files.editors.nearness import overlap
from nx_orthocompact.adapters.files.model import Node, Page
from nx_orthocompact.adapters.pictures.boxes import holds
from nx_orthocompact.model.rectangles import grown, middle, size_of

POINT = 2, 2  # the size of a node that stands for an end on a frame

_CLEAR = 2  # pixels between two obstacles, which must not touch
_APART = 16  # between two ends on one frame


def obstacles(
    page: Page, groups: Sequence[Node], taken: Sequence[Box]
) -> Iterator[tuple[Node, Box]]:
    """Boxes for edges to go round: the titles, and a fence round a pool that no edge leaves."""
    taken = list(taken)
    pools = [group for group in groups if group.parent is None and _is_closed_off(page, group)]
    for group in groups:
        fenced = any(pool.name in (group.name, *page.lineage(group.name)) for pool in pools)
        is_strip = fenced and (group.lane or group in pools)
        title = group.header if is_strip else lanes.title_room(group)
        boxes = [grown(title, -_CLEAR)] if title and min(size_of(title)) > 3 * _CLEAR else []
        for box in [*boxes, *(_fence(group.box) if group in pools else ())]:
            if min(size_of(box)) > 0 and not any(overlap(box, other) for other in taken):
                taken.append(box)
                yield group, box


def end_on_frame(frame: Box, other: Box, taken: Sequence[Box]) -> tuple[str, Place] | None:
    """The side of a frame that faces another box, and a free point just inside it, if any."""
    apart = [frame[0] - other[2], frame[1] - other[3], other[0] - frame[2], other[1] - frame[3]]
    k = apart.index(max(apart))
    level, along = frame[k] + (1 if k < 2 else -1) * POINT[0] / 2, 1 - k % 2
    margin = min(_APART, size_of(frame)[along]) / 2
    low, high = frame[along] + margin, frame[along + 2] - margin
    best = min(max(middle(other)[along], low), high)
    tries = [best + n * sign * _APART for n in range(len(taken) + 1) for sign in (1, -1)]
    spots = ((level, at) if along else (at, level) for at in tries if low <= at <= high)
    free = (p for p in spots if not any(overlap(grown(p * 2, _APART / 2), box) for box in taken))
    return next((("WSEN"[k], point) for point in free), None)


def _is_closed_off(page: Page, group: Node) -> bool:
    """Whether it is a pool, and every edge has both its ends in it or neither."""
    if not any(node.lane and node.parent == group.name for node in page.nodes.values()):
        return False
    for edge in page.edges:
        ends = page.ends(edge)
        inside = [holds(group.box, middle(node.box)) for node in ends]
        if inside[0] != inside[1] or (inside[0] and any(n.lane or n is group for n in ends)):
            return False
    return True


def _fence(frame: Box) -> list[Box]:
    left, bottom, right, top = frame
    across = [(left, y, right, y + _CLEAR) for y in (bottom - _CLEAR, top)]
    return across + [(x, bottom + _CLEAR, x + _CLEAR, top - _CLEAR) for x in (left - _CLEAR, right)]
