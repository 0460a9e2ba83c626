import pytest
from phases import BOX, SEEDS, Phases, layered, random_phases

from nx_orthocompact.layered.layers.upright import DOWN, LEFT, RIGHT, UP
from nx_orthocompact.layered.sides.choice import chosen_sides
from nx_orthocompact.layered.sides.corners import with_corners
from nx_orthocompact.model.diagram import Node


def sides_at(diagram, places):
    """The sides of each edge's tail and head, with the nodes at these places."""
    graph = Phases(diagram).refined
    sides = chosen_sides(graph, dict(zip(graph.nodes, places))).sides
    return [(sides[path.end(0)], sides[path.end(1)]) for path in graph.paths]


@pytest.mark.parametrize("seed", SEEDS)
def test_every_terminal_takes_a_side_that_its_port_allows(seed):
    phases = random_phases(seed)
    graph = phases.refined
    sides = chosen_sides(graph, phases.places).sides
    assert set(sides) == {terminal for terminals in graph.terminals for terminal in terminals}
    for terminal, side in sides.items():
        assert side in (terminal.allowed or range(4))
        assert terminal.side in (-1, side)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_line_sets_out_from_its_side_once_it_has_its_corners(seed):
    phases = random_phases(seed)
    sides = chosen_sides(phases.refined, phases.places).sides
    graph = with_corners(phases.refined, sides, phases.places).graph
    for terminal, side in sides.items():
        for stop, way in graph.neighbours[terminal]:
            if side in (UP, DOWN):
                assert way == side
            else:
                assert stop.item.layer == terminal.item.layer
                assert (graph.index[stop.item] > graph.index[terminal.item]) == (side == RIGHT)


def test_a_line_that_leads_past_its_node_leaves_by_that_side():
    diagram = layered([(0, 1), (0, 2), (0, 3)])
    assert sides_at(diagram, [0, -52, 0, 52]) == [(LEFT, UP), (DOWN, UP), (RIGHT, UP)]


def test_lines_that_stay_below_their_node_face_their_way():
    diagram = layered([(0, 1), (0, 2), (0, 3)], nodes=[Node((200, 20)), BOX, BOX, BOX])
    assert sides_at(diagram, [0, -52, 0, 52]) == [(DOWN, UP)] * 3


def test_each_line_has_its_own_tip_of_a_diamond():
    nodes = [Node((200, 20), kind="diamond"), BOX, BOX, BOX]
    diagram = layered([(0, 1), (0, 2), (0, 3)], nodes=nodes)
    assert sides_at(diagram, [0, -52, 0, 52]) == [(LEFT, UP), (DOWN, UP), (RIGHT, UP)]
