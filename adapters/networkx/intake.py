"""A networkx graph and the caller's options, as the core's diagram."""

import dataclasses
import math
import numbers
import reprlib
import statistics
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any, NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.common.names import EdgeName, Names
from nx_orthocompact.adapters.common.options import Options, checked_length, warn
from nx_orthocompact.adapters.common.units import Unit, divisor, rational
from nx_orthocompact.adapters.networkx.compass_words import Directions
from nx_orthocompact.adapters.networkx.groups import Nesting, read_groups
from nx_orthocompact.adapters.networkx.layering import with_junctions, with_layering
from nx_orthocompact.adapters.networkx.pins import gaps_of_points, pinned, read_fixed
from nx_orthocompact.adapters.networkx.ports import EndChoice, read_ports
from nx_orthocompact.adapters.networkx.shapes import read_lengths, read_shapes
from nx_orthocompact.adapters.networkx.sketches import Place, is_box, read_centres, read_drawing
from nx_orthocompact.adapters.networkx.unmet import changed_shapes
from nx_orthocompact.adapters.pictures.lettering import text_size
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import (
    Diagram,
    Earlier,
    Edge,
    End,
    Group,
    LabelKey,
    Node,
    Port,
    Sketch,
)
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import MAX_LENGTH

Extent = tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class ElementOptions:
    """The options that speak of single nodes and edges, as the caller gave them."""

    pos: object = None
    routes: object = None
    shape: object = None
    node_size: object = None
    node_label_size: object = None
    edge_label_size: object = None
    tail_label_size: object = None
    head_label_size: object = None
    group_label_size: object = None
    ports: object = None
    groups: object = None
    flow: object = None
    ranks: object = None
    fixed: object = None
    cut: bool | None = None  # nodes or edges were removed since `layout` stored the drawing
    # What a drawn file knows beyond that, in whole lengths.
    insets: Mapping[Hashable, Extent] | None = None  # by node
    arrows: Mapping[EdgeName, tuple[float, float]] | None = None  # arrowheads at tail and head
    padding: float | None = None  # inside a frame
    gaps: "Gaps | None" = None  # in place of those that follow from the sizes
    trunks: bool | None = None  # lines that `routes` share are the author's, and may stay so


class Gaps(NamedTuple):
    nodes: float
    edges: float
    labels: float
    arrow: float  # room for an arrowhead


class Intake(NamedTuple):
    """A diagram, and what it takes to tell its outcome in the caller's terms."""

    diagram: Diagram
    unit: Unit
    groups: list[Hashable]
    sizes: dict[int, Extent]  # as they were asked for
    gaps: Gaps
    pins: dict[int, Place]


