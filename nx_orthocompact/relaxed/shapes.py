"""From shapes that may cross, clash or be missing to a right-angled sketch.

The fewest edges give up their shapes (`choice`). Edges that tie parts together get one (`joining`),
rows and columns are ordered (`ordering`), and what is left is routed (`drawing`). The sketch then
takes the way of any other.
"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.components.splitting import split
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, Port, Sketch
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.rectangles import hull
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.subdivision import subdivide
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Bundle, Directions, bundles_of, ports_allow
from nx_orthocompact.relaxed.choice import conflicts, to_change
from nx_orthocompact.relaxed.drawing import Map, drawn, shape_of
from nx_orthocompact.topology.limits import check_size


class Relaxed(NamedTuple):
    diagram: Diagram  # with a sketch, or with shapes that pass the strict check
    changed: dict[int, Directions]  # the edges that got another shape, and that shape


def relax(diagram: Diagram, settings: Settings) -> Relaxed:
    """Any edge of `diagram` may lack a shape."""
    if _is_strict(diagram):
        return Relaxed(diagram, {})
    settings = replace(settings, clock=settings.clock.share(0.5))
    bare = replace(diagram, nodes=[node._replace(group=-1) for node in diagram.nodes], groups=())
    centres: list[Point] = [(0, 0)] * len(diagram.nodes)
    routes: list[list[Point]] = [[] for _ in diagram.edges]
    room, right = _room(diagram), 0
    # Parts stand in a row, those of one group next to each other.
    for part in sorted(split(bare), key=lambda part: diagram.nodes[part.nodes[0]].group):
        with part.faults_renumbered():
            own = _map_of(part.diagram, settings)
        zoom = -(-room // own.radius)
        left, _, end, _ = hull([*own.centres, *(point for line in own.routes for point in line)])
        shift = right - zoom * left
        for v, (x, y) in zip(part.nodes, own.centres):
            centres[v] = zoom * x + shift, zoom * y
        for e, route in zip(part.edges, own.routes):
            routes[e] = [(zoom * x + shift, zoom * y) for x, y in route]
        right = zoom * (end + 4 * own.radius) + shift + 4 * room

    shapes = [shape_of(route) for route in routes]
    changed = {
        e: shape
        for e, (edge, shape) in enumerate(zip(diagram.edges, shapes))
        if edge.shape and edge.shape != shape
    }
    return Relaxed(replace(_with_sides(diagram, shapes), sketch=Sketch(centres, routes)), changed)


def _is_strict(diagram: Diagram) -> bool:
    if not diagram.groups and all(e.shape and ports_allow(e, e.shape) for e in diagram.edges):
        with suppress(Fault):
            return bool(subdivide(diagram))
    return False


def _room(diagram: Diagram) -> int:
    """A radius within which any node fits. Twice that holds any label."""
    sizes = [size for node in diagram.nodes for size in (node.size, node.label)]
    sizes += [edge.label for edge in diagram.edges]
    longest = max((max(size) for size in sizes if size), default=0)
    return longest // 2 + max(diagram.spacing, diagram.edge_spacing)


def _map_of(diagram: Diagram, settings: Settings) -> Map:
    check_size(len(diagram.edges))
    bundles = bundles_of(diagram)
    shaped = [bundle for bundle in bundles if bundle.shape]
    dropped = to_change(len(diagram.nodes), shaped, settings)
    kept = [bundle for b, bundle in enumerate(shaped) if b not in dropped]
    loose = [shaped[b] for b in sorted(dropped)]
    loose += [bundle for bundle in bundles if not bundle.shape]
    return _straightened(diagram, drawn(diagram, kept, loose, settings), settings)


def _straightened(diagram: Diagram, best: Map, settings: Settings) -> Map:
    """An edge without a shape that was routed with a jog may run straight if the rows move."""
    tries = tuning.STRAIGHTENING_WORK * (1 + settings.effort) // len(diagram.nodes)
    for bundle in best.loose:
        if not tries or settings.clock.expired():
            break
        if bundle not in best.loose or not (straight := _without_jog(bundle, best)):
            continue
        kept = [*best.shaped, straight]
        if not conflicts(len(diagram.nodes), kept):
            tries -= 1
            loose = [other for other in best.loose if other != bundle]
            best = min(best, drawn(diagram, kept, loose, settings), key=_flaws)
    return best


def _without_jog(bundle: Bundle, drawing: Map) -> Bundle | None:
    route = drawing.routes[bundle.edges[0]]
    shape = shape_of(route[::-1] if bundle.backwards[0] else route)
    if bundle.shape or len(shape) != 3 or shape[0] != shape[2]:
        return None
    return bundle._replace(shape=shape[:1])


def _flaws(drawing: Map) -> tuple[int, int]:
    """The crossings, and the segments."""
    segments = [(*min(pair), *max(pair)) for route in drawing.routes for pair in pairwise(route)]
    rects = np.array(segments, np.int64)
    i, j = meeting_pairs(rects)
    crossing = (rects[i, :2] < rects[j, 2:]) & (rects[j, :2] < rects[i, 2:])
    return int(crossing.all(axis=1).sum()), len(segments)


def _with_sides(diagram: Diagram, shapes: Sequence[Directions]) -> Diagram:
    """Each end gets its side as a port, which lets a node grow where its side is too short.

    A point with two edges on one side becomes a small box.
    """
    edges, ends = [], Counter[tuple[int, int]]()
    for edge, shape in zip(diagram.edges, shapes):
        sides = shape[0], shape[-1] ^ 2
        ends.update(zip(edge[:2], sides))
        tail, head = (
            end._replace(ports=end.ports or (Port(side),)) for end, side in zip(edge.ends, sides)
        )
        edges.append(edge._replace(shape=None, ends=(tail, head)))
    nodes = list(diagram.nodes)
    for (v, _), count in ends.items():
        if count > 1 and nodes[v].size == (0, 0):
            nodes[v] = nodes[v]._replace(size=(diagram.edge_spacing, diagram.edge_spacing))
    return replace(diagram, nodes=nodes, edges=edges)
