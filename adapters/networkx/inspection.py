"""Building a shaped graph, and questions about its shape."""

from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import networkx as nx

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.common.names import EdgeName, Graph, Names
from nx_orthocompact.adapters.common.options import TIME_LIMIT, Options, start_clock
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.networkx.compass_words import parse_shape
from nx_orthocompact.adapters.networkx.intake import ElementOptions, take_in
from nx_orthocompact.adapters.networkx.outtake import drawing_of
from nx_orthocompact.adapters.networkx.stored import look_of
from nx_orthocompact.compaction.paper import kernel
from nx_orthocompact.model import kitty
from nx_orthocompact.model.compass import LETTERS
from nx_orthocompact.model.diagram import Diagram, Outcome, Placement
from nx_orthocompact.model.errors import InputError, ShapeError
from nx_orthocompact.model.subdivision import Subdivision, subdivide
from nx_orthocompact.model.verify import BadDrawing, verify


class Bend(NamedTuple):
    """A bend as a vertex: in a drawing, it is ``drawing.routes[edge][at]``."""

    edge: EdgeName
    at: int


def add_shaped_edge(
    G: Graph, u: Hashable, v: Hashable, shape: str | Sequence[str], **attr: Any
) -> Any:
    """Add an edge that runs from `u` to `v` in the given compass directions.

    It sets both ``shape`` and ``shape_from``, since an undirected graph forgets which end came
    first.

    Parameters
    ----------
    G : networkx graph
    u, v : nodes
    shape : str or list of str
        A letter or a word for each segment: ``"E"`` or ``"east"``, and ``"ENE"`` for two bends.
    **attr
        Other attributes, such as ``min_length``; in a multigraph also ``key``.

    Returns
    -------
    The edge's key in a multigraph, otherwise None.

    Examples
    --------
    >>> G = nx.Graph()
    >>> oc.add_shaped_edge(G, "a", "b", "EN", min_length=2)
    >>> oc.layout(G)
    {'a': (0, 0), 'b': (2, 2)}
    """
    parse_shape(shape, (u, v))
    return G.add_edge(u, v, **attr | {"shape": shape, "shape_from": u})


def check_shape(G: Graph) -> None:
    """Check, in linear time, that the edges' shapes can be drawn without crossings.

    Raises
    ------
    ShapeError
        If not. It names the node, edge or face, and says what to change.

    Examples
    --------
    >>> G = nx.DiGraph([("a", "b", {"shape": "E"}), ("a", "c", {"shape": "EN"})])
    >>> try:
    ...     oc.check_shape(G)
    ... except oc.ShapeError as error:
    ...     print(str(error)[:39])
    the east side of node 'a' is used twice
    """
    _subdivided(G)


def kitty_pairs(G: Graph) -> Iterator[tuple[Any, Any]]:
    """The pairs of kitty corners: reflex corners of one face that point at each other.

    A shape without any is turn-regular, and is compacted in linear time. There can be
    quadratically many pairs; ``Drawing.kitty_corners`` counts the corners without listing them.

    Returns
    -------
    iterator of pairs
        A corner is a node, or ``(edge, i)`` for the bend at ``drawing.routes[edge][i]``.

    Examples
    --------
    >>> G = nx.DiGraph()
    >>> for u, v, shape in ("a", "b", "SENW"), ("b", "c", "NW"), ("c", "d", "SW"):
    ...     oc.add_shaped_edge(G, u, v, shape)
    >>> len(list(oc.kitty_pairs(G))) > 0
    True
    >>> list(oc.kitty_pairs(nx.DiGraph([(0, 0, {"shape": "ENWS"})])))
    []
    """
    names, _, subdivision = _subdivided(G)
    vertices = _vertex_names(names, subdivision)
    return ((vertices[u], vertices[v]) for u, v in kitty.kitty_pairs(subdivision.shape))


def boxes(
    G: Graph,
    *,
    pos: Any = None,
    routes: Any = None,
    node_size: Any = None,
    spacing: float | None = None,
    edge_spacing: float | None = None,
    time_limit: float | None = TIME_LIMIT,
) -> list[tuple[float, float]]:
    """Every box that the shape can be drawn in, and that no other beats on both sides.

    Pick the one that fits a column or a slide, and pass it to `compact` as `max_width` and
    `max_height`. The options are those of `compact`.

    Returns
    -------
    list of (width, height)
        By rising width, and so by falling height.

    Raises
    ------
    OutOfTime
        If the whole list is not proved in time.

    Examples
    --------
    >>> G = nx.DiGraph([(0, 0, {"shape": "ENWS"})])
    >>> oc.boxes(G)
    [(1, 1)]
    """
    options = Options(clock=start_clock(time_limit), spacing=spacing, edge_spacing=edge_spacing)
    names = Names(G)
    elements = ElementOptions(pos=pos, routes=routes, node_size=node_size)
    intake = take_in(names, elements, options)
    if names.edges and pos is None and intake.diagram.edges[0].shape is None:
        raise InputError(
            "boxes belong to one shape, and these edges have none; give them shapes, "
            "or call layout(G) and then boxes(G, pos='pos')"
        )
    if not intake.unit.exact:
        raise InputError("these lengths have no common unit, so no box is proved; round them")
    with names.in_errors():
        found = pipeline.boxes(intake.diagram, options.clock)
    return [(intake.unit.length(width), intake.unit.length(height)) for width, height in found]


