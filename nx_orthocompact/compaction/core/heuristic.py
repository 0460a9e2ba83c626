"""Shrinking a drawing without ever losing it.

The chains are pushed into one corner of the box. Bodies that collide there are parted in a way in
which they are parted in the last drawing, so there is always a solution, and it is never larger.
Pushing into another corner then brings other ways to part them into reach.
"""

from collections.abc import Sequence

from nx_orthocompact.compaction import tuning
from nx_orthocompact.compaction.core.bounds import box_of
from nx_orthocompact.compaction.core.conflicts import Graphs
from nx_orthocompact.compaction.core.problem import Coordinates, Option
from nx_orthocompact.compaction.core.run import Run

Corner = tuple[bool, bool]  # towards the right? towards the top?
CORNERS = ((False, False), (True, True), (False, True), (True, False))


def shake(run: Run, at: Coordinates, patience: int = 3) -> Coordinates:
    """Push a drawing from corner to corner until `patience` pushes in a row gain nothing."""
    rank, idle, turn = run.bounds.goal.rank, 0, 1
    while idle < patience and run.goes_on():
        pushed = push(run, run.graphs(), at, CORNERS[turn % 4])
        (excess, value, girth), now = rank(box_of(at)), rank(box_of(pushed))
        enough = (excess, value if run.small else (1 - tuning.PUSH_GAIN) * value, girth)
        idle = 0 if now < enough else idle + 1
        at, turn = pushed, turn + 1
        run.bounds.offer(at)
    return at


def cornered(graphs: Graphs, corner: Corner) -> Coordinates:
    x, y = (g.greatest(g.span) if far else g.least() for g, far in zip(graphs, corner))
    return x, y


def parted_in(graphs: Graphs, corner: Corner, options: Sequence[Option]) -> bool:
    """Does one of these hold when the chains are pushed into the corner?"""
    for axis, a, b, weight in options:
        head, tail = graphs[axis].head, graphs[axis].tail
        if (tail[a] - tail[b] if corner[axis] else head[b] - head[a]) >= weight:
            return True
    return False


def push(
    run: Run, graphs: Graphs, guide: Coordinates, corner: Corner, finish: bool = False
) -> Coordinates:
    """A drawing in this corner, no larger than `guide`, which must meet the arcs of `graphs`.

    When time is up it is the guide itself, unless told to `finish`.
    """
    separation = run.separation
    crowd: int | None = tuning.PILE * (len(separation) + 200)
    while finish or not run.clock.expired():
        at = cornered(graphs, corner)
        conflicts = separation.conflicts(at, crowd)
        if not conflicts:
            return at
        if crowd is not None and 4 * len(conflicts) > crowd:
            conflicts, crowd = separation.facing(guide), None
        run.work += run.sweep_work + len(conflicts) / 300
        run.part_all(graphs, guide, conflicts)
    return guide
