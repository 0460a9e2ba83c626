"""`draw`: a graph or its drawing on matplotlib axes."""

import statistics
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.drawing import Drawing, Geometry
from nx_orthocompact.adapters.networkx.api import compact
from nx_orthocompact.adapters.networkx.edits import options_after_edit
from nx_orthocompact.adapters.networkx.fitting import were_fitted
from nx_orthocompact.adapters.networkx.sketches import as_place, is_box
from nx_orthocompact.adapters.networkx.stored import recall
from nx_orthocompact.adapters.pictures.keywords import checked
from nx_orthocompact.model.rectangles import size_of

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def draw(G: Graph | Drawing, pos: Any = None, ax: "Axes | None" = None, **kwds: Any) -> "Axes":
    """Draw a graph with matplotlib: routes, boxes, arrows, labels and frames.

    Parameters
    ----------
    G : networkx graph or Drawing
        A graph that `layout` has written on is drawn as it stands, with any nodes and edges that
        were added since fitted in. Any other is laid out first. The graph is left as it is.
    pos : dict, attribute name or Drawing, optional
        Positions that the graph's routes do not belong to are taken as a sketch.
    ax : matplotlib Axes, optional
        By default the current ones. If there is no figure yet, one is made that is large enough
        for the labels to be read.
    **kwds
        As in `networkx.draw_networkx`: ``with_labels``, ``labels``, ``nodelist``, ``edgelist``,
        ``node_color``, ``node_size`` (a marker's area), ``node_shape``, ``cmap``, ``vmin``,
        ``vmax``, ``edgecolors``, ``linewidths``, ``alpha``, ``edge_color``, ``edge_cmap``,
        ``edge_vmin``, ``edge_vmax``, ``width``, ``style``, ``arrows``, ``arrowstyle``,
        ``arrowsize``, ``font_size``, ``font_color``, ``font_weight``, ``font_family``, ``bbox``,
        ``clip_on``, ``horizontalalignment``, ``verticalalignment``, ``min_source_margin``,
        ``min_target_margin``, ``label``, ``margins`` and ``hide_ticks``; and ``edge_labels``, a
        dict. ``connectionstyle`` has no effect, as edges follow their routes. ``corner_radius``
        is as in `compact`, and wins over the one that the graph was laid out with.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> G = nx.petersen_graph()
    >>> pos = oc.layout(G, effort=0)
    >>> from matplotlib.figure import Figure
    >>> ax = oc.draw(G, pos, Figure().add_subplot(), node_color="gold", edge_color="gray")
    >>> len(ax.texts)
    10
    """
    radius = Options(corner_radius=kwds.pop("corner_radius", None)).corner_radius
    kwds = checked(kwds)
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        error.add_note("draw needs matplotlib: pip install 'nx-orthocompact[matplotlib]'")
        raise
    from nx_orthocompact.adapters.pictures.axes import plot

    drawing = _geometry(G, pos)
    if radius is not None:
        drawing = replace(drawing, _look=replace(drawing._look, corner_radius=radius))
    return plot(drawing, ax, kwds)


def _geometry(graph: Any, pos: Any) -> Geometry:
    for given in graph, pos:
        if isinstance(given, Drawing):
            return given
    if not isinstance(graph, nx.Graph):
        return compact(graph)
    if pos is not None:
        return _recalled(graph, pos) or compact(graph, **{"pos": pos, **_as_before(graph, pos)})
    placed = all(as_place(data.get("pos")) for data in graph.nodes.values())
    found = _recalled(graph, "pos") if placed else None
    return found or compact(graph, **_as_before(graph, "pos"))


def _as_before(graph: Graph, pos: Any) -> dict[str, Any]:
    """The options for a graph that was edited after `layout`, and none for any other."""
    options = options_after_edit(graph, pos)
    old = {v: size_of(box) for v, box in options.get("node_size", {}).items() if is_box(box)}
    return options | ({"node_size": old, "fit_text": True} if were_fitted(graph, old) else {})


def _recalled(graph: Graph, pos: Any) -> Geometry | None:
    """The graph does not record its gaps, and between boxes a short jog would understate them."""
    found = recall(graph, pos)
    if not found or not found.pos or len(found._look.boxes) < len(found.pos):
        return found
    gap = statistics.median(map(min, found.sizes.values())) / 4
    return replace(found, _look=replace(found._look, gap=gap or found._look.gap))
