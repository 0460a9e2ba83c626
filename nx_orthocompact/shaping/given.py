"""Boxes, labels and frames in a shape given by directions or by a right-angled sketch."""

from collections.abc import Iterator, Mapping, Sequence

from nx_orthocompact.compaction.conflicts import Separation, holds
from nx_orthocompact.compaction.dissection import dissect
from nx_orthocompact.representation.diagram import Diagram, Port, Sketch
from nx_orthocompact.representation.errors import Fault, InputError
from nx_orthocompact.representation.subdivision import subdivide
from nx_orthocompact.shaping.darts import EdgeEnd
from nx_orthocompact.shaping.draft import Draft, Outfit, direction_of, label_zoom, wide_berth
from nx_orthocompact.shaping.finish import posed_from
from nx_orthocompact.shaping.labels import with_labels
from nx_orthocompact.shaping.model import Model
from nx_orthocompact.shaping.posed import Posed
from nx_orthocompact.shaping.sides import allowance, along
from nx_orthocompact.shaping.sliding import Slider
from nx_orthocompact.shaping.tracing import (
    FRAME_STEP,
    Line,
    Place,
    at_size,
    by_rank,
    read_lines,
    traced_outfit,
)
from nx_orthocompact.shaping.wishes import grant_wishes, granted

_ROUNDS = 200  # of parting bodies


def pose_given(diagram: Diagram) -> Posed | None:
    """Pose one component in the shape that it comes with. None if it has no sound one."""
    shaped = bool(diagram.edges) and diagram.edges[0].shape is not None
    if shaped:
        traces = _of_shapes(diagram)
    elif diagram.sketch:
        traces = _of_sketch(diagram, diagram.sketch)
    else:
        return None
    for model, still in _legal_models(traces, shaped):
        grant_wishes(model, still)
        return posed_from(model)
    if shaped:
        raise Fault(
            "found no drawing of the given shape with a frame round just the nodes of each group; "
            "leave out the groups or the shapes",
            kind=InputError,
        )
    return None


def pose_drawn(diagram: Diagram, drawing: Sketch) -> Posed | None:
    """Pose a drawing that binds nobody: it may lose its jogs, and its bearings."""
    for model, _ in _legal_models(_of_sketch(diagram, drawing), False):
        return posed_from(granted(model.read(model.problem.start)))
    return None


def _legal_models(
    traces: Iterator[tuple[Draft, int]], shaped: bool
) -> Iterator[tuple[Model, bool]]:
    """Those that can be made solutions, each with whether it was one already."""
    for draft, zoom in traces:
        if shaped or _keeps_gates(draft):
            model = Model(draft)
            drawn = [[(at + zoom // 2) // zoom for at in start] for start in model.problem.start]
            if _legalize(model, drawn):
                yield model, drawn == list(model.problem.start)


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
    outfit, _ = traced_outfit(diagram, centres, lines, centred=True)
    yield from _enlarged(diagram, outfit, centres, lines)


def _lineage(diagram: Diagram, v: int) -> list[int]:
    groups = [diagram.nodes[v].group]
    while groups[-1] >= 0:
        groups.append(diagram.groups[groups[-1]].parent)
    return groups[::-1]


def _of_sketch(diagram: Diagram, sketch: Sketch) -> Iterator[tuple[Draft, int]]:
    """Ways to read the sketch, the most faithful first, each with the scale of its coordinates."""
    for clip in (True, False):
        lines = read_lines(diagram, sketch, clip)
        if lines is None:
            continue
        for centred in (True, False):
            outfit, ports = traced_outfit(diagram, sketch.pos, lines, centred)
            if not _keeps_ports(diagram, outfit, ports) or (
                _overgrown(diagram, outfit, ports) and not _drawn_so(diagram, outfit, sketch, lines)
            ):
                break
            zoom = 4 * FRAME_STEP * (len(diagram.groups) + 16)
            if not clip:
                yield from _enlarged(diagram, outfit, sketch.pos, lines)
            elif draft := at_size(diagram, outfit, sketch, lines, zoom):
                yield with_labels(draft, zoom, earlier=dict(sketch.labels)), zoom


def _enlarged(
    diagram: Diagram, outfit: Outfit, centres: Sequence[Place], lines: Sequence[Line]
) -> Iterator[tuple[Draft, int]]:
    unit = 8 * (wide_berth(diagram, outfit) + FRAME_STEP * len(diagram.groups))
    if draft := by_rank(diagram, outfit, centres, lines, unit):
        yield with_labels(draft, label_zoom(draft, unit)), 1


def _keeps_ports(diagram: Diagram, outfit: Outfit, ports: Mapping[EdgeEnd, Port]) -> bool:
    for (e, which), berth in outfit.berths.items():
        if diagram.edges[e].ends[which].ports:
            if (e, which) not in ports:
                return False
            v, (side, span) = diagram.edges[e][:2][which], ports[e, which]
            growth = outfit.sizes[v][along(side)] - diagram.nodes[v].size[along(side)]
            if span and not span[0] <= berth.home - growth // 2 <= span[1]:
                return False
    return True


def _keeps_gates(draft: Draft) -> bool:
    """Do the ends that stop on a frame do so on the side of a port?"""
    return all(
        direction_of(*run) in [port.side for port in end.ports]
        for edge, route in zip(draft.diagram.edges, draft.routes)
        for end, run in zip(edge.ends, (route[:2], route[:-3:-1]))
        if end.ports and end.frame >= 0
    )


def _overgrown(diagram: Diagram, outfit: Outfit, ports: Mapping[EdgeEnd, Port]) -> bool:
    """Would a node be larger than another shape needs it to be?"""
    for node, size, sides in zip(diagram.nodes, outfit.sizes, outfit.bundles):
        ends = [end for bundle in sides for end in bundle]
        if size == node.size or (node.size == (0, 0) and len(ends) > 4):
            continue
        width = max(diagram.edges[e].width for e, _ in ends)
        most, _ = allowance(diagram, node, len(ends), width)
        if (size[0] > most[0] or size[1] > most[1]) and not all(end in ports for end in ends):
            return True
    return False


def _drawn_so(diagram: Diagram, outfit: Outfit, sketch: Sketch, lines: Sequence[Line]) -> bool:
    """Does every end lie on its node at the outfit's size? Then the nodes have grown already."""
    for e, which in outfit.berths:
        v, ((side, *_), (end, *_)) = diagram.edges[e][:2][which], lines[e].from_end(which)
        if abs(2 * abs(end[side & 1] - sketch.pos[v][side & 1]) - outfit.sizes[v][side & 1]) > 0.5:
            return False
    return True


def _legalize(model: Model, drawn: Sequence[list[int]]) -> bool:
    """Push the trace apart until it is a solution, keeping bodies on their sides of each other.

    A sketch that is a solution already does not move, so its drawing cannot grow.
    """
    problem = model.problem
    sliders = [Slider(start, ()) for start in drawn]
    for slider, arcs in zip(sliders, problem.arcs):
        if any(slider.add(*arc) for arc in sorted(arcs, key=lambda arc: slider.at[arc[0]])):
            return False
    separation, at = Separation(problem), (sliders[0].at, sliders[1].at)
    for _ in range(_ROUNDS):
        conflicts = separation.conflicts(separation.framed(at))
        if not conflicts:
            problem.start = at
            return True
        ranked = []
        for pair in conflicts:
            a, b = (model.rig.shadows[body] for body in pair)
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
