"""Free spots for the labels that were given no room in the layout."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from nx_orthocompact.adapters.drawing import Box, Place, plain

_CLEAR = 3  # pixels between a label and what it names
_TILE = 128


class Crowd:
    """Rectangles in pixels, filed by the tiles that they touch."""

    def __init__(self, boxes: Iterable[Box], extent: float) -> None:
        """`extent` is about the longest side of the picture."""
        self._tile = max(_TILE, extent / 500)
        self._tiles: defaultdict[tuple[int, int], list[Box]] = defaultdict(list)
        for box in boxes:
            self.add(box)

    def add(self, box: Box) -> None:
        for tile in self._under(box):
            self._tiles[tile].append(box)

    def meets(self, box: Box, but: Box | None = None) -> bool:
        left, bottom, right, top = grown(box, _CLEAR - 0.5)
        return any(
            other[0] < right
            and left < other[2]
            and other[1] < top
            and bottom < other[3]
            and other != but
            for tile in self._under((left, bottom, right, top))
            for other in self._tiles.get(tile, ())
        )

    def _under(self, box: Box) -> Iterator[tuple[int, int]]:
        left, bottom, right, top = (math.floor(side / self._tile) for side in box)
        return ((x, y) for x in range(left, right + 1) for y in range(bottom, top + 1))


def round_node(box: Box, size: Place) -> Iterator[Box]:
    """Spots at the sides of a node, and then at its corners, where no edge can leave."""
    left, bottom, right, top = grown(box, _CLEAR)
    xs = {0: (left + right - size[0]) / 2, 1: right, -1: left - size[0]}
    ys = {0: (bottom + top - size[1]) / 2, 1: top, -1: bottom - size[1]}
    for i, j in (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1):
        x, y = xs[i] - _CLEAR * i * abs(j), ys[j]
        yield x, y, x + size[0], y + size[1]


def along_route(route: Sequence[Place], size: Place, at_start: bool = False) -> Iterator[Box]:
    """Spots on both sides of a route: by the middle of its long segments, or near its start."""
    segments = list(pairwise(route))
    if not at_start:
        segments.sort(key=lambda ends: -math.dist(*ends))
    for share in (0.15, 0.3, 0.5) if at_start else (0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9):
        for p, q in segments[: 1 if at_start else 4]:
            x, y = (a + share * (b - a) for a, b in zip(p, q))
            across = abs(p[0] - q[0]) < abs(p[1] - q[1])
            for side in 1, -1:
                dx = side * (size[0] / 2 + _CLEAR + 2) if across else 0
                dy = 0 if across else side * (size[1] / 2 + _CLEAR)
                yield about((x + dx, y + dy), size)


def nearest_in(room: Box, size: Place, owner: Iterable[Box]) -> Place:
    """The centre for a text in its room that is nearest to what it names, given as rectangles."""
    centre, spare = middle(room), [max(0, has - side) / 2 for has, side in zip(extent(room), size)]
    aim = min((_clamped(centre, part) for part in owner), key=lambda at: _distance(room, at))
    return _clamped(aim, about(centre, (2 * spare[0], 2 * spare[1])))


def _clamped(point: Place, box: Box) -> Place:
    return min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])


def _distance(box: Box, point: Place) -> float:
    return math.dist(point, _clamped(point, box))


def on_outline(centre: Place, size: Place, outline: str, end: Place, inner: Place) -> Place:
    """The end of a route that comes from `inner`, carried on to a box, ellipse or diamond."""
    axis = int(end[0] == inner[0])
    off = min(1, abs(end[1 - axis] - centre[1 - axis]) / (size[1 - axis] / 2 or 1))
    depth = {"box": 1, "ellipse": math.sqrt(1 - off**2)}.get(outline, 1 - off)
    along = plain(centre[axis] + math.copysign(depth * size[axis] / 2, inner[axis] - end[axis]))
    return (end[0], along) if axis else (along, end[1])


def about(centre: Place, size: Place) -> Box:
    (x, y), (width, height) = centre, size
    return x - width / 2, y - height / 2, x + width / 2, y + height / 2


def grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def hull(points: Iterable[Place]) -> Box:
    xs, ys = zip(*points)
    return min(xs), min(ys), max(xs), max(ys)


def middle(box: Sequence[float]) -> Place:
    return (box[0] + box[2]) / 2, (box[1] + box[3]) / 2


def extent(box: Sequence[float]) -> Place:
    return box[2] - box[0], box[3] - box[1]
