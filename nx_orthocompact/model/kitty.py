"""Kitty corners: reflex corners of one face that point at each other (Bridgeman et al. 2000).

Two reflex corners are a pair when the rotation from one to the other is 2; on the outer face, seen
from the other corner, that is -6. The pairs can be quadratic in number, so corners are bucketed by
the rotation so far, which tells in linear time whether a corner has any partner.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from nx_orthocompact.model.shape import Corner, Shape


class Turn(NamedTuple):
    """A quarter turn of a face. A leaf is two reflex ones in a row."""

    vertex: int
    direction: int  # of arrival
    level: int  # left turns less right turns before this one
    reflex: bool


def turns(face: Sequence[Corner]) -> list[Turn]:
    result, level = [], 0
    for vertex, direction, turn in face:
        if turn:
            result.append(Turn(vertex, direction, level, turn < 0))
            if turn == -2:
                result.append(Turn(vertex, (direction - 1) & 3, level - 1, True))
            level += turn
    return result


def rotation(face: Sequence[Turn]) -> int:
    """4 for an inner face, -4 for the outer one."""
    return face[-1].level + (-1 if face[-1].reflex else 1)


def kitty_turns(face: Sequence[Turn]) -> list[int]:
    """The places in the face of the turns that are in some kitty pair."""
    buckets, other = _reflex_by_level(face), rotation(face) - 2
    found: set[int] = set()
    for level, earlier in buckets.items():
        for gap in (2, other):
            if later := buckets.get(level + gap):
                found.update(i for i in earlier if i < later[-1])
                found.update(i for i in later if i > earlier[0])
    return sorted(found)


def kitty_corners(shape: Shape) -> list[int]:
    """The vertices that are in some kitty pair."""
    return sorted({face[i].vertex for face in _reflex_faces(shape) for i in kitty_turns(face)})


def kitty_pairs(shape: Shape) -> Iterator[tuple[int, int]]:
    """Each pair of vertices once, the lesser first."""
    for face in _reflex_faces(shape):
        buckets, seen = _reflex_by_level(face), set()
        for level, earlier in buckets.items():
            for gap in (2, rotation(face) - 2):
                later = buckets.get(level + gap, [])
                for i in earlier:
                    for j in later[bisect_right(later, i) :]:
                        u, v = sorted((face[i].vertex, face[j].vertex))
                        if (u, v) not in seen:
                            seen.add((u, v))
                            yield u, v


def _reflex_faces(shape: Shape) -> Iterator[list[Turn]]:
    return (turns(face) for face in shape.faces if has_reflex_corner(face))


def has_reflex_corner(face: Sequence[Corner]) -> bool:
    return any(corner[2] < 0 for corner in face)


def _reflex_by_level(face: Sequence[Turn]) -> dict[int, list[int]]:
    buckets: dict[int, list[int]] = {}
    for i, turn in enumerate(face):
        if turn.reflex:
            buckets.setdefault(turn.level, []).append(i)
    return buckets
