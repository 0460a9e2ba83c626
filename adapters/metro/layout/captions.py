"""What is written at a station: its name, on one line or several, and the lines that end there."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.metro.services import Services
from nx_orthocompact.adapters.metro.style import (
    BADGE_GAP,
    BADGE_HEIGHT,
    FONT,
    badge_width,
)
from nx_orthocompact.adapters.pictures.lettering import BOLD, text_size
from nx_orthocompact.model.compass import Size

# A short word stays with the next, and a dash with the one before.
_WORD = re.compile(r".{3,}?(?: +(?![-/–] )|[-/–](?=\w{3})|$)|.+")
_REMARK = re.compile(r" \([^()]+\)")
_ROWS = 3
_MOST_WORDS = 12  # among which breaks are tried
_BADGES = 220  # pixels: a wider row of them is left to the legend
_BADGE_LETTERS = 12


class Caption(NamedTuple):
    text: str
    bold: bool
    badges: Sequence[int]  # lines
    size: Size


def captions_of(services: Services) -> list[list[Caption]]:
    """By station, its caption on one row, two rows and so on, as long as that makes it narrower."""
    network, found = services.network, []
    names = _without_town([station.name for station in network.stations])
    for v, name in enumerate(names):
        ending = {network.lines[line].name: line for line in services.termini[v]}
        titles = sorted(filter(None, ending), key=natural)
        badges = [ending[title] for title in titles]
        row = sum(badge_width(title) + BADGE_GAP for title in titles) - BADGE_GAP
        if row > _BADGES or any(len(title) > _BADGE_LETTERS for title in titles):
            badges, row = [], 0
        bold, own = services.is_interchange(v) or bool(services.termini[v]), []
        for text in _settings(name) if name else ():
            width, height = text_size(text, FONT)
            width = max(row, width * (BOLD if bold else 1))
            height += (BADGE_HEIGHT + 1) * bool(badges)
            own.append(Caption(text, bold, badges, (math.ceil(width), math.ceil(height))))
        found.append(own)
    return found


def natural(name: str) -> list[tuple[int, str]]:
    """Sorts "U2" before "U10"."""
    return [(len(part) * part.isdigit(), part) for part in re.split("([0-9]+)", name)]


def _without_town(names: Sequence[str]) -> list[str]:
    """Timetables add the town to each name, as in "Pankow (Berlin)"; a map of the town need not."""
    counts = Counter(remark for name in names for remark in dict.fromkeys(_REMARK.findall(name)))
    for remark, count in counts.most_common(1):
        if count > max(3, sum(map(bool, names)) / 2):
            return [name.replace(remark, "") for name in names]
    return list(names)


def _settings(name: str) -> list[str]:
    words = _WORD.findall(name)
    step = math.ceil(len(words) / _MOST_WORDS)
    texts = [name]
    for rows in range(2, _ROWS + 1):
        ways = (
            "\n".join("".join(words[a:b]).strip() for a, b in pairwise((0, *cuts, len(words))))
            for cuts in combinations(range(step, len(words), step), rows - 1)
        )
        text = min(ways, key=text_size, default=name)
        if text_size(text)[0] < 0.85 * text_size(texts[-1])[0]:
            texts.append(text)
    return texts
