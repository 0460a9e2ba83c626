"""Any drawing as a draw.io file, in which edges stay glued to their nodes when those are moved."""

from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element, SubElement, indent

from nx_orthocompact.adapters.common.names import EdgeName, Graph, Names
from nx_orthocompact.adapters.drawing import Box, Geometry, Place
from nx_orthocompact.adapters.files.drawio import placing
from nx_orthocompact.adapters.files.drawio.styles import arrow_style, corner_style, restyled
from nx_orthocompact.adapters.files.syntax.xml import XmlFile, write_xml
from nx_orthocompact.adapters.networkx.sketches import LABEL_BOXES
from nx_orthocompact.adapters.networkx.stored import look_of, stored_radius
from nx_orthocompact.adapters.pictures.attributes import fill_of, stroke_of, style_of, width_of
from nx_orthocompact.adapters.pictures.boxes import holds
from nx_orthocompact.adapters.pictures.colours import FRAME, FRAME_FILL, INK, LINE, ink_on
from nx_orthocompact.adapters.pictures.lettering import legible
from nx_orthocompact.adapters.pictures.scene import Caption, Scene, texts_of
from nx_orthocompact.adapters.pictures.staging import stage
from nx_orthocompact.model.rectangles import grown, middle, size_of

_MARGIN = 40  # pixels round the drawing
_LAYER = "1"
_SHAPES = {"ellipse": "ellipse;", "diamond": "rhombus;", "none": "text;", "box": ""}
_ROUNDED = "rounded=1;absoluteArcSize=1;"
_CLASS = (
    "swimlane;fontStyle=1;childLayout=stackLayout;horizontalStack=0;resizeParent=1;collapsible=0;"
)
_ROW = "text;align=left;verticalAlign=middle;spacingLeft=4;portConstraint=eastwest;"
_RULE = "line;fillColor=none;strokeColor=inherit;"
_DASHES: dict[str, dict[str, object]] = {
    "dashed": {"dashed": 1},
    "dotted": {"dashed": 1, "dashPattern": "1 2"},
}
_DOT_OUTLINES = dict.fromkeys(("ellipse", "oval", "circle", "doublecircle", "point"), "ellipse")
_DOT_OUTLINES |= dict.fromkeys(("none", "plain", "plaintext"), "none")
_DOT_OUTLINES |= {"diamond": "diamond", "mdiamond": "diamond", "mrecord": "rounded"}


def write(drawing: Geometry) -> bytes:
    scene = stage(drawing, texts_of(drawing))
    file = Element("mxfile")
    model = SubElement(SubElement(file, "diagram", name="Page-1", id="page"), "mxGraphModel")
    writer = _Writer(scene, SubElement(model, "root"))
    for name, frame in scene.frames.items():
        writer.add_frame(name, frame)
    for v in scene.figures:
        writer.add_node(v, drawing._look.nodes.get(v, {}))
    for edge in scene.routes:
        writer.add_edge(edge, drawing._look.edges.get(edge, {}))
    indent(file)
    return write_xml(XmlFile(file, [], []))


def geometry_of_dot(graph: Graph) -> Geometry:
    """The drawing that a graph from laid-out DOT holds."""
    names = Names(graph)
    for data in names.node_data:
        data["outline"] = _DOT_OUTLINES.get(str(data.get("shape", "ellipse")).lower(), "box")
        if "filled" not in data.get("style", ""):
            data["fillcolor"] = "white"
    nodes, edges = dict(zip(names.nodes, names.node_data)), dict(zip(names.edges, names.edge_data))
    edges = {
        e: data
        for e, data in edges.items()
        if "route" in data and "invis" not in data.get("style", "")
    }
    labels: dict[tuple[str, Any], Box] = {
        (kind, e): data[key]
        for e, data in edges.items()
        for kind, key in LABEL_BOXES.items()
        if key in data
    }
    labels |= {("group", name): box for name, box in graph.graph.get("frame_labels", {}).items()}
    look = look_of(graph, names, range(len(nodes)))
    look = replace(look, corner_radius=stored_radius(graph))
    return Geometry(
        {v: data["pos"] for v, data in nodes.items()},
        {v: size_of(data["box"]) for v, data in nodes.items()},
        {e: tuple(data["route"]) for e, data in edges.items()},
        labels,
        graph.graph.get("frames", {}),
        _look=replace(look, edges={e: look.edges[e] for e in edges}, spacing=18, gap=9),
    )


