import networkx as nx
import pytest
from phases import BOX, layered, random_case
from stated import check_layered

from nx_orthocompact.layered.layers import plans
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, WEST
from nx_orthocompact.model.diagram import Edge, End, Group, Node
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Goal, Settings
from nx_orthocompact.pipeline import draw


@pytest.mark.parametrize("seed", range(120))
def test_any_diagram_keeps_its_flow_ranks_ports_trunks_and_order(seed):
    diagram = random_case(seed)
    placement = draw(diagram, Settings(effort=seed % 2)).placement
    assert not {"style", "flow"} & {unmet.constraint for unmet in placement.unmet}
    check_layered(diagram, placement)


def test_a_tangle_turns_back_only_the_edges_that_it_must():
    pairs = [(6, 0), *((u, v) for u in range(7) for v in range(u + 1, 7) if (u, v) != (0, 6))]
    order = [0, 5, 3, 6, 1, 4, 2]
    pairs = sorted((order[u], order[v]) for u, v in pairs)
    boxes = draw(layered(pairs), Settings(effort=0)).placement.boxes
    assert sum(boxes[v][1] > boxes[u][1] for u, v in pairs) == 1


@pytest.mark.parametrize("direction", [EAST, NORTH, WEST, SOUTH])
def test_an_edge_that_skips_a_node_goes_round_it_by_the_sides(direction):
    nodes = [Node((20, 20))] * 3
    outcome = draw(layered([(0, 1), (1, 2), (0, 2)], direction, nodes), Settings())
    assert outcome.bends <= 2 and not outcome.crossings and outcome.optimal


@pytest.mark.parametrize("direction", [EAST, NORTH, WEST, SOUTH])
def test_end_labels_stay_nearer_their_own_end(direction):
    pairs = [(0, 1), (0, 2), (0, 3), (4, 1), (4, 3), (1, 5), (0, 5)]
    edges = [Edge(*pair, ends=(End(label=(10, 8)), End(label=(10, 8)))) for pair in pairs]
    diagram = layered(pairs, direction, [Node((80, 80))] * 6, edges)
    placement = draw(diagram, Settings()).placement
    for e, route in enumerate(placement.routes):
        for kind, own, other in (("tail", route[0], route[-1]), ("head", route[-1], route[0])):
            left, bottom, right, top = placement.labels[kind, e]
            middle = complex(left + right, bottom + top) / 2
            assert abs(middle - complex(*own)) < abs(middle - complex(*other))


def test_an_edge_that_stops_on_a_frame_comes_from_before_all_of_it():
    nodes = [BOX._replace(group=0)] * 3 + [BOX]
    edges = [Edge(0, 1), Edge(1, 2), Edge(3, 2, ends=(End(), End(frame=0)))]
    diagram = layered([edge[:2] for edge in edges], SOUTH, nodes, edges, [Group(padding=4)])
    placement = draw(diagram, Settings()).placement
    assert placement.boxes[3][1] > placement.frames[0][3] == placement.routes[2][-1][1]


def test_wide_ranks_are_broken_up_to_meet_a_limit():
    pairs = [(0, v) for v in range(1, 7)] + [(v, 7) for v in range(1, 7)]
    free = draw(layered(pairs), Settings())
    narrow = draw(layered(pairs), Settings(Goal(max_width=free.width // 2)))
    assert narrow.width <= free.width // 2 and not narrow.placement.unmet[2:]
    assert all(narrow.placement.boxes[v][3] < narrow.placement.boxes[u][1] for u, v in pairs)


def test_a_long_chain_needs_no_deep_recursion():
    outcome = draw(layered([(v, v + 1) for v in range(1200)]), Settings(effort=0))
    assert (outcome.width, outcome.bends) == (40, 0)


@pytest.mark.parametrize("graph", [nx.complete_graph(200), nx.complete_bipartite_graph(90, 90)])
def test_a_dense_graph_is_refused_before_any_order_is_tried(graph, monkeypatch):
    monkeypatch.delattr(plans, "searched_orders")
    with pytest.raises(InputError, match="limit"):
        draw(layered(list(graph.edges)), Settings())
