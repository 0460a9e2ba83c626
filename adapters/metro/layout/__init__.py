"""From a network to a schematic, through the core: a shape of points first, then real sizes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.metro.layout.captions import Caption
from nx_orthocompact.adapters.metro.layout.geography import tied
from nx_orthocompact.adapters.metro.layout.ordering import line_orders
from nx_orthocompact.adapters.metro.layout.plan import Measures, Plan, rotations_of
from nx_orthocompact.adapters.metro.layout.shapes import edges_of, shaped
from nx_orthocompact.adapters.metro.layout.trials import Trial, compacted
from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Sketch
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.settings import Objective
from nx_orthocompact.model.verify import verify

_PIXEL = Unit()
_STEPS, _GAP = (52, 34), 12
_LONGEST = 10_000  # of a length that the caller sets
_USUAL_SIZE = 160  # edges, beyond which a larger network gets fewer tries


class Schematic(NamedTuple):
    """In pixels."""

    boxes: Sequence[Rect]  # by station
    routes: Sequence[Sequence[Point]]  # by track
    orders: Sequence[Sequence[int]]  # by track: its lines from right to left
    captions: Mapping[int, tuple[Caption, Rect]]
    report: Report


def lay_out(services: Services, geography: Sketch, options: Options, centred: bool) -> Schematic:
    """If `centred`, tracks head for the middle of their stations, even if a line must jog."""
    network, measures, settings = services.network, _measures(options), options.settings(_PIXEL)
    ties, geography = tied(network, geography)
    edges, true = edges_of(services, ties), None if options.fresh else geography
    tries = 1 + settings.effort * _USUAL_SIZE // max(_USUAL_SIZE, len(edges))
    try:
        early = replace(settings, clock=settings.clock.share(0.4))
        sketch = shaped(len(network.stations), edges, true, measures.steps, early, tries)
        orders = line_orders(services, rotations_of(services, sketch.routes))
        plan = Plan(services, edges, sketch.routes, measures, None if centred else orders)
        trial = compacted(plan, sketch, true, settings, max(1, tries - 1))
    except Fault as fault:
        keys = [station.key for station in network.stations]
        raise fault.named(keys, [(keys[e.tail], keys[e.head]) for e in edges]) from None
    if not trial.keeps_shape():
        warn("the names found no room in the best shape, so the map has another; try another seed")
    return _schematic(trial, orders, options.objective)


def _schematic(trial: Trial, orders: Sequence[Sequence[int]], objective: Objective) -> Schematic:
    """The trial without its ties."""
    tracks, placement = len(orders), trial.outcome.placement
    placement = replace(placement, routes=placement.routes[:tracks])
    report = Report.of(trial.outcome, _PIXEL, objective)._replace(
        edges=tracks,
        bends=sum(len(route) - 2 for route in placement.routes),
        crossings=verify(replace(trial.diagram, edges=trial.diagram.edges[:tracks]), placement),
    )
    captions = {v: (s.caption, placement.labels["node", v]) for v, s in sorted(trial.spots.items())}
    return Schematic(placement.boxes, placement.routes, orders, captions, report)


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
