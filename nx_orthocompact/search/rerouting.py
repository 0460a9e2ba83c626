"""A shape made better by looking at its drawing: compact it, take shortcuts, and pose it again."""

from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.compaction.core.shorten import shorten
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.obstacles import ObstacleMap
from nx_orthocompact.search.shortcuts import take_shortcuts
from nx_orthocompact.sketch.given import pose_drawn

# For each unit of effort.
_ROUNDS = 0.75
_EDGES = 150  # beyond these, a round would take too long
_MAZE_POINTS = 500_000


class Appraisal(NamedTuple):
    cost: float
    instance: Instance  # starts from the drawing
    placement: Placement


def appraised(
    diagram: Diagram, instance: Instance, settings: Settings, share: float, work: float = 0
) -> Appraisal:
    """A shape's drawing after this much work, and what its prices makes of it."""
    prices, clock = Cost(diagram, settings.goal, share), settings.clock
    solution = solve(instance.problem, settings.goal, clock, "auto" if work else "heuristic", work)
    at = shorten(instance.problem, solution.at, clock)
    placement, (width, height) = instance.place(at), solution.box
    cost = prices.of_lines(instance.bends, instance.crossings) + prices.of_unmet(placement)
    cost += prices.of_box(width + prices.gap, height + prices.gap)
    return Appraisal(
        cost, replace(instance, problem=replace(instance.problem, start=at)), placement
    )


def tidied(diagram: Diagram, instance: Instance, settings: Settings, share: float = 1) -> Instance:
    """A sketch keeps the order of its edges, and a shape of points has no needless bend."""
    effort, clock = settings.effort, settings.clock
    if diagram.sketch or instance.shape or not 1 < len(diagram.edges) <= _EDGES * effort:
        return instance
    if clock.expired():
        return instance
    best = appraised(diagram, instance, settings, share)
    for i in range(round(_ROUNDS * effort)):
        board = ObstacleMap(diagram, best.placement)
        if clock.expired() or not (take_shortcuts(board, _MAZE_POINTS * effort * share) or not i):
            break
        again = pose_drawn(diagram, board.sketch())
        if not again or again.crossings > best.instance.crossings:
            break
        rival = appraised(diagram, again, settings, share)
        if rival.cost >= best.cost:
            break
        best = rival
    return best.instance
