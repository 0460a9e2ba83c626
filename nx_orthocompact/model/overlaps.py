"""Which rectangles meet, found in time near O(n log n) plus the number of pairs."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

_ALL_PAIRS = 200  # up to here, comparing everything with everything is quicker
_LATER = ~np.tri(_ALL_PAIRS, dtype=np.bool_)
_SHORT_RANGE = 40  # on average


def meeting_pairs(rects: Ints, limit: int | None = None) -> tuple[Ints, Ints]:
    """The pairs i < j of closed rectangles (left, bottom, right, top) with a point in common.

    With a `limit`, it may stop once it has more pairs than that.
    """
    left, bottom, right, top = rects.T.copy()
    if len(rects) <= _ALL_PAIRS:
        reaches = (left[:, None] <= right) & (bottom[:, None] <= top)
        meet = reaches & reaches.T & _LATER[: len(rects), : len(rects)]
        i, j = np.divmod(meet.ravel().nonzero()[0], len(rects) or 1)
        return i, j

    # Number the rectangles from the bottom up. Those above i that it reaches are then a range,
    # which a segment tree cuts into blocks; in each block only x is left to compare. The axes trade
    # places if that makes the ranges shorter, and short ranges need no tree.
    count = len(rects)
    members = np.arange(count)
    low, (order, high), across = members + 1, _ranges(bottom, top), _ranges(left, right)
    if across[1].sum() < high.sum():
        (order, high), left, right = across, bottom, top
    if (high - low).sum() <= _SHORT_RANGE * count:
        i, j = (order[side] for side in _spelled_out(low, high - low))
        meet = (left[i] <= right[j]) & (left[j] <= right[i])
        return np.minimum(i[meet], j[meet]), np.maximum(i[meet], j[meet])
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


def meets_itself(line: Sequence[tuple[float, float]]) -> bool:
    """Does a right-angled line cross or touch itself? A loop may end where it began."""
    if len(line) < 5:
        return False
    # Only the order of the coordinates matters, and their ranks are whole.
    points = np.stack([np.unique(axis, return_inverse=True)[1] for axis in zip(*line)], axis=1)
    starts, stops = points[:-1], points[1:]
    i, j = meeting_pairs(np.hstack((np.minimum(starts, stops), np.maximum(starts, stops))))
    closes_loop = (j - i == len(starts) - 1) & (line[0] == line[-1])
    return bool(((j > i + 1) & ~closes_loop).any())


def _ranges(low: Ints, high: Ints) -> tuple[Ints, Ints]:
    """The intervals by their low ends, and for each how many begin no later than it ends."""
    order = np.argsort(low, kind="stable")
    return order, np.searchsorted(low[order], high[order], side="right")


def _spelled_out(start: Ints, counts: Ints) -> tuple[Ints, Ints]:
    """The pairs (range, member) of the ranges with these starts and lengths."""
    ranges = np.repeat(np.arange(len(start)), counts)
    return ranges, np.arange(len(ranges)) + (start + counts - np.cumsum(counts))[ranges]


def _within(low: Ints, high: Ints, keys: Ints, room: float) -> tuple[Ints, Ints]:
    """The pairs (range, key) with low <= key <= high, cut off soon after `room` of them."""
    order = np.argsort(keys, kind="stable")
    keys = keys[order]
    start = np.searchsorted(keys, low)
    counts = np.maximum(np.searchsorted(keys, high, side="right") - start, 0)
    counts[np.cumsum(counts) - counts > room] = 0
    ranges, members = _spelled_out(start, counts)
    return ranges, order[members]
