"""Fewer bends, for as long as that costs little width.

An edge between two layers has two bends. It has none if its ends are in line, and one if it leaves
or enters by a lateral side. Each of these is a few difference constraints, so they are tried one
by one, and the longest path says at once what each would cost.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

from nx_orthocompact.compaction.core.paths import ConstraintGraph, Contradiction, in_order
from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.constraints.draft import label_at_end
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.flat import holds
from nx_orthocompact.layered.layers.graph import Item, Path, Port, Stop
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.routes.sides import claims_of
from nx_orthocompact.layered.routes.spacing import Spacing, outwards

_Link = tuple[Stop, Stop, int]
_STRAIGHT, _LATERAL, _JOG = range(3)  # each is also its number of bends


class _Move(NamedTuple):
    """Constraints, and the port that they let leave by a lateral side towards a column."""

    arcs: Sequence[Arc]
    port: Port | None = None
    side: int = -1
    column: int = -1


class Straightener:
    def __init__(self, spacing: Spacing, price: float, banned: set[int]) -> None:
        """A bend is worth this part of the width. No link in a `banned` channel is touched."""
        self.spacing, self.graph, self.price, self.banned = spacing, spacing.graph, price, banned
        count = len(spacing.estimates)
        order = sorted(range(count), key=spacing.estimates.__getitem__)
        self.x = ConstraintGraph([0] * count, [0] * count, spacing.arcs, order)
        self.work = 0
        self.held: list[tuple[int, int]] = []  # nodes whose distance across the flow is settled
        self.tied: set[tuple[int, int]] = set()
        self.on_track: list[Port] = []  # junctions that lie on the track of their lines
        self.turned: dict[tuple[Item, int], list[Port]] = defaultdict(list)  # outermost first

    def attempt(self, arcs: Sequence[Arc], limit: float = inf) -> bool:
        """Add all of the arcs, unless they contradict the others or make the width pass a limit."""
        x = self.x
        if (limit < inf and self.is_tired()) or any(x.span_with(*arc) > limit for arc in arcs):
            return False
        self.work += len(x.head)
        mark = x.mark()
        if any(x.span_with(*arc) > limit or x.add(*arc) for arc in arcs):
            x.undo(mark)
            return False
        return True

    def insist(self, arcs: Sequence[Arc]) -> None:
        """Add many arcs at once, or none if they contradict the others."""
        x = self.x.copy()
        with suppress(Contradiction):
            x.extend(arcs, in_order(x.head))
            self.x = x

    def is_tired(self) -> bool:
        """An arc may push the whole drawing, so all attempts together take quadratic time."""
        return self.work > tuning.STRAIGHTENING_WORK

    def limit(self, bends: float) -> float:
        return self.x.span * (1 + self.price * bends)

    def line_up(self, path: Path, limit: float) -> bool:
        """Make an edge straight, from the middle of one node to the middle of the other."""
        ends = [stop.item for stop in (path.stops[0], path.stops[-1])]
        if any(item.node < 0 for item in ends) or ends[0].layer == ends[1].layer:
            return False
        if not self.banned.isdisjoint(path.channels) or not all(map(_faces_its_way, path.stops)):
            return False
        arcs = tie(ends[0].x, ends[1].x)
        if path.edge >= 0:
            arcs += (arc for a, b, _ in path.links() for arc in tie(a.x, b.x))
        if not self.attempt(arcs, limit):
            return False
        self.held.append((ends[0].node, ends[1].node))
        if path.edge >= 0:
            self.tied.update((a.x, b.x) for a, b, _ in path.links())
        return True

    def straighten_long_edges(self) -> None:
        """A straight line parts all the layers that it passes at once, so the widest left part and
        the widest right part add up. Where that is dear, it gets a jog.
        """
        blocks = sorted(self.spacing.blocks.values(), key=len)
        for split in (False, True):
            for block in blocks:
                links = [(a.x, b.x) for a, b in pairwise(block) if (a.x, b.x) not in self.tied]
                for own in [[link] for link in links] if split else [links]:
                    if self.attempt(
                        [arc for link in own for arc in tie(*link)], self.limit(tuning.LONG_EDGE)
                    ):
                        self.tied.update(own + [link[::-1] for link in own])

    def straighten(self) -> None:
        graph = self.graph
        paths = [path for path in graph.paths if path.channels]
        paths.sort(key=lambda path: (-path.weight, _distance(path)))
        for path in paths:
            self._straighten_ends(path)
        for path in paths:
            if is_alone(path.stops[0]) and is_alone(path.stops[-1]) and not self._is_done(path):
                self.line_up(path, self.limit(tuning.CENTRED * max(1, path.weight)))
        for path in sorted(graph.unseen, key=lambda path: (-path.weight, _distance(path))):
            if path.weight:
                self.line_up(path, self.limit(tuning.CENTRED * path.weight))
        for item in graph.nodes:
            if graph.diagram.nodes[item.node].kind == "junction":
                self._put_on_track(item)
        for kinds in (
            [(_STRAIGHT, _STRAIGHT)],
            [(_STRAIGHT, _LATERAL), (_LATERAL, _STRAIGHT)],
            [(_STRAIGHT, _LATERAL), (_LATERAL, _STRAIGHT)],
            [(_LATERAL, _LATERAL), (_STRAIGHT, _JOG), (_JOG, _STRAIGHT)],
            [(_LATERAL, _JOG), (_JOG, _LATERAL)],
        ):
            paths = [
                path for path in paths if not self.is_tired() and not self._improve(path, kinds)
            ]
            # A port can only turn once those outside it have, and their lines are the longer.
            paths.sort(key=lambda path: (-path.weight, -_distance(path)))
        for link in graph.links():
            if not self._is_tied(link) and link[0].item.layer != link[1].item.layer:
                for move in self._moves(link, 0, _STRAIGHT):
                    if self.attempt(move.arcs, self.limit(2)):
                        self.tied.add((link[0].x, link[1].x))

    def _straighten_ends(self, path: Path) -> None:
        """A jog would part an end's label from its node, or make a detour of a lateral port."""
        links = list(path.links())
        for which, link in enumerate((links[0], links[-1])):
            port, key = link[:2][which], label_at_end(self.graph.diagram, (path.edge, which))
            if isinstance(port, Port) and isinstance(link[:2][1 - which], Item):
                labelled = key in link[:2][1 - which].item.labels
                for move in (
                    self._moves(link, 0, _STRAIGHT) if labelled or not port.side & 1 else ()
                ):
                    if self.attempt(move.arcs, inf if labelled else self.limit(2)):
                        self.tied.add((link[0].x, link[1].x))

    def _is_tied(self, link: _Link) -> bool:
        a, b = link[0].x, link[1].x
        return a == b or (a, b) in self.tied

    def _is_done(self, path: Path) -> bool:
        return all(map(self._is_tied, path.links()))

    def _improve(self, path: Path, kinds: Sequence[tuple[int, int]]) -> bool:
        """Try these kinds of first and last link. True if the path is then settled."""
        links = list(path.links())
        first, last = links[0], links[-1]
        before = sum(2 * (not self._is_tied(link)) for link in dict.fromkeys((first, last)))
        forks = any(isinstance(s, Port) and s.links[1:] for s in (first[0], last[1]))
        options = []
        for tail, head in kinds if before else ():
            if first is not last:
                plans = list(product(self._moves(first, 0, tail), self._moves(last, 1, head)))
            elif _STRAIGHT in (tail, head) and _JOG not in (tail, head):
                plans = [
                    (move, _Move(())) for move in self._moves(first, int(head > 0), tail + head)
                ]
            else:
                continue
            saved = (before - tail - head) * (0.5 if forks else 1) * max(1, path.weight)
            ties = [link for link, kind in ((first, tail), (last, head)) if kind != _JOG]
            for plan in plans if saved > 0 else ():
                arcs = [*plan[0].arcs, *plan[1].arcs]
                width = max((self.x.span_with(*arc) for arc in arcs), default=0)
                options.append(((width, sum(map(_against, plan))), arcs, saved, plan, ties))
        for _, arcs, saved, plan, ties in sorted(options, key=lambda option: option[0]):
            if self.attempt(arcs, self.limit(saved)):
                for _, port, side, column in plan:
                    if port:
                        port.side, port.x = side, column
                        self.turned[port.item, side].append(port)
                self.tied.update((a.x, b.x) for a, b, _ in ties)
                return True
        return not before

    def _moves(self, link: _Link, end: int, kind: int) -> Iterator[_Move]:
        """The ways to make a link of this kind; a lateral one turns at this end of it."""
        if kind == _JOG or self._is_tied(link):
            yield from [_Move(())] * (kind != _LATERAL)
        elif link[2] in self.banned or link[0].item.layer == link[1].item.layer:
            return
        elif kind == _STRAIGHT:
            yield _Move(tie(link[0].x, link[1].x))
        elif isinstance(port := link[:2][end], Port) and port.side & 1 and not port.links[1:]:
            other = link[:2][1 - end]
            # The branches of a trunk all enter alike.
            for side in () if isinstance(other, Port) and other.links[1:] else (LEFT, RIGHT):
                yield from self._turns(port, side, other)

    def _turns(self, port: Port, side: int, other: Stop) -> Iterator[_Move]:
        """The column may stand beside the node, or outside any frames that end there."""
        item, spacing, sign = port.item, self.spacing, 1 if side == RIGHT else -1
        fan = [own for own in item.ports if own.side == port.side]
        outer = self.turned.get((item, side), [])
        if (
            port.allowed
            or side in item.closed
            or port is not fan[0 if side == LEFT else -1]
            or (other.item.estimate - item.estimate) * sign < -item.size[0] / 2
            or (outer and not holds(spacing.diagram, item.node, claims_of([port, *outer])))
        ):
            return
        column, half = (other.x, 0), max(own.half for own in (port, *outer))
        room = item.size[0] // 2 + max(spacing.gap + item.overhang, port.room) + 2 * half
        arcs = [outwards(side, (item.x, 0), column, room)]
        same_way = [own for own in outer if own.links[0][1] == port.side]
        arcs += (outwards(side, column, (own.x, 0), spacing.gap + 2 * half) for own in same_way)
        bounds, layer = (
            spacing.high if side == RIGHT else spacing.low,
            self.graph.layers[item.layer],
        )
        yield _Move([*arcs, outwards(side, column, bounds[item], half)], port, side, other.x)
        for border in layer[item.index + 1 :] if sign > 0 else reversed(layer[: item.index]):
            if border.on_frame:
                continue
            if border.border != sign:
                break
            margin = spacing.margins[border.group] + 2 * half
            arcs.append(outwards(side, (item.x, 0), (border.x, 0), room))
            beyond = outwards(side, (border.x, 0), column, margin)
            yield _Move(
                [*arcs, beyond, outwards(side, column, bounds[border], half)], port, side, other.x
            )

    def _put_on_track(self, item: Item) -> None:
        """A junction looks best where its lines part, which needs the room on both its sides."""
        ports = [port for port in item.ports if port.links[1:] and port.side in (UP, DOWN)]
        if ports and not item.closed and not self.banned:
            port = max(ports, key=lambda port: len(port.links))
            if not port.allowed and all(stop.item.layer != item.layer for stop, _ in port.links):
                arcs = [
                    outwards(side, (stop.x, 0), bounds[item], stop.half)
                    for stop, _ in port.links
                    for side, bounds in ((LEFT, self.spacing.low), (RIGHT, self.spacing.high))
                ]
                if self.attempt(arcs, self.limit(1)):
                    self.on_track.append(port)
                    item.closed.update((LEFT, RIGHT))


def tie(a: int, b: int, distance: int = 0) -> list[Arc]:
    return [(a, b, distance), (b, a, -distance)]


def _distance(path: Path) -> float:
    stops = path.stops if path.edge >= 0 else (path.stops[0], path.stops[-1])
    return sum(abs(a.item.estimate - b.item.estimate) for a, b in pairwise(stops))


def _faces_its_way(stop: Stop) -> bool:
    return not isinstance(stop, Port) or all(way == stop.side for _, way in stop.links)


def is_alone(stop: Stop) -> bool:
    if not isinstance(stop, Port) or stop.links[1:] or stop.allowed.get(stop.side):
        return False
    return sum(port.side == stop.side for port in stop.item.ports) == 1


def _against(move: _Move) -> int:
    """A port that is alone on its side had better stay there."""
    return bool(move.port and is_alone(move.port))
