"""Terminals leave a side on which the ports of a node cannot all be kept.

A table cannot grow with its cells, so a line takes a longer way before any end misses its port.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from nx_orthocompact.constraints.sides import Claim, Side, along
from nx_orthocompact.layered import tuning
from nx_orthocompact.layered.layers.graph import Item, Terminal
from nx_orthocompact.layered.layers.upright import is_lateral, sign_of
from nx_orthocompact.layered.sides.bearings import Bearings
from nx_orthocompact.model.diagram import Diagram


class Move(NamedTuple):
    terminal: Terminal
    side: int


def claims_of(terminals: Sequence[Terminal], side: int = -1) -> list[Claim]:
    """With the spans of their ports, if a side is named."""
    return [Claim(2 * terminal.half, terminal.allowed.get(side)) for terminal in terminals]


def at_ports(
    diagram: Diagram, item: Item, side: int, wanted: Sequence[Terminal]
) -> Sequence[Terminal]:
    """The terminals of a side in the order of their spans, and otherwise as near to `wanted`."""
    node, axis, order = diagram.nodes[item.node], along(side), list(wanted)
    slots = [k for k, terminal in enumerate(order) if terminal.allowed.get(side)]
    spanned = sorted((order[k] for k in slots), key=lambda t: sum(t.allowed[side] or ()))
    for k, terminal in zip(slots, spanned):
        order[k] = terminal

    def excess(own: Sequence[Terminal]) -> int:
        return Side(diagram, node, axis, claims_of(own, side)).excess(node.size[axis])

    if not slots or excess(order) <= excess(spanned):
        return order
    for place, terminal in enumerate(order):  # the free ones go where the spans leave room
        if place not in slots:
            options = sorted(range(len(spanned) + 1), key=lambda k: abs(k - place))
            best = min(options, key=lambda k: excess([*spanned[:k], terminal, *spanned[k:]]))
            spanned.insert(best, terminal)
    return spanned


def relieving_moves(
    bearings: Bearings, item: Item, sides: Mapping[Terminal, int], open_sides: Collection[int]
) -> Iterator[Move]:
    """The cheapest move that lessens the lack of room, again and again. No terminal moves twice."""
    terminals = bearings.graph.terminals[item.node]
    has_spans = any(span for terminal in terminals for span in terminal.allowed.values())
    if not has_spans or len(terminals) > tuning.MOST_RELIEVED:
        return
    on = [[terminal for terminal in terminals if sides[terminal] == side] for side in range(4)]
    lacks = [_lack(bearings, item, side, own) for side, own in enumerate(on)]
    moves = [
        Move(terminal, side)
        for terminal in terminals
        for side in open_sides
        if terminal.side < 0 and lacks[sides[terminal]] and side != sides[terminal]
        if side in terminal.allowed or not terminal.allowed
    ]
    moves.sort(key=lambda move: _detour(bearings, move))
    for terminal, side in moves:
        old = sides[terminal]
        if not lacks[old] or terminal not in on[old]:
            continue
        left, joined = [other for other in on[old] if other is not terminal], [*on[side], terminal]
        lack_left = _lack(bearings, item, old, left)
        if lack_left < lacks[old] and _lack(bearings, item, side, joined) <= lacks[side]:
            on[old], on[side], lacks[old] = left, joined, lack_left
            yield Move(terminal, side)


def _lack(bearings: Bearings, item: Item, side: int, terminals: Sequence[Terminal]) -> int:
    """By how much the terminals miss fitting this side of the node, each within its port."""
    diagram, axis = bearings.graph.diagram, along(side)
    node, order = diagram.nodes[item.node], at_ports(diagram, item, side, terminals)
    own = Side(diagram, node, axis, claims_of(order, side))
    return max(0, own.need - node.size[axis]) + own.excess(node.size[axis])


def _detour(bearings: Bearings, move: Move) -> tuple[int, float]:
    """The bends that it adds. A line that leans further that way is the better one to move."""
    terminal, side = move
    if not is_lateral(side):
        return 0 if side == bearings.graph.main_way(terminal) else 4, 0
    lean = bearings.lean(terminal) * sign_of(side)
    return 1 if lean >= 0 else 2, -lean
