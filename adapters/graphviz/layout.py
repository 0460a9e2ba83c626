"""One DOT graph from end to end: measure, pose, draw, and write the geometry back."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.graphviz import outtake
from nx_orthocompact.adapters.graphviz.document import Document, flag, quote
from nx_orthocompact.adapters.graphviz.flow import unkept_hints
from nx_orthocompact.adapters.graphviz.intake import Intake, box_size, check_length, take_in
from nx_orthocompact.adapters.graphviz.measure import Measures, measure, node_sizes, resize
from nx_orthocompact.adapters.graphviz.outline import Spot, hull, middle
from nx_orthocompact.adapters.graphviz.process import Graphviz
from nx_orthocompact.adapters.graphviz.routes import moored_routes
from nx_orthocompact.adapters.graphviz.sketch import clear_geometry, read_sketch, stated_sizes
from nx_orthocompact.adapters.options import Options, warn
from nx_orthocompact.adapters.units import Unit
from nx_orthocompact.representation.diagram import Outcome, Placement, Sketch
from nx_orthocompact.representation.errors import Fault, InputError
from nx_orthocompact.representation.verify import heading

POINT = Unit()
_ROUNDS = 6
_WARNINGS = 12  # for one graph


class Layout(NamedTuple):
    outcome: Outcome
    intake: Intake
    routes: Sequence[Sequence[Spot]]  # by edge of the document, from outline to outline
    sizes: Sequence[Spot]


def lay_out(document: Document, options: Options, graphviz: Graphviz) -> Layout:
    """Replace the document's geometry."""
    sketch = None if options.fresh else read_sketch(document)
    remarks = [] if options.fresh else list(_unkept_input(document, sketch))
    measures = prepare(document, options, graphviz)
    options = outtake.beside_title(options, measures)
    intake, measures, outcome = _draw(document, measures, sketch, options, graphviz)
    outcome = outtake.write_title(document, measures, outcome)
    routes = outtake.write_placement(document, measures, intake, outcome.placement)
    # Graphviz's complaints about ports are about the probes, not the user's edges.
    remarks += [f"Graphviz: {said}" for said in graphviz.warnings() if " port " not in said]
    remarks += [*intake.remarks, *_unmet(document, intake, outcome.placement)]
    remarks += unkept_hints(document, outcome.placement)
    for remark in remarks[:_WARNINGS]:
        warn(remark)
    if remarks[_WARNINGS:]:
        warn(f"and {len(remarks) - _WARNINGS} more warnings")
    return Layout(outcome, intake, routes, [node.size for node in measures.nodes])


def prepare(document: Document, options: Options, graphviz: Graphviz) -> Measures:
    """Take out the old geometry and write down each node's size, so that any Graphviz keeps it."""
    stated = stated_sizes(document)
    clear_geometry(document)
    # With fixedsize=shape, the attributes are the shape's and the size is the label's.
    nodes = [v for v, node in enumerate(document.nodes) if node.attrs.get("fixedsize") != "shape"]
    unknown = [v for v in nodes if v not in stated]
    sizes = stated | dict(zip(unknown, node_sizes(document, unknown, graphviz)))
    least = options.node_size or (0, 0)
    wanted = {v: (max(sizes[v][0], least[0]), max(sizes[v][1], least[1])) for v in nodes}
    for v, size in wanted.items():
        check_length(f"node {quote(document.nodes[v].name)}", max(size))
    resize(document, wanted, graphviz)
    return measure(document, graphviz)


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
    names = [node.name for node in document.nodes]
    for _ in range(_ROUNDS):
        intake = take_in(document, measures, sketch, options)
        try:
            outcome = pipeline.draw(intake.diagram, options.settings(POINT))
        except Fault as fault:
            pairs = [(names[edge.tail], names[edge.head]) for edge in intake.diagram.edges]
            raise fault.named(names, pairs) from None
        placement = outcome.placement
        grown: dict[int, Spot] = {
            v: size
            for v, (node, box) in enumerate(zip(intake.diagram.nodes, placement.boxes))
            if (size := (box[2] - box[0], box[3] - box[1])) != node.size
        }
        if not grown:
            return intake, measures, outcome
        resize(document, grown, graphviz)
        measures = measure(document, graphviz)
        fitted = take_in(document, measures, None, options)
        misfit = next((v for v in grown if not _fits(v, fitted, measures, placement)), None)
        if misfit is None:
            return fitted, measures, outcome
        routes = dict(zip(intake.edges, placement.routes))
        centres = [middle(box) for box in placement.boxes]
        sketch = Sketch(centres, [routes.get(e, ()) for e in range(len(document.edges))])
    raise InputError(f"node {quote(names[misfit or 0])} cannot be made large enough for its edges")


def _fits(v: int, intake: Intake, measures: Measures, placement: Placement) -> bool:
    """Does the node keep within its box, with its ends on their fields and clear of each other?"""
    box, (width, height) = placement.boxes[v], box_size(measures.nodes[v])
    if width > box[2] - box[0] + 1 or height > box[3] - box[1] + 1:
        return False
    stubs, centre = [], middle(box)
    moored = moored_routes(intake, measures, placement)
    for edge, targets, line, route in zip(
        intake.diagram.edges, intake.targets, placement.routes, moored
    ):
        for u, target, end in zip(edge[:2], targets, (0, -1)):
            if u == v:
                stubs.append(hull([line[end], route[end]]))
                x, y = (route[end][k] - centre[k] for k in (0, 1))
                if target.field and not _meet(target.field, (x, y, x, y), 0.5):
                    return False
    return not any(_meet(a, b, 0.5) for a, b in combinations(stubs, 2))


def _meet(a: Sequence[float], b: Sequence[float], gap: float) -> bool:
    return all(a[k] < b[k + 2] + gap and b[k] < a[k + 2] + gap for k in (0, 1))


def _unkept_input(document: Document, sketch: Sketch | None) -> Iterator[str]:
    placed = [node for node in document.nodes if node.attrs.get("pos")]
    if placed and not sketch:
        yield "some nodes have no valid pos, so the positions of the others are not used"
    elif any(node.attrs["pos"].endswith("!") or flag(node.attrs, "pin") for node in placed):
        yield "pinned positions are not kept exactly: they are taken as a sketch"


def _unmet(document: Document, intake: Intake, placement: Placement) -> Iterator[str]:
    for wish, i in placement.unmet:
        if wish == "flow" and abs(intake.diagram.edges[i].flow) > 1:
            yield f"edge {document.edge_name(intake.edges[i])} could not follow rankdir"
        elif wish in ("tail port", "head port"):
            yield f"edge {document.edge_name(intake.edges[i])} could not use its {wish}"
    for e, edge, route in zip(intake.edges, intake.diagram.edges, placement.routes):
        for end, key, run in zip(edge.ends, ("ltail", "lhead"), (route[:2], route[:-3:-1])):
            if end.frame >= 0 and end.ports and heading(*run) not in [p.side for p in end.ports]:
                yield f"edge {document.edge_name(e)} meets its {key} on another side than its port"
