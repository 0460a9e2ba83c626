"""The features of GeoJSON files (RFC 7946)."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Json, shown
from nx_orthocompact.adapters.metro.reading.values import list_of, object_of, place_of
from nx_orthocompact.model.errors import InputError

LINES = "LineString", "MultiLineString"

_GEOGRAPHIC = re.compile(r"CRS:?8[34]|EPSG:+(4[0-9]{3}|7844)\b", re.I)


class Feature(NamedTuple):
    kind: str  # the type of its geometry
    geometry: Json
    properties: Json
    key: object  # its id, or None
    file: str  # empty if there is only one
    where: str  # the words for it in a message

    def place(self) -> Place:
        """Of a Point."""
        return _position(self.geometry.get("coordinates"), self.where)

    def paths(self) -> list[list[Place]]:
        """The positions of each part: a line, the outer ring of a polygon, or points."""
        what = f"the coordinates of {self.where}"
        parts = list_of(self.geometry.get("coordinates"), what)
        if self.kind == "Point":
            parts = [[parts]] if parts else []
        elif self.kind in ("LineString", "MultiPoint"):
            parts = [parts]
        elif self.kind == "Polygon":
            parts = parts[:1]
        elif self.kind == "MultiPolygon":
            parts = [ring for polygon in parts for ring in list_of(polygon, what)[:1]]
        paths = ([_position(p, self.where) for p in list_of(part, what)] for part in parts)
        return [path for path in paths if path]

    def members(self) -> Iterator["Feature"]:
        """Itself, or each geometry in its GeometryCollection."""
        pending = [self.geometry]
        while pending:
            geometry = object_of(pending.pop(), f"each geometry of {self.where}")
            if (kind := str(geometry.get("type"))) == "GeometryCollection":
                pending += list_of(geometry.get("geometries"), f"the parts of {self.where}")[::-1]
            else:
                yield self._replace(kind=kind, geometry=geometry)


def features_of(document: Json, file: str = "") -> Iterator[Feature]:
    single = "features" not in document
    entries = [document] if single else list_of(document["features"], f'"features" {file}'.strip())
    for i, entry in enumerate(entries, 1):
        where = f"feature {i} of {file}" if file else f"feature {i}"
        feature = object_of(entry, where)
        if "attributes" in feature and "properties" not in feature:
            raise InputError(f"{where} is Esri JSON; export the layer as GeoJSON")
        properties = object_of(feature.get("properties"), f"the properties of {where}")
        key = feature.get("id") if properties.get("id") is None else properties["id"]
        if key is not None:
            where += f" (id {shown(key)})"
        geometry = object_of(feature.get("geometry"), f"the geometry of {where}")
        yield Feature(str(geometry.get("type")), geometry, properties, key, file, where)


def is_projected(documents: Sequence[Json]) -> bool:
    """Does a `crs`, which GeoJSON had before RFC 7946, name something other than degrees?"""
    return any(own.get("crs") and not _GEOGRAPHIC.search(str(own["crs"])) for own in documents)


def _position(value: object, where: str) -> Place:
    if not isinstance(value, list) or len(value) < 2:
        raise InputError(f"{where} has the position {shown(value)}; it must be [x, y]")
    return place_of(value[0], value[1], where)
