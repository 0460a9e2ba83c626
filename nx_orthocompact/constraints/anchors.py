"""Places that hang on a chain at an offset, and a compaction problem written in their terms."""

from collections.abc import Sequence
from typing import NamedTuple

from nx_orthocompact.compaction.core.problem import Coordinates, Problem
from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.diagram import Diagram

Anchor = tuple[int, int]  # a chain, and an offset from it
Frame = tuple[Anchor, Anchor, Anchor, Anchor]  # like a Rect

NODE, SEGMENT, LABEL, BORDER, AREA, EDGE_LABEL, BRANCH = range(7)


class Stroke(NamedTuple):
    """A segment of an edge, or a side of a frame."""

    direction: int
    line: Anchor  # across its direction
    start: Anchor
    stop: Anchor
    half: int  # of its thickness
    body: int

    def middle_line(self) -> Frame:
        """As a rectangle with no thickness."""
        low, high = (self.stop, self.start) if self.direction & 2 else (self.start, self.stop)
        if self.direction & 1:
            return self.line, low, self.line, high
        return low, self.line, high, self.line


def moved(anchor: Anchor, by: int) -> Anchor:
    return anchor[0], anchor[1] + by


def rect_at(at: Coordinates, rect: Frame) -> Rect:
    (left, dl), (bottom, db), (right, dr), (top, dt) = rect
    return at[0][left] + dl, at[1][bottom] + db, at[0][right] + dr, at[1][top] + dt


class AnchoredProblem:
    """A problem in the making."""

    def __init__(self, diagram: Diagram) -> None:
        self.problem = Problem(_gaps(diagram))
        self.shadows: list[Rect] = []  # by body: where the draft has it, without thickness

    def chain(self, axis: int, start: int) -> Anchor:
        return self.problem.chain(axis, start), 0

    def at_least(self, axis: int, a: Anchor, b: Anchor, distance: int) -> None:
        distance += a[1] - b[1]
        if a[0] != b[0] or distance > 0:
            self.problem.arcs[axis].append((a[0], b[0], distance))

    def beyond(self, direction: int, a: Anchor, b: Anchor, distance: int) -> None:
        if direction & 2:
            a, b = b, a
        self.at_least(direction & 1, a, b, distance)

    def pull(self, axis: int, a: Anchor, b: Anchor, price: int) -> None:
        if a[0] != b[0]:
            self.problem.pull(axis, a[0], b[0], a[1] - b[1], price)

    def body(self, rect: Sequence[Anchor], kind: int, shadow: Rect) -> int:
        self.shadows.append(shadow)
        return self.problem.body(rect[0] + rect[2], rect[1] + rect[3], kind)

    def enclose(self, frame: Frame, rect: Frame, paddings: Sequence[int]) -> None:
        for axis in (0, 1):
            self.at_least(axis, frame[axis], rect[axis], paddings[axis])
            self.at_least(axis, rect[axis + 2], frame[axis + 2], paddings[axis + 2])


def _gaps(diagram: Diagram) -> list[list[int | None]]:
    node, edge, label = max(1, diagram.spacing), diagram.edge_spacing, label_gap(diagram)
    # An edge's label keeps further off other lines and text, so that its own is the nearest.
    far = label + min(label, edge)
    return [
        [node, edge, label, None, edge, label, None],
        [edge, edge, label, edge, None, far, None],
        [label, label, label, label, None, far, None],
        [None, edge, label, None, None, label, None],
        [edge, None, None, None, edge, None, None],
        [label, far, far, label, None, far, None],
        [None] * 7,
    ]
