"""GeoJSON line graphs, as LOOM writes them: a Point a station, and a LineString an edge."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.metro.network import (
    Json,
    Network,
    Place,
    Station,
    key_of,
    line_of,
    list_of,
    name_of,
    object_of,
    place_of,
    shown,
)
from nx_orthocompact.adapters.metro.projection import in_degrees
from nx_orthocompact.model.errors import InputError

_NAMES = "station_label", "name", "label"
_GEOGRAPHIC = re.compile(r"CRS:?8[34]|EPSG:+4[0-9]{3}\b", re.I)


def read(document: Json) -> Network:
    network = Network(properties=object_of(document.get("properties"), '"properties"'))
    features = list(_features(document))
    for kind, feature, where in features:
        if kind == "Point":
            network.add_station(_station(feature, where), where)
    if not network.stations:
        raise InputError("there is no Point feature; a line graph has one for each station")
    if not any(station.stop for station in network.stations):
        network.stations = [station._replace(stop=True) for station in network.stations]
    for kind, feature, where in features:
        if kind == "LineString":
            _add_track(network, feature, where)
    if others := [where for kind, _, where in features if kind not in ("Point", "LineString")]:
        more = f", nor are {len(others) - 1} more" if others[1:] else ""
        warn(f"{others[0]} is not drawn{more}: only Point and LineString features are")
    system = document.get("crs")
    if not system or _GEOGRAPHIC.search(str(system)):
        network.degrees = in_degrees(network.stations, presumed=True)
    return network


def rewritten(document: Json, places: Sequence[Place], routes: Sequence[Sequence[Place]]) -> Json:
    """The same document with new coordinates, and without the bounding boxes of the old."""
    coordinates: dict[object, Iterator[Any]] = {"Point": iter(places), "LineString": iter(routes)}
    features = []
    for kind, feature, _ in _features(document):
        if kind in coordinates:
            geometry = _unboxed(feature["geometry"]) | {"coordinates": next(coordinates[kind])}
            feature = _unboxed(feature) | {"geometry": geometry}
        features.append(feature)
    return _unboxed(document) | {"features": features}


def written(network: Network, places: Sequence[Place], routes: Sequence[Sequence[Place]]) -> Json:
    """A line graph for a network that came from another kind of file."""
    features = []
    for station, place in zip(network.stations, places):
        label = {"station_label": station.name} if station.name else {}
        stop = {"station_id": station.key} if station.stop else {}
        features.append(_feature("Point", place, stop | label | station.properties))
    lines = [{"label": line.name} | line.properties for line in network.lines]
    for track, route in zip(network.tracks, routes):
        tail, head = (network.stations[v].properties["id"] for v in (track.tail, track.head))
        own = {"from": tail, "to": head, "lines": [lines[line] for line in track.lines]}
        features.append(_feature("LineString", route, track.properties | own))
    return {"type": "FeatureCollection", "properties": network.properties, "features": features}


def _feature(kind: str, coordinates: object, properties: Json) -> Json:
    geometry = {"type": kind, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _unboxed(member: Json) -> Json:
    return {key: value for key, value in member.items() if key != "bbox"}


def _features(document: Json) -> Iterator[tuple[str, Json, str]]:
    """Each with the type of its geometry, and the words for it in a message."""
    for i, entry in enumerate(list_of(document["features"], '"features"'), 1):
        feature, where = object_of(entry, f"feature {i}"), f"feature {i}"
        properties = object_of(feature.get("properties"), f"the properties of {where}")
        if (key := properties.get("id", feature.get("id"))) is not None:
            where += f" (id {shown(key)})"
        geometry = object_of(feature.get("geometry"), f"the geometry of {where}")
        yield str(geometry.get("type")), feature, where


def _station(feature: Json, where: str) -> Station:
    properties = feature.get("properties") or {}
    key = key_of(properties.get("id", feature.get("id")), f"the id of {where}")
    name = name_of(properties, _NAMES, where)
    stop = bool(name) or properties.get("station_id") not in (None, "")
    barred = frozenset(_barred(properties, f'the "excluded_conn" of {where}'))
    place = _position(feature["geometry"].get("coordinates"), where)
    return Station(key, place, name, stop, properties, barred)


def _barred(properties: Json, what: str) -> Iterator[tuple[str, str, str]]:
    for entry in list_of(properties.get("excluded_conn"), what):
        line, a, b = (
            key_of(object_of(entry, f"each of {what}").get(key), f'"{key}" in {what}')
            for key in ("line", "node_from", "node_to")
        )
        yield line, a, b


def _add_track(network: Network, feature: Json, where: str) -> None:
    properties = feature.get("properties") or {}
    points = list_of(feature["geometry"].get("coordinates"), f"the coordinates of {where}")
    course = [_position(point, where) for point in points]
    entries = list_of(properties.get("lines"), f'the "lines" of {where}')
    ends = {name: properties.get(name) for name in ("from", "to")}
    lines = (line_of(entry, where) for entry in entries)
    network.add_track(ends, lines, course, properties, where)


def _position(value: object, where: str) -> Place:
    if not isinstance(value, list) or len(value) < 2:
        raise InputError(f"{where} has the position {shown(value)}; it must be [x, y]")
    return place_of(value[0], value[1], where)
