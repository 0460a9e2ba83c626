"""A layered drawing as a compaction problem.

What makes the drawing read well is decided before this, and is held here: the flow, the rows, the
ends on their sides, the hubs that are centred, and what stands beside what. The compaction then
finds the least box that has all of it.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.constraints.anchors import Anchor, moved, rect_at
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.draft import Draft, label_gap
from nx_orthocompact.constraints.finish import instance_of
from nx_orthocompact.constraints.instance import Instance, reporting
from nx_orthocompact.constraints.nesting import hold_parts_of
from nx_orthocompact.constraints.reading import draft_of
from nx_orthocompact.constraints.sides import PortRange, along
from nx_orthocompact.constraints.soft import keep_end_labels_near, try_in_order
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.along.air import Air, air_of
from nx_orthocompact.layered.along.rows import Level, levels_in, stacked, stated_levels
from nx_orthocompact.layered.along.titles import keep_title_strips
from nx_orthocompact.layered.layers.fans import Fans, is_centred
from nx_orthocompact.model.compass import direction_of
from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.layering import Layering, Precedence, Tree, extent_towards
from nx_orthocompact.model.losses import with_losses
from nx_orthocompact.model.trunks import Branching, branched
from nx_orthocompact.model.verify import BadDrawing, losses, unsaid

_START, _CENTRE, _END = -1, 0, 1


class Structure(NamedTuple):
    """What the ranks make of a diagram."""

    layering: Layering
    forward: Sequence[Precedence]  # those that run with the flow
    tree: Tree | None
    fans: Fans


class Posed(NamedTuple):
    """A drawing at its true size, as the start of a problem that holds its flow and its rows."""

    builder: ConstraintBuilder
    branching: Branching
    structure: Structure
    air: Air

    def branched_placement(self) -> Placement:
        """With each trunk as an edge of its own."""
        at = self.builder.problem.start
        draft = self.builder.read(at)
        labels = {key: rect_at(at, rect) for key, rect in self.builder.labels.items()}
        return Placement(draft.boxes, draft.routes, labels, draft.frames)


def pose_first_drawing(
    diagram: Diagram, structure: Structure, first: Placement, shortest: bool
) -> Posed:
    """If it must be `shortest`, only the rows that the author stated are worth any length."""
    branching, draft = _draft(diagram, first)
    builder = ConstraintBuilder(_with_fixed_ends(draft))
    holder = _Holder(builder, structure, len(diagram.nodes))
    holder.keep_flow()
    holder.keep_stated_levels()
    holder.keep_labels_within()
    holder.pull_end_labels(diagram)
    holder.pull_trunks(branching)
    keep_title_strips(builder, holder.across)
    levels = levels_in(builder, holder.along, len(diagram.nodes))
    air = Air({}) if shortest else air_of(builder, branching, holder.across)
    stacking = stacked(builder, holder.along, levels, air, shortest)
    builder.problem.start = stacking.at
    holder.keep_levels(stacking.levels)
    return Posed(builder, branching, structure, air)


def balanced_instance(posed: Posed) -> Instance:
    """Inside the least box, the drawing stays as much like its start as it can."""
    builder, problem = posed.builder, posed.builder.problem
    holder = _Holder(builder, posed.structure, len(posed.branching.whole.nodes))
    holder.keep_columns()
    holder.keep_centred_hubs()
    holder.keep_hubs_within_fans()
    holder.keep_jogs()
    for axis, (arcs, pulls) in enumerate(zip(problem.arcs, problem.pulls)):
        prices = {(a, b): 1 for a, b, _ in arcs} | {(a, b): price for a, b, _, price in pulls}
        start = problem.start[axis]
        pulls[:] = [(a, b, start[b] - start[a], price) for (a, b), price in prices.items()]
    holder.keep_sides((0, 1), len(problem.bodies), posed.air)
    return _joined(posed.branching, builder, instance_of(builder, balanced=True))


def kept_instance(diagram: Diagram, structure: Structure, first: Placement) -> Instance:
    """For a sketch that is valid and says all that it should. Its ends may slide."""
    branching, draft = _draft(diagram, first)
    builder, count = ConstraintBuilder(draft), len(diagram.nodes)
    spans = [extent_towards(box, structure.layering.direction) for box in first.boxes]
    forward = [p for p in structure.layering.precedences if spans[p.tail][1] < spans[p.head][0]]
    holder = _Holder(builder, structure._replace(forward=forward), count)
    holder.keep_flow()
    holder.keep_stated_levels()
    holder.keep_levels(levels_in(builder, holder.along, count))
    holder.keep_columns()
    holder.bring_parents_between_children()
    holder.keep_hubs_within_fans()
    bodies = len(builder.problem.bodies)
    holder.keep_sides((holder.across,), bodies if bodies > tuning.FREE_BODIES else count, Air({}))
    keep_end_labels_near(builder)
    hold_parts_of(builder)
    return _joined(branching, builder, instance_of(builder))


def _draft(diagram: Diagram, first: Placement) -> tuple[Branching, Draft]:
    trees = branched(diagram, first)
    if not trees:
        raise BadDrawing("an edge is hidden in trunks")
    branching, placement = trees
    return branching, draft_of(branching.diagram(), placement)


def _with_fixed_ends(draft: Draft) -> Draft:
    ranges = {}
    for (e, which), own in draft.assignment.ranges.items():
        end, inner = draft.routes[e][:-3:-1] if which else draft.routes[e][:2]
        axis, box = along(direction_of(end, inner)), draft.boxes[draft.diagram.edges[e][:2][which]]
        at = end[axis] - box[axis]
        ranges[e, which] = PortRange(at, at, at, own.gap)
    return replace(draft, assignment=draft.assignment._replace(ranges=ranges))


def _joined(branching: Branching, builder: ConstraintBuilder, instance: Instance) -> Instance:
    """The instance of the whole diagram. Each fork counts as a bend."""
    whole = branching.whole

    def place(at: Coordinates) -> Placement:
        placement = branching.joined(instance.place(at))
        return with_losses(
            placement, [*unsaid(whole, placement.boxes), *_tips_given_up(whole, placement)]
        )

    forks = len(builder.boxes) - len(whole.nodes)
    return reporting(whole, replace(instance, place=place, bends=instance.bends + forks))


def _tips_given_up(diagram: Diagram, placement: Placement) -> list[Unmet]:
    """An edge that stops on a frame takes a side of its node all the same, so tips may run out."""
    on_frames = {v for e in diagram.edges for v, end in zip(e[:2], e.ends) if end.frame >= 0}
    diamonds = {v for v in on_frames if diagram.nodes[v].kind == "diamond"}
    if not diamonds:
        return []
    return [
        loss
        for loss in losses(diagram, placement)
        if loss.constraint == "tip" and not diamonds.isdisjoint(diagram.edges[loss.at][:2])
    ]


class _Holder:
    """Adds arcs that the problem's start meets. The first `count` nodes are the diagram's own."""

    def __init__(self, builder: ConstraintBuilder, structure: Structure, count: int) -> None:
        self.builder, self.structure, self.count = builder, structure, count
        self.layering, self.anchored = structure.layering, builder.anchored
        self.flow = structure.layering.direction
        self.across = along(self.flow)
        self.along = 1 - self.across

    def keep_flow(self) -> None:
        for tail, head, span, weight, e in self.structure.forward:
            least = max(self.layering.distance(span), self.builder.diagram.edge_spacing)
            self._beyond(self._anchor(tail, _END), self._anchor(head, _START), least)
            for axis in (0, 1) if e < 0 and weight else ():
                a, b = self._centre(tail, axis), self._centre(head, axis)
                self.anchored.pull(axis, a, b, tuning.PULL_EDGE)
        for nodes, kind in self.layering.ranks:
            for v in range(self.count) if kind != "same" else ():
                first, last = (nodes[0], v) if kind in ("min", "source") else (v, nodes[0])
                self._beyond(self._anchor(first, _CENTRE), self._anchor(last, _CENTRE), 0)
                if kind in ("source", "sink"):
                    self._beyond(self._anchor(first, _END), self._anchor(last, _START), 1)

    def keep_stated_levels(self) -> None:
        tree = self.structure.tree
        towards_parent = _END if tree and tree.upwards else _START
        for u, v in stated_levels(self.layering, tree):
            for where in (_CENTRE, towards_parent):
                a, b = self._anchor(u, where), self._anchor(v, where)
                if self._at(self.along, a) == self._at(self.along, b):
                    self._keep(self.along, a, b)
                    break

    def keep_levels(self, levels: Iterable[Level]) -> None:
        for level in levels:
            self._keep(self.along, *level.anchors)

    def keep_labels_within(self) -> None:
        """A label does not stand out past the bends of its segment."""
        for key, spot in self.builder.draft.spots.items():
            if key[0] == "node":
                continue
            stroke, rect = self.builder.segments[key[1]][spot.segment], self.builder.labels[key]
            axis = along(spot.side)
            low, high = sorted((stroke.start, stroke.stop), key=lambda own: self._at(axis, own))
            for a, b in ((low, rect[axis]), (rect[axis + 2], high)):
                lead = self._distance(axis, a, b)
                self.anchored.at_least(axis, a, b, min(lead, label_gap(self.builder.diagram)))

    def keep_columns(self) -> None:
        """Also two nodes that an unseen edge has brought in line."""
        column = {v: i for i, nodes in enumerate(self.layering.columns) for v in nodes}
        for tail, head, _, _, e in self.structure.forward:
            a, b = self._centre(tail, self.across), self._centre(head, self.across)
            is_meant = e < 0 or column.get(tail, -1) == column.get(head)
            if is_meant and self._at(self.across, a) == self._at(self.across, b):
                self._keep(self.across, a, b)

    def keep_centred_hubs(self) -> None:
        """A hub that stands in the middle of a fan of its own stays there."""
        for fan in (fan for fan in self.structure.fans.centred if fan.private):
            first, own, last = self._across_fan(fan.hub, fan.members)
            before = self._distance(self.across, first, own)
            if is_centred(before, self._distance(self.across, own, last)):
                self._keep(self.across, first, own)
                self._keep(self.across, own, last)

    def bring_parents_between_children(self) -> None:
        """A sketch that was pushed apart to keep its gaps may have lost that."""
        families = self.structure.tree.children.items() if self.structure.tree else ()
        rows = (self._across_fan(*family) for family in families if len(family[1]) > 1)
        try_in_order(self.builder, self.across, (half for row in rows for half in pairwise(row)))

    def keep_hubs_within_fans(self) -> None:
        """A hub that stands between its outermost members stays between them."""
        tree = self.structure.tree
        fans = [(fan.hub, fan.members) for fan in self.structure.fans.centred]
        fans += tree.children.items() if tree else ()
        for hub, members in fans:
            halves = list(pairwise(self._across_fan(hub, members)))
            is_within = all(self._distance(self.across, a, b) >= 0 for a, b in halves)
            for a, b in halves:
                self.anchored.pull(self.across, a, b, tuning.PULL_HUB)
                if is_within:
                    self.anchored.at_least(self.across, a, b, 0)

    def pull_end_labels(self, whole: Diagram) -> None:
        """The label of an end in a trunk stands beyond the fork, so the fork comes near."""
        for edge, stretch in zip(whole.edges, self.builder.diagram.edges):
            for which, end in enumerate(edge.ends):
                node, fork = edge[:2][which], stretch[:2][which]
                if end.label and fork != node:
                    a, b = self._centre(node, self.along), self._centre(fork, self.along)
                    self.anchored.pull(self.along, a, b, tuning.PULL_END_LABEL)

    def pull_trunks(self, branching: Branching) -> None:
        """As strongly as its edges together, so that a fork stands midway in the room it has."""
        members = Counter(e for _, trunks in branching.trunks.items() for e in trunks)
        for e, count in members.items():
            for stroke in self.builder.segments[e]:
                price = (count - 1) * tuning.PULL_EDGE
                self.anchored.pull(stroke.direction & 1, stroke.start, stroke.stop, price)

    def keep_jogs(self) -> None:
        """No segment across the flow becomes so short that it looks like a mistake."""
        good = tuning.JOG * self.builder.diagram.edge_spacing
        for strokes in self.builder.segments:
            for stroke in (own for own in strokes if along(own.direction) == self.along):
                length = abs(self._distance(self.across, stroke.start, stroke.stop))
                self.anchored.beyond(stroke.direction, stroke.start, stroke.stop, min(length, good))

    def keep_sides(self, axes: Sequence[int], count: int, air: Air) -> None:
        """Those of the first `count` bodies that face each other on these axes keep their sides."""
        problem = self.builder.problem
        separation = Separation(problem)
        separation.check(start := separation.framed(problem.start))
        pairs = [pair for pair in separation.facing(start) if pair[1] < count]
        for option in air.options(separation, pairs, start):
            if option[0] in axes:
                problem.at_least(*option)

    def _anchor(self, v: int, where: int) -> Anchor:
        """A node's start, centre or end along the flow."""
        if where == _CENTRE:
            return self._centre(v, self.along)
        is_high = (where == _END) == (self.flow < 2)
        return self.builder.boxes[v][self.along + 2 * is_high]

    def _centre(self, v: int, axis: int) -> Anchor:
        return moved(self.builder.boxes[v][axis], self.builder.draft.assignment.sizes[v][axis] // 2)

    def _at(self, axis: int, anchor: Anchor) -> int:
        return self.builder.problem.start[axis][anchor[0]] + anchor[1]

    def _distance(self, axis: int, a: Anchor, b: Anchor) -> int:
        return self._at(axis, b) - self._at(axis, a)

    def _across_fan(self, hub: int, members: Sequence[int]) -> tuple[Anchor, Anchor, Anchor]:
        """The centres of a fan's first member, its hub and its last member."""
        row = [self._centre(v, self.across) for v in members]
        row.sort(key=lambda anchor: self._at(self.across, anchor))
        return row[0], self._centre(hub, self.across), row[-1]

    def _keep(self, axis: int, a: Anchor, b: Anchor) -> None:
        distance = self._distance(axis, a, b)
        self.anchored.at_least(axis, a, b, distance)
        self.anchored.at_least(axis, b, a, -distance)

    def _beyond(self, a: Anchor, b: Anchor, distance: int) -> None:
        """As far as the start allows; `unsaid` reports it if that is not far enough."""
        lead = self._distance(self.along, a, b)
        lead = lead if self.flow < 2 else -lead
        if lead >= 0:
            self.anchored.beyond(self.flow, a, b, min(lead, distance))
