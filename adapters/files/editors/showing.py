"""An arranged diagram as a drawing, for pictures and for other formats than its own."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from nx_orthocompact.adapters.common.names import EdgeName
from nx_orthocompact.adapters.drawing import Drawing, FrozenDict, Place, plain
from nx_orthocompact.adapters.files.editors.captions import measured
from nx_orthocompact.adapters.files.editors.lanes import header_of
from nx_orthocompact.adapters.files.model import DEFAULT_SIZE, Edge, Label, Node, in_slot
from nx_orthocompact.adapters.networkx.outtake import moved
from nx_orthocompact.adapters.pictures.attributes import outline_of
from nx_orthocompact.adapters.pictures.lettering import FONT, as_block, text_size
from nx_orthocompact.adapters.pictures.rooms import need, set_in
from nx_orthocompact.model.rectangles import size_of, union

_CRAMPED = 1.4  # a text that needs a node this many times as large would blow up the picture


def attributes_of(node: Node) -> dict[str, Any]:
    """An editor shows no name on a node without a label."""
    outline = {"outline": node.outline} if node.outline not in ("box", "other") else {}
    return {"label": "", **node.data, **outline}


def titles_of(groups: Sequence[Node]) -> list[str]:
    """A drawing shows a group's name as its title, so equal titles get spaces after them."""
    seen: Counter[str] = Counter()
    titles = []
    for group in groups:
        title = str(group.data.get("label") or group.name).strip()
        titles.append(title + " " * seen[title])
        seen[title] += 1
    return titles


def fit_labels_to_picture(nodes: Sequence[Node], edges: Sequence[Edge]) -> None:
    """A picture has one font, and no text that spills over its node: such a text goes beside it."""
    for node in nodes:
        text, size = str(node.data.get("label", "")), node.size or DEFAULT_SIZE
        outline = outline_of(attributes_of(node))
        spills = need(text_size(set_in(text, size, outline), FONT), size, outline) > _CRAMPED
        if (
            node.labels
            and "compartments" not in node.data
            and (spills or in_slot(node.labels, "node"))
        ):
            node.labels = [Label(text, measured(as_block(text), FONT), "node")]
    # Only where each row is a compartment does the picture show it about where the editor does.
    texts = {node.name: "".join(node.data.get("compartments", ())) for node in nodes}
    for edge in edges:
        tail, head = (
            None if "\n" in texts.get(v, "") else part
            for v, part in zip((edge.source, edge.target), edge.parts)
        )
        edge.parts = tail, head
    for label in (label for edge in edges for label in edge.labels):
        label.size = measured(as_block(label.text), FONT)


def as_shown(
    drawing: Drawing,
    nodes: Sequence[Node],
    groups: Sequence[Node],
    routes: Mapping[EdgeName, Sequence[Place]],
    framed: bool,
    in_place: bool,
) -> Drawing:
    """The layout's drawing with the nodes at their real sizes, and with all that it never saw."""
    shapes = {shape.name: shape for node in nodes for shape in (node, *node.attached)}
    seen = {title: g for title, g in zip(titles_of(groups), groups) if g.outline != "none"}
    frames = {title: group.box for title, group in seen.items() if all(size_of(group.box))}
    labels = {
        key: box for key, box in drawing.labels.items() if key[0] != "group" or key[1] in frames
    }
    for title, group in seen.items():
        if not group.labels:
            labels.pop(("group", title), None)
        elif framed and (header := header_of(group)) and all(size_of(header)):
            labels["group", title] = header
    look = replace(
        drawing._look,
        nodes={v: drawing._look.nodes.get(v) or attributes_of(n) for v, n in shapes.items()},
        boxes={
            v: n.outline if n.outline in ("ellipse", "diamond") else "box"
            for v, n in shapes.items()
        },
    )
    boxes = [*(shape.box for shape in shapes.values()), *frames.values(), *labels.values()]
    whole = union([*boxes, *(p * 2 for route in routes.values() for p in route)] or [(0, 0, 0, 0)])
    drawing = replace(
        drawing,
        pos=FrozenDict((v, shape.centre or (0, 0)) for v, shape in shapes.items()),
        sizes=FrozenDict((v, shape.size or DEFAULT_SIZE) for v, shape in shapes.items()),
        routes=FrozenDict((edge, tuple(route)) for edge, route in routes.items()),
        labels=FrozenDict(labels),
        frames=FrozenDict(frames),
        _look=look,
    )
    if framed and frames:  # what was proved of the nodes and edges says nothing of the frames
        width, height = map(plain, size_of(whole))
        drawing = replace(drawing, width=width, height=height, area=width * height, optimal=False)
    return drawing if in_place else moved(drawing, 1, (-whole[0], -whole[1]))
