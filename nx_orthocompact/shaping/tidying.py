"""A shape made better by looking at its drawing: compact it, take shortcuts, and pose it again."""

from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.compaction.shorten import shorten
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.representation.diagram import Diagram, Placement
from nx_orthocompact.representation.settings import Settings
from nx_orthocompact.shaping.board import Board
from nx_orthocompact.shaping.given import pose_drawn
from nx_orthocompact.shaping.merit import Merit
from nx_orthocompact.shaping.posed import Posed
from nx_orthocompact.shaping.shortcuts import take_shortcuts

# For each unit of effort.
_ROUNDS = 0.75
_EDGES = 150  # beyond these, a round would take too long
_MAZE_POINTS = 500_000


class Appraisal(NamedTuple):
    cost: float
    posed: Posed  # starts from the drawing
    placement: Placement


def appraised(
    diagram: Diagram, posed: Posed, settings: Settings, share: float, work: float = 0
) -> Appraisal:
    """A shape's drawing after this much work, and what its merit makes of it."""
    merit, clock = Merit(diagram, settings.goal, share), settings.clock
    solution = solve(posed.problem, settings.goal, clock, "auto" if work else "heuristic", work)
    at = shorten(posed.problem, solution.at, clock)
    placement, (width, height) = posed.place(at), solution.box
    cost = merit.of_lines(posed.bends, posed.crossings) + merit.of_wishes(placement)
    cost += merit.of_box(width + merit.gap, height + merit.gap)
    return Appraisal(cost, replace(posed, problem=replace(posed.problem, start=at)), placement)


def tidied(diagram: Diagram, posed: Posed, settings: Settings, share: float = 1) -> Posed:
    """A sketch keeps the order of its edges, and a shape of points has no needless bend."""
    effort, clock = settings.effort, settings.clock
    if diagram.sketch or posed.shape or not 1 < len(diagram.edges) <= _EDGES * effort:
        return posed
    if clock.expired():
        return posed
    best = appraised(diagram, posed, settings, share)
    for i in range(round(_ROUNDS * effort)):
        board = Board(diagram, best.placement)
        if clock.expired() or not (take_shortcuts(board, _MAZE_POINTS * effort * share) or not i):
            break
        again = pose_drawn(diagram, board.sketch())
        if not again or again.crossings > best.posed.crossings:
            break
        rival = appraised(diagram, again, settings, share)
        if rival.cost >= best.cost:
            break
        best = rival
    return best.posed
