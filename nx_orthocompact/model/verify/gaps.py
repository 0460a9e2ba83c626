"""Nothing lies on anything else, and everything keeps its gap.

In each pair of parts, `a` is the one that is listed first: a node before a segment, a segment
before the side of a frame, and all of them before a label.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.model.borders import sides_taken
from nx_orthocompact.model.contacts import Touch
from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.overlaps import Ints, meeting_pairs
from nx_orthocompact.model.trunks import Branching
from nx_orthocompact.model.verify.ends import nodes_with_spans
from nx_orthocompact.model.verify.faults import BadDrawing, Violation
from nx_orthocompact.model.verify.frames import squeezed
from nx_orthocompact.model.verify.parts import (
    BORDER,
    EDGE_LABEL,
    NODE,
    NODE_LABEL,
    SEGMENT,
    TITLE,
    Parts,
    columns_of,
)

Bools = NDArray[np.bool_]
_Part = tuple[int, int]  # a kind and an owner

_NAMES = "node", "edge", "the frame of group", "label of node", "label of edge", "title of group"
_PAIRS_AT_ONCE = 1 << 18  # bounds the memory


class _Pairs:
    """How the two parts of each pair lie to each other."""

    def __init__(self, columns: Ints, first: Ints, second: Ints) -> None:
        self.a = a = Parts.of(columns.take(first, 1))
        self.b = b = Parts.of(columns.take(second, 1))
        overlaps = np.minimum(a.high, b.high) - np.maximum(a.low, b.low)
        self.gaps = np.maximum(a.low - b.high, b.low - a.high)  # by axis
        self.gap = np.maximum(self.gaps[0], self.gaps[1])
        self.share_a_stretch = np.maximum(overlaps[0], overlaps[1]) > 0
        self.are_segments = (a.kind == SEGMENT) & (b.kind == SEGMENT)
        self.are_consecutive = (second == first + 1) & (a.owner == b.owner)
        self.cross = self.are_segments & (self.gap < 0) & ~self.share_a_stretch
        # The nodes at which both end, or that one of them is; else -1. Straight edges may have two.
        at_tail = np.where((a.tail == b.tail) | (a.tail == b.head), a.tail, -1)
        at_head = np.where((a.head == b.tail) | (a.head == b.head), a.head, -1)
        self.common_nodes = at_tail, at_head
        self.at_one_node = (at_tail >= 0) | (at_head >= 0)

    def chosen(self, mask: Bools) -> Iterator[tuple[_Part, _Part]]:
        """The kinds and owners of some pairs, each of them once."""
        columns = self.a.kind, self.a.owner, self.b.kind, self.b.owner
        rows = zip(*(column[mask].tolist() for column in columns))
        for kind, owner, other_kind, other_owner in dict.fromkeys(rows):
            yield (kind, owner), (other_kind, other_owner)


def check_gaps(
    branching: Branching, pieces: Placement, touching: set[Touch]
) -> tuple[list[Violation], int]:
    """The gaps that are too narrow, and the number of crossings."""
    diagram = branching.diagram()
    columns = columns_of(diagram, pieces)
    widths = np.array([edge.width for edge in diagram.edges], np.int64)
    widest = max(diagram.spacing, diagram.edge_spacing, 1)
    if pieces.labels:
        widest = max(widest, diagram.label_spacing, int(Parts.of(columns).rival_gap.max()))
    # On the unit grid two parts keep their gap if they do not touch.
    has_gaps = widest > 1 or widths.any() or bool(pieces.labels)
    first, second = _near_pairs(diagram, Parts.of(columns), widths, widest)
    if touching:
        first, second = _without_touches(branching, columns, first, second, touching)

    frames_under = np.full(len(diagram.nodes), -1)
    for v in sides_taken(diagram, pieces.boxes, pieces.frames):
        frames_under[v] = diagram.nodes[v].group
    violations: list[Violation] = []
    crossings = 0
    for at in range(0, len(first), _PAIRS_AT_ONCE):
        batch = slice(at, at + _PAIRS_AT_ONCE)
        pairs = _Pairs(columns, first[batch], second[batch])
        _refuse_collisions(branching, pairs, frames_under)
        crossings += int(pairs.cross.sum())
        if has_gaps:
            too_near = pairs.gap < _wanted_gaps(diagram, pairs, widths)
            violations += (_violation(branching, a, b) for a, b in pairs.chosen(too_near))
    return violations, crossings


def _without_touches(
    branching: Branching, columns: Ints, first: Ints, second: Ints, touching: set[Touch]
) -> tuple[Ints, Ints]:
    """The pairs but for those that touch as the given drawing has it."""
    given = {
        frozenset((NODE if segment < 0 else SEGMENT, owner) for owner, segment in touch)
        for touch in touching
    }
    pairs, keep = _Pairs(columns, first, second), np.ones(len(first), np.bool_)
    for i in (pairs.gap == 0).nonzero()[0].tolist():
        parts = ((int(side.kind[i]), int(side.owner[i])) for side in (pairs.a, pairs.b))
        keep[i] = frozenset(_of_whole(branching, part) for part in parts) not in given
    return first[keep], second[keep]


def _halves(parts: Parts, widths: Ints) -> Ints:
    """Half of the thickness of each part's line."""
    halves = np.zeros_like(parts.kind)
    is_segment = parts.kind == SEGMENT
    halves[is_segment] = widths[parts.owner[is_segment]] // 2
    return halves


