"""`compact` and `layout`: a graph goes in, and its drawing comes out."""

import dataclasses
import math
import statistics
import sys
from collections.abc import Iterable, Mapping, Sized
from typing import Any

from nx_orthocompact import pipeline
from nx_orthocompact.adapters.common.names import Graph, Names
from nx_orthocompact.adapters.common.options import (
    TIME_LIMIT,
    Flow,
    Options,
    Progress,
    Style,
    checked_length,
    start_clock,
    warn,
)
from nx_orthocompact.adapters.drawing import Drawing, Place
from nx_orthocompact.adapters.networkx import outtake, stored
from nx_orthocompact.adapters.networkx.fitting import fitted
from nx_orthocompact.adapters.networkx.intake import ElementOptions, take_in
from nx_orthocompact.adapters.networkx.layering import direction_of
from nx_orthocompact.adapters.networkx.pins import on_pins
from nx_orthocompact.adapters.networkx.ranks import rank_remarks, read_ranks
from nx_orthocompact.adapters.networkx.sketches import as_place
from nx_orthocompact.model.diagram import Outcome
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.settings import Method, Objective, collector_paused
from nx_orthocompact.pinned.tuning import MAX_PLACED

Given = str | Mapping[Any, Any] | None  # an attribute's name, or a dict
Sizes = float | tuple[float, float] | Given

# What is removed from a graph leaves no trace, so `layout` notes how many nodes and edges it had:
# on the object, and not among the attributes, which are the user's and go into files.
_COUNT = "_orthocompact_elements"


