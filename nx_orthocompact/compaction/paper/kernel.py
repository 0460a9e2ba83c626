"""The kernel of a cycle (Didimo et al., section 4), and the way back from it, in linear time.

The kernel is a weighted cycle with the same kitty corners and the same non-dominated boxes. With
k > 0 kitty corners it has at most 10 k vertices; with none it is a rectangle.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from nx_orthocompact.compaction.paper.kernel_rules import RULES, Detour, Rule, Side
from nx_orthocompact.model.compass import STEP, Point
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.kitty import kitty_corners
from nx_orthocompact.model.shape import Link, Shape

Ring = list[tuple[int, Side]]  # the corners in order, each with the side that leaves it


@dataclass(frozen=True)
class Kernel:
    shape: Shape
    kept: Sequence[int]  # for each of its vertices, the vertex of the cycle that it stands for
    _size: int
    _detours: Sequence[Detour]

    def lift(self, points: Sequence[Point]) -> list[Point]:
        """From any drawing of the kernel, a drawing of the whole cycle in the same box."""
        lifted = [(0, 0)] * self._size
        for v, point in zip(self.kept, points, strict=True):
            lifted[v] = point
        for start, steps in reversed(self._detours):
            x, y = lifted[start]
            for v, (direction, length) in steps:
                dx, dy = STEP[direction]
                x, y = lifted[v] = x + dx * length, y + dy * length
        return lifted


def is_cycle(shape: Shape) -> bool:
    return len(shape.links) == shape.size and _not_a_cycle(shape) is None


def kernelize(shape: Shape, rules: Collection[Rule] = RULES.values()) -> Kernel:
    """The kernel of a shape that has passed the shape check."""
    if fault := _not_a_cycle(shape):
        raise fault
    detours: list[Detour] = []
    labels = bytearray(shape.size)
    ring = _merge_flat_vertices(shape, labels, detours)
    kitty = kitty_corners(shape)
    for v in kitty:
        labels[v] = ord("K")
    # No window holds a kitty corner, so a sweep that starts at one misses none. Otherwise the
    # first sweep leaves a dozen corners at most, and the rest is tried from each of them.
    start = next((i for i, (v, _) in enumerate(ring) if labels[v] == ord("K")), 0)
    ring = _sweep(ring[start:] + ring[:start], labels, rules, detours)
    tried = len(ring) if kitty else 0
    while tried < len(ring):
        swept = _sweep(ring[1:] + ring[:1], labels, rules, detours)
        ring, tried = swept, tried + 1 if len(swept) == len(ring) else 0
    links = [Link(i, (i + 1) % len(ring), *side) for i, (_, side) in enumerate(ring)]
    return Kernel(Shape(len(ring), links), [v for v, _ in ring], shape.size, detours)


def _not_a_cycle(shape: Shape) -> Fault | None:
    needs = "only a cycle has a kernel, but "
    if not shape.size:
        return Fault(needs + "the graph is empty", kind=InputError)
    degrees = [0] * shape.size
    for link in shape.links:
        degrees[link.tail] += 1
        degrees[link.head] += 1
    for v, degree in enumerate(degrees):
        if degree != 2:
            return Fault(needs + f"node {{n[0]}} has degree {degree}, not 2", [v], kind=InputError)
    if apart := max(shape.component):
        return Fault(needs + "no path joins nodes {n[0]} and {n[1]}", [0, apart], kind=InputError)
    return None


def _merge_flat_vertices(shape: Shape, labels: bytearray, detours: list[Detour]) -> Ring:
    """The paper's first rule. Also fills in the label of each corner."""
    lengths = [0] * (4 * shape.size)
    for tail, head, direction, length in shape.links:
        lengths[4 * tail + direction] = lengths[4 * head + (direction ^ 2)] = length
    face = next(face for face in shape.faces if sum(turn for _, _, turn in face) > 0)
    start = next(i for i, (_, _, turn) in enumerate(face) if turn)
    ring: Ring = []
    for v, arrival, turn in face[start:] + face[:start]:
        direction = (arrival + turn) & 3
        length = lengths[4 * v + direction]
        if turn:
            labels[v] = ord("C" if turn > 0 else "R")
            ring.append((v, (direction, length)))
        else:
            corner, side = ring[-1]
            detours.append(Detour(corner, ((v, side),)))
            ring[-1] = corner, (direction, side[1] + length)
    return ring


def _sweep(ring: Ring, labels: bytearray, rules: Collection[Rule], detours: list[Detour]) -> Ring:
    """Apply the rules until none fits between the first corner and the end."""
    windows = tuple(rule.window for rule in rules)
    ahead, behind = ring[:0:-1], ring[:1]
    word = bytearray(b".")  # the labels of `behind`; the first is masked, as no side precedes it
    while ahead:
        behind.append(ahead.pop())
        word.append(labels[behind[-1][0]])
        if word.endswith(windows):
            window, rewrite = next(rule for rule in rules if word.endswith(rule.window))
            size = len(window)
            corners, sides, detour = rewrite(
                [v for v, _ in behind[-size:]], [side for _, side in behind[-size - 1 :]]
            )
            detours.append(detour)
            del behind[-size:], word[-size:]
            behind[-1] = behind[-1][0], sides[0]
            ahead += zip(corners[::-1], sides[::-1])
    return behind
