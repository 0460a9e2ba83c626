"""The last word among a few shapes, which the compactor has: an estimate can be far off."""

from dataclasses import dataclass

from nx_orthocompact.compaction.solve import least_box, solve
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.settings import Clock, Method
from nx_orthocompact.search.cost import Merit

_REACH = 0.2  # further compaction seldom gains more than this on a rival
_FINALISTS = 3


@dataclass
class _Entry:
    instance: Instance
    of_lines: float
    cost: float = 0.0
    settled: bool = False
    fits: bool = False


def _rank(entry: _Entry) -> tuple[bool, float]:
    return not entry.fits, entry.cost


class Contest:
    """Each shape keeps its best drawing as the start of its problem, so no work is lost."""

    def __init__(self, merit: Merit, clock: Clock) -> None:
        self._merit, self._clock = merit, clock
        self._entries: list[_Entry] = []

    def enter(self, instance: Instance) -> None:
        merit = self._merit
        entry = _Entry(instance, merit.of_lines(instance.bends, instance.crossings))
        if self._entries and self.fits():
            bound = entry.of_lines + merit.least(*self._padded(least_box(instance.problem)))
            if bound >= self._entries[0].cost:
                return
        self._compact(entry, "heuristic", 0, self._clock)
        if not instance.shape or merit.flows or merit.diagram.sketch:
            wishes = merit.of_wishes(instance.place(instance.problem.start))
            entry.of_lines += wishes
            entry.cost += wishes
        self._entries = sorted([*self._entries, entry], key=_rank)
        if self.fits():
            del self._entries[_FINALISTS:]

    def fits(self) -> bool:
        return self._entries[0].fits

    def winner(self, work: float) -> Instance:
        """Those that are close get this much more work each; if none fits, all until one does."""
        leader, fitted = self._entries[0], self.fits()
        close = [e for e in self._entries if not fitted or e.cost <= leader.cost + _REACH]
        for entry in close if close[1:] else ():
            # Work is only counted once a drawing fits, so one entry might take all the time.
            if not entry.settled and not self._clock.expired():
                self._compact(entry, "auto", work, self._clock.share(0.4))
            if entry.fits and not fitted:
                break
        return min(close, key=_rank).instance

    def _compact(self, entry: _Entry, method: Method, work: float, clock: Clock) -> None:
        problem, goal = entry.instance.problem, self._merit.goal
        solution = solve(problem, goal, clock, method, work)
        problem.start, entry.settled = solution.at, solution.settled
        entry.fits = goal.fits(solution.box)
        entry.cost = entry.of_lines + self._merit.of_box(*self._padded(solution.box))

    def _padded(self, box: Size) -> Size:
        return box[0] + self._merit.gap, box[1] + self._merit.gap
