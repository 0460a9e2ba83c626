import copy
import warnings
from itertools import combinations, pairwise, product
from random import Random

import networkx as nx
import pytest
from judge import check_drawing, letters

import nx_orthocompact as oc

BACK = dict(zip("ENWS", "WSEN"))
BOXES = {"node_size": (60, 30)}


def shaped(edges, kind=nx.DiGraph):
    return kind([(u, v, {"shape": way}) for u, v, way in edges])


def relaxed(graph, **options):
    """The drawing, and the edges that lost their shapes, which a warning must name."""
    before = copy.deepcopy(graph)
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        drawing = oc.compact(graph, relax=True, **options)
    assert nx.utils.graphs_equal(graph, before)
    check_drawing(graph, drawing)
    shapes = {e: graph.edges[e].get("shape") for e in graph.edges}
    changed = [e for e, way in shapes.items() if way and letters(drawing.routes[e]) != way]
    text = " ".join(str(warning.message) for warning in said)
    assert all(f"{e!r} runs {letters(drawing.routes[e])}" in text for e in changed)
    assert text.count(" runs ") == len(changed) and "reshaped" not in text
    return drawing, changed


def rooms(rng, side, count):
    """A map on a grid, and how often its exits cross there."""
    cells, graph = rng.sample(list(product(range(side), repeat=2)), count), nx.DiGraph()
    runs = [], []
    for k, way in enumerate("EN"):
        for u, v in pairwise(sorted(cells, key=lambda p: (p[1 - k], p[k]))):
            if u[1 - k] == v[1 - k] and rng.random() < 0.8:
                exits = [(u, v, way), (v, u, BACK[way])][: rng.randint(1, 2)]
                graph.update(shaped(exits))
                runs[k].extend([(u, v)] * len(exits))
    crossings = sum(a[0] < c[0] < b[0] and c[1] < a[1] < d[1] for (a, b), (c, d) in product(*runs))
    return graph, crossings


@pytest.mark.parametrize("options", [{}, BOXES], ids=["points", "boxes"])
def test_a_sound_map_keeps_every_exit_and_crosses_less_than_its_grid(options):
    ours = on_grid = 0
    for seed in range(10):
        graph, crossings = rooms(Random(seed), 7, 26)
        drawing, changed = relaxed(graph, effort=1, **options)
        assert not changed
        ours, on_grid = ours + drawing.crossings, on_grid + crossings
    assert ours < on_grid


def can_be_straight(edges):
    """No side leads to two rooms, and no room lies beyond itself."""
    ahead = {(u, way, v) for u, v, way in edges} | {(v, BACK[way], u) for u, v, way in edges}
    if len({exit[:2] for exit in ahead}) < len(ahead):
        return False
    for way, level in ("E", "N"), ("N", "E"):
        lines = nx.utils.UnionFind()
        for u, _, v in (exit for exit in ahead if exit[1] == level):
            lines.union(u, v)
        order = nx.DiGraph([(lines[u], lines[v]) for u, own, v in ahead if own == way])
        if not nx.is_directed_acyclic_graph(order):
            return False
    return True


@pytest.mark.parametrize("seed", range(16))
def test_no_more_edges_change_than_brute_force_needs(seed):
    rng = Random(seed)
    pairs = rng.sample([(u, v) for u in range(6) for v in range(6) if u != v], 9)
    edges = [(u, v, rng.choice("ENWS")) for u, v in pairs]
    most = next(k for k in range(9, 0, -1) if any(map(can_be_straight, combinations(edges, k))))
    assert len(relaxed(shaped(edges), method="heuristic")[1]) <= 9 - most


@pytest.mark.parametrize("seed", range(18))
def test_any_shapes_give_a_clean_drawing(seed):
    rng, graph = Random(seed), nx.empty_graph(7, nx.MultiDiGraph)
    for _ in range(10):
        way, turn = "", rng.randrange(4)
        for _ in range(rng.choice([0, 1, 1, 1, 2, 3, 5])):
            way, turn = way + "ENWS"[turn], (turn + rng.choice([1, 3])) % 4
        graph.add_edge(rng.randrange(7), rng.randrange(7), shape=way or None)
    options = [{}, BOXES | {"edge_label_size": (30, 10)}, BOXES | {"groups": [[0, 1, 2]]}][seed % 3]
    drawing, _ = relaxed(graph, effort=0, method="heuristic", **options)
    assert drawing.routes == relaxed(graph, effort=0, method="heuristic", **options)[0].routes


def test_a_bridge_crosses_a_road():
    ring = [("w", "n", "NE"), ("n", "e", "ES"), ("e", "s", "SW"), ("s", "w", "WN")]
    graph = shaped([*ring, ("w", "e", "E"), ("s", "n", "N")])
    with pytest.raises(oc.ShapeError, match=r"cross.*relax"):
        oc.compact(graph)
    drawing, changed = relaxed(graph)
    assert (drawing.crossings, drawing.width, drawing.height, changed) == (1, 2, 2, [])


def test_a_one_way_exit_gives_way_to_a_two_way_one_and_leaves_by_its_side():
    edges = [("a", "b", "E"), ("b", "a", "W"), ("b", "c", "E"), ("c", "b", "W"), ("c", "a", "N")]
    drawing, changed = relaxed(shaped(edges), **BOXES)
    assert changed == [("c", "a")] and letters(drawing.routes["c", "a"])[0] == "N"


def test_stairs_take_the_free_side():
    graph = shaped([("hall", "a", "E"), ("hall", "b", "N"), ("hall", "c", "W"), ("hall", 0, None)])
    assert letters(relaxed(graph, **BOXES)[0].routes["hall", 0]) == "S"


def test_an_edge_without_a_shape_closes_a_ring_straight():
    graph = shaped([(0, 1, "E"), (1, 2, "N"), (2, 3, "W"), (3, 4, "W"), (4, 0, None)])
    assert relaxed(graph)[0].bends <= 1


def test_a_long_side_has_straight_exits_to_two_rooms():
    graph = shaped([("hall", "a", "E"), ("hall", "b", "E")])
    assert not relaxed(graph, node_size={"hall": (60, 120), "a": 30, "b": 30})[1]
    assert len(relaxed(graph)[1]) == 1


def test_a_port_wins_over_a_shape():
    drawing, changed = relaxed(shaped([(0, 1, "E")]), ports={(0, 1): ("N", None)}, **BOXES)
    assert changed == [(0, 1)] and letters(drawing.routes[0, 1])[0] == "N"


def test_a_box_that_grows_for_labels_is_named():
    graph = shaped([(0, 1, "E")] * 3, nx.MultiDiGraph)
    with pytest.warns(oc.LayoutWarning, match="larger than its node_size"):
        drawing = oc.compact(graph, relax=True, edge_label_size=(40, 20), **BOXES)
    assert check_drawing(graph, drawing) == (0, 0)


def test_strict_shapes_are_drawn_as_without_relax():
    graph = shaped([(0, 1, "SENW"), (1, 2, "NW"), (2, 3, "SW")])
    assert relaxed(graph)[0].routes == oc.compact(graph).routes


def test_a_planar_graph_with_one_shape_has_no_crossing():
    graph = nx.DiGraph(list(nx.grid_2d_graph(6, 6).edges))
    graph.edges[(0, 0), (0, 1)]["shape"] = "N"
    drawing, changed = relaxed(graph, **BOXES)
    assert not changed and not drawing.crossings


def test_a_dense_graph_is_refused():
    with pytest.raises(oc.InputError, match="too dense"):
        oc.compact(shaped((u, v, "E") for u, v in combinations(range(80), 2)), relax=True)
