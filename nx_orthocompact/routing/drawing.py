"""A whole drawing round given boxes: frames, routes, labels, and an account of what gave way."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.rectangles import grown, union
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.verify import BadDrawing, extent, verify
from nx_orthocompact.routing.frames import Frames
from nx_orthocompact.routing.labels import Labeller, put_label
from nx_orthocompact.routing.nudging import cramped, nudge
from nx_orthocompact.routing.obstacles import LABEL
from nx_orthocompact.routing.rerouting import route_edges
from nx_orthocompact.routing.router import Router


def route_all(
    diagram: Diagram,
    boxes: Sequence[Rect],
    settings: Settings,
    kept: Mapping[int, Sequence[Point]] | None = None,
) -> Placement:
    """A verified drawing with the nodes in these boxes, which must not meet each other.

    `kept` are sound routes, which stay unless a label needs their place. The goal's size limits
    are kept if routes are found within them.
    """
    placement = _verified(diagram, boxes, settings, kept or {}, None)
    left, bottom, right, top = extent(placement)
    if not settings.goal.fits((right - left, top - bottom)):
        with suppress(Fault):
            return _verified(diagram, boxes, settings, {}, settings.goal)
    return placement


def _verified(
    diagram: Diagram,
    boxes: Sequence[Rect],
    settings: Settings,
    kept: Mapping[int, Sequence[Point]],
    limits: Goal | None,
) -> Placement:
    router = Router(diagram, boxes)
    for e, route in kept.items():
        router.put_route(e, route)
    placement = _routed(router, settings, limits)
    try:
        verify(as_kept(diagram, placement), placement)
    except BadDrawing:
        # A kept route may lie on a frame that has moved, and nudging may run two trunks together.
        router = Router(diagram, boxes)
        router.trunks.sets.clear()
        placement = _routed(router, settings, limits)
        verify(as_kept(diagram, placement), placement)
    return placement


def nudged(diagram: Diagram, placement: Placement, box: Rect, tight: Collection[int]) -> Placement:
    """A drawing with its runs evened out inside the box. Labelled edges and trunks stay.

    Of the edges that were `tight` in an earlier form of it, those that still are get reported.
    """
    router = Router(diagram, placement.boxes)
    for g, frame in enumerate(placement.frames):
        router.put_frame(g, frame)
    for key, rect in placement.labels.items():
        put_label(router, key, rect)
    for e, route in enumerate(placement.routes):
        router.put_route(e, route)
    _wall_in(router, box, Goal(max_width=box[2] - box[0], max_height=box[3] - box[1]))
    still = {i for kind, i in placement.labels if kind not in ("node", "group")}
    still.update(e for e, _ in router.trunks.sets)
    nudge(router, still.union(item.at for item in placement.unmet if not item.of_node))
    unmet = [*placement.unmet, *(Unmet("edge gap", e) for e in cramped(router) if e in tight)]
    routes = [router.routes[e] for e in range(len(diagram.edges))]
    return replace(placement, routes=routes, unmet=unmet)


def as_kept(diagram: Diagram, placement: Placement) -> Diagram:
    """The diagram without the gaps that the placement reports as unmet, and without its flow."""
    kinds = {unmet.constraint for unmet in placement.unmet}
    diagram = replace(diagram, layering=None)
    if "node gap" in kinds:
        groups = [group._replace(padding=1) for group in diagram.groups]
        diagram = replace(diagram, spacing=1, groups=groups)
    if "edge gap" in kinds:
        edges = [
            edge._replace(
                min_length=1,
                width=0,
                ends=(edge.ends[0]._replace(room=0), edge.ends[1]._replace(room=0)),
            )
            for edge in diagram.edges
        ]
        diagram = replace(diagram, edge_spacing=1, port_spacing=None, edges=edges)
    if kinds & {"node gap", "edge gap", "node label", "edge label"}:
        diagram = replace(diagram, label_spacing=1)
    return diagram


def near_pairs(boxes: Sequence[Rect], gap: int) -> list[tuple[int, int]]:
    """Boxes that are less than `gap` apart; of very many, only some."""
    rects = np.add(np.array(boxes, np.int64).reshape(-1, 4), (0, 0, gap - 1, gap - 1))
    first, second = meeting_pairs(rects, 20 * len(boxes) + 1000)
    return sorted(zip(first.tolist(), second.tolist()))


def _routed(router: Router, settings: Settings, limits: Goal | None) -> Placement:
    diagram, boxes = router.diagram, list(router.boxes.values())
    frames = Frames(diagram, boxes)
    if limits:
        _wall_in(router, union([*boxes, *frames.rects]), limits)
    labeller = Labeller(router, settings.clock.with_grace(1))
    for g, frame in enumerate(frames.rects):
        router.put_frame(g, frame)
    for g, title in frames.titles.items():
        labeller.put(("group", g), title)
    route_edges(router, [e for e in range(len(diagram.edges)) if e not in router.routes], settings)
    homeless = labeller.place_most()
    frames.tighten(router)
    labeller.place_rest(homeless)
    close = {v for pair in near_pairs(boxes, max(1, diagram.spacing)) for v in pair}
    unmet = [Unmet("node gap", v) for v in sorted(close.union(frames.squeezed()))]
    unmet += (Unmet("edge gap", e) for e in cramped(router))
    unmet += (Unmet("node label" if k == "node" else "edge label", i) for k, i in labeller.strays)
    routes = [router.routes[e] for e in range(len(diagram.edges))]
    return Placement(boxes, routes, labeller.rects, frames.rects, [*unmet, *_off_port(router)])


def _wall_in(router: Router, box: Rect, limits: Goal) -> None:
    """Walls that leave the box an equal part of the limit on either side."""
    gap = label_gap(router.diagram)
    for axis, limit in enumerate((limits.max_width, limits.max_height)):
        if limit is not None:
            low = (box[axis] + box[axis + 2] - limit) // 2
            for at in (low - gap, low + limit + gap):
                wall = list(grown(box, 8 * router.pitch + sum(box[2:]) - sum(box[:2])))
                wall[axis] = wall[axis + 2] = at
                router.obstacles.put_solid(LABEL, (axis, at), (wall[0], wall[1], wall[2], wall[3]))


def _off_port(router: Router) -> Iterator[Unmet]:
    for e, edge in enumerate(router.diagram.edges):
        for which, end in enumerate(edge.ends):
            if end.ports:
                side, at = router.port_of((e, which))
                ports = router.ports((e, which), squeezed=True)
                if not any(t.side == side and t.low <= at <= t.high for t in ports):
                    yield Unmet("head port" if which else "tail port", e)