def _near_pairs(diagram: Diagram, parts: Parts, widths: Ints, widest: int) -> tuple[Ints, Ints]:
    """The pairs whose borders are less than the widest gap apart."""
    halves = _halves(parts, widths)
    rects = np.vstack((parts.low - halves, parts.high + halves + widest - 1)).T
    # Without crossings or wide gaps, a part meets only a few others.
    is_planar = bool(diagram.edges) and diagram.edges[0].shape is not None
    is_sparse = is_planar and widest == 1 and not widths.any()
    return meeting_pairs(rects, 12 * len(rects) if is_sparse else None)


def _refuse_collisions(branching: Branching, pairs: _Pairs, frames_under: Ints) -> None:
    """`frames_under` has for each node the frame that it stands on, or -1."""
    a, b = pairs.a, pairs.b
    touch, at_one_node = pairs.gap == 0, pairs.at_one_node
    # Two segments may meet in a point at their common node, or at the bend between them.
    is_joint = touch & ~pairs.share_a_stretch & (at_one_node | pairs.are_consecutive)
    is_crossing = pairs.cross & (a.owner != b.owner)
    is_fine = pairs.gap > 0
    is_fine |= pairs.are_segments & (is_joint | is_crossing)
    is_fine |= (a.kind == NODE) & (b.kind == SEGMENT) & touch & at_one_node
    is_fine |= (a.kind != NODE) & (b.kind == BORDER) & ~pairs.share_a_stretch
    is_fine |= (a.kind == NODE) & (b.kind == BORDER) & (frames_under[a.tail] == b.owner)
    is_fine |= (b.kind >= NODE_LABEL) & touch
    if is_fine.all():
        return
    colliding = [
        (_of_whole(branching, a), _of_whole(branching, b)) for a, b in pairs.chosen(~is_fine)
    ]
    edges = {owner for pair in colliding for kind, owner in pair if kind == SEGMENT}
    one, other = colliding[0]
    fault = f"{_name(one)} runs into {'itself' if one == other else _name(other)}"
    raise BadDrawing(fault, sorted(edges))


def _wanted_gaps(diagram: Diagram, pairs: _Pairs, widths: Ints) -> Ints:
    """The least distance for each pair, measured to the middle of a line."""
    a, b = pairs.a, pairs.b
    halves = _halves(a, widths) + _halves(b, widths)
    # A pair that no rule speaks of is far enough apart as it is.
    wanted: Ints = pairs.gap.copy()
    wanted[b.kind == NODE] = diagram.spacing

    beside = _run_side_by_side(pairs)
    wanted[beside] = diagram.edge_spacing + halves[beside]
    if diagram.port_spacing:
        at_spans = np.isin(pairs.common_nodes, sorted(nodes_with_spans(diagram))).any(axis=0)
        squeezed_ends = beside & at_spans
        least = min(diagram.port_spacing, diagram.edge_spacing)
        wanted[squeezed_ends] = least + halves[squeezed_ends]

    labelled = b.kind >= NODE_LABEL
    # A line is thick across its direction only, so a label beyond its end needs no more room.
    gap_along = np.where(a.low[1] == a.high[1], pairs.gaps[0], pairs.gaps[1])
    thickness = np.where(gap_along < diagram.label_spacing, halves, 0)
    wanted[labelled] = diagram.label_spacing + thickness[labelled]
    could_own = (a.kind == NODE) & (b.kind == NODE_LABEL)
    could_own |= (a.kind == SEGMENT) & (b.kind == EDGE_LABEL)
    rivals = could_own & (a.owner != b.owner)
    wanted[rivals] = np.maximum(wanted, b.rival_gap)[rivals]
    return wanted


def _run_side_by_side(pairs: _Pairs) -> Bools:
    """Does a segment pass a node, or run along another segment or the side of a frame?"""
    a, b = pairs.a, pairs.b
    b_is_level = b.low[1] == b.high[1]
    are_abreast = np.where(b_is_level, pairs.gaps[0], pairs.gaps[1]) < 0
    are_parallel = (a.low[1] == a.high[1]) == b_is_level
    passes_node = (a.kind == NODE) & (b.kind == SEGMENT) & ~pairs.at_one_node
    follows_line = (a.kind == SEGMENT) & (b.kind <= BORDER) & are_parallel
    result: Bools = are_abreast & (passes_node | follows_line)
    return result


def _violation(branching: Branching, a: _Part, b: _Part) -> Violation:
    """A label gives way before an edge does, and an edge before a node or a frame."""
    a, b = _of_whole(branching, a), _of_whole(branching, b)
    losses = [Unmet("node label", owner) for kind, owner in (a, b) if kind == NODE_LABEL]
    losses += [Unmet("edge label", owner) for kind, owner in (a, b) if kind == EDGE_LABEL]
    if not losses:
        losses = [Unmet("edge gap", owner) for kind, owner in (a, b) if kind == SEGMENT]
    if not losses:
        losses = [Unmet("node gap", owner) for kind, owner in (a, b) if kind == NODE]
    if not losses and b[0] == TITLE:
        losses = squeezed(branching.whole, b[1])
    return Violation(f"{_name(a)} is too near {_name(b)}", losses)


def _of_whole(branching: Branching, part: _Part) -> _Part:
    """A piece of a trunk goes by the name of one of its edges."""
    kind, owner = part
    return (kind, branching.edge_in(owner)) if kind == SEGMENT else part


def _name(part: _Part) -> str:
    return f"{_NAMES[part[0]]} {part[1]}"
