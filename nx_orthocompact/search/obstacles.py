"""A finished drawing as a table of rectangles, in which edges and nodes can be moved."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.constraints.draft import direction_of, edge_label, hull, label_gap, outline
from nx_orthocompact.model.compass import STEP, Point, Rect, Size
from nx_orthocompact.model.diagram import Diagram, LabelKey, Placement, Sketch
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.verify import extent

# A row is a rectangle, one of these kinds, and its edge, node or group. A line's kind is its axis.
LEVEL, UPRIGHT, ARROW, LABEL, CAPTION, NODE, BORDER = range(7)
KIND, OWNER = 4, 5

_PLACES = 9  # that are tried for a label, on each side of a segment


class ObstacleMap:
    def __init__(self, diagram: Diagram, placement: Placement) -> None:
        self.diagram, self.extent, self.frames = diagram, extent(placement), placement.frames
        self.boxes, self.routes = list(placement.boxes), list(placement.routes)
        self.labels = dict(placement.labels)
        rows: list[tuple[int, ...]] = [(*box, NODE, v) for v, box in enumerate(self.boxes)]
        rows += (
            (*rect, CAPTION if kind in ("node", "group") else LABEL, i)
            for (kind, i), rect in self.labels.items()
        )
        for g, frame in enumerate(self.frames):
            rows += ((*hull(side), BORDER, g) for side in pairwise(outline(frame)))
        for e, route in enumerate(self.routes):
            rows += self._lines(e, route)
        self._rows: Ints = np.array(rows, np.int64)

    def sketch(self) -> Sketch:
        labels = [(key, _middle(rect)) for key, rect in self.labels.items()]
        return Sketch([*map(_middle, self.boxes)], self.routes, labels, self.frames)

    def without(self, e: int, v: int = -1) -> Ints:
        """The rows but those of an edge, and perhaps of a node."""
        kind, owner = self._rows[:, KIND], self._rows[:, OWNER]
        own = ((kind <= LABEL) & (owner == e)) | ((kind == NODE) & (owner == v))
        return np.compress(~own, self._rows, axis=0)

    def move(self, e: int, route: list[Point], v: int = -1, box: Rect | None = None) -> bool:
        """Give an edge a route, and one of its nodes a box, unless its labels find no room."""
        lines = [*self._lines(e, route), *([(*box, NODE, v)] if box else [])]
        rows, labels = np.vstack((self.without(e, v), lines)), {}
        keys: tuple[LabelKey, ...] = ("tail", e), ("head", e), ("edge", e)
        for key in keys:
            if size := edge_label(self.diagram, key):
                near = (
                    rect for rect in self._spots(key, size, route) if self._is_free(rows, *rect)
                )
                if not (found := next(near, None)):
                    return False
                labels[key] = found[0]
                rows = np.vstack((rows, (*found[0], LABEL, e)))
        self._rows, self.routes[e] = rows, route
        self.labels |= labels
        if box:
            self.boxes[v] = box
        return True

    def _lines(self, e: int, route: Sequence[Point]) -> Iterator[tuple[int, ...]]:
        edge = self.diagram.edges[e]
        for p, q in pairwise(route):
            axis = direction_of(p, q) & 1
            yield *_thickened(hull((p, q)), axis, edge.width // 2), axis, e
        for end, (p, q) in zip(edge.ends, (route[:2], route[:-3:-1])):
            if (room := end.room - self.diagram.edge_spacing) > 0:
                dx, dy = STEP[direction_of(p, q)]
                yield *hull((p, (p[0] + room * dx, p[1] + room * dy))), ARROW, e

    def _spots(self, key: LabelKey, size: Size, route: list[Point]) -> Iterator[tuple[Rect, Rect]]:
        """Rectangles beside the route, the best first, each with the room that it keeps free."""
        gap, runs = label_gap(self.diagram), list(pairwise(route[:: -1 if key[0] == "head" else 1]))
        away = gap + self.diagram.edges[key[1]].width // 2
        runs.sort(key=lambda run: -abs(complex(*run[0]) - complex(*run[1])) * (key[0] == "edge"))
        for p, q in runs if key[0] == "edge" else runs[:1]:
            axis, step = direction_of(p, q) & 1, 1 - (direction_of(p, q) & 2)
            places = [p[axis] + step * (gap + (size[axis] + 1) // 2)]
            if key[0] == "edge":
                shares = sorted(range(_PLACES), key=lambda i: abs(2 * i + 1 - _PLACES))
                places = [
                    p[axis] + (q[axis] - p[axis]) * (2 * i + 1) // 2 // _PLACES for i in shares
                ]
            for at in places:
                for above in (True, False):
                    low = [at - size[axis] // 2] * 2
                    low[1 - axis] = p[1 - axis] + (away if above else -away - size[1 - axis])
                    rect = low[0], low[1], low[0] + size[0], low[1] + size[1]
                    room = list(rect)
                    room[1 - axis + 2 * above] += gap if above else -gap
                    yield rect, (room[0], room[1], room[2], room[3])

    def _is_free(self, rows: Ints, rect: Rect, room: Rect) -> bool:
        inside = all(
            self.extent[k] <= rect[k] and rect[k + 2] <= self.extent[k + 2] for k in (0, 1)
        )
        return inside and bool(distances(rows, room).min() >= label_gap(self.diagram))


def distances(rows: Ints, rect: Sequence[int]) -> Ints:
    """From a rectangle to each row, along the axis that parts them; negative if they overlap."""
    return np.asarray(np.maximum(rows[:, :2] - rect[2:], rect[:2] - rows[:, 2:4]).max(axis=1))


def _thickened(rect: Rect, axis: int, half: int) -> Rect:
    dx, dy = (half, 0) if axis else (0, half)
    return rect[0] - dx, rect[1] - dy, rect[2] + dx, rect[3] + dy


def _middle(rect: Rect) -> tuple[float, float]:
    return (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2
