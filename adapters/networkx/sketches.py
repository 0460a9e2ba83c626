"""The options `pos` and `routes`: an earlier drawing, as the core's sketch."""

import math
import statistics
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import compress, pairwise
from typing import Any, Literal

from nx_orthocompact.adapters.common.names import Names, check_size
from nx_orthocompact.model.diagram import Diagram, Earlier, LabelKey, Sketch, is_plain
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import is_right_angled
from nx_orthocompact.sketch.squaring import squared

Place = tuple[float, float]
Route = list[Place]
Ends = Mapping[int, tuple[Place, Place]]  # by edge, the centres of its nodes if both have one

LABEL_BOXES: dict[Literal["edge", "tail", "head"], str] = {
    "edge": "label_box",
    "tail": "tail_label_box",
    "head": "head_label_box",
}

_FURTHEST = 1e100  # products of coordinates must stay finite
_NOISE = 2e-7  # of the drawing's extent: what single precision makes of equal coordinates


def read_drawing(
    names: Names,
    given: Sequence[Place | None],
    routes: object,
    diagram: Diagram,
    step: float,
    groups: Sequence[Any],
    pins: Collection[int],
    cut: bool = False,
) -> Sketch | Earlier | None:
    """The earlier drawing of `diagram`, whose unit has the length `step`.

    It is a sketch if it is whole, and `Earlier` if nodes or routes are lacking, nodes are pinned,
    or something was `cut` from a stored drawing. None if it says no more than the pins do.
    """
    ends = {
        i: (tail, head)
        for i, edge in enumerate(diagram.edges)
        if (tail := given[edge.tail]) and (head := given[edge.head])
    }
    stored = fitting_routes(names, ends)
    if 2 * len(stored) < sum("route" in data for data in names.edge_data):
        stored = {}  # they belong to other positions, and these few fit by chance
    lines = stored if routes is None else _routes(names, routes, ends)
    check_size(len(given) + sum(max(0, len(line) - 2) for line in lines.values()))
    edited = not all(given) or (routes is None and 0 < len(lines) < len(diagram.edges))
    edited |= cut and bool(lines) and not pins
    if pins and not edited:
        lines = {}
    if len(pins) == sum(map(bool, given)) and not lines:
        return None
    anywhere = next(filter(None, given))
    centres, lines = _snapped([place or anywhere for place in given], lines)
    paths = _paths(diagram, centres, lines, step, lines if edited or pins else ends)
    if not (edited or pins):
        centres, paths = squared(diagram, centres, paths)

    labelled = bool(lines and stored) and not is_plain(diagram)
    rooms = {key: box for key, box in _stored_labels(names, groups) if labelled and is_box(box)}
    scale, left, bottom = step, 0.0, 0.0
    if not pins:
        scale = _scale_of_labels(rooms, diagram) or _scale(centres, paths, diagram, step)
        if labelled and _is_on_grid_of_points(paths, diagram, step):
            scale = step
        # From its own corner, a drawing that was on the grid falls on the grid again.
        left, bottom = map(min, zip(*centres, *(point for path in paths for point in path)))

    def in_units(points: Route) -> Route:
        return [(round((x - left) / scale, 6), round((y - bottom) / scale, 6)) for x, y in points]

    pos, paths = in_units(centres), list(map(in_units, paths))
    labels = [
        (key, in_units([((box[0] + box[2]) / 2, (box[1] + box[3]) / 2)])[0])
        for key, box in rooms.items()
    ]
    if edited or pins:
        return Earlier([place and own for place, own in zip(given, pos)], paths, labels)
    frames = [_table(names, "frames").get(name, ()) for name in groups if labelled]
    corners = [in_units([f[:2], f[2:]]) for f in frames] if all(map(is_box, frames)) else []
    return Sketch(pos, paths, labels, [low + high for low, high in corners])


def _paths(
    diagram: Diagram,
    centres: list[Place],
    lines: dict[int, Route],
    step: float,
    edges: Iterable[int],
) -> list[Route]:
    """For these edges the whole way from node to node, and for the others nothing."""
    whole = _include_their_ends(lines, centres, diagram)
    paths: list[Route] = [[] for _ in diagram.edges]
    for i in edges:
        edge, line = diagram.edges[i], lines.get(i, [])
        for v in () if whole and line else (edge.head, edge.tail):
            line = line[::-1]
            if not line or not _touches(line[0], centres[v], diagram.nodes[v].size, step):
                line.insert(0, centres[v])
        paths[i] = line if len(line) > 1 else [centres[edge.tail], centres[edge.head]]
    return paths


