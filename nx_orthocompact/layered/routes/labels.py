"""Where the labels of edges go: on which side of their line, and which of them on a stub."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, product

from nx_orthocompact.constraints.draft import edge_label, label_at_end, label_gap
from nx_orthocompact.constraints.labelling import Crowd
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.flat import has_label
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Port
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT
from nx_orthocompact.layered.routes.sides import left_to_right, main_way
from nx_orthocompact.model.compass import Point, Rect, Size, direction_of
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.rectangles import border, grown, hull
from nx_orthocompact.model.trunks import length


def place_labels(graph: LayeredGraph) -> None:
    if any(map(has_label, graph.diagram.edges)):
        _choose_sides(graph)
        for item in graph.nodes:
            for side in (LEFT, RIGHT):
                _move_to_stubs(graph, item, side)


def _move_to_stubs(graph: LayeredGraph, item: Item, side: int) -> None:
    """A label that belongs by a port on a lateral side goes beside its stub, if there is room."""
    ports, gap = [port for port in item.ports if port.side == side], label_gap(graph.diagram)
    taken = [(port.y - port.half, port.y + port.half) for port in ports]
    for k, port in enumerate(ports):
        e, which = port.ends[0]
        key = label_at_end(graph.diagram, (e, which))
        if (
            not key
            or not port.links
            or port.ends[1:]
            or graph.diagram.edges[e].ends[which].frame >= 0
        ):
            continue
        depth = (edge_label(graph.diagram, key) or (0, 0))[1] + 2 * port.half + gap
        for above in (main_way(port) == DOWN, main_way(port) != DOWN):
            top, bottom = (port.y - depth, port.y) if above else (port.y, port.y + depth)
            others = taken[:k] + taken[k + 1 :]
            if all(low - bottom >= 2 * gap or top - high >= 2 * gap for low, high in others):
                taken[k], port.label = (
                    (min(top, taken[k][0]), max(bottom, taken[k][1])),
                    (key, above),
                )
                for stop in graph.paths[e].stops[1:-1]:
                    stop.item.labels = [other for other in stop.item.labels if other != key]
                break


def _choose_sides(graph: LayeredGraph) -> None:
    """The outer edges of a fan have their labels on the outside."""
    usual = LEFT if graph.upright.turned else RIGHT  # above a level line
    for path in graph.paths:
        if not has_label(graph.diagram.edges[path.edge]):
            continue
        votes = 0.0
        for stop, share in ((path.stops[0], 1.0), (path.stops[-1], 0.9)):
            if isinstance(stop, Port) and stop.links:
                way = main_way(stop)
                fan = sorted(
                    (p for p in stop.item.ports if p.links and main_way(p) == way),
                    key=left_to_right,
                )
                votes += share * ((stop is fan[-1]) - (stop is fan[0]))
        for stop in path.stops[1:-1]:
            if stop.item.labels and stop.item.labels[0][1] == path.edge:
                stop.item.label_side = usual if not votes else RIGHT if votes > 0 else LEFT


def nearer_their_ends(diagram: Diagram, placement: Placement) -> Placement:
    """A label that a jog has parted from its end moves to the first free spot before the jog.

    The placement is a first drawing, which has room along the flow wherever lines let it.
    """
    gap, labels = label_gap(diagram), dict(placement.labels)
    strays = []
    for e, k in product(range(len(diagram.edges)), (0, 1)) if labels else ():
        if (key := label_at_end(diagram, (e, k))) and diagram.edges[e].ends[k].trunk < 0:
            runs = list(pairwise(placement.routes[e][:: 1 - 2 * k]))
            distances = [_apart(labels[key], hull(run)) for run in runs]
            if before := runs[: min(2, distances.index(min(distances)))]:
                strays.append((key, k, before))
    if not strays:
        return placement
    lines = [
        grown(hull(run), edge.width // 2)
        for edge, route in zip(diagram.edges, placement.routes)
        for run in pairwise(route)
    ]
    lines += (hull(side) for frame in placement.frames for side in pairwise(border(frame)))
    thickest = max(edge.width for edge in diagram.edges)
    crowd = Crowd([*lines, *placement.boxes])
    for key, k, runs in strays:
        edge, old = diagram.edges[key[1]], labels.pop(key)
        if diagram.nodes[edge[:2][k]].kind == "junction":
            runs = []  # its lines may share these segments
        size, half = (old[2] - old[0], old[3] - old[1]), edge.width // 2
        free = (
            spot
            for run in runs
            for spot in _spots(run, size, half + gap, edge.ends[k].room + 2 * (gap + half))
            if all(
                crowd.rects[n] == grown(hull(run), half)
                for n in crowd.meeting(grown(spot, 2 * gap + half - 1))
            )
            and all(_apart(spot, other) >= 2 * gap + thickest for other in labels.values())
        )
        labels[key] = next(free, old)
    return replace(placement, labels=labels)


def _spots(run: tuple[Point, Point], size: Size, gap: int, first: int) -> Iterator[Rect]:
    """Beside a segment, from its start on."""
    direction, start = direction_of(*run), run[0]
    axis, reach = direction & 1, length(run) - size[direction & 1]
    for distance in range(first, reach, max(gap, reach // tuning.LABEL_STOPS)):
        low = start[axis] + (-distance - size[axis] if direction & 2 else distance)
        for beside in (start[1 - axis] + gap, start[1 - axis] - gap - size[1 - axis]):
            x, y = (beside, low) if axis else (low, beside)
            yield x, y, x + size[0], y + size[1]


def _apart(a: Rect, b: Rect) -> int:
    return max(a[0] - b[2], b[0] - a[2], a[1] - b[3], b[1] - a[3])
