"""Few crossings where ports or groups restrict the drawing."""

from collections.abc import Sequence

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.growth import grow, grow_like
from nx_orthocompact.topology.pieces import Piece
from nx_orthocompact.topology.plane import Plane
from nx_orthocompact.topology.reinsertion import Budget, Regrowth, Seed, minimize
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import common_group, flow_side


def draw_constrained(
    diagram: Diagram, router: Router, pieces: Sequence[Piece], model: Plane, budget: Budget
) -> None:
    """Draw each piece, starting from a `model` that ignores the constraints, or its mirror.

    Ends keep to the ports that face along the flow, unless others save a crossing.
    """
    angle: dict[int, float] = {}
    for v in range(model.nodes):
        darts = model.around(v)
        angle.update((model.owner[dart], i / len(darts)) for i, dart in enumerate(darts))
    mirrored = {owner: -turn for owner, turn in angle.items()}
    rules, total = router.rules, sum(len(piece.edges) for piece in pieces)
    allowed = rules.ports
    facing = {
        owner: tuple(port for port in ports if port.side == flow_side(diagram, owner)) or ports
        for owner, ports in allowed.items()
    }
    choices = [allowed] if facing == allowed else [facing, allowed]
    for edges in filter(None, (piece.edges for piece in pieces)):
        # Edges of inner groups go first, so that a group grows whole before anything leaves it.
        rank = {e: (len(model.path(e)) > 1) - 2 * common_group(diagram, e) for e in edges}
        seeds = [
            _like(angle, rank),
            _like(mirrored, rank),
            *[grow] * (len(edges) <= tuning.MOST_GROWN),
        ]
        share = min(len(edges) / total, 3 * (len(edges) / tuning.SMALL_PIECE) ** 2) / len(choices)
        own = budget._replace(work=budget.work * share)
        floor, blank, found = Router(model, rules, router.rng).cost(edges), router.plane, []
        for ports in choices:
            router.plane, rules.ports = blank, ports
            minimize(router, edges, seeds, Regrowth(router, edges).moves(), own, floor)
            found.append((router.cost(edges), router.plane))
            if found[-1][0] <= floor:
                break
        router.plane, rules.ports = min(found, key=lambda entry: entry[0])[1], allowed


def _like(angle: dict[int, float], rank: dict[int, int]) -> Seed:
    def seed(router: Router, edges: Sequence[int], limit: int) -> int:
        key = {edge: rank[edge] + router.rng.random() for edge in edges}
        router.work += 100 * len(edges)
        return grow_like(router, edges, limit, angle, key.__getitem__)

    return seed
