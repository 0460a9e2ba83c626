"""Parallel edges between the same two opposite sides, such as the halves of a two-way link.

A shape in the Kandinsky model has one straight edge on a side, so they would all bend. They are
shaped as one broad edge instead, which is then split into lanes.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.compass import STEP, Point, direction_of
from nx_orthocompact.model.diagram import Diagram, Edge, Sketch
from nx_orthocompact.model.rectangles import middle
from nx_orthocompact.sketch.trunks import pose_branched


def pose_paired(diagram: Diagram, find: Callable[[Diagram], Instance]) -> Instance | None:
    """None if there are no such edges, or if their labels find no room between the lanes."""
    cables = _cables(diagram)
    if diagram.sketch or len(cables) == len(diagram.edges):
        return None
    broad = [_as_one(diagram, [diagram.edges[e] for e in cable]) for cable in cables]
    found = find(replace(diagram, edges=broad))
    placement = found.place(found.problem.start)

    routes: list[Sequence[Point]] = [()] * len(diagram.edges)
    for cable, whole, route in zip(cables, broad, placement.routes):
        border = -whole.width // 2
        for e in cable:
            edge = diagram.edges[e]
            lane = beside(route, [border + edge.width // 2] * (len(route) - 1))
            routes[e] = lane if edge.tail == whole.tail else lane[::-1]
            border += edge.width + diagram.edge_spacing
    sketch = Sketch([middle(box) for box in placement.boxes], routes, frames=placement.frames)
    return pose_branched(replace(diagram, sketch=sketch))


def beside(line: Sequence[Point], shifts: Sequence[int]) -> list[Point]:
    """A right-angled line with each of its segments moved so far to the left."""
    route = list(line)
    for i, ((p, q), shift) in enumerate(zip(pairwise(line), shifts)):
        dx, dy = STEP[(direction_of(p, q) + 1) % 4]
        for k in (i, i + 1):
            route[k] = route[k][0] + shift * dx, route[k][1] + shift * dy
    return route


def _cables(diagram: Diagram) -> list[list[int]]:
    """All edges, in sets that run side by side."""
    cables: dict[object, list[int]] = defaultdict(list)
    for e, edge in enumerate(diagram.edges):
        sides = [end.ports[0].side for end in edge.ends if len(end.ports) == 1]
        opposite = len(sides) == 2 and sides[0] == sides[1] ^ 2 and edge.tail != edge.head
        if opposite and _is_simple(diagram, edge):
            cables[frozenset(zip(edge[:2], sides))].append(e)
        else:
            cables[e].append(e)
    return list(cables.values())


def _is_simple(diagram: Diagram, edge: Edge) -> bool:
    """Does it go from box to box, and may each of its ends lie anywhere on its side?"""
    nodes = [diagram.nodes[v] for v in edge[:2]]
    return all(node.kind == "box" and all(node.size) for node in nodes) and not any(
        end.ports[0].span or end.frame >= 0 or end.trunk >= 0 for end in edge.ends
    )


def _as_one(diagram: Diagram, edges: Sequence[Edge]) -> Edge:
    width = sum(edge.width + diagram.edge_spacing for edge in edges) - diagram.edge_spacing
    return edges[0]._replace(width=width + width % 2)