def kernelize(G: Graph) -> Graph:
    """Reduce a shaped cycle to one whose size depends only on its kitty corners.

    The kernel fits exactly the same boxes; `lift` makes a drawing of it one of the whole cycle.

    Returns
    -------
    networkx.Graph
        A cycle of straight edges with ``shape``, ``shape_from`` and ``min_length``. Its nodes are
        nodes of `G`, and bends as `kitty_pairs` names them.

    Raises
    ------
    InputError
        If `G` is not a cycle.

    Examples
    --------
    >>> G = nx.DiGraph()
    >>> for i, shape in enumerate("EEEENWWWWS"):
    ...     oc.add_shaped_edge(G, i, (i + 1) % 10, shape)
    >>> small = oc.kernelize(G)
    >>> sorted(small), small.edges[0, 4]["min_length"]
    ([0, 4, 5, 9], 4)
    """
    names, _, subdivision = _subdivided(G)
    small, kept = _kernel(names, subdivision)
    graph: Graph = nx.Graph()
    for tail, head, direction, length in small.shape.links:
        add_shaped_edge(graph, kept[tail], kept[head], LETTERS[direction], min_length=length)
    return graph


def lift(G: Graph, drawing: Drawing) -> Drawing:
    """From a drawing of ``kernelize(G)``, a drawing of the cycle `G` in the same box.

    Examples
    --------
    >>> G = nx.DiGraph()
    >>> for i, shape in enumerate("EEEENWWWWS"):
    ...     oc.add_shaped_edge(G, i, (i + 1) % 10, shape)
    >>> oc.lift(G, oc.compact(oc.kernelize(G)))
    <Drawing of 10 nodes and 10 edges: 4 x 1, area 4, optimal>
    """
    names, diagram, subdivision = _subdivided(G)
    small, kept = _kernel(names, subdivision)
    refusal = InputError("lift needs a drawing of kernelize(G), of points on the integer grid")
    if not isinstance(drawing, Drawing) or set(drawing.pos) != set(kept):
        raise refusal
    if any(c % 1 for p in drawing.pos.values() for c in p):
        raise refusal
    at = small.lift([(int(drawing.pos[v][0]), int(drawing.pos[v][1])) for v in kept])
    placement = Placement(
        [(x, y, x, y) for x, y in at[: len(names.nodes)]],
        [[at[v] for v in path] for path in subdivision.paths],
    )
    try:
        verify(diagram, placement)
    except BadDrawing:
        raise refusal from None
    if drawing._look.spacing != 1 or drawing._look.gap != 1 or drawing._look.boxes:
        raise refusal
    corners = [at[v] for v in kitty.kitty_corners(subdivision.shape)]
    figures = int(drawing.width), int(drawing.height), int(drawing.lower_bound), drawing.optimal
    counts = len(at) - len(names.nodes), 0
    outcome = Outcome(
        placement, *figures, len(corners), corners, *counts, drawing.method, drawing.stats
    )
    return drawing_of(outcome, names.nodes, names.edges, [], Unit(), "area", look_of(G, names, ()))


def _subdivided(graph: Graph) -> tuple[Names, Diagram, Subdivision]:
    names = Names(graph)
    diagram = take_in(names, ElementOptions(), Options()).diagram
    if diagram.edges and diagram.edges[0].shape is None:
        raise ShapeError(
            f"this is a question about a shape, and edge {names.edges[0]!r} has none; "
            "give every edge one, as add_shaped_edge does"
        )
    with names.in_errors():
        return names, diagram, subdivide(diagram)


def _vertex_names(names: Names, subdivision: Subdivision) -> list[Hashable]:
    vertices: list[Hashable] = list(names.nodes)
    for edge, path in zip(names.edges, subdivision.paths):
        vertices += (Bend(edge, at) for at in range(1, len(path) - 1))
    return vertices


def _kernel(names: Names, subdivision: Subdivision) -> tuple[kernel.Kernel, list[Hashable]]:
    with names.in_errors():
        small = kernel.kernelize(subdivision.shape)
    vertices = _vertex_names(names, subdivision)
    return small, [vertices[v] for v in small.kept]
