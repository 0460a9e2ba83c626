"""A new layout for a diagram from an editor: its boxes, groups, labels and arrowheads.

Usually the layout places nodes and frames. Where they are placed already, by --keep-nodes or in
swimlanes, it routes the edges round the nodes and the titles, and never sees the frames.
"""

import math
import statistics
from collections.abc import Sequence
from dataclasses import replace

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.drawing import Drawing, Place
from nx_orthocompact.adapters.files.editors import footprints, lanes, notes
from nx_orthocompact.adapters.files.editors.fences import POINT
from nx_orthocompact.adapters.files.editors.flow import along_lanes
from nx_orthocompact.adapters.files.editors.layout import Layout
from nx_orthocompact.adapters.files.editors.showing import (
    as_shown,
    fit_labels_to_picture,
)
from nx_orthocompact.adapters.files.model import DEFAULT_SIZE, Node, Page, in_slot, stacked
from nx_orthocompact.adapters.networkx.outtake import moved
from nx_orthocompact.adapters.networkx.unmet import listed
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import union

_SPACING, _EDGE_SPACING = 16, 10  # room for the editors' arrowheads, along and across


def arrange(page: Page, options: Options, picture: bool) -> Drawing:
    """Put the new geometry into the page, and give it as a drawing too."""
    groups = {
        name: page.nodes[name] for name in sorted(page.groups(), key=lambda g: len(page.lineage(g)))
    }
    nodes = {v: n for v, n in page.nodes.items() if v not in groups and page.visible(v) == v}
    if options.keep_nodes and (lacking := [repr(v) for v, n in nodes.items() if not n.centre]):
        raise InputError(f"--keep-nodes needs a position for {listed('node', lacking)}")
    in_lanes = any(group.lane for group in groups.values())
    framed = in_lanes or options.keep_nodes
    aside = [] if framed else notes.outside([*nodes.values(), *groups.values()])
    for note in aside:
        del nodes[note.name]
    placed = [node.reach for node in (*nodes.values(), *groups.values()) if node.centre]
    for node in nodes.values():
        node.size = options.node_size or node.size or DEFAULT_SIZE
    if picture:
        fit_labels_to_picture(list(nodes.values()), page.edges)
    options = _with_gaps(options, [footprints.footprint(node) for node in nodes.values()])
    if in_lanes and not options.keep_nodes:
        _squeeze(page, list(nodes.values()), list(groups.values()), options, picture)

    if framed:
        aside = notes.overlaid(list(nodes.values()))
        nodes = {v: node for v, node in nodes.items() if node not in aside}

    layout = Layout(page, nodes, groups, framed)
    drawing = layout.drawn(options)
    if placed and not framed:  # the diagram stays where the editor showed it
        old = union(placed)
        corner = math.ceil(old[0]), math.floor(old[3])
        drawing = moved(drawing, 1, (corner[0], corner[1] - drawing.height))
        new = corner[0], corner[1] - drawing.height, corner[0] + drawing.width, corner[1]
        notes.move_aside(aside, old, new)
    elif not framed:
        page.top = drawing.height
    layout.take(drawing)
    if in_lanes and not options.keep_nodes:
        lanes.clear_borders(page, list(groups.values()), [node.box for node in nodes.values()])
    shown = [node for node in layout.nodes.values() if node.name not in layout.obstacles] + aside
    routes = {name: edge.points for name, edge in layout.edges.items()}
    return as_shown(drawing, shown, list(groups.values()), routes, framed, options.keep_nodes)


def _with_gaps(options: Options, rooms: Sequence[Place]) -> Options:
    side = statistics.median_low([min(room) for room in rooms if room != POINT] or [_SPACING])
    spacing = options.spacing or max(min(_SPACING, side), options.edge_spacing or 0)
    edge_spacing = options.edge_spacing or min(_EDGE_SPACING, spacing, side / 2)
    # The file gives every size, and its labels have the room that the editor measured.
    return replace(options, spacing=spacing, edge_spacing=edge_spacing, fit_text=False)


def _squeeze(
    page: Page, nodes: list[Node], groups: list[Node], options: Options, picture: bool
) -> None:
    if options.fresh or options.style == "layered":
        along_lanes(page, nodes, groups, options)
    rooms = []
    for node in nodes:
        (width, height), label = footprints.footprint(node), stacked(in_slot(node.labels, "node"))
        rooms.append((node, (max(width, label[0]), height + 2 * label[1])))
    gaps = options.spacing or _SPACING, options.edge_spacing or _EDGE_SPACING
    lanes.squeeze(page, rooms, groups, gaps, picture)
