"""A placement written into a DOT graph, as the attributes that `neato -n2` keeps."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.corners import edge_setbacks, keep_graphviz_from_rounding
from nx_orthocompact.adapters.graphviz.dot.document import Attrs, Document, strands
from nx_orthocompact.adapters.graphviz.dot.measure import Measures
from nx_orthocompact.adapters.graphviz.dot.outline import Area, Spot
from nx_orthocompact.adapters.graphviz.intake import LABEL_SPACING, Intake, room_for
from nx_orthocompact.adapters.graphviz.routes import (
    hidden_route,
    numbers,
    outline_routes,
    spline,
    unclipped,
)
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Outcome, Placement
from nx_orthocompact.model.errors import DoesNotFit
from nx_orthocompact.model.rectangles import hull, middle
from nx_orthocompact.model.verify import extent

_TITLE_GAP = 8


def beside_title(options: Options, measures: Measures) -> Options:
    """The options with the limits that are left once the graph's own label has its room."""
    width, height = options.max_width, options.max_height
    if not (title := room_for([measures.titles.get(0)])):
        return options
    height = None if height is None else height - title[1] - _TITLE_GAP
    if (width is not None and width < title[0]) or (height is not None and height < 0):
        raise DoesNotFit("the graph's label alone is larger than max_width or max_height")
    return replace(options, max_height=height)


def write_title(document: Document, measures: Measures, outcome: Outcome, pinned: bool) -> Outcome:
    """Write the graph's own box and label. Returns the outcome, moved clear of the label.

    A drawing that is `pinned` stays where it is, and the box moves instead.
    """
    width, height, attrs = outcome.width, outcome.height, document.attrs
    title, on_top = measures.titles.get(0), attrs.get("labelloc", "").startswith("t")
    across, up = room_for([title]) or (0, 0)
    band = up + _TITLE_GAP if title else 0
    width, height = max(width, across), height + band
    dx, dy = (width - outcome.width) // 2, 0 if on_top else band
    x = y = 0
    if pinned:
        x, y, *_ = extent(outcome.placement)
        x, y, dx, dy = x - dx, y - dy, 0, 0
    if title:
        left, bottom = x + _justified(attrs, 0, width - across), y + (height - up) * on_top
        attrs["lp"] = _anchor(title, (left, bottom, left + across, bottom + up))
    attrs["bb"] = numbers((x, y, x + width, y + height))
    return _moved(outcome, dx, dy) if dx or dy else outcome


def write_placement(
    document: Document,
    measures: Measures,
    intake: Intake,
    placement: Placement,
    radii: Sequence[float | None],
) -> list[list[Spot]]:
    """Returns the route of each edge of the document, with sharp corners."""
    for v, (node, box) in enumerate(zip(document.nodes, placement.boxes)):
        node.attrs["pos"] = numbers(middle(box))
        if intake.diagram.nodes[v].stand_in:  # it had no room kept for it, and a corner is free
            left, _, _, top = placement.frames[intake.diagram.nodes[v].group]
            node.attrs["pos"] = numbers((left + 1, top - 1))
        if xlabel := measures.nodes[v].xlabel:
            node.attrs["xlp"] = _anchor(xlabel, placement.labels["node", v])
    boxes = placement.boxes
    routes = [hidden_route(boxes[edge.tail], boxes[edge.head]) for edge in document.edges]
    for i, route in enumerate(outline_routes(intake, measures, placement)):
        e = intake.edges[i]
        routes[e] = unclipped(route, document.edges[e], intake.targets[i], boxes)
        _write_edge_labels(document.edges[e].attrs, dict(measures.edges[e].labels), placement, i)
    setbacks = edge_setbacks(document, measures, placement, routes, radii)
    for edge, measured, route, own in zip(document.edges, measures.edges, routes, setbacks):
        tapered = "tapered" in edge.attrs.get("style", "")  # it needs tangents, as strands do
        edge.attrs["pos"] = spline(route, measured.arrows, own, strands(edge.attrs) + tapered)
    keep_graphviz_from_rounding(document)
    _write_frames(document, measures, intake, placement)
    return routes


