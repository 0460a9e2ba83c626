"""The curve of each line: beside the others along a track, and from track to track at a station."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.layout import Schematic
from nx_orthocompact.adapters.metro.services import Services, TrackEnd
from nx_orthocompact.adapters.metro.style import PITCH, RADIUS
from nx_orthocompact.adapters.pictures.marks import rounded

NO_LINE = -1  # stands for the line of a track that has none

_Tip = tuple[complex, complex]  # where a strand meets a station, and its heading into it


class Strands(NamedTuple):
    """Chains of Bézier curves, by line."""

    whole: dict[int, list[list[Place]]]
    inside: list[dict[int, list[list[Place]]]]  # by station: the parts within its box


def strands(services: Services, schematic: Schematic) -> Strands:
    routes = [[complex(*point) for point in route] for route in schematic.routes]
    pieces: dict[int, list[list[Place]]] = defaultdict(list)
    tips: dict[tuple[int, TrackEnd], _Tip] = {}
    for e, (route, order) in enumerate(zip(routes, schematic.orders)):
        headings = [(b - a) / abs(b - a) for a, b in pairwise(route)]
        half = PITCH * max(0, len(order) - 1) / 2
        for i, line in enumerate(order or [NO_LINE]):
            pieces[line].append(piece := _beside(route, headings, PITCH * i - half, half))
            tips[line, (e, 0)] = complex(*piece[0]), -headings[0]
            tips[line, (e, 1)] = complex(*piece[-1]), headings[-1]
    through = set()
    inside: list[dict[int, list[list[Place]]]] = [defaultdict(list) for _ in schematic.boxes]
    for v, passages in enumerate(services.passages):
        for line, a, b in passages:
            inside[v][line].append(_across(tips[line, a], tips[line, b]))
            through |= {(line, a), (line, b)}
    for (line, end), (point, heading) in tips.items():
        if (line, end) not in through:
            left, bottom, right, top = schematic.boxes[services.station(end)]
            depth = abs(heading.real) * (right - left) + abs(heading.imag) * (top - bottom)
            stub = rounded(_places(point, point + heading * depth / 2), ())
            inside[services.station(end)][line].append(stub)
    for within in inside:
        for line, own in within.items():
            pieces[line] += own
    return Strands({line: _joined(own) for line, own in sorted(pieces.items())}, inside)


def _beside(
    route: Sequence[complex], headings: Sequence[complex], left: float, half: float
) -> list[Place]:
    """The route moved to its left. In a bend the lines of a track have one centre."""
    shifts = [headings[0], *(a + b for a, b in pairwise(headings)), headings[-1]]
    last = len(headings) - 1
    spare = [abs(b - a) / (2 if 0 < i < last else 1) for i, (a, b) in enumerate(pairwise(route))]
    radii = [
        max(0, min(RADIUS + half, spare[i], spare[i + 1]) - left * (b / a).imag)
        for i, (a, b) in enumerate(pairwise(headings))
    ]
    return rounded(_places(*(z + 1j * left * shift for z, shift in zip(route, shifts))), radii)


def _across(first: _Tip, second: _Tip) -> list[Place]:
    (p, inward), (q, other) = first, second
    ahead, aside = ((q - p) / inward).real, abs(((q - p) / inward).imag)
    if (other / inward).imag:
        return rounded(_places(p, p + inward * ahead, q), [min(abs(ahead), aside)])
    reach = aside * 2 / 3 if other == inward else ahead / 2
    return _places(p, p + inward * reach, q + other * reach, q)


def _joined(pieces: Sequence[list[Place]]) -> list[list[Place]]:
    """Pieces that meet end to end become one, so that no seam shows between them."""
    meeting = defaultdict(list)
    for i, piece in enumerate(pieces):
        meeting[piece[0]].append((i, 1))
        meeting[piece[-1]].append((i, -1))
    chains, used = [], set()
    for first, piece in enumerate(pieces):
        if first not in used:
            used.add(first)
            chain = piece[:]
            for _ in range(2):
                while onward := [
                    (i, step)
                    for i, step in meeting[chain[-1]]
                    if i not in used and _goes_on(chain, pieces[i][::step])
                ]:
                    used.add(onward[0][0])
                    chain += pieces[onward[0][0]][:: onward[0][1]][1:]
                chain.reverse()
            chains.append(chain)
    return chains


def _goes_on(chain: Sequence[Place], piece: Sequence[Place]) -> bool:
    """Not so if the piece is the other branch of a fork, which would lead back."""
    here = complex(*piece[0])
    back, on = (
        next((complex(*point) - here for point in points if point != piece[0]), 0j)
        for points in (reversed(chain), piece)
    )
    return (back * on.conjugate()).real <= 0


def _places(*points: complex) -> list[Place]:
    return [(z.real, z.imag) for z in points]
