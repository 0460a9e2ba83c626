"""Routes for many edges: short ones first, then rip-up and reroute, with nudging in between.

Edges are first routed at half the gap from each other. An edge can then pass on either side of
those before it, and nudging makes the room. Whatever is still cramped afterwards is routed again at
the full gap, and only where that fails does the gap give way.
"""

from collections import Counter, deque
from collections.abc import Sequence

from nx_orthocompact.model.errors import Fault, InputError
from nx_orthocompact.model.rectangles import grown
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.nudging import cramped, nudge
from nx_orthocompact.routing.obstacles import KIND, OWNER, SEGMENT
from nx_orthocompact.routing.router import Router
from nx_orthocompact.routing.tolls import Rules


def route_edges(router: Router, edges: Sequence[int], settings: Settings) -> None:
    """Route these edges. The router's other routes stay exactly as they are."""
    still = set(router.routes).difference(edges)
    hopeful = router.strict._replace(edge_gap=(router.strict.edge_gap + 1) // 2)
    order = sorted(edges, key=lambda e: _urgency(router, e))
    route_each(router, [e for e in order if e not in router.routes], hopeful)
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


def route_each(router: Router, edges: Sequence[int], first: Rules) -> None:
    """An edge that is shut out of its node may send those in its way to the back of the queue."""
    waiting, evictions = deque(edges), Counter[int]()
    while waiting:
        e = waiting.popleft()
        for step, rules in enumerate(ladder := list(router.relaxations(first))):
            found = router.find(e, rules) or router.find(e, rules, None)
            last = step == len(ladder) - 1
            if not found and ((not step and not evictions[e]) or (last and evictions[e] < 3)):
                evictions[e] += 1
                routes = {f: router.rip_up(f) for f in _in_the_way(router, e)}
                if routes and (found := router.find(e, rules) or router.find(e, rules, None)):
                    waiting += routes
                for f, route in () if found else routes.items():
                    router.put_route(f, route)
            if found:
                router.put_route(e, found.route)
                break
        else:
            raise Fault(
                "there is no room for edge {e[0]} between the fixed nodes; "
                "move them apart, make them larger, or lower edge_spacing",
                edges=[e],
                kind=InputError,
            )


def _in_the_way(router: Router, e: int) -> list[int]:
    """The edges close to either node of this one, if they are few."""
    found: set[int] = set()
    for which in (0, 1):
        rows = router.obstacles.near(
            grown(router.holder((e, which)), 2 * router.reach + router.comfort)
        )
        near = set(rows[rows[:, KIND] == SEGMENT, OWNER].tolist())
        found |= near if len(near) <= tuning.EVICTED else set()
    return sorted(found)


def _widen(router: Router, e: int) -> bool:
    old = router.rip_up(e)
    found = router.find(e, router.strict) or router.find(e, router.strict, tuning.WIDE_MARGIN)
    router.put_route(e, found.route if found else old)
    return found is not None
