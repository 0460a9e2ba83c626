"""The reduction rules for cycles (Didimo et al., section 4), with weights that keep every box.

The cycle is walked counter-clockwise, and its corners are C(onvex) or R(eflex). A rule rewrites a
window of corners none of which is a kitty corner. Each corner that it keeps has the rotation that
it had, so the kitty corners stay the same.

Every proof rests on one fact. If a corner is in no kitty pair, then no corner with the same label
that points the opposite way can see one of its two edges in any drawing: the line of sight would
close a polygon in which the two are a pair. Whatever entered one of the rectangles named below
would have such a corner there. So each is empty, and an edge may be moved across it.

The paper's CRRR and RRRC are missing because their C is always a kitty corner; see docs/paper.md.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

Side = tuple[int, int]  # a straight part of the cycle: its direction and least length


class Detour(NamedTuple):
    """How to draw what a rule took out: from `start`, take each side and put its vertex there."""

    start: int
    steps: Sequence[tuple[int, Side]]


# Side i arrives at corner i, and one more leaves the last corner.
Rewrite = Callable[[list[int], list[Side]], tuple[list[int], list[Side], Detour]]


class Rule(NamedTuple):
    window: bytes  # the paper's pattern, and the corners round it that the proof needs
    rewrite: Rewrite


def _cut_step(corners: list[int], sides: list[Side]) -> tuple[list[int], list[Side], Detour]:
    """Three corners of a staircase become one.

            --+                --+
              |                  |
              u4--u3     =>      |
                  |              |
                  u2--           u4-----

    The rectangle on u2, u3 and u4 is empty: before the rule because of u2, after it because of u3.
    """
    u2, u3, u4 = corners
    (along, before), rise, (_, tread), (up, after) = sides
    detour = Detour(u4, ((u2, (along ^ 2, tread)), (u3, rise), (u4, (along, tread))))
    return [u4], [(along, before + tread), (up, rise[1] + after)], detour


def _cut_tooth(corners: list[int], sides: list[Side]) -> tuple[list[int], list[Side], Detour]:
    """A tooth of a comb goes, and the tooth before it takes on its depth.

           u4--u3  u0--+                     u0--+
        |  |   |   |   |     =>     |        |   |
        u6-u5  u2--u1               u6-------u1

    Any drawing can have u2 level with u5, by lowering the higher one's edge, and u0 as high as u3,
    by raising its edge; u2, u5 and u3 keep those ways clear. Then the lead edge (u0, u1) is as long
    as both flanks of the tooth. After the rule, u0 keeps the room beside the lead edge clear.
    """
    first, u0, u1, u2, u3, u4, u5, u6 = corners
    (down, lead), gap, (up, rise), top, (_, fall), (along, rest) = sides[2:8]
    depth = max(rise, fall)
    detour = Detour(u1, ((u2, gap), (u3, (up, depth)), (u4, top), (u5, (down, depth))))
    middle = [(down, max(lead, depth)), (along, gap[1] + top[1] + rest)]
    return [first, u0, u1, u6], [*sides[:2], *middle, sides[8]], detour


def _cut_last_tooth(corners: list[int], sides: list[Side]) -> tuple[list[int], list[Side], Detour]:
    """The tooth at the end of a comb goes, and its outer flank is shared out.

        u4--u3  u0--+                u0--+
        |   |   |   |                |   |
        |   u2--u1       =>   u4-----u1
        |                     |
        u5--                  u5--

    u2 keeps u5 below it, and u0 can be raised as high as u3. Then u0 and u5 are as far apart as the
    flank is long. The edge between them can be raised, as u0 keeps that way clear, until the lead
    edge has its least length; so the rest of the flank may be asked of (u4, u5).
    """
    first, u0, u1, u2, u3, u4, u5 = corners
    (down, lead), (along, gap), (up, rise), top, (_, flank) = sides[2:7]
    depth = max(lead, rise)
    detour = Detour(u4, ((u2, (along ^ 2, top[1])), (u3, (up, depth)), (u4, top)))
    middle = [(down, depth), (along, gap + top[1]), (down, max(flank - depth, 1))]
    return [first, u0, u1, u4, u5], [*sides[:2], *middle, sides[7]], detour


def _mirrored(rewrite: Rewrite) -> Rewrite:
    def backwards(sides: list[Side]) -> list[Side]:
        return [(direction ^ 2, length) for direction, length in reversed(sides)]

    def mirror(corners: list[int], sides: list[Side]) -> tuple[list[int], list[Side], Detour]:
        corners, sides, detour = rewrite(corners[::-1], backwards(sides))
        return corners[::-1], backwards(sides), detour

    return mirror


RULES = {
    "RCR": Rule(b"RCR", _cut_step),
    "CRC": Rule(b"CRC", _cut_step),
    "RCCC": Rule(b"CCRRCCC", _cut_last_tooth),
    "CCCR": Rule(b"CCCRRCC", _mirrored(_cut_last_tooth)),
    "RCCR": Rule(b"CCRRCCRR", _cut_tooth),
    "CRRC": Rule(b"RRCCRRCC", _cut_tooth),
}
