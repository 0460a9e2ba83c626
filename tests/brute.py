"""Small random shapes, and their least boxes by trying every drawing on the grid.

A shape is a list of edges (u, v, letter, length) on the vertices 0..n-1.
"""

from itertools import count, pairwise

import networkx as nx
from judge import STEPS

from nx_orthocompact.model.shape import Link, Shape

OPPOSITE = dict(zip("ENWS", "WSEN"))


def random_shape(rng, vertices, extra=0.3, longest=1):
    """A tree grown on the grid, with a share `extra` of the other grid edges between its points."""
    number, edges = {(0, 0): 0}, {}
    while len(number) < vertices:
        points = list(number)
        x, y = points[-1] if rng.random() < 0.7 else rng.choice(points)
        letter = rng.choice("ENWS")
        point = x + STEPS[letter][0], y + STEPS[letter][1]
        if point not in number:
            number[point] = len(number)
            edges[number[x, y], number[point]] = letter
    for (x, y), u in number.items():
        for letter in "EN":
            v = number.get((x + STEPS[letter][0], y + STEPS[letter][1]))
            if v is not None and (v, u) not in edges and rng.random() < extra:
                edges.setdefault((u, v), letter)
    return [(u, v, letter, rng.randint(1, longest)) for (u, v), letter in edges.items()]


def cycle(turns, lengths=None):
    """The counter-clockwise cycle whose vertex i is C(onvex), R(eflex) or F(lat)."""
    edges, direction = [], 0
    for i, j in pairwise([*range(len(turns)), 0]):
        edges.append((i, j, "ENWS"[direction % 4], lengths[i] if lengths else 1))
        direction += "RFC".index(turns[j]) - 1
    return edges


def random_cycle(rng, reflex, longest=1):
    turns = list("R" * reflex + "C" * (reflex + 4))
    rng.shuffle(turns)
    return cycle(turns, [rng.randint(1, longest) for _ in turns])


def as_shape(edges):
    size = 1 + max(max(u, v) for u, v, *_ in edges)
    return Shape(size, [Link(u, v, "ENWS".index(letter), *rest) for u, v, letter, *rest in edges])


def as_graph(edges):
    graph = nx.DiGraph()
    for u, v, letter, length in edges:
        graph.add_edge(u, v, shape=letter, min_length=length)
    return graph


def _walk(edges):
    """The edges in an order in which each starts at a vertex of an earlier one, closers first."""
    rest, seen, order = list(edges), {edges[0][0]}, []
    while rest:
        edge = max(rest, key=lambda e: (e[0] in seen) + (e[1] in seen))
        rest.remove(edge)
        u, v, letter, length = edge
        order.append(edge if u in seen else (v, u, OPPOSITE[letter], length))
        seen |= {u, v}
    return order


def fits(edges, width, height):
    """Has this connected shape a drawing in the box? Tries every length of every edge."""
    order = _walk(edges)
    pos = {order[0][0]: (0, 0)}
    taken = {(0, 0)}

    def extend(i, left, bottom, right, top):
        if i == len(order):
            return True
        u, v, letter, least = order[i]
        (x, y), (dx, dy), path = pos[u], STEPS[letter], []
        closes, found = v in pos, False
        for length in count(1):
            x, y = x + dx, y + dy
            box = min(left, x), min(bottom, y), max(right, x), max(top, y)
            if (x, y) in taken or box[2] - box[0] > width or box[3] - box[1] > height:
                found = (
                    closes
                    and (x, y) == pos[v]
                    and length >= least
                    and extend(i + 1, left, bottom, right, top)
                )
                break
            taken.add((x, y))
            path.append((x, y))
            if not closes and length >= least:
                pos[v] = x, y
                found = extend(i + 1, *box)
                del pos[v]
                if found:
                    break
        taken.difference_update(path)
        return found

    return extend(0, 0, 0, 0, 0)


def boxes(edges):
    """The non-dominated boxes, by rising width. No drawing needs more than its lengths' sum."""
    widest, height = (sum(e[3] for e in edges if e[2] in axis) for axis in ("EW", "NS"))
    front = []
    for width in range(widest + 1):
        if fits(edges, width, height):
            height = next(h for h in range(height + 1) if fits(edges, width, h))
            front.append((width, height))
            height -= 1
            if height < 0 or not fits(edges, widest, height):
                break
    return front
