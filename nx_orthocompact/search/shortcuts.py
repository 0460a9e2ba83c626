"""Better routes through the room that a finished drawing has left, and better places for leaves.

A shape is chosen before any size is known, so some of its bends turn out to be needless. Nothing
here moves any other part, leaves the drawing's box, or adds a crossing.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from statistics import fmean

import numpy as np

from nx_orthocompact.constraints.draft import direction_of, hull, label_gap
from nx_orthocompact.constraints.sides import Claim, Side, along
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Port, flow_of
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.orthogonal.directions import flow_prices
from nx_orthocompact.search.maze import WALL, Maze
from nx_orthocompact.search.obstacles import (
    ARROW,
    BORDER,
    CAPTION,
    KIND,
    LABEL,
    NODE,
    OWNER,
    UPRIGHT,
    ObstacleMap,
    distances,
)

_MOST_BENDS = 3
_MOST_POINTS = 120_000  # of one maze
_REACH = 2  # how far from the old route a new one is looked for, in nodes

# Prices, in bends; a bend costs as much as running past one node.
_CROSSING = 12
_GAIN = 0.3  # the least that is worth a move
_RIM = 1.5  # a leaf that touches the drawing's box, which then cannot shrink

_Berth = tuple[int, int, int, int]  # a side, the first and last place on it, and its price


def take_shortcuts(board: ObstacleMap, work: float) -> int:
    """Move what gains by it, until mazes of `work` points are spent. Returns how many moved."""
    diagram, moved = board.diagram, 0
    degree = Counter(v for edge in diagram.edges for v in edge[:2])
    side = fmean(right - left + top - bottom for left, bottom, right, top in board.boxes) / 2
    bend = max(round(side), 2 * diagram.spacing) + diagram.spacing
    for e in sorted(range(len(diagram.edges)), key=lambda e: -len(board.routes[e])):
        edge = diagram.edges[e]
        if work < 0 or edge.tail == edge.head or any(end.frame >= 0 for end in edge.ends):
            continue
        leaves = [
            k
            for k, v in enumerate(edge[:2])
            if degree[v] == 1 and not edge.ends[k].ports and not diagram.nodes[v].label
        ]
        if leaves or len(board.routes[e]) > 2:
            trip = _Trip(board, e, leaves[-1] if leaves else 1, bool(leaves), bend)
            moved += trip.shorten()
            work -= trip.points
    return moved


class _Trip:
    """One edge, seen from the end that stays to the `far` one, whose node may be `loose`."""

    def __init__(self, board: ObstacleMap, e: int, far: int, loose: bool, bend: int) -> None:
        self.board, self.diagram, self.e, self.bend = board, board.diagram, e, bend
        self.edge, self.far, self.loose = self.diagram.edges[e], far, loose
        self.step = 1 if far else -1
        self.nodes, self.ends = self.edge[:2][:: self.step], self.edge.ends[:: self.step]
        self.old = list(board.routes[e][:: self.step])
        flow = flow_of(self.diagram, e)
        self.flow = flow if far or flow is None else flow ^ 2
        self.gap = self.diagram.edge_spacing + self.edge.width // 2
        self.rows = board.without(e, self.nodes[1] if loose else -1)
        self.points = 0

    def shorten(self) -> bool:
        board, (near, far) = self.board, self.nodes
        if self.loose and self._price(self.old, board.boxes[far]) < self.bend:
            return False
        around = hull([*self.old, board.boxes[near][:2], board.boxes[near][2:]])
        wide = np.add(around, np.array((-1, -1, 1, 1)) * _REACH * self.bend)
        window = np.clip(wide, board.extent[:2] * 2, board.extent[2:] * 2).tolist()
        self.rows = self.rows[distances(self.rows, window) < 2 * self.bend]
        ranges = [list(self._berths(k)) for k in range(2 - self.loose)]
        maze = self._maze(window, ranges)
        if maze is None:
            return False
        least = max(self.edge.min_length, self.gap + self.edge.width // 2)
        most = min(len(self.old) - 2 + bool(self._crossings(self.old)), _MOST_BENDS)
        starts = [maze.filled(WALL), maze.filled(WALL)]
        for port_range in ranges[0]:
            self._mark(maze, starts[port_range[0] & 1], near, port_range)
        bends = 1 if self.loose else most
        maze.search(starts, bends, self.bend, (max(least, self.ends[0].room), least))
        goals = [self._places(maze, d) if self.loose else maze.filled(WALL) for d in range(4)]
        for port_range in () if self.loose else ranges[1]:
            self._mark(maze, goals[port_range[0] ^ 2], far, port_range)
        found = []
        for count, direction in product(range(bends + 1), range(4)):
            length = max(least, self.ends[1].room + self.ends[0].room * (not count))
            if self.loose and self.edge.label:
                length = max(length, self.edge.label[direction & 1] + 2 * label_gap(self.diagram))
            prices = maze.arrivals(count, direction, length) + goals[direction]
            end = divmod(int(prices.argmin()), prices.shape[1])
            if prices[end] < WALL:
                found.append((prices[end], maze.route(count, direction, length, end)))
        return any(self._take(route) for _, route in sorted(found))

    def _take(self, route: list[Point]) -> bool:
        v, old = self.nodes[1], self.board.boxes[self.nodes[1]]
        box = old
        if self.loose:
            left, bottom, right, top = self._box_from(direction_of(*route[-2:]))
            x, y = route[-1]
            box = x + left, y + bottom, x + right, y + top
        if self._price(route, box) + _GAIN * self.bend > self._price(self.old, old):
            return False
        if self._crossings(route) > self._crossings(self.old):
            return False
        moved = (v, box) if self.loose else (-1, None)
        return self.board.move(self.e, route[:: self.step], *moved)

    def _crossings(self, route: Sequence[Point]) -> int:
        lines = self.rows[(self.rows[:, KIND] <= UPRIGHT) | (self.rows[:, KIND] == BORDER)]
        return sum(int((distances(lines, hull(run)) < 0).sum()) for run in pairwise(route))

    def _price(self, route: Sequence[Point], box: Rect) -> float:
        length = sum(abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(route))
        ends = sum(self._off_flow(direction_of(*run)) for run in (route[:2], route[-2:]))
        rim = self.loose and min(map(abs, map(int.__sub__, box, self.board.extent))) < self.gap
        bends = len(route) - 2 + _CROSSING * self._crossings(route) + _RIM * rim
        return length + ends + self.bend * bends

    def _off_flow(self, direction: int) -> int:
        if self.flow is None:
            return 0
        astray, against, sideways = flow_prices(self.edge)
        across = min(astray / 2, 1) + sideways[1]
        return round(
            self.bend * (0, across, across + against / 2, across)[direction - self.flow & 3]
        )

    def _berths(self, k: int) -> Iterator[_Berth]:
        """Where an end may lie. One that has a side to itself keeps near the middle."""
        v = self.nodes[k]
        box, node = self.board.boxes[v], self.diagram.nodes[v]
        lines = self.rows[self.rows[:, KIND] <= UPRIGHT]
        touching = lines[distances(lines, box) == 0]
        for side, span in self.ends[k].ports or map(Port, range(4)):
            axis = along(side)
            alone = not (touching[:, side] == box[side ^ 2]).any()
            room = Side(self.diagram, node, axis, [Claim(self.edge.width, span)])
            low, high, *_ = room.ranges(box[axis + 2] - box[axis], alone or bool(span))[0]
            yield side, box[axis] + low, box[axis] + high, self._off_flow(side ^ 2 * k)

    def _mark(self, maze: Maze, prices: Ints, v: int, port_range: _Berth) -> None:
        side, low, high, price = port_range
        line, across = maze.lines[along(side)], maze.lines[side & 1]
        off_centre = np.where(
            (low <= line) & (line <= high), abs(line - (low + high) // 2) // 4, WALL
        )
        view, on = np.moveaxis(prices, side & 1, 0), across == self.board.boxes[v][side ^ 2]
        view[on] = np.minimum(view[on], off_centre + price)

    def _maze(self, window: Sequence[int], ranges: Sequence[Sequence[_Berth]]) -> Maze | None:
        own = [self.board.boxes[v] for v in self.nodes[: len(ranges)]]
        rows = _backed_off(self.rows, [box[:2] for box in own if box[:2] == box[2:]], self.gap)
        kind = rows[:, KIND]
        text = (kind == LABEL) | (kind == CAPTION)
        grown = _grown(
            rows, np.where(text, label_gap(self.diagram) + self.edge.width // 2, self.gap)
        )
        rects = [grown, np.array([window, *own]), _grown(np.array(own), self.ends[0].room)]
        if self.loose:
            rects += [self._no_places(direction) for direction in range(4)]
            rects.append(_grown(np.array(own), sum(end.room for end in self.ends)))
        lines = []
        for axis in (0, 1):
            spans = [
                (b[1], b[2], (b[1] + b[2]) // 2) for bs in ranges for b in bs if along(b[0]) == axis
            ]
            line = np.union1d(np.vstack(rects)[:, axis::2], np.array(spans, np.int64))
            lines.append(line[(window[axis] <= line) & (line <= window[axis + 2])])
        self.points = len(lines[0]) * len(lines[1])
        if self.points > _MOST_POINTS:
            return None
        maze = Maze(*lines)
        gates = set(self._groups(self.nodes[0])) ^ set(self._groups(self.nodes[1]))
        passable = (kind <= UPRIGHT) | ((kind == BORDER) & np.isin(rows[:, OWNER], list(gates)))
        other = (kind != NODE) | ~np.isin(rows[:, OWNER], self.nodes)
        upright = np.where(kind == BORDER, rows[:, 0] == rows[:, 2], kind == UPRIGHT)
        for axis in (0, 1):
            crossed = passable & (upright != axis)
            maze.charge(axis, grown[other & ~crossed], WALL)
            maze.charge(axis, _gates(rows[crossed], axis), _CROSSING * self.bend)
            maze.charge(axis, np.array([r for box in own for r in self._walls(box, axis)]), WALL)
        return maze

    def _walls(self, box: Rect, axis: int) -> Iterator[list[int]]:
        """An edge keeps its gap from its own nodes too, unless it heads straight for them."""
        first, last, low, high = box[axis], box[axis + 2], box[1 - axis], box[3 - axis]
        for a, b, c, d in (
            (first, low - 1, last, high + 1),
            (first - self.gap, low - self.gap, last + self.gap, low),
            (first - self.gap, high, last + self.gap, high + self.gap),
        ):
            yield [b, a, d, c] if axis else [a, b, c, d]

    def _groups(self, v: int) -> Iterator[int]:
        group = self.diagram.nodes[v].group
        while group >= 0:
            yield group
            group = self.diagram.groups[group].parent

    def _box_from(self, direction: int) -> Rect:
        """The loose node, from the point where a route that runs this way meets it."""
        size, axis = self.diagram.nodes[self.nodes[1]].size, direction & 1
        corner = [-(extent // 2) for extent in size]
        corner[axis] = -size[axis] if direction & 2 else 0
        return corner[0], corner[1], corner[0] + size[0], corner[1] + size[1]

    def _no_places(self, direction: int) -> Ints:
        """The points at which the loose node would be in the way of something."""
        diagram, kind = self.diagram, self.rows[:, KIND]
        gaps = np.select(
            [kind == NODE, (kind == LABEL) | (kind == CAPTION), kind == ARROW],
            [diagram.spacing, 2 * label_gap(diagram), 0],
            diagram.edge_spacing,
        )
        return np.asarray(_grown(self.rows, gaps) - np.roll(self._box_from(direction), 2))

    def _places(self, maze: Maze, direction: int) -> Ints:
        """The price of putting the loose node at the end of a route that runs this way."""
        board, group = self.board, self.diagram.nodes[self.nodes[1]].group
        box = np.array(self._box_from(direction))
        home = list(board.extent)
        if group >= 0:
            home = _grown(np.array([board.frames[group]]), -self.diagram.groups[group].padding)[
                0
            ].tolist()
            if (title := board.labels.get(("group", group))) is not None:
                side = 1 if self.diagram.groups[group].label_below else 3
                home[side] = title[side ^ 2] + label_gap(self.diagram) * (2 - side)
        if self.flow is not None and abs(self.edge.flow) > 1:
            beyond = board.boxes[self.nodes[0]][self.flow ^ 2] + 1 - (self.flow & 2)
            home[self.flow] = (min if self.flow & 2 else max)(home[self.flow], beyond)
        allowed = _grown(np.array([home]), 1) - box
        inland = _grown(np.array([board.extent]), 1 - self.gap) - box
        prices = maze.covered(self._no_places(direction)) + WALL - maze.covered(allowed)
        rim = round(_RIM * self.bend) * (maze.covered(inland) == 0)
        return np.asarray(prices + rim + self._off_flow(direction))


def _grown(rects: Ints, gaps: Ints | int) -> Ints:
    return np.asarray(rects[:, :4] + np.reshape(gaps, (-1, 1)) * np.array((-1, -1, 1, 1)))


def _backed_off(rows: Ints, points: Sequence[Point], gap: int) -> Ints:
    """The lines that end at these points stop a gap short, which leaves the other sides open."""
    rows = rows.copy()
    for point, axis in product(points, (0, 1)):
        ending = (rows[:, KIND] == axis) & (distances(rows, point * 2) <= 0)
        rows[ending & (rows[:, axis] == point[axis]), axis] += gap
        rows[ending & (rows[:, axis + 2] == point[axis]), axis + 2] -= gap
    return rows


def _gates(lines: Ints, axis: int) -> Ints:
    """Rectangles so thin that just one step along the axis meets each."""
    rects = lines[:, :4].copy()
    rects[:, axis + 2] = rects[:, axis] + 1
    return rects
