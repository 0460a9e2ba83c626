"""A drawing that was traced by hand, made right-angled."""

from collections.abc import Sequence
from itertools import pairwise
from statistics import fmean, median

from nx_orthocompact.model.contacts import parts_of
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.walls import meeting_boxes
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import Place

_Pair = tuple[int, int]  # of points


def squared(
    diagram: Diagram, centres: list[Place], paths: list[list[Place]]
) -> tuple[list[Place], list[list[Place]]]:
    """Straighten each part whose segments all run nearly along an axis, from centre to centre.

    What is as near to another such part as the hand was unsteady comes to touch it.
    """
    points, part = centres[:], parts_of(diagram)
    ways, crooked = [], set()
    for edge, path in zip(diagram.edges, paths):
        if (path[0], path[-1]) != (centres[edge.tail], centres[edge.head]):
            crooked.add(part[edge.tail])
        ways.append([edge.tail, *range(len(points), len(points) + len(path) - 2), edge.head])
        points += path[1:-1]
        part += [part[edge.tail]] * (len(path) - 2)
    steps = {pair: sorted(_step(points, pair)) for way in ways for pair in pairwise(way)}
    most = tuning.JITTER * median([length for _, length in steps.values()] or [0])
    for (u, _), (aside, length) in steps.items():
        if aside > min(most, tuning.SLANT * length):
            crooked.add(part[u])
    segments = [pair for pair in steps if part[pair[0]] not in crooked]
    jitter = max((steps[pair][0] for pair in segments), default=0)
    if not jitter:
        return centres, paths
    lines = [(pair, _across(points, pair)) for pair in segments]
    straight = _aligned(points, lines)
    lone = [(v, v) for v in range(len(centres)) if part[v] not in crooked]
    reach = min(most, tuning.NEAR * jitter)
    met = _aligned(points, lines + _meetings(straight, [*segments, *lone], part, reach))
    for result in (met, straight):
        if all(_heading(result, pair) == _heading(points, pair) for pair in segments):
            paths = [
                path if part[way[0]] in crooked else [result[v] for v in way]
                for path, way in zip(paths, ways)
            ]
            return result[: len(centres)], paths
    return centres, paths


def _step(points: Sequence[Place], pair: _Pair) -> Place:
    p, q = points[pair[0]], points[pair[1]]
    return abs(q[0] - p[0]), abs(q[1] - p[1])


def _across(points: Sequence[Place], pair: _Pair) -> int:
    """The axis on which the two ends of a segment should agree."""
    dx, dy = _step(points, pair)
    return int(dy < dx)


def _heading(points: Sequence[Place], pair: _Pair) -> tuple[int, bool, bool]:
    axis = 1 - _across(points, pair)
    start, stop = (points[v][axis] for v in pair)
    return axis, start < stop, start > stop


def _aligned(points: Sequence[Place], equal: Sequence[tuple[_Pair, int]]) -> list[Place]:
    """Each of these pairs agrees on its axis, at the mean of all that are so joined."""
    axes = []
    for axis in (0, 1):
        joined, values = Partition(len(points)), dict[int, list[float]]()
        for pair, own in equal:
            if own == axis:
                joined.union(*pair)
        for v, point in enumerate(points):
            values.setdefault(joined.find(v), []).append(point[axis])
        means = {root: fmean(own) for root, own in values.items()}
        axes.append([means[joined.find(v)] for v in range(len(points))])
    return list(zip(*axes))


def _meetings(
    points: Sequence[Place], segments: Sequence[_Pair], part: Sequence[int], reach: float
) -> list[tuple[_Pair, int]]:
    """Of two parts' segments within reach of each other, the ends that nearly agree on an axis."""
    boxes = []
    for pair in segments:
        low, high = sorted(points[v] for v in pair)
        boxes.append((low, (high[0] + reach, high[1] + reach)))
    return [
        ((u, v), axis)
        for i, j in meeting_boxes(boxes)
        if part[segments[i][0]] != part[segments[j][0]]
        for u in segments[i]
        for v in segments[j]
        for axis in (0, 1)
        if abs(points[u][axis] - points[v][axis]) <= reach
    ]
