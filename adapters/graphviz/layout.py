"""One DOT graph from end to end: measure, pose, draw, and write the geometry back."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.graphviz import outtake, settings
from nx_orthocompact.adapters.graphviz.dot.document import Document, flag, quote
from nx_orthocompact.adapters.graphviz.dot.measure import (
    EdgeMeasure,
    Measures,
    measure,
    measure_nodes,
    node_sizes,
    resize,
)
from nx_orthocompact.adapters.graphviz.dot.outline import Spot, middle
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz
from nx_orthocompact.adapters.graphviz.flow import unkept_hints, with_style
from nx_orthocompact.adapters.graphviz.intake import Intake, box_size, check_length, take_in
from nx_orthocompact.adapters.graphviz.routes import stray_ends
from nx_orthocompact.adapters.graphviz.sketch import clear_geometry, read_sketch, stated_sizes
from nx_orthocompact.model.diagram import Node, Outcome, Placement, Sketch
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.settings import Objective
from nx_orthocompact.model.verify import heading

POINT = Unit()
_ROUNDS = 6
_WARNINGS = 12  # for one graph


class Layout(NamedTuple):
    outcome: Outcome
    intake: Intake
    routes: Sequence[Sequence[Spot]]  # by edge of the document, from outline to outline
    sizes: Sequence[Spot]
    report: Report  # on the picture, which may be rotated
    objective: Objective


def lay_out_all(
    documents: Sequence[Document], options: Options, graphviz: Graphviz
) -> list[Report]:
    """The graphs of one stream share the time."""
    reports = []
    for i, document in enumerate(documents):
        share = replace(options, clock=options.clock.share(1 / (len(documents) - i)))
        reports.append(lay_out(document, share, graphviz).report)
    return reports


def lay_out(document: Document, options: Options, graphviz: Graphviz) -> Layout:
    """Replace the document's geometry."""
    asked = settings.with_attributes(options, document.attrs)
    rotated = settings.is_rotated(document)
    options = with_style(settings.on_its_side(asked) if rotated else asked, document)
    sketch = None if options.fresh else read_sketch(document)
    remarks = [] if options.fresh else list(_unkept_input(document, sketch))
    measures = prepare(document, options, graphviz)
    options = outtake.beside_title(options, measures)
    intake, measures, outcome = _draw(document, measures, sketch, options, graphviz)
    outcome = outtake.write_title(document, measures, outcome)
    routes = outtake.write_placement(document, measures, intake, outcome.placement)
    if settings.hides_edges(document):
        outtake.hide_edges(document)
    # Graphviz's complaints about ports are about the probes, not the user's edges.
    remarks += [f"Graphviz: {said}" for said in graphviz.warnings() if " port " not in said]
    remarks += [*intake.remarks, *_unmet(document, measures, intake, outcome.placement)]
    remarks += unkept_hints(document, outcome.placement)
    for remark in remarks[:_WARNINGS]:
        warn(remark)
    if remarks[_WARNINGS:]:
        warn(f"and {len(remarks) - _WARNINGS} more warnings")
    report = Report.of(outcome, POINT, options.objective, intake.diagram.layering is not None)
    width, height = (report.height, report.width) if rotated else (report.width, report.height)
    report = report._replace(edges=len(document.edges), width=width, height=height)
    sizes = [node.size for node in measures.nodes]
    return Layout(outcome, intake, routes, sizes, report, asked.objective)


def prepare(document: Document, options: Options, graphviz: Graphviz) -> Measures:
    """Take out the old geometry and write down each node's size, so that any Graphviz keeps it."""
    stated = stated_sizes(document)
    clear_geometry(document)
    # With fixedsize=shape, the attributes are the shape's and the size is the label's.
    nodes = [v for v, node in enumerate(document.nodes) if node.attrs.get("fixedsize") != "shape"]
    if stated or options.node_size:
        unknown = [v for v in nodes if v not in stated]
        sizes = stated | dict(zip(unknown, node_sizes(document, unknown, graphviz)))
        least = options.node_size or (0, 0)
        wanted = {v: (max(sizes[v][0], least[0]), max(sizes[v][1], least[1])) for v in nodes}
        resize(document, wanted, graphviz)
    measures = measure(document, graphviz)
    for node, measured in zip(document.nodes, measures.nodes):
        check_length(f"node {quote(node.name)}", max(*measured.size, *measured.overhang))
    if not (stated or options.node_size):
        resize(document, {v: measures.nodes[v].size for v in nodes}, graphviz)
    if settings.hides_edges(document):
        measures = replace(measures, edges=[EdgeMeasure((None, None), {}) for _ in measures.edges])
    return measures


