"""The side of its node that each port takes, the order of the ports on it, and the node's size.

A port faces its way if it may. The sides that a port must take are settled here; `coordinates`
moves further ports to the lateral sides where that saves a bend.
"""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations, groupby, permutations

from nx_orthocompact.constraints.sides import Claim, Side, fit_ends
from nx_orthocompact.layered.layers.flat import direct_heights, holds
from nx_orthocompact.layered.layers.graph import (
    Item,
    LayeredGraph,
    Path,
    Port,
    Stop,
    renumber,
    way_of,
)
from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.routes.estimate import estimate_places
from nx_orthocompact.model.diagram import Diagram


def choose_sides(graph: LayeredGraph) -> None:
    _link_ports(graph)
    _split_trunks(graph)
    estimate_places(graph)
    for path in graph.paths:
        _make_direct(graph, path)
    for item in graph.nodes:
        item.closed.update(port.side for port in item.ports if port.side >= 0)
        if not _take_tips(graph.diagram, item):
            _take_sides(graph.diagram, item)
    _turn_round(graph)
    for item in graph.nodes:
        _fit(graph.diagram, item)
    _align_direct(graph)


def claims_of(ports: Sequence[Port]) -> list[Claim]:
    return [Claim(2 * port.half, port.allowed.get(port.side)) for port in ports]


def _link_ports(graph: LayeredGraph) -> None:
    for item in graph.nodes:
        for port in item.ports:
            port.links = []
    for a, b, channel in graph.links():
        for own, other in ((a, b), (b, a)):
            if isinstance(own, Port):
                own.links.append((other, way_of(own, channel)))


def _split_trunks(graph: LayeredGraph) -> None:
    """A trunk that may part does so where another line of its node would have to cross it."""
    heirs: dict[tuple[Stop, Stop], Port] = {}
    for item in (item for item in graph.nodes if any(port.links[1:] for port in item.ports)):
        for way in (UP, DOWN):
            lines = [
                (stop, port)
                for port in item.ports
                for stop, own in port.links
                if own == way and stop.item.layer != item.layer
            ]
            lines.sort(key=lambda line: line[0].item.index)
            seen = set()
            for port, run in groupby(lines, key=lambda line: line[1]):
                e, which = port.ends[0]
                if (
                    port in seen
                    and graph.diagram.edges[e].ends[which].may_part
                    and not port.allowed
                ):
                    item.ports.append(Port(item, {}, [], port.half, port.room))
                    heirs.update(((port, stop), item.ports[-1]) for stop, _ in run)
                seen.add(port)
    for path in graph.paths if heirs else ():
        first, last = path.stops[:2], path.stops[:-3:-1]
        for which, (port, stop) in enumerate((first, last)):
            if isinstance(port, Port) and (heir := heirs.get((port, stop))):
                port.ends.remove((path.edge, which))
                heir.ends.append((path.edge, which))
                path.stops[-which] = heir
    if heirs:
        _link_ports(graph)


def _make_direct(graph: LayeredGraph, path: Path) -> None:
    """An edge within a layer runs from side to side if no node came to lie between its ends."""
    tail, head = path.stops[0], path.stops[-1]
    if not (isinstance(tail, Port) and isinstance(head, Port)) or not path.channels:
        return
    if any(end.frame >= 0 for end in graph.diagram.edges[path.edge].ends) and path.stops[2:]:
        return  # its labels must stay outside the frames
    left, right = sorted((tail, head), key=lambda port: port.item.index)
    if left.item.layer != right.item.layer or left.item is right.item:
        return
    diagram, facing = graph.diagram, ((left, RIGHT), (right, LEFT))
    between = graph.layers[left.item.layer][left.item.index + 1 : right.item.index]
    if (
        all(item.node < 0 and not item.labels for item in between)
        and not any(own.ends[1:] for own, _ in facing)
        and not any(
            port.side == side
            or (port is not own and port.allowed and not {UP, DOWN} & port.allowed.keys())
            for own, side in facing
            for port in own.item.ports
        )
        and direct_heights(diagram, path.edge, left.item.node, jog=False)
    ):
        for stop in path.stops[1:-1]:
            graph.layers[stop.item.layer].remove(stop.item)
            renumber(graph.layers[stop.item.layer])
        path.stops, path.channels = [tail, head], []
        for port, side in facing:
            port.side, port.links = side, []


def main_way(port: Port) -> int:
    ways = [way for _, way in port.links]
    return UP if 2 * ways.count(UP) > len(ways) else DOWN


def _lean(port: Port) -> float:
    """How far to the right of its node its lines lead."""
    return sum(stop.item.estimate for stop, _ in port.links) / len(port.links) - port.item.estimate


