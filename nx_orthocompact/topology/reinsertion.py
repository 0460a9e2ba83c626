"""Fewer crossings by removal and reinsertion, from several first drawings.

Whole nodes are moved with their edges, as in Clancy, Haythorpe and Newcombe's star insertion. A
move to an equally good face is always taken: that is what changes the embedding.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from nx_orthocompact.model.settings import Clock
from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.growth import grow
from nx_orthocompact.topology.limits import MAX_CROSSINGS, check_crossings
from nx_orthocompact.topology.plane import NONE
from nx_orthocompact.topology.routing import Router

Seed = Callable[[Router, Sequence[int], int], int]  # as in `growth`
Move = Callable[[bool], int]  # may it be a step back? -> the change in crossings


class Budget(NamedTuple):
    work: float  # as the router counts it
    clock: Clock
    repeats: int  # it is enough when so many descents have ended at the fewest crossings


def minimize(
    router: Router,
    edges: Sequence[int],
    seeds: Sequence[Seed],
    moves: Sequence[Move],
    budget: Budget,
    floor: int = 0,
) -> None:
    """Add connected edges to the router's plane, with few crossings: `floor` at best."""
    blank, end = router.plane, router.work + budget.work

    def goes_on() -> bool:
        return router.work < end and not budget.clock.expired()

    def start(seed: Seed, limit: int) -> int:
        router.plane = blank.copy()
        return seed(router, edges, limit)

    # Each seed is far the best on some graphs, and a large graph has time to improve only one.
    least, best = MAX_CROSSINGS + 1, blank
    for seed in seeds:
        if least > floor and (best is blank or not budget.clock.expired()):
            crossings = start(seed, least - 1)
            if crossings < least:
                least, best = crossings, router.plane
    check_crossings(least)
    router.plane, crossings, turn, repeats = best, least, 0, 0
    end = max(end, router.work + budget.work / 2)
    while least > floor and repeats < budget.repeats and goes_on():
        if turn:
            crossings = start(seeds[turn % len(seeds)], MAX_CROSSINGS)
        if crossings <= MAX_CROSSINGS:
            crossings = _descend(router, moves, crossings, floor, goes_on)
        if crossings <= least:
            repeats = 1 + repeats * (crossings == least)
            least, best = crossings, router.plane
        turn += 1
    router.plane = best
    _untangle(router, edges, budget.clock)


def _descend(
    router: Router, moves: Sequence[Move], crossings: int, floor: int, goes_on: Callable[[], bool]
) -> int:
    least, best, idle = crossings, None, 0
    while idle < tuning.PATIENCE and least > floor and goes_on():
        idle += 1
        for move in router.rng.sample(moves, len(moves)):
            kick = idle > 2 and router.rng.random() < tuning.KICKS
            if kick and crossings == least:
                best = router.plane.copy()
            crossings += move(kick)
            if crossings < least:
                least, idle = crossings, 0
            if least == floor or not goes_on():
                break
    if best and crossings > least:
        router.plane = best
    return least


def _untangle(router: Router, edges: Sequence[int], clock: Clock) -> None:
    """Reinsert the edges that cross a neighbour, or any edge twice: that is seldom needed."""
    plane, node = router.plane, router.rules.node

    def is_tangled(edge: int) -> bool:
        crossed = [plane.owner[plane.after[dart]] for dart in plane.path(edge)[1:]]
        ends = {node[owner ^ i] for owner in crossed if owner < len(node) for i in (0, 1)}
        once = len({owner >> 1 for owner in crossed}) == len(crossed)
        return not (once and ends.isdisjoint(node[2 * edge : 2 * edge + 2]))

    for _ in range(3):
        for edge in filter(is_tangled, edges):
            if clock.expired():
                return
            router.reroute(edge)


def star_moves(router: Router, edges: Sequence[int]) -> list[Move]:
    """For a biconnected graph without ports or frames."""
    arriving = defaultdict(list)
    for edge in edges:
        for owner in (2 * edge, 2 * edge + 1):
            arriving[router.rules.node[owner ^ 1]].append(owner)
    return [partial(_move_star, router, owners) for owners in arriving.values()]


def _move_star(router: Router, owners: list[int], kick: bool) -> int:
    edges = [owner >> 1 for owner in owners]
    old = router.cost(edges)
    for edge in edges:
        router.plane.erase(edge)
    router.rng.shuffle(owners)
    router.work += 40 * len(edges) + 20 * old
    return (sum(map(router.insert, edges)) if kick else router.settle(owners, old)) - old


class Regrowth:
    """Moves for any connected graph: take some edges out, with what hangs on them, and regrow."""

    def __init__(self, router: Router, edges: Sequence[int]) -> None:
        self.router, self.edges = router, edges
        self.stations = {edge: router.rules.stations(edge) for edge in edges}
        self.meeting: dict[int, list[int]] = defaultdict(list)
        for edge in edges:
            for station in self.stations[edge]:
                self.meeting[station].append(edge)

    def moves(self) -> list[Move]:
        busy = [station for station, edges in self.meeting.items() if len(edges) > 1]
        return [partial(move, station) for station in busy for move in (self.one, self.two)]

    def one(self, station: int, kick: bool) -> int:
        """Move a node or a frame."""
        return self.regrow(self.meeting[station], kick)

    def two(self, station: int, kick: bool) -> int:
        """Move one of its edges, or all that meet that edge."""
        rng = self.router.rng
        edge = rng.choice(self.meeting[station])
        if rng.random() < 0.5:
            return self.regrow([edge], kick)
        return self.regrow([e for s in self.stations[edge] for e in self.meeting[s]], kick)

    def regrow(self, edges: Sequence[int], kick: bool) -> int:
        router = self.router
        lifted, saved = self.with_loose_parts(edges), router.plane.copy()
        old = router.cost(lifted)
        router.plane.keep_outer(set(lifted))
        for edge in lifted:
            router.plane.erase(edge)
        for station in sorted({s for edge in lifted for s in self.stations[edge][1:-1]}):
            if all(router.plane.start[edge] == NONE for edge in self.meeting[station]):
                router.plane.erase(station - router.rules.nodes + router.rules.edges)
        router.work += 3 * len(self.edges) + 80 * len(lifted) + 20 * old
        new = grow(router, lifted, old + kick)
        if new > old + kick:
            router.plane = saved
            return 0
        return new - old

    def with_loose_parts(self, lifted: Sequence[int]) -> list[int]:
        """These edges and all others but the largest connected part of the rest."""
        seen, passed = set(lifted), set()
        largest: list[int] = []
        for first in self.edges:
            part = [] if first in seen else [first]
            seen.add(first)
            for edge in part:
                for station in self.stations[edge]:
                    if station not in passed:
                        passed.add(station)
                        part += (other for other in self.meeting[station] if other not in seen)
                        seen.update(self.meeting[station])
            largest = max(largest, part, key=len)
        return sorted(seen.difference(largest))
