"""One DOT graph from end to end: measure, pose, draw, and write the geometry back."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.common.options import Options, Report, warn
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.graphviz import corners, growth, outtake, pins, plantuml, settings
from nx_orthocompact.adapters.graphviz.dot.document import Document, quote, to_text
from nx_orthocompact.adapters.graphviz.dot.measure import (
    EdgeMeasure,
    Measures,
    measure,
    node_sizes,
    resize,
)
from nx_orthocompact.adapters.graphviz.dot.outline import Spot
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz
from nx_orthocompact.adapters.graphviz.flow import unkept_hints, with_style
from nx_orthocompact.adapters.graphviz.intake import EDGE_SPACING, Intake, check_length, take_in
from nx_orthocompact.adapters.graphviz.ports import Target, sides_named
from nx_orthocompact.adapters.graphviz.routes import stray_ends
from nx_orthocompact.adapters.graphviz.shapes import Shapes, read_shapes, with_shapes
from nx_orthocompact.adapters.graphviz.sketch import clear_geometry, read_sketch, stated_sizes
from nx_orthocompact.model.diagram import Outcome, Placement, Sketch
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.rectangles import middle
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
    options = settings.on_its_side(asked) if rotated else asked
    places = pins.read_places(document, options)
    if shapes := read_shapes(document, options, bool(places and places.pinned)):
        options = replace(options, style="compact", merge_edges=False, fresh=True)
        places = None
    options = with_style(options, document)
    if foreign := plantuml.is_plantuml(document):
        options = plantuml.adapt(document, options)
    radii = corners.radii_of(document, options.corner_radius)
    sketch = None if options.fresh or places else read_sketch(document)
    remarks = list(pins.unkept_places(document, options, places))
    if sketch and stated_sizes(document):  # Graphviz's own lines keep no wider gaps than these
        options = replace(options, edge_spacing=options.edge_spacing or EDGE_SPACING)
    measures = prepare(document, options, graphviz)
    if foreign:
        measures = plantuml.remeasured(document, measures)
    options = outtake.beside_title(options, measures)
    unchanged = measures
    intake, measures, outcome = _draw(document, measures, sketch, places, shapes, options, graphviz)
    outcome = outtake.write_title(document, measures, outcome, bool(places and places.pinned))
    routes = outtake.write_placement(document, measures, intake, outcome.placement, radii)
    pins.write_pins(document, places)
    remarks += pins.unmet_places(document, intake.edges, outcome.placement, bool(sketch))
    if settings.hides_edges(document):
        outtake.hide_edges(document)
    remarks += _complaints(document, graphviz)
    remarks += [*intake.remarks, *_missed_ports(document, measures, intake, outcome.placement)]
    remarks += unkept_hints(document, intake.edges, outcome.placement, options)
    remarks += growth.outgrown(document, unchanged, measures)
    remarks = list(dict.fromkeys(remarks))  # parallel edges have one name
    for remark in remarks[:_WARNINGS]:
        warn(remark)
    if remarks[_WARNINGS:]:
        warn(f"and {len(remarks) - _WARNINGS} more warnings")
    fell_back = any(what == "style" for what, _ in outcome.placement.unmet)
    layered = intake.diagram.layering is not None and not fell_back
    report = Report.of(outcome, POINT, options.objective, layered)
    if places:
        routed = len(places.pinned) == len(document.nodes)
        report = report._replace(kind="routed" if routed else "placed")
    width, height = (report.height, report.width) if rotated else (report.width, report.height)
    report = report._replace(edges=len(document.edges), width=width, height=height)
    sizes = [node.size for node in measures.nodes]
    return Layout(outcome, intake, routes, sizes, report, asked.objective)


def picture(document: Document, form: str, graphviz: Graphviz, y_down: bool = False) -> bytes:
    """The document in one of Graphviz's formats, some of which cannot show every image."""
    rendered = graphviz.render(to_text(document), form, y_down)
    for remark in _complaints(document, graphviz)[:_WARNINGS]:
        warn(remark)
    return rendered


