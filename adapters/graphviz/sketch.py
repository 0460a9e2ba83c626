"""The geometry that a DOT file already has: read as a sketch, then taken out."""

import math
from collections.abc import Sequence
from typing import Literal

from nx_orthocompact.adapters.common.curves import flatten, pieces_of
from nx_orthocompact.adapters.graphviz.dot.document import Document, number
from nx_orthocompact.adapters.graphviz.dot.outline import Spot
from nx_orthocompact.model.diagram import LabelKey, Sketch
from nx_orthocompact.model.rectangles import hull, is_right_angled

_DRAWN = ("_draw_", "_ldraw_", "_hdraw_", "_tdraw_", "_hldraw_", "_tldraw_")
GEOMETRY = (
    *("pos", "bb", "lp", "xlp", "head_lp", "tail_lp", "lwidth", "lheight", "rects", "vertices"),
    *_DRAWN,
)
_LABELS: dict[Literal["edge", "tail", "head"], str] = {
    "edge": "lp",
    "tail": "tail_lp",
    "head": "head_lp",
}
# Either of these makes `neato -n2` discard the positions that it is given.
OVERRIDES = ("layout", "ratio")


def read_sketch(document: Document) -> Sketch | None:
    """With a route, or none, for each edge of the document; None unless every node is placed."""
    pos = [read_spot(node.attrs.get("pos", "")) for node in document.nodes]
    if not pos or not all(pos):
        return None
    routes = read_routes(document, pos)
    labels: list[tuple[LabelKey, Spot]] = [
        ((kind, e), spot)
        for e, edge in enumerate(document.edges)
        for kind, name in _LABELS.items()
        if routes[e] and (spot := read_spot(edge.attrs.get(name, "")))
    ]
    return Sketch([spot for spot in in_points(document, pos, routes) if spot], routes, labels)


def read_routes(document: Document, pos: Sequence[Spot | None]) -> list[list[Spot]]:
    """From tail to head; empty for an edge that lacks a sound spline or a placed node."""
    return [
        _oriented(read_route(edge.attrs.get("pos", "")), tail, head)
        if (tail := pos[edge.tail]) and (head := pos[edge.head])
        else []
        for edge in document.edges
    ]


def in_points(
    document: Document, pos: list[Spot | None], routes: Sequence[Sequence[Spot]]
) -> list[Spot | None]:
    """Positions that lie within one node's size were written for plain neato, in inches."""
    left, bottom, right, top = hull([spot for spot in pos if spot])
    if document.attrs.get("bb") or any(routes) or not 0 < max(right - left, top - bottom) < 50:
        return pos
    return [spot and (72 * spot[0], 72 * spot[1]) for spot in pos]


def read_spot(text: str) -> Spot | None:
    try:
        x, y = map(float, text.strip().rstrip("!").split(",")[:2])
    except ValueError:
        return None
    return (x, y) if abs(x) < 1e9 and abs(y) < 1e9 else None


def read_route(text: str) -> list[Spot]:
    """An edge's `pos` as a polyline from tip to tip; empty unless it is one sound spline."""
    tips: dict[str, list[Spot]] = {"s,": [], "e,": []}
    controls: list[Spot] = []
    for word in text.split():
        is_tip = word[:2] in tips
        if ";" in word or not (spot := read_spot(word[2:] if is_tip else word)):
            return []
        (tips[word[:2]] if is_tip else controls).append(spot)
    if len(controls) < 4 or len(controls) % 3 != 1:
        return []
    line = controls[:1]
    for piece in pieces_of(controls):
        line += piece[1:] if _is_round_corner(piece) else flatten(piece, 4)[1:]
    return _corners(tips["s,"][:1] + line + tips["e,"][:1])


def _is_round_corner(piece: Sequence[Spot]) -> bool:
    """As we write one: both control points lie on the corner that it stands for."""
    return piece[1] == piece[2] and is_right_angled(piece)


def _corners(line: Sequence[Spot]) -> list[Spot]:
    """Without the points that lie on the way from the one before to the one after."""
    kept: list[Spot] = []
    for spot in line:
        if kept[1:]:
            direct = math.dist(kept[-2], spot)
            if math.dist(kept[-2], kept[-1]) + math.dist(kept[-1], spot) - direct < 1e-3:
                kept.pop()
        if not kept or spot != kept[-1]:
            kept.append(spot)
    return kept if kept[1:] else []


def _oriented(route: list[Spot], tail: Spot, head: Spot) -> list[Spot]:
    """dot writes a few of its routes from head to tail."""
    if not route:
        return route
    forwards = math.dist(route[0], tail) + math.dist(route[-1], head)
    backwards = math.dist(route[0], head) + math.dist(route[-1], tail)
    return route[::-1] if backwards < forwards else route


def stated_sizes(document: Document) -> dict[int, Spot]:
    """The sizes that a Graphviz layout wrote, known by its five digits.

    They are final, whereas Graphviz reads them as least sizes before peripheries and skew; left
    as they are, such nodes would grow with each pass.
    """
    sizes = {}
    for v, node in enumerate(document.nodes if document.attrs.get("bb") else ()):
        width, height = number(node.attrs, "width", 0), number(node.attrs, "height", 0)
        written = node.attrs.get("width"), node.attrs.get("height")
        if min(width, height) > 0 and written == (f"{width:.5g}", f"{height:.5g}"):
            sizes[v] = 72 * width, 72 * height
    return sizes


def clear_geometry(document: Document) -> None:
    tables = [node.attrs for node in document.nodes] + [edge.attrs for edge in document.edges]
    for scope in document.scopes:
        tables += [scope.attrs, scope.node_defaults, scope.edge_defaults]
        for name in OVERRIDES:
            scope.attrs.pop(name, None)
    for attrs in tables:
        for name in GEOMETRY:
            attrs.pop(name, None)
