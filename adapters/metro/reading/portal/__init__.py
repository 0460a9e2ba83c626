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
from nx_orthocompact.adapters.metro.reading.features import LINES, Feature
from nx_orthocompact.adapters.metro.reading.portal import properties
from nx_orthocompact.adapters.metro.reading.portal.calls import Calls, calls_of
from nx_orthocompact.adapters.metro.reading.portal.snapping import (
    Pass,
    Piece,
    hops_along,
    loose_ends,
    passes,
)
from nx_orthocompact.adapters.metro.reading.selection import chosen, key_among
from nx_orthocompact.adapters.metro.reading.stations import gathered, station_of, usual_step
from nx_orthocompact.adapters.metro.reading.tracks import Service, network_of
from nx_orthocompact.model.errors import InputError

NO_LINES = "there are stations but no lines; if those are in another file, name both"

MAX_POINTS = 10 * MAX_STATIONS  # before those of one station are joined
MAX_PIECES = 50_000

# Of the usual step between stations.
_REACH = 0.35  # a point further than this from every line is no station
_TAIL = 3  # track this far past a line's last station is worth a warning

_MANY = 40  # more names than this, nearly all different, are those of stretches and not of lines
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
    lines, ends = [course.line for course in courses], [loose_ends(own, step) for own in pieces]
    groups = _grouped(stops, at, near, ends, step)
    calls = calls_of(stops, groups, near, lines, ends, step)
    names = [(line.name, line.key) for line in lines]
    services = {
        i: Service(lines[i], hops_along(pieces[i], calls[i].feet, step), beside=calls[i].beside)
        for i in (chosen(names, options.routes) if options.routes else range(len(lines)))
    }
    if not any(service.hops for service in services.values()):
        raise InputError("no line passes two stations; have both the same system of coordinates?")
    if idle := [shown(service.line.name) for service in services.values() if not service.hops]:
        warn(f"left out, as they pass fewer than two stations: the lines {listed(idle)}")
    services = {i: service for i, service in services.items() if service.hops}
    if longer := [shown(lines[i].name) for i in services if _runs_on(ends[i], calls[i], step)]:
        warn(f"left out, as it has no station: track at an end of the lines {listed(longer)}")
    kept = {i for own in services.values() for pair in own.hops for v in pair for i in groups[v]}
    lost = [shown(s.name) if s.name else s.key for i, s in enumerate(stops) if i not in kept]
    if lost and not options.routes:
        warn(f"left out, as they are no named station on a line: {listed(lost)}")
    stations = _with_ids([station_of([stops[i] for i in group]) for group in groups])
    at = plane([station.place for station in stations])
    return network_of(stations, at, list(services.values()), degrees)


def _runs_on(ends: Sequence[complex], calls: Calls, step: float) -> bool:
    return any(all(abs(end - foot) > _TAIL * step for foot in calls.feet.values()) for end in ends)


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
    """Features of one name are one line, unless they state different colours."""
    lines: dict[str, Line] = {}
    paths: dict[str, list[list[Place]]] = defaultdict(list)
    count = 0
    for feature, names, colour in _described(features, options):
        own = [path for path in feature.paths() if len(set(path)) > 1]
        for name in names if own else ():
            key = properties.line_key(name) or str(colour or "line")
            if colour and key in lines and lines[key].colour not in (None, colour):
                key = f"{key} {colour}"
            line = lines.setdefault(key, Line(key, name, colour, {"id": key}))
            lines[key] = line._replace(colour=line.colour or colour)
            paths[key] += own
            check_count(len(lines), MAX_LINES, "the network has", "lines")
            check_count(count := count + len(own), MAX_PIECES, "the lines have", "pieces")
    if lines and not any(line.name for line in lines.values()):
        warn(f"the lines have no names; {_advice('--line-name', features)}")
    return [
        _Course(line._replace(colour=line.colour or properties.colour_in(line.name)), paths[key])
        for key, line in lines.items()
    ]


def _described(
    features: Sequence[Feature], options: Options
) -> Iterator[tuple[Feature, list[str], object]]:
    """Each with the names of its lines, and its colour if it has only one."""
    given, painted = (_named(k, features, "lines") for k in (options.line_name, options.line_color))
    several, strays = len({feature.file for feature in features}) > 1, []
    for own, records in _by_file(features):
        usual = properties.ranked(records, properties.LINE_NAMES)
        keys = given + [key for key in usual if not _names_stretches(key, records)]
        texts = [
            next(filter(None, (properties.texts_of(record.get(key)) for key in keys)), [])
            for record in records
        ]
        named = 2 * sum(map(bool, texts)) > len(texts)
        unnamed = PurePath(own[0].file).stem if several and not keys else ""
        for feature, record, names in zip(own, records, properties.line_names(texts, bool(given))):
            stated = (record.get(key) for key in painted)
            colour = next((properties.as_colour(value) or value for value in stated if value), None)
            colour = None if names[1:] else colour or properties.colour_of(record)
            if record.get("railway") == "platform" or (named and not names and not colour):
                strays.append(feature.where)
            else:
                yield feature, names or [unnamed], colour
    if strays:
        warn(f"left out, as they belong to no line: {listed(strays, 3)}")


def _names_stretches(key: str, records: Sequence[Json]) -> bool:
    """As a "name" does that goes from "Elm St - Zoo" to "Zoo - Harbour"."""
    if key.casefold() not in ("name", "label", "title"):
        return False
    names = properties.line_names([properties.texts_of(r.get(key)) for r in records], False)
    count = len({name for own in names for name in own if len(name) > 6})
    return count > max(_MANY, 0.9 * len(records))


def _advice(flag: str, features: Sequence[Feature]) -> str:
    keys = listed((key for feature in features for key in feature.properties), 12)
    return (
        f"say with {flag} which property holds them: {keys}" if keys else "they have no properties"
    )


def _grouped(
    stops: Sequence[Station],
    at: Sequence[complex],
    near: Sequence[Mapping[int, Pass]],
    ends: Sequence[Sequence[complex]],
    step: float,
) -> list[list[int]]:
    """The stops of each station. Among named ones, a point without a name is no station."""
    placed = sorted((i for i, own in enumerate(near) if own), key=lambda i: not stops[i].name)
    lines = [[min(near[i], key=near[i].__getitem__)] for i in placed]
    termini = {
        k
        for k, (i, (line,)) in enumerate(zip(placed, lines))
        if any(abs(at[i] - end) <= _REACH * step for end in ends[line])
    }
    groups = gathered([stops[i] for i in placed], [at[i] for i in placed], lines, termini, step)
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
