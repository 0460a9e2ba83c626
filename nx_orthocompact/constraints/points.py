"""A shape of points, posed for compaction."""

from collections.abc import Sequence

from nx_orthocompact.compaction.core.problem import Coordinates
from nx_orthocompact.compaction.paper.points import point_problem
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Placement
from nx_orthocompact.model.shape import Shape


def pose_points(
    shape: Shape, nodes: int | Sequence[int], paths: Sequence[Sequence[int]], crossings: int = 0
) -> Instance:
    """Pose a shape whose edges follow `paths`. `nodes` are vertices, or so many of the first."""
    problem, chains, kitty = point_problem(shape)
    x, y = chains.of
    corners = [
        [
            path[0],
            *(v for u, v, w in zip(path, path[1:], path[2:]) if x[u] != x[w] and y[u] != y[w]),
            path[-1],
        ]
        if len(path) > 2
        else path
        for path in paths
    ]

    def place(at: Coordinates) -> Placement:
        points = chains.points(at)
        own = points[:nodes] if isinstance(nodes, int) else [points[v] for v in nodes]
        boxes = [(*point, *point) for point in own]
        return Placement(boxes, [[points[v] for v in path] for path in corners])

    def kitty_points(at: Coordinates) -> list[Point]:
        return [(at[0][x[v]], at[1][y[v]]) for v in kitty]

    bends = sum(len(path) - 2 for path in corners)
    return Instance(problem, place, bends, crossings, kitty_points, shape)
