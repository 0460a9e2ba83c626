"""Compact shapes for trees and long paths, which small moves would take too long to find."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations, product
from typing import NamedTuple

from nx_orthocompact.shaping.figure import Change, Figure

_KEPT = 4  # layouts of each subtree
_LEAST_MEANDER = 12  # nodes


class _Layout(NamedTuple):
    """A subtree that is entered from below, and how far it reaches from its root."""

    cost: float
    back: float
    front: float
    left: float
    right: float
    turns: tuple[int, ...]  # towards each child: 1 is left
    picks: tuple[int, ...]  # the layout of each child


class Trees:
    """The trees that hang on a figure, or the tree that it is. No port or flow has a say in them."""

    def __init__(self, figure: Figure, reach: Sequence[float]) -> None:
        self.figure, self.reach = figure, reach
        steered = figure.pinned.union(h >> 1 for path, *_ in figure.flows for h in path)
        self.children: dict[int, list[int]] = {}  # by the half that enters; children come first
        self.weight: dict[int, int] = {}
        for half in reversed(figure.bridges):
            onward = [h for h in figure.halves[figure.vertex[half ^ 1]] if h != half ^ 1]
            if all(h in self.children and h >> 1 not in steered for h in onward):
                self.children[half] = onward
                self.weight[half] = 1 + sum(self.weight[h] for h in onward)

    def folds(self, row: float) -> dict[int, int]:
        """The turn into each half of a heavy path that is laid in rows of about this length."""
        figure, turns, followed = self.figure, {}, set()
        for half in reversed(self.children):
            if half in followed:
                continue
            run, side, owed, path = row / 2, 1, 0, {}
            while self.children[half]:
                heavy = max(self.children[half], key=self.weight.__getitem__)
                run += (self.weight[half] - self.weight[heavy]) ** 0.4
                if not owed and run >= row:
                    owed = 2
                if self._is_joint(figure.vertex[heavy]):
                    path[heavy] = side * bool(owed)
                    if owed == 1:
                        run, side = 0, -side
                    owed = max(0, owed - 1)
                followed.add(half := heavy)
            if any(path.values()) and len(path) >= _LEAST_MEANDER:
                turns.update(path)
        return turns

    def _is_joint(self, v: int) -> bool:
        return v < len(self.figure.darts.rings) and not self.figure.ordered[v]

    def packed(self, folds: Mapping[int, int]) -> Change:
        """Lay the trees out from the leaves up, each subtree in a rectangle, as in an H-tree."""
        figure, way = self.figure, self.figure.way
        kinds: dict[object, int] = {}  # equal subtrees are laid out once, and alike
        layouts: list[list[_Layout]] = []
        kind: dict[int, int] = {}
        for half, children in self.children.items():
            children.sort(key=kind.__getitem__)
            v = figure.vertex[half ^ 1]
            if self._is_joint(v):
                fixed = tuple(folds.get(h) for h in children)
            else:
                fixed = tuple((way[h] - way[half] + 1) % 4 - 1 for h in children)
            key = self.reach[v], fixed, *(kind[h] for h in children)
            kind[half] = kinds.setdefault(key, len(layouts))
            if kind[half] == len(layouts):
                layouts.append(_best(self.reach[v], fixed, [layouts[kind[h]] for h in children]))
        change: dict[int, int] = {}
        pick: dict[int, int] = {}
        for half in reversed(self.children):
            layout = layouts[kind[half]][pick.get(half, 0)]
            for child, turn, pick[child] in zip(self.children[half], layout.turns, layout.picks):
                change[child] = change.get(half, way[half]) + turn & 3
        return change


def _best(
    reach: float, fixed: Sequence[int | None], children: Sequence[Sequence[_Layout]]
) -> list[_Layout]:
    """A few good layouts, none of which holds another."""
    found = []
    options = [range(min(len(layouts), _KEPT + 1 - len(children))) for layouts in children]
    for turns in permutations((0, 1, -1), len(children)):
        if all(want in (None, turn) for want, turn in zip(fixed, turns)):
            for picks in product(*options):
                parts = {turn: child[i] for turn, child, i in zip(turns, children, picks)}
                for back, front, left, right in _extents(reach, parts):
                    a, b = back + front, left + right
                    cost = a * b + 0.15 * (a - b) ** 2
                    found.append(_Layout(cost, back, front, left, right, turns, picks))
    kept: list[_Layout] = []
    for layout in sorted(found, key=lambda layout: layout.cost):
        if not any(all(a <= b for a, b in zip(other[1:5], layout[1:5])) for other in kept):
            kept.append(layout)
            if len(kept) == _KEPT:
                break
    return kept


def _extents(reach: float, parts: Mapping[int, _Layout]) -> Iterator[tuple[float, ...]]:
    """The subtree ahead goes either beyond those at the sides, or between them."""
    back = front = reach
    left = right = 0.0
    if part := parts.get(1):
        back, front, left = max(back, part.left), max(front, part.right), part.back + part.front
    if part := parts.get(-1):
        back, front, right = max(back, part.right), max(front, part.left), part.back + part.front
    if not (ahead := parts.get(0)):
        yield back, front, reach + left, reach + right
        return
    depth = ahead.back + ahead.front
    yield back, front + depth, max(reach + left, ahead.left), max(reach + right, ahead.right)
    back, front = max(back, ahead.back - 2 * reach), max(front, 2 * reach + ahead.front)
    yield back, front, max(reach, ahead.left) + left, max(reach, ahead.right) + right


def meanders(figure: Figure, row: float) -> Change:
    """Fold the long paths that lie on cycles into teeth of about this length."""
    change = {}
    for chain in _chains(figure):
        total = sum((figure.way[b] - figure.way[a] + 1) % 4 - 1 for a, b in pairwise(chain))
        side = 1 if total > 0 else -1
        turns, spare = [side] * abs(total), len(chain) - 1 - abs(total)
        if spare < _LEAST_MEANDER:
            continue
        teeth = max(1, min(spare // 4, round(spare / (2 * min(row, math.sqrt(2 * spare)) + 2))))
        straight = [0] * (spare // teeth // 2 - 2)
        turns += [side, *straight, -side, -side, *straight, side] * teeth
        way = figure.way[chain[0]]
        for i, half in enumerate(chain[1:]):
            way += turns[i] if i < len(turns) else 0
            change[half] = way & 3
    return change


def _chains(figure: Figure) -> Iterator[list[int]]:
    """The halves along each path of nodes with two edges, where neither is a bridge or steered."""
    taken = figure.pinned.union(h >> 1 for path, *_ in figure.flows for h in path)
    taken.update(half >> 1 for half in figure.bridges)
    inner = {
        v
        for v in figure.corners
        if v < len(figure.darts.rings) and all(h >> 1 not in taken for h in figure.halves[v])
    }
    for half in sorted(range(len(figure.way)), key=lambda half: figure.vertex[half] in inner):
        chain = [half]
        inner.discard(figure.vertex[half])
        while (v := figure.vertex[chain[-1] ^ 1]) in inner:
            inner.remove(v)
            chain.append(sum(figure.halves[v]) - (chain[-1] ^ 1))
        if len(chain) > _LEAST_MEANDER:
            yield chain
