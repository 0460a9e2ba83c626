"""Seeded diagrams that use every field, and a check that a placement honours each of them."""

from itertools import pairwise
from random import Random

from judge import check_placement, letters, overlap

from nx_orthocompact.compaction.core.shorten import shorten
from nx_orthocompact.compaction.solve import solve
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port, Sketch
from nx_orthocompact.model.settings import Clock, Settings
from nx_orthocompact.orthogonal.shaping import pose
from nx_orthocompact.sketch.embedding import embed

FEATURES = ("boxes", "labels", "ports", "widths", "flow", "groups", "sketch")


def random_diagram(seed, features=FEATURES, most=9):
    """A connected diagram with some of these features."""
    rng = Random(seed)
    used = {feature for feature in features if rng.random() < 0.6}

    def maybe(feature, value, otherwise=None, odds=0.3):
        return value if feature in used and rng.random() < odds else otherwise

    def size():
        return rng.randint(1, 40), rng.randint(1, 25)

    count = rng.randint(2, most)
    groups = [
        Group(rng.randrange(-1, g), rng.randint(1, 6), maybe("labels", size()), rng.random() < 0.3)
        for g in range(maybe("groups", rng.randint(1, min(3, count)), 0, 1))
    ]
    nodes = [
        Node(
            maybe("boxes", size(), (0, 0), 0.9),
            maybe("boxes", (rng.randint(0, 9), rng.randint(0, 9)), (0, 0)),
            maybe("labels", size()),
            rng.random() < 0.5,
            v if v < len(groups) else rng.randrange(-1, len(groups)),
        )
        for v in range(count)
    ]

    def lineage(v):
        found = [nodes[v].group]
        while found[-1] >= 0:
            found.append(groups[found[-1]].parent)
        return found

    def end(v, other):
        side = rng.randrange(4)
        low, high = sorted(rng.randint(0, nodes[v].size[1 - side % 2]) for _ in "ab")
        span = maybe("ports", (low, high), odds=0.5)
        ports = (Port(side, span), Port(side ^ 2, span))[: rng.randint(1, 2)]
        frames = [g for g in lineage(v) if g not in lineage(other)]
        return End(
            maybe("ports", ports, ()),
            maybe("boxes", rng.randint(1, 9), 0),
            maybe("labels", size(), odds=0.15),
            maybe("groups", rng.choice(frames or [-1]), -1),
        )

    pairs = [(rng.randrange(v), v) for v in range(1, count)]
    pairs += [
        (rng.randrange(count), rng.randrange(count)) for _ in range(rng.randint(0, count + 3))
    ]
    edges = [
        Edge(
            u,
            v,
            None,
            maybe("widths", rng.randint(2, 30), 1),
            (end(u, v), end(v, u)),
            maybe("labels", size()),
            maybe("widths", 2 * rng.randint(1, 4), 0),
            maybe("flow", rng.choice((1, 1, 2, -1, -2)), 0, 0.7),
        )
        for u, v in pairs
    ]
    places = [(rng.uniform(0, 300), rng.uniform(0, 300)) for _ in nodes]
    gaps = [maybe("boxes", rng.randint(1, 10), 1, 1) for _ in range(3)]
    return Diagram(
        nodes,
        edges,
        groups,
        maybe("sketch", Sketch(places, [()] * len(edges)), odds=0.6),
        *gaps,
        flow=maybe("flow", rng.randrange(4), odds=1),
        port_spacing=maybe("ports", rng.randint(1, gaps[1]), odds=0.5),
    )


def shaped(diagram, rng=None):
    return pose(diagram, embed(diagram, Settings(effort=0)), rng)


def placed(instance, work=0):
    solution = solve(instance.problem, work=work)
    return instance.place(shorten(instance.problem, solution.at, Clock()))


def drawn(diagram):
    placement = placed(shaped(diagram), 20)
    check_fields(diagram, placement)
    return placement


def check_solution(problem, at):
    """Assert that the coordinates meet every arc and part every two bodies."""
    for values, arcs in zip(at, problem.arcs):
        assert all(values[b] - values[a] >= weight for a, b, weight in arcs)
    rects = [
        (at[0][x[0]] + x[1], at[1][y[0]] + y[1], at[0][x[2]] + x[3], at[1][y[2]] + y[3])
        for x, y, _ in problem.bodies
    ]
    for j, body in enumerate(problem.bodies):
        for i in range(j):
            gap = problem.gaps[problem.bodies[i].kind][body.kind]
            if gap is not None and (i, j) not in problem.touching:
                assert apart(rects[i], rects[j]) >= gap, (i, j)


