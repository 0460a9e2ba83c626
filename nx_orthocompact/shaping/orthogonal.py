"""From a planarization to a shape with few bends, posed for compaction."""

from collections.abc import Mapping, Sequence
from random import Random

from nx_orthocompact.compaction.chains import Chains
from nx_orthocompact.representation.compass import Point
from nx_orthocompact.representation.diagram import Diagram, Port, is_plain
from nx_orthocompact.representation.planarization import Planarization
from nx_orthocompact.shaping.bends import Turns
from nx_orthocompact.shaping.darts import Darts
from nx_orthocompact.shaping.draft import Draft, label_zoom, outfit_of
from nx_orthocompact.shaping.embeddings import count_crossings
from nx_orthocompact.shaping.finish import posed_from
from nx_orthocompact.shaping.kandinsky import cheapest_turns
from nx_orthocompact.shaping.labels import with_labels
from nx_orthocompact.shaping.points import pose_points
from nx_orthocompact.shaping.posed import Posed
from nx_orthocompact.shaping.rough import Skeleton, rough_draft
from nx_orthocompact.shaping.wishes import granted


def pose(diagram: Diagram, planarization: Planarization, rng: Random | None = None) -> Posed:
    """Shape one component. `rng` picks among shapes that are equally cheap, or nearly so.

    On points with no ports, flow or sketch, the bends are the fewest for the embedding.
    """
    if not planarization.origin:
        outfit = outfit_of(diagram, [[(), (), (), ()]], {})
        draft = Draft(diagram, outfit, [(0, 0, *outfit.sizes[0])], [])
        return posed_from(granted(with_labels(draft)))
    darts = Darts(diagram, planarization)
    turns, aims = cheapest_turns(darts, rng)
    return pose_turns(darts, turns, aims.ports, rng)


def pose_turns(
    darts: Darts,
    turns: Turns,
    ports: Mapping[int, Port],
    rng: Random | None = None,
    points: Sequence[Point] | None = None,
) -> Posed:
    """Pose a shape whose directions are chosen. `rng` varies the sides of labels.

    Compaction starts from `points`, a drawing of the shape's `Skeleton`, if there is one.
    """
    diagram, planarization = darts.diagram, darts.plane
    if is_plain(diagram) and not any(_asks_more(diagram, e) for e in range(len(diagram.edges))):
        skeleton = Skeleton(darts, turns)
        paths = [skeleton.path(path) for path in darts.paths]
        crossings = count_crossings(diagram, planarization)
        posed = pose_points(skeleton.shape, len(diagram.nodes), paths, crossings)
        if points:
            posed.problem.start = Chains(skeleton.shape).coordinates(points)
        return posed
    draft, unit = rough_draft(darts, turns, ports, points)
    return posed_from(granted(with_labels(draft, label_zoom(draft, unit), rng)))


def _asks_more(diagram: Diagram, e: int) -> bool:
    """Than a shape of points can say or report."""
    edge = diagram.edges[e]
    return edge.min_length > 1 or abs(edge.flow) > 1 or any(end.ports for end in edge.ends)
