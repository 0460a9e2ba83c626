"""Which stops are one station: the platforms of two directions, or the parts of an interchange."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np

from nx_orthocompact.adapters.metro.network import MAX_NAME, MAX_STATIONS, Station, check_count

# Metres, where stations stand a kilometre apart or more. They shrink with the usual step.
_STEPS = 300, 1000  # the least and the most that the usual step is taken to be
_SAME_SPOT = 60  # one station, whatever the names
_NEXT_DOOR = 125  # one station, if they are on different lines
# These shrink only below the least step, since a tram's two platforms are often a block apart.
_NAMESAKES = 250  # one station, if they have one name, or related names and different lines
_WALK = 500  # one station, if they have a stated transfer, or one name and a terminus or a line

_SAMPLE = 300
_PLATFORM = re.compile(
    r"[\s,:(–-]+(?:(?:north|south|east|west|in|out)bound(?: platform)?|[nsew]b(?=\)|$)|"
    r"(?:platform|plat\.?|track|gleis|gl\.|bahnsteig|steig|voie|quai|and[eé]n|binario|spoor|"
    r"perron|sp[oå]r|laituri) ?(?:\d+ ?[a-z]?|\b[a-z]))\)?$",
    re.I,
)
_FILLERS = {"station", "stn", "metro", "subway", "underground", "mrt", "lrt", "tram", "stop"}


@dataclass
class _Cluster:
    members: list[int]
    at: complex  # of its first stop, so that a row of stops does not gather into one
    name: str
    lines: set[int]
    terminus: bool


def usual_step(stops: Sequence[Station], at: Sequence[complex], degrees: bool) -> float:
    """From a stop to the nearest of another name. It is the yardstick for what counts as near."""
    places = np.array(at)
    names = np.unique(
        [_name_key(stop.name) or f"#{i}" for i, stop in enumerate(stops)], return_inverse=True
    )[1]
    nearest = []
    for i in range(0, len(at), 1 + len(at) // _SAMPLE):
        apart = np.abs(places - places[i])[(names != names[i]) & (places != places[i])]
        nearest += [apart.min()] if len(apart) else []
    step = float(np.median(nearest)) if nearest else _STEPS[1]
    metres = degrees or np.abs(places - places[0]).max() > 3 * _STEPS[1]
    return min(max(step, _STEPS[0] if metres else 1e-6), _STEPS[1])


def gathered(
    stops: Sequence[Station],
    at: Sequence[complex],
    lines: Sequence[Collection[int]],
    termini: Collection[int],
    step: float,
    transfers: Iterable[tuple[int, int]] = (),
) -> list[list[int]]:
    """The stops of each station. All three sequences are by stop."""
    close, far = step / _STEPS[1], min(1, step / _STEPS[0])
    linked = defaultdict(set)
    for a, b in transfers:
        linked[a].add(b)
        linked[b].add(a)

    def namesakes(a: _Cluster, b: _Cluster) -> float:
        if a.name != b.name or not a.name:
            return -1 if a.name and b.name else close * _SAME_SPOT
        return far * (_WALK if a.lines & b.lines or a.terminus or b.terminus else _NAMESAKES)

    def neighbours(a: _Cluster, b: _Cluster) -> float:
        if a.lines & b.lines:
            return close * _SAME_SPOT
        stated = any(not linked[i].isdisjoint(b.members) for i in a.members)
        if stated:
            return far * _WALK
        related = _is_related(stops[a.members[0]].name, stops[b.members[0]].name)
        return close * (_NAMESAKES if related else _NEXT_DOOR)

    clusters = [
        _Cluster([i], at[i], _name_key(stop.name), set(lines[i]), i in termini)
        for i, stop in enumerate(stops)
    ]
    for reach in (namesakes, neighbours):
        clusters = _merged(clusters, reach, far * _WALK)
    return [sorted(cluster.members) for cluster in clusters]


def station_of(stops: Sequence[Station]) -> Station:
    """One for them all, with the id and the properties of the first, and each distinct name."""
    if not stops[1:]:
        return stops[0]
    names = Counter(without_platform(stop.name) for stop in stops if stop.name)
    words = {name: set(_name_key(name).split()) for name, _ in names.most_common(_SAMPLE)}
    kept: list[str] = []
    for name in sorted(words, key=lambda name: -len(words[name])):
        if not any(words[name] <= words[other] for other in kept):
            kept.append(name)
    name = " / ".join(sorted(kept, key=list(names).index)[:3])
    x, y = stops[0].place
    # A mean would not do across the antimeridian, so the one furthest from the first is halved.
    u, v = max((stop.place for stop in stops), key=lambda place: math.dist(place, (x, y)))
    place = (x, y) if x * u < 0 and abs(x - u) > 180 else ((x + u) / 2, (y + v) / 2)
    return stops[0]._replace(place=place, name=name if len(name) <= MAX_NAME else kept[0])


def without_platform(name: str) -> str:
    """ "Central" for "Central, Platform 2" and for "Central - Northbound"."""
    return name if len(name) > MAX_NAME else _PLATFORM.sub("", name) or name


def folded(text: str) -> str:
    """In lower case, and without accents on Latin letters."""
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))


def _is_related(a: str, b: str) -> bool:
    """As "Park" is to "Elm Park", and "MG Road" to "Mahatma Gandhi Road"."""
    few, many = sorted((set(_name_key(name).split()) for name in (a, b)), key=len)
    initials = "".join(word[0] for word in folded(max(a, b, key=len)).split())
    return bool(few) and all(word in many or (word[1:] and word in initials) for word in few)


@lru_cache(maxsize=4096)
def _name_key(name: str) -> str:
    """The same for "Elm St & 5th" and "5th / Elm St Station"."""
    words = set(re.split(r"[\s!-/:-@\[-`{-~–—’]+", folded(without_platform(name)))) - {""}
    return " ".join(sorted(words - _FILLERS or words))[:MAX_NAME]


def _merged(
    clusters: Sequence[_Cluster], reach: Callable[[_Cluster, _Cluster], float], most: float
) -> list[_Cluster]:
    """Each joins the nearest earlier one that is within their `reach`, which is at most `most`."""
    cells: dict[tuple[int, int], list[_Cluster]] = defaultdict(list)
    kept = []
    for own in clusters:
        x, y = int(own.at.real // most), int(own.at.imag // most)
        around = (c for cell in product((x - 1, x, x + 1), (y - 1, y, y + 1)) for c in cells[cell])
        within = (other for other in around if abs(other.at - own.at) <= most)
        near = (other for other in within if abs(other.at - own.at) <= reach(own, other))
        if other := min(near, key=lambda other: abs(other.at - own.at), default=None):
            other.members += own.members
            other.lines |= own.lines
            other.terminus |= own.terminus
            other.name = other.name or own.name
        else:
            cells[x, y].append(own)
            kept.append(own)
            check_count(len(cells[x, y]), MAX_STATIONS // 10, "one spot has", "stations")
    return kept
