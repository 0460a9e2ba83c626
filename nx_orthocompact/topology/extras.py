"""Loops and parallel edges, which join a plane once the other edges are in place."""

from collections.abc import Sequence

from nx_orthocompact.topology.plane import NONE, Plane
from nx_orthocompact.topology.ports import quarters
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import Rules


def add_twins(plane: Plane, rules: Rules) -> None:
    for edge, twins in rules.twins.items():
        for twin in twins:
            plane.double(edge, twin)


def add_loops(router: Router, loops: Sequence[int]) -> None:
    """Each loop is empty unless its ports forbid that, and lies in a large face."""
    if not loops:
        return
    plane, rules = router.plane, router.rules
    faces = plane.faces(plane.darts())
    room = {dart: len(face) for face in faces for dart in face}
    if faces:
        room.update(dict.fromkeys(plane.face(plane.outer), len(plane.origin)))
    insides = set()
    for loop in sorted(loops, key=lambda e: not rules.ports.keys() & {2 * e, 2 * e + 1}):
        corners = sorted(router.corners(2 * loop), key=lambda dart: -room.get(dart, 0))
        for corner in corners or [NONE]:
            if corner not in insides and (inside := _curl(router, loop, corner)) != NONE:
                insides.add(inside)
                room[corner] = room.get(corner, 0) // 2  # so that the next may prefer another
                if corner == NONE:
                    plane.outer = inside ^ 1
                break
        else:
            _wind(router, loop)


def _curl(router: Router, loop: int, corner: int) -> int:
    """Try an empty loop in a corner, both ways round. Returns the dart inside it, if any."""
    plane, ports, v = router.plane, router.rules.ports, router.rules.node[2 * loop]
    owners = [2 * loop, 2 * loop + 1]
    for owner in sorted(owners, key=lambda o: quarters(ports.get(o ^ 1, ()), ports.get(o, ()))):
        plane.draw(owner, v, corner, (), v, corner)
        if router.is_in_order(v):
            return plane.start[loop] ^ 1 ^ (owner & 1)
        plane.erase(loop)
    return NONE


def _wind(router: Router, loop: int) -> None:
    """Take the shortest route between any two corners that the loop's ports allow together."""
    plane, v = router.plane, router.rules.node[2 * loop]
    routes = []
    for corner in router.corners(2 * loop):
        plane.draw(2 * loop, v, corner, (), plane.vertex(), NONE)
        stub = plane.start[loop]
        targets = [corner if dart == stub else dart for dart in router.corners(2 * loop + 1)]
        plane.erase(loop)
        routes.append(router.shortest(2 * loop, [corner], targets))
    route = min(routes)
    if route.corner == route.last:
        _curl(router, loop, route.corner)
    else:
        router.draw(2 * loop, route)
