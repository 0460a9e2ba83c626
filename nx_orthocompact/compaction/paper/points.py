"""The paper's problem, a shape of points on the unit grid, in terms of chains and bodies."""

from collections import Counter
from typing import NamedTuple

from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.compaction.core.dissection import cut_face, numbering
from nx_orthocompact.compaction.core.problem import Arcs, Body, KittyFace, Problem
from nx_orthocompact.compaction.paper.saturators import key_corners, saturate
from nx_orthocompact.model.kitty import has_reflex_corner, kitty_turns, rotation, turns
from nx_orthocompact.model.shape import Shape


class PointProblem(NamedTuple):
    problem: Problem
    chains: Chains
    kitty: list[int]  # the vertices in some kitty pair


def point_problem(shape: Shape) -> PointProblem:
    """The problem of a connected shape that has passed the shape check."""
    chains = Chains(shape)
    faces: list[KittyFace] = []
    grid_points = shape.size + sum(link.length - 1 for link in shape.links)
    problem = Problem(faces=faces, grid_points=grid_points)
    segment = _add_segments(problem, shape, chains)
    cuts: Arcs = ([], [])
    kitty_vertices: set[int] = set()
    for corners in filter(has_reflex_corner, shape.faces):
        face = turns(corners)
        kitty = kitty_turns(face)
        saturate(face, kitty, chains, problem.arcs)
        if kitty:
            cut_face(face, chains, cuts)
            kitty_vertices.update(face[i].vertex for i in kitty)
            bodies = dict.fromkeys(segment[1 - (d & 1)][v] for v, d, _ in corners)
            faces.append(KittyFace(list(bodies), key_corners(face, kitty, chains), rotation(face)))
    problem.start = numbering(chains, (problem.arcs[0] + cuts[0], problem.arcs[1] + cuts[1]))
    for axis, arcs in enumerate(chains.edge_arcs):
        counts = Counter(arcs)
        problem.arcs[axis].extend(counts)
        problem.pulls[axis].extend([(a, b, length, n) for (a, b, length), n in counts.items()])
    return PointProblem(problem, chains, sorted(kitty_vertices))


def _add_segments(problem: Problem, shape: Shape, chains: Chains) -> tuple[list[int], list[int]]:
    """Add a body for each maximal segment; returns each vertex's vertical and horizontal one."""
    segment = ([-1] * shape.size, [-1] * shape.size)
    x, y = chains.of
    for axis in (0, 1):
        for chain in shape.chains[axis]:
            # A lone vertex gets a body too. It is on no vertical segment, and no horizontal one.
            if len(chain) > 1 or (axis and segment[0][chain[0]] < 0):
                u, v = chain[0], chain[-1]
                for w in chain:
                    segment[axis][w] = len(problem.bodies)
                problem.bodies.append(Body((x[u], 0, x[v], 0), (y[u], 0, y[v], 0)))
    problem.touching.update([(i, j) for i, j in zip(*segment) if i >= 0 and j >= 0])
    return segment
