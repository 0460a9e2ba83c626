"""GTFS timetables (gtfs.org) as a network: routes become lines, and trips show their tracks."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Line, Network, Station, listed, shown
from nx_orthocompact.adapters.metro.projection import Projection
from nx_orthocompact.adapters.metro.reading.gtfs.tables import Feed
from nx_orthocompact.adapters.metro.reading.gtfs.timetable import MAX_STOPS, patterns_of
from nx_orthocompact.adapters.metro.reading.selection import chosen
from nx_orthocompact.adapters.metro.reading.stations import (
    folded,
    gathered,
    station_of,
    usual_step,
    without_platform,
)
from nx_orthocompact.adapters.metro.reading.tracks import Hop, Service, hop, network_of
from nx_orthocompact.model.errors import InputError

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
_RARE = 0.04  # of the runs on a line's busiest hop: below it, a hop is a diversion or a depot run
_BOUND = re.compile(r"[\s_(-]+((north|south|east|west|in|out)bound|[nsew]b)\)?$", re.I)
_COMPASS = re.compile(r"[\s_-]+([NSEW])$")
_OPPOSITE = dict(zip("NSEW", "SNWE"))


class _Route(NamedTuple):
    feed: int
    key: str
    name: str
    mode: str
    row: dict[str, str]


def read(feeds: Sequence[Feed], options: Options) -> Network:
    routes = [route for i, feed in enumerate(feeds) for route in _routes(feed, i)]
    groups = _as_lines(_chosen(routes, options.routes))
    stops: list[Station] = []
    runs: list[dict[tuple[int, ...], float]] = [defaultdict(float) for _ in groups]
    transfers: list[tuple[int, int]] = []
    for i, feed in enumerate(feeds):
        lines = {r.key: line for line, group in enumerate(groups) for r in group if r.feed == i}
        patterns = patterns_of(feed, lines) if lines else {}
        called = dict.fromkeys(stop for _, calls in patterns for stop in calls)
        number = _add_stops(feed, called, stops, f"{i + 1}:" if feeds[1:] else "")
        for (line, calls), count in patterns.items():
            runs[line][tuple(number[stop] for stop in calls if stop in number)] += count
        transfers += _transfers(feed, number)
    stations, at, station = _stations(stops, runs, transfers)
    services, thinned = [], []
    for group, own in zip(groups, runs):
        hops, whole = _regular([([station[s] for s in calls], n) for calls, n in own.items()])
        route = group[0]
        key = f"{route.feed + 1}:{route.key}" if feeds[1:] else route.key
        if hops:
            own_line = Line(key, route.name, _colour(route), {**route.row, "id": key})
            services.append(Service(own_line, hops, route.mode))
        thinned += [] if whole else [route.name]
    if not services:
        raise InputError("no trip of the chosen routes calls at two stations in stop_times.txt")
    if idle := [
        group[0].name
        for group, own in zip(groups, runs)
        if all(len({station[s] for s in calls}) < 2 for calls in own)
    ]:
        warn(f"left out, as no trip of theirs calls at two stations: the routes {listed(idle)}")
    if thinned:
        warn(f"left out: rare trips, such as diversions, on the routes {listed(thinned)}")
    return network_of(stations, at, services, degrees=True)


def _routes(feed: Feed, number: int) -> Iterator[_Route]:
    """Those that have a trip."""
    used: set[str] = set()
    for _, route in feed.rows("trips", ("trip_id", "route_id")):
        used.add(route.strip())
        if len(used) > MAX_STOPS:
            raise InputError(f"trips.txt has more than {MAX_STOPS:,} routes, which is the limit")
    for row in feed.records("routes", ("route_id",)):
        if (key := row.get("route_id", "")) and key in used:
            used.remove(key)
            name = row.get("route_short_name") or row.get("route_long_name") or key
            yield _Route(number, key, " ".join(name.split()), _mode(row.get("route_type", "")), row)


def _mode(route_type: str) -> str:
    code = int(match[0]) if (match := re.match("[0-9]{1,4}", route_type)) else -1
    modes = (mode for mode, (basic, more) in _MODES.items() if code in basic or code // 100 in more)
    return next(modes, "other")


def _chosen(routes: Sequence[_Route], wanted: Sequence[str]) -> Sequence[_Route]:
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


def _as_lines(routes: Sequence[_Route]) -> list[list[_Route]]:
    """Some feeds have a route for each direction, branch or period of one line."""
    names, groups = {route.name for route in routes}, defaultdict(list)
    colours = Counter(name for name, _ in {(route.name, _colour(route)) for route in routes})
    for route in routes:
        name = route.name
        if colours[name] > 1:  # then the short name is a brand, such as "Metro"
            name = " ".join(route.row.get("route_long_name", name).split())
        if len(name) < 100:
            way = _COMPASS.search(name)
            paired = way and name[:-1] + _OPPOSITE[way[1]] in names
            name = (_COMPASS if paired else _BOUND).sub("", name) or name
        # "Harbour - Zoo" is the way back of "Zoo - Harbour".
        ends = sorted(re.split(r" (?:to|[-–<>=]+) ", folded(name)))
        key = route.feed, route.row.get("agency_id"), route.mode, _colour(route), *ends
        groups[key].append(route._replace(name=name))
    return list(groups.values())


def _colour(route: _Route) -> str | None:
    """White is the standard's default, and would not show. Spreadsheets drop leading zeros."""
    code = route.row.get("route_color", "").removeprefix("#").lower()
    code = code.zfill(6) if code.isdigit() else code
    if code in ("", "ffffff"):
        return None
    return f"#{code}" if re.fullmatch("([0-9a-f]{3}){1,2}", code) else code


