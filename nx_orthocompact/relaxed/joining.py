"""Shapes for the edges that tie the parts of a map together, such as the stairs to a cellar.

Nothing else relates the two parts, so such an edge can take any shape without a contradiction.
"""

from collections import Counter
from collections.abc import Sequence
from itertools import product

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.shape import Link, Shape
from nx_orthocompact.relaxed.bundles import Bundle, Directions, NodeSide, Skeleton


def joined(
    diagram: Diagram, kept: Sequence[Bundle], loose: Sequence[Bundle]
) -> tuple[list[Bundle], list[Bundle]]:
    """The bundles with shapes, which now connect all that `loose` does, and those still loose."""
    parts = Partition(len(diagram.nodes))
    for bundle in kept:
        parts.union(bundle.tail, bundle.head)
    taken = Counter(side for bundle in kept for side in bundle.sides())
    wanted = Counter(side for bundle in loose if bundle.shape for side in bundle.sides())
    enclosed = _enclosed_sides(Skeleton(len(diagram.nodes), kept))

    def price(bundle: Bundle) -> tuple[int, int, int, int]:
        ends = bundle.sides()
        # An edge that turns off towards a side which is in use must cross what leaves there.
        ways = (bundle.shape[1], bundle.shape[-2] ^ 2) if bundle.shape[1:] else ()
        in_the_way = sum(taken[v, way] for (v, _), way in zip(ends, ways))
        shared = sum(taken[end] + wanted[end] for end in ends)
        return shared, sum(end in enclosed for end in ends), len(bundle.shape), in_the_way

    shaped, left = list(kept), []
    for bundle in sorted(loose, key=lambda bundle: not bundle.shape):
        if not parts.union(bundle.tail, bundle.head):
            left.append(bundle)
            continue
        options = []
        for out, into in product(*(allowed_sides(diagram, bundle, which) for which in (0, 1))):
            is_free = not (taken[bundle.tail, out] or taken[bundle.head, into])
            options += [bundle._replace(shape=way) for way in _ways(out, into ^ 2, is_free)]
        shaped.append(min(options, key=price))
        taken.update(shaped[-1].sides())
    return shaped, left


def allowed_sides(diagram: Diagram, bundle: Bundle, which: int) -> list[int]:
    """An exit that must bend still uses the sides that its shape names."""
    if bundle.shape:
        return [bundle.sides()[which][1]]
    end = diagram.edges[bundle.edges[0]].ends[which ^ bundle.backwards[0]]
    return [port.side for port in end.ports] or [0, 1, 2, 3]


def _ways(first: int, last: int, may_be_straight: bool) -> list[Directions]:
    """The shortest shapes that start and end in these directions."""
    if first % 2 != last % 2:
        return [(first, last)]
    if first == last and may_be_straight:
        return [(first,)]
    return [(first, (first + turn) % 4, last) for turn in (1, 3)]


def _enclosed_sides(skeleton: Skeleton) -> set[NodeSide]:
    """The free sides that look into an inner face, from where it takes a crossing to get out."""
    links = [
        Link(u, v, direction)
        for b, (bundle, path) in enumerate(zip(skeleton.bundles, skeleton.paths))
        if all(skeleton.ends[side][0] == (b, which) for which, side in enumerate(bundle.sides()))
        for u, v, direction in zip(path, path[1:], bundle.shape)
    ]
    return {
        (v, (arrival + free) % 4)
        for face in Shape(skeleton.size, links).faces
        if sum(turn for _, _, turn in face) == 4
        for v, arrival, turn in face
        for free in range(turn + 1, 2)
    }
