"""Places across the flow, and a track for each line between the layers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from nx_orthocompact.compaction.core.paths import LongestPaths
from nx_orthocompact.compaction.core.problem import Arc
from nx_orthocompact.compaction.core.tension import least_tension
from nx_orthocompact.constraints.draft import label_gap
from nx_orthocompact.constraints.sides import Side
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import LayeredGraph, Port, Stop, lineage
from nx_orthocompact.layered.layers.upright import DOWN, UP
from nx_orthocompact.layered.routes.channels import (
    Cycle,
    Net,
    assign_tracks,
    distance,
    nets_of,
    too_near,
)
from nx_orthocompact.layered.routes.families import centre_parents
from nx_orthocompact.layered.routes.sides import claims_of
from nx_orthocompact.layered.routes.spacing import Spacing
from nx_orthocompact.layered.routes.straightening import Straightener, tie
from nx_orthocompact.model.layering import Tree


class Across(NamedTuple):
    x: Sequence[int]  # by variable
    frames: Sequence[tuple[int, int]]
    titles: dict[int, int]  # group -> the variable of its title's left
    nets: dict[tuple[Stop, int], Net]
    held: Sequence[tuple[int, int]]
    on_track: Sequence[Port]


class Jammed(Exception):
    """Two lines of this channel are held too near to each other."""

    def __init__(self, channel: int) -> None:
        self.channel = channel


def place_across(graph: LayeredGraph, tree: Tree | None, price: float, banned: set[int]) -> Across:
    """`price` is the part of the width that a bend is worth. Raises `Jammed`; the channels that
    were are then `banned` from being straightened.
    """
    spacing = Spacing(graph)
    straightener = Straightener(spacing, price, banned)
    for path in sorted((*graph.paths, *graph.unseen), key=lambda path: -path.weight):
        if path.in_column:
            straightener.line_up(path, float("inf"))
    straightener.straighten_long_edges()
    centre_parents(straightener, tree)
    straightener.straighten()
    for (item, _), ports in straightener.turned.items():
        ports = [p for p in ports[::-1] if p.links[0][1] == UP] + [
            p for p in ports if p.links[0][1] == DOWN
        ]
        side = Side(graph.diagram, graph.diagram.nodes[item.node], 1, claims_of(ports))
        for port, own in zip(ports, side.ranges(item.size[1], True)):
            port.y = own.home - item.size[1] // 2
    nets = nets_of(graph)
    channels: dict[int, list[Net]] = defaultdict(list)
    for net in dict.fromkeys(nets.values()):
        channels[net.channel].append(net)
    for port in straightener.on_track:
        net = nets[port, port.item.layer + (port.side == DOWN)]
        net.least = max(
            net.least,
            port.item.size[0] // 2
            + max(port.room, spacing.gap + port.item.overhang)
            + 2 * net.half,
        )
    titles = {
        g: spacing.variable(0)
        for g, group in enumerate(graph.diagram.groups)
        if group.label and graph.upright.title_side(g) & 1
    }
    solution = _shortest(straightener, channels, titles)
    _part_lines(solution, channels, spacing.gap, banned)
    frames = [(solution.at[left], solution.at[right]) for left, right in spacing.frames]
    return Across(solution.at, frames, titles, nets, straightener.held, straightener.on_track)


def _shortest(
    straightener: Straightener, channels: dict[int, list[Net]], titles: dict[int, int]
) -> LongestPaths:
    """The shortest lines within the least width."""
    spacing, graph = straightener.spacing, straightener.graph
    strips = [
        arc for g, title in titles.items() for arc in _title(straightener, channels, g, title)
    ]
    x = straightener.x
    arcs = [(a, b, weight) for a, after in enumerate(x.after) for b, weight in after.items()]
    arcs += strips
    pulls = spacing.pulls[:]
    for path in graph.paths:
        price = tuning.PULL_EDGE * max(1, path.weight)
        pulls += ((a.x, b.x, 0, price) for a, b, _ in path.links() if a.x != b.x)
    pulls += ((p.stops[0].x, p.stops[-1].x, 0, tuning.PULL_EDGE) for p in graph.unseen if p.weight)
    for (item, _), ports in straightener.turned.items():
        pulls += ((item.x, port.x, 0, tuning.PULL_EDGE) for port in ports)
    start = LongestPaths([*x.head, *[0] * len(titles)])
    start.extend(arcs)
    walls = [(0, v, 0) for v, before in enumerate(x.before) if v and not x.head[v]]
    walls += [(v, 0, -x.span) for v, room in enumerate(x.tail) if v and not room]
    solution = LongestPaths(least_tension(len(start.at), arcs + walls, pulls, start.at))
    solution.extend(arcs)
    return solution


def _title(
    straightener: Straightener, channels: dict[int, list[Net]], g: int, title: int
) -> list[Arc]:
    """A title takes the gap between the lines through its side of the frame that costs least."""
    graph, x = straightener.graph, straightener.x
    diagram, on_top = graph.diagram, graph.upright.title_side(g) == UP
    width, gap = (diagram.groups[g].label or (0, 0))[0], label_gap(diagram)
    channel = graph.extents[g][0] if on_top else graph.extents[g][1] + 1
    lines = [
        (stop.x, stop.half)
        for net in channels.get(channel, ())
        for stop in (net.lower if on_top else net.upper)
        if g in lineage(diagram, stop.item.group)[stop.item.on_frame :]
    ]
    lines.sort(key=lambda line: x.head[line[0]] - x.tail[line[0]])
    left, right = straightener.spacing.frames[g]
    lines = [(left, 0), *lines, (right, 0)]

    def parting(k: int) -> list[Arc]:
        return [(a, b, width + 2 * gap + h + i) for a, h in lines[:k] for b, i in lines[k:]]

    def cost(k: int) -> tuple[float, int]:
        mark = x.mark()
        span = x.span if straightener.attempt(parting(k)) and x.span else float("inf")
        x.undo(mark)
        return span, abs(2 * k - len(lines))

    places = range(1, len(lines)) if len(lines) <= tuning.TITLE_PLACES else (1, len(lines) - 1)
    k = 1 if diagram.groups[g].label_left else min(places, key=cost)
    if not straightener.attempt(parting(k)):
        raise Jammed(channel)
    before = [(a, title, half + gap) for a, half in lines[:k]]
    return before + [(title, b, width + half + gap) for b, half in lines[k:]]


def _part_lines(
    solution: LongestPaths, channels: dict[int, list[Net]], gap: int, banned: set[int]
) -> None:
    """Lines that are too near to be told apart become one, or part; then the tracks are found."""
    x = solution.at

    def added(arcs: Sequence[Arc]) -> bool:
        mark = solution.mark()
        if any(solution.add(*arc) for arc in arcs):
            solution.undo(*mark)
            return False
        return True

    def parted(channel: int, a: Stop, b: Stop, least: int) -> bool:
        # If all else failed, each layer gives way to the right of the one before.
        a, b = (b, a) if channel in banned and b.item.layer < a.item.layer else (a, b)
        return added([(a.x, b.x, least)]) or added([(b.x, a.x, least)])

    def mend(channel: int, nets: Sequence[Net]) -> bool:
        mended = False
        for net, a, other, b in list(too_near(nets, x, gap)):
            least, facing = distance(net, a, other, b, gap), a.item.layer != b.item.layer
            if abs(x[a.x] - x[b.x]) >= least or (facing and (net is not other or x[a.x] == x[b.x])):
                continue
            mended = True
            joined = facing and channel not in banned and added(tie(a.x, b.x))
            if not joined and not parted(channel, a, b, least):
                raise Jammed(channel)
        return mended

    while True:
        if sum(mend(channel, nets) for channel, nets in sorted(channels.items())):
            continue
        before = solution.mark()
        for channel, nets in channels.items():
            try:
                assign_tracks(nets, x, gap)
            except Cycle as cycle:
                least = gap + 2 * max(net.half for net in nets)
                if not any(parted(channel, a, b, least) for a, b in cycle.pairs):
                    raise Jammed(channel) from None
        if solution.mark() == before:
            return
