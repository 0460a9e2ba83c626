"""The topology of a sketch: its crossings, the order of edges round its nodes, and its outer face.

An edge is routed anew only if it breaks the rules of a group or a port, or if it has crossings that
the sketch does not really show, as where it lies on another edge or runs through a node's centre.
"""

from collections import Counter
from collections.abc import Sequence
from random import Random

from nx_orthocompact.model.compass import wrap
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.settings import Clock, Settings
from nx_orthocompact.sketch import tuning
from nx_orthocompact.sketch.arrangement import Arrangement, arrange
from nx_orthocompact.sketch.bearings import Bearings, courses
from nx_orthocompact.sketch.grouping import Curves, grouped
from nx_orthocompact.sketch.port_stubs import add_port_stubs
from nx_orthocompact.sketch.reading import Polyline
from nx_orthocompact.sketch.untangling import untangle
from nx_orthocompact.topology.export import choose_ports, export, split_loops
from nx_orthocompact.topology.extras import add_loops, add_twins
from nx_orthocompact.topology.limits import check_crossings, check_size
from nx_orthocompact.topology.pieces import Site, pieces_of, tie_pieces
from nx_orthocompact.topology.planarization import Planarization
from nx_orthocompact.topology.planarize import planarize
from nx_orthocompact.topology.plane import NONE, Plane
from nx_orthocompact.topology.ports import out_of_order
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import Rules, rules_of


def embed(diagram: Diagram, settings: Settings) -> Planarization:
    """The embedding of the diagram's sketch; without a usable one, any with few crossings."""
    check_size(len(diagram.edges))
    if not (diagram.sketch and (lines := grouped(diagram, diagram.sketch))):
        return planarize(diagram, settings)
    rules = rules_of(diagram)
    router = Router(Plane(rules.nodes, rules.ghost + 1), rules, Random(settings.seed))
    followed = _follow_sketch(diagram, lines, router, settings.clock.share(0.6))
    return followed or planarize(diagram, settings)


def _follow_sketch(
    diagram: Diagram, lines: Curves, router: Router, clock: Clock
) -> Planarization | None:
    rules, count = router.rules, len(diagram.edges)
    in_units = any(len(line) > 2 for line in lines.edges) and all(
        8 < min(node.size) <= lines.extent for node in diagram.nodes[:1]
    )
    untangle(diagram, lines.edges, lines.extent)
    taken = add_port_stubs(diagram, lines.edges)
    stubbed = {rules.node[owner] for owner in taken}
    loops = [e for e, edge in enumerate(diagram.edges) if edge.tail == edge.head]
    ways = [tuple(way) for line in lines.edges for way in (line, line[::-1])]
    edges = rules.bundle(sorted(set(range(count)).difference(loops)), ways)
    pieces = pieces_of(diagram, rules, edges + loops)
    curves = [
        [*piece.edges, *(s - rules.nodes + count for s in piece.stations if s >= rules.nodes)]
        for piece in pieces
    ]
    layer = {curve: i for i, members in enumerate(curves) for curve in members}
    polylines = [*lines.edges, *lines.frames]
    sketched = arrange(
        rules,
        lines.pos,
        {c: polylines[c] for c in layer},
        layer,
        tuning.BLUR * in_units,
        router.rng,
    )
    if not sketched:
        return None
    router.plane, where, kept = sketched.plane, sketched.where, set(sketched.lines)

    def distance(*sites: Site) -> float:
        a, b = (router.plane.origin[dart] if dart != NONE else v for v, dart in sites)
        return abs(where[a] - where[b]) if max(a, b) < len(where) else float("inf")

    outsides = [sketched.outside([c for c in members if c in kept]) for members in curves]
    tie_pieces(router, pieces, outsides, distance)
    kept -= _repair(router, edges, [e for e in loops if e in kept])
    kept -= _clarify(router, _doubts(sketched, rules, {*edges}, lines.redrawn), clock)
    plane = router.plane
    check_crossings(router.cost(edges))
    if len(kept) < len(sketched.lines) and plane.outer != NONE:
        plane.outer = Bearings(plane, sketched, kept).outer()
    add_loops(router, [e for e in loops if plane.start[e] == NONE])
    add_twins(plane, rules)
    split_loops(plane)

    for e in set(loops) - kept:
        sketched.lines.pop(e, None)
    for edge, twins in rules.twins.items():
        for twin in twins:
            sketched.lines[twin >> 1] = _bulged(sketched.lines[edge])[:: -1 if twin & 1 else 1]
    bearings = Bearings(plane, sketched, kept)
    if plane.outer != NONE:
        bearings.close_faces()
    for e, line in enumerate(lines.edges):
        if e in sketched.lines and len(line) > 2:
            path = plane.path(e)
            for v, dart, way in zip(
                diagram.edges[e][:2], (path[0], path[-1] ^ 1), (line, line[::-1])
            ):
                if v not in stubbed:
                    bearings.swing(dart, _exit_turn(way, diagram.nodes[v].size))

    def misfit(dart: int, side: int) -> float:
        port = taken.get(plane.owner[dart])
        return abs(wrap(side - (port.side if port else bearings.heading[dart])))

    ports = choose_ports(plane, rules, misfit)
    return export(plane, rules, ports, bearings.heading, bearings.turning)


