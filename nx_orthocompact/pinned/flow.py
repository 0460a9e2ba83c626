"""What the author said of flow and ranks, kept as far as pins and old places allow."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import networkx as nx

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.compaction.core.sliding import Slider, slide
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.pins import centre
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, flow_of


class Relation(NamedTuple):
    """The second node lies beyond the first in a direction, or level with it."""

    first: int
    second: int
    direction: int
    level: bool = False
    edge: int = -1  # the edge to name if this is not kept; none if it lies on a cycle

    def lead(self, a: Sequence[float], b: Sequence[float]) -> float:
        """By how much a box of the second is clear of a box of the first."""
        lead = b[self.direction] - a[self.direction ^ 2]
        return -lead if self.direction & 2 else lead


def relations_of(diagram: Diagram) -> list[Relation]:
    """Ranks first, and then edges in written order."""
    if not (layering := diagram.layering):
        flows = ((e, edge, flow_of(diagram, e)) for e, edge in enumerate(diagram.edges))
        return [Relation(*edge[:2], way, edge=e) for e, edge, way in flows if way is not None]
    found = [
        Relation(u, v, layering.direction, level=True)
        for rank in layering.ranks
        for u, v in pairwise(rank.nodes)
    ]
    rank_of = {v: i for i, rank in enumerate(layering.ranks) for v in rank.nodes}
    arcs = [
        arc
        for arc in layering.precedences
        if arc.span and arc.tail != arc.head and rank_of.get(arc.tail, -1) != rank_of.get(arc.head)
    ]
    cycles = nx.strongly_connected_components(nx.DiGraph([arc[:2] for arc in arcs]))
    cycle = {v: i for i, nodes in enumerate(cycles) for v in nodes}
    for tail, head, *_, e in arcs:
        named = -1 if cycle[tail] == cycle[head] else e
        found.append(Relation(tail, head, layering.direction, edge=named))
    return found


def follow(builder: ConstraintBuilder, relations: Sequence[Relation]) -> None:
    """Add the arcs of the relations that can hold, beginning with those that hold already."""
    problem = builder.problem
    for axis in (0, 1):
        at = problem.start[axis]
        arcs = [arc for r in relations if r.direction & 1 == axis for arc in _arcs(builder, r)]
        arcs.sort(key=lambda arc: at[arc[1]] - at[arc[0]] < arc[2])
        if arcs and (done := slide(Separation(problem), problem.start, axis, partial(_add, arcs))):
            kept, problem.start = done
            problem.arcs[axis].extend(kept)


def broken(relations: Sequence[Relation], boxes: Sequence[Rect]) -> list[Relation]:
    return [r for r in relations if not r.level and r.lead(boxes[r.first], boxes[r.second]) <= 0]


def _arcs(builder: ConstraintBuilder, relation: Relation) -> Iterator[Arc]:
    first, second, direction, level, _ = relation
    if level:
        (a, da), (b, db) = (centre(builder, v, direction & 1) for v in (first, second))
        yield from ((a, b, da - db), (b, a, db - da))
        return
    ends = builder.boxes[first][direction ^ 2], builder.boxes[second][direction]
    (a, da), (b, db) = ends[::-1] if direction & 2 else ends
    yield a, b, 1 + da - db


def _add(arcs: Sequence[Arc], slider: Slider) -> list[Arc]:
    return [arc for arc in arcs if arc[0] != arc[1] and not slider.add(*arc)]
