"""Meanders for the long paths on cycles, which small moves would take too long to fold."""

import math
from collections.abc import Iterator
from itertools import pairwise

from nx_orthocompact.search.representation import Change, Representation

_LEAST_MEANDER = 12  # nodes


def meanders(rep: Representation, row: float) -> Change:
    """Fold the long paths that lie on cycles into teeth of about this length."""
    change = {}
    for chain in _chains(rep):
        total = sum((rep.way[b] - rep.way[a] + 1) % 4 - 1 for a, b in pairwise(chain))
        side = 1 if total > 0 else -1
        turns, spare = [side] * abs(total), len(chain) - 1 - abs(total)
        if spare < _LEAST_MEANDER:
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
        if len(chain) > _LEAST_MEANDER:
            yield chain
