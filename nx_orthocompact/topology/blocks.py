"""Few crossings in a simple graph, block by block.

Crossings add up over the biconnected blocks, and in each block a path through nodes of degree two
behaves as one edge. So only the cores that remain are searched, and the rest is put back after.
"""

from collections import defaultdict
from collections.abc import Sequence
from functools import partial
from itertools import pairwise
from random import Random

import networkx as nx

from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.growth import grow
from nx_orthocompact.topology.limits import check_crossings, check_density
from nx_orthocompact.topology.plane import Plane
from nx_orthocompact.topology.reinsertion import Budget, Seed, minimize, star_moves
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import Rules
from nx_orthocompact.topology.seeds import detours, embed, from_layout, from_subgraph

Chain = list[int]  # owners along a path


def draw_blocks(
    rules: Rules, edges: Sequence[int], sense: Sequence[int], rng: Random, budget: Budget
) -> Plane:
    """A drawing that ignores ports and groups, with no crossing if the graph is planar.

    By owner, `sense` is 1 for an end that should leave with the flow, -1 against it, or 0.
    """
    graph: nx.Graph[int] = nx.Graph()
    graph.add_edges_from((rules.node[2 * e], rules.node[2 * e + 1], {"e": e}) for e in edges)
    blocks = [
        [graph[u][v]["e"] for u, v in block] for block in nx.biconnected_component_edges(graph)
    ]
    cores = [_Core(rules, block) for block in blocks if len(block) > 1]
    knotted = [core for core in cores if not core.embed()]
    total, crossings = sum(len(core.edges) for core in knotted), 0
    for core in knotted:
        size = len(core.edges)
        share = min(size / total, 3 * (size / tuning.SMALL_CORE) ** 2)
        crossings += core.minimize(rng, budget._replace(work=budget.work * share))
        check_crossings(crossings)
    whole = _Whole(rules, sense, rng)
    for core in cores:
        whole.add_core(core)
    for block in blocks:
        if len(block) == 1:
            whole.add_bridge(block[0])
    return whole.plane()


class _Core:
    """A block with each chain as one curve, and parallel chains as one."""

    def __init__(self, rules: Rules, block: Sequence[int]) -> None:
        leaving = defaultdict(list)
        for edge in block:
            for owner in (2 * edge, 2 * edge + 1):
                leaving[rules.node[owner]].append(owner)
        self.nodes = [v for v, owners in leaving.items() if len(owners) > 2] or [*leaving][:2]
        number = {v: i for i, v in enumerate(self.nodes)}
        self.chains: list[Chain] = []
        self.rules = Rules(len(self.nodes), [], [])
        for v in self.nodes:
            for owner in leaving[v]:
                chain = [owner]
                while (w := rules.node[chain[-1] ^ 1]) not in number:
                    chain.append(sum(leaving[w]) - (chain[-1] ^ 1))
                if v < w:
                    self.chains.append(chain)
                    self.rules.node += number[v], number[w]
                    self.rules.toll += [min(rules.toll[owner] for owner in chain)] * 2
        self.rules.toll += 0, 0
        self.edges = self.rules.bundle(range(len(self.chains)))
        self.plane = Plane(len(self.nodes), len(self.chains) + 1)

    def embed(self) -> bool:
        check_density(len(self.nodes), len(self.edges))
        plane = embed(self.rules, self.edges)
        self.plane = plane or self.plane
        return bool(plane)

    def minimize(self, rng: Random, budget: Budget) -> int:
        router, edges = Router(self.plane, self.rules, rng), self.edges
        lengths = detours(self.rules, edges)
        seeds: list[Seed] = [partial(from_layout, lengths), partial(from_subgraph, lengths)]
        if len(edges) <= tuning.MOST_GROWN:
            seeds.append(grow)
        floor = max(1, len(edges) - 3 * len(self.nodes) + 6)
        minimize(router, edges, seeds, star_moves(router, edges), budget, floor)
        self.plane = router.plane
        return router.cost(edges)

    def room(self) -> dict[int, int]:
        """By dart, the edges round the face on its left."""
        plane, room = self.plane, dict[int, int]()
        for face in plane.faces(plane.darts()):
            size = sum(len(self.chains[plane.owner[dart] >> 1]) for dart in face)
            room.update(dict.fromkeys(face, size))
        return room

    def add_twins(self) -> None:
        """Parallel chains go side by side, with the longest next to the larger face."""
        plane, room = self.plane, self.room()
        leftwards = {c: room[plane.start[c]] > room[plane.start[c] ^ 1] for c in self.rules.twins}
        for curve, twins in self.rules.twins.items():
            for twin in twins:
                plane.double(curve, twin)
            curves = [curve, *(twin >> 1 for twin in reversed(twins))]
            chains = sorted((self.chains[c] for c in curves), key=len, reverse=not leftwards[curve])
            for c, chain in zip(curves, chains):
                self.chains[c] = chain


