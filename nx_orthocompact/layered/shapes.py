"""The layered shape of a connected diagram: a few plans are drawn, and the cheapest is kept."""

import math
from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import NotASolution
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.across.coordinates import placed_across, rough_places
from nx_orthocompact.layered.along.first_drawing import first_drawing
from nx_orthocompact.layered.along.sketched import hold_rows
from nx_orthocompact.layered.cost import cost_of
from nx_orthocompact.layered.instance import (
    Posed,
    Structure,
    balanced_instance,
    kept_instance,
    pose_first_drawing,
)
from nx_orthocompact.layered.layers.fans import fans_of
from nx_orthocompact.layered.layers.graph import LayeredGraph
from nx_orthocompact.layered.layers.plans import Plan, Planner
from nx_orthocompact.layered.layers.ranking import Ranking
from nx_orthocompact.layered.layers.sketched import sketched_ranks
from nx_orthocompact.layered.sides.docks import docking_for, rough_docking, turned_in_vain
from nx_orthocompact.layered.sides.labels import label_sides
from nx_orthocompact.layered.sides.refining import refined
from nx_orthocompact.model.diagram import Diagram, Sketch
from nx_orthocompact.model.layering import Layering
from nx_orthocompact.model.settings import Goal, Settings


class _Squeeze(NamedTuple):
    """What a limit or an objective asks beyond good looks."""

    widest: float = math.inf  # across the flow
    shortest: bool = False  # along the flow


def layered_shape(
    diagram: Diagram, layering: Layering, settings: Settings, share: float = 1
) -> Instance:
    """For a component that is this `share` of its graph."""
    planner = Planner(diagram, layering, settings, share)
    if not diagram.sketch:
        most = tuning.DRAWING_WORK * share / (len(diagram.edges) + 5)
        count = 1 + int(settings.effort * min(tuning.MOST_DRAWINGS, most))
        return _best(diagram, planner, planner.searched(count), settings)
    from nx_orthocompact.sketch.given import reshaped

    kept = _as_sketched(diagram, planner, diagram.sketch)
    return kept or reshaped(
        diagram, _best(diagram, planner, [planner.like(diagram.sketch)], settings)
    )


def _drawn(diagram: Diagram, planner: Planner, plan: Plan, squeeze: _Squeeze) -> Posed:
    """The phases from an order to a drawing at its true size."""
    structure = _structure(planner, plan.ranking)
    graph = refined(plan.graph)
    labels = label_sides(graph)
    places = rough_places(rough_docking(graph, labels), structure.fans, squeeze.widest)
    docking = docking_for(graph, labels, places)
    across = placed_across(docking, structure.fans, structure.tree, squeeze.widest)
    barred = turned_in_vain(docking, across.x)
    if barred and len(diagram.edges) <= tuning.MOST_RETURNED:
        docking = docking_for(graph, labels, places, set(barred))
        across = placed_across(docking, structure.fans, structure.tree, squeeze.widest)
    row_gap = planner.layering.distance(max((p.span for p in structure.forward), default=1))
    first = first_drawing(docking, across, _alignments(graph, structure), row_gap)
    return pose_first_drawing(diagram, structure, planner.upright.restored(first), squeeze.shortest)


def _structure(planner: Planner, ranking: Ranking) -> Structure:
    fans = fans_of(planner.diagram, planner.layering, ranking.rank)
    return Structure(planner.layering, ranking.forward, planner.tree, fans)


def _alignments(graph: LayeredGraph, structure: Structure) -> list[int]:
    """Siblings look best with the ends towards their parent level, but ranks go by centres."""
    layering, tree = structure.layering, structure.tree
    is_flat = any(
        u != v and graph.nodes[u].layer == graph.nodes[v].layer for u, v, *_ in graph.diagram.edges
    )
    if not tree or is_flat or layering.ranks or any(not p.span for p in layering.precedences):
        return [0] * len(graph.layers)
    return [1 if tree.upwards else -1] * len(graph.layers)


def _as_sketched(diagram: Diagram, planner: Planner, sketch: Sketch) -> Instance | None:
    """A right-angled sketch keeps its shape if it says all that it should."""
    from nx_orthocompact.sketch.trunks import sketched_placement

    first = sketched_placement(diagram, partial(hold_rows, planner.layering, len(diagram.nodes)))
    if not first:
        return None
    ranking = sketched_ranks(planner.upright, planner.layering, sketch)
    try:
        return kept_instance(diagram, _structure(planner, ranking), first)
    except NotASolution:  # a label found a new spot, and lacks room there; `reshaped` reports it
        return None


def _best(diagram: Diagram, planner: Planner, plans: list[Plan], settings: Settings) -> Instance:
    goal, clock = settings.goal, settings.clock
    drawings = []
    for plan in plans:
        began = clock.elapsed()
        drawings.append((_drawn(diagram, planner, plan, _Squeeze()), plan))
        if clock.left() <= 2 * (clock.elapsed() - began):
            break
    posed, plan = drawings[0] if len(drawings) == 1 else min(drawings, key=lambda d: _cost(d[0]))
    best = balanced_instance(posed)
    if goal == Goal():
        return best
    rank = _compacted(best, settings)
    for squeezed in _squeezed(diagram, planner, plan, settings):
        if goal.objective == "area" and not rank[0]:
            break
        instance = balanced_instance(squeezed)
        if (own := _compacted(instance, settings)) < rank:
            best, rank = instance, own
    return best


def _cost(posed: Posed) -> float:
    layering, _, _, fans = posed.structure
    placement = posed.branched_placement()
    return cost_of(posed.branching, layering, fans, placement, posed.builder.crossings)


def _compacted(instance: Instance, settings: Settings) -> tuple[int, int, int]:
    """How the goal ranks it after a quick compaction; the first is by how much it does not fit."""
    return settings.goal.rank(
        solve(instance.problem, settings.goal, settings.clock, "heuristic").box
    )


def _squeezed(
    diagram: Diagram, planner: Planner, plan: Plan, settings: Settings
) -> Iterator[Posed]:
    """Drawings that give up looks for size: first balance and rows, and then wide ranks."""
    goal, turned = settings.goal, planner.upright.turned
    widest, longest = (
        (goal.max_height, goal.max_width) if turned else (goal.max_width, goal.max_height)
    )
    if goal.objective != "area":
        is_across = goal.objective == ("height" if turned else "width")
        widest, longest = (0, longest) if is_across else (widest, 0)
    squeeze = _Squeeze(math.inf if widest is None else widest, longest is not None)
    posed = _drawn(diagram, planner, plan, squeeze)
    yield posed
    if widest is None or diagram.sketch:
        return
    start = posed.builder.problem.start[turned]
    width, narrowest = max(start), min(node.size[turned] for node in diagram.nodes)
    while width > narrowest // 2 and not settings.clock.expired():
        width = int(min(width * tuning.NARROWING, widest or width))
        if narrower := planner.narrower(plan, width):
            plan = narrower
            yield _drawn(diagram, planner, plan, squeeze)
