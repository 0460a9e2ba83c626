"""Layered shapes of a connected diagram: from ranks and an order to a compaction problem."""

from collections.abc import Iterator

from nx_orthocompact.compaction.core.paths import Contradiction
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.instance import kept_instance, layered_instance
from nx_orthocompact.layered.layers import ordering
from nx_orthocompact.layered.layers.graph import LayeredGraph
from nx_orthocompact.layered.layers.plans import Plan, Planner
from nx_orthocompact.layered.limits import NoLayeredShape
from nx_orthocompact.layered.routes.coordinates import Across, Jammed, place_across
from nx_orthocompact.layered.routes.first_drawing import FirstDrawing
from nx_orthocompact.layered.routes.labels import nearer_their_ends, place_labels
from nx_orthocompact.layered.routes.sides import choose_sides
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.layering import Layering
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.verify import BadDrawing, unsaid


def layered_shapes(
    diagram: Diagram, layering: Layering, settings: Settings, share: float = 1
) -> Iterator[Instance]:
    """Candidates for a component that is this `share` of its graph; at least one."""
    shaper = _Shaper(diagram, layering, settings, share)
    if diagram.sketch:
        from nx_orthocompact.sketch.given import reshaped
        from nx_orthocompact.sketch.trunks import sketched_placement

        if (first := sketched_placement(diagram)) and not unsaid(diagram, first.boxes):
            yield kept_instance(diagram, layering, first, shaper.planner.tree)
            return
        candidates = (
            reshaped(diagram, own)
            for own in shaper.instances([shaper.planner.like(diagram.sketch)])
        )
    else:
        candidates = (own for own in shaper.instances(shaper.planner.searched()))
    yield from candidates
    if not shaper.widths:
        raise NoLayeredShape("no layered drawing was found; try the compact style")


class _Shaper:
    def __init__(
        self, diagram: Diagram, layering: Layering, settings: Settings, share: float
    ) -> None:
        self.diagram, self.layering, self.settings = diagram, layering, settings
        self.planner = Planner(diagram, layering, settings, share)
        self.count = 1 + int(
            settings.effort
            * min(tuning.MOST_SHAPES, tuning.SHAPE_WORK * share / (len(diagram.edges) + 5))
        )
        self.widths: list[int] = []  # across the flow, of the first drawings so far
        self._seen: set[object] = set()

    def instances(self, plans: list[Plan]) -> Iterator[Instance]:
        """The best plans, each at a few prices for a bend; then narrower ones, if need be."""
        rivals = [plan for plan in plans if plan.cost <= plans[0].cost + tuning.RIVAL]
        for i in range(self.count + tuning.RETRIES):
            if self.widths and (i >= self.count or self.settings.clock.expired()):
                break
            plan = rivals[i % len(rivals)] if i < self.count else plans[i % len(plans)]
            # With as many plans as prices, each plan would meet only one price.
            turn = i + i // len(rivals) * (len(rivals) % len(tuning.PRICES) == 0)
            yield from self._instance(plan, tuning.PRICES[turn % len(tuning.PRICES)])
        goal, turned = self.settings.goal, self.planner.upright.turned
        limit = goal.max_height if turned else goal.max_width
        if goal.objective == ("height" if turned else "width"):
            limit = 0
        width = min(self.widths, default=0)
        narrower: Plan | None = plans[0]
        while limit is not None and min(self.widths, default=0) > limit and width:
            if narrower:
                yield from self._instance(narrower, 0)
            if self.settings.clock.expired() or self.diagram.sketch:
                return
            width = int(min(width * tuning.NARROWING, limit or width))
            width *= width >= min(node.size[turned] for node in self.diagram.nodes) // 2
            narrower = self.planner.narrower(narrower or plans[0], width)

    def _instance(self, plan: Plan, price: float) -> Iterator[Instance]:
        """Nothing if the first drawing fails, or is one that was made before."""
        layering, tree, (rank, forward, _) = self.layering, self.planner.tree, plan.ranking
        # Siblings look best with the ends towards their parent level, but ranks go by centres.
        level = layering.ranks or any(not p.span for p in layering.precedences)
        level = level or any(u != v and rank[u] == rank[v] for u, v, *_ in self.diagram.edges)
        alignment = 0 if level or not tree else 1 if tree.upwards else -1
        gap = layering.distance(max((p.span for p in forward), default=1))
        try:
            graph, across = self._placed(plan, price * tuning.BEND / (len(self.diagram.edges) + 10))
            upright = FirstDrawing(graph, across, alignment, gap).placement()
            if (key := (*upright.boxes, *map(tuple, upright.routes))) in self._seen:
                return
            self._seen.add(key)
            first = nearer_their_ends(self.diagram, self.planner.upright.restored(upright))
            instance = layered_instance(self.diagram, layering, first, forward, tree, across.held)
        except (Jammed, Contradiction, BadDrawing):
            return
        self.widths.append(max(across.x[2:]) - min(across.x[2:]))
        yield instance

    def _placed(self, plan: Plan, price: float) -> tuple[LayeredGraph, Across]:
        """A channel in which lines jam is left unstraightened, and if that is not enough, all."""
        banned: set[int] = set()
        while True:
            graph = self.planner.graph(plan.ranking, plan.inside)
            ordering.apply(graph, plan.order)
            choose_sides(graph)
            place_labels(graph)
            try:
                return graph, place_across(graph, self.planner.tree, price, banned)
            except Jammed as jam:
                everywhere = range(len(graph.layers) + 1)
                if len(banned) == len(everywhere):
                    raise
                banned.update(everywhere if jam.channel in banned else [jam.channel])
