"""How the lines run: through which tracks at each station, and where they end."""

import cmath
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.network import Network

TrackEnd = tuple[int, int]  # a track, and 0 for its tail or 1 for its head


class Passage(NamedTuple):
    """A line that comes to a station by one track and leaves it by another."""

    line: int
    first: TrackEnd
    second: TrackEnd


class Services:
    """All by station. A course is a track's geography, from its tail to its head."""

    def __init__(self, network: Network, courses: Sequence[Sequence[Place]]) -> None:
        self.network, self._courses = network, courses
        self.ends: list[list[TrackEnd]] = [[] for _ in network.stations]
        for e, track in enumerate(network.tracks):
            self.ends[track.tail].append((e, 0))
            self.ends[track.head].append((e, 1))
        self.passages: list[list[Passage]] = []
        self.termini: list[list[int]] = []  # the lines that end there
        for v, ends in enumerate(self.ends):
            served = defaultdict(list)
            for end in ends:
                for line in network.tracks[end[0]].lines:
                    served[line].append(end)
            self.passages.append([p for line in served for p in self._link(v, line, served[line])])
            self.termini.append(sorted(line for line in served if len(served[line]) == 1))

    def is_plain(self, v: int) -> bool:
        """Do the same lines run on the track to either side?"""
        sets = {frozenset(self.network.tracks[e].lines) for e, _ in self.ends[v]}
        return len(self.ends[v]) <= 2 and len(sets) <= 1

    def stopping(self, v: int) -> set[int]:
        """The lines that call here, and do not just run through."""
        network = self.network
        lines = {line for e, _ in self.ends[v] for line in network.tracks[e].lines}
        passing = network.stations[v].passing
        return {line for line in lines if network.lines[line].key not in passing} or lines

    def is_interchange(self, v: int) -> bool:
        """A stop where lines meet or part, or the last that they share before a junction."""
        stations, tracks = self.network.stations, self.network.tracks
        if stations[v].passing and len(self.stopping(v)) == 1:
            return False
        if not stations[v].stop or not self.is_plain(v):
            return stations[v].stop
        return any(
            len(tracks[e].lines) > 1
            and not stations[w := self.beyond((e, which))].stop
            and all(
                not set(tracks[e].lines) <= set(tracks[f].lines) for f, _ in self.ends[w] if f != e
            )
            and len(self.ends[w]) > 1
            for e, which in self.ends[v]
        )

    def station(self, end: TrackEnd) -> int:
        track = self.network.tracks[end[0]]
        return track.head if end[1] else track.tail

    def beyond(self, end: TrackEnd) -> int:
        return self.station((end[0], 1 - end[1]))

    def _link(self, v: int, line: int, ends: Sequence[TrackEnd]) -> list[Passage]:
        """Where a line forks, each track joins the one that continues it most nearly straight."""
        stations, key = self.network.stations, self.network.lines[line].key

        def is_open(a: TrackEnd, b: TrackEnd) -> bool:
            p, q = stations[self.beyond(a)].key, stations[self.beyond(b)].key
            return not {(key, p, q), (key, q, p)} <= stations[v].barred

        def sharpness(pair: tuple[TrackEnd, TrackEnd]) -> float:
            return -abs(cmath.phase(self._heading(pair[0]) * self._heading(pair[1]).conjugate()))

        passages, joined = [], set[TrackEnd]()
        for a, b in sorted((p for p in combinations(ends, 2) if is_open(*p)), key=sharpness):
            if not {a, b} <= joined:
                passages.append(Passage(line, a, b))
                joined |= {a, b}
        return passages

    def _heading(self, end: TrackEnd) -> complex:
        course = self._courses[end[0]][:: -1 if end[1] else 1]
        return complex(*course[len(course) // 2]) - complex(*course[0])
