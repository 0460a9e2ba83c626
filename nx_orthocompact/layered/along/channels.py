"""The lines between two layers, on separate tracks where they overlap (Sander 2004).

Any places across the flow can be routed. Where the lines of some nets would have to lie above each
other in a cycle, or a jog is too short to be drawn, a net gets a dogleg (Deutsch 1976).
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from nx_orthocompact.layered.layers.graph import (
    LATERAL,
    LayeredGraph,
    Stop,
    common_group,
    group_round,
)
from nx_orthocompact.model.diagram import lineage
from nx_orthocompact.model.graphs import strong_components


class Net(NamedTuple):
    """The links that meet in a channel: one, or those of a trunk."""

    channel: int
    root: Stop
    branches: tuple[Stop, ...]
    half: int
    least: int  # the length of a segment between two bends
    depth: int  # below 0 inside so many frames that end here, above 0 inside those that begin

    def stops(self, upper: bool) -> list[Stop]:
        return [s for s in (self.root, *self.branches) if (s.item.layer < self.channel) == upper]

    def facing(self) -> Iterator[tuple[Stop, Stop]]:
        """Each stop above the channel with each one below it."""
        return product(self.stops(upper=True), self.stops(upper=False))


class Routing(NamedTuple):
    """The tracks of a net, numbered from the top among those of its depth."""

    upper: int
    lower: int  # another than `upper` only with a dogleg
    dogleg: int | None = None  # where it changes from the one to the other


class _Run(NamedTuple):
    """What lies on one track: the places of its lines upwards and downwards."""

    net: int
    ups: Sequence[int]
    downs: Sequence[int]
    half: int
    depth: int

    @property
    def span(self) -> tuple[int, int]:
        return min((*self.ups, *self.downs)), max((*self.ups, *self.downs))


def nets_of(graph: LayeredGraph) -> list[Net]:
    """The links of a net form a star, since an edge in two trunks has a dummy of its own."""
    diagram = graph.diagram
    onward: dict[tuple[Stop, int], list[Stop]] = defaultdict(list)
    for tail, head, channel in graph.links:
        onward[tail, channel].append(head)
        onward[head, channel].append(tail)
    lengths: dict[Stop, int] = {}
    for path, edge in zip(graph.paths, diagram.edges):
        for stop in path.stops if edge.min_length > 1 else ():
            lengths[stop] = max(lengths.get(stop, 1), edge.min_length)
    nets, roots = [], set()
    for tail, head, channel in graph.links:
        root = head if len(onward[head, channel]) > 1 else tail
        if channel != LATERAL and (root, channel) not in roots:
            roots.add((root, channel))
            stops = [root, *onward[root, channel]]
            half = max(stop.half for stop in stops)
            least = max(diagram.edge_spacing + 2 * half, lengths.get(root, 1))
            depth = _depth(graph, channel, stops) if diagram.groups else 0
            nets.append(Net(channel, root, tuple(stops[1:]), half, least, depth))
    return nets


def _depth(graph: LayeredGraph, channel: int, stops: Sequence[Stop]) -> int:
    """A net that returns to its layer stays inside the frames that hold all of it."""
    diagram, layer = graph.diagram, stops[0].item.layer
    if any(stop.item.layer != layer for stop in stops):
        return 0
    common = group_round(diagram, stops[0].item)
    for stop in stops:
        common = common_group(diagram, common, group_round(diagram, stop.item))
    extents = [graph.extents[g] for g in lineage(diagram, common)[:-1]]
    if layer < channel:
        return -sum(extent.last == layer for extent in extents)
    return sum(extent.first == layer for extent in extents)


def cyclic_pairs(
    nets: Sequence[Net], x: Mapping[Stop, int], gap: int
) -> Iterator[list[tuple[Stop, Stop]]]:
    """For each cycle of nets that must lie above each other, the lines that are too near."""
    for members in _by_channel(nets):
        own = [nets[n] for n in members]
        near = list(_facing(own, x, gap))
        cycle = strong_components(len(own), [(i, j) for i, j, _, _ in near]) if near else []
        pairs: dict[int, list[tuple[Stop, Stop]]] = defaultdict(list)
        for i, j, upper, lower in near:
            if cycle[i] == cycle[j]:
                pairs[cycle[i]].append((upper, lower))
        yield from pairs.values()


def routed(
    nets: Sequence[Net], x: Mapping[Stop, int], gap: int, borders: Iterable[int]
) -> list[Routing]:
    """By net. A dogleg keeps clear of the places of the frames' `borders`."""
    routings, borders = [Routing(0, 0)] * len(nets), list(borders)
    for members in _by_channel(nets):
        own = [nets[n] for n in members]
        doglegs = _doglegs(own, x, gap, borders)
        runs = []
        for i, net in enumerate(own):
            ups, downs = ([x[stop] for stop in net.stops(upper)] for upper in (True, False))
            if i in doglegs:
                runs.append(_Run(i, ups, [doglegs[i]], net.half, net.depth))
                runs.append(_Run(i, [doglegs[i]], downs, net.half, net.depth))
            elif len({*ups, *downs}) > 1:
                runs.append(_Run(i, ups, downs, net.half, net.depth))
        near = [(i, j) for i, j, _, _ in _facing(own, x, gap)]
        tracks: dict[int, list[int]] = defaultdict(list)
        for run, track in zip(runs, _tracks(runs, near, gap)):
            tracks[run.net].append(track)
        for i, found in tracks.items():
            routings[members[i]] = Routing(found[0], found[-1], doglegs.get(i))
    return routings


