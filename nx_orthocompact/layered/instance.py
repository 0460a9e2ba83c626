"""A layered drawing as a compaction problem. The layers only chose the shape: each node may slide,
held by what the author said and by its order among its neighbours.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.compaction.core.conflicts import Separation, holds
from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.constraints.anchors import Anchor, moved
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.finish import instance_of
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.reading import draft_of
from nx_orthocompact.constraints.soft import keep_end_labels_near
from nx_orthocompact.layered import tuning
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.layering import Layering, Precedence, Tree, extent_towards
from nx_orthocompact.model.trunks import branched
from nx_orthocompact.model.verify import BadDrawing, unsaid


def layered_instance(
    diagram: Diagram,
    layering: Layering,
    first: Placement,
    forward: Sequence[Precedence],
    tree: Tree | None,
    held: Sequence[tuple[int, int]],
) -> Instance:
    """`first` is a valid drawing in which the `forward` precedences hold. The `held` pairs of
    nodes keep their distance across the flow.
    """
    trees = branched(diagram, first)
    if not trees:
        raise BadDrawing("an edge is hidden in trunks")
    branching, placement = trees
    builder = ConstraintBuilder(draft_of(branching.diagram(), placement))
    arcs = _Arcs(builder, layering, len(diagram.nodes))
    arcs.keep_flow(forward)
    arcs.keep_levels(tree)
    arcs.keep_across(held, tree)
    arcs.keep_order()
    keep_end_labels_near(builder)
    instance, unmet = instance_of(builder), unsaid(diagram, first.boxes)

    def place(at: Coordinates) -> Placement:
        whole = branching.joined(instance.place(at))
        return replace(whole, unmet=[*whole.unmet, *unmet])

    forks = len(placement.boxes) - len(first.boxes)
    return replace(instance, place=place, bends=instance.bends + forks)


def kept_instance(
    diagram: Diagram, layering: Layering, first: Placement, tree: Tree | None
) -> Instance:
    """The same for a sketch that is valid and says all that it should."""
    along = [extent_towards(box, layering.direction) for box in first.boxes]
    across = [sum(extent_towards(box, layering.across)) for box in first.boxes]
    forward = [p for p in layering.precedences if along[p.tail][1] < along[p.head][0]]
    column = {v: i for i, nodes in enumerate(layering.columns) for v in nodes}
    held = [
        (u, v)
        for u, v, *_ in forward
        if column.get(u, -1) == column.get(v) and across[u] == across[v]
    ]
    for parent, children in tree.children.items() if tree else ():
        places = [across[v] for v in children]
        if across[parent] in places or abs(min(places) + max(places) - 2 * across[parent]) <= 4:
            held += ((parent, v) for v in children)
    return layered_instance(diagram, layering, first, forward, tree, held)


class _Arcs:
    def __init__(self, builder: ConstraintBuilder, layering: Layering, count: int) -> None:
        self.builder, self.layering, self.count = builder, layering, count
        self.flow, self.anchored = layering.direction, builder.anchored

    def _along(self, v: int, where: int = 0) -> Anchor:
        """A node's start (-1), centre (0) or end (1)."""
        box = self.builder.boxes[v]
        return box[self.flow ^ (1 + where)] if where else self._centre(v, self.flow & 1)

    def _centre(self, v: int, axis: int) -> Anchor:
        return moved(self.builder.boxes[v][axis], self.builder.draft.assignment.sizes[v][axis] // 2)

    def _at(self, axis: int, anchor: Anchor) -> int:
        return self.builder.problem.start[axis][anchor[0]] + anchor[1]

    def _keep(self, axis: int, a: Anchor, b: Anchor) -> None:
        distance = self._at(axis, b) - self._at(axis, a)
        self.anchored.at_least(axis, a, b, distance)
        self.anchored.at_least(axis, b, a, -distance)

    def _lead(self, a: Anchor, b: Anchor) -> int:
        axis = self.flow & 1
        return (self._at(axis, b) - self._at(axis, a)) * (-1 if self.flow & 2 else 1)

    def _beyond(self, a: Anchor, b: Anchor, distance: int) -> None:
        """As far as the first drawing allows; `unsaid` reports it if that is not far enough."""
        if (lead := self._lead(a, b)) >= 0:
            self.anchored.beyond(self.flow, a, b, min(lead, distance))

    def keep_flow(self, forward: Sequence[Precedence]) -> None:
        for tail, head, span, weight, e in forward:
            least = max(self.layering.distance(span), self.builder.diagram.edge_spacing)
            self._beyond(self._along(tail, 1), self._along(head, -1), least)
            if e < 0 and weight:
                for axis in (0, 1):
                    self.anchored.pull(axis, self._centre(tail, axis), self._centre(head, axis), 2)
        for nodes, kind in self.layering.ranks:
            if kind != "same":
                step, alone = 1 if kind in ("min", "source") else -1, kind in ("source", "sink")
                for v in range(self.count):
                    for where in {0, step * alone}:
                        a, b = (self._along(nodes[0], where), self._along(v, -where))[::step]
                        self._beyond(a, b, abs(where))

    def keep_levels(self, tree: Tree | None) -> None:
        layering, axis = self.layering, self.flow & 1
        rows = [rank.nodes for rank in layering.ranks]
        rows += (p[:2] for p in layering.precedences if not p.span)
        for row in (*rows, *(tree.children.values() if tree else ())):
            for u, v in pairwise(row):
                where = (0, 1 if tree and tree.upwards else -1)
                for a, b in ((self._along(u, k), self._along(v, k)) for k in where):
                    if not self._lead(a, b):
                        self._keep(axis, a, b)
                        break
        # Those that were in one layer stay level where nothing pulls harder.
        layers: dict[int, list[int]] = defaultdict(list)
        for v in range(self.count):
            layers[self._at(axis, self._along(v))].append(v)
        for layer in layers.values():
            layer.sort(key=lambda v: self._at(1 - axis, self._centre(v, 1 - axis)))
            for u, v in pairwise(layer):
                short, long = sorted(self.builder.draft.assignment.sizes[w][axis] for w in (u, v))
                price = tuning.PULL_ALIKE if long <= tuning.ALIKE * short else tuning.PULL_LEVEL
                self.anchored.pull(axis, self._along(u), self._along(v), price)

    def keep_across(self, held: Sequence[tuple[int, int]], tree: Tree | None) -> None:
        axis = self.layering.across & 1
        for u, v in held:
            self._keep(axis, self._centre(u, axis), self._centre(v, axis))
        for parent, children in tree.children.items() if tree else ():
            row = sorted(
                (self._centre(v, axis) for v in (*children, parent)),
                key=lambda a: self._at(axis, a),
            )
            if children[1:] and self._at(axis, row[0]) < self._at(axis, row[-1]):
                middle = self._centre(parent, axis)
                self.anchored.at_least(axis, row[0], middle, 0)
                self.anchored.at_least(axis, middle, row[-1], 0)

    def keep_order(self) -> None:
        """Nodes that stand side by side in the first drawing keep their order. In a large drawing
        everything does, since the solver would have no time to use more freedom.
        """
        problem, axis = self.builder.problem, self.layering.across & 1
        separation = Separation(problem)
        separation.check(start := separation.framed(problem.start))
        for pair in separation.facing(start):
            if pair[1] < self.count or len(problem.bodies) > tuning.FREE_BODIES:
                ways = [option for option in separation.options(pair) if holds(option, start)]
                if len(ways) == 1 and ways[0][0] == axis:
                    problem.at_least(*ways[0])
