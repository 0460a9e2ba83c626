"""Moving a valid drawing along one axis, to make further arcs hold where they can."""

from collections.abc import Callable, Iterable
from heapq import heappop, heappush
from typing import TypeVar

from nx_orthocompact.compaction.core.conflicts import Pair, Separation, holds
from nx_orthocompact.compaction.core.problem import Arc, Coordinates

T = TypeVar("T")

_ROUNDS = 40
_WORK = 400  # chains that all the pushes of one slider may visit, for each chain that there is


class Slider:
    """Difference constraints with a solution that is kept current (Ramalingam et al. 1999)."""

    def __init__(self, at: list[int], arcs: Iterable[Arc]) -> None:
        self.at = at[:]
        self.after: list[dict[int, int]] = [{} for _ in at]
        self._second: dict[tuple[int, int], int] = {}  # of parallel arcs, the next heaviest
        self._work = _WORK * min(len(at), 1000) + 20 * len(at)
        for arc in arcs:
            self._keep(*arc)

    def _keep(self, a: int, b: int, weight: int) -> None:
        if b in self.after[a]:
            lesser, weight = sorted((weight, self.after[a][b]))
            self._second[a, b] = max(lesser, self._second.get((a, b), lesser))
        if a != b:
            self.after[a][b] = weight

    def add(self, a: int, b: int, weight: int) -> int:
        """Add the arc and return 0; or leave all as it is, and return at least 1.

        That number is no more than the weight must fall for the arc to fit.
        """
        at, after = self.at, self.after
        need = at[a] + weight - at[b]
        if need > 0 and (a == b or self._work < 0):
            return need
        # Dijkstra's search on the slack of the arcs finds how far each chain is pushed.
        pushed, heap = {b: need}, [(-need, b)] * (need > 0)
        while heap:
            by, v = heappop(heap)
            if -by == pushed[v]:
                self._work -= 1
                for w, step in after[v].items():
                    more = at[v] - by + step - at[w]
                    if more > pushed.get(w, 0):
                        if w == a:
                            return more
                        pushed[w] = more
                        heappush(heap, (-more, w))
        if need > 0:
            for v, by in pushed.items():
                at[v] += by
        self._keep(a, b, weight)
        return 0

    def join(self, a: int, b: int, distance: int, instead: int) -> bool:
        """Put b exactly `distance` beyond a, in place of the arc that keeps it `instead` beyond."""
        if self.after[a].get(b) != instead or self._second.get((a, b), distance) > distance:
            return False
        self.after[a][b] = distance
        if self.add(b, a, -distance):
            self.after[a][b] = instead
            return False
        return True


def slide(
    separation: Separation, at: Coordinates, axis: int, move: Callable[[Slider], T]
) -> tuple[T, Coordinates] | None:
    """Let `move` work on one axis. Where that makes bodies collide, part them and start over."""

    def arcs_for(pairs: Iterable[Pair]) -> list[Arc]:
        ways = ([o for o in separation.options(pair) if holds(o, at)] for pair in pairs)
        return [way[0][1:] for way in ways if all(option[0] == axis for option in way)]

    arcs, pairs = separation.problem.arcs[axis][:], separation.facing(separation.framed(at))
    for _ in range(_ROUNDS):
        arcs += arcs_for(pairs)
        slider = Slider(at[axis], arcs)
        result = move(slider)
        if slider.at == at[axis]:
            return result, at
        moved = (at[0], slider.at) if axis else (slider.at, at[1])
        pairs = separation.conflicts(separation.framed(moved))
        if not pairs:
            return result, moved
    return None
