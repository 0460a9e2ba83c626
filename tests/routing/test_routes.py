"""Routes, labels and frames round given boxes."""

from itertools import pairwise, product
from random import Random

import networkx as nx
import numpy as np
import pytest
from furnished import apart, runs
from judge import check_placement, letters

from nx_orthocompact.model.compass import EAST, NORTH, WEST
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.model.verify import verify
from nx_orthocompact.routing.drawing import route_all
from nx_orthocompact.routing.maze import WALL, Lengths, Maze, Terminal

BOX = Node((40, 40))


def routed(corners, edges, nodes=None, groups=()):
    nodes = nodes or [BOX] * len(corners)
    diagram = Diagram(nodes, edges, groups, spacing=16, edge_spacing=4, label_spacing=2)
    boxes = [(x, y, x + n.size[0], y + n.size[1]) for (x, y), n in zip(corners, nodes)]
    return diagram, route_all(diagram, boxes, Settings())


@pytest.mark.parametrize("seed", range(25))
def test_the_maze_finds_what_dijkstra_finds(seed):
    rng, size, bend = Random(seed), 9, 3
    walls = set(rng.sample(list(product(range(1, size - 1), repeat=2)), 18))
    start, goal = rng.randrange(size), rng.randrange(size)
    steps = nx.Graph()
    for x, y in set(product(range(size), repeat=2)) - walls:
        steps.add_edge((x, y, 0), (x, y, 1), weight=bend)
        for axis, after in enumerate(((x + 1, y), (x, y + 1))):
            if max(after) < size and after not in walls:
                steps.add_edge((x, y, axis), (*after, axis), weight=1)
    least = nx.dijkstra_path_length(steps, (0, start, 0), (size - 1, goal, 0))

    rects = np.array([(x - 1, y - 1, x + 1, y + 1) for x, y in walls], float)
    lines = [np.array([-0.5, *range(size), size - 0.5]), np.arange(size, dtype=float)]
    maze = Maze(lines, [(rects, np.full(len(rects), WALL))] * 2)
    ends = [Terminal(EAST, -1, start, start)], [Terminal(WEST, size, goal, goal)]
    price, route = maze.cheapest(*ends, Lengths(1, 1, 1, 1), bend)
    length = sum(abs(p[0] - q[0]) + abs(p[1] - q[1]) for p, q in pairwise(route))
    assert price - 1 == length - 2 + bend * (len(route) - 2) == least


def test_parallel_runs_are_evenly_spaced_and_centred_in_their_channel():
    ends = End((Port(EAST),)), End((Port(WEST),))
    diagram, placement = routed([(0, 0), (160, 200)], [Edge(0, 1, ends=ends)] * 3)
    assert check_placement(diagram, placement) == (0, 6)
    assert sorted(route[1][0] for route in placement.routes) == [70, 100, 130]
    assert sorted(route[0][1] for route in placement.routes) == [10, 20, 30]


def test_an_edge_goes_round_a_node_and_avoids_a_crossing():
    corners = [(0, 0), (100, 0), (200, 0), (100, 100)]
    diagram, placement = routed(corners, [Edge(0, 2), Edge(1, 3)])
    assert check_placement(diagram, placement) == (0, 2)
    assert letters(placement.routes[0]) == "SEN"


def test_ends_keep_their_span_and_the_room_for_an_arrowhead():
    ends = End((Port(WEST, (30, 34)),)), End((Port(NORTH),), room=25)
    _, placement = routed([(0, 0), (100, 0)], [Edge(0, 1, ends=ends)])
    route = placement.routes[0]
    assert route[0][0] == 0 and 30 <= route[0][1] <= 34 and not placement.unmet
    assert route[-2][1] - route[-1][1] >= 25


def test_a_port_that_cannot_be_used_is_reported():
    north = End((Port(NORTH),)), End()
    edges = [Edge(0, 1, ends=north), Edge(0, 2, ends=north)]
    diagram, placement = routed([(0, 0), (50, 50), (-50, 50)], edges, [Node()] * 3)
    assert [item.constraint for item in placement.unmet] == ["tail port"]
    check_placement(diagram, placement)


