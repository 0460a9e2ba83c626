"""The shape that a right-angled drawing of points already has."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import cast

import numpy as np

from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.points import pose_points
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, Edge, Placement, Sketch
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.settings import MAX_VERTICES
from nx_orthocompact.model.shape import Link, Shape
from nx_orthocompact.model.subdivision import refuse_oversize
from nx_orthocompact.model.verify import BadDrawing, heading, verify
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import line_of, ranks, routes_of

Segment = tuple[Point, Point]


def pose_sketched_points(diagram: Diagram, sketch: Sketch) -> Instance | None:
    """Pose a connected plain diagram in the shape of its sketch; None if that has no shape."""
    sketched = routes_of(diagram, sketch)
    x, y = ranks([*sketch.pos, *(p for route in sketched for p in route)], tuning.ROUNDING)
    points = [(x[p[0]], y[p[1]]) for p in sketch.pos]
    routes: list[list[Point]] = []
    for polyline in sketched:
        if not (line := line_of([(x[p[0]], y[p[1]]) for p in polyline])):
            return None
        routes.append(cast(list[Point], line.points))
    segments = [segment for route in routes for segment in pairwise(route)]
    crossed = _crossings(segments)
    bare = replace(diagram, edges=[Edge(edge.tail, edge.head) for edge in diagram.edges])
    try:
        crossings = verify(bare, Placement([(*point, *point) for point in points], routes))
    except BadDrawing:
        return None

    number = {point: v for v, point in enumerate(points)}
    links, paths, across = [], [], []
    for edge, route in zip(diagram.edges, routes):
        paths.append([edge.tail])
        for p, q in pairwise(route):
            direction = heading(p, q) or 0
            stops = sorted([p, q, *crossed.get((p, q), ())], reverse=q < p)
            run = [number.setdefault(stop, len(number)) for stop in stops]
            length = edge.min_length if len(run) == 2 else 1
            links += [Link(u, v, direction, length) for u, v in pairwise(run)]
            paths[-1] += run[1:]
            if 2 < len(run) <= edge.min_length:
                across.append(Link(run[0], run[-1], direction, edge.min_length))
    shape = Shape(len(number), links)
    instance = pose_points(shape, len(points), paths, crossings)
    back = [{rank: round(value) for value, rank in table.items()} for table in (x, y)]
    as_drawn = [(back[0][i], back[1][j]) for i, j in number]
    _start_from(instance, shape, across, as_drawn, list(number))
    return replace(instance, shape=None) if across else instance


def _crossings(segments: Sequence[Segment]) -> dict[Segment, list[Point]]:
    rects = np.array([(*min(s), *max(s)) for s in segments], np.int64).reshape(-1, 4)
    i, j = meeting_pairs(rects, MAX_VERTICES + 4 * len(rects))
    proper = ((rects[i, :2] < rects[j, 2:]) & (rects[j, :2] < rects[i, 2:])).all(axis=1)
    refuse_oversize(max(int(proper.sum()), len(i) - 4 * len(rects)))
    i, j = i[proper], j[proper]
    crossed: dict[Segment, list[Point]] = {}
    for a, b, (x, y) in zip(i, j, np.maximum(rects[i, :2], rects[j, :2]).tolist()):
        for segment in (segments[a], segments[b]):
            crossed.setdefault(segment, []).append((x, y))
    return crossed


def _start_from(
    instance: Instance,
    shape: Shape,
    across: Sequence[Link],
    as_drawn: list[Point],
    ranked: list[Point],
) -> None:
    """Add the least lengths of crossed segments, and start from the sketch, so that it never grows.

    Its ranks, stretched to the longest least length, are a drawing; so are its own coordinates if
    they are whole and long enough.
    """
    problem, chains = instance.problem, Chains(shape)
    for link in across:
        chains.order(problem.arcs, *link)
    stretch = max((link.length for link in [*shape.links, *across]), default=1)
    for axis, number in enumerate(chains.of):
        problem.start[axis][:] = [0] * len(problem.start[axis])
        own = problem.start[axis][:]
        for chain, rank, point in zip(number, ranked, as_drawn):
            problem.start[axis][chain], own[chain] = stretch * rank[axis], point[axis]
        distinct = len({p[axis] for p in as_drawn}) == len({p[axis] for p in ranked})
        small = max(map(abs, own)) <= stretch * MAX_VERTICES
        if distinct and small and all(own[b] - own[a] >= w for a, b, w in problem.arcs[axis]):
            problem.start[axis][:] = own
