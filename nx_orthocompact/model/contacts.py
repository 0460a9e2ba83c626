"""How the parts of a drawing that no edge joins lie to each other: touching, crossed or nested."""

from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.model.diagram import Diagram, Placement, Sketch
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.rectangles import hull, is_right_angled, middle
from nx_orthocompact.model.walls import Place, Segment, Walls, meeting_boxes


class Piece(NamedTuple):
    """A node, or a segment of an edge."""

    owner: int
    segment: int = -1  # -1 for a node


Touch = tuple[Piece, Piece]


class Standing(NamedTuple):
    """Where a part stands. Parts go by their first nodes."""

    cluster: int  # the first of the parts that it crosses or touches, directly or through others
    host: int  # the cluster that it lies in, or -1


def parts_of(diagram: Diagram) -> list[int]:
    """For each node, the first node that edges join it to."""
    joined = Partition(len(diagram.nodes))
    for edge in diagram.edges:
        joined.union(edge.tail, edge.head)
    first: dict[int, int] = {}
    return [first.setdefault(joined.find(v), v) for v in range(len(diagram.nodes))]


def sketch_of(placement: Placement) -> Sketch:
    labels = [(key, middle(rect)) for key, rect in placement.labels.items()]
    return Sketch([*map(middle, placement.boxes)], placement.routes, labels, placement.frames)


def whole_lines(diagram: Diagram, sketch: Sketch) -> list[list[Place]]:
    """Each edge from centre to centre, with one point a bend if it is right-angled.

    An edge that stops on a frame reaches no node and so encloses nothing; its line is empty.
    """
    lines = []
    for edge, route in zip(diagram.edges, sketch.routes or [()] * len(diagram.edges)):
        line: list[Place] = []
        if edge.ends[0].frame < 0 and edge.ends[1].frame < 0:
            for x, y in (sketch.pos[edge.tail], *route, sketch.pos[edge.head]):
                if line[1:] and (
                    line[-2][0] == line[-1][0] == x or line[-2][1] == line[-1][1] == y
                ):
                    line.pop()
                if line[-1:] != [(x, y)]:
                    line.append((x, y))
        lines.append(line)
    return lines


class Contacts:
    """Only the parts whose bounding boxes meet are looked at closely."""

    def __init__(self, diagram: Diagram, sketch: Sketch) -> None:
        self._diagram, self._part = diagram, parts_of(diagram)
        self.pieces: list[Piece] = []
        self.segments: list[Segment] = []
        self.lines: list[list[Place]] = []
        if not any(self._part):
            return
        self.lines = whole_lines(diagram, sketch)
        close = self._close_parts(sketch)
        degree = Counter(v for edge in diagram.edges for v in edge[:2])
        sharers = Counter(map(tuple, sketch.pos))
        for v, (x, y) in enumerate(sketch.pos):
            # A lone node on top of another would be hidden, so its place says nothing.
            if self._part[v] in close and (degree[v] or sharers[x, y] == 1):
                self.pieces.append(Piece(v))
                self.segments.append(((x, y), (x, y)))
        for e, line in enumerate(self.lines):
            if self._part[diagram.edges[e].tail] in close:
                self.pieces += (Piece(e, i) for i in range(len(line) - 1))
                self.segments += pairwise(line)

    def _close_parts(self, sketch: Sketch) -> set[int]:
        points: dict[int, list[Place]] = {}
        for part, centre in zip(self._part, sketch.pos):
            points.setdefault(part, []).append(centre)
        for edge, line in zip(self._diagram.edges, self.lines):
            points[self._part[edge.tail]] += line
        parts = list(points)
        boxes = [(box[:2], box[2:]) for box in map(hull, points.values())]
        return {parts[i] for pair in meeting_boxes(boxes) for i in pair}

    def part(self, piece: Piece) -> int:
        is_node = piece.segment < 0
        return self._part[piece.owner if is_node else self._diagram.edges[piece.owner].tail]

    def foreign_pairs(self) -> Iterator[tuple[int, int]]:
        """The pieces of different parts whose bounding boxes meet."""
        for i, j in meeting_boxes(self.segments) if self.segments else ():
            if self.part(self.pieces[i]) != self.part(self.pieces[j]):
                yield i, j

    def are_kept_in(self, placement: Placement) -> bool:
        made = Contacts(self._diagram, sketch_of(placement))
        return made.touches == self.touches and made.standings == self.standings

    @cached_property
    def touches(self) -> set[Touch]:
        """The points and right-angled segments of different parts that meet without crossing."""
        found = set()
        for i, j in self.foreign_pairs():
            if self._may_touch(i) and self._may_touch(j):
                a, b = hull(self.segments[i]), hull(self.segments[j])
                if not all(a[k] < b[k + 2] and b[k] < a[k + 2] for k in (0, 1)):
                    found.add((self.pieces[i], self.pieces[j]))
        return found

    def _may_touch(self, i: int) -> bool:
        owner, segment = self.pieces[i]
        if segment < 0:
            return not any(self._diagram.nodes[owner].size)
        return is_right_angled(self.segments[i])

    @cached_property
    def standings(self) -> dict[int, Standing]:
        """Of the parts that cross, touch or lie in another one."""
        if not self.segments:
            return {}
        walls = Walls(self.segments)
        cluster_of: dict[int, int] = {}
        for piece, c in zip(self.pieces, walls.cluster_of):
            cluster_of.setdefault(self.part(piece), c)
        first: dict[int, int] = {}
        for piece, c in zip(self.pieces, walls.cluster_of):
            first[c] = min(self.part(piece), first.get(c, len(self._part)))
        found = {}
        for part, c in cluster_of.items():
            room = walls.clusters[c].room
            standing = Standing(first[c], first[walls.owner(room)] if room >= 0 else -1)
            if standing != (part, -1):
                found[part] = standing
        return found
