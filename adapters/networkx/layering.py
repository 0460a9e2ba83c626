"""The options `flow`, `ranks`, `style` and `merge_edges`: what a drawing must say."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from nx_orthocompact.adapters.common.flow import with_flow
from nx_orthocompact.adapters.common.names import Names
from nx_orthocompact.adapters.common.options import FLOWS, Options, check_choice
from nx_orthocompact.adapters.common.trunks import EndLook, with_trunks
from nx_orthocompact.adapters.networkx.ranks import Row, in_sequence, read_ranks
from nx_orthocompact.model.compass import SOUTH
from nx_orthocompact.model.diagram import Diagram
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.graphs import Partition
from nx_orthocompact.model.layering import Precedence
from nx_orthocompact.sketch.reading import right_angled

_LOOKS = "style", "color", "width", "penwidth", "dir", "arrowtail", "arrowhead"
_MAX_MINLEN = 1000


def with_layering(
    diagram: Diagram,
    names: Names,
    flow: object,
    ranks: object,
    options: Options,
    drawn_trunks: bool | None = None,
) -> Diagram:
    diagram = _with_borders(replace(diagram, directed=names.directed), names)
    if options.merge_edges or "outline" in {key for data in names.node_data for key in data}:
        diagram = _with_lines(diagram, names, bool(options.merge_edges))
    if options.merge_edges or (options.merge_edges is None and drawn_trunks):
        diagram = _with_drawn_trunks(diagram, names)
    if isinstance(flow, Mapping):
        diagram = _with_firm_flows(diagram, names, flow)
    elif flow is not None:
        check_choice("flow", flow, FLOWS)
    given = read_ranks(names, ranks)
    if not isinstance(flow, str) and ranks is None and options.style != "layered":
        return diagram
    if options.style == "compact":
        if ranks is not None:
            raise InputError("ranks needs the layered style; leave out style='compact'")
        if not names.directed:
            raise InputError("flow needs a directed graph, or the layered style")
    precedences = list(_precedences(diagram, names, given.rows))
    if given.numbered:
        precedences = in_sequence(given, precedences, len(diagram.nodes))
    layering = given.layering(direction_of(diagram, flow), precedences)
    return with_flow(diagram, layering._replace(stride=diagram.spacing), options)


def _with_borders(diagram: Diagram, names: Names) -> Diagram:
    """The attribute `on_frame` speaks only of a node in a group."""
    nodes = list(diagram.nodes)
    for v, data in enumerate(names.node_data if diagram.groups else ()):
        asked = data.get("on_frame")
        if nodes[v].group < 0 or not isinstance(asked, str) or not asked:
            continue
        check_choice(f"on_frame of node {names.nodes[v]!r}", asked, ("entry", "exit"))
        nodes[v] = nodes[v]._replace(border="entry" if asked == "entry" else "exit")
    return replace(diagram, nodes=nodes)


def _with_lines(diagram: Diagram, names: Names, merge: bool) -> Diagram:
    nodes = [
        node._replace(kind="diamond")
        if str(data.get("outline")) == "diamond" and all(node.size)
        else node
        for node, data in zip(diagram.nodes, names.node_data)
    ]
    diagram = replace(diagram, nodes=nodes)
    if not merge or (diagram.edges and diagram.edges[0].shape):
        return diagram
    looks = []
    for edge, data in zip(diagram.edges, names.edge_data):
        look = _look(data)
        tail, head = (
            EndLook(look, look, name in ("empty", "onormal"), port=end.ports)
            for end, name in zip(edge.ends, look[-2:])
        )
        looks.append((tail, head))
    return with_trunks(diagram, looks)


def with_junctions(diagram: Diagram, names: Names) -> Diagram:
    """A fixed point with more edges than sides stays a point if they may share lines: if they
    look alike, and all leave it or all arrive.
    """
    looks = defaultdict(list)
    for edge, data in zip(diagram.edges, names.edge_data):
        for which, v in enumerate(edge[:2]):
            looks[v].append((_look(data), names.directed and which))
    nodes = list(diagram.nodes)
    for v, own in looks.items():
        if nodes[v].pin and nodes[v].size == (0, 0) and len(own) > 4 and len(set(own)) == 1:
            nodes[v] = nodes[v]._replace(kind="junction")
    return replace(diagram, nodes=nodes)


def _with_drawn_trunks(diagram: Diagram, names: Names) -> Diagram:
    """Ends that look alike and set out along one line in the sketch go on sharing it."""
    if not (diagram.sketch and (lines := right_angled(diagram, diagram.sketch, clip=True))):
        return diagram
    together = defaultdict(list)
    for e, (edge, line, data) in enumerate(zip(diagram.edges, lines, names.edge_data)):
        for k, (v, end) in enumerate(zip(edge[:2], edge.ends)):
            (side, *_), (start, *_) = line.from_end(k)
            if end.frame < 0 and not end.label and edge.tail != edge.head:
                look = _look(data), names.directed and k, end.ports
                together[v, side, round(start[1 - (side & 1)]), look].append((e, k))
    edges = list(diagram.edges)
    first = 1 + max((end.trunk for edge in edges for end in edge.ends), default=-1)
    for trunk, ends in enumerate((ends for ends in together.values() if ends[1:]), first):
        for e, k in ends:
            own = list(edges[e].ends)
            own[k] = own[k]._replace(trunk=trunk, may_part=True, optional=True)
            edges[e] = edges[e]._replace(ends=(own[0], own[1]))
    return replace(diagram, edges=edges)


def _look(data: Mapping[str, Any]) -> tuple[str, ...]:
    return tuple(str(data.get(key)) for key in _LOOKS)


def _with_firm_flows(diagram: Diagram, names: Names, flow: Mapping[Any, Any]) -> Diagram:
    """The edges that must run one way, or the opposite way."""
    if not names.directed:
        raise InputError("flow by edge needs a directed graph; these edges have no direction")
    names.check_edges("flow", flow)
    direction, edges = None, list(diagram.edges)
    for i, word in names.by_edge("flow", flow).items():
        check_choice(f"the flow of edge {names.edges[i]!r}", word, FLOWS)
        direction = FLOWS[word] if direction is None else direction
        if (FLOWS[word] ^ direction) & 1:
            raise InputError(
                f"edge {names.edges[i]!r} flows {word}, across the others; "
                "use only up and down, or only left and right"
            )
        edges[i] = edges[i]._replace(flow=2 if FLOWS[word] == direction else -2)
    return replace(diagram, edges=edges, flow=direction)


def direction_of(diagram: Diagram, flow: object) -> int:
    """The way in which ranks follow each other."""
    direction = FLOWS[flow] if isinstance(flow, str) else diagram.flow
    return SOUTH if direction is None else direction


def _precedences(diagram: Diagram, names: Names, rows: Sequence[Row]) -> Iterator[Precedence]:
    """An undirected edge runs away from the first node of its component."""
    depth = None if names.directed else _depths(diagram, rows)
    for e, (edge, data) in enumerate(zip(diagram.edges, names.edge_data)):
        tail, head = edge[:2] if edge.flow >= 0 else edge[1::-1]
        if depth and (depth[head], head) < (depth[tail], tail):
            tail, head = head, tail
        if tail != head:
            yield Precedence(tail, head, _span(names.edges[e], data.get("minlen")), edge=e)


def _span(edge: object, minlen: object) -> int:
    """As text too, since DOT gives it so. pandas fills a missing value with NaN."""
    try:
        span = float(str(1 if minlen is None or minlen == "" else minlen))
    except ValueError:
        span = -1
    if math.isnan(span):
        return 1
    if not (0 <= span <= _MAX_MINLEN and span.is_integer()):
        raise InputError(
            f"edge {edge!r} has minlen={minlen!r}; use a whole number from 0 to {_MAX_MINLEN:,}"
        )
    return int(span)


def _depths(diagram: Diagram, rows: Sequence[Row]) -> list[int]:
    """By breadth-first search, in which a rank counts as one node."""
    level, near = Partition(len(diagram.nodes)), [list[int]() for _ in diagram.nodes]
    for row in rows:
        for v in row:
            level.union(row[0], v)
    for edge in diagram.edges:
        u, v = level.find(edge.tail), level.find(edge.head)
        near[u].append(v)
        near[v].append(u)
    depth = [-1] * len(near)
    for root in (v for v in range(len(near)) if level.find(v) == v and depth[v] < 0):
        depth[root], queue = 0, [root]
        for u in queue:
            for v in (v for v in near[u] if depth[v] < 0):
                depth[v] = depth[u] + 1
                queue.append(v)
    return [depth[level.find(v)] for v in range(len(near))]
