"""The main job through the public interface: components, re-layout, limits and repeatability."""

import gc
import random
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import brute
import judge
import networkx as nx
import pytest

import nx_orthocompact as oc

SQUARE = brute.cycle("CCCC")


def together(*shapes):
    return nx.disjoint_union_all([brute.as_graph(edges) for edges in shapes])


def drawn(graph, **options):
    drawing = oc.compact(graph, **options)
    judge.check_drawing(graph, drawing)
    return drawing


def test_components_interlock_and_the_whole_is_proved():
    corner, other = [(0, 1, "S", 2), (1, 2, "E", 2)], [(0, 1, "E", 1), (1, 2, "S", 1)]
    drawing = drawn(together(corner, other))
    assert (drawing.width, drawing.height, drawing.optimal) == (2, 2, True)


def test_a_packing_without_proof_is_not_called_optimal():
    rng = random.Random(1)
    drawing = oc.compact(together(*(brute.random_shape(rng, 20) for _ in range(40))))
    assert not drawing.optimal and 0 < drawing.lower_bound < drawing.area


def test_size_limits_hold_for_the_whole():
    graph = together(SQUARE, SQUARE, SQUARE, SQUARE)
    drawing = drawn(graph, max_width=3, max_height=3)
    assert (drawing.width, drawing.height) == (3, 3)
    with pytest.raises(nx.NetworkXUnfeasible):
        oc.compact(graph, max_width=3, max_height=2)


def test_no_fit_and_no_time_are_different_errors():
    graph = brute.as_graph(brute.random_cycle(random.Random(7), 20))
    least = drawn(graph)
    with pytest.raises(oc.DoesNotFit):
        oc.compact(graph, max_width=least.width - 1, max_height=least.height)
    with pytest.raises(oc.OutOfTime) as caught:
        oc.compact(graph, max_width=least.width, max_height=least.height, time_limit=1e-9)
    assert not isinstance(caught.value, nx.NetworkXUnfeasible)


def test_a_fault_in_a_later_component_names_its_own_node():
    graph = nx.DiGraph([("a", "b", {"shape": "E"}), ("x", "y", {"shape": "N"})])
    graph.add_edge("x", "z", shape="N")
    with pytest.raises(oc.ShapeError, match="north side of node 'x'"):
        oc.compact(graph)


@pytest.mark.parametrize("parts", [1, 3])
def test_a_result_laid_out_again_keeps_its_shape_and_does_not_grow(parts):
    rng = random.Random(parts)
    for _ in range(4):
        graph = together(*(brute.random_shape(rng, 30 // parts, longest=2) for _ in range(parts)))
        first = drawn(graph)
        for limit in (1e-9, 10):
            again = drawn(graph, pos=first.pos, routes=first.routes, time_limit=limit)
            assert again.area <= first.area
            assert all(
                judge.letters(again.routes[u, v]) == s for u, v, s in graph.edges(data="shape")
            )


def test_a_right_angled_drawing_keeps_its_crossings_and_lengths():
    graph = nx.Graph([("w", "e", {"min_length": 5}), ("s", "n"), ("e", "n")])
    pos = {"w": (-7.5, 0), "e": (9, 0), "s": (0, -4), "n": (0, 30)}
    drawing = drawn(graph, pos=pos, routes={("e", "n"): [(9, 0), (9, 30), (0, 30)]})
    assert (drawing.width, drawing.height, drawing.crossings, drawing.optimal) == (5, 2, 1, True)


def test_threads_do_not_disturb_each_other():
    graphs = [brute.as_graph(brute.random_cycle(random.Random(seed), 13)) for seed in range(4)]
    alone = [oc.compact(graph, time_limit=None).pos for graph in graphs]
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(lambda g: oc.compact(g, time_limit=None).pos, graphs)) == alone


SCRIPT = """
import sys, networkx as nx, nx_orthocompact as oc
def loaded():
    return {"ortools.sat", "pysat", "pygraphviz", "matplotlib"} & set(sys.modules)
assert not loaded() and "ortools" not in sys.modules
def cycle(letters):
    names = [f"v{i}" for i in range(len(letters))]
    return nx.DiGraph(zip(names, names[1:] + names[:1], ({"shape": s} for s in letters)))
assert oc.compact(cycle("ENENWSWS")).optimal and not loaded()
print(oc.layout(cycle(sys.argv[1]), time_limit=None))
print(oc.layout(nx.florentine_families_graph(), time_limit=None, effort=1))
"""


def test_easy_shapes_load_no_solver_and_every_process_draws_the_same():
    letters = "".join(edge[2] for edge in brute.random_cycle(random.Random(7), 20))
    outputs = {
        subprocess.check_output(
            [sys.executable, "-c", SCRIPT, letters], env={"PYTHONHASHSEED": seed}
        )
        for seed in ("1", "2")
    }
    assert len(outputs) == 1


def test_the_cycle_collector_is_left_as_it_was_found():
    before = gc.get_threshold()
    graphs = [brute.as_graph(brute.random_cycle(random.Random(seed), 9)) for seed in range(8)]
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(oc.compact, graphs))
    with pytest.raises(oc.ShapeError):
        oc.compact(nx.DiGraph([(0, 1, {"shape": "EW"})]))
    assert gc.isenabled() and gc.get_threshold() == before


def test_the_room_that_the_nodes_need_is_a_bound_on_the_whole():
    drawing = oc.compact(nx.empty_graph(30), node_size=10, spacing=5)
    in_a_row = 10 * (30 * 15 - 5)
    assert drawing.lower_bound == in_a_row <= drawing.area


def test_components_kept_as_sketched_are_measured_as_their_bound_is():
    graph = nx.cycle_graph(4)
    graph.add_node("inside")
    pos = {0: (0, 0), 1: (9, 0), 2: (9, 9), 3: (0, 9), "inside": (4, 4)}
    for label in [(30, 10), (10, 30)]:
        oc.layout(graph, pos=pos, edge_label_size=label)
        drawing = oc.compact(graph, pos="pos", edge_label_size=label)
        assert drawing.lower_bound <= drawing.area
