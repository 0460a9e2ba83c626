"""The routes of a GTFS feed: which of them are drawn, and which are one line."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import warn
from nx_orthocompact.adapters.metro.network import listed, shown
from nx_orthocompact.adapters.metro.reading.gtfs.tables import Feed
from nx_orthocompact.adapters.metro.reading.selection import chosen
from nx_orthocompact.adapters.metro.reading.shades import SHADES
from nx_orthocompact.adapters.metro.reading.stations import folded
from nx_orthocompact.model.errors import InputError

MAX_ROUTES = 100_000

# By route_type, and by the hundreds of the extended types.
_MODES = {
    "tram": ({0, 5}, {9}),
    "subway": ({1, 12}, {4, 5, 6}),
    "train": ({2}, {1, 3}),
    "funicular": ({7}, {14}),
    "bus": ({3, 11}, {2, 7, 8}),
    "ferry": ({4}, {10, 12}),
    "gondola": ({6}, {13}),
}
_RAIL = "tram", "subway", "train", "funicular"
_BOUND = re.compile(r"[\s_(-]+((north|south|east|west|in|out)bound|[nsew]b)\)?$", re.I)
_COMPASS = re.compile(r"[\s_-]+([NSEW])$")
_OPPOSITE = dict(zip("NSEW", "SNWE"))
_FIRST_WORD = re.compile(r"(?:line |linea |ligne )?([^\W_]+)(?:$|[_:-]| [-–(]| line\b)", re.I)


class Route(NamedTuple):
    feed: int
    key: str
    name: str
    mode: str
    row: dict[str, str]


def routes_of(feed: Feed, number: int) -> Iterator[Route]:
    """Those that have a trip."""
    used: set[str] = set()
    for _, route in feed.rows("trips", ("trip_id", "route_id")):
        used.add(route.strip())
        if len(used) > MAX_ROUTES:
            raise InputError(f"trips.txt has more than {MAX_ROUTES:,} routes, which is the limit")
    for row in feed.records("routes", ("route_id",)):
        if (key := row.get("route_id", "")) and key in used:
            used.remove(key)
            name = row.get("route_short_name") or row.get("route_long_name") or key
            yield Route(number, key, " ".join(name.split()), _mode(row.get("route_type", "")), row)
    if unknown := sorted(used - {""}):
        warn(f"left out, as routes.txt lacks them: the routes {listed(map(shown, unknown))}")


def _mode(route_type: str) -> str:
    code = int(match[0]) if (match := re.match("[0-9]{1,4}", route_type)) else -1
    modes = (mode for mode, (basic, more) in _MODES.items() if code in basic or code // 100 in more)
    return next(modes, "other")


def wanted_routes(routes: Sequence[Route], wanted: Sequence[str]) -> Sequence[Route]:
    if not routes:
        raise InputError("no route in routes.txt has a trip in trips.txt")
    if wanted:
        names = [
            (
                *(route.name, route.key, route.row.get("route_long_name", "")),
                *(_COMPASS.sub("", _BOUND.sub("", route.name[:100])), route.mode),
                *("rail" * (route.mode in _RAIL), "metro" * (route.mode == "subway")),
            )
            for route in routes
        ]
        return [routes[i] for i in chosen(names, wanted)]
    rail = [route for route in routes if route.mode in _RAIL]
    if rail and (others := Counter(route.mode for route in routes if route.mode not in _RAIL)):
        counts = listed(f"{n} {mode} route{'s' * (n > 1)}" for mode, n in others.most_common())
        warn(f"left out, as only rail is drawn unless --routes says otherwise: {counts}")
    return rail or routes


def as_lines(routes: Sequence[Route]) -> list[list[Route]]:
    """Some feeds have a route for each direction, branch or period of one line."""
    names, groups = {route.name for route in routes}, defaultdict(list)
    colours = Counter(name for name, _ in {(route.name, colour_of(route)) for route in routes})
    words = Counter(map(_colour_word, routes))
    for route in routes:
        name = route.name
        if colours[name] > 1:  # then the short name is a brand, such as "Metro"
            name = " ".join(route.row.get("route_long_name", name).split())
        if not route.row.get("route_color") and words[word := _colour_word(route)] > 1 and word:
            name = word  # as in "RED_Zoo to Quay" and "RED_Zoo to Airport"
        elif len(name) < 100:
            way = _COMPASS.search(name)
            paired = way and name[:-1] + _OPPOSITE[way[1]] in names
            name = (_COMPASS if paired else _BOUND).sub("", name) or name
        # "Harbour - Zoo" is the way back of "Zoo - Harbour".
        ends = sorted(re.split(r" (?:to|[-–<>=]+) ", folded(name)))
        key = route.feed, route.row.get("agency_id"), route.mode, colour_of(route), *ends
        groups[key].append(route._replace(name=name))
    return list(groups.values())


def colour_of(route: Route) -> str | None:
    """White is the standard's default, and would not show. Spreadsheets drop leading zeros."""
    code = route.row.get("route_color", "").removeprefix("#").lower()
    code = code.zfill(6) if code.isdigit() else code
    if code in ("", "ffffff"):
        return SHADES.get(folded(_colour_word(route)))
    return f"#{code}" if re.fullmatch("([0-9a-f]{3}){1,2}", code) else code


def _colour_word(route: Route) -> str:
    """The colour that it is called by, as it is written there."""
    matches = map(_FIRST_WORD.match, (route.name, route.row.get("route_long_name", "")))
    return next((match[1] for match in matches if match and folded(match[1]) in SHADES), "")
