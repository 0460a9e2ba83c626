"""The layers of a sketch that has a flow, such as a drawing by dot, and the order in them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise

from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, lineage
from nx_orthocompact.layered.layers.ordering import numbered
from nx_orthocompact.layered.layers.ranking import Ranking, ranked
from nx_orthocompact.layered.layers.upright import Upright
from nx_orthocompact.model.diagram import Sketch
from nx_orthocompact.model.layering import Layering

_Place = tuple[float, float]


def sketched_ranks(upright: Upright, layering: Layering, sketch: Sketch) -> Ranking:
    """Nodes share a rank if one line across the flow meets them all.

    Where the sketch contradicts what the author said, the ranks are found without it.
    """
    ranking, nodes = ranked(upright.diagram, layering, {}), upright.diagram.nodes
    centres = [upright.place(p)[1] for p in sketch.pos]
    before = defaultdict[int, list[int]](list)
    for p in ranking.forward:
        before[p.head].append(p.tail)
    rank, at, end = [-1] * len(nodes), 0, float("inf")
    for v in sorted(range(len(nodes)), key=centres.__getitem__):
        half = nodes[v].size[1] / 2
        if centres[v] - half > end or any(rank[u] == at for u in before[v]):
            at, end = at + 1, float("inf")
        rank[v], end = at, min(end, centres[v] + half)
    outer = {"min": 0, "source": 0, "max": at, "sink": at}
    if (
        all(rank[p.tail] < rank[p.head] for p in ranking.forward)
        and all(rank[v] == rank[first] for v, first in enumerate(ranking.sets))
        and all(outer.get(kind, rank[own[0]]) == rank[own[0]] for own, kind in layering.ranks)
    ):
        return ranking._replace(rank=rank)
    return ranking


def sketched_places(graph: LayeredGraph, sketch: Sketch) -> list[float]:
    """For each item of a graph without an order, where the sketch has it across the flow.

    The graph is told to keep its nodes in that order.
    """
    centres = [graph.upright.place(p) for p in sketch.pos]
    places: dict[Item, float] = {item: centres[item.node][0] for item in graph.nodes}
    spans = defaultdict[int, list[float]](list)
    for item in graph.nodes:
        for g in lineage(graph.diagram, item.group):
            spans[g].append(places[item])
    for path in (*graph.paths, *graph.unseen):
        ends = (
            graph.diagram.edges[path.edge][:2]
            if path.edge >= 0
            else [path.stops[k].item.node for k in (0, -1)]
        )
        first, last = (centres[v] for v in ends)
        drawn = sketch.routes[path.edge] if sketch.routes and path.edge >= 0 else ()
        line = [first, *map(graph.upright.place, drawn), last]
        for i, stop in enumerate(path.stops):
            part = i / (len(path.stops) - 1)
            x, y = (a + part * (b - a) for a, b in zip(first, last))
            places.setdefault(stop.item, _crossing(line, y, x))
    places.update((turn, (places[a.item] + places[b.item]) / 2) for a, turn, b in graph.turns)
    orders = list(graph.orders)
    for layer in graph.layers:
        orders += pairwise(
            sorted((item for item in layer if item.node >= 0), key=places.__getitem__)
        )
    graph.orders = orders
    return [
        min(spans[item.group], default=0) if item.border else places[item]
        for item in numbered(graph)
    ]


def _crossing(line: Sequence[_Place], y: float, otherwise: float) -> float:
    for (x0, y0), (x1, y1) in pairwise(line):
        if min(y0, y1) <= y < max(y0, y1):
            return x0 + (x1 - x0) * (y - y0) / (y1 - y0)
    return otherwise
