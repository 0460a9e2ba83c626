"""Drawings round anchors: nodes that are pinned, or have a place but no right-angled drawing."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain, combinations, product
from statistics import median

import numpy as np

from nx_orthocompact.components.splitting import part
from nx_orthocompact.constraints.draft import Draft
from nx_orthocompact.constraints.reading import draft_of
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.contacts import parts_of, sketch_of
from nx_orthocompact.model.diagram import Diagram, Earlier, Outcome, Placement, Sketch
from nx_orthocompact.model.losses import with_losses
from nx_orthocompact.model.rectangles import hull, middle, size_of, union
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.verify import BadDrawing, losses
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.finishing import (
    Place,
    Result,
    compacted,
    moved_to,
    pinned_boxes,
)
from nx_orthocompact.pinned.flow import Relation
from nx_orthocompact.pinned.positions import place_free, room_of
from nx_orthocompact.routing.drawing import near_pairs, nudged, route_all, without_labels
from nx_orthocompact.routing.obstacles import distances
from nx_orthocompact.sketch.given import drafts_of

Draw = Callable[[Diagram, Settings], Outcome]


def anchored(
    diagram: Diagram,
    earlier: Earlier | None,
    relations: Sequence[Relation],
    settings: Settings,
    tracks: int = tuning.TRACKS,
) -> Result:
    """Place the free nodes, route the edges, and compact what is not pinned."""
    anchors, pins = _anchors(diagram, earlier), list(pinned_boxes(diagram).values())
    roomy = replace(diagram, spacing=max(diagram.spacing, _room_between(diagram, pins)))
    placing = replace(settings, clock=settings.clock.share(0.4))
    boxes = place_free(roomy, anchors, relations, placing, tracks)
    routing = replace(settings, clock=settings.clock.share(0.5), goal=Goal())
    placement = route_all(diagram, boxes, routing, kept_routes(diagram, earlier, boxes))
    order = [anchors.get(v) if earlier else None for v in range(len(boxes))]
    result = None
    if roomy.spacing > diagram.spacing:
        # Inside the pins' own box nothing is gained by crowding, and no bound is needed.
        trying = replace(settings, clock=settings.clock.share(0.5), method="heuristic")
        spread = compacted(roomy, placement, _drafts, order, relations, trying)
        if spread and spread.box == union(pins):
            result = spread._replace(lower_bound=0)
    result = result or compacted(diagram, placement, _drafts, order, relations, settings)
    if not result:
        return moved_to(diagram, Result(placement))
    even = nudged(diagram, result.placement, result.box)
    even = with_losses(even, (item for item in placement.unmet if item.constraint == "route"))
    moved = dict(zip(*(chain.from_iterable(p.routes) for p in (result.placement, even))))
    return result._replace(placement=even, kitty=[moved.get(p, p) for p in result.kitty])


def _drafts(diagram: Diagram, placement: Placement) -> Iterator[tuple[Draft, int]]:
    """Read as a sketch, nodes shrink to what their ends need. Else it is taken as it is."""
    yield from drafts_of(diagram, sketch_of(placement))
    with suppress(BadDrawing):  # a label is not beside its edge
        yield draft_of(diagram, placement), 1


def _room_between(diagram: Diagram, pins: Sequence[Rect]) -> int:
    """The gap between nodes that would fill a fair part of the pins' bounding box."""
    width, height = size_of(union(pins)) if pins else (0, 0)
    side = median(sum(node.size) / 2 for node in diagram.nodes)
    room = math.sqrt(tuning.FILL * width * height / len(diagram.nodes)) - side
    return int(room // diagram.edge_spacing * diagram.edge_spacing)


def resketched(diagram: Diagram, earlier: Earlier, settings: Settings, draw: Draw) -> Result:
    """The last resort after an edit: the old places are only a sketch, with the new ones added."""
    bare = replace(diagram, nodes=[node._replace(group=-1) for node in diagram.nodes], groups=())
    boxes = place_free(bare, _anchors(bare, earlier), (), replace(settings, effort=0))
    # Each part is moved a little off the grid, or it might touch another that it never touched.
    shifts = [part / len(boxes) / 2 for part in parts_of(diagram)]
    places = [(x + shift, y + shift) for (x, y), shift in zip(map(middle, boxes), shifts)]
    sketch = Sketch(places, [()] * len(diagram.edges))
    outcome = draw(replace(diagram, sketch=sketch), settings)
    # The caller never saw this sketch, so its loss is none of theirs.
    unmet = [loss for loss in outcome.placement.unmet if loss.constraint != "sketch"]
    return Result.of(replace(outcome, placement=replace(outcome.placement, unmet=unmet)))


def stretched(
    said: Diagram, diagram: Diagram, relations: Sequence[Relation], settings: Settings, draw: Draw
) -> Iterator[Result]:
    """The drawing of `said` that takes no notice of a few pins, turned and stretched onto them."""
    pins = {v: middle(box) for v, box in pinned_boxes(diagram).items()}
    nodes = [node._replace(pin=None) for node in said.nodes]
    own = replace(settings, clock=settings.clock.share(0.5), goal=Goal(settings.goal.objective))
    first = draw(replace(said, nodes=nodes), own).placement

    def discord(placement: Placement) -> float:
        """How far the pins must move against each other. Squeezing is far less likely to work."""
        total, at = 0.0, {v: middle(placement.boxes[v]) for v in pins}
        for (u, v), axis in product(combinations(pins, 2), (0, 1)):
            asked, has = (own[v][axis] - own[u][axis] for own in (pins, at))
            total += abs(asked - has) * (1 if asked * has >= 0 and abs(asked) >= abs(has) else 4)
        return total

    def read(own: Diagram, placement: Placement) -> Iterator[tuple[Draft, int]]:
        return drafts_of(own, sketch_of(placement)._replace(frames=()))

    for turned in sorted(_reflections(first, relations), key=discord)[: tuning.STRETCHES]:
        if result := compacted(diagram, turned, read, (), relations, settings):
            yield result
            return


def _reflections(placement: Placement, relations: Sequence[Relation]) -> Iterator[Placement]:
    """Those that keep what the author said."""
    held = {relation.direction & 1 for relation in relations}
    for swap, *signs in product((1, -1), repeat=3):
        if not (held and swap < 0) and all(signs[axis] > 0 for axis in held):
            turn = partial(_turned, swap, signs)
            boxes, frames = (
                [hull(turn([rect[:2], rect[2:]])) for rect in rects]
                for rects in (placement.boxes, placement.frames)
            )
            yield Placement(boxes, [*map(turn, placement.routes)], frames=frames)


def _turned(swap: int, signs: Sequence[int], points: Sequence[Point]) -> list[Point]:
    return [(signs[0] * x, signs[1] * y) for x, y in (point[::swap] for point in points)]


def _anchors(diagram: Diagram, earlier: Earlier | None) -> dict[int, Point]:
    """The centres of the pins, and of the nodes with a place that is not too near another's."""
    pinned = pinned_boxes(diagram)
    anchors = {v: (b[0] + (b[2] - b[0]) // 2, b[1] + (b[3] - b[1]) // 2) for v, b in pinned.items()}
    places = {v: p for v, p in enumerate(earlier.pos if earlier else ()) if p and v not in pinned}
    gap = max(1, diagram.spacing) if pinned else room_of(diagram)
    scale = 1 if pinned else _spread(diagram, places, gap)
    centres = {v: (round(scale * x), round(scale * y)) for v, (x, y) in places.items()}
    boxes = dict(pinned)
    for v, (x, y) in centres.items():
        width, height = diagram.nodes[v].size
        boxes[v] = x - width // 2, y - height // 2, x - width // 2 + width, y - height // 2 + height
    nodes = list(boxes)
    while pairs := [
        (nodes[i], nodes[j])
        for i, j in near_pairs([boxes[v] for v in nodes], gap)
        if nodes[j] not in pinned
    ]:
        for u, v in pairs:
            if u in pinned or u in centres:
                centres.pop(v, None)
        nodes = [*pinned, *centres]
    return anchors | centres


def _spread(diagram: Diagram, places: dict[int, Place], gap: int) -> float:
    """A scale at which nodes have their room, but for a few that lie far closer than the rest."""
    at = np.array(list(places.values()))
    halves = np.array([diagram.nodes[v].size for v in places]) / 2 + gap
    halves += sum(group.padding + max(group.label or [0]) for group in diagram.groups[:3])
    scales = []
    for i in range(0, len(at), math.ceil(len(at) / 1000)):
        apart = (abs(at - at[i]) / (halves + halves[i])).max(1)
        scales += [1 / apart[apart > 0].min()] if apart.any() else []
    return min(max(scales), 50 * median(scales)) if scales else 1


def kept_routes(
    diagram: Diagram, earlier: Earlier | None, boxes: Sequence[Rect]
) -> dict[int, list[Point]]:
    """The earlier routes that still join their boxes and are clear of all others."""
    routes, rects = {}, np.array(boxes)
    for e, old in enumerate(earlier.routes if earlier else ()):
        route, edge = [(round(x), round(y)) for x, y in old], diagram.edges[e]
        if len(route) > 1 and all(end.frame < 0 for end in edge.ends):
            runs = np.array([(*min(run), *max(run)) for run in zip(route[1:], route)])
            near = distances(runs, rects) < diagram.edge_spacing
            near[0, edge.tail] = near[-1, edge.head] = False
            if not near.any() and _is_sound(diagram, boxes, e, route):
                routes[e] = route
    return routes


def _is_sound(diagram: Diagram, boxes: Sequence[Rect], e: int, route: list[Point]) -> bool:
    nodes = sorted(set(diagram.edges[e][:2]))
    own = part(diagram, nodes, [e], [*range(len(diagram.groups))]).diagram
    try:
        losses(without_labels(own), Placement([boxes[v] for v in nodes], [route]))
    except BadDrawing:
        return False
    return True
