"""GeoJSON line graphs, as LOOM writes them: a Point a station, and a LineString a track."""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise
from typing import Any

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Json, Network, Station, key_of
from nx_orthocompact.adapters.metro.projection import in_degrees
from nx_orthocompact.adapters.metro.reading.features import LINES, Feature, features_of
from nx_orthocompact.adapters.metro.reading.values import line_of, list_of, name_of, object_of
from nx_orthocompact.model.errors import InputError

_NAMES = "station_label", "name", "label"


def is_line_graph(features: Sequence[Feature]) -> bool:
    """Do the lines name their ends by the points' ids? "from" and "to" may also be mere names."""
    ids = [_as_key(feature.key) for feature in features if feature.kind == "Point"]
    known = set(ids) - {None}
    ends = [
        _as_key(feature.properties.get(end)) in known
        for feature in features
        if feature.kind == "LineString" or _is_track(feature)
        for end in ("from", "to")
    ]
    if any(feature.kind in LINES for feature in features) and not ends:
        return False
    return 2 * sum(ends) >= len(ends) if ends else bool(ids) and len(known) == len(ids)


def read(features: Sequence[Feature], properties: Json, projected: bool) -> Network:
    network = Network(properties=properties)
    for feature in features:
        if feature.kind == "Point":
            network.add_station(_station(feature), feature.where)
    if not any(station.stop for station in network.stations):
        network.stations = [station._replace(stop=True) for station in network.stations]
    for feature in filter(_is_track, features):
        own, where = feature.properties, feature.where
        lines = (line_of(e, where) for e in list_of(own.get("lines"), f'the "lines" of {where}'))
        course = [place for path in feature.paths() for place in path]
        network.add_track({end: own.get(end) for end in ("from", "to")}, lines, course, own, where)
    if others := [f.where for f in features if f.kind != "Point" and not _is_track(f)]:
        more = f", nor are {len(others) - 1} more" if others[1:] else ""
        warn(f"{others[0]} is not drawn{more}: only stations and the tracks between them are")
    network.degrees = not projected and in_degrees(network.stations, presumed=True)
    return network


def rewritten(
    document: Json, network: Network, places: Sequence[Place], routes: Sequence[Sequence[Place]]
) -> Json:
    """The same document with new coordinates, and without the bounding boxes of the old."""
    new_places, new_routes, features = iter(places), iter(routes), []
    for entry, feature in zip(document["features"], features_of(document)):
        old, new = feature.geometry.get("coordinates"), None
        if feature.kind == "Point":
            new = {"coordinates": [*next(new_places), *(old or ())[2:]]}
        elif _is_track(feature):
            parts = [old] if feature.kind == "LineString" else old
            positions = [position for part in parts or () for position in part or ()]
            new = _line(_with_altitudes(next(new_routes), positions), network.degrees)
        features.append(
            _unboxed(entry) | {"geometry": _unboxed(feature.geometry) | new} if new else entry
        )
    return _unboxed(document) | {"features": features}


def written(network: Network, places: Sequence[Place], routes: Sequence[Sequence[Place]]) -> Json:
    """A line graph for a network that did not come as one."""
    features = []
    for station, place in zip(network.stations, places):
        stop = {"station_id": station.key} if station.stop else {}
        label = {"station_label": station.name} if station.name else {}
        key = {"id": station.key} if station.properties.get("id") is None else {}
        geometry = {"type": "Point", "coordinates": place}
        features.append((geometry, stop | station.properties | label | key))
    lines = [
        line.properties | {"label": line.name} | ({"color": line.colour} if line.colour else {})
        for line in network.lines
    ]
    for track, route in zip(network.tracks, routes):
        tail, head = (features[v][1]["id"] for v in (track.tail, track.head))
        own = {"from": tail, "to": head, "lines": [lines[line] for line in track.lines]}
        features.append((_line(route, network.degrees), track.properties | own))
    return {
        "type": "FeatureCollection",
        **({"crs": network.crs} if network.crs else {}),
        "properties": network.properties,
        "features": [{"type": "Feature", "geometry": g, "properties": p} for g, p in features],
    }


def _is_track(feature: Feature) -> bool:
    """A track that crosses the antimeridian comes in two parts."""
    ended = {"from", "to"} <= feature.properties.keys()
    return feature.kind == "LineString" or (feature.kind == "MultiLineString" and ended)


def _as_key(value: object) -> str | None:
    try:
        return key_of(value, "")
    except InputError:
        return None


def _station(feature: Feature) -> Station:
    properties, where = feature.properties, feature.where
    key = key_of(feature.key, f"the id of {where}")
    name = name_of(properties, _NAMES, where)
    stop = bool(name) or properties.get("station_id") not in (None, "")
    barred = frozenset(_barred(properties, f'the "excluded_conn" of {where}'))
    passing = properties.get("not_serving")
    keys = filter(None, map(_as_key, passing)) if isinstance(passing, list) else ()
    return Station(key, feature.place(), name, stop, properties, barred, frozenset(keys))


def _barred(properties: Json, what: str) -> Iterator[tuple[str, str, str]]:
    for entry in list_of(properties.get("excluded_conn"), what):
        line, a, b = (
            key_of(object_of(entry, f"each of {what}").get(key), f'"{key}" in {what}')
            for key in ("line", "node_from", "node_to")
        )
        yield line, a, b


def _with_altitudes(route: Sequence[Place], old: Sequence[list[Any]]) -> Sequence[Sequence[float]]:
    """A track that had altitudes keeps those of its ends, with an even slope between."""
    ends = [position[2] for position in (*old[:1], *old[-1:]) if position[2:]]
    if len(ends) < 2 or not all(isinstance(z, int | float) and abs(z) < 1e12 for z in ends):
        return route
    steps = (math.hypot(math.remainder(q[0] - p[0], 360), q[1] - p[1]) for p, q in pairwise(route))
    along = list(accumulate(steps, initial=0.0))
    slope = (ends[1] - ends[0]) / (along[-1] or 1)
    heights = [ends[0], *(round(ends[0] + slope * far, 3) for far in along[1:-1]), ends[1]]
    return [(*place, height) for place, height in zip(route, heights)]


def _line(route: Sequence[Sequence[float]], degrees: bool) -> Json:
    """Cut at the antimeridian, or a viewer would draw it the long way round the globe."""
    parts = [[route[0]]]
    for p, q in pairwise(route):
        if degrees and abs(q[0] - p[0]) > 180:
            edge = math.copysign(180, p[0])
            share = (edge - p[0]) / (q[0] + 2 * edge - p[0] or 1)
            rest = [a + (b - a) * share for a, b in zip(p[1:], q[1:])]
            parts[-1].append((edge, *rest))
            parts.append([(-edge, *rest)])
        parts[-1].append(q)
    if parts[1:]:
        return {"type": "MultiLineString", "coordinates": parts}
    return {"type": "LineString", "coordinates": parts[0]}


def _unboxed(member: Json) -> Json:
    return {key: value for key, value in member.items() if key != "bbox"}
