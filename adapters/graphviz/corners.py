"""What DOT says of round corners, and the setbacks of a laid-out graph's edges."""

from collections.abc import Sequence

from nx_orthocompact.adapters.common.corners import Route, setbacks
from nx_orthocompact.adapters.common.curves import HUGGING, Setback
from nx_orthocompact.adapters.graphviz.dot.document import (
    Attrs,
    Document,
    is_invisible,
    number,
    pen_width,
    strands,
)
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.adapters.graphviz.dot.outline import Area, Spot
from nx_orthocompact.adapters.graphviz.plantuml import is_plantuml
from nx_orthocompact.model.diagram import Placement
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import middle

_PLANTUML_ARROW = 18  # it may add an arrowhead this long to either end, and does not say so


def radii_of(document: Document, asked: float | None) -> list[float | None]:
    """For each edge: the option, or else its own `radius`, or else that of the graph round it."""
    if asked is not None:
        return [asked] * len(document.edges)
    only_points = all(node.attrs.get("shape") == "point" for node in document.nodes)
    radii: list[float | None] = [0 if only_points else None] * len(document.edges)
    for scope in document.scopes:  # the innermost comes last
        if scope.attrs.get("radius"):
            radius = _radius(scope.attrs, "the graph")
            for e in scope.edges:
                radii[e] = radius
    for e, edge in enumerate(document.edges):
        if edge.attrs.get("radius"):
            radii[e] = _radius(edge.attrs, f"edge {document.edge_name(e)}")
    return radii


def graph_radius(attrs: Attrs, asked: float | None) -> float | None:
    """The one radius for a format that is not DOT, given the graph's attributes and the option."""
    if asked is not None:
        return asked
    if attrs.get("ortho_corner_radius"):
        return number(attrs, "ortho_corner_radius", 0)
    return _radius(attrs, "the graph") if attrs.get("radius") else None


def _radius(attrs: Attrs, owner: str) -> float:
    radius = number(attrs, "radius", -1)
    if radius < 0:
        raise InputError(
            f"the radius of {owner} must be a number, 0 or more, not {attrs['radius']!r}"
        )
    return radius


def edge_setbacks(
    document: Document,
    measures: Measures,
    placement: Placement,
    routes: Sequence[Sequence[Spot]],
    radii: Sequence[float | None],
) -> list[list[Setback]]:
    """By edge of the document. An edge that is not seen stays sharp, and is in no one's way."""
    least_arrow = _PLANTUML_ARROW if is_plantuml(document) else 0
    shown = {}
    for e, (edge, measured) in enumerate(zip(document.edges, measures.edges)):
        if not is_invisible(edge.attrs):
            arrows = [max(least_arrow, arrow.length if arrow else 0) for arrow in measured.arrows]
            width = pen_width(edge.attrs) + 2 * (strands(edge.attrs) - 1)
            shown[e] = Route(routes[e], radii[e], arrows, width)
    boxes: list[Area] = [*placement.labels.values()]
    for box, node in zip(placement.boxes, measures.nodes):
        # Edges turn inside an apron, so there the node counts without it.
        (x, y), (width, height) = middle(box), node.size
        bare = x - width / 2, y - height / 2, x + width / 2, y + height / 2
        boxes.append(bare if any(node.apron) else box)
    found = dict(zip(shown, setbacks(list(shown.values()), HUGGING, boxes, placement.frames)))
    return [found.get(e) or [(0, 0)] * (len(route) - 2) for e, route in enumerate(routes)]


def keep_graphviz_from_rounding(document: Document) -> None:
    """Under `splines=ortho`, Graphviz 14.1 rounds an edge with a `radius` or `style=rounded`.

    It takes our control points for a polyline, and draws arcs of its own wherever those turn.
    """
    if any(
        edge.attrs.get("radius") or "rounded" in edge.attrs.get("style", "")
        for edge in document.edges
    ):
        for scope in document.scopes:
            if scope.attrs.get("splines") == "ortho":
                scope.attrs["splines"] = "polyline"
