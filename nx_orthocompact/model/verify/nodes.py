"""A node has its size, and stays on its pin."""

from collections import Counter
from collections.abc import Iterator

from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.verify.faults import BadDrawing, Violation


def check_sizes(diagram: Diagram, placement: Placement) -> Iterator[Violation]:
    grown = []
    for v, (node, box) in enumerate(zip(diagram.nodes, placement.boxes)):
        left, bottom, right, top = box
        size = right - left, top - bottom
        if node.pin and (node.pin != (left, bottom) or size != node.size):
            raise BadDrawing(f"node {v} has left its pin")
        if size != node.size:
            if size[0] < node.size[0] or size[1] < node.size[1]:
                raise BadDrawing(f"node {v} is smaller than its size")
            grown.append(v)
    if not grown:
        return
    degrees = Counter(v for edge in diagram.edges for v in edge[:2])
    for v in grown:
        node = diagram.nodes[v]
        # Nobody gave a point its size, and it has only four ways out.
        must_grow = node.size == (0, 0) and degrees[v] > 4 and node.kind != "junction"
        if not must_grow:
            yield Violation(f"node {v} has grown", [Unmet("size", v)])
