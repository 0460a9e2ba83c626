"""Small drawings with one fault each, beside their mended twins."""

from dataclasses import replace
from typing import NamedTuple

import pytest

from nx_orthocompact.model.compass import EAST, NORTH, SOUTH
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Placement, Port, Unmet
from nx_orthocompact.model.layering import Layering, Precedence, Rank
from nx_orthocompact.model.verify import BadDrawing, far_labels, losses, verify

BOX = Node((40, 40))
LEFT, RIGHT = (0, 0, 40, 40), (200, 0, 240, 40)
TEXT = 10, 6


class Case(NamedTuple):
    diagram: Diagram
    bad: Placement
    mended: Placement
    fault: str
    loss: Unmet | None = None  # the report that excuses the fault, if one does


def diagram_of(edges, nodes=(BOX, BOX), groups=(), **more):
    return Diagram(nodes, edges, groups, spacing=16, edge_spacing=8, label_spacing=2, **more)


def level(*heights, labels=None, frames=()):
    """Straight edges from the left box to the right one."""
    return Placement([LEFT, RIGHT], [[(40, y), (200, y)] for y in heights], labels or {}, frames)


def routed(*routes, boxes=(LEFT, RIGHT), **more):
    return Placement(boxes, routes, **more)


def standing(*corners):
    return Placement([(x, y, x + 40, y + 40) for x, y in corners], [])


def text_at(x, y):
    return x, y, x + TEXT[0], y + TEXT[1]


def to_head(end, **more):
    return diagram_of([Edge(0, 1, ends=(End(), end))], **more)


def layered(count, nodes=None, **said):
    return diagram_of([], nodes or [BOX] * count, layering=Layering(SOUTH, **said))


def over_the_top(height):
    return [(20, 40), (20, height), (220, height), (220, 40)]


def with_step(height):
    return [(40, 20), (100, 20), (100, 20 + height), (200, 20 + height)]


ENDS = {
    "the wrong side of a port": Case(
        to_head(End((Port(NORTH),))),
        level(20),
        routed(over_the_top(60)),
        "misses its head port",
        Unmet("head port", 0),
    ),
    "the wrong row of a port": Case(
        diagram_of([Edge(0, 1, ends=(End((Port(EAST, (28, 34)),)), End()))]),
        level(27),
        level(28),
        "misses its tail port",
        Unmet("tail port", 0),
    ),
    "no room for the arrowhead": Case(
        to_head(End(room=12)),
        routed(over_the_top(51)),
        routed(over_the_top(52)),
        "arrowhead",
        Unmet("edge gap", 0),
    ),
    "the very corner": Case(to_head(End()), level(40), level(39), "corner", Unmet("edge gap", 0)),
    "within the inset": Case(
        to_head(End(), nodes=[BOX, BOX._replace(inset=(0, 9))]),
        level(8),
        level(9),
        "corner of node 1",
        Unmet("edge gap", 0),
    ),
    "off a diamond's tip": Case(
        to_head(End(), nodes=[BOX, BOX._replace(kind="diamond")]),
        level(21),
        level(20),
        "tips",
        Unmet("tip", 0),
    ),
    "past the frame": Case(
        to_head(End(frame=0), nodes=[BOX, BOX._replace(group=0)], groups=[Group()]),
        level(20, frames=[(190, -10, 250, 50)]),
        routed([(40, 20), (190, 20)], frames=[(190, -10, 250, 50)]),
        "does not stop on the frame",
    ),
    "two ends in one point": Case(
        diagram_of([Edge(0, 1)] * 2),
        routed([(40, 20), (200, 20)], with_step(10)),
        level(20, 30),
        "edge 0 runs into edge 1",
    ),
    "two ends in one corner": Case(
        diagram_of([Edge(0, 1)] * 2),
        routed(
            [(40, 40), (100, 40), (100, 20), (200, 20)], [(40, 40), (40, 60), (220, 60), (220, 40)]
        ),
        routed([(40, 20), (200, 20)], over_the_top(60)),
        "corner",
    ),
}

