"""Moving a valid drawing along one axis, to make further arcs hold where they can."""

from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeVar

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.paths import LongestPaths
from nx_orthocompact.compaction.core.problem import Arc, Coordinates
from nx_orthocompact.model.overlaps import Ints

T = TypeVar("T")


class Slider(LongestPaths):
    """One axis of a drawing, which must meet the arcs. Its pushes get counted work in all."""

    def __init__(self, at: list[int], arcs: Iterable[Arc]) -> None:
        super().__init__(at)
        self._all = list(arcs)
        self._allowance = tuning.SLIDE_VISITS * min(len(at), 1000) + 20 * len(at)
        self.extend(self._all)

    def add(self, a: int, b: int, weight: int) -> int:
        """Once the work is spent, any arc that would push is refused, with its push as excess."""
        excess = self.at[a] + weight - self.at[b]
        if excess <= 0 or self.visits <= self._allowance:
            excess = super().add(a, b, weight)
        if not excess:
            self._weights[a, b].append(weight)
        return excess

    def join(self, a: int, b: int, distance: int, instead: int) -> bool:
        """Put b exactly `distance` beyond a, in place of the arc that keeps it `instead` beyond."""
        weights = self._weights[a, b]
        if [weight for weight in weights if weight > distance] != [instead]:
            return False
        self.after[a][b] = distance
        if self.add(b, a, -distance):
            self.after[a][b] = instead
            return False
        weights[weights.index(instead)] = distance
        return True

    @cached_property
    def _weights(self) -> defaultdict[tuple[int, int], list[int]]:
        """Of all arcs, the parallel ones too."""
        weights = defaultdict(list)
        for a, b, weight in self._all:
            weights[a, b].append(weight)
        return weights


def slide(
    separation: Separation, at: Coordinates, axis: int, move: Callable[[Slider], T]
) -> tuple[T, Coordinates] | None:
    """Let `move` work on one axis. Where that makes bodies collide, part them and start over."""

    def along(a: Ints, _b: Ints, _weights: Ints) -> Any:
        """A pair that the other axis parts needs no arc."""
        return (a & 1) == axis

    arcs, pairs = separation.problem.arcs[axis][:], separation.facing(separation.framed(at))
    for _ in range(tuning.SLIDE_ROUNDS):
        arcs += separation.parting(pairs, at, along)[axis]
        slider = Slider(at[axis], arcs)
        result = move(slider)
        if slider.at == at[axis]:
            return result, at
        moved = (at[0], slider.at) if axis else (slider.at, at[1])
        pairs = separation.conflicts(separation.framed(moved))
        if not pairs:
            return result, moved
    return None
