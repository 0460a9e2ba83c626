"""Directions that contradict each other, whether or not edges may cross.

Along one axis a segment either keeps its two ends level, or puts one beyond the other. There are
coordinates exactly if no cycle of such steps gets anywhere.
"""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from nx_orthocompact.model.graphs import strong_components

_NEARBY = 40  # vertices that a search for a short cycle looks at


class Step(NamedTuple):
    """Along one axis, the head is not before the tail."""

    tail: int
    head: int
    strict: bool  # it is beyond the tail
    owners: tuple[int, ...]  # whatever asks for this, all together


def steps_of(path: Sequence[int], directions: Sequence[int], owner: int, axis: int) -> list[Step]:
    """What an edge through these vertices asks of one axis."""
    steps: list[Step] = []
    for u, v, direction in zip(path, path[1:], directions):
        if direction % 2 != axis:
            steps += Step(u, v, False, (owner,)), Step(v, u, False, (owner,))
        elif direction < 2:
            steps.append(Step(u, v, True, (owner,)))
        else:
            steps.append(Step(v, u, True, (owner,)))
    return steps


def contradictions(size: int, steps: Sequence[Step]) -> Iterator[list[int]]:
    """The owners of cycles with a strict step: some that share no owner, and short ones if it can.

    There is at least one unless the steps can all be met.
    """
    part = strong_components(size, (step[:2] for step in steps))
    cyclic = [step for step in steps if part[step.tail] == part[step.head]]
    suspects = [step for step in cyclic if step.strict]
    leaving: list[list[Step]] = [[] for _ in range(size if suspects else 0)]
    for step in cyclic if suspects else ():
        leaving[step.tail].append(step)

    used: set[int] = set()
    explained: set[int] = set()
    for reach in (_NEARBY, size):
        for step in suspects:
            if reach > _NEARBY and part[step.tail] in explained:
                continue
            if used.isdisjoint(step.owners) and (cycle := _closed(step, leaving, used, reach)):
                used.update(cycle)
                explained.add(part[step.tail])
                yield cycle


def _closed(
    first: Step, leaving: Sequence[Iterable[Step]], used: set[int], reach: int
) -> list[int]:
    """The owners of a shortest cycle through a step, if one is found among `reach` vertices."""
    reached_by, queue = {first.head: first}, [first.head]
    for v in queue:
        if first.tail in reached_by or len(queue) > reach:
            break
        for step in leaving[v]:
            if step.head not in reached_by and used.isdisjoint(step.owners):
                reached_by[step.head] = step
                queue.append(step.head)
    if first.tail not in reached_by:
        return []
    cycle = [reached_by[first.tail]]
    while cycle[-1] is not first:
        cycle.append(reached_by[cycle[-1].tail])
    return list(dict.fromkeys(owner for step in reversed(cycle) for owner in step.owners))
