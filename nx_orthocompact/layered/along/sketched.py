"""The rows of a right-angled sketch, held while it is pushed apart to keep its gaps."""

from itertools import pairwise

from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.model.layering import Layering, tree_of


def hold_rows(layering: Layering, count: int, builder: ConstraintBuilder, zoom: int) -> None:
    """Along the flow none of the first `count` nodes come nearer, and level ones stay level."""
    axis, anchored = layering.direction & 1, builder.anchored
    boxes = [[at // zoom for at in box[axis::2]] for box in builder.draft.boxes]
    starts = [box[axis] for box in builder.boxes]

    def keep_distance(u: int, v: int) -> None:
        anchored.at_least(axis, starts[u], starts[v], boxes[v][0] - boxes[u][0])

    for u, v in pairwise(sorted(range(count), key=lambda v: sum(boxes[v]))):
        keep_distance(u, v)
        if sum(boxes[v]) - sum(boxes[u]) <= 1:
            keep_distance(v, u)
    tree = tree_of(layering, count)
    for children in tree.children.values() if tree else ():
        for u, v in pairwise(children):
            if boxes[u][0] == boxes[v][0] or boxes[u][1] == boxes[v][1]:
                keep_distance(u, v)
                keep_distance(v, u)