# Two edges that each turn once, towards opposite corners of the page.
CORNERS = diagram_of([Edge(0, 1), Edge(2, 3)], [Node()] * 4)


def corner_to_corner(gap):
    routes = [(-50, 0), (0, 0), (0, -50)], [(50, gap), (gap, gap), (gap, 50)]
    return routed(*routes, boxes=[route[k] * 2 for route in routes for k in (0, -1)])


SPAN = End((Port(EAST, (16, 24)),)), End()
LINES = {
    "two edges 1 apart": Case(
        diagram_of([Edge(0, 1)] * 2), level(20, 21), level(20, 28), "too near", Unmet("edge gap", 1)
    ),
    "two ends too near in one span": Case(
        diagram_of([Edge(0, 1, ends=SPAN)] * 2, port_spacing=4),
        level(20, 23),
        level(20, 24),
        "too near",
        Unmet("edge gap", 0),
    ),
    "thick lines that merge": Case(
        diagram_of([Edge(0, 1, width=10)] * 2),
        level(10, 20),
        level(10, 28),
        "too near",
        Unmet("edge gap", 0),
    ),
    "an edge 1 from a point": Case(
        diagram_of([Edge(0, 1)], [BOX, BOX, Node()]),
        replace(level(20), boxes=[LEFT, RIGHT, (99, 21, 99, 21)]),
        replace(level(20), boxes=[LEFT, RIGHT, (99, 28, 99, 28)]),
        "node 2 is too near edge 0",
        Unmet("edge gap", 0),
    ),
    "a bend 1 short of the next": Case(
        to_head(End()), routed(with_step(1)), routed(with_step(8)), "bends", Unmet("edge gap", 0)
    ),
    "a bend 1 short of another edge's": Case(
        CORNERS, corner_to_corner(1), corner_to_corner(4), "a bend of", Unmet("edge gap", 1)
    ),
    "an edge that crosses itself": Case(
        to_head(End()),
        routed([(40, 20), (120, 20), (120, 60), (80, 60), (80, 10), (200, 10)]),
        level(20),
        "edge 0 runs into itself",
    ),
}

THIRD = 200, 100, 240, 140
FORKED = [(40, 20), (100, 20), (100, 120), (200, 120)]
APART = [(20, 40), (20, 120), (200, 120)]
SHARED = End(trunk=0)


def fan(second):
    return routed([(40, 20), (200, 20)], second, boxes=[LEFT, RIGHT, THIRD])


def in_and_out(hub, end=SHARED, **more):
    edges = [Edge(0, 1, ends=(end, End())), Edge(2, 0, ends=(End(), end))]
    return diagram_of(edges, [hub, BOX, BOX], **more)


TRUNKS = {
    "an edge in and an edge out": Case(
        in_and_out(BOX, End(trunk=0, may_part=True)),
        fan(FORKED[::-1]),
        fan(APART[::-1]),
        "share a trunk",
    ),
    "ends that must meet": Case(
        diagram_of([Edge(0, v, ends=(SHARED, End())) for v in (1, 2)], [BOX] * 3),
        fan(APART),
        fan(FORKED),
        "does not meet",
        Unmet("trunk", 1),
    ),
}


def nested(title):
    frames = [(-50, -50, 90, 90), (-20, -20, 60, 60)]
    return Placement([LEFT], [], {("group", 0): title}, frames)


NESTED = diagram_of([], [BOX._replace(group=1)], [Group(label=TEXT), Group(parent=0)])
FRAMES = {
    "an edge 1 from a frame": Case(
        to_head(End(), nodes=[BOX, BOX, BOX._replace(group=0)], groups=[Group()]),
        routed(
            [(40, 20), (200, 20)],
            boxes=[LEFT, RIGHT, (99, 40, 139, 80)],
            frames=[(90, 21, 150, 90)],
        ),
        routed(
            [(40, 20), (200, 20)],
            boxes=[LEFT, RIGHT, (99, 40, 139, 80)],
            frames=[(90, 28, 150, 90)],
        ),
        "too near the frame",
        Unmet("edge gap", 0),
    ),
    "a title in another frame": Case(
        NESTED, nested(text_at(0, 48)), nested(text_at(0, 78)), "titles"
    ),
    "a title outside its frame": Case(
        NESTED, nested(text_at(0, 98)), nested(text_at(0, 78)), "titles"
    ),
}


