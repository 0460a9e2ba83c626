"""From the stations that each line calls at in turn to tracks, which the lines share."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.metro.network import (
    MAX_LINES,
    MAX_STATIONS,
    MAX_TRACKS,
    Line,
    Network,
    Station,
    check_count,
    shown,
)
from nx_orthocompact.model.errors import InputError

Hop = tuple[int, int]  # two stations, the lower number first

# How much longer than the straight way the stopping track may be, for an express to be put on it.
_OWN_DETOUR = 1.7  # where its own line stops, or its geometry shows that it runs there
_ONE_LINE_DETOUR = 1.3  # along one other line of its mode
_ANY_DETOUR = 1.12  # along several


class Service(NamedTuple):
    line: Line
    hops: Collection[Hop]  # from one stop to the next
    mode: str = ""
    beside: Collection[int] | None = None  # the stations that it comes by, if that is known


def hop(v: int, w: int) -> Hop:
    return min(v, w), max(v, w)


def network_of(
    stations: Sequence[Station], at: Sequence[complex], services: Sequence[Service], degrees: bool
) -> Network:
    """Of the stations that have a track. `at` has their places in the plane."""
    try:
        return _network(stations, at, services, degrees)
    except InputError as error:
        advice = "" if "letters" in str(error) else "; choose fewer lines with --routes"
        raise InputError(f"{error}{advice}") from None


def _network(
    stations: Sequence[Station], at: Sequence[complex], services: Sequence[Service], degrees: bool
) -> Network:
    stops = [{v for pair in service.hops for v in pair} for service in services]
    served = sorted(set().union(*stops))
    check_count(len(served), MAX_STATIONS, "the network has", "stations")
    check_count(len(services), MAX_LINES, "the network has", "lines")
    tracks = _laid(at, services)
    passing: dict[int, set[str]] = defaultdict(set)
    for pair, lines in tracks.items():
        for v in pair:
            passing[v] |= {services[i].line.key for i in lines if v not in stops[i]}
    network = Network(degrees=degrees)
    for v in served:
        station = stations[v]
        own = {"id": station.key, "station_label": station.name}
        more = {"not_serving": sorted(passing[v])} if passing[v] else {}
        station = station._replace(
            properties=station.properties | own | more, passing=frozenset(passing[v])
        )
        network.add_station(station, f"station {shown(station.key)}")
    for service in services:
        network.add_line(service.line)
    for (v, w), numbers in sorted(tracks.items()):
        own_lines = [services[i].line for i in sorted(numbers)]
        named = [{"id": key, "label": name, "color": colour} for key, name, colour, _ in own_lines]
        entries = [{key: value for key, value in entry.items() if value} for entry in named]
        ends = {"from": stations[v].key, "to": stations[w].key}
        where = f"the track from {shown(stations[v].name)} to {shown(stations[w].name)}"
        network.add_track(ends, own_lines, (), {"lines": entries}, where)
    return network


def _laid(at: Sequence[complex], services: Sequence[Service]) -> dict[Hop, set[int]]:
    """The lines on each track. Short hops are laid first, so that a long one can follow them."""
    hops = [(pair, i) for i, service in enumerate(services) for pair in service.hops]
    check_count(len({pair for pair, _ in hops}), 5 * MAX_TRACKS, "the lines have", "hops")
    tracks: dict[Hop, set[int]] = {}
    onward: dict[int, dict[int, set[int]]] = defaultdict(dict)
    for (v, w), i in sorted(hops, key=lambda own: (abs(at[own[0][0]] - at[own[0][1]]), own)):
        for a, b in pairwise(_stopping_way(at, onward, services, i, (v, w)) or (v, w)):
            onward[a][b] = onward[b][a] = tracks.setdefault(hop(a, b), set())
            onward[a][b].add(i)
    return tracks


def _stopping_way(
    at: Sequence[complex],
    onward: dict[int, dict[int, set[int]]],
    services: Sequence[Service],
    i: int,
    ends: Hop,
) -> list[int] | None:
    """The stations that line i passes between these two, if it is an express there."""
    mode, beside = services[i].mode, services[i].beside

    def way(detour: float, is_open: Callable[[int, set[int]], bool]) -> list[int] | None:
        return _shortest(at, onward, ends, detour, is_open)

    if found := way(_OWN_DETOUR, lambda v, lines: i in lines or v in (beside or ())):
        return found
    if beside is not None:
        return None
    first, last = (set().union(*onward[v].values()) for v in ends)
    for other in sorted(j for j in first & last if services[j].mode == mode and j != i):
        if found := way(_ONE_LINE_DETOUR, lambda _, lines: other in lines):  # noqa: B023
            return found
    return way(_ANY_DETOUR, lambda _, lines: any(services[j].mode == mode for j in lines))


def _shortest(
    at: Sequence[complex],
    onward: dict[int, dict[int, set[int]]],
    ends: Hop,
    detour: float,
    is_open: Callable[[int, set[int]], bool],
) -> list[int] | None:
    """A* by way of some other station, over tracks that are open by their far end and lines."""
    start, goal = ends
    longest = detour * abs(at[goal] - at[start])
    before: dict[int, int] = {}
    queue = [(0.0, 0.0, start, start)]
    while queue and goal not in before:
        _, length, v, last = heapq.heappop(queue)
        if v not in before:
            before[v] = last
            for w, lines in onward[v].items():
                further = length + abs(at[w] - at[v])
                least = further + abs(at[goal] - at[w])
                if least < longest and (v, w) != ends and w not in before and is_open(w, lines):
                    heapq.heappush(queue, (least, further, w, v))
    if goal not in before:
        return None
    way = [goal]
    while way[-1] != start:
        way.append(before[way[-1]])
    return way