def compact(
    G: Graph,
    *,
    pos: Given = None,
    routes: Given = None,
    shape: Given = None,
    relax: bool = False,
    method: Method = "auto",
    objective: Objective = "area",
    max_width: float | None = None,
    max_height: float | None = None,
    time_limit: float | None = TIME_LIMIT,
    seed: int | None = 0,
    effort: int = Options.effort,
    node_size: Sizes = None,
    spacing: float | None = None,
    edge_spacing: float | None = None,
    corner_radius: float | None = None,
    node_label_size: Sizes = None,
    edge_label_size: Sizes = None,
    tail_label_size: Sizes = None,
    head_label_size: Sizes = None,
    group_label_size: Sizes = None,
    ports: Given = None,
    groups: Given | Iterable[Iterable[Any]] = None,
    flow: Flow | Mapping[Any, Flow] | None = None,
    style: Style = "auto",
    ranks: Given | Iterable[Iterable[Any]] = None,
    merge_edges: bool | None = None,
    fixed: Iterable[Any] | None = None,
    fit_text: bool = False,
    progress: Progress | None = None,
) -> Drawing:
    """Draw a graph with right-angled edges, in the least area that its shape allows.

    The shape comes from `pos` if that is given, else from the edge attributes ``shape`` and
    ``shape_from``; if the edges have none, one is chosen. The edge attribute ``min_length`` is
    the least length of each of an edge's segments.

    Parameters
    ----------
    G : networkx graph or pygraphviz.AGraph
        It is left as it is.
    pos, routes : dict or attribute name, optional
        An earlier drawing: the nodes' centres, and the edges' points with or without their ends.
        A right-angled drawing keeps its shape, and any other its topology and rough bearings.
        Nodes without a position are fitted in, and the others keep their arrangement.
    shape : attribute name or dict, optional
        Where the edges' shapes are, in place of the attribute ``shape``. A shape is compass letters
        such as ``"EN"``, a word such as ``"north"`` or ``"up"``, or a list of such words.
    relax : bool
        Shapes are kept as far as they can be. Edges may cross, share a side of a box, or have no
        shape. As few as possible get another shape, and a warning names them.
    method : {"auto", "fpt", "sat", "height", "heuristic"}
        How the shape is compacted.
    objective : {"area", "width", "height"}
        What is made least. Ties go to the smaller width + height, and then to short edges.
    max_width, max_height : number, optional
        Limits on the bounding box.
    time_limit : number or None
        Seconds for the whole call. At the limit the best drawing so far is returned; a first
        drawing is always finished.
    seed : int
        The same input and options give the same drawing, unless the time limit cuts in.
    effort : int
        The work spent on choosing a shape; 0 takes the first one found.
    node_size : number, pair, dict or attribute name, optional
        Boxes instead of points. A node with more than four edges grows as far as they need.
    spacing, edge_spacing : number, optional
        The least gap between two nodes, and between an edge and what runs beside it. The
        default is 1 for points, and in proportion to the boxes and labels if there are any.
    corner_radius : number, optional
        Pictures start to round a bend this far before its corner, where there is room; 0 is
        sharp. By default bends are round between boxes, most of all at a trunk, and sharp between
        points. ``Drawing.routes`` keeps the sharp corners.
    node_label_size, edge_label_size, tail_label_size, head_label_size, group_label_size : optional
        Room to keep for labels, given like `node_size`. ``Drawing.labels`` says where it is.
    ports : dict or attribute name, optional
        For an edge, a pair of ports, or a dict from its ends to their ports. A port is None for
        any side, ``"E"`` for one, ``"EW"`` for either of two, ``("E", low, high)`` for a stretch
        measured from the node's bottom or left, or ``("frame", name)`` to stop on a group's frame.
    groups : dict, list or attribute name, optional
        Sets of nodes to frame, such as ``{"outer": [1, {"inner": [2, 3]}]}``.
    flow : {"up", "down", "left", "right"} or dict, optional
        The way that edges run: each ends beyond its start, unless it closes a cycle. A dict gives
        the way for single edges.
    style : {"auto", "layered", "compact"}
        A layered drawing runs with the flow; a compact one is shaped for area and crossings
        alone. The default is layered if `flow` is one direction or `ranks` is given.
    ranks : iterable of collections, dict or attribute name, optional
        Nodes that stand level. A list or tuple also gives their order; a set does not. A dict or
        an attribute gives the number of each node's row, and rows come in the order of their
        numbers, whatever the edges say.
    merge_edges : bool, optional
        Whether edges share trunks where that cannot mislead. By default only an AGraph's do.
    fixed : iterable of nodes, optional
        These stay exactly at `pos`, at their size, and the drawing is not moved to the origin.
    fit_text : bool
        Boxes and the room for labels come from the text. Sizes that are given win.
    progress : function, optional
        Called with the best value of the objective, the lower bound and the seconds so far.
        The values are in the drawing's units, and the last call has those of the result.

    Returns
    -------
    Drawing

    Raises
    ------
    ShapeError
        If the given shape cannot be drawn.
    InputError
        If the graph or an option cannot be used, or is past a limit.
    DoesNotFit
        If it is proved that the shape does not fit `max_width` and `max_height`.
    OutOfTime
        If the time ran out before a drawing within those limits was found.

    Warns
    -----
    LayoutWarning
        For each port, flow, rank, size, gap or right-angled shape that could not be kept.

    Examples
    --------
    >>> G = nx.DiGraph()
    >>> G.add_edge("a", "b", shape="E", min_length=3)
    >>> G.add_edge("b", "a", shape="NWS")
    >>> drawing = oc.compact(G)
    >>> drawing
    <Drawing of 2 nodes and 2 edges: 3 x 1, area 3, optimal>
    >>> drawing.routes["b", "a"]
    ((3, 0), (3, 1), (0, 1), (0, 0))
    """
    options = Options(
        method=method,
        objective=objective,
        max_width=None if max_width == math.inf else max_width,
        max_height=None if max_height == math.inf else max_height,
        clock=start_clock(time_limit),
        seed=0 if seed is None else seed,
        effort=effort,
        spacing=spacing,
        edge_spacing=edge_spacing,
        corner_radius=corner_radius,
        style=style,
        merge_edges=merge_edges,
        fit_text=fit_text,
        relax=relax,
        progress=progress,
    )
    elements = ElementOptions(
        pos=pos,
        routes=routes,
        shape=shape,
        node_size=node_size,
        node_label_size=node_label_size,
        edge_label_size=edge_label_size,
        tail_label_size=tail_label_size,
        head_label_size=head_label_size,
        group_label_size=group_label_size,
        ports=ports,
        groups=groups,
        flow=flow,
        ranks=ranks,
        fixed=fixed,
    )
    if is_agraph(G):
        from nx_orthocompact.adapters import graphviz

        drawing = graphviz.compact_agraph(G, _for_graphviz(options, elements))
    else:
        # With a method or a goal of the caller's, the question is the least drawing of the shape.
        if (method, objective, max_width, max_height) == ("auto", "area", None, None):
            elements = dataclasses.replace(elements, cut=pos is not None and _was_cut(G))
        drawing = draw_graph(G, elements, options)
    if progress:
        progress(getattr(drawing, objective), drawing.lower_bound, options.clock.elapsed())
    return drawing


