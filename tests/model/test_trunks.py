"""Trunks as edges, and the way back."""

from nx_orthocompact.model.compass import EAST, NORTH
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Placement, Port, Unmet
from nx_orthocompact.model.trunks import Branching, branched, tipped
from nx_orthocompact.model.verify import verify

SHARED = End(trunk=0), End()
FAN = Diagram([Node()] * 4, [Edge(0, v, ends=SHARED) for v in (1, 2, 3)])
POINTS = [(0, 0), (2, 3), (4, -3), (6, 0)]
ROUTES = [[(0, 0), (2, 0), (2, 3)], [(0, 0), (4, 0), (4, -3)], [(0, 0), (6, 0)]]


def placed(points, routes, **more):
    return Placement([p + p for p in points], routes, **more)


def test_routes_are_cut_where_they_fork_and_joined_again():
    branching, pieces = branched(FAN, placed(POINTS, ROUTES))
    assert pieces.boxes[4:] == [(2, 0, 2, 0), (4, 0, 4, 0)]
    assert pieces.routes == [
        [(2, 0), (2, 3)],
        [(4, 0), (4, -3)],
        [(4, 0), (6, 0)],
        [(0, 0), (2, 0)],
        [(2, 0), (4, 0)],
    ]
    assert [edge[:2] for edge in branching.diagram().edges] == [
        *[(4, 1), (5, 2), (5, 3)],
        *[(0, 4), (4, 5)],
    ]
    assert branching.joined(pieces) == placed(POINTS, ROUTES, frames=(), unmet=[])


def test_an_edge_needs_a_stretch_of_its_own():
    twins = Diagram([Node()] * 2, [Edge(0, 1, ends=SHARED)] * 2)
    assert branched(twins, placed([(0, 0), (5, 0)], [[(0, 0), (5, 0)]] * 2)) is None


def test_a_trunk_takes_the_most_that_its_edges_ask():
    ports = (Port(NORTH),)
    edges = [
        Edge(0, 1, min_length=3, ends=(End(ports, 9), End()), label=(5, 5)),
        Edge(2, 0, ends=(End(), End(room=4)), width=2),
    ]
    branching = Branching(Diagram([Node()] * 3, edges))
    branching.add_trunk(0, [(0, 0), (1, 1)])
    first, second, trunk = branching.diagram().edges
    assert trunk == Edge(0, 3, min_length=3, ends=(End(ports, 9), End()), width=2)
    assert (first[:2], first.label, second[:2]) == ((3, 1), (5, 5), (2, 3))


def test_a_fork_lies_in_a_frame_only_if_an_edge_stays_there():
    nodes = [Node(group=0), Node(group=0), Node(), Node()]
    branching = Branching(Diagram(nodes, FAN.edges, [Group()]))
    inner = branching.add_trunk(0, [(0, 0), (1, 0), (2, 0)])
    branching.add_trunk(inner, [(1, 0), (2, 0)])
    assert [node.group for node in branching.diagram().nodes[4:]] == [0, -1]


def test_what_is_unmet_is_said_of_whole_edges():
    ends = End((Port(NORTH),), trunk=0), End()
    edges = [Edge(0, v, ends=ends, flow=2 if v < 3 else -2) for v in (1, 2, 3)]
    branching, pieces = branched(Diagram(FAN.nodes, edges, flow=EAST), placed(POINTS, ROUTES))
    unmet = [Unmet("tail port", 3), Unmet("flow", 0), Unmet("size", 4)]
    whole = branching.joined(Placement(pieces.boxes, pieces.routes, unmet=unmet))
    assert sorted(whole.unmet) == [Unmet("flow", 2), *(Unmet("tail port", e) for e in range(3))]


def test_a_diamond_has_tips_for_four_edges_and_a_junction_for_any():
    nodes = [Node(kind="junction"), Node(kind="diamond"), Node(kind="diamond")]
    assert tipped(Diagram(nodes, [Edge(0, 1)] * 4 + [Edge(0, 2)] * 5)) == {0, 1}


def test_a_member_whose_port_differs_from_that_of_its_trunk_is_reported():
    edges = [Edge(0, v, ends=(End((Port(v // 3),), trunk=0), End())) for v in (1, 2, 3)]
    branching, pieces = branched(Diagram(FAN.nodes, edges), placed(POINTS, ROUTES))
    assert branching.joined(pieces).unmet == [Unmet("tail port", 2)]


def test_a_comb_of_many_teeth_is_cut_and_joined():
    """Work that is quadratic in the teeth would take minutes here."""
    count = 6000
    points = [(0, 0), *((2 * v, 3) for v in range(1, count + 1))]
    routes = [[(0, 0), (x, 0), (x, y)] for x, y in points[1:]]
    comb = Diagram([Node()] * len(points), [Edge(0, v + 1, ends=SHARED) for v in range(count)])
    branching, pieces = branched(comb, placed(points, routes))
    assert len(branching.trunks[count - 1, 0]) == count - 1
    assert branching.joined(pieces).routes == routes
    assert verify(comb, placed(points, routes)) == 0
