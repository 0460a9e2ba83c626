"""New nodes and edges in a right-angled drawing, whose shape stays as it is.

They are put into an enlarged copy. Back at the real size the drawing is pushed apart where it must
be, and compacted with the old nodes in their order.
"""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice

from nx_orthocompact.components.splitting import part
from nx_orthocompact.constraints.draft import Draft
from nx_orthocompact.constraints.labels import with_labels
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, Earlier, Placement, Sketch
from nx_orthocompact.model.rectangles import hull, middle
from nx_orthocompact.model.settings import Settings
from nx_orthocompact.model.trunks import sharing, straightened
from nx_orthocompact.pinned import tuning
from nx_orthocompact.pinned.finishing import Place, Result, compacted, forked
from nx_orthocompact.pinned.flow import Relation
from nx_orthocompact.pinned.insertion import Enlarged, groups_round
from nx_orthocompact.sketch.given import enlarged_draft, sketched_draft
from nx_orthocompact.sketch.reading import line_of
from nx_orthocompact.sketch.tuning import NOISE


def edited(
    diagram: Diagram, earlier: Earlier, relations: Sequence[Relation], settings: Settings
) -> Iterator[Result]:
    """Drawings with the new nodes in various spots; none if the old part has no sound shape."""
    known = [v for v, place in enumerate(earlier.pos) if place]
    kept = _still_apply(diagram, earlier)
    groups = {g for v in known for g in groups_round(diagram, v)}
    # Where most is new, placing one node after another makes a poor picture.
    few = 2 * len(known) < len(diagram.nodes) - 2 or 2 * len(kept) <= sum(map(bool, earlier.routes))
    if few or len(groups) < len(diagram.groups):
        return
    old = part(diagram, known, list(kept), sorted(groups))
    places = [place for place in earlier.pos if place]
    if not (valid := _made_valid(old.diagram, places, list(kept.values()))):
        return
    count = min(tuning.VARIANTS, tuning.VARIANT_EDGES / len(diagram.edges)) * settings.effort
    count = max(1, round(count)) if len(known) < len(diagram.nodes) else 1
    # The order is that of the old drawing, unless larger nodes have made it give way.
    pushed = dict(zip(known, map(middle, valid.boxes)))
    orders = earlier.pos, [pushed.get(v) for v in range(len(diagram.nodes))]
    for variant in range(count):
        own = replace(settings, clock=settings.clock.share(1 / (count - variant)))
        enlarged = Enlarged(diagram, old, valid, relations)
        if not enlarged.insert_all(variant, own):
            return
        read, placement = partial(_drafts, enlarged.zoom, earlier), enlarged.placement()
        tries = (
            compacted(diagram, placement, read, order, relations, own, True) for order in orders
        )
        yield from islice(filter(None, tries), 1)
        if settings.clock.expired():
            return


def displaced(diagram: Diagram, boxes: Sequence[Rect]) -> list[int]:
    """Few old nodes, without which all the others have kept their sides of each other."""
    places = diagram.earlier.pos if diagram.earlier else ()
    old = {v: place for v, place in enumerate(places) if place}
    moved: set[int] = set()
    for axis in (0, 1):
        now = {v: (boxes[v][axis] + boxes[v][axis + 2]) // 2 for v in old if v not in moved}
        # Centres are rounded, so nodes less than a unit apart had no sides to keep.
        order = sorted(now, key=lambda v: (round(old[v][axis]), now[v]))
        moved.update(now.keys() - _longest_rising(order, now))
    return sorted(moved)


def _longest_rising(order: Sequence[int], value: dict[int, int]) -> Iterator[int]:
    """A longest subsequence whose values never fall, backwards, by patience sorting."""
    tops: list[int] = []
    before: dict[int, int] = {}
    for v in order:
        pile = bisect_right(tops, value[v], key=value.__getitem__)
        before[v] = tops[pile - 1] if pile else -1
        tops[pile : pile + 1] = [v]
    v = tops[-1] if tops else -1
    while v >= 0:
        yield v
        v = before[v]


def _made_valid(
    old: Diagram, places: Sequence[Place], routes: Sequence[Sequence[Point]]
) -> Placement | None:
    """The old part in whole units, pushed apart where nodes or gaps have grown since."""
    centres = [hull([(round(x), round(y))]) for x, y in places]
    if not (trees := forked(old, Placement(centres, routes))):
        return None
    branching, own, parted = trees
    sketch = Sketch([*places, *map(middle, parted.boxes[len(places) :])], parted.routes)
    if not (draft := sketched_draft(own, sketch, may_grow=True)):
        return None
    return branching.joined(Placement(draft.boxes, draft.routes, frames=draft.frames))


def _drafts(
    zoom: int, earlier: Earlier, diagram: Diagram, drawn: Placement
) -> Iterator[tuple[Draft, int]]:
    for centred in (True, False):
        if draft := enlarged_draft(diagram, drawn.boxes, drawn.routes, drawn.frames, centred):
            yield with_labels(draft, zoom, earlier=dict(earlier.labels)), zoom


def _still_apply(diagram: Diagram, earlier: Earlier) -> dict[int, list[Point]]:
    """The old routes that use their ports, and a side of their own at a point."""
    degrees = Counter(v for edge in diagram.edges for v in edge[:2])
    points_of = {
        v for v, node in enumerate(diagram.nodes) if node.size == (0, 0) and degrees[v] <= 4
    }
    points_of -= {v for v, _ in sharing(diagram)}
    kept, taken = {}, set[tuple[int, int]]()
    for e, (edge, route) in enumerate(zip(diagram.edges, earlier.routes)):
        if not route or not (line := line_of(route, min(NOISE, diagram.edge_spacing / 8))):
            continue
        ends = list(zip(edge[:2], (line.directions[0], line.directions[-1] ^ 2)))
        points = {(v, s) for v, s in ends if v in points_of}
        if not points & taken and all(
            side in [port.side for port in end.ports]
            for end, (_, side) in zip(edge.ends, ends)
            if end.ports
        ):
            kept[e] = straightened([(round(x), round(y)) for x, y in line.points])
            taken |= points
    return {e: route for e, route in kept.items() if len(route) > 1}
