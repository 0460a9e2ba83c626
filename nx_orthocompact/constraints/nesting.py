"""A part that lies in a room of another stays in that room, and out of its neighbours' rooms.

Bodies keep walls from crossing, but not a whole part from jumping over one. Three things do:

- If only one wall can be a room's outermost on some side, its guests lie within that wall. For a
  rectangular room that is enough.
- A rectangular room of a guest is solid to the other guests.
- Among any other walls a guest has a corridor: a row of free rectangles that no wall cuts. Each
  overlaps the next, and they lead from a wall of the room to the guest. One rectangle more than
  there are reflex corners reaches every place, so a corridor of that length rules out no drawing.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import Problem, paired_gaps
from nx_orthocompact.constraints.anchors import Anchor, Frame, moved, rect_at
from nx_orthocompact.constraints.builder import ConstraintBuilder
from nx_orthocompact.model.compass import direction_of
from nx_orthocompact.model.contacts import parts_of
from nx_orthocompact.model.walls import Cluster, Dart, Place, Sight, Walls

# In all corridors together. With more than this the proof is out of reach, and the search is slow.
_MOST_RECTANGLES = 60


class Wall(NamedTuple):
    rect: Frame  # with no thickness
    of_box: bool = False


class _Corridor(NamedTuple):
    guest: Cluster
    start: Dart  # the wall that the guest sees to its west
    length: int
    kind: int


def hold_parts_of(builder: ConstraintBuilder) -> None:
    """As `hold_nesting`, for boxes and their edges. It must be the last to add bodies or chains."""
    diagram = builder.diagram
    if not any(parts_of(diagram)):
        return
    walls: list[Wall] = []
    for left, bottom, right, top in builder.boxes:
        walls += (Wall((x, bottom, x, top), of_box=True) for x in (left, right))
        walls += (Wall((left, y, right, y), of_box=True) for y in (bottom, top))
    for edge, strokes in zip(diagram.edges, builder.segments):
        if edge.ends[0].frame < 0 and edge.ends[1].frame < 0:
            walls += (Wall(stroke.middle_line()) for stroke in strokes)
    hold_nesting(builder.problem, walls)


def hold_nesting(problem: Problem, walls: Sequence[Wall]) -> None:
    """Keep the nesting that the problem's start has."""
    nesting = _Nesting(problem, walls)
    corridors = [corridor for room in nesting.guests for corridor in nesting.hold(room)]
    longest = _MOST_RECTANGLES
    if sum(corridor.length for corridor in corridors) > _MOST_RECTANGLES:
        longest = max(1, min(3, _MOST_RECTANGLES // len(corridors)))
    if any(corridor.length > longest for corridor in corridors):
        problem.wider = replace(
            problem,
            start=(problem.start[0][:], problem.start[1][:]),
            arcs=(problem.arcs[0][:], problem.arcs[1][:]),
            bodies=problem.bodies[:],
        )
    for corridor in corridors:
        nesting.add_corridor(corridor._replace(length=min(corridor.length, longest)))


class _Nesting:
    def __init__(self, problem: Problem, walls: Sequence[Wall]) -> None:
        self.problem, self.walls = problem, walls
        rects = [rect_at(problem.start, wall.rect) for wall in walls]
        self.plan = plan = Walls([(rect[:2], rect[2:]) for rect in rects])
        self.anchors: tuple[dict[Place, Anchor], dict[Place, Anchor]] = {}, {}
        for wall, rect in zip(walls, rects):
            for axis, anchors in enumerate(self.anchors):
                anchors[rect[:2]], anchors[rect[2:]] = wall.rect[axis], wall.rect[axis + 2]
        for (p, q), i in plan.segment_of.items():
            across = int(p[1] == q[1])
            self.anchors[across][p] = walls[i].rect[across]
        self.guests: dict[int, list[Cluster]] = defaultdict(list)  # by room
        self.depths: list[int] = []  # by cluster
        for cluster in plan.clusters:
            is_guest = cluster.room >= 0
            self.depths.append(self.depths[plan.owner(cluster.room)] + 1 if is_guest else 0)
            if is_guest:
                self.guests[cluster.room].append(cluster)
        self._kinds: dict[tuple[int, str], int] = {}

    def hold(self, room: int) -> list[_Corridor]:
        """Adds all but the corridors, which it returns."""
        darts, guests = self.plan.faces[room].darts, self.guests[room]
        for dart in _outermost(darts):
            for guest in guests:
                self._keep_behind(dart, guest)
        winding = self._keep_out_of_each_other(room, guests) if guests[1:] else []
        if not winding and not _reflex_corners(darts):
            return []
        barriers = [darts, *(guest.outline for guest in winding)]
        kind, every = self._kind(room, "corridor"), [dart for own in barriers for dart in own]
        for i in dict.fromkeys(self.plan.segment_of[dart] for dart in every):
            self._add_body(self.walls[i].rect, kind + 1)
        length, sight = 1 + sum(map(_reflex_corners, barriers)), Sight(every)
        views = ((guest, sight.west_of(guest.first)) for guest in guests)
        return [_Corridor(guest, seen[0], length, kind) for guest, seen in views if seen]

    def _keep_behind(self, dart: Dart, guest: Cluster) -> None:
        """The guest lies wholly to the left of the dart's line."""
        p, q = dart
        axis = int(p[1] == q[1])
        is_above = p[0] < q[0] if axis else p[1] > q[1]
        wall, points = self.anchors[axis][p], [guest.first, *(own[0] for own in guest.outline)]
        for anchor in dict.fromkeys(self.anchors[axis][point] for point in points):
            self._at_least(axis, *((wall, anchor) if is_above else (anchor, wall)), 1)

    def _keep_out_of_each_other(self, room: int, guests: Sequence[Cluster]) -> list[Cluster]:
        """Returns the guests with a room that is no rectangle, which only corridors can avoid."""
        winding, solids = [], []
        for guest in guests:
            rooms = [self.plan.faces[f].darts for f in guest.rooms]
            rooms = [darts for darts in rooms if not self._is_box(darts)]
            if not any(map(_reflex_corners, rooms)):
                solids += rooms
            elif outline := _rectangular(guest.outline):
                solids.append(outline)
            else:
                winding.append(guest)
        for darts in solids:
            low, high = min(darts)[0], max(darts)[0]
            x, y = self.anchors
            self._add_body((x[low], y[low], x[high], y[high]), self._kind(room, "solid") + 1)
        for guest in guests if solids else ():
            self._add_body(self._doorstep(guest), self._kind(room, "solid"))
        return winding

    def _is_box(self, darts: Sequence[Dart]) -> bool:
        return all(self.walls[self.plan.segment_of[dart]].of_box for dart in darts)

    def _doorstep(self, guest: Cluster) -> Frame:
        """A cell of the grid that lies just outside the guest in every drawing."""
        x, y = (anchors[guest.first] for anchors in self.anchors)
        return moved(x, -1), y, x, moved(y, 1)

    def add_corridor(self, corridor: _Corridor) -> None:
        """At the start all its rectangles lie on the line of sight from the guest to the wall."""
        (top, bottom), (x, y) = corridor.start, self.anchors
        along_wall = x[top], y[bottom], moved(x[top], 1), y[top]
        doorstep = self._doorstep(corridor.guest)
        start = int(top[0]), *rect_at(self.problem.start, doorstep)[1:]
        rects = []
        for _ in range(corridor.length):
            a, b, c, d = ((self.problem.chain(k & 1, at), 0) for k, at in enumerate(start))
            rects.append((a, b, c, d))
            self._add_body(rects[-1], corridor.kind)
        for one, other in [*pairwise([along_wall, *rects, doorstep]), *zip(rects, rects)]:
            for axis in (0, 1):
                self._at_least(axis, one[axis], other[axis + 2], 1)
                self._at_least(axis, other[axis], one[axis + 2], 1)

    def _kind(self, room: int, purpose: str) -> int:
        """A kind of body that must not overlap the next kind, and may overlap any other.

        Rooms at one depth lie apart, so they can share their kinds.
        """
        key = self.depths[self.plan.owner(room)], purpose
        if key not in self._kinds:
            self._kinds[key] = len(self.problem.gaps)
            self.problem.gaps = paired_gaps(self.problem.gaps)
        return self._kinds[key]

    def _add_body(self, rect: Frame, kind: int) -> None:
        self.problem.body(rect[0] + rect[2], rect[1] + rect[3], kind)

    def _at_least(self, axis: int, a: Anchor, b: Anchor, distance: int) -> None:
        if a[0] != b[0]:
            self.problem.at_least(axis, a[0], b[0], distance + a[1] - b[1])


def _corners(darts: Sequence[Dart]) -> list[tuple[Dart, int]]:
    """Each dart after which a face turns, and the turn: 1 is convex, -1 reflex, -2 round a leaf."""
    steps = zip(darts, [*darts[1:], *darts[:1]])
    turns = (
        (dart, (direction_of(*after) - direction_of(*dart) + 2) % 4 - 2) for dart, after in steps
    )
    return [(dart, turn) for dart, turn in turns if turn]


def _reflex_corners(darts: Sequence[Dart]) -> int:
    return -sum(turn for _, turn in _corners(darts) if turn < 0)


def _rectangular(outline: Sequence[Dart]) -> Sequence[Dart] | None:
    return outline if [turn for _, turn in _corners(outline)] == [-1] * 4 else None


def _outermost(darts: Sequence[Dart]) -> list[Dart]:
    """The walls that bound a room in every drawing. Such a wall lies between two convex corners,
    and no other that faces the same way does.
    """
    corners, facing = _corners(darts), defaultdict[int, list[Dart]](list)
    for (_, before), (dart, after) in pairwise([corners[-1], *corners]):
        if before == after == 1:
            facing[direction_of(*dart)].append(dart)
    return [own[0] for own in facing.values() if len(own) == 1]
