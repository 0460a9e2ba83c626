"""Whether edge ends can take their ports in a given order round a node.

A port is a stretch of the node's outline, measured counter-clockwise. Ends are in order if each can
be given a place in one of its ports so that the places go round at most once.
"""

from collections.abc import Sequence
from functools import lru_cache
from itertools import groupby

from nx_orthocompact.model.compass import NORTH, WEST
from nx_orthocompact.model.diagram import Port
from nx_orthocompact.model.settings import MAX_LENGTH

Options = tuple[Port, ...]

_SIDE = 8 * MAX_LENGTH
_LAP = 4 * _SIDE


@lru_cache(maxsize=4096)
def _stretches(options: Options) -> list[tuple[int, int]]:
    stretches = []
    for side, span in options:
        low, high = (2 * end for end in span or (-1, MAX_LENGTH + 1))
        if low < high:  # two rows that share a border are still in a definite order
            low, high = low + 1, high - 1
        if side in (NORTH, WEST):
            low, high = -high, -low
        stretches.append((side * _SIDE + low, side * _SIDE + high))
    return stretches


def in_order(ends: Sequence[Options]) -> bool:
    """Can ends with these ports stand round a node in this order, counter-clockwise?"""
    if len(ends) < 3:
        return True
    rest = [_stretches(options) for options in ends[1:]]
    for first, high in _stretches(ends[0]):
        while first <= high:
            place = first
            for stretches in rest:
                place = min(max(place, a - (b - place) // _LAP * _LAP) for a, b in stretches)
            if place <= first + _LAP:
                return True
            first = place - _LAP
    return False


def quarters(a: Options, b: Options) -> float:
    """About how far round the node it is from one end to another, at the least."""
    gaps = (sum(q) - sum(p) for p in _stretches(a) for q in _stretches(b))
    return min((gap % (2 * _LAP) for gap in gaps), default=0) / (2 * _SIDE)


def free_places(ends: Sequence[Options], new: Options) -> list[bool]:
    """For each of some ends that are in order, whether a new one may come next after it."""
    runs = [(options, len(list(run))) for options, run in groupby(ends)]
    kinds = [options for options, _ in runs]
    places = []
    for i, (options, length) in enumerate(runs):
        if length > 1:
            places += [in_order([*kinds[: i + 1], new, options, *kinds[i + 1 :]])] * (length - 1)
        places.append(in_order([*kinds[: i + 1], new, *kinds[i + 1 :]]))
    return places


def choose(ends: Sequence[Options]) -> list[Port]:
    """One port for each of some ends that are in order; the earlier of an end's ports if it can."""
    chosen = list(ends)
    for i, options in enumerate(ends):
        for port in options:
            chosen[i] = (port,)
            if len(options) == 1 or in_order(chosen):
                break
    return [port for (port,) in chosen]


def out_of_order(ends: Sequence[Options]) -> list[int]:
    """The indices of a few ends without which the others are in order."""
    if in_order(ends):
        return []
    fewest = list(range(len(ends)))
    for first in range(0, len(ends), 1 + len(ends) // 8):
        kept: list[Options] = []
        dropped = []
        for i in (*range(first, len(ends)), *range(first)):
            if in_order([*kept, ends[i]]):
                kept.append(ends[i])
            else:
                dropped.append(i)
        fewest = min(fewest, dropped, key=len)
    return fewest
