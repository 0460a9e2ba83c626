import networkx as nx
import pytest
from judge import check_drawing, letters

import nx_orthocompact as oc

BACK = dict(zip("ENWS", "WSEN"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("labels", [None, (30, 12)])
def test_two_way_edges_between_opposite_ports_run_straight(labels):
    graph, ports = nx.DiGraph([(3, "free")]), {}
    for u, v, way in (0, 1, "E"), (1, 2, "N"), (2, 3, "W"), (3, 0, "S"), (1, 4, "E"):
        ports |= {(u, v): (way, BACK[way]), (v, u): (BACK[way], way)}
    graph.add_edges_from(ports)
    drawing = oc.compact(graph, ports=ports, node_size=(60, 40), edge_label_size=labels)
    check_drawing(graph, drawing)
    assert all(letters(drawing.routes[edge]) == way for edge, (way, _) in ports.items())
