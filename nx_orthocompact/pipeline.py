"""From a diagram to a verified drawing: topology, shape, compaction, and the check."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from nx_orthocompact.compaction.boxes import all_boxes
from nx_orthocompact.compaction.core.conflicts import Separation
from nx_orthocompact.compaction.core.shorten import reserve, shorten
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.components.assembly import Drawn, assemble, one_problem, require_fit
from nx_orthocompact.components.locality import gathered, is_scattered, restored
from nx_orthocompact.components.splitting import Component, split
from nx_orthocompact.constraints.instance import Instance, reporting
from nx_orthocompact.constraints.points import pose_points
from nx_orthocompact.layered.limits import NoLayeredShape
from nx_orthocompact.model import borders
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.contacts import parts_of
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Outcome, Unmet, is_plain
from nx_orthocompact.model.errors import DoesNotFit, Fault, InputError, OutOfTime
from nx_orthocompact.model.layering import Layering
from nx_orthocompact.model.losses import with_losses
from nx_orthocompact.model.settings import Clock, Goal, Settings, Stopwatch
from nx_orthocompact.model.subdivision import refuse_oversize, subdivide
from nx_orthocompact.model.verify import verify

# Nobody asked for a shape that the library found, so its proof gets counted work, not all the time.
# That is for each unit of effort; ranks and order bring a proof within reach, which is worth more.
_COMPACT_WORK, _LAYERED_WORK = 100, 200
_SECONDS_A_BODY = 1e-4  # to place boxes and labels once their coordinates are known


class _NoShapeOfParts(Exception):
    """No shape was found in which the parts of a sketch stay together."""


def draw(diagram: Diagram, settings: Settings) -> Outcome:
    refuse_oversize(len(diagram.nodes) + sum(len(e.shape or "-") - 1 for e in diagram.edges))
    ends = borders.inner_ends(diagram)
    if diagram.layering and not _is_placed(diagram):
        return _layered(diagram, diagram.layering, ends, settings)
    if ends:
        outcome = draw(borders.without_frames(diagram, ends), settings)
        lost = (Unmet("frame", e) for e, _ in ends)
        return replace(outcome, placement=with_losses(outcome.placement, lost))
    if _is_placed(diagram):
        from nx_orthocompact.pinned.drawing import draw_placed

        return draw_placed(diagram, settings, draw)
    if not is_scattered(diagram):
        return _phases(diagram, settings)
    whole = gathered(diagram)
    with whole.faults_renumbered():
        outcome = _phases(whole.diagram, settings)
    return replace(outcome, placement=restored(whole, outcome.placement))


def _is_placed(diagram: Diagram) -> bool:
    return bool(diagram.earlier) or any(node.pin for node in diagram.nodes)


def _layered(
    diagram: Diagram, layering: Layering, inner_ends: Sequence[EdgeEnd], settings: Settings
) -> Outcome:
    """The points at which edges meet a frame from within are nodes only while it is drawn."""
    if not inner_ends and not any(node.border for node in diagram.nodes):
        return _layered_or_compact(diagram, layering, settings)
    count, whole = len(diagram.nodes), borders.with_border_points(diagram, layering, inner_ends)
    whole = borders.with_border_ranks(whole, whole.layering or layering)
    outcome = _layered_or_compact(whole, whole.layering or layering, settings)
    unmet = [
        Unmet("frame", inner_ends[loss.at - count][0])
        if loss.of_node and loss.at >= count
        else loss
        for loss in outcome.placement.unmet
    ]
    placement = replace(outcome.placement, boxes=outcome.placement.boxes[:count], unmet=unmet)
    return replace(outcome, placement=placement)


def _layered_or_compact(diagram: Diagram, layering: Layering, settings: Settings) -> Outcome:
    try:
        limited = layering.optional and settings.goal != Goal(settings.goal.objective)
        return _phases(
            diagram, replace(settings, clock=settings.clock.share(0.5 if limited else 1))
        )
    except (NoLayeredShape, DoesNotFit, OutOfTime):
        if not layering.optional:
            raise
    outcome = _phases(replace(diagram, layering=None), settings)
    unmet = [Unmet("style", 0), *outcome.placement.unmet]
    return replace(outcome, placement=replace(outcome.placement, unmet=unmet))


def _phases(diagram: Diagram, settings: Settings) -> Outcome:
    watch = Stopwatch()
    with watch.phase("topology"):
        components = split(diagram)
    lost = []
    try:
        parts = _draw_each(components, settings, watch)
    except _NoShapeOfParts:
        joined = (own for own in components if split(own.diagram, by_contact=False)[1:])
        lost = [Unmet("sketch", own.edges[0]) for own in joined]
        components = split(diagram, by_contact=False)
        parts = _draw_each(components, settings, watch)
    with watch.phase("packing"):
        outcome = assemble(diagram, components, parts, settings)
    if lost:
        outcome = replace(outcome, placement=with_losses(outcome.placement, lost))
    with watch.phase("verification"):
        crossings = verify(diagram, outcome.placement)
    if settings.progress:
        settings.progress(settings.goal.value((outcome.width, outcome.height)), outcome.lower_bound)
    return replace(outcome, crossings=crossings, stats={**outcome.stats, **watch.seconds})


def boxes(diagram: Diagram, clock: Clock) -> list[Size]:
    """The non-dominated boxes of the diagram's shape, by rising width."""
    try:
        return _boxes(diagram, clock)
    except _NoShapeOfParts:
        message = "found no shape that keeps the parts of the sketch together"
        raise Fault(message + "; ask for one component at a time", kind=InputError) from None


