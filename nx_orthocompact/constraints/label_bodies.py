"""Labels as bodies, each hung on the chains of what it names."""

from collections.abc import Sequence

from nx_orthocompact.constraints.anchors import (
    EDGE_LABEL,
    LABEL,
    AnchoredProblem,
    Frame,
    Stroke,
    moved,
)
from nx_orthocompact.constraints.draft import Draft, label_gap
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import STEP
from nx_orthocompact.model.diagram import LabelKey

_END_LABEL = 1  # the price of each unit from its end, against 2 for the length of an edge


def hang_title(anchored: AnchoredProblem, draft: Draft, g: int, frame: Frame) -> Frame:
    """It may slide along the top or the bottom of its frame."""
    group, gap = draft.diagram.groups[g], label_gap(draft.diagram)
    assert group.label
    (width, height), (x, bottom, _, top) = group.label, draft.frames[g]
    x = draft.titles.get(g, x + gap)
    left, low, y = anchored.chain(0, x), moved(frame[3], -gap - height), top - 1
    if group.label_below:
        low, y = moved(frame[1], gap), bottom + 1
    rect = left, low, moved(left, width), moved(low, height)
    anchored.body(rect, LABEL, (x, y, x, y))
    anchored.enclose(frame, rect, [gap] * 4)
    return rect


def hang_on_node(anchored: AnchoredProblem, draft: Draft, key: LabelKey, node: Frame) -> Frame:
    spot, box, size = draft.spots[key], draft.boxes[key[1]], draft.assignment.sizes[key[1]]

    def beside(axis: int) -> int:
        middle = 2 * spot.offset[axis] + spot.size[axis]
        if middle < 0:
            return box[axis] - 1
        return (
            box[axis + 2] + 1 if middle > 2 * size[axis] + 1 else (box[axis] + box[axis + 2]) // 2
        )

    shadow = [beside(0), beside(1)]
    shadow[spot.side & 1] = box[spot.side ^ 2] + STEP[spot.side][spot.side & 1]
    x, y = (moved(node[k], spot.offset[k]) for k in (0, 1))
    label = x, y, moved(x, spot.size[0]), moved(y, spot.size[1])
    # The body reaches further on the far side, so that the label is nearest to its node.
    rect, far = list(label), spot.side ^ 2
    rect[far] = moved(rect[far], STEP[spot.side][spot.side & 1] * label_gap(draft.diagram))
    anchored.body(rect, LABEL, (shadow[0], shadow[1], shadow[0], shadow[1]))
    return label


def hang_on_edge(
    anchored: AnchoredProblem, draft: Draft, key: LabelKey, strokes: Sequence[Stroke]
) -> Frame:
    """It may slide, as long as its middle stays beside the segment."""
    spot = draft.spots[key]
    stroke, axis = strokes[spot.segment], along(spot.side)
    gap = stroke.half + label_gap(draft.diagram)
    beside = moved(stroke.line, -gap - spot.size[1 - axis] if spot.side & 2 else gap)
    middle = anchored.chain(axis, spot.at)
    anchored.beyond(stroke.direction, stroke.start, middle, 0)
    anchored.beyond(stroke.direction, middle, stroke.stop, 0)
    if key[0] != "edge":
        anchored.pull(axis, stroke.start if key[0] == "tail" else stroke.stop, middle, _END_LABEL)
    corner = [beside, beside]
    corner[axis] = moved(middle, -(spot.size[axis] // 2))
    shadow = [anchored.shadows[stroke.body][1 - axis] + STEP[spot.side][1 - axis]] * 2
    shadow[axis] = spot.at
    x, y = corner
    label = x, y, moved(x, spot.size[0]), moved(y, spot.size[1])
    # A thick line holds its label further off, so other lines must be further off too.
    rect = [moved(side, stroke.half if i & 2 else -stroke.half) for i, side in enumerate(label)]
    body = anchored.body(rect, EDGE_LABEL, (shadow[0], shadow[1], shadow[0], shadow[1]))
    anchored.problem.may_touch(body, stroke.body)
    for i, away in ((spot.segment - 1, spot.side), (spot.segment + 1, spot.side ^ 2)):
        if 0 <= i < len(strokes) and strokes[i].direction == away:  # it turns from the label
            anchored.problem.may_touch(body, strokes[i].body)
    return label