def hide_edges(document: Document) -> None:
    """Graphviz draws an edge that has a `pos`, whatever `splines` says."""
    document.attrs["splines"] = "none"
    for edge in document.edges:
        del edge.attrs["pos"]


def _write_edge_labels(attrs: Attrs, labels: dict[str, Area], placement: Placement, e: int) -> None:
    if tail := labels.pop("tail_lp", None):
        attrs["tail_lp"] = _anchor(tail, placement.labels["tail", e])
    if head := labels.pop("head_lp", None):
        attrs["head_lp"] = _anchor(head, placement.labels["head", e])
    if labels:  # the label and the external one share a room
        left, bottom, right, top = placement.labels["edge", e]
        y = (bottom + top + sum(area[3] - area[1] for area in labels.values())) / 2
        for key, area in labels.items():
            attrs[key] = _anchor(area, (left, y - (area[3] - area[1]), right, y))
            y -= area[3] - area[1]


def _write_frames(
    document: Document, measures: Measures, intake: Intake, placement: Placement
) -> None:
    for scope in document.scopes:
        if scope.is_cluster:
            scope.attrs.update(bb="", lp="")  # or it would inherit those of the scope round it
    for g, s in enumerate(intake.clusters.scopes):
        attrs = document.scopes[s].attrs
        attrs["bb"] = numbers(placement.frames[g])
        if title := measures.titles.get(s):
            attrs["lp"] = _anchor(title, _slid(attrs, title, placement, g))


def _slid(attrs: Attrs, title: Area, placement: Placement, g: int) -> Area:
    """A cluster's label, as near to where `labeljust` wants it as edges and nodes allow."""
    left, bottom, right, top = room = placement.labels["group", g]
    width, frame, gap = title[2] - title[0], placement.frames[g], LABEL_SPACING
    others: list[Sequence[float]] = [*placement.boxes]
    others += [other for other in placement.frames if other[0] > frame[0] and other[2] < frame[2]]
    labels = [label for label in placement.labels.values() if label != room]
    lines = [hull(run) for route in placement.routes for run in pairwise(route)]
    first, last = min(left, frame[0] + 2 * gap), max(right, frame[2] - 2 * gap) - width
    wanted = _justified(attrs, first, last)
    # Nearer than this, a title runs together with a label, or seems to belong to a line.
    apart = 2 * gap + 1
    kinds = (others, gap), (labels, apart), (lines, apart)
    barred = [
        (o[0] - clear - width, o[2] + clear)
        for rects, clear in kinds
        for o in rects
        if o[1] < top + clear and o[3] > bottom - clear
    ]
    places = [wanted, left, right - width, *(x for span in barred for x in span)]
    free = [x for x in places if first <= x <= last and not any(a < x < b for a, b in barred)]
    x = min(free or [(left + right - width) / 2], key=lambda x: abs(x - wanted))
    return x, bottom, x + width, top


def _justified(attrs: Attrs, first: float, last: float) -> float:
    return {"l": first, "r": last}.get(attrs.get("labeljust", "")[:1], (first + last) / 2)


def _anchor(ink: Area, room: Sequence[float]) -> str:
    """The position attribute that puts a label's ink in the middle of its room."""
    return numbers([a - b for a, b in zip(middle(room), middle(ink))])


def _moved(outcome: Outcome, dx: int, dy: int) -> Outcome:
    def points(line: Sequence[Point]) -> list[Point]:
        return [(x + dx, y + dy) for x, y in line]

    def rect(r: Rect) -> Rect:
        return r[0] + dx, r[1] + dy, r[2] + dx, r[3] + dy

    old = outcome.placement
    new = Placement(
        [rect(box) for box in old.boxes],
        [points(route) for route in old.routes],
        {key: rect(room) for key, room in old.labels.items()},
        [rect(frame) for frame in old.frames],
        old.unmet,
    )
    return replace(outcome, placement=new, kitty_points=points(outcome.kitty_points))
