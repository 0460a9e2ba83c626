"""A drawing on matplotlib axes."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import TYPE_CHECKING, Any

import networkx as nx

from nx_orthocompact.adapters.api import compact
from nx_orthocompact.adapters.drawing import Drawing, Geometry, Place, box_of
from nx_orthocompact.adapters.names import Graph
from nx_orthocompact.adapters.pictures.colours import colour, ink_on
from nx_orthocompact.adapters.pictures.painter import FRAME, FRAME_FILL, LINE, fill_of
from nx_orthocompact.adapters.pictures.scene import LabelName, arrows_of, stage, texts_of, towards
from nx_orthocompact.adapters.pictures.spots import extent, grown, hull
from nx_orthocompact.adapters.pictures.svg import INK
from nx_orthocompact.adapters.sketches import as_place
from nx_orthocompact.adapters.stored import recall
from nx_orthocompact.representation.errors import InputError

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_KEYWORDS = frozenset(
    [
        "alpha",
        "arrows",
        "arrowsize",
        "arrowstyle",
        "cmap",
        "edge_cmap",
        "edge_color",
        "edge_labels",
        "edge_vmax",
        "edge_vmin",
        "edgecolors",
        "edgelist",
        "font_color",
        "font_family",
        "font_size",
        "font_weight",
        "hide_ticks",
        "label",
        "labels",
        "linewidths",
        "node_color",
        "node_shape",
        "node_size",
        "nodelist",
        "style",
        "vmax",
        "vmin",
        "width",
        "with_labels",
        "bbox",
        "clip_on",
        "margins",
    ]
)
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
    **kwds
        As in `networkx.draw_networkx`: ``with_labels``, ``labels``, ``nodelist``, ``edgelist``,
        ``node_color``, ``node_size`` (a marker's area), ``node_shape``, ``cmap``, ``vmin``,
        ``vmax``, ``edgecolors``, ``linewidths``, ``alpha``, ``edge_color``, ``edge_cmap``,
        ``edge_vmin``, ``edge_vmax``, ``width``, ``style``, ``arrows``, ``arrowstyle``,
        ``arrowsize``, ``font_size``, ``font_color``, ``font_weight``, ``font_family``, ``bbox``,
        ``clip_on``, ``label``, ``margins`` and ``hide_ticks``; and ``edge_labels``, a dict.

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
    if unknown := sorted(kwds.keys() - _KEYWORDS):
        raise InputError(
            f"draw has no keyword {unknown[0]!r}; those of a layout go to layout or compact"
        )
    try:
        from matplotlib import pyplot
    except ImportError as error:
        error.add_note("draw needs matplotlib: pip install 'nx-orthocompact[matplotlib]'")
        raise
    drawing = _geometry(G, pos)
    ax = ax or pyplot.gca()
    if kwds.get("hide_ticks", True):
        ax.set_axis_off()
    if drawing.pos:
        plot = _Plot(ax, drawing, kwds)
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

    def __post_init__(self) -> None:
        """Fix the axes first: markers and text are sized in points, to suit the scale."""
        drawing, kwds = self.drawing, self.kwds
        self.shown = list(kwds.get("nodelist", drawing.pos) or ())
        if strangers := [v for v in self.shown if v not in drawing.pos]:
            raise InputError(f"nodelist names {strangers[0]!r}, which is not a node")
        room = self.ax.get_position(original=True).transformed(self.ax.figure.transSubfigure)
        points = [side * 72 / self.ax.figure.dpi for side in (room.width, room.height)]
        spans = extent(hull([*drawing.pos.values(), *chain(*drawing.routes.values())]))
        least = min(has / (span + drawing._look.spacing) for has, span in zip(points, spans))
        self.scene = stage(drawing, self._texts(), 0.8 * least)

        margin = 8 + (kwds.get("margins") or 0) * max(extent(self.scene.bounds()))
        bounds = grown(self.scene.bounds(), margin)
        left, bottom, right, top = (side / self.scene.scale for side in bounds)
        self.ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        fit = min(has / side for has, side in zip(points, extent(bounds)))
        self.scale = fit * self.scene.scale  # points to a unit
        self.zoom = min(fit, 1)  # points to a pixel of the scene, for marks
        area = (2 * self.scene.radius * self.zoom) ** 2
        areas = _each(kwds.get("node_size", area), len(self.shown), "node_size")
        self.radii = {v: area**0.5 / 2 for v, area in zip(self.shown, areas)}

    def _texts(self) -> dict[LabelName, str]:
        kwds, texts = self.kwds, texts_of(self.drawing)
        if kwds.get("labels") is not None or not kwds.get("with_labels", True):
            texts = {name: text for name, text in texts.items() if name[0] != "node"}
            labels = (kwds.get("labels") or {}) if kwds.get("with_labels", True) else {}
            texts |= {("node", v): str(text) for v, text in labels.items() if v in self.drawing.pos}
        for edge, text in (kwds.get("edge_labels") or {}).items():
            texts["edge", self._edge(edge)] = str(text)
        return {name: text for name, text in texts.items() if text}

    def _edge(self, edge: Sequence[Any]) -> tuple[Any, ...]:
        """The drawing's name for an edge that may be backwards, or lack its key."""
        look = self.drawing._look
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
        own = [colour(look.edges.get(edge, {}).get("color")) or LINE for edge in edges]
        colours = _colours(kwds, "edge_color", own, "edge_")
        widths = _each(kwds.get("width", max(0.6, 1.3 * self.zoom)), len(edges), "width")
        style = kwds.get("style", "solid")
        if not (look.directed if kwds.get("arrows") is None else kwds["arrows"]):
            lines = [drawing.routes[edge] for edge in edges]
            self.ax.add_collection(
                LineCollection(lines, colors=colours, linewidths=widths, linestyles=style, zorder=1)
            )
            return
        styles = style if isinstance(style, list) else [style] * len(edges)
        sizes = _each(kwds.get("arrowsize", max(7, 17 * self.zoom)), len(edges), "arrowsize")
        for edge, ink, width, dashes, size in zip(edges, colours, widths, styles, sizes):
            back, forth = arrows_of(look.edges.get(edge, {}), True)
            arrow = FancyArrowPatch(
                path=Path(self._between_outlines(edge)),
                arrowstyle=kwds.get("arrowstyle") or "<|" * back + "-" + "|>" * forth,
                mutation_scale=size,
                color=ink,
                linewidth=width,
                linestyle=dashes,
                zorder=1,
            )
            self.ax.add_patch(arrow)

    def _between_outlines(self, edge: tuple[Any, ...]) -> list[Place]:
        line = list(self.drawing.routes[edge])
        arrows = arrows_of(self.drawing._look.edges.get(edge, {}), True)
        for v, arrow, end, inner in zip(edge, arrows, (0, -1), (1, -2)):
            if arrow and v not in self.drawing._look.boxes:
                line[end] = towards(line[end], line[inner], self.radii.get(v, 0) / self.scale)
        return line

    def nodes(self) -> dict[Any, str]:
        """Draws the nodes, and tells their colours."""
        from matplotlib.colors import to_hex
        from matplotlib.patches import FancyBboxPatch

        drawing, kwds, look = self.drawing, self.kwds, self.drawing._look
        own = [fill_of(look.nodes.get(v, {})) for v in self.shown]
        fills = dict(zip(self.shown, _colours(kwds, "node_color", own, "")))
        rims = dict(zip(self.shown, _colours(kwds, "edgecolors", [LINE] * len(own), "")))
        widths = _each(kwds.get("linewidths", max(0.4, self.zoom)), len(own), "linewidths")
        points = {}
        for v, width in zip(self.shown, widths):
            if not any(drawing.sizes[v]):
                points[v] = width
                continue
            pad = 0 if v in look.boxes else self.radii[v] / self.scale
            style = f"round,pad={pad:.12f},rounding_size={pad / 2:.12f}"
            corner, size = box_of(drawing, v)[:2], drawing.sizes[v]
            self.ax.add_patch(
                FancyBboxPatch(corner, *size, style, fc=fills[v], ec=rims[v], lw=width, zorder=2)
            )
        if points:
            self.ax.scatter(
                [drawing.pos[v][0] for v in points],
                [drawing.pos[v][1] for v in points],
                s=[(2 * self.radii[v]) ** 2 for v in points],
                c=[fills[v] for v in points],
                marker=kwds.get("node_shape", "o"),
                edgecolors=[rims[v] for v in points],
                linewidths=list(points.values()),
                label=kwds.get("label"),
                zorder=2,
            )
        return {v: to_hex(fill) for v, fill in fills.items()}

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
                **own,
            }
            x, y = (c / self.scene.scale for c in caption.at)
            self.ax.text(x, y, caption.text, ha="center", va="center", parse_math=False, **style)


