"""Room for what a picture will show: arrowheads always, and text under `fit_text`.

Fitted lengths are the picture's pixels. They are rounded up to a few pixels, because the solvers
are quicker on a coarse grid.
"""

import math
from collections.abc import Hashable, Mapping
from dataclasses import replace
from typing import Any

from nx_orthocompact.adapters.common.names import EdgeName, Graph, Names
from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.networkx.groups import read_groups
from nx_orthocompact.adapters.networkx.intake import ElementOptions, Extent, Gaps
from nx_orthocompact.adapters.pictures.arrows import ARROW, ENDS, STEM, arrow, arrows_of, known_name
from nx_orthocompact.adapters.pictures.attributes import (
    compartments_of,
    edge_texts,
    node_text,
    outline_of,
    style_of,
)
from nx_orthocompact.adapters.pictures.lettering import FONT, as_block, text_size
from nx_orthocompact.adapters.pictures.rooms import block_in, size_round, stack_size

_BOX_STEP, _LABEL_STEP = 8, 2  # edges leave a box at its quarters, so these share a grid
_LEAST_BOX = 32
_UNNAMED = 16  # the side of a node whose label is empty
_DASHES = 18  # the length of line in which two dashes can be seen
_INSETS = {"ellipse": 0.2, "diamond": 0.25, "rounded": 0.2}  # of a side: kept free of edges

_PLAIN_GAPS = Gaps(nodes=20, edges=8, labels=4, arrow=0)
_ARROW_GAPS = Gaps(nodes=24, edges=12, labels=6, arrow=16)
_NOTATION_GAPS = Gaps(nodes=28, edges=16, labels=8, arrow=ARROW + STEM)  # for broad arrowheads
_DOT_GAPS = Gaps(nodes=32, edges=16, labels=8, arrow=ARROW + STEM)  # a dot is larger than its point


def fitted(names: Names, elements: ElementOptions, options: Options) -> ElementOptions:
    """The options, with sizes added wherever the caller gave none."""
    arrows = _arrows(names, bool(options.fit_text))
    if arrows and elements.arrows is None:
        elements = replace(elements, arrows=_arrow_rooms(names, arrows))
    if not options.fit_text:
        return elements
    elements = _with_groups(names, _with_edge_labels(names, _with_nodes(names, elements)))
    gaps = fitted_gaps(names, has_dots=bool(elements.node_label_size))
    nodes = options.spacing or max(gaps.nodes, options.edge_spacing or 0)
    edges = options.edge_spacing or min(gaps.edges, nodes)
    gaps = Gaps(nodes, edges, min(gaps.labels, edges), gaps.arrow)
    return replace(elements, gaps=gaps, padding=elements.padding or max(edges, FONT))


def fitted_gaps(names: Names, has_dots: bool) -> Gaps:
    """The gaps under `fit_text` where the caller gives none."""
    gaps = _PLAIN_GAPS
    if names.directed:
        heads = {name for data in names.edge_data for name in arrows_of(data, True)}
        gaps = _ARROW_GAPS if heads <= {"", "normal"} else _NOTATION_GAPS
    return _DOT_GAPS._replace(arrow=gaps.arrow) if has_dots else gaps


def were_fitted(graph: Graph, sizes: Mapping[Hashable, Extent]) -> bool:
    """Whether most of these nodes have just the size that their text would give them."""
    rows = ((v, graph.nodes[v], size) for v, size in sizes.items())
    same = sum(_box(node_text(v, data, graph.graph), data) == size for v, data, size in rows)
    return 2 * same > len(sizes)


def _arrows(names: Names, of_all: bool) -> dict[EdgeName, tuple[str, str]]:
    """The arrowheads of all edges, or of those that say which they have."""
    found, unknown = {}, dict[str, EdgeName]()
    for edge, data in zip(names.edges, names.edge_data) if names.directed else ():
        if of_all or "dir" in data or "arrowhead" in data or "arrowtail" in data:
            found[edge] = arrows_of(data, True)
            for given in map(data.get, ENDS):
                if isinstance(given, str) and given and not known_name(given):
                    unknown.setdefault(given, edge)
    for name, edge in unknown.items():
        warn(f"edge {edge!r} names the unknown arrowhead {name!r}, and gets a plain one")
    return found


