"""The choice among embeddings and shapes.

A walk finds embeddings that need few bends. Each of the best gets a shape, which is annealed
against an estimate of its box, and the worse half is dropped after each round. The compactor picks
among the survivors and the first shape. All work is counted; the clock only ends it early.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from random import Random

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.diagram import Diagram, is_plain
from nx_orthocompact.model.settings import Clock, Goal, Settings
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.kandinsky import cheapest_turns
from nx_orthocompact.orthogonal.shaping import pose
from nx_orthocompact.search.annealing import Trial
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.embeddings import Vary, good_embeddings
from nx_orthocompact.search.selection import Selection
from nx_orthocompact.topology.planarization import Planarization

# For each unit of effort, on a planarization of `_LINKS` links. Any step takes time in proportion
# to the links, so larger ones get fewer steps, and smaller ones more shapes.
_LINKS = 85
_WALK = 25
_SHAPES = 2.5
_ANNEALING = 160
_PACKING = 40  # for each link
_ENTRIES = 0.65
_COMPACTION = 8

_FEWEST_MOVES = 0.02  # for each link; fewer change nothing that shows

# Seconds for each link, which the search leaves of the time limit.
_POSING_POINTS, _POSING_BOXES = 1e-4, 5e-4

_Candidate = Callable[[], Instance]


def choose_shape(
    diagram: Diagram, first: Planarization, vary: Vary, settings: Settings, share: float = 1
) -> Instance:
    """Shape a component that is this `share` of its graph. A sketch keeps its embedding."""
    clock = settings.clock
    reserve = len(first.origin) / 2 * (_POSING_POINTS if is_plain(diagram) else _POSING_BOXES)
    if not settings.effort or not first.origin or (left := clock.left()) <= reserve:
        return pose(diagram, first)
    contest = Selection(Cost(diagram, settings.goal, share), clock)
    for attempt in _attempts(settings):
        search = _Search(diagram, first, attempt, share)
        if first.heading is None:
            candidates = search.annealed(vary, clock.share(min(0.75, 1 - reserve / left)))
        else:
            candidates = search.like_sketch()
        if len(candidates) == 1 and settings.goal == Goal(settings.goal.objective):
            return candidates[0]()
        contest.consider(candidate() for candidate in candidates)
        if contest.best.fits or (left := clock.left()) <= 2 * reserve:
            break
    return contest.winner(_COMPACTION * settings.effort * share)


def _attempts(settings: Settings) -> list[Settings]:
    """While nothing fits: the search that knows no limits, whose luck differs, and a longer one."""
    unlimited = replace(settings, goal=Goal(settings.goal.objective))
    return [settings, unlimited, replace(settings, effort=4 * settings.effort)]


class _Search:
    def __init__(
        self, diagram: Diagram, first: Planarization, settings: Settings, share: float
    ) -> None:
        self.diagram, self.first = diagram, first
        self.prices, self.rng = Cost(diagram, settings.goal, share), Random(settings.seed)
        self.links, self.effort = len(first.origin) // 2, settings.effort
        ratio = min(8, _LINKS * share / self.links) ** 0.6
        self.steps = settings.effort * min(1, ratio)
        self.shapes = 1 + int(_SHAPES * settings.effort * ratio)
        self.entries = 1 + round(_ENTRIES * settings.effort * ratio)

    def like_sketch(self) -> list[_Candidate]:
        """Shapes that differ only where the sketch has no preference, or in their labels."""
        plain = partial(pose, self.diagram, self.first)
        return [plain, *[partial(plain, self.rng)] * (self.entries - 1)]

    def annealed(self, vary: Vary, clock: Clock) -> list[_Candidate]:
        """The most promising first."""
        steps = int(min(_WALK * self.steps, self.links * self.effort))
        planes = good_embeddings(
            self.diagram, self.first, vary, self.prices, steps, self.rng, clock.share(0.4)
        )
        trials = self._trials(planes, clock.share(0.5))
        # The gauge misjudges hubs and trees, so those go to the compactor unannealed too.
        others = [Trial(*trials[0].start, self.prices)] if self.entries > 1 else []
        others += trials[0].packed(_PACKING * self.effort * min(self.links, 4 * _LINKS))
        best, *rest = self._race(trials, clock)
        distinct: dict[object, Trial] = {}
        for trial in sorted([best, *others], key=lambda trial: trial.cost) + rest:
            distinct.setdefault((trial.cost, *trial.rep.vertex, *trial.rep.way), trial)
        return [trial.pose for trial in list(distinct.values())[: self.entries]]

    def _trials(self, planes: Sequence[Planarization], clock: Clock) -> list[Trial]:
        trials: list[Trial] = []
        for plane in islice(cycle(planes), self.shapes):
            darts = Darts(self.diagram, plane)
            axis = None if len(trials) % 2 else self.prices.long_axis()
            turns, aims = cheapest_turns(darts, self.rng if trials else None, axis)
            trials.append(Trial(darts, turns, aims.ports, self.prices))
            trials[-1].fold()
            if clock.expired():
                break
        return trials + list(min(trials, key=lambda trial: trial.cost).creased())

    def _race(self, trials: list[Trial], clock: Clock) -> list[Trial]:
        """Successive halving, with the same work in each round. Returns all, the best first."""
        rounds, count = max(1, (len(trials) - 1).bit_length()), len(trials)
        for left in range(rounds, 0, -1):
            steps = min(_ANNEALING * self.steps / rounds / count, 2 * self.links * self.effort)
            own = clock.share(1 / left)
            for i, trial in enumerate(trials[:count]):
                if steps >= _FEWEST_MOVES * self.links and not clock.expired():
                    trial.anneal(int(steps), self.rng, own.share(1 / (count - i)))
            trials.sort(key=lambda trial: trial.cost)
            count = (count + 1) // 2
        return trials
