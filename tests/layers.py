"""Random layered diagrams with everything that a diagram can have."""

from dataclasses import replace
from random import Random

from furnished import random_diagram

from nx_orthocompact.model.layering import Layering, Precedence, Rank

FEATURES = ("boxes", "labels", "groups", "ports", "widths")


def random_layered(seed, most=8):
    diagram, rng = random_diagram(seed, FEATURES, most), Random(seed)
    count, odds = len(diagram.nodes), [rng.choice((0, 0, 0.3)) for _ in range(6)]
    nodes = []
    for node in diagram.nodes:
        kind = rng.choice(("junction", "diamond")) if rng.random() < odds[0] else "box"
        width, height = (side + side % 2 for side in node.size)
        nodes.append(node._replace(size=(width, height), kind=kind))
    edges = []
    for edge in diagram.edges:
        ends = [
            end._replace(trunk=k, may_part=v % 2 == 0)
            if rng.random() < 2 * odds[1] and not end.ports and end.frame < 0
            else end
            for k, (v, end) in enumerate(zip(edge[:2], edge.ends))
        ]
        edges.append(edge._replace(ends=tuple(ends), min_length=1))
    pairs = [(*edge[:2], e) for e, edge in enumerate(edges) if rng.random() >= odds[2]]
    pairs += [(*rng.sample(range(count), 2), -1) for _ in range(3) if rng.random() < odds[2]]
    precedences = [
        Precedence(u, v, rng.choice((0, 2)) if rng.random() < odds[3] else 1, rng.randrange(3), e)
        for u, v, e in pairs
        if u != v
    ]

    def rows():
        return [tuple(rng.sample(range(count), 2)) for _ in range(3) if rng.random() < odds[4]]

    ranks = [Rank(row, rng.choice(("same", "same", "same", "min", "sink"))) for row in rows()]
    gap = rng.choice((0, 0, 30))
    layering = Layering(
        rng.randrange(4), tuple(precedences), tuple(ranks), tuple(rows()), tuple(rows()), gap, gap
    )
    label_spacing = min(diagram.label_spacing, diagram.edge_spacing)
    return replace(
        diagram, nodes=nodes, edges=edges, label_spacing=label_spacing, layering=layering
    )


def random_bordered(seed):
    """With nodes on frames, edges that meet a frame from within, and titles that may be centred."""
    diagram, rng = random_layered(seed), Random(-seed)
    nodes = [
        node._replace(border=rng.choice(("entry", "exit")))
        if node.group >= 0 and rng.random() < 0.4
        else node
        for node in diagram.nodes
    ]
    edges = list(diagram.edges)
    for e, edge in enumerate(edges):
        which = rng.randrange(2)
        home = nodes[edge[:2][which]].group
        is_plain = all(end.frame < 0 and end.trunk < 0 for end in edge.ends)
        if home >= 0 and is_plain and edge.tail != edge.head and rng.random() < 0.2:
            edges[e] = edge.with_end(which, edge.ends[which]._replace(frame=home, ports=()))
    groups = [group._replace(label_middle=rng.random() < 0.5) for group in diagram.groups]
    return replace(diagram, nodes=nodes, edges=edges, groups=groups)
