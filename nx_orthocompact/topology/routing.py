"""Inserting edges and nodes into a fixed embedding, along shortest paths in the dual graph.

Ports limit the corners at which a route may start and end, and groups the frames that it may cross.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from random import Random
from typing import NamedTuple

from nx_orthocompact.topology.plane import NONE, BrokenWalk, Plane
from nx_orthocompact.topology.ports import free_places, in_order
from nx_orthocompact.topology.rules import BLOCKED, Rules

FAR = BLOCKED - 1


class Route(NamedTuple):
    toll: int
    corner: int
    crossed: list[int]
    last: int


class Reach(NamedTuple):
    """The faces that a search came to."""

    toll: list[int]  # dart -> the price of reaching the face on its left, or BLOCKED
    entries: list[int]  # for each face, the dart at which it was entered
    target: int  # the one that it stopped at, if any


class Router:
    """Edits a plane by the rules, and counts the work."""

    def __init__(self, plane: Plane, rules: Rules, rng: Random) -> None:
        self.plane, self.rules, self.rng = plane, rules, rng
        self.work = 0  # darts looked at; a few million take a second
        self.loose: set[int] = set()  # owners whose ports do not count for now

    def is_placed(self, station: int) -> bool:
        if station < self.rules.nodes:
            return self.plane.first[station] != NONE
        return self.plane.start[station - self.rules.nodes + self.rules.edges] != NONE

    def _ported(self, darts: Iterable[int]) -> list[int]:
        owner, ports = self.plane.owner, self.rules.ports
        return [dart for dart in darts if owner[dart] in ports and owner[dart] not in self.loose]

    def is_in_order(self, v: int) -> bool:
        ported = self._ported(self.plane.around(v))
        return in_order([self.rules.ports[self.plane.owner[dart]] for dart in ported])

    def corners(self, owner: int) -> list[int]:
        """Where an end may join its node, in random order."""
        plane, ports = self.plane, self.rules.ports
        darts = plane.around(self.rules.node[owner])
        if owner in ports and (ported := self._ported(darts)):
            ends = [ports[plane.owner[dart]] for dart in ported]
            places = dict(zip(ported, free_places(ends, ports[owner])))
            free = places[ported[-1]]
            darts = [dart for dart in darts if (free := places.get(dart, free))]
            self.work += 10 * len(ported) ** 2
        turn = int(self.rng.random() * len(darts))
        return darts[turn:] + darts[:turn]

    def explore(
        self, owner: int, sources: Sequence[int], limit: int = FAR, targets: Collection[int] = ()
    ) -> Reach:
        """Dijkstra's search from the faces of some corners, up to a toll or to the first target."""
        price = self.rules.toll
        if owner in self.rules.borders:
            price = price[:]
            for border in self.rules.borders[owner]:
                price[border] = 0
        before, owners = self.plane.before, self.plane.owner
        toll, entries = [BLOCKED] * len(before), []
        queues = defaultdict(list, {0: list(sources)})
        self.work += 30 + len(before) // 32
        while queues and (level := min(queues)) <= limit:
            for entry in queues[level]:
                if toll[entry] != BLOCKED:
                    continue
                entries.append(entry)
                dart, steps = entry, 0
                while toll[dart] == BLOCKED:
                    toll[dart] = level
                    if dart in targets:
                        return Reach(toll, entries, dart)
                    twin = dart ^ 1
                    if toll[twin] == BLOCKED:
                        queues[level + price[owners[dart]]].append(twin)
                    dart = before[twin]
                    steps += 1
                self.work += steps
            del queues[level]
        return Reach(toll, entries, NONE)

    def _trace(self, reach: Reach, sources: Sequence[int], last: int) -> Route:
        before, entries, starts = self.plane.before, set(reach.entries), set(sources)
        dart, crossed = last, list[int]()
        for _ in before:
            if dart not in entries:
                dart = before[dart ^ 1]
            elif dart in starts:
                return Route(reach.toll[last], dart, crossed[::-1], last)
            else:
                dart ^= 1
                crossed.append(dart)
        raise BrokenWalk("a route does not lead back to its source")

    def route(
        self, owner: int, sources: Sequence[int], targets: Sequence[int], limit: int = FAR
    ) -> Route | None:
        reach = self.explore(owner, sources, limit, set(targets))
        return None if reach.target == NONE else self._trace(reach, sources, reach.target)

    def shortest(self, owner: int, sources: Sequence[int], targets: Sequence[int]) -> Route:
        route = self.route(owner, sources, targets)
        assert route, "the frames that an edge must cross join the regions of its ends"
        return route

    def draw(self, owner: int, route: Route) -> int:
        """Draw an edge, with its nodes and frames if they are new. Returns the crossings added."""
        plane, rules = self.plane, self.rules
        u, v = rules.node[owner], rules.node[owner ^ 1]
        corner = route.corner if plane.first[u] != NONE else NONE
        last = route.last if plane.first[v] != NONE else NONE
        plane.draw(owner, u, corner, route.crossed, v, last)
        borders = rules.borders.get(owner, ())
        drawn = [i for i, border in enumerate(borders) if plane.start[border >> 1] != NONE]
        middle = drawn[0] if drawn else len(borders) * (corner == NONE)
        for border in reversed(borders[:middle]):
            plane.encircle(u, border)
        for border in borders[middle + len(drawn) :]:
            plane.encircle(v, border ^ 1)
        self.work += 20 * (1 + len(route.crossed))
        return route.toll * rules.weight(owner >> 1)

    def _sources(self, owner: int) -> list[int]:
        """The corners of an end's node or, if that is new, the near side of the first old frame."""
        if self.plane.first[self.rules.node[owner]] != NONE:
            return self.corners(owner)
        for border in self.rules.borders.get(owner, ()):
            if darts := self.plane.path(border >> 1):
                return self.rng.sample([dart ^ (border & 1) for dart in darts], len(darts))
        return []

    def insert(self, edge: int, tail: Sequence[int] = (), head: Sequence[int] = ()) -> int:
        """Insert an edge, between these corners if any are given. Returns the crossings added."""
        sources, targets = tail or self._sources(2 * edge), head or self._sources(2 * edge + 1)
        if sources and targets:
            return self.draw(2 * edge, self.shortest(2 * edge, sources, targets))
        corner = (sources or targets or [NONE])[0]
        return self.draw(2 * edge, Route(0, corner, [], corner))

    def settle(self, owners: Sequence[int], limit: int = FAR) -> int:
        """Star insertion: put a new node in a best face, with these edges from old nodes to it.

        Some face must be within the limit. Returns the crossings added.
        """
        weight, first = self.rules.weight, owners[0]
        borders = (border for owner in owners for border in self.rules.borders.get(owner, ()))
        if len(owners) == 1 or any(self.plane.start[border >> 1] == NONE for border in borders):
            return sum(self.insert(owner >> 1) for owner in owners)
        sources, w = self.corners(first), weight(first >> 1)
        reach = self.explore(first, sources, limit // w)
        faces = reach.entries
        if first in self.rules.borders:
            home = self.explore(NONE, self._sources(first ^ 1)).toll
            faces = [dart for dart in faces if home[dart] != BLOCKED]
        costs = [w * reach.toll[dart] for dart in faces]
        for owner in owners[1:]:
            w = weight(owner >> 1)
            toll = self.explore(owner, self.corners(owner), (limit - min(costs)) // w).toll
            costs = [cost + w * toll[dart] for dart, cost in zip(faces, costs)]
        least = min(costs)
        face = self.rng.choice([dart for dart, cost in zip(faces, costs) if cost == least])
        added = self.draw(first, self._trace(reach, sources, face))
        return added + sum(self.insert(owner >> 1) for owner in owners[1:])

    def reroute(self, edge: int, tail: Sequence[int] = (), head: Sequence[int] = ()) -> None:
        """Give an edge a shortest route, between these corners if any are given.

        The old route stays until then, free to cross, so that the plane never falls apart.
        """
        plane, ghost = self.plane, self.rules.ghost
        for dart in plane.path(edge):
            plane.owner[dart], plane.owner[dart ^ 1] = 2 * ghost, 2 * ghost + 1
        plane.start[ghost], plane.start[edge] = plane.start[edge], NONE
        self.loose -= {2 * edge, 2 * edge + 1}
        self.insert(edge, tail, head)
        plane.erase(ghost)

    def cost(self, edges: Iterable[int]) -> int:
        """The crossings that some edges are part of, those with frames apart."""
        plane, weight = self.plane, self.rules.weight
        pairs = {}
        for edge in edges:
            for dart in plane.path(edge)[1:]:
                other = plane.owner[plane.after[dart]] >> 1
                if other != edge:
                    pairs[plane.origin[dart]] = weight(edge) * weight(other)
        return sum(pairs.values())
