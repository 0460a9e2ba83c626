"""Absolute directions: the sides that ports demand, and the courses of a flow or a sketch.

These are known only modulo a full turn. Choosing the full turns is itself a tension problem: links
should turn as expected, and the darts of a vertex should go round it once.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from nx_orthocompact.compaction.core.problem import Arc, Pull
from nx_orthocompact.compaction.core.tension import least_tension
from nx_orthocompact.model.compass import NORTH, WEST, wrap
from nx_orthocompact.model.diagram import Edge, Port, flow_of
from nx_orthocompact.orthogonal import tuning
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.overflow import spread


@dataclass(frozen=True)
class DirectionConstraints:
    """All by dart, and unrolled like its direction."""

    ports: Mapping[int, Port] = field(default_factory=dict)
    sides: Mapping[int, int] = field(default_factory=dict)  # of the darts with a port
    courses: Mapping[int, float] = field(default_factory=dict)  # of darts from tail to head
    headings: Mapping[int, int] = field(default_factory=dict)  # as a right-angled sketch has them


def flow_prices(edge: Edge) -> tuning.FlowPrices:
    return tuning.FIRM_FLOW if abs(edge.flow) > 1 else tuning.FLOW


def usable_ports(darts: Darts) -> dict[int, Port]:
    """The ports of drawn ends; at a node whose rotation contradicts them, none."""
    ports = {dart: port for dart, port in darts.plane.ports.items() if dart in darts.end}
    for ring in darts.rings if ports else ():
        ported = [dart for dart in ring if dart in ports]
        if sum((ports[b].side - ports[a].side) & 3 for a, b, _ in darts.angles(ported)) > 4:
            for dart in ported:
                del ports[dart]
    spread(darts, ports)
    return ports


def port_steps(darts: Darts, ports: Mapping[int, Port]) -> Iterator[tuple[int, int, int]]:
    """(a, b, step): the ports of a node put dart b exactly `step` quarter turns beyond a."""
    for ring in darts.rings if ports else ():
        angles = list(darts.angles([dart for dart in ring if dart in ports]))
        steps = [(ports[b].side - ports[a].side) & 3 for a, b, _ in angles]
        if angles and not any(steps):
            # All on one side: the full turn is where the spans start over, or where it helps most.
            scores = [
                (
                    _descends(ports[a], ports[b]),
                    (darts.place[b] - darts.place[a]) % len(ring),
                    darts.roominess(a),
                )
                for a, b, _ in angles
            ]
            steps[scores.index(max(scores))] = 4
        for (a, b, full), step in zip(angles, steps):
            yield a, b, step - full


def _descends(a: Port, b: Port) -> bool:
    """Is b clockwise of a, on the same side?"""
    if a.side != b.side or not a.span or not b.span:
        return False
    rise = sum(b.span) - sum(a.span)
    return rise > 0 if a.side in (NORTH, WEST) else rise < 0


def constraints_of_sketch(darts: Darts, ports: Mapping[int, Port]) -> DirectionConstraints:
    diagram, heading, turning = darts.diagram, darts.plane.heading, darts.plane.turning
    assert diagram.sketch and heading is not None and turning is not None
    firmness = [0] * darts.count
    for path in darts.plane.paths:
        for dart in path:
            firmness[dart] = firmness[dart ^ 1] = 1
    unrolled, sides = _unroll(darts, ports, heading, turning, firmness)
    courses = {}
    for e, (edge, path) in enumerate(zip(diagram.edges, darts.paths)):
        (x0, y0), (x1, y1) = diagram.sketch.pos[edge.tail], diagram.sketch.pos[edge.head]
        if (x0, y0) == (x1, y1):
            continue
        bearing = math.atan2(y1 - y0, x1 - x0) / (math.pi / 2)
        flow = flow_of(diagram, e)
        if flow is not None and abs(edge.flow) > 1 and abs(wrap(flow - bearing)) < 1:
            bearing = flow
        for dart in path:
            mean = unrolled[dart] + turning[dart] / 2
            courses[dart] = mean + wrap(bearing - mean)
    square = [dart for dart in darts.end if abs(heading[dart] - round(heading[dart])) < 0.01]
    right_angled = len(square) >= 0.9 * len(darts.end)
    return DirectionConstraints(
        ports, sides, courses, {d: round(unrolled[d]) for d in square if right_angled}
    )


def constraints_of_flow(
    darts: Darts, ports: Mapping[int, Port], free: Sequence[int]
) -> DirectionConstraints:
    """`free` are the directions of a cheapest shape that may lie any way round."""
    firmness, wanted = [0] * darts.count, {}
    for e, path in enumerate(darts.plane.paths):
        if (flow := flow_of(darts.diagram, e)) is not None:
            for dart in path:
                wanted[dart], wanted[dart ^ 1] = flow, flow ^ 2
                firmness[dart] = firmness[dart ^ 1] = min(2, abs(darts.diagram.edges[e].flow))
    options = [_port_options(darts, ring, ports) for ring in darts.rings]

    def misfit(choice: Mapping[int, Port], spin: int) -> float:
        return sum(abs(wrap(free[d] + spin - port.side)) for d, port in choice.items())

    spin = min(
        range(4),
        key=lambda spin: (
            sum(min(misfit(choice, spin) for choice in node) for node in options)
            + sum(abs(wrap(free[d] + spin - to)) * firmness[d] for d, to in wanted.items()) / 2
        ),
    )
    heading: list[float] = [direction + spin for direction in free]
    chosen: dict[int, Port] = {}
    for ring, node in zip(darts.plane.rotation, options):
        choice = min(node, key=lambda choice: misfit(choice, spin))
        chosen |= choice
        for dart, port in list(choice.items())[:1]:
            for other in ring:
                heading[other] = free[other] + port.side - free[dart]
    for dart, direction in wanted.items():
        heading[dart] = direction
    turning = [0] * darts.count
    for dart in darts.framing:
        turning[dart] = free[dart ^ 1] + darts.offset[dart] - free[dart]
        turning[dart ^ 1] = -turning[dart]
    unrolled, sides = _unroll(darts, chosen, heading, turning, firmness)
    courses = {d: unrolled[d] for path in darts.paths for d in path if d in wanted}
    return DirectionConstraints(chosen, sides, courses)


def _port_options(
    darts: Darts, ring: Sequence[int], ports: Mapping[int, Port]
) -> list[dict[int, Port]]:
    """The chosen ports, and others that the ends allow with all of them turned round the node."""
    ported = [dart for dart in ring if dart in ports]
    options = [{dart: ports[dart] for dart in ported}]
    for spin in (1, 2, 3) if ported else ():
        choice = {
            dart: port
            for dart in ported
            for port in darts.diagram.edges[darts.end[dart][0]].ends[darts.end[dart][1]].ports
            if port.side == (ports[dart].side + spin) & 3
        }
        if len(choice) == len(ported):
            descents = sum(_descends(choice[a], choice[b]) for a, b, _ in darts.angles(ported))
            if descents <= (len({port.side for port in choice.values()}) == 1):
                options.append(choice)
    return options


def _unroll(
    darts: Darts,
    ports: Mapping[int, Port],
    heading: Sequence[float],
    turning: Sequence[float],
    firmness: Sequence[int],
) -> tuple[list[float], dict[int, int]]:
    """The headings with their full turns added, and likewise the sides of the ports."""
    leaving = list(heading)
    for dart, port in ports.items():
        leaving[dart] = round(heading[dart] + wrap(port.side - heading[dart]))
    arcs: list[Arc] = []
    pulls: list[Pull] = []

    def pull(a: int, b: int, quarters: float, price: int) -> None:
        whole, part = divmod(quarters / 4, 1)
        pulls.append((a, b, int(whole), round(price * (1 - part))))
        pulls.append((a, b, int(whole) + 1, round(price * part)))

    for a, b, step in port_steps(darts, ports):
        arcs.append((a, b, round(step + leaving[a] - leaving[b]) // 4))
    for dart in range(0, darts.count, 2):
        turn = heading[dart ^ 1] + darts.offset[dart] - heading[dart]
        pull(dart, dart ^ 1, turning[dart] - turn, tuning.LINK_PRICES[firmness[dart]])
    for level in sorted(set(firmness)):
        for ring in darts.plane.rotation:
            for a, b, full in darts.angles([dart for dart in ring if firmness[dart] >= level]):
                for limit in (0, 4):
                    pull(
                        a,
                        b,
                        limit - full + leaving[a] - leaving[b],
                        tuning.ANGLE_PRICES[level] // 2,
                    )
    turns = least_tension(darts.count, arcs, pulls)
    sides = {dart: round(leaving[dart]) + 4 * turns[dart] for dart in ports}
    return [direction + 4 * turn for direction, turn in zip(heading, turns)], sides
