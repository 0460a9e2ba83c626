"""A whole drawing round given boxes: frames, routes, labels, and an account of what gave way."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.losses import with_losses
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.rectangles import grown, union
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.verify import BadDrawing, extent, losses
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.frames import Frames
from nx_orthocompact.routing.labels import Labeller, put_label
from nx_orthocompact.routing.nudging import nudge
from nx_orthocompact.routing.obstacles import LABEL
from nx_orthocompact.routing.rerouting import route_edges
from nx_orthocompact.routing.router import Router
from nx_orthocompact.routing.trunks import Routes


def route_all(
    diagram: Diagram,
    boxes: Sequence[Rect],
    settings: Settings,
    earlier: Routes | None = None,
) -> Placement:
    """A drawing with the nodes in these boxes, which must not meet each other.

    The `earlier` routes, each of which is sound by itself, stay if they can; the others are
    reported. The goal's size limits are kept if routes are found within them.
    """
    earlier = earlier or {}
    placement = _sound(diagram, boxes, settings, _compatible(diagram, boxes, earlier), None)
    left, bottom, right, top = extent(placement)
    if not settings.goal.fits((right - left, top - bottom)):
        with suppress(Fault):
            placement = _sound(diagram, boxes, settings, {}, settings.goal)
    changed = [e for e, route in earlier.items() if list(placement.routes[e]) != list(route)]
    return with_losses(placement, (Unmet("route", e) for e in changed))


def _compatible(diagram: Diagram, boxes: Sequence[Rect], routes: Routes) -> Routes:
    """The routes that neither run into each other nor come too near."""
    while routes:
        edges = list(routes)
        bare = without_labels(replace(diagram, edges=[diagram.edges[e] for e in edges]))
        try:
            lacking = losses(bare, Placement(boxes, list(routes.values())))
        except BadDrawing as fault:
            clashing = set(fault.edges or range(len(edges)))
        else:
            clashing = {item.at for item in lacking if item.constraint == "edge gap"}
        if not clashing:
            break
        routes = {e: routes[e] for i, e in enumerate(edges) if i not in clashing}
    return routes


def without_labels(diagram: Diagram) -> Diagram:
    """Just the nodes and the lines, for judging routes before there are labels and frames."""
    nodes = [node._replace(label=None, group=-1) for node in diagram.nodes]
    edges = []
    for edge in diagram.edges:
        tail, head = (end._replace(label=None) for end in edge.ends)
        edges.append(edge._replace(label=None, ends=(tail, head)))
    return replace(diagram, nodes=nodes, edges=edges, groups=())


def _sound(
    diagram: Diagram, boxes: Sequence[Rect], settings: Settings, kept: Routes, limits: Goal | None
) -> Placement:
    """A kept route may lie on a frame that has moved, and nudging may run two trunks together.

    So the kept routes that are at fault go first, then the trunks, and last all kept routes.
    """

    def attempt(kept: Routes, with_trunks: bool) -> Placement:
        router = Router(diagram, boxes)
        if not with_trunks:
            router.trunks.sets.clear()
        for e, route in kept.items():
            router.put_route(e, route)
        placement = _routed(router, settings, limits)
        return with_losses(placement, losses(diagram, placement))

    with_trunks = True
    for _ in range(tuning.ATTEMPTS):
        try:
            return attempt(kept, with_trunks)
        except BadDrawing as fault:
            if any(e in kept for e in fault.edges):
                kept = {e: route for e, route in kept.items() if e not in fault.edges}
            elif with_trunks and kept:
                with_trunks = False
            else:
                break
    return attempt({}, with_trunks=False)


def nudged(diagram: Diagram, placement: Placement, box: Rect) -> Placement:
    """A drawing with its runs evened out inside the box. Labelled edges and trunks stay."""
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
    routes = [router.routes[e] for e in range(len(diagram.edges))]
    return replace(placement, routes=routes)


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
    routes = [router.routes[e] for e in range(len(diagram.edges))]
    return Placement(boxes, routes, labeller.rects, frames.rects)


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
