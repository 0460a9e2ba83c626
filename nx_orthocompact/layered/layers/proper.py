"""From ranks to the proper layered graph, whose layers have no order yet.

A long edge gets a dummy in each layer that it passes. The edges of a trunk share their dummies for
as long as they can, so a hub sends one line through the layers and not a ribbon.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.flat import FlatEdges, flat_edges, has_label
from nx_orthocompact.layered.layers.graph import (
    LATERAL,
    Extent,
    Item,
    LayeredGraph,
    Path,
    Stop,
    Terminal,
    Turn,
    channel_of,
    common_group,
)
from nx_orthocompact.layered.layers.levels import (
    Course,
    Levels,
    Post,
    are_apart,
    home_at,
    levels_of,
)
from nx_orthocompact.layered.layers.terminals import Bundle, bundles_of, ways_of
from nx_orthocompact.layered.layers.upright import Upright, sign_of
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, lineage
from nx_orthocompact.model.layering import Layering, Tree
from nx_orthocompact.model.trunks import frame_loops

# Where the long edges of a trunk are one line: in every layer, even if they then cross others;
# where they are neighbours; or only beside the hub, like a comb.
Merging = Literal["everywhere", "side by side", "at the hub"]


class Variant(NamedTuple):
    """Choices that only a drawing can judge."""

    inside: bool = True  # a long edge stays in the frames of its ends for as long as they last
    merged: Merging = "everywhere"


def proper_graph(
    upright: Upright, layering: Layering, rank: Sequence[int], tree: Tree | None, variant: Variant
) -> LayeredGraph:
    diagram = upright.diagram
    flat = flat_edges(upright, layering, rank, tree)
    ways = ways_of(diagram, rank, flat)
    bundles = bundles_of(diagram, rank, flat, ways)
    shared = {end for bundle in bundles if len(bundle.ends) > 1 for end in bundle.ends}
    levels = levels_of(diagram, rank, ways, _needy(diagram, flat, shared), shared)
    return _Maker(upright, layering, flat, ways, levels, variant).graph(bundles)


def _needy(diagram: Diagram, flat: FlatEdges, shared: Collection[EdgeEnd]) -> set[int]:
    """The edges with a label, and those that trunks and frames might leave nothing of."""
    needy = set()
    for e, edge in enumerate(diagram.edges):
        in_trunk = [(e, which) in shared for which in (0, 1)]
        cut_off = [joined or end.frame >= 0 for joined, end in zip(in_trunk, edge.ends)]
        if e not in flat.sides and (has_label(edge) or (any(in_trunk) and all(cut_off))):
            needy.add(e)
    return needy


def _halves(diagram: Diagram, bundles: Sequence[Bundle]) -> list[int]:
    """Half of the room that each line takes.

    In a loop or a trunk, the gap between two lines is also the length of a segment. It must do for
    the thickest of them, and for their least length.
    """
    halves = [edge.width // 2 for edge in diagram.edges]
    together = [[e for e, _ in bundle.ends] for bundle in bundles if len(bundle.ends) > 1]
    together += ([e] for e, edge in enumerate(diagram.edges) if edge.tail == edge.head)
    for members in together:
        edges = [diagram.edges[e] for e in members]
        width = max(max(edge.width, edge.min_length - diagram.edge_spacing + 1) for edge in edges)
        for e in members:
            halves[e] = max(halves[e], width // 2)
    return halves


class _Maker:
    def __init__(
        self,
        upright: Upright,
        layering: Layering,
        flat: FlatEdges,
        ways: Mapping[EdgeEnd, int],
        levels: Levels,
        variant: Variant,
    ) -> None:
        self.upright, self.diagram, self.layering = upright, upright.diagram, layering
        self.flat, self.ways, self.levels, self.variant = flat, ways, levels, variant
        self.frame_loops = set(frame_loops(self.diagram))
        self.apexes = dict(self._apexes())
        used = {*levels.nodes, *(post.level for post in self.apexes.values())}
        used.update(post.level for course in levels.courses for post in course.own)
        used.update(level for extent in levels.extents for level in extent)
        self.level_of = sorted(used)
        self.layer_at = {level: i for i, level in enumerate(self.level_of)}
        self.layers: list[list[Item]] = [[] for _ in used]
        self.nodes = [
            self._add(Item("node", self.layer_at[level], node.group, v))
            for v, (node, level) in enumerate(zip(self.diagram.nodes, levels.nodes))
        ]
        self.runs = [[self.nodes[v] for v in run] for run in flat.runs]
        self.turns: list[Turn] = []
        self.shared: dict[tuple[Stop, int, int], Item] = {}  # by the stop before, layer and group

    def graph(self, bundles: Sequence[Bundle]) -> LayeredGraph:
        halves = _halves(self.diagram, bundles)
        terminals: dict[EdgeEnd, Terminal] = {}
        for bundle in bundles:
            terminals.update(dict.fromkeys(bundle.ends, self._terminal(bundle, halves)))
        column = {v: i for i, nodes in enumerate(self.layering.columns) for v in nodes}
        weights, unseen = defaultdict[int, int](int), []
        for p in self.layering.precedences:
            weights[p.edge] = p.weight
            if p.edge < 0 and p.weight and self.nodes[p.tail].layer != self.nodes[p.head].layer:
                in_column = column.get(p.tail, -1) == column.get(p.head)
                unseen.append(self._unseen_path(p.tail, p.head, p.weight, in_column))
        paths = []
        for e, edge in enumerate(self.diagram.edges):
            stops, channels = self._way(e, terminals[e, 0], terminals[e, 1], halves[e])
            in_column = column.get(edge.tail, -1) == column.get(edge.head)
            paths.append(Path(e, stops, channels, weights[e], in_column))
        extents = [Extent(*map(self.layer_at.__getitem__, own)) for own in self.levels.extents]
        for g, (first, last) in enumerate(extents):
            for layer in range(first, last + 1):
                self.layers[layer] += Item("left", layer, g), Item("right", layer, g)
        orders = [(self.nodes[u], self.nodes[v]) for u, v in self.flat.orders]
        return LayeredGraph(
            self.upright,
            self.layers,
            self.nodes,
            paths,
            unseen,
            extents,
            self.runs,
            orders,
            self.turns,
        )

    def _add(self, item: Item) -> Item:
        self.layers[item.layer].append(item)
        return item

    def _apexes(self) -> Iterator[tuple[int, Post]]:
        """Where the flat edges that use a channel turn, as far as the order is concerned."""
        diagram, extents = self.diagram, self.levels.extents
        for e, (tail, own, head) in enumerate(self.levels.courses):
            is_loop = diagram.edges[e].tail == diagram.edges[e].head
            if tail.level == head.level and not is_loop and e not in self.flat.sides:
                level = (own[0] if own else tail).level + sign_of(self.ways[e, 0])
                groups = lineage(diagram, common_group(diagram, tail.group, head.group))
                yield e, Post(level, next(g for g in groups if g < 0 or extents[g].holds(level)))

    def _terminal(self, bundle: Bundle, halves: Sequence[int]) -> Terminal:
        edges = [(self.diagram.edges[e], which) for e, which in bundle.ends]
        room = max(max(edge.ends[which].room, edge.min_length) for edge, which in edges)
        half = max(halves[e] for e, _ in bundle.ends)
        side = next((self.ways[end] for end in bundle.ends if end[0] in self.flat.sides), -1)
        item = self.nodes[bundle.node]
        rows = [self.levels.nodes[edge[:2][1 - which]] for edge, which in edges]
        long = sum(are_apart(self.levels.nodes[bundle.node], row) for row in rows)
        is_ribbon = long >= tuning.RIBBON and self.variant.merged != "at the hub"
        ends = tuple(bundle.ends)
        return Terminal(item, ends, bundle.allowed, half, room, bundle.may_part, side, is_ribbon)

    def _way(self, e: int, tail: Stop, head: Stop, half: int) -> tuple[list[Stop], list[int]]:
        """The stops and the channels of an edge."""
        if e in self.flat.sides:
            return [tail, head], [LATERAL]
        course = self.levels.courses[e]
        if course.tail.frame >= 0:
            tail = self._item_at(course.tail, half)
        if course.head.frame >= 0:
            head = self._item_at(course.head, half)
        own = [self._item_at(post, half) for post in course.own]
        if tail.item.layer == head.item.layer:
            return self._returning_way(e, tail, own, head)
        stops = self._passing_stops(course, tail, own, head, half)
        return stops, [max(a.item.layer, b.item.layer) for a, b in pairwise(stops)]

    def _item_at(self, post: Post, half: int) -> Item:
        layer = self.layer_at[post.level]
        if post.frame >= 0:
            return self._add(Item("on a frame", layer, post.frame, half=half))
        return self._add(Item("post", layer, post.group, half=half, labels=post.labels))

    def _returning_way(
        self, e: int, tail: Stop, own: Sequence[Item], head: Stop
    ) -> tuple[list[Stop], list[int]]:
        way = self.ways[e, 0]
        near = channel_of(tail.item, way)
        if post := self.apexes.get(e):
            apex = self._add(Item("unseen", self.layer_at[post.level], post.group))
            first, last = own or (tail, head)
            self.turns.append(Turn(first, apex, last))
        if not own:
            return [tail, head], [near]
        if not post or e in self.frame_loops:
            self.runs.append(list(own))
        return [tail, *own, head], [near, channel_of(own[0], way), near]

    def _passing_stops(
        self, course: Course, tail: Stop, own: Sequence[Item], head: Stop, half: int
    ) -> list[Stop]:
        step = 1 if head.item.layer > tail.item.layer else -1
        layers = range(tail.item.layer + step, head.item.layer, step)
        placed = {item.layer: item for item in own}
        homes = self._homes([course.tail, *course.own, course.head])
        is_gathered = self.variant.merged == "everywhere"
        for stop, onward in ((tail, layers), (head, layers[::-1])):
            if is_gathered and isinstance(stop, Terminal) and stop.is_ribbon:
                for layer in onward:
                    if layer in placed:
                        break
                    key = stop, layer, homes[layer]
                    if key not in self.shared:
                        self.shared[key] = self._add(Item("dummy", *key[1:], half=stop.half))
                    stop = placed[layer] = self.shared[key]
        for layer in layers:
            if layer not in placed:
                placed[layer] = self._add(Item("dummy", layer, homes[layer], half=half))
        return [tail, *map(placed.__getitem__, layers), head]

    def _homes(self, posts: Sequence[Post]) -> Mapping[int, int]:
        """The group of an edge in each layer between its posts. It never returns to a frame."""
        homes = defaultdict[int, int](lambda: -1)
        for a, b in pairwise(posts) if self.diagram.groups else ():
            common = common_group(self.diagram, a.group, b.group)
            first, last = sorted((self.layer_at[a.level], self.layer_at[b.level]))
            for layer in range(first + 1, last):
                level = self.level_of[layer]
                ends = [end for end in (a, b) if self.variant.inside or abs(end.level - level) == 1]
                homes[layer] = home_at(self.diagram, self.levels.extents, level, ends, common)
        return homes

    def _unseen_path(self, u: int, v: int, weight: int, in_column: bool) -> Path:
        u, v = sorted((u, v), key=self.levels.nodes.__getitem__)
        top, bottom = self.nodes[u], self.nodes[v]
        homes = self._homes([Post(self.levels.nodes[w], self.nodes[w].group) for w in (u, v)])
        layers = range(top.layer + 1, bottom.layer)
        dummies = [self._add(Item("unseen", layer, homes[layer])) for layer in layers]
        return Path(-1, [top, *dummies, bottom], [*layers, bottom.layer], weight, in_column)
