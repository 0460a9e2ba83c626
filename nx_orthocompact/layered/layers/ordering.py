"""The order in each layer: barycentre sweeps from several starts, and then sifting.

Frames are sorted as wholes, level by level, and keep their order from one layer to the next
(Forster 2002). Runs stay together, and the graph's `orders` hold as far as the frames allow.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.blocks import Block, frames_by_layer, topological
from nx_orthocompact.layered.layers.crossings import Crossings, Neighbours
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph
from nx_orthocompact.layered.layers.sifting import sifted
from nx_orthocompact.model.settings import Clock

_Order = tuple[tuple[int, ...], ...]  # by layer, the numbers of the items


class Ordered(NamedTuple):
    crossings: int  # weighted
    graph: LayeredGraph  # with its layers in order, and without its unseen items


def searched_orders(graph: LayeredGraph, work: float, rng: Random, clock: Clock) -> list[Ordered]:
    """The distinct orders that this much work finds, the best first; at least one."""
    search = _Search(graph, clock)
    found: dict[_Order, int] = {}
    search.start(search.traversal(None))
    while True:
        # The first start is the written order, which is left only to save crossings.
        cost, order = search.descend(forward=not found or rng.random() < 0.5, drift=bool(found))
        found.setdefault(search.as_written(cost, order), cost)
        if not cost or search.work >= work or clock.expired():
            break
        search.start(search.traversal(rng))
    best = min(found, key=lambda order: (found[order], search.swapped(order)))
    if len(found) > 1:
        cost, order = search.with_children_in_order(found[best], best, work * (1 + tuning.TIDYING))
        found[order] = cost
    ranked = sorted(found, key=lambda order: (found[order], search.swapped(order)))
    return [search.result(found[order], order) for order in ranked[: tuning.MOST_ORDERS]]


def order_like(graph: LayeredGraph, places: Mapping[Item, float]) -> Ordered:
    """The order of these places, without the crossings that small moves can undo."""
    search = _Search(graph, Clock())
    search.start(search.crossings.number[item] for item in sorted(places, key=places.__getitem__))
    search.sift(forward=True, drift=False)
    return search.result(search.cost(), search.order())


class _Search:
    """An order that is being improved."""

    def __init__(self, graph: LayeredGraph, clock: Clock) -> None:
        self.graph, self.clock = graph, clock
        self.crossings = Crossings(graph)
        self.items = self.crossings.items
        self.frames = frames_by_layer(graph, self.crossings.number)
        self.place = [0] * len(self.items)
        self.work = 0  # links and items looked at

    def order(self) -> _Order:
        return tuple(tuple(frames[-1].items) for frames in self.frames)

    def cost(self) -> int:
        self.work += self.crossings.size
        return self.crossings.count([frames[-1].items for frames in self.frames], self.place)

    def result(self, cost: int, order: _Order) -> Ordered:
        layers = [[self.items[i] for i in own if self.items[i].kind != "unseen"] for own in order]
        return Ordered(cost, replace(self.graph, layers=layers))

    def descend(self, forward: bool, drift: bool) -> tuple[int, _Order]:
        """Sweep back and forth for as long as that pays, and then sift."""
        cost, order = self.cost(), self.order()
        steps: list[Callable[[bool], None]] = [self.sweep, lambda way: self.sift(way, drift)]
        for step in steps:
            idle = 0
            while cost and idle < tuning.PATIENCE and not self.clock.expired():
                step(forward)
                forward, now = not forward, self.cost()
                idle = 0 if now <= cost * (1 - tuning.LEAST_GAIN) else idle + 1
                if now < cost:
                    cost, order = now, self.order()
            self.start(i for layer in order for i in layer)
        return cost, order

    def as_written(self, cost: int, order: _Order) -> _Order:
        """Of an order and its mirror image, the one more like that in which nodes were written."""
        mirrored = tuple(layer[::-1] for layer in order)  # `start` puts its borders right
        if self.swapped(mirrored) < self.swapped(order):
            self.start(i for layer in mirrored for i in layer)
            if self.cost() <= cost and self.swapped(self.order()) < self.swapped(order):
                return self.order()
        return order

    def with_children_in_order(self, cost: int, order: _Order, work: float) -> tuple[int, _Order]:
        """Put the children of one node after another in written order, where that costs nothing."""
        down = self.crossings.down
        for parent in map(self.crossings.number.__getitem__, self.graph.nodes):
            place = {i: k for layer in order for k, i in enumerate(layer)}
            children = [j for j, _, _ in down[parent] if len(self.crossings.up[j]) == 1]
            if self.work >= work or children == sorted(children, key=place.__getitem__):
                continue
            place.update(zip(children, sorted(map(place.__getitem__, children))))
            self.start(self._downwards(place))
            now, tidied = self.descend(forward=True, drift=False)
            if (now, self.swapped(tidied)) < (cost, self.swapped(order)):
                cost, order = now, tidied
        return cost, order

    def _downwards(self, place: Mapping[int, int]) -> list[int]:
        """The items by these places, except that an item with one parent follows that."""
        ranks: dict[int, int] = {}
        for frames in self.frames:
            layer = sorted(frames[-1].items, key=place.__getitem__)
            hanging = [i for i in layer if len(self.crossings.up[i]) == 1]
            keys = {i: (ranks[self.crossings.up[i][0][0]], place[i]) for i in hanging}
            moved = dict(zip(hanging, sorted(hanging, key=keys.__getitem__)))
            ranks.update((moved.get(i, i), k) for k, i in enumerate(layer))
        return sorted(ranks, key=ranks.__getitem__)

    def swapped(self, order: _Order) -> tuple[int, int]:
        """How many neighbouring frames, and how many neighbouring nodes, are out of order."""
        frames = nodes = 0
        for layer in order:
            items = [self.items[i] for i in layer]
            frames += sum(g > h for g, h in pairwise(i.group for i in items if i.kind == "left"))
            nodes += sum(u > v for u, v in pairwise(i.node for i in items if i.node >= 0))
        return frames, nodes

    def traversal(self, rng: Random | None) -> Iterator[int]:
        """The items as a depth-first search meets them, which draws a tree without crossings."""
        up, down = self.crossings.up, self.crossings.down
        roots = [self.crossings.number[item] for item in self.graph.nodes]
        if rng:
            rng.shuffle(roots)
        else:
            roots.sort(key=lambda i: bool(up[i]))
        seen = [False] * len(self.items)
        stack = [*reversed(range(len(seen))), *reversed(roots)]
        while stack:
            i = stack.pop()
            if not seen[i]:
                seen[i] = True
                yield i
                onward = [j for j, _, _ in down[i] + up[i]]
                if rng and len(onward) > 2:
                    rng.shuffle(onward)
                stack += reversed(onward)

    def start(self, sequence: Iterable[int]) -> None:
        """Take the order of a sequence of all items, as far as frames and constraints allow."""
        position = {i: k for k, i in enumerate(sequence)}
        for layer, frames in enumerate(self.frames):
            for frame in frames:
                frame.parts.sort(key=lambda part: min(map(position.__getitem__, part.items)))
                _settle(frame, self.frames[layer - 1] if layer else [])
            self._number(layer)

    def sweep(self, forward: bool) -> None:
        """Sort each layer by the barycentres of the neighbours in the one before it."""
        layers = range(len(self.frames)) if forward else range(len(self.frames))[::-1]
        neighbours = self.crossings.up if forward else self.crossings.down
        for before, layer in pairwise(layers):
            sums: dict[Block, tuple[float, int]] = {}
            for frame in self.frames[layer]:
                sums[frame] = self._sort_parts(frame, neighbours, sums)
                _settle(frame, self.frames[before])
            self._number(layer)
        self.work += self.crossings.size

    def _sort_parts(
        self, frame: Block, neighbours: Neighbours, sums: Mapping[Block, tuple[float, int]]
    ) -> tuple[float, int]:
        """Returns the frame's moment and weight, given those of the frames in it."""
        place, keyed = self.place, []
        whole_moment, whole_weight = 0.0, 0
        for k, part in enumerate(frame.parts):
            moment, total = 0.0, 0
            if part.group >= 0:
                moment, total = sums[part]
            else:
                for i in part.items:
                    for j, offset, weight in neighbours[i]:
                        moment += weight * (place[j] + offset)
                        total += weight
            if total:  # what has no neighbour on that side keeps its place
                keyed.append((moment / total, k, part))
                whole_moment += moment
                whole_weight += total
        for (_, k, _), (_, _, part) in zip(keyed, sorted(keyed)):
            frame.parts[k] = part
        return whole_moment, whole_weight

    def sift(self, forward: bool, drift: bool) -> None:
        links = self.crossings.up, self.crossings.down
        for layer in range(len(self.frames))[:: 1 if forward else -1]:
            for frame in self.frames[layer]:
                if 1 < len(frame.parts) <= tuning.WIDEST_SIFTED:
                    frame.parts = sifted(frame.parts, self.place, links, drift)
                _settle(frame, [])
            self._number(layer)
        self.work += tuning.SIFTING_WORK * self.crossings.size

    def _number(self, layer: int) -> None:
        for k, i in enumerate(self.frames[layer][-1].items):
            self.place[i] = k


def _settle(frame: Block, beside: Sequence[Block]) -> None:
    """Mend the order of a frame's parts, given the frames of the layer beside it."""
    chain: list[Block] = []
    if len(beside) > 2:
        own = {part.group: part for part in frame.parts if part.group >= 0}
        earlier = (part for other in beside if other.group == frame.group for part in other.parts)
        chain = [own[part.group] for part in earlier if part.group in own]
        slots = [k for k, part in enumerate(frame.parts) if part in chain]
        for k, part in zip(slots, chain):
            frame.parts[k] = part
    if any(part.later for part in frame.parts):
        frame.parts = topological(frame.parts, chain)
    inner = [i for part in frame.parts for i in part.items]
    frame.items = [frame.items[0], *inner, frame.items[-1]] if frame.group >= 0 else inner
