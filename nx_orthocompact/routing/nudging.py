"""Nudging: segments slide sideways until parallel runs are evenly spaced in their channel.

No two things change sides, so bends and crossings stay as they are. Each segment moves towards the
middle of the room between its neighbours, all at once and in small steps, which keeps every step
valid. A gap that is too small never shrinks.
"""

from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import EdgeEnd
from nx_orthocompact.model.overlaps import Ints, meeting_pairs
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.maze import Floats
from nx_orthocompact.routing.obstacles import (
    AXIS,
    HALF,
    HIGH_NODE,
    INDEX,
    KIND,
    LABEL,
    LOW_NODE,
    OWNER,
    SEGMENT,
)
from nx_orthocompact.routing.ports import least_lengths
from nx_orthocompact.routing.router import Router

_FAR = float(1 << 45)
_ROUNDING = 0.5137  # any constant keeps whole gaps; near a half, no sum of halves lands on it


class _Gaps(NamedTuple):
    """Pairs of rows: the second lies `distance` beyond the first, and should lie `wanted`."""

    first: Ints
    second: Ints
    distance: Ints
    wanted: Ints
    abreast: Ints  # 1 for a line beside a line or a node, and not just near it at a corner


def nudge(router: Router, still: Collection[int] = ()) -> None:
    """Even out all routes but those of the `still` edges."""
    for axis in (0, 1):
        _Axis(router, axis).even_out(still)


def cramped(router: Router) -> list[int]:
    """The edges that lack a gap, or the length for an arrowhead."""
    found: set[int] = set()
    for axis in (0, 1):
        rows = _across(router, axis)
        gaps = _neighbours(router, rows, axis, 0)
        tight = (gaps.distance < gaps.wanted) & (gaps.abreast > 0)
        both = rows[np.concatenate((gaps.first[tight], gaps.second[tight]))]
        found.update(both[both[:, KIND] == SEGMENT, OWNER].tolist())
    for e, route in router.routes.items():
        edge = router.diagram.edges[e]
        runs = [abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(route)]
        tail, head = (end.room for end in edge.ends)
        if min(runs) < edge.min_length or runs[0] < tail or runs[-1] < head:
            found.add(e)
    return sorted(found)


def _across(router: Router, axis: int) -> Ints:
    """The solids, and the lines that lie across the axis."""
    rows = router.obstacles.all()
    across: Ints = rows[rows[:, AXIS] != axis]
    return across


def _neighbours(router: Router, rows: Ints, axis: int, reach: int) -> _Gaps:
    """The pairs that could come too near each other if segments moved by `reach`."""
    diagram, other = router.diagram, 1 - axis
    moves = rows[:, KIND] == SEGMENT
    pad = np.repeat((rows[:, HALF] + max(diagram.edge_spacing, label_gap(diagram)))[:, None], 2, 1)
    pad[:, axis] += reach * moves
    i, j = meeting_pairs(np.hstack((rows[:, :2] - pad, rows[:, 2:4] + pad)))
    swap = rows[i, axis] > rows[j, axis]
    i, j = np.where(swap, j, i), np.where(swap, i, j)
    i, j = (side[moves[i] | moves[j]] for side in (i, j))
    a, b = rows[i], rows[j]
    distance = b[:, axis] - a[:, axis + 2]
    shared = np.minimum(a[:, other + 2], b[:, other + 2]) - np.maximum(a[:, other], b[:, other])
    labelled = (a[:, KIND] == LABEL) | (b[:, KIND] == LABEL)
    wanted = np.where(labelled, label_gap(diagram), diagram.edge_spacing) + a[:, HALF] + b[:, HALF]
    # Ends on opposite sides of a node lead away from each other, however near they start.
    opposite = (a[:, LOW_NODE] >= 0) & (a[:, LOW_NODE] == b[:, HIGH_NODE])
    opposite |= (a[:, HIGH_NODE] >= 0) & (a[:, HIGH_NODE] == b[:, LOW_NODE])
    keep = (distance > 0) & (shared > -wanted) & ~(opposite & (shared <= 0))
    # So do two segments that meet end to end, which only the branches of one trunk can do.
    if branches := router.trunks.branches(router.routes):
        trunk = np.array([branches.get((e, n), -1) for e, n in rows[:, (OWNER, INDEX)].tolist()])
        keep &= ~((shared == 0) & moves[i] & moves[j] & (trunk[i] == trunk[j]) & (trunk[i] >= 0))
    abreast = (shared > 0) | ((shared == 0) & ~(moves[i] & moves[j]))
    abreast &= ~labelled  # labels answer for their own gaps
    return _Gaps(i[keep], j[keep], distance[keep], wanted[keep], abreast[keep].astype(np.int64))


