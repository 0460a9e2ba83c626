"""Every direction of flow as one: x grows along a layer, and y with the flow."""

from dataclasses import replace

from nx_orthocompact.model.compass import NORTH, SOUTH, STEP, WEST, Point, Rect, Size
from nx_orthocompact.model.diagram import Diagram, End, Node, Placement, Port
from nx_orthocompact.model.layering import Layering

# The sides of an upright node. The names suit a drawing that is read from the top.
RIGHT, DOWN, LEFT, UP = range(4)


def opposite(side: int) -> int:
    return side ^ 2


def is_lateral(side: int) -> bool:
    return side in (LEFT, RIGHT)


def sign_of(side: int) -> int:
    """1 if the coordinate grows towards this side, and otherwise -1."""
    return 1 if side in (RIGHT, DOWN) else -1


class Upright:
    """A diagram turned so, and the way back for its placement."""

    def __init__(self, diagram: Diagram, layering: Layering) -> None:
        self._real = [layering.across, layering.direction]
        self._real += [side ^ 2 for side in self._real]
        self.turned = not layering.direction & 1
        # The upright sides that are the top, the bottom and the left of the real drawing.
        self.top, self.bottom, self.left = map(self._real.index, (NORTH, SOUTH, WEST))
        nodes = [
            node._replace(
                size=self._size(node.size),
                inset=self._size(node.inset),
                label=self._label(node.label),
            )
            for node in diagram.nodes
        ]
        edges = []
        for edge in diagram.edges:
            tail, head = (self._end(end, diagram.nodes[v]) for end, v in zip(edge.ends, edge[:2]))
            edges.append(edge._replace(ends=(tail, head), label=self._label(edge.label)))
        groups = [group._replace(label=self._label(group.label)) for group in diagram.groups]
        # Ends that are squeezed together could not cross each other on their way to a channel.
        self.diagram = replace(diagram, nodes=nodes, edges=edges, groups=groups, port_spacing=None)

    def title_side(self, g: int) -> int:
        return self.bottom if self.diagram.groups[g].label_below else self.top

    def place(self, real: tuple[float, float]) -> tuple[float, float]:
        x, y = (sum(a * b for a, b in zip(STEP[side], real)) for side in self._real[:2])
        return x, y

    def restored(self, placement: Placement) -> Placement:
        (ax, ay), (bx, by) = STEP[self._real[RIGHT]], STEP[self._real[DOWN]]

        def point(x: int, y: int) -> Point:
            return ax * x + bx * y, ay * x + by * y

        def rect(r: Rect) -> Rect:
            (x0, y0), (x1, y1) = point(*r[:2]), point(*r[2:])
            return min(x0, x1), min(y0, y1), max(x0, x1), max(y0, y1)

        return Placement(
            list(map(rect, placement.boxes)),
            [[point(*p) for p in route] for route in placement.routes],
            {key: rect(room) for key, room in placement.labels.items()},
            list(map(rect, placement.frames)),
        )

    def _size(self, size: Size) -> Size:
        return (size[1], size[0]) if self.turned else size

    def _label(self, size: Size | None) -> Size | None:
        return size and self._size(size)

    def _end(self, end: End, node: Node) -> End:
        if not end.ports and not end.label:
            return end
        ports = []
        for real, span in end.ports if end.frame < 0 else ():
            side = self._real.index(real)
            if span and self._real[1 - (side & 1)] & 2:
                length = node.size[1 - (real & 1)]
                span = length - span[1], length - span[0]
            ports.append(Port(side, span))
        return end._replace(ports=tuple(ports), label=self._label(end.label))
