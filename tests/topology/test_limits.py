import networkx as nx
import pytest

import nx_orthocompact as oc
from nx_orthocompact.topology import blocks, limits


def test_a_dense_graph_is_refused_before_any_search(monkeypatch):
    monkeypatch.delattr(blocks, "minimize")
    graph = nx.complete_graph(200)
    with pytest.raises(nx.NetworkXException, match=r"too dense.*20,000 crossings"):
        oc.layout(graph)
    assert not nx.get_node_attributes(graph, "pos")


def test_crossings_are_counted_with_the_edges_that_run_side_by_side():
    graph = nx.MultiGraph([*nx.complete_graph(5).edges] * 150)
    with pytest.raises(nx.NetworkXException, match="too dense"):
        oc.compact(graph, effort=0)


def test_too_many_edges_are_refused(monkeypatch):
    monkeypatch.setattr(limits, "MAX_EDGES", 9)
    assert oc.compact(nx.path_graph(10), effort=0).crossings == 0
    with pytest.raises(nx.NetworkXException, match="has 10 edges, and the limit is 9"):
        oc.compact(nx.path_graph(11))


def test_a_sparse_tangle_is_refused_too():
    with pytest.raises(nx.NetworkXException, match="too dense"):
        oc.compact(nx.gnm_random_graph(1200, 4000, seed=1))