def _stored_labels(names: Names, groups: Sequence[Any]) -> Iterator[tuple[LabelKey, Any]]:
    for v, data in enumerate(names.node_data):
        yield ("node", v), data.get("label_box")
    for e, data in enumerate(names.edge_data):
        yield from (((kind, e), data.get(key)) for kind, key in LABEL_BOXES.items())
    for g, name in enumerate(groups):
        yield ("group", g), _table(names, "frame_labels").get(name)


def _table(names: Names, key: str) -> Mapping[Any, Any]:
    value = names.graph_data.get(key)
    return value if isinstance(value, Mapping) else {}


def as_place(value: Any) -> Place | None:
    """Two finite numbers, or None."""
    try:
        x, y = map(float, value.rstrip("!").split(",") if isinstance(value, str) else value)
    except (TypeError, ValueError, OverflowError):
        return None
    return (x, y) if abs(x) < _FURTHEST and abs(y) < _FURTHEST else None


def as_route(value: Any) -> Route | None:
    """A list of places, or None."""
    if isinstance(value, str) or not isinstance(value, Iterable):
        return None
    places = [as_place(point) for point in value]
    return None if None in places else [place for place in places if place]


def is_box(value: object) -> bool:
    """Whether this is a rectangle as `layout` writes it."""
    return (
        isinstance(value, tuple | list)
        and len(value) == 4
        and all(isinstance(side, int | float) for side in value)
    )


def read_centres(names: Names, pos: object) -> list[Place | None]:
    """None for a node without a position."""
    if not isinstance(pos, str | Mapping):
        raise InputError(f"pos must be a dict or an attribute name, not {type(pos).__name__}")
    centres: list[Place | None] = [None] * len(names.nodes)
    for i, given in names.by_node("pos", pos).items():
        if (place := as_place(given)) is None:
            raise InputError(
                f"node {names.nodes[i]!r} has the position {given!r}; give two finite numbers"
            )
        centres[i] = place
    return centres


def _routes(names: Names, routes: object, ends: Ends) -> dict[int, Route]:
    if not isinstance(routes, str | Mapping):
        raise InputError(f"routes must be a dict or an attribute name, not {type(routes).__name__}")
    lines = {}
    for i, value in names.by_edge("routes", routes).items():
        if (line := as_route(value)) is None:
            raise InputError(f"the route of edge {names.edges[i]!r} is not a list of (x, y) points")
        if i in ends:
            line = _oriented(names, i, line, ends[i]) if isinstance(routes, str) else line
            lines[i] = line[::-1] if names.is_backwards(i, routes) else line
    return lines


def fitting_routes(names: Names, ends: Ends) -> dict[int, Route]:
    """Those of the routes that `layout` wrote that belong to these positions."""
    lines = {}
    for i, pair in ends.items():
        if len(line := as_route(names.edge_data[i].get("route")) or []) > 1:
            line = _oriented(names, i, line, pair)
            if (line[0], line[-1]) == pair or not _misfit(names, i, line, pair)[0]:
                lines[i] = line
    return lines


def _oriented(names: Names, edge: int, line: Route, ends: tuple[Place, Place]) -> Route:
    """An undirected graph may yield an edge the other way round than when its route was stored."""
    if names.directed or not line or (line[0], line[-1]) == ends:
        return line
    return min(line, line[::-1], key=lambda way: _misfit(names, edge, way, ends))


def _misfit(
    names: Names, edge: int, line: Route, ends: tuple[Place, Place]
) -> tuple[int, int, float]:
    """How many ends are off their nodes, how many not even in line with them, and how far."""
    off = slanted = 0
    for v, centre, (x, y) in zip(names.edges[edge], ends, (line[0], line[-1])):
        box = names.node_data[names.number[v]].get("box")
        left, bottom, right, top = box if box and is_box(box) else centre * 2
        slack = 1e-12 * max(map(abs, (left, bottom, right, top)))
        across = left - slack <= min(x, centre[0]) and max(x, centre[0]) <= right + slack
        up = bottom - slack <= min(y, centre[1]) and max(y, centre[1]) <= top + slack
        off, slanted = off + (not (across and up)), slanted + (not (across or up))
    return off, slanted, math.dist(ends[0], line[0]) + math.dist(ends[1], line[-1])