def take_in(names: Names, elements: ElementOptions, options: Options) -> Intake:
    if elements.pos is None and elements.routes is not None:
        raise InputError("routes needs pos as well, to say where the nodes are")
    centres = read_centres(names, {} if elements.pos is None else elements.pos)
    pins = read_fixed(names, elements.fixed, options.keep_nodes, centres)
    shapes = _shapes(names, elements, options, placed=any(centres))
    nesting = read_groups(names, elements.groups)
    choices = read_ports(names, elements.ports, nesting)
    sizes = _extents("node_size", names.by_node("node_size", elements.node_size), names.nodes)
    labels = _label_sizes(names, elements, nesting)
    if pins and not (sizes or labels or options.spacing or options.edge_spacing):
        between, beside = gaps_of_points(names, pins)
        options = dataclasses.replace(options, spacing=between, edge_spacing=beside)
    gaps = elements.gaps or _gaps(options, sizes, labels, names.directed)
    if elements.group_label_size is None:
        labels |= _room_for_names(nesting, gaps, bool(sizes or labels))
    on_grid = not (sizes or labels or options.spacing or options.edge_spacing)
    lengths = read_lengths(names, whole=on_grid)
    _check_lengths(names, lengths, sizes, gaps)

    spans = [n for m in choices.values() for _, span in m.sides for n in span or ()]
    sides = {side for size in sizes.values() for side in size}
    # A box needs grid lines through its middle and its quarters, for edges to leave on.
    measures = {gaps.arrow, *lengths.values(), *spans, *(side / 4 for side in sides)}
    measures |= {side for size in labels.values() for side in size}
    if pins:
        unit = Unit.through(gaps[:3], measures, {at for place in pins.values() for at in place})
    else:
        unit = Unit.fitting(gaps[:3], measures)
    room = {key: (unit.count(w), unit.count(h)) for key, (w, h) in labels.items()}
    edges = [
        Edge(names.number[edge[0]], names.number[edge[1]], shape)
        for edge, shape in zip_longest(names.edges, shapes or ())
    ]
    steps = {length: unit.count(length) for length in set(lengths.values())}
    for i, length in lengths.items():
        edges[i] = edges[i]._replace(min_length=steps[length])
    if choices or room or gaps.arrow:
        for i, edge in enumerate(edges):
            back, forth = (
                (False, True) if elements.arrows is None else elements.arrows[names.edges[i]]
            )
            tail = _end(choices.get((i, 0)), back * gaps.arrow, room.get(("tail", i)), unit)
            head = _end(choices.get((i, 1)), forth * gaps.arrow, room.get(("head", i)), unit)
            edges[i] = edge._replace(ends=(tail, head), label=room.get(("edge", i)))
    _check_spans(names, choices, sizes)

    nodes = _nodes(len(names.nodes), sizes, room, nesting, unit)
    for v, (across, up) in (elements.insets or {}).items():
        i = names.number[v]
        nodes[i] = nodes[i]._replace(inset=(unit.within(across), unit.within(up)))
    padding = unit.count(elements.padding or gaps.edges)
    diagram = Diagram(
        nodes,
        edges,
        [Group(up, padding, room.get(("group", g))) for g, up in enumerate(nesting.parents)],
        spacing=unit.count(gaps.nodes),
        edge_spacing=unit.count(gaps.edges),
        label_spacing=unit.count(gaps.labels),
    )
    drawn = None
    if any(centres):
        step = float(unit.step)
        cut = bool(elements.cut) and elements.routes is None
        drawn = read_drawing(
            names, centres, elements.routes, diagram, step, nesting.names, pins, cut
        )
    if isinstance(drawn, Sketch):
        diagram = dataclasses.replace(diagram, sketch=drawn)
    if shapes:
        options = dataclasses.replace(options, merge_edges=False)
    diagram = with_layering(diagram, names, elements.flow, elements.ranks, options, elements.trunks)
    if shapes and options.relax and not diagram.layering:
        diagram = _relaxed(diagram, names, options, unit)
    if isinstance(drawn, Earlier):
        diagram = dataclasses.replace(diagram, earlier=drawn)
    if pins:
        diagram = dataclasses.replace(diagram, nodes=pinned(diagram.nodes, pins, unit))
        diagram = with_junctions(diagram, names) if options.merge_edges else diagram
    return Intake(diagram, unit, nesting.names, sizes, gaps, pins)


def _shapes(
    names: Names, elements: ElementOptions, options: Options, placed: bool
) -> list[Directions] | None:
    """Positions and the layered style win over shapes. Whoever has asked for shapes is told."""
    if elements.shape is not None or options.relax:
        if placed:
            warn("shape and relax are not used, since the positions decide the shape")
        elif options.style == "layered":
            warn("shape and relax are not used, since the layered style decides the shape")
    return None if placed else read_shapes(names, elements.shape, options.relax)


def _relaxed(diagram: Diagram, names: Names, options: Options, unit: Unit) -> Diagram:
    from nx_orthocompact.relaxed.shapes import relax

    with names.in_errors():
        relaxed, changed = relax(diagram, options.settings(unit), pipeline.draw)
    if changed:
        warn(changed_shapes(changed, lambda e: repr(names.edges[e])))
    for name, node, now in zip(names.nodes, diagram.nodes, relaxed.nodes):
        if any(node.size) and now.size != node.size and not options.fit_text:
            warn(f"node {name!r} is larger than its node_size, to make room for its edges")
    return relaxed


def _extents(option: str, given: Mapping[int, Any], owners: list[Any]) -> dict[int, Extent]:
    """Sizes as pairs; those without extent are left out."""
    found = {}
    for i, value in given.items():
        where = f"{option} for {owners[i]!r}"
        if isinstance(value, numbers.Real):
            value = value, value
        elif is_box(value):
            value = value[2] - value[0], value[3] - value[1]
        pair = [] if isinstance(value, str) or not isinstance(value, Iterable) else list(value)
        if len(pair) != 2:
            raise InputError(
                f"{where} must be a number or a pair (width, height), not {reprlib.repr(value)}; "
                "sizes that differ go in a dict"
            )
        width, height = (checked_length(where, side, zero=True) for side in pair)
        if width or height:
            found[i] = width, height
    return found


