"""What shaping hands to compaction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from nx_orthocompact.compaction.core.problem import Coordinates, Problem
from nx_orthocompact.model.borders import off_borders
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.losses import broken_flows, missed_ports, with_losses
from nx_orthocompact.model.shape import Shape
from nx_orthocompact.model.verify import far_labels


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


def reporting(diagram: Diagram, instance: Instance) -> Instance:
    """The instance, with the ports, flows and labels of ends that its shape loses in `unmet`."""

    def place(at: Coordinates) -> Placement:
        placement = instance.place(at)
        lost = [*missed_ports(diagram, placement), *broken_flows(diagram, placement.boxes)]
        lost += off_borders(diagram, placement)
        return with_losses(placement, lost + far_labels(diagram, placement))

    return replace(instance, place=place)
