"""A shape compacted with its symbols, tracks and captions at their sizes.

Where the captions are best placed, and on which side of a bend a station stands, shows only in a
drawing. So a few quick trials are drawn, each from the one before. The best is then compacted as
the caller asked.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.layout.captions import captions_of
from nx_orthocompact.adapters.metro.layout.plan import LABEL_GAP, Plan
from nx_orthocompact.adapters.metro.layout.shapes import poster_area, sketch_of
from nx_orthocompact.adapters.metro.layout.spacing import respaced
from nx_orthocompact.adapters.metro.layout.spots import Spot, choose_spots, least_step, refined
from nx_orthocompact.adapters.metro.style import RADIUS
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, Node, Outcome, Sketch
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.verify import heading
from nx_orthocompact.search.selection import in_time

_BETWEEN_STATIONS = 7
_WIDEST_STEP = 1.4  # times the usual one: how far a whole row gives way to its longest names
_SQUEEZE = 1, 0.85, 0.92, 0.78  # of the trials in turn, to see which captions hold them open
_RETRIES = 4  # with other spots, while no trial has kept the shape


class Trial(NamedTuple):
    plan: Plan
    spots: Mapping[int, Spot]
    diagram: Diagram
    outcome: Outcome

    @property
    def size(self) -> Size:
        return self.outcome.width, self.outcome.height

    def keeps_shape(self) -> bool:
        """If the core finds no room for the captions in a shape, it draws another."""
        assert self.diagram.sketch
        return _shape(self.outcome.placement.routes) == _shape(self.diagram.sketch.routes)

    def redrawn(self, spots: Mapping[int, Spot], settings: Settings) -> "Trial":
        sketch = sketch_of(self.outcome.placement)
        diagram = replace(self.diagram, nodes=_nodes(self.plan, spots), sketch=sketch)
        return Trial(self.plan, spots, diagram, pipeline.draw(diagram, settings))


def compacted(
    plan: Plan, sketch: Sketch, geography: Sketch | None, settings: Settings, tries: int
) -> Trial:
    captions, rng = captions_of(plan.services), Random(settings.seed)
    goal, clock = settings.goal, settings.clock.share(0.8)
    quick = Settings(Goal(goal.objective), "heuristic", clock, settings.seed, 0)

    def each(plan: Plan, sketch: Sketch) -> Iterator[Trial]:
        kept = False
        for attempt in range(tries + _RETRIES):
            spots = choose_spots(plan, captions, sketch, _SQUEEZE[attempt % len(_SQUEEZE)], rng)
            diagram = _diagram(plan, spots, sketch)
            trial = Trial(plan, spots, diagram, pipeline.draw(diagram, quick))
            yield trial
            kept |= trial.keeps_shape()
            if kept and attempt + 1 >= tries:
                return
            if trial.keeps_shape():
                sketch = respaced(plan, sketch_of(trial.outcome.placement), geography)
                plan = plan.reshaped(sketch.routes)

    trials = []
    for trial in in_time(each(plan, sketch), clock):
        trials.append(trial)
        best = min(trials, key=lambda own: _cost(own, goal))
        if settings.progress:
            settings.progress(goal.value(best.size), best.outcome.lower_bound)
    seconds = clock.elapsed() / len(trials)  # about what each further drawing takes
    if best.keeps_shape() and best.spots and clock.left() > seconds:
        drawn = sketch_of(best.outcome.placement)
        other = best.redrawn(refined(best.plan, captions, drawn, best.spots, best.size, rng), quick)
        best = other if _cost(other, goal)[:2] <= _cost(best, goal)[:2] else best
    return _finished(best, settings, hurried=settings.clock.left() < seconds)


def _finished(trial: Trial, settings: Settings, hurried: bool) -> Trial:
    """The trial compacted in earnest, unless "auto" saves area only by uneven steps."""
    free = settings.method == "auto" and settings.goal.fits(trial.size)
    if free and (trial.outcome.optimal or hurried):
        return trial
    final = trial.redrawn(trial.spots, replace(settings, effort=settings.effort // 4))
    return min(final, trial, key=lambda own: _cost(own, settings.goal)) if free else final


def _cost(trial: Trial, goal: Goal) -> tuple[int, bool, float]:
    """Squares of the lengths of tracks are least where the steps are short and even."""
    excess, value, _ = goal.rank(trial.size)
    routes = trial.outcome.placement.routes
    squares = sum(sum(math.dist(p, q) for p, q in pairwise(route)) ** 2 for route in routes)
    size = poster_area(*trial.size) if goal.objective == "area" else value**4
    return excess, not trial.keeps_shape(), size * math.sqrt(1 + squares)


def _shape(routes: Sequence[Sequence[Place]]) -> list[list[int | None]]:
    return [[heading(p, q) for p, q in pairwise(route)] for route in routes]


def _diagram(plan: Plan, spots: Mapping[int, Spot], sketch: Sketch) -> Diagram:
    ports, lengths, edges = dict(plan.ports()), _lengths(plan, spots), []
    for e, (edge, width) in enumerate(zip(plan.edges, plan.breadths)):
        tail, head = (end._replace(ports=(ports[e, which],)) for which, end in enumerate(edge.ends))
        length = lengths.get(e, RADIUS + 2 + width // 2)
        edges.append(edge._replace(width=width, min_length=length, ends=(tail, head)))
    gap = plan.measures.gap
    return Diagram(_nodes(plan, spots), edges, (), sketch, _BETWEEN_STATIONS, gap, LABEL_GAP)


def _nodes(plan: Plan, spots: Mapping[int, Spot]) -> list[Node]:
    nodes = [Node(size) for size in plan.sizes]
    for v, spot in spots.items():
        nodes[v] = Node(plan.sizes[v], label=spot.room, label_at=(spot.side, spot.corner))
    return nodes


def _lengths(plan: Plan, spots: Mapping[int, Spot]) -> dict[int, int]:
    """Of the straight edges, so that the stops of a row stand at one step, with room for names."""
    stations, lengths = plan.services.network.stations, {}
    for axis, row, edges in plan.runs():
        usual = plan.measures.steps[axis]
        needs = [
            least_step(plan, axis, (v, spots[v]), (w, spots[w])) / apart
            for apart in (1, 2)
            for v, w in zip(row, row[apart:])
            if v in spots and w in spots
        ]
        step = max([usual, *(need for need in needs if need <= _WIDEST_STEP * usual)])
        for e, ends in zip(edges, pairwise(row)):
            stops = sum(stations[v].stop for v in ends)
            length = step * (1 + stops) / 3 - sum(plan.sizes[v][axis] for v in ends) / 2
            lengths[e] = max(1, usual * stops // 4, math.ceil(length))
    for v, spot in spots.items():
        for side, length in spot.clearing:
            lengths |= {
                e: max(lengths[e], length) for e, _ in plan.bundles[v][side] if e in lengths
            }
    return lengths
