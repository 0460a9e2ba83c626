"""The room of a title that its painter may centre stays free while the drawing is compacted."""

from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.model.compass import NORTH


def keep_title_strips(builder: ConstraintBuilder, across: int) -> None:
    """No line runs along the strip of such a title, and those that cross it stay off its middle.

    The start has left the middle free only if the title lies `across` the flow.
    """
    for g, group in enumerate(builder.diagram.groups):
        if group.label and group.label_middle and not group.label_below:
            _keep_below(builder, g, group.label[1] + 2 * label_gap(builder.diagram))
            for line in _through_the_top(builder, g) if across == 0 else ():
                _keep_off_middle(builder, g, line, group.label[0])


def _keep_below(builder: ConstraintBuilder, g: int, depth: int) -> None:
    left, bottom, right, top = builder.draft.frames[g]
    for stroke in (stroke for strokes in builder.segments for stroke in strokes):
        x0, y0, x1, y1 = builder.anchored.shadows[stroke.body]
        if y0 == y1 and bottom < y0 <= top - depth and x0 <= right and left <= x1:
            builder.anchored.at_least(1, stroke.line, builder.frames[g][3], depth)


def _through_the_top(builder: ConstraintBuilder, g: int) -> list[Anchor]:
    """The lines that cross it, and the middles of the nodes that stand on it."""
    left, _, right, top = builder.draft.frames[g]
    lines = []
    for stroke in (stroke for strokes in builder.segments for stroke in strokes):
        x, low, _, high = builder.anchored.shadows[stroke.body]
        if low < top < high and left < x < right:
            lines.append(stroke.line)
    for v, side in builder.on_frames.items():
        if side == NORTH and builder.diagram.nodes[v].group == g:
            lines.append(moved(builder.boxes[v][0], builder.draft.assignment.sizes[v][0] // 2))
    return lines


def _keep_off_middle(builder: ConstraintBuilder, g: int, line: Anchor, width: int) -> None:
    """It comes no nearer to the frame's far side, and gets no further from the near one."""
    left, _, right, _ = builder.frames[g]
    start = builder.problem.start[0]
    low, own, high = (start[chain] + offset for chain, offset in (left, line, right))
    before, after = own - low, high - own
    if after - before >= width:
        builder.anchored.at_least(0, line, left, -before)
        builder.anchored.at_least(0, line, right, after)
    elif before - after >= width:
        builder.anchored.at_least(0, left, line, before)
        builder.anchored.at_least(0, right, line, -after)
