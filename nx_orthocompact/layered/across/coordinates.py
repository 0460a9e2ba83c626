"""The places across the flow: solve, snap, and solve again.

A linear programme leaves many lines almost straight. Each of those is made straight if it can be,
and otherwise gets a jog that is long enough to look meant. Every constraint of the spacing holds
in the result.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import HIGH, LOW, Arc
from nx_orthocompact.constraints.anchors import Anchor
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.across.frames import order_along_frames
from nx_orthocompact.layered.across.hubs import settle_hubs
from nx_orthocompact.layered.across.objective import terms_of
from nx_orthocompact.layered.across.program import Programme
from nx_orthocompact.layered.across.spacing import Spacing, at_least, spacing_of, tie
from nx_orthocompact.layered.across.system import System
from nx_orthocompact.layered.along.channels import Net, cyclic_pairs, nets_of
from nx_orthocompact.layered.layers.fans import Fans
from nx_orthocompact.layered.layers.graph import LATERAL, Item, Path, Stop, Terminal
from nx_orthocompact.layered.sides.docks import Docking
from nx_orthocompact.layered.sides.labels import line_gap
from nx_orthocompact.model.layering import Tree


class Across(NamedTuple):
    x: Mapping[Stop, int]
    frames: Sequence[tuple[int, int]]
    titles: Mapping[int, int]  # the middle of each that lies across the flow, by group
    nets: Sequence[Net]


class _Step(NamedTuple):
    """A link in a channel, which is straight or has a jog."""

    root: Stop
    branch: Stop
    least: int  # the shortest jog that can be drawn


class _Jogs(NamedTuple):
    """Those of one edge, with the ones in its middle first."""

    steps: Sequence[_Step]
    needed: int
    worth: float  # by how many gaps the drawing may widen to lose one of the others


def rough_places(docking: Docking, fans: Fans, widest: float) -> dict[Item, float]:
    spacing = spacing_of(docking)
    terms = terms_of(docking, spacing, nets_of(docking.graph), fans, widest < math.inf)
    values = Programme(spacing.count, terms).cheapest(spacing.arcs)
    return {
        s: values[v] + offset for s, (v, offset) in spacing.anchors.items() if isinstance(s, Item)
    }


def placed_across(docking: Docking, fans: Fans, tree: Tree | None, widest: float) -> Across:
    """No line is straightened at the price of a drawing that is wider than `widest`."""
    spacing, nets = spacing_of(docking), nets_of(docking.graph)
    stubborn: list[_Step] = []
    tries = []
    for straight_first in (True, True, False):
        snapper = _Snapper(docking, spacing, nets, fans, widest)
        snapper.keep_what_was_said(tree)
        stuck = snapper.snap(stubborn, straight_first)
        tries.append((len(stuck), snapper))
        if not stuck:
            break
        stubborn += stuck
    _, snapper = min(tries, key=lambda own: own[0])
    x = {stop: snapper.at(anchor) for stop, anchor in spacing.anchors.items()}
    frames = [(snapper.at(left), snapper.at(right)) for left, right in spacing.frames]
    return Across(x, frames, {g: snapper.at(own) for g, own in spacing.titles.items()}, nets)


class _Snapper:
    def __init__(
        self, docking: Docking, spacing: Spacing, nets: Sequence[Net], fans: Fans, widest: float
    ) -> None:
        self.docking, self.graph, self.anchors = docking, docking.graph, spacing.anchors
        self.spacing, self.nets, self.fans, self.widest = spacing, nets, fans, widest
        terms = terms_of(docking, spacing, nets, fans, widest < math.inf)
        self.programme = Programme(spacing.count, terms)
        self.gap = line_gap(self.graph.diagram)
        self.values = self._guess()
        self.system = System(spacing.arcs, self.values)
        order_along_frames(docking, spacing, self.system, self.values)
        # A line that returns to its layer has a least length too.
        for step in (_Step(net.root, stop, net.least) for net in nets for stop in net.branches):
            if step.root.item.layer == step.branch.item.layer:
                rightwards = self._offset(step) > 0
                if not self.system.attempt([self._jog(step, step.least, rightwards)]):
                    self.system.attempt([self._jog(step, step.least, not rightwards)])

    def at(self, anchor: Anchor) -> int:
        return self.values[anchor[0]] + anchor[1]

    def keep_what_was_said(self, tree: Tree | None) -> None:
        """Columns run straight, and in a tree a parent stands between its children."""
        graph, anchors = self.graph, self.anchors
        for path in sorted((*graph.paths, *graph.unseen), key=lambda path: -path.weight):
            ends = [path.end(which).item for which in (0, 1)]
            if path.in_column and ends[0].layer != ends[1].layer and min(e.node for e in ends) >= 0:
                self.system.attempt(tie(anchors[ends[0]], anchors[ends[1]]))
        for parent, children in tree.children.items() if tree else ():
            row = sorted((graph.nodes[v] for v in children), key=graph.index.__getitem__)
            if len(row) > 1 and len({item.layer for item in row}) == 1:
                own = anchors[graph.nodes[parent]]
                arcs = [at_least(anchors[row[0]], own, 0), at_least(own, anchors[row[-1]], 0)]
                self.system.attempt(arcs)

    def snap(self, stubborn: Sequence[_Step], straight_first: bool) -> list[_Step]:
        """Returns the steps that could be neither straight nor long enough.

        The `stubborn` ones are settled before any other is: made straight if `straight_first`, and
        otherwise given a jog, along with all others between the same two items.
        """
        bent = [_Step(*pair, net.least) for net in self.nets for pair in net.facing()]
        pairs = {(step.root.item, step.branch.item) for step in stubborn}
        for step in stubborn if straight_first else bent:
            if straight_first:
                self._straighten(step, math.inf)
            elif (step.root.item, step.branch.item) in pairs:
                self.system.attempt([self._jog(step, step.least, rightwards=True)])
        for corner in self.docking.aimed:
            onward = [stop for stop, way in self.graph.neighbours[corner] if way != LATERAL]
            if len(onward) == 1:
                self.system.attempt(tie(self.anchors[corner], self.anchors[onward[0]]), self.widest)
        self._solve()
        if settle_hubs(self.graph, self.fans, self.spacing, self.system, self.values, self.widest):
            self._solve()
        for _ in range(tuning.SNAPPING_ROUNDS):
            bent, has_moved = self._straighten_near_ones(bent)
            if not has_moved:
                break
            self._solve()
        stuck = self._lengthen_all(bent)
        self._part_cycles()
        return stuck

    def _guess(self) -> list[int]:
        places, values = self.docking.places or {}, [0] * self.spacing.count
        for stop, (variable, _) in self.anchors.items():
            if isinstance(stop, Item):
                values[variable] = round(places[stop])
            elif variable != self.anchors[stop.item][0]:
                values[variable] = round(places[stop.item]) + self.docking.docks[stop].range.home
        values[LOW], values[HIGH] = min(values) - 1, max(values) + 1
        return values

    def _solve(self) -> None:
        self.values = self.programme.cheapest(self.system.arcs())

    def _offset(self, step: _Step) -> int:
        return self.at(self.anchors[step.branch]) - self.at(self.anchors[step.root])

    def _tie(self, step: _Step) -> list[Arc]:
        return tie(self.anchors[step.root], self.anchors[step.branch])

    def _straighten(self, step: _Step, limit: float) -> bool:
        return self.system.attempt(self._tie(step), limit)

    def _straighten_near_ones(self, steps: Sequence[_Step]) -> tuple[list[_Step], bool]:
        """Returns those that keep a jog, and whether any had to move to lose one."""
        straight = [arc for step in steps if not self._offset(step) for arc in self._tie(step)]
        self.system.hold(straight, self.values)
        bent = sorted(filter(self._offset, steps), key=lambda step: abs(self._offset(step)))
        width, tied = self.values[HIGH] - self.values[LOW], set[frozenset[Stop]]()

        def straighten(step: _Step, worth: float) -> bool:
            limit = min(max(width, self.system.span) + worth * self.gap, self.widest)
            if frozenset(step[:2]) not in tied and self._straighten(step, limit):
                tied.add(frozenset(step[:2]))
            return frozenset(step[:2]) in tied

        for step in bent:
            if abs(self._offset(step)) < tuning.SNAP * self.gap + self._play(step):
                straighten(step, tuning.SNAP)
        for jogs, needed, worth in self._jogs_by_edge():
            left = sum(frozenset(step[:2]) not in tied for step in jogs)
            for step in jogs:
                if left > needed and frozenset(step[:2]) not in tied:
                    left -= straighten(step, worth)
        return [step for step in bent if frozenset(step[:2]) not in tied], bool(tied)

    def _jogs_by_edge(self) -> Iterator[_Jogs]:
        """An edge needs one jog at most, and none if it leaves a trunk or turns round."""
        forks = {(net.root, net.channel) for net in self.nets if len(net.branches) > 1}
        for path in self.graph.paths:
            jogs, needed = [], 1
            for tail, head, channel in path.links() if len(path.channels) > 1 else ():
                step = _Step(tail, head, 0)
                if channel == LATERAL or not self._offset(step):
                    continue
                turns_round = tail.item.layer == head.item.layer
                if turns_round or (tail, channel) in forks or (head, channel) in forks:
                    needed = 0
                else:
                    jogs.append(step)
            if len(jogs) > needed:
                yield _Jogs(sorted(jogs, key=self._awkwardness), needed, tuning.SPARE_JOG)
            elif jogs and LATERAL in path.channels:  # its corner could stand in for the jog
                yield _Jogs(jogs, 0, tuning.SPARE_JOG if self._hooks_back(path, jogs[0]) else 0)

    def _hooks_back(self, path: Path, jog: _Step) -> bool:
        """Whether the edge runs across the flow both ways."""
        lateral = (_Step(a, b, 0) for a, b, channel in path.links() if channel == LATERAL)
        return any(self._offset(step) * self._offset(jog) < 0 for step in lateral)

    def _awkwardness(self, step: _Step) -> tuple[bool, int]:
        return max(step.root.item.node, step.branch.item.node) >= 0, abs(self._offset(step))

    def _play(self, step: _Step) -> int:
        """How much of the offset the terminals can take up by sliding along their sides."""
        play, rightwards = 0, self._offset(step) > 0
        for stop, to_the_right in ((step.root, rightwards), (step.branch, not rightwards)):
            if isinstance(stop, Terminal):
                low, high, _, _ = self.docking.docks[stop].range
                now = self.at(self.anchors[stop]) - self.at(self.anchors[stop.item])
                play += high - now if to_the_right else now - low
        return play

    def _jog(self, step: _Step, length: int, rightwards: bool) -> Arc:
        left, right = step[:2] if rightwards else step[1::-1]
        return at_least(self.anchors[left], self.anchors[right], length)

    def _lengthen(self, step: _Step) -> bool:
        good, rightwards = max(step.least, tuning.JOG * self.gap), self._offset(step) > 0
        return (
            self.system.attempt([self._jog(step, good, rightwards)], self.widest)
            or self.system.attempt([self._jog(step, step.least, rightwards)])
            or self._straighten(step, math.inf)
            or self.system.attempt([self._jog(step, step.least, not rightwards)])
        )

    def _lengthen_all(self, steps: Sequence[_Step]) -> list[_Step]:
        """Every jog keeps its direction from here on, so solving again makes no new short one."""
        long, short = [], []
        for step in steps:
            good, offset = max(step.least, tuning.JOG * self.gap), self._offset(step)
            if abs(offset) >= good:
                long.append(self._jog(step, good, offset > 0))
            else:
                short.append(step)
        self.system.hold(long, self.values)
        stuck = [step for step in short if not self._lengthen(step)]
        if short:
            self._solve()
        return stuck

    def _part_cycles(self) -> None:
        """Two lines that swap places need a dogleg, unless one of them steps aside."""
        for _ in range(tuning.PARTING_ROUNDS):
            x = {stop: self.at(anchor) for stop, anchor in self.anchors.items()}
            parted = [self._part(pairs) for pairs in cyclic_pairs(self.nets, x, self.gap)]
            if not any(parted):
                return
            self._solve()

    def _part(self, pairs: Sequence[tuple[Stop, Stop]]) -> bool:
        return any(self.system.attempt([arc]) for arc in self._partings(pairs))

    def _partings(self, pairs: Sequence[tuple[Stop, Stop]]) -> Iterator[Arc]:
        for pair in pairs:
            a, b = sorted((self.anchors[stop] for stop in pair), key=self.at)
            least = self.gap + pair[0].half + pair[1].half
            yield at_least(a, b, least)
            yield at_least(b, a, least)
