"""Where the labels of edges go: on which side of their line, and which of them on a stub."""

from nx_orthocompact.constraints.draft import edge_label, label_at_end, label_gap
from nx_orthocompact.layered.layers.flat import has_label
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Port
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT
from nx_orthocompact.layered.routes.sides import left_to_right, main_way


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
