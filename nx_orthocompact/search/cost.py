"""What makes one drawing better than another, as a single cost: about the log of its area."""

import math
from collections.abc import Sequence
from functools import cached_property
from statistics import fmean

from nx_orthocompact.constraints.draft import direction_of
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, Placement, flow_of
from nx_orthocompact.model.settings import Goal
from nx_orthocompact.orthogonal.directions import flow_prices
from nx_orthocompact.search import tuning


class Cost:
    def __init__(self, diagram: Diagram, goal: Goal, share: float = 1) -> None:
        """The diagram is this `share` of a page: a small part may be thinner than the whole."""
        self.diagram, self.goal, self.gap = diagram, goal, max(1, diagram.spacing)
        boxed = not diagram.sketch and any(node.size != (0, 0) for node in diagram.nodes)
        self.weights = tuning.BOXES if boxed else tuning.POINTS
        self.bend, self.firm = (
            t.bend / (len(diagram.edges) + 10) for t in (self.weights, tuning.POINTS)
        )
        along = None if diagram.flow is None else diagram.flow & 1
        self.slimness = [(tuning.ALONG_FLOW if axis == along else 1) / share for axis in (0, 1)]
        # A few nodes in a row are not a strip.
        self.least_breadth = 2 * (fmean(sum(node.size) / 2 for node in diagram.nodes) + self.gap)
        self.flows = {
            e: (flow, *flow_prices(edge)[:2])
            for e, edge in enumerate(diagram.edges)
            if (flow := flow_of(diagram, e)) is not None
        }

    @cached_property
    def is_isotropic(self) -> bool:
        """Does a drawing cost the same when it is turned by a right angle?"""
        diagram = self.diagram
        sizes = [size for node in diagram.nodes for size in (node.size, node.label)]
        sizes += (edge.label for edge in diagram.edges)
        square = all(size[0] == size[1] for size in sizes if size)
        return square and diagram.flow is None and self.goal == Goal()

    def of_lines(self, bends: float, crossings: int) -> float:
        return self.bend * bends + self.firm * tuning.CROSSING * crossings

    def of_course(self, e: int, ways: Sequence[int]) -> float:
        """Of an edge that should follow the flow, and whose segments run these ways."""
        flow, aside, against = self.flows[e]
        unit = self.firm if abs(self.diagram.edges[e].flow) > 1 else self.bend
        return unit * (aside * (flow not in ways) + against * (flow ^ 2 in ways))

    def of_unmet(self, placement: Placement) -> float:
        """Of what a drawing does not keep: ports, sizes, the flow, or a sketch's bearings."""
        diagram, routes = self.diagram, placement.routes
        cost = self.firm * tuning.UNMET * len(placement.unmet)
        if not diagram.sketch:
            ways = ((e, list(map(direction_of, routes[e], routes[e][1:]))) for e in self.flows)
            return cost + sum(self.of_course(*course) for course in ways)
        old = [complex(*point) for point in diagram.sketch.pos]
        new = [complex(x0 + x1, y0 + y1) for x0, y0, x1, y1 in placement.boxes]
        turns = ((new[v] - new[u]) * (old[v] - old[u]).conjugate() for u, v, *_ in diagram.edges)
        return cost + self.firm * tuning.LOST_BEARING * sum(turn.real <= 0 for turn in turns)

    def padded(self, box: Size) -> Size:
        """With half a gap added all round, so that a row of points has an area too."""
        return box[0] + self.gap, box[1] + self.gap

    def of_box(self, width: float, height: float) -> float:
        """Of a box with half a gap added all round."""
        if self.goal.objective != "area" or self.diagram.sketch:
            return self.least(width, height)
        aspect, (_, page, strip) = self._aspect(width, height), self.weights
        thin = 0.3 * max(0, math.log(aspect / page)) + 0.7 * max(0, math.log(aspect / strip))
        return self.least(width, height) + thin

    def _aspect(self, width: float, height: float) -> float:
        breadth = max(min(width, height), self.least_breadth)
        return max(width, height) / breadth / self.slimness[height > width]

    def long_axis(self) -> int | None:
        """The axis along which the goal wants a drawing to lie, if any."""
        goal = self.goal
        if goal.objective != "area":
            return int(goal.objective == "width")
        if (goal.max_width is None) != (goal.max_height is None):
            return int(goal.max_height is None)
        return None

    def rows(self, width: float, height: float) -> list[int]:
        """Into how many rows a box might be folded with gain."""
        aspect, length = self._aspect(width, height), max(width, height)
        counts = [int(math.sqrt(aspect) + 0.4)] if aspect > self.weights.strip else []
        limits = [side for side in (self.goal.max_width, self.goal.max_height) if side is not None]
        if len(limits) == 2 and length > max(limits) + self.gap:
            counts.append(math.ceil(length / (max(limits) + self.gap)))
        return sorted({count + more for count in counts for more in (0, 1)})

    def of_size(self, width: float, height: float) -> float:
        sides, objective = (math.log(width), math.log(height)), self.goal.objective
        size = sum(sides)
        if objective != "area":
            size = 3 * sides[objective == "height"] + size / 5
        return size

    def least(self, width: float, height: float) -> float:
        """No box that is as large costs less."""
        limits = self.goal.max_width, self.goal.max_height
        return self.of_size(width, height) + sum(
            tuning.OVERSTEP * (1 + 2 * math.log(side / (limit + self.gap)))
            for side, limit in zip((width, height), limits)
            if limit is not None and side > limit + self.gap
        )
