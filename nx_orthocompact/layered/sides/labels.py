"""The side of its line on which each label stands, and how much room that takes."""

import math
from collections.abc import Iterable, Mapping

from nx_orthocompact.constraints.draft import edge_label, label_gap
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Path, Terminal
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.sides.bearings import Bearings
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, LabelKey


def line_gap(diagram: Diagram) -> int:
    """The usual gap between two things that stand side by side."""
    return max(diagram.edge_spacing, label_gap(diagram))


def size_of_label(diagram: Diagram, key: LabelKey) -> Size:
    size = edge_label(diagram, key)
    assert size
    return size


def label_reach(diagram: Diagram, half: int, length: int) -> int:
    """From a line, over a label this long beside it, to where the usual gap may begin.

    A label keeps further from other lines than from its own, so that it is plain which it names.
    """
    gap = label_gap(diagram)
    return 2 * half + gap + length + max(0, 2 * gap - line_gap(diagram))


def widest(diagram: Diagram, keys: Iterable[LabelKey]) -> int:
    return max((size_of_label(diagram, key)[0] for key in keys), default=0)


def usual_side(graph: LayeredGraph) -> int:
    """In the real drawing, to the right of an upright line and above a level one."""
    return LEFT if graph.upright.turned else RIGHT


def label_sides(graph: LayeredGraph) -> Mapping[Item, int]:
    """For each item with labels. The outer edges of a fan have theirs on the outside."""
    # Nodes are this far apart, so that the places of ports only break ties.
    pitch = 2 * max(node.size[0] for node in graph.diagram.nodes) + 1
    bearings = Bearings(graph, {item: pitch * i for item, i in graph.index.items()})
    outermost: dict[Terminal, int] = {}
    sides: dict[Item, int] = {}
    for path in graph.paths:
        labelled = [stop.item for stop in path.stops if stop.item.labels]
        if not labelled:
            continue
        if path.is_lateral:
            sides.update(dict.fromkeys(labelled, _lateral_side(graph, path)))
            continue
        ends = [end for end in (path.end(0), path.end(1)) if isinstance(end, Terminal)]
        for end in (end for end in ends if end not in outermost):
            fan = bearings.fan(end.item.node, graph.main_way(end))
            outermost.update(dict.fromkeys(fan, -1))
            if len(fan) > 1:
                outermost.update({fan[0]: LEFT, fan[-1]: RIGHT})
        # The label stands on the stretch that runs straight on to the less busy end.
        ends.sort(key=lambda end: graph.crowd(end) if graph.crowd(end) > 1 else math.inf)
        side = next((outermost[end] for end in ends if outermost[end] >= 0), usual_side(graph))
        sides.update(dict.fromkeys(labelled, side))
    _part_the_branches(graph, sides)
    return sides


def _lateral_side(graph: LayeredGraph, path: Path) -> int:
    """A loop has its label on the outside. Of two direct edges the lower has it below."""
    tail = path.end(0)
    assert isinstance(tail, Terminal)
    if tail.item is path.end(1).item:
        return tail.side
    beside = [t.ends[0][0] for t in graph.terminals[tail.item.node] if t.side == tail.side]
    if len(beside) > 1:
        return UP if path.edge == min(beside) else DOWN
    return DOWN if graph.upright.top == DOWN else UP


def _part_the_branches(graph: LayeredGraph, sides: dict[Item, int]) -> None:
    """The labels on the two branches of a fork face away from each other."""
    for neighbours in graph.neighbours.values() if sides else ():
        for way in (UP, DOWN):
            branches = [own.stop.item for own in neighbours if own.way == way]
            if len(branches) == 2 and all(item in sides for item in branches):
                left, right = sorted(branches, key=graph.index.__getitem__)
                sides[left], sides[right] = LEFT, RIGHT
