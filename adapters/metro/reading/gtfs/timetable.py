"""Which stops the trips of a GTFS feed call at, and how often."""

from array import array
from collections import Counter
from collections.abc import Mapping
from datetime import date
from itertools import pairwise

import numpy as np

from nx_orthocompact.adapters.metro.network import shown
from nx_orthocompact.adapters.metro.reading.gtfs.tables import Feed
from nx_orthocompact.model.errors import InputError

Pattern = tuple[int, tuple[str, ...]]  # a line, and the stops that one of its trips calls at

# Of the chosen routes. Together they keep the memory under 1 GB.
MAX_TRIPS = 1_000_000
MAX_CALLS = 15_000_000
MAX_STOPS = 100_000
MAX_PATTERN_CALLS = 2_000_000  # in trips that differ

_WEEK = "monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"


def patterns_of(feed: Feed, lines: Mapping[str, int]) -> dict[Pattern, float]:
    """How many times each pattern runs while the feed is valid. `lines` is by route."""
    days, trips, line_of, runs = _days(feed), dict[str, int](), list[int](), list[float]()
    for trip, route, service in feed.rows("trips", ("trip_id", "route_id"), ("service_id",)):
        if route.strip() in lines and trips.setdefault(trip.strip(), len(runs)) == len(runs):
            line_of.append(lines[route.strip()])
            runs.append(days.get(service.strip(), 1.0))
            _check(len(runs), MAX_TRIPS, "trips")
    for number, repeats in _repeats(feed, trips).items():
        runs[number] *= repeats
    ids, trip_of, stop_of = _calls(feed, trips)
    starts = [0, *(np.flatnonzero(trip_of[1:] != trip_of[:-1]) + 1).tolist(), len(trip_of)]
    patterns: dict[Pattern, float] = {}
    size = 0
    for start, end in pairwise(starts if ids else ()):
        number = int(trip_of[start])
        _check(end - start, MAX_PATTERN_CALLS, "calls in one trip")
        pattern = line_of[number], tuple(map(ids.__getitem__, stop_of[start:end].tolist()))
        size += 0 if pattern in patterns else end - start
        _check(size, MAX_PATTERN_CALLS, "calls in trips that differ")
        patterns[pattern] = patterns.get(pattern, 0) + runs[number]
    return patterns


def _calls(feed: Feed, trips: Mapping[str, int]) -> tuple[list[str], np.ndarray, np.ndarray]:
    """The ids of the stops, and the trip and the stop of each call, in the order of travel.

    The rows may come in any order, so all are held, but as 16 bytes each.
    """
    stops: dict[str, int] = {}
    trip_of, stop_of, turns = array("i"), array("i"), array("d")
    columns = ("trip_id", "stop_id", "stop_sequence"), ("pickup_type", "drop_off_type")
    for trip, stop, turn, pickup, drop_off in feed.rows("stop_times", *columns):
        number = trips.get(trip.strip())
        # Nobody gets on or off at a timing point, and a call on demand in an area has no stop.
        if number is None or pickup == drop_off == "1" or not (stop := stop.strip()):
            continue
        try:
            turns.append(float(turn))
        except ValueError:
            message = f"{feed.where} has the stop_sequence {shown(turn)}; it must be a number"
            raise InputError(message) from None
        trip_of.append(number)
        stop_of.append(stops.setdefault(stop, len(stops)))
        if len(turns) > MAX_CALLS or len(stops) > MAX_STOPS:
            _check(len(turns), MAX_CALLS, "rows in stop_times.txt")
            _check(len(stops), MAX_STOPS, "stops")
    order = np.lexsort((np.asarray(turns), np.asarray(trip_of)))
    return list(stops), np.asarray(trip_of)[order], np.asarray(stop_of)[order]


def _days(feed: Feed) -> dict[str, float]:
    """On about how many days each service runs. That tells a weekend's diversion from the rule."""
    days: dict[str, float] = {}
    for row in feed.records("calendar", ("service_id",)) if "calendar" in feed else ():
        try:
            first, last = (date.fromisoformat(row[key]) for key in ("start_date", "end_date"))
        except (KeyError, ValueError):
            first, last = date(2001, 1, 1), date(2001, 12, 31)
        weeks = min(365, (last - first).days + 1) / 7
        days[row.get("service_id", "")] = weeks * sum(row.get(day) == "1" for day in _WEEK)
        _check(len(days), MAX_TRIPS, "services")
    if "calendar_dates" in feed:
        for service, kind in feed.rows("calendar_dates", ("service_id",), ("exception_type",)):
            days[service.strip()] = days.get(service.strip(), 0) + (-1 if "2" in kind else 1)
            _check(len(days), MAX_TRIPS, "services")
    return {service: max(1.0, count) for service, count in days.items()}


def _repeats(feed: Feed, trips: Mapping[str, int]) -> Counter[int]:
    """For a trip that stands for one every few minutes, how many it stands for in a day."""
    repeats: Counter[int] = Counter()
    for row in feed.records("frequencies", ("trip_id",)) if "frequencies" in feed else ():
        try:
            hours = int(row["end_time"].split(":")[0]) - int(row["start_time"].split(":")[0])
            count = 3600 * min(24, hours) // int(row["headway_secs"])
            repeats[trips[row["trip_id"]]] += min(max(1, count), 86_400)
        except (KeyError, ValueError, ZeroDivisionError):
            continue  # another route's trip, or a row that only fails to say how often
    return repeats


def _check(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise InputError(
            f"the chosen routes have more than {limit:,} {things}, which is the limit; "
            "choose fewer with --routes"
        )
