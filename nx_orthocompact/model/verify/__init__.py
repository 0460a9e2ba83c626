"""The drawing check, which every drawing passes before it is returned.

It looks at coordinates alone, and shares nothing with the solvers but the search for rectangles
that meet and for the points where trunks fork.

A rule is of one of two kinds. A drawing that shows something false, such as two edges on one line,
is always refused. A drawing that lacks something that was asked for, such as a port or a gap, is a
`Violation`, and is refused unless `Placement.unmet` names the loss.
"""

from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.trunks import branched
from nx_orthocompact.model.verify import ends, frames, gaps, labels, lines, nodes, said, trunks
from nx_orthocompact.model.verify.faults import BadDrawing, Violation, require
from nx_orthocompact.model.verify.geometry import extent, heading
from nx_orthocompact.model.verify.labels import far_labels
from nx_orthocompact.model.verify.said import unsaid
from nx_orthocompact.model.verify.touches import kept_touches

__all__ = ["BadDrawing", "extent", "far_labels", "heading", "losses", "unsaid", "verify"]


def verify(diagram: Diagram, placement: Placement) -> int:
    """Raise `BadDrawing` unless the placement draws the diagram. Returns the crossings."""
    violations, crossings = _inspect(diagram, placement)
    named = set(placement.unmet)
    for violation in violations:
        if named.isdisjoint(violation.losses):
            raise BadDrawing(violation.fault)
    return crossings


def losses(diagram: Diagram, placement: Placement) -> list[Unmet]:
    """All that the placement lacks, for a style that cannot move nodes to make room.

    It raises `BadDrawing` for a fault that no report would excuse.
    """
    violations, _ = _inspect(diagram, placement)
    return sorted({loss for violation in violations for loss in violation.losses})


def _inspect(diagram: Diagram, placement: Placement) -> tuple[list[Violation], int]:
    """The violations and the crossings. Each step relies on those before it."""
    require(len(placement.boxes) == len(diagram.nodes), "nodes are missing")
    require(len(placement.routes) == len(diagram.edges), "edges are missing")
    require(len(placement.frames) == len(diagram.groups), "frames are missing")
    found = list(nodes.check_sizes(diagram, placement))
    found += lines.check_routes(diagram, placement)
    found += ends.check_ends(diagram, placement)
    labels.check_sizes(diagram, placement)
    found += frames.check_frames(diagram, placement)
    found += said.check_said(diagram, placement)

    # From here on a trunk is an edge of its own, so that no two edges may share anything.
    trees = branched(diagram, placement)
    if not trees:
        raise BadDrawing("an edge is hidden in trunks")
    branching, pieces = trees
    found += trunks.check_trunks(branching, placement)
    touching = kept_touches(diagram, placement)
    found += lines.check_bends(branching, pieces, touching)
    found += labels.check_places(branching, placement, pieces)
    too_near, crossings = gaps.check_gaps(branching, pieces, touching)
    require(not (crossings and diagram.edges[0].shape), "edges of a given shape cross")
    return found + too_near, crossings
