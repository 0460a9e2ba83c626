"""A spot for each label: a few candidates each, and the least crowded choice among them."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

from nx_orthocompact.constraints.draft import Draft, Spot, direction_of, edge_label, label_gap
from nx_orthocompact.constraints.labelling import Area, Choice, Crowd, depth
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, STEP, WEST, Point, Rect, Size
from nx_orthocompact.model.diagram import LabelKey

_COLLISION = 1000.0  # the cost of a spot where the label does not fit as the draft stands

# Costs, against 1 for a label that is wholly in the way of something.
_NODE_SIDES = {EAST: 0.0, NORTH: 0.04, WEST: 0.02, SOUTH: 0.06}
_CORNER = 0.35  # of a node, not the middle of a side
_UPRIGHT = 0.45
_FURTHER = 0.8  # each piece that lies between an end and its label
_OFF_CENTRE = 0.1  # at the very end of its edge
_ON_A_JOG = 2.0  # which then cannot be pulled straight
_OUTSIDE = 0.25  # of the drawing so far
_WHIM = 0.3  # the most that chance adds


class _Candidate(NamedTuple):
    label: int
    spot: Spot
    root: Point  # where it stands on its owner
    corner: Point  # its own lower left, from the root
    cost: float


def with_labels(
    draft: Draft,
    zoom: float = 1,
    rng: Random | None = None,
    earlier: Mapping[LabelKey, tuple[float, float]] | None = None,
) -> Draft:
    """The draft with a spot for each label of a node or an edge.

    The final drawing is expected to be `zoom` times smaller, so labels are tried that much larger.
    A label with an `earlier` centre, at that smaller scale, returns to it if it has a spot there.
    """
    diagram = draft.diagram
    keys: list[LabelKey] = [("node", v) for v, node in enumerate(diagram.nodes) if node.label]
    for e, edge in enumerate(diagram.edges):
        if edge.label or edge.ends[0].label or edge.ends[1].label:
            kinds: tuple[LabelKey, ...] = ("tail", e), ("head", e), ("edge", e)
            keys += (key for key in kinds if edge_label(diagram, key))
    if not keys:
        return draft
    obstacles = Crowd(_obstacles(draft))
    cuts = _cuts(draft, obstacles)
    candidates: list[_Candidate] = []
    for i, key in enumerate(keys):
        own = list(
            _by_node(draft, i, key[1])
            if key[0] == "node"
            else _by_edge(draft, i, key, cuts[key[1]])
        )
        if earlier and key in earlier:
            same = list(_as_in_layers(draft, key, i, earlier[key], zoom))
            own = same or list(_returning(draft, key, own, earlier[key], zoom)) or own
        candidates += own
    choice = _crowding(draft, obstacles, candidates, zoom, bool(earlier))
    if rng:
        whim = _WHIM * rng.random()
        choice.costs = [cost + whim * rng.random() for cost in choice.costs]
    return replace(draft, spots={keys[i]: candidates[c].spot for i, c in choice.best().items()})


def _by_node(draft: Draft, label: int, v: int) -> Iterator[_Candidate]:
    """In the middle of a free side, or else at a corner, clear of the ends beside it."""
    node, gap, extent = draft.diagram.nodes[v], label_gap(draft.diagram), draft.assignment.sizes[v]
    assert node.label
    box, taken = draft.boxes[v], _taken(draft, v)
    x, y = (box[k] + (box[k + 2] - box[k]) * (extent[k] // 2) // (extent[k] or 1) for k in (0, 1))
    root = x, y
    if node.label_at and _clear_of_ends(node.label_at[1], node.label, extent, taken, gap):
        side, (x, y) = node.label_at
        corner = x - extent[0] // 2, y - extent[1] // 2
        yield _Candidate(label, Spot(node.label, side, offset=(x, y)), root, corner, 0.0)
        return
    for upright, size in enumerate((node.label, node.label[::-1])[: 1 + node.label_turns]):
        for side in (NORTH, SOUTH) if upright else range(4):
            axis = along(side)
            # Thick ends on the two sides next to this one may stand out beyond it.
            beside = [0, extent[1 - axis], *taken.get(axis, ()), *taken.get(axis + 2, ())]
            away = min(beside) - gap - size[1 - axis] if side & 2 else max(beside) + gap
            places = {(extent[axis] - size[axis]) // 2: 0.0}
            if side in taken:
                (first, last), width = taken[side], size[0]
                onward = max(last + gap, extent[0] - width // 2)
                back = min(first - gap - width, -(width // 2))
                places = {onward: _CORNER, back: _CORNER} if side & 1 else {}
            elif side & 1 and not upright:
                places = {
                    extent[0] // 2 - gap: _CORNER,
                    extent[0] // 2 + gap - size[0]: _CORNER,
                } | places
            for place, cost in places.items():
                x, y = (place, away) if side & 1 else (away, place)
                corner = x - extent[0] // 2, y - extent[1] // 2
                cost += _NODE_SIDES[side] + _UPRIGHT * upright
                yield _Candidate(label, Spot(size, side, offset=(x, y)), root, corner, cost)


def _clear_of_ends(
    corner: Point, size: Size, extent: Size, taken: Mapping[int, tuple[int, int]], gap: int
) -> bool:
    """Does a label here keep its gap from its node, and from the edges however far they run?"""
    low, high = [at - gap for at in corner], [at + gap for at in _plus(corner, size)]
    if all(low[k] < extent[k] and high[k] > 0 for k in (0, 1)):
        return False
    return not any(
        (low[side & 1] < 0 if side & 2 else high[side & 1] > extent[side & 1])
        and low[along(side)] < last
        and high[along(side)] > first
        for side, (first, last) in taken.items()
    )


def _taken(draft: Draft, v: int) -> dict[int, tuple[int, int]]:
    """By side, the stretch that its ends may cover."""
    ranges, taken = draft.assignment.ranges, {}
    for side, bundle in enumerate(draft.assignment.bundles[v]):
        if bundle:
            half = max(draft.diagram.edges[e].width for e, _ in bundle) // 2
            taken[side] = ranges[bundle[0]].low - half, ranges[bundle[-1]].high + half
    return taken


def _returning(
    draft: Draft, key: LabelKey, own: Sequence[_Candidate], centre: tuple[float, float], zoom: float
) -> Iterator[_Candidate]:
    """The candidates that have this centre, if need be after sliding along their segment."""
    for candidate in own:
        _, spot, root, corner, _ = candidate
        if key[0] != "node":
            axis = along(spot.side)
            at = round(zoom * (round(centre[axis] - spot.size[axis] / 2) + spot.size[axis] // 2))
            p, q = draft.routes[key[1]][spot.segment : spot.segment + 2]
            at = min(max(at, min(p[axis], q[axis])), max(p[axis], q[axis]))
            root = (root[0], at) if axis else (at, root[1])
            candidate = candidate._replace(spot=spot._replace(at=at), root=root)
        if all(
            abs(root[k] / zoom + corner[k] + spot.size[k] / 2 - centre[k]) < 0.75 for k in (0, 1)
        ):
            yield candidate


def _as_in_layers(
    draft: Draft, key: LabelKey, label: int, centre: tuple[float, float], zoom: float
) -> Iterator[_Candidate]:
    """A node's label at the spot that the layered style chose, if that is beside the node."""
    if key[0] != "node" or not draft.diagram.layering:
        return
    if not (size := draft.diagram.nodes[key[1]].label):
        return
    box, extent = draft.boxes[key[1]], draft.assignment.sizes[key[1]]
    x, y = (round(centre[k] - size[k] / 2 - box[k] / zoom) for k in (0, 1))
    apart = [x - extent[0], y - extent[1], -x - size[0], -y - size[1]]
    if max(apart) == label_gap(draft.diagram):
        spot = Spot(size, apart.index(max(apart)), offset=(x, y))
        yield _Candidate(label, spot, box[:2], (x, y), 0.0)


