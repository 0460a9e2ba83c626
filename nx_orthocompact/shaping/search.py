"""The choice among embeddings and shapes.

A walk finds embeddings that need few bends. Each of the best gets a shape, which is annealed
against an estimate of its box, and the worse half is dropped after each round. The compactor picks
among the survivors and the first shape. All work is counted; the clock only ends it early.
"""

from collections.abc import Iterator, Sequence
from itertools import cycle, islice
from random import Random

from nx_orthocompact.representation.diagram import Diagram
from nx_orthocompact.representation.planarization import Planarization
from nx_orthocompact.representation.settings import Clock, Settings
from nx_orthocompact.shaping.annealing import Trial
from nx_orthocompact.shaping.contest import Contest
from nx_orthocompact.shaping.darts import Darts
from nx_orthocompact.shaping.embeddings import Vary, good_embeddings
from nx_orthocompact.shaping.kandinsky import cheapest_turns
from nx_orthocompact.shaping.merit import Merit
from nx_orthocompact.shaping.orthogonal import pose
from nx_orthocompact.shaping.posed import Posed

# For each unit of effort, on a planarization of `_LINKS` links. Any step takes time in proportion
# to the links, so larger ones get fewer steps, and smaller ones more shapes.
_LINKS = 120
_WALK = 30
_SHAPES = 1.5
_ANNEALING = 200
_PACKING = 40  # for each link
_ENTRIES = 0.75
_COMPACTION = 15


def choose_shape(
    diagram: Diagram, first: Planarization, vary: Vary, settings: Settings, share: float = 1
) -> Posed:
    """Shape a component that is this `share` of its graph. A sketch keeps its embedding."""
    if not settings.effort or not first.origin:
        return pose(diagram, first)
    search = _Search(diagram, first, settings, share)
    shapes = search.like_sketch() if first.heading is not None else search.annealed(vary)
    contest, clock = Contest(search.merit, settings.clock), settings.clock
    longest = 0.0
    while not longest or clock.left() > longest:
        began = clock.elapsed()
        if not (posed := next(shapes, None)):
            break
        if not search.entries:
            return posed
        contest.enter(posed)
        longest = max(longest, clock.elapsed() - began, 1e-6)
    return contest.winner(_COMPACTION * settings.effort * share)


class _Search:
    def __init__(
        self, diagram: Diagram, first: Planarization, settings: Settings, share: float
    ) -> None:
        self.diagram, self.first, self.clock = diagram, first, settings.clock
        self.merit, self.rng = Merit(diagram, settings.goal, share), Random(settings.seed)
        self.links, self.effort = len(first.origin) // 2, settings.effort
        ratio = min(8, _LINKS * share / self.links) ** 0.6
        self.steps = settings.effort * min(1, ratio)
        self.shapes = 1 + int(_SHAPES * settings.effort * ratio)
        self.entries = round(_ENTRIES * settings.effort * ratio)  # beside the best estimate

    def like_sketch(self) -> Iterator[Posed]:
        """Shapes that differ only where the sketch has no preference, or in their labels."""
        yield pose(self.diagram, self.first)
        for _ in range(self.entries):
            yield pose(self.diagram, self.first, self.rng)

    def annealed(self, vary: Vary) -> Iterator[Posed]:
        """The most promising first."""
        diagram, clock = self.diagram, self.clock.share(0.6)
        steps = int(min(_WALK * self.steps, self.links * self.effort))
        planes = good_embeddings(
            diagram, self.first, vary, self.merit, steps, self.rng, clock.share(0.35)
        )
        trials = self._trials(planes, clock.share(0.4))
        others = [Trial(*trials[0].start, self.merit)] if self.entries else []
        if trials[0].figure.is_tree and not clock.expired():
            others.insert(0, trials[0].packed(_PACKING * self.effort * min(self.links, 500)))
        ranked = self._race(trials, clock)
        seen = []
        for trial in sorted([ranked[0], *others], key=lambda trial: trial.cost) + ranked[1:]:
            key = trial.figure.darts.plane, trial.figure.way, trial.cost
            if key not in seen and len(seen) <= self.entries:
                seen.append(key)
                yield trial.pose()

    def _trials(self, planes: Sequence[Planarization], clock: Clock) -> list[Trial]:
        trials: list[Trial] = []
        for plane in islice(cycle(planes), self.shapes):
            if trials and clock.expired():
                break
            darts = Darts(self.diagram, plane)
            turns, aims = cheapest_turns(darts, self.rng if trials else None)
            trials.append(Trial(darts, turns, aims.ports, self.merit))
            trials[-1].fold()
        return trials + list(min(trials, key=lambda trial: trial.cost).creased())

    def _race(self, trials: list[Trial], clock: Clock) -> list[Trial]:
        """Successive halving, with the same work in each round. Returns all, the best first."""
        rounds, count = max(1, (len(trials) - 1).bit_length()), len(trials)
        for left in range(rounds, 0, -1):
            steps = min(_ANNEALING * self.steps / rounds / count, 2 * self.links * self.effort)
            own = clock.share(1 / left)
            for i, trial in enumerate(trials[:count]):
                trial.anneal(int(steps), self.rng, own.share(1 / (count - i)))
            trials.sort(key=lambda trial: trial.cost)
            count = (count + 1) // 2
        return trials
