"""The faces that some straight segments enclose, and which of their clusters lies in which face.

A cluster is a set of segments that hang together, by their ends or where they cross or touch. A
room is a bounded face of one cluster. Segments that run along an axis are treated exactly.
"""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.overlaps import meeting_pairs

Place = tuple[float, float]
Segment = tuple[Place, Place]  # a lone point has two equal ends
Dart = tuple[Place, Place]  # a way from one stop of a segment to the next


class Face(NamedTuple):
    darts: Sequence[Dart]  # in order, with the face on their left
    is_room: bool


class Cluster(NamedTuple):
    first: Place  # the lowest of its leftmost points
    outline: Sequence[Dart]
    rooms: list[int]  # faces
    room: int  # the face of another cluster that it lies in, or -1


def meeting_boxes(segments: Sequence[Segment]) -> Iterator[tuple[int, int]]:
    """The pairs of segments whose bounding boxes have a point in common."""
    ends = np.array(segments, float).reshape(-1, 2, 2)
    # Only the order of the coordinates matters, and their ranks are whole.
    x, y = (np.unique(ends[:, :, k], return_inverse=True)[1].reshape(-1, 2) for k in (0, 1))
    i, j = meeting_pairs(np.stack((x.min(1), y.min(1), x.max(1), y.max(1)), axis=1))
    return zip(i.tolist(), j.tolist())


def common_points(a: Segment, b: Segment) -> list[Place]:
    """Where two segments whose boxes meet cross, or else the ends that lie on the other one."""
    sides = _side(b, a[0]), _side(b, a[1]), _side(a, b[0]), _side(a, b[1])
    if sides[0] * sides[1] < 0 and sides[2] * sides[3] < 0:
        share = sides[0] / (sides[0] - sides[1])
        x, y = (
            b[0][k] if b[0][k] == b[1][k] else a[0][k] + share * (a[1][k] - a[0][k]) for k in (0, 1)
        )
        return [(x, y)]
    ends = zip((*a, *b), (b, b, a, a), sides)
    return [end for end, other, side in ends if not side and min(other) <= end <= max(other)]


def _side(segment: Segment, point: Place) -> float:
    """Positive if the point lies to the left of the segment's line."""
    (x0, y0), (x1, y1) = segment
    return (x1 - x0) * (point[1] - y0) - (y1 - y0) * (point[0] - x0)


class Sight:
    """What one sees of some darts on looking west. Only those that run down face that way."""

    def __init__(self, darts: Sequence[Dart]) -> None:
        self._darts = [dart for dart in darts if dart[0][1] > dart[1][1]]
        table = np.array(self._darts, float).reshape(-1, 4).T
        top_x, self._top, self._x, self._bottom = table
        self._slope = (top_x - self._x) / (self._top - self._bottom)

    def west_of(self, point: Place) -> tuple[Dart, float] | None:
        """The nearest dart just above the point's height, and the x at which it is met."""
        x = self._x + (point[1] - self._bottom) * self._slope
        (seen,) = ((self._bottom <= point[1]) & (point[1] < self._top) & (x < point[0])).nonzero()
        if not len(seen):
            return None
        nearest = seen[np.lexsort((self._slope[seen], x[seen]))[-1]]
        return self._darts[nearest], float(x[nearest])


class Walls:
    """`clusters` are listed from the left, so each comes after the one that it lies in."""

    def __init__(self, segments: Sequence[Segment]) -> None:
        joined, stops = Partition(len(segments)), [set(segment) for segment in segments]
        for i, j in meeting_boxes(segments):
            if points := common_points(segments[i], segments[j]):
                joined.union(i, j)
                stops[i].update(points)
                stops[j].update(points)
        self.segment_of: dict[Dart, int] = {}
        firsts: dict[int, Place] = {}
        for i, own in enumerate(stops):
            for p, q in pairwise(sorted(own)):
                self.segment_of[p, q] = self.segment_of[q, p] = i
            root, first = joined.find(i), min(own)
            firsts[root] = min(first, firsts.get(root, first))
        number = {root: c for c, root in enumerate(sorted(firsts, key=firsts.__getitem__))}
        self.cluster_of = [number[joined.find(i)] for i in range(len(segments))]  # by segment
        self.faces = list(_faces(list(self.segment_of)))
        self.clusters = self._nested(sorted(firsts.values()))

    def owner(self, face: int) -> int:
        """The cluster that has this face."""
        return self.cluster_of[self.segment_of[self.faces[face].darts[0]]]

    def _nested(self, firsts: Sequence[Place]) -> list[Cluster]:
        outlines: list[Sequence[Dart]] = [()] * len(firsts)
        rooms: list[list[int]] = [[] for _ in firsts]
        for f, face in enumerate(self.faces):
            if face.is_room:
                rooms[self.owner(f)].append(f)
            elif len(face.darts) > len(outlines[self.owner(f)]):
                outlines[self.owner(f)] = face.darts
        face_of = {dart: f for f, face in enumerate(self.faces) for dart in face.darts}
        sight = Sight(list(face_of))
        clusters: list[Cluster] = []
        for first, outline, own in zip(firsts, outlines, rooms):
            seen = sight.west_of(first)
            room = face_of[seen[0]] if seen else -1
            if room >= 0 and self.owner(room) >= len(clusters):
                room = -1  # rounding has shown it a wall of its own
            elif room >= 0 and not self.faces[room].is_room:
                room = clusters[self.owner(room)].room  # it sees a neighbour from outside
            clusters.append(Cluster(first, outline, own, room))
        return clusters


def _faces(darts: Sequence[Dart]) -> Iterator[Face]:
    around: dict[Place, list[Place]] = defaultdict(list)
    for p, q in darts:
        around[p].append(q)
    following: dict[Dart, Dart] = {}
    for p, ring in around.items():
        ring.sort(key=lambda q: math.atan2(q[1] - p[1], q[0] - p[0]))
        for i, q in enumerate(ring):
            following[q, p] = p, ring[i - 1]
    for dart in darts:
        face = []
        while dart in following:
            face.append(dart)
            dart = following.pop(dart)
        if face:
            # The two ways along a dangling wall cancel exactly, so a tree has no area.
            x, y = face[0][0]
            area = math.fsum((p[0] - x) * (q[1] - y) - (q[0] - x) * (p[1] - y) for p, q in face)
            yield Face(face, area > 0)
