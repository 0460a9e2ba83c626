"""The way into this folder: a diagram with pins, or after an edit, becomes a verified drawing."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from nx_orthocompact.components.splitting import Component, join, part, split
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, Earlier, Outcome, Sketch, Unmet
from nx_orthocompact.model.errors import DoesNotFit, Fault, InputError, OutOfTime
from nx_orthocompact.model.losses import with_losses
from nx_orthocompact.model.rectangles import size_of, union
from nx_orthocompact.model.settings import Settings, Stopwatch
from nx_orthocompact.model.verify import losses, verify
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.anchoring import Draw, anchored, kept_routes, resketched, stretched
from nx_orthocompact.pinned.editing import displaced, edited
from nx_orthocompact.pinned.finishing import Result, moved_to, pinned_boxes, rank
from nx_orthocompact.pinned.flow import Relation, broken, relations_of
from nx_orthocompact.routing.drawing import near_pairs, route_all
from nx_orthocompact.routing.obstacles import distances


def draw_placed(diagram: Diagram, settings: Settings, draw: Draw) -> Outcome:
    """`draw` draws a diagram of which nothing is placed.

    The lower bound is that of the pins' own bounding box, which holds for any drawing at all, or
    else the compactor's for this shape, with these pins and the old nodes in their order.
    """
    watch, goal = Stopwatch(), settings.goal
    if max(len(diagram.nodes), len(diagram.edges)) > tuning.MAX_PLACED:
        raise InputError(
            f"with fixed nodes or after an edit a graph may have {tuning.MAX_PLACED:,} nodes and "
            "as many edges; draw a part of it, or draw it afresh"
        )
    _refuse_overlaps(diagram)
    diagram = _with_hubs_grown(diagram)
    pinned = list(pinned_boxes(diagram).values())
    least = size_of(union(pinned)) if pinned else (0, 0)
    if not goal.fits(least):
        raise DoesNotFit(
            "the fixed nodes alone are beyond max_width or max_height; raise the limit"
        )
    with watch.phase("shaping"):
        result = _drawn(diagram, replace(settings, progress=None), draw)
    with watch.phase("verification"):
        placement = with_losses(result.placement, losses(diagram, result.placement))
        crossings = verify(diagram, placement)
    box = size_of(result.box)
    if not goal.fits(box):
        what = "within max_width and max_height that keeps the nodes that are placed"
        if result.unfit:
            raise DoesNotFit(f"the shape that was found has no drawing {what}; raise the limit")
        raise OutOfTime(f"the search ended without a drawing {what}; raise the limit")
    bound = max(goal.value(least), result.lower_bound)
    if settings.progress:
        settings.progress(goal.value(box), bound)
    return Outcome(
        placement,
        *box,
        lower_bound=bound,
        optimal=bound == goal.value(box),
        kitty_corners=len(result.kitty),
        kitty_points=result.kitty,
        bends=len({point for route in placement.routes for point in route[1:-1]}),
        crossings=crossings,
        method=result.method,
        stats={"search_nodes": result.search_nodes, **watch.seconds},
    )


def _drawn(diagram: Diagram, settings: Settings, draw: Draw) -> Result:
    """Components without a placed node are drawn as usual, and stand beside the rest."""
    earlier = diagram.earlier
    held = [bool(node.pin or (earlier and earlier.pos[v])) for v, node in enumerate(diagram.nodes)]
    components = [] if all(held) else split(replace(diagram, earlier=None))
    loose = [c for c in components if not any(held[v] for v in c.nodes)]
    if not loose:
        return _best(diagram, settings, draw)
    main = _united(diagram, [c for c in components if any(held[v] for v in c.nodes)])
    rest = _united(replace(diagram, earlier=None), loose)
    with rest.faults_renumbered():
        own = replace(settings, clock=settings.clock.share(len(rest.nodes) / len(held)))
        beside = draw(rest.diagram, own)
    with main.faults_renumbered():
        result = _best(main.diagram, settings, draw)
    left, bottom, right, top = box = result.box
    gap = max(diagram.spacing, diagram.edge_spacing, diagram.label_spacing, 1)

    def box_with(corner: tuple[int, int]) -> Rect:
        return union([box, (*corner, corner[0] + beside.width, corner[1] + beside.height)])

    corners = (right + gap, top - beside.height), (left, bottom - gap - beside.height)
    corner = min(corners, key=lambda corner: settings.goal.rank(size_of(box_with(corner))))
    placement = join([main, rest], [result.placement, beside.placement], [(0, 0), corner])
    return moved_to(diagram, result._replace(placement=placement, room=box_with(corner)))


def _united(diagram: Diagram, components: list[Component]) -> Component:
    nodes, edges, groups = (
        sorted(i for component in components for i in getattr(component, members))
        for members in ("nodes", "edges", "groups")
    )
    if not (earlier := diagram.earlier):
        return part(diagram, nodes, edges, groups)
    sketch = Sketch([(0, 0)] * len(diagram.nodes), earlier.routes, earlier.labels)
    own = part(replace(diagram, sketch=sketch), nodes, edges, groups)
    assert own.diagram.sketch
    left = Earlier([earlier.pos[v] for v in nodes], *own.diagram.sketch[1:3])
    return replace(own, diagram=replace(own.diagram, sketch=None, earlier=left))


def _best(said: Diagram, settings: Settings, draw: Draw) -> Result:
    """The best of the ways that suit the diagram. Pins and places win over the flow."""
    earlier, relations, pinned = said.earlier, relations_of(said), pinned_boxes(said)
    # Routes still favour the flow, but only `relations` hold the nodes to it.
    ways = {r.edge: r.direction for r in relations if r.edge >= 0}
    flow = next(iter(ways.values()), None)
    edges = [
        edge._replace(flow=(e in ways) * (1 if ways.get(e) == flow else -1))
        for e, edge in enumerate(said.edges)
    ]
    diagram = replace(said, edges=edges, earlier=None, layering=None, flow=flow)
    if len(pinned) == len(said.nodes):
        boxes = list(pinned.values())
        return Result(route_all(diagram, boxes, settings, kept_routes(diagram, earlier, boxes)))

    def results() -> Iterator[Result]:
        if earlier and not pinned:
            edits = list(edited(diagram, earlier, relations, _share(settings, 0.8)))
            yield from edits
            if edits:
                return
        elif not earlier and len(pinned) == 1 and (alone := _on_one_pin(said, settings, draw)):
            yield alone
            return
        elif not earlier and len(pinned) <= tuning.FEW_PINS:
            yield from stretched(said, diagram, relations, _share(settings, 0.5), draw)
        try:
            yield from _with_the_flow(diagram, earlier, relations, settings)
        except Fault:
            # Old places that leave no room for a frame or an edge give way; pins cannot.
            if not earlier:
                raise
            if pinned:
                yield anchored(diagram, None, relations, settings)
            else:
                yield resketched(diagram, earlier, settings, draw)
        # Room for edges between the nodes pushes them out of a small box of pins.
        if pinned and len(said.edges) <= tuning.TIGHT_EDGES * settings.effort:
            with suppress(Fault):
                yield anchored(diagram, earlier, relations, settings, tracks=1)

    def with_account(result: Result) -> Result:
        lost = losses(diagram, result.placement)
        lost += (Unmet("place", v) for v in displaced(said, result.placement.boxes))
        return result._replace(placement=with_losses(result.placement, lost))

    return min(map(with_account, results()), key=partial(rank, diagram, relations, settings.goal))


def _with_the_flow(
    diagram: Diagram, earlier: Earlier | None, relations: Sequence[Relation], settings: Settings
) -> Iterator[Result]:
    """Free nodes move one at a time, so one may be stuck against the flow. Then start again."""
    yield (result := anchored(diagram, earlier, relations, settings))
    free = [not (n.pin or (earlier and earlier.pos[v])) for v, n in enumerate(diagram.nodes)]
    for restart in range(min(tuning.RESTARTS, settings.effort)):
        against = broken(relations, result.placement.boxes)
        if settings.clock.expired() or not any(free[r.first] or free[r.second] for r in against):
            return
        with suppress(Fault):
            own = replace(settings, seed=settings.seed + 1 + restart)
            yield (result := anchored(diagram, earlier, relations, own))


def _on_one_pin(diagram: Diagram, settings: Settings, draw: Draw) -> Result | None:
    """One pin only says where the drawing lies, unless its node would have to grow."""
    nodes = [node._replace(pin=None) for node in diagram.nodes]
    outcome = draw(replace(diagram, nodes=nodes), _share(settings, 0.9))
    ((v, box),) = pinned_boxes(diagram).items()
    if size_of(outcome.placement.boxes[v]) != size_of(box):
        return None
    return moved_to(diagram, Result.of(outcome))


def _share(settings: Settings, part: float) -> Settings:
    return replace(settings, clock=settings.clock.share(part))


def _refuse_overlaps(diagram: Diagram) -> None:
    pinned = pinned_boxes(diagram)
    nodes = list(pinned)
    if pairs := near_pairs(list(pinned.values()), 1):
        first = [nodes[i] for i in pairs[0]]
        others = sorted({nodes[i] for pair in pairs for i in pair}.difference(first))
        message = "the fixed nodes {n[0]} and {n[1]} overlap or touch"
        message += "; of {nodes}, each meets another" if others else ""
        raise Fault(
            message + "; move them apart or make them smaller", first + others, kind=InputError
        )


def _with_hubs_grown(diagram: Diagram) -> Diagram:
    """A point has four ways out. With more edges it becomes a small box round its pin, unless it
    is a junction, where they share those ways.
    """
    degrees = Counter(v for edge in diagram.edges for v in edge[:2])
    pinned, nodes = pinned_boxes(diagram), list(diagram.nodes)
    rects = np.array(list(pinned.values()))
    for i, (v, (x, y, *_)) in enumerate(pinned.items()):
        if nodes[v].size == (0, 0) and degrees[v] > 4 and nodes[v].kind != "junction":
            half = (1 + math.ceil(degrees[v] / 3)) * diagram.edge_spacing // 2
            apart = np.delete(distances(rects[[i]], rects)[0], i)
            half = min(half, int(apart.min(initial=4 * half)) // 4)
            nodes[v] = nodes[v]._replace(size=(2 * half, 2 * half), pin=(x - half, y - half))
    return replace(diagram, nodes=nodes)
