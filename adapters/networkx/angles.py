"""The paper's form of a shape: an embedding, the angles at the nodes, and left and right bends."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import accumulate
from typing import Any

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.networkx.inspection import add_shaped_edge, check_shape
from nx_orthocompact.model.compass import EAST, LETTERS
from nx_orthocompact.model.errors import ShapeError

HalfEdge = tuple[Hashable, Hashable]


def from_angles(
    embedding: Graph | Mapping[Any, Sequence[Any]],
    angles: Mapping[tuple[Any, Any], int],
    bends: Mapping[tuple[Any, Any], str] | None = None,
    *,
    east: tuple[Any, Any] | None = None,
) -> Graph:
    """A shaped graph from an orthogonal representation as the literature writes it.

    Parameters
    ----------
    embedding : networkx.PlanarEmbedding or dict
        The neighbours of each node in clockwise order.
    angles : dict
        For ``(u, v)``, the angle at `u` from the edge to `v` clockwise to the next edge: 90, 180,
        270 or 360. One angle of each node may be left out, as the others settle it.
    bends : dict, optional
        For ``(u, v)``, the turns on the way from `u` to `v`, such as ``"LR"``.
    east : pair of nodes, optional
        ``(u, v)`` for an edge that leaves `u` eastwards. By default it is the first edge of each
        component.

    Returns
    -------
    networkx.Graph
        With ``shape`` and ``shape_from`` on every edge. It has passed `check_shape`.

    Examples
    --------
    >>> embedding = {"a": ["b", "c"], "b": ["c", "a"], "c": ["a", "b"]}
    >>> angles = {("a", "c"): 90, ("b", "a"): 90, ("c", "b"): 90}
    >>> G = oc.from_angles(embedding, angles, {("b", "c"): "L"})
    >>> oc.layout(G)
    {'a': (0, 0), 'b': (1, 0), 'c': (0, 1)}
    """
    order = _clockwise(embedding)
    for name, table in ("angles", angles), ("bends", bends or {}):
        if not isinstance(table, Mapping):
            raise ShapeError(f"{name} must be a dict by pair of nodes, not {type(table).__name__}")
    east = (east[0], east[1]) if isinstance(east, list) and len(east) == 2 else east
    halves = {(u, v) for u in order for v in order[u]}
    for name, given in ("angles", angles), ("bends", bends or {}), ("east", [east] if east else []):
        for key in given:
            if not isinstance(key, Hashable) or key not in halves:
                raise ShapeError(f"{name} names {key!r}, which is not an edge of the embedding")
    offsets = {u: _offsets(u, order[u], angles) for u in order}

    graph: Graph = nx.Graph()
    graph.add_nodes_from(order)
    heading: dict[Hashable, int] = {}  # of each node's first edge
    for root, first in [*([east] if east else []), *((u, order[u][0]) for u in order if order[u])]:
        if root in heading:
            continue
        heading[root], reached = (EAST + offsets[root][first]) % 4, [root]
        for u in reached:
            for v in order[u]:
                turns = _turns(u, v, bends or {})
                shape = list(accumulate(turns, initial=heading[u] - offsets[u][v]))
                arrival = (shape[-1] + 2 + offsets[v][u]) % 4
                if v not in heading:
                    heading[v] = arrival
                    reached.append(v)
                if heading[v] != arrival:
                    raise ShapeError(
                        f"a face beside edge {(u, v)!r} does not close; its angles and bends "
                        "must add up to one full turn"
                    )
                if not graph.has_edge(u, v):
                    add_shaped_edge(graph, u, v, "".join(LETTERS[d % 4] for d in shape))
    check_shape(graph)
    return graph


def _clockwise(embedding: Graph | Mapping[Any, Sequence[Any]]) -> dict[Hashable, list[Hashable]]:
    if isinstance(embedding, nx.PlanarEmbedding):
        embedding = embedding.get_data()
    if not isinstance(embedding, Mapping) or not all(
        isinstance(around, Iterable) for around in embedding.values()
    ):
        raise ShapeError("the embedding must be a PlanarEmbedding, or a dict of neighbour lists")
    order = {u: list(around) for u, around in embedding.items()}
    for u, around in order.items():
        if len(around) > 4:
            raise ShapeError(f"node {u!r} has {len(around)} edges, but only four sides")
        for v in around:
            if v == u or around.count(v) > 1:
                raise ShapeError(
                    f"edge {(u, v)!r} is a loop or is there twice; "
                    "build such a graph with add_shaped_edge"
                )
            if u not in order.get(v, ()):
                raise ShapeError(f"node {u!r} has the neighbour {v!r}; add {u!r} to those of {v!r}")
    return order


def _offsets(u: Hashable, around: list[Hashable], angles: Mapping[Any, int]) -> dict[Hashable, int]:
    """For each neighbour, the right angles clockwise from the node's first edge."""
    given = [angles.get((u, v)) for v in around]
    if given.count(None) > 1:
        raise ShapeError(f"node {u!r} lacks {given.count(None)} angles; only one may be left out")
    for v, angle in zip(around, given):
        if angle not in (None, 90, 180, 270, 360):
            raise ShapeError(f"the angle at {(u, v)!r} is {angle!r}; use 90, 180, 270 or 360")
    total = sum(angle or 0 for angle in given)
    if around and (total >= 360 if None in given else total != 360):
        raise ShapeError(f"the angles round node {u!r} do not add up to 360")
    quarters = [int(angle or 360 - total) // 90 for angle in given]
    return dict(zip(around, accumulate(quarters, initial=0)))


def _turns(u: Hashable, v: Hashable, bends: Mapping[HalfEdge, str]) -> list[int]:
    """The bends from u to v, a left one as 1."""
    ways = []
    for half, sign in ((u, v), 1), ((v, u), -1):
        if half in bends:
            given = bends[half] or ""
            text = "".join(map(str, given)) if isinstance(given, Iterable) else str(given)
            letters = "".join(text.split()).upper()
            if letters.strip("LR"):
                raise ShapeError(f"edge {half!r} has the bends {bends[half]!r}; use L and R")
            ways.append([sign if letter == "L" else -sign for letter in letters[::sign]])
    if ways and ways[0] != ways[-1]:
        raise ShapeError(f"the bends of {(u, v)!r} and of {(v, u)!r} disagree; give them once")
    return ways[0] if ways else []
