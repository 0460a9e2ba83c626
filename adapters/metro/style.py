"""The measures of a map, in pixels, which layout and artwork must agree on."""

from nx_orthocompact.adapters.pictures.lettering import BOLD, text_size

MARGIN = 28
STROKE = 6.5  # the thickness of a line
PITCH = 8  # between the middles of two lines on one track; even, so that half of it is whole
RADIUS = 12  # of the innermost line in a bend
FONT = 13
BADGE_FONT, BADGE_HEIGHT, BADGE_GAP = 11, 16, 3


def breadth(lines: int) -> int:
    """Of a track with its stops, so that a name beside it need not dodge between those."""
    return PITCH * max(1, lines) + 4


def badge_width(name: str) -> float:
    return max(BADGE_HEIGHT, BOLD * text_size(name, BADGE_FONT)[0] + 8)
