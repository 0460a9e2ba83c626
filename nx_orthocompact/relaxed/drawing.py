"""A roomy drawing of one component: bundles with shapes in lanes, and loose ones routed round."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, Edge, EdgeEnd, End, Node, Port
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.overlaps import meets_itself
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Bundle, Skeleton
from nx_orthocompact.relaxed.joining import allowed_sides, joined
from nx_orthocompact.relaxed.lanes import lanes_of, shifts_of
from nx_orthocompact.relaxed.ordering import arranged
from nx_orthocompact.routing.rerouting import route_edges
from nx_orthocompact.routing.router import Router


class Map(NamedTuple):
    centres: list[Point]
    routes: list[list[Point]]
    radius: int  # of every node that is not a point
    shaped: list[Bundle]
    loose: list[Bundle]


def zoom_of(diagram: Diagram) -> int:
    """The diagram's units in one of the map's. Lanes are too close for a label between them."""
    return math.ceil(diagram.edge_spacing / tuning.LANE)


def _room(diagram: Diagram) -> int:
    """A radius on the map within which any node fits. Twice that holds any label."""
    sizes = [size for node in diagram.nodes for size in (node.size, node.label)]
    sizes += [edge.label for edge in diagram.edges]
    sizes += [end.label for edge in diagram.edges for end in edge.ends]
    longest = max((max(size) for size in sizes if size), default=0)
    return (longest // 2 + diagram.spacing) // zoom_of(diagram)


def drawn(diagram: Diagram, kept: list[Bundle], loose: list[Bundle], settings: Settings) -> Map:
    """The `kept` bundles have no conflict. One that then crosses itself becomes loose."""
    while True:
        kept, loose = joined(diagram, kept, loose)
        skeleton = Skeleton(len(diagram.nodes), kept)
        cells = arranged(skeleton, settings)
        shifts = shifts_of(skeleton, cells)
        sides = _sides_of_loose(diagram, skeleton, loose)

        extra = Counter(diagram.edges[e][:2][which] for e, which in sides)
        lanes = 1 + max(len(bundle.edges) for bundle in kept) // 2 if kept else 1
        lanes += max(extra.values(), default=0)
        radius = max(map(abs, shifts.values()), default=0) + lanes * tuning.LANE
        radius = max(radius, _room(diagram))
        radii = [0 if is_point else radius for is_point in _points(diagram, skeleton, sides)]
        pitch = 4 * radius + 2 * tuning.LANE * (2 + math.isqrt(len(sides)))
        centres = [(pitch * x, pitch * y) for x, y in cells]
        routes = lanes_of(skeleton, centres, radii, shifts)

        curled = [b for b in kept if any(meets_itself(routes[e]) for e in b.edges)]
        if not curled:
            break
        kept, loose = [bundle for bundle in kept if bundle not in curled], loose + curled

    if loose:
        boxes = [(x - r, y - r, x + r, y + r) for (x, y), r in zip(centres, radii)]
        routes = _routed(diagram, boxes, routes, sides, pitch, settings)
    in_order = [routes[e] for e in range(len(diagram.edges))]
    return Map(centres[: len(radii)], in_order, radius, kept, loose)


def _sides_of_loose(
    diagram: Diagram, skeleton: Skeleton, loose: Sequence[Bundle]
) -> dict[EdgeEnd, list[int]]:
    """Where each end of a loose edge may be: on a free side, if there is one for each."""
    sides = {}
    for bundle in loose:
        for e, backwards in zip(bundle.edges, bundle.backwards):
            for which in (0, 1):
                ports = diagram.edges[e].ends[which].ports
                # A one-way exit says how it leaves, and is free to arrive as it can.
                is_free = which and len(bundle.edges) == 1 and not ports
                sides[e, which] = allowed_sides(diagram, bundle, which ^ backwards)
                if is_free:
                    sides[e, which] = [0, 1, 2, 3]

    node_of = {(e, which): diagram.edges[e][:2][which] for e, which in sides}
    taken = {*skeleton.ends, *((node_of[end], own[0]) for end, own in sides.items() if not own[1:])}
    choosing = Counter(node_of[end] for end, own in sides.items() if own[1:])
    for end, own in sides.items():
        free = [side for side in own if (node_of[end], side) not in taken]
        if free and len(free) >= choosing[node_of[end]]:
            sides[end] = free
    return sides


def _points(diagram: Diagram, skeleton: Skeleton, sides: dict[EdgeEnd, list[int]]) -> list[bool]:
    """Which nodes are points, and have a side for each of their edges."""
    options: list[list[list[int]]] = [[] for _ in diagram.nodes]
    for (v, side), ends in skeleton.ends.items():
        options[v] += [[side] for b, _ in ends for _ in skeleton.bundles[b].edges]
    for (e, which), own in sides.items():
        options[diagram.edges[e][:2][which]].append(own)

    def has_room(ends: list[list[int]]) -> bool:
        used: set[int] = set()
        for own in sorted(ends, key=len):
            used.add(next((side for side in own if side not in used), own[0]))
        return len(used) == len(ends)

    return [node.size == (0, 0) and has_room(own) for node, own in zip(diagram.nodes, options)]


def _routed(
    diagram: Diagram,
    boxes: Sequence[Rect],
    routes: dict[int, list[Point]],
    sides: dict[EdgeEnd, list[int]],
    pitch: int,
    settings: Settings,
) -> dict[int, list[Point]]:
    nodes = [Node((right - left, top - bottom)) for left, bottom, right, top in boxes]
    edges = []
    for e, edge in enumerate(diagram.edges):
        tail, head = (End(tuple(map(Port, sides.get((e, which), ())))) for which in (0, 1))
        edges.append(Edge(edge.tail, edge.head, ends=(tail, head)))
    bare = Diagram(nodes, edges, spacing=tuning.LANE, edge_spacing=tuning.LANE)
    router = Router(bare, boxes, pitch)
    router.crossing = tuning.CROSSING
    for e, route in routes.items():
        router.put_route(e, route)
    loose = [e for e in range(len(edges)) if e not in routes]
    if len(loose) > tuning.MOST_ROUTED:
        raise Fault(
            f"{len(loose):,} edges have no shape or one that clashes with others, and the limit "
            f"for one map is {tuning.MOST_ROUTED:,}; mend the shapes, or leave them all out",
            kind=InputError,
        )
    route_edges(router, loose, settings)
    return router.routes
