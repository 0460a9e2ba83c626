"""Trunks in a sketch: those that a right-angled one has, and places for those that others lack."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import cast

from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.constraints.finish import instance_of
from nx_orthocompact.constraints.instance import Instance, reporting
from nx_orthocompact.model.compass import Point, direction_of
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Placement, Sketch
from nx_orthocompact.model.trunks import Branching, branched, frame_loops, sharing, tipped
from nx_orthocompact.model.verify import BadDrawing, verify
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.given import Constrain, Reading, legal_readings, pose_given
from nx_orthocompact.sketch.reading import Line, Place, line_of, right_angled, routes_of

# A sketched trunk takes this part of its shortest edge, which leaves room for one at the other end.
_REACH = 0.3
_SPREAD = 3  # so many of its branch points lie in its first half, and the others ever closer


def pose_branched(diagram: Diagram) -> Instance | None:
    """As `pose_given`, with the trunks of a sketch. None if it lacks some that are asked for."""
    if not diagram.sketch:
        instance = pose_given(diagram)
        return instance and reporting(diagram, instance)
    if not (found := _read(diagram, diagram.sketch)):
        return None
    instance = pose_given(found[1])
    return instance and rejoined(found[0], instance)


def sketched_placement(diagram: Diagram, constrain: Constrain | None = None) -> Placement | None:
    """A valid placement of a component in the shape of its sketch, if that is right-angled and
    has the trunks, tips, junctions, flow and ranks that are asked for.

    It is the sketch itself if that keeps all gaps. Else that is pushed apart, if possible within
    the arcs that `constrain` adds.
    """
    if not (diagram.sketch and (found := _read(diagram, diagram.sketch))):
        return None
    branching, trees = found
    assert trees.sketch
    for own in dict.fromkeys((constrain, None)):
        for builder, _ in _still_first(legal_readings(trees, trees.sketch, own)):
            instance = rejoined(branching, instance_of(builder, balanced=True))
            placement = instance.place(builder.problem.start)
            with suppress(BadDrawing):
                verify(diagram, placement)
                return placement
    return None


def _still_first(readings: Iterator[Reading]) -> Iterator[Reading]:
    """The second reading has its ends off centre, as a layered drawing may. If that spares it from
    being pushed apart, it is the truer one.
    """
    if not (first := next(readings, None)):
        return
    if not first[1] and (second := next(readings, None)):
        yield from (second, first) if second[1] else (first, second)
    else:
        yield first
    yield from readings


def rejoined(branching: Branching, instance: Instance) -> Instance:
    """An instance of the branched diagram as one of the whole. Each fork counts as a bend."""

    def place(at: Coordinates) -> Placement:
        return branching.joined(instance.place(at))

    forks = len(branching.diagram().nodes) - len(branching.whole.nodes)
    whole = replace(instance, place=place, bends=instance.bends + forks)
    return reporting(branching.whole, whole)


def _read(diagram: Diagram, sketch: Sketch) -> tuple[Branching, Diagram] | None:
    """The trunks of a sketch, and the diagram with these as edges and a sketch to match."""
    shared, tips, loops = sharing(diagram, alike=True), tipped(diagram), frame_loops(diagram)
    if not (shared or tips or loops):
        return Branching(diagram), diagram
    if not (lines := right_angled(diagram, sketch, clip=True)):
        return None
    routes = _snapped(diagram, lines)
    if not routes:
        return None
    for v, ends in shared:
        _level_starts(routes, ends, sketch.pos[v])
    # Finding trunks only compares and subtracts coordinates, so they need not be whole.
    exact = cast(list[list[Point]], routes)
    if not (found := branched(diagram, Placement([], exact))):
        return None
    branching, forks = found
    if not _as_asked(branching, sharing(diagram), tips, forks.routes):
        return None
    pos, pieces = [*sketch.pos, *(box[:2] for box in forks.boxes)], list(forks.routes)
    for e in loops:
        if not (loop := pieces[e])[2:]:
            return None
        # The segment that is cut off cannot carry the label, so it is the one further from it.
        label = dict(sketch.labels).get(("edge", e), loop[0])
        which = int(math.dist(label, loop[1]) <= math.dist(label, loop[-2]))
        branching.lead_outside(e, which)
        pieces[e] = loop[:-1] if which else loop[1:]
        pieces.append(loop[:-3:-1] if which else loop[:2])
        pos.append(pieces[-1][1])
    if not branching.trunks:
        return branching, diagram
    return branching, replace(branching.diagram(), sketch=sketch._replace(pos=pos, routes=pieces))


def _snapped(diagram: Diagram, lines: Sequence[Line]) -> list[list[Place]] | None:
    """Routes in which coordinates that differ only by rounding are equal."""
    noise, tables = min(tuning.NOISE, diagram.edge_spacing / 8) / 2, []
    for axis in (0, 1):
        table, last = {}, -math.inf
        for value in sorted({point[axis] for line in lines for point in line.points}):
            table[value] = last = value if value - last > noise else last
        tables.append(table)
    snapped = [line_of([(tables[0][x], tables[1][y]) for x, y in own.points]) for own in lines]
    return [line.points for line in snapped if line] if all(snapped) else None


def _level_starts(routes: list[list[Place]], ends: Sequence[EdgeEnd], centre: Place) -> None:
    """Let ends on one line start at one point: arrowheads and outlines stop them unevenly."""
    on_line: dict[tuple[int, float], list[EdgeEnd]] = {}
    for e, which in ends:
        p, q = cast(list[Point], routes[e][:-3:-1] if which else routes[e][:2])
        side = direction_of(p, q)
        on_line.setdefault((side, p[1 - (side & 1)]), []).append((e, which))
    for together in on_line.values():
        start = min((routes[e][-k] for e, k in together), key=lambda p: math.dist(p, centre))
        for e, which in together:
            routes[e][-which] = start


def _as_asked(
    branching: Branching,
    shared: Sequence[tuple[int, list[EdgeEnd]]],
    tips: set[int],
    routes: Sequence[Sequence[Point]],
) -> bool:
    """Do the ends meet that must, and some of those that should? Has each tip one line at most?"""
    whole, wanted = branching.whole, False
    for v, ends in shared:
        if whole.nodes[v].kind == "junction":
            continue
        own = [whole.edges[e].ends[which] for e, which in ends]
        firm = [end for end, its in zip(ends, own) if not its.may_part]
        if len({branching.trunks.at_node(end) or end for end in firm}) > 1:
            return False
        wanted |= any(not end.optional and not end.ports for end in own)
    taken = Counter(
        (v, direction_of(*run))
        for edge, route in zip(branching.diagram().edges, routes)
        for v, end, run in zip(edge[:2], edge.ends, (route[:2], route[:-3:-1]))
        if v in tips and end.frame < 0
    )
    return max(taken.values(), default=1) == 1 and (bool(branching.trunks) or not wanted)


def with_rough_forks(branching: Branching) -> Diagram:
    """The branched diagram, with the sketch of the whole if there is one.

    The branch points of a trunk lie near its node, on the route of the edge that is nearest to the
    middle of those that stay in it longest. The others fan out from there.
    """
    whole, trees = branching.whole, branching.diagram()
    if not whole.sketch or not branching.trunks:
        return trees
    routes = routes_of(whole, whole.sketch)
    ways = {(e, k): [complex(*p) for p in routes[e][:: 1 - 2 * k]] for e, k in branching.trunks}
    members: dict[int, list[EdgeEnd]] = {}
    for end, trunks in branching.trunks.items():
        for trunk in trunks:
            members.setdefault(trunk, []).append(end)
    roots = dict.fromkeys(trunks[0] for trunks in branching.trunks.values())
    lengths = {end: sum(abs(p - q) for p, q in pairwise(way)) for end, way in ways.items()}
    reach = {root: _REACH * min(lengths[end] for end in members[root]) for root in roots}
    pos = [*whole.sketch.pos, *[(0.0, 0.0)] * len(members)]
    guides: dict[int, EdgeEnd] = {}  # by branch point
    for trunk, ends in sorted(members.items(), reverse=True):
        (start, fork), far = trees.edges[trunk][:2], reach[branching.trunks[ends[0]][0]]
        if fork not in guides:
            points = {end: _beyond(ways[end], far)[0] for end in ends}
            middle = sum(points.values()) / len(ends)
            guides[fork] = min(ends, key=lambda end: abs(points[end] - middle))
        guide = guides[start] = guides[fork]
        depth = branching.trunks[guide].index(trunk) + 1
        z = _beyond(ways[guide], far * depth / (depth + _SPREAD))[0]
        pos[fork] = z.real, z.imag
    for (e, k), trunks in branching.trunks.items():
        rest = _beyond([complex(*p) for p in routes[e][:: 1 - 2 * k]], reach[trunks[0]])
        routes[e] = [pos[trees.edges[e][:2][k]], *((z.real, z.imag) for z in rest)][:: 1 - 2 * k]
    routes += [[] for _ in members]
    return replace(trees, sketch=whole.sketch._replace(pos=pos, routes=routes))


def _beyond(line: Sequence[complex], distance: float) -> list[complex]:
    """What is left of a line after this distance."""
    for i, (p, q) in enumerate(pairwise(line), 1):
        if distance < abs(q - p):
            return [p + (q - p) * distance / abs(q - p), *line[i:]]
        distance -= abs(q - p)
    return [line[-1]]
