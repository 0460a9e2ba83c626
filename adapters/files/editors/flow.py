"""The flow of a diagram from an editor: the one that it has, and a new one along its lanes."""

from collections.abc import Sequence
from dataclasses import replace

import networkx as nx

from nx_orthocompact.adapters.common.names import Graph
from nx_orthocompact.adapters.common.options import Flow, Options, warn
from nx_orthocompact.adapters.files.editors.footprints import footprint
from nx_orthocompact.adapters.files.editors.lanes import reframe
from nx_orthocompact.adapters.files.model import Node, Page
from nx_orthocompact.adapters.networkx.api import draw_graph
from nx_orthocompact.adapters.networkx.intake import ElementOptions
from nx_orthocompact.model.rectangles import middle

_WAYS: tuple[Flow, ...] = "left", "down", "right", "up"  # by the sides of a box
_FLOWING = 0.8  # of the edges must run one way
_MARGIN = 20  # pixels at the ends of a lane


def with_own_flow(page: Page, options: Options) -> Options:
    """The options with the flow that the diagram has, unless they say otherwise."""
    placed = options.keep_nodes or any(node.lane for node in page.nodes.values())
    if placed or options.fresh or options.flow or options.style == "compact":
        return options
    return replace(options, flow=_flow_of(page))


def _flow_of(page: Page) -> Flow | None:
    """The way that nearly all edges run, from one node to another wholly beyond it."""
    ends = [page.ends(edge) for edge in page.edges if any(edge.tips)]
    boxes = [(a.box, b.box) for a, b in ends if a is not b and a.centre and b.centre]
    counts = [
        sum(b[k + 2] <= a[k] if k < 2 else b[k - 2] >= a[k] for a, b in boxes) for k in range(4)
    ]
    flowing = len(boxes) > 1 and max(counts) >= _FLOWING * len(boxes)
    return _WAYS[counts.index(max(counts))] if flowing else None


def along_lanes(
    page: Page, nodes: Sequence[Node], groups: Sequence[Node], options: Options
) -> None:
    """Put the nodes in layers along their lanes. Across, each stays where it is."""
    holders = {up for node in nodes for up in page.lineage(node.name)}
    frames = [group for group in groups if group.name in holders]
    axis = int(not any(frame.lane and frame.upright for frame in frames))
    sign, far = (-1, 1) if axis else (1, 2)  # lanes run rightwards or downwards from their titles
    flow = options.flow or _WAYS[far]
    ends = [end for edge in page.edges for end in page.ends(edge)]
    in_lanes = all(node.parent is not None and node.centre for node in nodes)
    if len({round(frame.box[far]) for frame in frames}) != 1 or not in_lanes or {*ends} - {*nodes}:
        warn("nodes keep their order, since not all are in lanes that run the whole way")
        return
    if _WAYS.index(flow) % 2 != axis:
        warn(f"nodes keep their order, since the flow {flow} would cross the lanes")
        return
    graph: Graph = nx.DiGraph()
    graph.add_nodes_from(node.name for node in nodes)
    graph.add_edges_from((tail.name, head.name) for tail, head in map(page.ends, page.edges))
    elements = ElementOptions(node_size={node.name: footprint(node) for node in nodes}, flow=flow)
    # Only the order is wanted, and the gaps must be wide enough for edges to turn in.
    rough = Options(style="layered", method="heuristic", effort=0, seed=options.seed)
    rough = replace(rough, clock=options.clock.share(0.5), spacing=3 * (options.spacing or 1))
    drawing = draw_graph(graph, elements, rough)

    length, stop = (drawing.width, drawing.height)[axis], frames[0].box[far]
    starts = (
        own for frame in frames for own in (frame.box[far ^ 2], *_header_end(frame, axis, far))
    )
    start = sign * (max(sign * at for at in starts) + _MARGIN)
    for node in nodes:
        x, y = middle(node.box)
        at = start + drawing.pos[node.name][axis] - length * axis
        node.place((x, at) if axis else (at, y))
    new_stop = start + sign * (length + _MARGIN)
    for group in groups:
        reframe(group, lambda k, at: new_stop if k == far and abs(at - stop) < 1 else at)


def _header_end(frame: Node, axis: int, far: int) -> list[float]:
    return [frame.header[far]] if frame.header and frame.upright != axis else []
