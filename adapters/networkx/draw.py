"""`draw`: a graph or its drawing on matplotlib axes."""

import inspect
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.networkx.api import compact
from nx_orthocompact.adapters.networkx.showing import geometry_of
from nx_orthocompact.adapters.pictures.keywords import KEYWORDS, checked

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_OPTIONS = inspect.signature(compact).parameters.keys() - KEYWORDS


def draw(G: Graph | Drawing, pos: Any = None, ax: "Axes | None" = None, **kwds: Any) -> "Axes":
    """Draw a graph with matplotlib: routes, boxes, arrows, labels and frames.

    Parameters
    ----------
    G : networkx graph or Drawing
        A graph that `layout` has written on is drawn as it stands, with any nodes and edges that
        were added since fitted in. Any other is laid out first, with `fit_text` if it has long
        names, edge labels or hubs and nothing asks for points. The graph is left as it is.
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

        The other options of `compact`, such as ``flow`` and ``fit_text``, lay the graph out anew.
        ``node_size`` and ``style`` are networkx's, and not those of `compact`.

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
    options = {key: kwds.pop(key) for key in list(kwds) if key in _OPTIONS}
    # None asks for the default, except that it lifts the time limit.
    options = {key: own for key, own in options.items() if own is not None or key == "time_limit"}
    kwds = checked(kwds)
    try:
        import matplotlib  # noqa: F401
    except ImportError as error:
        error.add_note("draw needs matplotlib: pip install 'nx-orthocompact[matplotlib]'")
        raise
    from nx_orthocompact.adapters.pictures.axes import plot

    drawing = geometry_of(G, pos, options, kwds)
    if radius is not None:
        drawing = replace(drawing, _look=replace(drawing._look, corner_radius=radius))
    return plot(drawing, ax, kwds)
