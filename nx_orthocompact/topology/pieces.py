"""The parts of a diagram that only its groups hold together, and the ties between them.

A piece is connected through edges and the frames that they cross. No edge of one needs to cross
another, so each is drawn alone, and then set into a face of the group that it lies in.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import networkx as nx

from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.topology.plane import NONE, Plane
from nx_orthocompact.topology.ports import quarters
from nx_orthocompact.topology.routing import Router
from nx_orthocompact.topology.rules import Rules


@dataclass
class Piece:
    stations: list[int] = field(default_factory=list)
    edges: list[int] = field(default_factory=list)
    anchor: int = NONE  # one of its outermost stations
    home: int = NONE  # the group in which that lies


# A place for a tie to end: a station, and a dart. For a node that is a corner, or NONE if the node
# is bare; for a frame, the tie comes from the left of the dart.
Site = tuple[int, int]


def pieces_of(diagram: Diagram, rules: Rules, edges: Sequence[int]) -> list[Piece]:
    """The pieces, each after the one that has the frame round it."""
    homes = [node.group for node in diagram.nodes] + [group.parent for group in diagram.groups]
    if not diagram.groups:
        return [Piece(list(range(len(homes))), list(edges), 0)]
    parts: nx.utils.UnionFind[int] = nx.utils.UnionFind()
    for edge in edges:
        parts.union(*rules.stations(edge))
    pieces: dict[int, Piece] = {}
    for station in sorted(range(len(homes)), key=homes.__getitem__):
        piece = pieces.setdefault(parts[station], Piece(anchor=station, home=homes[station]))
        piece.stations.append(station)
    for edge in edges:
        pieces[parts[rules.node[2 * edge]]].edges.append(edge)
    return list(pieces.values())


def beside(plane: Plane, rules: Rules, station: int) -> int:
    """A dart with the station's surroundings on its left; NONE for a bare node."""
    if station < rules.nodes:
        return plane.first[station]
    return plane.start[station - rules.nodes + rules.edges] ^ 1


def region(plane: Plane, rules: Rules, dart: int) -> list[list[int]]:
    """The faces that can be reached from the left of a dart without crossing a frame."""
    faces: list[list[int]] = []
    seen, queue = {NONE}, [dart]
    for dart in queue:
        if dart not in seen:
            faces.append(plane.face(dart))
            seen.update(faces[-1])
            queue += (d ^ 1 for d in faces[-1] if not rules.is_frame(plane.owner[d] >> 1))
    return faces


def roominess(plane: Plane, rules: Rules, face: Sequence[int]) -> float:
    """How well a face would do as the outer one: it is long, and ports spread its corners."""
    room: float = len(face)
    for dart in face if rules.ports else ():
        a, b = (rules.ports.get(plane.owner[d], ()) for d in (dart, plane.after[dart]))
        if plane.origin[dart] < rules.nodes and a and b:
            room += quarters(a, b) - 1
    return room


def sites(plane: Plane, rules: Rules, face: Sequence[int]) -> list[Site]:
    found = [(plane.origin[dart], dart) for dart in face if plane.origin[dart] < rules.nodes]
    for dart in face:
        if rules.is_frame(curve := plane.owner[dart] >> 1):
            found.append((rules.nodes + curve - rules.edges, dart))
    return found


def tie(plane: Plane, curve: int, a: Site, b: Site) -> None:
    """Join two parts of the plane that are not connected."""
    ends = []
    for station, dart in (a, b):
        v = station if station < plane.nodes else plane.vertex()
        ends.append((v, dart if station < plane.nodes else plane.split(dart, v)))
    plane.draw(2 * curve, *ends[0], (), *ends[1])


def tie_pieces(
    router: Router,
    pieces: Sequence[Piece],
    outsides: Sequence[int],
    distance: Callable[[Site, Site], float] | None,
) -> None:
    """Connect the plane, given a dart of each piece's outer face. Short ties are preferred."""
    plane, rules = router.plane, router.rules
    plane.outer = outsides[0]

    def outside(piece: Piece, dart: int) -> list[Site]:
        found = sites(plane, rules, plane.face(dart)) if dart != NONE else []
        return found or [(piece.anchor, beside(plane, rules, piece.anchor))]

    def load(site: Site) -> float:
        """Ties end on frames, or on nodes with few edges."""
        edges = len(plane.around(site[0])) if site[0] < rules.nodes else 1
        return edges + 2 * router.rng.random()

    for piece, dart in zip(pieces[1:], outsides[1:]):
        if piece.home == NONE:
            hosts = outside(pieces[0], plane.outer)
        else:
            faces = region(plane, rules, plane.start[rules.edges + piece.home])
            hosts = [site for face in faces for site in sites(plane, rules, face)]
            if not distance:
                hosts = max((sites(plane, rules, face) for face in faces), key=len)
        guests = outside(piece, dart)
        if distance:
            near = min(hosts, key=lambda host: distance(host, guests[0]))
            guest = min(guests, key=lambda guest: distance(near, guest))
            host = min(hosts, key=lambda host: distance(host, guest))
        else:
            host, guest = min(hosts, key=load), min(guests, key=load)
        plane.start.append(NONE)
        tie(plane, len(plane.start) - 1, host, guest)
        if plane.outer == NONE:
            plane.outer = plane.start[-1]
