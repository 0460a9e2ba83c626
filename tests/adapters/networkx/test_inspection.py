import random
from itertools import pairwise

import brute
import networkx as nx
import pytest
from judge import check_drawing, letters

import nx_orthocompact as oc


def test_kitty_pairs_name_nodes_and_bends():
    # Two squares that overlap at a corner: vertices 2 and 6 are the reflex ones.
    graph = brute.as_graph(brute.cycle("CCRCCCRC"))
    assert [set(pair) for pair in oc.kitty_pairs(graph)] == [{2, 6}]
    graph.add_edge(1, 3, shape=graph[1][2]["shape"] + graph[2][3]["shape"])
    graph.remove_node(2)
    assert [set(pair) for pair in oc.kitty_pairs(graph)] == [{((1, 3), 1), 6}]
    assert oc.compact(graph).kitty_corners == 2


def test_questions_about_a_shape_need_one():
    for ask in oc.check_shape, oc.kitty_pairs, oc.kernelize, oc.boxes:
        with pytest.raises(oc.InputError, match="shape"):
            ask(nx.cycle_graph(4))


def test_a_bad_shape_adds_no_edge():
    graph = nx.Graph()
    with pytest.raises(oc.ShapeError):
        oc.add_shaped_edge(graph, 1, 2, "EW")
    assert not graph


@pytest.mark.parametrize("seed", range(4))
def test_boxes_are_those_of_brute_force(seed):
    edges = brute.random_cycle(random.Random(seed), 3)
    expected = brute.boxes(edges)
    assert oc.boxes(brute.as_graph(edges)) == expected


@pytest.mark.parametrize("seed", range(4))
def test_a_drawing_of_the_kernel_lifts_to_the_whole_cycle(seed):
    sides = [edge[2] for edge in brute.cycle("CC" + "CCRR" * (5 + seed) + "CRCC")]
    graph = nx.MultiGraph()
    for v in range(len(sides) // 2):
        oc.add_shaped_edge(graph, v, (v + 1) % (len(sides) // 2), "".join(sides[2 * v : 2 * v + 2]))
    kernel = oc.kernelize(graph)
    lifted = oc.lift(graph, oc.compact(kernel))
    check_drawing(graph, lifted)
    assert len(kernel) < len(sides) and lifted.area == oc.compact(graph).area


def test_only_a_cycle_has_a_kernel_and_only_its_drawing_lifts():
    with pytest.raises(oc.InputError, match="node 'a' has degree 1"):
        oc.kernelize(nx.DiGraph([("a", "b", {"shape": "E"})]))
    square = brute.as_graph(brute.cycle("CCCC", [3, 1, 3, 1]))
    for wrong in nx.path_graph(2), nx.cycle_graph(4):
        with pytest.raises(oc.InputError, match="kernelize"):
            oc.lift(square, oc.compact(wrong))


def in_the_papers_form(drawing):
    leaving = {}
    for (u, v), route in drawing.routes.items():
        leaving[u, v], leaving[v, u] = letters(route), letters(route[::-1])
    heading = {half: "ESWN".index(shape[0]) for half, shape in leaving.items()}
    order = {u: [v for w, v in sorted(heading, key=heading.get) if w == u] for u in drawing.pos}
    angles = {
        (u, v): 90 * ((heading[u, w] - heading[u, v] - 1) % 4 + 1)
        for u, around in order.items()
        for v, w in zip(around, around[1:] + around[:1])
    }
    bends = {
        half: "".join("L" if a + b in "ENWSE" else "R" for a, b in pairwise(shape))
        for half, shape in leaving.items()
    }
    return order, angles, bends, next(half for half in leaving if leaving[half][0] == "E")


@pytest.mark.parametrize("graph", [nx.complete_graph(4), nx.octahedral_graph(), nx.star_graph(3)])
def test_the_papers_form_gives_the_same_shape(graph):
    drawing = oc.compact(graph, effort=0)
    order, angles, bends, east = in_the_papers_form(drawing)
    embedding = nx.PlanarEmbedding()
    embedding.set_data(order)
    for given in order, embedding:
        again = oc.compact(oc.from_angles(given, angles, bends, east=east))
        for (u, v), route in drawing.routes.items():
            assert letters(again.routes.get((u, v)) or again.routes[v, u][::-1]) == letters(route)


@pytest.mark.parametrize(
    ("angles", "bends", "words"),
    [
        ({}, {}, "does not close"),
        ({("a", "c"): 45}, {}, "use 90"),
        ({("a", "b"): 90}, {}, "round node 'a'"),
        ({("a", "z"): 90}, {}, "not an edge"),
        ({}, {("b", "c"): "X"}, "use L and R"),
        ({}, {("b", "c"): "L", ("c", "b"): "L"}, "disagree"),
        ({}, {("b", "c"): "LLLLL"}, "does not close"),
    ],
)
def test_faults_in_the_papers_form(angles, bends, words):
    embedding = {"a": ["b", "c"], "b": ["c", "a"], "c": ["a", "b"]}
    with pytest.raises(oc.ShapeError, match=words):
        oc.from_angles(embedding, {("a", "c"): 90, ("b", "a"): 90, ("c", "b"): 90} | angles, bends)


@pytest.mark.parametrize("ask", [oc.check_shape, oc.kitty_pairs, oc.kernelize])
def test_a_question_about_a_shape_needs_one(ask):
    with pytest.raises(oc.ShapeError, match="give every edge one"):
        ask(nx.cycle_graph(4))


def test_lift_needs_a_drawing_and_not_positions():
    graph = nx.DiGraph([(0, 0, {"shape": "ENWS"})])
    with pytest.raises(oc.InputError, match="needs a drawing"):
        oc.lift(graph, oc.layout(oc.kernelize(graph)))


@pytest.mark.parametrize(
    "bad", [{"embedding": {0: 1}}, {"angles": None}, {"bends": {(0, 1): 1}}, {"east": [0]}], ids=str
)
def test_from_angles_names_an_argument_of_the_wrong_form(bad):
    with pytest.raises(oc.ShapeError, match=next(iter(bad))):
        oc.from_angles(**{"embedding": {0: [1], 1: [0]}, "angles": {}} | bad)


def test_boxes_allow_for_the_sizes_of_nodes():
    pos = {0: (0, 0), 1: (7, 0)}
    assert list(oc.boxes(nx.path_graph(2), pos=pos, node_size=(4, 2), spacing=1)) == [(9, 2)]
