"""GTFS timetables (gtfs.org) as a network: routes become lines, and trips show their tracks."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby, pairwise

from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Line, Network, Station, listed, shown
from nx_orthocompact.adapters.metro.projection import Projection
from nx_orthocompact.adapters.metro.reading.gtfs.routes import (
    Route,
    as_lines,
    colour_of,
    routes_of,
    wanted_routes,
)
from nx_orthocompact.adapters.metro.reading.gtfs.tables import Feed
from nx_orthocompact.adapters.metro.reading.gtfs.timetable import patterns_of
from nx_orthocompact.adapters.metro.reading.stations import (
    gathered,
    station_of,
    usual_step,
    without_platform,
)
from nx_orthocompact.adapters.metro.reading.tracks import Hop, Service, hop, network_of
from nx_orthocompact.model.errors import InputError

Trips = list[tuple[list[int], float]]  # the stations of each, and how often it runs

_BRIEF = 12  # letters, in which a line can show the names of both its directions
_RARE = 0.04  # of the runs on a line's busiest hop: below it, a hop is a diversion or a depot run


def read(feeds: Sequence[Feed], options: Options) -> Network:
    routes = [route for i, feed in enumerate(feeds) for route in routes_of(feed, i)]
    groups = as_lines(wanted_routes(routes, options.routes))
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
    trips = [[([station[s] for s in calls], n) for calls, n in own.items()] for own in runs]
    services, idle, thinned = [], [], []
    for route, own in _both_ways([group[0] for group in groups], trips):
        hops, whole = _regular(own)
        key = f"{route.feed + 1}:{route.key}" if feeds[1:] else route.key
        if hops:
            own_line = Line(key, route.name, colour_of(route), {**route.row, "id": key})
            services.append(Service(own_line, hops, route.mode))
        idle += [] if hops else [route.name]
        thinned += [] if whole else [route.name]
    if not services:
        raise InputError("no trip of the chosen routes calls at two stations in stop_times.txt")
    if idle:
        warn(f"left out, as no trip of theirs calls at two stations: the routes {listed(idle)}")
    if thinned:
        warn(f"left out: rare trips, such as diversions, on the routes {listed(thinned)}")
    return network_of(stations, at, services, degrees=True)


def _both_ways(routes: Sequence[Route], trips: Sequence[Trips]) -> list[tuple[Route, Trips]]:
    """A route that runs only one way is one line with the route that runs back, by any name."""
    lines: list[tuple[Route, Trips]] = []
    waiting: dict[object, int] = {}
    for route, own in zip(routes, trips):
        ahead = frozenset(pair for calls, _ in own for pair in pairwise(calls))
        back = frozenset((w, v) for v, w in ahead)
        kind = route.feed, route.mode, colour_of(route)
        if (kind, back) in waiting:
            first, earlier = lines[i := waiting.pop((kind, back))]
            both = f"{first.name} / {route.name}"
            lines[i] = (
                first._replace(name=both if len(both) <= _BRIEF else first.name),
                earlier + own,
            )
        else:
            if ahead and ahead.isdisjoint(back):
                waiting[kind, ahead] = len(lines)
            lines.append((route, own))
    return lines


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
        wanted = {key for row, _ in rows.values() for key in _parents(row)} - {"", *rows}
    number: dict[str, int] = {}
    for key in sorted(filter(rows.__contains__, called)):
        family = [key]
        for _ in range(2):
            family[:0] = [parent for parent in _parents(rows[family[0]][0]) if parent in rows][:1]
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


def _parents(row: Mapping[str, str]) -> tuple[str, str]:
    """Its parent's id, and the same without the ".0" that pandas adds in a column with gaps."""
    key = row.get("parent_station", "")
    return key, key.removesuffix(".0")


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


def _regular(patterns: Trips) -> tuple[set[Hop], bool]:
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
