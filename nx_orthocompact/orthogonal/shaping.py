"""From a planarization to a shape with few bends, posed for compaction."""

from collections.abc import Mapping, Sequence
from random import Random

from nx_orthocompact.compaction.core.chains import Chains
from nx_orthocompact.constraints.draft import Draft, assign_ports, label_zoom
from nx_orthocompact.constraints.finish import instance_of
from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.constraints.labels import with_labels
from nx_orthocompact.constraints.points import pose_points
from nx_orthocompact.constraints.soft import with_soft_constraints
from nx_orthocompact.model.compass import Point
from nx_orthocompact.model.diagram import Diagram, Port, is_plain
from nx_orthocompact.orthogonal.bends import Turns
from nx_orthocompact.orthogonal.darts import Darts
from nx_orthocompact.orthogonal.first_drawing import Skeleton, rough_draft
from nx_orthocompact.orthogonal.kandinsky import cheapest_turns
from nx_orthocompact.topology.planarization import Planarization, count_crossings


def pose(diagram: Diagram, planarization: Planarization, rng: Random | None = None) -> Instance:
    """Shape one component. `rng` picks among shapes that are equally cheap, or nearly so.

    On points with no ports, flow or sketch, the bends are the fewest for the embedding.
    """
    if not planarization.origin:
        assignment = assign_ports(diagram, [[(), (), (), ()]], {})
        draft = Draft(diagram, assignment, [(0, 0, *assignment.sizes[0])], [])
        return instance_of(with_soft_constraints(with_labels(draft)))
    darts = Darts(diagram, planarization)
    turns, constraints = cheapest_turns(darts, rng)
    return pose_turns(darts, turns, constraints.ports, rng)


def pose_turns(
    darts: Darts,
    turns: Turns,
    ports: Mapping[int, Port],
    rng: Random | None = None,
    points: Sequence[Point] | None = None,
) -> Instance:
    """Pose a shape whose directions are chosen. `rng` varies the sides of labels.

    Compaction starts from `points`, a drawing of the shape's `Skeleton`, if there is one.
    """
    diagram, planarization = darts.diagram, darts.plane
    if is_plain(diagram) and not any(_asks_more(diagram, e) for e in range(len(diagram.edges))):
        skeleton = Skeleton(darts, turns)
        paths = [skeleton.path(path) for path in darts.paths]
        crossings = count_crossings(diagram, planarization)
        instance = pose_points(skeleton.shape, len(diagram.nodes), paths, crossings)
        if points:
            instance.problem.start = Chains(skeleton.shape).coordinates(points)
        return instance
    draft, unit = rough_draft(darts, turns, ports, points)
    return instance_of(with_soft_constraints(with_labels(draft, label_zoom(draft, unit), rng)))


def _asks_more(diagram: Diagram, e: int) -> bool:
    """Than a shape of points can say or report."""
    edge = diagram.edges[e]
    return edge.min_length > 1 or abs(edge.flow) > 1 or any(end.ports for end in edge.ends)