def _cuts(draft: Draft, obstacles: Crowd) -> list[list[list[int]]]:
    """By edge and segment, the places along it where it is crossed or a neighbour turns off."""
    cuts: list[list[list[int]]] = [[[] for _ in route[1:]] for route in draft.routes]
    strokes = list(draft.strokes())
    for edge, route, own in zip(draft.diagram.edges, draft.routes, cuts):
        if edge.label or edge.ends[0].label or edge.ends[1].label:
            for (p, q), places in zip(pairwise(route), own):
                axis = direction_of(p, q) & 1
                met = (
                    strokes[n] for n in obstacles.meeting(min(p, q) + max(p, q)) if n < len(strokes)
                )
                places += (a[axis] for a, b in met if a[axis] == b[axis])
    for sides in draft.assignment.bundles:
        for side, bundle in enumerate(sides):
            for ends in pairwise(bundle):
                for (e, which), (f, other) in (ends, ends[::-1]):
                    cuts[e][-which].append(draft.routes[f][-2 if other else 1][side & 1])
    return cuts


def _by_edge(
    draft: Draft, label: int, key: LabelKey, cuts: list[list[int]]
) -> Iterator[_Candidate]:
    """On either side of each piece between two cuts; for an end, only of its own segment."""
    kind, e = key
    route, size = draft.routes[e], edge_label(draft.diagram, key)
    assert size
    gap, last = label_gap(draft.diagram) + draft.diagram.edges[e].width // 2, len(route) - 2
    for segment in {"tail": [0], "head": [last], "edge": range(last + 1)}[kind]:
        p, q = route[segment], route[segment + 1]
        axis = direction_of(p, q) & 1
        low, high = sorted((p[axis], q[axis]))
        jog = 0 < segment < last and (
            direction_of(route[segment - 1], p) == direction_of(q, route[segment + 2])
        )
        stops = sorted({low, high, *(at for at in cuts[segment] if low < at < high)})
        if (p[axis] > q[axis]) != (kind == "head"):
            stops.reverse()
        for rank, (a, b) in enumerate(pairwise(stops)):
            at, cost = a + (b - a) // 4, _FURTHER * rank
            if kind == "edge":
                progress = (segment + (rank + 0.5) / (len(stops) - 1)) / (last + 1)
                at, cost = (a + b) // 2, _OFF_CENTRE * abs(2 * progress - 1) + _ON_A_JOG * jog
            for side in (1 - axis, 3 - axis):
                root = (p[0], at) if axis else (at, p[1])
                away = -gap - size[1 - axis] if side & 2 else gap
                corner = (away, -(size[1] // 2)) if axis else (-(size[0] // 2), away)
                yield _Candidate(
                    label, Spot(size, side, segment, at), root, corner, cost + side / 400
                )


def _obstacles(draft: Draft) -> list[Area]:
    """The strokes in their order, each as thick as its edge, and then the nodes."""
    halves = [edge.width // 2 for edge, r in zip(draft.diagram.edges, draft.routes) for _ in r[1:]]
    halves += [0] * (4 * len(draft.frames))
    found: list[Area] = []
    for stroke, half in zip(draft.strokes(), halves):
        (left, bottom), (right, top) = sorted(stroke)
        dx, dy = (half, 0) if left == right else (0, half)
        found.append((left - dx, bottom - dy, right + dx, top + dy))
    return [*found, *draft.boxes]


def _crowding(
    draft: Draft, obstacles: Crowd, candidates: Sequence[_Candidate], zoom: float, to_scale: bool
) -> Choice:
    """Each candidate is tried as it is, with its gaps, and as large as it will be in the end."""
    gap, choice = label_gap(draft.diagram), Choice([c.label for c in candidates], ())
    lefts, bottoms, rights, tops = zip(*obstacles.rects)
    whole = min(lefts), min(bottoms), max(rights), max(tops)
    padded, enlarged = [], []
    for _, spot, root, corner, cost in candidates:
        (x, y), (u, v), (dx, dy) = corner, _plus(corner, spot.size), STEP[spot.side]
        own = [at - gap + 1 + gap * min(step, 0) for at, step in ((x, dx), (y, dy))]
        own += [at + gap - 1 + gap * max(step, 0) for at, step in ((u, dx), (v, dy))]
        padded.append(_placed(own, root, zoom if to_scale else 1))
        enlarged.append(large := _placed((x, y, u, v), root, zoom))
        cost += _COLLISION * len(obstacles.meeting(padded[-1]))
        cost += sum(_intrusion(large, obstacles.rects[n]) for n in obstacles.meeting(large))
        beyond = sum(
            max(whole[k] - large[k], 0) + max(large[k + 2] - whole[k + 2], 0) for k in (0, 1)
        )
        choice.costs.append(cost + _OUTSIDE * beyond / (zoom * max(spot.size) + 1))
    for i, j in choice.rivals(padded):
        # Both are padded, but at the final scale one gap between them is enough.
        if not to_scale or depth(padded[i], padded[j]) > (gap - 1.5) * zoom:
            choice.charge(i, j, _COLLISION)
    for i, j in choice.rivals(enlarged):
        choice.charge(i, j, _intrusion(enlarged[i], enlarged[j]))
    return choice


def _placed(rect: Sequence[int], root: Point, zoom: float) -> Rect:
    (left, bottom, right, top), (x, y) = rect, root
    return x + int(left * zoom), y + int(bottom * zoom), x + int(right * zoom), y + int(top * zoom)


def _intrusion(probe: Area, other: Area) -> float:
    """The least way that the other must move to clear the probe, as a part of the probe's size."""
    size = math.sqrt((probe[2] - probe[0] + 1) * (probe[3] - probe[1] + 1))
    return min(depth(probe, other) / size, 1) + 0.1


def _plus(corner: Point, size: Size) -> Point:
    return corner[0] + size[0], corner[1] + size[1]
