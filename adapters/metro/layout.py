"""From a network to a schematic, through the core.

The shape is chosen first, on points. Then symbols, tracks and captions get their sizes and the
shape is compacted. Where the captions are best placed depends on the drawing, so that is done a few
times, quickly; the best of these drafts is compacted as the caller asked.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.metro.captions import Caption, captions_of
from nx_orthocompact.adapters.metro.geography import tied
from nx_orthocompact.adapters.metro.network import Place
from nx_orthocompact.adapters.metro.ordering import line_orders
from nx_orthocompact.adapters.metro.plan import LABEL_GAP, Measures, Plan, rings_of
from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.adapters.metro.shapes import edges_of, paper, shaped, sketch_of
from nx_orthocompact.adapters.metro.spacing import respaced
from nx_orthocompact.adapters.metro.spots import Spot, choose_spots, least_step
from nx_orthocompact.adapters.metro.style import RADIUS
from nx_orthocompact.adapters.options import Options, Report, warn
from nx_orthocompact.adapters.units import Unit
from nx_orthocompact.representation.compass import Point, Rect
from nx_orthocompact.representation.diagram import Diagram, Node, Outcome, Sketch
from nx_orthocompact.representation.errors import Fault, InputError
from nx_orthocompact.representation.settings import Goal, Settings
from nx_orthocompact.representation.verify import heading, verify

PIXEL = Unit()

_STEPS, _GAP = (52, 34), 12
_LONGEST = 10_000  # of a length that the caller sets
_WIDEST_STEP = 1.4  # times the usual one: how far a whole row gives way to its longest names
_USUAL_SIZE = 160  # edges, beyond which a larger network gets fewer tries
_SQUEEZE = 1, 0.85, 0.95, 0.75  # of the drafts in turn, to see which captions hold them open


class Schematic(NamedTuple):
    """In pixels."""

    boxes: Sequence[Rect]  # by station
    routes: Sequence[Sequence[Point]]  # by track
    orders: Sequence[Sequence[int]]  # by track: its lines from right to left
    captions: Mapping[int, tuple[Caption, Rect]]
    report: Report


class _Draft(NamedTuple):
    diagram: Diagram
    spots: Mapping[int, Spot]
    outcome: Outcome


def lay_out(services: Services, ground: Sketch, options: Options, centred: bool) -> Schematic:
    """If `centred`, tracks head for the middle of their stations, even if a line must swerve."""
    network, measures, settings = services.network, _measures(options), options.settings(PIXEL)
    ties, ground = tied(network, ground)
    edges, true = edges_of(services, ties), None if options.fresh else ground
    tries = 1 + settings.effort * _USUAL_SIZE // max(_USUAL_SIZE, len(edges))
    try:
        early = replace(settings, clock=settings.clock.share(0.3))
        sketch = shaped(len(network.stations), edges, true, measures.steps, early, tries)
        orders = line_orders(services, rings_of(services, sketch.routes))
        plan = Plan(services, edges, sketch.routes, measures, None if centred else orders)
        diagram, spots, outcome = _finished(
            _best_draft(plan, sketch, true, settings, tries), settings
        )
    except Fault as fault:
        keys = [station.key for station in network.stations]
        raise fault.named(keys, [(keys[e.tail], keys[e.head]) for e in edges]) from None
    placement, count = outcome.placement, len(network.tracks)
    routes = placement.routes[:count]
    crossings = verify(
        replace(diagram, edges=diagram.edges[:count]), replace(placement, routes=routes)
    )
    report = Report.of(outcome, PIXEL, options.objective)._replace(
        edges=count, bends=sum(len(route) - 2 for route in routes), crossings=crossings
    )
    captions = {v: (spot.caption, placement.labels["node", v]) for v, spot in spots.items()}
    return Schematic(placement.boxes, routes, orders, captions, report)


def _measures(options: Options) -> Measures:
    if options.flow:
        warn("a transit network has no flow, so that option is not used")
    width, height = options.node_size or (0, 0)
    if max(width, height, options.spacing or 0, options.edge_spacing or 0) > _LONGEST:
        raise InputError(f"on a map, sizes and gaps are pixels, and the limit is {_LONGEST:,}")
    step = math.ceil(options.spacing or 0)
    symbol = 2 * math.ceil(width / 2), 2 * math.ceil(height / 2)
    return Measures(
        (step, step) if step else _STEPS, math.ceil(options.edge_spacing or _GAP), symbol
    )


def _best_draft(
    plan: Plan, sketch: Sketch, ground: Sketch | None, settings: Settings, tries: int
) -> _Draft:
    captions, rng, clock = (
        captions_of(plan.services),
        Random(settings.seed),
        settings.clock.share(0.6),
    )
    quick = Settings(Goal(settings.goal.objective), "heuristic", clock, settings.seed, 0)
    drafts: list[_Draft] = []
    reshaped: list[_Draft] = []
    for attempt in range(tries):
        began = clock.elapsed()
        sketch = respaced(plan, sketch, ground) if drafts else sketch
        plan = plan.reshaped(sketch.routes)
        spots = choose_spots(plan, captions, sketch, _SQUEEZE[attempt % len(_SQUEEZE)], rng)
        diagram = _diagram(plan, spots, sketch)
        outcome = pipeline.draw(diagram, quick)
        # If the core finds no room for these captions in this shape, it draws another.
        if _shape(outcome.placement.routes) == _shape(sketch.routes):
            drafts.append(_Draft(diagram, spots, outcome))
            sketch = sketch_of(outcome.placement)
        else:
            reshaped.append(_Draft(diagram, spots, outcome))
        if clock.left() < clock.elapsed() - began:
            break
    return min(drafts or reshaped, key=lambda draft: _price(draft, settings.goal))


def _shape(routes: Sequence[Sequence[Place]]) -> list[list[int | None]]:
    return [[heading(p, q) for p, q in pairwise(route)] for route in routes]


def _finished(draft: _Draft, settings: Settings) -> _Draft:
    """The draft compacted in earnest, unless "auto" saves area only by stretching tracks unevenly."""
    fits = settings.goal.fits((draft.outcome.width, draft.outcome.height))
    free = fits and settings.method == "auto"
    if free and (draft.outcome.optimal or settings.clock.expired()):
        return draft
    diagram = replace(draft.diagram, sketch=sketch_of(draft.outcome.placement))
    outcome = pipeline.draw(diagram, replace(settings, effort=settings.effort // 4))
    final = draft._replace(outcome=outcome)
    return min(final, draft, key=lambda own: _price(own, settings.goal)) if free else final


def _price(draft: _Draft, goal: Goal) -> tuple[int, float]:
    """Squares of the lengths of tracks are least where the steps are short and even."""
    excess, value, _ = goal.rank((draft.outcome.width, draft.outcome.height))
    routes = draft.outcome.placement.routes
    squares = sum(sum(math.dist(p, q) for p, q in pairwise(route)) ** 2 for route in routes)
    size = (
        paper(draft.outcome.width, draft.outcome.height) if goal.objective == "area" else value**4
    )
    return excess, size * math.sqrt(1 + squares)


def _diagram(plan: Plan, spots: Mapping[int, Spot], sketch: Sketch) -> Diagram:
    nodes = [Node(size) for size in plan.sizes]
    for v, spot in spots.items():
        nodes[v] = Node(plan.sizes[v], label=spot.room, label_at=(spot.side, spot.corner))
    ports, lengths, edges = dict(plan.ports()), _lengths(plan, spots), []
    for e, (edge, width) in enumerate(zip(plan.edges, plan.breadths)):
        tail, head = (end._replace(ports=(ports[e, which],)) for which, end in enumerate(edge.ends))
        length = lengths.get(e, RADIUS + 2 + width // 2)
        edges.append(edge._replace(width=width, min_length=length, ends=(tail, head)))
    gap = plan.measures.gap
    return Diagram(nodes, edges, (), sketch, min(gap, _GAP) // 2 + 1, gap, LABEL_GAP)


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
            lengths[e] = max(1, math.ceil(length))
    for v, spot in spots.items():
        for side, length in spot.clearing:
            lengths |= {
                e: max(lengths[e], length) for e, _ in plan.bundles[v][side] if e in lengths
            }
    return lengths
