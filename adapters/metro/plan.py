"""A network with its shape chosen: which tracks use each side of a station, and the sizes."""

from collections.abc import Iterator, Sequence

from nx_orthocompact.adapters.metro.services import Services, TrackEnd
from nx_orthocompact.adapters.metro.style import RADIUS, breadth
from nx_orthocompact.representation.compass import EAST, NORTH, Point, Size
from nx_orthocompact.representation.verify import heading

LABEL_GAP = 3

_STOP, _INTERCHANGE = 12, 18  # the least size of each symbol


class Plan:
    def __init__(
        self, services: Services, routes: Sequence[Sequence[Point]], gap: int, least: Size
    ) -> None:
        """`gap` is that between tracks, and `least` a size that every symbol must have."""
        self.services, self._gap = services, gap
        self.straight = [len(route) == 2 for route in routes]
        self.breadths = [breadth(len(track.lines)) for track in services.network.tracks]
        self.bundles: list[list[list[TrackEnd]]] = [[[], [], [], []] for _ in services.ends]
        for sides, ends in zip(self.bundles, services.ends):
            for e, which in ends:
                sides[heading(*routes[e][:: -1 if which else 1][:2]) or EAST].append((e, which))
        self.sizes = [self._size(v, least) for v in range(len(self.bundles))]

    def neighbours(self) -> Iterator[tuple[int, int, int]]:
        """Stations that a straight track joins, the western or southern first, and its axis."""
        for v, sides in enumerate(self.bundles):
            for axis in (EAST, NORTH):
                for end in sides[axis]:
                    if self.straight[end[0]]:
                        yield v, self.services.beyond(end), axis

    def margin(self, v: int, side: int) -> int:
        """What the tracks on this side leave free of it, at each corner."""
        if len(self.bundles[v][side]) > 1:
            return 0
        return (self.sizes[v][1 - side % 2] - self._taken(v, side)) // 2

    def _taken(self, v: int, side: int) -> int:
        ends = self.bundles[v][side]
        gaps = len(ends) - 1 + 0.5 * (len(ends) > 1)
        return sum(self.breadths[e] for e, _ in ends) + 2 * int(max(0, gaps) * self._gap / 2 + 0.9)

    def _size(self, v: int, least: Size) -> Size:
        width, height = (max(self._taken(v, k), self._taken(v, k + 2)) for k in (NORTH, EAST))
        if not self.services.network.stations[v].stop:
            # Lines curve from track to track inside a junction.
            return (max(width, height) + 2 * RADIUS,) * 2
        smallest, rim = (_STOP, 6) if self.services.is_plain(v) else (_INTERCHANGE, 10)
        return max(smallest, width + rim, least[0]), max(smallest, height + rim, least[1])
