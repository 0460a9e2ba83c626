"""A shape for a sketch whose parts cross or enclose each other."""

from collections.abc import Callable
from dataclasses import replace

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.contacts import Contacts, sketch_of
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.sketch.ties import Tying
from nx_orthocompact.sketch.trunks import pose_branched


def shape_of_parts(diagram: Diagram, find_shape: Callable[[Diagram], Instance]) -> Instance | None:
    """The parts get their shape while they are tied, and are then posed as a given drawing.

    None if that drawing is not sound, as when two stretches of one edge have come to cross.
    """
    if not diagram.sketch:
        return find_shape(diagram)
    for loosely in (False, True):
        tying = Tying(diagram, diagram.sketch, loosely)
        if not tying.is_whole:
            break
        tied = find_shape(tying.diagram)
        if tying.diagram is diagram:
            return tied
        drawn = sketch_of(tying.untied(tied.place(tied.problem.start)))
        # Two edges touch if they turn away from each other at the node where they should cross.
        if Contacts(diagram, drawn).touches:
            continue
        if instance := pose_branched(replace(diagram, sketch=drawn)):
            return instance
    return None