def _boxes(diagram: Diagram, clock: Clock) -> list[Size]:
    components = split(diagram)
    if len(components) == 1:
        instance, _ = _pose(diagram, Settings(clock=clock.share(0.5)), Stopwatch())
        _refuse_partial([instance])
        return all_boxes(instance.problem, clock, instance.shape)
    if not components:
        return [(0, 0)]
    if not is_plain(diagram):
        message = "boxes of several components need points with at most four edges each"
        raise Fault(message + "; ask for one component at a time", kind=InputError)
    parts = _draw_each(components, Settings(method="heuristic", clock=clock), Stopwatch())
    _refuse_partial([part.instance for part in parts])
    return all_boxes(one_problem(parts, Settings().goal), clock)


def _refuse_partial(instances: Sequence[Instance]) -> None:
    if any(instance.problem.wider for instance in instances):
        message = "too many parts lie in rooms with too many corners to list all boxes"
        raise Fault(message + "; ask for one component at a time", kind=InputError)


def _draw_each(
    components: Sequence[Component], settings: Settings, watch: Stopwatch
) -> list[Drawn]:
    """Small components go first, so that the time they leave goes to the large; twins share one."""
    if len(components) == 1:
        return [_draw_connected(components[0].diagram, settings, watch)]
    sizes = [1 + len(component.edges) for component in components]
    total = remaining = sum(sizes)
    drawn: dict[Diagram, Drawn] = {}
    parts: dict[int, Drawn] = {}
    for i in sorted(range(len(components)), key=sizes.__getitem__):
        diagram = components[i].diagram
        if diagram not in drawn:
            clock = settings.clock.share(0.9 * sizes[i] / remaining)
            with components[i].faults_renumbered():
                own = replace(settings, clock=clock, progress=None)
                drawn[diagram] = _draw_connected(diagram, own, watch, sizes[i] / total)
        parts[i], remaining = drawn[diagram], remaining - sizes[i]
    return [parts[i] for i in range(len(components))]


def _draw_connected(
    diagram: Diagram, settings: Settings, watch: Stopwatch, share: float = 1
) -> Drawn:
    instance, given = _pose(diagram, settings, watch, share)
    problem, goal, clock, method = instance.problem, settings.goal, settings.clock, settings.method
    if not instance.shape:
        clock = clock.less(_SECONDS_A_BODY * len(problem.bodies), most=1)
    if method == "height" and not instance.shape and is_plain(diagram) and any(parts_of(diagram)):
        method = "auto"  # the height programme knows no parts within parts
    work = _LAYERED_WORK if diagram.layering else _COMPACT_WORK
    limit = None if given or method != "auto" else work * settings.effort * share
    with watch.phase("compaction"):
        separation, searching = Separation(problem), clock.less(reserve(problem))
        solution = solve(
            problem, goal, searching, method, limit, instance.shape, settings.progress, separation
        )
        require_fit(solution, goal, given or bool(diagram.sketch))
    with watch.phase("shortening"):
        at = shorten(problem, solution.at, clock.with_grace(0.4 * share), separation)
    return Drawn(instance, replace(solution, at=at), given)


def _pose(
    diagram: Diagram, settings: Settings, watch: Stopwatch, share: float = 1
) -> tuple[Instance, bool]:
    """The compaction problem of a connected diagram, and whether the caller gave its shape."""
    shaped = bool(diagram.edges) and diagram.edges[0].shape is not None
    with watch.phase("shaping"):
        if diagram.layering:
            from nx_orthocompact.layered.shapes import layered_shape

            return layered_shape(diagram, diagram.layering, settings, share), False
        if is_plain(diagram) and (shaped or not diagram.edges):
            shape, paths = subdivide(diagram)
            return reporting(diagram, pose_points(shape, len(diagram.nodes), paths)), True
        if shaped or diagram.sketch:
            from nx_orthocompact.sketch.trunks import pose_branched

            if instance := pose_branched(diagram):
                return instance, shaped or is_plain(diagram)
    from nx_orthocompact.search.branching import find_branched_shape
    from nx_orthocompact.sketch.given import reshaped
    from nx_orthocompact.sketch.parts import shape_of_parts

    choosing = replace(settings, clock=settings.clock.share(0.75))
    find = partial(find_branched_shape, settings=choosing, watch=watch, share=share)
    found = shape_of_parts(diagram, find)
    if not found and split(diagram, by_contact=False)[1:]:
        raise _NoShapeOfParts
    return reshaped(diagram, found or find(diagram)), False
