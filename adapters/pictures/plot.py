"""A drawing on matplotlib axes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.drawing import Drawing, Geometry, Place, box_of
from nx_orthocompact.adapters.networkx.api import compact
from nx_orthocompact.adapters.networkx.sketches import as_place
from nx_orthocompact.adapters.networkx.stored import recall
from nx_orthocompact.adapters.pictures.colours import colour, ink_on
from nx_orthocompact.adapters.pictures.keywords import checked, colours, each
from nx_orthocompact.adapters.pictures.painter import (
    FRAME,
    FRAME_FILL,
    LINE,
    fill_of,
    style_of,
    width_of,
)
from nx_orthocompact.adapters.pictures.scene import (
    LabelName,
    arrows_of,
    outlined,
    stage,
    texts_of,
    towards,
)
from nx_orthocompact.adapters.pictures.spots import extent, grown, hull
from nx_orthocompact.adapters.pictures.svg import INK
from nx_orthocompact.model.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.patches import Patch

_LARGEST_FIGURE = 16  # inches a side
_ENDS = "source", "target"
_WIDER = 1.12  # matplotlib's own font, against the one that is measured


def draw(G: Graph | Drawing, pos: Any = None, ax: "Axes | None" = None, **kwds: Any) -> "Axes":
    """Draw a graph with matplotlib: routes, boxes, arrows, labels and frames.

    Parameters
    ----------
    G : networkx graph or Drawing
        A graph that `layout` has written on is drawn as it stands; any other is laid out first,
        and left as it is.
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
        dict. ``connectionstyle`` has no effect, as edges follow their routes.

    Returns
    -------
    matplotlib Axes

    Examples
    --------
    >>> G = nx.petersen_graph()
    >>> pos = oc.layout(G, effort=0)
    >>> ax = oc.draw(G, pos, node_color="gold", edge_color="gray")
    >>> len(ax.texts)
    10
    """
    kwds = checked(kwds)
    try:
        from matplotlib import pyplot
    except ImportError as error:
        error.add_note("draw needs matplotlib: pip install 'nx-orthocompact[matplotlib]'")
        raise
    drawing = _geometry(G, pos)
    fresh = ax is None and not pyplot.get_fignums()
    ax = ax or pyplot.gca()
    if kwds.get("hide_ticks", True):
        ax.set_axis_off()
    if drawing.pos:
        plot = _Plot(ax, drawing, kwds, fresh)
        plot.frames()
        plot.edges()
        plot.labels(plot.nodes())
    return ax


def _geometry(graph: Any, pos: Any) -> Geometry:
    for given in graph, pos:
        if isinstance(given, Drawing):
            return given
    if not isinstance(graph, nx.Graph):
        return compact(graph)
    if pos is not None:
        return recall(graph, pos) or compact(graph, pos=pos)
    placed = all(as_place(data.get("pos")) for data in graph.nodes.values())
    return (recall(graph, "pos") if placed else None) or compact(graph)


@dataclass
class _Plot:
    ax: "Axes"
    drawing: Geometry
    kwds: Mapping[str, Any]
    fresh: bool  # the figure was made for this drawing

    def __post_init__(self) -> None:
        """Fix the axes first: markers and text are sized in points, to suit the scale."""
        drawing, kwds = self.drawing, self.kwds
        self.shown = list(kwds.get("nodelist", drawing.pos))
        if strangers := [v for v in self.shown if v not in drawing.pos]:
            raise InputError(f"nodelist names {strangers[0]!r}, which is not a node")
        if self.fresh:
            self._enlarge_figure()
        room = self.ax.get_position(original=True).transformed(self.ax.figure.transSubfigure)
        points = [side * 72 / self.ax.figure.dpi for side in (room.width, room.height)]
        spans = extent(hull([*drawing.pos.values(), *chain(*drawing.routes.values())]))
        least = min(has / (span + drawing._look.spacing) for has, span in zip(points, spans))
        self.scene = stage(drawing, self._texts(), 0.8 * least)

        margin = 8 + max(each(kwds, "margins", [0, 0])) * max(extent(self.scene.bounds()))
        bounds = grown(self.scene.bounds(), margin)
        left, bottom, right, top = (side / self.scene.scale for side in bounds)
        self.ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        fit = min(has / side for has, side in zip(points, extent(bounds)))
        self.scale = fit * self.scene.scale  # points to a unit
        self.zoom = min(fit, 1)  # points to a pixel of the scene, for marks
        area = (2 * self.scene.radius * self.zoom) ** 2
        areas = each(kwds, "node_size", [area] * len(self.shown))
        self.radii = {v: area**0.5 / 2 for v, area in zip(self.shown, areas)}

    def _enlarge_figure(self) -> None:
        """Until a pixel of the scene is near a point; text of 12 pixels then has 8 points."""
        figure: Any = self.ax.figure
        box = self.ax.get_position(original=True)
        needs = extent(stage(self.drawing, self._texts()).bounds())
        inches = (0.75 * need / 72 / share for need, share in zip(needs, (box.width, box.height)))
        sides = zip(figure.get_size_inches(), inches)
        figure.set_size_inches([max(has, min(need, _LARGEST_FIGURE)) for has, need in sides])

    def _texts(self) -> dict[LabelName, str]:
        kwds, texts = self.kwds, texts_of(self.drawing)
        if "labels" in kwds or not kwds.get("with_labels", True):
            texts = {name: text for name, text in texts.items() if name[0] != "node"}
            labels = kwds.get("labels", {}) if kwds.get("with_labels", True) else {}
            texts |= {("node", v): str(text) for v, text in labels.items() if v in self.drawing.pos}
        for edge, text in kwds.get("edge_labels", {}).items():
            texts["edge", self._edge(edge)] = str(text)
        return {name: text for name, text in texts.items() if text}

    def _edge(self, edge: Sequence[Any]) -> tuple[Any, ...]:
        """The drawing's name for an edge that may be backwards, lack its key or carry its data."""
        look = self.drawing._look
        edge = tuple(part for part in edge if not isinstance(part, Mapping))
        key = (edge[2] if len(edge) > 2 else 0,) if look.multigraph else ()
        for u, v in [edge[:2]] if look.directed else [edge[:2], edge[1::-1]]:
            if (u, v, *key) in self.drawing.routes:
                return (u, v, *key)
        raise InputError(f"{edge!r} is not an edge of the graph")

    def frames(self) -> None:
        from matplotlib.patches import Rectangle

        for frame in self.drawing.frames.values():
            self.ax.add_patch(
                Rectangle(frame[:2], *extent(frame), fc=FRAME_FILL, ec=FRAME, zorder=0)
            )

    def edges(self) -> None:
        from matplotlib.collections import LineCollection
        from matplotlib.patches import FancyArrowPatch
        from matplotlib.path import Path

        drawing, kwds, look = self.drawing, self.kwds, self.drawing._look
        listed = kwds.get("edgelist")
        edges = list(drawing.routes if listed is None else map(self._edge, listed))
        rows = [look.edges.get(edge, {}) for edge in edges]
        inks = colours(kwds, "edge_color", [colour(d.get("color")) or LINE for d in rows], "edge_")
        widths = each(kwds, "width", [max(0.6, (width_of(d) or 1.3) * self.zoom) for d in rows])
        styles = each(kwds, "style", list(map(style_of, rows)))
        if not kwds.get("arrows", look.directed):
            lines = [outlined(drawing, edge) for edge in edges]
            self.ax.add_collection(
                LineCollection(lines, colors=inks, lw=widths, ls=styles or "solid", zorder=1)
            )
            return
        ways = [arrows_of(data, True) for data in rows]
        heads = each(kwds, "arrowstyle", ["<|" * back + "-" + "|>" * forth for back, forth in ways])
        sizes = each(kwds, "arrowsize", [max(7, 17 * self.zoom)] * len(edges))
        margins = zip(*(each(kwds, f"min_{end}_margin", [0] * len(edges)) for end in _ENDS))
        for i, (edge, margin) in enumerate(zip(edges, margins)):
            arrow = FancyArrowPatch(
                path=Path(self._between_outlines(edge, ways[i], margin)),
                arrowstyle=heads[i],
                mutation_scale=sizes[i],
                color=inks[i],
                linewidth=widths[i],
                linestyle=styles[i],
                zorder=1,
            )
            self.ax.add_patch(arrow)

    def _between_outlines(
        self, edge: tuple[Any, ...], arrows: Sequence[bool], margins: Sequence[float]
    ) -> list[Place]:
        line = outlined(self.drawing, edge)
        for v, arrow, margin, end, inner in zip(edge, arrows, margins, (0, -1), (1, -2)):
            gap = max(margin, self._reach(v) if arrow else 0)
            line[end] = towards(line[end], line[inner], gap / self.scale)
        return line

    def _reach(self, v: Any) -> float:
        """How many points a node's mark reaches beyond its place in the layout."""
        if v in self.drawing._look.boxes or v not in self.radii:
            return 0
        # A point that has grown is large already, and would swallow its neighbours.
        most = self.scene.radius * self.zoom if any(self.drawing.sizes[v]) else math.inf
        return float(min(self.radii[v], most))

    def nodes(self) -> dict[Any, str]:
        """Draws the nodes, and tells their colours."""
        from matplotlib.colors import to_hex

        drawing, kwds, look, count = self.drawing, self.kwds, self.drawing._look, len(self.shown)
        fills = colours(kwds, "node_color", [fill_of(look.nodes.get(v, {})) for v in self.shown])
        rims = colours(kwds, "edgecolors", [LINE] * count)
        widths = each(kwds, "linewidths", [max(0.4, self.zoom)] * count)
        points: dict[Any, list[Any]] = {}
        markers = each(kwds, "node_shape", ["o"] * count)
        for v, marker, fill, rim, width in zip(self.shown, markers, fills, rims, widths):
            if any(drawing.sizes[v]):
                self.ax.add_patch(self._patch(v, fc=fill, ec=rim, lw=width, zorder=2))
            else:
                row = *drawing.pos[v], (2 * self.radii[v]) ** 2, fill, rim, width
                points.setdefault(marker, []).append(row)
        for marker, rows in points.items():
            x, y, areas, inside, outside, lines = map(list, zip(*rows))
            style: Any = {"edgecolors": outside, "linewidths": lines, "label": kwds.get("label")}
            self.ax.scatter(x, y, areas, inside, marker=marker, zorder=2, **style)
        # Through a fill that is mostly clear, the paper shows.
        return {v: to_hex(c) if c[3] >= 0.5 else "white" for v, c in zip(self.shown, fills)}

    def _patch(self, v: Any, **style: Any) -> "Patch":
        from matplotlib.patches import Ellipse, FancyBboxPatch, Polygon

        (x, y), size = self.drawing.pos[v], self.drawing.sizes[v]
        left, bottom, right, top = box_of(self.drawing, v)
        outline = self.drawing._look.boxes.get(v)
        if outline == "ellipse":
            return Ellipse((x, y), *size, **style)
        if outline == "diamond":
            return Polygon([(left, y), (x, bottom), (right, y), (x, top)], **style)
        pad = self._reach(v) / self.scale
        corners = f"round,pad={pad:.12f},rounding_size={pad / 2:.12f}"
        return FancyBboxPatch((left, bottom), *size, corners, **style)

    def labels(self, fills: dict[Any, str]) -> None:
        kwds = self.kwds
        for (_, owner), caption in self.scene.captions.items():
            ink = ink_on(fills[owner]) if caption.inside and owner in fills else INK
            own = {"size": caption.font * self.zoom / _WIDER, "color": ink}
            for key in "size", "color", "weight", "family":
                given = kwds.get(f"font_{key}")
                if given := given.get(owner) if isinstance(given, Mapping) else given:
                    own[key] = given
            style: dict[str, Any] = {
                "bbox": kwds.get("bbox"),
                "clip_on": kwds.get("clip_on"),
                "ha": kwds.get("horizontalalignment", "center"),
                "va": kwds.get("verticalalignment", "center"),
                **own,
            }
            x, y = (c / self.scene.scale for c in caption.at)
            self.ax.text(x, y, caption.text, parse_math=False, **style)
