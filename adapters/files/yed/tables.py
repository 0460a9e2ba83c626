"""The rows and columns of a yEd table, as lanes.

yEd says only how wide each is; a node belongs to the one that it lies in. Since groups cannot
overlap, the lanes of one direction run right across and the others are cut into cells.
"""

from collections.abc import Hashable
from typing import NamedTuple
from xml.etree.ElementTree import Element

from nx_orthocompact.adapters.drawing import Box
from nx_orthocompact.adapters.files.model import Node, Page, number, pixels
from nx_orthocompact.adapters.files.syntax.xml import attributes, child, children, local
from nx_orthocompact.adapters.files.yed.words import set_numbers
from nx_orthocompact.adapters.pictures.boxes import holds
from nx_orthocompact.model.rectangles import middle, size_of

# By axis: the tag, its length, and its insets before it, after it, and for its header.
_WORDS = ("Column", "width", "left right top"), ("Row", "height", "top bottom left")


class _Stripe(NamedTuple):
    """A row or a column. Lengths run rightwards and downwards from the table's first cell."""

    element: Element
    parent: int  # the place in the list of the stripe that holds it, or -1
    start: float
    stop: float
    header: tuple[float, float]  # across, from the table's inset
    leaf: bool


def add_lanes(page: Page, table: Node, model: Element) -> None:
    what = f"table {table.name!r}"
    stripes: tuple[list[_Stripe], list[_Stripe]] = [], []
    for axis, found in enumerate(stripes):
        _gather(child(model, _WORDS[axis][0] + "s"), axis, found, (-1, 0, 0), what)
    if table.closed or not table.centre or not all(stripes):
        return
    left, top = pixels(attributes(model, "Insets"), "left top", what)
    corner = table.box[0] + left, top - table.box[3]
    # The headers of the rows come before the first column, and the other way round.
    origin = [corner[axis] + max(s.header[1] for s in stripes[1 - axis]) for axis in (0, 1)]
    ends = [origin[axis] + max(s.stop for s in stripes[axis]) for axis in (0, 1)]

    def box(axis: int, stripe: _Stripe, low: float, high: float) -> Box:
        spans = [(origin[axis] + stripe.start, origin[axis] + stripe.stop), (low, high)]
        (x0, x1), (y0, y1) = spans[::-1] if axis else spans
        return x0, -y1, x1, -y0

    members = [node for node in page.nodes.values() if node.parent == table.name]
    main, lanes = int(len(stripes[1]) > 1 or len(stripes[0]) == 1), list[Node]()

    def add(name: str, parent: Hashable, frame: Box) -> Node:
        lane = Node(name, {}, parent, False, middle(frame), size_of(frame), lane=True)
        page.add(lane)
        lanes.append(lane)
        return lane

    for axis in main, 1 - main:
        names = [f"{table.name}::{_WORDS[axis][0]} {i + 1}" for i in range(len(stripes[axis]))]
        for name, stripe in zip(names, stripes[axis]):
            low, high = (corner[1 - axis] + depth for depth in stripe.header)
            whole = axis == main
            parent = names[stripe.parent] if whole and stripe.parent >= 0 else table.name
            lane = add(name, parent, box(axis, stripe, low, ends[1 - axis] if whole else high))
            lane.origin, lane.header = stripe.element, box(axis, stripe, low, high)
            lane.upright = bool(axis)
            _take_title(table, lane)
            crossing = [s for s in stripes[1 - axis] if s.leaf] if whole and stripe.leaf else []
            for i, other in enumerate(crossing if crossing[1:] else (), 1):
                span = (origin[1 - axis] + at for at in (other.start, other.stop))
                add(f"{name}, cell {i}", name, box(axis, stripe, *span))
    if top:
        table.header = table.box[0], table.box[3] - top, table.box[2], table.box[3]
    table.data["label"] = "\n".join(label.text for label in table.labels)
    for node in members:
        round_it = (lane for lane in lanes[::-1] if node.centre and holds(lane.box, node.centre))
        node.parent = next((lane.name for lane in round_it), table.name)


def write_lane(lane: Node) -> None:
    if lane.origin is not None and lane.size:
        axis = int(local(lane.origin) == "Row")
        length, least = _WORDS[axis][1], f"minimum{_WORDS[axis][1].title()}"
        if length in lane.origin.attrib or child(lane.origin, _WORDS[axis][0]) is None:
            set_numbers(lane.origin, **{length: lane.size[axis]})
        if (number(lane.origin.get(least)) or 0) > lane.size[axis]:
            set_numbers(lane.origin, **{least: lane.size[axis]})


def _gather(
    owner: Element | None, axis: int, found: list[_Stripe], at: tuple[int, float, float], what: str
) -> float:
    """Add the stripes in `owner`, from `at`: parent, start and depth. It gives where they stop.

    It calls itself for stripes within stripes, whose depth the parser has limited.
    """
    (tag, length, insets), (parent, start, depth) = _WORDS[axis], at
    for element in children(owner, tag):
        before, after, header = pixels(attributes(element, "Insets"), insets, what)
        i, leaf = len(found), child(element, tag) is None
        found.append(_Stripe(element, parent, start, start, (depth, depth + header), leaf))
        if leaf:
            start += abs(pixels(element, length, what)[0])
        else:
            start = _gather(element, axis, found, (i, start + before, depth + header), what) + after
        found[i] = found[i]._replace(stop=start)
    return start


def _take_title(table: Node, lane: Node) -> None:
    """The titles of lanes are labels of the table, which name their row or column."""
    tag = f"{local(lane.origin)}NodeLabelModelParameter"
    for label in list(table.labels):
        if attributes(child(label.origin, "ModelParameter"), tag).get("id", 0) == lane.origin.get(
            "id"
        ):
            table.labels.remove(label)
            lane.labels.append(label)
            lane.data["label"] = label.text
