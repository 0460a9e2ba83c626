import math
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest

import nx_orthocompact as oc

pytestmark = pytest.mark.filterwarnings("error")

FORK = nx.DiGraph([("a", "b"), ("a", "c")])
UNEVEN = {"a": (0, 0), "b": (50, 200), "c": (200, 30)}


@pytest.mark.parametrize("seed", range(30))
def test_rows_come_in_the_order_of_their_numbers(seed):
    rng = Random(seed)
    graph = nx.gnm_random_graph(8, rng.randrange(13), seed, directed=bool(seed % 2))
    numbers = {v: rng.choice([-3, 0, 0.5, 2, 10]) for v in graph if rng.random() < 0.75}
    sizes = {v: (rng.choice([20, 60]), rng.choice([20, 80])) for v in graph}
    pos = oc.compact(graph, ranks=numbers, node_size=sizes, flow="right", effort=0).pos
    for u, v in combinations(numbers, 2):
        assert np.sign(pos[u][0] - pos[v][0]) == np.sign(numbers[u] - numbers[v])


def test_an_attribute_may_hold_text_or_be_blank():
    graph = nx.path_graph("abcde", nx.DiGraph)
    nx.set_node_attributes(graph, {"a": "10", "b": np.int64(9), "c": math.nan, "d": ""}, "layer")
    pos = oc.compact(graph, ranks="layer").pos
    assert pos["a"][1] < pos["b"][1] > pos["c"][1] > pos["d"][1] > pos["e"][1]


@pytest.mark.parametrize(
    ("ranks", "said"),
    [
        ({"a": "top"}, "node 'a' the layer 'top'"),
        ({"a": ["b"]}, "node 'a' the layer"),
        ({"a": math.inf}, "node 'a' the layer"),
        ({"z": 1}, "'z', which is not a node"),
        ("layer", "no node has an attribute"),
        ([1, 2, 2], "go in a dict"),
    ],
)
def test_bad_numbers_are_refused(ranks, said):
    with pytest.raises(oc.InputError, match=said):
        oc.compact(FORK, ranks=ranks)


@pytest.mark.parametrize("options", [{}, {"fixed": ["b", "c"]}, {"fixed": list(FORK)}], ids=str)
def test_a_lost_rank_is_named_at_the_callers_line(options):
    with pytest.warns(oc.LayoutWarning) as said:
        oc.layout(FORK.copy(), fit_text=True, ranks=iter([iter("bc")]), pos=UNEVEN, **options)
    assert sum("node 'c' could not stand level" in str(warning.message) for warning in said) == 1
    assert {warning.filename for warning in said} == {__file__}


def test_shapes_win_over_ranks_with_a_warning():
    graph = nx.DiGraph([("a", "b", {"shape": "N"}), ("b", "c", {"shape": "W"})])
    with pytest.warns(oc.LayoutWarning, match="rank of node 'b' could not come after"):
        oc.compact(graph, ranks={"a": 1, "b": 2})
    with pytest.warns(oc.LayoutWarning, match="node 'c' could not keep its place"):
        oc.compact(graph, ranks=[["b", "c"]])


def test_the_layered_style_keeps_ranks_beside_positions():
    pos = oc.compact(FORK, fit_text=True, ranks=[["b", "c"]], pos=UNEVEN, style="layered").pos
    assert pos["b"][1] == pos["c"][1]
