"""What the author said of the flow, the ranks and the order in them, judged from the boxes."""

import heapq
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.graphs import Partition, strong_components
from nx_orthocompact.model.layering import Layering, binding, extent_towards, lead, tree_of
from nx_orthocompact.model.losses import broken_flows, drawn_against
from nx_orthocompact.model.verify.faults import Violation

_FIRST, _LAST = ("min", "source"), ("max", "sink")


def check_said(diagram: Diagram, placement: Placement) -> Iterator[Violation]:
    lost = list(broken_flows(diagram, placement.boxes))
    # That report says that the drawing is not layered at all.
    if not any(item.constraint == "style" for item in placement.unmet):
        lost += unsaid(diagram, placement.boxes)
    for loss in lost:
        yield Violation(f"the {loss.constraint} is not kept at {loss.at}", [loss])


def unsaid(diagram: Diagram, boxes: Sequence[Rect]) -> list[Unmet]:
    """The flow, ranks and orders of the diagram's layering that these boxes do not keep."""
    if not (layering := diagram.layering):
        return []
    # Pins and an earlier drawing decide the distances, and how a tree is arranged.
    is_placed = diagram.earlier is not None or any(node.pin for node in diagram.nodes)
    places = _Places(layering, boxes)
    found = list(_against_the_flow(diagram, layering, boxes, is_placed))
    found += _off_rank(layering, places)
    found += _not_alone(layering, places)
    for row in layering.orders:
        found += _out_of_order(row, places)
    if diagram.directed:
        found += _flat_edges_backwards(layering, places)
    if not is_placed and not diagram.groups:
        found += _untidy_tree(layering, places)
    return list(dict.fromkeys(found))


class _Places:
    """Where the nodes are, as if the flow ran down. Centres are doubled, so that they are whole."""

    def __init__(self, layering: Layering, boxes: Sequence[Rect]) -> None:
        self.count = len(boxes)
        self.spans = [extent_towards(box, layering.direction) for box in boxes]
        self.along = [start + stop for start, stop in self.spans]
        self.across = [sum(extent_towards(box, layering.across)) for box in boxes]
        # Doubled too, and without the border, so that one node may start where another stops.
        self.insides = [
            (2 * start + 1, 2 * stop - 1) if start < stop else (2 * start, 2 * stop)
            for start, stop in self.spans
        ]

    def is_at(self, v: int, level: int) -> bool:
        """The centres of a node of odd size and one of even size are half a unit apart at best."""
        return abs(self.along[v] - level) <= 1

    def are_side_by_side(self, u: int, v: int) -> bool:
        (start, stop), (other_start, other_stop) = self.insides[u], self.insides[v]
        return start <= other_stop and other_start <= stop


def _against_the_flow(
    diagram: Diagram, layering: Layering, boxes: Sequence[Rect], is_placed: bool
) -> Iterator[Unmet]:
    for i in binding(layering, len(boxes)):
        tail, head, span, _, e = layering.precedences[i]
        least = 1 if is_placed else layering.distance(span)
        if lead(boxes[tail], boxes[head], layering.direction) >= least:
            continue
        if e < 0:
            yield Unmet("rank", head)
        elif not drawn_against(diagram, e, tail, head, layering.direction):
            yield Unmet("flow", e)


def _off_rank(layering: Layering, places: _Places) -> Iterator[Unmet]:
    first, last = min(places.along, default=0), max(places.along, default=0)
    for nodes, kind in layering.ranks:
        level = first if kind in _FIRST else last if kind in _LAST else places.along[nodes[0]]
        yield from (Unmet("rank", v) for v in nodes if not places.is_at(v, level))


def _not_alone(layering: Layering, places: _Places) -> Iterator[Unmet]:
    """No stranger reaches the centre line of a source or a sink.

    Nodes that the author has put level with one are no strangers.
    """
    ranks = _merged_ranks(layering, places.count)
    for wanted in ("source", "sink"):
        alone = [rank.nodes[0] for rank in layering.ranks if rank.kind == wanted]
        if not alone:
            continue
        own, line = ranks.find(alone[0]), places.along[alone[0]]
        strangers = (places.insides[v] for v in range(places.count) if ranks.find(v) != own)
        if any(start <= line <= stop for start, stop in strangers):
            yield Unmet("rank", alone[0])


def _merged_ranks(layering: Layering, count: int) -> Partition:
    """Ranks with a node in common are one, and so are all first ranks and all last ones."""
    rows = [rank.nodes for rank in layering.ranks]
    for kinds in (_FIRST, _LAST):
        rows.append([rank.nodes[0] for rank in layering.ranks if rank.kind in kinds])
    merged = Partition(count)
    for row in rows:
        for u, v in pairwise(row):
            merged.union(u, v)
    return merged


def _out_of_order(row: Sequence[int], places: _Places) -> Iterator[Unmet]:
    """The nodes that stand before one that the row has before them, and that is beside them.

    A line sweeps along the flow. Each node that it reaches is compared with its two neighbours,
    in the row's order, among those that the line still cuts.
    """
    cut: list[int] = []  # positions in the row, rising
    stops: list[tuple[int, int]] = []
    for i in sorted(range(len(row)), key=lambda i: places.insides[row[i]][0]):
        start, stop = places.insides[row[i]]
        while stops and stops[0][0] < start:
            del cut[bisect_left(cut, heapq.heappop(stops)[1])]
        at = bisect_left(cut, i)
        cut.insert(at, i)
        heapq.heappush(stops, (stop, i))
        for before, after in pairwise(cut[max(0, at - 1) : at + 2]):
            if places.across[row[before]] > places.across[row[after]]:
                yield Unmet("order", row[after])


def _flat_edges_backwards(layering: Layering, places: _Places) -> Iterator[Unmet]:
    """An edge within a rank, or with no span, runs the way in which a layer is read.

    It binds nothing if its ends are not side by side, or if it is on a cycle of such edges and of
    the stated orders: as with the flow, no drawing could then keep them all.
    """
    ranks = _merged_ranks(layering, places.count)
    flat = [
        (tail, head)
        for tail, head, span, *_ in layering.precedences
        if not span or ranks.find(tail) == ranks.find(head)
        if places.are_side_by_side(tail, head)
    ]
    backwards = [(u, v) for u, v in flat if places.across[u] > places.across[v]]
    if not backwards:
        return
    stated = [
        (u, v)
        for row in layering.orders
        for u, v in pairwise(sorted(row, key=lambda v: places.along[v]))
        if places.are_side_by_side(u, v)
    ]
    component = strong_components(places.count, flat + stated)
    yield from (Unmet("order", v) for u, v in backwards if component[u] != component[v])


def _untidy_tree(layering: Layering, places: _Places) -> Iterator[Unmet]:
    """Siblings in a tree are level and in order, unless the author has a say in that."""
    if layering.ranks or layering.orders or any(p.span != 1 for p in layering.precedences):
        return
    if not (tree := tree_of(layering, places.count)):
        return
    towards_parent = 1 if tree.upwards else 0
    for children in tree.children.values():
        for u, v in pairwise(children):
            own, other = places.spans[u], places.spans[v]
            if own[towards_parent] != other[towards_parent] and sum(own) != sum(other):
                yield Unmet("rank", v)
            if places.across[u] > places.across[v]:
                yield Unmet("order", v)
