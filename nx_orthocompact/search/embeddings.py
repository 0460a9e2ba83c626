"""A walk among embeddings, towards those that need few bends."""

import math
from collections.abc import Sequence
from random import Random

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.settings import Clock
from nx_orthocompact.search import tuning
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.topology.moves import vary
from nx_orthocompact.topology.planarization import Planarization, count_crossings

_Arc = tuple[int, int, int]  # tail, head, price


def good_embeddings(
    diagram: Diagram,
    start: Planarization,
    prices: Cost,
    steps: int,
    rng: Random,
    clock: Clock,
) -> list[Planarization]:
    """Those that the walk passed, the most promising first."""
    if not steps:
        return [start]
    here, price = start, _price(diagram, start, prices)
    passed = [(price, 0.0, here)]
    for _ in range(steps):
        if clock.expired():
            break
        there = vary(diagram, here, rng)
        if there != here and (
            new := _price(diagram, there, prices)
        ) <= price + tuning.WALK_HEAT * rng.expovariate(1):
            here, price = there, new
            passed.append((price, rng.random(), here))
    return [plane for *_, plane in sorted(passed, key=lambda entry: entry[:2])]


def _price(diagram: Diagram, plane: Planarization, prices: Cost) -> float:
    """In bends."""
    faces = _Faces(plane)
    room = sum(len(darts) ** 2 for darts in faces.darts) / len(faces.of) ** 2
    area = tuning.DEPTH * math.log(1 + faces.mean_depth()) - tuning.ROOM * room
    price = _bends(diagram, faces) + area / prices.bend
    if diagram.flow is not None:
        price += _reversals(diagram, faces) * tuning.REVERSAL
    return prices.of_lines(price, count_crossings(diagram, plane)) / prices.bend


class _Faces:
    def __init__(self, plane: Planarization) -> None:
        self.plane, self.darts = plane, plane.faces()
        self.of = [0] * len(plane.origin)
        for f, darts in enumerate(self.darts):
            for dart in darts:
                self.of[dart] = f
        self.outer = self.of[plane.outer]

    def mean_depth(self) -> float:
        """How many links lie between a dart and the outside."""
        depth, queue = {self.outer: 0}, [self.outer]
        for f in queue:
            for dart in self.darts[f]:
                if (g := self.of[dart ^ 1]) not in depth:
                    depth[g] = depth[f] + 1
                    queue.append(g)
        return sum(depth[f] * len(darts) for f, darts in enumerate(self.darts)) / len(self.of)

    def balance(self, supply: list[int], arcs: list[_Arc], prices: Sequence[int]) -> int:
        """The cost of a flow through these arcs, and from face to face at each link's price."""
        from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

        across = {(f, self.of[dart ^ 1], prices[dart >> 1]) for dart, f in enumerate(self.of)}
        tails, heads, costs = zip(*arcs, *across)
        network = SimpleMinCostFlow()
        unlimited = [4 * len(self.of)] * len(tails)
        network.add_arcs_with_capacity_and_unit_cost(tails, heads, unlimited, costs)
        network.set_nodes_supplies(range(len(supply)), supply)
        network.solve()
        return int(network.optimal_cost())


def _bends(diagram: Diagram, faces: _Faces) -> int:
    """Tamassia's flow, in which two edges may share a side for one bend.

    It is exact for points without ports, and much quicker than finding a shape.
    """
    plane, face = faces.plane, faces.of
    supply = [len(darts) - 4 for darts in faces.darts]
    supply[faces.outer] += 8
    arcs = []
    for v, ring in enumerate(plane.rotation):
        is_box = v < len(diagram.nodes) and (len(ring) > 4 or any(diagram.nodes[v].size))
        for corners, quarters in _sectors(plane, list(ring)):
            if len(corners) == 1:
                supply[face[corners[0]]] -= quarters - 1
            elif is_box or quarters != len(corners):
                arcs += [(face[dart], len(supply), 0) for dart in corners]
                if is_box or quarters < len(corners):
                    arcs += [(len(supply), face[dart], 1) for dart in corners]
                supply.append(len(corners) - quarters)
    drawn = {dart >> 1 for path in plane.paths for dart in path}
    return faces.balance(supply, arcs, [int(link in drawn) for link in range(len(face) // 2)])


def _reversals(diagram: Diagram, faces: _Faces) -> int:
    """About how often edges must turn against the flow, with firm edges counted more.

    In an upward drawing, each source and sink has one reflex angle, and an inner face has one less
    than it has local sources (Bertolazzi, Di Battista, Liotta and Mannino).
    """
    plane, face = faces.plane, faces.of
    rises, prices = [1, 0] * (len(face) // 2), [0] * (len(face) // 2)
    for edge, path in zip(diagram.edges, plane.paths):
        for dart in path if edge.flow and edge.tail != edge.head else ():
            rises[dart], rises[dart ^ 1] = edge.flow > 0, edge.flow < 0
            prices[dart >> 1] = tuning.FIRM if abs(edge.flow) > 1 else 1
    supply, arcs = [-1] * len(faces.darts), []
    supply[faces.outer] = 1
    for ring in plane.rotation:
        pairs = [(a, rises[a] + rises[b]) for a, b in zip(ring, [*ring[1:], ring[0]])]
        for dart, rising in pairs:
            supply[face[dart]] += rising == 2
        reflex = 1 - sum(rising == 1 for _, rising in pairs) // 2
        if reflex > 0:
            arcs += [(face[dart], len(supply), 0) for dart in ring]
        elif reflex < 0:
            arcs += [(len(supply), face[dart], prices[dart >> 1]) for dart in ring]
        supply.append(-reflex)
    return faces.balance(supply, arcs, prices)


def _sectors(plane: Planarization, ring: list[int]) -> list[tuple[list[int], int]]:
    """The corners of a vertex from each port to the next, and the quarter turns that they span."""
    at = [i for i, dart in enumerate(ring) if dart in plane.ports] if plane.ports else []
    sectors = [
        (
            ring[i:j] if i < j else ring[i:] + ring[:j],
            plane.ports[ring[j]].side - plane.ports[ring[i]].side & 3,
        )
        for i, j in zip(at, at[1:] + at[:1])
    ]
    return sectors if sum(quarters for _, quarters in sectors) == 4 else [(ring, 4)]
