import math
from dataclasses import replace
from itertools import combinations
from random import Random

import networkx as nx
import pytest
from planes import crossings, diagram_of, random_diagram

from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port, Sketch
from nx_orthocompact.model.settings import Clock, Settings
from nx_orthocompact.sketch.embedding import embed

QUICK = Settings(effort=0)


def crossed(diagram, settings=QUICK):
    return crossings(diagram, embed(diagram, settings))


def sketched(graph, pos):
    return diagram_of(graph, sketch=Sketch([pos[v] for v in graph], [()] * len(graph.edges)))


@pytest.mark.parametrize(("ports", "groups"), [(0, 0), (0.5, 0), (0, 4), (0.4, 3)])
@pytest.mark.parametrize("seed", range(25))
def test_any_multigraph_is_planarized_and_a_planar_one_without_crossings(seed, ports, groups):
    diagram = random_diagram(seed, ports, groups)
    found = crossed(diagram)
    if not ports and not groups:
        assert (found == 0) == nx.is_planar(nx.Graph(edge[:2] for edge in diagram.edges))


@pytest.mark.parametrize(("ports", "groups"), [(0, 0), (0.4, 3)])
@pytest.mark.parametrize("seed", range(30))
def test_sketches_may_have_coincident_and_collinear_points(seed, ports, groups):
    diagram, rng = random_diagram(seed, ports, groups), Random(seed)
    rows = 1 + seed % 3

    def point():
        return rng.randrange(3), rng.randrange(rows)

    pos = [point() for _ in diagram.nodes]
    routes = [
        [pos[edge.tail], point(), pos[edge.head]] if rng.random() < 0.2 else []
        for edge in diagram.edges
    ]
    diagram = replace(diagram, sketch=Sketch(pos, routes))
    plane = embed(diagram, QUICK)
    crossings(diagram, plane)
    assert plane == embed(diagram, QUICK)


@pytest.mark.parametrize(
    ("graph", "number"),
    [
        (nx.complete_graph(5), 1),
        (nx.complete_graph(6), 3),
        (nx.complete_graph(7), 9),
        (nx.complete_bipartite_graph(3, 3), 1),
        (nx.complete_bipartite_graph(4, 5), 8),
        (nx.petersen_graph(), 2),
        (nx.heawood_graph(), 3),
        (nx.hypercube_graph(4), 8),
        (nx.grid_2d_graph(3, 5, periodic=True), 5),
        (nx.barbell_graph(5, 3), 2),
    ],
)
def test_known_crossing_numbers_are_met(graph, number):
    assert crossed(diagram_of(graph), Settings()) == number


def test_a_mesh_with_one_long_edge_keeps_its_form():
    graph = nx.grid_2d_graph(20, 20)
    graph.add_edge((8, 10), (12, 10))
    assert 1 <= crossed(diagram_of(graph)) <= 3


def test_parallel_edges_are_crossed_last():
    graph = nx.MultiGraph(nx.complete_graph(5))
    graph.add_edges_from(set(graph.edges()) - {(0, 1), (2, 3)})
    assert crossed(diagram_of(graph), Settings()) == 1


def test_ports_that_force_a_crossing_get_one():
    def bundle(rows):
        ends = [(End((Port(0, (a, a + 10)),)), End((Port(2, (b, b + 10)),))) for a, b in rows]
        return Diagram([Node((30, 30))] * 2, [Edge(0, 1, ends=pair) for pair in ends])

    assert crossed(bundle([(0, 0), (10, 10), (20, 20)])) == 0
    assert crossed(bundle([(0, 0), (10, 20), (20, 10)])) == 1


def test_groups_that_force_a_crossing_get_one():
    # With each opposite pair of a hexagon in a frame, this is K3,3.
    ring = [Edge(v, (v + 1) % 6) for v in range(6)] + [Edge(v, v + 3) for v in (0, 1)]
    nodes = [Node(group=0 if v in (2, 5) else -1) for v in range(6)]
    assert crossed(Diagram([Node()] * 6, ring)) == 0
    assert crossed(Diagram(nodes, ring, [Group()]), Settings()) == 1


@pytest.mark.parametrize("seed", range(10))
def test_a_sketch_keeps_its_crossings_and_its_rotations(seed):
    rng, graph = Random(seed), nx.connected_watts_strogatz_graph(9, 4, 0.5, seed=seed)
    pos = {v: (rng.random(), rng.random()) for v in graph}
    diagram = sketched(graph, pos)
    plane = embed(diagram, QUICK)

    def left(a, b, c):
        (ax, ay), (bx, by), (cx, cy) = pos[a], pos[b], pos[c]
        return (bx - ax) * (cy - ay) > (by - ay) * (cx - ax)

    assert crossings(diagram, plane) == sum(
        len({a, b, c, d}) == 4 and left(a, b, c) != left(a, b, d) and left(c, d, a) != left(c, d, b)
        for (a, b), (c, d) in combinations(graph.edges, 2)
    )
    far = {}
    for edge, path in zip(diagram.edges, plane.paths):
        far[path[0]], far[path[-1] ^ 1] = pos[edge.head], pos[edge.tail]
    for (x, y), ring in zip(pos.values(), plane.rotation):
        angles = [math.atan2(far[dart][1] - y, far[dart][0] - x) for dart in ring]
        assert sum(a > b for a, b in zip(angles, angles[1:] + angles[:1])) == 1


def test_the_seed_alone_decides():
    diagram = diagram_of(nx.gnm_random_graph(20, 50, seed=1))
    first, again, other = (embed(diagram, Settings(seed=s, effort=0)) for s in (1, 1, 2))
    assert first == again != other


def test_a_first_drawing_is_finished_when_the_time_is_up():
    diagram = random_diagram(5, 0.4, 3, most=30)
    assert crossed(diagram, Settings(clock=Clock(0))) >= crossed(diagram, Settings(effort=1)) > 0
