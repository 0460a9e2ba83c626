"""The network as it lies on the ground, as a sketch for the core."""

import math

import networkx as nx
import numpy as np

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Network
from nx_orthocompact.adapters.metro.projection import Projection
from nx_orthocompact.model.diagram import Sketch
from nx_orthocompact.model.rectangles import is_right_angled

_NEAR = 0.2  # of a track's length: how far round a station its course is not followed
_MOST_POINTS = 8  # of a course


def geography_of(network: Network) -> Sketch:
    """Courses show which tracks cross, and in which order they leave a station.

    Close to a station they lead to its platforms, not to its centre, so that part is left out.
    """
    projection = Projection(network.stations, network.degrees)
    pos = [projection.forward(station.place) for station in network.stations]
    routes = []
    for track in network.tracks:
        tail, head = pos[track.tail], pos[track.head]
        course = [*map(projection.forward, track.course)]
        if course and math.dist(course[0], tail) > math.dist(course[-1], tail) and tail != head:
            course.reverse()
        if is_right_angled([tail, *course, head]):
            routes.append([tail, *(p for p in course if p not in (tail, head)), head])
            continue
        near = _NEAR * math.dist(tail, head)
        inner: list[Place] = [
            p for p in course if min(math.dist(p, tail), math.dist(p, head)) > near
        ]
        routes.append([tail, *inner[:: 1 + len(inner) // _MOST_POINTS], head])
    return Sketch(pos, routes)


def tied(network: Network, geography: Sketch) -> tuple[list[tuple[int, int]], Sketch]:
    """Edges that are not drawn, and the sketch with them added.

    They join the parts of the network where those come nearest, so that each keeps its place in the
    city and is not packed beside the others. Stations without a track are packed.
    """
    graph: nx.MultiGraph[int] = nx.MultiGraph([track[:2] for track in network.tracks])
    parts = sorted(map(sorted, nx.connected_components(graph)))
    if len(parts) < 2:
        return [], geography
    places = np.array([complex(*point) for point in geography.pos])
    part_of = {v: part for part in parts for v in part}
    # Prim's algorithm, with a part for a vertex. A tie takes a side, so it shuns interchanges.
    handicap = np.array(
        [(graph.degree[v] - 1) ** 2 + 2 if v in graph else 0 for v in range(len(places))]
    )
    waiting, nearest = handicap > 0, np.zeros(len(places), np.int64)
    distance, ties, joining = np.full(len(places), np.inf), [], parts[0]
    for _ in parts[1:]:
        waiting[joining] = False
        for v in joining:
            own = np.abs(places - places[v]) * (handicap + handicap[v])
            nearest[own < distance] = v
            distance = np.minimum(distance, own)
        w = int(np.where(waiting, distance, np.inf).argmin())
        ties.append((int(nearest[w]), w))
        joining = part_of[w]
    routes = [*geography.routes, *([geography.pos[v], geography.pos[w]] for v, w in ties)]
    return ties, Sketch(geography.pos, routes)
