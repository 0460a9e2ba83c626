"""Ends on the sides of a node: how many fit, where each may lie, and how large the node must be.

Ends are listed, and places measured, from the node's left or bottom.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple, TypeVar

from nx_orthocompact.model.compass import NORTH, WEST, Size
from nx_orthocompact.model.diagram import Diagram, Node

T = TypeVar("T")


class Claim(NamedTuple):
    """What one end asks of its side."""

    width: int = 0
    span: tuple[int, int] | None = None


class PortRange(NamedTuple):
    """Where one end may lie on its side."""

    low: int
    high: int
    home: int  # where it looks best; the homes of a side keep their gaps
    gap: int  # at least this far beyond the end before it


def rising(side: int, ends: Sequence[T]) -> Sequence[T]:
    """From counter-clockwise order to the order of coordinates, or back."""
    return ends[::-1] if side in (NORTH, WEST) else ends


def along(side: int) -> int:
    """The axis along which a side runs."""
    return 1 - (side & 1)


class Side:
    """The ends on one side of a node, which must be at least `need` long."""

    def __init__(self, diagram: Diagram, node: Node, axis: int, claims: Sequence[Claim]) -> None:
        self.diagram, self.claims, self.size = diagram, claims, node.size[axis]
        self.tip = node.kind != "box"
        # From the corners. Ends take the lesser margin only if the node would otherwise grow.
        self.margin, self.least_margin = (
            min(max(node.inset[axis], 1, margin), self.size // 2)
            for margin in (
                min(diagram.edge_spacing, self.size // 4),
                min(diagram.edge_spacing, self.size) // 4,
            )
        )
        halves = [(a.width + b.width) // 2 for a, b in pairwise(claims)]
        self.gaps = [half + diagram.edge_spacing for half in halves]
        self.least_gaps = self.gaps[:]
        spanned = [i for i, claim in enumerate(claims) if claim.span]
        if spanned and diagram.port_spacing:
            for i in range(spanned[0], spanned[-1]):
                self.least_gaps[i] = min(self.gaps[i], halves[i] + diagram.port_spacing)
        outer = (claims[0].width + claims[-1].width) // 2 if claims else 0
        self.need = 2 * self.least_margin + outer + sum(self.least_gaps) if halves else 0

    def excess(self, length: int) -> int:
        """By how much the ends miss fitting a side this long, each within its span."""
        if len(self.claims) < 2:
            return 0
        return _worst_run(*self._spans(length), self.least_gaps)[0]

    def ranges(self, length: int, centred: bool) -> list[PortRange]:
        """Where the spans cannot all be kept, gaps give way first and then the spans do."""
        if not length:
            return [PortRange(0, 0, 0, 0)] * len(self.claims)
        if self.tip and len(self.claims) == 1 and not self.claims[0].span:
            return [PortRange(length // 2, length // 2, length // 2, 0)]
        low, high = self._spans(length)
        if _worst_run(low, high, self.least_gaps)[0]:
            low, high = self._spans(length, to_the_corners=True)
        wanted = [
            (low[i] + high[i]) // 2 if claim.span else length * (2 * i + 1) // (2 * len(low))
            for i, claim in enumerate(self.claims)
        ]
        gaps = self._give_way(length, low, high)
        tighten(low, high, gaps)
        homes = nearest(wanted, low, high, gaps)
        for i, claim in enumerate(self.claims):
            if centred and (len(low) == 1 or (claim.span and self.claims.count(claim) == 1)):
                first, last = claim.span or (0, length)
                play = max(0, (last - first) // 2 - self.diagram.spacing)
                low[i], high[i] = max(low[i], homes[i] - play), min(high[i], homes[i] + play)
        return list(map(PortRange, low, high, homes, [0, *gaps]))

    def _bounds(self, length: int, i: int) -> tuple[int, int]:
        half = self.claims[i].width // 2
        if len(self.claims) == 1:
            margin = min(self.margin + half, length // 2)
        else:
            margin = half + min(self.margin, self.least_margin + max(0, length - self.need) // 2)
        return margin, length - margin

    def _spans(self, length: int, to_the_corners: bool = False) -> tuple[list[int], list[int]]:
        low, high, shift = [], [], (length - self.size) // 2
        for i, claim in enumerate(self.claims):
            first, last = self._bounds(length, i)
            if claim.span and to_the_corners:
                first, last = (
                    min(first, 1 + claim.width // 2),
                    max(last, length - 1 - claim.width // 2),
                )
            if claim.span:
                # A span that lies wholly within the margin counts for more than the margin.
                start, stop = (min(max(at + shift, 0), length) for at in claim.span)
                first, last = min(max(first, start), stop), max(min(last, stop), start)
            low.append(first)
            high.append(last)
        return low, high

    def _give_way(self, length: int, low: list[int], high: list[int]) -> list[int]:
        gaps = self.gaps[:]
        while True:
            excess, first, last = _worst_run(low, high, gaps)
            if not excess:
                return gaps
            wide = [i for i in range(first, last) if gaps[i] > self.least_gaps[i]]
            for i in wide:
                gaps[i] = max(self.least_gaps[i], gaps[i] + -excess // len(wide))
            if not wide:
                step, before = (excess + 1) // 2, (low[first], high[last])
                low[first] = max(low[first] - step, min(low[first], self._bounds(length, first)[0]))
                high[last] = min(high[last] + step, max(high[last], self._bounds(length, last)[1]))
                if before == (low[first], high[last]):  # the side is shorter than it needs to be
                    return gaps


def _worst_run(low: list[int], high: list[int], gaps: list[int]) -> tuple[int, int, int]:
    """The run of ends that most overfills its room: by how much, its first and its last."""
    worst, first, at = (0, 0, 0), 0, low[0] if low else 0
    for i, gap in enumerate(gaps, 1):
        at += gap
        if at < low[i]:
            first, at = i, low[i]
        if at - high[i] > worst[0]:
            worst = at - high[i], first, i
    return worst


def tighten(low: list[int], high: list[int], gaps: Sequence[int]) -> None:
    """Narrow the ranges to what the gaps leave of them."""
    for i, gap in enumerate(gaps):
        low[i + 1] = max(low[i + 1], low[i] + gap)
    for i, gap in reversed(list(enumerate(gaps))):
        high[i] = min(high[i], high[i + 1] - gap)


def nearest(wanted: list[int], low: list[int], high: list[int], gaps: list[int]) -> list[int]:
    """Places near the wanted ones: midway between making room upwards and downwards."""
    up = [min(max(at, first), last) for at, first, last in zip(wanted, low, high)]
    down = up[:]
    for i, gap in enumerate(gaps):
        up[i + 1] = max(up[i + 1], up[i] + gap)
    for i in reversed(range(len(gaps))):
        down[i] = min(down[i], down[i + 1] - gaps[i])
    return [(a + b) // 2 for a, b in zip(up, down)]


def allowance(diagram: Diagram, node: Node, degree: int, width: int) -> tuple[Size, int]:
    """The size that a node may grow to, and the most ends that one of its sides then holds."""
    pitch = width + diagram.edge_spacing
    fixed = [2 * Side(diagram, node, axis, ()).least_margin + width for axis in (0, 1)]
    holds = [max(1, (node.size[axis] - fixed[axis]) // pitch + 1) for axis in (0, 1)]
    more = max(0, -((2 * sum(holds) - degree) // 4))
    if not more:
        return node.size, max(holds)
    x, y = (fixed[axis] + (holds[axis] + more - 1) * pitch for axis in (0, 1))
    return (x, y), max(holds) + more


def fit_ends(
    diagram: Diagram, node: Node, claims: Sequence[Sequence[Claim]], centred: bool
) -> tuple[Size, list[list[PortRange]]]:
    """The node's size and the port ranges on each side, given the claims on each side."""
    sides = [Side(diagram, node, along(side), claims[side]) for side in range(4)]
    size = [max(node.size[k], sides[1 - k].need, sides[3 - k].need) for k in (0, 1)]
    if node.size == (0, 0) and any(size):
        for k in (0, 1):
            widths = (claim.width for claim in (*claims[1 - k], *claims[3 - k]))
            size[k] = max(size[k], diagram.edge_spacing, *widths)
    ranges = [
        side.ranges(size[along(s)], centred) if side.claims else [] for s, side in enumerate(sides)
    ]
    return (size[0], size[1]), ranges
