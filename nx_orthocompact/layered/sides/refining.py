"""What only the order can settle: which trunks part, and which flat edges run straight.

It takes a graph in order. In the graph that it gives, each line that runs along a layer has items
for its corner and its labels.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from nx_orthocompact.constraints.sides import Claim, Side
from nx_orthocompact.layered.layers.flat import direct_heights
from nx_orthocompact.layered.layers.graph import (
    LATERAL,
    Item,
    LayeredGraph,
    Path,
    Stop,
    Terminal,
    common_group,
)
from nx_orthocompact.layered.layers.levels import labels_of
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.model.diagram import lineage

# Items to add: by an item and one of its lateral sides, from that item outwards.
Insertions = Mapping[tuple[Item, int], Sequence[Item]]


def refined(graph: LayeredGraph) -> LayeredGraph:
    graph = _with_parted_trunks(_with_joined_dummies(graph))
    return _with_lateral_items(_with_direct_edges(graph))


def inserted(layers: Sequence[Sequence[Item]], new: Insertions) -> list[list[Item]]:
    return [
        [
            own
            for item in layer
            for own in (*reversed(new.get((item, LEFT), ())), item, *new.get((item, RIGHT), ()))
        ]
        for layer in layers
    ]


def _with_joined_dummies(graph: LayeredGraph) -> LayeredGraph:
    """Edges of a trunk that run side by side stay one line. That adds no crossing."""
    joined: dict[Stop, Item] = {}
    for terminals in graph.terminals:
        for trunk in (terminal for terminal in terminals if terminal.is_ribbon):
            lines = [graph.paths[e].stops[:: -1 if which else 1] for e, which in trunk.ends]
            pending = [(1, lines)]
            for step, together in pending:
                for run in _side_by_side(graph, together, step):
                    joined.update((line[step], run[0][step].item) for line in run)
                    pending.append((step + 1, run))
    joined = {stop: item for stop, item in joined.items() if stop is not item}
    if not joined:
        return graph
    layers = [[item for item in layer if item not in joined] for layer in graph.layers]
    paths = [replace(p, stops=[joined.get(stop, stop) for stop in p.stops]) for p in graph.paths]
    return replace(graph, layers=layers, paths=paths)


def _side_by_side(
    graph: LayeredGraph, lines: Sequence[Sequence[Stop]], step: int
) -> list[list[Sequence[Stop]]]:
    """The runs of lines whose dummies at this step are neighbours."""
    runs: list[list[Sequence[Stop]]] = []
    free = [line for line in lines if line[step].item.kind == "dummy"]
    for line in sorted(free, key=lambda own: (own[step].item.layer, graph.index[own[step].item])):
        item, last = line[step].item, runs[-1][-1][step].item if runs else None
        is_next = last and last.layer == item.layer and graph.index[item] - graph.index[last] <= 1
        if is_next:
            runs[-1].append(line)
        else:
            runs.append([line])
    return [run for run in runs if len(run) > 1]


def _with_parted_trunks(graph: LayeredGraph) -> LayeredGraph:
    """A trunk parts where another line of its node would cross it, if the node has the room."""
    heirs: dict[tuple[int, int], Terminal] = {}
    for item, terminals in zip(graph.nodes, graph.terminals):
        if len(terminals) > 1 and any(len(terminal.ends) > 1 for terminal in terminals):
            for way in (UP, DOWN):
                for part in _parts(graph, item, way):
                    heirs.update(dict.fromkeys(part.ends, part))
    if not heirs:
        return graph
    paths = []
    for path in graph.paths:
        tail, head = (heirs.get((path.edge, which), path.end(which)) for which in (0, 1))
        paths.append(replace(path, stops=[tail, *path.stops[1:-1], head]))
    return replace(graph, paths=paths)


def _parts(graph: LayeredGraph, item: Item, way: int) -> Iterator[Terminal]:
    diagram = graph.diagram
    lines = [
        (graph.index[neighbour.stop.item], neighbour.stop, terminal)
        for terminal in graph.terminals[item.node]
        for neighbour in graph.neighbours[terminal]
        if neighbour.way == way and neighbour.stop.item.layer != item.layer
    ]
    lines.sort(key=lambda line: line[0])
    stretches = [
        (terminal, {stop for _, stop, _ in own})
        for terminal, own in groupby(lines, key=lambda line: line[2])
    ]
    node, claims = diagram.nodes[item.node], [Claim(2 * t.half) for t, _ in stretches]
    if node.kind != "box" or Side(diagram, node, 0, claims).need > node.size[0]:
        return
    for terminal, stops in stretches:
        if (
            terminal.may_part
            and not terminal.allowed
            and len(stops) < len(graph.neighbours[terminal])
        ):
            ends = [(e, k) for e, k in terminal.ends if _second_stop(graph.paths[e], k) in stops]
            yield replace(terminal, ends=tuple(ends))


def _second_stop(path: Path, which: int) -> Stop:
    return path.stops[-2 if which else 1]


def _with_direct_edges(graph: LayeredGraph) -> LayeredGraph:
    """A flat edge runs from side to side if no node came to lie between its ends."""
    taken = {(t.item, t.side) for terminals in graph.terminals for t in terminals if t.side >= 0}
    paths, needless = list(graph.paths), set[Stop]()
    for path in graph.paths:
        tail, head = path.end(0), path.end(1)
        if not (isinstance(tail, Terminal) and isinstance(head, Terminal)) or path.is_lateral:
            continue
        if tail.item.layer != head.item.layer or tail.item is head.item:
            continue
        left, right = sorted((tail, head), key=lambda terminal: graph.index[terminal.item])
        facing = (left.item, RIGHT), (right.item, LEFT)
        if taken.isdisjoint(facing) and _can_run_straight(graph, path, left, right):
            taken.update(facing)
            needless.update(path.stops[1:-1])
            ends = [replace(end, side=RIGHT if end is left else LEFT) for end in (tail, head)]
            paths[path.edge] = replace(path, stops=ends, channels=[LATERAL])
    if paths == graph.paths:
        return graph
    layers = [[item for item in layer if item not in needless] for layer in graph.layers]
    return replace(graph, layers=layers, paths=paths)


def _can_run_straight(graph: LayeredGraph, path: Path, left: Terminal, right: Terminal) -> bool:
    layer = graph.layers[left.item.layer]
    between = layer[graph.index[left.item] + 1 : graph.index[right.item]]
    if any(item.node >= 0 or item.labels for item in between):
        return False
    for end in (left, right):
        others = (other for other in graph.terminals[end.item.node] if other is not end)
        needs_a_side = any(t.allowed and t.allowed.keys().isdisjoint((UP, DOWN)) for t in others)
        if len(end.ends) > 1 or needs_a_side:
            return False
    return direct_heights(graph.diagram, path.edge, left.item.node, jog=False) is not None


def _with_lateral_items(graph: LayeredGraph) -> LayeredGraph:
    new: dict[tuple[Item, int], list[Item]] = defaultdict(list)
    paths = list(graph.paths)
    for path in (path for path in graph.paths if path.is_lateral):
        tail, head = path.stops
        assert isinstance(tail, Terminal) and isinstance(head, Terminal)
        if tail.item is head.item:
            labels = tuple(labels_of(graph.diagram, path.edge))
            items = [Item("corner", tail.item.layer, tail.item.group, -1, tail.half, labels)]
            new[tail.item, tail.side] += items
        else:
            items = _direct_items(graph, path.edge, tail, head, new)
        channels = [LATERAL] * (len(items) + 1)
        paths[path.edge] = replace(path, stops=[tail, *items, head], channels=channels)
    return replace(graph, layers=inserted(graph.layers, new), paths=paths) if new else graph


def _direct_items(
    graph: LayeredGraph,
    e: int,
    tail: Terminal,
    head: Terminal,
    new: dict[tuple[Item, int], list[Item]],
) -> list[Item]:
    """The corner of its jog, or its labels. Those stand outside the frames that the edge leaves."""
    diagram, layer = graph.diagram, tail.item.layer
    left = tail if tail.side == RIGHT else head
    heights = direct_heights(diagram, e, left.item.node, jog=True)
    if heights and heights[0] != heights[1]:
        new[left.item, RIGHT].append(Item("corner", layer, left.item.group, half=tail.half))
        return new[left.item, RIGHT][-1:]
    common = common_group(diagram, tail.item.group, head.item.group)
    frames = lineage(diagram, left.item.group)
    after = left.item
    if frames[0] != common:
        outermost = frames[frames.index(common) - 1]
        after = next(i for i in graph.layers[layer] if i.kind == "right" and i.group == outermost)
    items = [Item("label", layer, common, -1, tail.half, (key,)) for key in labels_of(diagram, e)]
    new[after, RIGHT] += items if left is tail else items[::-1]
    return items
