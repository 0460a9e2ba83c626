"""Folding a strip into rows, at the price of two bends in each edge that a crease meets."""

from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.search.representation import Representation

_PLAY = 0.15  # of a row: how far a crease may move to meet fewer edges


def creased(rep: Representation, at: Sequence[float], axis: int, rows: int) -> Turns | None:
    """The shape with every other row turned half round; `at` places its vertices on the axis.

    None if there is no place for some crease, or if ports forbid the turn.
    """
    if rep.pinned or not (creases := _creases(rep, at, rows)):
        return None
    turns, row = rep.turns(), [bisect_left(creases, place) for place in at]
    ways = []
    for run in rep.runs:
        way: list[int] = []
        for half in run:
            first, last = row[rep.vertex[half]], row[rep.vertex[half ^ 1]]
            step = 1 if first < last else -1
            for passed in range(first, last, step):
                way += rep.way[half] + 2 * passed & 3, 1 - axis + 2 * (step < 0)
            way.append(rep.way[half] + 2 * last & 3)
        ways.append([direction for direction, _ in groupby(way)])
    direction = [old + 2 * row[v] for old, v in zip(turns.direction, rep.darts.plane.origin)]
    return Turns(direction, ways, turns.paid)


def _creases(rep: Representation, at: Sequence[float], rows: int) -> list[float]:
    """Each lies just beyond the place given, and meets no frame and no stub of a shared side."""
    uses = Counter(half >> 1 for run in rep.runs for half in run)
    framing = {half >> 1 for half in rep.along(rep.darts.framing)}
    steps = dict.fromkeys(sorted(at), 0)
    for link, count in uses.items():
        low, high = sorted(at[v] for v in rep.vertex[2 * link : 2 * link + 2])
        weight = len(uses) if count > 1 or link in framing else 1
        steps[low] += weight
        steps[high] -= weight
    places, met, total = list(steps)[:-1], [], 0
    for place in places:
        met.append(total := total + steps[place])
    length = (max(at) - min(at)) / rows
    creases = []
    for k in range(1, rows):
        aim = min(at) + k * length
        first, last = (bisect_left(places, aim + side * _PLAY * length) for side in (-1, 1))
        near = [i for i in range(max(0, first - 1), last) if met[i] < len(uses)]
        if not near:
            return []
        creases.append(places[min(near, key=lambda i: (met[i], abs(places[i] - aim)))])
    return sorted(set(creases))
