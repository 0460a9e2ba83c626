"""Curves on the sphere, as a plane graph that can be edited.

A curve is an edge of the diagram, a frame or a tie. Darts are as in `Planarization`, and even darts
run along their curve. A corner is named by the dart before it, counter-clockwise, so it lies in the
face on that dart's left.

No walk passes a dart twice, so each is a loop over the darts at most: a faulty edit then ends in
`BrokenWalk`, and cannot take all the time and memory there is.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Self

NONE = -1


class BrokenWalk(AssertionError):
    """A walk along darts did not come to its end. That is a fault of the library."""


class Plane:
    """Vertices below `nodes` are where curves end; the others come and go with the crossings."""

    __slots__ = (
        "after", "before", "first", "nodes", "origin", "outer", "owner",
        "spare_darts", "spare_vertices", "start",
    )  # fmt: skip

    def __init__(self, nodes: int, curves: int) -> None:
        self.nodes = nodes
        self.origin: list[int] = []
        self.after: list[int] = []  # the next dart round the origin, counter-clockwise
        self.before: list[int] = []
        self.owner: list[int] = []  # twice the curve, plus one against it; NONE for a spare dart
        self.first = [NONE] * nodes  # vertex -> one of its darts
        self.start = [NONE] * curves  # curve -> its first dart
        self.spare_darts: list[int] = []
        self.spare_vertices: list[int] = []
        self.outer = NONE  # if set, edits keep it in the same face

    @classmethod
    def of(
        cls, nodes: int, rotation: Sequence[Sequence[int]], curves: Sequence[Sequence[int]]
    ) -> Self:
        """From the darts round each vertex, and the even darts along each curve."""
        plane = cls(nodes, 0)
        size = sum(map(len, rotation))
        origin, after, before, owner = ([NONE] * size for _ in range(4))
        for v, darts in enumerate(rotation):
            for i, dart in enumerate(darts):
                origin[dart], before[dart], after[darts[i - 1]] = v, darts[i - 1], dart
        for curve, darts in enumerate(curves):
            for dart in darts:
                owner[dart], owner[dart ^ 1] = 2 * curve, 2 * curve + 1
        plane.origin, plane.after, plane.before, plane.owner = origin, after, before, owner
        plane.first = [darts[0] if darts else NONE for darts in rotation]
        plane.start = [darts[0] if darts else NONE for darts in curves]
        return plane

    def copy(self) -> "Plane":
        other = Plane(0, 0)
        for name in self.__slots__:
            value = getattr(self, name)
            setattr(other, name, value if isinstance(value, int) else value[:])
        return other

    def darts(self) -> list[int]:
        return [dart for dart, owner in enumerate(self.owner) if owner != NONE]

    def around(self, v: int) -> list[int]:
        """The darts that leave a vertex, counter-clockwise."""
        first, after = self.first[v], self.after
        if first == NONE:
            return []
        darts, dart = [], first
        for _ in after:
            darts.append(dart)
            if (dart := after[dart]) == first:
                return darts
        raise BrokenWalk(f"the darts round vertex {v} form no ring")

    def face(self, first: int) -> list[int]:
        """The darts of the face on the left of one."""
        before = self.before
        darts, dart = [], first
        for _ in before:
            darts.append(dart)
            if (dart := before[dart ^ 1]) == first:
                return darts
        raise BrokenWalk(f"the face of dart {first} does not close")

    def faces(self, darts: Iterable[int]) -> list[list[int]]:
        """The faces on the left of these darts, once each."""
        seen: set[int] = set()
        faces = []
        for dart in darts:
            if dart not in seen:
                faces.append(self.face(dart))
                seen.update(faces[-1])
        return faces

    def path(self, curve: int) -> list[int]:
        """The darts along a curve; none if it is not drawn."""
        origin, after, owner = self.origin, self.after, self.owner
        first = dart = self.start[curve]
        if first == NONE:
            return []
        darts = []
        for _ in origin:
            darts.append(dart)
            if (v := origin[dart ^ 1]) < self.nodes:
                return darts
            if owner[dart := after[after[dart ^ 1]]] != 2 * curve:
                # Not a crossing. A tie stops here, on a frame; any other curve goes on.
                dart = next((d for d in self.around(v) if owner[d] == 2 * curve), first)
            if dart == first:
                return darts
        raise BrokenWalk(f"curve {curve} has no end")

    def vertex(self) -> int:
        if self.spare_vertices:
            return self.spare_vertices.pop()
        self.first.append(NONE)
        return len(self.first) - 1

    def link(self, owner: int) -> int:
        """A new link, attached to nothing yet. Returns its dart with this owner."""
        if self.spare_darts:
            dart = self.spare_darts.pop()
        else:
            dart = len(self.origin)
            for column in (self.origin, self.after, self.before, self.owner):
                column += (NONE, NONE)
        dart |= owner & 1
        self.owner[dart], self.owner[dart ^ 1] = owner, owner ^ 1
        return dart

    def attach(self, dart: int, v: int, corner: int) -> None:
        """Let a dart leave v in a corner, which is NONE if v has no dart yet."""
        self.origin[dart] = v
        if corner == NONE:
            self.first[v] = self.after[dart] = self.before[dart] = dart
        else:
            beyond = self.after[corner]
            self.after[corner] = self.before[beyond] = dart
            self.before[dart], self.after[dart] = corner, beyond

    def detach(self, dart: int) -> None:
        before, after = self.before[dart], self.after[dart]
        self.after[before], self.before[after] = after, before
        self.first[self.origin[dart]] = NONE if after == dart else after

    def split(self, dart: int, v: int) -> int:
        """Put the bare vertex v on a link. `dart` now ends there; returns the dart that goes on."""
        onward = self.link(self.owner[dart])
        self._replace(dart ^ 1, onward ^ 1)
        self.attach(onward, v, NONE)
        self.attach(dart ^ 1, v, onward)
        return onward

    def keep_outer(self, leaving: Collection[int]) -> None:
        """Name the outer face by a dart that will still be on it once these curves are erased."""
        seen, queue = {NONE}, [self.outer]
        for first in queue:
            for dart in () if first in seen else self.face(first):
                if self.owner[dart] >> 1 not in leaving:
                    self.outer = dart
                    return
                seen.add(dart)
                queue.append(dart ^ 1)

    def erase(self, curve: int) -> None:
        """Take a curve out, and with it the vertices where it crossed others.

        If that parts the plane, `outer` may go with either part: see `keep_outer`.
        """
        darts = self.path(curve)
        passed = [v for dart in darts if (v := self.origin[dart]) >= self.nodes]
        if darts and (v := self.origin[darts[-1] ^ 1]) >= self.nodes and v not in passed[:1]:
            passed.append(v)
        for dart in darts:
            if self.outer | 1 == dart | 1:
                beside = (self.before[self.outer ^ 1], self.before[self.outer], NONE)
                self.outer = next(other for other in beside if other | 1 != dart | 1)
            self.detach(dart)
            self.detach(dart ^ 1)
            self._discard(dart)
        self.start[curve] = NONE
        for v in passed:
            self.dissolve(v)

    def dissolve(self, v: int) -> None:
        """Undo a split, unless the vertex is the last one on a frame."""
        onward = self.first[v]
        if onward == NONE:
            self.spare_vertices.append(v)
            return
        back = self.after[onward]
        if onward & 1:
            onward, back = back, onward
        if back == onward ^ 1:
            return
        if self.outer | 1 == onward | 1:
            self.outer = back ^ 1 ^ (self.outer & 1)
        if self.start[self.owner[onward] >> 1] == onward:
            self.start[self.owner[onward] >> 1] = back ^ 1
        self._replace(onward ^ 1, back)
        self._discard(onward)
        self.first[v] = NONE
        self.spare_vertices.append(v)

    def _replace(self, old: int, new: int) -> None:
        """Put one dart in another's place round a vertex."""
        self.attach(new, self.origin[old], old)
        self.detach(old)
        if self.start[self.owner[old] >> 1] == old:
            self.start[self.owner[old] >> 1] = new

    def _discard(self, dart: int) -> None:
        self.owner[dart] = self.owner[dart ^ 1] = NONE
        self.spare_darts.append(dart & ~1)

    def draw(
        self, owner: int, u: int, corner: int, crossed: Sequence[int], v: int, last: int
    ) -> None:
        """Draw a curve from a corner of u, over darts from their left, to the corner `last` of v.

        With an odd owner, that is from the curve's head to its tail. No link is crossed twice.
        """
        dart = first = self.link(owner)
        crossings = []
        for over in crossed:
            x = self.vertex()
            onward = self.split(over, x)
            crossings.append((x, onward, over ^ 1))
            corner = onward ^ 1 if corner == over ^ 1 else corner
            last = onward ^ 1 if last == over ^ 1 else last
        self.attach(dart, u, corner)
        for x, near, far in crossings:
            self.attach(dart ^ 1, x, near)
            dart = self.link(owner)
            self.attach(dart, x, far)
        self.attach(dart ^ 1, v, first if u == v and last == NONE else last)
        self.start[owner >> 1] = dart ^ 1 if owner & 1 else first

    def encircle(self, leaf: int, owner: int) -> None:
        """Draw a closed curve round a vertex with one dart, which lies on the owner's left."""
        x, dart = self.vertex(), self.link(owner)
        back = self.first[leaf]
        inwards = self.split(back ^ 1, x)
        self.attach(dart, x, back)
        self.attach(dart ^ 1, x, inwards)
        self.start[owner >> 1] = dart & ~1

    def circle(self, curve: int) -> None:
        """Draw a closed curve that meets nothing."""
        x = self.vertex()
        self.draw(2 * curve, x, NONE, (), x, NONE)

    def double(self, curve: int, owner: int) -> None:
        """Draw another curve close by on the left of one, with `owner` running the same way."""
        darts = self.path(curve)
        dart = first = self.link(owner)
        self.attach(dart, self.origin[darts[0]], darts[0])
        for arrival in darts[:-1]:
            over, x = self.before[arrival ^ 1], self.vertex()
            onward = self.split(over, x)
            self.outer = {arrival: dart, over: onward, over ^ 1: onward ^ 1}.get(
                self.outer, self.outer
            )
            self.attach(dart ^ 1, x, onward)
            dart = self.link(owner)
            self.attach(dart, x, over ^ 1)
        self.attach(dart ^ 1, self.origin[darts[-1] ^ 1], self.before[darts[-1] ^ 1])
        self.start[owner >> 1] = dart ^ 1 if owner & 1 else first
        if self.outer == darts[-1]:
            self.outer = dart
