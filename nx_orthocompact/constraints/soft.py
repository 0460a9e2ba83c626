"""Soft constraints, which a shape gains where its sizes allow: edges that follow a flow or a
bearing, labels near their ends, boxes in line, and jogs pulled straight.

Each is tried on a valid drawing and kept only if a valid drawing remains.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import product
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.compaction.core.sliding import Slider, slide
from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.draft import Draft, label_at_end, label_gap
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import WEST
from nx_orthocompact.model.diagram import flow_of

_ROUNDS = 3  # a straightened edge may show a further jog
_ALIKE = 1.5  # the ratio of two sides


class _Soft(NamedTuple):
    axis: int
    arc: Arc
    yields: bool = False  # if it cannot hold, the nearest arc that can is taken


class _Jog(NamedTuple):
    """A segment between two that run the same way."""

    edge: int
    segment: int


def with_soft_constraints(draft: Draft) -> ConstraintBuilder:
    """The problem of a valid draft, with its needless jogs gone and its soft constraints added."""
    builder = ConstraintBuilder(draft)
    for _ in range(_ROUNDS):
        straight = _add(builder, _soft_constraints(builder), list(_jogs(builder)))
        if not straight:
            return builder
        builder = ConstraintBuilder(_without(builder.read(builder.problem.start), straight))
    _add(builder, _soft_constraints(builder), [])
    return builder


def add_soft_constraints(builder: ConstraintBuilder, still: bool) -> None:
    """Add those that can hold, or if `still` those that do; every bend stays as it is."""
    if not still:
        _add(builder, _soft_constraints(builder), [])
        return
    problem = builder.problem
    for axis, (a, b, weight), yields in _soft_constraints(builder):
        distance = problem.start[axis][b] - problem.start[axis][a]
        if a != b and (yields or distance >= weight):
            problem.at_least(axis, a, b, min(weight, distance))


def keep_end_labels_near(builder: ConstraintBuilder) -> None:
    """Just this one kind of soft constraint."""
    _add(builder, list(_end_labels(builder)), [])


def try_in_order(builder: ConstraintBuilder, axis: int, pairs: Iterable[Sequence[Anchor]]) -> None:
    """The second of each pair lies nowhere before the first, if a valid drawing allows that."""
    _add(builder, [_beyond(axis, first, second, 0) for first, second in pairs], [])


def _soft_constraints(builder: ConstraintBuilder) -> list[_Soft]:
    return [*_flows(builder), *_bearings(builder), *_end_labels(builder), *_alignments(builder)]


def _add(builder: ConstraintBuilder, wanted: Sequence[_Soft], jogs: Sequence[_Jog]) -> list[_Jog]:
    """Returns the jogs that have no length any more in the problem's start."""
    problem = builder.problem
    straight: list[_Jog] = []
    if not wanted and not jogs:
        return straight
    sides = ((builder.segments[e][i - 1].body, builder.segments[e][i + 1].body) for e, i in jogs)
    separation = Separation(replace(problem, touching=problem.touching.union(sides)))
    for axis in (0, 1):
        own = [soft for soft in wanted if soft.axis == axis]
        open_jogs = [
            (e, i)
            for e, i in jogs
            if builder.segments[e][i].direction & 1 == axis
            and (e, i - 1) not in straight
            and (e, i + 1) not in straight
        ]
        move = partial(_try_all, builder, own, [_Jog(*jog) for jog in open_jogs])
        if (own or open_jogs) and (result := slide(separation, problem.start, axis, move)):
            (arcs, more), problem.start = result
            problem.arcs[axis].extend(arcs)
            straight += more
    return straight


def _try_all(
    builder: ConstraintBuilder, wanted: Sequence[_Soft], jogs: Sequence[_Jog], slider: Slider
) -> tuple[list[Arc], list[_Jog]]:
    kept, straight = [], []
    for _, (a, b, weight), yields in wanted:
        while (excess := slider.add(a, b, weight)) and yields:
            weight -= excess
        if not excess and a != b:
            kept.append((a, b, weight))
    for e, i in jogs:
        stroke = builder.segments[e][i]
        low, high = (
            (stroke.stop, stroke.start) if stroke.direction & 2 else (stroke.start, stroke.stop)
        )
        least = max(
            builder.diagram.edges[e].min_length, builder.diagram.edge_spacing + 2 * stroke.half
        )
        distance = low[1] - high[1]
        if slider.join(low[0], high[0], distance, distance + least):
            straight.append(_Jog(e, i))
    return kept, straight


