"""A label has its room, stands beside what it names, and comes in its turn along its edge."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.diagram import Diagram, LabelKey, Placement, Unmet
from nx_orthocompact.model.rectangles import hull, size_of
from nx_orthocompact.model.trunks import Branching, branched, length
from nx_orthocompact.model.verify.faults import Violation, require
from nx_orthocompact.model.verify.geometry import distance, gap_between


class _Station(NamedTuple):
    """A place on a route that a label stands beside, in distances from the tail."""

    start: int
    middle: int
    stop: int


def check_sizes(diagram: Diagram, placement: Placement) -> None:
    for (kind, i), (width, height) in _asked(diagram):
        require((kind, i) in placement.labels, f"the {kind} label {i} is missing")
        across, up = size_of(placement.labels[kind, i])
        fits = across >= width and up >= height
        if kind == "node" and diagram.nodes[i].label_turns:
            fits = fits or (across >= height and up >= width)
        require(fits, f"the {kind} label {i} has too little room")


def _asked(diagram: Diagram) -> Iterator[tuple[LabelKey, Size]]:
    for v, node in enumerate(diagram.nodes):
        if node.label:
            yield ("node", v), node.label
    for g, group in enumerate(diagram.groups):
        if group.label:
            yield ("group", g), group.label
    for e, edge in enumerate(diagram.edges):
        tail, head = edge.ends
        if tail.label:
            yield ("tail", e), tail.label
        if edge.label:
            yield ("edge", e), edge.label
        if head.label:
            yield ("head", e), head.label


def check_places(
    branching: Branching, placement: Placement, pieces: Placement
) -> Iterator[Violation]:
    diagram = branching.whole
    if not placement.labels:
        return
    thickest = thickest_ends(diagram)
    for (kind, v), rect in placement.labels.items():
        if kind == "node" and not is_as_asked(diagram, placement, v):
            gap = gap_between(rect, placement.boxes[v])
            if gap > reach(diagram, thickest[v]):
                yield Violation(f"the label of node {v} is far from it", [Unmet("node label", v)])
    for kind, e in placement.labels:
        if kind in ("tail", "edge", "head") and not _stations(diagram, placement, (kind, e)):
            yield Violation(f"the {kind} label {e} is far from its edge", [Unmet("edge label", e)])
    for loss in _far_labels(diagram, placement, pieces):
        fault = f"the {loss.constraint} of edge {loss.at} is not by its end"
        yield Violation(fault, [loss])


def far_labels(diagram: Diagram, placement: Placement) -> list[Unmet]:
    """The labels of ends that stand beside their edge, but not by their own end.

    Such a label lies wholly in the other half of its edge, or beyond another label of that edge.
    """
    if not any(kind in ("tail", "head") for kind, _ in placement.labels):
        return []
    trees = branched(diagram, placement)
    return list(_far_labels(diagram, placement, trees[1] if trees else placement))


def _far_labels(diagram: Diagram, placement: Placement, pieces: Placement) -> Iterator[Unmet]:
    for e in sorted({e for kind, e in placement.labels if kind in ("tail", "head")}):
        edge, route, own = diagram.edges[e], placement.routes[e], pieces.routes[e]
        keys: list[LabelKey] = [("tail", e), ("edge", e), ("head", e)]
        tail, middle, head = (_stations(diagram, placement, key) for key in keys)
        clearance = reach(diagram, edge.width)
        if _is_astray(tail, [middle, head], route, own[0], edge.ends[0].room + clearance):
            yield Unmet("tail label", e)
        tail, middle, head = (_from_head(stations, route) for stations in (tail, middle, head))
        if _is_astray(head, [middle, tail], route[::-1], own[-1], edge.ends[1].room + clearance):
            yield Unmet("head label", e)


def _is_astray(
    own: Sequence[_Station],
    others: Sequence[Sequence[_Station]],
    route: Sequence[Point],
    fork: Point,
    first_place: int,
) -> bool:
    """Is a label that belongs at the start of the route too far along it?

    A label cannot stand beside a trunk, so distances count from the end's last `fork`. On a very
    short edge even the `first_place` that is clear of the arrowhead may be in the other half.
    """
    if not own:
        return False
    # A label in a corner is beside two segments, and may be read as standing by either.
    start, middle, _ = own[0]
    if any(stations and stations[-1].middle < middle for stations in others):
        return True
    shared = _distance_along(route, fork)
    return start - shared > max(first_place, (length(route) - shared) / 2)


def _from_head(stations: Sequence[_Station], route: Sequence[Point]) -> list[_Station]:
    total = length(route)
    return [_Station(*(total - at for at in station[::-1])) for station in stations[::-1]]


def reach(diagram: Diagram, width: int) -> int:
    """How far a label may be from its owner, where lines are this thick."""
    return max(1, diagram.label_spacing) + diagram.edge_spacing + width // 2


def thickest_ends(diagram: Diagram) -> list[int]:
    """By node. A thick line may stand out beyond a small node, and hold its label off."""
    widths = [0] * len(diagram.nodes)
    for edge in diagram.edges:
        for v in edge[:2]:
            widths[v] = max(widths[v], edge.width)
    return widths


def is_as_asked(diagram: Diagram, placement: Placement, v: int) -> bool:
    """Is the node's label just where the caller wants it?"""
    wish, box, label = diagram.nodes[v].label_at, placement.boxes[v], placement.labels["node", v]
    return wish is not None and wish[1] == (label[0] - box[0], label[1] - box[1])


def _stations(diagram: Diagram, placement: Placement, key: LabelKey) -> list[_Station]:
    """One for each segment that the label is beside, from the tail on."""
    if key not in placement.labels:
        return []
    rect, e = placement.labels[key], key[1]
    limit = reach(diagram, diagram.edges[e].width)
    stations, done = [], 0
    for p, q in pairwise(placement.routes[e]):
        if gap_between(rect, hull((p, q))) <= limit:
            stations.append(_station(rect, p, q, done))
        done += distance(p, q)
    return stations


def _station(rect: Rect, p: Point, q: Point, done: int) -> _Station:
    """The label's shadow on a segment that begins this far from the tail."""
    axis = 0 if p[1] == q[1] else 1
    low, high = sorted((p[axis], q[axis]))
    places = rect[axis], (rect[axis] + rect[axis + 2]) // 2, rect[axis + 2]
    on_segment = (min(max(at, low), high) for at in places)
    return _Station(*sorted(done + abs(at - p[axis]) for at in on_segment))


def _distance_along(route: Sequence[Point], point: Point) -> int:
    """From the start of the route to a point on it."""
    done = 0
    for p, q in pairwise(route):
        if distance(p, point) + distance(point, q) == distance(p, q):
            return done + distance(p, point)
        done += distance(p, q)
    return done
