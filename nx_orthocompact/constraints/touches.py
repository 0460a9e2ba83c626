"""Lines and points of different parts that touch in a given drawing go on touching."""

from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise

from nx_orthocompact.constraints.anchors import Anchor, Frame, rect_at
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.model.contacts import Piece, Touch


def hold_touches(builder: ConstraintBuilder, touches: Collection[Touch]) -> None:
    """The ends of all that touch or cross a piece keep their order on it, as the draft has it."""
    anchored, start = builder.anchored, builder.problem.start

    def body_of(piece: Piece) -> tuple[int, Frame]:
        if piece.segment < 0:
            return piece.owner, builder.boxes[piece.owner]
        strokes = builder.segments[piece.owner]
        stroke = strokes[min(piece.segment, len(strokes) - 1)]
        return stroke.body, stroke.middle_line()

    neighbours: dict[Piece, list[Piece]] = defaultdict(list)
    for a, b in sorted(touches):
        builder.problem.may_touch(body_of(a)[0], body_of(b)[0])
        neighbours[a].append(b)
        neighbours[b].append(a)
    crossing = _crossing_lines(builder) if touches else {}
    for piece, others in neighbours.items():
        rects = [body_of(own)[1] for own in (piece, *others)]
        rects += crossing.get(body_of(piece)[0], ())
        extent = rect_at(start, rects[0])
        for axis in (0, 1):
            stops: list[tuple[int, Anchor]] = sorted(
                {(rect_at(start, rect)[k], rect[k]) for rect in rects for k in (axis, axis + 2)}
            )
            stops = [stop for stop in stops if extent[axis] <= stop[0] <= extent[axis + 2]]
            for (at, low), (further, high) in pairwise(stops):
                anchored.at_least(
                    axis, low, high, 0 if at == further else builder.diagram.edge_spacing
                )
                if at == further:
                    anchored.at_least(axis, high, low, 0)


def _crossing_lines(builder: ConstraintBuilder) -> dict[int, list[Frame]]:
    """By the body of a segment, the segments that cross it."""
    lines = {own.body: own.middle_line() for strokes in builder.segments for own in strokes}
    shadows, found = builder.anchored.shadows, defaultdict(list)
    for i, j in sorted(builder.problem.touching):
        a, b = shadows[i], shadows[j]
        if i in lines and j in lines and all(a[k] < b[k + 2] and b[k] < a[k + 2] for k in (0, 1)):
            found[i].append(lines[j])
            found[j].append(lines[i])
    return found
