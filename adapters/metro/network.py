"""A transit network, whichever kind of file it came from, and the limits on its size."""

import json
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.model.errors import InputError

Json = dict[str, Any]

MAX_STATIONS = 5_000  # junctions included
MAX_TRACKS = 10_000
MAX_LINES = 500
MAX_ABREAST = 32  # lines on one track
MAX_DEGREE = 32  # tracks at one station
MAX_NAME = 200  # letters


class Line(NamedTuple):
    key: str
    name: str
    colour: object  # as the file has it
    properties: Json


class Station(NamedTuple):
    """A stop, or a junction where tracks only meet."""

    key: str
    place: Place  # in the file's coordinates
    name: str
    stop: bool
    properties: Json
    # (line, station, station): the line does not run from the one through here to the other.
    barred: frozenset[tuple[str, str, str]] = frozenset()
    passing: frozenset[str] = frozenset()  # lines that run through without stopping


class Track(NamedTuple):
    tail: int
    head: int
    lines: tuple[int, ...]
    course: Sequence[Place]  # between its ends, in the file's coordinates
    properties: Json


@dataclass
class Network:
    """Stations and tracks are in the file's order."""

    stations: list[Station] = field(default_factory=list)
    tracks: list[Track] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    properties: Json = field(default_factory=dict)
    degrees: bool = False  # the coordinates are longitude and latitude
    crs: object = None  # if not, the GeoJSON member that names their system

    _stations: dict[str, int] = field(default_factory=dict)
    _lines: dict[str, int] = field(default_factory=dict)
    _degree: Counter[int] = field(default_factory=Counter)

    def add_station(self, station: Station, where: str) -> None:
        if self._stations.setdefault(station.key, len(self.stations)) < len(self.stations):
            raise InputError(f"{where} has the id of an earlier one; give each its own")
        check_count(len(self._stations), MAX_STATIONS, "the network has", "stations")
        check_count(len(station.name), MAX_NAME, f"the name of {where} has", "letters")
        self.stations.append(station)

    def add_line(self, line: Line) -> int:
        """The line's number. Its first mention counts."""
        if self._lines.setdefault(line.key, len(self.lines)) == len(self.lines):
            check_count(len(self._lines), MAX_LINES, "the network has", "lines")
            check_count(len(line.name), MAX_NAME, f"line {shown(line.key)} has", "letters")
            self.lines.append(line)
        return self._lines[line.key]

    def add_track(
        self,
        ends: Mapping[str, object],
        lines: Iterable[Line],
        course: Sequence[Place],
        properties: Json,
        where: str,
    ) -> None:
        """`ends` are the ids of its two stations, by the names that the file has for them."""
        tail, head = (self._station(key, name, where) for name, key in ends.items())
        numbers = tuple(dict.fromkeys(map(self.add_line, lines)))
        check_count(len(numbers), MAX_ABREAST, f"{where} has", "lines")
        check_count(len(self.tracks) + 1, MAX_TRACKS, "the network has", "edges")
        for v in (tail, head):
            self._degree[v] += 1
            at = f"station {shown(self.stations[v].key)} has"
            check_count(self._degree[v], MAX_DEGREE, at, "edges")
        self.tracks.append(Track(tail, head, numbers, course, properties))

    def _station(self, value: object, name: str, where: str) -> int:
        key = key_of(value, f'the "{name}" of {where}')
        if key not in self._stations:
            raise InputError(
                f'the "{name}" of {where} is {shown(value)}, which is no station\'s id'
            )
        return self._stations[key]


def key_of(value: object, what: str) -> str:
    """Ids are matched as text, so that 7 and "7" are one station."""
    if value is None:
        raise InputError(f"{what} is missing")
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{what} must be text or a number, not {shown(value)}")
    return str(int(value) if isinstance(value, float) and value.is_integer() else value)


def listed(names: Iterable[str], most: int = 8) -> str:
    """For a message: the first few, and how many more there are."""
    names = list(dict.fromkeys(names))
    more = f" and {len(names) - most:,} more" if names[most:] else ""
    return ", ".join(names[:most]) + more


def shown(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 60 else f"{text[:57]}..."


def check_count(count: int, limit: int, subject: str, things: str) -> None:
    if count > limit:
        raise InputError(f"{subject} more than {limit:,} {things}, which is the limit")
