"""Where hubs stand in their fans is settled before any line is straightened.

Otherwise a hub would be drawn onto whichever member is a little nearer.
"""

from collections.abc import Sequence

from nx_orthocompact.compaction.core.problem import HIGH, LOW, Arc
from nx_orthocompact.constraints.anchors import Anchor
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.across.spacing import Spacing, at_least, tie
from nx_orthocompact.layered.across.system import System
from nx_orthocompact.layered.layers.fans import Fans, is_centred
from nx_orthocompact.layered.layers.graph import LayeredGraph
from nx_orthocompact.layered.sides.labels import line_gap


def settle_hubs(
    graph: LayeredGraph,
    fans: Fans,
    spacing: Spacing,
    system: System,
    values: Sequence[int],
    widest: float,
) -> bool:
    """A centred hub stays between two members, or comes in line with one that it is nearly over.

    `values` is a solution of the system. Returns whether it has ceased to be one.
    """

    def at(anchor: Anchor) -> int:
        return values[anchor[0]] + anchor[1]

    gap, held, aligned = line_gap(graph.diagram), list[Arc](), []
    for fan in (fan for fan in fans.centred if fan.private):
        own = spacing.anchors[graph.nodes[fan.hub]]
        row = sorted((spacing.anchors[graph.nodes[v]] for v in fan.members), key=at)
        before, after = at(own) - at(row[0]), at(row[-1]) - at(own)
        if not (is_centred(before, after) and before):
            continue
        left = [member for member in row if at(member) <= at(own)][-1]
        right = next(member for member in row if at(member) > at(own))
        near, far = sorted((at(own) - at(left), at(right) - at(own)))
        if 3 * near > far:
            held += at_least(left, own, near), at_least(own, right, near)
            continue
        least = min(before, after, gap)
        held += at_least(row[0], own, least), at_least(own, row[-1], least)
        if 0 < near <= tuning.HUB_SNAP * gap:
            aligned.append((own, left if at(own) - at(left) == near else right, near))
    system.hold(held, values)
    width = values[HIGH] - values[LOW]
    moved = [system.attempt(tie(a, b), min(width + near, widest)) for a, b, near in aligned]
    return any(moved)
