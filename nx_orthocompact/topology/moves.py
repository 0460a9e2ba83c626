"""Small changes to an embedding that add no crossing, for the shape search to try."""

from collections.abc import Callable, Sequence
from functools import cached_property
from random import Random

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.export import choose_ports, export, reopen, split_loops
from nx_orthocompact.topology.pieces import beside, region, roominess, sites, tie
from nx_orthocompact.topology.planarization import Planarization
from nx_orthocompact.topology.plane import NONE
from nx_orthocompact.topology.reinsertion import Regrowth
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import rules_of

_TOLL = 64  # for crossing an edge; one more for an edge that the old route crossed


def vary(diagram: Diagram, planarization: Planarization, rng: Random) -> Planarization:
    """Another embedding, outer face or choice of ports, one step away and with no more crossings.

    A sketch has no other. Loops stay empty, and parallel edges side by side.
    """
    if planarization.heading is not None or len(planarization.origin) < 4:
        return planarization
    mover = _Mover(diagram, planarization, rng)
    mover.step()
    plane, rules, old = mover.plane, mover.rules, {}
    for e, path in enumerate(planarization.paths if rules.ports else ()):
        for owner, dart in ((2 * e, path[0]), (2 * e + 1, path[-1] ^ 1)):
            if dart in planarization.ports and rules.node[owner] != mover.freed:
                old[owner] = planarization.ports[dart].side
    split_loops(plane)
    ports = choose_ports(
        plane, rules, lambda dart, side: (side != old.get(plane.owner[dart])) + rng.random()
    )
    return export(plane, rules, ports)