def labelled(**places):
    return level(20, labels={(kind, 0): text_at(x, 22) for kind, x in places.items()})


def captioned(x, other=RIGHT):
    return Placement([LEFT, other], [], {("node", 0): text_at(x, 10)})


NAMED = End(label=TEXT)
CAPTIONED = diagram_of([], [BOX._replace(label=TEXT), BOX])
LABELS = {
    "500 from its edge": Case(
        diagram_of([Edge(0, 1, label=TEXT)]),
        level(20, labels={("edge", 0): text_at(100, 520)}),
        labelled(edge=100),
        "far from its edge",
        Unmet("edge label", 0),
    ),
    "head and tail swapped": Case(
        diagram_of([Edge(0, 1, ends=(NAMED, NAMED))]),
        labelled(tail=180, head=50),
        labelled(tail=50, head=180),
        "not by its end",
    ),
    "the head's label at the tail": Case(
        to_head(NAMED), labelled(head=50), labelled(head=115), "head label", Unmet("head label", 0)
    ),
    "the middle label before the tail's": Case(
        diagram_of([Edge(0, 1, ends=(NAMED, End()), label=TEXT)]),
        labelled(tail=80, edge=50),
        labelled(tail=50, edge=80),
        "tail label",
        Unmet("tail label", 0),
    ),
    "beside another node": Case(
        CAPTIONED, captioned(188), captioned(42), "far from it", Unmet("node label", 0)
    ),
    "nearer to another node": Case(
        CAPTIONED,
        captioned(48, (60, 0, 100, 40)),
        captioned(42, (60, 0, 100, 40)),
        "node 1 is too near label",
        Unmet("node label", 0),
    ),
}

PINNED = [BOX._replace(pin=(0, 0)), BOX._replace(pin=(200, 0))]
FROM_ONE = [Precedence(0, 1), Precedence(0, 2)]
SAID = {
    "a node that grew": Case(
        diagram_of([], [BOX]),
        Placement([(0, 0, 41, 40)], []),
        standing((0, 0)),
        "grown",
        Unmet("size", 0),
    ),
    "a flow that must hold": Case(
        diagram_of([Edge(0, 1, flow=2)], flow=SOUTH),
        level(20),
        routed([(20, 0), (20, -30)], boxes=[LEFT, (0, -70, 40, -30)]),
        "flow",
        Unmet("flow", 0),
    ),
    "a source that is not alone": Case(
        layered(2, ranks=[Rank([0], "source")]),
        standing((0, 0), (60, 0)),
        standing((0, 0), (60, -50)),
        "rank",
        Unmet("rank", 0),
    ),
    "a sink that is not alone": Case(
        layered(2, ranks=[Rank([0], "sink")]),
        standing((0, 0), (60, 0)),
        standing((0, 0), (60, 50)),
        "rank",
        Unmet("rank", 0),
    ),
    "an ordering outside any rank": Case(
        layered(3, precedences=FROM_ONE, orders=[[1, 2]]),
        standing((0, 99), (60, 0), (0, 10)),
        standing((0, 99), (0, 0), (60, 10)),
        "order",
        Unmet("order", 2),
    ),
    "a flat edge in a rank": Case(
        layered(2, precedences=[Precedence(0, 1)], ranks=[Rank([0, 1])]),
        standing((60, 0), (0, 0)),
        standing((0, 0), (60, 0)),
        "order",
        Unmet("order", 1),
    ),
    "a flat edge without a span": Case(
        layered(2, precedences=[Precedence(0, 1, span=0)]),
        standing((60, 0), (0, 0)),
        standing((60, 0), (0, -60)),
        "order",
        Unmet("order", 1),
    ),
    "the flow with a pin": Case(
        diagram_of(
            [Edge(0, 1)],
            [PINNED[0], BOX],
            layering=Layering(SOUTH, [Precedence(0, 1, edge=0)], gap=99),
        ),
        level(20),
        routed([(20, 0), (20, -30)], boxes=[LEFT, (0, -70, 40, -30)]),
        "flow",
        Unmet("flow", 0),
    ),
    "a gap beside one that is reported": Case(
        diagram_of([Edge(0, 1)] * 4, PINNED),
        replace(level(5, 6, 30, 31), unmet=[Unmet("edge gap", 0)]),
        replace(level(5, 6, 20, 31), unmet=[Unmet("edge gap", 0)]),
        "edge 2 is too near edge 3",
        Unmet("edge gap", 3),
    ),
    "nodes too near beside two that are reported": Case(
        diagram_of([], [BOX] * 4),
        replace(standing((0, 0), (41, 0), (0, 99), (41, 99)), unmet=[Unmet("node gap", 0)]),
        replace(standing((0, 0), (41, 0), (0, 99), (56, 99)), unmet=[Unmet("node gap", 0)]),
        "node 2 is too near node 3",
        Unmet("node gap", 2),
    ),
}

