"""The arcs that a face forces in every drawing.

Take a reflex corner that points north-east, and walk from it inside the face, east where the way is
free and north along the wall where it is not. The walk ends in a convex corner at which the
rotation from the start reaches 2, or it leaves the drawing. Between two such corners lies a kitty
partner of the start. So a corner without a partner has one target, which lies beyond it on both
axes; on the outer face it has none. In a turn-regular face these arcs hold the complete saturators
of Bridgeman et al. (2000), and any solution of them is a drawing.
"""

from collections.abc import Iterator, Sequence

from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.compaction.core.problem import Arcs, KeyCorner, KittyFace, Option
from nx_orthocompact.model.kitty import Turn, rotation


def saturate(face: Sequence[Turn], kitty: Sequence[int], chains: Chains, arcs: Arcs) -> None:
    """Add the arcs from each reflex corner outside `kitty` to its target."""
    if rotation(face) < 0:
        return
    paired, count = set(kitty), len(face)
    next_convex: dict[int, int] = {}  # by level; a second lap stands for what lies past the end
    for i in reversed(range(2 * count)):
        vertex, direction, level, reflex = face[i % count]
        if not reflex:
            next_convex[level + 4 * (i >= count)] = vertex
        elif i < count and i not in paired:
            target = next_convex[level + 1]
            chains.order(arcs, vertex, target, direction)
            chains.order(arcs, vertex, target, (direction + 1) & 3)


def key_corners(face: Sequence[Turn], kitty: Sequence[int], chains: Chains) -> list[KeyCorner]:
    """The kitty corners and all their targets."""
    paired, lap = set(kitty), rotation(face)
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    for i in kitty:
        first.setdefault(face[i].level, i)
        last[face[i].level] = i
    gaps = _target_rotations(lap)
    corners = []
    for i, (vertex, direction, level, reflex) in enumerate(face):
        if i in paired or (
            not reflex
            and any(
                first.get(level - gap, i) < i or last.get(level + lap - gap, i) > i for gap in gaps
            )
        ):
            x, y = chains.of[0][vertex], chains.of[1][vertex]
            corners.append(KeyCorner(x, y, direction, level, reflex))
    return corners


def targets(face: KittyFace, i: int) -> Iterator[KeyCorner]:
    """The corners in which the walk from an inner face's i-th key corner may end."""
    start = face.corners[i]
    for j, corner in enumerate(face.corners):
        turned = corner.level - start.level + (face.rotation if j < i else 0)
        if not corner.reflex and turned == 1:
            yield corner


def beyond(start: KeyCorner, corner: KeyCorner) -> list[Option]:
    """The two arcs that put a corner where the reflex corner `start` points."""
    arcs = []
    for direction in (start.direction, (start.direction + 1) & 3):
        a, b = (start.y, corner.y) if direction & 1 else (start.x, corner.x)
        arcs.append((direction & 1, a, b, 1) if direction < 2 else (direction & 1, b, a, 1))
    return arcs


def _target_rotations(lap: int) -> tuple[int, ...]:
    """On the outer face the walk may also end within a lap backwards, which is -7 forwards."""
    return (1,) if lap > 0 else (1, -7)
