"""Ends that must meet do, and a trunk has one direction."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Placement, Unmet
from nx_orthocompact.model.losses import missed_ports
from nx_orthocompact.model.trunks import Branching, sharing
from nx_orthocompact.model.verify.faults import BadDrawing, Violation


def check_trunks(branching: Branching, placement: Placement) -> Iterator[Violation]:
    if branching.whole.directed:
        _check_directions(branching)
    for loss in _parted_ends(branching.whole, placement):
        yield Violation(f"edge {loss.at} does not meet the other ends of its trunk", [loss])


def _check_directions(branching: Branching) -> None:
    """An edge in and an edge out on one line would read as an edge that passes the node by."""
    diagram = branching.whole
    members: dict[int | None, list[EdgeEnd]] = defaultdict(list)
    for end in branching.trunks:
        members[branching.trunks.at_node(end)].append(end)
    for ends in members.values():
        e, which = ends[0]
        v = diagram.edges[e][:2][which]
        if diagram.nodes[v].kind != "junction" and any(other != which for _, other in ends):
            fault = f"an edge into node {v} and an edge out of it share a trunk"
            raise BadDrawing(fault, sorted({e for e, _ in ends}))


def _parted_ends(diagram: Diagram, placement: Placement) -> Iterator[Unmet]:
    """The edges that may not leave their trunk, and end elsewhere than most of the others do."""
    bundles = [ends for v, ends in sharing(diagram) if diagram.nodes[v].kind != "junction"]
    if not bundles:
        return
    # An end that misses its port is reported for that already.
    off_port = {
        (loss.at, int(loss.constraint == "head port")) for loss in missed_ports(diagram, placement)
    }
    for ends in bundles:
        points: dict[EdgeEnd, Point] = {}
        for e, which in ends:
            if not diagram.edges[e].ends[which].may_part and (e, which) not in off_port:
                route = placement.routes[e]
                points[e, which] = route[-1] if which else route[0]
        for common, _ in Counter(points.values()).most_common(1):
            yield from (Unmet("trunk", e) for (e, _), point in points.items() if point != common)
