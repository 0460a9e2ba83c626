"""First drawings of a biconnected simple graph, which return their crossings as in `growth`."""

import math
from collections.abc import Mapping, Sequence

import networkx as nx
import numpy as np

from nx_orthocompact.model.graphs import distances
from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.growth import grow_like, insert_all
from nx_orthocompact.topology.plane import Plane
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import Rules


def embed(rules: Rules, edges: Sequence[int]) -> Plane | None:
    """A drawing of these edges without crossings, if there is one."""
    node = rules.node
    if len(edges) > max(3, 3 * rules.nodes - 6):
        return None
    darts = {}
    curves: list[list[int]] = [[] for _ in range(rules.ghost + 1)]
    for i, edge in enumerate(edges):
        u, v = node[2 * edge : 2 * edge + 2]
        darts[u, v], darts[v, u], curves[edge] = 2 * i, 2 * i + 1, [2 * i]
    graph: nx.Graph[int] = nx.empty_graph(rules.nodes)
    graph.add_edges_from((node[2 * edge], node[2 * edge + 1]) for edge in edges)
    _, embedding = nx.check_planarity(graph)
    if not isinstance(embedding, nx.PlanarEmbedding):
        return None
    rotation = [[darts[v, w] for w in embedding.neighbors_cw_order(v)] for v in graph]
    return Plane.of(rules.nodes, rotation, curves)


def _neighbours(rules: Rules, edges: Sequence[int]) -> list[list[int]]:
    neighbours: list[list[int]] = [[] for _ in range(rules.nodes)]
    for edge in edges:
        u, v = rules.node[2 * edge : 2 * edge + 2]
        neighbours[u].append(v)
        neighbours[v].append(u)
    return neighbours


def _detour(neighbours: list[list[int]], u: int, v: int) -> int:
    """The length of a shortest other path between the ends of an edge, unless that is long."""
    near = [{u}, {v}]
    rims = [set(neighbours[u]) - {v}, set(neighbours[v]) - {u}]
    length = 2
    while length < tuning.LONG_DETOUR and rims[0].isdisjoint(rims[1]):
        side = len(rims[1]) < len(rims[0])
        if len(rims[side]) > 100:
            break
        near[side] |= rims[side]
        rims[side] = {x for w in rims[side] for x in neighbours[w]} - near[side] - {u, v}
        length += 1
    return length


def detours(rules: Rules, edges: Sequence[int]) -> dict[int, int]:
    neighbours = _neighbours(rules, edges)
    return {edge: _detour(neighbours, *rules.node[2 * edge : 2 * edge + 2]) for edge in edges}


def _by_detour(router: Router, lengths: Mapping[int, int]) -> tuple[list[int], list[int], int]:
    """A spanning tree, the other edges from the short cycles up, and how many are on those."""
    detour = {edge: length + router.rng.random() for edge, length in lengths.items()}
    parts: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    tree: list[int] = []
    chords: list[int] = []
    for edge in sorted(detour, key=detour.__getitem__):
        u, v = router.rules.node[2 * edge : 2 * edge + 2]
        (chords if parts[u] == parts[v] else tree).append(edge)
        parts.union(u, v)
    router.work += 30 * len(detour)
    return tree, chords, sum(detour[edge] < tuning.LONG_DETOUR for edge in chords)


def from_subgraph(
    lengths: Mapping[int, int], router: Router, edges: Sequence[int], limit: int
) -> int:
    """Embed a planar subgraph and insert the other edges.

    The subgraph is a spanning tree and as many edges as will fit, from the short cycles up: in a
    graph that is nearly planar, the edges to blame are mostly those without a short way round.
    """
    rules = router.rules
    tree, chords, _ = _by_detour(router, lengths)
    low, high, plane = 0, len(chords), None
    # Where thousands of edges are left over anyway, more tests are not worth their time.
    while high - low > 1 + max(len(chords) // 200, (len(chords) - high - 2000) // 2):
        middle = (low + high) // 2
        router.work += tuning.TEST_WORK * (len(tree) + middle)
        if trial := embed(rules, tree + chords[:middle]):
            low, plane = middle, trial
        else:
            high = middle
    plane = plane or embed(rules, tree)
    assert plane, "a tree is planar"
    router.plane = plane
    return insert_all(router, chords[low:], limit)


def from_layout(
    lengths: Mapping[int, int], router: Router, edges: Sequence[int], limit: int
) -> int:
    """Follow a layout by pivot MDS (Brandes and Pich), which finds the overall form of a mesh."""
    rules = router.rules
    tree, chords, short = _by_detour(router, lengths)
    # A few edges between distant parts would fold the mesh over.
    neighbours = _neighbours(rules, tree + chords[:short] if short > 0.8 * len(chords) else edges)
    columns = [distances(neighbours, router.rng.randrange(rules.nodes))]
    while len(columns) < min(tuning.PIVOTS, rules.nodes):
        columns.append(distances(neighbours, int(np.min(columns, axis=0).argmax())))
    squares = np.array(columns, dtype=float).T ** 2
    squares -= squares.mean(axis=0)
    squares -= squares.mean(axis=1, keepdims=True)
    axes = np.linalg.eigh(squares.T @ squares)[1][:, -2:]
    at = [complex(x, y) for x, y in (squares @ (axes * np.sign(axes[0] + 1e-9))).round(3).tolist()]
    at = [z + complex(router.rng.random(), router.rng.random()) for z in at]
    step = {
        owner: at[rules.node[owner ^ 1]] - at[rules.node[owner]]
        for edge in edges
        for owner in (2 * edge, 2 * edge + 1)
    }
    angle = {owner: math.atan2(z.imag, z.real) / math.tau for owner, z in step.items()}
    router.work += 100 * len(edges)
    return grow_like(router, edges, limit, angle, lambda edge: abs(step[2 * edge]))
