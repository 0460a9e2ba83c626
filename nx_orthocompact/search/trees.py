"""Trees laid out from the leaves up, each subtree in a rectangle of its own, as in an H-tree.

Small moves would take too long to find such a shape, and a dissection does not find its drawing.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import permutations, product
from operator import le
from statistics import fmean
from typing import NamedTuple

from nx_orthocompact.compaction.core.dissection import dissect
from nx_orthocompact.model.compass import STEP, Point
from nx_orthocompact.model.settings import Clock
from nx_orthocompact.model.shape import Link, Shape
from nx_orthocompact.search import tuning
from nx_orthocompact.search.cost import Cost
from nx_orthocompact.search.representation import FREE, Change, Representation

_ROOT = -1  # stands for a half that enters the root, if the whole is a tree

# How far a subtree that is entered from below reaches from its root: back, ahead, left and right.
_Extent = tuple[float, float, float, float]
# A subtree: its root's reach, the turn fixed for each child, their kinds, and whether it is all.
_Kind = tuple[float, tuple[int | None, ...], tuple[int, ...], bool]


class _Layout(NamedTuple):
    extent: _Extent
    turns: tuple[int, ...]  # towards each child: 1 is left
    picks: tuple[int, ...]  # the layout of each child
    steps: tuple[float, float, float]  # by turn, the distance to the child


class Trees:
    """The trees that hang on a shape and that no port or flow steers, or the tree that it is."""

    def __init__(
        self, rep: Representation, reach: Sequence[Sequence[float]], prices: Cost, clock: Clock
    ) -> None:
        """By axis and vertex, `reach` is half its size and half a gap."""
        self.rep, self.prices, self._clock = rep, prices, clock
        self.reach = [(x + y) / 2 for x, y in zip(*reach)]
        self.children: dict[int, list[int]] = {}  # by the half that enters; children come first
        self.weight: dict[int, int] = {}
        halves = rep.bridges
        if rep.is_tree:
            middle = [rep.vertex[halves[0]], *(rep.vertex[half ^ 1] for half in halves)]
            self.root = next(v for v in middle if len(rep.halves[v]) < 4)
            halves = rep.spanning_tree(self.root)
        for half in reversed(halves):
            onward = [h for h in rep.halves[rep.vertex[half ^ 1]] if h != half ^ 1]
            free = all(h in self.children and h >> 1 not in rep.steered for h in onward)
            if free or rep.is_tree:
                self.children[half] = onward
                self.weight[half] = 1 + sum(self.weight[h] for h in onward)
        if rep.is_tree:
            self.children[_ROOT] = rep.halves[self.root][:]
        self.largest = rep.size if rep.is_tree else max(self.weight.values(), default=0)

    def folds(self, row: float) -> dict[int, int]:
        """The turn into each half of a heavy path that is laid in rows of about this length."""
        rep, turns, followed = self.rep, {}, {_ROOT}
        for half in reversed(self.children):
            if half in followed:
                continue
            run, side, owed, path = row / 2, 1, 0, {}
            while self.children[half]:
                heavy = max(self.children[half], key=self.weight.__getitem__)
                run += (self.weight[half] - self.weight[heavy]) ** 0.4
                if not owed and run >= row:
                    owed = 2
                if self._is_joint(rep.vertex[heavy]):
                    path[heavy] = side * bool(owed)
                    if owed == 1:
                        run, side = 0, -side
                    owed = max(0, owed - 1)
                followed.add(half := heavy)
            if any(path.values()) and len(path) >= tuning.LEAST_MEANDER:
                turns.update(path)
        return turns

    def packed(self, folds: Mapping[int, int], work: float) -> Change:
        """Directions for a small layout with these turns; `work` counts the layouts tried."""
        change: dict[int, int] = {}
        for half, layout in self._laid_out(self._is_joint, folds, work):
            way = change[half] if half in change else self._way(half)
            change.update(zip(self.children[half], (way + turn & 3 for turn in layout.turns)))
        return change

    def drawing(self, work: float) -> tuple[list[Point], tuple[float, float]]:
        """Of the shape as it stands: points on the grid, and about the box that it needs."""
        rep, layouts = self.rep, self._laid_out(lambda _: False, {}, work)
        inner = {child for children in self.children.values() for child in children}
        boxes = [self._box(half, layout.extent) for half, layout in layouts if half not in inner]
        at, box = [[0.0] * rep.size for _ in (0, 1)], boxes[0]
        if not rep.is_tree:
            # The rest is drawn so large that each tree fits round the leaf that stands for it.
            rest, scale = self._rest(inner), 4 * max(map(max, boxes))
            for v, point in rest.items():
                at[0][v], at[1][v] = (scale * place for place in point)
            side, pitch = math.sqrt(sum(a * b for a, b in boxes)), 2 * fmean(self.reach)
            width, height = (side + pitch * max(places) for places in zip(*rest.values()))
            box = width, height
        for half, layout in layouts:
            for child, turn in zip(self.children[half], layout.turns):
                u, v = rep.vertex[child], rep.vertex[child ^ 1]
                for own, step in zip(at, STEP[rep.way[child]]):
                    own[v] = own[u] + step * layout.steps[turn]
        at = [[round(place, 3) for place in own] for own in at]
        x, y = ({place: i for i, place in enumerate(sorted(set(own)))} for own in at)
        return [(x[a], y[b]) for a, b in zip(*at)], box

    def _box(self, half: int, extent: _Extent) -> tuple[float, float]:
        along, across = extent[0] + extent[1], extent[2] + extent[3]
        return (across, along) if self._way(half) & 1 else (along, across)

    def _rest(self, inner: set[int]) -> dict[int, Point]:
        """A drawing of the shape without these halves."""
        rep, number, links = self.rep, dict[int, int](), []
        for half in range(0, len(rep.way), 2):
            if half not in inner and half ^ 1 not in inner:
                u, v = (number.setdefault(w, len(number)) for w in rep.vertex[half : half + 2])
                links.append(Link(u, v, rep.way[half]))
        return dict(zip(number, dissect(Shape(len(number), links))))

    def _is_joint(self, v: int) -> bool:
        rep = self.rep
        steered = rep.is_tree and rep.steered
        return v < len(rep.darts.rings) and not rep.ordered[v] and not steered

    def _way(self, half: int) -> int:
        if half != _ROOT:
            return self.rep.way[half]
        return self.rep.slot.index(FREE, 4 * self.root) & 3 ^ 2

    def _laid_out(
        self, is_joint: Callable[[int], bool], folds: Mapping[int, int], work: float
    ) -> list[tuple[int, _Layout]]:
        """The layout beyond each half, parents first. Equal subtrees are laid out once."""
        rep = self.rep
        kinds: dict[_Kind, int] = {}
        kind: dict[int, int] = {}
        for half, children in self.children.items():
            children.sort(key=kind.__getitem__)
            v = self.root if half == _ROOT else rep.vertex[half ^ 1]
            if is_joint(v):
                fixed = tuple(folds.get(h) for h in children)
            else:
                fixed = tuple((rep.way[h] - self._way(half) + 1) % 4 - 1 for h in children)
            key = self.reach[v], fixed, tuple(kind[h] for h in children), half == _ROOT
            kind[half] = kinds.setdefault(key, len(kinds))
        layouts: list[list[_Layout]] = []
        # Trees that hang on a cycle point every way, so long ones would not make a long whole.
        slim = rep.is_tree and self.prices.goal.objective != "area"
        choices = min(
            tuning.MOST_LAYOUTS, max(tuning.FEWEST_LAYOUTS, work / 6 / max(1, len(kinds)))
        )
        for reach, fixed, parts, is_all in kinds:
            if self._clock.expired():
                choices = 1
            options = [layouts[part][: int(choices ** (1 / max(2, len(parts))))] for part in parts]
            cost = self._cost if is_all or slim else _squat
            layouts.append(_best(reach, fixed, options, cost, choices**0.5))
        chosen = []
        picks: dict[int, int] = {}
        for half in reversed(self.children):
            chosen.append((half, layouts[kind[half]][picks.get(half, 0)]))
            picks.update(zip(self.children[half], chosen[-1][1].picks))
        return chosen

    def _cost(self, a: float, b: float) -> float:
        return min(self.prices.of_box(a, b), self.prices.of_box(b, a))


def _squat(a: float, b: float) -> float:
    return a * b + 0.1 * (a - b) ** 2


def _best(
    reach: float,
    fixed: Sequence[int | None],
    children: Sequence[Sequence[_Layout]],
    cost: Callable[[float, float], float],
    count: float,
) -> list[_Layout]:
    """A few good layouts, the best first, none of which holds another."""
    found = {}
    for turns in permutations((0, 1, -1), len(children)):
        if all(want in (None, turn) for want, turn in zip(fixed, turns)):
            for picks in product(*(range(len(child)) for child in children)):
                parts = {turn: child[i].extent for turn, child, i in zip(turns, children, picks)}
                for extent, steps in _arrangements(reach, parts):
                    found[extent] = turns, picks, steps
    kept: list[_Layout] = []
    for extent in sorted(found, key=lambda e: cost(e[0] + e[1], e[2] + e[3])):
        if len(kept) < count and not any(all(map(le, other.extent, extent)) for other in kept):
            kept.append(_Layout(extent, *found[extent]))
    return kept


def _arrangements(
    reach: float, parts: Mapping[int, _Extent]
) -> Iterator[tuple[_Extent, tuple[float, float, float]]]:
    """The subtree ahead goes either beyond those at the sides, or between them."""
    nothing = 0.0, 0.0, 0.0, 0.0
    left, right = parts.get(1, nothing), parts.get(-1, nothing)
    back, front = max(reach, left[2], right[3]), max(reach, left[3], right[2])
    wide = left[0] + left[1], right[0] + right[1]
    behind, onward, port, starboard = parts.get(0, nothing)
    depth = behind + onward
    yield (
        (back, front + depth, max(reach + wide[0], port), max(reach + wide[1], starboard)),
        (front + behind, reach + left[0], reach + right[0]),
    )
    if depth and len(parts) > 1:
        port, starboard = max(reach, port), max(reach, starboard)
        yield (
            (back, max(front, reach + depth), port + wide[0], starboard + wide[1]),
            (reach + behind, port + left[0], starboard + right[0]),
        )