def _label_sizes(
    names: Names, elements: ElementOptions, nesting: Nesting
) -> dict[LabelKey, Extent]:
    found: dict[LabelKey, Extent] = {}
    given = names.by_node("node_label_size", elements.node_label_size)
    for i, size in _extents("node_label_size", given, names.nodes).items():
        found["node", i] = size
    for kind in ("edge", "tail", "head"):
        option = f"{kind}_label_size"
        asked = getattr(elements, option)
        for i, size in _extents(option, names.by_edge(option, asked), names.edges).items():
            if kind != "edge" and names.is_backwards(i, asked):
                found["head" if kind == "tail" else "tail", i] = size
            else:
                found[kind, i] = size
    if (asked := elements.group_label_size) is not None:
        if elements.groups is None:
            raise InputError("group_label_size needs groups")
        by_name = asked if isinstance(asked, Mapping) else dict.fromkeys(nesting.names, asked)
        given = {g: by_name[name] for g, name in enumerate(nesting.names) if name in by_name}
        for g, size in _extents("group_label_size", given, nesting.names).items():
            found["group", g] = size
    return found


def _gaps(
    options: Options, sizes: dict[int, Extent], labels: dict[LabelKey, Extent], directed: bool
) -> Gaps:
    """The gaps given, and for the others ones in proportion to the boxes and labels."""
    nodes, edges = options.spacing, options.edge_spacing
    extents = [*sizes.values(), *labels.values()]
    if not extents:
        return Gaps(nodes or edges or 1, edges or nodes or 1, edges or nodes or 1, 0)
    grain = divisor([nodes or 0, edges or 0, *(side for size in extents for side in size)])

    if sizes:
        grain /= 2

    def on_grain(length: float) -> float:
        """Near the length, and no cause for a much finer grid."""
        step = grain
        if not sizes and grain.denominator == 1 and grain > length:
            return max(1, math.floor(length))  # points stay on the integer grid
        while step > length:
            step /= 2
        return float(rational(length) // step * step)

    if sizes:
        side = statistics.median_low(min(size) or max(size) for size in sizes.values())
    else:
        side = 4 * statistics.median_low(min(size) or max(size) for size in labels.values())
    nodes = nodes or max(on_grain(side / 2), edges or 0)
    edges = edges or min(nodes, on_grain(side / 4))
    arrow = min(nodes, max(edges, on_grain(side / 2))) if directed and sizes else 0
    return Gaps(nodes, edges, min(edges, on_grain(side / 8)) if labels else edges, arrow)


def _room_for_names(nesting: Nesting, gaps: Gaps, sized: bool) -> dict[LabelKey, Extent]:
    """Groups that are named by text show their names."""
    gap = 1.25 if sized else 2.5  # in font sizes; a picture sets bare points further apart
    found: dict[LabelKey, Extent] = {}
    for g, name in enumerate(nesting.names):
        if isinstance(name, str) and name.strip():
            width, height = (math.ceil(side / gap) for side in text_size(name))
            found["group", g] = width * gaps.edges, height * gaps.edges
    return found


def _nodes(
    count: int,
    sizes: dict[int, Extent],
    room: dict[LabelKey, Size],
    nesting: Nesting,
    unit: Unit,
) -> list[Node]:
    boxes = {
        (width, height): Node((2 * unit.count(width / 2), 2 * unit.count(height / 2)))
        for width, height in set(sizes.values())
    }
    nodes = [Node()] * count
    for i, size in sizes.items():
        nodes[i] = boxes[size]
    for i, group in nesting.innermost.items():
        nodes[i] = nodes[i]._replace(group=group)
    for (kind, i), label in room.items():
        if kind == "node":
            nodes[i] = nodes[i]._replace(label=label)
    return nodes


def _end(choice: EndChoice | None, arrow: float, label: Size | None, unit: Unit) -> End:
    sides, frame = choice or EndChoice()
    ports = tuple(
        Port(side, span and (unit.within(span[0]), unit.count(span[1]))) for side, span in sides
    )
    return End(ports, unit.count(arrow), label, frame)


def _check_lengths(
    names: Names, lengths: dict[int, float], sizes: dict[int, Extent], gaps: Gaps
) -> None:
    limit = MAX_LENGTH * min(gaps[:3])
    for i, size in sizes.items():
        if max(size) > limit:
            raise InputError(
                f"node {names.nodes[i]!r} is more than {MAX_LENGTH:,} times the least gap in size; "
                "make it smaller or widen the gaps"
            )
    for i, length in lengths.items():
        if length > limit:
            raise InputError(
                f"edge {names.edges[i]!r} has min_length={length!r}; the limit is {limit:,}"
            )


def _check_spans(
    names: Names, choices: dict[tuple[int, int], EndChoice], sizes: dict[int, Extent]
) -> None:
    for (i, end), choice in choices.items():
        node = names.edges[i][end]
        for side, span in choice.sides:
            length = sizes.get(names.number[node], (0, 0))[1 - side % 2]
            if span and span[1] > length:
                raise InputError(
                    f"the port of edge {names.edges[i]!r} at {node!r} reaches to {span[1]:g}, "
                    f"but that side is only {length:g} long; see node_size"
                )
