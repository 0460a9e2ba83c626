"""What PlantUML needs beyond what its DOT says.

It sends blank shapes, reads their places out of the SVG, and draws everything itself: nodes at
their own size, arrowheads that the DOT does not mention, and edges cut off at a package's frame.
"""

import re
from dataclasses import replace

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.dot.document import Document, DotEdge, Scope
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.adapters.graphviz.dot.outline import Outline
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.rectangles import border

_ARROW_ROOM = 24  # its longest arrowhead, the hollow triangle, is 18 points long
_EDGE_SPACING = 14  # and 12 broad
_SHIELD = 16  # the margin round a class that it keeps for multiplicities
_TAB = 8  # how much deeper and wider it draws a title than it says
_DOWN = {"tail": "s", "head": "n"}
_OWN_NAME = re.compile(r"sh\d{4,}|za\w+")
_FRAME = re.compile(r"cluster\d+")
_SPARE_FRAME = re.compile(r"cluster\d+[ai]")


def is_plantuml(document: Document) -> bool:
    signed = document.scopes[0].name == "unix" and document.attrs.get("searchsize") == "500"
    return signed and any(_OWN_NAME.fullmatch(node.name) for node in document.nodes)


def adapt(document: Document, options: Options) -> Options:
    """Say in DOT's own words what PlantUML means."""
    frames: dict[int, Scope] = {}
    # A package has its title at the left, whatever the DOT says. Frames round states (rounded
    # boxes) and use cases (ellipses) have theirs in the middle.
    looks = {node.attrs.get(key) for node in document.nodes for key in ("style", "shape")}
    for scope in document.scopes:  # the innermost comes last
        if _FRAME.fullmatch(scope.name or ""):
            scope.attrs["labeljust"] = "c" if looks & {"rounded", "ellipse"} else "l"
            frames |= dict.fromkeys(scope.nodes, scope)
        elif _SPARE_FRAME.fullmatch(scope.name or ""):
            scope.name = None  # an unseen frame that only keeps dot's curves clear of the real one
    document.attrs["compound"] = "true"
    border_points = _order_border_points(document)
    # A frame that has such points is drawn smaller than ours, so there PlantUML cuts the edges.
    moved = [frames[v] for v in border_points if v in frames]
    frames = {v: frame for v, frame in frames.items() if not any(frame is m for m in moved)}
    onwards = {"tail": "e", "head": "w"} if document.attrs.get("rankdir") == "LR" else _DOWN
    for edge in document.edges:
        for end, v, other in ("tail", edge.tail, edge.head), ("head", edge.head, edge.tail):
            node, port = document.nodes[v], f"{end}port"
            if node.name.startswith("za") and v in frames:  # the point stands for its package
                if other == v or other not in frames[v].nodes:
                    edge.attrs[f"l{end}"] = frames[v].name or ""
            elif v in border_points:  # a line along the flow does not run along the frame
                edge.attrs[port] = "P:" * ('PORT="P"' in node.attrs.get("label", "")) + onwards[end]
            elif edge.attrs.get(f"same{end}") and edge.attrs.get("minlen") != "0":
                # Grouped inheritance: its triangle points at the centre of the parent.
                edge.attrs[port] = edge.attrs.get(port) or onwards[end]
            elif node.attrs.get("shape") == "circle":  # a start or a stop, too small for two ends
                edge.attrs[f"same{end}"] = end
    return replace(options, edge_spacing=options.edge_spacing or _EDGE_SPACING)


def _order_border_points(document: Document) -> set[int]:
    """Entry and exit points come first and last in their own frame, which is drawn through them."""
    found = set()
    for scope in document.scopes[1:]:
        rank, frame = scope.attrs.get("rank"), document.scopes[scope.parent]
        if rank in ("source", "sink") and frame.is_cluster and scope.nodes:
            scope.attrs["rank"] = "same"
            found |= set(scope.nodes)
            for v in sorted(set(frame.nodes) - set(scope.nodes)):
                tail, head = (scope.nodes[0], v) if rank == "source" else (v, scope.nodes[0])
                document.edges.append(DotEdge(tail, head, {"style": "invis", "weight": "0"}))
    return found


def remeasured(document: Document, measures: Measures) -> Measures:
    """A class in a table with a margin becomes the class alone; multiplicities get their own room.

    Other margins hold a caption, and stay. The title of a package gets room for the tab round it.
    """
    nodes, bare = list(measures.nodes), set()
    for v, (node, measured) in enumerate(zip(document.nodes, measures.nodes)):
        margins = re.findall(r'(?:WIDTH|HEIGHT)="([\d.]+)"', node.attrs.get("label", ""))
        cell = measured.fields.get("h")
        if cell and sum(float(margin) == _SHIELD for margin in margins) >= 4:
            size = cell[2] - cell[0], cell[3] - cell[1]
            nodes[v] = measured._replace(size=size, outline=Outline.of([border(cell)]), fields={})
            bare.add(v)
    for edge in document.edges:
        for v, key in (edge.tail, "tailport"), (edge.head, "headport"):
            if v in bare:
                edge.attrs[key] = ""
    titles = {s: (a[0], a[1] - _TAB, a[2] + _TAB, a[3]) for s, a in measures.titles.items()}
    return replace(measures, nodes=nodes, titles=titles)


def with_arrow_room(diagram: Diagram) -> Diagram:
    edges = []
    for edge in diagram.edges:
        tail, head = (end._replace(room=max(end.room, _ARROW_ROOM)) for end in edge.ends)
        edges.append(edge._replace(ends=(tail, head)))
    return replace(diagram, edges=edges)
