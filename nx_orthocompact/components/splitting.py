"""Splitting a diagram into parts that can be drawn alone, and putting their drawings together."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace

from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.contacts import Contacts
from nx_orthocompact.model.diagram import (
    Diagram,
    Edge,
    End,
    LabelKey,
    Placement,
    Sketch,
    Unmet,
)
from nx_orthocompact.model.errors import Fault
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.layering import Layering


@dataclass(frozen=True)
class Component:
    """A diagram of its own, with the numbers that its members have in the whole."""

    diagram: Diagram
    nodes: Sequence[int]
    edges: Sequence[int]
    groups: Sequence[int]

    @contextmanager
    def faults_renumbered(self) -> Iterator[None]:
        try:
            yield
        except Fault as fault:
            nodes = [self.nodes[v] for v in fault.nodes]
            edges = [self.edges[e] for e in fault.edges]
            raise Fault(fault.template, nodes, edges, fault.kind) from None


def split(diagram: Diagram, by_contact: bool = True) -> list[Component]:
    """The parts that no edge, group or rank joins, in the order of their first nodes.

    Parts that cross, touch or enclose each other in the sketch stay together, if `by_contact`.
    """
    count = len(diagram.nodes)
    root = _roots(diagram, by_contact)
    if len(set(root)) == 1:
        everything = range(count), range(len(diagram.edges)), range(len(diagram.groups))
        return [Component(diagram, *everything)]
    members: dict[int, tuple[list[int], list[int], list[int]]] = {r: ([], [], []) for r in root}
    for v in range(count):
        members[root[v]][0].append(v)
    for e, edge in enumerate(diagram.edges):
        members[root[edge.tail]][1].append(e)
    for g in range(len(diagram.groups)):
        members[root[count + g]][2].append(g)
    labels = dict(diagram.sketch.labels) if diagram.sketch else {}
    said: dict[int, Layering] = {}
    if diagram.layering:
        node = {v: i for nodes, _, _ in members.values() for i, v in enumerate(nodes)}
        number = {e: i for _, edges, _ in members.values() for i, e in enumerate(edges)}
        said = diagram.layering.parts(dict(enumerate(root[:count])), node, number)
    return [
        Component(replace(_part(diagram, labels, *own), layering=said.get(r)), *own)
        for r, own in members.items()
    ]


def part(diagram: Diagram, nodes: list[int], edges: list[int], groups: list[int]) -> Component:
    """Some of a diagram: edges between the nodes, and all the groups round them."""
    labels = dict(diagram.sketch.labels) if diagram.sketch else {}
    node, number = ({old: new for new, old in enumerate(own)} for own in (nodes, edges))
    said = diagram.layering.parts(dict.fromkeys(nodes, 0), node, number) if diagram.layering else {}
    own = replace(_part(diagram, labels, nodes, edges, groups), layering=said.get(0))
    return Component(own, nodes, edges, groups)


def _roots(diagram: Diagram, by_contact: bool) -> list[int]:
    """A representative of its part for each node, and then for each group."""
    count = len(diagram.nodes)
    parts = Partition(count + len(diagram.groups))
    for edge in diagram.edges:
        parts.union(edge.tail, edge.head)
    for u, v in diagram.layering.ties(count) if diagram.layering else ():
        parts.union(u, v)
    homes = [node.group for node in diagram.nodes] + [group.parent for group in diagram.groups]
    for v, home in enumerate(homes):
        if home >= 0:
            parts.union(count + home, v)
    for u, v in _in_contact(diagram, diagram.sketch) if diagram.sketch and by_contact else ():
        parts.union(u, v)
    return [parts.find(v) for v in range(count + len(diagram.groups))]


def _in_contact(diagram: Diagram, sketch: Sketch) -> Iterator[tuple[int, int]]:
    """Nodes of parts that are in contact. Layers keep that only of a right-angled drawing."""
    from nx_orthocompact.sketch.reading import right_angled

    standings = Contacts(diagram, sketch).standings
    if standings and (not diagram.layering or right_angled(diagram, sketch, clip=True)):
        for v, (cluster, host) in standings.items():
            yield v, cluster
            if host >= 0:
                yield v, host


def _part(
    diagram: Diagram,
    labels: Mapping[LabelKey, tuple[float, float]],
    nodes: list[int],
    edges: list[int],
    groups: list[int],
) -> Diagram:
    node = {v: i for i, v in enumerate(nodes)}
    group = {g: i for i, g in enumerate(groups)} | {-1: -1}

    def end(old: End) -> End:
        return old._replace(frame=group.get(old.frame, -1)) if old.frame >= 0 else old

    def edge(old: Edge) -> Edge:
        ends = end(old.ends[0]), end(old.ends[1])
        return old._replace(tail=node[old.tail], head=node[old.head], ends=ends)

    owners: list[tuple[LabelKey, LabelKey]] = [(("node", i), ("node", v)) for v, i in node.items()]
    owners += ((("group", i), ("group", g)) for i, g in enumerate(groups))
    for i, e in enumerate(edges if labels else ()):
        owners += (("edge", i), ("edge", e)), (("tail", i), ("tail", e)), (("head", i), ("head", e))
    sketch = diagram.sketch and Sketch(
        tuple(diagram.sketch.pos[v] for v in nodes),
        tuple(tuple(diagram.sketch.routes[e]) for e in edges if diagram.sketch.routes),
        tuple((new, labels[old]) for new, old in owners if old in labels),
        tuple(diagram.sketch.frames[g] for g in groups if diagram.sketch.frames),
    )
    return replace(
        diagram,
        nodes=tuple(diagram.nodes[v]._replace(group=group[diagram.nodes[v].group]) for v in nodes),
        edges=tuple(edge(diagram.edges[e]) for e in edges),
        groups=tuple(
            diagram.groups[g]._replace(parent=group[diagram.groups[g].parent]) for g in groups
        ),
        sketch=sketch,
    )


def join(
    components: Sequence[Component], placements: Sequence[Placement], offsets: Sequence[Point]
) -> Placement:
    """The placement of the whole, with each component moved by its offset."""
    if len(components) == 1 and offsets[0] == (0, 0):
        return placements[0]
    boxes: dict[int, Rect] = {}
    routes: dict[int, list[Point]] = {}
    frames: dict[int, Rect] = {}
    labels: dict[LabelKey, Rect] = {}
    unmet: list[Unmet] = []
    for part, placement, offset in zip(components, placements, offsets):
        boxes.update((v, _moved(box, offset)) for v, box in zip(part.nodes, placement.boxes))
        frames.update((g, _moved(box, offset)) for g, box in zip(part.groups, placement.frames))
        for e, route in zip(part.edges, placement.routes):
            routes[e] = [(x + offset[0], y + offset[1]) for x, y in route]
        for (kind, i), box in placement.labels.items():
            numbers = {"node": part.nodes, "group": part.groups}.get(kind, part.edges)
            labels[kind, numbers[i]] = _moved(box, offset)
        for item in placement.unmet:
            unmet.append(item._replace(at=(part.nodes if item.of_node else part.edges)[item.at]))
    return Placement(
        [boxes[v] for v in range(len(boxes))],
        [routes[e] for e in range(len(routes))],
        labels,
        [frames[g] for g in range(len(frames))],
        unmet,
    )


def _moved(rect: Rect, by: Point) -> Rect:
    return rect[0] + by[0], rect[1] + by[1], rect[2] + by[0], rect[3] + by[1]
