"""Which ends of edges share a trunk. A trunk must never suggest an edge that is not there."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import NamedTuple

from nx_orthocompact.model.diagram import Diagram, EdgeEnd
from nx_orthocompact.model.graphs import Partition

# Outside trees, fewer lines than this are plainer apart: each can run straight or round a corner.
_LEAST_FAN = 4


class EndLook(NamedTuple):
    """What a reader sees of one end."""

    edge: Hashable  # the line and both its arrowheads
    end: Hashable  # the line and this arrowhead
    inherits: bool = False  # it is at the parent of a class
    point: Hashable = None  # ends with the same one must meet, whatever they look like
    port: Hashable = None
    exact: bool = False  # the port is one point, not a field


def with_trunks(
    diagram: Diagram, looks: Sequence[tuple[EndLook, EndLook]], concentrate: bool = False
) -> Diagram:
    """Ends at one point or port share a trunk. So do those that look alike if they show
    inheritance, or lead to nodes that hang from nothing else, or `concentrate` asks for it.
    All other ends that look alike are marked as such.
    """
    edges, degree = diagram.edges, Counter[tuple[int, int]]()
    parts, cyclic = Partition(len(diagram.nodes)), []
    for edge in edges:
        degree.update(((edge.tail, 0), (edge.head, 1)))
        cyclic += [edge.tail] * (not parts.union(edge.tail, edge.head))
    pairs = {edge[:2] for edge in edges}
    meshes = set(map(parts.find, cyclic))
    asked: dict[Hashable, list[EdgeEnd]] = defaultdict(list)
    offered: dict[tuple[int, int, Hashable, int], list[EdgeEnd]] = defaultdict(list)
    alike: dict[Hashable, list[EdgeEnd]] = defaultdict(list)
    for e, (edge, pair) in enumerate(zip(edges, looks)):
        for k, (v, end, look) in enumerate(zip(edge[:2], edge.ends, pair)):
            other, node = edge[:2][1 - k], diagram.nodes[v]
            if end.frame >= 0 or node.kind == "junction":
                continue
            if look.point:
                asked[v, k, look.point].append((e, k))
            elif end.ports and not end.label:
                if look.exact or v != other:
                    asked[v, k, look.port, look.end].append((e, k))
            elif not end.label and v != other:
                alike[v, k, look.edge].append((e, k))
                if diagram.nodes[other].kind == "junction":
                    continue
                tipped = node.kind == "diamond" and degree[v, 0] + degree[v, 1] <= 4
                if look.inherits or concentrate:
                    offered[v, k, look.edge, 2].append((e, k))
                elif degree[other, 1 - k] == 1 and not tipped and edge[1::-1] not in pairs:
                    least = _LEAST_FAN if parts.find(v) in meshes else 2
                    offered[v, k, look.edge, least].append((e, k))
    trunks = [ends for ends in asked.values() if ends[1:]]
    firm = {end for ends in trunks for end in ends if looks[end[0]][end[1]].exact}
    merged = {e for ends in trunks for e, _ in ends}
    required = len(trunks)
    for (*_, least), ends in sorted(offered.items(), key=lambda offer: -len(offer[1])):
        if len(free := [end for end in ends if end[0] not in merged]) >= least:
            trunks.append(free)
            merged.update(e for e, _ in free)
    edges = list(edges)
    for i, ends in enumerate(trunks):
        for e, k in ends:
            optional = i >= required and not concentrate
            end = edges[e].ends[k]._replace(trunk=i, may_part=(e, k) not in firm, optional=optional)
            edges[e] = edges[e].with_end(k, end)
    for i, ends in enumerate(ends for ends in alike.values() if len(ends) > 1):
        for e, k in ends:
            edges[e] = edges[e].with_end(k, edges[e].ends[k]._replace(look=i))
    return replace(diagram, edges=edges)
