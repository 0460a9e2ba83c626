"""The side of its node that each terminal takes.

It takes a refined graph and rough places across the flow. A terminal faces its way, unless its
port or a lack of room says otherwise, or a lateral side saves its line a bend. Every terminal
takes a side that its port allows, and a side that has a direct edge has nothing else.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from nx_orthocompact.constraints.draft import edge_label, label_at_end
from nx_orthocompact.constraints.sides import Claim, Side
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.flat import fits_laterally
from nx_orthocompact.layered.layers.graph import LATERAL, Item, LayeredGraph, Terminal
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
from nx_orthocompact.layered.sides.crowding import claims_of, relieving_moves
from nx_orthocompact.model.diagram import lineage

_PLACE_OF_SIDE = {LEFT: -1, UP: 0, DOWN: 0, RIGHT: 1}


class Choice(NamedTuple):
    sides: Mapping[Terminal, int]
    aimed: Sequence[Terminal]  # lateral ones whose corner should be in line with their next stop
    turned: Sequence[Terminal]  # lateral ones that had a choice


def chosen_sides(
    graph: LayeredGraph, places: Mapping[Item, float], barred: Collection[Terminal] = ()
) -> Choice:
    """The `barred` terminals take a lateral side only if they must."""
    chooser = _Chooser(graph, places, barred)
    boxes = [item for item in graph.nodes if not chooser.take_tips(item)]
    for item in boxes:
        chooser.face_the_way(item)
    for terminal in list(chooser.aimed):
        chooser.meet_on_the_same_side(terminal)
    fans = [chooser.facing(item, way) for item in boxes for way in (DOWN, UP)]
    fans = sorted((fan for fan in fans if len(fan) > 1), key=len, reverse=True)
    for fan in fans:
        chooser.turn_outer_ones(fan)
    for fan in fans:
        chooser.relieve(fan[0].item, graph.main_way(fan[0]))
    for item in boxes:
        chooser.keep_ports(item)
    return Choice(chooser.sides, chooser.aimed, chooser.turned)


def corner_anchor(graph: LayeredGraph, bearings: Bearings, terminal: Terminal, side: int) -> Item:
    """The item beyond which a lateral terminal turns: its node, or a frame that it leaves there."""
    anchor, step = terminal.item, sign_of(side)
    stays_in = {
        g for stop, _ in graph.neighbours[terminal] for g in lineage(graph.diagram, stop.item.group)
    }
    while (border := _next_item(graph, anchor, side)) and border.is_border:
        closes = border.kind == ("right" if side == RIGHT else "left")
        is_passed = (bearings.target(terminal) - bearings.places[border]) * step > 0
        if not closes or border.group in stays_in or not is_passed:
            break
        anchor = border
    return anchor


def _next_item(graph: LayeredGraph, item: Item, side: int) -> Item | None:
    layer, k = graph.layers[item.layer], graph.index[item] + sign_of(side)
    while 0 <= k < len(layer) and layer[k].kind == "on a frame":
        k += sign_of(side)
    return layer[k] if 0 <= k < len(layer) else None


class _Chooser:
    def __init__(
        self, graph: LayeredGraph, places: Mapping[Item, float], barred: Collection[Terminal]
    ) -> None:
        self.barred = barred
        self.graph, self.diagram, self.bearings = graph, graph.diagram, Bearings(graph, places)
        self._rows = {item.layer for item in graph.nodes}
        self.sides: dict[Terminal, int] = {}
        self.aimed: list[Terminal] = []
        self.turned: list[Terminal] = []
        self._on: dict[tuple[Item, int], list[Terminal]] = defaultdict(list)  # lateral sides only
        self._closed: set[tuple[Item, int]] = set()  # by a direct edge or a loop
        for terminals in graph.terminals:
            for terminal in (terminal for terminal in terminals if terminal.side >= 0):
                self._put(terminal, terminal.side)
                self._closed.add((terminal.item, terminal.side))

    def facing(self, item: Item, way: int) -> list[Terminal]:
        if len(self.graph.terminals[item.node]) < 2:
            return []
        return [t for t in self.bearings.fan(item.node, way) if self.sides[t] == way]

    def take_tips(self, item: Item) -> bool:
        """Give each terminal a side of its own, if the node is of a kind or a size to need that."""
        graph, node = self.graph, self.diagram.nodes[item.node]
        if len(graph.terminals[item.node]) > 4:
            return False
        if node.kind == "box" and fits_laterally(self.diagram, item.node, [Claim()] * 2):
            return False
        fans = [self.bearings.fan(item.node, way) for way in (UP, DOWN)]
        free = fans[0] + fans[1]
        if node.kind == "box" and not any(self._is_overfull(item, fan) for fan in fans):
            return False
        if max(map(len, fans)) < 2 and not any(terminal.allowed for terminal in free):
            return False
        open_sides = [side for side in range(4) if (item, side) not in self._closed]
        choices = [
            sides
            for sides in permutations(open_sides, len(free))
            if all(side in t.allowed or not t.allowed for t, side in zip(free, sides))
        ]
        if not choices:
            return False
        for terminal, side in zip(free, min(choices, key=lambda c: self._cost_of_tips(free, c))):
            self._put(terminal, side)
            self._aim_if_it_leans(terminal)
            if is_lateral(side) and len(terminal.ends) == 1:
                self.turned.append(terminal)
        return True

    def _cost_of_tips(self, terminals: Sequence[Terminal], sides: Sequence[int]) -> float:
        """In bends. The terminals come from the left."""
        total = 0.0
        for terminal, side in zip(terminals, sides):
            half = self.diagram.nodes[terminal.item.node].size[0] / 2
            lean = self.bearings.lean(terminal) / (half + self.diagram.spacing)
            if is_lateral(side):
                total += len(terminal.ends) + min(max(1 - lean * sign_of(side), 0), 2)
                total += 2 * (terminal in self.barred)
            elif side == self.graph.main_way(terminal):
                total += 0 if self._can_come_straight(terminal) else min(6 * abs(lean), 2)
            else:
                total += 5
        for (a, first), (b, second) in combinations(zip(terminals, sides), 2):
            same_way = self.graph.main_way(a) == self.graph.main_way(b)
            if same_way and _PLACE_OF_SIDE[first] > _PLACE_OF_SIDE[second]:
                total += 4
            # Two lines that lean apart alike, but for rounding, should also leave alike.
            is_even = abs(self.bearings.lean(a) + self.bearings.lean(b)) <= 1
            if same_way and is_even and self.graph.crowd(a) == 2:
                total += 3 * (is_lateral(first) != is_lateral(second))
        return total

    def _can_come_straight(self, terminal: Terminal) -> bool:
        """It has its way to itself, or its line has already turned at the other end."""
        e, which = terminal.ends[0]
        other = self.graph.paths[e].end(1 - which)
        has_turned = isinstance(other, Terminal) and is_lateral(self.sides.get(other, DOWN))
        return has_turned or self.graph.crowd(terminal) == 1

    def face_the_way(self, item: Item) -> None:
        """Or else take the best of the sides that the port allows."""
        for terminal in self.graph.terminals[item.node]:
            if terminal.side >= 0:
                continue
            way = self.graph.main_way(terminal)
            if way in terminal.allowed or not terminal.allowed:
                self._put(terminal, way)
                continue
            nearer = self._nearer_side(terminal)
            sides = [s for s in (nearer, opposite(nearer), opposite(way)) if s in terminal.allowed]
            self._put(terminal, min(sides, key=lambda side: self._has_direct_edge(item, side)))
            self._aim_if_it_leans(terminal)

    def _nearer_side(self, terminal: Terminal) -> int:
        """Two nodes that stand one below the other are joined on the same side."""
        other = self.graph.neighbours[terminal][0].stop
        if isinstance(other, Terminal) and is_lateral(self.sides.get(other, DOWN)):
            halves = sum(self.diagram.nodes[t.item.node].size[0] / 2 for t in (terminal, other))
            if abs(self.bearings.lean(terminal)) < halves:
                return self.sides[other]
        return RIGHT if self.bearings.lean(terminal) >= 0 else LEFT

    def meet_on_the_same_side(self, terminal: Terminal) -> None:
        """A line that must leave sideways and passes its other node does not hook back to it."""
        (e, which), *more = terminal.ends
        other, side = self.graph.paths[e].end(1 - which), self.sides[terminal]
        if more or not isinstance(other, Terminal) or other in self.barred or len(other.ends) > 1:
            return
        fan = self.facing(other.item, self.graph.main_way(other))
        if len(fan) < 2 or other is not fan[0 if side == LEFT else -1]:
            return
        corner = self._reach(terminal.item, side) + sign_of(side) * self._stub(terminal)
        beyond = (corner - self._reach(other.item, side)) * sign_of(side)
        if beyond > -self.diagram.edge_spacing and self._may_turn(other, side):
            self._put(other, side)
            self.aimed.append(other)
            self.turned.append(other)

    def turn_outer_ones(self, fan: Sequence[Terminal]) -> None:
        """A line that leads past the side of its node leaves by that side, if the way is free."""
        for side, outermost_first in ((LEFT, fan), (RIGHT, fan[::-1])):
            for terminal in outermost_first:
                if terminal in self.barred or not self._may_turn(terminal, side):
                    break
                if not self._has_free_way(terminal, side):
                    break
                self._put(terminal, side)
                self.aimed.append(terminal)
                self.turned.append(terminal)

    def relieve(self, item: Item, way: int) -> None:
        """Before a node grows, the outermost terminals go round the corners that they lead to."""
        fan, half = self.facing(item, way), self.diagram.nodes[item.node].size[0] / 2
        has_few = len(self.graph.terminals[item.node]) <= 4
        while self._is_overfull(item, fan):
            leans = {
                (terminal, side): self.bearings.lean(terminal) * sign_of(side)
                for terminal, side in ((fan[0], LEFT), (fan[-1], RIGHT))
                if self._may_turn(terminal, side)
            }
            if not leans or (max(leans.values()) < half and not has_few):
                return
            terminal, side = max(leans, key=leans.__getitem__)
            self._put(terminal, side)
            fan.remove(terminal)

    def keep_ports(self, item: Item) -> None:
        open_sides = [side for side in range(4) if not self._has_direct_edge(item, side)]
        for terminal, side in list(relieving_moves(self.bearings, item, self.sides, open_sides)):
            if terminal in self.aimed:
                self.aimed.remove(terminal)
            self._put(terminal, side)
            self._aim_if_it_leans(terminal)

    def _may_turn(self, terminal: Terminal, side: int) -> bool:
        item = terminal.item
        if terminal.allowed or is_lateral(self.sides[terminal]) or (item, side) in self._closed:
            return False
        if side == RIGHT and self.diagram.nodes[item.node].label:
            return False
        return fits_laterally(self.diagram, item.node, claims_of([terminal, *self._on[item, side]]))

    def _has_free_way(self, terminal: Terminal, side: int) -> bool:
        graph, step, gap = self.graph, sign_of(side), self.diagram.edge_spacing
        (other, _), *more = graph.neighbours[terminal]
        if more or other.item.layer == terminal.item.layer or self._is_fork(other, terminal):
            return False
        if isinstance(other, Terminal) and is_lateral(self.sides[other]):
            return False
        e, which = terminal.ends[0]
        far = graph.paths[e].end(1 - which)
        if isinstance(far, Terminal) and self.sides[far] == opposite(side):
            return False  # one corner does what two would
        half = self.diagram.nodes[terminal.item.node].size[0] / 2
        if self.bearings.lean(terminal) * step < tuning.LEAST_LEAN * half:
            return False
        target, give = self.bearings.target(terminal), tuning.GIVE * gap
        # Between neighbouring rows, a line that barely clears the node would look like a hook.
        least = self._stub(terminal) + (
            -give if self._passes_a_row(terminal) else tuning.HOOK * gap
        )
        if (target - self._reach(terminal.item, side)) * step < least:
            return False
        beyond = _next_item(graph, corner_anchor(graph, self.bearings, terminal, side), side)
        if beyond is None or beyond.kind == ("right" if side == RIGHT else "left"):
            return True
        facing = [self.bearings.target(t) for t in self._on[beyond, opposite(side)]]
        if any((column - target) * step < gap for column in facing):
            return False
        return (self._reach(beyond, opposite(side)) - target) * step >= gap - give

    def _passes_a_row(self, terminal: Terminal) -> bool:
        between = self.graph.paths[terminal.ends[0][0]].stops[1:-1]
        return any(stop.item.layer in self._rows for stop in between)

    def _is_fork(self, stop: Item | Terminal, towards: Terminal) -> bool:
        """The branches of a trunk all meet their nodes alike."""
        back = opposite(self.graph.main_way(towards))
        return sum(way == back for _, way in self.graph.neighbours[stop]) > 1

    def _stub(self, terminal: Terminal) -> int:
        """The least length of its first segment."""
        key = label_at_end(self.diagram, terminal.ends[0])
        label = edge_label(self.diagram, key) if key else None
        return max(terminal.room, self.diagram.edge_spacing + (label[0] if label else 0))

    def _reach(self, item: Item, side: int) -> float:
        half = self.diagram.nodes[item.node].size[0] / 2 if item.node >= 0 else 0
        return self.bearings.places[item] + half * sign_of(side)

    def _aim_if_it_leans(self, terminal: Terminal) -> None:
        side = self.sides[terminal]
        if is_lateral(side) and self.bearings.lean(terminal) * sign_of(side) >= 0:
            self.aimed.append(terminal)

    def _put(self, terminal: Terminal, side: int) -> None:
        self.sides[terminal] = side
        if is_lateral(side):
            self._on[terminal.item, side].append(terminal)

    def _has_direct_edge(self, item: Item, side: int) -> bool:
        lateral = (t for t in self._on[item, side] if self.graph.neighbours[t][0].way == LATERAL)
        edges = (self.diagram.edges[terminal.ends[0][0]] for terminal in lateral)
        return any(edge.tail != edge.head for edge in edges)

    def _is_overfull(self, item: Item, fan: Sequence[Terminal]) -> bool:
        node = self.diagram.nodes[item.node]
        return len(fan) > 1 and Side(self.diagram, node, 0, claims_of(fan)).need > node.size[0]
