"""The order in each layer: barycentre sweeps from several starts, and then sifting (Matuszewski et
al. 1999). Frames are sorted as wholes, level by level, and keep their order from one layer to the
next (Forster 2002).
"""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from random import Random

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.blocks import Block, Neighbours, sifted, topological
from nx_orthocompact.layered.layers.graph import (
    Item,
    LayeredGraph,
    Path,
    Port,
    Stop,
    common_group,
    lineage,
    renumber,
)
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.limits import MAX_CROSSINGS
from nx_orthocompact.model.settings import Clock

_HOPELESS = 10 * MAX_CROSSINGS * tuning.EDGE**2  # counting on would take too long

Order = list[list[int]]  # by layer, the items by their number in `numbered`


def numbered(graph: LayeredGraph) -> list[Item]:
    """Numbers the items of a graph that has no order yet."""
    items = [item for layer in graph.layers for item in layer]
    renumber(items)
    return items


def apply(graph: LayeredGraph, order: Order) -> None:
    items = numbered(graph)
    graph.layers = [[items[i] for i in layer if not items[i].unseen] for layer in order]
    for layer in graph.layers:
        renumber(layer)


class Ordering:
    def __init__(self, graph: LayeredGraph) -> None:
        self.graph, self.items = graph, numbered(graph)
        self.work = 0  # links looked at
        self.pos = [0.0] * len(self.items)
        self.up: Neighbours = [[] for _ in self.items]
        self.down: Neighbours = [[] for _ in self.items]
        self.links: list[list[tuple[int, float, int, float, int]]] = [[] for _ in graph.layers]
        self.fans: list[list[tuple[int, int]]] = []  # items, each with the port that leads to it
        self._add_links()
        self.size = sum(map(len, self.links)) + len(self.items)
        self.frames = [self._blocks(layer) for layer in graph.layers]  # inner ones first
        self.constrained = self._add_orders()

    def search(self, work: float, rng: Random, clock: Clock) -> list[tuple[int, Order]]:
        """The distinct orders found, each with its crossings, the best first."""
        found: dict[str, tuple[int, Order]] = {}
        self._start(self._traversal(None))
        while True:
            cost, order = self._descend(work, rng, clock)
            order = self._as_written(cost, order)
            found.setdefault(repr(order), (cost, order))
            if not cost or self.work >= work or clock.expired():
                return sorted(found.values(), key=lambda entry: (entry[0], self._swapped(entry[1])))
            self._start(self._traversal(rng))

    def _descend(self, work: float, rng: Random, clock: Clock) -> tuple[int, Order]:
        best, forward = (self.crossings(), self._order()), rng.random() < 0.5 or not self.work
        for sifting in (False, True):
            idle = 0
            while best[0] and idle < tuning.PATIENCE and not clock.expired():
                if sifting:
                    self._sift_all(forward)
                else:
                    self._sweep(forward)
                forward, idle, cost = not forward, idle + 1, self.crossings()
                if cost < best[0]:
                    idle *= cost > best[0] * (1 - tuning.LEAST_GAIN)
                    best = cost, self._order()
            self._start([i for layer in best[1] for i in layer])
        return best

    def _as_written(self, cost: int, order: Order) -> Order:
        """Of an order and its mirror image, the one more like that in which nodes were written."""
        mirrored = [layer[::-1] for layer in order]  # its borders are put right by `_start`
        if self._swapped(mirrored) < self._swapped(order):
            self._start([i for layer in mirrored for i in layer])
            if self.crossings() <= cost and self._swapped(self._order()) < self._swapped(order):
                return self._order()
        return order

    def _swapped(self, order: Order) -> tuple[int, int]:
        """How many neighbouring frames, and how many neighbouring nodes, are out of order."""
        rows = [[self.items[i] for i in layer] for layer in order]
        frames = ([item.group for item in row if item.border < 0] for row in rows)
        nodes = ([item.node for item in row if item.node >= 0] for row in rows)
        a, b = (sum(u > v for row in own for u, v in pairwise(row)) for own in (frames, nodes))
        return a, b

    def sifted(self, place: Sequence[float]) -> Order:
        """The order of these places, without the crossings that small moves can undo."""
        self._start(sorted(range(len(place)), key=place.__getitem__))
        for at in range(len(self.frames)):
            self._sift(at, False)
        return self._order()

    def crossings(self) -> int:
        pos, total = self.pos, 0
        for links in self.links:
            ends = sorted([(pos[a] + p, pos[b] + q, weight) for a, p, b, q, weight in links])
            passed: list[tuple[float, int]] = []
            for _, lower, weight in ends:
                i = len(passed)
                while i and passed[i - 1][0] > lower:
                    i -= 1
                    total += weight * passed[i][1]
                passed.insert(i, (lower, weight))
                if total > _HOPELESS:
                    return total
        for a, _, b in self.graph.turns:  # between neighbours it needs no channel and no bend
            low, high = sorted((int(pos[a.item.index]), int(pos[b.item.index])))
            between = self.frames[a.item.layer][-1].items[low + 1 : high]
            total += tuning.DETOUR * any(self.items[i].node >= 0 for i in between)
        for fan in self.fans:  # a line between those of a trunk parts it
            ports = [port for _, port in sorted((pos[i], port) for i, port in fan)]
            total += tuning.PARTED * (1 + sum(map(int.__ne__, ports, ports[1:])) - len(set(ports)))
        self.work += self.size
        return total

    def tangled(self, order: Order) -> list[Path]:
        """The edges that cross others in this order."""
        pos, paths = {i: k for layer in order for k, i in enumerate(layer)}, list[Path]()
        channels: dict[int, list[tuple[int, int, Path]]] = {}
        for path in self.graph.paths:
            for a, b, channel in path.links():
                if a.item.layer != b.item.layer:
                    a, b = (a, b) if a.item.layer < channel else (b, a)
                    channels.setdefault(channel, []).append(
                        (pos[a.item.index], pos[b.item.index], path)
                    )
        for links in channels.values():
            for (p, q, path), (r, s, other) in combinations(links, 2):
                paths += (path, other) if (p - r) * (q - s) < 0 else ()
        return paths

    def _order(self) -> Order:
        return [frames[-1].items[:] for frames in self.frames]

    def _add_links(self) -> None:
        graph, weights = self.graph, dict[tuple[Stop, Stop, int], int]()
        for path in (*graph.paths, *graph.unseen):
            weight = tuning.COLUMN if path.in_column else tuning.EDGE if path.edge >= 0 else 1
            weights.update(dict.fromkeys(path.links(), weight))
        for a, turn, b in graph.turns:
            weights.update(
                ((end, turn, max(turn.layer, a.item.layer)), tuning.EDGE) for end in (a, b)
            )
        fans: dict[tuple[Item, int], list[tuple[int, int]]] = {}
        for a, b, channel in graph.links():
            for port, other in ((a, b), (b, a)):
                if isinstance(port, Port) and any(own.ends[1:] for own in port.item.ports):
                    number = port.item.ports.index(port)
                    fans.setdefault((port.item, channel), []).append((other.item.index, number))
        self.fans = [fan for fan in fans.values() if 1 < len({port for _, port in fan}) < len(fan)]
        borders = {(i.group, i.border, i.layer): i for i in self.items if i.border}
        for (g, side, at), item in borders.items():
            if (g, side, at + 1) in borders:
                weights[item, borders[g, side, at + 1], at + 1] = tuning.BORDER
        for (a, b, channel), weight in weights.items():
            if a.item.layer == b.item.layer:
                continue
            a, b = (a, b) if a.item.layer < channel else (b, a)
            i, p, j, q = a.item.index, self._offset(a, DOWN), b.item.index, self._offset(b, UP)
            self.links[channel].append((i, p, j, q, weight))
            self.down[i].append((j, q, weight))
            self.up[j].append((i, p, weight))

    def _offset(self, stop: Stop, way: int) -> float:
        """Where a port lies across its node, between -0.5 and 0.5; 0 if that is left open."""
        if not isinstance(stop, Port) or not stop.allowed:
            return 0
        size = self.graph.diagram.nodes[stop.item.node].size
        if way in stop.allowed:
            span = stop.allowed[way]
            return 0.6 * (sum(span) / (2 * size[0] or 1) - 0.5) if span else 0
        if (LEFT in stop.allowed) == (RIGHT in stop.allowed):
            return 0
        span = stop.allowed[LEFT if LEFT in stop.allowed else RIGHT]
        depth = sum(span) / (2 * size[1] or 1) if span else 0.5
        return (0.35 + 0.1 * (depth if way == UP else 1 - depth)) * (
            1 if RIGHT in stop.allowed else -1
        )

    def _blocks(self, layer: Sequence[Item]) -> list[Block]:
        frames = {-1: Block([])}
        for item in layer:
            if item.border:
                frames.setdefault(item.group, Block([], item.group)).items.append(item.index)
        rows = {
            item: row for row in self.graph.rows if row[0].layer == layer[0].layer for item in row
        }
        for item in layer:
            row = rows.get(item, [item])
            if not item.border and item is row[0]:
                frames[item.group].parts.append(Block([member.index for member in row]))
        for g, frame in frames.items():
            if g >= 0:
                frames[self.graph.diagram.groups[g].parent].parts.append(frame)
        return [frames[g] for g in sorted(frames, reverse=True)]

    def _add_orders(self) -> bool:
        """An order between two nodes is one between the outermost frames that part them, and an
        order between two frames holds in every layer. Those that contradict others are left out.
        """
        graph = self.graph
        if not graph.orders:
            return False
        leaves = {
            i: part
            for fs in self.frames
            for f in fs
            for part in f.parts
            if part.group < 0
            for i in part.items
        }
        frames = [{frame.group: frame for frame in layer} for layer in self.frames]
        later: dict[Block | int, list[Block | int]] = {}

        def beyond(start: Block | int) -> list[Block | int]:
            reached, seen = [start], {start}
            for key in reached:
                reached += (other for other in later.get(key, ()) if other not in seen)
                seen.update(later.get(key, ()))
            return reached

        for pair in graph.orders:
            common = common_group(graph.diagram, pair[0].group, pair[1].group)
            lines = [[leaves[item.index], *lineage(graph.diagram, item.group)] for item in pair]
            left, right = (line[line.index(common) - 1] for line in lines)
            assert isinstance(left, Block | int) and isinstance(right, Block | int)
            if left not in beyond(right):
                later.setdefault(left, []).append(right)
                own = frames[pair[0].layer]
                a, b = (own[key] if isinstance(key, int) else key for key in (left, right))
                a.later.append(b)
        for g in [key for key in later if isinstance(key, int)]:
            for h in (key for key in beyond(g)[1:] if isinstance(key, int)):
                for own in frames:
                    if g in own and h in own:
                        own[g].later.append(own[h])
        return True

    def _traversal(self, rng: Random | None) -> Iterator[int]:
        """The items as a depth-first search meets them, which draws a tree without crossings."""
        roots = [item.index for item in self.graph.nodes]
        if rng:
            rng.shuffle(roots)
        else:
            roots.sort(key=lambda i: bool(self.up[i]))
        seen = [False] * len(self.items)
        stack = [*reversed(range(len(seen))), *reversed(roots)]
        while stack:
            if not seen[i := stack.pop()]:
                seen[i] = True
                yield i
                onward = [j for j, _, _ in self.down[i] + self.up[i]]
                if rng and onward[2:]:
                    rng.shuffle(onward)
                stack += reversed(onward)

    def _start(self, sequence: Iterator[int] | Sequence[int]) -> None:
        """Take the order of a sequence of all items, as far as frames and constraints allow."""
        place = {i: k for k, i in enumerate(sequence)}
        for at, frames in enumerate(self.frames):
            for frame in frames:
                frame.parts.sort(key=lambda part: min(map(place.__getitem__, part.items)))
                self._settle(frame, self.frames[at - 1] if at else [])
            self._number(at)

    def _sweep(self, forward: bool) -> None:
        pos, count = self.pos, len(self.frames)
        neighbours, back = (self.up, -1) if forward else (self.down, 1)
        for at in range(1, count) if forward else range(count - 2, -1, -1):
            for frame in self.frames[at]:
                frame.moment, frame.weight, keyed = 0, 0, []
                for k, part in enumerate(frame.parts):
                    moment, total = part.moment, part.weight
                    if part.group < 0:
                        for i in part.items:
                            for j, offset, weight in neighbours[i]:
                                moment += weight * (pos[j] + offset)
                                total += weight
                    if total:
                        keyed.append((moment / total, k, part))
                        frame.moment += moment
                        frame.weight += total
                # What has no neighbour on that side keeps its place.
                for (_, k, _), (_, _, part) in zip(keyed, sorted(keyed)):
                    frame.parts[k] = part
                self._settle(frame, self.frames[at + back])
            self._number(at)
        self.work += self.size

    def _settle(self, frame: Block, beside: Sequence[Block]) -> None:
        """Mend the order of a frame's parts, given the frames of the layer beside it."""
        parts, chain = frame.parts, list[Block]()
        if beside[2:]:
            own = {part.group: part for part in parts if part.group >= 0}
            earlier = (p for f in beside if f.group == frame.group for p in f.parts if own)
            chain = [own[part.group] for part in earlier if part.group in own]
            slots = [k for k, part in enumerate(parts) if part in chain] if chain[1:] else []
            for k, part in zip(slots, chain):
                parts[k] = part
        if self.constrained and any(part.later for part in parts):
            frame.parts = parts = topological(parts, chain)
        inner = [i for part in parts for i in part.items]
        frame.items = [frame.items[0], *inner, frame.items[-1]] if frame.group >= 0 else inner

    def _number(self, at: int) -> None:
        for k, i in enumerate(self.frames[at][-1].items):
            self.pos[i] = k

    def _sift_all(self, forward: bool) -> None:
        for at in range(len(self.frames))[:: 1 if forward else -1]:
            self._sift(at, True)
        self.work += tuning.SIFTING_WORK * self.size

    def _sift(self, at: int, drift: bool) -> None:
        for frame in self.frames[at]:
            parts = frame.parts
            if 1 < len(parts) <= tuning.WIDEST_SIFTED:
                frame.parts = sifted(parts, self.pos, (self.up, self.down), drift)
            self._settle(frame, [])
        self._number(at)
