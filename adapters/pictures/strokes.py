"""The lines of the edges as they are painted: with round corners, and each trunk once."""

import math
from collections.abc import Hashable, Iterable, Sequence

from nx_orthocompact.adapters.common.corners import Route, setbacks
from nx_orthocompact.adapters.common.curves import Arc, Setback, is_straight, pieces_of
from nx_orthocompact.adapters.drawing import Place
from nx_orthocompact.adapters.pictures.scene import Scene


def setbacks_in(
    scene: Scene,
    routes: Sequence[Sequence[Place]],
    arrows: Sequence[Sequence[float]],
    widths: Sequence[float],
    arc: Arc,
) -> list[list[Setback]]:
    """For routes through the scene, with the lengths of their arrowheads and their widths."""
    if scene.corner_radius == 0:
        return [[(0, 0)] * (len(route) - 2) for route in routes]
    boxes = [figure.box for figure in scene.figures.values()]
    boxes += (caption.mark().box() for caption in scene.captions.values() if not caption.inside)
    asked = [
        Route(route, scene.corner_radius, lengths, width)
        for route, lengths, width in zip(routes, arrows, widths)
    ]
    return setbacks(asked, arc, boxes, scene.frames.values())


def covered(route: Sequence[Place], line: Sequence[Place]) -> tuple[float, float]:
    """How much of each end of a route its arrowheads take, given the line that is left."""
    return math.dist(route[0], line[0]), math.dist(route[-1], line[-1])


def painted_once(chains: Sequence[list[Place]], pens: Iterable[Hashable]) -> list[list[Place]]:
    """Each chain without the trunks that an earlier one with the same pen has; maybe nothing.

    A trunk that is painted several times has its dashes filled in, and looks bolder than the rest.
    """
    if len({end for chain in chains for end in (chain[0], chain[-1])}) == 2 * len(chains):
        return list(chains)
    reached: dict[tuple[Hashable, Place, bool, bool], Place] = {}
    curves: set[tuple[Hashable, Sequence[Place]]] = set()

    def beyond_trunk(chain: list[Place], pen: Hashable) -> list[Place]:
        rest: list[Place] = []
        for i, piece in enumerate(pieces_of(chain)):
            p, q = piece[0], piece[3]
            if is_straight(piece):
                way = pen, p, p[0] == q[0], p < q
                far = reached.get(way, p)
                if math.dist(p, far) < math.dist(p, q):
                    reached[way] = q
                    rest = rest or [far, far, *chain[3 * i + 2 :]]
            elif (pen, piece) not in curves:
                curves.add((pen, piece))
                rest = rest or chain[3 * i :]
        return rest

    return [
        beyond_trunk(beyond_trunk(chain, pen)[::-1], pen)[::-1] for chain, pen in zip(chains, pens)
    ]