class _Mover(Router):
    def __init__(self, diagram: Diagram, planarization: Planarization, rng: Random) -> None:
        rules = rules_of(diagram)
        super().__init__(reopen(planarization, rules), rules, rng)
        self.freed = NONE  # a node whose ports are to be chosen anew
        self.forks = [v for v, darts in enumerate(planarization.rotation) if len(darts) > 2]
        self.choosy = [rules.node[owner] for owner, ports in rules.ports.items() if ports[1:]]
        self.pairs = [frozenset(edge[:2]) for edge in diagram.edges]
        paths = planarization.paths
        self.crossed = [e for e, pair in enumerate(self.pairs) if len(pair) > 1 and paths[e][1:]]

    def step(self) -> None:
        moves: dict[Callable[[], bool], float] = {
            self._turn_inside_out: 1 + len(self.forks) / 20,
            self._rehang: len(self.forks) / 4,
            self._flip: len(self.forks) / 2,
            self._reroute: len(self.crossed) / 3,
            self._resettle: 0 if self.rules.frames else len(self.crossed),
            self._retie: len(self.plane.start) - self.rules.ghost - 1,
            self._free_ports: len(self.choosy) / 3,
        }
        saved, seals = self.plane, self._seals()
        for move in self.rng.choices(list(moves), list(moves.values()), k=tuning.TRIES):
            self.plane = saved.copy()
            if move() and self._seals() >= seals:
                return
        self.plane = saved

    @cached_property
    def _is_simple(self) -> bool:
        return len({pair for pair in self.pairs if len(pair) == 2}) == len(self.pairs)

    def _is_sealed(self, face: Sequence[int]) -> bool:
        """Is it the inside of an empty loop, or the gap between two parallel edges?"""
        edges = {e for dart in face if (e := self.plane.owner[dart] >> 1) < self.rules.edges}
        pairs = {self.pairs[e] for e in edges}
        return len(face) == len(edges) == 1 or (len(face) <= 4 and len(pairs) < len(edges))

    def _seals(self) -> int:
        if self._is_simple:
            return 0
        faces = self.plane.faces([self.plane.outer, *self.plane.darts()])
        return sum(map(self._is_sealed, faces[1:]))

    def _turn_inside_out(self) -> bool:
        plane, rules = self.plane, self.rules
        faces = region(plane, rules, plane.outer)[1:]
        if faces:
            weights = [max(1, roominess(plane, rules, face)) ** 3 for face in faces]
            plane.outer = self.rng.choices(faces, weights)[0][0]
        return bool(faces)

    def _free_ports(self) -> bool:
        self.freed = self.rng.choice(self.choosy)
        return True

    def _run(self, a: int, b: int) -> list[int]:
        """The darts between two corners of a vertex."""
        ring = self.plane.around(self.plane.origin[a])
        first = ring.index(a) + 1
        ring = ring[first:] + ring[:first]
        return ring[: ring.index(b) + 1]

    def _place(self, run: Sequence[int], corner: int) -> None:
        for dart in run:
            self.plane.detach(dart)
            self.plane.attach(dart, self.plane.origin[dart], corner)
            corner = dart

    def _rehang(self) -> bool:
        """Move what hangs at a cut node into another corner of it."""
        plane, rng = self.plane, self.rng
        for v in rng.sample(self.forks, min(8, len(self.forks))):
            a = rng.choice(plane.around(v))
            face = plane.face(a)
            corners = [dart for dart in face[1:] if plane.origin[dart] == v]
            if v < plane.nodes and corners:
                run = self._run(a, rng.choice(corners))
                if others := [d for d in plane.around(v) if d != a and d not in run]:
                    plane.outer = a if plane.outer in face else plane.outer
                    self._place(run, rng.choice(others))
                    return self.is_in_order(v)
        return False

    def _flip(self) -> bool:
        """Mirror a part that meets the rest at one or two vertices."""
        plane, rng = self.plane, self.rng
        for u in rng.sample(self.forks, min(8, len(self.forks))):
            a, b = rng.sample(plane.around(u), 2)
            left, right = plane.face(a), plane.face(b)
            cuts = [(a, b)]
            if b not in left:
                corners = {plane.origin[dart]: dart for dart in left if plane.origin[dart] != u}
                shared = [dart for dart in right if plane.origin[dart] in corners]
                if not shared:
                    continue
                c = rng.choice(shared)
                cuts.append((c, corners[plane.origin[c]]))
            if inside := self._inside(cuts):
                if plane.outer in left or plane.outer in right:
                    plane.outer = a if plane.outer in left else plane.after[b] ^ 1
                elif plane.outer in inside:
                    plane.outer ^= 1
                return self._mirror(cuts, inside)
        return False

    def _inside(self, cuts: Sequence[tuple[int, int]]) -> set[int]:
        """The darts between these pairs of corners, if mirroring them is allowed and of use."""
        plane, runs = self.plane, [self._run(a, b) for a, b in cuts]
        if any(plane.origin[run[0]] >= plane.nodes and len(run) == 2 for run in runs):
            return set()  # two edges would touch where they crossed
        queue = [dart for run in runs for dart in run]
        inside, forked = set(queue), len(queue) > len(runs)
        for dart in queue:
            if self.rules.is_frame(plane.owner[dart] >> 1):
                return set()
            if dart ^ 1 not in inside:
                darts = plane.around(plane.origin[dart ^ 1])
                forked |= len(darts) > 2
                inside.update(darts)
                queue += darts
        return inside if forked else set()

    def _mirror(self, cuts: Sequence[tuple[int, int]], inside: set[int]) -> bool:
        plane = self.plane
        rim = {plane.origin[a] for a, _ in cuts}
        for a, b in cuts:
            self._place(self._run(a, b)[::-1], a)
        for dart in inside:
            if plane.origin[dart] not in rim:
                plane.after[dart], plane.before[dart] = plane.before[dart], plane.after[dart]
        touched = {plane.origin[dart] for dart in inside if plane.owner[dart] in self.rules.ports}
        return all(self.is_in_order(v) for v in touched if v < plane.nodes)

    def _reroute(self) -> bool:
        """Give a crossed edge another route that is as short."""
        plane, toll, edge = self.plane, self.rules.toll, self.rng.choice(self.crossed)

        def crossed() -> list[int]:
            return [plane.owner[plane.after[dart]] for dart in plane.path(edge)[1:]]

        old = crossed()
        toll[: 2 * self.rules.edges] = [_TOLL] * (2 * self.rules.edges)
        if edges := [owner for owner in old if owner < 2 * self.rules.edges]:
            shunned = self.rng.choice(edges)
            toll[shunned] = toll[shunned ^ 1] = _TOLL + 1
        self.reroute(edge)
        return len(crossed()) <= len(old)

    def _resettle(self) -> bool:
        """Move an end of a crossed edge, with what hangs on it, to a face that is as good."""
        pairs, end = self.pairs, 2 * self.rng.choice(self.crossed) + self.rng.randrange(2)
        regrowth = Regrowth(self, [e for e, pair in enumerate(pairs) if len(pair) == 2])
        lifted = regrowth.with_loose_parts(regrowth.meeting[self.rules.node[end]])
        nodes = {w for edge in lifted for w in pairs[edge]}
        if 2 * len(lifted) > len(pairs) or any(len(p) == 1 and p <= nodes for p in pairs):
            return False
        before = self.plane
        regrowth.regrow(lifted, False)
        return self.plane is before

    def _retie(self) -> bool:
        """Join the two sides of a tie in other places, or in other faces."""
        plane, rules, rng = self.plane, self.rules, self.rng
        curve = rng.randrange(rules.ghost + 1, len(plane.start))
        dart = plane.start[curve]
        stations = [
            v if (v := plane.origin[end]) < plane.nodes else NONE for end in (dart, dart ^ 1)
        ]
        frames = [plane.owner[plane.after[end]] ^ 1 for end in (dart, dart ^ 1)]
        if plane.outer in plane.face(dart):
            return False
        plane.erase(curve)
        ends = []
        for v, owner in zip(stations, frames):
            near = plane.start[owner >> 1] ^ (owner & 1) if v == NONE else beside(plane, rules, v)
            faces = [sites(plane, rules, face) for face in region(plane, rules, near)]
            found = rng.choices(faces, [len(f) ** 3 for f in faces])[0] if faces else [(v, NONE)]
            ends.append(rng.choice(found))
        tie(plane, curve, *ends)
        return True
