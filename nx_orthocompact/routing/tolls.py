"""What is drawn already, as the walls and tolls of one edge's maze."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from nx_orthocompact.constraints.draft import direction_of, label_gap
from nx_orthocompact.model.compass import Point, Rect
from nx_orthocompact.model.diagram import Diagram, EdgeEnd
from nx_orthocompact.model.overlaps import Ints
from nx_orthocompact.model.rectangles import grown
from nx_orthocompact.routing import tuning
from nx_orthocompact.routing.maze import WALL, Floats
from nx_orthocompact.routing.obstacles import (
    AXIS,
    BORDER,
    HALF,
    HIGH_NODE,
    INDEX,
    KIND,
    LABEL,
    LOW_NODE,
    NODE,
    OWNER,
    SEGMENT,
)


class Rules(NamedTuple):
    """What one search keeps to. The last three give way, in this order, where there is no room."""

    edge_gap: int  # from other edges
    node_gap: int  # from nodes and frames
    lengths: bool = True  # least lengths, room for arrowheads, thickness
    margins: bool = True  # from corners; a diamond is met only at its middles
    ports: bool = True


def tolls_of(
    diagram: Diagram,
    e: int,
    rules: Rules,
    rows: Ints,
    holders: Sequence[Rect],
    mates: Mapping[EdgeEnd, Sequence[Point]],
    crossing: float,
) -> tuple[list[tuple[Floats, Floats]], Floats]:
    """By axis, rectangles with the price of a step into each; and all the walls among them.

    `holders` are the boxes or frames of the edge's ends, and `mates` the ends whose line it may
    share, with their routes.
    """
    edge = diagram.edges[e]
    half = edge.width // 2 * rules.lengths
    for v, end in zip(edge[:2], edge.ends):
        kind, owner = (BORDER, end.frame) if end.frame >= 0 else (NODE, v)
        rows = rows[(rows[:, KIND] != kind) | (rows[:, OWNER] != owner)]
    labels = min(label_gap(diagram), rules.node_gap if not rules.lengths else WALL)
    gaps = np.array((rules.node_gap, labels, rules.edge_gap, rules.node_gap), float)
    pad = gaps[rows[:, KIND]] + half + rows[:, HALF] * (rules.lengths | (rows[:, KIND] == LABEL))
    walls = rows[:, :4] + pad[:, None] * (-1, -1, 1, 1)
    # A segment's wall stops at its node, so that it does not block the far side of a point.
    for column, offset in ((LOW_NODE, 0), (HIGH_NODE, 2)):
        at = np.flatnonzero(rows[:, column] >= 0)
        walls[at, rows[at, AXIS] + offset] = rows[at, rows[at, AXIS] + offset]
    axes = rows[:, AXIS]
    crossed = np.where(rows[:, KIND] == BORDER, tuning.FRAME_CROSSING * crossing, crossing)
    if mates:
        walls, axes, rows, crossed = _opened(walls, rows, crossed, mates)
    tolls, reach = [], rules.node_gap + half
    for axis in (0, 1):
        # An edge's own boxes only bar the way past them, and leave the way up to them open.
        by = (-reach, -0.5, reach, 0.5) if axis else (-0.5, -reach, 0.5, reach)
        across = axes == 1 - axis
        rects = np.where(across[:, None], rows[:, :4], walls)
        rects[:, axis] -= 0.5 * across
        prices = np.where(across, np.round(crossed), WALL)
        tolls.append((np.vstack((rects, np.add(holders, by))), np.append(prices, (WALL, WALL))))
    return tolls, np.vstack((walls, [grown(box, reach) for box in holders]))


def _opened(
    walls: Floats, rows: Ints, crossed: Floats, mates: Mapping[EdgeEnd, Sequence[Point]]
) -> tuple[Floats, Ints, Ints, Floats]:
    """The same with the very line of each mate's end segment free, to run on and to leave."""
    trunk = np.zeros(len(rows), bool)
    for (f, which), route in mates.items():
        own = (rows[:, KIND] == SEGMENT) & (rows[:, OWNER] == f)
        index = (len(route) - 2) * which
        trunk |= own & (rows[:, INDEX] == index)
        if len(route) > 2:  # where it turns off, another may turn off the other way
            bend, after = route[-2:-4:-1] if which else route[1:3]
            way = direction_of(bend, after)
            walls[own & (abs(rows[:, INDEX] - index) == 1), way] = bend[way & 1]
    at = np.flatnonzero(trunk)
    across, beyond = 1 - rows[at, AXIS], walls[at]
    walls[at, across + 2] = beyond[np.arange(len(at)), across] = rows[at, across]
    rows = np.vstack((rows, rows[at]))
    prices = np.append(crossed * ~trunk, np.zeros(len(at)))
    return np.vstack((walls, beyond)), rows[:, AXIS], rows, prices
