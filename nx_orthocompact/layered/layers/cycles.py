"""Which precedences are turned round, so that no cycle is left."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence

from nx_orthocompact.layered import tuning
from nx_orthocompact.model.borders import is_firm
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.graphs import depth_first, strong_components
from nx_orthocompact.model.layering import Layering, Precedence


def acyclic(
    diagram: Diagram, layering: Layering, sets: list[int], first: int | None, last: int | None
) -> list[list[Precedence]]:
    """The precedences between the rank `sets`, of which two may be the `first` and the `last`.

    Authors write the entry first, so depth-first searches go in written order, as in dot. Where
    they disagree they are improved. Each choice that turns the fewest edges is returned.
    """
    given = [
        _turned(p) if sets[p.head] == first or sets[p.tail] == last else p
        for p in layering.precedences
        if p.span and sets[p.tail] != sets[p.head]
    ]
    arcs = [(sets[u], sets[v]) for u, v in dict.fromkeys(p[:2] for p in given)]
    knot = strong_components(len(sets), arcs)
    cyclic = [(u, v) for u, v in arcs if knot[u] == knot[v]]
    if not cyclic:
        return [given]
    after: list[list[int]] = [[] for _ in sets]
    for u, v in arcs:
        after[u].append(v)
    entered, home = {v for _, v in arcs}, [node.group for node in diagram.nodes]
    inward = [sorted(heads, key=lambda v: (home[v] != g, v)) for g, heads in zip(home, after)]
    searches = [
        _places(onward, roots)
        for roots in (sorted(sets, key=entered.__contains__), sets)
        for onward in (after, list(map(sorted, after)), inward, [heads[::-1] for heads in after])
    ]
    if diagram.groups:  # a cycle through a frame may as well begin outside it
        searches.append(_places(after, sorted(sets, key=lambda v: home[v] >= 0)))
    # Where all searches from the entry agree, the cycles are loops as a programmer knows them.
    tangles = {knot[u] for u, v in cyclic if len({at[u] > at[v] for at in searches[:4]}) > 1}
    tangled = [(u, v) for u, v in cyclic if knot[u] in tangles]
    doors = Counter(knot[v] for v in {v for u, v in arcs if knot[u] != knot[v]})
    searches.sort(key=lambda place: len(_running_back(place, cyclic)))
    firm = [(sets[p.tail], sets[p.head]) for p in given if is_firm(diagram, p)]
    choices = []
    for place in searches[: 1 + tuning.CYCLE_WORK // len(arcs)]:
        firsts = {knot[u]: u for u, _ in sorted(tangled, key=lambda arc: -place[arc[0]])}
        _sift(place, tangled, [v for own, v in firsts.items() if doors[own] < 2])
        _make_firm(place, firm)
        choices.append(_running_back(place, cyclic))
    fewest = min(map(len, choices))
    return [
        [_turned(p) if (sets[p.tail], sets[p.head]) in back else p for p in given]
        for back in dict.fromkeys(choices)
        if len(back) == fewest
    ]


def _make_firm(place: dict[int, float], arcs: Sequence[tuple[int, int]]) -> None:
    """Move nodes just beyond those that they must follow, which a frame's entries and exits ask."""
    if not arcs:
        return
    for i, v in enumerate(sorted(place, key=lambda v: (place[v], v))):
        place[v] = i
    after: list[list[int]] = [[] for _ in range(max(place) + 1)]
    for u, v in arcs:
        after[u].append(v)
    finished = [v for tree in depth_first(after, [u for u, _ in arcs]) for v in tree]
    for u in reversed(finished):
        for v in after[u]:
            place[v] = max(place[v], place[u] + 1 / len(place))


def _running_back(
    place: Mapping[int, float], arcs: Sequence[tuple[int, int]]
) -> frozenset[tuple[int, int]]:
    return frozenset((u, v) for u, v in arcs if (place[u], u) > (place[v], v))


def _places(after: Sequence[Sequence[int]], roots: Sequence[int]) -> dict[int, float]:
    """An order in which only the back edges of a depth-first search run back."""
    finished = (v for tree in depth_first(after, roots) for v in tree)
    return {v: -i for i, v in enumerate(finished)}


def _turned(p: Precedence) -> Precedence:
    return p._replace(tail=p.head, head=p.tail)


def _sift(place: dict[int, float], arcs: Sequence[tuple[int, int]], entries: Sequence[int]) -> None:
    """Move each node to where the fewest of these arcs run back. Each entry stays first."""
    place.update(dict.fromkeys(entries, -math.inf))
    near: dict[int, list[tuple[int, int]]] = defaultdict(list)  # with the cost of passing each
    for u, v in arcs:
        if min(place[u], place[v]) > -math.inf:
            near[u].append((v, 1))
            near[v].append((u, -1))
    for v, others in [*near.items()] * tuning.TANGLE_ROUNDS:
        steps = Counter[float]()
        for w, cost in others:
            steps[place[w]] += cost
        stops = sorted(steps)
        gaps = [(stops[0] - 1, 0)]
        for at, following in zip(stops, [*stops[1:], stops[-1] + 2]):
            gaps.append(((at + following) / 2, gaps[-1][1] + steps[at]))
        now = sum(cost for w, cost in others if (place[w], w) < (place[v], v))
        at, least = min(gaps, key=lambda gap: gap[1])
        place[v] = at if least < now else place[v]
