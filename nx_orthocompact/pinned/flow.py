"""What the author said of flow and ranks, kept as far as pins and old places allow."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.compaction.core.sliding import Slider, slide
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.pins import centre
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, flow_of
from nx_orthocompact.model.layering import binding, lead
from nx_orthocompact.model.losses import drawn_against
from nx_orthocompact.pinned import tuning


class Relation(NamedTuple):
    """The second node lies beyond the first in a direction, or level with it."""

    first: int
    second: int
    direction: int
    level: bool = False
    edge: int = -1  # the edge to name if this is not kept
    gap: int = 1  # wanted between the two; less will do
    weak: bool = False  # nobody insists on it, so it comes last and is not reported

    @property
    def price(self) -> float:
        return tuning.WEAK_FLOW if self.weak else tuning.AGAINST_FLOW

    def lead(self, a: Sequence[float], b: Sequence[float]) -> float:
        """By how much a box of the second is clear of a box of the first."""
        return lead(a, b, self.direction)


def relations_of(diagram: Diagram) -> list[Relation]:
    """What is said of the diagram, less what an earlier drawing has already decided against."""
    return [
        r
        for r in _said(diagram)
        if r.edge < 0 or not drawn_against(diagram, r.edge, r.first, r.second, r.direction)
    ]


def _said(diagram: Diagram) -> list[Relation]:
    """Ranks first, and then edges in written order."""
    if not (layering := diagram.layering):
        flows = ((e, edge, flow_of(diagram, e)) for e, edge in enumerate(diagram.edges))
        return [
            Relation(*edge[:2], way, edge=e, weak=abs(edge.flow) < 2)
            for e, edge, way in flows
            if way is not None
        ]
    found = [
        Relation(u, v, layering.direction, level=True)
        for rank in layering.ranks
        for u, v in pairwise(rank.nodes)
    ]
    rank_of = {v: i for i, rank in enumerate(layering.ranks) for v in rank.nodes}
    for row in layering.orders:
        pairs = ((u, v) for u, v in pairwise(row) if rank_of.get(u, -1) == rank_of.get(v))
        found += (Relation(u, v, layering.across, weak=True) for u, v in pairs)
    if diagram.directed and not layering.orders:
        flat = (p for p in layering.precedences if rank_of.get(p.tail, -1) == rank_of.get(p.head))
        found += (Relation(p.tail, p.head, layering.across, weak=True) for p in flat)
    bound = set(binding(layering, len(diagram.nodes)))
    for i, (tail, head, span, _, e) in enumerate(layering.precedences):
        if span and tail != head and rank_of.get(tail, -1) != rank_of.get(head):
            gap = max(1, span * layering.gap)
            found.append(Relation(tail, head, layering.direction, False, e, gap, i not in bound))
    # Children of one parent look best in a row, unless both have their places already.
    parents = Counter(p.head for p in layering.precedences)
    places, last = diagram.earlier.pos if diagram.earlier else (), dict[tuple[int, int], int]()
    for tail, head, span, *_ in layering.precedences:
        if span and parents[head] == 1 and head not in rank_of:
            pair = last.get((tail, span), head), head
            last[tail, span] = head
            if pair[0] != head and not all(
                diagram.nodes[v].pin or (places and places[v]) for v in pair
            ):
                found.append(Relation(*pair, layering.direction, level=True, weak=True))
    # The layers of an earlier drawing stay layers.
    axis = layering.direction & 1
    known = sorted((place[axis], place[1 - axis], v) for v, place in enumerate(places) if place)
    for (at, _, u), (other, _, v) in pairwise(known):
        if at == other:
            found.append(Relation(u, v, layering.direction, level=True, weak=True))
    return found


def follow(builder: ConstraintBuilder, relations: Sequence[Relation]) -> None:
    """Add the arcs of the relations that can hold, beginning with those that hold already."""
    problem = builder.problem
    for axis in (0, 1):
        at = problem.start[axis]
        own = (r for r in relations if r.direction & 1 == axis)
        ranked = [
            ((r.weak, at[b] - at[a] < weight), (a, b, weight))
            for r in own
            for a, b, weight in _arcs(builder, r)
        ]
        arcs = [arc for _, arc in sorted(ranked, key=lambda entry: entry[0])]
        if arcs and (done := slide(Separation(problem), problem.start, axis, partial(_add, arcs))):
            kept, problem.start = done
            problem.arcs[axis].extend(kept)


def broken(relations: Sequence[Relation], boxes: Sequence[Rect]) -> list[Relation]:
    def holds(r: Relation) -> bool:
        a, b, axis = boxes[r.first], boxes[r.second], r.direction & 1
        if r.level:
            return abs(a[axis] + a[axis + 2] - b[axis] - b[axis + 2]) <= 1
        return r.lead(a, b) > 0

    return [r for r in relations if not r.weak and not holds(r)]


def _arcs(builder: ConstraintBuilder, relation: Relation) -> Iterator[Arc]:
    first, second, direction, level, _, gap, _ = relation
    if level:
        (a, da), (b, db) = (centre(builder, v, direction & 1) for v in (first, second))
        yield from ((a, b, da - db), (b, a, db - da))
        return
    ends = builder.boxes[first][direction ^ 2], builder.boxes[second][direction]
    (a, da), (b, db) = ends[::-1] if direction & 2 else ends
    yield from ((a, b, least + da - db) for least in sorted({1, gap}))


def _add(arcs: Sequence[Arc], slider: Slider) -> list[Arc]:
    return [arc for arc in arcs if arc[0] != arc[1] and not slider.add(*arc)]
