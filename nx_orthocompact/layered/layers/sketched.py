"""The layers of a sketch that has a flow, such as a drawing by dot, and the order in them."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.layered.layers.graph import Item, LayeredGraph
from nx_orthocompact.layered.layers.ordering import Ordered, order_like
from nx_orthocompact.layered.layers.ranking import Ranking, ranked
from nx_orthocompact.layered.layers.upright import Upright
from nx_orthocompact.model.diagram import Sketch, lineage
from nx_orthocompact.model.layering import Layering

_Place = tuple[float, float]


def sketched_ranks(upright: Upright, layering: Layering, sketch: Sketch) -> Ranking:
    """Nodes share a rank if one line across the flow meets them all.

    Where the sketch contradicts what the author said, the ranks are found without it.
    """
    ranking, nodes = ranked(upright.diagram, layering), upright.diagram.nodes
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


def sketched_order(graph: LayeredGraph, sketch: Sketch) -> Ordered:
    """The nodes keep the order of the sketch, and the edges nearly so."""
    centres = [graph.upright.place(p) for p in sketch.pos]
    places: dict[Item, float] = {item: centres[item.node][0] for item in graph.nodes}
    leftmost = defaultdict[int, float](lambda: math.inf)
    for item in graph.nodes:
        for g in lineage(graph.diagram, item.group):
            leftmost[g] = min(leftmost[g], places[item])
    for path in (*graph.paths, *graph.unseen):
        if path.edge >= 0:
            first, last = (centres[v] for v in graph.diagram.edges[path.edge][:2])
        else:
            first, last = (centres[path.end(which).item.node] for which in (0, 1))
        drawn = sketch.routes[path.edge] if sketch.routes and path.edge >= 0 else ()
        line = [first, *map(graph.upright.place, drawn), last]
        for i, stop in enumerate(path.stops):
            part = i / (len(path.stops) - 1)
            x, y = (a + part * (b - a) for a, b in zip(first, last))
            places.setdefault(stop.item, _crossing(line, y, x))
    for tail, apex, head in graph.turns:
        places[apex] = (places[tail.item] + places[head.item]) / 2
    orders = list(graph.orders)
    for layer in graph.layers:
        nodes = [item for item in layer if item.node >= 0]
        orders += pairwise(sorted(nodes, key=places.__getitem__))
        places.update((item, leftmost[item.group]) for item in layer if item.is_border)
    return order_like(replace(graph, orders=orders), places)


def _crossing(line: Sequence[_Place], y: float, otherwise: float) -> float:
    for (x0, y0), (x1, y1) in pairwise(line):
        if min(y0, y1) <= y < max(y0, y1):
            return x0 + (x1 - x0) * (y - y0) / (y1 - y0)
    return otherwise
