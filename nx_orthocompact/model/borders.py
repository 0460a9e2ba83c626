"""Nodes on a frame, such as the ports of a component, and edges that meet a frame from within.

Only the layered style puts a node there. An entry has the first rank of its frame, an exit has the
last, and the frame runs through their centres. Lines from within meet them from within, and all
others from outside. An edge that stops on a frame round both its ends gets such a node, of no size.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Node, Placement, Port, Unmet, lineage
from nx_orthocompact.model.layering import Layering, Precedence, Rank


def holds(diagram: Diagram, g: int, v: int) -> bool:
    return g in lineage(diagram, diagram.nodes[v].group)


def inner_ends(diagram: Diagram) -> list[EdgeEnd]:
    """Those that stop on a frame that holds the other end too. A loop on a frame runs outside."""
    return [
        (e, which)
        for e, edge in enumerate(diagram.edges if diagram.groups else ())
        for which, end in enumerate(edge.ends)
        if end.frame >= 0 and end.frame != edge.ends[1 - which].frame
        if holds(diagram, end.frame, edge[:2][1 - which])
        if edge.ends[1 - which].frame not in lineage(diagram, end.frame)[:-1]
    ]


def without_frames(diagram: Diagram, ends: Sequence[EdgeEnd]) -> Diagram:
    """These ends go to their nodes."""
    nodes, edges = list(diagram.nodes), list(diagram.edges)
    for e, which in ends:
        v = edges[e][:2][which]
        nodes[v] = nodes[v]._replace(stand_in=False)
        edges[e] = edges[e].with_end(which, edges[e].ends[which]._replace(frame=-1))
    return replace(diagram, nodes=nodes, edges=edges)


def with_border_points(diagram: Diagram, layering: Layering, ends: Sequence[EdgeEnd]) -> Diagram:
    """Each of these inner ends goes to a new point on its frame. The new nodes come last."""
    nodes, edges, sketch = list(diagram.nodes), list(diagram.edges), diagram.sketch
    for e, which in ends:
        edge, end = edges[e], edges[e].ends[which]
        if sketch:
            route = sketch.routes[e] if sketch.routes else ()
            place = route[-which] if route else sketch.pos[edge[:2][which]]
            sketch = sketch._replace(pos=[*sketch.pos, place])
        edge = edge._replace(head=len(nodes)) if which else edge._replace(tail=len(nodes))
        edges[e] = edge.with_end(which, end._replace(frame=-1, ports=()))
        nodes.append(Node(group=end.frame, kind="junction", border="exit" if which else "entry"))
    moved = {e for e, _ in ends}
    precedences = [p for p in layering.precedences if p.edge not in moved]
    precedences += (Precedence(*edges[e][:2], edge=e) for e in sorted(moved))
    layering = layering._replace(precedences=tuple(precedences))
    return replace(diagram, nodes=nodes, edges=edges, sketch=sketch, layering=layering)


def with_border_ranks(diagram: Diagram, layering: Layering) -> Diagram:
    """The ranks, precedences and ports that follow from the nodes on frames."""
    rows: dict[tuple[int, str], list[int]] = defaultdict(list)
    for v, node in enumerate(diagram.nodes):
        if node.border:
            rows[node.group, node.border].append(v)
    precedences = [_inwards(diagram, p) for p in layering.precedences]
    for (g, border), row in rows.items():
        for v in range(len(diagram.nodes)):
            if holds(diagram, g, v) and v not in row:
                pair = (row[0], v) if border == "entry" else (v, row[0])
                precedences.append(Precedence(*pair, weight=0))
    edges = list(diagram.edges)
    for e, edge in enumerate(diagram.edges):
        for which, (v, end) in enumerate(zip(edge[:2], edge.ends)):
            node = diagram.nodes[v]
            if node.border and end.frame < 0:
                outwards = side_of(layering, node)
                is_inner = holds(diagram, node.group, edge[:2][1 - which])
                ports = (Port(outwards ^ 2 if is_inner else outwards),)
                edges[e] = edges[e].with_end(which, end._replace(ports=ports, may_part=True))
    ranks = *layering.ranks, *(Rank(tuple(row)) for row in rows.values())
    layering = layering._replace(precedences=tuple(precedences), ranks=ranks)
    return replace(diagram, edges=edges, layering=layering)


def _inwards(diagram: Diagram, p: Precedence) -> Precedence:
    """Whichever way an edge within a frame was written, it runs from an entry or to an exit."""
    if _leads(diagram, p.head, p.tail):
        return p._replace(tail=p.head, head=p.tail, span=max(1, p.span))
    return p._replace(span=max(1, p.span)) if _leads(diagram, p.tail, p.head) else p


def _leads(diagram: Diagram, u: int, v: int) -> bool:
    """Whether u is an entry of a frame round v, or v an exit of one round u."""
    first, second = diagram.nodes[u], diagram.nodes[v]
    if (first.group, first.border) == (second.group, second.border):
        return False
    if first.border == "entry" and holds(diagram, first.group, v):
        return True
    return second.border == "exit" and holds(diagram, second.group, u)


def is_firm(diagram: Diagram, p: Precedence) -> bool:
    """Whether it keeps a node on its frame, and so must not be turned to break a cycle."""
    return _leads(diagram, p.tail, p.head)


def side_of(layering: Layering, node: Node) -> int:
    """The side of its frame on which an entry or an exit belongs."""
    return layering.direction ^ 2 if node.border == "entry" else layering.direction


def sides_taken(diagram: Diagram, boxes: Sequence[Rect], frames: Sequence[Rect]) -> dict[int, int]:
    """For each node that does stand on its frame, the side of that."""
    found = {}
    for v, node in enumerate(diagram.nodes if diagram.groups else ()):
        if node.border and diagram.layering:
            side = side_of(diagram.layering, node)
            if boxes[v][side] + boxes[v][side ^ 2] == 2 * frames[node.group][side ^ 2]:
                found[v] = side
    return found


def off_borders(diagram: Diagram, placement: Placement) -> Iterator[Unmet]:
    taken = sides_taken(diagram, placement.boxes, placement.frames)
    for v, node in enumerate(diagram.nodes if diagram.groups else ()):
        if node.border and v not in taken:
            yield Unmet("border", v)
