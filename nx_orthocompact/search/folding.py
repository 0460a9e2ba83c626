"""Meanders for the long paths on cycles, which small moves would take too long to fold."""

import math
from collections.abc import Iterator
from itertools import pairwise

from nx_orthocompact.search.representation import Change, Figure

_LEAST_MEANDER = 12  # nodes


def meanders(figure: Figure, row: float) -> Change:
    """Fold the long paths that lie on cycles into teeth of about this length."""
    change = {}
    for chain in _chains(figure):
        total = sum((figure.way[b] - figure.way[a] + 1) % 4 - 1 for a, b in pairwise(chain))
        side = 1 if total > 0 else -1
        turns, spare = [side] * abs(total), len(chain) - 1 - abs(total)
        if spare < _LEAST_MEANDER:
            continue
        teeth = max(1, min(spare // 4, round(spare / (2 * min(row, math.sqrt(2 * spare)) + 2))))
        straight = [0] * (spare // teeth // 2 - 2)
        turns += [side, *straight, -side, -side, *straight, side] * teeth
        way = figure.way[chain[0]]
        for i, half in enumerate(chain[1:]):
            way += turns[i] if i < len(turns) else 0
            change[half] = way & 3
    return change


def _chains(figure: Figure) -> Iterator[list[int]]:
    """The halves along each path of nodes with two edges, where neither is a bridge or steered."""
    taken = figure.steered.union(half >> 1 for half in figure.bridges)
    inner = {
        v
        for v in figure.corners
        if v < len(figure.darts.rings) and all(h >> 1 not in taken for h in figure.halves[v])
    }
    for half in sorted(range(len(figure.way)), key=lambda half: figure.vertex[half] in inner):
        chain = [half]
        inner.discard(figure.vertex[half])
        while (v := figure.vertex[chain[-1] ^ 1]) in inner:
            inner.remove(v)
            chain.append(sum(figure.halves[v]) - (chain[-1] ^ 1))
        if len(chain) > _LEAST_MEANDER:
            yield chain
