"""Which ends may share a line, and whether routes that do can still be told apart."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from nx_orthocompact.model.compass import Point, direction_of
from nx_orthocompact.model.diagram import Diagram, EdgeEnd
from nx_orthocompact.model.trunks import length, sharing

Routes = Mapping[int, Sequence[Point]]


class Trunks:
    def __init__(self, diagram: Diagram) -> None:
        self.sets: dict[EdgeEnd, list[EdgeEnd]] = {
            end: ends for _, ends in sharing(diagram) for end in ends
        }

    def mates(self, end: EdgeEnd, routes: Routes) -> list[EdgeEnd]:
        """The routed ends of other edges whose line this one may share."""
        return [mate for mate in self.sets.get(end, ()) if mate[0] != end[0] and mate[0] in routes]

    def are_sound(self, e: int, routes: Routes) -> bool:
        """Does the edge part from its mates for good, and leave each a stretch of its own?"""
        edges = {e}
        for which in (0, 1):
            for f, k in self.mates((e, which), routes):
                own, other = _from(routes, (e, which)), _from(routes, (f, k))
                common = _together(own, other) > 0
                if any(_meet(run, other[:2]) for run in pairwise(own[2 * common :])):
                    return False
                edges.add(f)
        return all(
            self._shared((f, 0), routes) + self._shared((f, 1), routes) < length(routes[f])
            for f in edges
        )

    def _shared(self, end: EdgeEnd, routes: Routes) -> int:
        mates = self.mates(end, routes)
        return max((_together(_from(routes, end), _from(routes, m)) for m in mates), default=0)

    def branches(self, routes: Routes) -> dict[tuple[int, int], int]:
        """The segments that turn off a trunk, by edge and index, with the trunk's number."""
        starts: dict[tuple[EdgeEnd, Point, int], list[tuple[int, int]]] = {}
        for (e, which), ends in self.sets.items():
            if e in routes:
                line, index = _from(routes, (e, which)), len(routes[e]) - 3 if which else 1
                starts.setdefault((ends[0], line[0], direction_of(*line[:2])), []).append(
                    (e, index)
                )
        return {segment: i for i, own in enumerate(starts.values()) for segment in own}


def _from(routes: Routes, end: EdgeEnd) -> Sequence[Point]:
    return routes[end[0]][:: -1 if end[1] else 1]


def _together(a: Sequence[Point], b: Sequence[Point]) -> int:
    """How far two routes run as one from their start. Only first segments ever do."""
    same = a[0] == b[0] and direction_of(*a[:2]) == direction_of(*b[:2])
    return min(length(a[:2]), length(b[:2])) if same else 0


def _meet(a: Sequence[Point], b: Sequence[Point]) -> bool:
    """Do two segments lie on each other, or touch anywhere but at the second's start?"""
    (p, q), (r, s) = sorted(a), sorted(b)
    low, high = (max(p[0], r[0]), max(p[1], r[1])), (min(q[0], s[0]), min(q[1], s[1]))
    if low[0] > high[0] or low[1] > high[1]:
        return False
    return low != high or (low != b[0] and low in (p, q, r, s))
