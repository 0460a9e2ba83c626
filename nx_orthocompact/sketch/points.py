"""The shape that a right-angled drawing of points already has."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import cast

import numpy as np

from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.nesting import Wall, hold_nesting
from nx_orthocompact.constraints.points import pose_points
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.contacts import Contacts, Piece
from nx_orthocompact.model.diagram import Diagram, Edge, Placement, Sketch
from nx_orthocompact.model.overlaps import meeting_pairs
from nx_orthocompact.model.settings import MAX_VERTICES
from nx_orthocompact.model.shape import Link, Shape
from nx_orthocompact.model.subdivision import refuse_oversize
from nx_orthocompact.model.verify import BadDrawing, heading, verify
from nx_orthocompact.model.walls import common_points
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import line_of, ranks, routes_of

Segment = tuple[Point, Point]


def pose_sketched_points(diagram: Diagram, sketch: Sketch) -> Instance | None:
    """Pose a plain diagram in the shape of its sketch; None if that has no shape."""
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
    edges = [Edge(edge.tail, edge.head) for edge in diagram.edges]
    bare = replace(diagram, edges=edges, sketch=Sketch(points, routes))
    try:
        crossings = verify(bare, Placement([(*point, *point) for point in points], routes))
    except BadDrawing:
        return None

    for segment, stop in _touches(bare, points, routes):
        crossed.setdefault(segment, []).append(stop)
    # Nodes of two parts may be one vertex, and their edges may share a link.
    number = {point: v for v, point in enumerate(dict.fromkeys(points))}
    nodes = [number[point] for point in points]
    links: dict[frozenset[int], Link] = {}
    paths, across = [], []
    for edge, route in zip(diagram.edges, routes):
        paths.append([nodes[edge.tail]])
        for p, q in pairwise(route):
            direction = heading(p, q) or 0
            stops = sorted({p, q, *crossed.get((p, q), ())}, reverse=q < p)
            run = [number.setdefault(stop, len(number)) for stop in stops]
            length = edge.min_length if len(run) == 2 else 1
            for u, v in pairwise(run):
                if (key := frozenset((u, v))) not in links or links[key].length < length:
                    links[key] = Link(u, v, direction, length)
            paths[-1] += run[1:]
            if 2 < len(run) <= edge.min_length:
                across.append(Link(run[0], run[-1], direction, edge.min_length))
    shape = Shape(len(number), list(links.values()))
    instance = pose_points(shape, nodes, paths, crossings)
    back = [{rank: round(value) for value, rank in table.items()} for table in (x, y)]
    as_drawn = [(back[0][i], back[1][j]) for i, j in number]
    _start_from(instance, shape, across, as_drawn, list(number))
    if is_nested := any(shape.component):
        problem = instance.problem
        problem.faces = None  # a face of one part does not know of the parts in it
        rects = [(x[:2], y[:2], x[2:], y[2:]) for x, y, _ in problem.bodies]
        hold_nesting(problem, [Wall(rect) for rect in rects])
    return replace(instance, shape=None) if across or is_nested else instance


def _touches(
    diagram: Diagram, points: Sequence[Point], routes: Sequence[Sequence[Point]]
) -> Iterator[tuple[Segment, Point]]:
    """Each segment with the nodes and bends of other parts that lie on it."""

    def ends(piece: Piece) -> Segment:
        if piece.segment < 0:
            return points[piece.owner], points[piece.owner]
        return routes[piece.owner][piece.segment], routes[piece.owner][piece.segment + 1]

    for touch in sorted(Contacts(diagram, Sketch(points, routes)).touches):
        a, b = map(ends, touch)
        for point in cast(list[Point], common_points(a, b)):
            yield from ((a, point), (b, point))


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