def layout(
    G: Graph,
    *,
    store_pos_as: str | None = "pos",
    scale: float | None = None,
    center: Iterable[float] | None = None,
    **options: Any,
) -> dict[Any, Place]:
    """Position the nodes for an orthogonal drawing, and write the drawing onto the graph.

    Nodes get ``pos``, and ``box`` as ``(left, bottom, right, top)`` if they have a size. Edges get
    ``route``, a list of points with the ends included. Room for a label is written as
    ``label_box``, groups as ``G.graph["frames"]``, and a `corner_radius` as
    ``G.graph["corner_radius"]``. On an error the graph is left as it was.

    Parameters
    ----------
    G : networkx graph or pygraphviz.AGraph
        An AGraph gets Graphviz's own attributes, ready for ``G.draw(path, prog="nop2")``.
    store_pos_as : str or None
        The name of the node attribute for positions. With None, nothing is written.
    scale, center : optional
        As in networkx: the nodes' mean goes to `center`, and the furthest coordinate lies `scale`
        from it. Routes and boxes go along. With neither, the drawing stays on its grid.
        With `fixed` nodes they are not used, as in ``nx.spring_layout``.
    **options
        Those of `compact`.

    Returns
    -------
    dict
        The centre ``(x, y)`` of each node.

    Examples
    --------
    >>> G = nx.DiGraph([("a", "b", {"shape": "EN"})])
    >>> oc.layout(G)
    {'a': (0, 0), 'b': (1, 1)}
    >>> G.edges["a", "b"]["route"]
    [(0, 0), (1, 0), (1, 1)]
    """
    if scale is not None:
        scale = checked_length("scale", scale)
    middle = None if center is None else as_place(center)
    if center is not None and middle is None:
        raise InputError(f"center must be two numbers, not {center!r}")
    if not isinstance(store_pos_as, str | None) or store_pos_as == "box":
        raise InputError(f"store_pos_as must be None or a name but 'box', not {store_pos_as!r}")
    if is_agraph(G) and (scale or middle or store_pos_as not in ("pos", None)):
        raise InputError("an AGraph is laid out in points under 'pos'; leave out scale and center")

    drawing = compact(G, **options)
    if (scale or middle) and options.get("fixed") is not None:
        warn("scale and center are not used, since they would move the fixed nodes")
    elif drawing.pos and (scale or middle):
        drawing = _rescaled(drawing, scale, middle or (0, 0))
    if store_pos_as is not None and drawing._look.dot is not None:
        from nx_orthocompact.adapters import graphviz

        graphviz.store_agraph(G, drawing._look.dot)
    elif store_pos_as is not None:
        with collector_paused(len(G)):
            stored.store(G, drawing, store_pos_as)
        setattr(G, _COUNT, len(drawing.pos) + len(drawing.routes))
    return dict(drawing.pos)


def draw_graph(graph: Graph, elements: ElementOptions, options: Options) -> Drawing:
    """`compact` for a networkx graph, with its options already gathered."""
    with collector_paused(len(graph) if isinstance(graph, Sized) else 0):
        return _drawn(graph, elements, options)


def _drawn(graph: Graph, elements: ElementOptions, options: Options) -> Drawing:
    names = Names(graph)
    ranks = read_ranks(names, elements.ranks)
    if elements.ranks is not None:
        elements = dataclasses.replace(elements, ranks=ranks)
    given, elements = elements, fitted(names, elements, options)
    diagram, unit, groups, sizes, gaps, pins = take_in(names, elements, options)
    look = dataclasses.replace(
        stored.look_of(graph, names, sizes),
        spacing=gaps.nodes,
        gap=gaps.edges,
        arrow=gaps.arrow,
        corner_radius=options.corner_radius,
    )
    asked, goal = {names.nodes[i]: size for i, size in sizes.items()}, options.objective
    fixed = {names.nodes[i]: place for i, place in pins.items()}

    def attempt(options: Options) -> tuple[Outcome, Drawing]:
        with names.in_errors():
            outcome = pipeline.draw(diagram, options.settings(unit))
        drawing = outtake.drawing_of(outcome, names.nodes, names.edges, groups, unit, goal, look)
        if fixed:
            drawing = on_pins(drawing, fixed, unit)
        if not unit.exact:
            drawing = outtake.trimmed(drawing, asked, unit, goal, fixed)
        return outcome, drawing

    limits = options.max_width, options.max_height
    # Trimming takes up to a step off each border, so a drawing that much larger may still fit.
    slack = 0 if unit.exact else unit.length(2)
    wide, high = (limit and limit + slack for limit in limits)
    outcome, drawing = attempt(dataclasses.replace(options, max_width=wide, max_height=high))
    sides = zip((drawing.width, drawing.height), limits)
    if slack and any(limit and side > limit for side, limit in sides):
        outcome, drawing = attempt(options)
    if pins and not (sizes or options.spacing or options.edge_spacing):
        outcome = outtake.without_gaps(outcome)  # they were only a guess at the positions' scale
    outtake.warn_of_unmet(outcome, diagram, names, names.by_node("node_size", given.node_size))
    direction = direction_of(diagram, given.flow)
    for remark in rank_remarks(ranks, direction, diagram, outcome.placement, names):
        warn(remark)
    return drawing


def _rescaled(drawing: Drawing, scale: float | None, center: Place) -> Drawing:
    x, y = (statistics.fmean(axis) for axis in zip(*drawing.pos.values()))
    reach = max(max(abs(p[0] - x), abs(p[1] - y)) for p in drawing.pos.values())
    factor = scale / reach if scale and reach else 1.0
    return outtake.moved(drawing, factor, (center[0] - x * factor, center[1] - y * factor))


def _was_cut(graph: Graph) -> bool:
    count = getattr(graph, _COUNT, 0)
    return 0 < count <= MAX_PLACED and len(graph) + graph.number_of_edges() < count


def is_agraph(graph: object) -> bool:
    # Whoever holds an AGraph has imported pygraphviz already.
    return isinstance(graph, getattr(sys.modules.get("pygraphviz"), "AGraph", ()))


def _for_graphviz(options: Options, elements: ElementOptions) -> Options:
    for name, asked in vars(elements).items():
        if asked is not None and not (name in ("flow", "shape") and isinstance(asked, str)):
            raise InputError(f"an AGraph says this in its own attributes; leave out {name}")
    words: dict[str, Any] = {"flow": elements.flow, "shape": elements.shape}
    return dataclasses.replace(options, **words)
