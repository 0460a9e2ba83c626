"""The part of a drawing's cost that is linear in the places across the flow."""

from collections.abc import Iterator, Sequence

from nx_orthocompact.compaction.core.problem import HIGH, LOW
from nx_orthocompact.constraints.anchors import moved
from nx_orthocompact.layered import cost
from nx_orthocompact.layered.across.program import Term, distance, off_middle
from nx_orthocompact.layered.across.spacing import Spacing
from nx_orthocompact.layered.along.channels import Net
from nx_orthocompact.layered.layers.fans import Fans
from nx_orthocompact.layered.layers.graph import LATERAL, Item, Path, Stop, way_of
from nx_orthocompact.layered.layers.upright import is_lateral
from nx_orthocompact.layered.sides.docks import Docking


def terms_of(
    docking: Docking, spacing: Spacing, nets: Sequence[Net], fans: Fans, narrow: bool
) -> list[Term]:
    """If the drawing must be `narrow`, its width outweighs all else."""
    depths = _depths(docking)
    gap = docking.graph.diagram.edge_spacing
    terms = [
        *_lines(docking, spacing, nets, fans),
        *_ends(docking, spacing),
        *_hubs(docking, spacing, fans),
        *_frames(docking, spacing, depths),
    ]
    price = sum(term.price for term in terms) + 1 if narrow else cost.BOX * sum(depths) / gap
    return [*terms, distance((LOW, 0), (HIGH, 0), price)]


def _depths(docking: Docking) -> list[int]:
    """About how much each layer adds to the length of the drawing."""
    gap = docking.graph.diagram.edge_spacing
    return [
        max(
            (docking.sizes[item.node][1] + 3 * gap for item in layer if item.node >= 0), default=gap
        )
        for layer in docking.graph.layers
    ]


def _lines(docking: Docking, spacing: Spacing, nets: Sequence[Net], fans: Fans) -> Iterator[Term]:
    graph, anchors = docking.graph, spacing.anchors
    prices: dict[frozenset[Stop], float] = {}
    for path in graph.paths:
        for link, price in zip(path.links(), _link_prices(docking, path, fans)):
            key = frozenset(link[:2])
            if link.channel != LATERAL:
                prices[key] = cost.TRUNK if key in prices else price
        yield from _direct_labels(path, spacing)
    for tail, head, channel in graph.links:
        if channel == LATERAL:
            yield distance(anchors[tail], anchors[head], cost.STUB)
    for net in nets:
        branches = sorted(net.branches, key=lambda stop: graph.index[stop.item])
        for k, stop in enumerate(branches):
            price = prices[frozenset((net.root, stop))]
            # The branches of a trunk share one line, whose length only the outermost decide.
            if 0 < k < len(branches) - 1 and price <= cost.EDGE:
                price = cost.BRANCH
            yield distance(anchors[net.root], anchors[stop], price)
    for path in graph.unseen:
        yield distance(anchors[path.end(0)], anchors[path.end(1)], _price_of(docking, path, fans))


def _link_prices(docking: Docking, path: Path, fans: Fans) -> list[float]:
    """An edge has its jog where it leaves a trunk, or else at its busier end.

    The other links cost more, so that it has just the one.
    """
    price, links = _price_of(docking, path, fans), list(path.links())
    if len(links) == 1:
        return [price]
    neighbours = docking.graph.neighbours
    forks = [
        k
        for k, link in enumerate(links)
        for stop in link[:2]
        if sum(way == way_of(stop, link.channel) for _, way in neighbours[stop]) > 1
    ]
    through = [k for k, link in enumerate(links) if link.channel != LATERAL] or [0]
    crowds = [docking.graph.crowd(path.end(which)) for which in (0, 1)]
    # An edge that comes back to its layer has its jog where it turns round.
    forks += (k for k in through if links[k].tail.item.layer == links[k].head.item.layer)
    jogs = forks or [through[0] if crowds[0] >= crowds[1] else through[-1]]
    prices = []
    for k, (tail, head, _) in enumerate(links):
        if {tail.item.kind, head.item.kind} <= {"dummy", "post"} and k not in forks:
            prices.append(price + cost.LONG_EDGE)
        else:
            prices.append(price if k in jogs else price + cost.SECOND_JOG)
    return prices


def _price_of(docking: Docking, path: Path, fans: Fans) -> float:
    ends = sorted((path.end(0), path.end(1)), key=lambda end: end.item.layer)
    price = cost.EDGE
    if (ends[0].item.node, ends[1].item.node) in fans.spines:
        price = cost.SPINE
    elif all(docking.graph.crowd(end) == 1 for end in ends):
        price = cost.CHAIN
    return price * cost.weight_of(path.weight)


def _direct_labels(path: Path, spacing: Spacing) -> Iterator[Term]:
    tail, head = spacing.anchors[path.end(0)], spacing.anchors[path.end(1)]
    for item in path.stops:
        if isinstance(item, Item) and item.kind == "label":
            own, kind = spacing.anchors[item], item.labels[0][0]
            if kind == "edge":
                yield off_middle(own, tail, head, cost.FAINT)
            else:
                yield distance(own, tail if kind == "tail" else head, cost.FAINT)


def _ends(docking: Docking, spacing: Spacing) -> Iterator[Term]:
    for terminals in docking.graph.terminals:
        sides = [docking.docks[terminal].side for terminal in terminals]
        counts = [sides.count(side) for side in range(4)]
        for terminal, side in zip(terminals, sides):
            low, high, home, _ = docking.docks[terminal].range
            if low < high and not is_lateral(side):
                price = cost.LONE_END if counts[side] == 1 else cost.SHARED_END
                at_home = moved(spacing.anchors[terminal.item], home)
                yield distance(at_home, spacing.anchors[terminal], price)


def _hubs(docking: Docking, spacing: Spacing, fans: Fans) -> Iterator[Term]:
    graph = docking.graph
    for u, v in fans.spines:
        yield distance(
            spacing.anchors[graph.nodes[u]], spacing.anchors[graph.nodes[v]], cost.IN_LINE
        )
    for fan in fans.centred:
        row = sorted((graph.nodes[v] for v in fan.members), key=graph.index.__getitem__)
        own, first, last = (spacing.anchors[i] for i in (graph.nodes[fan.hub], row[0], row[-1]))
        yield off_middle(own, first, last, cost.hub_price(fans, fan))


def _frames(docking: Docking, spacing: Spacing, depths: Sequence[int]) -> Iterator[Term]:
    """A frame is tight. What it holds, and its title, are in its middle if there is room."""
    graph, diagram = docking.graph, docking.graph.diagram
    for (left, right), (first, last) in zip(spacing.frames, graph.extents):
        depth = sum(depths[first : last + 1])
        yield distance(left, right, cost.FRAME_SIDE + cost.FRAME * depth / diagram.edge_spacing)
    for g, title in spacing.titles.items():
        if diagram.groups[g].label_left:
            yield distance(spacing.frames[g][0], title, cost.FAINT)
        else:
            yield off_middle(title, *spacing.frames[g], cost.FAINT)
    for g, middle in spacing.middles.items():
        yield off_middle(middle, *spacing.frames[g], cost.CENTRED_TITLE)
        yield distance(*spacing.frames[g], cost.TITLED_FRAME_SIDE)
    for layer in graph.layers if diagram.groups else ():
        for item in layer:
            if item.group >= 0 and item.kind in ("node", "on a frame"):
                price = cost.FAINT if item.kind == "node" else cost.FRAME_END
                yield off_middle(spacing.anchors[item], *spacing.frames[item.group], price)
