from itertools import pairwise, product
from random import Random

import networkx as nx
import numpy as np
import pytest
from furnished import apart, check_fields, placed, random_diagram, shaped

from nx_orthocompact.model.diagram import Diagram, Edge, Group, Node, Placement
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.search.maze import WALL, Maze
from nx_orthocompact.search.obstacles import ObstacleMap
from nx_orthocompact.search.rerouting import tidied
from nx_orthocompact.search.shortcuts import take_shortcuts

BOX = Node((20, 20))


@pytest.mark.parametrize("seed", range(10))
def test_the_maze_agrees_with_dijkstra(seed):
    rng, count, bend = Random(seed), 6, 7
    lines = [np.array(sorted(rng.sample(range(0, 80, 2), count))) for _ in "xy"]
    maze, graph = Maze(*lines), nx.Graph()
    for axis, i, j in product((0, 1), range(1, count), range(count)):
        toll, rect = rng.choice((0, 0, 30)), [0] * 4
        rect[axis::2] = lines[axis][i - 1 : i + 1]
        rect[1 - axis :: 2] = lines[1 - axis][j] - 1, lines[1 - axis][j] + 1
        maze.charge(axis, np.array([rect]), toll)
        ends = [(axis, *(k, j)[:: 1 - 2 * axis]) for k in (i - 1, i)]
        graph.add_edge(*ends, weight=toll + rect[axis + 2] - rect[axis])
        graph.add_edge((0, i, j), (1, i, j), weight=bend)
        graph.add_edge((0, 0, j), (1, 0, j), weight=bend)
    starts = [maze.filled(WALL), maze.filled(WALL)]
    starts[0][0, 0] = starts[1][0, 0] = 0
    maze.search(starts, 9, bend, (1, 1))
    end = count - 1, count - 1
    price, bends, way = min((maze.arrivals(b, d, 1)[end], b, d) for b in range(10) for d in (0, 1))
    best = nx.multi_source_dijkstra_path_length(graph, {(0, 0, 0), (1, 0, 0)})
    assert price == min(best[axis, *end] for axis in (0, 1))
    route = maze.route(bends, way, 1, end)
    assert [route[0], route[-1]] == [(lines[0][k], lines[1][k]) for k in (0, -1)]
    assert len(route) == bends + 2 and all(p[0] == q[0] or p[1] == q[1] for p, q in pairwise(route))


def detour(*between, groups=(), frames=()):
    """Two boxes side by side, joined below, and by a needless way over the top."""
    nodes = [BOX, BOX, *(Node((20, 40), group=len(groups) - 1) for _ in between)]
    diagram = Diagram(nodes, [Edge(0, 1)] * 2, groups, spacing=10, edge_spacing=4)
    routes = [[(10, y), (10, far), (110, far), (110, y)] for y, far in ((20, 50), (0, -30))]
    return ObstacleMap(
        diagram, Placement([(0, 0, 20, 20), (100, 0, 120, 20), *between], routes, {}, frames)
    )


def test_a_detour_through_free_room_becomes_straight():
    board = detour()
    assert take_shortcuts(board, 10**6) == 2
    assert [len(route) for route in board.routes] == [2, 2]
    check_fields(board.diagram, Placement(board.boxes, board.routes))


def test_a_shortcut_keeps_clear_of_a_node_in_its_way():
    board = detour((50, -10, 70, 30))
    take_shortcuts(board, 10**6)
    assert [len(route) for route in board.routes] == [4, 4]
    check_fields(board.diagram, Placement(board.boxes, board.routes))


def test_a_shortcut_does_not_pass_through_the_frame_of_others():
    board = detour((50, 25, 70, 42), groups=[Group()], frames=[(45, -24, 75, 45)])
    before = board.routes[:]
    take_shortcuts(board, 10**6)
    assert board.routes == before


def test_a_far_leaf_comes_next_to_its_neighbour():
    diagram = Diagram([BOX] * 2, [Edge(0, 1)], spacing=10, edge_spacing=4)
    route = [(20, 10), (210, 10), (210, 200)]
    board = ObstacleMap(diagram, Placement([(0, 0, 20, 20), (200, 200, 220, 220)], [route]))
    take_shortcuts(board, 10**6)
    assert apart(*board.boxes) == 10 and len(board.routes[0]) <= 3


def test_tidying_keeps_every_wish_adds_no_crossing_and_saves_bends():
    saved = 0
    for seed in range(20):
        diagram = random_diagram(seed, ("boxes", "labels", "ports", "flow", "groups"), most=6)
        before = shaped(diagram)
        after = tidied(diagram, before, Settings(effort=1))
        assert check_fields(diagram, placed(after)) == (after.crossings, after.bends)
        assert after.crossings <= before.crossings
        saved += before.bends - after.bends
    assert saved > 0
