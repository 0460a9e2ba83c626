"""A plane graph that stands for a diagram: what topology hands to shaping."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from nx_orthocompact.model.diagram import Diagram, Port


@dataclass(frozen=True)
class Planarization:
    """A connected plane multigraph for one component of a diagram.

    Vertices below the diagram's node count are its nodes. The others are dummies: where two edges
    cross, where an edge or a tie meets a frame, or where a loop is split. Link i has the darts 2i
    and 2i + 1, one each way, so the twin of dart d is ``d ^ 1``. No link is a loop. Every link is
    in one of `paths`, in one of `frames`, or in `ties`.

    The ends with a port stand round their node in the order of those ports.
    """

    origin: Sequence[int]  # dart -> the vertex that it leaves
    rotation: Sequence[Sequence[int]]  # vertex -> the darts that leave it, counter-clockwise
    outer: int  # a dart with the outer face on its left; -1 if there is no link
    paths: Sequence[Sequence[int]]  # edge of the diagram -> its darts, from tail to head
    frames: Sequence[Sequence[int]] = ()  # group -> its darts, with the inside on their left
    ties: Sequence[int] = ()  # links that are not drawn; they keep groups connected
    ports: Mapping[int, Port] = field(default_factory=dict)  # dart leaving a node -> port chosen

    # From a sketch only, by dart and in quarter turns counter-clockwise from east: the heading on
    # leaving the origin, and the sum of the turns from there to the other end.
    heading: Sequence[float] | None = None
    turning: Sequence[float] | None = None

    def faces(self) -> list[list[int]]:
        """The darts of each face in order, with the face on their left."""
        following = [0] * len(self.origin)
        for darts in self.rotation:
            for i, dart in enumerate(darts):
                following[dart ^ 1] = darts[i - 1]
        seen, faces = [False] * len(following), []
        for dart in range(len(following)):
            face = []
            while not seen[dart]:
                seen[dart] = True
                face.append(dart)
                dart = following[dart]
            if face:
                faces.append(face)
        return faces


def count_crossings(diagram: Diagram, plane: Planarization) -> int:
    on_frames = {plane.origin[dart] for frame in plane.frames for dart in frame}
    dummies = range(len(diagram.nodes), len(plane.rotation))
    return sum(len(plane.rotation[v]) == 4 and v not in on_frames for v in dummies)
