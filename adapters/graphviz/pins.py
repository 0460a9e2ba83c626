"""Positions in a DOT file that are to stay: pins, and a laid-out file that has been edited."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from nx_orthocompact.adapters.common.options import Options
from nx_orthocompact.adapters.graphviz.dot.document import Document, flag, number, quote
from nx_orthocompact.adapters.graphviz.dot.outline import Spot
from nx_orthocompact.adapters.graphviz.sketch import in_points, read_routes, read_spot
from nx_orthocompact.adapters.networkx.unmet import placing_remarks
from nx_orthocompact.constraints.labelling import Crowd
from nx_orthocompact.model.diagram import Diagram, Earlier, Node, Placement
from nx_orthocompact.model.errors import InputError

_ENGINES = ("neato", "fdp")  # those that know pins
_SLANT = 0.65  # in points: Graphviz rounds to five digits
_ROUNDING = 4  # the points by which two boxes can come nearer each other than their nodes are
_LISTED = 12


class Places(NamedTuple):
    """In points."""

    pos: Sequence[Spot | None]
    pinned: frozenset[int]
    routes: Sequence[Sequence[Spot]]  # by edge of the document; empty where there is none


def read_places(document: Document, options: Options) -> Places | None:
    """None if the file has no positions, or all of them and no pins: then they are a sketch."""
    pos = [read_spot(node.attrs.get("pos", "")) for node in document.nodes]
    knows_pins = document.attrs.get("layout", "").lower() in _ENGINES
    if options.keep_nodes:
        pinned = frozenset(range(len(pos)))
    else:
        pinned = frozenset(_pinned(document) if knows_pins and not options.fresh else ())
    if lacking := [quote(document.nodes[v].name) for v in sorted(pinned) if not pos[v]]:
        more = f" and {len(lacking) - _LISTED} more" if lacking[_LISTED:] else ""
        raise InputError(
            'a fixed node needs pos="x,y" with two finite numbers; '
            f"there is none for {', '.join(lacking[:_LISTED])}{more}"
        )
    laid_out = bool(document.attrs.get("bb"))
    if not any(pos) or not (pinned or ((laid_out or knows_pins) and not options.fresh)):
        return None
    routes = read_routes(document, pos)
    if options.keep_nodes or laid_out:
        pos = in_points(document, pos, routes)
    else:
        # neato reads inches, or this many units to the inch; 0 stands for points.
        scale = 72 / (abs(number(document.attrs, "inputscale", 1)) or 72)
        pos = [spot and (scale * spot[0], scale * spot[1]) for spot in pos]
        routes = [[] for _ in routes]
    for v, spot in enumerate(pos):
        if spot and max(map(abs, spot)) >= 1e9:
            raise InputError(f"node {quote(document.nodes[v].name)} is placed too far out")
    square = all(
        min(abs(p[0] - q[0]), abs(p[1] - q[1])) < _SLANT for r in routes for p, q in pairwise(r)
    )
    edited = square and any(routes) and not all(routes)
    if not pinned and all(pos) and not edited:
        return None
    return Places(pos, pinned, routes if square and not pinned else [[] for _ in routes])


def _pinned(document: Document) -> Iterator[int]:
    """As in neato, `pin` means nothing to a node without a position."""
    for v, node in enumerate(document.nodes):
        pos = node.attrs.get("pos", "").strip()
        if pos and (pos.endswith("!") or flag(node.attrs, "pin")):
            yield v


def with_places(diagram: Diagram, places: Places | None, drawn: Sequence[int]) -> Diagram:
    """`drawn` are the document's edges that the diagram has."""
    if not places:
        return diagram
    nodes = list(diagram.nodes)
    for v in places.pinned:
        (x, y), (width, height) = places.pos[v] or (0, 0), nodes[v].size
        nodes[v] = nodes[v]._replace(pin=(round(x) - width // 2, round(y) - height // 2))
    earlier = None
    if any(spot and v not in places.pinned for v, spot in enumerate(places.pos)):
        earlier = Earlier(places.pos, [places.routes[e] for e in drawn])
    diagram = replace(diagram, nodes=_shaved(nodes), sketch=None, earlier=earlier)
    if len(places.pinned) < len(nodes):
        return diagram
    # Graphviz keeps its gaps to the fraction of a point, and boxes are rounded up.
    groups = [g._replace(padding=max(1, g.padding - _ROUNDING // 2)) for g in diagram.groups]
    return replace(diagram, spacing=max(1, diagram.spacing - _ROUNDING), groups=groups)


def _shaved(nodes: list[Node]) -> list[Node]:
    """Pinned boxes that meet only because they were rounded up lose that much again."""
    pinned = [(v, node.pin) for v, node in enumerate(nodes) if node.pin]
    boxes = [(x, y, x + nodes[v].size[0], y + nodes[v].size[1]) for v, (x, y) in pinned]
    crowd, found = Crowd(boxes), nodes[:]
    for i, ((v, (x, y)), box) in enumerate(zip(pinned, boxes)):
        cut = [0, 0]
        for other in (boxes[j] for j in crowd.meeting(box) if j != i):
            depth, k = min((min(box[k + 2] - other[k], other[k + 2] - box[k]), k) for k in (0, 1))
            if depth >= _ROUNDING:
                return nodes  # they really overlap, and the core will say so
            cut[k] = max(cut[k], min(depth // 2 + 1, nodes[v].size[k] // 2 - 1))
        size = nodes[v].size[0] - 2 * cut[0], nodes[v].size[1] - 2 * cut[1]
        found[v] = nodes[v]._replace(size=size, pin=(x + cut[0], y + cut[1]))
    return found


def write_pins(document: Document, places: Places | None) -> None:
    """The core works in whole points; a pinned node gets its fraction back."""
    for v in places.pinned if places else ():
        if places and (spot := places.pos[v]):
            document.nodes[v].attrs["pos"] = f"{spot[0] + 0:.12g},{spot[1] + 0:.12g}"


def unkept_places(document: Document, options: Options, places: Places | None) -> Iterator[str]:
    """On positions that are not used as they might seem to be. Call it before they are cleared."""
    if options.fresh or (places and places.pinned):
        return
    given = [node.attrs.get("pos", "") for node in document.nodes]
    if any(given) and not places and not all(map(read_spot, given)):
        yield "some nodes have no valid pos, so the positions of the others are not used"
    elif any(True for _ in _pinned(document)):
        yield "pinned positions are only a sketch here; layout=neato or --keep-nodes keeps them"


def unmet_places(
    document: Document, drawn: Sequence[int], placement: Placement, sketched: bool
) -> Iterator[str]:
    """Unless the file was `sketched`, a sketch that had to be reshaped was not the user's."""
    return placing_remarks(
        [item for item in placement.unmet if sketched or item.constraint != "sketch"],
        lambda v: quote(document.nodes[v].name),
        lambda e: document.edge_name(drawn[e]),
    )
