"""The shape check: from edges with compass directions to a rectilinear representation.

By Tamassia's theorem a shape can be drawn exactly when no side of a vertex is used twice, the
order of the edges round the vertices is planar, and each face turns once round: to the left if it
is an inner face, to the right if it is the outer one. All of that takes linear time.
"""

from typing import NamedTuple

from nx_orthocompact.model.compass import LETTERS, reverse
from nx_orthocompact.model.contradictions import contradictions, steps_of
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.settings import MAX_VERTICES
from nx_orthocompact.model.shape import Corner, Link, Shape

_SIDES = ("east", "north", "west", "south")
RELAX = "relax=True (--relax)"  # the way out of the strict check, in Python and in the command


class Subdivision(NamedTuple):
    shape: Shape  # nodes keep their numbers; the bends follow
    paths: list[list[int]]  # edge -> its vertices, from tail to head


def subdivide(diagram: Diagram) -> Subdivision:
    """Make each bend a vertex, or raise a `Fault` that says why the shape has no drawing."""
    nodes = size = len(diagram.nodes)
    refuse_oversize(nodes + sum(len(edge.shape or "-") - 1 for edge in diagram.edges))
    links, paths, user = [], [], [-1] * (4 * nodes)
    for e, edge in enumerate(diagram.edges):
        directions = edge.shape
        if not directions:
            raise Fault("edge {e[0]} has no shape; give one to every edge or to none", edges=[e])
        path, last = [edge.tail], directions[0]
        for direction in directions[1:]:
            if (direction - last) % 2 == 0:
                raise _not_a_bend(e, last, direction)
            links.append(Link(path[-1], size, last, edge.min_length))
            path.append(size)
            size, last = size + 1, direction
        links.append(Link(path[-1], edge.head, last, edge.min_length))
        path.append(edge.head)
        for side in (4 * edge.tail + directions[0], 4 * edge.head + (directions[-1] ^ 2)):
            if user[side] >= 0:
                raise _side_used_twice(diagram, side, user[side], e)
            user[side] = e
        paths.append(path)
    subdivision = Subdivision(Shape(size, links), paths)
    if crossing := _crossing(subdivision, nodes):
        raise _contradiction(diagram, subdivision) or crossing
    return subdivision


def refuse_oversize(vertices: int) -> None:
    if vertices > MAX_VERTICES:
        raise Fault(
            f"the graph has {vertices:,} vertices and bends, and the limit is {MAX_VERTICES:,}; "
            "draw it in parts",
            kind=InputError,
        )


def _not_a_bend(edge: int, before: int, after: int) -> Fault:
    letters = LETTERS[before] + LETTERS[after]
    what = "repeats a direction" if before == after else "doubles back"
    return Fault(
        f"the shape of edge {{e[0]}} {what} at {letters!r}; "
        "each letter must be a quarter turn from the one before",
        edges=[edge],
    )


def _side_used_twice(diagram: Diagram, side: int, first: int, second: int) -> Fault:
    who = "both ends of edge {e[0]}" if first == second else "edges {e[0]} and {e[1]}"
    a, b = diagram.edges[first], diagram.edges[second]
    back = b.head, b.tail, reverse(b.shape or ())
    if first != second and a[:3] in (b[:3], back):
        advice = f"they run the same way, so keep one, or draw them side by side with {RELAX}"
    else:
        advice = f"move one of them to a free side, or let them share it with {RELAX}"
    return Fault(
        f"the {_SIDES[side & 3]} side of node {{n[0]}} is used twice, by {who}; {advice}",
        [side >> 2],
        [first, second],
    )


def _contradiction(diagram: Diagram, subdivision: Subdivision) -> Fault | None:
    """The fault of shapes that have no drawing even with crossings."""
    for axis in (0, 1):
        steps = []
        for e, (edge, path) in enumerate(zip(diagram.edges, subdivision.paths)):
            steps += steps_of(path, edge.shape or (), e, axis)
        for cycle in contradictions(subdivision.shape.size, steps):
            ends = dict.fromkeys(v for e in cycle for v in diagram.edges[e][:2])
            return Fault(
                "the cycle through nodes {nodes} does not close: one way round, its edges {edges} "
                f"lead {_SIDES[axis]} and never {_SIDES[axis + 2]}; "
                f"change one of their shapes, or let one bend with {RELAX}",
                list(ends),
                cycle,
            )
    return None


def _crossing(subdivision: Subdivision, nodes: int) -> Fault | None:
    """Quarter turns add up to 4 * (edges - vertices) in a component, whatever its shape. So with
    one face at -4 and the rest at 4, Euler's formula holds, and planarity needs no test of its own.
    """
    faces = subdivision.shape.faces
    rotations = [sum(corner[2] for corner in face) for face in faces]
    wrong = [i for i, rotation in enumerate(rotations) if abs(rotation) != 4]
    if wrong:
        i = min(wrong, key=lambda i: len(faces[i]))
        return Fault(
            "the face through nodes {nodes} does not close unless edges cross: its left turns less "
            f"its right turns come to {rotations[i]}, not to 4 (or -4 for the outer face); "
            f"change the shapes of its edges, or let them cross with {RELAX}",
            _nodes_on(faces[i], nodes),
        )
    component = subdivision.shape.component
    outer: dict[int, list[list[Corner]]] = {component[face[0][0]]: [] for face in faces}
    for face, rotation in zip(faces, rotations):
        if rotation == -4:
            outer[component[face[0][0]]].append(face)
    for face in faces:
        found = outer[component[face[0][0]]]
        if len(found) != 1:
            what = "is a second outer face" if found else "lies in a part with no outer face"
            return Fault(
                f"the face through nodes {{nodes}} {what}, so edges would have to cross; "
                "change the sides by which edges leave these nodes, "
                f"or let them cross with {RELAX}",
                _nodes_on(min(found, key=len, default=face), nodes),
            )
    return None


def _nodes_on(face: list[Corner], nodes: int) -> list[int]:
    return list(dict.fromkeys(v for v, _, _ in face if v < nodes))