def test_the_ends_of_a_trunk_share_one_port():
    edges = [Edge(v, 0, ends=(End(), End(room=10, trunk=0))) for v in (1, 2, 3)]
    _, placement = routed([(100, 150), (0, 0), (100, 0), (200, 0)], edges)
    assert {route[-1] for route in placement.routes} == {(120, 150)} and not placement.unmet
    assert placement.routes[0][-2] == placement.routes[2][-2]


@pytest.mark.parametrize(("kind", "count"), [("junction", 7), ("diamond", 4)])
def test_junctions_and_diamonds_are_met_at_the_middles_of_their_sides(kind, count):
    corners = [(0, 0), (110, 15), (-95, 90), (12, 120), (-10, -130), (130, 140), (140, -90)]
    nodes = [Node((20, 20), kind=kind)] + [BOX] * count
    edges = [Edge(0, v + 1) for v in range(count)]
    _, placement = routed([*corners, (-150, -80)], edges, nodes)
    assert {route[0] for route in placement.routes} <= {(10, 0), (0, 10), (10, 20), (20, 10)}
    assert not placement.unmet


def test_a_label_too_long_for_a_short_edge_lengthens_it():
    diagram, placement = routed([(0, 0), (60, 0)], [Edge(0, 1, label=(50, 30))])
    label = placement.labels["edge", 0]
    assert min(apart(label, run) for run in runs(placement.routes[0])) == 2
    assert not placement.unmet
    check_placement(diagram, placement)


def test_a_frame_is_tight_and_strangers_go_round_it():
    nodes = [BOX._replace(group=0)] * 2 + [BOX] * 2
    corners = [(0, 0), (0, 100), (-150, 50), (150, 50)]
    edges = [Edge(2, 3), Edge(0, 3, ends=(End(frame=0), End()))]
    _, placement = routed(corners, edges, nodes, [Group(padding=6)])
    assert placement.frames[0] == (-6, -6, 46, 146) and placement.routes[1][0][0] == 46
    assert all(apart(placement.frames[0], run) >= 4 for run in runs(placement.routes[0]))


def test_a_label_between_two_frames_needs_no_detour():
    nodes = [BOX._replace(group=0), BOX._replace(group=1)]
    edges, groups = [Edge(0, 1, label=(100, 60))], [Group(padding=6), Group(padding=30)]
    _, placement = routed([(0, 0), (181, 0)], edges, nodes, groups)
    left, _, right, _ = placement.labels["edge", 0]
    assert len(placement.routes[0]) == 2 and not placement.unmet
    assert placement.frames[0][2] < left and right < placement.frames[1][0]


def with_earlier(corners, edges, earlier, nodes=None, groups=()):
    diagram, first = routed(corners, edges, nodes, groups)
    placement = route_all(diagram, first.boxes, Settings(), earlier)
    verify(diagram, placement)
    return placement


DETOUR = [(20, 200), (20, 150), (220, 150), (220, 200)]
TWO_ROWS = [(0, 0), (200, 0), (0, 200), (200, 200)]


def test_only_the_old_routes_that_clash_are_given_up_and_they_are_reported():
    earlier = {0: [(40, 20), (200, 20)], 1: [(40, 20), (200, 20)], 2: DETOUR}
    placement = with_earlier(TWO_ROWS, [Edge(0, 1), Edge(0, 1), Edge(2, 3)], earlier)
    assert placement.routes[2] == DETOUR
    changed = [e for e in earlier if placement.routes[e] != earlier[e]]
    assert changed and placement.unmet == [("route", e) for e in changed]


def test_an_old_route_on_a_frame_does_not_take_the_others_with_it():
    nodes, groups = [BOX] * 4 + [BOX._replace(group=0)], [Group(padding=6)]
    along_frame = [(20, 40), (20, 54), (220, 54), (220, 40)]
    corners, edges = [*TWO_ROWS, (100, 60)], [Edge(0, 1), Edge(2, 3)]
    placement = with_earlier(corners, edges, {0: along_frame, 1: DETOUR}, nodes, groups)
    assert placement.routes[1] == DETOUR
    assert (("route", 0) in placement.unmet) == (placement.routes[0] != along_frame)


def test_old_routes_that_a_size_limit_rules_out_are_reported():
    diagram, first = routed([(0, 200), (200, 200)], [Edge(0, 1)])
    placement = route_all(diagram, first.boxes, Settings(Goal(max_height=50)), {0: DETOUR})
    assert len(placement.routes[0]) == 2 and placement.unmet == [("route", 0)]
