"""From a diagram to a plane graph."""

import networkx as nx

from nx_orthocompact.representation.diagram import Diagram
from nx_orthocompact.representation.planarization import Planarization
from nx_orthocompact.representation.settings import Settings
from nx_orthocompact.topology.plane import NONE, Plane


def planarize(diagram: Diagram, settings: Settings) -> Planarization:
    n, edges = len(diagram.nodes), diagram.edges
    graph: nx.Graph[int] = nx.empty_graph(n)
    graph.add_edges_from(
        (e.tail, e.head, {"e": i}) for i, e in enumerate(edges) if e.tail != e.head
    )
    planar, embedding = nx.check_planarity(graph)
    if not planar:
        _, embedding = nx.check_planarity(nx.minimum_spanning_tree(graph))
    kept = sorted({graph[u][v]["e"] for u, v in embedding.edges})
    link = {e: 2 * i for i, e in enumerate(kept)}
    rotation = [
        [
            link[e := graph[v][w]["e"]] + (edges[e].tail != v)
            for w in embedding.neighbors_cw_order(v)
        ]
        for v in range(n)
    ]
    plane = Plane.of(n, rotation, [[link[e]] if e in link else [] for e in range(len(edges))])
    for e, edge in enumerate(edges):
        if edge.tail == edge.head:
            plane.draw(
                2 * e, edge.tail, plane.first[edge.tail], [], edge.tail, plane.first[edge.tail]
            )
            plane.split(plane.start[e], plane.vertex())
        elif e not in link:
            _insert(plane, e, edge.tail, edge.head)
    faces = plane.faces(plane.darts())
    return Planarization(
        plane.origin,
        [plane.around(v) for v in range(len(plane.first))],
        max(faces, key=len)[0] if faces else NONE,
        [plane.path(e) for e in range(len(edges))],
    )


def _insert(plane: Plane, e: int, u: int, v: int) -> None:
    queue: list[tuple[int, int, list[int]]] = [(d, d, []) for d in plane.around(u)]
    seen: set[int] = set()
    for corner, entry, crossed in queue:
        if entry not in seen:
            for dart in plane.face(entry):
                if plane.origin[dart] == v:
                    return plane.draw(2 * e, u, corner, crossed, v, dart)
                seen.add(dart)
                queue.append((corner, dart ^ 1, [*crossed, dart]))
