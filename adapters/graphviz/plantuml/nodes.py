"""Where a line may end on what PlantUML paints: classes, lollipops, ports and icons."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import product

from nx_orthocompact.adapters.graphviz.clusters import ON_FRAME
from nx_orthocompact.adapters.graphviz.dot.document import Document, DotNode, Html
from nx_orthocompact.adapters.graphviz.dot.measure import Measures, NodeMeasure
from nx_orthocompact.adapters.graphviz.dot.outline import Area, Outline
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Diagram, Node, Port
from nx_orthocompact.model.rectangles import border

_SHIELD = 16  # the margin round a class that is kept for multiplicities
_LOLLIPOP = 18  # the cell round its circle
_PORT = 12
_PORT_CELL = re.compile(r'<TD [^>]*PORT="P"[^>]*></TD>')
_NO_MARGINS = 'BORDER="0" CELLBORDER="0" CELLSPACING="0" CELLPADDING="0"'
_NAME = 40  # a port's name is at most this much wider than the rule above the port in its table
_NAME_REACH = 24  # from a port to the far side of its name, which is above or below it
_FIGURES = 32, 60  # the heights of an entity, a control or a boundary, and of an actor
# The height of a line of text, in the default fonts of the usual systems.
_LINES = 16.297, 16.488, 17.609, 19.068
_HALF_A_LINE = 8
_WIDEST_FIGURE = 64  # the ends on a node up to this wide are near enough to its figure
_BY_A_CAPTION = 1.5  # between its first or last letter and a line that ends there
_MIDDLE = 7  # from the middle of a figure to where a line may still meet it


def remeasured(document: Document, measures: Measures) -> Measures:
    """A table round a cell becomes the cell. It keeps its margins only if they hold a name."""
    nodes, changed = list(measures.nodes), set()
    for v in _wide_icons(document, measures):
        x, y = nodes[v].size[0] / 2 + _BY_A_CAPTION, nodes[v].size[1] / 2
        outline = Outline.of([border((-x, -y, x, y))])
        nodes[v] = nodes[v]._replace(outline=outline, overhang=(_BY_A_CAPTION, 0))
    for v, (node, measured) in enumerate(zip(document.nodes, measures.nodes)):
        if node.attrs.get(ON_FRAME):
            nodes[v] = _port(node, measured)
        elif _is_lollipop(node):
            nodes[v] = measured._replace(outline=_circle(_LOLLIPOP / 2), fields={}, content=None)
        elif (cell := measured.fields.get("h")) and _margins(node).count(_SHIELD) >= 4:
            nodes[v] = _bare(measured, cell)  # multiplicities get their own room
        else:
            continue
        changed.add(v)
    for edge in document.edges:
        for v, key in (edge.tail, "tailport"), (edge.head, "headport"):
            if v in changed:
                edge.attrs[key] = ""
    return replace(measures, nodes=nodes)


def _margins(node: DotNode) -> list[float]:
    found = re.findall(r'(?:WIDTH|HEIGHT)="([\d.]+)"', node.attrs.get("label", ""))
    return list(map(float, found))


def _is_lollipop(node: DotNode) -> bool:
    cell = f'WIDTH="{_LOLLIPOP}.0" HEIGHT="{_LOLLIPOP}.0" PORT="h"'
    return cell in node.attrs.get("label", "")


def _circle(radius: float) -> Outline:
    angles = (math.pi * step / 12 for step in range(25))
    return Outline.of([[(radius * math.cos(a), radius * math.sin(a)) for a in angles]])


def _bare(measured: NodeMeasure, cell: Area) -> NodeMeasure:
    size = cell[2] - cell[0], cell[3] - cell[1]
    return measured._replace(size=size, outline=Outline.of([border(cell)]), fields={})


def _port(node: DotNode, measured: NodeMeasure) -> NodeMeasure:
    half, rule = _PORT / 2, max(_margins(node), default=0)
    width = max(rule + _NAME, measured.size[0])
    if cell := _PORT_CELL.search(node.attrs.get("label", "")):
        # Graphviz does not keep the cell in the middle of the table round it.
        node.attrs["label"] = Html(f"<TABLE {_NO_MARGINS}><TR>{cell[0]}</TR></TABLE>")
    bare = _bare(measured, (-half, -half, half, half))
    return bare._replace(content=None, overhang=(width / 2 - half, _NAME_REACH))


def with_safe_ends(diagram: Diagram, document: Document, measures: Measures) -> Diagram:
    """Ends keep to the places where they will meet something."""
    degree = Counter(v for edge in diagram.edges for v in edge[:2])
    icons = _wide_icons(document, measures)
    nodes, ports = list(diagram.nodes), dict[int, tuple[Port, ...]]()
    for v, (node, written) in enumerate(zip(diagram.nodes, document.nodes)):
        if node.border:  # its lines meet, since it has room for one a side
            nodes[v] = node._replace(kind="junction")
        elif _is_lollipop(written):
            ports[v] = _lollipop_ports(node, degree[v])
            nodes[v] = node._replace(kind="junction" if degree[v] > 5 else "box", inset=(0, 0))
        elif v in icons:
            at_caption = _HALF_A_LINE, _HALF_A_LINE
            sides = Port(SOUTH), Port(EAST, at_caption), Port(WEST, at_caption)
            ports[v] = *sides, _middle_of(node, NORTH, _MIDDLE)
    edges = list(diagram.edges)
    for e, edge in enumerate(diagram.edges):
        for which, (v, end) in enumerate(zip(edge[:2], edge.ends)):
            if v in ports and not end.ports and end.frame < 0:
                edges[e] = edges[e].with_end(which, end._replace(ports=ports[v]))
    return replace(diagram, nodes=nodes, edges=edges)


def _lollipop_ports(node: Node, degree: int) -> tuple[Port, ...]:
    """Three lines have a side each, and a fourth shares the top. Only a fifth crosses the caption.

    More than that meet on their way, as they meet at the circle in dot's drawing.
    """
    top = _middle_of(node, NORTH, _MIDDLE if degree in (4, 5) else 0)
    sides = (EAST, WEST, SOUTH) if degree == 5 else (EAST, WEST)
    return top, *(_middle_of(node, side, 0) for side in sides)


def _middle_of(node: Node, side: int, play: int) -> Port:
    middle = node.size[along(side)] // 2
    return Port(side, (middle - play, middle + play))


def _wide_icons(document: Document, measures: Measures) -> set[int]:
    """A figure above its caption comes as a blank box, and only its height may give it away."""
    # The top margin of a lollipop is one line of its caption.
    lines = {*_LINES, *(_margins(node)[1] for node in document.nodes if _is_lollipop(node))}
    # Beside use cases an actor often has a stereotype. Elsewhere that height is one of a class.
    has_use_cases = any(node.attrs.get("shape") == "ellipse" for node in document.nodes)
    counts = (1, 2) if has_use_cases else (1,)
    heights = [figure + count * line for figure, count, line in product(_FIGURES, counts, lines)]
    found = set()
    for v, (node, measured) in enumerate(zip(document.nodes, measures.nodes)):
        width, height = measured.size
        is_box = node.attrs.get("shape") == "rect" and not node.attrs.get("style")
        fits = any(abs(height - own) < 0.02 for own in heights)
        if is_box and fits and width > _WIDEST_FIGURE:
            found.add(v)
    return found
