"""Folding what is long and thin, which small moves would take too long to do.

A path on a cycle becomes a meander, for no bend. Any other strip is laid in rows, for two bends in
each edge that a fold meets.
"""

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.search import tuning
from nx_orthocompact.search.representation import Change, Representation


def meanders(rep: Representation, row: float) -> Change:
    """Fold the long paths that lie on cycles into teeth of about this length."""
    change = {}
    for chain in _chains(rep):
        total = sum((rep.way[b] - rep.way[a] + 1) % 4 - 1 for a, b in pairwise(chain))
        side = 1 if total > 0 else -1
        turns, spare = [side] * abs(total), len(chain) - 1 - abs(total)
        if spare < tuning.LEAST_MEANDER:
            continue
        teeth = max(1, min(spare // 4, round(spare / (2 * min(row, math.sqrt(2 * spare)) + 2))))
        straight = [0] * (spare // teeth // 2 - 2)
        turns += [side, *straight, -side, -side, *straight, side] * teeth
        way = rep.way[chain[0]]
        for i, half in enumerate(chain[1:]):
            way += turns[i] if i < len(turns) else 0
            change[half] = way & 3
    return change


def _chains(rep: Representation) -> Iterator[list[int]]:
    """The halves along each path of nodes with two edges, where neither is a bridge or steered."""
    taken = rep.steered.union(half >> 1 for half in rep.bridges)
    inner = {
        v
        for v in rep.corners
        if v < len(rep.darts.rings) and all(h >> 1 not in taken for h in rep.halves[v])
    }
    for half in sorted(range(len(rep.way)), key=lambda half: rep.vertex[half] in inner):
        chain = [half]
        inner.discard(rep.vertex[half])
        while (v := rep.vertex[chain[-1] ^ 1]) in inner:
            inner.remove(v)
            chain.append(sum(rep.halves[v]) - (chain[-1] ^ 1))
        if len(chain) > tuning.LEAST_MEANDER:
            yield chain


def in_rows(rep: Representation, at: Sequence[float], axis: int, rows: int) -> Turns | None:
    """The shape with every other row turned half round; `at` places its vertices on the axis.

    None if there is no place for some fold, or if ports forbid the turn.
    """
    if rep.pinned or not (folds := _folds(rep, at, rows)):
        return None
    turns, row = rep.turns(), [bisect_left(folds, place) for place in at]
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


def _folds(rep: Representation, at: Sequence[float], rows: int) -> list[float]:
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
    folds = []
    for k in range(1, rows):
        ideal = min(at) + k * length
        first, last = (
            bisect_left(places, ideal + side * tuning.FOLD_PLAY * length) for side in (-1, 1)
        )
        near = [i for i in range(max(0, first - 1), last) if met[i] < len(uses)]
        if not near:
            return []
        folds.append(places[min(near, key=lambda i: (met[i], abs(places[i] - ideal)))])
    return sorted(set(folds))
