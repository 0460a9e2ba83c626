"""Few crossings where ports or groups restrict the drawing."""

from collections.abc import Sequence

from nx_orthocompact.representation.diagram import Diagram
from nx_orthocompact.topology.growth import grow, grow_like
from nx_orthocompact.topology.pieces import Piece
from nx_orthocompact.topology.plane import Plane
from nx_orthocompact.topology.reinsertion import Budget, Regrowth, Seed, minimize
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import common_group

_SMALL = 60  # a piece of up to so many edges gets work in proportion to their square
_GROWN = 400  # random growth is a poor start for more edges than this


def draw_constrained(
    diagram: Diagram, router: Router, pieces: Sequence[Piece], model: Plane, budget: Budget
) -> None:
    """Draw each piece, starting from a `model` that ignores the constraints, or its mirror image."""
    angle = {}
    for v in range(model.nodes):
        darts = model.around(v)
        angle.update((model.owner[dart], i / len(darts)) for i, dart in enumerate(darts))
    mirrored = {owner: -turn for owner, turn in angle.items()}
    total = sum(len(piece.edges) for piece in pieces)
    for piece in pieces:
        if edges := piece.edges:
            # Edges of inner groups go first, so that a group grows whole before anything leaves it.
            rank = {e: (len(model.path(e)) > 1) - 2 * common_group(diagram, e) for e in edges}
            seeds = [_like(angle, rank), _like(mirrored, rank)]
            if len(edges) <= _GROWN:
                seeds.append(grow)
            share = min(len(edges) / total, 3 * (len(edges) / _SMALL) ** 2)
            own = Budget(budget.work * share, budget.clock)
            floor = Router(model, router.rules, router.rng).cost(edges)
            minimize(router, edges, seeds, Regrowth(router, edges).moves(), own, floor)


def _like(angle: dict[int, float], rank: dict[int, int]) -> Seed:
    def seed(router: Router, edges: Sequence[int], limit: int) -> int:
        key = {edge: rank[edge] + router.rng.random() for edge in edges}
        router.work += 100 * len(edges)
        return grow_like(router, edges, limit, angle, key.__getitem__)

    return seed
