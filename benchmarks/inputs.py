"""Seeded inputs. A shape is a list of edges (u, v, letter) on the vertices 0..n-1."""

import random
from itertools import pairwise

import networkx as nx


def cycle(turns):
    """The counter-clockwise cycle with these C(onvex) and R(eflex) corners."""
    edges, direction = [], 0
    for v, turn in enumerate(turns):
        direction += 1 if turn == "C" else -1
        edges.append((v, (v + 1) % len(turns), "ENWS"[direction % 4]))
    return edges


def winding_cycle(vertices, seed):
    turns = list("CR" * (vertices // 2 - 2) + "CCCC")
    random.Random(seed).shuffle(turns)
    return cycle(turns)


def comb(vertices, seed):
    return cycle("CC" + "CCRR" * (vertices // 4 - 1) + "CC")


def grid(vertices, seed):
    side = round(vertices**0.5)
    across = [(v, v + 1, "E") for v in range(side * side) if (v + 1) % side]
    return across + [(v, v + side, "N") for v in range(side * side - side)]


def tree(vertices, seed):
    """Each vertex hangs on a free side of a recent one. Any such tree can be drawn."""
    rng, free, edges = random.Random(seed), [(0, side) for side in range(4)], []
    for v in range(1, vertices):
        u, side = free.pop(rng.randrange(max(0, len(free) - 8), len(free)))
        edges.append((u, v, "ENWS"[side]))
        free += [(v, other) for other in range(4) if other != side ^ 2]
    return edges


def floor_plan(vertices, seed):
    """A rectangle cut again and again, with some walls taken out: many faces, of mixed sizes."""
    rng = random.Random(seed)
    rooms, walls = [(0.0, 0.0, 1.0, 1.0)], {}
    for room in rooms:
        if len(rooms) >= vertices - 3:
            break
        axis = rng.random() > (room[2] - room[0]) / (room[2] - room[0] + room[3] - room[1])
        low, high = list(room), list(room)
        low[axis + 2] = high[axis] = room[axis] + rng.uniform(0.2, 0.8) * (
            room[axis + 2] - room[axis]
        )
        rooms += [low, high]
    for room in rooms:
        for x in room[0::2]:
            for y in room[1::2]:
                walls.setdefault(("N", x), set()).add((x, y))
                walls.setdefault(("E", y), set()).add((x, y))
    plan = nx.Graph()
    for (letter, _), points in walls.items():
        plan.add_edges_from(pairwise(sorted(points)), letter=letter)
    for u, v in plan.edges:
        plan[u][v]["weight"] = rng.random()
    spine = nx.minimum_spanning_tree(plan)
    number = {point: v for v, point in enumerate(plan)}
    return [
        (number[min(u, v)], number[max(u, v)], letter)
        for u, v, letter in plan.edges(data="letter")
        if spine.has_edge(u, v) or rng.random() < 0.65
    ]


def as_graph(edges):
    return nx.DiGraph((u, v, {"shape": letter}) for u, v, letter in edges)


def planar_graph(vertices, seed):
    """Sparse, connected and planar, with at most four edges at a node."""
    return nx.Graph((u, v) for u, v, _ in floor_plan(vertices, seed))


def flow_graph(nodes, seed):
    """Boxes of mixed widths in layers, with three edges for two nodes, as in a dependency graph.

    The drawing is about as deep as wide. Edges span one to three layers, and join nodes that lie
    near each other, so that crossings grow in proportion to the nodes. The order is shuffled.
    """
    rng, width = random.Random(seed), max(2, round(nodes**0.5))

    def above(v):
        layer, place = divmod(v, width)
        layer = max(0, layer - rng.choice((1, 1, 1, 1, 2, 3)))
        return layer * width + rng.randint(max(0, place - 4), min(width - 1, place + 4))

    edges = {(above(v), v) for v in range(width, nodes)} | {(v, v + width) for v in range(width)}
    while len(edges) < 1.5 * nodes:
        v = rng.randrange(width, nodes)
        edges.add((above(v), v))
    graph = nx.DiGraph()
    for v in rng.sample(range(nodes), nodes):
        graph.add_node(v, size=(rng.randrange(50, 130, 10), 36))
    graph.add_edges_from(rng.sample(sorted(edges), len(edges)))
    return graph


def sparse_graph(vertices, seed):
    """A random tree and 30% more edges, as dense as the Rome graphs."""
    rng = random.Random(seed)
    graph = nx.Graph((v, rng.randrange(v)) for v in range(1, vertices))
    while graph.number_of_edges() < 1.3 * vertices:
        graph.add_edge(*rng.sample(range(vertices), 2))
    return graph
