"""From ranks to the proper layered graph.

Each rank has a layer before and after its own. Those exist only where a label needs room, or an
edge between two trunks a stretch of its own. The edges of a trunk share their dummies for as long
as they can.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from nx_orthocompact.constraints.draft import label_at_end
from nx_orthocompact.layered.layers.flat import FlatEdges, has_label, may_take
from nx_orthocompact.layered.layers.graph import (
    Item,
    LayeredGraph,
    Path,
    Port,
    Stop,
    common_group,
    group_round,
    lineage,
)
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP, Upright
from nx_orthocompact.model.diagram import Edge, EdgeEnd, LabelKey
from nx_orthocompact.model.layering import Layering, Tree


def proper_graph(
    upright: Upright, layering: Layering, rank: Sequence[int], tree: Tree | None, inside: bool
) -> LayeredGraph:
    """If `inside`, a long edge stays in the frames of its ends for as long as they last."""
    return _Maker(upright, layering, rank, tree, inside).graph()


class _Maker:
    def __init__(
        self,
        upright: Upright,
        layering: Layering,
        rank: Sequence[int],
        tree: Tree | None,
        inside: bool,
    ) -> None:
        self.upright, self.layering, self.inside = upright, layering, inside
        self.diagram = diagram = upright.diagram
        self.nodes = [Item(3 * rank[v] + 1, n.group, v) for v, n in enumerate(diagram.nodes)]
        self.items, self.rows = self.nodes[:], list[list[Item]]()
        self.flat = FlatEdges(diagram, layering, rank, tree)
        self.degree = Counter(v for edge in diagram.edges for v in edge[:2])
        self.ports: dict[object, Port] = {}
        self.shared: dict[tuple[Stop, int, int], Item] = {}
        self.ways = self._ways()
        self.stops = {(e, k): self._port(e, k) for e in range(len(diagram.edges)) for k in (0, 1)}
        self.extents = self._extents()

    def graph(self) -> LayeredGraph:
        edges = self.diagram.edges
        for e in range(len(edges)):
            self._stop_on_frames(e)
        own = [self._own_dummies(e) for e in range(len(edges))]
        turns = {e: turn for e in range(len(edges)) if (turn := self._turn(e, own[e]))}
        used = sorted({item.layer for item in self.items})
        number = {layer: i for i, layer in enumerate(used)}
        for item in self.items:
            item.layer = number[item.layer]
        self.extents = [(number[first], number[last]) for first, last in self.extents]
        paths = [self._path(e, own[e]) for e in range(len(edges))]
        column = {v: i for i, nodes in enumerate(self.layering.columns) for v in nodes}
        for path, edge in zip(paths, edges):
            path.weight = 0
            path.in_column = column.get(edge.tail, -1) == column.get(edge.head)
        unseen = []
        for tail, head, _, weight, e in self.layering.precedences:
            if e >= 0:
                paths[e].weight = weight
            elif self.nodes[tail].layer != self.nodes[head].layer:
                unseen.append(self._unseen(self.nodes[tail], self.nodes[head], weight))
                unseen[-1].in_column = column.get(tail, -1) == column.get(head)
        level = [
            ((own[e] or paths[e].stops)[0], turn, (own[e] or paths[e].stops)[1])
            for e, turn in turns.items()
        ]
        for g, (first, last) in enumerate(self.extents):
            self.items += (Item(at, g, border=b) for at in range(first, last + 1) for b in (-1, 1))
        layers: list[list[Item]] = [[] for _ in used]
        for item in self.items:
            layers[item.layer].append(item)
        followers = set(self.flat.right_of.values())
        for v in (v for v in self.flat.right_of if v not in followers):
            self.rows.append([self.nodes[v]])
            while (w := self.flat.right_of.get(self.rows[-1][-1].node)) is not None:
                self.rows[-1].append(self.nodes[w])
        orders = [(self.nodes[u], self.nodes[v]) for u, v in self.flat.orders]
        return LayeredGraph(
            self.upright, layers, self.nodes, paths, unseen, self.extents, self.rows, orders, level
        )

    def _ways(self) -> dict[EdgeEnd, int]:
        """For each end, the side of its layer by which it sets out, or its lateral side."""
        ways: dict[EdgeEnd, int] = {}
        level, load = [], Counter[tuple[int, int]]()
        for e, edge in enumerate(self.diagram.edges):
            step = self.nodes[edge.head].layer - self.nodes[edge.tail].layer
            if edge.tail == edge.head:
                self.flat.loop_side(e, LEFT if self.upright.turned else RIGHT)
            if step or e in self.flat.sides:
                ways[e, 0], ways[e, 1] = (
                    self.flat.sides.get(e) or ((UP, DOWN), (DOWN, UP))[step > 0]
                )
                load.update(zip(edge[:2], (ways[e, 0], ways[e, 1])))
            else:
                level.append((e, edge))
        for e, edge in level:
            costs = {
                way: (
                    -sum(may_take(end, way) for end in edge.ends),
                    sum(load[v, way] for v in edge[:2]),
                )
                for way in ((DOWN, UP) if edge.tail == edge.head else (UP, DOWN))
            }
            way = DOWN if _is_frame_loop(edge) else min(costs, key=costs.__getitem__)
            ways[e, 0] = ways[e, 1] = way
            load.update((v, way) for v in edge[:2])
        return ways

    def _port(self, e: int, which: int) -> Stop:
        edge, way = self.diagram.edges[e], self.ways[e, which]
        v, end = edge[:2][which], edge.ends[which]
        allowed = dict(reversed(end.ports))
        key: object = e, which
        if end.frame >= 0:
            pass
        elif self.diagram.nodes[v].kind == "junction" and (self.degree[v] > 2 or allowed):
            side = way if may_take(end, way) else end.ports[0].side
            key, allowed = ("junction", v, side), {side: None} if allowed else {}
        elif end.trunk >= 0 and e not in self.flat.sides:
            other = self.nodes[edge[:2][1 - which]]
            if not end.may_part:
                key = "trunk", v, end.trunk
            elif other.layer != self.nodes[v].layer:
                key = "trunk", v, end.trunk, way
        port = self.ports.setdefault(key, Port(self.nodes[v], allowed))
        if not port.ends:
            self.nodes[v].ports.append(port)
        port.ends.append((e, which))
        port.half = max(port.half, edge.width // 2)
        port.room = max(port.room, end.room, edge.min_length)
        if e in self.flat.sides:
            port.side = way
        return port

    def _needs_own(self, e: int) -> bool:
        """An edge needs a stretch that is neither in a trunk nor cut off by a frame."""
        edge, stops = self.diagram.edges[e], (self.stops[e, 0], self.stops[e, 1])
        shared = [isinstance(stop, Port) and len(stop.ends) > 1 for stop in stops]
        hidden = any(shared) and all(s or end.frame >= 0 for s, end in zip(shared, edge.ends))
        return e not in self.flat.sides and (hidden or has_label(edge))

    def _extents(self) -> list[tuple[int, int]]:
        """A frame takes in the layers of its nodes, and of the labels of edges between them."""
        diagram = self.diagram
        layers: list[list[int]] = [[] for _ in range(len(diagram.groups) + 1)]
        loops = set()
        for item in self.nodes:
            layers[item.group].append(item.layer)
        for e, edge in enumerate(diagram.edges):
            tail, head = self.nodes[edge.tail], self.nodes[edge.head]
            if tail.layer == head.layer and self._needs_own(e):
                if _is_frame_loop(edge):
                    loops.add(edge.ends[0].frame)
                else:
                    step = 1 if self.ways[e, 0] == DOWN else -1
                    layers[common_group(diagram, tail.group, head.group)].append(tail.layer + step)
        extents = []
        for g in reversed(range(len(diagram.groups))):
            extents.append((min(layers[g], default=1), max(layers[g], default=1)))
            layers[diagram.groups[g].parent] += extents[-1][0], extents[-1][1] + (g in loops)
        return extents[::-1]

    def _stop_on_frames(self, e: int) -> None:
        """An end whose frame lies wholly before or beyond the other needs no way to its node."""
        edge, own = self.diagram.edges[e], self._needs_own(e)
        for which, end in enumerate(edge.ends):
            if end.frame >= 0:
                (first, last), other = self.extents[end.frame], self.stops[e, 1 - which].item.layer
                if not first - own <= other <= last + own or _is_frame_loop(edge):
                    port = self.stops[e, which]
                    port.item.ports = [p for p in port.item.ports if p is not port]
                    layer = first if other < first and not _is_frame_loop(edge) else last
                    self.stops[e, which] = self._dummy(layer, end.frame, edge.width // 2)
                    self.stops[e, which].item.on_frame = True

    def _dummy(self, layer: int, group: int, half: int) -> Item:
        self.items.append(Item(layer, group, half=half))
        return self.items[-1]

    def _own_dummies(self, e: int) -> list[Item]:
        """Those that an edge shares with no other, from its tail on, with its labels."""
        if not self._needs_own(e):
            return []
        diagram, edge = self.diagram, self.diagram.edges[e]
        tail, head = self.stops[e, 0].item, self.stops[e, 1].item
        sizes = edge.ends[0].label, edge.label, edge.ends[1].label
        keys: tuple[LabelKey, ...] = ("tail", e), ("edge", e), ("head", e)
        group = common_group(diagram, group_round(diagram, tail), group_round(diagram, head))
        if tail.layer == head.layer:
            layer = tail.layer + (1 if self.ways[e, 0] == DOWN else -1)
            row = [self._dummy(layer, group, edge.width // 2) for _ in (0, 1)]
            for item, key, size in zip((row[0], row[1], row[1]), keys, sizes):
                item.labels[:0] = [key] * bool(size)
            if edge.tail == edge.head or _is_frame_loop(edge):
                self.rows.append(row)
            return row
        step = 1 if head.layer > tail.layer else -1
        between = range(tail.layer + step, head.layer, step)
        free = [layer for layer in between if layer % 3 != 1] or between
        middles = [layer for layer in between if layer % 3 == 2] or free
        middle = (
            free[0]
            if label_at_end(diagram, (e, 0)) == ("edge", e)
            else middles[(len(middles) - 1) // 2]
        )
        own: dict[int, Item] = {}
        for layer, key, size in zip((free[0], middle, free[-1]), keys, sizes):
            if size or (key[0] == "edge" and not has_label(edge)):
                if layer not in own:
                    framed = any(end.frame >= 0 for end in edge.ends)
                    home = group if framed else self._home(tail, head, layer)
                    own[layer] = self._dummy(layer, home, edge.width // 2)
                own[layer].labels.insert(len(own[layer].labels) * (step > 0), key) if size else None
        return list(own.values())

    def _turn(self, e: int, own: list[Item]) -> Item | None:
        """For the sake of the order, a line that returns to its layer turns in the next one."""
        a, b = own[:2] if own[1:] else (self.stops[e, 0].item, self.stops[e, 1].item)
        if (
            e in self.flat.sides
            or a.layer != b.layer
            or self.diagram.edges[e].tail == self.diagram.edges[e].head
        ):
            return None
        layer = a.layer + (1 if self.ways[e, 0] == DOWN else -1)
        common = common_group(
            self.diagram, group_round(self.diagram, a), group_round(self.diagram, b)
        )
        groups = lineage(self.diagram, common)
        group = next(
            g for g in groups if g < 0 or self.extents[g][0] <= layer <= self.extents[g][1]
        )
        turn = self._dummy(layer, group, 0)
        turn.unseen = True
        return turn

    def _home(self, tail: Item, head: Item, layer: int) -> int:
        """The group of a dummy between these two."""
        if not self.diagram.groups:
            return -1
        ends = group_round(self.diagram, tail), group_round(self.diagram, head)
        common = common_group(self.diagram, *ends)
        for item, group in zip((tail, head), ends):
            for g in (
                lineage(self.diagram, group) if self.inside or abs(item.layer - layer) < 3 else ()
            ):
                if g == common:
                    break
                if self.extents[g][0] <= layer <= self.extents[g][1]:
                    return g
        return common

    def _path(self, e: int, own: list[Item]) -> Path:
        first, last = self.stops[e, 0], self.stops[e, 1]
        tail, head, half = first.item, last.item, self.diagram.edges[e].width // 2
        if e in self.flat.sides:
            return Path(e, [first, last], [])
        if tail.layer == head.layer:
            near = tail.layer + (self.ways[e, 0] == DOWN)
            far = near + (1 if near > tail.layer else -1)
            return Path(e, [first, *own, last], [near, far, near] if own else [near])
        step = 1 if head.layer > tail.layer else -1
        layers = range(tail.layer + step, head.layer, step)
        placed = {item.layer: item for item in own}
        for stop, run in ((first, layers), (last, layers[::-1])):
            for layer in run if isinstance(stop, Port) and stop.ends[1:] else ():
                if layer in placed:
                    break
                key = stop, layer, self._home(tail, head, layer)
                stop = placed[layer] = self.shared.get(key) or self._dummy(*key[1:], half)
                self.shared[key], stop.half = stop, max(stop.half, half)
        dummies = (
            placed.get(at) or self._dummy(at, self._home(tail, head, at), half) for at in layers
        )
        stops: list[Stop] = [first, *dummies, last]
        return Path(e, stops, [max(a.item.layer, b.item.layer) for a, b in pairwise(stops)])

    def _unseen(self, tail: Item, head: Item, weight: int) -> Path:
        top, bottom = sorted((tail, head), key=lambda item: item.layer)
        layers = range(top.layer + 1, bottom.layer)
        dummies = [self._dummy(at, self._home(top, bottom, at), 0) for at in layers]
        for item in dummies:
            item.unseen = True
        return Path(-1, [top, *dummies, bottom], [*layers, bottom.layer], weight)


def _is_frame_loop(edge: Edge) -> bool:
    return edge.ends[0].frame == edge.ends[1].frame >= 0