CASES = ENDS | LINES | TRUNKS | FRAMES | LABELS | SAID


def naming(placement, *more):
    return replace(placement, unmet=[*placement.unmet, *more])


@pytest.mark.parametrize("name", CASES)
def test_the_fault_is_refused_and_its_mended_twin_accepted(name):
    case = CASES[name]
    verify(case.diagram, case.mended)
    with pytest.raises(BadDrawing, match=case.fault):
        verify(case.diagram, case.bad)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if case.loss])
def test_only_a_report_on_its_own_node_or_edge_excuses_a_loss(name):
    diagram, bad, _, fault, loss = CASES[name]
    verify(diagram, naming(bad, loss))
    assert loss in losses(diagram, bad)
    with pytest.raises(BadDrawing, match=fault):
        verify(diagram, naming(bad, loss._replace(at=9)))


@pytest.mark.parametrize(
    "name",
    [
        "past the frame",
        "two ends in one point",
        "an edge that crosses itself",
        "an edge in and an edge out",
        "a title in another frame",
    ],
)
def test_no_report_excuses_a_false_picture(name):
    with pytest.raises(BadDrawing):
        losses(CASES[name].diagram, CASES[name].bad)


def test_swapped_labels_are_both_far_from_their_ends():
    diagram, bad, mended, *_ = CASES["head and tail swapped"]
    assert far_labels(diagram, bad) == [Unmet("tail label", 0), Unmet("head label", 0)]
    assert far_labels(diagram, mended) == []
    verify(diagram, naming(bad, *far_labels(diagram, bad)))


def test_the_label_of_an_end_may_stand_beside_a_later_segment_or_after_a_long_trunk():
    stepped = routed(
        [(40, 20), (50, 20), (50, 30), (200, 30)], labels={("tail", 0): text_at(60, 32)}
    )
    verify(diagram_of([Edge(0, 1, ends=(NAMED, End()))]), stepped)
    edges = [
        Edge(0, 1, ends=(SHARED._replace(label=TEXT), End())),
        Edge(0, 2, ends=(SHARED, End())),
    ]
    late = fan([(40, 20), (150, 20), (150, 120), (200, 120)])
    verify(diagram_of(edges, [BOX] * 3), replace(late, labels={("tail", 0): text_at(160, 22)}))


def test_in_and_out_share_a_line_at_a_junction_or_where_edges_have_no_direction():
    verify(in_and_out(BOX._replace(kind="junction"), End()), fan(FORKED[::-1]))
    verify(in_and_out(BOX, directed=False), fan(FORKED[::-1]))


def test_forks_to_either_side_of_a_trunk_may_be_1_apart():
    diagram = diagram_of([Edge(0, v, ends=(End(look=0), End())) for v in (1, 2, 3)], [BOX] * 4)
    routes = [(40, 20), (200, 20)], FORKED, [(40, 20), (101, 20), (101, -80), (200, -80)]
    assert verify(diagram, routed(*routes, boxes=[LEFT, RIGHT, THIRD, (200, -100, 240, -60)])) == 0
