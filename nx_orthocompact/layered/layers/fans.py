"""The fans that a hub should stand in the middle of, and the spines that should run straight.

Both follow from the ranks alone, so the coordinates and the cost of a drawing use the same ones.
"""

from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.model.diagram import Diagram, End
from nx_orthocompact.model.layering import Layering, tree_of


class Fan(NamedTuple):
    """Two or more neighbours of a hub that share a rank."""

    hub: int
    members: Sequence[int]
    private: bool  # they have no other neighbour on the hub's side, as the children in a tree


class Fans(NamedTuple):
    centred: Sequence[Fan]
    spines: Collection[tuple[int, int]]  # pairs of nodes, the earlier one first
    are_a_tree: bool = False


def is_centred(before: int, after: int) -> bool:
    """Whether a hub looks centred, with its outermost members this far to either side."""
    return 4 * abs(before - after) <= before + after


def _is_at_a_cell(end: End) -> bool:
    return any(port.span for port in end.ports)


def fans_of(diagram: Diagram, layering: Layering, rank: Sequence[int]) -> Fans:
    """A fan in which one member carries a far longer chain than the others has a spine instead."""
    # Several edges from cell to cell are a cable, which should run straight and not be centred.
    wires = Counter(edge[:2] for edge in diagram.edges if all(map(_is_at_a_cell, edge.ends)))
    pairs = [p[:2] for p in layering.precedences if p.weight and wires[p[:2]] < 2]
    after: list[list[int]] = [[] for _ in rank]
    before: list[list[int]] = [[] for _ in rank]
    for u, v in dict.fromkeys((u, v) if rank[u] < rank[v] else (v, u) for u, v in pairs):
        if rank[u] != rank[v]:
            after[u].append(v)
            before[v].append(u)
    rising = sorted(range(len(rank)), key=rank.__getitem__)
    centred, spines = [], []
    followers: list[dict[int, int]] = []  # for each way, the one neighbour that a node leads on to
    for onward, back, leaves_first in ((after, before, rising[::-1]), (before, after, rising)):
        height, size = [1] * len(rank), [1] * len(rank)
        followers.append({})
        for hub in filter(onward.__getitem__, leaves_first):
            height[hub] += max(height[v] for v in onward[hub])
            size[hub] += sum(size[v] for v in onward[hub] if len(back[v]) == 1)
            nearest = min(abs(rank[v] - rank[hub]) for v in onward[hub])
            members = [v for v in onward[hub] if abs(rank[v] - rank[hub]) == nearest]
            private = [v for v in members if len(back[v]) == 1]
            if len(members) < 2:
                followers[-1][hub] = members[0]
                continue
            second, first = sorted(members, key=height.__getitem__)[-2:]
            slender = size[first] <= tuning.SLENDER * height[first]
            lead = tuning.SPINE if slender else 2 * tuning.SPINE
            if height[first] >= lead * height[second] and len(members) <= tuning.MOST_AT_A_SPINE:
                spines.append((hub, first) if onward is after else (first, hub))
            elif len(private) > 1:
                centred.append(Fan(hub, private, True))
            else:
                centred.append(Fan(hub, members, False))
    chains = [(u, v) for u, v in followers[0].items() if followers[1].get(v) == u]
    spines += [(u, v) for u, v in chains if rank[v] - rank[u] == 1]
    return Fans(centred, dict.fromkeys(spines), tree_of(layering, len(rank)) is not None)
