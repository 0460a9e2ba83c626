"""The first drawing at its true length: one-dimensional compaction along the flow.

The places across the flow stay. A layer becomes a row, unless frames or very deep nodes make that
dear. What is free to move along the flow ends in the middle of its range.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from statistics import median
from typing import Any, NamedTuple

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.paths import ConstraintGraph, in_order
from nx_orthocompact.compaction.core.problem import HIGH, LOW, Arc, Coordinates
from nx_orthocompact.compaction.core.tension import least_tension
from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.across.spacing import tie
from nx_orthocompact.layered.along.air import Air
from nx_orthocompact.model.layering import Layering, Tree
from nx_orthocompact.model.overlaps import Ints


class Level(NamedTuple):
    """Two nodes that are level by their centres, their starts or their ends."""

    first: int
    second: int
    anchors: tuple[Anchor, Anchor]


class Stacking(NamedTuple):
    at: Coordinates
    levels: Sequence[Level]  # those that are kept


def levels_in(builder: ConstraintBuilder, axis: int, count: int) -> list[Level]:
    """Among the first `count` nodes: neighbours in one frame, and then neighbours in any."""
    start, nodes = builder.problem.start, builder.diagram.nodes
    from_left = sorted(range(count), key=lambda v: builder.draft.boxes[v][1 - axis])
    found: dict[tuple[int, int], Level] = {}
    for by_frame in (True, False):
        for part in (0.5, 0, 1):
            rows: dict[tuple[int, int], list[tuple[int, Anchor]]] = defaultdict(list)
            for v in from_left:
                depth = builder.draft.assignment.sizes[v][axis]
                chain, offset = anchor = moved(builder.boxes[v][axis], int(part * depth))
                rows[start[axis][chain] + offset, by_frame and nodes[v].group].append((v, anchor))
            for row in rows.values():
                for (u, a), (v, b) in pairwise(row):
                    found.setdefault((u, v), Level(u, v, (a, b)))
    return list(found.values())


def stated_levels(layering: Layering, tree: Tree | None) -> Iterator[tuple[int, int]]:
    """The pairs of nodes that the author wants level, and siblings in a tree."""
    rows = [rank.nodes for rank in layering.ranks]
    rows += [p[:2] for p in layering.precedences if not p.span]
    rows += tree.children.values() if tree else ()
    return (pair for row in rows for pair in pairwise(row))


def stacked(
    builder: ConstraintBuilder,
    axis: int,
    levels: Sequence[Level],
    air: Air,
    shortest: bool,
) -> Stacking:
    """The builder's start is a first drawing. For the `shortest`, no row is worth any length."""
    nodes, spacing = builder.diagram.nodes, builder.diagram.spacing
    within = [own for own in levels if nodes[own.first].group == nodes[own.second].group]
    between = [own for own in levels if nodes[own.first].group != nodes[own.second].group]
    stack = _Stack(builder, axis, air)
    if shortest or _has_deep_nodes(builder, axis):
        kept = stack.keep_cheap(within, 0 if shortest else tuning.ROW * spacing)
    else:
        kept = stack.keep(within)
    at = stack.settled()

    def step(level: Level) -> int:
        (a, p), (b, q) = level.anchors
        return abs(at[axis][a] + p - at[axis][b] - q)

    near = sorted((own for own in between if step(own) <= tuning.NEAR * spacing), key=step)
    across_frames = stack.keep_cheap(near, 0 if shortest else tuning.NEAR * spacing)
    if any(map(step, across_frames)):
        at = stack.settled()
    return Stacking(at, kept + across_frames)


def _has_deep_nodes(builder: ConstraintBuilder, axis: int) -> bool:
    nodes, spacing = builder.diagram.nodes, builder.diagram.spacing
    depths = [node.size[axis] for node in nodes if node.kind in ("box", "diamond")] or [0]
    return max(depths) > median(depths) + tuning.DEEP * spacing


class _Stack:
    """The constraints along the flow. Bodies that collide are parted as in the first drawing."""

    def __init__(self, builder: ConstraintBuilder, axis: int, air: Air) -> None:
        self.axis = axis
        tight = [(own[axis][0], own[axis + 2][0], 0, tuning.PULL_FRAME) for own in builder.frames]
        self.pulls = builder.problem.pulls[axis] + tight
        self.separation = Separation(builder.problem)
        self.first = self.separation.framed(builder.problem.start)
        self.separation.check(self.first)
        self.order = in_order(self.first[axis])
        margins, arcs = self.separation.margins[axis], builder.problem.arcs[axis]
        self.graph = ConstraintGraph(*margins, arcs, self.order, self.first[axis])
        facing = self.separation.facing(self.first)
        self._part(facing)
        self._extend(
            o[1:] for o in air.options(self.separation, facing, self.first) if o[0] == axis
        )

    def keep(self, levels: Sequence[Level]) -> list[Level]:
        self._extend(arc for level in levels for arc in tie(*level.anchors))
        return list(levels)

    def keep_cheap(self, levels: Sequence[Level], most: float) -> list[Level]:
        """Those that each make the drawing no more than this much longer."""
        graph, kept = self.graph, []
        while levels and self._part(self.separation.conflicts(self._with(graph.least()))):
            pass
        for level in levels:
            arcs = tie(*level.anchors)
            if all(graph.span_with(*arc) <= graph.span + most for arc in arcs):
                for arc in arcs:
                    graph.add(*arc)
                kept.append(level)
        return kept

    def settled(self) -> Coordinates:
        """The middle one of the cheapest drawings of the least length."""
        while True:
            at = self._with(self._cheapest())
            if not self._part(self.separation.conflicts(at)):
                return at

    def _cheapest(self) -> list[int]:
        graph, span = self.graph, self.graph.span
        arcs = [(a, b, weight) for a, own in enumerate(graph.after) for b, weight in own.items()]
        for v in range(HIGH + 1, len(graph.head)):
            arcs += (LOW, v, graph.head[v]), (v, LOW, graph.tail[v] - span)
        least = least_tension(len(graph.head), arcs, self.pulls, graph.head)
        mirrored = least_tension(
            len(graph.head),
            [(b, a, weight) for a, b, weight in arcs],
            [(b, a, distance, price) for a, b, distance, price in self.pulls],
            [-value for value in least],
        )
        middle = [(low - negated) // 2 for low, negated in zip(least, mirrored)]
        middle[HIGH] = span
        return middle

    def _with(self, values: list[int]) -> Coordinates:
        return (self.first[0], values) if self.axis else (values, self.first[1])

    def _part(self, pairs: Sequence[tuple[int, int]]) -> bool:
        """Returns whether there were any."""

        def is_along(chains: Ints, _others: Ints, _weights: Ints) -> Any:
            """Two bodies that are apart across the flow need no arc."""
            return chains % 2 == self.axis

        self._extend(self.separation.parting(pairs, self.first, is_along)[self.axis])
        return bool(pairs)

    def _extend(self, arcs: Iterable[Arc]) -> None:
        self.graph.extend(arcs, self.order, self.first[self.axis])