def _beyond(direction: int, a: Anchor, b: Anchor, distance: int, yields: bool = False) -> _Soft:
    if direction & 2:
        a, b = b, a
    return _Soft(direction & 1, (a[0], b[0], distance + a[1] - b[1]), yields)


def _flows(builder: ConstraintBuilder) -> Iterator[_Soft]:
    """Where an edge must follow the flow, its head lies wholly beyond its tail."""
    for e, edge in enumerate(builder.diagram.edges):
        if abs(edge.flow) > 1 and (flow := flow_of(builder.diagram, e)) is not None:
            yield _beyond(
                flow, builder.boxes[edge.tail][flow ^ 2], builder.boxes[edge.head][flow], 1
            )


def _bearings(builder: ConstraintBuilder) -> Iterator[_Soft]:
    """On the axis along which a sketch parts two neighbours most, they keep their order."""
    sketch, sizes = builder.diagram.sketch, builder.draft.assignment.sizes
    for edge, strokes in zip(builder.diagram.edges, builder.segments):
        if sketch and len(strokes) > 1:
            step = [b - a for a, b in zip(sketch.pos[edge.tail], sketch.pos[edge.head])]
            axis = int(abs(step[1]) > abs(step[0]))
            if abs(step[axis]) >= 2:
                a, b = (moved(builder.boxes[v][axis], sizes[v][axis] // 2) for v in edge[:2])
                yield _beyond(axis + 2 * (step[axis] < 0), a, b, 1)


def _end_labels(builder: ConstraintBuilder) -> Iterator[_Soft]:
    """Each as near to its end as it can come on its segment, and a title that must to the left."""
    diagram = builder.diagram
    for end in product(range(len(diagram.edges)), (0, 1)) if builder.labels else ():
        if key := label_at_end(diagram, end):
            stroke = builder.segments[key[1]][builder.draft.spots[key].segment]
            inwards, border = (
                (stroke.direction, stroke.stop) if end[1] else (stroke.direction ^ 2, stroke.start)
            )
            room = diagram.edges[end[0]].ends[end[1]].room * (stroke is builder.end_stroke(end))
            reach = max(room, label_gap(diagram)) + diagram.edge_spacing
            yield _beyond(inwards, border, builder.labels[key][inwards ^ 2], -reach, yields=True)
    for g, group in enumerate(diagram.groups):
        if group.label and group.label_left:
            title, frame = builder.labels["group", g], builder.frames[g]
            yield _beyond(WEST, frame[0], title[0], -label_gap(diagram), yields=True)


def _alignments(builder: ConstraintBuilder) -> Iterator[_Soft]:
    """Boxes of about one size, joined by a straight edge that has its sides to itself, line up."""
    assignment = builder.draft.assignment
    for e, (edge, (stroke, *more)) in enumerate(zip(builder.diagram.edges, builder.segments)):
        if more or (e, 0) not in assignment.ranges or (e, 1) not in assignment.ranges:
            continue
        axis, ends = along(stroke.direction), ((edge.tail, 0), (edge.head, 1))
        lone = all(len(assignment.bundles[v][stroke.direction ^ 2 * i]) == 1 for v, i in ends)
        short, long = sorted(assignment.sizes[v][axis] for v, _ in ends)
        for v, which in ends if lone and long <= _ALIKE * short else ():
            low, high, home, _ = assignment.ranges[e, which]
            if low < high:
                yield _beyond(axis, builder.boxes[v][axis], stroke.line, home)
                yield _beyond(axis + 2, builder.boxes[v][axis], stroke.line, -home)


def _jogs(builder: ConstraintBuilder) -> Iterator[_Jog]:
    """Those that carry no label and no crossing, the shortest first."""
    taken = {
        (key[1], spot.segment) for key, spot in builder.draft.spots.items() if key[0] != "node"
    }
    found = []
    for e, (strokes, route) in enumerate(zip(builder.segments, builder.draft.routes)):
        for i in range(1, len(strokes) - 1):
            free = strokes[i].body not in builder.crossed and (e, i) not in taken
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
