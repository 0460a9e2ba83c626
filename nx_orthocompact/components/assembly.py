"""One drawing from the drawings of the components, and what is proved of the whole."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.problem import Coordinates, Problem, Solution
from nx_orthocompact.compaction.core.shorten import shorten
from nx_orthocompact.compaction.core.union import divide, unite
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.components import tuning
from nx_orthocompact.components.packing import Host, pack
from nx_orthocompact.components.shelves import shelved
from nx_orthocompact.components.splitting import Component, join
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.compass import Point, Size
from nx_orthocompact.model.contacts import Contacts, sketch_of
from nx_orthocompact.model.diagram import Diagram, Outcome, Placement, is_plain
from nx_orthocompact.model.errors import DoesNotFit, OutOfTime
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.verify import BadDrawing, verify

_BY_STRENGTH = ("heuristic", "fpt", "height", "sat")


class Drawn(NamedTuple):
    instance: Instance
    solution: Solution
    given: bool  # the shape is the caller's


class _Arrangement(NamedTuple):
    shares: Sequence[Coordinates]
    offsets: Sequence[Point]
    whole: Solution  # only its box counts of its coordinates


def require_fit(solution: Solution, goal: Goal, given: bool) -> None:
    if goal.fits(solution.box):
        return
    limits = " and ".join(
        name for name in ("max_width", "max_height") if getattr(goal, name) is not None
    )
    shape = "this shape" if given else "the shape that was found"
    if solution.settled:
        advice = (
            "raise the limit" if given else "raise the limit, or try more effort or another seed"
        )
        raise DoesNotFit(f"no drawing of {shape} fits within {limits}; {advice}")
    raise OutOfTime(
        f"the search ended before a drawing of {shape} within {limits} was found or ruled out; "
        "raise time_limit or the size limit"
    )


def assemble(
    diagram: Diagram, components: Sequence[Component], parts: Sequence[Drawn], settings: Settings
) -> Outcome:
    goal = settings.goal
    if not parts:
        method = "fpt" if settings.method == "auto" else settings.method
        return Outcome(Placement([], []), 0, 0, 0, True, 0, [], 0, 0, method, {"search_nodes": 0})
    if len(parts) == 1:
        shares, offsets, whole = _Arrangement([parts[0].solution.at], [(0, 0)], parts[0].solution)
    else:
        shares, offsets, whole = _arrange(diagram, components, parts, settings)
        require_fit(whole, goal, bool(diagram.sketch) or all(part.given for part in parts))
    bound = whole.lower_bound
    if goal.objective == "area" and bound < goal.value(whole.box):
        bound = max(bound, _room_for_nodes(diagram, whole.least))
    kitty = [
        (x + dx, y + dy)
        for part, at, (dx, dy) in zip(parts, shares, offsets)
        for x, y in part.instance.kitty(at)
    ]
    return Outcome(
        _place(components, parts, shares, offsets),
        *whole.box,
        lower_bound=bound,
        optimal=bound == goal.value(whole.box),
        kitty_corners=len(kitty),
        kitty_points=kitty,
        bends=sum(part.instance.bends for part in parts),
        crossings=sum(part.instance.crossings for part in parts),
        method=whole.method,
        stats={"search_nodes": whole.search_nodes}
        | ({"kernel_vertices": whole.kernel} if whole.kernel else {}),
    )


def _room_for_nodes(diagram: Diagram, least: Size) -> int:
    """An area that the nodes alone need: with a gap added on two sides, they do not overlap.

    Of the boxes that have just that room, the thinnest has the least area.
    """
    gap = max(1, diagram.spacing)
    room = sum((width + gap) * (height + gap) for width, height in (n.size for n in diagram.nodes))
    return min(-(-side * room // (side + gap)) - side * gap for side in least)


def one_problem(parts: Sequence[Drawn], goal: Goal) -> Problem:
    """Components of points as a single problem, which starts from a packing of their boxes."""
    offsets, _ = pack([part.solution.box for part in parts], 1, goal, for_a_page=False)
    return unite([p.instance.problem for p in parts], [p.solution.at for p in parts], offsets)


def _place(
    components: Sequence[Component],
    parts: Sequence[Drawn],
    shares: Sequence[Coordinates],
    offsets: Sequence[Point],
) -> Placement:
    return join(components, [part.instance.place(at) for part, at in zip(parts, shares)], offsets)


def _arrange(
    diagram: Diagram, components: Sequence[Component], parts: Sequence[Drawn], settings: Settings
) -> _Arrangement:
    goal = settings.goal
    given = bool(diagram.edges) and all(part.given for part in parts)
    labelled = any(edge.label or edge.ends[0].label or edge.ends[1].label for edge in diagram.edges)
    gap = max(diagram.spacing, diagram.edge_spacing, diagram.label_spacing * (1 + labelled), 1)
    boxes = [part.solution.box for part in parts]
    # A given shape of bare points asks for the least area. Anything else is meant to be looked at.
    for_a_page = not (given and is_plain(diagram))

    def packed(host: Host | None) -> _Arrangement:
        offsets, box = pack(boxes, gap, goal, for_a_page, host)
        if diagram.layering:
            in_order = shelved(boxes, gap, goal, diagram.layering.direction, host)
            if goal.fits(in_order[1]) and (goal.objective == "area" or in_order[1] == box):
                offsets, box = in_order
        return _Arrangement([part.solution.at for part in parts], offsets, _known(parts, box, goal))

    def is_true(arrangement: _Arrangement) -> bool:
        """Components that lie side by side in a sketch must not come to lie in each other."""
        return not diagram.sketch or _are_apart(diagram, components, parts, arrangement)

    best = packed(_host(components, parts))
    if not is_true(best):
        best = packed(None)
    kept = _as_sketched(diagram, components, parts, goal) if diagram.sketch else None
    if kept and goal.rank(kept.whole.box) < goal.rank(best.whole.box) and is_true(kept):
        best = kept
    small = sum(len(part.instance.problem.bodies) for part in parts) <= tuning.INTERLOCK_BODIES
    wanted = not goal.fits(best.whole.box) or (given and small)
    if wanted and settings.method != "height" and is_plain(diagram):
        interlocked = _interlock(parts, best, settings)
        if is_true(interlocked):
            return interlocked
    return best


def _are_apart(
    diagram: Diagram, components: Sequence[Component], parts: Sequence[Drawn], whole: _Arrangement
) -> bool:
    home = {v: i for i, component in enumerate(components) for v in component.nodes}
    drawn = sketch_of(_place(components, parts, whole.shares, whole.offsets))
    standings = Contacts(diagram, drawn).standings.items()
    return all(home[v] == home[other] for v, own in standings for other in own if other >= 0)


def _host(components: Sequence[Component], parts: Sequence[Drawn]) -> Host | None:
    """The component with the largest box, unless that is a single node."""
    i = max(range(len(parts)), key=lambda i: math.prod(parts[i].solution.box))
    if not components[i].edges:
        return None
    placement = parts[i].instance.place(parts[i].solution.at)
    ink = [*placement.boxes, *placement.labels.values(), *placement.frames]
    for edge, route in zip(components[i].diagram.edges, placement.routes):
        half = edge.width // 2
        for (a, b), (c, d) in map(sorted, pairwise(route)):
            ink.append((a - half, b - half, c + half, d + half))
    return Host(i, ink)


def _known(parts: Sequence[Drawn], box: Size, goal: Goal) -> Solution:
    """What the components' bounds prove of a whole in this box: it must hold each of them."""
    solutions = [part.solution for part in parts]
    least = max(s.least[0] for s in solutions), max(s.least[1] for s in solutions)
    return Solution(
        ([0, box[0]], [0, box[1]]),
        least,
        max(goal.value(least), *(solution.lower_bound for solution in solutions)),
        settled=False,
        method=max((solution.method for solution in solutions), key=_BY_STRENGTH.index),
        search_nodes=sum(solution.search_nodes for solution in solutions),
    )


