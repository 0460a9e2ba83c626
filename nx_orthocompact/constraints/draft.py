"""A drawing of any size that stands for its shape."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from nx_orthocompact.constraints.sides import Claim, PortRange, fit_ends
from nx_orthocompact.model.compass import Point, Rect, Size
from nx_orthocompact.model.compass import direction_of as direction_of
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, LabelKey, Port
from nx_orthocompact.model.rectangles import border


class Spot(NamedTuple):
    """Where a label goes: on one side of its node, or of one segment of its edge."""

    size: Size
    side: int
    segment: int = -1
    at: int = 0  # its middle, along the segment
    offset: Point = (0, 0)  # from the lower left corner of the node to its own


class PortAssignment(NamedTuple):
    """The size of each node, and the ends on its sides."""

    sizes: Sequence[Size]
    bundles: Sequence[Sequence[Sequence[EdgeEnd]]]  # by node and side, from the left or bottom
    ranges: Mapping[EdgeEnd, PortRange]  # an end that stops on a frame has none


@dataclass(frozen=True)
class Draft:
    diagram: Diagram
    assignment: PortAssignment
    boxes: Sequence[Rect]
    routes: Sequence[Sequence[Point]]
    frames: Sequence[Rect] = ()
    spots: Mapping[LabelKey, Spot] = field(default_factory=dict)
    titles: Mapping[int, int] = field(default_factory=dict)  # group -> the left of its label

    def strokes(self) -> Iterator[tuple[Point, Point]]:
        """The segments of all edges in order, and then the four sides of each frame."""
        for route in self.routes:
            yield from pairwise(route)
        for frame in self.frames:
            yield from pairwise(border(frame))


def assign_ports(
    diagram: Diagram,
    bundles: Sequence[Sequence[Sequence[EdgeEnd]]],
    ports: Mapping[EdgeEnd, Port],
    centred: bool = True,
) -> PortAssignment:
    """If `centred`, an end that has a side or a span to itself keeps near the middle."""
    sizes: list[Size] = []
    ranges: dict[EdgeEnd, PortRange] = {}
    known: dict[object, tuple[Size, list[list[PortRange]]]] = {}
    for node, sides in zip(diagram.nodes, bundles):
        claims = tuple(
            tuple(
                Claim(diagram.edges[end[0]].width, ports[end].span if end in ports else None)
                for end in bundle
            )
            for bundle in sides
        )
        key = node.size, node.inset, node.kind, claims
        if key not in known:
            known[key] = fit_ends(diagram, node, claims, centred)
        sizes.append(known[key][0])
        for bundle, own in zip(sides, known[key][1]):
            ranges.update(zip(bundle, own))
    return PortAssignment(sizes, bundles, ranges)


def label_gap(diagram: Diagram) -> int:
    return max(1, diagram.label_spacing)


def edge_label(diagram: Diagram, key: LabelKey) -> Size | None:
    edge = diagram.edges[key[1]]
    return edge.label if key[0] == "edge" else edge.ends[key[0] == "head"].label


def label_at_end(diagram: Diagram, end: EdgeEnd) -> LabelKey | None:
    """The label that belongs by this end: its own, or the answer to a diamond's question."""
    e, which = end
    edge = diagram.edges[e]
    if edge.ends[which].label:
        return ("head", e) if which else ("tail", e)
    decides = edge.label and not which and diagram.nodes[edge.tail].kind == "diamond"
    return ("edge", e) if decides else None


def clearance(diagram: Diagram, assignment: PortAssignment) -> int:
    """A distance beyond which nothing on one line of a coarse grid reaches towards the next."""
    labels = [node.label for node in diagram.nodes] + [edge.label for edge in diagram.edges]
    labels += [group.label for group in diagram.groups]
    labels += [end.label for edge in diagram.edges for end in edge.ends]
    return (
        max(map(max, assignment.sizes), default=0)
        + max((max(label) for label in labels if label), default=0)
        + max(
            (e.min_length + e.width + sum(n.room for n in e.ends) for e in diagram.edges), default=0
        )
        + max((group.padding for group in diagram.groups), default=0)
        + max(diagram.spacing, diagram.edge_spacing)
        + 4 * label_gap(diagram)
    )


def label_zoom(draft: Draft, unit: int) -> float:
    """About how many times larger than the final drawing one on a coarse grid is."""
    pitch = fmean(sum(size) / 4 for size in draft.assignment.sizes) + draft.diagram.spacing
    return unit / max(1, pitch)
