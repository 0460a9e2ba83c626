"""Which ends of edges meet their node as one line.

Trunks are chosen from the ranks alone, before the order, so that crossing reduction sees the lines
that the reader will see. No edge gets a trunk at both ends unless the author asked for both.
"""

from collections import Counter, defaultdict
from collections.abc import Collection, Hashable, Mapping, Sequence
from typing import NamedTuple

from nx_orthocompact.constraints.sides import Claim, Side
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.flat import FlatEdges, may_take
from nx_orthocompact.layered.layers.graph import Span
from nx_orthocompact.layered.layers.upright import DOWN, UP, is_lateral
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, End
from nx_orthocompact.model.trunks import frame_loops, tipped


class Bundle(NamedTuple):
    """The ends that will share a terminal; most are alone."""

    node: int
    ends: Sequence[EdgeEnd]
    allowed: Mapping[int, Span]
    may_part: bool = True


def ways_of(diagram: Diagram, rank: Sequence[int], flat: FlatEdges) -> dict[EdgeEnd, int]:
    """For each end, the side of its layer by which it sets out, or its lateral side."""
    ways: dict[EdgeEnd, int] = {}
    load = Counter[tuple[int, int]]()

    def take(e: int, tail_way: int, head_way: int) -> None:
        ways[e, 0], ways[e, 1] = tail_way, head_way
        load.update(zip(diagram.edges[e][:2], (tail_way, head_way)))

    returning = []
    for e, edge in enumerate(diagram.edges):
        if e in flat.sides:
            take(e, *flat.sides[e])
        elif rank[edge.tail] < rank[edge.head]:
            take(e, DOWN, UP)
        elif rank[edge.tail] > rank[edge.head]:
            take(e, UP, DOWN)
        else:
            returning.append(e)
    on_frames = set(frame_loops(diagram))
    for e in returning:
        edge = diagram.edges[e]
        costs = {}
        for way in (DOWN, UP) if edge.tail == edge.head else (UP, DOWN):
            barred = sum(not may_take(end, way) for end in edge.ends)
            costs[way] = barred, load[edge.tail, way] + load[edge.head, way]
        way = DOWN if e in on_frames else min(costs, key=costs.__getitem__)
        take(e, way, way)
    return ways


def bundles_of(
    diagram: Diagram, rank: Sequence[int], flat: FlatEdges, ways: Mapping[EdgeEnd, int]
) -> list[Bundle]:
    """Every end is in one bundle."""
    at_junctions = _junction_lines(diagram, ways)
    found: dict[Hashable, Bundle] = {}
    members: dict[Hashable, list[EdgeEnd]] = defaultdict(list)
    for (e, which), way in sorted(ways.items()):
        edge = diagram.edges[e]
        v, other, end = edge[:2][which], edge[:2][1 - which], edge.ends[which]
        allowed = dict(reversed(end.ports))
        if end.frame >= 0 and (border := diagram.nodes[v].border):
            # The line is cut off where it leaves the frame, which must not be at a corner of that.
            allowed = {DOWN if border == "entry" else UP: None}
        key: Hashable = e, which
        if line := at_junctions.get((e, which)):
            key, allowed = ("junction", v, line), {line.side: None} if allowed else {}
        elif end.frame < 0 and end.trunk >= 0 and e not in flat.sides:
            if not end.may_part:
                key = "trunk", v, end.trunk
            elif rank[other] != rank[v] and not end.optional:
                key = "trunk", v, end.trunk, way
        members[key].append((e, which))
        if key not in found or not found[key].allowed:
            found[key] = Bundle(v, members[key], allowed, end.may_part and not line)
    return _with_chosen_trunks(diagram, rank, ways, list(found.values()))


class _Line(NamedTuple):
    side: int
    number: int = 0  # among those that would like this side


