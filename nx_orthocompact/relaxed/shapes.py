"""From shapes that may cross, clash or be missing to a right-angled sketch.

The fewest edges give up their shapes (`choice`). Edges that tie parts together get one (`joining`),
rows and columns are ordered (`ordering`), and what is left is routed (`drawing`). The sketch is
tried at its real size (`fitting`), and then takes the way of any other.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.components.splitting import split
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.contacts import sketch_of
from nx_orthocompact.model.diagram import Diagram, Node, Outcome, Port, Sketch
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.rectangles import hull
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.subdivision import subdivide
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Bundle, Directions, bundles_of, ports_allow, shape_of
from nx_orthocompact.relaxed.choice import conflicts, to_change
from nx_orthocompact.relaxed.drawing import Map, drawn, zoom_of
from nx_orthocompact.relaxed.fitting import fitted, sketched, with_sides
from nx_orthocompact.topology.limits import check_density, check_size

Draw = Callable[[Diagram, Settings], Outcome]
_Sized = tuple[Sketch, Sequence[Node]]


class Relaxed(NamedTuple):
    diagram: Diagram  # with a sketch, or with shapes that pass the strict check
    changed: dict[int, Directions]  # the edges that got another shape, and that shape


def relax(diagram: Diagram, settings: Settings, draw: Draw) -> Relaxed:
    """Any edge of `diagram` may lack a shape. Nodes may come back larger."""
    if _is_strict(diagram):
        return Relaxed(diagram, {})
    settings = Settings(clock=settings.clock.share(0.5), seed=settings.seed, effort=settings.effort)
    sketch = _sketch(diagram, settings)
    sketch, nodes = _fitted(diagram, sketch, settings) or _searched(diagram, sketch, settings, draw)
    shaped = sum(bool(edge.shape) for edge in diagram.edges)
    if shaped < tuning.FEW_SHAPES * len(diagram.edges) and _flaws(sketch.routes)[0]:
        # This is hardly a map, and the usual search is better at crossings.
        other = _fitted(diagram, _drawn_by(draw, _with_ports(diagram), settings), settings)
        if other and _price(diagram, other[0]) < _price(diagram, sketch):
            sketch, nodes = other
    return Relaxed(sketched(replace(diagram, nodes=nodes), sketch), _changed(diagram, sketch))


def _changed(diagram: Diagram, sketch: Sketch) -> dict[int, Directions]:
    return {
        e: shape
        for e, (edge, shape) in enumerate(zip(diagram.edges, map(shape_of, sketch.routes)))
        if edge.shape and edge.shape != shape
    }


def _price(diagram: Diagram, sketch: Sketch) -> tuple[int, ...]:
    return len(_changed(diagram, sketch)), *_flaws(sketch.routes)


def _with_ports(diagram: Diagram) -> Diagram:
    """The diagram with ports in place of its shapes, and with the other ends on free sides."""
    taken = {side for bundle in bundles_of(diagram) if bundle.shape for side in bundle.sides()}
    edges = []
    for edge in diagram.edges:
        ported = with_sides(edge, edge.shape or ())
        for which, (v, end) in enumerate(zip(edge[:2], ported.ends)):
            free = tuple(Port(side) for side in range(4) if (v, side) not in taken)
            if not end.ports and len(free) < 4:
                ported = ported.with_end(which, end._replace(ports=free))
        edges.append(ported)
    return replace(diagram, edges=edges)


def _is_strict(diagram: Diagram) -> bool:
    if not diagram.groups and all(e.shape and ports_allow(e, e.shape) for e in diagram.edges):
        with suppress(Fault):
            return bool(subdivide(diagram))
    return False


def _sketch(diagram: Diagram, settings: Settings) -> Sketch:
    """The maps of the connected parts in a row, with those of one group next to each other."""
    bare = replace(diagram, nodes=[node._replace(group=-1) for node in diagram.nodes], groups=())
    centres: list[Point] = [(0, 0)] * len(diagram.nodes)
    routes: list[list[Point]] = [[] for _ in diagram.edges]
    zoom, right = zoom_of(diagram), 0
    for part in sorted(split(bare), key=lambda part: diagram.nodes[part.nodes[0]].group):
        with part.faults_renumbered():
            own = _map_of(part.diagram, settings)
        left, _, end, _ = hull([*own.centres, *(point for line in own.routes for point in line)])
        shift = right - left + 2 * own.radius
        for v, (x, y) in zip(part.nodes, own.centres):
            centres[v] = zoom * (x + shift), zoom * y
        for e, route in zip(part.edges, own.routes):
            routes[e] = [(zoom * (x + shift), zoom * y) for x, y in route]
        right = end + shift + 2 * own.radius
    return Sketch(centres, routes)


def _fitted(diagram: Diagram, sketch: Sketch, settings: Settings) -> _Sized | None:
    nodes, routes = list(diagram.nodes), list(sketch.routes)
    for part in split(replace(diagram, sketch=sketch)):
        own = part.diagram.sketch and fitted(part.diagram, part.diagram.sketch, settings)
        if not (own and own.sketch):
            return None
        for v, node in zip(part.nodes, own.nodes):
            nodes[v] = nodes[v]._replace(size=node.size)
        for e, route in zip(part.edges, own.sketch.routes):
            routes[e] = route
    return sketch._replace(routes=routes), nodes


def _searched(diagram: Diagram, sketch: Sketch, settings: Settings, draw: Draw) -> _Sized:
    """Where frames or ports rule the sketch out, the usual search follows it as well as it can."""
    diagram = sketched(diagram, sketch)
    return _drawn_by(draw, diagram, settings), diagram.nodes


def _drawn_by(draw: Draw, diagram: Diagram, settings: Settings) -> Sketch:
    return sketch_of(draw(diagram, settings).placement)


def _map_of(diagram: Diagram, settings: Settings) -> Map:
    check_size(len(diagram.edges))
    pairs = {frozenset(edge[:2]) for edge in diagram.edges if edge.tail != edge.head}
    check_density(len(diagram.nodes), len(pairs))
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
            trial = drawn(diagram, kept, loose, settings)
            if _flaws(trial.routes) < _flaws(best.routes):
                best = trial
    return best


def _without_jog(bundle: Bundle, drawing: Map) -> Bundle | None:
    route = drawing.routes[bundle.edges[0]]
    shape = shape_of(route[::-1] if bundle.backwards[0] else route)
    if bundle.shape or len(shape) != 3 or shape[0] != shape[2]:
        return None
    return bundle._replace(shape=shape[:1])


def _flaws(routes: Sequence[Sequence[tuple[float, float]]]) -> tuple[int, int]:
    """The crossings, and the segments."""
    segments = [(*min(pair), *max(pair)) for route in routes for pair in pairwise(route)]
    rects = np.array(segments, np.int64)
    i, j = meeting_pairs(rects)
    crossing = (rects[i, :2] < rects[j, 2:]) & (rects[j, :2] < rects[i, 2:])
    return int(crossing.all(axis=1).sum()), len(segments)
