"""Parts of a given drawing that no edge joins, judged on the grid by flooding its cells."""

import math
import random
from itertools import combinations, pairwise, product

import networkx as nx
import pytest
from judge import letters

import nx_orthocompact as oc

pytestmark = pytest.mark.filterwarnings("error")


def ring(left, bottom, right, top):
    return [(left, bottom), (right, bottom), (right, top), (left, top), (left, bottom)]


def ell(left, bottom, right, top, x, y):
    """A ring without what lies above and right of (x, y)."""
    corners = [(left, bottom), (right, bottom), (right, y), (x, y), (x, top), (left, top)]
    return [*corners, corners[0]]


def graph_of(parts):
    """Each part is a line of points, closed if it ends where it began."""
    graph, pos = nx.Graph(), {}
    for i, part in enumerate(parts):
        nodes = [(i, part.index(point)) for point in part]
        nx.add_path(graph, nodes)
        pos.update(zip(nodes, part))
    return graph, pos


def placed(parts, pos):
    return [[tuple(pos[i, part.index(point)]) for point in part] for i, part in enumerate(parts)]


def ink(part):
    """The points of a right-angled line on a grid twice as fine."""
    found = set()
    for p, q in pairwise([part[0], *part]):
        xs, ys = (range(int(2 * min(own)), int(2 * max(own)) + 1) for own in zip(p, q))
        found.update(product(xs, ys))
    return found


def rooms_of(walls):
    """A number for each point off the walls; the outside has 0, and far points have none."""
    xs, ys = (range(min(own) - 1, max(own) + 2) for own in zip(*walls))
    free, room = set(product(xs, ys)) - walls, {}
    for first in sorted(free):
        if first not in room:
            room[first], queue = len(room), [first]
            for x, y in queue:
                for near in ((x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)):
                    if near in free and near not in room:
                        room[near] = room[first]
                        queue.append(near)
    return room


def shown(parts):
    """Which segments meet and how, and for each part the walls of the rooms that hold it."""
    segments = {
        (i, k): segment
        for i, part in enumerate(parts)
        for k, segment in enumerate(pairwise(part if part[1:] else part * 2))
    }
    inks = {key: ink(segment) for key, segment in segments.items()}
    meetings, clusters = {}, nx.empty_graph(len(parts))
    for a, b in combinations(segments, 2):
        if common := inks[a] & inks[b]:
            ends = [(2 * x, 2 * y) in common for x, y in (*segments[a], *segments[b])]
            meetings[a, b] = len(common) > 1, ends
            clusters.add_edge(a[0], b[0])
    held = set()
    for cluster in nx.connected_components(clusters):
        room = rooms_of(set().union(*(ink(parts[i]) for i in cluster)))
        walls = {}
        for key in (key for key in segments if key[0] in cluster):
            (x0, _), (x1, _) = segments[key]
            for (x, y), step in product(inks[key], (-1, 1)):
                if x % 2 or y % 2:
                    beside = (x + step, y) if x0 == x1 else (x, y + step)
                    walls.setdefault(room[beside], set()).add((key, step))
        for i in set(range(len(parts))) - cluster:
            if number := room.get(min(ink(parts[i]))):
                held.add((i, frozenset(walls[number])))
    return meetings, held


def ranked(parts):
    """The same drawing on the smallest grid that keeps the order of its coordinates."""
    xs, ys = (sorted({point[k] for part in parts for point in part}) for k in (0, 1))
    return [[(xs.index(x), ys.index(y)) for x, y in part] for part in parts]


def random_part(rng, size):
    (left, x, right), (bottom, y, top) = (sorted(rng.sample(range(size), 3)) for _ in "xy")
    corners = left, bottom, right, top
    lines = [[(x, y)], [(x, bottom), (x, top)], [(left, y), (x, y), (x, top)]]
    return rng.choice([ring(*corners), ring(*corners), ell(*corners, x, y), *lines])


