"""Layered shapes of a connected diagram: ranks, an order, sides, places, and then the problem."""

from collections.abc import Iterator
from random import Random
from typing import NamedTuple

from nx_orthocompact.compaction.core.paths import Contradiction
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.layered import ordering, tuning
from nx_orthocompact.layered.coordinates import Across, Jammed, place_across
from nx_orthocompact.layered.first_drawing import FirstDrawing
from nx_orthocompact.layered.graph import LayeredGraph
from nx_orthocompact.layered.instance import layered_instance
from nx_orthocompact.layered.proper import proper_graph
from nx_orthocompact.layered.ranking import Ranking, ranked
from nx_orthocompact.layered.sides import choose_sides
from nx_orthocompact.layered.sketched import sketched_places, sketched_ranks
from nx_orthocompact.layered.upright import Upright
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import Error
from nx_orthocompact.model.layering import Layering, tree_of
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.verify import BadDrawing


class NoLayeredShape(Error):
    """Every first drawing failed, as one may where ports and thick lines crowd a tiny node."""


class _Plan(NamedTuple):
    ranking: Ranking
    inside: bool  # long edges stay in the frames of their ends
    order: ordering.Order
    price: float  # of a bend, as a part of the width


def layered_shapes(
    diagram: Diagram, layering: Layering, settings: Settings, share: float = 1
) -> Iterator[Instance]:
    """Candidates for a component that is this `share` of its graph; at least one."""
    shaper, found = _Shaper(diagram, layering, settings, share), False
    for plan in shaper.plans():
        try:
            instance = shaper.instance(plan)
        except (Jammed, Contradiction, BadDrawing):
            if tuning.DEBUG:
                raise
            continue
        found = True
        yield instance
    if not found:
        raise NoLayeredShape("no layered drawing was found")


class _Shaper:
    def __init__(
        self, diagram: Diagram, layering: Layering, settings: Settings, share: float
    ) -> None:
        self.diagram, self.layering, self.settings, self.share = diagram, layering, settings, share
        self.upright = Upright(diagram, layering)
        self.tree = tree_of(layering, len(diagram.nodes))
        self.price = tuning.BEND / (len(diagram.edges) + 10)

    def plans(self) -> Iterator[_Plan]:
        settings, sketch = self.settings, self.diagram.sketch
        if sketch:
            ranking = sketched_ranks(self.upright, self.layering, sketch)
            graph = self._graph(ranking, True)
            places = sketched_places(graph, sketch)
            yield _Plan(ranking, True, ordering.Ordering(graph).sifted(places), self.price)
            return
        ranking = ranked(self.upright.diagram, self.layering)
        work = tuning.ORDERING_WORK * settings.effort * self.share
        found = ordering.Ordering(self._graph(ranking, True)).search(
            work, Random(settings.seed), settings.clock
        )
        for _, order in found[: tuning.ORDERS]:
            yield _Plan(ranking, True, order, self.price)

    def _graph(self, ranking: Ranking, inside: bool) -> LayeredGraph:
        return proper_graph(self.upright, self.layering, ranking.rank, self.tree, inside)

    def _placed(self, plan: _Plan) -> tuple[LayeredGraph, Across]:
        """A channel in which lines jam is left unstraightened, and if that is not enough, all."""
        banned: set[int] = set()
        while True:
            graph = self._graph(plan.ranking, plan.inside)
            ordering.apply(graph, plan.order)
            choose_sides(graph)
            try:
                return graph, place_across(graph, self.tree, plan.price, banned)
            except Jammed as jam:
                everywhere = range(len(graph.layers) + 1)
                if len(banned) == len(everywhere):
                    raise
                banned.update(everywhere if jam.channel in banned else [jam.channel])

    def instance(self, plan: _Plan) -> Instance:
        layering, tree, (rank, forward, _) = self.layering, self.tree, plan.ranking
        graph, across = self._placed(plan)
        # Siblings look best with the ends towards their parent level, but ranks go by centres.
        level = layering.ranks or any(not p.span for p in layering.precedences)
        level = level or any(u != v and rank[u] == rank[v] for u, v, *_ in self.diagram.edges)
        alignment = 0 if level or not tree else 1 if tree.upwards else -1
        gap = layering.distance(max((p.span for p in forward), default=1))
        first = self.upright.restored(FirstDrawing(graph, across, alignment, gap).placement())
        return layered_instance(self.diagram, layering, first, forward, tree, across.held)
