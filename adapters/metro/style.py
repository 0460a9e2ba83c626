"""The measures of a map, in pixels, which layout and artwork must agree on."""

from nx_orthocompact.adapters.pictures.lettering import text_size

STROKE = 6  # the thickness of a line
PITCH = 7  # between the middles of two lines on one track
RADIUS = 12  # of the innermost line in a bend
FONT = 13
BADGE_FONT, BADGE_HEIGHT, BADGE_GAP = 11, 16, 3
BOLD = 1.06  # how much wider than `text_size` bold letters may be


def breadth(lines: int) -> int:
    """Of a track, rounded up to the even number that the core asks for."""
    exact = STROKE + PITCH * max(0, lines - 1)
    return exact + exact % 2


def badge_width(name: str) -> float:
    return max(BADGE_HEIGHT, BOLD * text_size(name, BADGE_FONT)[0] + 8)
