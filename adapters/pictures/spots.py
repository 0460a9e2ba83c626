"""Free spots for the labels that were given no room in the layout."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import islice, pairwise

from nx_orthocompact.adapters.drawing import Box, Place
from nx_orthocompact.adapters.pictures.arrows import with_arrows
from nx_orthocompact.adapters.pictures.boxes import about
from nx_orthocompact.adapters.pictures.lettering import FONT, text_size, wrapped
from nx_orthocompact.adapters.pictures.scene import Caption, LabelName, Scene
from nx_orthocompact.constraints.labelling import Choice, Crowd
from nx_orthocompact.model.rectangles import grown, hull, middle, size_of

_CLEAR = 3  # pixels between a label and what it names
_ALOOF = 6  # a label stays this much further from other nodes than from its own
_APART = 4, 1  # round each label, so that two of them do not read as one
_NARROW = 6  # font sizes to a line; a text on more lines is better than a larger picture
_PAST_ARROWS = 0, 4, 10  # pixels further out from a corner, for ever broader arrowheads
_MOST_SPOTS = 6  # for each label to choose from
_CLASH = 100  # the cost of two labels in one place, against 1 for taking the next best spot


def house(
    scene: Scene, texts: Mapping[LabelName, str], rooms: Iterable[Box], at_any_cost: bool
) -> bool:
    """Give each text a spot outside the rooms, unless there are too few free ones."""
    if not texts:
        return True
    number = {v: i for i, v in enumerate(scene.figures)}
    ink, names = Crowd([*_ink(scene), *rooms], [(0, 0, 4 * FONT, FONT)] * len(texts)), list(texts)
    labels, ranks, spots = [], [], list[tuple[Caption, Box]]()
    pointed = {v for edge, pair in scene.arrows.items() for v, arrow in zip(edge, pair) if arrow}
    for label, name in enumerate(names):
        spots_of = partial(_spots, scene, name, texts[name], name[1] in pointed)
        own = number[name[1]] if name[0] == "node" else None
        free = (
            spot
            for spot in spots_of()
            if all(i == own for i in ink.meeting(grown(spot[1], _CLEAR - 0.6)))
        )
        found = list(islice(free, _MOST_SPOTS))
        if not found and not at_any_cost:
            return False
        for rank, spot in enumerate(found or islice(spots_of(), _MOST_SPOTS)):
            labels.append(label)
            ranks.append(rank)
            spots.append(spot)
    choice, (dx, dy) = Choice(labels, ranks), _APART
    for i, j in choice.rivals([(b[0] - dx, b[1] - dy, b[2] + dx, b[3] + dy) for _, b in spots]):
        choice.charge(i, j, _CLASH)
    chosen = choice.best()
    scene.captions.update((names[label], spots[i][0]) for label, i in chosen.items())
    return not choice.clashing(chosen)


def _ink(scene: Scene) -> Iterator[Box]:
    """The nodes come first."""
    yield from (grown(figure.box, _ALOOF) for figure in scene.figures.values())
    for edge, route in scene.routes.items():
        yield from map(hull, pairwise(route))
        yield from (hull(part.points) for part in with_arrows(route, scene.arrows[edge])[1])
    for left, bottom, right, top in scene.frames.values():
        corners = [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]
        yield from map(hull, pairwise(corners))


def _spots(
    scene: Scene, name: LabelName, text: str, pointed: bool
) -> Iterator[tuple[Caption, Box]]:
    """From the best to the worst. A node is `pointed` if an arrowhead stands at it."""
    kind, owner = name
    font = FONT if kind == "node" else FONT - 1
    for way in dict.fromkeys([text, wrapped(text, _NARROW)]):
        if kind == "node":
            boxes = _round_node(scene.figures[owner].box, text_size(way, font), pointed)
        else:
            route = scene.routes[owner][:: -1 if kind == "head" else 1]
            boxes = _along_route(route, text_size(way, font), kind != "edge")
        yield from ((Caption(way, middle(box), font), box) for box in boxes)


def _round_node(box: Box, size: Place, pointed: bool) -> Iterator[Box]:
    """Spots at the sides of a node, and then at its corners, where no edge can leave."""
    left, bottom, right, top = grown(box, _CLEAR)
    xs = {0: (left + right - size[0]) / 2, 1: right, -1: left - size[0]}
    ys = {0: (bottom + top - size[1]) / 2, 1: top, -1: bottom - size[1]}
    for i, j in (0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (-1, 1), (1, -1), (-1, -1):
        x, y = xs[i] - _CLEAR * i * abs(j), ys[j]
        yield x, y, x + size[0], y + size[1]
    # Arrowheads on all sides reach into the corners, at any scale.
    for aside in _PAST_ARROWS if pointed else ():
        for i, j in (1, 1), (-1, 1), (1, -1), (-1, -1):
            x, y = xs[i] + aside * i, ys[j] + aside * j
            yield x, y, x + size[0], y + size[1]


def _along_route(route: Sequence[Place], size: Place, at_start: bool = False) -> Iterator[Box]:
    """Spots on both sides of a route: by the middle of its long segments, or near its start."""
    segments = list(pairwise(route))
    if not at_start:
        segments.sort(key=lambda ends: -math.dist(*ends))
    for share in (0.15, 0.3, 0.4, 0.5) if at_start else (0.5, 0.35, 0.65, 0.2, 0.8, 0.1, 0.9):
        for p, q in segments[: 1 if at_start else 4]:
            x, y = (a + share * (b - a) for a, b in zip(p, q))
            across = abs(p[0] - q[0]) < abs(p[1] - q[1])
            for side in 1, -1:
                dx = side * (size[0] / 2 + _CLEAR + 2) if across else 0
                dy = 0 if across else side * (size[1] / 2 + _CLEAR)
                yield about((x + dx, y + dy), size)


def nearest_in(room: Box, size: Place, owner: Iterable[Box]) -> Place:
    """The centre for a text in its room that is nearest to what it names, given as rectangles."""
    centre, spare = middle(room), [max(0, has - side) / 2 for has, side in zip(size_of(room), size)]
    nearest = min((_clamped(centre, part) for part in owner), key=lambda at: _distance(room, at))
    return _clamped(nearest, about(centre, (2 * spare[0], 2 * spare[1])))


def _clamped(point: Place, box: Box) -> Place:
    return min(max(point[0], box[0]), box[2]), min(max(point[1], box[1]), box[3])


def _distance(box: Box, point: Place) -> float:
    return math.dist(point, _clamped(point, box))
