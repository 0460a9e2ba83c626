"""On which side of its station each caption goes, and on how many rows.

The choice is made on an earlier drawing of the same shape. It prefers captions that would be in
nobody's way there, and that stand on the same side all along a stretch.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, product
from random import Random
from typing import NamedTuple

import numpy as np

from nx_orthocompact.adapters.metro.captions import Caption
from nx_orthocompact.adapters.metro.network import Place
from nx_orthocompact.adapters.metro.plan import LABEL_GAP, Plan
from nx_orthocompact.representation.compass import EAST, NORTH, SOUTH, WEST, Point, Rect, Size
from nx_orthocompact.representation.diagram import Sketch
from nx_orthocompact.representation.overlaps import meeting_pairs

_AIR = 10, 4  # kept beside a caption and above or below it, so that it is nearest to its station
_SWEEPS = 60

# Prices, against 1 for a caption that must move something by a station's distance.
_ROW = 0.12
_WIDTH = 0.0022  # for each pixel
_CORNER = 0.3
_IN_THE_WAY = 0.25
_CHANGE_OF_SIDE = 0.04, 0.3  # between neighbours on a level row, and on an upright one
_LONG_STEP = 0.012  # for each pixel that a row must give way
_DISTANCE = 40


class Spot(NamedTuple):
    caption: Caption
    side: int
    corner: Point  # of its room, from the lower left of the station
    room: Size
    price: float
    # At a corner: how long the tracks on these sides must be, to keep other stations from it.
    clearing: tuple[tuple[int, int], ...] = ()

    def rect(self, size: Size, centre: Place) -> Rect:
        x, y = (round(centre[k] - size[k] / 2) + self.corner[k] for k in (0, 1))
        return x, y, x + self.room[0], y + self.room[1]


def choose_spots(
    plan: Plan, captions: Sequence[Sequence[Caption]], drawn: Sketch, squeeze: float, rng: Random
) -> dict[int, Spot]:
    """By station, for those with a name. `squeeze` scales the drawing, but not what is on it."""
    spots = [
        (v, spot) for v, own in enumerate(captions) for c in own for spot in _spots(plan, v, c)
    ]
    options: dict[int, list[int]] = {}
    for i, (v, _) in enumerate(spots):
        options.setdefault(v, []).append(i)
    prices, clashes = _clashes(plan, spots, drawn, squeeze)
    for axis, row, _ in plan.runs():
        for apart in (1, 2):
            for v, w in zip(row, row[apart:]):
                for i, j in product(options.get(v, ()), options.get(w, ())):
                    if price := _in_a_row(plan, axis, spots[i], spots[j], apart):
                        clashes[i].append((j, price))
                        clashes[j].append((i, price))
    return {v: spots[i][1] for v, i in _anneal(options, prices, clashes, rng).items()}


def least_step(plan: Plan, axis: int, first: tuple[int, Spot], second: tuple[int, Spot]) -> int:
    """How far apart two stations of a row must be for their captions."""
    a, b = (spot.rect(plan.sizes[v], (0, 0)) for v, spot in (first, second))
    abreast = a[1 - axis] < b[3 - axis] and b[1 - axis] < a[3 - axis]
    return a[axis + 2] - b[axis] + LABEL_GAP if abreast else 0


def _in_a_row(
    plan: Plan, axis: int, first: tuple[int, Spot], second: tuple[int, Spot], apart: int
) -> float:
    excess = least_step(plan, axis, first, second) - apart * plan.measures.steps[axis]
    change = apart == 1 and first[1].side != second[1].side
    return _LONG_STEP * max(0, excess) + _CHANGE_OF_SIDE[axis] * change


def _spots(plan: Plan, v: int, caption: Caption) -> Iterator[Spot]:
    (width, height), ends = plan.sizes[v], plan.bundles[v]
    across, up = caption.size
    room = across + _AIR[0], up + _AIR[1]
    price = _ROW * caption.text.count("\n") + _WIDTH * across
    for side in (EAST, WEST):
        if not ends[side]:
            x = width + LABEL_GAP if side == EAST else -LABEL_GAP - room[0]
            yield Spot(caption, side, (x, (height - room[1]) // 2), room, price + side / 100)
    for side in (NORTH, SOUTH):
        y = height + LABEL_GAP if side == NORTH else -LABEL_GAP - room[1]
        if not ends[side]:
            yield Spot(caption, side, ((width - room[0]) // 2, y), room, price + side / 100)
        if (ends[EAST] or ends[WEST]) and (ends[side] or not plan.services.is_plain(v)):
            first, last = plan.stretch(v, side) if ends[side] else (width - 2, 2)
            for flank, x in ((EAST, last + LABEL_GAP), (WEST, first - LABEL_GAP - room[0])):
                beyond = x + across - width if flank == EAST else -x - _AIR[0]
                clearing = (side, up + _AIR[0]), (flank, beyond + LABEL_GAP)
                excess = sum(
                    max(0, length + 12 - plan.measures.steps[way % 2])
                    for way, length in clearing
                    if ends[way]
                )
                own = price + _CORNER + _LONG_STEP * excess / 2 + side / 100
                yield Spot(caption, side, (x, y), room, own, clearing)


def _clashes(
    plan: Plan, spots: Sequence[tuple[int, Spot]], drawn: Sketch, squeeze: float
) -> tuple[list[float], list[list[tuple[int, float]]]]:
    """The price of each spot alone, and what it adds to those that it overlaps."""
    centres = [(squeeze * x, squeeze * y) for x, y in drawn.pos]
    rects = [spot.rect(plan.sizes[v], centres[v]) for v, spot in spots]
    for width, route in zip(plan.breadths, drawn.routes):
        reach = width // 2 + LABEL_GAP - 2
        for p, q in pairwise(route):
            left, bottom, right, top = (round(squeeze * at) for at in (*min(p, q), *max(p, q)))
            rects.append((left - reach, bottom - reach, right + reach, top + reach))
    table = np.array(rects, np.int64).reshape(-1, 4)
    i, j = meeting_pairs(table)
    depth = np.minimum(table[i, 2:] - table[j, :2], table[j, 2:] - table[i, :2]).min(axis=1)
    prices = [spot.price for _, spot in spots]
    clashes: list[list[tuple[int, float]]] = [[] for _ in spots]
    for a, b, price in zip(i.tolist(), j.tolist(), (_IN_THE_WAY + depth / _DISTANCE).tolist()):
        if a < len(spots) <= b:
            prices[a] += price
        elif b < len(spots) and spots[a][0] != spots[b][0]:
            clashes[a].append((b, price))
            clashes[b].append((a, price))
    return prices, clashes


def _anneal(
    options: Mapping[int, Sequence[int]],
    prices: list[float],
    clashes: Sequence[Sequence[tuple[int, float]]],
    rng: Random,
) -> dict[int, int]:
    chosen: dict[int, int] = {}
    for sweep in range(_SWEEPS):
        heat = 0.3 * max(0, 1 - sweep / (_SWEEPS - 3))
        for v, own in options.items():
            new = min(own, key=lambda i: prices[i] + heat * math.log(rng.expovariate(1) or 1))
            if new != chosen.get(v):
                for other, price in clashes[chosen[v]] if v in chosen else ():
                    prices[other] -= price
                for other, price in clashes[new]:
                    prices[other] += price
                chosen[v] = new
    return chosen
