"""The shape of a map: of those that the core finds for the geography, the most recognisable.

A track that runs north-east is as well drawn level as upright, and which is better shows only in
the whole. So the geography is turned and stretched a little, and each result is compared with it.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.metro.services import Services, TrackEnd
from nx_orthocompact.model.compass import Size
from nx_orthocompact.model.diagram import Diagram, Edge, End, Node, Outcome, Placement, Sketch
from nx_orthocompact.model.rectangles import is_right_angled
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.search.selection import in_time

# Degrees, and the stretch northwards. Upright tracks are favoured: names stand closer there.
_VIEWS = (0, 1.25), (10, 1.3), (-10, 1.3), (0, 1.7), (0, 0.9), (18, 1.5), (-18, 1.5), (5, 2.2)
_BOX, _APART = 2, 3  # of the stations of an unsized diagram, against 1 between its edges
_POSTER = 1.6  # its width over its height, at most
_SAMPLE = 300  # stations, between which bearings are compared

# Costs, against 1 for a right angle between the true bearing and the drawn one of all pairs.
_BEND = 0.7  # for one on every edge
_ASTRAY = 1.0  # if every edge led away from its true bearing
_AREA = 0.06  # for each factor of e


def edges_of(services: Services, ties: Sequence[tuple[int, int]]) -> list[Edge]:
    """The tracks, each end with the passages that should go straight on from it; then the ties."""
    lines: dict[TrackEnd, tuple[int, ...]] = defaultdict(tuple)
    for passages in services.passages:
        for i, (_, a, b) in enumerate(passages):
            lines[a] += (i,)
            lines[b] += (i,)
    return [
        Edge(tail, head, ends=(End(lines=lines[e, 0]), End(lines=lines[e, 1])))
        for e, (tail, head) in enumerate([*(t[:2] for t in services.network.tracks), *ties])
    ]


def shaped(
    stations: int,
    edges: Sequence[Edge],
    geography: Sketch | None,
    steps: Size,
    settings: Settings,
    tries: int,
) -> Sketch:
    """A drawing of points, with `steps` between the columns and the rows of its grid."""
    diagram, unit = _unsized(stations, edges)
    scale = steps[0] / unit, steps[1] / unit
    goal = settings.goal
    settings = Settings(Goal(), "heuristic", settings.clock, settings.seed, settings.effort)
    if not geography:
        return sketch_of(pipeline.draw(diagram, settings).placement, scale)
    settings = replace(settings, effort=0)
    views = _VIEWS[: 1 if all(map(is_right_angled, geography.routes)) else tries]
    outcomes = (
        pipeline.draw(replace(diagram, sketch=_viewed(geography, *view)), settings)
        for view in views
    )

    def cost(outcome: Outcome) -> tuple[int, int, float]:
        size = round(scale[0] * outcome.width), round(scale[1] * outcome.height)
        value = poster_area(*size) if goal.objective == "area" else (1 + goal.value(size)) ** 4
        distortion = _distortion(geography, sketch_of(outcome.placement, scale), edges)
        rest = _BEND * outcome.bends / max(1, len(edges)) + _AREA * math.log(value)
        return goal.rank(size)[0], outcome.crossings, distortion + rest

    return sketch_of(min(in_time(outcomes, settings.clock), key=cost).placement, scale)


def _unsized(stations: int, edges: Sequence[Edge]) -> tuple[Diagram, int]:
    """The network without its sizes, and its least step from station to station.

    Where two tracks leave by one side, no station fits on one while the other runs beside it. So
    then stations are small boxes, and the shape is one that real sizes allow.
    """
    degrees = Counter(v for edge in edges for v in edge[:2])
    if max(degrees.values(), default=0) <= 4:
        return Diagram([Node()] * stations, edges), 1
    nodes = [Node() if degrees[v] > 4 else Node((_BOX, _BOX)) for v in range(stations)]
    edges = [edge._replace(min_length=_APART) for edge in edges]
    return Diagram(nodes, edges, spacing=_APART), _BOX + _APART


def poster_area(width: float, height: float) -> float:
    """The area of a map, with a share of what it would leave empty of a poster."""
    width, height = width + 1, height + 1
    return width * height * math.sqrt(max(1, width / height / _POSTER, height / width))


def flatness(drawn: Sketch) -> float:
    """How many times too wide for a poster its stations stand."""
    width, height = np.ptp(drawn.pos, axis=0).tolist()
    return max(1.0, float(width / (height + 1) / _POSTER))


def sketch_of(placement: Placement, scale: Place = (1, 1)) -> Sketch:
    x, y = scale
    return Sketch(
        [(x * (box[0] + box[2]) / 2, y * (box[1] + box[3]) / 2) for box in placement.boxes],
        [[(x * p[0], y * p[1]) for p in route] for route in placement.routes],
    )


def _viewed(geography: Sketch, degrees: float, stretch: float) -> Sketch:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))

    def moved(points: Sequence[Place]) -> list[Place]:
        return [(x * cos - y * sin, stretch * (x * sin + y * cos)) for x, y in points]

    return Sketch(moved(geography.pos), [*map(moved, geography.routes)])


def _distortion(geography: Sketch, drawn: Sketch, edges: Sequence[Edge]) -> float:
    true, own = (np.array([complex(*p) for p in sketch.pos]) for sketch in (geography, drawn))
    sample = np.arange(0, len(true), 1 + len(true) // _SAMPLE)
    tails, heads = np.array([edge[:2] for edge in edges], np.int64).reshape(-1, 2).T
    pairs, tracks = (
        np.abs(np.angle((own[b] - own[a]) * (true[b] - true[a]).conj())) / (math.pi / 2)
        for a, b in ((sample[:, None], sample), (tails, heads))
    )
    return float(np.sqrt((pairs**2).mean()) + _ASTRAY * (tracks >= 1).sum() / max(1, len(edges)))
