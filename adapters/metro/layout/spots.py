"""On which side of its station each caption goes, and on how many rows.

The choice is made on an earlier drawing of the same shape. It prefers captions that would be in
nobody's way there, and that stand on the same side all along a stretch.
"""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from random import Random
from typing import NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.layout.captions import Caption
from nx_orthocompact.adapters.metro.layout.plan import LABEL_GAP, Plan
from nx_orthocompact.adapters.metro.style import BADGE_HEIGHT
from nx_orthocompact.constraints.labelling import Area, Choice, Crowd, depth
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST, Point, Rect, Size
from nx_orthocompact.model.diagram import Sketch

_AIR = 10, 4  # kept beside a caption and above or below it, so that it is nearest to its station
_HEATS = [0.25 * (1 - sweep / 114) for sweep in range(114)]

# Costs, against 1 for a caption that must move something by a station's distance.
_ROW = 0.12
_WIDTH = 0.0022  # for each pixel
_CORNER = 0.3
_IN_THE_WAY = 0.25
_CHANGE_OF_SIDE = 0.04, 0.3  # between neighbours on a level row, and on an upright one
_LONG_STEP = 0.012  # for each pixel that a row must give way
_DISTANCE = 40
_NO_ROOM = 100


class Spot(NamedTuple):
    caption: Caption
    side: int
    corner: Point  # of its room, from the lower left of the station
    room: Size
    cost: float
    # At a corner: how long the tracks on these sides must be, to keep other stations from it.
    clearing: tuple[tuple[int, int], ...] = ()

    def rect(self, size: Size, centre: Place) -> Rect:
        x, y = (round(centre[k] - size[k] / 2) + self.corner[k] for k in (0, 1))
        return x, y, x + self.room[0], y + self.room[1]


def choose_spots(
    plan: Plan, captions: Sequence[Sequence[Caption]], drawn: Sketch, squeeze: float, rng: Random
) -> dict[int, Spot]:
    """By station, for those with a name. `squeeze` scales the drawing, but not what is on it."""
    spots = [(v, spot) for v, own in enumerate(captions) for spot in _spots(plan, v, own)]
    choice = _choice(plan, spots)
    for i, j, overlap in _overlaps(plan, choice, spots, drawn, squeeze):
        choice.charge(i, j, _IN_THE_WAY + overlap / _DISTANCE)
    for axis, apart, i, j in _in_rows(plan, choice, (1, 2)):
        step = least_step(plan, axis, spots[i], spots[j])
        choice.charge(i, j, _LONG_STEP * max(0, step - apart * plan.measures.steps[axis]))
    return {v: spots[i][1] for v, i in choice.best(None, rng, _HEATS).items()}


def refined(
    plan: Plan,
    captions: Sequence[Sequence[Caption]],
    drawn: Sketch,
    spots: Mapping[int, Spot],
    size: Size,
    rng: Random,
) -> dict[int, Spot]:
    """Better spots where a drawing of this size, with these spots, happens to have room."""

    def is_open(v: int, spot: Spot) -> bool:
        left, bottom, right, top = spot.rect(plan.sizes[v], drawn.pos[v])
        return not spot.clearing and min(left, bottom, size[0] - right, size[1] - top) >= 0

    others = ((v, s) for v in spots for s in _spots(plan, v, captions[v]) if is_open(v, s))
    every = [*spots.items(), *((v, spot) for v, spot in others if spot != spots[v])]
    choice = _choice(plan, every)
    for i, j, _ in _overlaps(plan, choice, every, drawn, 1):
        if max(i, j or 0) >= len(spots):
            choice.charge(i, j, _NO_ROOM)
    start = {v: i for i, v in enumerate(spots)}
    return {v: every[i][1] for v, i in choice.best(start, rng, _HEATS).items()}


def least_step(plan: Plan, axis: int, first: tuple[int, Spot], second: tuple[int, Spot]) -> int:
    """How far apart two stations of a row must be for their captions."""
    a, b = (spot.rect(plan.sizes[v], (0, 0)) for v, spot in (first, second))
    abreast = a[1 - axis] < b[3 - axis] and b[1 - axis] < a[3 - axis]
    return a[axis + 2] - b[axis] + LABEL_GAP if abreast else 0


