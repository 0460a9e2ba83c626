"""The least scale at which a drawing's texts can be read, and each text in its place."""

import math
import statistics
from collections.abc import Hashable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.drawing import Box, Geometry, box_of
from nx_orthocompact.adapters.pictures.arrows import ARROW, STEM, arrow, arrows_of
from nx_orthocompact.adapters.pictures.attributes import compartments_of, node_text
from nx_orthocompact.adapters.pictures.boxes import scaled
from nx_orthocompact.adapters.pictures.lettering import FONT, as_block, text_size
from nx_orthocompact.adapters.pictures.rooms import (
    INDENT,
    need,
    set_compartments,
    set_in,
    stack_size,
)
from nx_orthocompact.adapters.pictures.scene import (
    Caption,
    Compartment,
    LabelName,
    Scene,
    bare_scene,
    outline_in,
    outlined,
)
from nx_orthocompact.adapters.pictures.spots import house, nearest_in
from nx_orthocompact.model.rectangles import hull, middle, size_of

_DOT = 5.0  # the radius of a point whose name stands beside it
_WIDEST_CIRCLE = 33  # four digits
_LEAST_GAP = 6  # pixels between two lines
_MOST_GROWTH = 1.4  # of texts in boxes that are larger than they need
_ZOOMS = [1.2**n for n in range(10)]  # larger scales, for when labels find no place
_MANY = 1000  # nodes; beyond that the picture is not searched over for its least size


class _Lodged(NamedTuple):
    """A text that has room in the layout."""

    text: str
    room: Box
    need: float  # the scale at which it fits
    compartments: Sequence[str] = ()
    upright: bool = False


def stage(drawing: Geometry, texts: Mapping[LabelName, str], least: float = 0) -> Scene:
    """The scene with these texts, at `least` pixels to a unit or more."""
    lodged = {name: own for name, text in texts.items() if (own := _lodged(drawing, name, text))}
    loose = {name: as_block(text) for name, text in texts.items() if name not in lodged}

    names = [text for name, text in loose.items() if name[0] == "node"]
    in_circles = bool(names) and fit_in_circles(names)
    radius = max(11, _widest(names) / 2 + 1) if in_circles else _DOT
    scale = max(least, _least_scale(drawing, [own.need for own in lodged.values()], radius))
    zooms = _ZOOMS if len(drawing.pos) <= _MANY else _ZOOMS[::3]
    for zoom in zooms:
        scene = bare_scene(drawing, scale * zoom, radius)
        _caption_rooms(scene, drawing, lodged, max(_MOST_GROWTH, min(zoom, 2.5)))
        homeless = {}
        for name, text in loose.items():
            box = scene.figures[name[1]].box if name[0] == "node" else None
            if box and (in_circles or need(text_size(text, FONT), size_of(box), "box") <= 1):
                scene.captions[name] = Caption(text, middle(box), FONT, inside=True)
            else:
                homeless[name] = text
        rooms = (scaled(room, scene.scale) for room in drawing.labels.values())
        # At the last scale, a label that finds no free spot takes what there is.
        if house(scene, homeless, rooms, at_any_cost=zoom == zooms[-1]):
            break
    return scene


def fit_in_circles(names: Sequence[str]) -> bool:
    """Whether these texts are short enough to stand inside their points."""
    return _widest(names) <= _WIDEST_CIRCLE * (1 if len(names) <= _MANY else 1.5)


def _widest(texts: Sequence[str]) -> float:
    return max((math.hypot(*text_size(text, FONT)) for text in texts), default=0)