class _Whole:
    """The blocks, as they are joined at their cut nodes."""

    def __init__(self, rules: Rules, sense: Sequence[int], rng: Random) -> None:
        self.rules, self.sense, self.rng = rules, sense, rng
        self.owner: list[int] = []
        self.paths: list[list[int]] = [[] for _ in range(rules.ghost + 1)]
        self.crossings: list[list[int]] = []
        # Node -> for each of its blocks, the darts in order, each with the size of the face after.
        self.fans: list[list[list[tuple[int, int]]]] = [[] for _ in range(rules.nodes)]

    def _lay(self, owner: int, links: int) -> list[int]:
        darts = [len(self.owner) + 2 * i + (owner & 1) for i in range(links)]
        self.owner += [owner & ~1, owner | 1] * links
        self.paths[owner >> 1] = [dart ^ 1 for dart in reversed(darts)] if owner & 1 else darts
        return darts

    def add_bridge(self, edge: int) -> None:
        (dart,) = self._lay(2 * edge, 1)
        for end in (0, 1):
            self.fans[self.rules.node[2 * edge + end]].append([(dart + end, 0)])

    def add_core(self, core: _Core) -> None:
        core.add_twins()
        plane, room = core.plane, core.room()
        image: dict[int, int] = {}
        for curve, chain in enumerate(core.chains):
            self._unfold(chain, plane.path(curve), room, image)
        for x in range(len(plane.first)):
            if x < plane.nodes:
                self.fans[core.nodes[x]].append([(image[d], room[d]) for d in plane.around(x)])
            elif darts := plane.around(x):
                self.crossings.append([image[dart] for dart in darts])

    def _unfold(
        self, chain: Chain, path: Sequence[int], room: dict[int, int], image: dict[int, int]
    ) -> None:
        """Put a chain's nodes on its curve, with the crossings spread over its lightest edges."""
        toll, links = self.rules.toll, dict.fromkeys(chain, 1)
        if len(path) > 1:
            least = min(toll[owner] for owner in chain)
            lightest = [owner for owner in chain if toll[owner] == least]
            for owner in self.rng.choices(lightest, k=len(path) - 1):
                links[owner] += 1
        step, last = 0, None
        for owner in chain:
            darts = self._lay(owner, links[owner])
            if last is None:
                image[path[0]] = darts[0]
            else:
                fan = [(darts[0], room[path[step]]), (last ^ 1, room[path[step] ^ 1])]
                self.fans[self.rules.node[owner]].append(fan)
            for arriving, leaving in pairwise(darts):
                image[path[step] ^ 1], image[path[step + 1]] = arriving ^ 1, leaving
                step += 1
            last = darts[-1]
            image[path[-1] ^ 1] = last ^ 1

    def _join(self, fans: list[list[tuple[int, int]]]) -> list[int]:
        """Each block goes into a large face, and where it keeps the ends of one sense together."""

        def sense(corner: tuple[int, int]) -> int:
            return self.sense[self.owner[corner[0]]]

        bridges = defaultdict(list)
        for fan in fans:
            if len(fan) == 1:
                bridges[sense(fan[0])].append(fan[0])
        ring: list[tuple[int, int]] = []
        for fan in [*(fan for fan in fans if len(fan) > 1), *bridges.values()]:
            cut = 1 + max(range(len(fan)), key=lambda i: fan[i][1])
            fan = fan[cut:] + fan[:cut]
            first, last, best, at = sense(fan[0]), sense(fan[-1]), None, 0
            for i in range(max(0, len(ring) - 64), len(ring)):
                a, b = sense(ring[i - 1]), sense(ring[i])
                score = a * first + last * b - a * b, ring[i - 1][1]
                if best is None or score > best:
                    best, at = score, i or len(ring)
            ring[at:at] = [*fan[:-1], (fan[-1][0], fan[-1][1] + (best[1] if best else 0))]
        return [dart for dart, _ in ring]

    def plane(self) -> Plane:
        rings = [
            [dart for dart, _ in fans[0]] if len(fans) == 1 else self._join(fans)
            for fans in self.fans
        ]
        return Plane.of(self.rules.nodes, rings + self.crossings, self.paths)