def random_parts(rng, count, size):
    house = rng.choice([ring(0, 0, size, size), ell(0, 0, size, size, size - 2, size // 2)])
    parts = [house, *(random_part(rng, size) for _ in range(count))]
    points = [point for part in parts for point in set(part)]
    return [part for part in parts if part[1:] or points.count(part[0]) == 1]


@pytest.mark.parametrize("seed", range(30))
def test_random_drawings_keep_all_that_they_show(seed):
    rng = random.Random(seed)
    parts = random_parts(rng, rng.randint(2, 5), rng.choice([7, 14, 30]))
    graph, pos = graph_of(parts)
    options = rng.choice([{}, {}, {"spacing": 3, "edge_spacing": 2}])
    drawing = oc.compact(graph, pos=pos, method="heuristic" if seed % 3 else "auto", **options)
    assert shown(placed(parts, drawing.pos)) == shown(parts) and not drawing.bends


def drawings_of(part, width, height):
    """Every drawing of the part in this box that has its directions."""
    values = [sorted({point[k] for point in part}) for k in (0, 1)]
    choices = (combinations(range(n + 1), len(own)) for n, own in zip((width, height), values))
    for xs, ys in product(*choices):
        yield [(xs[values[0].index(x)], ys[values[1].index(y)]) for x, y in part]


def fits(parts, width, height):
    """In these parts the directions decide the order of all coordinates."""
    wanted = [shown(parts[: i + 1]) for i in range(len(parts))]

    def extend(done):
        if len(done) == len(parts):
            return True
        tries = ([*done, own] for own in drawings_of(parts[len(done)], width, height))
        return any(shown(own) == wanted[len(done)] and extend(own) for own in tries)

    return extend([])


def small_plan(rng):
    """Two parts in a house, or across its walls."""
    while True:
        parts = ranked(random_parts(rng, 2, 7))
        meetings, held = shown(parts)
        bound = {i for i, _ in held} | {b[0] for a, b in meetings if a[0] == 0}
        if len(parts) == 3 and bound >= {1, 2} and sum(map(len, parts)) <= 13:
            return parts


@pytest.mark.parametrize("seed", range(10))
def test_small_drawings_reach_the_minimum(seed):
    parts = small_plan(random.Random(seed))
    graph, pos = graph_of(parts)
    drawing = oc.compact(graph, pos=pos)
    assert drawing.optimal and shown(placed(parts, drawing.pos)) == shown(parts)
    area = int(drawing.area)
    smaller = {(area - 1) // width: width for width in range(1, area)}
    assert not any(fits(parts, w, h) for h, w in smaller.items() if max(w, h) <= 7)


def test_a_guest_may_move_round_the_corner_of_its_room():
    parts = [ell(0, 0, 20, 20, 4, 4), ring(10, 1, 12, 3)]
    graph, pos = graph_of(parts)
    drawing = oc.compact(graph, pos=pos, objective="width")
    assert (drawing.width, drawing.height, drawing.optimal) == (3, 4, True)
    assert shown(placed(parts, drawing.pos)) == shown(parts)


def test_many_guests_in_a_winding_room_have_a_true_bound():
    parts = [ell(0, 0, 20, 20, 9, 9), *([(1 + i % 7, 1 + i // 7)] for i in range(35))]
    graph, pos = graph_of(parts)
    drawing = oc.compact(graph, pos=pos, method="heuristic")
    assert shown(placed(parts, drawing.pos)) == shown(parts)
    assert drawing.lower_bound <= 48 <= drawing.area  # 35 inner points fill a box of 8 x 6
    with pytest.raises(oc.InputError, match="too many parts"):
        oc.boxes(graph, pos=pos)


def test_rings_side_by_side_are_packed_and_never_nested():
    parts = [ring(0, 0, 9, 9), ring(20, 3, 21, 4), [(40, 40)]]
    graph, pos = graph_of(parts)
    nx.set_edge_attributes(graph, dict.fromkeys(graph.edges([(0, 0), (0, 2)]), 6), "min_length")
    drawing = oc.compact(graph, pos=pos)
    assert shown(placed(parts, drawing.pos)) == shown(parts) and drawing.area == 48


def test_a_touched_wall_keeps_its_least_length():
    parts = [ring(0, 0, 8, 5), [(3, 0), (3, 5)]]
    graph, pos = graph_of(parts)
    graph.edges[(0, 0), (0, 1)]["min_length"] = 7
    drawing = oc.compact(graph, pos=pos)
    assert (drawing.width, drawing.height, drawing.optimal) == (7, 1, True)


@pytest.mark.parametrize("seed", range(6))
def test_a_traced_plan_is_drawn_as_the_exact_one(seed):
    rng = random.Random(seed)
    parts = [ring(0, 0, 12, 9), [(4, 0), (4, 9)], ring(6, 3, 10, 6), ring(12, 3, 17, 9)]
    graph, pos = graph_of(parts)
    traced = {v: tuple(at + rng.uniform(-0.06, 0.06) for at in p) for v, p in pos.items()}
    drawing = oc.compact(graph, pos=traced)
    assert shown(placed(parts, drawing.pos)) == shown(parts)
    assert drawing.area == oc.compact(graph, pos=pos).area


def winds_round(drawing, part, i, point):
    """Whether the closed part, along its routes, goes round the point."""
    turned = 0
    for a, b in pairwise((i, part.index(corner)) for corner in part):
        route = drawing.routes[a, b] if (a, b) in drawing.routes else drawing.routes[b, a][::-1]
        line = [complex(*p) - complex(*point) for p in (drawing.pos[a], *route, drawing.pos[b])]
        turned += sum(math.atan2((q / p).imag, (q / p).real) for p, q in pairwise(line))
    return abs(turned) > math.pi


@pytest.mark.parametrize("angle", [0, 0.3, 0.8, 2])
@pytest.mark.parametrize(
    "options", [{}, {"node_size": (12, 8), "edge_label_size": (9, 4)}], ids=str
)
def test_a_turned_sketch_stays_nested_and_linked(angle, options):
    parts = [
        ring(0, 0, 30, 20),
        ring(3, 3, 12, 12),
        [(7, 8)],
        ring(22, 13, 40, 29),
        [(16, 5), (16, 9)],
    ]
    graph, pos = graph_of(parts)
    turn = complex(math.cos(angle), math.sin(angle))
    sketch = {v: ((z := complex(*p) * turn).real, z.imag) for v, p in pos.items()}
    drawing = oc.compact(graph, pos=sketch, effort=0, **options)
    holds = {
        (i, j)
        for i, j in product((0, 1, 3), (1, 2, 4))
        if i != j and winds_round(drawing, parts[i], i, drawing.pos[j, 0])
    }
    assert holds == {(0, 1), (0, 2), (0, 4), (1, 2)} and drawing.crossings == 2
    assert not drawing.bends or angle == 0.8  # on the diagonal an edge may go either way


def test_a_touch_in_a_slanted_sketch_is_reported_as_lost():
    graph, pos = graph_of([[(0, 0), (8, 0), (4, 7), (0, 0)], [(4, 0), (4, 3)]])
    with pytest.warns(UserWarning, match="reshaped"):
        drawing = oc.compact(graph, pos=pos)
    assert all(map(letters, drawing.routes.values()))


def test_parts_that_find_no_shape_together_are_packed_with_a_warning(monkeypatch):
    monkeypatch.setattr("nx_orthocompact.sketch.parts.pose_branched", lambda diagram: None)
    graph, pos = graph_of([[(0, 0), (8, 1), (4, 7), (0, 0)], [(4, 3)]])
    with pytest.warns(UserWarning, match="reshaped"):
        drawing = oc.compact(graph, pos=pos, effort=0)
    assert len(set(drawing.pos.values())) == 4
