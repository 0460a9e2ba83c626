"""Packages, components and states that hold others: their titles, ports and edges."""

import re
from dataclasses import replace

from nx_orthocompact.adapters.graphviz.clusters import ON_FRAME
from nx_orthocompact.adapters.graphviz.dot.document import Document, DotNode, Html, Scope
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.model.diagram import Diagram

_FRAME = re.compile(r"cluster\d+")
# Unseen frames that keep dot's curves clear of the real one, or its members clear of its ports.
_SPARE_FRAME = re.compile(r"cluster\d+(a|i|p0|p1|ee)")
_MARGIN = "16"  # what those give inside a frame
_TAB = 8, 14  # how much wider and deeper a title is drawn than is said, with the gap below it
_BORDERS = {"source": "entry", "sink": "exit"}


def adapt(document: Document) -> None:
    frames: dict[int, Scope] = {}  # the innermost round each node
    has_states = any(node.attrs.get("style") == "rounded" for node in document.nodes)
    for scope in document.scopes[1:]:
        parent = document.scopes[scope.parent]
        if _FRAME.fullmatch(scope.name or ""):
            scope.attrs.update(labeljust="c" if has_states else "l", margin=_MARGIN)
            frames |= dict.fromkeys(scope.nodes, scope)
        elif _SPARE_FRAME.fullmatch(scope.name or ""):
            if (scope.name or "").endswith("ee") and isinstance(scope.attrs.get("label"), Html):
                parent.attrs["label"] = scope.attrs["label"]
            scope.name = None
        elif scope.attrs.get("rank") in _BORDERS and _FRAME.fullmatch(parent.name or ""):
            _put_on_frame(document, scope, parent)
    for v, frame in frames.items():
        if _is_helper(document.nodes[v]):
            _stand_for_frame(document, v, frame)
    document.attrs["compound"] = "true"


def _put_on_frame(document: Document, row: Scope, frame: Scope) -> None:
    """Ports and entry points are the first or last rank of their frame, whose title is centred.

    Edges without a colour chain them together and to the title. They are never drawn.
    """
    for v in row.nodes:
        document.nodes[v].attrs[ON_FRAME] = _BORDERS[row.attrs["rank"]]
    row.attrs["rank"] = "same"
    frame.attrs["labeljust"] = "c"
    for edge in document.edges:
        is_chained = edge.head in row.nodes or _is_helper(document.nodes[edge.head])
        if edge.tail in row.nodes and is_chained and not edge.attrs.get("color"):
            edge.attrs.update(style="invis", constraint="false")


def _stand_for_frame(document: Document, v: int, frame: Scope) -> None:
    """Edges to a frame go to a helper point in it, which may also carry its title."""
    attrs = document.nodes[v].attrs
    if isinstance(attrs.get("label"), Html):
        frame.attrs["label"] = attrs["label"]
    attrs["style"] = "invis"
    for edge in document.edges:
        if edge.tail == v:
            edge.attrs["ltail"] = frame.name or ""
        if edge.head == v:
            edge.attrs["lhead"] = frame.name or ""


def remeasured(document: Document, measures: Measures) -> Measures:
    """A title gets room for the tab round it, and a helper point none for the title it carried."""
    titles = {
        s: (left, bottom - _TAB[1], right + _TAB[0], top)
        for s, (left, bottom, right, top) in measures.titles.items()
    }
    nodes = [
        measured._replace(size=(1, 1), content=None) if _is_helper(node) else measured
        for node, measured in zip(document.nodes, measures.nodes)
    ]
    return replace(measures, nodes=nodes, titles=titles)


def with_stand_ins(diagram: Diagram, document: Document) -> Diagram:
    """A helper point takes no room, so that a frame's members stand in its middle."""
    used = {v for edge in diagram.edges for v, end in zip(edge[:2], edge.ends) if end.frame < 0}
    nodes = [
        node._replace(stand_in=_is_helper(written) and node.group >= 0 and v not in used)
        for v, (node, written) in enumerate(zip(diagram.nodes, document.nodes))
    ]
    return replace(diagram, nodes=nodes)


def _is_helper(node: DotNode) -> bool:
    return node.name.startswith("za")


def with_free_titles(diagram: Diagram) -> Diagram:
    """A package has its title at the left and a rectangle in the middle, and the DOT is the same.

    So both places are kept clear.
    """
    groups = [group._replace(label_middle=bool(group.label)) for group in diagram.groups]
    return replace(diagram, groups=groups)
