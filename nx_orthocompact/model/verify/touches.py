"""Parts that no edge joins touch where a given drawing has them touch, and nowhere else."""

from nx_orthocompact.model.contacts import Contacts, Touch, sketch_of
from nx_orthocompact.model.diagram import Diagram, Placement
from nx_orthocompact.model.verify.faults import BadDrawing, require


def kept_touches(diagram: Diagram, placement: Placement) -> set[Touch]:
    """Raise `BadDrawing` for a touch that is new, or lost with no report of a lost sketch."""
    if not diagram.sketch:
        return set()
    given = Contacts(diagram, diagram.sketch).touches
    if not given:
        return set()
    made = Contacts(diagram, sketch_of(placement)).touches
    require(made <= given, "two parts touch where the given drawing has them apart")
    if made != given and not any(loss.constraint == "sketch" for loss in placement.unmet):
        raise BadDrawing("two parts that touch in the given drawing are apart")
    return made
