"""The option `fixed`: the caller's exact positions on the core's grid, and back."""

import dataclasses
import math
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from nx_orthocompact.adapters.common.names import Names
from nx_orthocompact.adapters.common.units import Unit
from nx_orthocompact.adapters.drawing import Drawing, FrozenDict, Place, box_of
from nx_orthocompact.adapters.networkx.outtake import mapped
from nx_orthocompact.model.diagram import Node
from nx_orthocompact.model.errors import InputError

_NOISE = 1e-6  # of a step: coordinates this close differ by rounding only
_LISTED = 12


def read_fixed(
    names: Names, fixed: object, everything: bool, centres: Sequence[Place | None]
) -> dict[int, Place]:
    """The position of each fixed node."""
    if fixed is None and not everything:
        return {}
    if not everything and (isinstance(fixed, str | bytes) or not isinstance(fixed, Iterable)):
        raise InputError(f"fixed must be a collection of nodes, not {fixed!r}")
    wanted = list(fixed) if isinstance(fixed, Iterable) and not everything else names.nodes
    for v in wanted:
        if not isinstance(v, Hashable) or v not in names.number:
            raise InputError(f"fixed names {v!r}, which is not a node")
    numbers = sorted({names.number[v] for v in wanted})
    if lacking := [repr(names.nodes[i]) for i in numbers if not centres[i]]:
        more = f" and {len(lacking) - _LISTED} more" if lacking[_LISTED:] else ""
        listed = ", ".join(lacking[:_LISTED]) + more
        raise InputError(f"a fixed node needs a position in pos; there is none for {listed}")
    return {i: centre for i in numbers if (centre := centres[i])}


def gaps_of_points(names: Names, pins: Mapping[int, Place]) -> tuple[float, float]:
    """Between nodes and between edges, where only the positions tell the scale of a drawing."""
    at, count = np.array(sorted(set(pins.values()))), len(names.nodes)
    if len(at) < 2:
        return 1, 1
    extent = float(np.ptp(at, axis=0).max())
    nodes = _power_of_two(min(least_distance(pins.values()), extent / (1.5 * math.sqrt(count))))
    if len(pins) < count:  # on a grid of whole numbers, free nodes keep the usual gap at least
        return (max(1, nodes),) * 2 if (at % 1 == 0).all() else (nodes, nodes)
    # Hubs grow into half of the room between nodes, and the edges must fit on the page.
    ends = (pins[names.number[u]] + pins[names.number[v]] for u, v, *_ in names.edges)
    length = sum(abs(x0 - x1) + abs(y0 - y1) for x0, y0, x1, y1 in ends)
    return nodes / 2, _power_of_two(min(nodes / 2, extent**2 / (1.5 * length or extent)))


def least_distance(places: Iterable[Place]) -> float:
    """Between two distinct places, along the axis on which they are further apart."""
    at, nearest = np.array(sorted(set(places))), math.inf
    for step in range(1, len(at)):
        apart = abs(at[step:] - at[:-step])
        if apart[:, 0].min() >= nearest:
            break
        nearest = min(nearest, float(apart.max(1).min()))
    return nearest


def _power_of_two(most: float) -> float:
    return math.ldexp(1, math.floor(math.log2(most)))


def pinned(nodes: Sequence[Node], pins: Mapping[int, Place], unit: Unit) -> list[Node]:
    """On a grid that misses the positions, a box is a step larger all round, to cover its node."""
    found = list(nodes)
    lines = [_grid_lines(pins, unit, axis) for axis in (0, 1)]
    for v, place in pins.items():
        width, height = (side + 2 * (bool(side) and not unit.exact) for side in nodes[v].size)
        x, y = (own[at] for own, at in zip(lines, place))
        found[v] = nodes[v]._replace(size=(width, height), pin=(x - width // 2, y - height // 2))
    return found


def on_pins(drawing: Drawing, pins: Mapping[Hashable, Place], unit: Unit) -> Drawing:
    """The drawing stretched by a fraction of a step here and there, so that it meets its pins."""
    if not unit.exact:
        knots = []
        for axis in (0, 1):
            lines = {line: at for at, line in _grid_lines(pins, unit, axis).items()}
            grid, true = [unit.length(line) for line in lines], list(lines.values())
            knots.append((grid, np.subtract(true, grid), dict(zip(grid, true))))

        def place(point: Sequence[float]) -> Place:
            x, y = (
                known.get(at, at + float(np.interp(at, grid, errors)))
                for at, (grid, errors, known) in zip(point, knots)
            )
            return x, y

        # A free box is stretched with its edges' ends.
        boxes = {v: box_of(drawing, v) for v in drawing.pos if v not in pins}
        corners = {v: (*place(box), *place(box[2:])) for v, box in boxes.items()}
        sizes = {v: (x1 - x0, y1 - y0) for v, (x0, y0, x1, y1) in corners.items()}
        centres = {v: ((x0 + x1) / 2, (y0 + y1) / 2) for v, (x0, y0, x1, y1) in corners.items()}
        sizes = FrozenDict({**drawing.sizes, **sizes})
        drawing = dataclasses.replace(mapped(drawing, place), pos=FrozenDict(centres), sizes=sizes)
    exact = {v: (x if x % 1 else int(x), y if y % 1 else int(y)) for v, (x, y) in pins.items()}
    pos = FrozenDict((v, exact.get(v) or drawing.pos[v]) for v in drawing.sizes)
    return dataclasses.replace(drawing, pos=pos)


def _grid_lines(
    pins: Mapping[Hashable, Place] | Mapping[int, Place], unit: Unit, axis: int
) -> dict[float, int]:
    """Distinct coordinates get distinct lines, or an edge between two points could be slanted."""
    lines: dict[float, int] = {}
    last, step = None, float(unit.step)
    for at in sorted({place[axis] for place in pins.values()}):
        lines[at] = round(at / step)
        if last is not None:
            lines[at] = max(lines[at], lines[last] + (at - last > _NOISE * step))
        last = at
    return lines
