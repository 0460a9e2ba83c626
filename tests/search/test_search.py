import os
import subprocess
import sys
from dataclasses import replace

import networkx as nx
import pytest
from furnished import check_fields, placed, random_diagram
from judge import check_drawing

import nx_orthocompact as oc
from nx_orthocompact.model.settings import Clock, Settings
from nx_orthocompact.orthogonal.kandinsky import cheapest_turns
from nx_orthocompact.search import shapes
from nx_orthocompact.search.shapes import choose_shape
from nx_orthocompact.sketch.embedding import embed


def drawn(graph, effort=1, **options):
    drawing = oc.compact(graph, effort=effort, time_limit=None, **options)
    check_drawing(graph, drawing)
    return drawing


def aspect(drawing):
    short, long = sorted((drawing.width + 1, drawing.height + 1))
    return long / short


@pytest.mark.parametrize("seed", range(30))
def test_the_chosen_shape_keeps_every_field_and_adds_no_crossing(seed):
    diagram = random_diagram(seed, most=7)
    first = embed(diagram, Settings(effort=0))
    plain, instance = (choose_shape(diagram, first, Settings(effort=e)) for e in (0, 1))
    assert check_fields(diagram, placed(instance)) == (instance.crossings, instance.bends)
    assert instance.crossings <= plain.crossings


def test_effort_shrinks_drawings_without_more_bends():
    graphs = [nx.random_labeled_tree(24, seed=seed) for seed in range(4)]
    for graph in graphs:
        graph.add_edges_from([(0, 1), (2, 3), (4, 5)])
    first, best = ([drawn(graph, effort) for graph in graphs] for effort in (0, 2))
    assert sum(d.area for d in best) <= 0.7 * sum(d.area for d in first)
    assert sum(d.bends for d in best) <= sum(d.bends for d in first)


@pytest.mark.parametrize(("depth", "h_tree"), [(5, 14 * 6), (7, 30 * 14)])
def test_a_binary_tree_is_no_larger_than_its_h_tree(depth, h_tree):
    drawing = drawn(nx.balanced_tree(2, depth), 4 if depth < 6 else 1)
    assert drawing.area <= h_tree and drawing.bends == 0


def test_trees_that_hang_on_a_cycle_are_packed_too():
    graph = nx.balanced_tree(2, 8)
    graph.add_edge(1, 2)
    assert drawn(graph).area <= 5 * len(graph)
    assert drawn(graph, objective="height").height <= 45


def test_a_cycle_lies_flat_if_it_must():
    drawing = drawn(nx.cycle_graph(30), max_height=1)
    assert (drawing.width, drawing.bends) == (14, 0)


def test_a_grid_is_drawn_as_one():
    drawing = drawn(nx.grid_2d_graph(5, 5))
    assert (drawing.width, drawing.height, drawing.bends) == (4, 4, 0)


def test_a_star_has_straight_rays():
    drawing = drawn(nx.star_graph(20), 2)
    assert (drawing.width, drawing.height, drawing.bends) == (6, 6, 0)


@pytest.mark.parametrize(
    "graph",
    [nx.path_graph(200), nx.cycle_graph(200), nx.ladder_graph(40), nx.grid_2d_graph(3, 50)],
    ids=["path", "cycle", "ladder", "band"],
)
def test_a_strip_is_folded(graph):
    drawing = drawn(graph)
    assert aspect(drawing) <= 3 and drawing.area <= 2 * len(graph)


def test_a_short_chain_keeps_to_its_flow():
    drawing = drawn(nx.path_graph(5, nx.DiGraph), 4, flow="right", node_size=(9, 3), spacing=3)
    assert (drawing.width, drawing.height) == (5 * 9 + 4 * 3, 3)


def test_the_goal_steers_the_shape():
    tree = nx.balanced_tree(2, 4)
    assert drawn(tree, objective="height").height <= 2
    assert drawn(tree, objective="width").width <= 2
    assert drawn(tree, max_width=3).width <= 3
    assert drawn(nx.ladder_graph(30), max_height=1).width == 29
    drawing = drawn(nx.ladder_graph(30), max_width=20, max_height=5)
    assert drawing.width <= 20 and drawing.height <= 5


@pytest.mark.parametrize("seed", range(4))
def test_no_node_grows_for_the_sake_of_area(seed):
    graph = nx.MultiGraph([(0, 1)] * 3 + [(1, 2)] * 3)
    drawing = drawn(graph, 2, node_size=(40, 4), edge_spacing=8, seed=seed, objective="height")
    assert set(drawing.sizes.values()) == {(40, 4)}


@pytest.mark.parametrize("seed", range(4))
def test_a_sketch_loses_no_crossing_and_no_bearing_to_the_search(seed):
    graph = nx.connected_watts_strogatz_graph(12, 4, 0.3, seed=seed)
    pos = nx.spring_layout(graph, seed=seed)

    def kept(at):
        steps = [
            [(at[v][k] - at[u][k], pos[v][k] - pos[u][k]) for k in (0, 1)] for u, v in graph.edges
        ]
        return sum(sum(new * old for new, old in step) > 0 for step in steps)

    first, best = (drawn(graph, effort, pos=pos) for effort in (0, 2))
    assert best.crossings == first.crossings
    assert kept(best.pos) >= kept(first.pos) >= 0.9 * len(graph.edges)


def test_a_shape_is_found_when_the_time_is_up():
    diagram = replace(random_diagram(3), sketch=None)
    settings = Settings(clock=Clock(0))
    instance = choose_shape(diagram, embed(diagram, settings), settings)
    assert check_fields(diagram, placed(instance)) == (instance.crossings, instance.bends)


def test_every_process_draws_the_same():
    program = (
        "import networkx as nx, nx_orthocompact as oc;"
        "print(oc.compact(nx.florentine_families_graph(), effort=1, time_limit=None).routes)"
    )
    env = {**os.environ, "PYTHONHASHSEED": "1"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=env, text=True)
    assert printed.strip() == str(drawn(nx.florentine_families_graph()).routes)


def test_a_small_graph_gets_no_more_shapes_than_a_larger_one(monkeypatch):
    made = []
    monkeypatch.setattr(
        shapes, "cheapest_turns", lambda *args: made.append(1) or cheapest_turns(*args)
    )
    counts = []
    for nodes in (3, 10, 40):
        made.clear()
        drawn(nx.cycle_graph(nodes), 4, node_size=(30, 10), spacing=10)
        counts.append(len(made))
    assert 1 < counts[0] < counts[1] == counts[2] <= 10
