"""The non-dominated boxes of a problem: those that no drawing beats on one side for free."""

from nx_orthocompact.compaction.core.problem import Problem
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.errors import OutOfTime
from nx_orthocompact.model.settings import Clock, Goal
from nx_orthocompact.model.shape import Shape


def all_boxes(problem: Problem, clock: Clock, shape: Shape | None = None) -> list[Size]:
    """By rising width. Raises OutOfTime unless the whole list is proved.

    Each is the narrowest box that is lower than the one before. Ties in width go to the smaller
    width + height, so it is also the lowest of its width.
    """
    boxes: list[Size] = []
    goal = Goal("width")
    while True:
        solution = solve(problem, goal, clock, shape=shape)
        if not solution.settled:
            raise OutOfTime(
                f"time ran out with {len(boxes)} of the boxes proved, and there may be more; "
                "raise time_limit"
            )
        if not goal.fits(solution.box):
            return boxes
        boxes.append(solution.box)
        if solution.box[1] == 0:
            return boxes
        goal = Goal("width", max_height=solution.box[1] - 1)
