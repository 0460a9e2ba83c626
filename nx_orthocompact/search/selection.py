"""The best of N shapes. Estimates can be far off, so each is compacted before it is judged."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

from nx_orthocompact.compaction.solve import least_box, solve
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.settings import Clock, Method
from nx_orthocompact.search import tuning
from nx_orthocompact.search.cost import Cost

T = TypeVar("T")


def in_time(candidates: Iterable[T], clock: Clock) -> Iterator[T]:
    """The first, and then others while there is time to make and use one more like the last."""
    began = clock.elapsed()
    for candidate in candidates:
        yield candidate
        took, began = clock.elapsed() - began, clock.elapsed()
        if clock.left() <= took:
            return


@dataclass
class Entry:
    instance: Instance  # its problem starts from the best drawing so far, so no work is lost
    of_lines: float  # the part of the cost that compaction does not change
    cost: float = 0.0
    settled: bool = False
    fits: bool = False

    def rank(self) -> tuple[bool, float]:
        return not self.fits, self.cost


class Selection:
    """Keeps the best few of the shapes that it is shown."""

    def __init__(self, prices: Cost, clock: Clock) -> None:
        self.prices, self._clock = prices, clock
        self._entries: list[Entry] = []

    @property
    def best(self) -> Entry:
        return self._entries[0]

    def consider(self, candidates: Iterable[Instance]) -> None:
        """A generator of candidates may look at `best` to make the next."""
        for instance in in_time(candidates, self._clock):
            self._enter(instance)

    def winner(self, work: float = 0) -> Instance:
        """Close rivals first get this much more compaction each; if none fits, until one does."""
        fitted, reach = self.best.fits, self.best.cost + tuning.CLOSE
        close = [e for e in self._entries if not fitted or e.cost <= reach]
        for entry in close if close[1:] and (work or not fitted) else ():
            # Work is only counted once a drawing fits, so one entry might take all the time.
            if not entry.settled and not self._clock.expired():
                self._compact(entry, "auto", work, self._clock.share(0.4))
            if entry.fits and not fitted:
                break
        self._entries.sort(key=Entry.rank)
        return self.best.instance

    def _enter(self, instance: Instance) -> None:
        prices = self.prices
        entry = Entry(instance, prices.of_lines(instance.bends, instance.crossings))
        if self._entries and self.best.fits:
            least = prices.least(*prices.padded(least_box(instance.problem)))
            if entry.of_lines + least >= self.best.cost:
                return
        self._compact(entry, "heuristic", 0, self._clock)
        if not instance.shape or prices.flows or prices.diagram.sketch:
            placement = instance.place(instance.problem.start)
            more = prices.of_unmet(placement)
            entry.of_lines += more
            entry.cost += more
        self._entries = sorted([*self._entries, entry], key=Entry.rank)
        if self.best.fits:
            del self._entries[tuning.FINALISTS :]

    def _compact(self, entry: Entry, method: Method, work: float, clock: Clock) -> None:
        problem, prices = entry.instance.problem, self.prices
        solution = solve(problem, prices.goal, clock, method, work)
        problem.start, entry.settled = solution.at, solution.settled
        entry.fits = prices.goal.fits(solution.box)
        entry.cost = entry.of_lines + prices.of_box(*prices.padded(solution.box))