def left_to_right(port: Port) -> tuple[int, float, float, int]:
    """Sorts the ports that set out one way from left to right, so that their lines do not cross."""
    item, e = port.item, port.ends[0][0]
    onward = [stop for stop, _ in port.links if stop.item.layer != item.layer]
    if onward:
        places = sorted((stop.item.index, _place(stop)) for stop in onward)
        return 0, *places[len(places) // 2], e
    other = port.links[0][0].item
    if other is item:
        return 2, 0, 0, e
    # Lines that come back to the layer are nested.
    return (1, -other.index, 0, -e) if other.index > item.index else (-1, -other.index, 0, e)


def _place(stop: Stop) -> float:
    spans = (
        [span for side, span in stop.allowed.items() if side & 1] if isinstance(stop, Port) else []
    )
    return sum(spans[0] or ()) if spans else 0


def _take_tips(diagram: Diagram, item: Item) -> bool:
    """A side for each port alone, where the node has no room for two on one."""
    node, free = diagram.nodes[item.node], [port for port in item.ports if port.side < 0]
    ways = {port: main_way(port) for port in free}
    if len(item.ports) > 4 or len(set(ways.values())) == len(free):
        if not (len(item.ports) <= 4 and node.kind != "box" and any(p.allowed for p in free)):
            return False
    elif node.kind == "box":
        small = not holds(diagram, item.node, [Claim()] * 2)
        if not small or not any(
            _overfull(diagram, item, [p for p in free if ways[p] == w]) for w in (UP, DOWN)
        ):
            return False
    free.sort(key=left_to_right)
    leans = {port: _lean(port) / (node.size[0] + diagram.spacing) for port in free}

    def cost(sides: Sequence[int]) -> float:
        total = 0.0
        for port, side in zip(free, sides):
            lean = leans[port]
            if side & 1:
                total += min(abs(lean), 1) + 5 * (side != ways[port])
            else:
                total += 1 + min(max(0.5 + (lean if side == LEFT else -lean), 0), 2)
        place = {LEFT: -1, RIGHT: 1}
        for (a, s), (b, t) in combinations(zip(free, sides), 2):
            total += 4 * (ways[a] == ways[b] and place.get(s, 0) > place.get(t, 0))
        return total

    choices = [
        sides
        for sides in permutations([s for s in range(4) if s not in item.closed], len(free))
        if all(side in port.allowed or not port.allowed for port, side in zip(free, sides))
    ]
    for port, side in zip(free, min(choices, key=cost, default=())):
        port.side = side
    return bool(choices)


def _overfull(diagram: Diagram, item: Item, ports: Sequence[Port]) -> bool:
    node = diagram.nodes[item.node]
    return bool(ports[1:]) and Side(diagram, node, 0, claims_of(ports)).need > node.size[0]


def _take_sides(diagram: Diagram, item: Item) -> None:
    for port in (port for port in item.ports if port.side < 0):
        way = main_way(port)
        if way in port.allowed or not port.allowed:
            port.side = way
        else:
            lateral = (RIGHT, LEFT) if _lean(port) >= 0 else (LEFT, RIGHT)
            sides = [side for side in (*lateral, way ^ 2) if side in port.allowed]
            port.side = min(sides, key=lambda side: _is_direct(item, side))
    for way in (DOWN, UP):
        ports = [port for port in item.ports if port.side == way]
        if not _overfull(diagram, item, ports):
            continue
        ports.sort(key=left_to_right)
        width = diagram.nodes[item.node].size[0]
        # Before the node grows, outermost ports go round the corners towards which they lead.
        while _overfull(diagram, item, ports):
            outer = [
                (port, side)
                for port, side in ((ports[0], LEFT), (ports[-1], RIGHT))
                if not port.allowed
                and side not in item.closed
                and (len(item.ports) <= 4 or _lean(port) * (1 - side) > width / 2)
                and holds(diagram, item.node, claims_of([port, *_on(item, side)]))
            ]
            if not outer:
                break
            port, side = max(outer, key=lambda o: _lean(o[0]) * (1 if o[1] == RIGHT else -1))
            port.side = side
            ports.remove(port)


def _is_direct(item: Item, side: int) -> bool:
    """Does an edge run from this side to a neighbour? The two ends of a loop come as a pair."""
    edges = [port.ends[0][0] for port in _on(item, side) if not port.links]
    return len(set(edges)) == len(edges) > 0


def _on(item: Item, side: int) -> list[Port]:
    return [port for port in item.ports if port.side == side]


def _turn_round(graph: LayeredGraph) -> None:
    """A port that faces away from its way gets a dummy beside its node, to turn round by."""
    turns: dict[Stop, Item] = {}
    for item in graph.nodes:
        ports = [p for p in item.ports if p.side & 1 and any(way != p.side for _, way in p.links)]
        for port in sorted(ports, key=lambda port: -abs(_lean(port))):
            side = 1 if _lean(port) >= 0 else -1
            if (RIGHT if side > 0 else LEFT) in item.closed:
                side = -side
            turns[port] = Item(item.layer, item.group, half=port.half)
            turns[port].estimate = item.estimate + side * graph.diagram.nodes[item.node].size[0]
            layer = graph.layers[item.layer]
            layer.insert(layer.index(item) + (side > 0), turns[port])
    if not turns:
        return
    for layer in graph.layers:
        renumber(layer)
    for path in graph.paths:
        for end in (0, -1) if path.channels else ():
            stop = path.stops[end]
            if isinstance(stop, Port) and way_of(stop, path.channels[end]) == stop.side ^ 2:
                path.stops.insert(end or 1, turns[stop])
                at = len(path.channels) * -end
                path.channels.insert(at, stop.item.layer + (stop.side == DOWN))
    _link_ports(graph)


def _fit(diagram: Diagram, item: Item) -> None:
    """Sort the ports by side, and along each from the left or from the top."""
    node = diagram.nodes[item.node]
    sides = [_sorted(diagram, item, side) for side in range(4)]
    claims = list(map(claims_of, sides))
    size, ranges = fit_ends(diagram, node, claims, True)
    if size[0] & 1 or size[1] & 1:  # the centre must be on the grid
        size = size[0] + (size[0] & 1), size[1] + (size[1] & 1)
        ranges = [
            Side(diagram, node, 1 - (s & 1), claims[s]).ranges(size[1 - (s & 1)], True)
            if claims[s]
            else []
            for s in range(4)
        ]
    item.size, item.ports = size, [port for ports in sides for port in ports]
    for port, own in zip(item.ports, (own for side in ranges for own in side)):
        port.range, port.y = own, own.home - size[1] // 2
    for port in (*sides[UP], *sides[DOWN]):
        item.overhang = max(
            item.overhang, port.half - min(port.range.low, size[0] - port.range.high)
        )
    item.closed.update(side for side in (LEFT, RIGHT) if sides[side])
    if node.label:
        free = [s for s in (RIGHT, LEFT) if s not in item.closed]
        item.label_side = free[0] if free else RIGHT
        item.closed.add(item.label_side)


def _sorted(diagram: Diagram, item: Item, side: int) -> list[Port]:
    ports = _on(item, side)
    if not ports[1:]:
        return ports
    if not side & 1:
        # The outermost line to either way has the port furthest from that way.
        linked = sorted((p for p in ports if p.links), key=left_to_right, reverse=side == RIGHT)
        ports = [p for p in linked[::-1] if main_way(p) == UP] + [p for p in ports if not p.links]
        ports += (p for p in linked if main_way(p) == DOWN)
    else:
        ports.sort(key=left_to_right)
    slots = [k for k, port in enumerate(ports) if port.allowed.get(side)]
    spanned = sorted((ports[k] for k in slots), key=lambda port: sum(port.allowed[side] or ()))
    for k, port in zip(slots, spanned):
        ports[k] = port
    node, axis = diagram.nodes[item.node], 1 - (side & 1)

    def excess(order: Sequence[Port]) -> int:
        return Side(diagram, node, axis, claims_of(order)).excess(node.size[axis])

    if slots and excess(ports) > excess(spanned):  # free ports go where the spans leave room
        free, ports = [(k, p) for k, p in enumerate(ports) if p not in spanned], spanned
        for wanted, port in free:
            places = sorted(range(len(ports) + 1), key=lambda k: abs(k - wanted))
            ports.insert(min(places, key=lambda k: excess([*ports[:k], port, *ports[k:]])), port)
    return ports


def _align_direct(graph: LayeredGraph) -> None:
    """The two ends of an edge from side to side get one height, or two with room for a jog."""
    diagram, pairs = graph.diagram, defaultdict[int, list[tuple[int, Port, Port]]](list)
    for path in graph.paths:
        tail, head = path.stops[0], path.stops[-1]
        if not path.channels and tail.item is not head.item:
            assert isinstance(tail, Port) and isinstance(head, Port)
            pairs[(tail if tail.side == RIGHT else head).item.node].append((path.edge, tail, head))
    for left, own in pairs.items():
        pitch = diagram.edge_spacing + max(diagram.edges[e].width for e, _, _ in own)
        for k, (e, tail, head) in enumerate(own):
            y = k * pitch - (len(own) - 1) * pitch // 2
            tail.y, head.y = (y, y) if own[1:] else direct_heights(diagram, e, left, True) or (0, 0)
