"""A spot for each label: a few candidates each, and the least crowded choice among them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from random import Random
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.constraints.draft import Draft, Spot, direction_of, edge_label, label_gap
from nx_orthocompact.constraints.sides import along
from nx_orthocompact.model.compass import EAST, NORTH, SOUTH, STEP, WEST, Point, Rect, Size
from nx_orthocompact.model.diagram import LabelKey
from nx_orthocompact.model.overlaps import Ints, meeting_pairs

_COLLISION = 1000.0  # the cost of a spot where the label does not fit as the draft stands
_ROUNDS = 3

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
    cuts = _cuts(draft)
    candidates: list[_Candidate] = []
    for i, key in enumerate(keys):
        own = list(
            _by_node(draft, i, key[1]) if key[0] == "node" else _by_edge(draft, i, key, cuts)
        )
        if earlier and key in earlier:
            own = list(_returning(draft, key, own, earlier[key], zoom)) or own
        candidates += own
    costs, clashes = _crowding(draft, candidates, zoom, bool(earlier))
    if rng:
        whim = _WHIM * rng.random()
        costs = [cost + whim * rng.random() for cost in costs]
    options: list[list[int]] = [[] for _ in keys]
    for c, candidate in enumerate(candidates):
        options[candidate.label].append(c)
    chosen = [-1] * len(keys)
    for i in sorted(range(len(keys)), key=lambda i: len(options[i])) * _ROUNDS:
        for other, cost in clashes[chosen[i]] if chosen[i] >= 0 else ():
            costs[other] -= cost
        chosen[i] = min(options[i], key=costs.__getitem__)
        for other, cost in clashes[chosen[i]]:
            costs[other] += cost
    return replace(draft, spots={key: candidates[c].spot for key, c in zip(keys, chosen)})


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


def _cuts(draft: Draft) -> list[list[list[int]]]:
    """By edge and segment, the places along it where it is crossed or a neighbour turns off."""
    cuts: list[list[list[int]]] = [[[] for _ in route[1:]] for route in draft.routes]
    flat = [segment for edge in cuts for segment in edge]
    rects = _table([min(stroke) + max(stroke) for stroke in draft.strokes()])
    for pair in zip(*(side.tolist() for side in meeting_pairs(rects))):
        for own, other in (pair, pair[::-1]):
            if own < len(flat):
                flat[own].append(int(rects[other, int(rects[own, 0] == rects[own, 2])]))
    for sides in draft.assignment.bundles:
        for side, bundle in enumerate(sides):
            for ends in pairwise(bundle):
                for (e, which), (f, other) in (ends, ends[::-1]):
                    cuts[e][-which].append(draft.routes[f][-2 if other else 1][side & 1])
    return cuts


def _by_edge(
    draft: Draft, label: int, key: LabelKey, cuts: list[list[list[int]]]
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
        stops = sorted({low, high, *(at for at in cuts[e][segment] if low < at < high)})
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


def _table(rects: Sequence[Rect]) -> Ints:
    return np.array(rects, np.int64).reshape(-1, 4)


def _obstacles(draft: Draft) -> Ints:
    halves = [edge.width // 2 for edge, r in zip(draft.diagram.edges, draft.routes) for _ in r[1:]]
    halves += [0] * (4 * len(draft.frames))
    strokes = _table([min(stroke) + max(stroke) for stroke in draft.strokes()])
    upright = strokes[:, 0] == strokes[:, 2]
    thick = np.where(upright[:, None], (-1, 0, 1, 0), (0, -1, 0, 1))
    return np.vstack((strokes + thick * np.array(halves, np.int64)[:, None], _table(draft.boxes)))


def _crowding(
    draft: Draft, candidates: Sequence[_Candidate], zoom: float, to_scale: bool
) -> tuple[list[float], list[list[tuple[int, float]]]]:
    """The cost of each candidate alone, and what it adds to the others that it is in the way of."""
    gap, count = label_gap(draft.diagram), len(candidates)
    roots = np.tile([c.root for c in candidates], 2)
    own = _table([(*c.corner, *_plus(c.corner, c.spot.size)) for c in candidates])
    steps = np.array([STEP[c.spot.side] for c in candidates]) * gap
    padded = own + np.hstack((np.minimum(steps, 0) - gap + 1, np.maximum(steps, 0) + gap - 1))
    obstacles, label = _obstacles(draft), np.array([c.label for c in candidates])
    costs = np.array([c.cost for c in candidates])
    clashes: list[list[tuple[int, float]]] = [[] for _ in candidates]
    enlarged = roots + (own * zoom).astype(np.int64)
    if to_scale:
        padded = (padded * zoom).astype(np.int64)
    for probes, exact in ((roots + padded, True), (enlarged, False)):
        rects = np.vstack((probes, obstacles))
        i, j = meeting_pairs(rects)
        i, j = i[i < count], j[i < count]
        weight = np.full(len(i), _COLLISION) if exact else _intrusion(rects[i], rects[j])
        fixed = j >= count
        np.add.at(costs, i[fixed], weight[fixed])
        rival = ~fixed & (label[i] != label[np.minimum(j, count - 1)])
        if exact and to_scale:  # both are padded, but one gap between them is enough
            apart = np.maximum(rects[i, :2] - rects[j, 2:], rects[j, :2] - rects[i, 2:]).max(axis=1)
            rival &= apart < (1.5 - gap) * zoom
        for a, b, cost in zip(i[rival].tolist(), j[rival].tolist(), weight[rival].tolist()):
            clashes[a].append((b, cost))
            clashes[b].append((a, cost))
    beyond = np.maximum(obstacles[:, :2].min(axis=0) - enlarged[:, :2], 0)
    beyond += np.maximum(enlarged[:, 2:] - obstacles[:, 2:].max(axis=0), 0)
    costs += _OUTSIDE * (beyond / (enlarged[:, 2:] - enlarged[:, :2] + 1).max(axis=1)[:, None]).sum(
        axis=1
    )
    return costs.tolist(), clashes


def _intrusion(probes: Ints, others: Ints) -> NDArray[np.float64]:
    """The least way that the other must move to clear the probe, as a part of the probe's size."""
    depth = np.minimum(probes[:, 2:] - others[:, :2], others[:, 2:] - probes[:, :2])
    extent = (probes[:, 2:] - probes[:, :2] + 1).astype(float)
    return np.asarray(np.minimum(depth.min(axis=1) / np.sqrt(extent.prod(axis=1)), 1) + 0.1)


def _plus(corner: Point, size: Size) -> Point:
    return corner[0] + size[0], corner[1] + size[1]