def _by_channel(nets: Sequence[Net]) -> Iterable[list[int]]:
    members: dict[int, list[int]] = defaultdict(list)
    for n, net in enumerate(nets):
        members[net.channel].append(n)
    return members.values()


def _facing(
    nets: Sequence[Net], x: Mapping[Stop, int], gap: int
) -> Iterator[tuple[int, int, Stop, Stop]]:
    """A line from above and one from below that are too near to pass each other, after the numbers
    of their two nets. The first net must then lie above the second.
    """
    lines = [(x[s], i, s) for i, net in enumerate(nets) for s in (net.root, *net.branches)]
    lines.sort(key=lambda line: line[0])
    reach = gap + 2 * max(net.half for net in nets)
    for k, (here, i, a) in enumerate(lines):
        for later in range(k + 1, len(lines)):
            there, j, b = lines[later]
            if there - here >= reach:
                break
            if i != j and a.item.layer != b.item.layer and there - here < gap + a.half + b.half:
                yield (i, j, a, b) if a.item.layer < b.item.layer else (j, i, b, a)


def _doglegs(
    nets: Sequence[Net], x: Mapping[Stop, int], gap: int, borders: Sequence[int]
) -> dict[int, int]:
    """The nets that need one, each with the nearest place that is clear of all lines."""
    needy = [
        i
        for i, net in enumerate(nets)
        if any(0 < abs(x[upper] - x[lower]) < net.least for upper, lower in net.facing())
    ]
    near = [(i, j) for i, j, _, _ in _facing(nets, x, gap)]
    while near:
        near = [(i, j) for i, j in near if i not in needy and j not in needy]
        cycle = strong_components(len(nets), near)
        near = [(i, j) for i, j in near if cycle[i] == cycle[j]]
        needy += {cycle[i]: i for i, _ in near}.values()
    if not needy:
        return {}
    taken = [*borders, *(x[stop] for net in nets for stop in (net.root, *net.branches))]
    clear = max(max(gap + 2 * net.half, net.least) for net in nets)
    doglegs = {}
    for i in needy:
        ends = [x[stop] for stop in (nets[i].root, *nets[i].branches)]
        options = [at + step for at in taken for step in (-clear, clear)]
        options.sort(key=lambda at: abs(2 * at - min(ends) - max(ends)))
        doglegs[i] = next(at for at in options if all(abs(at - other) >= clear for other in taken))
        taken.append(doglegs[i])
    return doglegs


def _tracks(runs: Sequence[_Run], near: Sequence[tuple[int, int]], gap: int) -> list[int]:
    """For each run its track, with few crossings. Of each pair of `near` nets the first is above.

    The run that would lose least by lying above all the others is taken next.
    """
    first = {run.net: k for k, run in reversed(list(enumerate(runs)))}
    last = {run.net: k for k, run in enumerate(runs)}
    musts = [(first[i], last[j]) for i, j in near if i in first and j in last]
    musts += [(first[i], last[i]) for i in first if first[i] != last[i]]
    below: list[list[int]] = [[] for _ in runs]
    waiting = [0] * len(runs)
    for upper, lower in musts:
        if runs[upper].depth == runs[lower].depth:
            below[upper].append(lower)
            waiting[lower] += 1
    overlaps = _overlaps(runs, gap)
    regret = {k: sum(max(0, cost) for _, cost in own) for k, own in enumerate(overlaps)}
    tracks = [0] * len(runs)
    while regret:
        ready = [k for k in regret if not waiting[k]]
        for k in [k for k in ready if not regret[k]] or [min(ready, key=regret.__getitem__)]:
            del regret[k]
            for other in below[k]:
                waiting[other] -= 1
                tracks[other] = max(tracks[other], tracks[k] + 1)
            for other, cost in overlaps[k]:
                if other in regret:
                    tracks[other] = max(tracks[other], tracks[k] + 1)
                    regret[other] += min(cost, 0)
    return tracks


def _overlaps(runs: Sequence[_Run], gap: int) -> list[list[tuple[int, int]]]:
    """For each run those that cannot share its track, with the crossings that it has more if it
    lies above the other than if it lies below.
    """
    overlaps: list[list[tuple[int, int]]] = [[] for _ in runs]
    spans = [(low - run.half, high + run.half) for run in runs for low, high in [run.span]]
    from_left = sorted(range(len(runs)), key=spans.__getitem__)

    def crossings(upper: int, lower: int) -> int:
        (low, high), (start, stop) = spans[upper], spans[lower]
        downwards = sum([start < at < stop for at in runs[upper].downs])
        return downwards + sum([low < at < high for at in runs[lower].ups])

    for k, i in enumerate(from_left):
        for later in range(k + 1, len(runs)):
            j = from_left[later]
            if spans[j][0] >= spans[i][1] + gap:
                break
            if runs[i].depth == runs[j].depth:
                cost = crossings(i, j) - crossings(j, i)
                overlaps[i].append((j, cost))
                overlaps[j].append((i, -cost))
    return overlaps
