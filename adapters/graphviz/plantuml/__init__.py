"""What PlantUML means by its DOT.

It sends blank shapes, reads their places out of the SVG, and draws everything itself: nodes at
their own size, arrowheads that the DOT does not mention, and frames through their ports. Its idioms
are read in three steps: in the document, in the measures of its nodes, and in the diagram.
"""

import re
from dataclasses import replace

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.dot.document import Document
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.adapters.graphviz.plantuml import edges, frames, nodes
from nx_orthocompact.model.diagram import Diagram

_EDGE_SPACING = 14  # its broadest arrowhead is 12 points broad
_OWN_NAME = re.compile(r"sh\d{4,}|za\w+")


def is_plantuml(document: Document) -> bool:
    signed = document.scopes[0].name == "unix" and document.attrs.get("searchsize") == "500"
    return signed and any(_OWN_NAME.fullmatch(node.name) for node in document.nodes)


def adapt(document: Document, options: Options) -> Options:
    """Say in DOT's own words what can be said in them."""
    frames.adapt(document)
    edges.adapt(document)
    return replace(options, edge_spacing=options.edge_spacing or _EDGE_SPACING)


def remeasured(document: Document, measures: Measures) -> Measures:
    """The sizes and outlines that PlantUML will paint."""
    return frames.remeasured(document, nodes.remeasured(document, measures))


def completed(diagram: Diagram, document: Document, measures: Measures) -> Diagram:
    """With what DOT has no words for."""
    diagram = frames.with_stand_ins(frames.with_free_titles(diagram), document)
    diagram = nodes.with_safe_ends(diagram, document, measures)
    return edges.with_rows_in_frames(edges.with_arrow_room(diagram))
