"""The graph that is laid out for a page from an editor, and its drawing put into the page."""

import math
from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import networkx as nx

from nx_orthocompact.adapters.common.names import EdgeName, Graph
from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.drawing import Box, Drawing, Place
from nx_orthocompact.adapters.files.editors import fences, footprints
from nx_orthocompact.adapters.files.editors.captions import EDGE_TEXTS
from nx_orthocompact.adapters.files.editors.showing import attributes_of, titles_of
from nx_orthocompact.adapters.files.model import (
    DEFAULT_SIZE,
    Edge,
    Label,
    Node,
    Page,
    in_slot,
    stacked,
)
from nx_orthocompact.adapters.files.networks import add_edge
from nx_orthocompact.adapters.networkx.api import draw_graph
from nx_orthocompact.adapters.networkx.intake import ElementOptions, Gaps
from nx_orthocompact.model.rectangles import middle, size_of

_PADDING = 15  # yEd's, between a frame and what it holds
_LABEL_GAP = 2
_ARROW = 12  # room for a plain arrowhead where the nodes are fixed, and may stand close


class _Helper(NamedTuple):
    """The name of a node that only the layout has: an obstacle, or an end on a frame."""

    of: Hashable
    number: int

    def __repr__(self) -> str:
        return repr(self.of)


