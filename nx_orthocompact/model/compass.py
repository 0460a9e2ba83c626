"""Directions, points and rectangles. y grows northwards, and a left turn adds one."""

from collections.abc import Sequence

EAST, NORTH, WEST, SOUTH = range(4)
LETTERS = "ENWS"
STEP = ((1, 0), (0, 1), (-1, 0), (0, -1))

Point = tuple[int, int]
Size = tuple[int, int]
Rect = tuple[int, int, int, int]  # left, bottom, right, top


def wrap(turn: float) -> float:
    """The same turn in quarters, between -2 and 2."""
    return (turn + 2) % 4 - 2


def direction_of(p: tuple[float, float], q: tuple[float, float]) -> int:
    if p[1] == q[1]:
        return EAST if p[0] < q[0] else WEST
    return NORTH if p[1] < q[1] else SOUTH


def reverse(shape: Sequence[int]) -> tuple[int, ...]:
    """The directions of a line as they are read from its other end."""
    return tuple(direction ^ 2 for direction in reversed(shape))