def _repair(router: Router, edges: Sequence[int], loops: Sequence[int]) -> set[int]:
    """Reroute edges that cross the wrong frames or stand in the wrong order; drop such loops."""
    plane, rules = router.plane, router.rules

    def ends(edge: int) -> tuple[int, int]:
        path = plane.path(edge)
        return path[0], path[-1] ^ 1

    def strays(edge: int) -> bool:
        crossed = (plane.owner[plane.before[dart]] for dart in plane.path(edge)[1:])
        frames = [owner ^ 1 for owner in crossed if rules.is_frame(owner >> 1)]
        return frames != rules.borders.get(2 * edge, [])

    for v in sorted({rules.node[owner] for owner in rules.ports}):
        owners = [plane.owner[d] for d in plane.around(v) if plane.owner[d] in rules.ports]
        router.loose.update(owners[i] for i in out_of_order([rules.ports[o] for o in owners]))
    faulty = {e for e in (*edges, *loops) if {2 * e, 2 * e + 1} & router.loose or strays(e)}
    for edge in sorted(faulty.intersection(loops)):
        router.loose -= {2 * edge, 2 * edge + 1}
        plane.erase(edge)
    for edge in sorted(faulty.difference(loops)):
        pinned = [
            [] if plane.owner[dart] in router.loose else [plane.before[dart], dart]
            for dart in ends(edge)
        ]
        router.reroute(edge, *pinned)
    return faulty


def _doubts(
    sketched: Arrangement, rules: Rules, edges: set[int], redrawn: set[int]
) -> dict[int, set[int]]:
    """For each of the edges that has a doubtful crossing, the curves that it certainly crosses.

    Two edges need never cross twice, nor at all if they share a node and ask the same of it. An
    edge with a port is doubted for no other reason, since its way round its node is known.
    """

    def ends(curve: int) -> set[object]:
        owners = (2 * curve, 2 * curve + 1) if curve < rules.edges else ()
        return {(rules.node[owner], rules.ports.get(owner)) for owner in owners}

    times = Counter((c, other) for c, other, _ in sketched.along)
    certain: dict[int, set[int]] = {edge: set() for edge in edges}
    doubted = edges & redrawn
    for c, other, x in sketched.along:
        if c in edges:
            needless = ends(c) & ends(other) or (times[c, other] > 1 and not rules.is_frame(other))
            slight = x in sketched.doubtful and not rules.ports.keys() & {2 * c, 2 * c + 1}
            if needless or slight or {c, other} & redrawn:
                doubted.add(c)
            else:
                certain[c].add(other)
    return {edge: certain[edge] for edge in doubted}


def _clarify(router: Router, doubts: dict[int, set[int]], clock: Clock) -> set[int]:
    """Reroute the edges that then lose doubtful crossings only, and return them.

    A route that loses others too takes another way through the sketch, often round all of it.
    """

    def crossed(edge: int) -> set[int]:
        plane = router.plane
        return {plane.owner[plane.after[dart]] >> 1 for dart in plane.path(edge)[1:]}

    moved = set()
    for edge in 2 * sorted(doubts, key=lambda edge: (-router.cost([edge]), edge)):
        if not clock.expired() and (old := router.cost([edge])):
            saved, certain = router.plane.copy(), doubts[edge] & crossed(edge)
            router.reroute(edge)
            if router.cost([edge]) < old and certain <= crossed(edge):
                moved.add(edge)
            else:
                router.plane = saved
    return moved


def _bulged(line: Polyline) -> Polyline:
    """The line with its first and last segments bent slightly to the left."""
    start, end = (line[1] - line[0]) * (0.25 + 1e-6j), (line[-2] - line[-1]) * (0.25 - 1e-6j)
    return [line[0], line[0] + start, *line[1:-1], line[-1] + end, line[-1]]


def _exit_turn(line: Polyline, size: tuple[int, int]) -> float:
    """How far a line has turned when it leaves the box round its first point."""
    course = courses(line)
    for turned, z in zip(course, line[1:]):
        if abs((z - line[0]).real) > size[0] / 2 + 1 or abs((z - line[0]).imag) > size[1] / 2 + 1:
            return turned - course[0] if any(size) else 0.0
    return 0.0