def apart(a, b):
    return -min(overlap(a, b))


def runs(route):
    return [(*map(min, p, q), *map(max, p, q)) for p, q in pairwise(route)]


def length(run):
    return run[2] - run[0] + run[3] - run[1]


def check_fields(diagram, placement):
    """Assert that everything asked for is kept or reported. Returns the crossings and bends."""
    boxes, unmet = placement.boxes, set(placement.unmet)
    for v, (node, box) in enumerate(zip(diagram.nodes, boxes)):
        size, degree = (
            (box[2] - box[0], box[3] - box[1]),
            sum(e[:2].count(v) for e in diagram.edges),
        )
        assert size[0] >= node.size[0] and size[1] >= node.size[1]
        assert size == node.size or ("size", v) in unmet or (node.size == (0, 0) and degree > 4)
        if node.label:
            assert apart(placement.labels["node", v], box) <= diagram.label_spacing + 8
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        assert min(map(length, runs(route))) >= edge.min_length
        for name, v, end, line in zip(("tail", "head"), edge[:2], edge.ends, (route, route[::-1])):
            _check_end(diagram, placement, v, end, line, (f"{name} port", e) in unmet)
            if end.label:
                beside = runs(line) if diagram.layering else runs(line)[:1]
                gap = min(apart(placement.labels[name, e], run) for run in beside)
                assert gap == diagram.label_spacing + edge.width // 2
        if edge.label:
            gap = min(apart(placement.labels["edge", e], run) for run in runs(route))
            assert gap == diagram.label_spacing + edge.width // 2
        if abs(edge.flow) == 2 and diagram.flow is not None and edge.tail != edge.head:
            flow = diagram.flow ^ 2 * (edge.flow < 0)
            near, far = (boxes[v] for v in edge[:2][:: -1 if flow > 1 else 1])
            assert (far[flow % 2] > near[flow % 2 + 2]) != (("flow", e) in unmet)
    _check_groups(diagram, placement)
    # The judge knows no frames, so an end on one gets a node of its own.
    edges, points = [], list(boxes)
    for edge, route in zip(diagram.edges, placement.routes):
        for field, end, point in zip(("tail", "head"), edge.ends, (route[0], route[-1])):
            if end.frame >= 0:
                edge = edge._replace(**{field: len(points)})
                points.append(point + point)
        edges.append(edge)
    spacing = diagram.spacing * (len(points) == len(boxes))
    loose = type(placement)(points, placement.routes, placement.labels)
    return check_placement(Diagram(diagram.nodes, edges, spacing=spacing), loose)


def _check_end(diagram, placement, v, end, line, excused):
    side = "ENWS".index(letters(line[:2]))
    box = placement.frames[end.frame] if end.frame >= 0 else placement.boxes[v]
    assert line[0][side % 2] == box[side ^ 2]
    assert length(runs(line)[0]) >= end.room
    if end.frame < 0:
        node, axis = diagram.nodes[v], 1 - side % 2
        at, extent = line[0][axis] - box[axis], box[axis + 2] - box[axis]
        spans = [port.span or (-extent, extent) for port in end.ports if port.side == side]
        place = at - (extent - node.size[axis]) // 2
        assert not end.ports or any(low <= place <= high for low, high in spans) != excused
        if not any(port.span for port in end.ports):
            assert min(at, extent - at) >= min(node.inset[axis], node.size[axis] // 2)


def _check_groups(diagram, placement):
    parts = [(node.group, box) for node, box in zip(diagram.nodes, placement.boxes)]
    parts += [(group.parent, frame) for group, frame in zip(diagram.groups, placement.frames)]

    def within(g, h):
        return g == h or (g >= 0 and within(diagram.groups[g].parent, h))

    def margin(frame, rect):
        return min(rect[0] - frame[0], rect[1] - frame[1], frame[2] - rect[2], frame[3] - rect[3])

    for g, (group, frame) in enumerate(zip(diagram.groups, placement.frames)):
        for i, (home, rect) in enumerate(parts):
            if within(home, g):
                assert margin(frame, rect) >= group.padding
            elif not within(g, i - len(diagram.nodes)) or i < len(diagram.nodes):
                assert apart(frame, rect) > 0
        if group.label:
            label = placement.labels["group", g]
            assert margin(frame, label) >= diagram.label_spacing
            edge = 1 if group.label_below else 3
            assert abs(label[edge] - frame[edge]) == diagram.label_spacing
