"""What makes one drawing better than another, as a single cost: about the log of its area."""

import math
from collections.abc import Iterable, Sequence
from statistics import fmean

from nx_orthocompact.representation.diagram import Diagram, Node
from nx_orthocompact.representation.settings import Goal

_CROSSING = 30  # in bends
_PAGE = 1.6  # a box may be so much longer than wide at no cost
_STRIP = 2.6  # and past this it costs much

# In bends, by how firm the wish is: no segment runs with the flow; one runs against it.
_FLOW = {1: (0.45, 0.5), 2: (8.0, 4.0)}


class Merit:
    def __init__(self, diagram: Diagram, goal: Goal) -> None:
        self.goal, self.gap = goal, diagram.spacing
        self.bend = 4 / (len(diagram.edges) + 10)
        # A few nodes in a row are not a strip.
        self.least_breadth = 2 * (
            fmean(sum(n.size) / 2 for n in diagram.nodes or [Node()]) + self.gap
        )

    def of_lines(self, bends: float, crossings: int) -> float:
        return self.bend * (bends + _CROSSING * crossings)

    def of_box(self, width: float, height: float) -> float:
        """Of a box with half a gap added all round."""
        if self.goal != Goal():
            return self.least(width, height)
        aspect = max(width, height) / max(min(width, height), self.least_breadth)
        thin = 0.3 * max(0, math.log(aspect / _PAGE)) + 0.7 * max(0, math.log(aspect / _STRIP))
        return self.least(width, height) + thin

    def least(self, width: float, height: float) -> float:
        """No box that is as large costs less."""
        sides, objective = (math.log(width), math.log(height)), self.goal.objective
        size = (
            sum(sides) if objective == "area" else 2 * sides[objective == "height"] + sum(sides) / 5
        )
        limits = self.goal.max_width, self.goal.max_height
        return size + sum(
            3 + 20 * math.log(side / (limit + self.gap))
            for side, limit in zip((width, height), limits)
            if limit is not None and side > limit + self.gap
        )


def astray(edges: Iterable[tuple[Sequence[int], int, int]]) -> float:
    """The price in bends of some edges: the directions of each, its flow, and how firm that is."""
    price = 0.0
    for ways, flow, firmness in edges:
        aside, against = _FLOW[min(2, firmness)]
        price += aside * (flow not in ways) + against * (flow ^ 2 in ways)
    return price
