"""What a shape gains where its sizes allow: edges that follow a flow or a bearing, labels near
their ends, and jogs pulled straight.

Each wish is tried on a valid drawing and kept only if a valid drawing remains.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from nx_orthocompact.compaction.conflicts import Separation
from nx_orthocompact.compaction.problem import Arc
from nx_orthocompact.shaping.aims import flow_of
from nx_orthocompact.shaping.anchors import Anchor, moved
from nx_orthocompact.shaping.draft import Draft, label_gap
from nx_orthocompact.shaping.model import Model
from nx_orthocompact.shaping.sides import along
from nx_orthocompact.shaping.sliding import Slider, slide

_ROUNDS = 3  # a straightened edge may show a further jog
_ALIKE = 1.5  # the ratio of two sides


class _Wish(NamedTuple):
    axis: int
    arc: Arc
    yields: bool = False  # if it cannot hold, the nearest arc that can is taken


class _Jog(NamedTuple):
    """A segment between two that run the same way."""

    edge: int
    segment: int


def granted(draft: Draft) -> Model:
    """The model of a valid draft, with its needless jogs gone and its wishes granted."""
    model = Model(draft)
    for _ in range(_ROUNDS):
        straight = _grant(model, list(_jogs(model)))
        if not straight:
            return model
        model = Model(_without(model.read(model.problem.start), straight))
    _grant(model, [])
    return model


def grant_wishes(model: Model, still: bool) -> None:
    """Add the wishes that can hold, or if `still` those that do; every bend stays as it is."""
    if not still:
        _grant(model, [])
        return
    problem = model.problem
    for axis, (a, b, weight), yields in _wishes(model):
        distance = problem.start[axis][b] - problem.start[axis][a]
        if a != b and (yields or distance >= weight):
            problem.at_least(axis, a, b, min(weight, distance))


def _wishes(model: Model) -> list[_Wish]:
    return [*_flows(model), *_bearings(model), *_end_labels(model), *_alignments(model)]


def _grant(model: Model, jogs: Sequence[_Jog]) -> list[_Jog]:
    """Returns the jogs that have no length any more in the problem's start."""
    problem, wishes = model.problem, _wishes(model)
    straight: list[_Jog] = []
    if not wishes and not jogs:
        return straight
    sides = ((model.segments[e][i - 1].body, model.segments[e][i + 1].body) for e, i in jogs)
    separation = Separation(replace(problem, touching=problem.touching.union(sides)))
    for axis in (0, 1):
        own = [wish for wish in wishes if wish.axis == axis]
        open_jogs = [
            (e, i)
            for e, i in jogs
            if model.segments[e][i].direction & 1 == axis
            and (e, i - 1) not in straight
            and (e, i + 1) not in straight
        ]
        move = partial(_try_all, model, own, [_Jog(*jog) for jog in open_jogs])
        if (own or open_jogs) and (result := slide(separation, problem.start, axis, move)):
            (arcs, more), problem.start = result
            problem.arcs[axis].extend(arcs)
            straight += more
    return straight


def _try_all(
    model: Model, wishes: Sequence[_Wish], jogs: Sequence[_Jog], slider: Slider
) -> tuple[list[Arc], list[_Jog]]:
    kept, straight = [], []
    for _, (a, b, weight), yields in wishes:
        while (excess := slider.add(a, b, weight)) and yields:
            weight -= excess
        if not excess and a != b:
            kept.append((a, b, weight))
    for e, i in jogs:
        stroke = model.segments[e][i]
        low, high = (
            (stroke.stop, stroke.start) if stroke.direction & 2 else (stroke.start, stroke.stop)
        )
        least = max(model.diagram.edges[e].min_length, model.diagram.edge_spacing + 2 * stroke.half)
        distance = low[1] - high[1]
        if slider.join(low[0], high[0], distance, distance + least):
            straight.append(_Jog(e, i))
    return kept, straight


def _beyond(direction: int, a: Anchor, b: Anchor, distance: int, yields: bool = False) -> _Wish:
    if direction & 2:
        a, b = b, a
    return _Wish(direction & 1, (a[0], b[0], distance + a[1] - b[1]), yields)


