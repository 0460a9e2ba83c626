"""A schematic as the marks of a metro map: lines, stations, their names, and a legend."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.metro.artwork.legend import legend
from nx_orthocompact.adapters.metro.artwork.palette import line_colours
from nx_orthocompact.adapters.metro.artwork.strands import NO_LINE, strands
from nx_orthocompact.adapters.metro.artwork.symbols import badge, interchange, stop
from nx_orthocompact.adapters.metro.layout import Schematic
from nx_orthocompact.adapters.metro.layout.captions import Caption
from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.adapters.metro.style import (
    BADGE_GAP,
    BADGE_HEIGHT,
    FONT,
    PITCH,
    STROKE,
    badge_width,
)
from nx_orthocompact.adapters.pictures.colours import INK
from nx_orthocompact.adapters.pictures.lettering import text_size
from nx_orthocompact.adapters.pictures.marks import Anchor, Curve, Layers, Mark, Text
from nx_orthocompact.model.compass import Rect
from nx_orthocompact.model.rectangles import hull, middle

_GREY = "#7b8794"
_SMALL = 5.5  # the radius of a stop on one line of several


def artwork(services: Services, schematic: Schematic) -> Layers:
    network = services.network
    curves, inside = strands(services, schematic)
    colours = dict(enumerate(line_colours(network.lines))) | {NO_LINE: _GREY}
    lines: list[Mark] = []
    for line, pieces in curves.items():
        # A white edge shows which line passes over where two cross.
        lines.append(Curve(pieces, "white", 2 * PITCH - STROKE))
        name = "" if line == NO_LINE else network.lines[line].name
        lines.append(Curve(pieces, colours[line], STROKE, name))
    stations: list[Mark] = []
    for v, (station, box) in enumerate(zip(network.stations, schematic.boxes)):
        if station.stop:
            stations += _station(services, v, box, inside[v], colours)
    names: list[Mark] = []
    for v, (caption, room) in schematic.captions.items():
        badges = [(network.lines[line].name, colours[line]) for line in caption.badges]
        names += _caption(caption, badges, room, schematic.boxes[v])
    entries = [(network.lines[line].name, colours[line]) for line in curves if line != NO_LINE]
    entries = [(name, fill) for name, fill in entries if name]
    changes = any(map(services.is_interchange, range(len(network.stations))))
    key = legend(entries, changes, schematic)
    return {"lines": lines, "stations": stations, "names": names, "legend": key}


def _station(
    services: Services,
    v: int,
    box: Box,
    inside: Mapping[int, Sequence[Sequence[Place]]],
    colours: Mapping[int, str],
) -> Iterator[Mark]:
    """The symbol covers only the lines that stop. One that runs between those passes over it."""
    name, stopping = services.network.stations[v].name, services.stopping(v)
    passing = sorted(inside.keys() - stopping - {NO_LINE})
    if services.is_interchange(v):
        yield interchange(box, name)
    else:
        if passing:
            box = _around([piece for line in stopping for piece in inside[line]], box)
        own = {colours[line] for line in stopping}
        yield stop(box, own.pop() if len(own) == 1 else INK, name)
    for line in passing:
        left, bottom, right, top = _around(inside[line], box)
        if box[0] < (left + right) / 2 < box[2] and box[1] < (bottom + top) / 2 < box[3]:
            yield Curve(inside[line], colours[line], STROKE)


def _around(pieces: Sequence[Sequence[Place]], box: Box) -> Box:
    """The least symbol on these curves, where they come nearest to the middle of the box."""
    centre, points = complex(*middle(box)), []
    for piece in pieces:
        line = [complex(*point) for point in piece]
        halves = [(a + b) / 2 for a, b in pairwise(line)]
        points.append(min(line + halves, key=lambda z: abs(z - centre)))
    left, bottom, right, top = hull([(z.real, z.imag) for z in points])
    return left - _SMALL, bottom - _SMALL, right + _SMALL, top + _SMALL


def _caption(
    caption: Caption, badges: Sequence[tuple[str, str]], room: Rect, box: Rect
) -> Iterator[Mark]:
    """Set towards the station, with the name nearer to it than the badges."""
    centre = middle(room)
    towards = [(centre[k] <= box[k + 2]) + (centre[k] < box[k]) for k in (0, 1)]
    anchors: tuple[Anchor, ...] = "start", "middle", "end"
    x = room[0] + (room[2] - room[0]) * towards[0] / 2
    bottom = room[1] + (room[3] - room[1] - caption.size[1]) * towards[1] / 2
    top, height = bottom + caption.size[1], text_size(caption.text, FONT)[1]
    above = 2 * centre[1] > box[1] + box[3]
    y = bottom + height / 2 if above else top - height / 2
    yield Text(caption.text, (x, y), FONT, anchors[towards[0]], INK, caption.bold)
    x -= (sum(badge_width(name) + BADGE_GAP for name, _ in badges) - BADGE_GAP) * towards[0] / 2
    for name, fill in badges:
        yield from badge(name, fill, (x, top - BADGE_HEIGHT if above else bottom))
        x += badge_width(name) + BADGE_GAP
