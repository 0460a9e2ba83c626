"""A transit network, whichever kind of file it came from, and the checks that both kinds share."""

import json
import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from nx_orthocompact.model.errors import InputError

Place = tuple[float, float]
Json = dict[str, Any]

MAX_STATIONS = 5_000  # junctions included
MAX_TRACKS = 10_000
MAX_LINES = 500
MAX_ABREAST = 32  # lines on one track
MAX_DEGREE = 32  # tracks at one station
MAX_NAME = 200  # letters

_LARGEST = 1e12  # of a coordinate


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

    _stations: dict[str, int] = field(default_factory=dict)
    _lines: dict[str, int] = field(default_factory=dict)
    _degree: Counter[int] = field(default_factory=Counter)

    def add_station(self, station: Station, where: str) -> None:
        if self._stations.setdefault(station.key, len(self.stations)) < len(self.stations):
            raise InputError(f"{where} has the id of an earlier one; give each its own")
        _check_count(len(self._stations), MAX_STATIONS, "the network has", "stations")
        _check_count(len(station.name), MAX_NAME, f"the name of {where} has", "letters")
        self.stations.append(station)

    def add_line(self, line: Line) -> int:
        """The line's number. Its first mention counts."""
        if self._lines.setdefault(line.key, len(self.lines)) == len(self.lines):
            _check_count(len(self._lines), MAX_LINES, "the network has", "lines")
            _check_count(len(line.name), MAX_NAME, f"line {shown(line.key)} has", "letters")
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
        _check_count(len(numbers), MAX_ABREAST, f"{where} has", "lines")
        _check_count(len(self.tracks) + 1, MAX_TRACKS, "the network has", "edges")
        for v in (tail, head):
            self._degree[v] += 1
            at = f"station {shown(self.stations[v].key)} has"
            _check_count(self._degree[v], MAX_DEGREE, at, "edges")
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


def name_of(properties: Json, keys: Iterable[str], where: str) -> str:
    """The first of these properties that is filled in."""
    for key in keys:
        value = "" if properties.get(key) is None else properties[key]
        if name := " ".join(key_of(value, f'the "{key}" of {where}').split()):
            return name
    return ""


def line_of(entry: object, where: str) -> Line:
    """From an id alone, or from an object with `id`, `label` and `color`."""
    properties = entry if isinstance(entry, dict) else {"id": entry}
    where = f"a line of {where}"
    name = name_of(properties, ("label", "name", "id"), where)
    key = properties.get("id")
    key = key_of((name or None) if key is None else key, f"the id of {where}")
    return Line(key, name, properties.get("color", properties.get("colour")), properties)


def place_of(x: object, y: object, where: str) -> Place:
    return _coordinate(x, where), _coordinate(y, where)


def object_of(value: object, what: str) -> Json:
    """A missing object is an empty one."""
    if value is not None and not isinstance(value, dict):
        raise InputError(f"{what} must be an object, not {shown(value)}")
    return value or {}


def list_of(value: object, what: str) -> list[Any]:
    """A missing list is an empty one."""
    if value is not None and not isinstance(value, list):
        raise InputError(f"{what} must be a list, not {shown(value)}")
    return value or []


def shown(value: object) -> str:
    text = json.dumps(value, ensure_ascii=False)
    return text if len(text) <= 60 else f"{text[:57]}..."


def _coordinate(value: object, where: str) -> float:
    """Spreadsheets and converters often put numbers in quotes."""
    number = math.nan
    if isinstance(value, str | int | float) and not isinstance(value, bool):
        try:
            number = float(value)
        except (ValueError, OverflowError):
            number = math.nan
    if not abs(number) <= _LARGEST:
        raise InputError(
            f"{where} has the coordinate {shown(value)}; it must be a number such as 13.4, "
            f"at most {_LARGEST:g}"
        )
    return number


def _check_count(count: int, limit: int, subject: str, things: str) -> None:
    if count > limit:
        raise InputError(f"{subject} more than {limit:,} {things}, which is the limit")
