"""Ranks and orders that are worth drawing, the most promising first."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import LayeredGraph
from nx_orthocompact.layered.layers.ordering import Order, Ordering
from nx_orthocompact.layered.layers.proper import proper_graph
from nx_orthocompact.layered.layers.ranking import Ranking, narrowed, ranked
from nx_orthocompact.layered.layers.sketched import sketched_places, sketched_ranks
from nx_orthocompact.layered.layers.upright import Upright
from nx_orthocompact.layered.limits import check_crossings, check_ranks
from nx_orthocompact.model.diagram import Diagram, Sketch
from nx_orthocompact.model.layering import Layering, tree_of
from nx_orthocompact.model.settings import Settings

_Spans = dict[tuple[int, int], int]


class Plan(NamedTuple):
    cost: float  # weighted crossings, and a little for each node that was moved to save some
    ranking: Ranking
    inside: bool  # long edges stay in the frames of their ends
    order: Order


class Planner:
    def __init__(
        self, diagram: Diagram, layering: Layering, settings: Settings, share: float
    ) -> None:
        self.layering, self.upright = layering, Upright(diagram, layering)
        self.diagram, self.tree = self.upright.diagram, tree_of(layering, len(diagram.nodes))
        self.clock, self.rng = settings.clock, Random(settings.seed)
        self.budget = tuning.ORDERING_WORK * settings.effort * share
        self._first_work = tuning.FIRST_SHARE * self.budget

    def graph(self, ranking: Ranking, inside: bool) -> LayeredGraph:
        check_ranks(self.diagram, ranking.rank)
        return proper_graph(self.upright, self.layering, ranking.rank, self.tree, inside)

    def like(self, sketch: Sketch) -> Plan:
        ranking = sketched_ranks(self.upright, self.layering, sketch)
        graph = self.graph(ranking, True)
        places = sketched_places(graph, sketch)
        return Plan(0, ranking, True, Ordering(graph).sifted(places))

    def searched(self) -> list[Plan]:
        """Orders for the shortest ranks. Then nodes at crossings are moved a rank away from their
        neighbours, one at a time, since an edge may then pass round what it had to cross.
        """
        spans: _Spans = {}
        ranking = ranked(self.diagram, self.layering, spans)
        plans, ordering = self._ordered(ranking, True, self._first_work)
        if self.diagram.groups and plans[0].cost and self.budget > 0:
            more, other = self._ordered(ranking, False, self._first_work)
            ordering = other if more[0].cost < plans[0].cost else ordering
            plans = sorted(plans + more, key=lambda plan: plan.cost)
        best, moved = plans[0], 0
        moves = self._moves(best, ordering)
        while self.budget > tuning.TRIAL_WORK * ordering.size and not self.clock.expired():
            if (longer := next(moves, None)) is None:
                break
            ranking = ranked(self.diagram, self.layering, spans | longer)
            more, other = self._ordered(ranking, best.inside, tuning.TRIAL_WORK * ordering.size)
            plans.append(more[0]._replace(cost=more[0].cost + tuning.STRETCH * (moved + 1)))
            if plans[-1].cost < best.cost:
                best, ordering, spans, moved = plans[-1], other, spans | longer, moved + 1
                moves = self._moves(best, ordering)
        plans.sort(key=lambda plan: plan.cost)
        if self.diagram.groups[1:] and self._first_work and not self.clock.expired():
            # Frames that share ranks must stand side by side; one below another may be smaller.
            ranking = ranked(self.diagram, self.layering, spans, stacked=True)
            if ranking.rank != best.ranking.rank:
                plans.insert(1, self._ordered(ranking, True, self._first_work / 2)[0][0])
        return plans

    def narrower(self, plan: Plan, limit: int) -> Plan | None:
        """A plan with no rank wider than the limit, unless it must be. A tree's ranks stay."""
        ranking = narrowed(self.diagram, self.layering, plan.ranking, limit)
        if self.tree or ranking.rank == plan.ranking.rank:
            return None
        return self._ordered(ranking, plan.inside, self._first_work / 2)[0][0]

    def _ordered(self, ranking: Ranking, inside: bool, work: float) -> tuple[list[Plan], Ordering]:
        ordering = Ordering(self.graph(ranking, inside))
        found = ordering.search(work, self.rng, self.clock)
        check_crossings(found[0][0] // tuning.EDGE**2)
        self.budget -= ordering.work + tuning.SETUP_WORK * ordering.size
        return [Plan(cost, ranking, inside, order) for cost, order in found], ordering

    def _moves(self, plan: Plan, ordering: Ordering) -> Iterator[_Spans]:
        """The upper end of a crossed edge goes up, or the lower end down."""
        rank = plan.ranking.rank
        ends = [
            (v, k)
            for path in ([] if self.tree else ordering.tangled(plan.order))
            for k, v in enumerate(sorted(self.diagram.edges[path.edge][:2], key=rank.__getitem__))
        ]
        self.rng.shuffle(ends)
        for v, k in dict.fromkeys(ends):
            own = (p for p in plan.ranking.forward if p[:2][k] == v)
            yield {p[:2]: rank[p.head] - rank[p.tail] + 1 for p in own}
