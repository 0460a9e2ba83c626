"""Which lines call at a station: those that come close, unless the station says otherwise."""

import math
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from nx_orthocompact.adapters.metro.network import Line, Station
from nx_orthocompact.adapters.metro.reading.portal.properties import flattened, mentions, text_of
from nx_orthocompact.adapters.metro.reading.portal.snapping import Pass

# Of the usual step between stations.
_NEAR = 0.06  # a station has the lines that are at most this much further than the nearest
# One point often stands for a whole interchange. So it also has a line that ends or crosses this
# near to it, unless that line has a station of its own this near.
_TERMINUS, _CROSSING, _OWN = 0.25, 0.2, 0.4

_AGREED = 0.8  # the share of a property's mentions of lines that must fit the geometry


class Calls(NamedTuple):
    """Of one line."""

    feet: dict[int, complex]  # by station: the nearest point of the line
    beside: set[int]  # the stations that it runs close by, whether it stops or not


class _Mention(NamedTuple):
    lines: set[int]
    complete: bool  # no word of it was left over


def calls_of(
    stops: Sequence[Station],
    groups: Sequence[Sequence[int]],
    near: Sequence[Mapping[int, Pass]],
    lines: Sequence[Line],
    ends: Sequence[Sequence[complex]],
    step: float,
) -> list[Calls]:
    """`groups` are the stops of each station, `near` is by stop and line, and `ends` by line."""
    stated = _stated(stops, near, {line.key: i for i, line in enumerate(lines)})
    lists = [[stated[i] for i in group if i in stated] for group in groups]
    said = [set[int]().union(*(mention.lines for mention in own)) for own in lists]
    # A list rules a line out only in a file whose lists can hold several, and do hold that one.
    known = set[int]().union(*said) if any(len(own) > 1 for own in said) else set()
    calls = [Calls({}, set()) for _ in lines]
    further: list[dict[int, tuple[complex, bool]]] = [{} for _ in lines]  # and whether it crosses
    for v, group in enumerate(groups):
        complete = all(mention.complete for mention in lists[v])
        trusted = complete and any(said[v] & near[i].keys() for i in group)
        for i in group:
            nearest = min(near[i].values())
            for line, found in near[i].items():
                close = found.distance <= nearest.distance + _NEAR * step
                if close:
                    calls[line].beside.add(v)
                if trusted and line in known and line not in said[v]:
                    continue
                if close or line in said[v]:
                    calls[line].feet.setdefault(v, found.foot)
                elif found.distance <= _TERMINUS * step:
                    across = abs(math.sin(found.heading - nearest.heading)) > 0.5
                    crosses = across and found.distance <= _CROSSING * step
                    further[line].setdefault(v, (found.foot, crosses))
    for (feet, _), others, own_ends in zip(calls, further, ends):
        for v, (foot, crosses) in others.items():
            meets = crosses or any(abs(end - foot) <= _NEAR * step for end in own_ends)
            if meets and all(abs(own - foot) > _OWN * step for own in feet.values()):
                feet[v] = foot
    return calls


def _stated(
    stops: Sequence[Station], near: Sequence[Mapping[int, Pass]], lines: Mapping[str, int]
) -> dict[int, _Mention]:
    """By stop, the lines that it says it has.

    Any property will do that names lines for most stops, where those lines really are.
    """
    found: dict[str, dict[int, _Mention]] = defaultdict(dict)
    for i, stop in enumerate(stops):
        for key, value in flattened(stop.properties).items() if near[i] else ():
            keys, complete = mentions(value, lines)
            if keys and text_of(value) != stop.name:
                found[key][i] = _Mention({lines[key] for key in keys}, complete)
    placed = sum(map(bool, near))

    def score(stated: Mapping[int, _Mention]) -> int:
        fits = [line in near[i] for i, mention in stated.items() for line in mention.lines]
        return sum(fits) * (sum(fits) >= _AGREED * len(fits) and 2 * len(stated) > placed)

    best = max(found.values(), key=score, default={})
    return best if score(best) else {}
