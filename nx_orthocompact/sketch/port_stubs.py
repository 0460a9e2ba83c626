"""Ports in a sketch that takes no notice of them.

Each end gets a stub, which starts from its node's centre towards its port and then curves round the
centre to where the sketch has the end. So the ends stand in the order of their ports, and whatever
must cross for that does so beside the node, and once.
"""

import cmath
import math
from collections.abc import Mapping, Sequence

from nx_orthocompact.model.compass import NORTH, WEST, Size, wrap
from nx_orthocompact.model.diagram import Diagram, Port
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.bearings import direction
from nx_orthocompact.sketch.reading import Polyline


def add_port_stubs(diagram: Diagram, lines: list[Polyline]) -> dict[int, Port]:
    """Change the lines at each node that has ports. Returns the port taken, by 2e or 2e + 1."""
    ends: dict[int, list[int]] = {
        v: [] for edge in diagram.edges for v, end in zip(edge[:2], edge.ends) if end.ports
    }
    for e, edge in enumerate(diagram.edges):
        for owner, v in enumerate(edge[:2], 2 * e):
            if v in ends and len(set(lines[e])) > 1 + (edge.tail == edge.head):
                ends[v].append(owner)
    taken: dict[int, Port] = {}
    for v, owners in ends.items():
        size = diagram.nodes[v].size
        for owner in owners:
            _set(lines, owner, _clipped(_get(lines, owner), size))
        steps = {owner: _get(lines, owner)[1] - _get(lines, owner)[0] for owner in owners}
        exits = {owner: direction(step) for owner, step in steps.items()}
        swings = {}
        for owner in owners:
            if ports := diagram.edges[owner >> 1].ends[owner & 1].ports:
                taken[owner] = _nearest(ports, _get(lines, owner), size)
                swings[owner] = _swing(taken[owner], size, exits[owner])
        swings |= {o: _give_way(exits[o], exits, swings) for o in owners if o not in swings}
        radius = tuning.STUB_RADIUS * min(map(abs, steps.values()), default=0)
        for owner in owners:
            centre, *rest = _get(lines, owner)
            curl = (
                cmath.rect(radius * (2 - part), (exits[owner] + part * swings[owner]) * math.pi / 2)
                for part in (i / tuning.STUB_STEPS for i in range(tuning.STUB_STEPS, -1, -1))
            )
            _set(lines, owner, [centre, *(centre + z for z in curl if swings[owner]), *rest])
    return taken


def _get(lines: Sequence[Polyline], owner: int) -> Polyline:
    return lines[owner >> 1][:: -1 if owner & 1 else 1]


def _set(lines: list[Polyline], owner: int, line: Polyline) -> None:
    lines[owner >> 1] = line[:: -1 if owner & 1 else 1]


def _clipped(line: Polyline, size: Size) -> Polyline:
    """From the centre straight to where the line leaves its node, if it has a route that does."""

    def depth(z: complex) -> float:
        return min(size[0] / 2 - abs((z - line[0]).real), size[1] / 2 - abs((z - line[0]).imag))

    out = next((i for i in range(1, len(line) - 1) if depth(line[i]) < 0), 1)
    if out == 1:
        return line
    inside, outside = line[out - 1], line[out]
    for _ in range(12):
        middle = (inside + outside) / 2
        inside, outside = (inside, middle) if depth(middle) < 0 else (middle, outside)
    return [line[0], *dict.fromkeys((outside, line[out])), *line[out + 1 :]]


def _nearest(ports: Sequence[Port], line: Polyline, size: Size) -> Port:
    """By the side at which the line leaves, and less so by where it is bound for."""
    step = line[1] - line[0]
    leaving = direction(complex(step.real / (size[0] or 1), step.imag / (size[1] or 1)))
    bound = direction(line[-1] - line[0]) if line[-1] != line[0] else leaving
    return min(ports, key=lambda p: abs(wrap(p.side - leaving)) + abs(wrap(p.side - bound)) / 2)


def _swing(port: Port, size: Size, leaving: float) -> float:
    """How far counter-clockwise of its exit an end starts. Ends in one port keep their order."""
    length, off = size[1 - (port.side & 1)], wrap(leaving - port.side)
    shares = [at / length - 0.5 for at in port.span] if port.span and length else [-0.5, 0.5]
    low, high = sorted(-share if port.side in (NORTH, WEST) else share for share in shares)
    return (
        tuning.SIDE_ANGLE * (low + (high - low) * (0.5 + off / 5)) + tuning.LEAST_ANGLE * off - off
    )


def _give_way(leaving: float, exits: Mapping[int, float], swings: Mapping[int, float]) -> float:
    """An end without a port gets a stub too, if it then stays between its neighbours."""
    before = [((exits[o] - leaving) % 4 - 4, swing) for o, swing in swings.items()]
    low, behind = max(((at + swing, at) for at, swing in before), default=(-4, 0))
    high, ahead = min(((at + 4 + swing, at + 4) for at, swing in before), default=(4, 0))
    if low >= high or low < 0 < high:
        return 0.0
    return low - tuning.LEAST_ANGLE * behind if low >= 0 else high - tuning.LEAST_ANGLE * ahead