class _Writer:
    def __init__(self, scene: Scene, root: Element) -> None:
        self.scene, self.root = scene, root
        left, _, _, top = grown(scene.bounds(), _MARGIN) if scene.figures else (0, 0, 0, 0)
        self.corner: Place = left, top
        self.frames: list[tuple[str, Box]] = []
        self.nodes: dict[Hashable, str] = {}
        SubElement(root, "mxCell", id="0")
        SubElement(root, "mxCell", {"id": _LAYER, "parent": "0"})

    def add_frame(self, name: Hashable, frame: Box) -> None:
        caption = self.scene.captions.get(("group", name))
        own: dict[str, object] = {"fillColor": FRAME_FILL, "strokeColor": FRAME, "fontStyle": 2}
        own["horizontal"] = 0 if caption and caption.upright else None
        id_ = self._shape(frame, restyled("container=1;collapsible=0;", own), caption)
        self.frames.append((id_, frame))

    def add_node(self, v: Hashable, data: Mapping[str, Any]) -> None:
        figure, fill = self.scene.figures[v], fill_of(data)
        caption, stack = self.scene.captions.get(("node", v)), self.scene.compartments.get(v)
        own: dict[str, object] = {
            "fontColor": ink_on(fill) if stack or (caption and caption.inside) else INK
        }
        if figure.outline != "none":
            own |= {"fillColor": fill, "strokeColor": LINE}
        if not stack:
            own |= {"arcSize": None if figure.outline in _SHAPES else round(2 * figure.corner())}
            own |= {"align": "center", "verticalAlign": "middle"}
            style = restyled(_SHAPES.get(figure.outline, _ROUNDED), own)
            self.nodes[v] = self._shape(figure.box, style, caption)
            return
        own |= {"startSize": placing.spelled(size_of(stack[0].box)[1]), "swimlaneFillColor": fill}
        title = stack[0].caption._replace(at=middle(figure.box))
        self.nodes[v] = self._shape(figure.box, restyled(_CLASS, own), title)
        for i, (box, text) in enumerate(stack[1:]):
            parent = self.nodes[v], figure.box
            if i:
                self._shape((box[0], box[3] - 1, box[2], box[3]), _RULE, None, parent)
            row = box[0], box[1], box[2], box[3] - bool(i)
            style = restyled(_ROW, {"fontColor": own["fontColor"]})
            self._shape(row, style, text._replace(at=middle(row)), parent)

    def add_edge(self, edge: EdgeName, data: Mapping[str, Any]) -> None:
        route, style = self.scene.routes[edge], dict[str, object]()
        ends = [self._terminal(v, at) for v, at in zip(edge, (route[0], route[-1]))]
        for k, (word, end) in enumerate((("exit", "start"), ("entry", "end"))):
            style |= placing.end_style(word, route[-k], ends[k][1], {})
            style |= arrow_style(self.scene.arrows[edge][k], end)
        style |= {"strokeColor": stroke_of(data), "strokeWidth": width_of(data)}
        style |= _DASHES.get(style_of(data), {})
        style |= corner_style(self.scene.corner_radius)
        text = restyled("edgeStyle=orthogonalEdgeStyle;", style)
        caption = self.scene.captions.get(("edge", edge))
        cell, geometry = self._cell(
            _LAYER, text, caption, edge="1", source=ends[0][0], target=ends[1][0]
        )
        geometry.set("relative", "1")
        placing.put_waypoints(geometry, placing.waypoints(route, [b for _, b in ends]), self.corner)
        for kind in "edge", "tail", "head":
            if caption := self.scene.captions.get((kind, edge)):
                if kind != "edge":
                    _, geometry = self._cell(
                        cell, "edgeLabel;", caption, vertex="1", connectable="0"
                    )
                placing.put_edge_label(geometry, caption.mark().box(), route, {}, kind)

    def _terminal(self, v: Hashable, at: Place) -> tuple[str, Box]:
        """The node, or the frame round it on which the edge stops."""
        box = self.scene.figures[v].box
        for id_, frame in () if holds(grown(box, 1), at) else self.frames:
            if (
                holds(frame, middle(box))
                and holds(grown(frame, 0.01), at)
                and not holds(grown(frame, -0.01), at)
            ):
                return id_, frame
        return self.nodes[v], box

    def _shape(
        self, box: Box, style: str, caption: Caption | None, parent: tuple[str, Box] | None = None
    ) -> str:
        around = (
            f
            for f in self.frames[::-1]
            if all(holds(grown(f[1], 0.01), p) for p in (box[:2], box[2:]))
        )
        parent = parent or next(around, None)
        id_, geometry = self._cell(parent[0] if parent else _LAYER, style, caption, vertex="1")
        placing.put_box(geometry, box, (parent[1][0], parent[1][3]) if parent else self.corner)
        if caption and caption.at != middle(box):
            placing.put_label(geometry, caption.at * 2, box, {})
        return id_

    def _cell(
        self, parent: str, style: str, caption: Caption | None, **own: str
    ) -> tuple[str, Element]:
        """Without html=1 in its style, a cell shows its text as it is."""
        id_ = str(len(self.root))
        if caption:
            style = restyled(style, {"fontSize": placing.spelled(round(caption.font, 1))})
        value = legible(caption.text) if caption else ""
        cell = SubElement(
            self.root,
            "mxCell",
            {"id": id_, "value": value, "style": style, "parent": parent, **own},
        )
        return id_, SubElement(cell, "mxGeometry", {"as": "geometry"})
