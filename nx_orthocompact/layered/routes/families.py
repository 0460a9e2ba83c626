"""Parents centred over their children, from the leaves up, as in Reingold and Tilford (1981)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Path, Port, Stop
from nx_orthocompact.layered.routes.straightening import Straightener, is_alone, tie
from nx_orthocompact.model.layering import Tree

_LEAF = 1, 1


class _Family(NamedTuple):
    parent: Item
    children: Sequence[Item]  # from the left
    lines: Sequence[Sequence[Stop]]  # each from the parent to a child


def centre_parents(straightener: Straightener, tree: Tree | None) -> None:
    """In a tree all of them; elsewhere those with a trunk, where it costs little."""
    graph = straightener.graph
    heights: dict[Item, tuple[int, int]] = {}  # of a subtree, with its nodes
    families = list(_families(graph, tree))
    if tree and not straightener.banned:
        between = [
            arc for p, own, _ in families for arc in ((own[0].x, p.x, 0), (p.x, own[-1].x, 0))
        ]
        straightener.insist(between)
    widths = sorted(item.size[0] + graph.diagram.spacing for item in graph.nodes)
    widest = straightener.x.span * (1 + tuning.TREE_WIDTH) + widths[len(widths) // 2]
    widest = widest if len(widths) > tuning.SMALL_TREE else inf
    for parent, children, lines in families:
        channels = range(
            min(parent.layer, children[0].layer), max(parent.layer, children[0].layer) + 1
        )
        tallest = sorted(children, key=lambda child: heights.get(child, _LEAF))
        (second, _), (first, size) = (heights.get(c, _LEAF) for c in (tallest[:1] + tallest)[-2:])
        heights[parent] = first + 1, 1 + sum(heights.get(c, _LEAF)[1] for c in children)
        if not straightener.banned.isdisjoint(channels) or straightener.is_tired():
            continue
        # A chain has few side branches, and one without any need not be much longer to stand out.
        chain = first >= 3 and size <= 2 * first and first - second >= 1 + (size > first)
        limit = widest if tree else straightener.limit(tuning.CENTRED_PARENT)
        _centre(
            straightener, _Family(parent, children, lines), tallest[-1] if chain else None, limit
        )


def _families(graph: LayeredGraph, tree: Tree | None) -> Iterator[_Family]:
    """Those whose children share a layer, the furthest from the root first."""
    found: dict[tuple[Stop, bool], list[Sequence[Stop]]] = defaultdict(list)
    parents = {v: u for u, own in tree.children.items() for v in own} if tree else {}
    path: Path
    for path in (*graph.paths, *graph.unseen):
        for line in (path.stops, path.stops[::-1]):
            start, end = line[0], line[-1]
            rising = end.item.layer < start.item.layer
            if end.item.node < 0 or start.item.node < 0 or end.item.layer == start.item.layer:
                continue
            if parents.get(end.item.node) == start.item.node:
                found[start.item, rising].append(line if path.edge >= 0 else (start, end))
            elif not tree and isinstance(start, Port) and start.ends[1:] and start.side & 1:
                found[start, rising] += [line] * is_alone(end)
    for (start, _), lines in sorted(
        found.items(), key=lambda f: f[0][0].item.layer * (1 if f[0][1] else -1)
    ):
        children = sorted(dict.fromkeys(line[-1].item for line in lines), key=lambda c: c.index)
        whole = isinstance(start, Item) or len(lines) == len(start.ends)
        if whole and len({child.layer for child in children}) == 1:
            yield _Family(start.item, children, lines)


def _has_side(port: Port) -> bool:
    alone = sum(other.side == port.side for other in port.item.ports) == 1
    return alone and not port.allowed.get(port.side)


def _centre(straightener: Straightener, family: _Family, spine: Item | None, limit: float) -> None:
    parent, children, lines = family
    x, mark, tied = straightener.x, straightener.x.mark(), list[tuple[int, int]]()
    for line in lines:
        for end in (line[0], line[-1]):
            if isinstance(end, Port) and end.side & 1 and _has_side(end):
                straightener.attempt(tie(end.item.x, end.x), limit)
        for a, b in zip(line[-2:0:-1], line[:0:-1]):
            if a.item.layer != b.item.layer and straightener.attempt(tie(a.x, b.x), limit):
                tied += (a.x, b.x), (b.x, a.x)
    first = children[0].x

    def least(a: int, b: int) -> int:
        """The least distance from a to b: the excess of an arc that asks for less than any."""
        probe, far = x.mark(), x.span
        excess = x.add(b, a, far)
        x.undo(probe)
        return excess - far

    width = least(first, children[-1].x) if children[1:] else 0
    fixed = straightener.attempt(tie(first, children[-1].x, width), limit)
    offsets = {children[0]: 0, children[-1]: width}
    for k, child in enumerate(children[1:-1] if fixed else (), 1):
        low, high = least(first, child.x), -least(child.x, first)
        offsets[child] = low + (high - low) // (len(children) - k)
        straightener.attempt(tie(first, child.x, offsets[child]))
    middle = offsets.get(spine, width // 2) if spine else width // 2
    nearest = min(offsets.values(), key=lambda offset: abs(offset - middle))
    # A jog that is too short to be seen as one is not worth the symmetry.
    middle = nearest if abs(nearest - middle) < 2 * straightener.spacing.gap else middle
    if fixed and straightener.attempt(tie(first, parent.x, middle), limit):
        straightener.held += ((parent.node, child.node) for child in children)
        straightener.tied.update(tied)
        return
    x.undo(mark)
