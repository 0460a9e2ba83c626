"""What a reader dislikes in a layered drawing, as one cost.

The unit is a length of line. A price for an area is for a strip as wide as the gap between two
lines, and a price for a thing that is counted is in such gaps. So no price depends on the scale.
The same prices drive the coordinates and choose between finished drawings.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from nx_orthocompact.constraints.sides import along
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.fans import Fan, Fans
from nx_orthocompact.model.compass import Point, Rect, direction_of
from nx_orthocompact.model.diagram import Diagram, Placement, lineage
from nx_orthocompact.model.layering import Layering, extent_towards
from nx_orthocompact.model.rectangles import hull, middle, size_of
from nx_orthocompact.model.trunks import Branching, length
from nx_orthocompact.model.verify import extent, unsaid

# For each unit of length.
EDGE = 1.0
CHAIN = 2.0  # the only line out of one node and into the next
LONG_EDGE = 1.0  # more, between two of its dummies
SECOND_JOG = 0.5  # more, at the end where it should have no jog
SPINE = 2.0
IN_LINE = 2.0  # between the centres of two nodes on a spine
TRUNK = 8.0
BRANCH = 0.05  # of a trunk, between its outermost ones
STUB = 0.9  # less than an edge, so that a line turns once and not twice
HUB, SHARED_HUB = 2.5, 0.6  # off the middle of its fan; the second if others have the fan too
PARENT = 6.0  # the same in a tree, where readers expect it
LONE_END, SHARED_END = 5.0, 1.5  # off its place on the side of its node
FRAME_END = 0.5  # off the middle of the frame on which it stops
FRAME_SIDE = 0.5
TITLED_FRAME_SIDE = 2.5  # more, so that ends slide aside before a frame grows round its title
CENTRED_TITLE = 100.0  # its room off the middle of its frame, where it will be painted anyway
FAINT = 0.02  # it only breaks ties
HEAVIEST = 10  # an edge's own weight counts up to here

# For each unit of area.
BOX = 0.04
FRAME = 0.3

# For each.
CROSSING = 30
BEND = 3
SMALL_JOG = 4
FOREIGN_FRAME = 20  # that an edge runs through
SWAP = 10  # of two siblings against their written order
STRANGER = 12  # a node that stands between the children of another
PARTED = 20  # a trunk that meets its node as two lines
LOST = 100  # something that the author said


def weight_of(weight: int) -> float:
    return min(weight, HEAVIEST) or 0.25


def hub_price(fans: Fans, fan: Fan) -> float:
    if not fan.private:
        return SHARED_HUB
    return PARENT if fans.are_a_tree else HUB


def cost_of(
    branching: Branching, layering: Layering, fans: Fans, placement: Placement, crossings: int
) -> float:
    """The placement is that of the branched diagram. The eye follows each edge from end to end."""
    whole, gap = branching.whole, branching.whole.edge_spacing
    routes, boxes = placement.routes, placement.boxes[: len(whole.nodes)]
    weights = {p.edge: weight_of(p.weight) for p in layering.precedences}
    across = [sum(extent_towards(box, layering.across)) / 2 for box in boxes]
    joined = branching.joined(placement)
    lengths = EDGE * sum(weights.get(e, 1) * length(own) for e, own in enumerate(joined.routes))
    lengths += LONE_END * sum(_offsets_of_lone_ends(branching.diagram(), placement))
    swaps = 0
    for fan in fans.centred:
        places = [across[v] for v in fan.members]
        lengths += hub_price(fans, fan) * abs(across[fan.hub] - (min(places) + max(places)) / 2)
        swaps += sum(a > b for a, b in pairwise(places)) if fan.private else 0
    areas = BOX * _area(extent(placement)) + FRAME * sum(map(_area, placement.frames))
    grown = sum(size_of(box) != node.size for node, box in zip(whole.nodes, boxes))
    counts = (
        CROSSING * (crossings + grown)
        + BEND * sum(len(route) - 2 for route in joined.routes)
        + SMALL_JOG * sum(_small_jogs(route, tuning.JOG * gap) for route in routes)
        + FOREIGN_FRAME * _foreign_frames(whole, joined)
        + PARTED * _parted_trunks(whole, joined)
        + SWAP * swaps
        + STRANGER * _strangers(layering, fans, boxes)
        + LOST * len(unsaid(whole, boxes))
    )
    return lengths + areas / gap + counts * gap


def _area(rect: Sequence[int]) -> int:
    width, height = size_of(rect)
    return width * height


def _strangers(layering: Layering, fans: Fans, boxes: Sequence[Rect]) -> int:
    count, axis = 0, along(layering.direction)
    centres = np.array([middle(box) for box in boxes])
    for fan in (fan for fan in fans.centred if fan.private):
        members = centres[list(fan.members)]
        is_level = abs(centres[:, 1 - axis] - members[0, 1 - axis]) < 1
        low, high = members[:, axis].min(), members[:, axis].max()
        is_between = is_level & (low <= centres[:, axis]) & (centres[:, axis] <= high)
        is_between[list(fan.members)] = False
        count += int(is_between.sum())
    return count


def _parted_trunks(diagram: Diagram, placement: Placement) -> int:
    """The lines too many, of trunks that were asked for and of those that alike edges have."""
    asked: dict[tuple[int, int], set[Point]] = defaultdict(set)
    alike = Counter[tuple[int, int, Point]]()
    for edge, route in zip(diagram.edges, placement.routes):
        for v, end, point in zip(edge[:2], edge.ends, (route[0], route[-1])):
            if end.trunk >= 0 and not end.optional:
                asked[v, end.trunk].add(point)
            elif end.look >= 0:
                alike[v, end.look, point] += 1
    chosen = [(v, look) for (v, look, _), count in alike.items() if count > 1]
    return sum(len(own) - 1 for own in asked.values()) + len(chosen) - len(set(chosen))


def _offsets_of_lone_ends(diagram: Diagram, placement: Placement) -> Iterator[float]:
    ends: dict[tuple[int, int], list[Point]] = defaultdict(list)
    for edge, route in zip(diagram.edges, placement.routes):
        for v, end, (point, inner) in zip(edge[:2], edge.ends, (route[:2], route[:-3:-1])):
            if end.frame < 0 and not end.ports:
                ends[v, direction_of(point, inner)].append(point)
    for (v, side), points in ends.items():
        if len(points) == 1:
            yield abs(points[0][along(side)] - middle(placement.boxes[v])[along(side)])


def _small_jogs(route: Sequence[Point], good: int) -> int:
    return sum(
        direction_of(a, b) == direction_of(c, d) and length((b, c)) < good
        for a, b, c, d in zip(route, route[1:], route[2:], route[3:])
    )


def _foreign_frames(diagram: Diagram, placement: Placement) -> int:
    """How often an edge runs through a frame that holds neither of its ends."""
    if not (diagram.groups and diagram.edges):
        return 0
    runs = np.array([hull(run) for route in placement.routes for run in pairwise(route)])
    owners = np.repeat(range(len(diagram.edges)), [len(route) - 1 for route in placement.routes])
    homes = [set(lineage(diagram, node.group)) for node in diagram.nodes]
    count = 0
    for g, frame in enumerate(placement.frames):
        is_inside = ((runs[:, :2] < frame[2:]) & (runs[:, 2:] > frame[:2])).all(axis=1)
        for e in np.unique(owners[is_inside]).tolist():
            count += not any(g in homes[v] for v in diagram.edges[e][:2])
    return count
