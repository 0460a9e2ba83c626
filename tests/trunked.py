"""Seeded diagrams with trunks and junctions, and the tests' own judge of lines that are shared."""

from dataclasses import replace
from itertools import combinations, pairwise
from random import Random

from furnished import random_diagram, runs
from judge import letters, overlap

from nx_orthocompact.model.diagram import Port


def random_trunked(seed):
    diagram, rng = random_diagram(seed), Random(seed)
    nodes = [
        node._replace(
            size=tuple(side + side % 2 for side in node.size),
            kind=rng.choice(("box", "box", "junction", "diamond")),
        )
        for node in diagram.nodes
    ]

    def end(own, k, v):
        shares = rng.random() < 0.5 and own.frame < 0 and nodes[v].kind != "junction"
        return own._replace(trunk=k, ports=(Port(k),) * (v % 3 == 0)) if shares else own

    edges = [
        edge._replace(ends=tuple(map(end, edge.ends, (0, 1), edge[:2]))) for edge in diagram.edges
    ]
    gap = min(diagram.label_spacing, diagram.edge_spacing)
    return replace(diagram, nodes=nodes, edges=edges, label_spacing=gap)


def steps(route):
    """The unit steps of a route on the grid, in order and without their direction."""
    found = []
    for (x, y), (u, v) in pairwise(route):
        while (x, y) != (u, v):
            following = x + (u > x) - (u < x), y + (v > y) - (v < y)
            found.append(frozenset(((x, y), following)))
            x, y = following
    return found


def check_trunks(diagram, placement):
    """Assert that lines are shared only from a common end at which they may be, and never after
    they have parted; that those which must meet do; and that tips and junctions are as asked.
    """
    ends = []
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        letters(route)
        for v, end, line in zip(edge[:2], edge.ends, (route, route[::-1])):
            junction = diagram.nodes[v].kind == "junction"
            if end.frame < 0:
                assert min(overlap(placement.boxes[v], line[0] * 2)) == 0
                ends.append((e, v, junction or (end.trunk >= 0 and (end.trunk,)), end, line))
        for box in placement.boxes:
            for run in runs(route):
                assert not all(run[k] < box[k + 2] and box[k] < run[k + 2] for k in (0, 1))
    allowed = {}
    for (e, v, key, end, line), (f, w, other, _, theirs) in combinations(ends, 2):
        if key and (v, key) == (w, other):
            assert key is True or end.may_part or line[0] == theirs[0]
            for mine, yours in zip(steps(line), steps(theirs)):
                if mine != yours:
                    break
                allowed.setdefault((e, f), set()).add(mine)
    taken = [set(steps(route)) for route in placement.routes]
    for e, f in combinations(range(len(taken)), 2):
        assert taken[e] & taken[f] <= allowed.get((e, f), set()), f"edges {e} and {f} overlap"
        assert taken[e] - taken[f] and taken[f] - taken[e]
    for v, (node, box) in enumerate(zip(diagram.nodes, placement.boxes)):
        own = [(end, line[0]) for _, w, _, end, line in ends if w == v]
        if node.kind == "junction":
            assert (box[2] - box[0], box[3] - box[1]) == node.size
        if node.kind == "diamond" and len(own) <= 4 and not any(end.ports for end, _ in own):
            assert all(2 * x == box[0] + box[2] or 2 * y == box[1] + box[3] for _, (x, y) in own)
