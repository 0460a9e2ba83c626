"""Which boxes touch, overlap or lie near one another."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from nx_orthocompact.adapters.drawing import Box
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.rectangles import grown

_MOST_PAIRS = 2_000_000
_NEAR = 2 - 1e-9


def overlap(a: Box, b: Box) -> bool:
    """Boxes less than two pixels apart count too, since the layout rounds them."""
    return all(a[k] < b[k + 2] + _NEAR and b[k] < a[k + 2] + _NEAR for k in (0, 1))


def abut(a: Box, b: Box) -> bool:
    """Whether two boxes have a whole side in common."""
    return any(
        all(abs(a[i] - b[i]) <= 1 for i in (k, k + 2))
        and min(abs(a[1 - k] - b[3 - k]), abs(b[1 - k] - a[3 - k])) <= 1
        for k in (0, 1)
    )


def distance(a: Box, b: Box) -> float:
    return math.hypot(*(max(0, a[k] - b[k + 2], b[k] - a[k + 2]) for k in (0, 1)))


def close_pairs(boxes: Sequence[Box], reach: float) -> Iterator[tuple[int, int]]:
    """The places in the list of boxes that come about this near, both ways round."""
    if len(boxes) > 1:
        rects = np.array([grown(box, reach / 2) for box in boxes]).round().astype(np.int64)
        firsts, seconds = meeting_pairs(rects, _MOST_PAIRS)
        if len(firsts) > _MOST_PAIRS:
            raise InputError(
                f"more than {_MOST_PAIRS:,} pairs of shapes overlap, which is the limit"
            )
        for i, j in sorted(zip(firsts.tolist(), seconds.tolist())):
            yield from ((i, j), (j, i))
