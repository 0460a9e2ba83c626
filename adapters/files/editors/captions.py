"""The labels of an editor's diagram: their text, their size, and what they belong to."""

import html
import math
import re
from collections.abc import Sequence
from itertools import pairwise

from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.files.model import Label, Slot, in_slot, number
from nx_orthocompact.adapters.pictures.lettering import FONT, text_size

EDGE_TEXTS = {"edge": "label", "tail": "taillabel", "head": "headlabel"}

_MARGIN = 4  # pixels that editors add round a text
_LARGEST = 1e6  # pixels


def without_html(text: str) -> str:
    text = re.sub(r"(?is)<(style|script)\b.*?(</\1>|$)", "", " ".join(text.split()))
    text = re.sub(r"(?i)</?(br|hr|p|div|li|tr|h\d)\b[^<>]*>", "\n", text)
    text = re.sub("<[^<>]*>", "", re.sub(r"(?i)</t[dh]>", " ", text))
    return "\n".join(filter(None, (line.strip() for line in html.unescape(text).split("\n"))))


def measured(text: str, font: object, width: object = None, height: object = None) -> Place:
    """A label's size as the file has it, or else an estimate."""
    guess = text_size(text, number(font) or FONT)
    across, up = (abs(number(own) or n + _MARGIN) for own, n in zip((width, height), guess))
    return min(across, _LARGEST), min(up, _LARGEST)


def slot_along(points: Sequence[Place], centre: Place | None, position: str, count: int) -> Slot:
    """Whether one of an edge's `count` labels belongs to an end, by yEd's word or by its place."""
    if position in ("shead", "stail", "scentr", "thead", "ttail", "tcentr"):
        return "tail" if position[0] == "s" else "head"
    if centre is None or count < 2 or not points:
        return "edge"
    near, far = (math.dist(centre, end) for end in (points[0], points[-1]))
    length = sum(math.dist(p, q) for p, q in pairwise(points))
    if min(near, far) > length / 3 or max(near, far) < 1.5 * min(near, far):
        return "edge"
    return "tail" if near < far else "head"


def label_attributes(labels: Sequence[Label]) -> dict[str, str]:
    """An edge's labels as the attributes that a picture shows."""
    texts = {key: [own.text for own in in_slot(labels, slot)] for slot, key in EDGE_TEXTS.items()}
    return {key: "\n".join(lines) for key, lines in texts.items() if lines}
