"""What the caller chose: which lines to draw, and which properties name and colour them."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from fnmatch import fnmatchcase

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.metro.network import (
    MAX_NAME,
    Json,
    Network,
    check_count,
    listed,
    shown,
)
from nx_orthocompact.adapters.metro.reading.values import name_of
from nx_orthocompact.model.errors import InputError


def chosen(names: Sequence[Sequence[str]], routes: Sequence[str]) -> list[int]:
    """The lines that answer to one of `routes`. Each has several names, its usual one first."""
    known = [{name.casefold() for name in own if name} for own in names]
    found: set[int] = set()
    for text in routes:
        whole = any(text.strip().casefold() in own for own in known)
        for word in [text] if whole else [part for part in text.split(",") if part.strip()] or [""]:
            key = word.strip().casefold()
            pattern = key.replace("[", "[[]")
            matches = {
                i
                for i, own in enumerate(known)
                if key == "*" or key in own or any(fnmatchcase(name, pattern) for name in own)
            }
            if not matches:
                usual = listed((own[0] for own in names if own[0]), 30)
                raise InputError(f"no route is called {shown(word.strip())}; there are {usual}")
            found |= matches
    return sorted(found)


def key_among(wanted: str, records: Iterable[Json], things: str) -> str:
    """The property that the caller named, as the file spells it."""
    keys = dict.fromkeys(key for record in records for key in record)
    for key in sorted(keys, key=lambda key: key != wanted):
        if key.casefold() == wanted.casefold():
            return key
    known = f"they have {listed(keys, 30)}" if keys else "they have none"
    raise InputError(f"the {things} have no property {shown(wanted)}; {known}")


def renamed(network: Network, options: Options) -> Network:
    """With names and colours from the properties that the caller named, where those are set."""
    stations, lines = network.stations, network.lines
    if options.station_name:
        key = key_among(options.station_name, (s.properties for s in stations), "stations")
        names = (_name(s.properties, key, f"station {shown(s.key)}") for s in stations)
        stations = [
            s._replace(name=name, stop=True) if name else s for s, name in zip(stations, names)
        ]
    if options.line_name:
        key = key_among(options.line_name, (line.properties for line in lines), "lines")
        names = (_name(line.properties, key, f"line {shown(line.key)}") for line in lines)
        lines = [line._replace(name=name or line.name) for line, name in zip(lines, names)]
    if options.line_color:
        key = key_among(options.line_color, (line.properties for line in lines), "lines")
        lines = [line._replace(colour=line.properties.get(key) or line.colour) for line in lines]
    return replace(network, stations=stations, lines=lines)


def restricted(network: Network, lines: Collection[int]) -> Network:
    """Only these lines, with their tracks and stations."""
    part = Network(properties=network.properties, degrees=network.degrees, crs=network.crs)
    tracks = [track for track in network.tracks if any(line in lines for line in track.lines)]
    for v in sorted({v for track in tracks for v in (track.tail, track.head)}):
        part.add_station(network.stations[v], "a station")
    for track in tracks:
        ends = {"from": network.stations[track.tail].key, "to": network.stations[track.head].key}
        own = (network.lines[line] for line in track.lines if line in lines)
        part.add_track(ends, own, track.course, track.properties, "a track")
    return part


def _name(properties: Json, key: str, where: str) -> str:
    name = name_of(properties, [key], where)
    check_count(len(name), MAX_NAME, f"the name of {where} has", "letters")
    return name
