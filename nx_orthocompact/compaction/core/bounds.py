"""What the methods share: the best drawing so far, and the boxes that may still hold a better."""

from collections.abc import Callable

from nx_orthocompact.compaction.core.problem import HIGH, Coordinates
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.settings import Goal

Progress = Callable[[int, int], None]


def box_of(at: Coordinates) -> Size:
    return at[0][HIGH], at[1][HIGH]


class Bounds:
    """A box too small for any drawing rules out all smaller ones, so the rest form a staircase.

    `corners` lists its least boxes by rising width, as far as they would beat the best drawing.
    """

    def __init__(
        self,
        goal: Goal,
        first: Coordinates,
        least: Size,
        most: Size,
        progress: Progress | None = None,
    ) -> None:
        self.goal, self.best, self.corners = goal, first, [least]
        self.least, self.most, self._progress = least, most, progress
        self._rank = goal.rank(box_of(first))
        self._caps: dict[tuple[int, int], int] = {}
        self._reported: tuple[int, int] | None = None
        self._changed()

    @property
    def fits(self) -> bool:
        return not self._rank[0]

    @property
    def closed(self) -> bool:
        """Is nothing left to look for?"""
        return not self.corners

    @property
    def lower_bound(self) -> int:
        values = [self.goal.value(corner) for corner in self.corners]
        return min([*values, self._rank[1]] if self.fits or not values else values)

    def wanted(self, box: Size) -> bool:
        """Would a drawing in this box be an improvement?"""
        rank = self.goal.rank(box)
        return not rank[0] and rank < self._rank

    def cap(self, axis: int, across: int) -> int:
        """The greatest span on this axis that is wanted, given the span on the other; or -1."""
        if (axis, across) not in self._caps:
            self._caps[axis, across] = max(-1, self._cap(axis, across))
        return self._caps[axis, across]

    def _cap(self, axis: int, across: int) -> int:
        """The value alone gives the span but for a tie, which width + height then breaks."""
        goal, (excess, value, girth) = self.goal, self._rank
        limit = goal.max_height if axis else goal.max_width
        span = self.most[axis] if limit is None else min(limit, self.most[axis])

        def wanted(span: int) -> bool:
            return self.wanted((across, span) if axis else (span, across))

        if excess or wanted(span):
            return span if wanted(span) else -1
        if goal.objective == ("width", "height")[axis]:
            span = min(span, value)
        elif goal.objective == "area" and across:
            span = min(span, value // across)
        else:
            span = min(span, girth - across)
        return next((side for side in (span, span - 1) if side >= 0 and wanted(side)), -1)

    def offer(self, at: Coordinates) -> bool:
        """Keep this solution if it is the best so far."""
        rank = self.goal.rank(box_of(at))
        if rank >= self._rank:
            return False
        self.best, self._rank, self._caps = at, rank, {}
        self._changed()
        return True

    def refute(self, box: Size) -> None:
        """Record a proof that this box holds no wanted drawing."""
        inside = [c for c in self.corners if c[0] <= box[0] and c[1] <= box[1]]
        if inside:
            beside = [(inside[0][0], box[1] + 1), (box[0] + 1, inside[-1][1])]
            corners: list[Size] = []
            for corner in sorted([c for c in self.corners if c not in inside] + beside):
                if not corners or corner[1] < corners[-1][1]:
                    corners.append(corner)
            self.corners = corners
            self._changed()

    def cover(self, grid_points: int) -> None:
        """Record that a box must hold so many points of the grid, which ties the axes together."""
        (width, height), corners = self.least, []
        while (rows := -(-grid_points // (width + 1))) > height + 1:
            corners.append((width, rows - 1))
            width = -(-grid_points // (rows - 1)) - 1
        if corners:
            self.corners = [*corners, (width, height)]
            self._changed()

    def close(self) -> None:
        """Record a proof that no wanted drawing is left."""
        self.refute(self.most)

    def _changed(self) -> None:
        self.corners = [
            (w, h)
            for w, h in self.corners
            if w <= self.most[0] and h <= self.most[1] and self.wanted((w, h))
        ]
        if self._progress and self.fits and self._reported != (self._rank[1], self.lower_bound):
            self._reported = self._rank[1], self.lower_bound
            self._progress(*self._reported)