def _add_stops(
    feed: Feed, called: Collection[str], stops: list[Station], prefix: str
) -> dict[str, int]:
    """Add the stations of these stops. Returns the number of each, by its id and its parents'."""
    rows: dict[str, tuple[dict[str, str], Place | None]] = {}
    wanted = set(called)
    for _ in range(3):  # boarding areas, their platforms, and the stations of those
        for row in feed.records("stops", ("stop_id", "stop_lat", "stop_lon")) if wanted else ():
            if row.get("stop_id") in wanted:
                rows.setdefault(row["stop_id"], (row, _place(row, feed.where)))
        wanted = {row.get("parent_station", "") for row, _ in rows.values()} - {"", *rows}
    number: dict[str, int] = {}
    for key in sorted(filter(rows.__contains__, called)):
        family = [key]
        while (parent := rows[family[0]][0].get("parent_station")) in rows and not family[2:]:
            family.insert(0, parent)
        place = next(filter(None, (rows[member][1] for member in family)), None)
        if place and family[0] not in number:
            name = next(filter(None, (rows[member][0].get("stop_name") for member in family)), key)
            name = without_platform(" ".join(name.split()))
            number[family[0]] = len(stops)
            stops.append(Station(prefix + family[0], place, name, True, rows[family[0]][0]))
        if family[0] in number:
            number |= dict.fromkeys(family, number[family[0]])
    if lost := [shown(key) for key in called if key not in number]:
        warn(f"left out, as stops.txt gives no place for them: the stops {listed(lost)}")
    return number


def _place(row: Mapping[str, str], where: str) -> Place | None:
    """None where the feed leaves it out, or has 0, 0 for the same."""
    place = []
    for key, most in (("stop_lon", 360), ("stop_lat", 90)):
        try:
            place.append(float(row.get(key, "0").replace(",", ".")))
        except ValueError:
            place.append(float("nan"))
        if not abs(place[-1]) <= most:
            raise InputError(f"{where} has the {key} {shown(row[key])}; it must be in degrees")
    return (place[0], place[1]) if any(place) and row.keys() >= {"stop_lon", "stop_lat"} else None


def _transfers(feed: Feed, number: Mapping[str, int]) -> set[tuple[int, int]]:
    """Types above 2 say that there is no transfer, or that one stays on board."""
    columns = "from_stop_id", "to_stop_id", "transfer_type"
    return {
        (number[a.strip()], number[b.strip()])
        for a, b, kind in (feed.rows("transfers", (), columns) if "transfers" in feed else ())
        if a.strip() in number and b.strip() in number and kind.strip() in ("", "0", "1", "2")
    }


def _stations(
    stops: Sequence[Station],
    runs: Sequence[Collection[Sequence[int]]],
    transfers: Sequence[tuple[int, int]],
) -> tuple[list[Station], list[complex], dict[int, int]]:
    """The stations, their places in metres, and the station of each stop."""
    if not stops:
        raise InputError("no trip of the chosen routes calls at a stop that stops.txt places")
    projection = Projection(stops, degrees=True)
    at = [complex(*projection.forward(stop.place)) for stop in stops]
    lines: list[set[int]] = [set() for _ in stops]
    for line, own in enumerate(runs):
        for stop in set().union(*own):
            lines[stop].add(line)
    termini = {calls[end] for own in runs for calls in own if calls for end in (0, -1)}
    groups = gathered(stops, at, lines, termini, usual_step(stops, at, degrees=True), transfers)
    stations = [station_of([stops[i] for i in group]) for group in groups]
    at = [complex(*projection.forward(station.place)) for station in stations]
    return stations, at, {stop: v for v, group in enumerate(groups) for stop in group}


def _regular(patterns: Sequence[tuple[Sequence[int], float]]) -> tuple[set[Hop], bool]:
    """The hops of a line, and whether that is all of them.

    A rare hop is kept if its trip serves a station that the line would otherwise lose.
    """
    trips = [
        ({hop(v, w) for v, w in pairwise(v for v, _ in groupby(calls))}, count)
        for calls, count in sorted(patterns, key=lambda pattern: -pattern[1])
    ]
    runs: dict[Hop, float] = defaultdict(float)
    for hops, count in trips:
        for pair in hops:
            runs[pair] += count
    least = _RARE * max(runs.values(), default=0)
    kept = {pair for pair, count in runs.items() if count >= least}
    served = {v for pair in kept for v in pair}
    for hops, _ in trips:
        if not served >= (own := {v for pair in hops for v in pair}):
            kept |= hops
            served |= own
    return kept, len(kept) == len(runs)
