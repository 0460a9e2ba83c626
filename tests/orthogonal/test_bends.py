from random import Random

import networkx as nx
import pytest
from furnished import check_fields, drawn, placed

from nx_orthocompact.model.compass import NORTH, SOUTH
from nx_orthocompact.model.diagram import Diagram, Edge, Node
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.orthogonal.shaping import pose
from nx_orthocompact.sketch.embedding import embed


def of_points(seed):
    """Connected, with at most four edges a node; loops and parallel edges included."""
    rng = Random(seed)
    count, pairs = rng.randint(2, 14), []

    def free(v):
        return 4 - sum(pair.count(v) for pair in pairs)

    for v in range(1, count):
        pairs.append((rng.choice([u for u in range(v) if free(u)]), v))
    for _ in range(2 * count):
        u, v = rng.randrange(count), rng.randrange(count)
        if min(free(u), free(v)) > (u == v):
            pairs.append((u, v))
    return Diagram([Node()] * count, [Edge(*pair) for pair in pairs])


def tamassia(diagram, plane):
    """The fewest bends, as the flow of right angles from vertices to faces and between faces."""
    faces, network = plane.faces(), nx.MultiDiGraph()
    face = {dart: ("face", f) for f, darts in enumerate(faces) for dart in darts}
    for darts in faces:
        network.add_node(face[darts[0]], demand=len(darts) + (4 if plane.outer in darts else -4))
    for v, ring in enumerate(plane.rotation):
        network.add_node(v, demand=len(ring) - 4)
        for dart in ring:
            # A dummy that splits a loop may turn, but that is a bend like any other.
            network.add_edge(v, face[dart], capacity=3 if v < len(diagram.nodes) else 1)
            network.add_edge(face[dart], face[dart ^ 1], weight=1)
    return nx.network_simplex(network)[0]


@pytest.mark.parametrize("seed", range(60))
def test_points_get_the_fewest_bends_for_their_embedding(seed):
    diagram = of_points(seed)
    plane = embed(diagram, Settings(effort=0))
    instance = pose(diagram, plane, Random(seed) if seed % 2 else None)
    _, bends = check_fields(diagram, placed(instance))
    assert instance.bends == bends == tamassia(diagram, plane)


def test_parallel_edges_between_boxes_run_straight_side_by_side():
    diagram = Diagram([Node((80, 40))] * 2, [Edge(0, 1), Edge(1, 0)], spacing=20, edge_spacing=10)
    assert [len(route) for route in drawn(diagram).routes] == [2, 2]


def test_a_wide_box_takes_narrow_neighbours_without_a_bend():
    nodes = [Node((200, 20))] + [Node((20, 20))] * 5
    edges = [Edge(0, v, flow=2) for v in range(1, 6)]
    diagram = Diagram(nodes, edges, spacing=10, edge_spacing=5, flow=SOUTH)
    assert all(len(route) == 2 for route in drawn(diagram).routes)


@pytest.mark.parametrize("seed", range(10))
def test_every_parent_of_a_tree_stands_above_its_children(seed):
    rng = Random(seed)
    edges = [Edge(v, rng.randrange(v), flow=2) for v in range(1, 10)]
    nodes = [Node((rng.randint(60, 90), rng.randint(30, 60))) for _ in range(10)]
    placement = drawn(Diagram(nodes, edges, spacing=10, edge_spacing=5, flow=NORTH))
    assert all(placement.boxes[parent][1] > placement.boxes[v][3] for v, parent, *_ in edges)