def _flows(model: Model) -> Iterator[_Wish]:
    """Where an edge must follow the flow, its head lies wholly beyond its tail."""
    for e, edge in enumerate(model.diagram.edges):
        if abs(edge.flow) > 1 and (flow := flow_of(model.diagram, e)) is not None:
            yield _beyond(flow, model.boxes[edge.tail][flow ^ 2], model.boxes[edge.head][flow], 1)


def _bearings(model: Model) -> Iterator[_Wish]:
    """On the axis along which a sketch parts two neighbours most, they keep their order."""
    sketch, sizes = model.diagram.sketch, model.draft.outfit.sizes
    for edge, strokes in zip(model.diagram.edges, model.segments):
        if sketch and len(strokes) > 1:
            step = [b - a for a, b in zip(sketch.pos[edge.tail], sketch.pos[edge.head])]
            axis = int(abs(step[1]) > abs(step[0]))
            if abs(step[axis]) >= 2:
                a, b = (moved(model.boxes[v][axis], sizes[v][axis] // 2) for v in edge[:2])
                yield _beyond(axis + 2 * (step[axis] < 0), a, b, 1)


def _end_labels(model: Model) -> Iterator[_Wish]:
    for (kind, e), rect in model.labels.items():
        if kind in ("tail", "head"):
            stroke = model.end_stroke((e, kind == "head"))
            inwards = stroke.direction if kind == "head" else stroke.direction ^ 2
            room = max(model.diagram.edges[e].ends[kind == "head"].room, label_gap(model.diagram))
            border = stroke.stop if kind == "head" else stroke.start
            reach = room + model.diagram.edge_spacing
            yield _beyond(inwards, border, rect[inwards ^ 2], -reach, yields=True)


def _alignments(model: Model) -> Iterator[_Wish]:
    """Boxes of about one size, joined by a straight edge that has its sides to itself, line up."""
    outfit = model.draft.outfit
    for e, (edge, (stroke, *more)) in enumerate(zip(model.diagram.edges, model.segments)):
        if more or (e, 0) not in outfit.berths or (e, 1) not in outfit.berths:
            continue
        axis, ends = along(stroke.direction), ((edge.tail, 0), (edge.head, 1))
        lone = all(len(outfit.bundles[v][stroke.direction ^ 2 * i]) == 1 for v, i in ends)
        short, long = sorted(outfit.sizes[v][axis] for v, _ in ends)
        for v, which in ends if lone and long <= _ALIKE * short else ():
            low, high, home, _ = outfit.berths[e, which]
            if low < high:
                yield _beyond(axis, model.boxes[v][axis], stroke.line, home)
                yield _beyond(axis + 2, model.boxes[v][axis], stroke.line, -home)


def _jogs(model: Model) -> Iterator[_Jog]:
    """Those that carry no label and no crossing, the shortest first."""
    taken = {(key[1], spot.segment) for key, spot in model.draft.spots.items() if key[0] != "node"}
    found = []
    for e, (strokes, route) in enumerate(zip(model.segments, model.draft.routes)):
        for i in range(1, len(strokes) - 1):
            free = strokes[i].body not in model.crossed and (e, i) not in taken
            if free and strokes[i - 1].direction == strokes[i + 1].direction:
                (x0, y0), (x1, y1) = route[i : i + 2]
                found.append((abs(x1 - x0) + abs(y1 - y0), _Jog(e, i)))
    return (jog for _, jog in sorted(found))


def _without(draft: Draft, jogs: Sequence[_Jog]) -> Draft:
    routes, spots = [list(route) for route in draft.routes], dict(draft.spots)
    for e, i in sorted(jogs, reverse=True):
        del routes[e][i : i + 2]
        for key in (("tail", e), ("edge", e), ("head", e)):
            if key in spots and spots[key].segment > i:
                spots[key] = spots[key]._replace(segment=spots[key].segment - 2)
    return replace(draft, routes=routes, spots=spots)
