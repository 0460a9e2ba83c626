"""Routes for many edges: short ones first, then rip-up and reroute, with nudging in between.

Edges are first routed at half the gap from each other. An edge can then pass on either side of
those before it, and nudging makes the room. Whatever is still cramped afterwards is routed again at
the full gap, and only where that fails does the gap give way.
"""

from collections.abc import Sequence

from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.nudging import cramped, nudge
from nx_orthocompact.routing.router import Router, Rules


def route_edges(router: Router, edges: Sequence[int], settings: Settings) -> None:
    """Route these edges. The router's other routes stay exactly as they are."""
    still = set(router.routes).difference(edges)
    hopeful = router.strict._replace(edge_gap=(router.strict.edge_gap + 1) // 2)
    order = sorted(edges, key=lambda e: _urgency(router, e))
    for e in order:
        if e not in router.routes:
            _route(router, e, hopeful)
    nudge(router, still)
    budget = tuning.REROUTES * settings.effort
    for _ in range(round(tuning.PASSES * settings.effort)):
        worst = sorted(((_excess(router, e), e) for e in order), reverse=True)
        chosen = [e for excess, e in worst[:budget] if excess]
        budget -= len(chosen)
        if not sum(improve(router, e, hopeful) for e in chosen if not settings.clock.expired()):
            break
        nudge(router, still)
    # An edge that moves away leaves room to its neighbours, so those are nudged before their turn.
    for turn in (slice(None, None, 2), slice(None), slice(None)):
        tight = [e for e in cramped(router) if e not in still]
        if not sum(_widen(router, e) for e in tight[turn]) and turn.step is None:
            break
        if tight:
            nudge(router, still)


def improve(router: Router, e: int, rules: Rules) -> bool:
    """Give the edge a cheaper route, if there is one."""
    old = router.rip_up(e)
    price, crossings = router.price(e, old)
    limit = price + router.port_price(e, old) - tuning.BEND * router.pitch / 4
    found = router.find(e, rules, tuning.WIDE_MARGIN if crossings else tuning.MARGIN, limit)
    router.put_route(e, found.route if found else old)
    return found is not None


def _urgency(router: Router, e: int) -> tuple[bool, bool, int]:
    """Edges with ports have least choice, and loops fit in anywhere."""
    edge, a, b = router.diagram.edges[e], router.holder((e, 0)), router.holder((e, 1))
    length = sum(abs(a[k] + a[k + 2] - b[k] - b[k + 2]) for k in (0, 1))
    return not any(end.ports for end in edge.ends), edge.tail == edge.head, length


def _excess(router: Router, e: int) -> int:
    """Crossings, and bends beyond the first: what a better route could save."""
    route = router.routes[e]
    return 2 * router.price(e, route)[1] + max(0, len(route) - 3)


def _route(router: Router, e: int, rules: Rules) -> None:
    """If other edges have taken every way, those at its nodes go again after it."""
    edge = router.diagram.edges[e]
    waiting = [e]
    if not (found := router.find_any(e, rules)):
        waiting += sorted({f for v in edge[:2] for f, _ in router.ends[v] if f in router.routes})
        for f in waiting[1:]:
            router.rip_up(f)
        rules = Rules(1, 1, False, False)
    for f in waiting:
        if not (found := found or router.find_any(f, rules)):
            raise Fault(
                "there is no room for edge {e[0]} between the fixed nodes; "
                "move them apart, make them larger, or lower edge_spacing",
                edges=[f],
                kind=InputError,
            )
        router.put_route(f, found.route)
        found = None


def _widen(router: Router, e: int) -> bool:
    old = router.rip_up(e)
    found = router.find(e, router.strict) or router.find(e, router.strict, tuning.WIDE_MARGIN)
    router.put_route(e, found.route if found else old)
    return found is not None