class Layout:
    def __init__(
        self, page: Page, nodes: dict[Hashable, Node], groups: dict[Hashable, Node], framed: bool
    ) -> None:
        self.page, self.nodes, self.groups, self.framed = page, dict(nodes), groups, framed
        self.names = dict(zip(groups, titles_of(list(groups.values()))))
        self.members: dict[Hashable, list[Hashable]] = {name: [] for name in groups}
        for v in nodes:
            for group in page.lineage(v):
                self.members[group].append(v)
        self.obstacles: set[Hashable] = set()
        taken = list(map(footprints.fixed_box, nodes.values()))
        for group, box in fences.obstacles(page, list(groups.values()), taken) if framed else ():
            self.obstacles.add(helper := _Helper(group.name, len(self.nodes)))
            self.nodes[helper] = Node(helper, centre=middle(box), size=size_of(box))
        self.rooms = {v: footprints.footprint(node, framed) for v, node in self.nodes.items()}
        self.graph: Graph = nx.MultiDiGraph()
        self.graph.add_nodes_from((v, attributes_of(node)) for v, node in self.nodes.items())
        self.edges: dict[EdgeName, Edge] = {}
        self.ports: dict[EdgeName, list[Any]] = {}
        for edge in page.edges:
            if not page.hides(edge):
                self._add_edge(edge)

    def drawn(self, options: Options) -> Drawing:
        nodes, edges, gap = self.nodes, self.edges, options.edge_spacing or 1
        centres = {v: node.centre for v, node in nodes.items() if node.centre}
        anew = options.fresh or options.style == "layered"
        sketched = self.framed or (not anew and len(set(centres.values())) > 1)
        routes = {e: [] if self._ends_on_frame(e) else edge.points for e, edge in edges.items()}
        labels = {
            f"{slot}_label_size": {
                e: stacked(in_slot(own.labels, slot)) for e, own in edges.items()
            }
            for slot in EDGE_TEXTS
        }
        elements = ElementOptions(
            pos=centres if sketched else None,
            routes=routes if sketched and not self.framed else None,
            node_size=self.rooms,
            node_label_size={v: stacked(in_slot(node.labels, "node")) for v, node in nodes.items()},
            ports=self.ports,
            trunks=True,
            insets={v: footprints.inset(node, self.rooms[v], gap) for v, node in nodes.items()},
            **labels,  # type: ignore[arg-type]
        )
        if self.framed:
            options = replace(options, keep_nodes=False, fresh=False, flow=None, style="auto")
            # How near fixed nodes stand is the author's affair.
            spacing = (options.spacing or 1) if len(centres) < len(nodes) else 1
            gaps = Gaps(spacing, gap, min(gap, _LABEL_GAP), _ARROW)
            elements = replace(elements, fixed=list(centres), gaps=gaps)
            return draw_graph(self.graph, elements, options)
        groups = {self.names[name]: group for name, group in self.groups.items()}
        sides = [size_of(g.header)[0] for g in groups.values() if g.header and g.upright]
        elements = replace(
            elements,
            groups={self.names[name]: members for name, members in self.members.items()},
            group_label_size={name: _title_size(group) for name, group in groups.items()},
            padding=math.ceil(_PADDING + max(sides, default=0)),
            flow=options.flow,
        )
        return draw_graph(self.graph, elements, options)

    def take(self, drawing: Drawing) -> None:
        """Put the drawing into the page."""
        for v, node in self.nodes.items():
            sides = zip(node.size or DEFAULT_SIZE, drawing.sizes[v], self.rooms[v])
            width, height = (own + max(0, now - asked) for own, now, asked in sides)
            node.place(drawing.pos[v], (width, height))
            _share(drawing.labels.get(("node", v)), in_slot(node.labels, "node"))
        for name, group in () if self.framed else self.groups.items():
            frame = drawing.frames[self.names[name]]
            group.centre, group.size = middle(frame), size_of(frame)
            group.title_room = drawing.labels.get(("group", self.names[name]))
        for e, edge in self.edges.items():
            points = edge.points = list(drawing.routes[e])
            for k, (end, inner) in enumerate(((0, 1), (-1, -2))):
                if self.framed or self.page.ends(edge)[k].name not in self.groups:
                    node = self.nodes[e[k]]
                    points[end] = footprints.carried_on(
                        node, edge.parts[k], points[end], points[inner]
                    )
            for slot in EDGE_TEXTS:
                _share(drawing.labels.get((slot, e)), in_slot(edge.labels, slot))

    def _add_edge(self, edge: Edge) -> None:
        page = self.page
        u, v = ends = tuple(node.name for node in page.ends(edge))
        if u in page.lineage(v) or v in page.lineage(u) or (u == v and u in self.groups):
            warn(f"edge {ends!r} joins a group to what it holds, and is left as a straight line")
            edge.points = []
            return
        (tail, first), (head, last) = self._end(u, v, edge.parts[0]), self._end(v, u, edge.parts[1])
        if tail is None or head is None:
            warn(f"edge {ends!r} finds no room on its frame, and is left as a straight line")
            edge.points = []
            return
        data = {key: value for key, value in edge.data.items() if not key.startswith("shape")}
        data = {"dir": "forward"} | data | edge.arrow_attributes()
        name = add_edge(self.graph, tail, head, edge.key, data)
        self.edges[name] = edge
        if first or last:
            self.ports[name] = [first, last]

    def _end(self, v: Hashable, other: Hashable, part: Box | None) -> tuple[Hashable, Any]:
        """The node for an end, and its port. An edge to a group heads for a node in it."""
        if v not in self.groups:
            return v, part and footprints.port(self.nodes[v], self.rooms[v], part)
        there = self.page.nodes[other].centre or (0, 0)
        if not self.framed:
            places = {w: self.nodes[w].centre or there for w in self.members[v]}
            return min(places, key=lambda w: math.dist(places[w], there)), ("frame", self.names[v])
        taken = list(map(footprints.fixed_box, self.nodes.values()))
        if not (
            found := fences.end_on_frame(self.groups[v].box, self.page.nodes[other].box, taken)
        ):
            return None, None
        side, centre = found
        point = Node(_Helper(v, len(self.nodes)), centre=centre, size=fences.POINT, outline="none")
        self.nodes[point.name], self.rooms[point.name] = point, fences.POINT
        self.graph.add_node(point.name, **attributes_of(point))
        return point.name, side

    def _ends_on_frame(self, name: EdgeName) -> bool:
        return any(node.name in self.groups for node in self.page.ends(self.edges[name]))


def _title_size(group: Node) -> Place:
    width, height = stacked(group.labels)
    if group.header and not group.upright:  # nothing may stand in the header
        return max(width, 1), max(height, math.ceil(size_of(group.header)[1]))
    return width, height


def _share(room: Box | None, labels: Sequence[Label]) -> None:
    """Stack the labels in the room that was kept for them."""
    if room is not None:
        x, top = middle(room)[0], room[3]
        for label in labels:
            width, height = label.size
            label.box = x - width / 2, top - height, x + width / 2, top
            top -= height
