"""Label placement: each label has candidates, and one of each is chosen at the least total cost.

The caller makes the candidates, finds what they meet with a `Crowd`, and charges for it in a
`Choice`. The search is local, or annealed as in Christensen, Marks and Shieber, "An empirical
study of algorithms for point-feature label placement" (1995).
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from random import Random

Area = tuple[float, float, float, float]  # left, bottom, right, top

_TILE_COST = 8  # looking into a tile takes about as long as trying this many rectangles
_ROUNDS = 8  # of local search; it seldom goes on for more than three


class Crowd:
    """Rectangles, numbered as they are added, and filed by the tiles that they touch."""

    def __init__(self, rects: Sequence[Area], probes: Iterable[Area] = ()) -> None:
        """The tiles suit the rectangles, and `probes` like those that will be asked about."""
        self.rects: list[Area] = []
        self._tiles: dict[tuple[int, int], list[int]] = {}
        # A rectangle lies on few tiles on average, however long and thin some of them are.
        sides = [max(right - left, top - bottom) for left, bottom, right, top in (*rects, *probes)]
        self._tile = max(1, 1.5 * sum(sides) / (len(sides) or 1), max(sides, default=0) / 200)
        for rect in rects:
            self.add(rect)

    def add(self, rect: Area) -> None:
        for tile in product(*self._under(rect)):
            self._tiles.setdefault(tile, []).append(len(self.rects))
        self.rects.append(rect)

    def meeting(self, rect: Area) -> list[int]:
        """Those that have a point in common with it."""
        (left, bottom, right, top), rects = rect, self.rects
        columns, rows = self._under(rect)
        near: Iterable[int] = range(len(rects))
        if len(columns) * len(rows) * _TILE_COST < len(rects):
            near = dict.fromkeys(
                i for x in columns for y in rows for i in self._tiles.get((x, y), ())
            )
        return [
            i
            for i in near
            if (other := rects[i])[0] <= right
            and left <= other[2]
            and other[1] <= top
            and bottom <= other[3]
        ]

    def _under(self, rect: Area) -> tuple[range, range]:
        (left, bottom, right, top), tile = rect, self._tile
        columns = range(int(left // tile), int(right // tile) + 1)
        return columns, range(int(bottom // tile), int(top // tile) + 1)


class Choice:
    """Candidate i is one for the label `labels[i]`, and costs `costs[i]` by itself."""

    def __init__(self, labels: Sequence[int], costs: Iterable[float]) -> None:
        self.labels, self.costs = labels, list(costs)
        self.options: dict[int, list[int]] = {}
        for i, label in enumerate(labels):
            self.options.setdefault(label, []).append(i)
        self._clashes: list[list[tuple[int, float]]] = [[] for _ in labels]

    def charge(self, i: int, j: int | None, cost: float) -> None:
        """For taking both candidates, or with None for taking the first at all."""
        if j is None:
            self.costs[i] += cost
        elif cost:
            self._clashes[i].append((j, cost))
            self._clashes[j].append((i, cost))

    def rivals(self, rects: Sequence[Area]) -> Iterator[tuple[int, int]]:
        """The pairs of candidates for different labels that meet, given the rectangle of each."""
        crowd, filed = Crowd((), rects), list[int]()
        for own in self.options.values():
            yield from ((filed[n], i) for i in own for n in crowd.meeting(rects[i]))
            for i in own:
                crowd.add(rects[i])
            filed += own

    def clashing(self, chosen: Mapping[int, int]) -> bool:
        """Whether there is a charge for any two of these."""
        taken = set(chosen.values())
        return any(j in taken for i in taken for j, _ in self._clashes[i])

    def best(
        self,
        start: Mapping[int, int] | None = None,
        rng: Random | None = None,
        heats: Iterable[float] = (),
    ) -> dict[int, int]:
        """A candidate for each label, such that no one label gains by moving.

        With `rng`, there is first a sweep for each heat, in which chance adds about that much.
        """
        chosen: dict[int, int] = {}
        costs = self.costs[:]

        def take(label: int, new: int) -> bool:
            old = chosen.get(label)
            if new != old:
                for other, cost in () if old is None else self._clashes[old]:
                    costs[other] -= cost
                for other, cost in self._clashes[new]:
                    costs[other] += cost
                chosen[label] = new
            return new != old

        for label, i in (start or {}).items():
            take(label, i)
        if rng:
            for heat, (label, own) in product(heats, self.options.items()):
                noisy = [costs[i] + heat * math.log(rng.expovariate(1) or 1) for i in own]
                take(label, own[noisy.index(min(noisy))])
        hardest_first = sorted(self.options.items(), key=lambda option: len(option[1]))
        for _ in range(_ROUNDS):
            if not sum(
                take(label, min(own, key=costs.__getitem__)) for label, own in hardest_first
            ):
                break
        return {label: chosen[label] for label in self.options}


def depth(a: Area, b: Area) -> float:
    """The least way that one of two rectangles must move to clear the other."""
    return min(a[2] - b[0], a[3] - b[1], b[2] - a[0], b[3] - a[1])