def _lodged(drawing: Geometry, name: LabelName, text: str) -> _Lodged | None:
    kind, owner = name
    if name in drawing.labels:
        room, outline = drawing.labels[name], "none"
    elif kind == "node" and owner in drawing._look.boxes:
        room, outline = box_of(drawing, owner), outline_in(drawing, owner)
        data = drawing._look.nodes.get(owner, {})
        texts = compartments_of(data) if outline in ("box", "rounded") else ()
        if any(texts) and text == node_text(owner, data, drawing._look.graph):
            return _Lodged(text, room, need(stack_size(texts), size_of(room), "none"), texts)
    else:
        return None

    def turned(upright: bool) -> _Lodged:
        width, height = size_of(room)
        size = (height, width) if upright else (width, height)
        own = set_in(text, size, outline)
        return _Lodged(own, room, need(text_size(own, FONT), size, outline), upright=upright)

    level = turned(False)
    # The title of a swimlane runs along the lane's narrow end.
    if kind == "group" and size_of(room)[1] > size_of(room)[0] and level.need > turned(True).need:
        return turned(True)
    return level


def _least_scale(drawing: Geometry, needs: Sequence[float], radius: float) -> float:
    look = drawing._look
    scale = _LEAST_GAP / look.gap
    if len(look.boxes) < len(drawing.pos):
        scale = max((2 * radius + 14 + 8 * look.directed) / look.spacing, (radius + 10) / look.gap)
    # One long text does not blow up the whole picture; it is set smaller.
    if needs:
        scale = max(scale, min(max(needs), 2 * max(scale, statistics.median(needs))))
    plain_arrows = (ARROW + STEM) / look.arrow if look.arrow else 0
    return max(scale, plain_arrows, *_scales_for_notation(drawing, radius))


def _scales_for_notation(drawing: Geometry, radius: float) -> Iterator[float]:
    """Arrowheads other than the plain one must be told apart, so they are kept at full size."""
    look = drawing._look
    for edge, data in look.edges.items():
        names = arrows_of(data, look.directed)
        if {*names} <= {"", "normal"}:
            continue
        line = outlined(drawing, edge)
        lengths = [
            (arrow(name).length if name else 0) + radius * (v not in look.boxes)
            for name, v in zip(names, edge)
        ]
        for name, length, ends in zip(names, lengths, (line[:2], line[-2:])):
            if name:
                yield (2 * arrow(name).breadth + 2) / look.gap
                length = sum(lengths) if len(line) == 2 else length
                yield (length + STEM) / max(math.dist(*ends), look.gap)


def _caption_rooms(
    scene: Scene, drawing: Geometry, lodged: Mapping[LabelName, _Lodged], growth: float
) -> None:
    # Where the gaps, and not the texts, have set the scale, the texts grow to suit their boxes.
    shrink = min(1, max([1 / growth, *(own.need / scene.scale for own in lodged.values())]))
    for name, own in lodged.items():
        (kind, owner), room = name, scaled(own.room, scene.scale)
        font = FONT / max(shrink, own.need / scene.scale)
        if own.compartments:
            _stack(scene, owner, own.compartments, font)
            continue
        at, inside = middle(room), name not in drawing.labels
        if not inside and kind != "group":
            # A short text in the middle of a wide room would seem to name something else.
            named = (
                [scene.figures[owner].box]
                if kind == "node"
                else map(hull, pairwise(scene.routes[owner]))
            )
            at = nearest_in(room, text_size(own.text, font), named)
        scene.captions[name] = Caption(own.text, at, font, inside, upright=own.upright)


def _stack(scene: Scene, v: Hashable, texts: Sequence[str], font: float) -> None:
    """The title is in the middle and the rest to the left; they share what height is spare."""
    left, bottom, right, top = scene.figures[v].box
    parts, size = set_compartments(texts), font / FONT
    spare = (top - bottom - size * sum(height for _, (_, height) in parts)) / len(parts)
    stack = scene.compartments[v] = []
    for text, (_, height) in parts:
        box = left, top - size * height - spare, right, top
        (x, y), top = middle(box), box[1]
        if stack:
            caption = Caption(text, (left + size * INDENT, y), font, True, "start")
        else:
            caption = Caption(text, (x, y), font, True, bold=True)
        stack.append(Compartment(box, caption))
