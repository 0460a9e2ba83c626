"""Arrowheads that the DOT does not mention, shared ends, and `-left->` and `-right->`."""

from collections import Counter
from dataclasses import replace

from nx_orthocompact.adapters.graphviz.dot.document import Document
from nx_orthocompact.model.borders import holds
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.graphs import strong_components
from nx_orthocompact.model.layering import Rank

_ARROW_ROOM = 24  # its longest arrowhead, the hollow triangle, is 18 points long
_TIPS = 3  # of a start or a stop, on which lines from one direction can end without a hook
_DOWN, _RIGHT = {"tail": "s", "head": "n"}, {"tail": "e", "head": "w"}


def adapt(document: Document) -> None:
    onwards = _RIGHT if document.attrs.get("rankdir") == "LR" else _DOWN
    ends = [
        (edge, which, v)
        for edge in document.edges
        if edge.attrs.get("minlen") != "0"
        for which, v in (("tail", edge.tail), ("head", edge.head))
    ]
    crowds = Counter((which, v) for _, which, v in ends)
    for edge, which, v in ends:
        if edge.attrs.get(f"same{which}"):
            # Grouped inheritance: its triangle points at the centre of the parent.
            edge.attrs[f"{which}port"] = edge.attrs.get(f"{which}port") or onwards[which]
        elif document.nodes[v].attrs.get("shape") == "circle" and crowds[which, v] > _TIPS:
            edge.attrs[f"same{which}"] = which


def with_arrow_room(diagram: Diagram) -> Diagram:
    edges = []
    for edge in diagram.edges:
        tail, head = (end._replace(room=max(end.room, _ARROW_ROOM)) for end in edge.ends)
        edges.append(edge._replace(ends=(tail, head)))
    return replace(diagram, edges=edges)


def with_rows_in_frames(diagram: Diagram) -> Diagram:
    """Left and right within a frame hold, whatever the edges from outside it say.

    Those are often written either way round, as between an actor and a use case.
    """
    if not (layering := diagram.layering):
        return diagram
    rows = []
    for g in (g for g, group in enumerate(diagram.groups) if group.parent < 0):
        members = {v for v in range(len(diagram.nodes)) if holds(diagram, g, v)}
        inner = [p for p in layering.precedences if p.tail in members and p.head in members]
        flat = [p for p in inner if not p.span]
        arcs = [p[:2] for p in inner] + [(p.head, p.tail) for p in flat]
        knot = strong_components(len(diagram.nodes), arcs)
        strained = {knot[p.tail] for p in inner if p.span and knot[p.tail] == knot[p.head]}
        for tail, head, *_ in flat:
            is_free = not (diagram.nodes[tail].border or diagram.nodes[head].border)
            if is_free and knot[tail] not in strained:
                rows.append(Rank((tail, head)))
    return replace(diagram, layering=layering._replace(ranks=(*layering.ranks, *rows)))
