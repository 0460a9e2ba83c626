"""Where routes that set out from a node as one line part from each other.

Each route is followed once, segment by segment, and the ends on one straight line are sorted by
where they turn off. So the work does not grow with the number of forks that an edge passes.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from nx_orthocompact.model.compass import Point, direction_of
from nx_orthocompact.model.diagram import EdgeEnd


@dataclass(eq=False)
class Stem:
    """A stretch that two or more ends share, from a node or a fork to the next fork."""

    parent: "Stem | None"
    line: list[Point]
    least_end: EdgeEnd  # of those that run in it
    branches: list["Stem"] = field(default_factory=list)  # they begin at its fork
    leaves: list[EdgeEnd] = field(default_factory=list)  # they go on alone from its fork


class _Run:
    """Ends on one straight line. The last of them is the first to turn off."""

    def __init__(self, ends: Iterable[EdgeEnd], lengths: Iterable[int]) -> None:
        self.ends = [end for _, end in sorted(zip(lengths, ends), reverse=True)]
        self.least = self.ends[:1]  # of the first so many ends
        for end in self.ends[1:]:
            self.least.append(min(self.least[-1], end))

    def pop(self) -> EdgeEnd:
        self.least.pop()
        return self.ends.pop()


class Forest:
    """The stems of some routes, which must have one point a bend."""

    def __init__(self, routes: Sequence[Sequence[Point]]) -> None:
        self.stems: list[Stem] = []  # each comes after its parent
        self.roots: dict[Stem, tuple[int, list[EdgeEnd]]] = {}  # with their node and their ends
        self.rest: dict[EdgeEnd, Sequence[Point]] = {}  # of a route, from the end's last fork on
        self._routes = routes
        self._ahead: dict[EdgeEnd, list[Point]] = {}  # the points still to come, the next one last
        self._runs: dict[Stem, _Run] = {}

    def grow(self, bundles: Iterable[tuple[int, Sequence[EdgeEnd]]]) -> bool:
        """Follow the ends that may share a line at each node. Does each part from the others?"""
        for node, ends in bundles:
            starting: dict[Point, list[EdgeEnd]] = defaultdict(list)
            for e, which in ends:
                route = self._routes[e]
                self._ahead[e, which] = list(route if which else reversed(route))
                starting[self._ahead[e, which].pop()].append((e, which))
            ways = [(at, run) for at, own in starting.items() for run in self._runs_from(at, own)]
            for at, run in sorted(ways, key=lambda way: way[1].least[-1]):
                if len(run.ends) > 1:
                    self.roots[self._add_stem(None, at, run)] = node, sorted(run.ends)
        # The list grows while it is read, which makes this a breadth-first search.
        return all(self._follow(stem) for stem in self.stems)

    def _add_stem(self, parent: Stem | None, start: Point, run: _Run) -> Stem:
        stem = Stem(parent, [start], run.least[-1])
        self.stems.append(stem)
        self._runs[stem] = run
        return stem

    def _runs_from(self, start: Point, ends: Iterable[EdgeEnd]) -> list[_Run]:
        by_direction: dict[int, list[EdgeEnd]] = defaultdict(list)
        for end in ends:
            by_direction[direction_of(start, self._ahead[end][-1])].append(end)

        def length_of(end: EdgeEnd) -> int:
            x, y = self._ahead[end][-1]
            return abs(x - start[0]) + abs(y - start[1])

        return [_Run(own, map(length_of, own)) for own in by_direction.values()]

    def _follow(self, stem: Stem) -> bool:
        """Lead the stem to its fork. False if a route stops before that."""
        runs = [self._runs.pop(stem)]
        while len(runs) == 1:
            straight = runs[0]
            point = self._ahead[straight.ends[-1]][-1]
            stem.line.append(point)
            turning = []
            while straight.ends and self._ahead[straight.ends[-1]][-1] == point:
                turning.append(end := straight.pop())
                self._ahead[end].pop()
                if not self._ahead[end]:
                    return False
            runs = self._runs_from(point, turning)
            if straight.ends:
                runs.append(straight)
        for run in sorted(runs, key=lambda run: run.least[-1]):
            if len(run.ends) > 1:
                stem.branches.append(self._add_stem(stem, point, run))
            else:
                stem.leaves.append(end := run.ends[0])
                self.rest[end] = [point, *reversed(self._ahead[end])]
        return True
