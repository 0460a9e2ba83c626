"""On which side of its station each caption goes, and on how many rows.

The choice is made on an earlier drawing of the same shape. It prefers captions that would be in
nobody's way there, and that stand on the same side all along a stretch.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from random import Random
from typing import NamedTuple

import numpy as np

from nx_orthocompact.adapters.metro.captions import Caption
from nx_orthocompact.adapters.metro.network import Place
from nx_orthocompact.adapters.metro.plan import LABEL_GAP, Plan
from nx_orthocompact.representation.compass import EAST, NORTH, SOUTH, WEST, Point, Rect, Size
from nx_orthocompact.representation.overlaps import meeting_pairs

_AIR = 10, 4  # kept beside a caption and above or below it, so that it is nearest to its station
_SWEEPS = 30

# Prices, against 1 for a caption that must move something by a station's distance.
_ROW = 0.12
_WIDTH = 0.0022  # for each pixel
_CORNER = 0.3
_IN_THE_WAY = 0.25
_CHANGE_OF_SIDE = 0.3, 0.06  # between neighbours on an upright stretch, and on a level one
_DISTANCE = 40


class Spot(NamedTuple):
    caption: Caption
    side: int
    corner: Point  # of its room, from the lower left of the station
    room: Size
    price: float

    def rect(self, size: Size, centre: Place) -> Rect:
        x, y = (round(centre[k] - size[k] / 2) + self.corner[k] for k in (0, 1))
        return x, y, x + self.room[0], y + self.room[1]


def choose_spots(
    plan: Plan,
    captions: Sequence[Sequence[Caption]],
    centres: Sequence[Place],
    routes: Sequence[Sequence[Place]],
    rng: Random,
) -> dict[int, Spot]:
    """By station, for those with a name."""
    spots = [(v, spot) for v, own in enumerate(captions) for c in own for spot in _spots(plan, v, c)]
    options: dict[int, list[int]] = {}
    for i, (v, _) in enumerate(spots):
        options.setdefault(v, []).append(i)
    prices, clashes = _clashes(plan, spots, centres, routes)
    for v, w, axis in plan.neighbours():
        for i in options.get(v, ()):
            for j in options.get(w, ()):
                if spots[i][1].side != spots[j][1].side:
                    clashes[i].append((j, _CHANGE_OF_SIDE[1 - axis]))
                    clashes[j].append((i, _CHANGE_OF_SIDE[1 - axis]))
    return {v: spots[i][1] for v, i in _anneal(options, prices, clashes, rng).items()}


def _spots(plan: Plan, v: int, caption: Caption) -> Iterator[Spot]:
    (width, height), ends = plan.sizes[v], plan.bundles[v]
    across, up = caption.size
    price = _ROW * caption.text.count("\n") + _WIDTH * across
    for side in (EAST, WEST):
        if not ends[side]:
            room = across + _AIR[0], up + _AIR[1]
            x = width + LABEL_GAP if side == EAST else -LABEL_GAP - room[0]
            yield Spot(caption, side, (x, (height - room[1]) // 2), room, price + side / 100)
    room = across + _AIR[0], up + _AIR[1]
    for side in (NORTH, SOUTH):
        y = height + LABEL_GAP if side == NORTH else -LABEL_GAP - room[1]
        if not ends[side]:
            yield Spot(caption, side, ((width - room[0]) // 2, y), room, price + side / 100)
        if ends[side] and (ends[EAST] or ends[WEST]) or (ends[EAST] and ends[WEST] and ends[side ^ 2]):
            clear = plan.margin(v, side) if ends[side] else width // 2 + LABEL_GAP
            for x in (width - clear + LABEL_GAP, clear - LABEL_GAP - room[0]):
                yield Spot(caption, side, (x, y), room, price + _CORNER + side / 100)


def _clashes(
    plan: Plan,
    spots: Sequence[tuple[int, Spot]],
    centres: Sequence[Place],
    routes: Sequence[Sequence[Place]],
) -> tuple[list[float], list[list[tuple[int, float]]]]:
    """The price of each spot alone, and what it adds to those that it overlaps."""
    rects = [spot.rect(plan.sizes[v], centres[v]) for v, spot in spots]
    for width, route in zip(plan.breadths, routes):
        reach = width // 2 + LABEL_GAP - 2
        for p, q in pairwise(route):
            (left, bottom), (right, top) = (map(round, corner) for corner in (min(p, q), max(p, q)))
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
