"""Everything in a drawing as one table of rectangles, so that arrays can compare them."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.rectangles import border, hull
from nx_orthocompact.model.verify.geometry import gap_between, table
from nx_orthocompact.model.verify.labels import is_as_asked, reach, thickest_ends

# Nodes are listed first, then segments, then the sides of frames, and the labels last.
NODE, SEGMENT, BORDER, NODE_LABEL, EDGE_LABEL, TITLE = range(6)


class Parts(NamedTuple):
    """Each array has one entry for each part. `low` and `high` have a row for each axis."""

    low: Ints
    high: Ints
    kind: Ints
    owner: Ints  # a node, an edge or a group
    tail: Ints  # the node itself, or the node at which a segment starts its edge; else -1
    head: Ints  # the node at which a segment ends its edge, or -1
    # For a label, the gap from nodes or edges that it does not name, so that its own is nearest.
    rival_gap: Ints

    @classmethod
    def of(cls, columns: Ints) -> "Parts":
        return cls(columns[0:2], columns[2:4], *columns[4:])


def columns_of(diagram: Diagram, placement: Placement) -> Ints:
    """The arrays of `Parts` as the rows of one array. The diagram's trunks must be edges."""
    columns = table(_rows(diagram, placement), 9).T.copy()
    first, second = columns[0:2].copy(), columns[2:4].copy()
    columns[0:2], columns[2:4] = np.minimum(first, second), np.maximum(first, second)
    return columns


def _rows(diagram: Diagram, placement: Placement) -> Iterator[tuple[int, ...]]:
    for v, (node, box) in enumerate(zip(diagram.nodes, placement.boxes)):
        if node.kind != "branch" and not node.stand_in:
            yield box[0], box[1], box[2], box[3], NODE, v, v, -1, 0
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        first, last = edge.ends
        tail = edge.tail if first.frame < 0 else -1
        head = edge.head if last.frame < 0 else -1
        x0, y0 = route[0]
        for x1, y1 in route[1:-1]:
            yield x0, y0, x1, y1, SEGMENT, e, tail, -1, 0
            x0, y0, tail = x1, y1, -1
        yield x0, y0, route[-1][0], route[-1][1], SEGMENT, e, tail, head, 0
    for g, frame in enumerate(placement.frames):
        for p, q in pairwise(border(frame)):
            yield *p, *q, BORDER, g, -1, -1, 0
    if placement.labels:
        yield from _label_rows(diagram, placement)


def _label_rows(diagram: Diagram, placement: Placement) -> Iterator[tuple[int, ...]]:
    """A label that is out of reach is at fault already, so no rival gap is wider than that."""
    thickest = thickest_ends(diagram)
    for (kind, i), rect in placement.labels.items():
        if kind == "group":
            yield *rect, TITLE, i, -1, -1, 0
        elif kind == "node":
            own = gap_between(rect, placement.boxes[i])
            is_free = is_as_asked(diagram, placement, i) or own > reach(diagram, thickest[i])
            yield *rect, NODE_LABEL, i, -1, -1, 0 if is_free else own - thickest[i] // 2
        else:
            route = placement.routes[i]
            own = min(gap_between(rect, hull(segment)) for segment in pairwise(route))
            rival_gap = min(own, reach(diagram, diagram.edges[i].width)) + 1
            yield *rect, EDGE_LABEL, i, -1, -1, rival_gap
