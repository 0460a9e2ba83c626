"""Several problems of points as one, so that components can interlock."""

from collections.abc import Sequence

from nx_orthocompact.compaction.core.problem import HIGH, Coordinates, Problem, Span
from nx_orthocompact.model.compass import Point


def unite(
    problems: Sequence[Problem], solutions: Sequence[Coordinates], offsets: Sequence[Point]
) -> Problem:
    """The problem of all, which starts from these solutions, moved so that they are apart."""
    gaps = max((problem.gaps for problem in problems), key=len)
    whole = Problem(gaps, grid_points=sum(problem.grid_points for problem in problems))
    for problem, at, offset in zip(problems, solutions, offsets):
        shift = [len(start) - HIGH - 1 for start in whole.start]
        for axis, by in enumerate(shift):
            whole.start[axis].extend(value + offset[axis] for value in at[axis][HIGH + 1 :])
            whole.arcs[axis].extend((a + by, b + by, w) for a, b, w in problem.arcs[axis])
            whole.pulls[axis].extend((a + by, b + by, d, p) for a, b, d, p in problem.pulls[axis])
        first = len(whole.bodies)
        whole.touching.update((i + first, j + first) for i, j in problem.touching)
        for body in problem.bodies:
            whole.body(_shifted(body.x, shift[0]), _shifted(body.y, shift[1]), body.kind)
    return whole


def divide(problems: Sequence[Problem], at: Coordinates) -> list[Coordinates]:
    """Each problem's share of a solution of their union, where it lies in the whole."""
    shares, first = [], [HIGH + 1, HIGH + 1]
    for problem in problems:
        last = [first[k] + len(problem.start[k]) - HIGH - 1 for k in (0, 1)]
        x, y = (at[k][: HIGH + 1] + at[k][first[k] : last[k]] for k in (0, 1))
        shares.append((x, y))
        first = last
    return shares


def _shifted(span: Span, by: int) -> Span:
    return span[0] + by, span[1], span[2] + by, span[3]
