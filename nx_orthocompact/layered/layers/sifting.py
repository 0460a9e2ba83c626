"""Sifting (Matuszewski et al. 1999): each block of a layer in turn moves to its best place."""

from collections.abc import Sequence
from itertools import accumulate, combinations

import numpy as np

from nx_orthocompact.layered.layers.blocks import Block
from nx_orthocompact.layered.layers.crossings import Neighbours


def sifted(
    parts: Sequence[Block], place: Sequence[int], links: Sequence[Neighbours], drift: bool
) -> list[Block]:
    """With `drift` a block also moves where that gains nothing, to get off a plateau."""
    swaps = _swaps(parts, place, links)
    order = list(range(len(parts)))
    for block, row in enumerate(swaps):
        now = order.index(block)
        best_gain, best = 0.0, now
        for step, others in ((-1, order[:now][::-1]), (1, order[now + 1 :])):
            gains = list(accumulate([step * row[other] for other in others]))
            gain = max(gains, default=-1)
            if gain > best_gain or (drift and best == now and gain == 0):
                best_gain, best = gain, now + step * (gains.index(gain) + 1)
        order.insert(best, order.pop(now))
    return [parts[k] for k in order]


def _swaps(
    parts: Sequence[Block], place: Sequence[int], links: Sequence[Neighbours]
) -> list[list[float]]:
    """At [i][j], the crossings with block i left of block j, less those with it right."""
    rows: list[tuple[float, int, int]] = []
    starts = []
    for part in parts:
        starts.append(len(rows))
        rows.append((0, 0, 0))  # a link without weight, so that no block is without one
        for side, neighbours in enumerate(links):
            for i in part.items:
                rows += [(place[j] + offset, weight, side) for j, offset, weight in neighbours[i]]
    x, weights, sides = np.array(rows, float).T
    pairs = np.sign(x[:, None] - x) * (sides[:, None] == sides) * weights * weights[:, None]
    swaps = np.add.reduceat(np.add.reduceat(pairs, starts), starts, axis=1)
    index = {part: k for k, part in enumerate(parts)}
    fixed = list(combinations([k for k, part in enumerate(parts) if part.group >= 0], 2))
    fixed += [(index[part], index[other]) for part in parts for other in part.later]
    for a, b in fixed:
        if a < b:  # or else the frames have overruled this order
            swaps[a, b], swaps[b, a] = -np.inf, np.inf
    return list(swaps.tolist())
