"""From a drawing with room to spare to the least one in its shape, and what is proved of it."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.compaction.core.shorten import shorten
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.components.splitting import Component, join
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.draft import Draft
from nx_orthocompact.constraints.finish import instance_of
from nx_orthocompact.constraints.pins import hold_pins, keep_order, keep_strips
from nx_orthocompact.constraints.soft import add_soft_constraints
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, Outcome, Placement
from nx_orthocompact.model.rectangles import size_of
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.trunks import Branching, branched
from nx_orthocompact.model.verify import extent, verify
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.flow import Relation, broken, follow
from nx_orthocompact.routing.drawing import near_pairs
from nx_orthocompact.sketch.drafts import frames_round
from nx_orthocompact.sketch.given import legalized

Place = tuple[float, float]


class Result(NamedTuple):
    """A placement, and what the compactor proved of its shape if it had one to work on."""

    placement: Placement
    lower_bound: int = 0
    method: str = "heuristic"
    search_nodes: int = 0
    kitty: Sequence[Point] = ()
    unfit: bool = False  # proved: this shape cannot keep the size limits
    room: Rect | None = None  # the compactor's box, which keeps a gap beyond an outer label

    @classmethod
    def of(cls, outcome: Outcome) -> "Result":
        proof = outcome.lower_bound, outcome.method, int(outcome.stats.get("search_nodes", 0))
        room = 0, 0, outcome.width, outcome.height
        return cls(outcome.placement, *proof, outcome.kitty_points, room=room)

    @property
    def box(self) -> Rect:
        return self.room or extent(self.placement)


def whole(diagram: Diagram) -> Component:
    members = diagram.nodes, diagram.edges, diagram.groups
    return Component(diagram, *(range(len(own)) for own in members))


def moved_to(diagram: Diagram, result: Result) -> Result:
    """The result on the diagram's pins; without any, at the origin."""
    placement = result.placement
    pins = ((node.pin, box) for node, box in zip(diagram.nodes, placement.boxes) if node.pin)
    goal, now = next(pins, None) or ((0, 0), result.box)
    dx, dy = goal[0] - now[0], goal[1] - now[1]
    kitty = [(x + dx, y + dy) for x, y in result.kitty]
    left, bottom, right, top = result.box
    placement = join([whole(diagram)], [placement], [(dx, dy)])
    room = left + dx, bottom + dy, right + dx, top + dy
    return result._replace(placement=placement, kitty=kitty, room=room)


def forked(diagram: Diagram, placement: Placement) -> tuple[Branching, Diagram, Placement] | None:
    """A drawing's trunks as edges of their own, with each fork in the group that lies round it."""
    if not (trees := branched(diagram, placement)):
        return None
    branching, parted = trees
    own, count = branching.diagram(), len(diagram.nodes)
    frames = placement.frames or frames_round(diagram, placement.boxes, placement.routes)
    nodes = list(own.nodes)
    for v, (x, y, *_) in enumerate(parted.boxes[count:], count):
        around = (g for g, f in enumerate(frames) if f[0] < x < f[2] and f[1] < y < f[3])
        nodes[v] = nodes[v]._replace(group=max(around, default=-1))
    return branching, replace(own, nodes=nodes), parted


def compacted(
    diagram: Diagram,
    placement: Placement,
    read: Callable[[Diagram, Placement], Iterable[tuple[Draft, int]]],
    order: Sequence[Place | None],
    relations: Sequence[Relation],
    settings: Settings,
    to_scale: bool = False,
) -> Result | None:
    """The least drawing in the placement's shape that keeps the pins and the `order` of the nodes
    with a place. `read` gives drafts of that shape, each with its scale, the best first.
    If the places are `to_scale`, their rows and columns stay apart too.
    """
    if not (trees := forked(diagram, placement)):
        return None
    for draft, zoom in read(*trees[1:]):
        nodes = draft.diagram.nodes
        if any(n.pin and n.size != size for n, size in zip(nodes, draft.assignment.sizes)):
            continue
        if legal := legalized(draft, zoom, _constraints(order, to_scale)):
            builder = legal[0]
            follow(builder, relations)
            add_soft_constraints(builder, still=False)
            result = _solved(builder, settings)
            joined = trees[0].joined(result.placement)
            return moved_to(diagram, result._replace(placement=joined))
    return None


def _constraints(
    order: Sequence[Place | None], to_scale: bool
) -> Callable[[ConstraintBuilder], None]:
    def constrain(builder: ConstraintBuilder) -> None:
        hold_pins(builder)
        keep_order(builder, order)
        keep_strips(builder, order if to_scale else ())
        for u, v in _close_pins(builder.diagram):
            builder.problem.may_touch(u, v)

    return constrain


def _close_pins(diagram: Diagram) -> list[tuple[int, int]]:
    """The pinned nodes that are too near each other. Nothing can part them."""
    pinned = pinned_boxes(diagram)
    nodes, gap = list(pinned), max(1, diagram.spacing)
    return [(nodes[i], nodes[j]) for i, j in near_pairs(list(pinned.values()), gap)]


def pinned_boxes(diagram: Diagram) -> dict[int, Rect]:
    return {
        v: (*node.pin, node.pin[0] + node.size[0], node.pin[1] + node.size[1])
        for v, node in enumerate(diagram.nodes)
        if node.pin
    }


def _solved(builder: ConstraintBuilder, settings: Settings) -> Result:
    instance, clock, method = instance_of(builder), settings.clock, settings.method
    work = tuning.WORK * settings.effort if method == "auto" else None
    solution = solve(instance.problem, settings.goal, clock.share(0.8), method, work)
    at = shorten(instance.problem, solution.at, clock.with_grace(0.4))
    return Result(
        instance.place(at),
        solution.lower_bound,
        solution.method,
        solution.search_nodes,
        instance.kitty(at),
        solution.settled and not settings.goal.fits(solution.box),
        (0, 0, *solution.box),
    )


def rank(
    diagram: Diagram, relations: Sequence[Relation], goal: Goal, result: Result
) -> tuple[int, float]:
    """Lower is better: the size limits first, and then about the log of the objective."""
    placement = result.placement
    box, routes = size_of(result.box), placement.routes
    crossings = verify(diagram, placement)
    bends = sum(len(route) - 2 for route in routes)
    length = sum(math.dist(*run) for route in routes for run in pairwise(route))
    unmet = len(placement.unmet) + len(broken(relations, placement.boxes))
    lines = (tuning.BEND_SHARE * bends + tuning.CROSSING_SHARE * crossings) / (len(routes) + 10)
    padded = goal.value((box[0] + diagram.spacing, box[1] + diagram.spacing))
    cost = math.log(padded + 1) + tuning.LENGTH_SHARE * math.log(length + 1) + lines
    return goal.rank(box)[0], cost + tuning.UNMET_SHARE * unmet