def _arrow_rooms(
    names: Names, arrows: Mapping[EdgeName, tuple[str, str]]
) -> dict[EdgeName, tuple[float, float]]:
    """In plain arrowheads. The line must show beside them, and a dashed one as dashed."""
    rooms = dict.fromkeys(names.edges, (0.0, 1.0))
    for edge, data in zip(names.edges, names.edge_data):
        if pair := arrows.get(edge):
            stem = STEM if {*pair} <= {"", "normal"} else 2 * STEM
            if style_of(data) != "solid":
                stem = max(stem, _DASHES / (1 + all(pair)))
            tail, head = ((arrow(n).length + stem) / (ARROW + STEM) if n else 0 for n in pair)
            rooms[edge] = tail, head
    return rooms


def _with_nodes(names: Names, elements: ElementOptions) -> ElementOptions:
    """A node holds its text, unless it was made a point or given room beside it."""
    sizes = names.by_node("node_size", elements.node_size)
    rooms = names.by_node("node_label_size", elements.node_label_size)
    insets = dict(elements.insets or {})
    for i, (v, data) in enumerate(zip(names.nodes, names.node_data)):
        text = node_text(v, data, names.graph_data)
        if i in sizes:
            if _is_zero(sizes[i]) and text:
                rooms.setdefault(i, _label(text))
        elif i not in rooms or _is_zero(rooms[i]):
            sizes[i] = width, height = _box(text, data)
            if share := _INSETS.get(outline_of(data)):
                across = min(width, height) if outline_of(data) == "rounded" else width
                insets.setdefault(v, (share * across, share * height))
    by_name = [{names.nodes[i]: size for i, size in own.items()} for own in (sizes, rooms)]
    return replace(elements, node_size=by_name[0], node_label_size=by_name[1], insets=insets)


def _box(text: str, data: Mapping[str, Any]) -> Extent:
    outline = outline_of(data)
    if not text:
        return _UNNAMED, _UNNAMED
    if (texts := compartments_of(data)) and outline in ("box", "rounded"):
        size = stack_size(texts)
    else:
        size = size_round(text_size(block_in(text, outline), FONT), outline)
    width, height = (max(_LEAST_BOX, _rounded_up(side, _BOX_STEP)) for side in size)
    return width, height


def _with_edge_labels(names: Names, elements: ElementOptions) -> ElementOptions:
    rooms: dict[str, dict[EdgeName, Any]] = {"edge": {}, "tail": {}, "head": {}}
    for edge, data in zip(names.edges, names.edge_data):
        for kind, text in edge_texts(edge, data, names.graph_data, names.directed).items():
            rooms[kind][edge] = _label(text)
    for kind, opposite in ("edge", "edge"), ("tail", "head"), ("head", "tail"):
        given = getattr(elements, f"{kind}_label_size")
        for i, size in names.by_edge(f"{kind}_label_size", given).items():
            rooms[opposite if names.is_backwards(i, given) else kind][names.edges[i]] = size
    return replace(
        elements,
        edge_label_size=rooms["edge"],
        tail_label_size=rooms["tail"],
        head_label_size=rooms["head"],
    )


def _with_groups(names: Names, elements: ElementOptions) -> ElementOptions:
    given = {} if elements.group_label_size is None else elements.group_label_size
    if elements.groups is None or not isinstance(given, Mapping):
        return elements
    nesting = read_groups(names, elements.groups)
    # They are handed on as they were read, since an iterator cannot be read twice.
    members: dict[Hashable, list[Hashable]] = {name: [] for name in nesting.names}
    for i in nesting.innermost:
        for g in nesting.around(i):
            members[nesting.names[g]].append(names.nodes[i])
    rooms = {name: _label(name) for name in members if isinstance(name, str) and name.strip()}
    return replace(elements, groups=members, group_label_size={**rooms, **given})


def _label(text: str) -> Extent:
    width, height = (_rounded_up(side, _LABEL_STEP) for side in text_size(as_block(text), FONT))
    return width, height


def _rounded_up(length: float, step: int) -> int:
    return step * math.ceil(length / step)


def _is_zero(size: object) -> bool:
    return isinstance(size, int | float | tuple | list) and size in (0, (0, 0), [0, 0])