def _spots(plan: Plan, v: int, captions: Sequence[Caption]) -> Iterator[Spot]:
    """In the middle of each free side; where tracks meet at a right angle, in the corners."""
    (width, height), ends = plan.sizes[v], plan.bundles[v]
    for caption, side in product(captions, range(4)):
        across, up = caption.size
        room = across + _AIR[0], up + _AIR[1]
        cost = _ROW * caption.text.count("\n") + _WIDTH * across + side / 100
        x = {EAST: width + LABEL_GAP, WEST: -LABEL_GAP - room[0]}.get(side, (width - room[0]) // 2)
        y = {NORTH: height + LABEL_GAP, SOUTH: -LABEL_GAP - room[1]}.get(
            side, (height - room[1]) // 2
        )
        if caption.badges and side in (EAST, WEST):
            # The name stays level with the station, and the badges go where the line does not.
            y += (BADGE_HEIGHT + _AIR[1]) // 2 * (1 if ends[SOUTH] and not ends[NORTH] else -1)
        if not ends[side]:
            yield Spot(caption, side, (x, y), room, cost)
        elif side in (NORTH, SOUTH) and (ends[EAST] or ends[WEST]):
            first, last = plan.stretch(v, side)
            for flank, x in ((EAST, last + LABEL_GAP), (WEST, first - LABEL_GAP - room[0])):
                beyond = x + across - width if flank == EAST else -x - _AIR[0]
                clearing = (side, up + _AIR[0]), (flank, beyond + LABEL_GAP)
                excess = sum(
                    max(0, length + plan.sizes[v][way % 2] - plan.measures.steps[way % 2])
                    for way, length in clearing
                    if ends[way]
                )
                own = cost + _CORNER + _LONG_STEP * excess / 2
                yield Spot(caption, side, (x, y), room, own, clearing)


def _choice(plan: Plan, spots: Sequence[tuple[int, Spot]]) -> Choice:
    choice = Choice([v for v, _ in spots], (spot.cost for _, spot in spots))
    for axis, _, i, j in _in_rows(plan, choice, (1,)):
        if spots[i][1].side != spots[j][1].side:
            choice.charge(i, j, _CHANGE_OF_SIDE[axis])
    return choice


def _in_rows(
    plan: Plan, choice: Choice, distances: Sequence[int]
) -> Iterator[tuple[int, int, int, int]]:
    """The axis, the distance and two spots, for stations so many steps apart in a row."""
    for (axis, row, _), apart in product(plan.runs(), distances):
        for v, w in zip(row, row[apart:]):
            for i, j in product(choice.options.get(v, ()), choice.options.get(w, ())):
                yield axis, apart, i, j


def _overlaps(
    plan: Plan, choice: Choice, spots: Sequence[tuple[int, Spot]], drawn: Sketch, squeeze: float
) -> Iterator[tuple[int, int | None, float]]:
    """A spot, another spot or None for a part of the network, and how deep they overlap."""
    centres = [(squeeze * x, squeeze * y) for x, y in drawn.pos]
    rects = [spot.rect(plan.sizes[v], centres[v]) for v, spot in spots]
    parts: list[Area] = []
    owners: list[set[int]] = []

    def add(low: Place, high: Place, reach: Place, own: set[int]) -> None:
        x, y = (half + LABEL_GAP - 1 for half in reach)
        parts.append((round(low[0] - x), round(low[1] - y), round(high[0] + x), round(high[1] + y)))
        owners.append(own)

    for v, (centre, (width, height)) in enumerate(zip(centres, plan.sizes)):
        if not plan.services.is_plain(v):
            add(centre, centre, (width / 2, height / 2), {v})
    for edge, width, route in zip(plan.edges, plan.breadths, drawn.routes):
        for k, (p, q) in enumerate(pairwise((squeeze * x, squeeze * y) for x, y in route)):
            ends = {v for v, at in ((edge.tail, 0), (edge.head, len(route) - 2)) if k == at}
            add(min(p, q), max(p, q), (width / 2, width / 2), ends)
    network = Crowd(parts, rects)
    for i, ((v, _), rect) in enumerate(zip(spots, rects)):
        yield from (
            (i, None, depth(rect, parts[n])) for n in network.meeting(rect) if v not in owners[n]
        )
    yield from ((i, j, depth(rects[i], rects[j])) for i, j in choice.rivals(rects))