def _draw(
    document: Document,
    measures: Measures,
    sketch: Sketch | None,
    options: Options,
    graphviz: Graphviz,
) -> tuple[Intake, Measures, Outcome]:
    """The core may enlarge a node for its edges, which moves its outline and its fields.

    Where the drawing then no longer fits, it is made again from itself with the new sizes.
    """
    for rounds_left in reversed(range(_ROUNDS)):
        intake = take_in(document, measures, sketch, options)
        outcome = _outcome(document, intake, options)
        nodes, placement = intake.diagram.nodes, outcome.placement
        grown: dict[int, Spot] = {
            v: size
            for v, (node, box) in enumerate(zip(nodes, placement.boxes))
            if (size := (box[2] - box[0], box[3] - box[1])) != node.size
        }
        if not grown or not rounds_left:
            break
        before, measures = measures, _regrown(document, measures, grown, graphviz)
        intake = take_in(document, measures, None, options)
        # A table without a shape round it does not grow with its node, so there is no use in more.
        grown = {v: grown[v] for v in _misfits(intake, measures, placement) if v in grown}
        misfits = [v for v in grown if measures.nodes[v].outline != before.nodes[v].outline]
        if not misfits:
            break
        larger = {v: _with_insets(nodes[v], grown[v]) for v in misfits}
        measures = _regrown(document, measures, larger, graphviz)
        routes = dict(zip(intake.edges, placement.routes))
        centres = [middle(box) for box in placement.boxes]
        sketch = Sketch(centres, [routes.get(e, ()) for e in range(len(document.edges))])
    small = [f"node {quote(document.nodes[v].name)} is too small for its edges" for v in grown]
    return replace(intake, remarks=[*intake.remarks, *small]), measures, outcome


def _regrown(
    document: Document, measures: Measures, boxes: Mapping[int, Spot], graphviz: Graphviz
) -> Measures:
    """Make some nodes fill boxes of these sizes, and measure only them again."""
    wanted = {
        v: (width - 2 * measures.nodes[v].overhang[0], height - 2 * measures.nodes[v].overhang[1])
        for v, (width, height) in boxes.items()
    }
    resize(document, wanted, graphviz)
    anew = measure_nodes(document, list(boxes), graphviz)
    return replace(measures, nodes=[anew.get(v, old) for v, old in enumerate(measures.nodes)])


def _outcome(document: Document, intake: Intake, options: Options) -> Outcome:
    try:
        return pipeline.draw(intake.diagram, options.settings(POINT))
    except Fault as fault:
        names = [node.name for node in document.nodes]
        pairs = [(names[edge.tail], names[edge.head]) for edge in intake.diagram.edges]
        raise fault.named(names, pairs) from None


def _misfits(intake: Intake, measures: Measures, placement: Placement) -> Iterator[int]:
    """The nodes that overstep their box, or have an end that is off its field or outline."""
    for v, (box, measured) in enumerate(zip(placement.boxes, measures.nodes)):
        width, height = box_size(measured)
        if width > box[2] - box[0] + 1 or height > box[3] - box[1] + 1:
            yield v
    yield from (intake.diagram.edges[e][:2][k] for e, k in stray_ends(intake, measures, placement))


def _with_insets(node: Node, grown: Spot) -> Spot:
    """The insets of a round or pointed node grow with it, which the core does not foresee."""
    width, height = (
        old + (new - old) * old / max(old - 2 * inset, old / 4)
        for old, new, inset in zip(node.size, grown, node.inset)
    )
    return width, height


def _unkept_input(document: Document, sketch: Sketch | None) -> Iterator[str]:
    placed = [node for node in document.nodes if node.attrs.get("pos")]
    if placed and not sketch:
        yield "some nodes have no valid pos, so the positions of the others are not used"
    elif any(node.attrs["pos"].endswith("!") or flag(node.attrs, "pin") for node in placed):
        yield "pinned positions are not kept exactly: they are taken as a sketch"


def _unmet(
    document: Document, measures: Measures, intake: Intake, placement: Placement
) -> Iterator[str]:
    """An end counts as on its port anywhere on the right side of the right field."""
    stray = set(stray_ends(intake, measures, placement))
    for i, (edge, route) in enumerate(zip(intake.diagram.edges, placement.routes)):
        for k, (end, run) in enumerate(zip(edge.ends, (route[:2], route[:-3:-1]))):
            aside = heading(*run) not in [port.side for port in end.ports]
            if end.ports and (aside or (i, k) in stray):
                name, which = document.edge_name(intake.edges[i]), ("tail", "head")[k]
                yield f"edge {name} could not use its {which} port"
    for asked, i in placement.unmet:
        if asked == "flow":
            yield f"edge {document.edge_name(intake.edges[i])} could not follow rankdir"
