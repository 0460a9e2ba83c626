"""A roomy sketch against the real sizes of its boxes and labels.

Sizes cut both ways. A long side may have room for straight edges to several neighbours, and a short
one may lack the room for the labels between its edges.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import STEP
from nx_orthocompact.model.diagram import Diagram, Edge, Port, Sketch, is_plain
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.verify import BadDrawing, verify
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Directions, NodeSide, ports_allow, shape_of
from nx_orthocompact.sketch.trunks import pose_branched


def fitted(diagram: Diagram, sketch: Sketch, settings: Settings) -> Diagram | None:
    """A component whose sketch can be kept; None if its groups or ports allow none."""
    for attempt in range(tuning.WIDENINGS):
        widened = _widened(diagram, sketch, attempt)
        if _can_be_kept(widened, sketch):
            break
    else:
        return None
    if not is_plain(diagram):
        sketch = _sharing_sides(widened, sketch, settings)
    return sketched(widened, sketch)


def sketched(diagram: Diagram, sketch: Sketch) -> Diagram:
    """Each end gets its side as a port, which lets a node grow where that side is too short.

    A point with two edges on one side becomes a small box.
    """
    edges = list(map(with_sides, diagram.edges, map(shape_of, sketch.routes)))
    nodes, least = list(diagram.nodes), 2 * diagram.edge_spacing
    for (v, _), own in _edges_by_side(diagram, sketch).items():
        if own[1:] and nodes[v].size == (0, 0):
            nodes[v] = nodes[v]._replace(size=(least, least))
        if own[1:] and nodes[v].kind == "diamond":
            nodes[v] = nodes[v]._replace(kind="box")
    return replace(diagram, nodes=nodes, edges=edges, sketch=sketch)


def with_sides(edge: Edge, shape: Directions) -> Edge:
    """The edge with no shape of its own, and with the sides of this one where it has no ports."""
    for which, side in enumerate((shape[0], shape[-1] ^ 2) if shape else ()):
        if not edge.ends[which].ports:
            edge = edge.with_end(which, edge.ends[which]._replace(ports=(Port(side),)))
    return edge._replace(shape=None)


def _can_be_kept(diagram: Diagram, sketch: Sketch) -> bool:
    diagram = sketched(diagram, sketch)
    if is_plain(diagram):
        return True
    if not (instance := pose_branched(diagram)):
        return False
    try:
        verify(diagram, instance.place(instance.problem.start))
    except BadDrawing:
        return False
    return True


def _edges_by_side(diagram: Diagram, sketch: Sketch) -> dict[NodeSide, list[Edge]]:
    found = defaultdict(list)
    for edge, shape in zip(diagram.edges, map(shape_of, sketch.routes)):
        found[edge.tail, shape[0]].append(edge)
        found[edge.head, shape[-1] ^ 2].append(edge)
    return found


def _widened(diagram: Diagram, sketch: Sketch, attempt: int) -> Diagram:
    """Longer sides: at first none, then those with labelled edges, and then all that are shared."""
    nodes = list(diagram.nodes)
    for (v, side), edges in _edges_by_side(diagram, sketch).items() if attempt else ():
        axis = along(side)
        labels = [edge.label for edge in edges] + [end.label for e in edges for end in e.ends]
        rooms = [label[axis] + 2 * diagram.label_spacing for label in labels if label]
        if edges[1:] and (rooms or attempt > 1):
            lines = sum(edge.width + diagram.edge_spacing for edge in edges) + diagram.edge_spacing
            length = attempt * (lines + sum(rooms)) + 2 * nodes[v].inset[axis]
            size = [max(own, 2 * diagram.edge_spacing) for own in nodes[v].size]
            size[axis] = max(size[axis], length + length % 2)
            nodes[v] = nodes[v]._replace(size=(size[0], size[1]))
    return replace(diagram, nodes=nodes)


def _sharing_sides(diagram: Diagram, sketch: Sketch, settings: Settings) -> Sketch:
    """The sketch with those bent edges straight again for which a box has room on its side."""

    def pair(e: int) -> list[int]:
        return sorted(diagram.edges[e][:2])

    bent = [
        e
        for e, (edge, route) in enumerate(zip(diagram.edges, sketch.routes))
        if edge.shape and len(edge.shape) == 1 and route[2:] and ports_allow(edge, edge.shape)
    ]
    tries = tuning.SHARING_WORK * (1 + settings.effort) // (len(diagram.nodes) + len(diagram.edges))
    for _, edges in groupby(sorted(bent, key=pair), pair):
        for straight in _straightened(diagram, sketch, list(edges)):
            if not tries or settings.clock.expired():
                return sketch
            tries -= 1
            if _can_be_kept(diagram, straight):
                sketch = straight
                break
    return sketch


def _straightened(diagram: Diagram, sketch: Sketch, edges: Sequence[int]) -> Iterator[Sketch]:
    """Edges between two nodes, in line with one of them. The other one must reach that far."""
    taken, first = _edges_by_side(diagram, sketch), diagram.edges[edges[0]]
    for v, reaching in first[:2], first[1::-1]:
        routes = list(sketch.routes)
        for i, e in enumerate(edges):
            edge = diagram.edges[e]
            (direction,) = edge.shape or ()
            axis, side = direction % 2, direction if edge.tail == v else direction ^ 2
            start, stop = sketch.pos[edge.tail][axis], sketch.pos[edge.head][axis]
            is_ahead = (stop - start) * STEP[direction][axis] > 0
            is_free = all(reaching in other[:2] for other in taken.get((v, side), ()))
            is_shared = any(v not in other[:2] for other in taken.get((reaching, side ^ 2), ()))
            if not (is_ahead and is_free and is_shared and all(diagram.nodes[reaching].size)):
                break
            line = sketch.pos[v][1 - axis] + i * diagram.edge_spacing
            routes[e] = [(line, at) if axis else (at, line) for at in (start, stop)]
        else:
            yield sketch._replace(routes=routes)
