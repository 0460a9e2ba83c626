"""What DOT says about lines: junctions, diamonds, dashes, and the ends that share a trunk."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.common.trunks import EndLook, with_trunks
from nx_orthocompact.adapters.graphviz.dot.document import Attrs, Document, DotEdge, flag
from nx_orthocompact.adapters.graphviz.dot.measure import EdgeMeasure, Measures, NodeMeasure
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Diagram, Edge, EdgeEnd, Node, Port

_JUNCTION = 12  # a blank node smaller than this only joins lines
_DASHES = 18  # of line: two dashes and their gaps
_SIDES = "n", "e", "s", "w"
_CLEAR = re.compile(r"transparent|#[0-9a-f]{6}0[0-9a-f]", re.IGNORECASE)
_LINE = "style", "color", "penwidth"


def with_lines(
    diagram: Diagram, document: Document, measures: Measures, drawn: Sequence[int], options: Options
) -> Diagram:
    nodes = [
        _with_kind(node, written.attrs, measured)
        for node, written, measured in zip(diagram.nodes, document.nodes, measures.nodes)
    ]
    edges = [
        _with_dashes(edge, document.edges[e].attrs, measures.edges[e])
        for edge, e in zip(diagram.edges, drawn)
    ]
    edges = [
        _with_clear_loop(edge, nodes[edge.tail], document.edges[e].attrs, document.attrs)
        for edge, e in zip(edges, drawn)
    ]
    diagram = replace(diagram, nodes=nodes, edges=edges)
    looks = [_looks(document.edges[e], measures, e) for e in drawn]
    if options.merge_edges is not False:
        diagram = with_trunks(diagram, looks, flag(document.attrs, "concentrate"))
    return _with_narrow_ports(diagram, looks)


def _with_kind(node: Node, attrs: Attrs, measured: NodeMeasure) -> Node:
    if max(measured.size) < _JUNCTION and not measured.content and not measured.xlabel:
        return node._replace(kind="junction")
    return node._replace(kind="diamond") if attrs.get("shape") in ("diamond", "Mdiamond") else node


def _with_clear_loop(edge: Edge, node: Node, attrs: Attrs, graph: Attrs) -> Edge:
    """A transparent loop only carries a label, so it leaves a diamond's tips in the flow free."""
    is_clear = edge.tail == edge.head and _CLEAR.fullmatch(attrs.get("color", ""))
    if not is_clear or node.kind != "diamond" or any(end.ports for end in edge.ends):
        return edge
    sides = (SOUTH, NORTH) if graph.get("rankdir") in ("LR", "RL") else (WEST, EAST)
    tail, head = (end._replace(ports=(Port(side),)) for end, side in zip(edge.ends, sides))
    return edge._replace(ends=(tail, head))


def _with_dashes(edge: Edge, attrs: Attrs, measured: EdgeMeasure) -> Edge:
    """The end without an arrowhead gets the room, since a bend often leaves it that anyway."""
    if not any(word in attrs.get("style", "") for word in ("dashed", "dotted")):
        return edge
    ends = list(edge.ends)
    shaft = sum(end.room for end in ends) - int(
        sum(arrow.length for arrow in measured.arrows if arrow)
    )
    k = int(ends[1].room < ends[0].room)
    ends[k] = ends[k]._replace(room=ends[k].room + max(0, _DASHES + 1 - shaft))
    return edge._replace(ends=(ends[0], ends[1]))


def _looks(edge: DotEdge, measures: Measures, e: int) -> tuple[EndLook, EndLook]:
    attrs, measured = edge.attrs, measures.edges[e]
    line = tuple(attrs.get(key, "") for key in _LINE)
    whole = line, *(attrs.get(key, "") for key in ("dir", "arrowtail", "arrowhead", "arrowsize"))
    looks = []
    for which, arrow in zip(("tail", "head"), measured.arrows):
        name, port = attrs.get(f"arrow{which}") or "normal", attrs.get(f"{which}port", "")
        if port in measures.nodes[getattr(edge, which)].fields:
            port += ":_"  # a field wins over the compass point of its name
        # Doxygen draws inheritance as a plain arrow back to the parent.
        inherits = name in ("empty", "onormal") or (which == "tail" and attrs.get("dir") == "back")
        point = attrs.get(f"same{which}")
        exact = bool(point) or port.rpartition(":")[2] in _SIDES
        own = line, arrow and (name, attrs.get("arrowsize", ""))
        looks.append(EndLook(whole, own, inherits and bool(arrow), point, port, exact))
    return looks[0], looks[1]


def _with_narrow_ports(diagram: Diagram, looks: Sequence[tuple[EndLook, EndLook]]) -> Diagram:
    """A compass port at which just one line is left is the middle of its side, as is any port
    of a junction.
    """
    users: dict[tuple[int, tuple[Port, ...]], list[EdgeEnd]] = defaultdict(list)
    edges = list(diagram.edges)
    for e, edge in enumerate(edges):
        for k, (v, end) in enumerate(zip(edge[:2], edge.ends)):
            if end.ports and end.frame < 0:
                users[v, end.ports].append((e, k))
    for (v, ports), ends in users.items():
        lines = {edges[e].ends[k].trunk if edges[e].ends[k].trunk >= 0 else (e, k) for e, k in ends}
        node, compass = diagram.nodes[v], all(looks[e][k].port in _SIDES for e, k in ends)
        if node.kind == "junction" or (len(lines) == 1 and compass):
            middle = tuple(Port(side, (node.size[along(side)] // 2,) * 2) for side, _ in ports)
            for e, k in ends:
                own = list(edges[e].ends)
                own[k] = own[k]._replace(ports=middle)
                edges[e] = edges[e]._replace(ends=(own[0], own[1]))
    return replace(diagram, edges=edges)
