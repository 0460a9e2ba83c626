"""From a skeleton on a grid to lines: each edge gets a lane of its own beside its row or column."""

from collections.abc import Sequence

from nx_orthocompact.model.compass import STEP, Point, reverse
from nx_orthocompact.relaxed import tuning
from nx_orthocompact.relaxed.bundles import Skeleton
from nx_orthocompact.search.pairs import beside


def shifts_of(skeleton: Skeleton, cells: Sequence[Point]) -> dict[tuple[int, int], int]:
    """For each end of a bundle, how far left of the middle of its side it leaves the node.

    A straight bundle has the middle. Of those that turn off, the first to do so is the outermost.
    """

    def from_right_to_left(end: tuple[int, int]) -> tuple[int, int]:
        b, which = end
        if skeleton.is_straight(b):
            return 0, 0
        bundle = skeleton.bundles[b]
        first, second, *_ = reverse(bundle.shape) if which else bundle.shape
        turn = 1 if second == (first + 1) % 4 else -1
        node, bend = cells[bundle[:2][which]], cells[skeleton.next_vertex(b, which)]
        return turn, -turn * abs(bend[first % 2] - node[first % 2])

    shifts = {}
    for ends in skeleton.ends.values():
        places, filled = {}, 0
        for end in sorted(ends, key=from_right_to_left):
            width = tuning.LANE * len(skeleton.bundles[end[0]].edges)
            places[end] = filled + width // 2
            filled += width
        middle = next((places[end] for end in ends if skeleton.is_straight(end[0])), filled // 2)
        shifts.update({end: place - middle for end, place in places.items()})
    return shifts


def lanes_of(
    skeleton: Skeleton,
    centres: Sequence[Point],
    radii: Sequence[int],
    shifts: dict[tuple[int, int], int],
) -> dict[int, list[Point]]:
    """The route of each edge. Vertices are at `centres`, and nodes are squares of these `radii`."""
    routes = {}
    for b, (bundle, path) in enumerate(zip(skeleton.bundles, skeleton.paths)):
        middle = [0] * len(bundle.shape)
        middle[0], middle[-1] = shifts[b, 0], -shifts[b, 1]
        line = [centres[v] for v in path]
        line[0] = _moved(line[0], bundle.shape[0], radii[bundle.tail])
        line[-1] = _moved(line[-1], bundle.shape[-1], -radii[bundle.head])
        for i, (e, backwards) in enumerate(zip(bundle.edges, bundle.backwards)):
            own = tuning.LANE * (2 * i + 1 - len(bundle.edges)) // 2
            route = beside(line, [shift + own for shift in middle])
            routes[e] = route[::-1] if backwards else route
    return routes


def _moved(point: Point, direction: int, distance: int) -> Point:
    return point[0] + distance * STEP[direction][0], point[1] + distance * STEP[direction][1]
