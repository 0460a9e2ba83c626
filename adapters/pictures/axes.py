"""A drawing on matplotlib axes."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any

from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from matplotlib.patches import Ellipse, FancyArrowPatch, FancyBboxPatch, Patch, Polygon, Rectangle
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.textpath import text_to_path

from nx_orthocompact.adapters.common.curves import CIRCLE, Setback, curved, flatten
from nx_orthocompact.adapters.drawing import Box, Geometry, Place, box_of
from nx_orthocompact.adapters.pictures.arrows import Part, arrow_size, arrows_of, with_arrows
from nx_orthocompact.adapters.pictures.attributes import fill_of, stroke_of, style_of, width_of
from nx_orthocompact.adapters.pictures.boxes import diamond, towards
from nx_orthocompact.adapters.pictures.colours import FRAME, FRAME_FILL, INK, LINE, PAPER, ink_on
from nx_orthocompact.adapters.pictures.keywords import colours, each
from nx_orthocompact.adapters.pictures.lettering import LINE_HEIGHT, text_of
from nx_orthocompact.adapters.pictures.scene import (
    Caption,
    LabelName,
    Scene,
    outlined,
    texts_of,
)
from nx_orthocompact.adapters.pictures.staging import stage
from nx_orthocompact.adapters.pictures.strokes import covered, painted_once, setbacks_in
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import grown, hull, size_of

_LARGEST_FIGURE = 40  # inches a side
_BORDER = 0.5  # inches round the axes of a figure that was enlarged; a title fits there
_LEGIBLE = 0.75  # points to a pixel of the scene, at which text of 12 pixels has over 8 points
_ENDS = "source", "target"
_WIDER = 1.05  # matplotlib's own font, against the one that is measured
_MOST_TEXT_ZOOM = 1.25
_ARROWSIZE = 20  # the value of that keyword at which a pixel of an arrowhead is a point
_LEAST_ARROW = 0.35  # points to a pixel of an arrowhead
_STEPS = 8  # straight lines to a round corner


def plot(drawing: Geometry, ax: Axes | None, kwds: Mapping[str, Any]) -> Axes:
    fresh = ax is None and not pyplot.get_fignums()
    ax = ax or pyplot.gca()
    if kwds.get("hide_ticks", True):
        ax.set_axis_off()
    if drawing.pos:
        picture = _Plot(ax, drawing, kwds, fresh)
        picture.frames()
        picture.edges()
        picture.labels(picture.nodes())
    return ax


@dataclass
class _Plot:
    ax: Axes
    drawing: Geometry
    kwds: Mapping[str, Any]
    fresh: bool  # the figure was made for this drawing

    def __post_init__(self) -> None:
        """Fix the axes first: markers and text are sized in points, to suit the scale."""
        drawing, kwds = self.drawing, self.kwds
        self.shown = list(kwds.get("nodelist", drawing.pos))
        if strangers := [v for v in self.shown if v not in drawing.pos]:
            raise InputError(f"nodelist names {strangers[0]!r}, which is not a node")
        texts = self._texts()
        least = stage(drawing, texts) if self.fresh else None
        if least:
            self._enlarge_figure(size_of(self._bounds(least)))
        room = self.ax.get_position(original=True).transformed(self.ax.figure.transSubfigure)
        points = [side * 72 / self.ax.figure.dpi for side in (room.width, room.height)]

        def fit_of(scene: Scene) -> float:
            return float(min(has / side for has, side in zip(points, size_of(self._bounds(scene)))))

        spans = size_of(hull([*drawing.pos.values(), *chain(*drawing.routes.values())]))
        filling = min(has / (span + drawing._look.spacing) for has, span in zip(points, spans))
        self.scene = stage(drawing, texts, 0.8 * filling)
        if least and fit_of(self.scene) < min(_LEGIBLE, fit_of(least)):
            self.scene = least  # at the other scale its labels needed more room

        bounds, fit = self._bounds(self.scene), fit_of(self.scene)
        left, bottom, right, top = (side / self.scene.scale for side in bounds)
        self.ax.set(xlim=(left, right), ylim=(bottom, top), aspect="equal")
        self.scale = fit * self.scene.scale  # points to a unit
        self.zoom = min(fit, 1)  # points to a pixel of the scene, for marks
        # Text in boxes may fill them, but text in a marker must keep to the marker's size.
        self.text_zoom = min(
            fit, _MOST_TEXT_ZOOM if len(drawing._look.boxes) == len(drawing.pos) else 1
        )
        area = (2 * self.scene.radius * self.zoom) ** 2
        areas = each(kwds, "node_size", [area] * len(self.shown))
        self.radii = {v: area**0.5 / 2 for v, area in zip(self.shown, areas)}

    def _bounds(self, scene: Scene) -> Box:
        bounds = scene.bounds()
        return grown(bounds, 8 + max(each(self.kwds, "margins", [0, 0])) * max(size_of(bounds)))

    def _enlarge_figure(self, pixels: Place) -> None:
        """Until a scene of this size can be read. The usual margins would grow along with it."""
        figure: Any = self.ax.figure
        box, inches = self.ax.get_position(original=True), figure.get_size_inches()
        needs = [_LEGIBLE * side / 72 for side in pixels]
        if needs[0] <= box.width * inches[0] and needs[1] <= box.height * inches[1]:
            return
        shrink = min(1, (_LARGEST_FIGURE - 2 * _BORDER) / max(needs))
        width, height = (max(has, shrink * need + 2 * _BORDER) for has, need in zip(inches, needs))
        figure.set_size_inches(width, height)
        if not figure.get_constrained_layout():
            x, y = _BORDER / width, _BORDER / height
            figure.subplots_adjust(x, y, 1 - x, 1 - y)

    def _texts(self) -> dict[LabelName, str]:
        kwds, texts = self.kwds, texts_of(self.drawing)
        if "labels" in kwds or not kwds.get("with_labels", True):
            texts = {name: text for name, text in texts.items() if name[0] != "node"}
            labels = kwds.get("labels", {}) if kwds.get("with_labels", True) else {}
            known = (v for v in labels if v in self.drawing.pos)
            texts |= {("node", v): text_of(labels[v]) or "" for v in known}
        for edge, text in kwds.get("edge_labels", {}).items():
            texts["edge", self._edge(edge)] = text_of(text) or ""
        return {name: text for name, text in texts.items() if text.strip()}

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
        for frame in self.drawing.frames.values():
            self.ax.add_patch(
                Rectangle(frame[:2], *size_of(frame), fc=FRAME_FILL, ec=FRAME, zorder=0)
            )

    def edges(self) -> None:
        drawing, kwds, look = self.drawing, self.kwds, self.drawing._look
        listed = kwds.get("edgelist")
        edges = list(drawing.routes if listed is None else map(self._edge, listed))
        rows = [look.edges.get(edge, {}) for edge in edges]
        inks = colours(kwds, "edge_color", list(map(stroke_of, rows)), "edge_")
        widths = each(kwds, "width", [max(0.6, (width_of(d) or 1.3) * self.zoom) for d in rows])
        styles = each(kwds, "style", list(map(style_of, rows)))
        arrows = bool(kwds.get("arrows", look.directed))
        names = [arrows_of(data, arrows) for data in rows]
        usual = [arrow_size(width_of(d) or 1) * max(_LEAST_ARROW, self.zoom) for d in rows]
        sizes = each(kwds, "arrowsize", [_ARROWSIZE * size for size in usual])
        margins = zip(*(each(kwds, f"min_{end}_margin", [0] * len(edges)) for end in _ENDS))
        routes = list(map(self._between_outlines, edges, names, margins))
        lines, heads = [], dict[tuple[Part, Any, float], None]()
        for i, size in enumerate(sizes):
            line, parts = with_arrows(routes[i], names[i], size / _ARROWSIZE / self.scale)
            lines.append(line)
            heads |= {(part, inks[i], widths[i]): None for part in parts}
        setbacks = self._setbacks(routes, lines, [width_of(data) or 1 for data in rows])
        if arrows and "arrowstyle" in kwds:
            for i, head in enumerate(each(kwds, "arrowstyle", names)):
                pen = {"color": inks[i], "lw": widths[i], "ls": styles[i], "zorder": 1}
                path = Path(flatten(curved(routes[i], setbacks[i], CIRCLE), _STEPS, 0))
                self.ax.add_patch(
                    FancyArrowPatch(path=path, arrowstyle=head, mutation_scale=sizes[i], **pen)
                )
            return
        chains = [curved(line, own, CIRCLE) for line, own in zip(lines, setbacks)]
        chains = painted_once(chains, zip(inks, widths, map(str, styles)))
        shown = [flatten(chain, _STEPS, 0) or [(math.nan, math.nan)] for chain in chains]
        self.ax.add_collection(
            LineCollection(shown, colors=inks, lw=widths, ls=styles or "solid", zorder=1)
        )
        if heads:
            self._arrowheads(list(heads))

    def _setbacks(
        self, routes: list[list[Place]], lines: list[list[Place]], widths: list[float]
    ) -> list[list[Setback]]:
        """They are found in the scene's pixels, and given in the drawing's units."""
        scale = self.scene.scale
        in_pixels = [[(x * scale, y * scale) for x, y in route] for route in routes]
        arrows = [(tail * scale, head * scale) for tail, head in map(covered, routes, lines)]
        found = setbacks_in(self.scene, in_pixels, arrows, widths, CIRCLE)
        return [[(back / scale, on / scale) for back, on in own] for own in found]

    def _arrowheads(self, heads: Sequence[tuple[Part, Any, float]]) -> None:
        paths = [
            Path(points) if kind == "line" else Path([*points, points[0]], closed=True)
            for (points, kind), _, _ in heads
        ]
        fills = [{"line": "none", "hollow": PAPER}.get(part.kind, ink) for part, ink, _ in heads]
        inks = [ink for _, ink, _ in heads]
        widths = [0 if part.kind == "solid" else min(width, 1.5) for part, _, width in heads]
        self.ax.add_collection(
            PathCollection(paths, facecolors=fills, edgecolors=inks, linewidths=widths, zorder=1),
            autolim=False,
        )

    def _between_outlines(
        self, edge: tuple[Any, ...], arrows: Sequence[str], margins: Sequence[float]
    ) -> list[Place]:
        line = outlined(self.drawing, edge)
        for v, arrow, margin, end, inner in zip(edge, arrows, margins, (0, -1), (1, -2)):
            gap = max(margin, self._reach(v) if arrow else 0)
            if gap:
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
        drawing, kwds, look, count = self.drawing, self.kwds, self.drawing._look, len(self.shown)
        fills = colours(kwds, "node_color", [fill_of(look.nodes.get(v, {})) for v in self.shown])
        rims = colours(kwds, "edgecolors", [LINE] * count)
        widths = each(kwds, "linewidths", [max(0.4, self.zoom)] * count)
        points: dict[Any, list[Any]] = {}
        markers = each(kwds, "node_shape", ["o"] * count)
        for v, marker, fill, rim, width in zip(self.shown, markers, fills, rims, widths):
            if self.scene.figures[v].outline == "none":
                continue
            if any(drawing.sizes[v]):
                self.ax.add_patch(self._patch(v, fc=fill, ec=rim, lw=width, zorder=2))
            else:
                row = *drawing.pos[v], (2 * self.radii[v]) ** 2, fill, rim, width
                points.setdefault(marker, []).append(row)
        for marker, rows in points.items():
            x, y, areas, inside, outside, lines = map(list, zip(*rows))
            style: Any = {"edgecolors": outside, "linewidths": lines, "label": kwds.get("label")}
            self.ax.scatter(x, y, areas, inside, marker=marker, zorder=2, **style)
        pens = {v: (rim, width) for v, rim, width in zip(self.shown, rims, widths)}
        for v, rule in self.scene.rules():
            if v in pens:
                xs, ys = zip(*map(self._place, rule))
                self.ax.add_line(Line2D(xs, ys, color=pens[v][0], lw=pens[v][1], zorder=2))
        # Through a fill that is mostly clear, the paper shows.
        return {v: to_hex(c) if c[3] >= 0.5 else "white" for v, c in zip(self.shown, fills)}

    def _patch(self, v: Any, **style: Any) -> Patch:
        size, box, figure = self.drawing.sizes[v], box_of(self.drawing, v), self.scene.figures[v]
        if figure.outline == "ellipse":
            return Ellipse(self.drawing.pos[v], *size, **style)
        if figure.outline == "diamond":
            return Polygon(diamond(box), **style)
        pad = self._reach(v) / self.scale
        radius = figure.corner() / self.scene.scale if figure.outline == "rounded" else pad / 2
        return FancyBboxPatch(
            box[:2], *size, f"round,pad={pad:.12f},rounding_size={radius:.12f}", **style
        )

    def labels(self, fills: dict[Any, str]) -> None:
        kwds, written = self.kwds, []
        for (_, owner), caption in self.scene.lettering():
            own = {
                "size": caption.font * self.text_zoom / _WIDER,
                "color": ink_on(fills[owner]) if caption.inside and owner in fills else INK,
                "weight": "bold" if caption.bold else None,
            }
            for key in "size", "color", "weight", "family":
                given = kwds.get(f"font_{key}")
                if given := given.get(owner) if isinstance(given, Mapping) else given:
                    own[key] = given
            across = "left" if caption.anchor == "start" else None
            style: dict[str, Any] = {
                "bbox": kwds.get("bbox"),
                "clip_on": kwds.get("clip_on"),
                "ha": across or kwds.get("horizontalalignment", "center"),
                "va": kwds.get("verticalalignment", "center"),
                "rotation": 90 * caption.upright,
                "linespacing": LINE_HEIGHT,
                **{key: value for key, value in own.items() if value is not None},
            }
            x, y = self._place(caption.at)
            written.append((self.ax.text(x, y, caption.text, parse_math=False, **style), caption))
        for text, caption in written if "font_size" not in kwds else ():
            self._shrink_to_fit(text, caption)

    def _shrink_to_fit(self, text: Text, caption: Caption) -> None:
        """Some words are far wider in matplotlib's font, or the caller's, than was allowed for."""
        if len(caption.text) > 3:
            font, room = (
                text.get_fontproperties(),
                size_of(caption.mark().box())[caption.upright] + 4,
            )
            rows = filter(None, caption.text.splitlines())
            width = max(text_to_path.get_text_width_height_descent(r, font, False)[0] for r in rows)
            if width > room * self.text_zoom:
                text.set_fontsize(font.get_size_in_points() * room * self.text_zoom / width)

    def _place(self, pixel: Place) -> Place:
        return pixel[0] / self.scene.scale, pixel[1] / self.scene.scale