def _as_sketched(
    diagram: Diagram, components: Sequence[Component], parts: Sequence[Drawn], goal: Goal
) -> _Arrangement | None:
    """A right-angled sketch may be packed better than the packer can do it."""
    starts = [part.instance.problem.start for part in parts]
    placement = _place(components, parts, starts, [(0, 0)] * len(parts))
    try:
        if verify(diagram, placement) > sum(part.instance.crossings for part in parts):
            return None
    except BadDrawing:
        return None
    # Measured as the bounds are: a body may keep more room than what is drawn in it.
    separations = [Separation(part.instance.problem) for part in parts]
    spans = ([s.borders(at, axis) for s, at in zip(separations, starts)] for axis in (0, 1))
    (left, right), (bottom, top) = ((min(map(min, s)), max(map(max, s))) for s in spans)
    whole = _known(parts, (right - left, top - bottom), goal)
    return _Arrangement(starts, [(-left, -bottom)] * len(parts), whole)


def _interlock(parts: Sequence[Drawn], packed: _Arrangement, settings: Settings) -> _Arrangement:
    problems, clock, known = [p.instance.problem for p in parts], settings.clock, packed.whole
    problem = unite(problems, packed.shares, packed.offsets)
    found = solve(problem, settings.goal, clock.share(0.9), settings.method, tuning.INTERLOCK_WORK)
    if any(own.wider for own in problems):
        found = replace(found, least=known.least, lower_bound=0, settled=False)
    whole = replace(
        found,
        lower_bound=max(found.lower_bound, known.lower_bound),
        search_nodes=found.search_nodes + known.search_nodes,
    )
    at = shorten(problem, found.at, clock.with_grace(0.2))
    return _Arrangement(divide(problems, at), [(0, 0)] * len(parts), replace(whole, at=at))
