"""Diagrams for the topology tests, and a checker for planarizations."""

import itertools
from random import Random

import networkx as nx

from nx_orthocompact.components.splitting import split
from nx_orthocompact.model.diagram import Diagram, Edge, End, Group, Node, Port

ROWS = [(0, 10), (10, 20), (20, 30)]


def diagram_of(graph, **options):
    graph = nx.convert_node_labels_to_integers(graph)
    return Diagram((Node(),) * len(graph), tuple(Edge(u, v) for u, v in graph.edges()), **options)


def random_diagram(seed, ports=0.0, groups=0, most=14):
    """The largest component of a random multigraph of boxes."""
    rng = Random(seed)
    count = rng.randint(1, most)
    frames = [Group(rng.randrange(-1, g)) for g in range(rng.randint(groups > 0, groups))]
    nodes = [Node((30, 30), group=rng.randrange(-1, len(frames))) for _ in range(count)]

    def end():
        if rng.random() >= ports:
            return End()
        row, side = rng.choice(ROWS), rng.randrange(4)
        return End(rng.choice([(Port(side),), (Port(side, row),), (Port(0, row), Port(2, row))]))

    edges = [
        Edge(rng.randrange(count), rng.randrange(count), ends=(end(), end()))
        for _ in range(rng.randint(0, 5 * count // 2))
    ]
    parts = split(Diagram(tuple(nodes), tuple(edges), tuple(frames)))
    return max((part.diagram for part in parts), key=lambda part: len(part.nodes))


def crossings(diagram, plane):
    """Check all that a planarization promises, and count the crossings of edges."""
    origin, count = plane.origin, len(diagram.nodes)
    assert sorted(d for ring in plane.rotation for d in ring) == list(range(len(origin)))
    assert all(origin[d] == v for v, ring in enumerate(plane.rotation) for d in ring)
    graph = nx.MultiGraph(zip(origin[::2], origin[1::2]))
    graph.add_nodes_from(range(len(plane.rotation)))
    assert nx.is_connected(graph) and not nx.number_of_selfloops(graph)
    assert len(graph) - len(origin) // 2 + max(1, len(plane.faces())) == 2
    curves = [*plane.paths, *plane.frames, *([2 * link] for link in plane.ties)]
    curve = {d >> 1: c for c, darts in enumerate(curves) for d in darts}
    assert len(curve) == sum(map(len, curves)) == len(origin) // 2
    for darts in curves:
        assert all(origin[a ^ 1] == origin[b] >= count for a, b in itertools.pairwise(darts))
        assert len({origin[d] for d in darts}) == len(darts), "a curve meets itself"
    for edge, path in zip(diagram.edges, plane.paths, strict=True):
        assert (origin[path[0]], origin[path[-1] ^ 1]) == edge[:2]
    found = 0
    for ring in plane.rotation[count:]:
        met = [curve[d >> 1] for d in ring]
        frames = sum(0 <= c - len(plane.paths) < len(plane.frames) for c in met)
        if len(ring) == 4:
            assert met[:2] == met[2:] and met[0] != met[1] and frames < 4
            assert max(met) < len(curves) - len(plane.ties)
            found += not frames
        else:
            assert len(set(met)) == len(ring) - 1 and (len(ring) == 2 or frames == 2)
    _check_groups(diagram, plane)
    _check_ports(diagram, plane)
    if plane.heading is not None:
        _check_turns(plane)
    return found


def _check_groups(diagram, plane):
    faces = plane.faces()
    face = {d: f for f, darts in enumerate(faces) for d in darts}

    def is_in(group, g):
        while group > g:
            group = diagram.groups[group].parent
        return group == g

    for g, frame in enumerate(plane.frames):
        assert plane.origin[frame[0]] == plane.origin[frame[-1] ^ 1]
        dual = nx.empty_graph(len(faces))
        links = {d >> 1 for d in frame}
        dual.add_edges_from((face[d], face[d ^ 1]) for d in face if d >> 1 not in links)
        inside = nx.node_connected_component(dual, face[frame[0]])
        assert face[plane.outer] not in inside
        for node, ring in zip(diagram.nodes, plane.rotation):
            assert (face[ring[0]] in inside) == is_in(node.group, g)
        for h, other in enumerate(plane.frames):
            assert (face[other[0]] in inside) == is_in(h, g)
        for path in plane.paths:
            steps = itertools.pairwise(face[d] in inside for d in path)
            assert sum(a != b for a, b in steps) <= 1
    assert len(plane.frames) == len(diagram.groups)


def _check_ports(diagram, plane):
    wanted = {
        dart: end.ports
        for edge, path in zip(diagram.edges, plane.paths)
        for dart, end in zip((path[0], path[-1] ^ 1), edge.ends)
        if end.ports
    }
    assert plane.ports.keys() == wanted.keys()
    assert all(port in wanted[dart] for dart, port in plane.ports.items())
    for ring in plane.rotation:
        assert can_stand([plane.ports[d] for d in ring if d in wanted])


def can_stand(ports):
    """Can ends take these ports in this order? Rows are known by their middles."""

    def from_here(ports):
        reached = (0, -1000)
        for side, span in ports:
            place = sum(span) * (-1 if side in (1, 2) else 1) if span else None
            if side < reached[0] or (span and (side, place) < reached):
                return False
            reached = max(reached, (side, place if span else -1000))
        return True

    return not ports or any(from_here(ports[i:] + ports[:i]) for i in range(len(ports)))


def _check_turns(plane):
    heading, turning = plane.heading, plane.turning
    for d in range(len(heading)):
        assert abs(turning[d] + turning[d ^ 1]) < 1e-6
        assert abs((heading[d] + turning[d] - heading[d ^ 1]) % 4 - 2) < 1e-6
