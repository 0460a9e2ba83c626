"""A right-angled sketch with boxes as a `Draft`.

The result need not be a valid drawing: it only shows on which side of each other things lie.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import pairwise

from nx_orthocompact.constraints.draft import Draft, PortAssignment, assign_ports, direction_of
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.borders import side_of
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, EdgeEnd, Port, Sketch
from nx_orthocompact.model.rectangles import grown, hull
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import Line, Place, ranks


def sketched_assignment(
    diagram: Diagram,
    centres: Sequence[Place],
    lines: Sequence[Line],
    centred: bool,
    boxes: Sequence[Rect] = (),
) -> tuple[PortAssignment, dict[EdgeEnd, Port]]:
    """The ends in their order on each side, and the nearest port that each has on that side.

    `boxes` are the nodes as they are drawn, if that is not at their size.
    """
    found: list[list[list[tuple[tuple[float, ...], EdgeEnd]]]] = [[[], [], [], []] for _ in centres]
    ports = {}
    for e, edge in enumerate(diagram.edges):
        for which, v in enumerate((edge.tail, edge.head)):
            if edge.ends[which].frame >= 0:
                continue
            directions, points = lines[e].from_end(which)
            side, axis = directions[0], along(directions[0])
            # Of ends that coincide, the one that turns off first is the outermost.
            sign = 0 if len(directions) < 2 else 1 - (directions[1] & 2)
            run = points[1][1 - axis] * (1 - (side & 2))
            found[v][side].append(((points[0][axis], sign, -sign * run), (e, which)))
            size = diagram.nodes[v].size[axis]
            scale = size / (boxes[v][axis + 2] - boxes[v][axis] or 1) if boxes else 1
            place = 2 * scale * (points[0][axis] - centres[v][axis]) + size
            if here := [port for port in edge.ends[which].ports if port.side == side]:
                ports[e, which] = min(here, key=lambda p: abs(sum(p.span) - place) if p.span else 0)
    bundles = [[[end for _, end in sorted(ends)] for ends in sides] for sides in found]
    return assign_ports(diagram, bundles, ports, centred), ports


def at_size(
    diagram: Diagram, assignment: PortAssignment, sketch: Sketch, lines: Sequence[Line], zoom: int
) -> Draft | None:
    """The sketch with its boxes at their real size, rounded to units and enlarged by `zoom`."""
    assignment, boxes = _with_drawn_hubs(diagram, assignment, sketch, lines), []
    for centre, (width, height) in zip(sketch.pos, assignment.sizes):
        x, y = round(centre[0] - width / 2), round(centre[1] - height / 2)
        boxes.append((zoom * x, zoom * y, zoom * (x + width), zoom * (y + height)))

    def enlarged(point: Place) -> Point:
        return zoom * round(point[0]), zoom * round(point[1])

    frames = [enlarged(frame[:2]) + enlarged(frame[2:]) for frame in sketch.frames]
    titles = {
        g: enlarged((x - label[0] / 2, 0))[0]
        for (kind, g), (x, _) in sketch.labels
        if kind == "group" and (label := diagram.groups[g].label)
    }
    draft = _draft(diagram, assignment, boxes, lines, enlarged, frames)
    return draft and replace(draft, titles=titles)


def _with_drawn_hubs(
    diagram: Diagram, assignment: PortAssignment, sketch: Sketch, lines: Sequence[Line]
) -> PortAssignment:
    """A point with two edges on one side is a box, which the layered style may draw larger."""
    sizes, ranges = list(assignment.sizes), dict(assignment.ranges)
    for v, sides in enumerate(assignment.bundles if diagram.layering else ()):
        ends = [lines[e].points[-which] for bundle in sides for e, which in bundle]
        if diagram.nodes[v].size != (0, 0) or sizes[v] == (0, 0):
            continue
        drawn = [max(round(2 * abs(end[k] - sketch.pos[v][k])) for end in ends) for k in (0, 1)]
        growth = [max(0, drawn[k] - sizes[v][k]) for k in (0, 1)]
        sizes[v] = sizes[v][0] + growth[0], sizes[v][1] + growth[1]
        for side, bundle in enumerate(sides):
            for end in bundle:
                ranges[end] = ranges[end]._replace(high=ranges[end].high + growth[along(side)])
    return assignment._replace(sizes=sizes, ranges=ranges)


def by_rank(
    diagram: Diagram,
    assignment: PortAssignment,
    centres: Sequence[Place],
    lines: Sequence[Line],
    unit: int,
) -> Draft | None:
    """The sketch with only the order of its coordinates, and nodes no larger than their ends."""
    x, y = ranks([*centres, *(point for line in lines for point in line.points)])

    def ranked(point: Place) -> Point:
        return unit * x[point[0]], unit * y[point[1]]

    boxes = []
    for centre, sides in zip(centres, assignment.bundles):
        ends = [lines[e].points[-which] for bundle in sides for e, which in bundle]
        boxes.append(hull([*map(ranked, ends or [centre])]))
    return _draft(diagram, assignment, boxes, lines, ranked)


def _draft(
    diagram: Diagram,
    assignment: PortAssignment,
    boxes: Sequence[Rect],
    lines: Sequence[Line],
    convert: Callable[[Place], Point],
    frames: Sequence[Rect] = (),
) -> Draft | None:
    routes = []
    for e, (edge, line) in enumerate(zip(diagram.edges, lines)):
        route = [*map(convert, line.points)]
        for which, v in enumerate((edge.tail, edge.head)):
            if (e, which) in assignment.ranges:
                side, (x, y) = line.from_end(which).directions[0], route[-which]
                border = boxes[v][side ^ 2]
                route[-which] = (x, border) if side & 1 else (border, y)
        if [p != q and direction_of(p, q) + 1 for p, q in pairwise(route)] != [
            d + 1 for d in line.directions
        ]:
            return None
        routes.append(route)
    frames = frames or frames_round(diagram, boxes, routes)
    for edge, route in zip(diagram.edges, routes):
        for end in edge.ends:
            if end.frame >= 0 and not _stop_on(frames[end.frame], route):
                return None
            route.reverse()
    return Draft(diagram, assignment, boxes, routes, frames)


def frames_round(
    diagram: Diagram, boxes: Sequence[Rect], routes: Sequence[Sequence[Point]]
) -> list[Rect]:
    """Each closely round its members and the edges between them."""
    groups = diagram.groups
    if not groups:
        return []
    held: list[list[Point]] = [[] for _ in range(len(groups) + 1)]  # the last is for no group
    through: list[dict[int, int]] = [{} for _ in groups]  # the sides that nodes stand on
    for node, box in zip(diagram.nodes, boxes):
        held[node.group] += box[:2], box[2:]
        if node.border and diagram.layering:
            side = side_of(diagram.layering, node)
            through[node.group][side ^ 2] = (box[side] + box[side ^ 2]) // 2
    for edge, route in zip(diagram.edges, routes):
        g, h = diagram.nodes[edge.tail].group, diagram.nodes[edge.head].group
        while g != h:
            g, h = min(g, h), groups[max(g, h)].parent
        held[g] += route
        for which, end in enumerate(edge.ends):
            held[end.frame].append(route[-which])
    frames = []
    for g in reversed(range(len(groups))):
        members = hull(held[g] or [min(held[groups[g].parent] or held[-1])])
        sides = list(grown(members, tuning.FRAME_STEP))
        for side, at in through[g].items():
            sides[side] = at
        frames.append((sides[0], sides[1], sides[2], sides[3]))
        held[groups[g].parent] += frames[-1][:2], frames[-1][2:], members[:2], members[2:]
    return frames[::-1]


def _stop_on(frame: Rect, route: list[Point]) -> bool:
    """Cut off the start of a route, up to where it leaves the frame. Does it leave?"""
    for i, (p, q) in enumerate(pairwise(route)):
        if not (frame[0] <= q[0] <= frame[2] and frame[1] <= q[1] <= frame[3]):
            side = direction_of(p, q)
            route[: i + 1] = [(p[0], frame[side ^ 2]) if side & 1 else (frame[side ^ 2], p[1])]
            return route[0] != q
    return False
