"""Lines and points of different parts that touch in a given drawing go on touching."""

from collections import defaultdict
from collections.abc import Collection
from itertools import pairwise

from nx_orthocompact.constraints.anchors import Anchor, Frame, rect_at
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.model.contacts import Piece, Touch


def hold_touches(builder: ConstraintBuilder, touches: Collection[Touch]) -> None:
    """The ends of all that touch a piece keep their order on it, as the draft has it."""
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
    for piece, others in neighbours.items():
        rects = [body_of(own)[1] for own in (piece, *others)]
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
