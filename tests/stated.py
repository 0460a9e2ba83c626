"""The tests' own judge of layered drawings: all that was stated is kept, or named as unmet."""

from dataclasses import replace
from itertools import combinations, pairwise

import networkx as nx
from furnished import _check_end, check_fields
from judge import letters
from trunked import check_trunks

from nx_orthocompact.model.compass import EAST, NORTH, SOUTH


def span(box, direction):
    """Where a box starts and stops for one who heads in this direction."""
    low, high = box[direction % 2], box[direction % 2 + 2]
    return (low, high) if direction in (EAST, NORTH) else (-high, -low)


def along(boxes, direction):
    """The centres along the flow."""
    return [sum(span(box, direction)) / 2 for box in boxes]


def across(boxes, direction):
    """The centres across the flow, rising as a rank is read."""
    return along(boxes, EAST if direction in (NORTH, SOUTH) else SOUTH)


def check_layered(diagram, placement):
    check_flow(diagram, placement)
    check_order(diagram, placement)
    check_lines(diagram, placement)


def check_flow(diagram, placement):
    """Ranks are level, and what is on no cycle runs with the flow. Nothing excuses these."""
    layering = diagram.layering
    spans = [span(box, layering.direction) for box in placement.boxes]
    graph = nx.DiGraph(p[:2] for p in layering.precedences if p.span)
    for rank in layering.ranks:
        assert len({sum(spans[v]) for v in rank.nodes}) == 1
        nx.add_cycle(graph, rank.nodes)
    if all(rank.kind == "same" for rank in layering.ranks):
        for p in layering.precedences:
            if p.span and not nx.has_path(graph, p.head, p.tail):
                assert spans[p.head][0] - spans[p.tail][1] >= max(1, p.span * layering.gap)


def check_order(diagram, placement):
    """Nodes that stand side by side are read in the order of their rows, edges and parents."""
    layering = diagram.layering
    spans = [span(box, layering.direction) for box in placement.boxes]
    places = across(placement.boxes, layering.direction)

    def are_beside(u, v):
        (start, stop), (other_start, other_stop) = spans[u], spans[v]
        return spans[u] == spans[v] or (start < other_stop and other_start < stop)

    rows = [*layering.orders, *_siblings(diagram)]
    stated = [pair for row in rows for pair in combinations(row, 2) if are_beside(*pair)]
    flat = [pair for pair in _flat_pairs(layering) if are_beside(*pair)]
    # Flat edges that contradict each other or a row ask for nothing.
    wishes = nx.DiGraph(stated + flat)
    binding = [(u, v) for u, v in flat if not nx.has_path(wishes, v, u)]
    for u, v in stated + binding:
        assert places[u] < places[v] or ("order", v) in placement.unmet, f"{v} is before {u}"


def _flat_pairs(layering):
    level = nx.Graph(pair for rank in layering.ranks for pair in pairwise(rank.nodes))
    for u, v, least, *_ in layering.precedences:
        if not least or (u in level and v in level and nx.has_path(level, u, v)):
            yield u, v


def _siblings(diagram):
    """Those of a plain tree, as they were written."""
    layering = diagram.layering
    is_plain = not (diagram.groups or layering.ranks or layering.orders)
    if is_plain and {p.span for p in layering.precedences} == {1}:
        pairs = [p[:2] for p in layering.precedences]
        for tree in (nx.DiGraph(pairs), nx.DiGraph(pair[::-1] for pair in pairs)):
            if nx.is_branching(tree):
                return [list(tree[parent]) for parent in tree]
    return []


def check_lines(diagram, placement):
    """Ports, labels, frames and trunks. Where lines are shared, each edge is judged alone."""
    trunked = _with_all_trunks(diagram, placement.unmet)
    check_trunks(trunked, placement)
    has_trunks = any(end.trunk >= 0 for edge in trunked.edges for end in edge.ends)
    if not has_trunks and all(node.kind != "junction" for node in diagram.nodes):
        check_fields(diagram, placement)
        return
    for e, route in enumerate(placement.routes):
        if route[0] == route[-1] and letters(route[:2]) == letters(route[:-3:-1]):
            _check_lasso(diagram, placement, e)
        else:
            check_fields(*_edge_alone(diagram, placement, e))


def _check_lasso(diagram, placement, e):
    """A loop may leave and return by one line only at a junction, and keeps its ports there."""
    edge, route = diagram.edges[e], placement.routes[e]
    assert edge.tail == edge.head and diagram.nodes[edge.tail].kind == "junction"
    for name, end, line in zip(("tail port", "head port"), edge.ends, (route, route[::-1])):
        _check_end(diagram, placement, edge.tail, end, line, (name, e) in placement.unmet)


def _with_all_trunks(diagram, unmet):
    """Ends that look alike may share a line, and one that is named as a loss may leave its own."""
    nodes, edges = list(diagram.nodes), []
    for e, edge in enumerate(diagram.edges):
        for which, name in enumerate(("tail port", "head port")):
            end, v = edge.ends[which], edge[which]
            if end.look >= 0:
                end = end._replace(trunk=100 + end.look, may_part=True)
            if ("trunk", e) in unmet or (name, e) in unmet:
                end = end._replace(may_part=True)
            if ("tip", e) in unmet and nodes[v].kind == "diamond":
                nodes[v] = nodes[v]._replace(kind="box")
            edge = edge.with_end(which, end)
        edges.append(edge)
    return replace(diagram, nodes=nodes, edges=edges)


def _edge_alone(diagram, placement, e):
    """All nodes, frames and labels, with this as the only edge."""
    of_edges = ("edge", "tail", "head")
    labels = {}
    for (kind, at), rect in placement.labels.items():
        if kind not in of_edges:
            labels[kind, at] = rect
        elif at == e:
            labels[kind, 0] = rect
        else:
            labels[f"other {kind}", at] = rect
    unmet = [loss for loss in placement.unmet if loss.of_node]
    unmet += [loss._replace(at=0) for loss in placement.unmet if not loss.of_node and loss.at == e]
    for v, node in enumerate(diagram.nodes):
        if node.size == (0, 0) and sum(edge[:2].count(v) for edge in diagram.edges) > 4:
            unmet.append(("size", v))  # a point with so many edges is known to grow
    alone = replace(placement, routes=[placement.routes[e]], labels=labels, unmet=unmet)
    return replace(diagram, edges=[diagram.edges[e]]), alone
