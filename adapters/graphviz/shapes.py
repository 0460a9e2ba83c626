"""The shapes of a DOT graph's edges, which mean nothing to Graphviz itself."""

import math
from collections.abc import Sequence
from dataclasses import replace

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.graphviz.dot.document import Document, number
from nx_orthocompact.adapters.graphviz.intake import Intake, check_length
from nx_orthocompact.adapters.networkx import compass_words as words
from nx_orthocompact.adapters.networkx.unmet import changed_shapes
from nx_orthocompact.model.compass import reverse
from nx_orthocompact.model.diagram import Diagram, Edge, Node
from nx_orthocompact.model.errors import Fault, InputError, ShapeError
from nx_orthocompact.model.subdivision import subdivide

Shapes = Sequence[words.Directions]  # by edge of the document; empty for one that has none


def read_shapes(document: Document, options: Options, pinned: bool) -> Shapes | None:
    """None if there are none to follow.

    Any DOT file draws, so faulty shapes are refused only if an option has asked for shapes.
    """
    key, asked = options.shape or "shape", bool(options.shape or options.relax)
    texts = {e: edge.attrs[key] for e, edge in enumerate(document.edges) if edge.attrs.get(key)}
    if options.shape and document.edges and not texts:
        raise InputError(f"shape is {key!r}, but no edge has an attribute of that name")
    if not options.shape:
        texts = {e: text for e, text in texts.items() if words.is_compass(text)}
    if not texts:
        return None
    if pinned or options.style == "layered":
        winner = "fixed nodes decide" if pinned else "layered style decides"
        warn(f"the shapes of the edges are not used, since the {winner} the shape")
        return None
    try:
        return _checked(document, texts, options.relax)
    except ShapeError as error:
        if asked:
            raise
        warn(f"the shapes of the edges are not used: {error}")
        return None


def _checked(document: Document, texts: dict[int, str], relax: bool) -> Shapes:
    nodes = [node.name for node in document.nodes]
    pairs = [(nodes[edge.tail], nodes[edge.head]) for edge in document.edges]
    if relax:
        texts = words.without_other_words(texts, pairs)
    shapes = []
    for e, (edge, pair) in enumerate(zip(document.edges, pairs)):
        if e not in texts and not relax:
            raise words.lacks_shape(pair)
        shape = words.parse_shape(texts[e], pair) if e in texts else ()
        start = edge.attrs.get("shape_from") or pair[0]
        if start not in pair:
            raise ShapeError(f"edge {pair!r} has shape_from={start!r}, which is none of its ends")
        shapes.append(shape if start == pair[0] else reverse(shape))
    if not relax:
        edges = [Edge(edge.tail, edge.head, own) for edge, own in zip(document.edges, shapes)]
        try:
            subdivide(Diagram([Node()] * len(nodes), edges))
        except Fault as fault:
            raise fault.named(nodes, pairs) from None
    return shapes


def with_shapes(
    document: Document, intake: Intake, shapes: Shapes | None, options: Options
) -> tuple[Diagram, list[str]]:
    """The diagram to draw, and the remark on the shapes that it changes."""
    if not shapes:
        return intake.diagram, []
    edges = []
    for e, edge in zip(intake.edges, intake.diagram.edges):
        length = max(1, number(document.edges[e].attrs, "min_length", 1))
        check_length(f"the min_length of edge {document.edge_name(e)}", length)
        edges.append(edge._replace(shape=shapes[e], min_length=math.ceil(length)))
    diagram = replace(intake.diagram, edges=edges)
    # Only the relaxed way finds a drawing where the frames of clusters stand in the way.
    if not (options.relax or diagram.groups):
        return diagram, []
    from nx_orthocompact.relaxed.shapes import relax

    diagram, changed = relax(diagram, options.settings(Unit()), pipeline.draw)
    remark = changed_shapes(changed, lambda e: document.edge_name(intake.edges[e]))
    return diagram, [remark] if changed else []