def _each(value: Any, count: int, keyword: str) -> list[Any]:
    values = list(value) if hasattr(value, "__iter__") and not isinstance(value, str) else [value]
    if len(values) not in (1, count):
        raise InputError(f"{keyword} has {len(values)} values, for {count} things to draw")
    return values * count if len(values) == 1 else values


def _colours(kwds: Mapping[str, Any], keyword: str, own: list[str], prefix: str) -> list[Any]:
    """RGBA values from one colour, a colour each, or a number each for the colour map."""
    from matplotlib import colors, pyplot

    given = own if kwds.get(keyword) is None else kwds[keyword]
    single = colors.is_color_like(given) and (
        isinstance(given, str | tuple) or len(given) != len(own)
    )
    values = _each([given] if single else given, len(own), keyword)
    if values and all(isinstance(value, numbers.Real) for value in values):
        norm = colors.Normalize(kwds.get(f"{prefix}vmin"), kwds.get(f"{prefix}vmax"))
        values = list(pyplot.get_cmap(kwds.get(f"{prefix}cmap"))(norm(values)))
    alphas = _each(kwds.get("alpha"), len(own), "alpha") if not prefix else None
    alpha = kwds.get("alpha") if isinstance(kwds.get("alpha"), int | float) else None
    return [colors.to_rgba(v, a) for v, a in zip(values, alphas or [alpha] * len(values))]
