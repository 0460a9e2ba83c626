"""Shapes in which several edges share a side of a box.

In the Kandinsky model one edge a side may leave straight, and the others first turn away from it.
Such a shape has a drawing whatever the sizes of the boxes. Choosing which edges turn is NP-hard, so
the choice is read off a shape that is free of the rule, and then improved.
"""

from collections.abc import Mapping, Sequence
from itertools import accumulate
from random import Random

from nx_orthocompact.constraints.sides import Claim, Side, allowance, along, rising
from nx_orthocompact.model.diagram import Port, flow_of
from nx_orthocompact.orthogonal import tuning
from nx_orthocompact.orthogonal.bends import Bends, Share, Turns
from nx_orthocompact.orthogonal.darts import Darts, by_side
from nx_orthocompact.orthogonal.directions import (
    DirectionConstraints,
    constraints_of_flow,
    constraints_of_sketch,
    port_steps,
    usable_ports,
)


def cheapest_turns(
    darts: Darts, rng: Random | None, axis: int | None = None
) -> tuple[Turns, DirectionConstraints]:
    """Among equally cheap shapes, one that lies along the `axis` is preferred."""
    diagram = darts.diagram
    rooms = _Rooms(darts)
    bends = Bends(darts, rooms.holds, rng, axis)
    constraints = DirectionConstraints(usable_ports(darts))
    if darts.plane.heading is not None:
        constraints = constraints_of_sketch(darts, constraints.ports)
    elif constraints.ports or any(
        flow_of(diagram, e) is not None for e in range(len(diagram.edges))
    ):
        free = bends.solve(DirectionConstraints(), port_steps(darts, constraints.ports))
        constraints = constraints_of_flow(darts, constraints.ports, free.direction)
    turns = bends.solve(constraints)
    steered = any(len(path) > 1 and path[0] in constraints.courses for path in darts.paths)
    shared = any(len({turns.direction[d] & 3 for d in ring}) < len(ring) for ring in darts.rings)
    if not steered and not shared and not darts.cluster_ports:
        return turns, constraints

    boxes = [v for v, ring in enumerate(darts.rings) if rooms.may_share(v, constraints.ports)]
    bold = not rng or rng.random() < 0.75
    pins: dict[int, int] = {}
    rounds = tuning.ROUNDS if steered or constraints.ports or darts.cluster_ports else 1
    for attempt in range(rounds + tuning.RELIEFS + 1):
        direction = turns.direction[:]
        relieved = [v for v in boxes if rooms.relieve(v, direction, constraints.ports)]
        if attempt >= rounds and not relieved:
            break
        for v in boxes if attempt == rounds + tuning.RELIEFS else relieved:
            pins |= {dart: direction[dart] for dart in darts.rings[v]}
        shares = [s for v in boxes for s in _shares(rooms, v, direction, turns, bold)]
        turns = bends.solve(constraints, (), pins, shares, turns)
    return turns, constraints


def claim_of(darts: Darts, dart: int, ports: Mapping[int, Port]) -> Claim:
    span = ports[dart].span if dart in ports else None
    return Claim(darts.diagram.edges[darts.end[dart][0]].width, span)


def middle_of(bundle: Sequence[int], turns: Turns) -> int:
    """Which dart of a side to leave straight, so that most others already turn away from it."""

    def cost(dart: int, turn: int) -> int:
        if turns.first_turn(dart) != turn:
            return 4
        return int(dart not in turns.paid)

    before = [0, *accumulate(cost(dart, -1) for dart in bundle)]
    after = [0, *accumulate(cost(dart, 1) for dart in reversed(bundle))]
    last = len(bundle) - 1
    return min(range(last + 1), key=lambda i: (before[i] + after[last - i], abs(2 * i - last)))


