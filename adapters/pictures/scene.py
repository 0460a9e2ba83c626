"""A drawing in pixels: at a scale where its labels can be read and each has a place of its own."""

import math
import statistics
import textwrap
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any, NamedTuple

from nx_orthocompact.adapters.common.names import EdgeName
from nx_orthocompact.adapters.drawing import Box, Geometry, Place, box_of
from nx_orthocompact.adapters.pictures.lettering import text_size, wrapped
from nx_orthocompact.adapters.pictures.spots import (
    Crowd,
    about,
    along_route,
    extent,
    grown,
    hull,
    middle,
    nearest_in,
    on_outline,
    round_node,
)

LabelName = tuple[str, Any]  # as in Drawing.labels

FONT = 12.0
ARROW = 9.0
_DOT = 5.0  # the radius of a point whose name stands beside it
_WIDEST_CIRCLE = 33  # four digits
_ALOOF = 6  # a label stays this much further from other nodes than from its own
_LETTERS = 20  # to a line, for text that has no room of its own
_LONGEST_WORD = 20  # in font sizes; a longer one may be broken anywhere
_ZOOMS = [1.2**n for n in range(10)]  # larger scales, for when labels find no place
_MANY = 1000  # nodes; beyond that the picture is not searched over for its least size
_EDGE_TEXTS = {"edge": "label", "tail": "taillabel", "head": "headlabel"}


class Caption(NamedTuple):
    text: str
    at: Place
    font: float
    inside: bool = False  # its node


class Figure(NamedTuple):
    """A node as it is painted."""

    box: Box
    outline: str  # "box", "ellipse", "diamond", or "pill" for a point that has grown


@dataclass(frozen=True)
class Scene:
    scale: float

    figures: dict[Hashable, Figure]
    routes: dict[EdgeName, list[Place]]  # from outline to outline
    captions: dict[LabelName, Caption]
    frames: dict[Hashable, Box]
    radius: float  # of a point

    def bounds(self) -> Box:
        boxes = [*(figure.box for figure in self.figures.values()), *self.frames.values()]
        boxes += (about(c.at, text_size(c.text, c.font)) for c in self.captions.values())
        corners = (corner for box in boxes for corner in (box[:2], box[2:]))
        return hull([*corners, *(point for route in self.routes.values() for point in route)])


def texts_of(drawing: Geometry) -> dict[LabelName, str]:
    """Every label's text: a node's `label` or else its name, and an edge's labels."""
    look, texts = drawing._look, dict[LabelName, str]()
    for v in drawing.pos:
        label = look.nodes.get(v, {}).get("label")
        texts["node", v] = str(v if label is None else label)
    for edge, data in look.edges.items():
        texts |= {(kind, edge): str(data[key]) for kind, key in _EDGE_TEXTS.items() if key in data}
    texts |= {name: str(name[1]) for name in drawing.labels if name[0] == "group"}
    return {name: text.strip("\n") for name, text in texts.items() if text.strip()}


def arrows_of(data: Mapping[str, Any], directed: bool) -> tuple[bool, bool]:
    """Whether an edge has an arrowhead at its tail and at its head; `dir` is as in DOT."""
    way = data.get("dir") if directed else "none"
    return way in ("back", "both"), way not in ("back", "none")


def outlined(drawing: Geometry, edge: EdgeName) -> list[Place]:
    """The edge's route, carried on from a node's box to the ellipse or diamond inside it."""
    line = list(drawing.routes[edge])
    for v, end, inner in (edge[0], 0, 1), (edge[1], -1, -2):
        outline, size = drawing._look.boxes.get(v, "box"), drawing.sizes[v]
        if outline != "box" and _holds(grown(box_of(drawing, v), 1e-9 * max(size)), line[end]):
            line[end] = on_outline(drawing.pos[v], size, outline, line[end], line[inner])
    return line


