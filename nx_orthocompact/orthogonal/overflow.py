"""Ports that more ends have chosen than they can hold, as the key of a much-used table."""

from collections import Counter
from collections.abc import Iterator, Sequence

from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import NORTH, WEST
from nx_orthocompact.model.diagram import Port
from nx_orthocompact.orthogonal.darts import Darts


def spread(darts: Darts, ports: dict[int, Port]) -> None:
    """Move ends to their other ports while the order round their node allows it.

    When those are full too, ends go to the sides between them: there they miss their port, but
    are not mistaken for ends of its neighbours. An end with one port only stays.
    """
    for ring in darts.rings:
        ported = [dart for dart in ring if dart in ports]
        for _ in ported[1:]:
            if not (move := next(_moves(darts, ported, ports), None)):
                break
            ports[move[0]] = move[1]


def _moves(darts: Darts, ring: Sequence[int], ports: dict[int, Port]) -> Iterator[tuple[int, Port]]:
    diagram, load = darts.diagram, Counter[Port]()

    def room(dart: int) -> int:
        gap = min(diagram.edge_spacing, diagram.port_spacing or diagram.edge_spacing)
        return gap + diagram.edges[darts.end[dart][0]].width

    def holds(port: Port, dart: int, more: int) -> bool:
        return not port.span or load[port] + (more - 1) * room(dart) <= port.span[1] - port.span[0]

    for dart in ring:
        load[ports[dart]] += room(dart)
    crowded = [
        (i, diagram.edges[darts.end[dart][0]].ends[darts.end[dart][1]].ports)
        for i, dart in enumerate(ring)
        if not holds(ports[dart], dart, 0)
    ]
    node = diagram.nodes[darts.plane.origin[ring[0]]]
    whole = [
        Port(side, (node.inset[along(side)], node.size[along(side)] - node.inset[along(side)]))
        for side in range(4)
    ]
    for between in (False, True):
        for i, own in crowded:
            sides = {port.side for port in own}
            others = [port for port in whole if port.side not in sides and len(sides) > 1]
            for port in others if between else own:
                order = [port if j == i else ports[dart] for j, dart in enumerate(ring)]
                if holds(port, ring[i], 1) and _goes_round_once(order):
                    yield ring[i], port


def _goes_round_once(ports: Sequence[Port]) -> bool:
    places = [
        (side, sum(span) * (-1 if side in (NORTH, WEST) else 1)) for side, span in ports if span
    ]
    sides = [port.side for port in ports]
    return all(
        sum(b < a for a, b in zip(ring, ring[1:] + ring[:1])) <= 1
        for ring in (places, [(side, 0) for side in sides])
    )
