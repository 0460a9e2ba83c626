"""Rough places across the flow, which say on which side of a node its neighbours will lie."""

from collections import defaultdict
from itertools import pairwise

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph


def estimate_places(graph: LayeredGraph) -> None:
    """Each layer in turn goes as near its neighbours as its order allows: isotonic regression."""
    diagram, near = graph.diagram, defaultdict[Item, list[Item]](list)
    for a, b, _ in graph.links():
        near[a.item].append(b.item)
        near[b.item].append(a.item)
    sides = defaultdict[tuple[int, int], list[Item]](list)
    offsets = []
    for layer in graph.layers:
        offsets.append(own := list[float]())
        at = 0.0
        for item in layer:
            width = diagram.nodes[item.node].size[0] + diagram.spacing if item.node >= 0 else 0
            width = max(width, diagram.edge_spacing)
            own.append(at + width / 2)
            at += width
            if item.border:
                sides[item.group, item.border].append(item)
        for item, offset in zip(layer, own):
            item.estimate = offset - at / 2
    for side in sides.values():
        for a, b in pairwise(side):
            near[a].append(b)
            near[b].append(a)
    rows = list(zip(graph.layers, offsets))
    for _ in range(tuning.ESTIMATE_SWEEPS):
        for layer, own in rows:
            pools: list[tuple[float, float, int]] = []  # a sum of shifts, its weight, the items
            for item, offset in zip(layer, own):
                others = near[item]
                weight, count = len(others) + 0.01, 1
                total = sum([o.estimate for o in others]) + 0.01 * item.estimate - weight * offset
                while pools and pools[-1][0] * weight > total * pools[-1][1]:
                    more = pools.pop()
                    total, weight, count = total + more[0], weight + more[1], count + more[2]
                pools.append((total, weight, count))
            shifts = (total / weight for total, weight, count in pools for _ in range(count))
            for item, offset, shift in zip(layer, own, shifts):
                item.estimate = offset + shift
        rows.reverse()
