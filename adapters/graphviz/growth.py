"""The core enlarges a box whose edges find no room on it; here the node follows suit.

That moves its outline and its fields. A node that cannot grow gets an apron instead: free room
inside the box, in which its edges draw together.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import replace

from nx_orthocompact.adapters.graphviz.dot.document import Document, flag, quote
from nx_orthocompact.adapters.graphviz.dot.measure import (
    Measures,
    NodeMeasure,
    measure_nodes,
    resize,
)
from nx_orthocompact.adapters.graphviz.dot.outline import Spot
from nx_orthocompact.adapters.graphviz.dot.process import Graphviz
from nx_orthocompact.adapters.graphviz.intake import Intake, box_size
from nx_orthocompact.adapters.graphviz.plantuml import is_plantuml
from nx_orthocompact.adapters.graphviz.routes import JOG, stray_ends
from nx_orthocompact.model.diagram import Diagram, Node, Placement


def grown_boxes(diagram: Diagram, placement: Placement) -> dict[int, Spot]:
    sizes = ((right - left, top - bottom) for left, bottom, right, top in placement.boxes)
    return {v: size for v, size in enumerate(sizes) if size != diagram.nodes[v].size}


def filling(
    document: Document, measures: Measures, boxes: Mapping[int, Spot], graphviz: Graphviz
) -> Measures:
    """Make nodes fill boxes of these sizes, if they may, and measure only them again."""
    wanted = {
        v: (width - 2 * node.overhang[0], height - 2 * node.overhang[1])
        for v, (width, height) in boxes.items()
        if not any((node := measures.nodes[v]).apron)
    }
    if not wanted or is_plantuml(document):
        return measures
    resize(document, wanted, graphviz)
    anew = measure_nodes(document, list(wanted), graphviz)
    return replace(measures, nodes=[anew.get(v, old) for v, old in enumerate(measures.nodes)])


def outgrown(document: Document, before: Measures, after: Measures) -> Iterator[str]:
    """Messages on nodes that grew although their size was fixed. Any other size is a least one."""
    for node, old, new in zip(document.nodes, before.nodes, after.nodes):
        is_fixed = flag(node.attrs, "fixedsize") or node.attrs.get("fixedsize") == "shape"
        if is_fixed and any(now > asked + 1 for asked, now in zip(old.size, new.size)):
            name = quote(node.name)
            yield f"node {name} is larger than its fixedsize, to make room for its edges"


def misfits(intake: Intake, measures: Measures, placement: Placement) -> Iterator[int]:
    """The nodes that overstep their box, or have an end that is off its field or outline."""
    for v, (box, measured) in enumerate(zip(placement.boxes, measures.nodes)):
        width, height = box_size(measured)
        if width > box[2] - box[0] + 1 or height > box[3] - box[1] + 1:
            yield v
    yield from (intake.diagram.edges[e][:2][k] for e, k in stray_ends(intake, measures, placement))


def with_insets(node: Node, grown: Spot) -> Spot:
    """The insets of a round or pointed node grow with it, which the core does not foresee."""
    width, height = (
        old + (new - old) * old / max(old - 2 * inset, old / 4)
        for old, new, inset in zip(node.size, grown, node.inset)
    )
    return width, height


def with_aprons(measures: Measures, diagram: Diagram, boxes: Mapping[int, Spot]) -> Measures:
    """For nodes that keep their size in these larger boxes."""
    degree, room = Counter[int](), Counter[int]()
    for edge in diagram.edges:
        for v, end in zip(edge[:2], edge.ends):
            degree[v], room[v] = degree[v] + 1, max(room[v], end.room)
    nodes = list(measures.nodes)
    for v, box in boxes.items():
        depth = room[v] + JOG * (degree[v] // 2 + 1)
        nodes[v] = _aproned(nodes[v], diagram.nodes[v].size, box, depth)
    return replace(measures, nodes=nodes)


def _aproned(node: NodeMeasure, old: Spot, new: Spot, depth: int) -> NodeMeasure:
    """A box that grew wider has its crowd above or below, so the apron goes there."""
    x, y = (depth if new[1 - k] > old[1 - k] else node.apron[k] for k in (0, 1))
    across, up = (max(0, new[k] - node.size[k]) / 2 + (x, y)[k] - node.apron[k] for k in (0, 1))
    return node._replace(overhang=(across, up), apron=(x, y))
