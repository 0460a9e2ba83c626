"""Seeded diagrams with every field, with their nodes placed in each of the ways that there are."""

from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest
from furnished import FEATURES, apart, length, random_diagram, runs
from judge import check_boxes, letters, overlap

from nx_orthocompact.model.diagram import Earlier, Node
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.pipeline import draw

QUICK = Settings(effort=1)


def unplaced(seed, without=()):
    """In units fine enough for a gap to give way, as the adapters choose them."""
    diagram = random_diagram(seed, [f for f in FEATURES if f not in ("sketch", *without)], most=7)

    def finer(value):
        if isinstance(value, tuple):
            return tuple(map(finer, value))
        return value and 8 * value

    def end(old):
        ports = tuple(port._replace(span=finer(port.span)) for port in old.ports)
        return old._replace(ports=ports, room=finer(old.room), label=finer(old.label))

    def enlarged(item, *fields):
        return item._replace(**{field: finer(getattr(item, field)) for field in fields})

    return replace(
        diagram,
        nodes=[enlarged(node, "size", "inset", "label") for node in diagram.nodes],
        edges=[
            enlarged(edge, "min_length", "label", "width")._replace(ends=(*map(end, edge.ends),))
            for edge in diagram.edges
        ],
        groups=[enlarged(group, "padding", "label") for group in diagram.groups],
        **{
            gap: finer(getattr(diagram, gap))
            for gap in ("spacing", "edge_spacing", "label_spacing", "port_spacing")
        },
    )


def middle(rect):
    return (rect[0] + rect[2]) / 2, (rect[1] + rect[3]) / 2


def with_pins(diagram, corners):
    nodes = [node._replace(pin=corners.get(v)) for v, node in enumerate(diagram.nodes)]
    return replace(diagram, nodes=nodes)


def judged(diagram):
    """Draw the diagram, and assert that all it asks is kept or reported."""
    outcome = draw(diagram, QUICK)
    placement = outcome.placement
    unmet, kinds = set(placement.unmet), {item.constraint for item in placement.unmet}
    boxes, routes = dict(enumerate(placement.boxes)), []
    for e, (edge, route) in enumerate(zip(diagram.edges, placement.routes)):
        names = list(edge[:2])
        for k, (end, line) in enumerate(zip(edge.ends, (route, route[::-1]))):
            side, excused = "ENWS".index(letters(line[:2])), ("edge gap", e) in unmet
            assert length(runs(line)[0]) >= end.room or excused
            off_port = (("tail port", "head port")[k], e) in unmet
            assert not end.ports or side in [port.side for port in end.ports] or off_port
            if end.frame >= 0:  # the judge knows no frames, so this end gets a node of its own
                assert line[0][side % 2] == placement.frames[end.frame][side ^ 2]
                names[k], boxes[e, k] = (e, k), line[0] * 2
        routes.append((*names, route))
        if edge.label and ("edge label", e) not in unmet:
            gap = min(apart(placement.labels["edge", e], run) for run in runs(route))
            assert gap <= diagram.label_spacing + edge.width // 2
    spacing = diagram.spacing * ("node gap" not in kinds and len(boxes) == len(diagram.nodes))
    ported = any(end.ports for edge in diagram.edges for end in edge.ends)
    gap = diagram.edge_spacing * ("edge gap" not in kinds and not ported)
    counts = check_boxes(boxes, routes, placement.labels.values(), spacing, gap)
    assert counts == (outcome.crossings, outcome.bends)
    for node, box in zip(diagram.nodes, placement.boxes):
        if node.pin:
            assert middle(box) == tuple(at + side / 2 for at, side in zip(node.pin, node.size))
            assert node.size in ((0, 0), (box[2] - box[0], box[3] - box[1]))
    area = outcome.width * outcome.height
    assert outcome.lower_bound <= area and outcome.optimal == (outcome.lower_bound == area)
    return placement


@pytest.mark.parametrize("seed", range(12))
def test_nodes_pinned_anywhere(seed):
    diagram, rng = unplaced(seed, ["groups"]), Random(seed)
    cells = rng.sample(list(product(range(3), repeat=2)), len(diagram.nodes))
    pitch, share = rng.choice((380, 600, 1200)), rng.choice((1, 1, 0.5))
    corners = {
        v: tuple(pitch * k + rng.randint(0, 40) * (seed % 2) for k in cell)
        for v, cell in enumerate(cells)
        if not v or rng.random() < share
    }
    judged(with_pins(diagram, corners))


@pytest.mark.parametrize("seed", range(8))
def test_nodes_pinned_where_a_tight_drawing_had_them(seed):
    diagram, rng = unplaced(seed), Random(seed)
    boxes, share = draw(diagram, Settings(effort=0)).placement.boxes, rng.choice((1, 0.5))
    nodes = [n._replace(size=(b[2] - b[0], b[3] - b[1])) for n, b in zip(diagram.nodes, boxes)]
    corners = {v: box[:2] for v, box in enumerate(boxes) if not v or rng.random() < share}
    judged(with_pins(replace(diagram, nodes=nodes), corners))


@pytest.mark.parametrize("seed", range(16))
def test_no_two_old_nodes_change_sides_after_an_edit(seed):
    diagram, rng = unplaced(seed), Random(seed)
    before = draw(diagram, Settings(effort=0)).placement
    pos = [
        middle(box) if not v or rng.random() < 0.75 else None for v, box in enumerate(before.boxes)
    ]
    routes = [
        route if pos[edge.tail] and pos[edge.head] and rng.random() < 0.9 else ()
        for edge, route in zip(diagram.edges, before.routes)
    ]
    after = [*map(middle, judged(replace(diagram, earlier=Earlier(pos, routes))).boxes)]
    known = [v for v, place in enumerate(pos) if place]
    for u, v, axis in product(known, known, (0, 1)):
        assert pos[u][axis] >= pos[v][axis] or after[u][axis] <= after[v][axis]


@pytest.mark.parametrize("seed", range(2, 8))
def test_trunks_and_junctions_share_lines_only_from_their_node(seed):
    """The judge knows no trunks, so this asserts only that no two strangers lie on each other."""
    diagram, rng = unplaced(seed, ["groups", "ports", "widths"]), Random(seed)
    nodes = [Node((16, 16), kind="junction") if rng.random() < 0.3 else n for n in diagram.nodes]
    edges = [
        edge._replace(ends=(edge.ends[0], edge.ends[1]._replace(trunk=rng.choice((0, 0, -1)))))
        for edge in diagram.edges
    ]
    cells = rng.sample(list(product(range(3), repeat=2)), len(nodes))
    corners = {v: (700 * x, 700 * y) for v, (x, y) in enumerate(cells) if v < 2 or seed % 2}
    diagram = with_pins(replace(diagram, nodes=nodes, edges=edges), corners)
    first = draw(diagram, QUICK).placement
    pos = [*map(middle, first.boxes[:-1]), None]
    kept = [r if pos[e.tail] and pos[e.head] else () for e, r in zip(edges, first.routes)]
    second = draw(replace(with_pins(diagram, {}), earlier=Earlier(pos, kept)), QUICK).placement
    for routes in first.routes, second.routes:
        for (e, one), (f, other) in combinations(enumerate(routes), 2):
            meet = (overlap(a, b) for a, b in product(runs(one), runs(other)))
            if any(min(shared) == 0 < max(shared) for shared in meet):
                assert {one[0], one[-1]} & {other[0], other[-1]}, (e, f)
