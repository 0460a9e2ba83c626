"""The dynamic programme over columns (Didimo et al., section 6).

The table has entries for each cut: the last column drawn, the first column in which each edge of
the cut may end, and the least distances between those edges. An entry that is nowhere smaller than
another of its cut is dropped. Within height h a cut has at most h + 1 edges and no distance exceeds
h, so the table has polynomial size for a fixed h.

Only entries that can be reached are made, those with the best bound on the finished box first. So
the height rises only as far as the goal needs, and the first finished drawing is the best.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import chain, count
from operator import le
from typing import NamedTuple

from nx_orthocompact.compaction.paper.height_columns import Column, Columns, Cut, Distances
from nx_orthocompact.compaction.paper.height_cuts import Cuts
from nx_orthocompact.model.compass import EAST, Point, Size
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Clock, Goal, Objective
from nx_orthocompact.model.shape import Link, Shape

MAX_ROWS = 64  # vertices and edges in one column
# The table's size is estimated from what goes into it, so that a refusal repeats.
MAX_BYTES = 100_000_000
_BYTES_A_VERTEX = 4_000  # allowed besides, so that mere length is no bar
_BYTES_A_STATE = 1_000


class HeightResult(NamedTuple):
    points: list[Point] | None  # the best drawing within the limits
    settled: bool  # False if time ran out; else no points means that nothing fits
    states: int


def solve_by_height(shape: Shape, goal: Goal, clock: Clock) -> HeightResult:
    """The best drawing of a connected shape. Raises InputError past MAX_ROWS or MAX_BYTES."""
    columns = Columns(shape)
    if len(columns.chains) == 1:  # a vertical path has no cut
        points = columns.points([(0, (~0,))])
        return HeightResult(points if goal.fits(columns.least) else None, True, 1)
    if columns.least[1] == 0 or not _better_transposed(goal, columns.least):
        return _Programme(shape, columns, goal, clock).run()
    shape = Shape(shape.size, [Link(u, v, d ^ 1, length) for u, v, d, length in shape.links])
    swapped: dict[Objective, Objective] = {"area": "area", "width": "height", "height": "width"}
    goal = Goal(swapped[goal.objective], goal.max_height, goal.max_width)
    result = _Programme(shape, Columns(shape), goal, clock).run()
    return result._replace(points=result.points and [(x, y) for y, x in result.points])


def _better_transposed(goal: Goal, least: Size) -> bool:
    """The work is exponential in the side across the sweep, so that should be the shorter one."""
    if goal.max_height is not None:
        return goal.max_width is not None and goal.max_width < goal.max_height
    return least[0] < least[1] or (goal.max_width is not None and goal.max_width < least[1] * 2)


class _Drawn(NamedTuple):
    """The chains to the left of a cut. Those numbered below `first` are, and need no bit."""

    first: int = 0
    bits: int = 0

    def has(self, c: int) -> bool:
        return c < self.first or bool(self.bits >> (c - self.first) & 1)

    def plus(self, chains: list[int]) -> "_Drawn":
        bits = self.bits | sum(1 << (c - self.first) for c in chains)
        run = (~bits & (bits + 1)).bit_length() - 1
        return _Drawn(self.first + run, bits >> run)

    def total(self) -> int:
        return self.first + self.bits.bit_count()


@dataclass(slots=True)
class _Cell:
    """The part of the table for one cut."""

    cut: Cut
    drawn: _Drawn
    height: int  # a lower bound, whatever the entry
    entries: "list[_Entry]" = field(default_factory=list)


@dataclass(slots=True)
class _Entry:
    cell: _Cell
    x: int
    ends: tuple[int, ...]  # by edge of the cut: the first column in which it may end
    distances: Distances
    column: Column = ()
    parent: "_Entry | None" = None
    dominated: bool = False
    costs: tuple[int, ...] = field(init=False)

    def __post_init__(self) -> None:
        self.costs = (self.x, *self.ends, *chain.from_iterable(d[1:] for d in self.distances))


class _Opening(NamedTuple):
    """An entry whose next column is still to be chosen; the first column starts from a seed."""

    entry: _Entry
    seed: int | None = None


class _Option(NamedTuple):
    """A chain that the next column can take, if that column is at x or beyond."""

    may_wait: bool
    chain: int
    x: int


class _Draft(NamedTuple):
    """The column after an entry, with the first few options taken or left.

    The subsets of the options are too many to list, so they too are tried in order of their bounds.
    """

    entry: _Entry
    options: list[_Option]
    decided: int
    column: Column
    x: int
    taken: int


class _Programme:
    def __init__(self, shape: Shape, columns: Columns, goal: Goal, clock: Clock) -> None:
        self._columns, self._chains, self._cuts = columns, columns.chains, Cuts(shape, columns)
        self._goal, self._clock = goal, clock
        self._table: dict[Cut, _Cell] = {}
        self._queue: list[tuple[tuple[int, int, int], int, int, Size, _Opening | _Draft]] = []
        self._ticket = count(0, -1)
        self._states = 0
        self._bytes_left = MAX_BYTES + _BYTES_A_VERTEX * shape.size

    def run(self) -> HeightResult:
        columns = self._columns
        start = _Entry(_Cell((), _Drawn(), 0), -1, (), ((0, columns.least[1]),))
        seeds = self._cuts.outer_sources()
        for seed in [c for c in seeds if self._chains[c].eager][:1] or sorted(seeds, reverse=True):
            self._push(_Opening(start, seed), columns.least, 0)
        while self._queue:
            if self._clock.expired():
                return HeightResult(None, False, self._states)
            *_, box, step = heappop(self._queue)
            if step.entry.dominated:
                continue
            if isinstance(step, _Draft):
                self._decide(step, box)
            elif step.entry is start or step.entry.cell.cut:
                self._open(step, box)
            else:
                return HeightResult(columns.points(_history(step.entry)), True, self._states)
        return HeightResult(None, True, self._states)

    def _push(self, step: _Opening | _Draft, box: Size, progress: int) -> None:
        """Queue a step that needs at least this box. Among equals the furthest goes first."""
        if self._goal.fits(box):
            heappush(self._queue, (self._goal.rank(box), -progress, next(self._ticket), box, step))

    def _open(self, opening: _Opening, box: Size) -> None:
        """Start on the columns that can follow within this box, and come back for higher ones."""
        entry, seed = opening
        cut = entry.cell.cut if seed is None else self._chains[seed].east
        chains, higher = self._cuts.sources(cut, box[1], between=seed is None)
        if higher is not None:
            self._push(opening, (box[0], higher), entry.cell.drawn.total())
        if seed is None:
            options = self._options(entry, [*chains, *self._ends(cut)])
        else:
            options = [_Option(False, seed, 0), *self._options(entry, chains)]
        if options:
            self._decide(_Draft(entry, options, 0, entry.cell.cut, entry.x, 0), box)

    def _ends(self, cut: Cut) -> Iterator[int]:
        """The chains whose west edges are all in the cut, with nothing between them."""
        for i, edge in enumerate(cut):
            c = self._columns.end[edge]
            west = self._chains[c].west
            if cut[i : i + len(west)] == west:
                yield c

    def _options(self, entry: _Entry, candidates: list[int]) -> list[_Option]:
        """Those that cannot wait come first, then the rest by falling tail."""
        cell, soonest = entry.cell, entry.x + 1
        ends = dict(zip(cell.cut, entry.ends))
        xs = {
            c: max([ends[edge] for edge in self._chains[c].west], default=soonest)
            for c in candidates
        }
        eager = {c: x for c, x in xs.items() if self._chains[c].eager}
        latest = min(eager.values()) if eager else max(xs.values(), default=soonest)
        return sorted(_Option(eager.get(c) != soonest, c, x) for c, x in xs.items() if x <= latest)

    def _decide(self, draft: _Draft, box: Size) -> None:
        """Leave the draft's next option for a later column, or take it."""
        entry, options, decided, column, x, taken = draft
        option, rest = options[decided], options[decided + 1 : decided + 2]
        progress = entry.cell.drawn.total() + taken + 1
        if option.may_wait and rest:
            width = max(x, entry.x + 1) + 1 + self._chains[option.chain].tail
            self._push(draft._replace(decided=decided + 1), (max(box[0], width), box[1]), progress)
        x = max(x, option.x)
        for filled in self._with_chain(column, option.chain):
            self._count(filled)
            height = box[1]
            if not rest or rest[0].may_wait:
                height = self._enter(entry, filled, x)
            if rest:
                onward = _Draft(entry, options, decided + 1, filled, x, taken + 1)
                self._push(onward, (box[0], height), progress + 1)

    def _with_chain(self, column: Column, c: int) -> Iterator[Column]:
        west = self._chains[c].west
        if west:
            i = column.index(west[0])
            yield (*column[:i], ~c, *column[i + len(west) :])
            return
        gaps, below = self._cuts.gaps(self._columns.cut(column), c), 0
        for i in range(len(column) + 1):
            if below in gaps:
                yield (*column[:i], ~c, *column[i:])
            below += len(self._columns.cut(column[i : i + 1]))

    def _count(self, column: Column) -> None:
        rows = self._columns.rows(column)
        self._states += 1
        self._bytes_left -= _BYTES_A_STATE + 8 * rows * rows
        if rows > MAX_ROWS:
            raise _too_high(f"columns of more than {MAX_ROWS} vertices and edges")
        if self._bytes_left < 0:
            raise _too_high(f"a table of more than {MAX_BYTES // 10**6} MB")

    def _enter(self, parent: _Entry, column: Column, x: int) -> int:
        """Put the entry after this column in the table. Returns the height that it needs."""
        columns, old = self._columns, parent.cell
        distances = columns.distances(column, old.cut, parent.distances)
        cut, passing = columns.cut(column), dict(zip(old.cut, parent.ends))
        ends = tuple(
            [
                max(x + 1, passing[e]) if e in passing else x + columns.length[4 * e + EAST]
                for e in cut
            ]
        )
        cell = self._table.get(cut) or self._cell(old, column, cut)
        width, height = x, max(distances[0][-1], cell.height)
        if cut:
            width = max(end + self._chains[columns.end[e]].tail for e, end in zip(cut, ends))
            width = max(width, x + 1 + self._chains[cell.drawn.first].tail)
        if self._goal.fits((width, height)):
            entry = _Entry(cell, x, ends, distances, column, parent)
            if _admit(entry):
                self._table[cut] = cell
                self._push(_Opening(entry), (width, height), cell.drawn.total())
        return height

    def _cell(self, old: _Cell, column: Column, cut: Cut) -> _Cell:
        drawn = old.drawn.plus([~item for item in column if item < 0])
        self._bytes_left -= drawn.bits.bit_length() // 8
        return _Cell(cut, drawn, self._cuts.least_height(cut))


def _too_high(need: str) -> InputError:
    return InputError(
        f"the shape is too high for method='height': it needs {need}; "
        "use method='auto', or give a smaller max_height"
    )


def _admit(entry: _Entry) -> bool:
    """Add an entry to its cell unless one there is as good, and drop those that it beats."""
    costs, cell = entry.costs, entry.cell
    if any(all(map(le, other.costs, costs)) for other in cell.entries):
        return False
    for other in cell.entries:
        other.dominated = all(map(le, costs, other.costs))
    cell.entries = [entry, *(other for other in cell.entries if not other.dominated)]
    return True


def _history(entry: _Entry) -> Iterator[tuple[int, Column]]:
    while entry.parent is not None:
        yield entry.x, entry.column
        entry = entry.parent
