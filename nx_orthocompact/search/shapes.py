"""A shape for a diagram that has none.

A walk finds embeddings that need few bends. Each of the best gets a shape, which is annealed
against an estimate of its box, and the worse half is dropped after each round. The compactor picks
among the survivors. All work is counted; the clock only ends it early.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import cycle, islice
from random import Random

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.diagram import Diagram, is_plain
from nx_orthocompact.model.settings import Clock, Goal, Settings, Stopwatch
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.kandinsky import cheapest_turns
from nx_orthocompact.orthogonal.shaping import pose
from nx_orthocompact.search import tuning
from nx_orthocompact.search.annealing import anneal
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.embeddings import good_embeddings
from nx_orthocompact.search.selection import Selection, in_time
from nx_orthocompact.search.trial import Trial
from nx_orthocompact.sketch.embedding import embed
from nx_orthocompact.topology.planarization import Planarization

_Candidate = Callable[[], Instance]


def find_shape(
    diagram: Diagram, settings: Settings, watch: Stopwatch, share: float = 1
) -> Instance:
    """Shape a component that is this `share` of its graph. A sketch keeps its embedding."""
    with watch.phase("topology"):
        first = embed(diagram, settings)
    with watch.phase("shaping"):
        return choose_shape(diagram, first, settings, share)


def choose_shape(
    diagram: Diagram, first: Planarization, settings: Settings, share: float = 1
) -> Instance:
    clock, goal = settings.clock, settings.goal
    reserve = len(first.origin) / 2 * tuning.POSING_SECONDS[not is_plain(diagram)]
    if not settings.effort or not first.origin or (left := clock.left()) <= reserve:
        return pose(diagram, first)
    unlimited = Goal(goal.objective)
    selection = Selection(Cost(diagram, goal, share), clock)
    # While nothing fits: the search that knows no limits, whose luck differs, and a longer one.
    for own in (
        settings,
        replace(settings, goal=unlimited),
        replace(settings, effort=4 * settings.effort),
    ):
        search = _Search(diagram, first, own, share)
        if first.heading is None:
            candidates = search.annealed(clock.share(min(0.75, 1 - reserve / left)))
        else:
            candidates = search.like_sketch()
        if len(candidates) == 1 and goal == unlimited:
            return candidates[0]()
        selection.consider(candidate() for candidate in candidates)
        if selection.best.fits or (left := clock.left()) <= 2 * reserve:
            break
    return selection.winner()


class _Search:
    def __init__(
        self, diagram: Diagram, first: Planarization, settings: Settings, share: float
    ) -> None:
        self.diagram, self.first = diagram, first
        self.prices, self.rng = Cost(diagram, settings.goal, share), Random(settings.seed)
        self.links, self.effort = len(first.origin) // 2, settings.effort
        # A step takes time in proportion to the links, so a large graph gets fewer.
        large = min(1, tuning.LARGE * share / self.links) ** tuning.TAPER
        self.work = settings.effort * large
        self.shapes = 1 + min(int(tuning.SHAPES * self.work), self.links * self.effort // 4)
        self.mixed = not _is_uniform(diagram)
        self._has_tree = False  # a large one; the first shape shows
        self.entries = 1 + int(tuning.ENTRIES[self.mixed or settings.goal != Goal()] * self.work)

    def like_sketch(self) -> list[_Candidate]:
        """Shapes that differ only where the sketch has no preference, or in their labels."""
        plain = partial(pose, self.diagram, self.first)
        return [plain, *[partial(plain, self.rng)] * int(tuning.ENTRIES[True] * self.work)]

    def annealed(self, clock: Clock) -> list[_Candidate]:
        """The most promising first."""
        steps = int(min(tuning.WALK[self.mixed] * self.work, self.links * self.effort))
        planes = good_embeddings(
            self.diagram, self.first, self.prices, steps, self.rng, clock.share(0.4)
        )
        half = clock.share(0.5)
        trials = list(in_time(self._trials(planes, half), half))
        if not clock.expired():
            trials += in_time(min(trials, key=_cost).in_rows(), clock.share(0.5))
        packed = []
        if self._has_tree and not clock.expired():
            work = tuning.PACKING * self.effort * min(self.links, tuning.PACKED_LINKS)
            packed.append(trials[0].packed(work, clock.share(0.6)))
        best, *rest = self._race(trials, clock)
        distinct: dict[object, Trial] = {}
        for trial in sorted([best, *packed], key=_cost) + rest:
            distinct.setdefault((trial.cost, *trial.rep.vertex, *trial.rep.way), trial)
        return [trial.pose for trial in list(distinct.values())[: self.entries + len(packed)]]

    def _trials(self, planes: Sequence[Planarization], clock: Clock) -> Iterator[Trial]:
        for i, plane in enumerate(islice(cycle(planes), self.shapes)):
            darts = Darts(self.diagram, plane)
            axis = None if i % 2 else self.prices.long_axis()
            turns, constraints = cheapest_turns(darts, self.rng if i else None, axis)
            trial = Trial(darts, turns, constraints.ports, self.prices)
            if not i:
                self._has_tree = trial.trees(clock).largest >= tuning.LARGE_TREE
            trial.fold(self._has_tree, clock)
            yield trial

    def _race(self, trials: list[Trial], clock: Clock) -> list[Trial]:
        """Successive halving, with the same work in each round. Returns all, the best first."""
        count, steps = len(trials), tuning.STEPS * self.work * min(1, self.links / tuning.SMALL)
        rounds = max(1, (count - 1).bit_length())
        for left in range(rounds, 0, -1):
            own, each = clock.share(1 / left), steps / rounds / count
            for i, trial in enumerate(trials[:count]):
                if each >= tuning.FEWEST_STEPS * self.links and not clock.expired():
                    anneal(trial, each, self.rng, own.share(1 / (count - i)))
            trials.sort(key=_cost)
            count = (count + 1) // 2
        return trials


def _cost(trial: Trial) -> float:
    return trial.cost


def _is_uniform(diagram: Diagram) -> bool:
    """Are the nodes alike, with no label, port or frame? Then the estimate is close."""
    ends = (end for edge in diagram.edges for end in edge.ends)
    return not (
        diagram.groups
        or len({(node.size, node.label) for node in diagram.nodes}) > 1
        or any(edge.label for edge in diagram.edges)
        or any(end.label or end.ports for end in ends)
    )
