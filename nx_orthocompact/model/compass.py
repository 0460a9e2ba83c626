"""Directions, points and rectangles. y grows northwards, and a left turn adds one."""

EAST, NORTH, WEST, SOUTH = range(4)
LETTERS = "ENWS"
STEP = ((1, 0), (0, 1), (-1, 0), (0, -1))

Point = tuple[int, int]
Size = tuple[int, int]
Rect = tuple[int, int, int, int]  # left, bottom, right, top


def wrap(turn: float) -> float:
    """The same turn in quarters, between -2 and 2."""
    return (turn + 2) % 4 - 2
