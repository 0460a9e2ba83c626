"""Even steps round corners. Compaction cannot move a station past a bend, so this does.

Between two interchanges, one straight piece of track may be crowded while the next has been
stretched to close a circuit. Stations then pass from the one to the other, as far as their true
bearings allow.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.layout.plan import Plan, side_of
from nx_orthocompact.adapters.metro.layout.shapes import flatness
from nx_orthocompact.adapters.metro.services import TrackEnd
from nx_orthocompact.model.diagram import Sketch

_ASKEW = 0.15  # the cosine of the widest angle between an edge and its true bearing
_NAMES = 1.2  # how much they lengthen the usual step of a level row
_LEAST_STEP = 0.8  # of the usual one


def respaced(plan: Plan, drawn: Sketch, geography: Sketch | None) -> Sketch:
    pos, routes = list(drawn.pos), list(drawn.routes)
    # A drawing that is too flat already should not lose more stations to its level rows.
    across, up = (
        plan.measures.steps[0] * _NAMES * min(2, flatness(drawn) ** 2),
        plan.measures.steps[1],
    )
    for chain in _chains(plan):
        stations = [plan.edges[e].head if which else plan.edges[e].tail for e, which in chain]
        corners, counts = _traced(chain, stations, drawn)
        if len(counts) < 2:
            continue
        e, which = chain[-1]
        stations.append(plan.edges[e].tail if which else plan.edges[e].head)
        true = [complex(*geography.pos[v]) for v in stations] if geography else [0j] * len(stations)
        ways = [b - a for a, b in pairwise(corners)]
        lengths = [abs(way.real) / across + abs(way.imag) / up for way in ways]
        fewest = [0] * len(counts)
        for i, end in ((0, chain[0]), (-1, (e, 1 - which))):
            # No station finds room between tracks that leave by one side.
            if len(plan.bundles[stations[i]][side_of(drawn.routes, end)]) > 1:
                lengths[i] = min(lengths[i], counts[i] + 0.5)
            # A line should not turn just for its terminus.
            fewest[i] = int(len(plan.services.ends[stations[i]]) == 1)
        shared = _shared_out(counts, fewest, ways, lengths, [b - a for a, b in pairwise(true)])
        if shared != counts:
            for (e, which), v, route in zip(chain, stations, _cut(corners, shared)):
                routes[e] = route[::-1] if which else route
                if v != stations[0]:
                    pos[v] = route[0]
    return Sketch(pos, routes)


def _chains(plan: Plan) -> Iterator[list[TrackEnd]]:
    """Paths through plain stations, as the ends by which their edges are entered."""
    ends = [[end for side in sides for end in side] for sides in plan.bundles]
    inner = {
        v
        for v, own in enumerate(ends)
        if len(own) == len(plan.services.ends[v]) == 2 and plan.services.is_plain(v)
    }
    seen = set()
    for end in (end for v, own in enumerate(ends) if v not in inner for end in own):
        if end not in seen:
            chain = [end]
            while True:
                e, which = chain[-1]
                v = plan.edges[e].tail if which else plan.edges[e].head
                if v not in inner:
                    break
                chain += (other for other in ends[v] if other[0] != e)
            seen.add((e, 1 - which))
            yield chain


def _traced(
    chain: Sequence[TrackEnd], stations: Sequence[int], drawn: Sketch
) -> tuple[list[complex], list[int]]:
    """The corners of the chain with its two ends, and how many stations each piece holds."""
    corners: list[complex] = []
    counts: list[int] = []
    for (e, which), v in zip(chain, stations):
        route = [complex(*point) for point in drawn.routes[e][:: -1 if which else 1]]
        if corners:
            counts[-1] += 1
            corners[-1] = route[0] = complex(*drawn.pos[v])
        for z in route[bool(corners) :]:
            if corners[1:] and not ((z - corners[-1]) / (corners[-1] - corners[-2])).imag:
                corners.pop()
            elif corners:
                counts.append(0)
            corners.append(z)
    return corners, counts


def _shared_out(
    counts: Sequence[int],
    fewest: Sequence[int],
    ways: Sequence[complex],
    lengths: Sequence[float],
    true: Sequence[complex],
) -> list[int]:
    """`lengths` are in steps, and `true` has the bearing of each edge."""
    shared, last = list(counts), len(counts) - 1

    def step(i: int, count: int) -> float:
        """A bend lies half way between two stations."""
        return lengths[i] / max(0.5, count + (i == 0) / 2 + (i == last) / 2)

    def gain(i: int, j: int) -> float:
        """Of a station that passes from piece i to piece j."""
        bend = sum(shared[: min(i, j) + 1])  # the edge that has it, and would then lie on j
        askew = (true[bend].conjugate() * ways[j]).real < _ASKEW * abs(true[bend] * ways[j])
        if shared[i] <= fewest[i] or (askew and shared[j] + (j in (0, last))):
            return 0
        if step(j, shared[j] + 1) < _LEAST_STEP:
            return 0
        return sum(
            lengths[k] * (step(k, shared[k]) - step(k, shared[k] + more))
            for k, more in ((i, -1), (j, 1))
        )

    moved = True
    while moved:
        moved = False
        for i, j in (pair[::turn] for pair in pairwise(range(last + 1)) for turn in (1, -1)):
            while gain(i, j) > 0.2:
                shared[i], shared[j], moved = shared[i] - 1, shared[j] + 1, True
    return shared


def _cut(corners: Sequence[complex], counts: Sequence[int]) -> list[list[Place]]:
    """The routes between stations that stand at even steps on each piece."""
    routes = [[corners[0]]]
    for i, ((a, b), count) in enumerate(zip(pairwise(corners), counts)):
        before, after = (1 if i == end else 0.5 for end in (0, len(counts) - 1))
        for k in range(count):
            z = a + (b - a) * (before + k) / (before + count - 1 + after)
            routes[-1].append(z)
            routes.append([z])
        routes[-1].append(b)
    return [[(z.real, z.imag) for z in route] for route in routes]