def _junction_lines(diagram: Diagram, ways: Mapping[EdgeEnd, int]) -> dict[EdgeEnd, _Line]:
    """A junction has one line a side. Its ends share as little as that allows.

    Where they must share, those that arrive are kept apart from those that leave if they can be,
    since an arrowhead on a line that others leave by would seem to point both ways.
    """
    junctions: dict[int, list[EdgeEnd]] = defaultdict(list)
    for e, which in sorted(ways):
        v = diagram.edges[e][:2][which]
        if diagram.nodes[v].kind == "junction" and diagram.edges[e].ends[which].frame < 0:
            junctions[v].append((e, which))
    lines: dict[EdgeEnd, _Line] = {}
    for ends in junctions.values():
        own = {end: diagram.edges[end[0]].ends[end[1]] for end in ends}
        direct = {ways[end] for end in ends if is_lateral(ways[end])}
        sides = {end: _side_at_junction(own[end], ways[end], direct) for end in ends}
        options = [{end: _Line(sides[end]) for end in ends}]
        if not any(end.ports for end in own.values()):
            options.append({end: _Line(sides[end], end[1]) for end in ends})
            options.append({end: _Line(sides[end], k) for k, end in enumerate(ends)})
        fitting = [option for option in options if _has_tips_for(set(option.values()))]
        lines.update(fitting[-1])
    return lines


def _side_at_junction(end: End, way: int, direct: Collection[int]) -> int:
    """Its way, or else a side of its port, which no `direct` edge has if there is a choice."""
    if may_take(end, way):
        return way
    return min((port.side for port in end.ports), key=direct.__contains__)


def _has_tips_for(lines: Collection[_Line]) -> bool:
    """No line may have to leave by the side that faces away from its way."""
    most = max(Counter(line.side for line in lines).values())
    sideways = sum(is_lateral(line.side) for line in lines)
    return most == 1 or (len(lines) <= 4 and most + sideways <= 3)


def _with_chosen_trunks(
    diagram: Diagram, rank: Sequence[int], ways: Mapping[EdgeEnd, int], bundles: list[Bundle]
) -> list[Bundle]:
    """Join ends that look alike where that reads better than a line for each."""
    lines: dict[tuple[int, int], list[Bundle]] = defaultdict(list)  # by node and way
    for bundle in bundles:
        lines[bundle.node, ways[bundle.ends[0]]].append(bundle)
    merged = {e for bundle in bundles if len(bundle.ends) > 1 for e, _ in bundle.ends}
    widths = {key: [diagram.edges[b.ends[0][0]].width for b in own] for key, own in lines.items()}
    tips = tipped(diagram)

    def far_node(end: EdgeEnd) -> int:
        return diagram.edges[end[0]][:2][1 - end[1]]

    def is_plain(v: int, end: EdgeEnd) -> bool:
        """The edge leads to the next rank, and is the only line on that side of its far node."""
        w, far_way = far_node(end), ways[end[0], 1 - end[1]]
        return abs(rank[w] - rank[v]) == 1 and len(lines[w, far_way]) == 1

    def is_crowded(v: int, way: int) -> bool:
        node, claims = diagram.nodes[v], list(map(Claim, widths[v, way][tuning.LATERAL_ENDS :]))
        return Side(diagram, node, 0, claims).need > node.size[0]

    offers: dict[tuple[int, int, str, int], list[EdgeEnd]] = defaultdict(list)
    for bundle in bundles:
        e, which = end = bundle.ends[0]
        own, v = diagram.edges[e].ends[which], bundle.node
        if len(bundle.ends) == 1 and rank[far_node(end)] != rank[v] and v not in tips:
            if own.look >= 0:
                offers[v, ways[end], "look", own.look].append(end)
            elif own.trunk >= 0 and own.optional:
                offers[v, ways[end], "trunk", own.trunk].append(end)
    trunks = []
    for (v, way, _, _), offered in sorted(offers.items(), key=lambda offer: -len(offer[1])):
        ends = [end for end in offered if end[0] not in merged]
        if len(ends) < tuning.HUB and not is_crowded(v, way):
            meant = [(e, k) for e, k in ends if diagram.edges[e].ends[k].trunk >= 0]
            is_fan = sum(is_plain(v, end) for end in ends) > 1
            plain = [end for end in ends if is_fan and abs(rank[far_node(end)] - rank[v]) == 1]
            ends = max(meant, plain, key=len)
        if len({far_node(end) for end in ends}) > 1 or len(ends) > 2:
            trunks.append(Bundle(v, ends, {}))
            merged.update(e for e, _ in ends)
            del widths[v, way][1 - len(ends) :]
    joined = {end for trunk in trunks for end in trunk.ends}
    return [bundle for bundle in bundles if bundle.ends[0] not in joined] + trunks
