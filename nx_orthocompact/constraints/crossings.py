"""Crossings as constraints: each stays on both its strokes, and in its order along them."""

from collections.abc import Container, Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.constraints.anchors import Anchor, AnchoredProblem, Stroke
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.overlaps import meeting_pairs


def order_crossings(
    anchored: AnchoredProblem,
    diagram: Diagram,
    segments: Sequence[Sequence[Stroke]],
    borders: Sequence[Sequence[Stroke]],
    joined: Container[tuple[int, int]],
) -> tuple[int, set[int]]:
    """Returns how often edges cross edges, and the bodies of the strokes that anything crosses.

    The `joined` pairs of bodies meet without crossing.
    """
    crossings, crossed = 0, set()
    strokes = [stroke for line in (*segments, *borders) for stroke in line]
    first_border = len(strokes) - 4 * len(borders)
    across: list[list[tuple[int, int]]] = [[] for _ in strokes]
    for i, j in _meetings(anchored, strokes, first_border):
        if (strokes[i].body, strokes[j].body) in joined:
            continue
        anchored.problem.may_touch(strokes[i].body, strokes[j].body)
        crossings += j < first_border
        for own, other in ((i, j), (j, i)):
            crossed.add(strokes[own].body)
            at = anchored.shadows[strokes[other].body][strokes[own].direction & 1]
            across[own].append((-at if strokes[own].direction & 2 else at, other))
    rooms = {
        (segments[e][-which].body, which): end.room
        for e, edge in enumerate(diagram.edges)
        for which, end in enumerate(edge.ends)
    }
    for stroke, others in zip(strokes, across):
        if others:
            # Each stop with the room that it takes, and whether frames may come right up to it.
            # Lines of two parts that share a wall are one stop.
            once = {(at, k if k >= first_border else 0): k for at, k in sorted(others)}
            stops = [(strokes[k].line, strokes[k].half, k >= first_border) for k in once.values()]
            _space(
                anchored,
                diagram.edge_spacing,
                stroke,
                stops,
                [rooms.get((stroke.body, which)) for which in (0, 1)],
            )
    return crossings, crossed


def _meetings(
    anchored: AnchoredProblem, strokes: Sequence[Stroke], first_border: int
) -> Iterator[tuple[int, int]]:
    """The strokes that cross, and each end that stops on a frame with that side of it."""
    rects = np.array([anchored.shadows[stroke.body] for stroke in strokes], np.int64).reshape(-1, 4)
    i, j = meeting_pairs(rects)
    inside = ((rects[i, :2] < rects[j, 2:]) & (rects[j, :2] < rects[i, 2:])).all(axis=1)
    keep = inside | ((i < first_border) & (j >= first_border))
    return zip(i[keep].tolist(), j[keep].tolist())


def _space(
    anchored: AnchoredProblem,
    gap: int,
    stroke: Stroke,
    stops: list[tuple[Anchor, int, bool]],
    rooms: list[int | None],
) -> None:
    """Keep the crossings of a stroke in order, inside it, and off its arrowheads.

    A stop is a line, half its thickness, and whether it is a frame. A room is None at a bend.
    """
    for (a, a_half, a_frame), (b, b_half, b_frame) in pairwise(stops):
        anchored.beyond(stroke.direction, a, b, 1 if a_frame and b_frame else gap + a_half + b_half)
    ends = (stroke.start, stops[0], 0), (stroke.stop, stops[-1], 2)
    for (limit, (line, half, frame), back), room in zip(ends, rooms):
        if room is None:
            distance = gap + half + stroke.half
        else:
            distance = half + max(1 if frame else gap, room)
        if line != limit:
            anchored.beyond(stroke.direction ^ back, limit, line, distance)