class _Axis:
    """The segments across one axis. Moves are counted from where each row is now."""

    def __init__(self, router: Router, axis: int) -> None:
        self.router, self.axis = router, axis
        self.rows = rows = _across(router, axis)
        self.reach = int(tuning.NUDGE_REACH * router.pitch)
        moving = np.flatnonzero(rows[:, KIND] == SEGMENT)
        self.row_of = {
            (e, i): r
            for r, (e, i) in zip(moving.tolist(), rows[moving][:, (OWNER, INDEX)].tolist())
        }
        # One more row stands for the ends of routes, which do not move along this axis.
        self.ground = count = len(rows)
        self.low, self.high, self.target = np.zeros((3, count + 1))
        self.low[moving], self.high[moving] = -self.reach, self.reach
        self.comfort = np.full(count + 1, float(router.comfort))
        self.leader = list(range(count + 1))  # rows that move as one

    def even_out(self, still: Collection[int]) -> None:
        own = self._along_routes()
        self._on_sides()
        for (e, _), r in self.row_of.items():
            if e in still:
                self.low[r] = self.high[r] = 0
        gaps = _neighbours(self.router, self.rows, self.axis, self.reach)
        table = np.vstack((np.stack(gaps[:4], 1), np.array(own, np.int64).reshape(-1, 4)))
        moves = self._relaxed(*table.T).tolist()
        changed: dict[int, list[list[int]]] = {}
        for (e, i), r in self.row_of.items():
            if moves[r]:
                route = changed.setdefault(e, [list(point) for point in self.router.routes[e]])
                route[i][self.axis] += moves[r]
                route[i + 1][self.axis] += moves[r]
        for e, route in changed.items():
            self.router.put_route(e, [(x, y) for x, y in route])

    def _along_routes(self) -> list[tuple[int, int, int, int]]:
        """The gaps that segments keep within their own route, and which way each would move."""
        router, axis, gaps = self.router, self.axis, []
        for (e, i), r in self.row_of.items():
            route = router.routes[e]
            lengths = least_lengths(router.diagram.edges[e], router.diagram.edge_spacing)
            steps = []
            for k, j, least in ((i - 1, i - 2, lengths.first), (i + 2, i + 2, lengths.last)):
                if 0 <= k < len(route):
                    steps.append(step := route[k][axis] - route[i][axis])
                    other = self.row_of.get((e, j), self.ground)
                    least = least if other == self.ground else lengths.inner
                    gaps.append((r, other, step, least) if step > 0 else (other, r, -step, least))
            # A step of a staircase wants the middle of its channel, a U-turn to be short.
            self.target[r] = np.nan
            if len(steps) == 2 and steps[0] * steps[1] > 0:
                self.target[r] = _FAR if steps[0] > 0 else -_FAR
        return gaps

    def _on_sides(self) -> None:
        """Ends stay in their ports, spread evenly there, and move together if they are a trunk."""
        router, diagram = self.router, self.router.diagram
        ports: dict[tuple[Rect, int, int], dict[int, list[int]]] = {}
        for (e, i), r in self.row_of.items():
            for which in (0, 1):
                if i == which * (len(router.routes[e]) - 2):
                    side, at = router.port_of((e, which))
                    low, high = self._range((e, which), side, at)
                    self.low[r] = max(self.low[r], low - at)
                    self.high[r] = min(self.high[r], high - at)
                    self.comfort[r] = max(1, diagram.edge_spacing / 4)
                    port = router.holder((e, which)), side, (low + high) // 2
                    ports.setdefault(port, {}).setdefault(at, []).append(r)
        targets = defaultdict(list)
        for (box, _, middle), places in ports.items():
            count = len(places)
            step = max(diagram.edge_spacing, (box[self.axis + 2] - box[self.axis]) / (count + 1))
            for rank, (at, rows) in enumerate(sorted(places.items())):
                for r in rows:
                    self.leader[self._find(r)] = self._find(rows[0])
                    targets[r].append((count, middle + (rank - (count - 1) / 2) * step - at))
        for r, own in targets.items():  # a straight edge favours the end that is alone on its side
            alone = [move for count, move in own if count == 1]
            self.target[r] = np.mean(alone or [move for _, move in own])

    def _range(self, end: EdgeEnd, side: int, at: int) -> tuple[int, int]:
        """The port that an end is in. One that had to go elsewhere may use its whole side."""
        for weak in (False, True):
            for t in self.router.ports(end, weak, weak):
                if t.side == side and t.low <= at <= t.high:
                    return t.low, t.high
        return at, at

    def _find(self, r: int) -> int:
        while self.leader[r] != r:
            r = self.leader[r]
        return r

    def _relaxed(self, first: Ints, second: Ints, distance: Ints, wanted: Ints) -> Ints:
        leader = np.array([self._find(r) for r in range(len(self.leader))])
        low, high = self.low.copy(), self.high.copy()
        np.maximum.at(low, leader, self.low)
        np.minimum.at(high, leader, self.high)
        apart = leader[first] != leader[second]
        first, second, slack = (
            leader[first[apart]],
            leader[second[apart]],
            (distance - wanted)[apart],
        )
        below, above = _Least(second, len(leader)), _Least(first, len(leader))
        at, central = np.zeros(len(leader)), np.isnan(self.target)
        for _ in range(tuning.NUDGE_ROUNDS):
            now = slack + at[second] - at[first]
            down, up = below(now), above(now)
            middle = at + (up - down) / 2
            play = np.maximum((up + down) / 2 - self.comfort, 0)
            goal = np.where(central, middle, self.target.clip(middle - play, middle + play))
            # Either of two neighbours may use half of what lies between them.
            step = (goal.clip(low, high) - at).clip(-down.clip(0) / 2, up.clip(0) / 2)
            at += step
            if abs(step).max() < 0.01:
                break
        moves: Ints = np.floor(at + _ROUNDING).astype(np.int64)[leader]
        return moves


class _Least:
    """For each owner, the least of the values that it owns."""

    def __init__(self, owners: Ints, count: int) -> None:
        self.order, self.count = np.argsort(owners, kind="stable"), count
        self.owners, self.starts = np.unique(owners[self.order], return_index=True)

    def __call__(self, values: Floats) -> Floats:
        least = np.full(self.count, float(1 << 36))
        if len(values):
            least[self.owners] = np.minimum.reduceat(values[self.order], self.starts)
        return least
