"""A smooth field of directions for a plane graph, as a natural drawing of it would have them."""

from collections.abc import Mapping
from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from nx_orthocompact.orthogonal import tuning
from nx_orthocompact.orthogonal.darts import Darts


def spread(darts: Darts, known: Mapping[int, float]) -> list[float]:
    """Unrolled directions with faces near to regular polygons, and no bend along a spanning tree.

    The tree starts from the `known` directions, and takes them up as it meets them.
    """
    plane = darts.plane
    first, outer = next(iter(known), 0), darts.face[plane.outer]
    angle = [max(0.1, 2 - 4 / len(face)) for face in darts.faces]
    angle[outer] = 2 + 4 / len(darts.faces[outer])
    direction = [0.0] * darts.count
    queue, seen = [(first, float(known.get(first, 0)))], {plane.origin[first]}
    for entry, way in queue:
        ring = plane.rotation[plane.origin[entry]]
        sums = [0, *accumulate(angle[darts.face[dart]] for dart in ring)]
        for i, dart in enumerate(ring):
            direction[dart] = way + 4 * (sums[i] - sums[darts.place[entry]]) / sums[-1]
            if plane.origin[dart ^ 1] not in seen:
                seen.add(plane.origin[dart ^ 1])
                queue.append((dart ^ 1, known.get(dart, direction[dart]) - darts.offset[dart]))
    return direction


def smoothed(darts: Darts) -> list[float]:
    """The same, with each vertex turned so that the squares of the links' turns are least."""
    direction, origin = np.array(spread(darts, {})), np.array(darts.plane.origin)
    tails, heads, count = origin[::2], origin[1::2], len(darts.plane.rotation)

    def divergence(turns: NDArray[np.float64]) -> NDArray[np.float64]:
        return np.asarray(
            np.bincount(heads, turns, count) - np.bincount(tails, turns, count), float
        )

    # Conjugate gradients on the graph's Laplacian.
    spin = np.zeros(count)
    course = residual = -divergence(direction[1::2] + darts.offset[::2] - direction[::2])
    error = (residual * residual).sum()
    for _ in range(tuning.SWEEPS):
        if error < 1e-4:
            break
        effect = divergence(course[heads] - course[tails])
        length = error / (course * effect).sum()
        spin, residual = spin + length * course, residual - length * effect
        error, before = (residual * residual).sum(), error
        course = residual + error / before * course
    direction += spin[origin]
    # As many darts as possible lie along the axes.
    tilt = np.angle(np.exp(2j * np.pi * direction).sum() + 1e-3) / (2 * np.pi)
    return list((direction - tilt).round(3).tolist())
