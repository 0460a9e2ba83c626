"""Ranks and orders that are worth drawing, the most promising first."""

from collections.abc import Iterator
from itertools import islice, product
from random import Random
from typing import NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import LayeredGraph
from nx_orthocompact.layered.layers.ordering import searched_orders
from nx_orthocompact.layered.layers.proper import Merging, Variant, proper_graph
from nx_orthocompact.layered.layers.ranking import Ranking, narrowed, ranked
from nx_orthocompact.layered.layers.sketched import sketched_order, sketched_ranks
from nx_orthocompact.layered.layers.upright import Upright
from nx_orthocompact.layered.limits import check_crossings, check_ranks
from nx_orthocompact.model.diagram import Diagram, Sketch
from nx_orthocompact.model.layering import Layering, tree_of
from nx_orthocompact.model.settings import Settings

_MERGINGS: tuple[Merging, ...] = "everywhere", "at the hub"


class Plan(NamedTuple):
    ranking: Ranking
    graph: LayeredGraph  # in order
    crossings: int  # weighted


class Planner:
    def __init__(
        self, diagram: Diagram, layering: Layering, settings: Settings, share: float
    ) -> None:
        self.layering, self.upright = layering, Upright(diagram, layering)
        self.diagram, self.tree = self.upright.diagram, tree_of(layering, len(diagram.nodes))
        self.clock, self.rng = settings.clock, Random(settings.seed)
        self.work = tuning.ORDERING_WORK * settings.effort * share

    def like(self, sketch: Sketch) -> Plan:
        ranking = sketched_ranks(self.upright, self.layering, sketch)
        crossings, graph = sketched_order(
            self._graph(ranking, Variant(merged="side by side")), sketch
        )
        return Plan(ranking, graph, crossings)

    def searched(self, count: int) -> list[Plan]:
        """At most so many. Each variant that makes a difference gets a turn before any has two."""
        graphs = list(islice(self._variants(), count))
        found = [
            self._ordered(ranking, graph, self.work / len(graphs)) for ranking, graph in graphs
        ]
        others = sorted((plan for plans in found for plan in plans[1:]), key=lambda p: p.crossings)
        return [*(plans[0] for plans in found), *others][:count]

    def _variants(self) -> Iterator[tuple[Ranking, LayeredGraph]]:
        """Frames may also share ranks, or stand one below another."""
        rankings = [ranked(self.diagram, self.layering)]
        if self.diagram.groups[1:]:
            rankings.append(ranked(self.diagram, self.layering, stacked=True))
        seen, insides = set(), (True, False) if self.diagram.groups else (True,)
        for merged, inside, ranking in product(_MERGINGS, insides, rankings):
            graph = self._graph(ranking, Variant(inside, merged))
            key = tuple(tuple((item.node, item.group) for item in layer) for layer in graph.layers)
            if key not in seen:
                seen.add(key)
                yield ranking, graph

    def narrower(self, plan: Plan, limit: int) -> Plan | None:
        """A plan with no rank wider than the limit, unless it must be. A tree's ranks stay."""
        ranking = narrowed(self.diagram, self.layering, plan.ranking, limit)
        if self.tree or ranking.rank == plan.ranking.rank:
            return None
        return self._ordered(ranking, self._graph(ranking, Variant()), self.work / 4)[0]

    def _graph(self, ranking: Ranking, variant: Variant) -> LayeredGraph:
        check_ranks(self.diagram, ranking.rank)
        return proper_graph(self.upright, self.layering, ranking.rank, self.tree, variant)

    def _ordered(self, ranking: Ranking, graph: LayeredGraph, work: float) -> list[Plan]:
        found = searched_orders(graph, work, self.rng, self.clock)
        least = found[0].crossings
        check_crossings(least // tuning.EDGE**2)
        rivals = (own for own in found if own.crossings <= least + tuning.RIVAL)
        return [Plan(ranking, graph, crossings) for crossings, graph in rivals]