def stage(drawing: Geometry, texts: Mapping[LabelName, str], least: float = 0) -> Scene:
    """The scene with these texts, at `least` pixels to a unit or more."""
    look = drawing._look
    rooms = {name: drawing.labels[name] for name in texts if name in drawing.labels}
    for v in look.boxes:
        if ("node", v) in texts:
            rooms.setdefault(("node", v), box_of(drawing, v))
    texts = {
        name: _fitted(text, rooms[name]) if name in rooms else wrapped(text, _LETTERS)
        for name, text in texts.items()
    }

    names = [text for name, text in texts.items() if name[0] == "node" and name not in rooms]
    widest = max((math.hypot(*text_size(text, FONT)) for text in names), default=math.inf)
    in_circles = widest <= _WIDEST_CIRCLE * (1 if len(names) <= _MANY else 1.5)
    radius = max(11, widest / 2 + 1) if in_circles else _DOT
    scale = max(least, _least_scale(drawing, texts, rooms, radius))
    zooms = _ZOOMS if len(drawing.pos) <= _MANY else _ZOOMS[::3]
    for zoom in zooms:
        scene = _bare_scene(drawing, scale * zoom, radius)
        homeless = _caption_rooms(scene, drawing, texts, rooms, in_circles, zoom)
        # At the last scale, a label that finds no free spot takes what there is.
        if all(free or zoom == zooms[-1] for free in _house(scene, drawing, homeless)):
            break
    return scene


