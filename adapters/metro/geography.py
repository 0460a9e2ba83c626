"""The network as it lies on the ground, as a sketch for the core."""

import math

from nx_orthocompact.adapters.metro.network import Network, Place
from nx_orthocompact.adapters.metro.projection import Projection
from nx_orthocompact.representation.diagram import Sketch

_NEAR = 0.2  # of a track's length: how far round a station its course is not followed
_MOST_POINTS = 8  # of a course


def survey(network: Network) -> Sketch:
    """Courses show which tracks cross, and in which order they leave a station.

    Close to a station they lead to its platforms, not to its centre, so that part is left out.
    """
    projection = Projection(network)
    pos = [projection.forward(station.place) for station in network.stations]
    routes = []
    for track in network.tracks:
        tail, head = pos[track.tail], pos[track.head]
        course = [*map(projection.forward, track.course)]
        if course and math.dist(course[0], tail) > math.dist(course[-1], tail) and tail != head:
            course.reverse()
        near = _NEAR * math.dist(tail, head)
        inner: list[Place] = [p for p in course if min(math.dist(p, tail), math.dist(p, head)) > near]
        routes.append([tail, *inner[:: 1 + len(inner) // _MOST_POINTS], head])
    return Sketch(pos, routes)
