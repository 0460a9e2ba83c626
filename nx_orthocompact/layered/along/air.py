"""Room beyond the least gap, which lines keep where a drawing has given it to them.

A trunk needs it for the curves of its joins, and a node so that a passing line does not seem to
belong to it.
"""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import Pair, Separation, holds
from nx_orthocompact.compaction.core.problem import Coordinates, Option
from nx_orthocompact.constraints.anchors import EDGE_LABEL, NODE, SEGMENT
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.layered import tuning
from nx_orthocompact.model.trunks import Branching


class Air(NamedTuple):
    wanted: Mapping[int, int]  # by body: how much further it would keep from a line
    across: int = 0  # the axis; along the flow, air round every node would cost too much
    by_labels: int = 0  # between a label and a line that it does not name
    between_rows: int = 0  # where the gap between nodes is less than that between lines

    def options(
        self, separation: Separation, pairs: Iterable[Pair], at: Coordinates
    ) -> Iterator[Option]:
        """The arc of each pair that is parted in just one way, with what it has of its air."""
        bodies = separation.problem.bodies
        for i, j in pairs:
            ways = [option for option in separation.options((i, j)) if holds(option, at)]
            if len(ways) == 1:
                axis, a, b, weight = ways[0]
                kinds = {bodies[i].kind, bodies[j].kind}
                wishes = self.wanted.get(i, 0), self.wanted.get(j, 0)
                if kinds == {SEGMENT}:
                    weight += sum(wishes)
                elif kinds == {SEGMENT, EDGE_LABEL}:
                    weight += self.by_labels
                elif kinds == {NODE} and axis != self.across:
                    weight += self.between_rows
                elif kinds == {SEGMENT, NODE} and axis == self.across:
                    weight += max(wishes)
                yield axis, a, b, min(weight, at[axis][b] - at[axis][a])


def air_of(builder: ConstraintBuilder, branching: Branching, across: int) -> Air:
    more = int(tuning.AIR * builder.diagram.edge_spacing)
    trunks = range(len(branching.whole.edges), len(builder.segments))
    bodies = [stroke.body for e in trunks for stroke in builder.segments[e]]
    wanted = dict.fromkeys([*range(len(branching.whole.nodes)), *bodies], more)
    return Air(wanted, across, more, max(0, builder.diagram.edge_spacing - builder.diagram.spacing))
