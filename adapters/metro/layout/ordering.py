"""The order of the lines that share a track, with few crossings.

Tracks between plain stations form a corridor, which has one order, so lines swap only at
interchanges and junctions. The fewest crossings are NP-hard to find (Fink and Pupyrev, 2013). Here
one line at a time is taken out and put back where it crosses the others least, which on a line
without a circuit is a dynamic programme.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from itertools import combinations, product
from random import Random
from typing import NamedTuple

from nx_orthocompact.adapters.metro.services import Services, TrackEnd

_STARTS = 8
_SWEEPS = 6
_WORK = 400_000  # pairs of places tried, after which no further sweep or start begins

# Costs of a crossing. One where lines part is easier to read than a swap in a bundle.
_PARTING, _SWAP = 2, 3


class _CorridorEnd(NamedTuple):
    """Where a corridor meets a station."""

    turn: int  # its place round the station, counter-clockwise
    corridor: int
    backwards: bool  # the corridor's order runs clockwise here


class _Link(NamedTuple):
    station: int
    line: int
    a: _CorridorEnd
    b: _CorridorEnd


def line_orders(services: Services, rotations: Sequence[Sequence[TrackEnd]]) -> list[list[int]]:
    """By track, its lines from right to left as seen from its tail.

    `rotations` has the ends round each station, counter-clockwise.
    """
    tracks = services.network.tracks
    corridor, reverse = _corridors(services)
    links = []
    for v, ring in enumerate(rotations):
        ends = {
            (e, which): _CorridorEnd(turn, corridor[e], reverse[e] != bool(which))
            for turn, (e, which) in enumerate(ring)
        }
        for line, a, b in () if services.is_plain(v) else services.passages[v]:
            if len(tracks[a[0]].lines) > 1 or len(tracks[b[0]].lines) > 1:
                links.append(_Link(v, line, ends[a], ends[b]))
    search, rng = _Search(links), Random(0)
    best = {c: sorted(tracks[c].lines) for c in corridor}
    least = search.improve(best)
    for _ in range(_STARTS):
        if least and search.work < _WORK:
            orders = {c: rng.sample(order, len(order)) for c, order in best.items()}
            if (cost := search.improve(orders)) < least:
                best, least = orders, cost
    return [best[c][:: -1 if back else 1] for c, back in zip(corridor, reverse)]


def _corridors(services: Services) -> tuple[list[int], list[bool]]:
    """By track: the first track of its corridor, and whether it runs against that one."""
    corridor = [-1] * len(services.network.tracks)
    reverse = [False] * len(corridor)
    for first in range(len(corridor)):
        if corridor[first] < 0:
            corridor[first], members = first, [first]
            for e in members:
                for which in (0, 1):
                    v = services.station((e, which))
                    for f, other in services.ends[v] if services.is_plain(v) else ():
                        if corridor[f] < 0:
                            corridor[f], reverse[f] = first, reverse[e] != (which == other)
                            members.append(f)
    return corridor, reverse


class _Search:
    def __init__(self, links: Sequence[_Link]) -> None:
        self.work = 0
        self._orders: dict[int, list[int]] = {}
        self._at: dict[int, list[_Link]] = defaultdict(list)
        self._of: dict[int, list[_Link]] = defaultdict(list)
        for link in links:
            self._at[link.station].append(link)
            self._of[link.line].append(link)

    def improve(self, orders: dict[int, list[int]]) -> int:
        """Change the orders in place, and return the cost of the crossings that are left."""
        self._orders = orders
        for _ in range(_SWEEPS):
            if not sum(self._reinsert(line) for line in self._of if self.work < _WORK):
                break
        return sum(
            _cost(a, self._chord(a), b, self._chord(b))
            for links in self._at.values()
            for a, b in combinations(links, 2)
            if a.line != b.line
        )

    def _chord(self, link: _Link) -> list[tuple[int, float]]:
        return _chord(link, [self._orders[g.corridor].index(link.line) for g in (link.a, link.b)])

    def _reinsert(self, line: int) -> int:
        """Returns what was saved."""
        orders, links = self._orders, self._of[line]
        old = {g.corridor: orders[g.corridor].index(line) for k in links for g in (k.a, k.b)}
        sizes = {c: len(orders[c]) for c in old}
        for c, slot in old.items():
            del orders[c][slot]
        pairs = [(link.a.corridor, link.b.corridor, self._table(link, sizes)) for link in links]
        new = _cheapest_slots(pairs, sizes)
        saved = sum(table[old[a], old[b]] - table[new[a], new[b]] for a, b, table in pairs)
        for c, slot in (new if saved >= 0 else old).items():
            orders[c].insert(slot, line)
        return max(saved, 0)

    def _table(self, link: _Link, sizes: Mapping[int, int]) -> dict[tuple[int, int], int]:
        """The cost of the link for each pair of slots that its line could take."""
        others = [(k, self._chord(k)) for k in self._at[link.station] if k.line != link.line]
        table = {}
        for i, j in product(range(sizes[link.a.corridor]), range(sizes[link.b.corridor])):
            chord = _chord(link, (i - 0.5, j - 0.5))
            table[i, j] = sum(_cost(link, chord, *other) for other in others)
        self.work += len(table) * len(others)
        return table


def _chord(link: _Link, slots: Sequence[float]) -> list[tuple[int, float]]:
    """Its two places on a circle round the station, in order."""
    ends = zip((link.a, link.b), slots)
    return sorted((end.turn, -slot if end.backwards else slot) for end, slot in ends)


def _cost(
    a: _Link, own: Sequence[tuple[int, float]], b: _Link, other: Sequence[tuple[int, float]]
) -> int:
    if (own[0] < other[0] < own[1]) == (own[0] < other[1] < own[1]):
        return 0
    return _SWAP if {a.a, a.b} == {b.a, b.b} else _PARTING


def _cheapest_slots(
    pairs: Sequence[tuple[int, int, Mapping[tuple[int, int], int]]], sizes: Mapping[int, int]
) -> dict[int, int]:
    """A slot in each corridor, at the least cost along a spanning forest of the pairs."""
    beside = defaultdict(list)
    for a, b, table in pairs:
        beside[a].append((b, table))
        beside[b].append((a, {(j, i): cost for (i, j), cost in table.items()}))
    below = {c: [0] * size for c, size in sizes.items()}
    slots: dict[int, int] = {}
    for root in sizes:
        if root in slots:
            continue
        reached, tree = [root], []
        slots[root] = 0
        for c in reached:
            for child, table in beside[c]:
                if child not in slots:
                    slots[child] = 0
                    reached.append(child)
                    tree.append((c, child, table))
        for c, child, table in reversed(tree):
            for i in range(sizes[c]):
                below[c][i] += min(table[i, j] + cost for j, cost in enumerate(below[child]))
        slots[root] = below[root].index(min(below[root]))
        for c, child, table in tree:
            costs = [table[slots[c], j] + cost for j, cost in enumerate(below[child])]
            slots[child] = costs.index(min(costs))
    return slots