def _complaints(document: Document, graphviz: Graphviz) -> list[str]:
    """Those about ports come from the probes too, and PlantUML's tables are empty on purpose."""
    idle = [" port ", *(("table size", "cell size") if plantuml.is_plantuml(document) else ())]
    return [f"Graphviz: {s}" for s in graphviz.warnings() if not any(word in s for word in idle)]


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
    places: pins.Places | None,
    shapes: Shapes | None,
    options: Options,
    graphviz: Graphviz,
) -> tuple[Intake, Measures, Outcome]:
    """Where nodes had to grow and the drawing then no longer fits, it is made again from itself."""
    for rounds_left in reversed(range(_ROUNDS)):
        intake = take_in(document, measures, sketch, options)
        intake = replace(intake, diagram=pins.with_places(intake.diagram, places, intake.edges))
        outcome, changes = _outcome(document, intake, shapes, options)
        diagram, placement = intake.diagram, outcome.placement
        grown = growth.grown_boxes(diagram, placement)
        if not grown or not rounds_left:
            break
        before, measures = measures, growth.filling(document, measures, grown, graphviz)
        intake = take_in(document, measures, None, options)
        grown = {v: grown[v] for v in growth.misfits(intake, measures, placement) if v in grown}
        # A table without a shape round it does not grow with its node; an apron is no use to it
        # if its edges name cells.
        rigid = [v for v in grown if measures.nodes[v].outline == before.nodes[v].outline]
        aproned = {v: grown[v] for v in rigid if not measures.nodes[v].fields}
        larger = {
            v: growth.with_insets(diagram.nodes[v], grown[v]) for v in grown if v not in rigid
        }
        if not (aproned or larger):
            break
        measures = growth.filling(document, measures, larger, graphviz)
        measures = growth.with_aprons(measures, diagram, aproned)
        if shapes or (diagram.layering and not diagram.sketch):
            continue  # shapes need no sketch, and one would loosen the ranks
        routes = dict(zip(intake.edges, placement.routes))
        centres = [middle(box) for box in placement.boxes]
        sketch = Sketch(centres, [routes.get(e, ()) for e in range(len(document.edges))])
    small = [f"node {quote(document.nodes[v].name)} is too small for its edges" for v in grown]
    return replace(intake, remarks=[*changes, *intake.remarks, *small]), measures, outcome


def _outcome(
    document: Document, intake: Intake, shapes: Shapes | None, options: Options
) -> tuple[Outcome, list[str]]:
    """The drawing, and the remark on the shapes that it changes."""
    try:
        diagram, changes = with_shapes(document, intake, shapes, options)
        return pipeline.draw(diagram, options.settings(POINT)), changes
    except Fault as fault:
        names = [node.name for node in document.nodes]
        pairs = [(names[edge.tail], names[edge.head]) for edge in intake.diagram.edges]
        raise fault.named(names, pairs) from None


def _missed_ports(
    document: Document, measures: Measures, intake: Intake, placement: Placement
) -> Iterator[str]:
    """An end counts as on its port anywhere on the right side of the right field."""
    ported = any(end.ports for edge in intake.diagram.edges for end in edge.ends)
    stray = set(stray_ends(intake, measures, placement) if ported else ())
    for i, (edge, route) in enumerate(zip(intake.diagram.edges, placement.routes)):
        for k, (end, run) in enumerate(zip(edge.ends, (route[:2], route[:-3:-1]))):
            target = intake.targets[i][k]
            aside = heading(*run) not in (sides_named(target) or [port.side for port in end.ports])
            if end.ports and target != Target() and (aside or (i, k) in stray):
                name, which = document.edge_name(intake.edges[i]), ("tail", "head")[k]
                yield f"edge {name} could not use its {which} port"
