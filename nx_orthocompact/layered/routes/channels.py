"""The lines between two layers, on separate tracks where they overlap (Sander 2004)."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from nx_orthocompact.layered.layers.graph import (
    LayeredGraph,
    Stop,
    common_group,
    group_round,
    lineage,
)


@dataclass(eq=False, slots=True)
class Net:
    """The links that meet in a channel: one, or those of a trunk."""

    channel: int
    upper: list[Stop] = field(default_factory=list)
    lower: list[Stop] = field(default_factory=list)
    half: int = 0
    least: int = 1  # the length of a segment
    phase: int = 0  # below 0 inside frames that end here, above 0 inside those that begin
    track: int = 0


class Cycle(Exception):
    """Each of some nets must lie above the next, since their lines are too near to pass."""

    def __init__(self, pairs: Sequence[tuple[Stop, Stop]]) -> None:
        self.pairs = pairs


def nets_of(graph: LayeredGraph) -> dict[tuple[Stop, int], Net]:
    """By stop and channel."""
    nets: dict[tuple[Stop, int], Net] = {}
    diagram = graph.diagram
    for path in graph.paths:
        for a, b, channel in path.links():
            net = nets.get((a, channel)) or nets.get((b, channel)) or Net(channel)
            net.least = max(net.least, diagram.edges[path.edge].min_length)
            for stop in (a, b):
                if (stop, channel) not in nets:
                    nets[stop, channel] = net
                    (net.upper if stop.item.layer < channel else net.lower).append(stop)
                    net.half = max(net.half, stop.half)
    for net in nets.values() if diagram.groups else ():
        if not (net.upper and net.lower):
            g, *others = (group_round(diagram, stop.item) for stop in net.upper or net.lower)
            for other in others:
                g = common_group(diagram, g, other)
            end, layer = (1, net.channel - 1) if net.upper else (0, net.channel)
            depth = sum(graph.extents[h][end] == layer for h in lineage(diagram, g)[:-1])
            net.phase = -depth if net.upper else depth
    return nets


def too_near(
    nets: Sequence[Net], x: Sequence[int], gap: int
) -> Iterator[tuple[Net, Stop, Net, Stop]]:
    """Pairs of lines in one channel, from the left, that lie nearer than two lines may."""
    lines = [(x[stop.x], net, stop) for net in nets for stop in (*net.upper, *net.lower)]
    lines.sort(key=lambda line: line[0])
    reach = max(max(gap + 2 * net.half, net.least) for net in nets)
    for i, (at, net, stop) in enumerate(lines):
        for k in range(i + 1, len(lines)):
            there, other, second = lines[k]
            if there - at >= reach:
                break
            if there - at < distance(net, stop, other, second, gap):
                yield net, stop, other, second


def distance(net: Net, a: Stop, other: Net, b: Stop, gap: int) -> int:
    return max(gap + a.half + b.half, net.least if net is other else 0)


def assign_tracks(nets: Sequence[Net], x: Sequence[int], gap: int) -> None:
    """Number the tracks of one channel from the top, with few crossings, or raise `Cycle`."""
    spans = {}
    for net in nets:
        upper, lower = ([x[stop.x] for stop in side] for side in (net.upper, net.lower))
        low, high = min(upper + lower), max(upper + lower)
        if low < high:
            spans[net] = low - net.half, high + net.half, upper, lower
    bent = sorted(spans, key=lambda net: spans[net][0])
    must: dict[Net, dict[Net, tuple[Stop, Stop]]] = {net: {} for net in bent}  # those above each
    for net, a, other, b in too_near(bent, x, gap) if bent else ():
        if net is not other:
            above, below = (net, other) if a.item.layer < net.channel else (other, net)
            must[below][above] = a, b
    overlaps: dict[Net, list[tuple[Net, int]]] = defaultdict(list)  # with the cost of lying above
    regret = dict.fromkeys(bent, 0)
    for i, net in enumerate(bent):
        low, high, upper, lower = spans[net]
        for k in range(i + 1, len(bent)):
            other = bent[k]
            start, stop, tops, bottoms = spans[other]
            if start >= high + gap:
                break
            cost = sum([start < at < stop for at in lower]) + sum([low < at < high for at in tops])
            cost -= sum([low < at < high for at in bottoms]) + sum(
                [start < at < stop for at in upper]
            )
            if net.phase == other.phase:
                overlaps[net].append((other, cost))
                overlaps[other].append((net, -cost))
                regret[net if cost > 0 else other] += abs(cost)
    waiting = {net: sum(other.phase == net.phase for other in above) for net, above in must.items()}
    for net in bent:
        net.track = 0
    while regret:
        ready = [net for net in regret if not waiting[net]]
        if not ready:
            raise Cycle([pair for net in regret for o, pair in must[net].items() if o in regret])
        for net in [net for net in ready if not regret[net]] or [
            min(ready, key=regret.__getitem__)
        ]:
            del regret[net]
            for other, cost in overlaps[net]:
                if other in regret:
                    other.track = max(other.track, net.track + 1)
                    regret[other] += min(cost, 0)
                    waiting[other] -= net in must[other]
