"""The blocks that move together in a layer, and two ways to reorder those of one frame."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import accumulate, pairwise

import numpy as np

Neighbours = list[list[tuple[int, float, int]]]  # by item: another, its port's offset, a weight


@dataclass(eq=False, slots=True)
class Block:
    """Items that move together: a row, or all that a frame holds in one layer."""

    items: list[int]
    group: int = -1  # of a frame
    parts: list["Block"] = field(default_factory=list)
    later: list["Block"] = field(default_factory=list)  # siblings that must lie right of it
    moment: float = 0
    weight: int = 0


def sifted(
    parts: Sequence[Block], pos: Sequence[float], links: Sequence[Neighbours], drift: bool
) -> list[Block]:
    """Move each block to its best place; with `drift`, even where that gains nothing."""
    swaps = _swaps(parts, pos, links)
    order = list(range(len(swaps)))
    for block, row in enumerate(swaps):
        k = order.index(block)
        best, place = 0.0, k
        for step, others in ((-1, order[:k][::-1]), (1, order[k + 1 :])):
            # The gain of passing another is its entry, with the sign of the direction.
            gains = list(accumulate(map(row.__getitem__, others)))
            extreme = (max if step > 0 else min)(gains, default=-step)
            if step * extreme > best or (drift and place == k and not extreme):
                best, place = step * extreme, k + step * (gains.index(extreme) + 1)
        order.insert(place, order.pop(k))
    return [parts[k] for k in order]


def _swaps(
    parts: Sequence[Block], pos: Sequence[float], links: Sequence[Neighbours]
) -> list[list[float]]:
    """At [i][j], the crossings with block i left of block j, less those with it right."""
    places, weights, sides, counts = [], [], [], []
    for part in parts:
        places.append(0.0)  # a link without weight, so that no block is without one
        weights.append(0)
        sides.append(0)
        for side, neighbours in enumerate(links):
            for i in part.items:
                for j, offset, weight in neighbours[i]:
                    places.append(pos[j] + offset)
                    weights.append(weight)
                    sides.append(side)
        counts.append(len(places))
    x, w, s, starts = np.array(places), np.array(weights), np.array(sides), [0, *counts[:-1]]
    pairs = np.sign(x[:, None] - x) * ((s[:, None] == s) * w) * w[:, None]
    swaps = np.add.reduceat(np.add.reduceat(pairs, starts), starts, axis=1)
    frames = [k for k, part in enumerate(parts) if part.group >= 0]
    fixed = [(a, b) for i, a in enumerate(frames) for b in frames[i + 1 :]]
    if any(part.later for part in parts):
        index = {part: k for k, part in enumerate(parts)}
        fixed += ((index[part], index[other]) for part in parts for other in part.later)
    for a, b in fixed:
        swaps[a, b], swaps[b, a] = -np.inf, np.inf
    return list(swaps.tolist())


def topological(parts: Sequence[Block], chain: Sequence[Block]) -> list[Block]:
    """The nearest order in which each block comes before its `later` ones, and the chain holds."""
    index = {part: k for k, part in enumerate(parts)}
    after = [[index[other] for other in part.later] for part in parts]
    for a, b in pairwise(chain):
        after[index[a]].append(index[b])
    waiting = [0] * len(parts)
    for k in (k for others in after for k in others):
        waiting[k] += 1
    ready, order = [k for k, count in enumerate(waiting) if not count], []
    while ready:
        order.append(k := heappop(ready))
        for other in after[k]:
            waiting[other] -= 1
            if not waiting[other]:
                heappush(ready, other)
    if len(order) < len(parts):  # the frames' order binds, since without it there is no drawing
        for part in parts:
            part.later.clear()
        return list(parts)
    return [parts[k] for k in order]
