"""A large shape renumbered so that neighbours lie together in memory, and the way back.

Every phase walks from vertex to vertex. If those are numbered at random, nearly each step misses
the cache, which on 100,000 vertices doubles the time.
"""

from collections.abc import Sequence
from dataclasses import replace
from statistics import median

from nx_orthocompact.components import tuning
from nx_orthocompact.components.splitting import Component
from nx_orthocompact.model.diagram import Diagram, Edge, Placement, is_plain


def is_scattered(diagram: Diagram) -> bool:
    """Is this a large shape of points whose edges mostly join distant numbers?"""
    edges = diagram.edges
    if len(edges) < tuning.LARGE or not edges[0].shape:
        return False
    sample = edges[:: len(edges) // tuning.SAMPLE]
    distance = median(abs(edge.tail - edge.head) for edge in sample)
    return distance > tuning.SCATTERED * len(diagram.nodes) and is_plain(diagram)


def gathered(diagram: Diagram) -> Component:
    """The whole diagram, with its nodes and edges in the order of a breadth-first search."""
    old = diagram.edges
    leaving: list[list[int]] = [[] for _ in diagram.nodes]
    for e, edge in enumerate(old):
        leaving[edge.tail].append(e)
        leaving[edge.head].append(e)
    number, taken = [-1] * len(leaving), bytearray(len(old))
    nodes: list[int] = []
    order: list[int] = []
    edges: list[Edge] = []
    for first in range(len(leaving)):
        if number[first] >= 0:
            continue
        number[first], queue = len(nodes), [first]
        for v in queue:
            for e in leaving[v]:
                if not taken[e]:
                    tail, head, *rest = old[e]
                    if number[w := tail + head - v] < 0:
                        number[w] = len(nodes) + len(queue)
                        queue.append(w)
                    taken[e] = 1
                    order.append(e)
                    edges.append(Edge._make((number[tail], number[head], *rest)))
        nodes += queue
    inner = replace(diagram, nodes=[diagram.nodes[v] for v in nodes], edges=edges)
    return Component(inner, nodes, order, ())


def restored(whole: Component, placement: Placement) -> Placement:
    """A placement of the gathered diagram, under the first numbers."""
    boxes = [placement.boxes[i] for i in _inverse(whole.nodes)]
    return Placement(boxes, [placement.routes[i] for i in _inverse(whole.edges)])


def _inverse(order: Sequence[int]) -> list[int]:
    place = [0] * len(order)
    for i, old in enumerate(order):
        place[old] = i
    return place
