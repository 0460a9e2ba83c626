"""A drawing of any connected shape in linear time, by cutting its faces into rectangles.

This is Tamassia's (1987) dissection without its dummy vertices: a cut only needs the rectangle that
it takes off, and the side that it ends on, to keep a positive size. Those are two arcs.
"""

from collections.abc import Sequence

from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.compaction.core.paths import topological_numbering
from nx_orthocompact.compaction.core.problem import Arcs, Coordinates
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.kitty import Turn, has_reflex_corner, turns
from nx_orthocompact.model.shape import Shape


def dissect(shape: Shape) -> list[Point]:
    chains = Chains(shape)
    cuts: Arcs = ([], [])
    for face in shape.faces:
        if has_reflex_corner(face):
            cut_face(turns(face), chains, cuts)
    return chains.points(numbering(chains, cuts))


def numbering(chains: Chains, arcs: Arcs) -> Coordinates:
    x, y = (topological_numbering(chains.count[k], chains.edge_arcs[k] + arcs[k]) for k in (0, 1))
    return x, y


def cut_face(face: Sequence[Turn], chains: Chains, arcs: Arcs) -> None:
    """Add the arcs of a dissection. What is left of the outer face is orthoconvex, and needs none.

    Side i is the one that arrives at turn i, and lies on that turn's vertex.
    """
    count = len(face)
    following = [*range(1, count), 0]
    preceding = [count - 1, *range(count - 1)]
    reflex = [turn.reflex for turn in face]
    waiting = [i for i in range(count) if reflex[i]]
    while waiting:
        cut = waiting.pop()
        near = following[cut]
        floor = following[near]
        if not reflex[cut] or reflex[near] or reflex[floor]:
            continue
        far = following[floor]
        chains.order(arcs, face[near].vertex, face[far].vertex, face[cut].direction)
        chains.order(arcs, face[cut].vertex, face[following[far]].vertex, face[far].direction)
        reflex[cut], following[cut], preceding[far] = False, far, cut
        waiting += preceding[preceding[cut]], preceding[cut]
