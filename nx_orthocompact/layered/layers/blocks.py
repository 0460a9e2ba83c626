"""The blocks that move together in a layer, and the orders that must hold between them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from heapq import heappop, heappush
from itertools import pairwise

from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, common_group
from nx_orthocompact.model.diagram import lineage


@dataclass(eq=False, slots=True)
class Block:
    """One item, a run of items, or all that a frame holds in one layer."""

    items: list[int]
    group: int = -1  # of a frame
    parts: list["Block"] = field(default_factory=list)
    later: list["Block"] = field(default_factory=list)  # siblings that must lie right of it


def frames_by_layer(graph: LayeredGraph, number: Mapping[Item, int]) -> list[list[Block]]:
    """In each layer the blocks of the frames, inner ones first, and last that of the whole."""
    runs = {item: run for run in graph.runs for item in run}
    leaves: dict[Item, Block] = {}
    layers = []
    for layer in graph.layers:
        frames = {-1: Block([])}
        for item in layer:
            if item.is_border:
                frames.setdefault(item.group, Block([], item.group)).items.append(number[item])
        for item in layer:
            run = runs.get(item, [item])
            if not item.is_border and item is run[0]:
                leaves.update(dict.fromkeys(run, Block([number[member] for member in run])))
                frames[item.group].parts.append(leaves[item])
        for g, frame in frames.items():
            if g >= 0:
                frames[graph.diagram.groups[g].parent].parts.append(frame)
        layers.append(frames)
    _add_orders(graph, leaves, layers)
    return [[frames[g] for g in sorted(frames, reverse=True)] for frames in layers]


def _add_orders(
    graph: LayeredGraph, leaves: Mapping[Item, Block], layers: Sequence[Mapping[int, Block]]
) -> None:
    """An order between two nodes is one between the outermost frames that part them, and an order
    between two frames holds in every layer. Those that contradict earlier ones are left out.
    """
    later: dict[Block | int, list[Block | int]] = {}  # a frame goes by its group

    def beyond(start: Block | int) -> list[Block | int]:
        reached, seen = [start], {start}
        for key in reached:
            for other in later.get(key, ()):
                if other not in seen:
                    seen.add(other)
                    reached.append(other)
        return reached

    def outermost(item: Item, common: int) -> Block | int:
        groups = lineage(graph.diagram, item.group)
        return leaves[item] if item.group == common else groups[groups.index(common) - 1]

    for first, second in graph.orders:
        common = common_group(graph.diagram, first.group, second.group)
        left, right = outermost(first, common), outermost(second, common)
        if left not in beyond(right):
            later.setdefault(left, []).append(right)
            frames = layers[first.layer]
            a, b = (frames[key] if isinstance(key, int) else key for key in (left, right))
            a.later.append(b)
    for g in [key for key in later if isinstance(key, int)]:
        for h in [key for key in beyond(g)[1:] if isinstance(key, int)]:
            for frames in layers:
                if g in frames and h in frames:
                    frames[g].later.append(frames[h])


def topological(parts: Sequence[Block], chain: Sequence[Block]) -> list[Block]:
    """The nearest order in which each block comes before its `later` ones, and the chain holds.

    Where the two contradict each other the chain of frames wins, since without it there is no
    drawing. The order that is lost then shows in the result.
    """
    index = {part: k for k, part in enumerate(parts)}
    after = [[index[other] for other in part.later] for part in parts]
    for a, b in pairwise(chain):
        after[index[a]].append(index[b])
    waiting = [0] * len(parts)
    for others in after:
        for k in others:
            waiting[k] += 1
    ready, order = [k for k, count in enumerate(waiting) if not count], []
    while ready:
        order.append(heappop(ready))
        for other in after[order[-1]]:
            waiting[other] -= 1
            if not waiting[other]:
                heappush(ready, other)
    return [parts[k] for k in order] if len(order) == len(parts) else list(parts)