class _Rooms:
    """What the sides of each node can hold."""

    def __init__(self, darts: Darts) -> None:
        self.darts, diagram = darts, darts.diagram
        known: dict[tuple[object, ...], tuple[tuple[int, int], int]] = {}
        self.sizes, self.holds = [], []
        for node, ring in zip(diagram.nodes, darts.rings):
            width = max((diagram.edges[darts.end[dart][0]].width for dart in ring), default=0)
            key = node.size, node.inset, len(ring), width
            if key not in known:
                known[key] = allowance(diagram, node, len(ring), width)
            self.sizes.append(known[key][0])
            self.holds.append(known[key][1])

    def may_share(self, v: int, ports: Mapping[int, Port]) -> bool:
        ring = self.darts.rings[v]
        return len(ring) > 1 and (self.holds[v] > 1 or any(dart in ports for dart in ring))

    def side(self, v: int, side: int, bundle: Sequence[int], ports: Mapping[int, Port]) -> Side:
        claims = [claim_of(self.darts, dart, ports) for dart in rising(side, bundle)]
        return Side(self.darts.diagram, self.darts.diagram.nodes[v], along(side), claims)

    def relieve(self, v: int, direction: list[int], ports: Mapping[int, Port]) -> bool:
        """Move ends round the corners, off sides that are too full. Did any move?"""

        def excess(side: int, bundle: Sequence[int]) -> int:
            if len(bundle) < 2:
                return 0
            overflow = self.side(v, side, bundle, ports).excess(self.sizes[v][along(side)])
            return overflow + max(0, len(bundle) - self.holds[v])

        def passed_on(side: int, step: int) -> list[int]:
            """The darts that must each move one side on, for this side to lose one."""
            moved: list[int] = []
            for reach in range(3):
                here, there = (side + reach * step) & 3, (side + (reach + 1) * step) & 3
                bundle = [*moved[-1:], *sides[here][::step]]
                if bundle[-1] in ports or bundle[-1] in moved:
                    break
                if excess(here, bundle[:-1][::step]) > excess(here, sides[here]) - (not reach):
                    break
                moved.append(bundle[-1])
                fuller = [moved[-1], *sides[there][::step]][::step]
                if excess(there, fuller) <= excess(there, sides[there]):
                    return moved
            return []

        relieved = False
        while True:
            sides = by_side(self.darts.rings[v], direction)
            full = [side for side in range(4) if excess(side, sides[side])]
            moves = [(m, step) for s in full for step in (1, -1) if (m := passed_on(s, step))]
            if not moves:
                return relieved
            moved, step = min(moves, key=lambda move: len(move[0]))
            for dart in moved:
                direction[dart] += step
            relieved = True

    def abreast(self, v: int, side: int, run: Sequence[int]) -> bool:
        """Are these neighbours likely to fit side by side, so that all can leave straight?"""
        darts, diagram, axis = self.darts, self.darts.diagram, along(side)
        far = [darts.plane.origin[dart ^ 1] for dart in run]
        need = self.side(v, side, run, {}).need
        for i, w in enumerate(far):
            if w < len(diagram.nodes):
                borders = (i > 0 and far[i - 1] != w) + (i + 1 < len(far) and far[i + 1] != w)
                size = diagram.nodes[w].size[axis]
                need += size if borders == 2 else borders * min(size // 2, diagram.spacing)
                need += borders * max(0, diagram.spacing - diagram.edge_spacing) // 2
        return need <= self.sizes[v][axis]


def _shares(rooms: _Rooms, v: int, direction: list[int], turns: Turns, bold: bool) -> list[Share]:
    """For each angle of a node, the dart that bends if the angle is nothing.

    If `bold`, edges that are likely to fit side by side are spared the rule.
    """
    darts = rooms.darts
    payers: dict[int, int] = {}  # by the dart before the angle
    spared: set[int] = set()
    for side, bundle in enumerate(by_side(darts.rings[v], direction)):
        if len(bundle) < 2:
            continue
        first = last = middle_of(bundle, turns)
        grown = bold
        while grown and last - first < tuning.MOST_ABREAST:
            grown = False
            for low, high in ((first - 1, last), (first, last + 1))[:: -1 if last & 1 else 1]:
                run = bundle[max(low, 0) : high + 1]
                straight = len(run) > last - first + 1 and not any(map(turns.first_turn, run))
                if not grown and straight and rooms.abreast(v, side, run):
                    first, last, grown = low, high, True
        spared.update(bundle[first:last])
        payers |= {dart: dart for dart in bundle[:first]}
        payers |= dict(zip(bundle[last:], bundle[last + 1 :]))
    angles = [angle for angle in darts.angles(darts.rings[v]) if angle[0] not in spared]
    busy = set(payers.values())
    for needs_turn in (True, False):
        for a, b, _ in angles:
            for dart, turn in ((b, 1), (a, -1)):
                apt = not needs_turn or turns.first_turn(dart) == turn
                if apt and a not in payers and dart not in busy:
                    payers[a] = dart
                    busy.add(dart)
    return [Share(a, b, wrap, payers.get(a)) for a, b, wrap in angles]
