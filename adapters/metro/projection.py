"""From a file's coordinates to the plane, and from a schematic back to them.

Mercator's projection keeps bearings, and takes a right-angled map back to parallels and meridians.
"""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from statistics import median

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Station, shown
from nx_orthocompact.model.errors import InputError

_RADIUS = 6_371_000  # metres
_POLE = 89.9
_REGION = 5  # degrees: what a city's network spans at most
_WORLD = 10_000  # the width of the world, in lists made from OpenStreetMap
_SURVEYED = 7  # decimals of a degree in OpenStreetMap


def in_degrees(stations: Sequence[Station], presumed: bool) -> bool:
    """Are these longitudes and latitudes? Unless that is `presumed`, they must look like a city."""
    inside = [station.place for station in stations if _on_earth(station.place)]
    if len(inside) == len(stations):
        return presumed or _is_region(inside)
    swapped = [station.place[::-1] for station in stations]
    if len(inside) > len(stations) / 2 and len(inside) > 2:
        mistaken = _is_region(inside)
    else:
        mistaken = presumed and all(map(_on_earth, swapped)) and _is_region(swapped)
    if mistaken:
        stray = next(station for station in stations if not _on_earth(station.place))
        raise InputError(
            f"station {shown(stray.key)} is at {shown(stray.place)}, which is not on the globe; "
            "give the longitude first, then the latitude"
        )
    return False


def on_world_image(places: Sequence[Place]) -> bool:
    """Are these pixels of an image of the world, as transit-map's lists from OpenStreetMap have?

    Their y grows southwards, and the file does not say so. But every x goes back to a longitude
    with OpenStreetMap's seven decimals, which other numbers with endless decimals do not.
    """
    xs = [x for x, _ in places]
    if not all(0 < x < _WORLD and abs(x - surveyed(x)) < 1e-10 for x in xs):
        return False
    return any(min(abs(x - round(x, _SURVEYED)), abs(x - surveyed(x, 6))) > 1e-9 for x in xs)


def surveyed(x: float, decimals: int = _SURVEYED) -> float:
    """The nearest x on that image whose longitude has so many decimals."""
    return round(x * 360 / _WORLD, decimals) * _WORLD / 360


class Projection:
    """Degrees become metres from the middle of the network; other coordinates stay as they are."""

    def __init__(self, stations: Sequence[Station], degrees: bool) -> None:
        self._degrees = degrees
        self._places = [station.place for station in stations]
        if self._degrees:
            west, span = _longitudes(self._places)
            self._middle = west + span / 2, median(y for _, y in self._places)
            self._scale = _RADIUS * math.cos(math.radians(self._middle[1]))

    def forward(self, place: Place) -> Place:
        if not self._degrees:
            return place
        east = math.radians(_wrapped(place[0] - self._middle[0]))
        return self._scale * east, self._scale * (_northing(place[1]) - _northing(self._middle[1]))

    def backward(self, place: Place) -> Place:
        if not self._degrees:
            return place
        longitude = _wrapped(self._middle[0] + math.degrees(place[0] / self._scale))
        northing = place[1] / self._scale + _northing(self._middle[1])
        return round(longitude, 12), round(math.degrees(math.atan(math.sinh(northing))), 12)

    def laid_over(self, points: Sequence[Place]) -> Callable[[Place], Place]:
        """What lays a schematic with these points over the city, at the city's size."""
        (x, y), size = _extent([*map(self.forward, self._places)])
        (u, v), own = _extent(points)
        scale = size / own if size and own else 1.0
        return lambda p: self.backward((x + scale * (p[0] - u), y + scale * (p[1] - v)))


def _extent(points: Sequence[Place]) -> tuple[Place, float]:
    """The middle and the longer side of the bounding box."""
    xs, ys = zip(*points)
    middle = (min(xs) + max(xs)) / 2, (min(ys) + max(ys)) / 2
    return middle, max(max(xs) - min(xs), max(ys) - min(ys))


def _on_earth(place: Place) -> bool:
    return -180 <= place[0] <= 360 and abs(place[1]) <= _POLE


def _is_region(places: Sequence[Place]) -> bool:
    latitudes = [y for _, y in places]
    return max(_longitudes(places)[1], max(latitudes) - min(latitudes)) <= _REGION


def _longitudes(places: Sequence[Place]) -> tuple[float, float]:
    """The western end and the length of the shortest arc that holds them all."""
    around = sorted(x % 360 for x, _ in places)
    gap, west = max((b - a, b) for a, b in pairwise([around[-1] - 360, *around]))
    return west, 360 - gap


def _wrapped(longitude: float) -> float:
    return (longitude + 180) % 360 - 180


def _northing(latitude: float) -> float:
    return math.asinh(math.tan(math.radians(max(-_POLE, min(_POLE, latitude)))))
