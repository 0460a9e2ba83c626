"""Boxes, labels and frames in a shape given by directions or by a right-angled sketch."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

from nx_orthocompact.compaction.core.conflicts import Separation, holds
from nx_orthocompact.compaction.core.dissection import dissect
from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.compaction.core.sliding import Slider
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.constraints.draft import (
    Draft,
    PortAssignment,
    clearance,
    direction_of,
    label_zoom,
)
from nx_orthocompact.constraints.finish import instance_of
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.labels import with_labels
from nx_orthocompact.constraints.nesting import hold_parts_of
from nx_orthocompact.constraints.sides import allowance, along
from nx_orthocompact.constraints.soft import add_soft_constraints
from nx_orthocompact.constraints.touches import hold_touches
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.contacts import Contacts
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Placement, Port, Sketch, Unmet, is_plain
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.overlaps import meets_itself
from nx_orthocompact.model.subdivision import subdivide
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.drafts import at_size, by_rank, sketched_assignment
from nx_orthocompact.sketch.points import pose_sketched_points
from nx_orthocompact.sketch.reading import Line, Place, line_of, right_angled

Reading = tuple[ConstraintBuilder, bool]  # a problem, and whether the draft solved it as it stood
# Adds arcs to the problem of a draft that is so many times too large.
Constrain = Callable[[ConstraintBuilder, int], None]


def pose_given(diagram: Diagram) -> Instance | None:
    """Pose one component in the shape that it comes with. None if it has no sound one."""
    builders: Iterator[Reading | None]
    if diagram.edges and diagram.edges[0].shape is not None:
        builders = (legalized(*scaled) for scaled in _of_shapes(diagram))
    elif not diagram.sketch:
        return None
    elif is_plain(diagram):
        return pose_sketched_points(diagram, diagram.sketch)
    else:
        builders = legal_readings(diagram, diagram.sketch)
    for builder, still in filter(None, builders):
        add_soft_constraints(builder, still)
        if diagram.sketch:
            hold_parts_of(builder)
        return instance_of(builder)
    if diagram.sketch:
        return None
    raise Fault(
        "found no drawing of the given shape with a frame round just the nodes of each group; "
        "leave out the groups or the shapes",
        kind=InputError,
    )


def legal_readings(
    diagram: Diagram, sketch: Sketch, constrain: Constrain | None = None
) -> Iterator[Reading]:
    """As `legalized`, for each reading that leaves the parts touching, crossed and nested."""
    given = Contacts(diagram, sketch)

    def hold(builder: ConstraintBuilder, zoom: int) -> None:
        hold_touches(builder, given.touches)
        if constrain:
            constrain(builder, zoom)

    for draft, zoom in drafts_of(diagram, sketch):
        if not (legal := legalized(draft, zoom, partial(hold, zoom=zoom))):
            continue
        if given.standings:
            drawn = legal[0].read(legal[0].problem.start)
            if not given.are_kept_in(Placement(drawn.boxes, drawn.routes)):
                continue
        yield legal


def sketched_draft(diagram: Diagram, sketch: Sketch, may_grow: bool = False) -> Draft | None:
    """A valid drawing in the shape of a right-angled sketch, with a spot for each label.

    It is the sketch itself if that keeps all gaps, and else the sketch pushed apart. Unless nodes
    `may_grow`, there is none if one would be larger than another shape needs it to be.
    """
    for scaled in drafts_of(diagram, sketch, may_grow):
        if legal := legalized(*scaled):
            return legal[0].read(legal[0].problem.start)
    return None


def reshaped(diagram: Diagram, instance: Instance) -> Instance:
    """An instance in a shape that was found. It reports a sketch as not kept if that is
    right-angled, or if its parts no longer touch, cross or enclose each other.
    """
    if not diagram.sketch:
        return instance
    if not right_angled(diagram, diagram.sketch):
        given = Contacts(diagram, diagram.sketch)
        # Layers make their own crossings, so of a slanted sketch they promise none.
        is_bound = given.touches or (given.standings and not diagram.layering)
        if not is_bound or given.are_kept_in(instance.place(instance.problem.start)):
            return instance

    def place(at: Coordinates) -> Placement:
        placement = instance.place(at)
        return replace(placement, unmet=[*placement.unmet, Unmet("sketch", 0)])

    return replace(instance, place=place)


def legalized(
    draft: Draft, zoom: int, constrain: Callable[[ConstraintBuilder], None] | None = None
) -> Reading | None:
    """A draft that is `zoom` times too large as a problem that starts from a solution, and whether
    the draft was one already. `constrain` may add arcs that the solution must meet too."""
    builder = ConstraintBuilder(draft)
    if constrain:
        constrain(builder)
    drawn = [[(at + zoom // 2) // zoom for at in start] for start in builder.problem.start]
    return (builder, drawn == list(builder.problem.start)) if _legalize(builder, drawn) else None


def zoom_of(diagram: Diagram) -> int:
    """By how much a draft is enlarged, so that all its frames fit between two units."""
    return 4 * tuning.FRAME_STEP * (len(diagram.groups) + 16)


def enlarged_draft(
    diagram: Diagram,
    boxes: Sequence[Rect],
    routes: Sequence[Sequence[Point]],
    frames: Sequence[Rect],
    centred: bool,
) -> Draft | None:
    """A right-angled drawing whose boxes have any size. None if a node would have to grow much."""
    centres = [((box[0] + box[2]) / 2, (box[1] + box[3]) / 2) for box in boxes]
    lines = [line for route in routes if (line := line_of(route))]
    assignment, ports = sketched_assignment(diagram, centres, lines, centred, boxes)
    if _keeps_ports(diagram, assignment, ports) and not _overgrown(diagram, assignment, ports):
        return Draft(diagram, assignment, boxes, routes, frames)
    return None


def _of_shapes(diagram: Diagram) -> Iterator[tuple[Draft, int]]:
    shape, paths = subdivide(diagram)
    points = dissect(shape)
    # Parts that only a group joins stand in a row, those of one group next to each other.
    roots = sorted(set(shape.component), key=lambda v: _lineage(diagram, v))
    width = 1 + max(x for x, _ in points)
    shift = {root: i * width for i, root in enumerate(roots)}
    places: list[Place] = [(x + shift[root], y) for (x, y), root in zip(points, shape.component)]
    lines = [
        Line(list(edge.shape or ()), [places[v] for v in path])
        for edge, path in zip(diagram.edges, paths)
    ]
    centres = places[: len(diagram.nodes)]
    assignment, _ = sketched_assignment(diagram, centres, lines, centred=True)
    yield from _enlarged(diagram, assignment, centres, lines)


def _lineage(diagram: Diagram, v: int) -> list[int]:
    groups = [diagram.nodes[v].group]
    while groups[-1] >= 0:
        groups.append(diagram.groups[groups[-1]].parent)
    return groups[::-1]


def drafts_of(
    diagram: Diagram, sketch: Sketch, may_grow: bool = False
) -> Iterator[tuple[Draft, int]]:
    """Ways to read the sketch, the most faithful first, each with the scale of its coordinates."""
    return (
        scaled for scaled in _readings(diagram, sketch, may_grow) if _keeps_frame_ports(scaled[0])
    )


def _readings(diagram: Diagram, sketch: Sketch, may_grow: bool) -> Iterator[tuple[Draft, int]]:
    for clip in (True, False):
        lines = right_angled(diagram, sketch, clip)
        if lines is None or any(meets_itself(line.points) for line in lines):
            continue
        for centred in (True, False):
            assignment, ports = sketched_assignment(diagram, sketch.pos, lines, centred)
            if not _keeps_ports(diagram, assignment, ports) or (
                not may_grow
                and _overgrown(diagram, assignment, ports)
                and not _drawn_so(diagram, assignment, sketch, lines)
            ):
                break
            if not clip:
                yield from _enlarged(diagram, assignment, sketch.pos, lines)
            elif draft := at_size(diagram, assignment, sketch, lines, zoom := zoom_of(diagram)):
                yield with_labels(draft, zoom, earlier=dict(sketch.labels)), zoom


def _enlarged(
    diagram: Diagram, assignment: PortAssignment, centres: Sequence[Place], lines: Sequence[Line]
) -> Iterator[tuple[Draft, int]]:
    unit = 8 * (clearance(diagram, assignment) + tuning.FRAME_STEP * len(diagram.groups))
    if draft := by_rank(diagram, assignment, centres, lines, unit):
        yield with_labels(draft, label_zoom(draft, unit)), 1


def _keeps_ports(
    diagram: Diagram, assignment: PortAssignment, ports: Mapping[EdgeEnd, Port]
) -> bool:
    for (e, which), port_range in assignment.ranges.items():
        if diagram.edges[e].ends[which].ports:
            if (e, which) not in ports:
                return False
            v, (side, span) = diagram.edges[e][:2][which], ports[e, which]
            growth = assignment.sizes[v][along(side)] - diagram.nodes[v].size[along(side)]
            if span and not span[0] <= port_range.home - growth // 2 <= span[1]:
                return False
    return True


def _keeps_frame_ports(draft: Draft) -> bool:
    """Do the ends that stop on a frame do so on the side of a port?"""
    return all(
        direction_of(*run) in [port.side for port in end.ports]
        for edge, route in zip(draft.diagram.edges, draft.routes)
        for end, run in zip(edge.ends, (route[:2], route[:-3:-1]))
        if end.ports and end.frame >= 0
    )


def _overgrown(diagram: Diagram, assignment: PortAssignment, ports: Mapping[EdgeEnd, Port]) -> bool:
    """Would a node be larger than another shape needs it to be?"""
    for node, size, sides in zip(diagram.nodes, assignment.sizes, assignment.bundles):
        ends = [end for bundle in sides for end in bundle]
        if size == node.size or (node.size == (0, 0) and len(ends) > 4):
            continue
        width = max(diagram.edges[e].width for e, _ in ends)
        most, _ = allowance(diagram, node, len(ends), width)
        if (size[0] > most[0] or size[1] > most[1]) and not all(end in ports for end in ends):
            return True
    return False


def _drawn_so(
    diagram: Diagram, assignment: PortAssignment, sketch: Sketch, lines: Sequence[Line]
) -> bool:
    """Does every end lie on its node at the assigned size? Then the nodes have grown already."""
    for e, which in assignment.ranges:
        v, ((side, *_), (end, *_)) = diagram.edges[e][:2][which], lines[e].from_end(which)
        if (
            abs(2 * abs(end[side & 1] - sketch.pos[v][side & 1]) - assignment.sizes[v][side & 1])
            > 0.5
        ):
            return False
    return True


def _legalize(builder: ConstraintBuilder, drawn: Sequence[list[int]]) -> bool:
    """Push the draft apart until it is a solution, keeping bodies on their sides of each other.

    A sketch that is a solution already does not move, so its drawing cannot grow.
    """
    problem = builder.problem
    sliders = [Slider(start, ()) for start in drawn]
    for slider, arcs in zip(sliders, problem.arcs):
        if any(slider.add(*arc) for arc in sorted(arcs, key=lambda arc: slider.at[arc[0]])):
            return False
    separation, at = Separation(problem), (sliders[0].at, sliders[1].at)
    for _ in range(tuning.PARTING_ROUNDS):
        conflicts = separation.conflicts(separation.framed(at))
        if not conflicts:
            problem.start = at
            return True
        ranked = []
        for pair in conflicts:
            a, b = (builder.anchored.shadows[body] for body in pair)
            apart = b[0] - a[2], a[0] - b[2], b[1] - a[3], a[1] - b[3]
            ways = sorted(
                (gap < 0, gap == 0, at[axis][u] + weight - at[axis][v], (axis, u, v, weight))
                for gap, (axis, u, v, weight) in zip(apart, separation.options(pair))
            )
            ranked.append((sum(gap >= 0 for gap in apart), [way[-1] for way in ways]))
        for _, options in sorted(ranked):
            parted = any(holds(option, at) for option in options)
            if not parted and all(sliders[axis].add(u, v, w) for axis, u, v, w in options):
                return False
    return False
