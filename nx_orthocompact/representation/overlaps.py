"""Which rectangles meet, found in time near O(n log n) plus the number of pairs."""

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

_ALL_PAIRS = 400  # up to here, comparing everything with everything is quicker


def meeting_pairs(rects: Ints, limit: int | None = None) -> tuple[Ints, Ints]:
    """The pairs i < j of closed rectangles (left, bottom, right, top) with a point in common.

    With a `limit`, it may stop once it has more pairs than that.
    """
    left, bottom, right, top = rects.T
    if len(rects) <= _ALL_PAIRS:
        reaches = (left[:, None] <= right) & (bottom[:, None] <= top)
        i, j = np.nonzero(reaches & reaches.T)
        return i[i < j], j[i < j]

    # Number the rectangles from the bottom up. Those above i that it reaches are then a range,
    # which a segment tree cuts into blocks; in each block only x is left to compare.
    count = len(rects)
    order = np.argsort(bottom, kind="stable")
    members = np.arange(count)
    low, high = members + 1, np.searchsorted(bottom[order], top[order], side="right")
    lefts = np.sort(left)
    first = np.searchsorted(lefts, left[order])
    last = np.searchsorted(lefts, right[order], side="right") - 1
    askers, level, room = members, 0, np.inf if limit is None else limit
    found: list[tuple[Ints, Ints]] = [(members[:0], members[:0])]
    while room >= 0:
        unfinished = low < high
        askers, low, high = askers[unfinished], low[unfinished], high[unfinished]
        if not len(askers):
            break
        odd_low, odd_high = (low & 1) == 1, (high & 1) == 1
        asker = np.concatenate((askers[odd_low], askers[odd_high]))
        block = np.concatenate((low[odd_low], high[odd_high] - 1)) * count
        own = (members >> level) * count
        a, m = _within(block + first[asker], block + last[asker], own + first, room)
        n, b = _within(own + first + 1, own + last, block + first[asker], room)
        found += [(asker[a], m), (asker[b], n)]
        room -= len(a) + len(b)
        low, high, level = (low + 1) >> 1, high >> 1, level + 1
    i, j = (order[np.concatenate(side)] for side in zip(*found))
    return np.minimum(i, j), np.maximum(i, j)


def _within(low: Ints, high: Ints, keys: Ints, room: float) -> tuple[Ints, Ints]:
    """The pairs (range, key) with low <= key <= high, cut off soon after `room` of them."""
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    start = np.searchsorted(keys, low)
    counts = np.maximum(np.searchsorted(keys, high, side="right") - start, 0)
    before = np.cumsum(counts) - counts
    counts[before > room] = 0
    ranges = np.repeat(np.arange(len(low)), counts)
    return ranges, order[np.arange(len(ranges)) + (start - before)[ranges]]
