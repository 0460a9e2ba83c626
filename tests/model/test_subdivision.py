import itertools

import brute
import pytest

from nx_orthocompact.model.diagram import Diagram, Edge, Node
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.subdivision import subdivide


def diagram(*edges):
    nodes = [Node()] * (1 + max(max(u, v) for u, v, _ in edges))
    return Diagram(nodes, [Edge(u, v, tuple(map("ENWS".index, shape))) for u, v, shape in edges])


def test_bends_become_vertices_after_the_nodes():
    shape, paths = subdivide(diagram((0, 1, "ENE"), (1, 1, "ENWS")))
    assert (shape.size, paths) == (7, [[0, 2, 3, 1], [1, 4, 5, 6, 1]])


@pytest.mark.parametrize(
    ("edges", "message"),
    [
        ([(0, 1, "E"), (2, 0, "W")], "east side of node 0 is used twice, by edges 0 and 1"),
        ([(0, 0, "ENESW")], "both ends of edge 0"),
        ([(0, 1, "EW")], "edge 0 doubles back"),
        ([(0, 1, "NN")], "edge 0 repeats"),
        ([(0, 1, "E"), (1, 2, "")], "edge 1 has no shape"),
        ([(0, 1, "E"), (1, 2, "E"), (2, 0, "E")], "edges 0, 1, 2 lead east and never west"),
        ([(0, 1, "E"), (1, 0, "W")], "run the same way.*relax"),
        ([(0, 1, "ENWS"), (1, 0, "ENWS")], "does not close unless edges cross.*relax"),
    ],
)
def test_faults_are_named(edges, message):
    with pytest.raises(Fault, match=message):
        subdivide(diagram(*edges))


def test_the_check_passes_just_the_shapes_that_can_be_drawn():
    ends, passed = [(0, 1), (1, 2), (2, 3), (3, 0), (1, 4), (4, 5), (5, 2)], 0
    for letters in itertools.product("ENWS", repeat=len(ends) - 1):
        edges = [(u, v, letter) for (u, v), letter in zip(ends, ("E", *letters))]
        try:
            subdivide(diagram(*edges))
            accepted = True
        except Fault:
            accepted = False
        assert accepted == brute.fits([(*edge, 1) for edge in edges], 3, 3), edges
        passed += accepted
    assert passed
