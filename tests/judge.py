"""The tests' own judge of drawings. It compares all with all, by coordinates alone."""

from itertools import combinations, pairwise

STEPS = {"E": (1, 0), "N": (0, 1), "W": (-1, 0), "S": (0, -1)}
TOLERANCE = 1e-6


def check_grid(edges, pos):
    """Assert that pos draws the edges (u, v, letter[, length]) on the grid; return its box."""
    taken = [tuple(pos[v]) for v in {v for edge in edges for v in edge[:2]}]
    for u, v, letter, *length in edges:
        (x, y), (dx, dy) = pos[u], STEPS[letter]
        steps = (pos[v][0] - x) * dx + (pos[v][1] - y) * dy
        assert steps >= (length[0] if length else 1), f"edge {u}-{v} is too short"
        assert (x + steps * dx, y + steps * dy) == tuple(pos[v]), f"edge {u}-{v} is slanted"
        taken += [(x + i * dx, y + i * dy) for i in range(1, steps)]
    assert len(taken) == len(set(taken)), "a grid point is used twice"
    return tuple(max(axis) - min(axis) for axis in zip(*taken))


def letters(route):
    """The shape of a route, such as "ENE"."""
    sign = {step: letter for letter, step in STEPS.items()}

    def step(p, q):
        return tuple(0 if abs(b - a) < TOLERANCE else 1 if b > a else -1 for a, b in zip(p, q))

    return "".join(sign[step(p, q)] for p, q in pairwise(route))


def overlap(a, b):
    """How far two rectangles overlap on each axis; negative where they are apart."""
    return [min(a[k + 2], b[k + 2]) - max(a[k], b[k]) for k in (0, 1)]


def check_boxes(boxes, routes, labels=(), spacing=0, edge_spacing=0):
    """Assert that a drawing is clean; return its crossings and bends.

    boxes: {node: (left, bottom, right, top)}; routes: [(u, v, points)]; labels: rectangles.
    """
    for (u, a), (v, b) in combinations(boxes.items(), 2):
        gap = -min(overlap(a, b))
        assert gap > 0 and gap >= spacing - TOLERANCE, f"nodes {u} and {v} are {gap} apart"
    runs = []
    for e, (u, v, route) in enumerate(routes):
        shape = letters(route)
        assert shape and all((a in "EW") != (b in "EW") for a, b in pairwise(shape)), (u, v, shape)
        for node, point in ((u, route[0]), (v, route[-1])):
            assert min(overlap(boxes[node], (*point, *point))) > -TOLERANCE, f"end off {node}"
        for i, (p, q) in enumerate(pairwise(route)):
            own = [node for node, end in ((u, 0), (v, len(shape) - 1)) if i == end]
            runs.append((e, i, own, (*map(min, p, q), *map(max, p, q))))
    for e, _, own, run in runs:
        for v, box in boxes.items():
            shared = overlap(run, box)
            if min(shared) > -TOLERANCE:
                assert v in own and max(shared) < TOLERANCE, f"edge {routes[e][:2]} runs into {v}"
    crossings = 0
    for (e, i, own, a), (f, j, theirs, b) in combinations(runs, 2):
        apart, beside = -min(overlap(a, b)), max(overlap(a, b)) > TOLERANCE
        names = routes[e][:2], routes[f][:2]
        if beside:
            assert apart > TOLERANCE and apart >= edge_spacing - TOLERANCE, f"{names} too close"
        elif all(a[k] < b[k + 2] - TOLERANCE and b[k] < a[k + 2] - TOLERANCE for k in (0, 1)):
            crossings += 1
        elif apart < TOLERANCE:
            assert (e, i + 1) == (f, j) or any(v in theirs for v in own), f"{names} touch"
    labels = list(labels)
    for n, label in enumerate(labels):
        for other in [*boxes.values(), *(run[3] for run in runs), *labels[:n]]:
            assert not all(
                label[k] < other[k + 2] - TOLERANCE and other[k] < label[k + 2] - TOLERANCE
                for k in (0, 1)
            ), f"the label at {label} is covered"
    return crossings, len(runs) - len(routes)


def check_drawing(graph, drawing, spacing=0, edge_spacing=0):
    """The same for a Drawing, whose counts must be the measured ones."""
    boxes = {}
    for v in graph:
        (x, y), (w, h) = drawing.pos[v], drawing.sizes[v]
        boxes[v] = (x - w / 2, y - h / 2, x + w / 2, y + h / 2)
    routes = [(edge[0], edge[1], drawing.routes[edge]) for edge in graph.edges]
    measured = check_boxes(boxes, routes, (), spacing, edge_spacing)
    assert measured == (drawing.crossings, drawing.bends)
    return measured


def check_placement(diagram, placement):
    """The same for the core's Placement."""
    routes = [(edge.tail, edge.head, route) for edge, route in zip(diagram.edges, placement.routes)]
    boxes = dict(enumerate(placement.boxes))
    return check_boxes(boxes, routes, placement.labels.values(), diagram.spacing)
