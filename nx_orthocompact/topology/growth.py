"""First drawings of a connected set of edges, grown outwards from what is there.

Each function returns the crossings that it adds, and stops short once they are bound to pass
the `limit`.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from heapq import heapify, heappop, heappush

from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.plane import NONE, BrokenWalk
from nx_orthocompact.topology.routing import Route, Router


def _outwards(router: Router, edges: Sequence[int], key: Callable[[int], float]) -> Iterator[int]:
    """The edges in the order of Prim's algorithm: each meets a node or frame that is drawn."""
    stations = {edge: router.rules.stations(edge) for edge in edges}
    waiting = defaultdict(list)
    for edge in edges:
        for station in stations[edge]:
            waiting[station].append(edge)
    seen = {edge for edge in edges if any(map(router.is_placed, stations[edge]))}
    seen = seen or {min(edges, key=key)}
    heap = [(key(edge), edge) for edge in sorted(seen)]
    heapify(heap)
    while heap:
        _, edge = heappop(heap)
        yield edge
        for station in stations[edge]:
            for other in waiting.pop(station, ()):
                if other not in seen:
                    seen.add(other)
                    heappush(heap, (key(other), other))


def grow(router: Router, edges: Sequence[int], limit: int) -> int:
    """Add edges node by node in a random order, by star insertion."""
    plane, node = router.plane, router.rules.node
    arriving = defaultdict(list)
    for edge in edges:
        for owner in (2 * edge, 2 * edge + 1):
            arriving[node[owner ^ 1]].append(owner)
    added = 0
    for edge in _outwards(router, edges, lambda _: router.rng.random()):
        if added > limit:
            break
        if plane.start[edge] != NONE:
            continue
        new = [v for v in node[2 * edge : 2 * edge + 2] if plane.first[v] == NONE]
        if len(new) == 1:
            owners = [owner for owner in arriving[new[0]] if plane.first[node[owner]] != NONE]
            added += router.settle(owners)
        else:
            added += router.insert(edge)
    return added


def grow_like(
    router: Router,
    edges: Sequence[int],
    limit: int,
    angle: Mapping[int, float],
    key: Callable[[int], float],
) -> int:
    """Add edges after a model, which gives each end an angle round its node, in full turns.

    A planar subgraph keeps the model's order wherever ports and groups allow it, and edges with a
    low key are the first to join it. The rest take shortest routes.
    """
    plane, node = router.plane, router.rules.node

    def corner(owner: int) -> list[int]:
        darts = plane.around(node[owner])
        if not darts:
            return []
        dart = min(darts, key=lambda dart: (angle[owner] - angle[plane.owner[dart]]) % 1)
        return [dart] if owner not in router.rules.ports or dart in router.corners(owner) else []

    added, chords, rest = 0, [], []
    for edge in _outwards(router, edges, key):
        if NONE in (plane.first[node[2 * edge]], plane.first[node[2 * edge + 1]]):
            added += router.insert(edge, corner(2 * edge), corner(2 * edge + 1))
        else:
            chords.append(edge)
    for edge in sorted(chords, key=key):
        tail, head = corner(2 * edge), corner(2 * edge + 1)
        if tail and head and (route := _uncrossed(router, edge, tail[0], head[0])):
            router.draw(2 * edge, route)
        else:
            rest.append(edge)
            if (
                len(rest) % (8 * tuning.MANY_EDGES) == 0
                and (least := _outlook(router, rest)) > limit
            ):
                return least
    return added + insert_all(router, rest, limit - added)


def _uncrossed(router: Router, edge: int, tail: int, head: int) -> Route | None:
    if 2 * edge in router.rules.borders:
        return router.route(2 * edge, [tail], [head], 0)
    # Walking from both corners takes the time of the smaller of the two faces that result.
    before, a, b = router.plane.before, tail, head
    for _ in before:
        a, b = before[a ^ 1], before[b ^ 1]
        if a == head or b == tail:
            return Route(0, tail, [], head)
        if a == tail or b == head:
            return None
    raise BrokenWalk(f"the faces of darts {tail} and {head} do not close")


def insert_all(router: Router, edges: Sequence[int], limit: int) -> int:
    """Insert edges between drawn nodes, first those that cross nothing."""
    added, rest = 0, list[int]()
    for i, edge in enumerate(edges):
        if not i % tuning.MANY_EDGES and (least := _outlook(router, [*rest, *edges[i:]])) > limit:
            return least
        route = router.route(2 * edge, router.corners(2 * edge), router.corners(2 * edge + 1), 0)
        if route:
            router.draw(2 * edge, route)
        else:
            rest.append(edge)
    for i, edge in enumerate(rest):
        least = added + max(
            len(rest) - i, 0 if i % tuning.MANY_EDGES else _outlook(router, rest[i:])
        )
        if least > limit:
            return least
        added += router.insert(edge)
    return added


def _outlook(router: Router, edges: Sequence[int]) -> int:
    """A cautious guess, from a sample, at the crossings of many edges: routes never get shorter."""
    if len(edges) < tuning.MANY_EDGES:
        return 0
    tolls = sorted(
        router.shortest(2 * edge, router.corners(2 * edge), router.corners(2 * edge + 1)).toll
        for edge in router.rng.sample(edges, tuning.SAMPLE)
    )
    return len(edges) * sum(tolls[: -tuning.SAMPLE // 4]) // tuning.SAMPLE
