"""The core's outcome as a `Drawing`."""

import dataclasses
import math
from collections import Counter
from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from typing import Any

import numpy as np

from nx_orthocompact.adapters.common.names import EdgeName, Names
from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.drawing import Box, Drawing, FrozenDict, Look, Place, box_of, plain
from nx_orthocompact.adapters.networkx.unmet import listed, placing_remarks
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, Outcome
from nx_orthocompact.model.settings import Objective


def drawing_of(
    outcome: Outcome,
    nodes: Sequence[Hashable],
    edges: Sequence[EdgeName],
    groups: Sequence[Hashable],
    unit: Unit,
    objective: Objective,
    look: Look,
) -> Drawing:
    """The outcome under the given names, and in the caller's lengths."""
    placement, length = outcome.placement, unit.length

    def places(points: Sequence[Point]) -> tuple[Place, ...]:
        return tuple(points if same else [(length(x), length(y)) for x, y in points])

    def box(rect: Rect) -> Box:
        return length(rect[0]), length(rect[1]), length(rect[2]), length(rect[3])

    same = unit.step == 1
    pos: dict[Any, Place] = {}
    sizes: dict[Any, tuple[float, float]] = dict.fromkeys(nodes, (0, 0))
    for v, (left, bottom, right, top) in zip(nodes, placement.boxes):
        if same and left == right and bottom == top:
            pos[v] = left, bottom
        else:
            pos[v] = length(left + right, 2), length(bottom + top, 2)
            sizes[v] = length(right - left), length(top - bottom)
    owners: dict[str, Sequence[Any]] = {"node": nodes, "group": groups}
    return Drawing(
        FrozenDict(pos),
        FrozenDict(sizes),
        FrozenDict(zip(edges, map(places, placement.routes))),
        FrozenDict(
            ((kind, owners.get(kind, edges)[i]), box(rect))
            for (kind, i), rect in placement.labels.items()
        ),
        FrozenDict(zip(groups, map(box, placement.frames))),
        length(outcome.width),
        length(outcome.height),
        unit.value(outcome.width * outcome.height, "area"),
        unit.value(outcome.lower_bound, objective),
        outcome.optimal,
        outcome.kitty_corners,
        outcome.bends,
        outcome.crossings,
        outcome.method,
        FrozenDict(outcome.stats),
        _look=dataclasses.replace(look, kitty_points=places(outcome.kitty_points)),
    )


def trimmed(
    drawing: Drawing,
    asked: Mapping[Hashable, tuple[float, float]],
    unit: Unit,
    objective: Objective,
    fixed: Collection[Hashable] = (),
) -> Drawing:
    """A drawing made with lengths rounded up, with its boxes cut back to the sizes asked for.

    What was proved holds for the rounded lengths, so the only bound left is the boxes' own. With
    `fixed` nodes the drawing stays where it is.
    """
    sizes, stretch = dict(drawing.sizes), 3 * bool(fixed)  # steps, by `pins.on_pins`
    for v, size in asked.items():
        width, height = (
            side if v in fixed or has <= unit.length(2 * unit.count(side / 2) + stretch) else has
            for side, has in zip(size, sizes[v])
        )
        sizes[v] = width, height

    def on_box(v: Hashable, end: Place, inner: Place) -> Place:
        (x, y), (width, height) = drawing.pos[v], sizes[v]
        if any(abs(end[k] - (x, y)[k]) > (drawing.sizes[v][k] + 8 * unit.step) / 2 for k in (0, 1)):
            return end  # it stops on a frame
        if end[1] == inner[1]:
            return x + math.copysign(width / 2, inner[0] - end[0]), end[1]
        return end[0], y + math.copysign(height / 2, inner[1] - end[1])

    routes = {
        e: (on_box(e[0], *route[:2]), *route[1:-1], on_box(e[1], *route[:-3:-1]))
        for e, route in drawing.routes.items()
    }
    drawing = dataclasses.replace(drawing, sizes=FrozenDict(sizes), routes=FrozenDict(routes))
    boxes = [*(box_of(drawing, v) for v in sizes), *drawing.labels.values()]
    boxes += [*drawing.frames.values(), *(p * 2 for route in routes.values() for p in route)]
    left, bottom = (min((box[k] for box in boxes), default=0) for k in (0, 1))
    right, top = (max((box[k] for box in boxes), default=0) for k in (2, 3))
    width, height = plain(right - left), plain(top - bottom)
    if objective == "area":
        bound = math.fsum(w * h for w, h in asked.values())
    else:
        bound = max((size[objective == "height"] for size in asked.values()), default=0)
    if fixed:
        lows, highs = np.split(np.array([box_of(drawing, v) for v in fixed]), 2, axis=1)
        across, up = (highs.max(0) - lows.min(0)).tolist()
        bound = max(bound, {"area": across * up, "width": across, "height": up}[objective])
    area = width * height
    value = {"area": area, "width": width, "height": height}[objective]
    optimal = math.isclose(value, bound, rel_tol=1e-12)
    return dataclasses.replace(
        drawing if fixed else moved(drawing, 1, (-left, -bottom)),
        width=width,
        height=height,
        area=area,
        lower_bound=value if optimal else bound,
        optimal=optimal,
    )


