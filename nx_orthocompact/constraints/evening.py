"""Even spacing, which pulls cannot ask for: labels in the middle of their segment or frame,
edges in the middle between two frames, and nodes at equal steps along a straight line. Only what
is free to move does, so the box stays.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.compaction.core.sliding import Slider, slide
from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.sides import along

_SWEEPS = 6


class _Between(NamedTuple):
    """The anchor should lie at this part of the way from `low` to `high`."""

    anchor: Anchor
    low: Anchor
    high: Anchor
    part: float = 0.5


def evened(builder: ConstraintBuilder, at: Coordinates) -> Coordinates:
    separation = None
    for axis in (0, 1):
        lines, labels = list(_lines(builder, axis)), list(_middles(builder, axis))
        if lines or labels:
            separation = separation or Separation(builder.problem)
            move = partial(_even_out, lines, labels, separation.margins[axis])
            _, at = slide(separation, at, axis, move) or (None, at)
    return at


def _even_out(
    lines: Sequence[Sequence[tuple[Anchor, Anchor]]],
    labels: Sequence[_Between],
    margins: tuple[list[int], list[int]],
    slider: Slider,
) -> None:
    """First towards equal steps on the whole line; then, round what blocks that, on each part."""
    at, after = slider.at, slider.after
    before: list[list[tuple[int, int]]] = [[] for _ in at]
    for a, arcs in enumerate(after):
        for b, weight in arcs.items():
            before[b].append((a, weight))
    floor = min(map(int.__sub__, at[2:], margins[0][2:]))
    ceiling = max(map(int.__add__, at[2:], margins[1][2:]))
    whole, local = [], []
    for line in lines:
        low, high = line[0][1], line[-1][0]
        extents = [stop[1] - start[1] for start, stop in line[1:-1]]
        passed, total = 0, sum(extents)
        for i, extent in enumerate(extents, 1):
            part = i / (len(line) - 1)
            whole.append(
                _Between(line[i][0], moved(low, passed), moved(high, passed - total), part)
            )
            local.append(_Between(line[i][0], line[i - 1][1], moved(line[i + 1][0], -extent)))
            passed += extent
    for wanted in ([*whole, *labels], [*local, *labels]):
        for _ in range(_SWEEPS):
            for (v, offset), low, high, part in wanted:
                start, stop = at[low[0]] + low[1], at[high[0]] + high[1]
                least = max([floor + margins[0][v], *(at[a] + w for a, w in before[v])])
                most = min([ceiling - margins[1][v], *(at[b] - w for b, w in after[v].items())])
                at[v] = min(max(start + int(part * (stop - start) + 0.5) - offset, least), most)
            wanted.reverse()


def _lines(builder: ConstraintBuilder, axis: int) -> Iterator[list[tuple[Anchor, Anchor]]]:
    """Runs of nodes with one edge on either side and no other: where each starts and stops.

    The first and the last entry are the points where the straight line ends.
    """
    bundles, edges = builder.draft.assignment.bundles, builder.diagram.edges
    pattern = [0, 1, 0, 1] if axis else [1, 0, 1, 0]
    through = {v for v, sides in enumerate(bundles) if list(map(len, sides)) == pattern}

    def onward(v: int, side: int) -> tuple[int, Anchor]:
        """The next node of the run or -1, and where the segment towards it ends."""
        e, which = end = bundles[v][side][0]
        stroke, w = builder.end_stroke(end), edges[e].tail if which else edges[e].head
        straight = (
            len(builder.segments[e]) == 1 and (e, 1 - which) in builder.draft.assignment.ranges
        )
        return w if straight and w in through else -1, stroke.start if which else stroke.stop

    for v in sorted(through):
        previous, limit = onward(v, axis + 2)
        if previous < 0:
            line = [(limit, limit)]
            while v >= 0:
                line.append((builder.boxes[v][axis], builder.boxes[v][axis + 2]))
                v, limit = onward(v, axis)
            yield [*line, (limit, limit)]


def _middles(builder: ConstraintBuilder, axis: int) -> Iterator[_Between]:
    for edge, strokes in zip(builder.diagram.edges, builder.segments) if builder.frames else ():
        if min(end.frame for end in edge.ends) >= 0 and [along(s.direction) for s in strokes] == [
            axis
        ]:
            frame = builder.frames[edge.ends[1].frame]
            yield _Between(strokes[0].line, frame[axis], frame[axis + 2])
    for key, rect in builder.labels.items():
        middle = moved(rect[axis], (rect[axis + 2][1] - rect[axis][1]) // 2)
        if key[0] == "group" and not axis:
            yield _Between(middle, builder.frames[key[1]][0], builder.frames[key[1]][2])
        elif key[0] == "edge" and along(builder.draft.spots[key].side) == axis:
            stroke = builder.segments[key[1]][builder.draft.spots[key].segment]
            yield _Between(middle, stroke.start, stroke.stop)
