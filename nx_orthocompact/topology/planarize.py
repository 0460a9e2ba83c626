"""From a connected diagram to a plane graph with few crossings."""

from random import Random

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.topology import tuning
from nx_orthocompact.topology.blocks import draw_blocks
from nx_orthocompact.topology.constrained import draw_constrained
from nx_orthocompact.topology.export import choose_ports, export, split_loops
from nx_orthocompact.topology.extras import add_loops, add_twins
from nx_orthocompact.topology.limits import check_crossings, check_size
from nx_orthocompact.topology.pieces import beside, pieces_of, region, roominess, tie_pieces
from nx_orthocompact.topology.planarization import Planarization
from nx_orthocompact.topology.plane import NONE, Plane
from nx_orthocompact.topology.reinsertion import Budget
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import flow_side, rules_of


def planarize(diagram: Diagram, settings: Settings) -> Planarization:
    """Embed a diagram, with a dummy for each crossing.

    Without ports or groups, a planar graph gets no crossing. An edge crosses the frames
    between its ends once each and no others, and the ends at a node can all take their ports.
    """
    check_size(len(diagram.edges))
    rules, clock = rules_of(diagram), settings.clock.share(0.6)
    router = Router(Plane(rules.nodes, rules.ghost + 1), rules, Random(settings.seed))
    loops = [e for e, edge in enumerate(diagram.edges) if edge.tail == edge.head]
    edges = rules.bundle(sorted(set(range(rules.edges)).difference(loops)))
    work = tuning.WORK_PER_EFFORT * (settings.effort + 0.25) + tuning.WORK_PER_EDGE * len(edges) * (
        1 + settings.effort
    )
    budget = Budget(work, clock, 1 + int(tuning.REPEATS * settings.effort))
    sense = [(edge.flow > 0) - (edge.flow < 0) for edge in diagram.edges]
    sense = [end for along in sense for end in (along, -along)]
    pieces = pieces_of(diagram, rules, edges)
    if rules.ports or rules.frames:
        free = rules.without_ports()
        half = budget._replace(work=work / 2, clock=clock.share(0.4))
        model = draw_blocks(free, free.bundle(edges), sense, router.rng, half)
        add_twins(model, free)
        draw_constrained(diagram, router, pieces, model, budget)
    else:
        router.plane = draw_blocks(rules, edges, sense, router.rng, budget)
    check_crossings(router.cost(edges))

    plane = router.plane
    for curve in range(rules.edges, rules.ghost):
        if plane.start[curve] == NONE:
            plane.circle(curve)
    outsides = []
    for piece in pieces:
        faces = region(plane, rules, beside(plane, rules, piece.anchor))
        outsides.append(max(faces, key=lambda f: roominess(plane, rules, f), default=[NONE])[0])
    tie_pieces(router, pieces, outsides, None)
    add_loops(router, loops)
    add_twins(plane, rules)
    split_loops(plane)

    def misfit(dart: int, side: int) -> int:
        """With no flow to face, tails leave east or north and heads the other way."""
        return 2 * (side != flow_side(diagram, plane.owner[dart])) + (side >> 1 != dart & 1)

    return export(plane, rules, choose_ports(plane, rules, misfit))