def moved(drawing: Drawing, factor: float, shift: Place) -> Drawing:
    """The geometry scaled and then shifted; the figures stay those of the grid."""

    def place(point: Sequence[float]) -> Place:
        return point[0] * factor + shift[0], point[1] * factor + shift[1]

    sizes = FrozenDict((v, (w * factor, h * factor)) for v, (w, h) in drawing.sizes.items())
    drawing = mapped(drawing, place)
    radius = drawing._look.corner_radius
    look = dataclasses.replace(drawing._look, corner_radius=radius and radius * factor)
    return dataclasses.replace(drawing, sizes=sizes, _look=look)


def mapped(drawing: Drawing, place: Callable[[Sequence[float]], Place]) -> Drawing:
    """The drawing with each of its points in a new place."""
    look = drawing._look
    return dataclasses.replace(
        drawing,
        pos=FrozenDict((v, place(point)) for v, point in drawing.pos.items()),
        routes=FrozenDict((e, tuple(map(place, line))) for e, line in drawing.routes.items()),
        labels=FrozenDict((k, place(b) + place(b[2:])) for k, b in drawing.labels.items()),
        frames=FrozenDict((k, place(b) + place(b[2:])) for k, b in drawing.frames.items()),
        _look=dataclasses.replace(look, kitty_points=tuple(map(place, look.kitty_points))),
    )


def without_gaps(outcome: Outcome) -> Outcome:
    """The outcome without its reports of gaps that gave way."""
    unmet = [item for item in outcome.placement.unmet if not item.constraint.endswith("gap")]
    return dataclasses.replace(
        outcome, placement=dataclasses.replace(outcome.placement, unmet=unmet)
    )


def warn_of_unmet(outcome: Outcome, diagram: Diagram, names: Names, sized: Collection[int]) -> None:
    """`sized` are the nodes whose size the caller chose."""
    unmet = dict.fromkeys(outcome.placement.unmet)
    degrees = Counter(v for edge in diagram.edges for v in edge[:2]) if unmet else {}
    for asked, i in unmet:
        if asked == "size":
            v = names.nodes[i]
            if i in sized and any(diagram.nodes[i].size) and degrees.get(i, 0) <= 4:
                warn(f"node {v!r} is larger than its node_size, to make room for its edges")
        elif asked == "flow":
            warn(f"edge {names.edges[i]!r} could not follow the flow")
        elif asked == "style":
            warn("no layered drawing was found that fits, so this one does not keep flow or ranks")
        elif asked in ("tail port", "head port"):
            edge = names.edges[i]
            warn(f"edge {edge!r} could not use its port at {edge[asked == 'head port']!r}")
    named = (lambda v: repr(names.nodes[v])), (lambda e: repr(names.edges[e]))
    hubs = [
        named[0](v)
        for v, (node, box) in enumerate(zip(diagram.nodes, outcome.placement.boxes))
        if node.pin and node.size == (0, 0) and box[:2] != box[2:]
    ]
    if hubs:
        warn(
            f"a point has room for four edges, so the fixed {listed('node', hubs)} got a box; give "
            "a node_size, or let like edges share lines with merge_edges"
        )
    for remark in placing_remarks(outcome.placement.unmet, *named):
        warn(remark)
