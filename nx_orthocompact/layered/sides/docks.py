"""The place of each terminal on its side, the size of each node, and the labels at the ends.

It takes a refined graph. Terminals keep their gaps and their ports, and a node grows only if its
terminals would not fit otherwise.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from nx_orthocompact.constraints.draft import label_at_end
from nx_orthocompact.constraints.sides import PortRange, Side, along, fit_ends, nearest, tighten
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.flat import direct_heights
from nx_orthocompact.layered.layers.graph import Item, LayeredGraph, Stop, Terminal
from nx_orthocompact.layered.layers.upright import (
    DOWN,
    LEFT,
    RIGHT,
    UP,
    is_lateral,
    opposite,
    sign_of,
)
from nx_orthocompact.layered.sides.bearings import Bearings
from nx_orthocompact.layered.sides.choice import chosen_sides
from nx_orthocompact.layered.sides.corners import with_corners
from nx_orthocompact.layered.sides.crowding import at_ports, claims_of
from nx_orthocompact.layered.sides.labels import (
    label_reach,
    line_gap,
    size_of_label,
    usual_side,
)
from nx_orthocompact.layered.sides.loops import OnSide, untwisted
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import LabelKey

_CENTRE = PortRange(0, 0, 0, 0)


class StubLabel(NamedTuple):
    """A label beside the first segment of its edge."""

    key: LabelKey
    side: int  # of the line


class Dock(NamedTuple):
    side: int
    range: PortRange  # measured from the centre of the node
    label: StubLabel | None = None


@dataclass(frozen=True)
class Docking:
    graph: LayeredGraph
    sizes: Sequence[Size]
    docks: Mapping[Terminal, Dock]  # those of one side come from the left or from the top
    label_sides: Mapping[Item, int]  # of a node's label too
    on_stubs: Collection[LabelKey]  # these labels have left their dummies
    aimed: Sequence[Item] = ()  # corners that should be in line with their next stop
    places: Mapping[Item, float] | None = None  # rough ones, if they are known
    turned: Sequence[Terminal] = ()  # lateral ones that had a choice

    def labels_at(self, item: Item) -> list[LabelKey]:
        return [key for key in item.labels if key not in self.on_stubs]


def rough_docking(graph: LayeredGraph, label_sides: Mapping[Item, int]) -> Docking:
    """Every line leaves from its port or from the centre, as if it took no room."""
    centred = Bearings(graph, dict.fromkeys(graph.nodes, 0))
    docks, on_stubs = {}, set[LabelKey]()
    for terminal in (terminal for terminals in graph.terminals for terminal in terminals):
        if terminal.side >= 0:
            docks[terminal] = Dock(terminal.side, _CENTRE)
            continue
        at = round(centred.place(terminal))
        docks[terminal] = Dock(graph.main_way(terminal), PortRange(at, at, at, 0))
        if key := _stub_key(graph, terminal):
            on_stubs.add(key)
    sizes = [node.size for node in graph.diagram.nodes]
    return Docking(
        graph, sizes, docks, dict.fromkeys(graph.nodes, RIGHT) | {**label_sides}, on_stubs
    )


def docking_for(
    graph: LayeredGraph,
    label_sides: Mapping[Item, int],
    places: Mapping[Item, float],
    barred: Collection[Terminal] = (),
) -> Docking:
    """The docking that suits these rough places. The `barred` terminals face their way."""
    sides, aimed, turned = chosen_sides(graph, places, barred)
    before = Bearings(graph, places)
    cornered, places, corners = with_corners(graph, sides, places)
    fitter = _Fitter(before, Bearings(cornered, places))
    sizes, docks, label_sides = [], dict[Terminal, Dock](), dict(label_sides)
    for item, terminals in zip(graph.nodes, graph.terminals):
        on_sides = [[t for t in terminals if sides[t] == side] for side in range(4)]
        size, own = fitter.fit(item, on_sides)
        sizes.append(size)
        docks.update(own)
        label_sides[item] = LEFT if on_sides[RIGHT] and not on_sides[LEFT] else RIGHT
    docks.update(_direct_docks(graph))
    on_stubs = {dock.label.key for dock in docks.values() if dock.label}
    aimed_corners = [corners[terminal] for terminal in aimed]
    ends = {terminal: OnSide(dock.side, dock.range.home) for terminal, dock in docks.items()}
    cornered, places = untwisted(cornered, ends, places)
    return Docking(cornered, sizes, docks, label_sides, on_stubs, aimed_corners, places, turned)


def turned_in_vain(docking: Docking, x: Mapping[Stop, int]) -> list[Terminal]:
    """The terminals that took a lateral side, and whose line has a jog before the next row."""
    found = []
    for terminal in docking.turned:
        e, which = terminal.ends[0]
        stops = docking.graph.paths[e].stops
        corner, following, *rest = stops[-2::-1] if which else stops[1:]
        run = [following, *rest[:1]] if following.item.kind == "post" else [following]
        if any(x[stop] != x[corner] for stop in run):
            found.append(terminal)
    return found


def _stub_key(graph: LayeredGraph, terminal: Terminal) -> LabelKey | None:
    """The label that should stand at this terminal."""
    diagram, (e, which) = graph.diagram, terminal.ends[0]
    key = label_at_end(diagram, (e, which))
    if not key or terminal.side >= 0 or len(terminal.ends) > 1:
        return None
    if diagram.edges[e].ends[which].frame >= 0 or terminal.item in graph.on_frames:
        return None
    # A label that is larger than its node would swell the frame, if it can stand outside that.
    dummy = next(stop.item for stop in graph.paths[e].stops if key in stop.item.labels)
    sizes = zip(size_of_label(diagram, key), diagram.nodes[terminal.item.node].size)
    if dummy.group != terminal.item.group and any(label > node for label, node in sizes):
        return None
    return key


class _Fitter:
    def __init__(self, before: Bearings, after: Bearings) -> None:
        """Lateral sides go by the bearings `before` corners were added, the others by `after`."""
        self.before, self.after = before, after
        self.graph, self.diagram = before.graph, before.graph.diagram
        self._known: dict[object, tuple[Size, list[list[PortRange]]]] = {}

    def fit(
        self, item: Item, on_sides: Sequence[Sequence[Terminal]]
    ) -> tuple[Size, dict[Terminal, Dock]]:
        ordered = [self._sorted(item, side, own) for side, own in enumerate(on_sides)]
        size, ranges = self._ranges(item, ordered)
        docks = {}
        for side, terminals in enumerate(ordered):
            if terminals:
                length = size[along(side)]
                docks.update(self._docks(side, terminals, ranges[side], length))
        return size, docks

    def _sorted(self, item: Item, side: int, terminals: Sequence[Terminal]) -> Sequence[Terminal]:
        """In the order of their spans, and otherwise so that their lines do not cross."""
        if len(terminals) < 2:
            return terminals
        if is_lateral(side):
            # The outermost line to either way has the terminal that is furthest from that way.
            turning = [t for t in terminals if t.side < 0]
            turning.sort(key=self.before.left_to_right, reverse=side == LEFT)
            order = [t for t in turning if self.graph.main_way(t) == UP]
            order += [t for t in terminals if t.side >= 0]
            order += [t for t in turning[::-1] if self.graph.main_way(t) == DOWN]
        else:
            order = sorted(terminals, key=self.after.left_to_right)
        return at_ports(self.diagram, item, side, order)

    def _ranges(
        self, item: Item, ordered: Sequence[Sequence[Terminal]]
    ) -> tuple[Size, list[list[PortRange]]]:
        node = self.diagram.nodes[item.node]
        claims = tuple(tuple(claims_of(own, side)) for side, own in enumerate(ordered))
        key = node.size, node.inset, node.kind, claims
        if key not in self._known:
            (width, depth), _ = fit_ends(self.diagram, node, claims, centred=False)
            size = width + width % 2, depth + depth % 2  # the centre must be on the grid
            ranges = [
                Side(self.diagram, node, along(side), own).ranges(size[along(side)], False)
                if own
                else []
                for side, own in enumerate(claims)
            ]
            self._known[key] = size, ranges
        return self._known[key]

    def _docks(
        self, side: int, terminals: Sequence[Terminal], ranges: Sequence[PortRange], length: int
    ) -> dict[Terminal, Dock]:
        centre = length // 2
        low, high = [own.low - centre for own in ranges], [own.high - centre for own in ranges]
        wanted = [own.home - centre for own in ranges]
        gaps = [own.gap for own in ranges[1:]]
        if len(terminals) == 1 and not terminals[0].allowed.get(side):
            play = tuning.LONE_PLAY if len(terminals[0].ends) == 1 else 0
            low, high = [int(low[0] * play)], [int(high[0] * play)]
        labels = [self._label(side, terminals, k, low, high, gaps) for k in range(len(terminals))]
        if len(terminals) > 1:
            if not any(terminal.allowed.get(side) for terminal in terminals):
                _keep_off_corners(low, high, gaps, int(tuning.SHARED_PLAY * centre))
            tighten(low, high, gaps)
            wanted = nearest(self._wanted(side, terminals, wanted), low, high, gaps)
        docks = map(PortRange, low, high, wanted, [0, *gaps])
        return {t: Dock(side, own, label) for t, own, label in zip(terminals, docks, labels)}

    def _wanted(self, side: int, terminals: Sequence[Terminal], even: list[int]) -> list[int]:
        """The one line that leads straight on has the middle; the others are spread evenly."""
        if is_lateral(side) or any(terminal.allowed.get(side) for terminal in terminals):
            return even
        leans = [abs(self.after.lean(terminal)) for terminal in terminals]
        straight = [k for k, lean in enumerate(leans) if lean < self.diagram.edge_spacing]
        if len(straight) != 1:
            return even
        pitch = min(even[1] - even[0], tuning.JOG * self.diagram.edge_spacing)
        return [(k - straight[0]) * pitch for k in range(len(terminals))]

    def _label(
        self,
        side: int,
        terminals: Sequence[Terminal],
        k: int,
        low: list[int],
        high: list[int],
        gaps: list[int],
    ) -> StubLabel | None:
        """Beside the k-th terminal, if the side has room for it. That widens one of the `gaps`."""
        terminal = terminals[k]
        key = _stub_key(self.graph, terminal)
        if not key:
            return None
        before, after = (UP, DOWN) if is_lateral(side) else (LEFT, RIGHT)
        if len(terminals) == 1:
            is_turning = is_lateral(side)
            away = opposite(self.graph.main_way(terminal)) if is_turning else usual_side(self.graph)
            return StubLabel(key, away)
        if k in (0, len(terminals) - 1):
            return StubLabel(key, after if k else before)
        reach = label_reach(
            self.diagram, terminal.half, size_of_label(self.diagram, key)[along(side)]
        )
        for towards, i in ((after, k), (before, k - 1)):
            neighbour, old = terminals[k + sign_of(towards)], gaps[i]
            gaps[i] = max(old + reach, reach + line_gap(self.diagram) + neighbour.half)
            if _fits(low, high, gaps):
                return StubLabel(key, towards)
            gaps[i] = old
        return None


def _keep_off_corners(low: list[int], high: list[int], gaps: Sequence[int], most: int) -> None:
    """Keep the ranges within this distance of the centre, if they all can be."""
    inner = [max(at, -most) for at in low], [min(at, most) for at in high]
    if _fits(*inner, gaps):
        low[:], high[:] = inner


def _fits(low: Sequence[int], high: Sequence[int], gaps: Sequence[int]) -> bool:
    low, high = list(low), list(high)
    tighten(low, high, gaps)
    return all(first <= last for first, last in zip(low, high))


def _direct_docks(graph: LayeredGraph) -> dict[Terminal, Dock]:
    """The two ends of an edge from side to side get one height, or two with room for a jog."""
    diagram = graph.diagram
    between: dict[int, list[tuple[int, Terminal, Terminal]]] = {}  # by the left node
    for path in graph.paths:
        tail, head = path.end(0), path.end(1)
        if path.is_lateral and tail.item is not head.item:
            assert isinstance(tail, Terminal) and isinstance(head, Terminal)
            left = tail if tail.side == RIGHT else head
            between.setdefault(left.item.node, []).append((path.edge, tail, head))
    docks = {}
    for v, edges in between.items():
        pitch = line_gap(diagram) + max(diagram.edges[e].width for e, _, _ in edges)
        for k, (e, tail, head) in enumerate(edges):
            y = k * pitch - (len(edges) - 1) * pitch // 2
            heights = (y, y) if len(edges) > 1 else direct_heights(diagram, e, v, True) or (0, 0)
            for terminal, at in zip((tail, head), heights):
                docks[terminal] = Dock(terminal.side, PortRange(at, at, at, 0))
    return docks
