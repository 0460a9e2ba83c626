"""GeoJSON as open-data portals give it: stations and lines that do not refer to one another."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby
from pathlib import PurePath
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import (
    MAX_LINES,
    MAX_STATIONS,
    Json,
    Line,
    Network,
    Station,
    check_count,
    listed,
    shown,
)
from nx_orthocompact.adapters.metro.projection import Projection, in_degrees
from nx_orthocompact.adapters.metro.reading import properties
from nx_orthocompact.adapters.metro.reading.features import LINES, Feature
from nx_orthocompact.adapters.metro.reading.selection import chosen, key_among
from nx_orthocompact.adapters.metro.reading.snapping import (
    Pass,
    Piece,
    hops_along,
    loose_ends,
    passes,
)
from nx_orthocompact.adapters.metro.reading.stations import gathered, station_of, usual_step
from nx_orthocompact.adapters.metro.reading.tracks import Service, network_of
from nx_orthocompact.model.errors import InputError

NO_LINES = "there are stations but no lines; if those are in another file, name both"

MAX_POINTS = 10 * MAX_STATIONS  # before those of one station are joined
MAX_PIECES = 50_000

# Of the usual step between stations.
_REACH = 0.35  # a point further than this from every line is no station
_NEAR = 0.06  # a station serves the lines that are at most this much further than the nearest
_TERMINUS = 0.25  # and a line that ends this near to it

_AGREED = 0.8  # the share of a property's mentions of lines that must fit the geometry
_OUTLINES = "Polygon", "MultiPolygon"
_NO_STATIONS = {"subway_entrance", "train_station_entrance", "switch", "signal", "buffer_stop"}


class _Course(NamedTuple):
    line: Line
    paths: list[list[Place]]


def read(features: Sequence[Feature], projected: bool, options: Options) -> Network:
    members = [member for feature in features for member in feature.members()]
    # Stations are points, or else the outlines of their buildings.
    kinds = ("Point", "MultiPoint") if any("Point" in f.kind for f in members) else _OUTLINES
    stops = _stops([f for f in members if f.kind in kinds], options)
    if not stops:
        raise InputError("there is no Point feature; name the file of stations too")
    courses = _courses([f for f in members if f.kind in LINES], options)
    if not courses:
        raise InputError(NO_LINES)
    if others := [f.where for f in members if f.kind not in (*kinds, *LINES)]:
        warn(f"left out, as neither stations nor lines: {listed(others, 3)}")
    degrees = not projected and in_degrees(stops, presumed=True)
    projection = Projection(stops, degrees)

    def plane(places: Sequence[Place]) -> list[complex]:
        return [complex(*projection.forward(place)) for place in places]

    at = plane([stop.place for stop in stops])
    step = usual_step(stops, at, degrees)
    pieces = [[Piece(plane(path), step) for path in course.paths] for course in courses]
    near: list[dict[int, Pass]] = [{} for _ in stops]  # by stop and line
    for line, own in enumerate(pieces):
        for found in sorted(passes(at, own, _REACH * step), reverse=True):
            near[found.point][line] = found
    groups = _grouped(stops, at, near, step)
    stations = _with_ids([station_of([stops[i] for i in group]) for group in groups])
    feet, beside = _calls(stops, groups, near, courses, pieces, step)
    names = [[course.line.name, course.line.key] for course in courses]
    wanted = chosen(names, options.routes) if options.routes else range(len(courses))
    services = [
        Service(courses[i].line, hops_along(pieces[i], feet[i], step), beside=beside[i])
        for i in wanted
    ]
    if not any(service.hops for service in services):
        raise InputError("no line passes two stations; have both the same system of coordinates?")
    if idle := [shown(service.line.name) for service in services if not service.hops]:
        warn(f"left out, as they pass fewer than two stations: the lines {listed(idle)}")
    served = {v for service in services for pair in service.hops for v in pair}
    kept = {i for v in served for i in groups[v]}
    lost = [stop for i, stop in enumerate(stops) if i not in kept]
    if lost and not options.routes:
        names_lost = (shown(stop.name) if stop.name else stop.key for stop in lost)
        warn(f"left out, as they are no named station on a line: {listed(names_lost)}")
    at = plane([station.place for station in stations])
    return network_of(stations, at, [service for service in services if service.hops], degrees)


def _by_file(features: Sequence[Feature]) -> Iterator[tuple[list[Feature], list[Json]]]:
    """Each file has its own names for properties."""
    for _, group in groupby(features, lambda feature: feature.file):
        own = list(group)
        yield own, [properties.flattened(feature.properties) for feature in own]


def _named(wanted: str | None, features: Sequence[Feature], things: str) -> list[str]:
    records = (properties.flattened(feature.properties) for feature in features)
    return [key_among(wanted, records, things)] if wanted and features else []


def _stops(features: Sequence[Feature], options: Options) -> list[Station]:
    """Their keys are the words for them in a message, until `_with_ids`."""
    given, stops = _named(options.station_name, features, "stations"), []
    for own, records in _by_file(features):
        usual = properties.ranked(records, properties.STATION_NAMES) or properties.wordiest(records)
        for feature, record in zip(own, records):
            name = next(
                filter(None, (properties.text_of(record.get(k)) for k in given + usual[:2])), ""
            )
            if properties.text_of(record.get("railway")) in _NO_STATIONS:
                continue
            kept = feature.properties | ({} if feature.key is None else {"id": feature.key})
            for path in feature.paths():
                middle = tuple((min(axis) + max(axis)) / 2 for axis in zip(*path))
                for x, y in [middle] if feature.kind in _OUTLINES else path:
                    stops.append(Station(feature.where, (x, y), name, True, kept))
            check_count(len(stops), MAX_POINTS, "there are", "points")
    if stops and not any(stop.name for stop in stops):
        warn(f"the stations have no names; {_advice('--station-name', features)}")
    return stops


def _courses(features: Sequence[Feature], options: Options) -> list[_Course]:
    """Features of one name are one line, and so are those without a name that have one colour."""
    given, painted = (_named(k, features, "lines") for k in (options.line_name, options.line_color))
    courses: dict[str, _Course] = {}
    several, count = len({feature.file for feature in features}) > 1, 0
    for own, records in _by_file(features):
        keys = given + properties.ranked(records, properties.LINE_NAMES)
        texts = [
            next(filter(None, (properties.texts_of(r.get(k)) for k in keys)), []) for r in records
        ]
        names = properties.line_names(texts, as_they_are=bool(given))
        # The colour of a stretch that lines share is that of none of them.
        for feature, record, lines in zip(own, records, names):
            colour = properties.colour_of(record) if len(lines) < 2 else None
            for key in painted if len(lines) < 2 else ():
                colour = properties.as_colour(record.get(key)) or record.get(key) or colour
            paths = [path for path in feature.paths() if len(set(path)) > 1]
            unnamed = PurePath(feature.file).stem if several and not keys else ""
            for name in (lines or [unnamed]) if paths else ():
                key = properties.line_key(name) or str(colour or "line")
                line, earlier = courses.setdefault(key, _Course(Line(key, name, None, {}), []))
                earlier += paths
                courses[key] = _Course(line._replace(colour=line.colour or colour), earlier)
                check_count(len(courses), MAX_LINES, "the network has", "lines")
                check_count(count := count + len(paths), MAX_PIECES, "the lines have", "pieces")
    if courses and not any(line.name for line, _ in courses.values()):
        warn(f"the lines have no names; {_advice('--line-name', features)}")
    return [
        _Course(Line(key, name, colour or properties.colour_in(name), {"id": key}), paths)
        for (key, name, colour, _), paths in courses.values()
    ]


def _advice(flag: str, features: Sequence[Feature]) -> str:
    keys = listed((key for feature in features for key in feature.properties), 12)
    return (
        f"say with {flag} which property holds them: {keys}" if keys else "they have no properties"
    )


def _grouped(
    stops: Sequence[Station], at: Sequence[complex], near: Sequence[Mapping[int, Pass]], step: float
) -> list[list[int]]:
    """The stops of each station. Among named ones, a point without a name is no station."""
    placed = sorted((i for i, own in enumerate(near) if own), key=lambda i: not stops[i].name)
    lines = [[min(near[i], key=near[i].__getitem__)] for i in placed]
    groups = gathered([stops[i] for i in placed], [at[i] for i in placed], lines, step)
    groups = [[placed[k] for k in group] for group in groups]
    return [group for group in groups if stops[group[0]].name] or groups


def _with_ids(stations: Sequence[Station]) -> list[Station]:
    """Its own id where each has one, and else its name."""
    keys = [properties.text_of(station.properties.get("id")) for station in stations]
    if not all(keys) or len(set(keys)) < len(keys):
        keys = [station.name or "station" for station in stations]
    taken: Counter[str] = Counter()
    for i, key in enumerate(keys):
        while taken[keys[i]]:
            taken[key] += 1
            keys[i] = f"{key} ({taken[key]})"
        taken[keys[i]] += 1
    return [station._replace(key=key) for station, key in zip(stations, keys)]


def _calls(
    stops: Sequence[Station],
    groups: Sequence[Sequence[int]],
    near: Sequence[Mapping[int, Pass]],
    courses: Sequence[_Course],
    pieces: Sequence[Sequence[Piece]],
    step: float,
) -> tuple[list[dict[int, complex]], list[set[int]]]:
    """By line: where it stops for each of its stations, and the stations that it runs close by."""
    stated = _stated(stops, near, {course.line.key: i for i, course in enumerate(courses)})
    lists = [[stated[i] for i in group if i in stated] for group in groups]
    said = [set().union(*(lines for lines, _ in own)) for own in lists]
    # A list rules a line out only in a file whose lists can hold several, and hold that one.
    known = set().union(*said) if any(len(lines) > 1 for lines in said) else set()
    feet: list[dict[int, complex]] = [{} for _ in courses]
    beside: list[set[int]] = [set() for _ in courses]
    open_to: list[dict[int, complex]] = [{} for _ in courses]
    for v, group in enumerate(groups):
        whole = lists[v] and all(complete for _, complete in lists[v])
        barred = known - said[v] if whole and any(said[v] & near[i].keys() for i in group) else ()
        for i in group:
            nearest = min(near[i].values()).distance
            for line, found in near[i].items():
                close = found.distance <= nearest + _NEAR * step
                beside[line] |= {v} if close else set()
                if line not in barred:
                    (feet if close or line in said[v] else open_to)[line].setdefault(v, found.foot)
                    if found.distance > _TERMINUS * step:
                        open_to[line].pop(v, None)
    for line, own in enumerate(pieces):
        places = open_to[line] | feet[line]
        for end in loose_ends(own, step) if open_to[line] else ():
            v = min(places, key=lambda v: abs(places[v] - end))
            if abs(places[v] - end) <= _NEAR * step:
                feet[line][v] = places[v]
    return feet, beside


def _stated(
    stops: Sequence[Station], near: Sequence[Mapping[int, Pass]], lines: Mapping[str, int]
) -> dict[int, tuple[set[int], bool]]:
    """By stop, the lines that it says it has, and whether all that it says was understood.

    Any property will do that names lines for most stops, where those lines really are.
    """
    found: dict[str, dict[int, tuple[set[int], bool]]] = defaultdict(dict)
    for i, stop in enumerate(stops):
        for key, value in properties.flattened(stop.properties).items() if near[i] else ():
            keys, complete = properties.mentions(value, lines)
            if keys and properties.text_of(value) != stop.name:
                found[key][i] = {lines[key] for key in keys}, complete

    def score(stated: Mapping[int, tuple[set[int], bool]]) -> int:
        fits = [line in near[i] for i, (own, _) in stated.items() for line in own]
        return sum(fits) * (sum(fits) >= _AGREED * len(fits) and 2 * len(stated) > placed)

    placed = sum(map(bool, near))
    best = max(found.values(), key=score, default={})
    return best if score(best) else {}
