"""One edge at a time through all that is drawn already.

Routes take up real room, so each one that is found is valid as it stands and its crossings are
known exactly. The price of length, bends and crossings is that of Wybrow, Marriott and Stuckey,
"Orthogonal connector routing" (2009).
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.constraints.draft import direction_of, label_gap
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, flow_of
from nx_orthocompact.model.overlaps import meets_itself
from nx_orthocompact.model.rectangles import grown, size_of, union
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.maze import WALL, Lengths, Maze, Terminal, grid_lines, sampled
from nx_orthocompact.routing.obstacles import AXIS, BORDER, KIND, NODE, OWNER, SEGMENT, Obstacles
from nx_orthocompact.routing.ports import least_lengths, pitch_of, terminals
from nx_orthocompact.routing.tolls import Rules, tolls_of
from nx_orthocompact.routing.trunks import Trunks


class Found(NamedTuple):
    price: float
    route: list[Point]


class Router:
    """A drawing in the making. A node may lack its box, and an edge its route."""

    def __init__(
        self, diagram: Diagram, boxes: Sequence[Rect | None], pitch: int | None = None
    ) -> None:
        self.diagram, self.pitch = diagram, pitch or pitch_of(diagram, boxes)
        self.obstacles = Obstacles()
        self.boxes: dict[int, Rect] = {}
        self.frames: dict[int, Rect] = {}
        self.routes: dict[int, list[Point]] = {}
        self.strict = Rules(diagram.edge_spacing, diagram.edge_spacing)
        self.trunks, self.crossing = Trunks(diagram), tuning.CROSSING
        self.zooms: dict[int, int] = {}  # of the nodes whose boxes are drawn larger than they are
        self.ends: list[list[EdgeEnd]] = [[] for _ in diagram.nodes]
        for e, edge in enumerate(diagram.edges):
            self.ends[edge.tail].append((e, 0))
            self.ends[edge.head].append((e, 1))
        # The distance at which a line stops looking pressed against what it passes.
        rooms = [end.room for edge in diagram.edges for end in edge.ends]
        self.comfort = max(diagram.spacing - diagram.edge_spacing, *rooms, 0)
        self.reach = max(diagram.edge_spacing, label_gap(diagram))
        self.reach += max((edge.width for edge in diagram.edges), default=0)
        for v, box in enumerate(boxes):
            if box:
                self.put_node(v, box)

    def put_node(self, v: int, box: Rect) -> None:
        self.boxes[v] = box
        self.obstacles.put_solid(NODE, v, box, v)

    def put_frame(self, g: int, frame: Rect) -> None:
        self.frames[g] = frame
        self.obstacles.put_frame(g, frame)

    def put_route(self, e: int, route: Sequence[Point]) -> None:
        self.routes[e] = list(route)
        self.obstacles.put_route(e, self.diagram.edges[e], route)

    def remove_node(self, v: int) -> None:
        del self.boxes[v]
        self.obstacles.remove(NODE, v)

    def rip_up(self, e: int) -> list[Point]:
        self.obstacles.remove(SEGMENT, e)
        return self.routes.pop(e)

    def holder(self, end: EdgeEnd) -> Rect:
        """The box or frame on which an end lies."""
        edge = self.diagram.edges[end[0]]
        return self.frames.get(edge.ends[end[1]].frame) or self.boxes[edge[:2][end[1]]]

    def ports(self, end: EdgeEnd, any_port: bool = False, squeezed: bool = False) -> list[Terminal]:
        edge, box = self.diagram.edges[end[0]], self.holder(end)
        zoom = self.zooms.get(edge[:2][end[1]], 1) if edge.ends[end[1]].frame < 0 else 1
        if zoom == 1:
            return terminals(self.diagram, end, box, any_port, squeezed)
        real = box[0] // zoom, box[1] // zoom, box[2] // zoom, box[3] // zoom
        own = terminals(self.diagram, end, real, any_port, squeezed)
        return [Terminal(t.side, zoom * t.border, zoom * t.low, zoom * t.high) for t in own]

    def port_of(self, end: EdgeEnd) -> tuple[int, int]:
        """The side of a routed end, and its coordinate along that side."""
        route = self.routes[end[0]]
        side = direction_of(*(route[:-3:-1] if end[1] else route[:2]))
        return side, route[-end[1]][1 - (side & 1)]

    def relaxations(self, first: Rules) -> Iterator[Rules]:
        """Ever weaker rules, from these on."""
        yield (rules := first)
        while rules.edge_gap > 1 or rules.node_gap > 1:
            gap = (rules.edge_gap + 1) // 2
            nodes = max(gap, rules.edge_gap if rules.edge_gap < rules.node_gap else rules.node_gap)
            rules = Rules(gap, nodes if rules.edge_gap > 1 else 1, rules.node_gap == first.node_gap)
            yield rules
        yield Rules(1, 1, False, False)
        yield Rules(1, 1, False, False, False)

    def find(
        self,
        e: int,
        rules: Rules,
        margin: float | None = tuning.MARGIN,
        limit: float = WALL,
        min_length: int = 1,
        alone: bool = False,
    ) -> Found | None:
        """The best route for an edge that has none, if one costs less than `limit`.

        It is sought within `margin` pitches of the edge's nodes; with None, anywhere. Unless
        `alone`, it may join a trunk. With a `min_length` for its segments it is a detour.
        """
        edge = self.diagram.edges[e]
        edge = edge._replace(min_length=max(edge.min_length, min_length))
        lengths = least_lengths(edge, rules.node_gap) if rules.lengths else Lengths(1, 1, 1, 1)
        holders = self.holder((e, 0)), self.holder((e, 1))
        slack = 2 * (max(lengths) + self.reach + self.comfort)
        if min_length > 1:  # the straight way would meet that, and gain no room
            lengths = lengths._replace(only=max(lengths.only, *size_of(union(holders))) + 1)
        if margin is None:
            rows = self.obstacles.all()
            window = grown((*rows[:, :2].min(0).tolist(), *rows[:, 2:4].max(0).tolist()), slack)
        else:
            window = grown(union(holders), max(slack, int(margin * self.pitch)))
            rows = self.obstacles.near(grown(window, self.reach))
        mates = [[] if alone else self.trunks.mates((e, k), self.routes) for k in (0, 1)]
        ports = [self._priced((e, k), rules, mates[k]) for k in (0, 1)]
        shared = {mate: self.routes[mate[0]] for own in mates for mate in own}
        crossing = self.crossing * self.pitch
        tolls, edges = tolls_of(self.diagram, e, rules, rows, holders, shared, crossing)
        lines = []
        for axis in (0, 1):
            wanted = self._lines_at_ports(axis, ports, lengths, edge.tail == edge.head)
            spans = [t for own in ports for t in own if t.side & 1 != axis]
            begins = np.append(edges[:, axis + 2], [window[axis], *(t.low for t in spans)])
            stops = np.append(edges[:, axis], [window[axis + 2], *(t.high for t in spans)])
            own = grid_lines(begins, stops, wanted, self.comfort)
            own = own[(window[axis] <= own) & (own <= window[axis + 2])]
            lines.append(sampled(own, wanted, tuning.LINES if margin else tuning.MOST_LINES))
        bend = tuning.BEND * self.pitch
        best = Maze(lines, tolls).cheapest(ports[0], ports[1], lengths, bend, limit)
        if best and shared and not self.trunks.are_sound(e, {**self.routes, e: best[1]}):
            return self.find(e, rules, margin, limit, min_length, alone=True)
        return Found(*best) if best and not meets_itself(best[1]) else None

    def price(self, e: int, route: Sequence[Point]) -> tuple[float, int]:
        """What `find` would ask for this route of an edge that has none, and its crossings."""
        runs = np.array([(*min(run), *max(run)) for run in pairwise(route)])
        rows = self.obstacles.near(union(runs.tolist()))
        rows = rows[(rows[:, AXIS] >= 0) & ((rows[:, KIND] == BORDER) | (rows[:, OWNER] != e))]
        a, b = runs[:, None], rows[None]
        crossed = ((a[..., :2] < b[..., 2:4]) & (b[..., :2] < a[..., 2:])).all(2).sum(0)
        frames = int(crossed[rows[:, KIND] == BORDER].sum())
        crossings = int(crossed.sum()) - frames
        price = self.crossing * crossings + tuning.FRAME_CROSSING * self.crossing * frames
        price = self.pitch * (price + tuning.BEND * (len(route) - 2))
        return price + float((runs[:, 2:] - runs[:, :2]).sum()), crossings

    def port_price(self, e: int, route: Sequence[Point]) -> float:
        """What `find` adds for the two ends."""
        total = 0.0
        for which, run in enumerate((route[:2], route[:-3:-1])):
            side = direction_of(*run)
            at, end = run[0][1 - (side & 1)], (e, which)
            prices = (
                t.price + tuning.OFF_CENTRE * abs(at - (t.low + t.high) // 2)
                for t in self._priced(end, self.strict, self.trunks.mates(end, self.routes))
                if t.side == side and t.low <= at <= t.high
            )
            total += min(prices, default=tuning.FULL_SIDE * self.pitch)
        return total

    def _priced(self, end: EdgeEnd, rules: Rules, mates: Sequence[EdgeEnd]) -> list[Terminal]:
        diagram, box = self.diagram, self.holder(end)
        edge = diagram.edges[end[0]]
        v = edge[:2][end[1]]
        taken = {self.port_of(other) for other in self.ends[v] if other[0] in self.routes}
        shared = sorted({self.port_of(mate) for mate in mates})
        apart = tuning.OWN_PORT * bool(shared and edge.ends[end[1]].trunk >= 0)
        backwards, found = self._side_against_flow(end), []
        for terminal in self.ports(end, not rules.ports, not rules.margins):
            side, _, low, high, _ = terminal
            count = sum(s == side and low <= at <= high for s, at in taken)
            full = count * self.zooms.get(v, 1) * (diagram.edge_spacing + edge.width) > high - low
            price = tuning.SHARED_SIDE * count + tuning.FULL_SIDE * full + apart
            price += tuning.AGAINST_FLOW * (side == backwards)
            depth = (box[2 + side % 2] - box[side % 2]) / 2
            found.append(terminal._replace(price=price * self.pitch + depth))
            found += (
                terminal._replace(low=at, high=at, price=depth)
                for s, at in shared
                if s == side and low <= at <= high
            )
        return found

    def _side_against_flow(self, end: EdgeEnd) -> int | None:
        """Of an edge whose nodes follow the flow, the side on which this end would not."""
        if (way := flow_of(self.diagram, end[0])) is None:
            return None
        lead = self.holder((end[0], 1))[way] - self.holder((end[0], 0))[way ^ 2]
        return way ^ 2 * (not end[1]) if lead * (1 - (way & 2)) > 0 else None

    def _lines_at_ports(
        self, axis: int, ports: Sequence[Sequence[Terminal]], lengths: Lengths, loop: bool
    ) -> list[float]:
        lines: list[float] = []
        for own, least in zip(ports, (lengths.first, lengths.last)):
            for terminal in own:
                if terminal.side & 1 == axis:
                    turn = terminal.border + (-least if terminal.side & 2 else least)
                    lines += terminal.outside, turn
                    continue
                lines.append(middle := (terminal.low + terminal.high) // 2)
                if loop:
                    lines += terminal.low, terminal.high
                if loop or lengths.inner > self.diagram.edge_spacing:
                    lines += middle - lengths.inner, middle + lengths.inner
        return lines
