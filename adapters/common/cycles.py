"""Which edges of a directed graph are let off its flow, since a cycle cannot follow one."""

from collections.abc import Sequence

import networkx as nx


def back_edges(count: int, pairs: Sequence[tuple[int, int]]) -> set[int]:
    """The indices of edges that close a cycle, in a depth-first search from the sources.

    A cycle without a source is entered at its first node, so that is where the drawing begins.
    """
    graph: nx.DiGraph[int] = nx.DiGraph()
    graph.add_nodes_from(range(count))
    graph.add_edges_from(pairs)
    graph.add_edges_from((-1, v) for v in sorted(range(count), key=lambda v: bool(graph.pred[v])))
    finished = {v: i for i, v in enumerate(nx.dfs_postorder_nodes(graph, -1 if count else None))}
    return {i for i, (tail, head) in enumerate(pairs) if finished[tail] <= finished[head]}
