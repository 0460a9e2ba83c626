"""Labels in a drawing whose nodes cannot move.

Each takes the best free spot beside its owner. If it has none, edges make way: those of others by
going round it, and its own by taking a longer route. Failing that it stands in the nearest free
place, and that is reported.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.constraints.draft import edge_label, label_gap
from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.diagram import Diagram, LabelKey
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.rectangles import grown, union
from nx_orthocompact.model.settings import Clock
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.obstacles import HALF, KIND, LABEL, NODE, OWNER, SEGMENT, distances
from nx_orthocompact.routing.router import Router

_Spot = tuple[float, Rect]  # a cost, of which 1 is a poor place on the right owner


def put_label(router: Router, key: LabelKey, rect: Rect) -> None:
    halo = 0 if key[0] in ("node", "group") else _halo(router.diagram, key[1])
    router.obstacles.put_solid(LABEL, key, rect, halo=halo)


def _halo(diagram: Diagram, e: int) -> int:
    """Other edges keep half as far again from an edge's label as its own does."""
    return (label_gap(diagram) + 1) // 2 + diagram.edges[e].width // 2


class Labeller:
    def __init__(self, router: Router, clock: Clock) -> None:
        self.router, self.diagram, self.clock = router, router.diagram, clock
        self.gap = label_gap(router.diagram)
        self.rects: dict[LabelKey, Rect] = {}

    def place_most(self) -> list[LabelKey]:
        """Returns the labels that found no spot beside their owners."""
        diagram = self.diagram
        keys: list[LabelKey] = [("node", v) for v, node in enumerate(diagram.nodes) if node.label]
        # An end's label has the least choice.
        for kind in ("tail", "head", "edge"):
            keys += ((kind, e) for e in range(len(diagram.edges)) if edge_label(diagram, (kind, e)))
        keys = [key for key in keys if not self._take_free(key)]
        return [key for key in keys if self._leaves_frame(key) or not self._make_room(key)]

    def _leaves_frame(self, key: LabelKey) -> bool:
        """Such a label waits for the frames to be drawn tight, as it may then fit between them."""
        ends = self.diagram.edges[key[1]][:2] if key[0] != "node" else ()
        return len({self.diagram.nodes[v].group for v in ends}) > 1

    def place_rest(self, keys: Sequence[LabelKey]) -> None:
        for key in [key for key in keys if not (self.diagram.groups and self._take_free(key))]:
            if not (self.diagram.groups and self._make_room(key)):
                self._take_nearest(key)

    def _make_room(self, key: LabelKey) -> bool:
        if self._take_free(key):
            return True
        return not self.clock.expired() and (self._evict(key) or self._lengthen(key))

    def put(self, key: LabelKey, rect: Rect) -> None:
        self.rects[key] = rect
        put_label(self.router, key, rect)

    def _remove(self, key: LabelKey) -> Rect:
        self.router.obstacles.remove(LABEL, key)
        return self.rects.pop(key)

    def _survey(self, key: LabelKey) -> tuple[list[_Spot], Ints, Ints]:
        """The spots, the rows near them, and how far each spot is from each row."""
        spots = sorted(self._by_node(key[1]) if key[0] == "node" else self._by_edge(key))
        rects = [rect for _, rect in spots]
        rows = self.router.obstacles.near(grown(union(rects), 3 * self.gap + self.router.reach))
        halos = rows[:, HALF] * (rows[:, KIND] != LABEL)
        if key[0] != "node":
            others = (rows[:, KIND] == SEGMENT) & (rows[:, OWNER] != key[1])
            halos[others] = halos[others].clip(_halo(self.diagram, key[1]))
        return spots, rows, distances(np.array(rects), rows) - halos

    def _take_free(self, key: LabelKey) -> bool:
        """A spot that is nearly as close to a stranger as to its owner is ambiguous."""
        spots, rows, apart = self._survey(key)
        kind = NODE if key[0] == "node" else SEGMENT
        strangers = (rows[:, KIND] == kind) & (rows[:, OWNER] != key[1])
        costs = np.array([cost for cost, _ in spots])
        costs += 2 * (apart[:, strangers] < 2 * self.gap).any(1) + (apart < 2 * self.gap).sum(1) / 8
        costs += [4 * self._astray(key, rect) for _, rect in spots]
        costs[(apart < self.gap).any(1)] = np.inf
        if free := bool(costs.min() < np.inf):
            self.put(key, spots[int(costs.argmin())][1])
        return free

    def _astray(self, key: LabelKey, rect: Rect) -> bool:
        """Is a node's label outside the node's frame?"""
        frame = key[0] == "node" and self.router.frames.get(self.diagram.nodes[key[1]].group)
        return bool(frame and union([frame, rect]) != frame)

    def _evict(self, key: LabelKey) -> bool:
        """Take a spot that only other edges are in, if those find another way."""
        spots, rows, apart = self._survey(key)
        movable = (rows[:, KIND] == SEGMENT) & ((rows[:, OWNER] != key[1]) | (key[0] == "node"))
        ways = []
        for (cost, rect), hit in zip(spots, apart < self.gap):
            if movable[hit].all():
                edges = sorted(set(rows[hit, OWNER].tolist()))
                ways.append((len(edges) + cost, rect, edges))
        for _, rect, edges in sorted(ways)[: tuning.LABEL_EVICTIONS]:
            self.put(key, rect)
            if self._reroute(edges):
                return True
            self._remove(key)
        return False

    def _lengthen(self, key: LabelKey) -> bool:
        if key[0] == "node":
            return False
        size = edge_label(self.diagram, key) or (0, 0)
        parts = tuning.LABEL_DETOURS
        lengths = sorted({round(part * (side + 2 * self.gap)) for side in size for part in parts})
        return any(self._reroute([key[1]], length, key) for length in lengths)

    def _reroute(self, edges: Sequence[int], length: int = 1, more: LabelKey | None = None) -> bool:
        """New routes on which the edges' labels find room again; or else all stays as it is."""
        router = self.router
        keys: list[LabelKey] = [(kind, e) for e in edges for kind in ("tail", "head", "edge")]
        labels = {key: self._remove(key) for key in keys if key in self.rects}
        routes = {e: router.rip_up(e) for e in edges}
        for e in edges:
            if found := router.find(e, router.strict, min_length=length):
                router.put_route(e, found.route)
        wanted = [*labels, *([more] if more else [])]
        if all(e in router.routes for e in edges) and all(map(self._take_free, wanted)):
            return True
        for key in wanted:
            if key in self.rects:
                self._remove(key)
        for e, route in routes.items():
            router.put_route(e, route)
        for key, rect in labels.items():
            self.put(key, rect)
        return False

    def _take_nearest(self, key: LabelKey) -> None:
        """Search ever wider squares round the best spot. Beyond the drawing there is room."""
        spots, _, apart = self._survey(key)
        clear = apart.min(1)
        if clear.max() > 0:
            return self.put(key, spots[int(clear.argmax())][1])
        steps = sorted(np.ndindex(17, 17), key=lambda p: (p[0] - 8) ** 2 + (p[1] - 8) ** 2)
        moves: Ints = np.tile(np.array(steps) - 8, 2)
        stride = max(self.gap, self.router.pitch // 16)
        while True:
            rects = moves * stride + spots[0][1]
            rows = self.router.obstacles.near(grown(spots[0][1], 8 * stride + self.router.reach))
            free = np.flatnonzero((distances(rects, rows) > rows[:, HALF]).all(1))
            if len(free):
                left, bottom, right, top = rects[free[0]].tolist()
                return self.put(key, (left, bottom, right, top))
            stride *= 2

    def _by_node(self, v: int) -> Iterator[_Spot]:
        """In the middle of a side, or towards a corner, or beyond one."""
        node, box = self.diagram.nodes[v], self.router.boxes[v]
        assert node.label
        if node.label_at:
            x, y = node.label_at[1]
            yield -2, _rect((box[0] + x, box[1] + y), node.label)
        for upright, size in enumerate((node.label, node.label[::-1])[: 1 + node.label_turns]):
            for side in range(4):
                k = 1 - (side & 1)
                away = box[side ^ 2] + (-self.gap - size[1 - k] if side & 2 else self.gap)
                middle = (box[k] + box[k + 2]) // 2
                for cost, at in (
                    (0.0, middle - size[k] // 2),
                    (0.4, middle + self.gap),
                    (0.4, middle - self.gap - size[k]),
                    (0.7, box[k + 2] + self.gap),
                    (0.7, box[k] - self.gap - size[k]),
                ):
                    corner = (away, at) if k else (at, away)
                    yield cost + upright / 2 + side / 50, _rect(corner, size)

    def _by_edge(self, key: LabelKey) -> Iterator[_Spot]:
        """On either side of the route: near its middle, or near the end that is labelled."""
        kind, e = key
        edge, size = self.diagram.edges[e], edge_label(self.diagram, key)
        assert size
        route = self.router.routes[e][:: -1 if kind == "head" else 1]
        total = sum(abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(route))
        gap, done = self.gap + edge.width // 2, 0
        for p, q in pairwise(route):
            k = int(p[0] == q[0])
            length, sign = abs(q[k] - p[k]), 1 if q[k] > p[k] else -1
            snug = [size[k] // 2 + gap + 1, length - size[k] // 2 - gap - 1, total // 2 - done]
            # The room between two frames may be just as long as the label.
            for frame in self.router.frames.values():
                if frame[1 - k] < p[1 - k] < frame[3 - k]:
                    starts = frame[k] - self.gap - size[k], frame[k + 2] + self.gap
                    snug += (sign * (at + size[k] // 2 - p[k]) for at in starts)
            even = (length * i // tuning.LABEL_STOPS for i in range(tuning.LABEL_STOPS + 1))
            for run in sorted({run for run in (*snug, *even) if 0 <= run <= length}):
                overhang = max(0, size[k] / 2 - min(run, length - run)) / (size[k] or 1)
                if kind == "edge":
                    cost = abs(2 * (done + run) / total - 1)
                elif 2 * (done + run) <= total or not done:
                    cost = (done + run) / (size[k] + gap)
                else:
                    continue
                at = p[k] + sign * run - size[k] // 2
                for bias, away in ((0, p[1 - k] + gap), (0.01, p[1 - k] - gap - size[1 - k])):
                    yield cost + overhang + bias, _rect((away, at) if k else (at, away), size)
            done += length


def _rect(corner: Point, size: Size) -> Rect:
    return *corner, corner[0] + size[0], corner[1] + size[1]
