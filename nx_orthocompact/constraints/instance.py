"""What shaping hands to compaction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from nx_orthocompact.compaction.core.problem import Coordinates, Problem
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Placement
from nx_orthocompact.model.shape import Shape


@dataclass(frozen=True)
class Instance:
    """One component with its shape fixed, as a compaction problem and the way back from it."""

    problem: Problem
    place: Callable[[Coordinates], Placement]
    bends: int
    crossings: int
    kitty: Callable[[Coordinates], Sequence[Point]]
    # Set if the problem is `point_problem(shape)` and no more: the kernel and the height programme
    # work on the shape itself.
    shape: Shape | None = None