def _snapped(centres: list[Place], lines: dict[int, Route]) -> tuple[list[Place], dict[int, Route]]:
    """The drawing with coordinates made equal that differ by rounding only."""
    points = [*centres, *(point for line in lines.values() for point in line)]
    axes = [sorted({point[axis] for point in points}) for axis in (0, 1)]
    if all(c.is_integer() for values in axes for c in values):
        return centres, lines
    noise = _NOISE * max(values[-1] - values[0] for values in axes)
    xs, ys = ({values[0]: values[0]} for values in axes)
    for same, values in zip((xs, ys), axes):
        for low, high in pairwise(values):
            same[high] = same[low] if high - same[low] <= noise else high
    snapped = {i: [(xs[x], ys[y]) for x, y in line] for i, line in lines.items()}
    return [(xs[x], ys[y]) for x, y in centres], snapped


def _include_their_ends(lines: dict[int, Route], centres: list[Place], diagram: Diagram) -> bool:
    """Whether right-angled routes run from border to border, and are not just the bends.

    Seen from the centre of its node, a first bend is a right-angled turn; an end is not.
    """
    given = [(diagram.edges[i], line) for i, line in lines.items() if line]
    if not all(len(line) > 1 and is_right_angled(line) for _, line in given):
        return False
    return not all(
        _turns(centres[edge.tail], line[0], line[1]) and _turns(centres[edge.head], *line[:-3:-1])
        for edge, line in given
    )


def _turns(a: Place, b: Place, c: Place) -> bool:
    return a != b and ((a[0] == b[0] and b[1] == c[1]) or (a[1] == b[1] and b[0] == c[0]))


def _touches(point: Place, centre: Place, size: tuple[int, int], step: float) -> bool:
    """Whether the point is the node's centre or on its border."""
    if point == centre or not all(size):
        return point == centre
    reach = max(2 * abs(point[k] - centre[k]) / (size[k] * step) for k in (0, 1))
    return math.isclose(reach, 1, rel_tol=1e-6)


def _scale(centres: list[Place], paths: list[Route], diagram: Diagram, step: float) -> float:
    """The length of a unit in the sketch, which may have been drawn at any scale."""
    sides = [min(node.size) for node in diagram.nodes if any(node.size)]
    if all(map(is_right_angled, paths)):
        if sides:
            exact = _scale_of_boxes(centres, paths, diagram)
        else:
            points = [*centres, *(point for path in paths for point in path)]
            axes = [sorted({point[axis] for point in points}) for axis in (0, 1)]
            least = min((b - a for values in axes for a, b in pairwise(values)), default=0)
            exact = least / diagram.edge_spacing
        if exact:
            return exact
    lengths = [math.dist(centres[edge.tail], centres[edge.head]) for edge in diagram.edges]
    usual = statistics.median([length for length in lengths if length] or [math.inf])
    side = statistics.median(sides or [0])
    # Positions that were made for points, as by a spring layout, leave no room for boxes.
    if usual < side * step or (not sides and usual < math.inf):
        return usual / (2 * side + diagram.spacing)
    return step


def _is_on_grid_of_points(paths: list[Route], diagram: Diagram, step: float) -> bool:
    """Points do not tell the scale, but routes that `layout` did not scale lie on whole units."""
    if any(any(node.size) for node in diagram.nodes):
        return False
    units = (at / step for path in paths for point in path for at in point)
    return all(abs(count - round(count)) < 1e-6 for count in units)


def _scale_of_labels(rooms: Mapping[LabelKey, Sequence[float]], diagram: Diagram) -> float:
    """Among points only the labels tell the scale, as no two lines need be a least gap apart."""
    if any(any(node.size) for node in diagram.nodes):
        return 0
    ratios = []
    for (kind, i), (left, bottom, right, top) in rooms.items():
        if kind in ("tail", "head"):
            size = diagram.edges[i].ends[kind == "head"].label
        else:
            owners: Any = {"node": diagram.nodes, "edge": diagram.edges}.get(kind, diagram.groups)
            size = owners[i].label
        if size and any(size):
            ratios.append((right - left + top - bottom) / sum(size))
    return min(ratios, default=0)


def _scale_of_boxes(centres: list[Place], paths: list[Route], diagram: Diagram) -> float:
    """An edge leaves its box half a side from the centre, or further if the box has grown."""
    ratios = []
    for edge, path in compress(zip(diagram.edges, paths), paths):
        for v, end, after in (edge.tail, path[0], path[1]), (edge.head, path[-1], path[-2]):
            axis = end[0] == after[0]
            if side := diagram.nodes[v].size[axis]:
                ratios.append(2 * abs(end[axis] - centres[v][axis]) / side)
    return min(ratios, default=0)
