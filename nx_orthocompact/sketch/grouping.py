"""A sketch made fit for an embedding: its nodes apart, and a frame round just each group."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from nx_orthocompact.model.diagram import Diagram, Sketch
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.reading import Polyline, corners, polylines
from nx_orthocompact.topology.rules import common_group

Box = tuple[complex, complex]  # lower left, upper right


@dataclass
class Curves:
    pos: list[complex]
    edges: list[Polyline]
    frames: list[Polyline]  # counter-clockwise, from the middle of the bottom
    redrawn: set[int]  # edges that lost their route, since their ends had to move apart
    extent: float


def grouped(diagram: Diagram, sketch: Sketch) -> Curves | None:
    """None if the sketch is a single point, and so says nothing."""
    pos, edges, extent = polylines(diagram, sketch)
    if not extent:
        return None
    _part_coincident(diagram, pos, edges, extent * tuning.MARGIN)
    for detail in (2, 1, 0):
        shifts, boxes = _frame_groups(diagram, pos, edges, extent * tuning.MARGIN, detail)
        if not any(shifts):
            break
    pos, redrawn = [z + shift for z, shift in zip(pos, shifts)], set()
    for e, edge in enumerate(diagram.edges):
        if shifts[edge.tail] != shifts[edge.head]:
            redrawn.add(e)
        bends = [] if e in redrawn else [z + shifts[edge.tail] for z in edges[e][1:-1]]
        edges[e] = [pos[edge.tail], *bends, pos[edge.head]]
    return Curves(pos, edges, [_outline(*box) for box in boxes], redrawn, extent)


def _outline(low: complex, high: complex) -> Polyline:
    middle = complex((low + high).real / 2, low.imag)
    return [middle, complex(high.real, low.imag), high, complex(low.real, high.imag), low, middle]


def _part_coincident(
    diagram: Diagram, pos: list[complex], edges: list[Polyline], gap: float
) -> None:
    """Move nodes that share a place a little towards their neighbours, as springs would."""
    sharing = defaultdict(list)
    for v, z in enumerate(pos):
        sharing[z].append(v)
    offset = {v: 0j for nodes in sharing.values() if len(nodes) > 1 for v in nodes}
    pulls, neighbours = defaultdict(list), defaultdict(list)
    for edge, line in zip(diagram.edges, edges if offset else ()):
        for v, w, toward in ((edge.tail, edge.head, line[1]), (edge.head, edge.tail, line[-2])):
            if v in offset and toward != pos[v]:
                pulls[v].append((toward - pos[v]) / abs(toward - pos[v]))
            elif v in offset:
                neighbours[v].append(w)
    for _ in range(30):
        for v in offset:
            forces = [*pulls[v], *(offset[w] for w in neighbours[v]), 0j]
            offset[v] = sum(forces) / len(forces)
    for v, step in offset.items():
        pos[v] += step * gap / 2


def _frame_groups(
    diagram: Diagram, pos: Sequence[complex], edges: Sequence[Polyline], margin: float, detail: int
) -> tuple[list[complex], list[Box]]:
    """A box round each group, and how far each node must move so that they hold no strangers.

    The boxes hold their nodes' centres; with `detail` 1 also their sizes, and with 2 their edges.
    """
    if not diagram.groups:
        return [0j] * len(pos), []
    nodes: dict[int, list[int]] = defaultdict(list)
    children: dict[int, list[int]] = defaultdict(list)
    content: dict[int, Polyline] = defaultdict(list)
    for v, node in enumerate(diagram.nodes):
        nodes[node.group].append(v)
    for e, line in enumerate(edges if detail == 2 else ()):
        content[common_group(diagram, e)] += line
    pad = complex(margin, margin)
    shifts, boxes = [0j] * len(pos), [(pos[0], pos[0] + pad)] * len(diagram.groups)
    moves = [0j] * (len(boxes) + 1)
    for g in reversed(range(-1, len(boxes))):
        placed: list[Box] = []
        for child in sorted(children[g], key=lambda child: -abs(boxes[child][1] - boxes[child][0])):
            moves[child] = _way_out(boxes[child], placed, margin)
            placed.append((boxes[child][0] + moves[child], boxes[child][1] + moves[child]))
            content[g] += placed[-1]
        for v in nodes[g]:
            shifts[v] = _way_out((pos[v], pos[v]), placed, margin)
            half = complex(*diagram.nodes[v].size) / 2 * bool(detail)
            content[g] += pos[v] + shifts[v] - half, pos[v] + shifts[v] + half
        if g >= 0 and content[g]:
            low, high = corners(content[g])
            boxes[g] = low - pad, high + pad
            children[diagram.groups[g].parent].append(g)
    for g, group in enumerate(diagram.groups):
        moves[g] += moves[group.parent]
    return (
        [shift + moves[node.group] for shift, node in zip(shifts, diagram.nodes)],
        [(low + move, high + move) for (low, high), move in zip(boxes, moves)],
    )


def _way_out(box: Box, others: Sequence[Box], margin: float) -> complex:
    """The shortest move along an axis that takes a box clear of some others."""
    ways = []
    for way in (1, 1j, -1, -1j):
        low, high = corners(z / way for z in box)
        move = 0.0
        for a, b in sorted((corners(z / way for z in o) for o in others), key=lambda o: o[0].real):
            abreast = a.imag < high.imag + margin / 2 and low.imag < b.imag + margin / 2
            if (
                abreast
                and a.real - margin / 2 < high.real + move < b.real + (high - low).real + margin / 2
            ):
                move = b.real - low.real + margin + (b - a).real / 16
        if not move:
            return 0j
        ways.append(way * move)
    return min(ways, key=abs)
