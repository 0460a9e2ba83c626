"""Headings and turns for the links of a plane that came from a sketch.

Curves that still run as sketched give their own. The others keep as near to the sketch as the
embedding lets them, and take the full turns that make every face close.
"""

import cmath
import math
from collections.abc import Collection, Sequence
from itertools import accumulate, pairwise

from nx_orthocompact.model.compass import wrap
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.arrangement import Arrangement
from nx_orthocompact.sketch.reading import Polyline
from nx_orthocompact.topology.plane import Plane


def direction(step: complex) -> float:
    return cmath.phase(step) / (math.pi / 2)


def courses(line: Polyline) -> list[float]:
    """The direction of each segment, with no jumps of a full turn."""
    directions = (direction(b - a) for a, b in pairwise(line))
    return list(accumulate(directions, lambda last, this: last + wrap(this - last)))


class Bearings:
    """`kept` are the curves that run as in the arrangement; any other may lack a line."""

    def __init__(self, plane: Plane, sketched: Arrangement, kept: Collection[int]) -> None:
        self.plane, self.sketched, self.kept = plane, sketched, kept
        self.heading = [math.nan] * len(plane.origin)
        self.turning = [0.0] * len(plane.origin)
        for curve, line in sketched.lines.items():
            self._follow(curve, courses(line))
        self.loose = {d for d in plane.darts() if plane.owner[d] >> 1 not in kept}
        for v in sorted({plane.origin[dart] for dart in self.loose}):
            self._fit_in(plane.around(v))
        for dart in self.loose:
            if not dart & 1:
                turn = self.heading[dart ^ 1] + 2 - self.heading[dart]
                self._turn(dart, wrap(turn - self.turning[dart]))

    def _turn(self, dart: int, more: float) -> None:
        self.turning[dart] += more
        self.turning[dart ^ 1] -= more

    def _follow(self, curve: int, course: Sequence[float]) -> None:
        """Vertices that were not in the sketch are spread evenly between those that were."""
        plane, path = self.plane, self.plane.path(curve)
        known = [(0, 0.0)]
        for i, dart in enumerate(path[1:] if curve in self.kept else (), 1):
            other = plane.owner[plane.after[dart]] >> 1
            if other in self.kept and other != curve:
                known.append((i, self.sketched.along[curve, other, plane.origin[dart]]))
        known.append((len(path), len(course)))
        stops = [
            s + (t - s) * (k - i) / (j - i)
            for (i, s), (j, t) in pairwise(known)
            for k in range(i, j)
        ]
        passing = [*(course[min(int(at), len(course) - 1)] for at in stops), course[-1]]
        for dart, (leaving, arriving) in zip(path, pairwise(passing)):
            self.heading[dart], self.heading[dart ^ 1] = leaving % 4, (arriving + 2) % 4
            self._turn(dart, arriving - leaving)

    def _fit_in(self, darts: list[int]) -> None:
        """Bring the loose darts of a vertex into the angles between the others."""
        heading = self.heading
        fixed = [i for i, dart in enumerate(darts) if dart not in self.loose]
        if not fixed:
            fixed = [min(range(len(darts)), key=lambda i: math.isnan(heading[darts[i]]))]
            if math.isnan(heading[darts[fixed[0]]]):
                heading[darts[fixed[0]]] = 0.0
        ring = darts * 2
        for i, j in pairwise([*fixed, fixed[0] + len(darts)]):
            base = heading[ring[i]]
            angle = (heading[ring[j]] - base) % 4 if len(fixed) > 1 else 4
            apart, last = min(tuning.LEAST_ANGLE, angle / (j - i)), 0.0
            for k in range(i + 1, j):
                wanted = angle / 2 + wrap(heading[ring[k]] - base - angle / 2)
                if math.isnan(wanted):
                    wanted = angle * (k - i) / (j - i)
                last = min(max(wanted, last + apart), angle - (j - k) * apart)
                heading[ring[k]] = (base + last) % 4

    def _lack(self, face: Sequence[int]) -> int:
        """The full turns that a face is short of closing as an inner face."""
        heading, after = self.heading, self.plane.after
        turns = (self.turning[d] + 2 - ((heading[after[d]] - heading[d]) % 4 or 4) for d in face)
        return round(1 - sum(turns) / 4)

    def _spread(self, root: int, seen: set[int]) -> list[list[int]]:
        """The faces reached across loose links, each beginning with the dart it was entered at."""
        faces, queue = [], [root]
        for dart in queue:
            if dart not in seen:
                faces.append(self.plane.face(dart))
                seen.update(faces[-1])
                queue += (d ^ 1 for d in faces[-1] if d in self.loose)
        return faces

    def outer(self) -> int:
        """Of the faces that new routes have cut the outer one into, the one that looks it most."""
        faces = self._spread(self.plane.outer, set())
        return max(faces, key=lambda face: (self._lack(face), len(face)))[0]

    def close_faces(self) -> None:
        seen: set[int] = set()
        for root in (self.plane.outer, *sorted(self.loose)):
            for face in self._spread(root, seen)[:0:-1]:
                self._turn(face[0], 4 * self._lack(face))

    def swing(self, dart: int, turn: float) -> None:
        """Let a dart leave further counter-clockwise, and arrive as before."""
        self.heading[dart] = (self.heading[dart] + turn) % 4
        self._turn(dart, -turn)