def _fitted(text: str, room: Box) -> str:
    """The text in as many lines as let it be largest in the room."""
    if "\n" in text:
        return text
    lengths = [len(text) // lines + 2 for lines in (2, 3, 4, 6, 9)]
    ways = [text, *(wrapped(text, length) for length in lengths if " " in text)]
    # Chinese and Japanese have no spaces to break at, and neither has a path or an address.
    if max(text_size(word)[0] for word in text.split()) > _LONGEST_WORD:
        ways += (textwrap.fill(text, max(length, 8)) for length in lengths)
    return min(ways, key=lambda way: max(_need(way, room, 0), 1))


def _need(text: str, room: Box, padding: float) -> float:
    """The scale at which the room holds the text."""
    pairs = zip(text_size(text, FONT), extent(room))
    return max((side + padding) / has if has else 0 for side, has in pairs)


def _least_scale(
    drawing: Geometry, texts: dict[LabelName, str], rooms: dict[LabelName, Box], radius: float
) -> float:
    look = drawing._look
    scale = 6 / look.gap
    if len(look.boxes) < len(drawing.pos):
        scale = max((2 * radius + 14 + 8 * look.directed) / look.spacing, (radius + 10) / look.gap)
    needs = [_need(texts[k], room, 0 if k in drawing.labels else 8) for k, room in rooms.items()]
    # One long text does not blow up the whole picture; it is set smaller.
    if needs:
        scale = max(scale, min(max(needs), 2 * max(scale, statistics.median(needs))))
    return max(scale, (ARROW + 3) / look.arrow) if look.arrow else scale


def _bare_scene(drawing: Geometry, scale: float, radius: float) -> Scene:
    look, figures = drawing._look, {}
    for v, size in drawing.sizes.items():
        box = _scaled(box_of(drawing, v), scale)
        if v in look.boxes:
            figures[v] = Figure(box, look.boxes[v])
        else:
            figures[v] = Figure(grown(box, radius), "pill" if any(size) else "ellipse")
    routes = {}
    for edge in drawing.routes:
        line = [(x * scale, y * scale) for x, y in outlined(drawing, edge)]
        for v, end, inner in (edge[0], 0, 1), (edge[1], -1, -2):
            if v not in look.boxes and _holds(figures[v].box, line[end]):
                line[end] = towards(line[end], line[inner], radius)
        routes[edge] = line
    frames = {name: _scaled(frame, scale) for name, frame in drawing.frames.items()}
    return Scene(scale, figures, routes, {}, frames, radius)


def _caption_rooms(
    scene: Scene,
    drawing: Geometry,
    texts: dict[LabelName, str],
    rooms: dict[LabelName, Box],
    in_circles: bool,
    zoom: float,
) -> dict[LabelName, str]:
    """Put the texts into their nodes and rooms, and give back those that have none."""
    homeless = {}
    needs = {
        name: _need(texts[name], _scaled(room, scene.scale), 0 if name in drawing.labels else 6)
        for name, room in rooms.items()
    }
    # Where the gaps, and not the texts, have set the scale, the texts grow to suit their boxes.
    shrink = min(1, max([1 / max(1.4, min(zoom, 2.5)), *needs.values()]))
    for name, text in texts.items():
        box = scene.figures[name[1]].box if name[0] == "node" else None
        if name in rooms:
            room, inside = _scaled(rooms[name], scene.scale), name not in drawing.labels
            font = FONT / max(shrink, needs[name])
            at = middle(room)
            if not inside and name[0] != "group":
                # A short text in the middle of a wide room would seem to name something else.
                owner = [box] if box else map(hull, pairwise(scene.routes[name[1]]))
                at = nearest_in(room, text_size(text, font), owner)
            scene.captions[name] = Caption(text, at, font, inside)
        elif box and (in_circles or _need(text, box, 4) <= 1):
            scene.captions[name] = Caption(text, middle(box), FONT, inside=True)
        else:
            homeless[name] = text
    return homeless


def _house(scene: Scene, drawing: Geometry, texts: dict[LabelName, str]) -> Iterator[bool]:
    """Find a spot for one text after another, and tell whether it is a free one."""
    if not texts:
        return
    crowd = Crowd(_ink(scene, drawing), max(extent(scene.bounds())))
    for name in texts:
        font = FONT if name[0] == "node" else FONT - 1
        own = grown(scene.figures[name[1]].box, _ALOOF) if name[0] == "node" else None
        # A text on more lines is better than a larger picture.
        ways = dict.fromkeys([texts[name], wrapped(texts[name], _LETTERS // 2)])
        tries = ((way, spot) for way in ways for spot in _spots(scene, name, text_size(way, font)))
        first = next(tries)
        free = next((t for t in chain([first], tries) if not crowd.meets(t[1], but=own)), None)
        yield free is not None
        text, (left, bottom, right, top) = free or first
        # The margin keeps two labels side by side from reading as one.
        crowd.add((left - 5, bottom, right + 5, top))
        scene.captions[name] = Caption(text, middle((left, bottom, right, top)), font)


def _spots(scene: Scene, name: LabelName, size: Place) -> Iterator[Box]:
    kind, owner = name
    if kind == "node":
        return round_node(scene.figures[owner].box, size)
    route = scene.routes[owner]
    return along_route(route[::-1] if kind == "head" else route, size, kind != "edge")


def _ink(scene: Scene, drawing: Geometry) -> Iterator[Box]:
    yield from (grown(figure.box, _ALOOF) for figure in scene.figures.values())
    yield from (_scaled(room, scene.scale) for room in drawing.labels.values())
    for route in scene.routes.values():
        yield from map(hull, pairwise(route))
        if drawing._look.directed:
            yield grown(hull([towards(route[-1], route[-2], ARROW / 2)]), ARROW / 4)
    for left, bottom, right, top in scene.frames.values():
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        yield from map(hull, pairwise(corners))


def towards(start: Place, goal: Place, distance: float) -> Place:
    """The point that far along the way, but not past the goal."""
    share = min(1, distance / (math.dist(start, goal) or 1))
    return start[0] + share * (goal[0] - start[0]), start[1] + share * (goal[1] - start[1])


def _holds(box: Box, point: Place) -> bool:
    return box[0] <= point[0] <= box[2] and box[1] <= point[1] <= box[3]


def _scaled(box: Sequence[float], scale: float) -> Box:
    return box[0] * scale, box[1] * scale, box[2] * scale, box[3] * scale
