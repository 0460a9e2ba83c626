"""The room that a text needs in a node, and the text set to suit a room that it has."""

import math
from collections.abc import Sequence

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.pictures.lettering import BOLD, FONT, as_block, text_size, wrapped

INDENT = 6  # pixels before the rows of a compartment

_LEADING = 8  # pixels that a compartment is higher than its text
_LONGEST_ROW = 40  # of a compartment, in font sizes
_IN_A_DIAMOND = 7  # font sizes to a line; wide text makes a diamond twice as wide again
# Round a text, in pixels. One in an ellipse or a diamond comes near the outline only at corners.
_PADDING = {"box": 8, "rounded": 8, "ellipse": 4, "diamond": 4, "none": 0}


def block_in(text: str, outline: str) -> str:
    return as_block(text, _IN_A_DIAMOND) if outline == "diamond" else as_block(text)


def size_round(text: Place, outline: str) -> Place:
    """A node of pleasant proportions that holds a text of this size."""
    width, height = (side + _PADDING[outline] for side in text)
    if outline == "diamond":
        high = height + max(height, 0.45 * width)
        return width / (1 - height / high), high
    if outline == "ellipse":
        high = max(math.sqrt(2) * height, height + 0.15 * width)
        return width / math.sqrt(1 - (height / high) ** 2), high
    return width + _PADDING[outline], height + 2


def need(text: Place, room: Place, outline: str) -> float:
    """The scale at which a room with this outline holds a text of this size."""
    across, up = ((side + _PADDING[outline]) / has if has else 0 for side, has in zip(text, room))
    if outline == "diamond":
        return across + up
    return math.hypot(across, up) if outline == "ellipse" else max(across, up)


def set_in(text: str, room: Place, outline: str) -> str:
    """The text as a block if the room holds that, or else in the lines that let it be largest."""

    def cramped(way: str) -> float:
        return max(need(text_size(way, FONT), room, outline), 1)

    block = block_in(text, outline)
    if cramped(block) == 1 or "\n" in text:
        return block
    width = text_size(text)[0]
    return min(
        [text, *(wrapped(text, width / rows + 1.5) for rows in (2, 3, 4, 6, 9))], key=cramped
    )


def set_compartments(texts: Sequence[str]) -> list[tuple[str, Place]]:
    """Each text as it is set, with the size of its compartment at the least."""
    found = []
    for i, text in enumerate(texts):
        text = wrapped(text, _LONGEST_ROW if i else _LONGEST_ROW / 2)
        width, height = text_size(text, FONT) if text else (0, 0)
        found.append((text, (width * (1 if i else BOLD) + 2 * INDENT, height + _LEADING)))
    return found


def stack_size(texts: Sequence[str]) -> Place:
    widths, heights = zip(*(size for _, size in set_compartments(texts)))
    return max(widths), sum(heights)
