"""Ends with a port that stop on a frame: how far each must turn to meet the side it names."""

from collections.abc import Iterator, Sequence

from nx_orthocompact.model.compass import wrap
from nx_orthocompact.orthogonal.darts import Darts


def cluster_port_turns(
    darts: Darts, direction: Sequence[int], ways: Sequence[Sequence[int]]
) -> Iterator[tuple[int, int]]:
    """Darts with their quarter turns. Those of one frame must go round it once, in their order."""
    for frame in darts.plane.frames if darts.cluster_ports else ():
        ends, corners = [], 0  # each with the corners before it, and its nearest turn
        for link in frame:
            for dart in darts.plane.rotation[darts.plane.origin[link]]:
                if dart in darts.cluster_ports:
                    turns = (
                        int(wrap(side - direction[dart])) for side in darts.cluster_ports[dart]
                    )
                    ends.append((dart, corners, min(turns, key=abs)))
            corners += len(ways[link >> 1]) - 1
        laps = [(dart, at + 4, turn) for dart, at, turn in ends]
        plans = (_in_order(ends[i:] + laps[:i]) for i in range(len(ends)))
        yield from min(
            filter(None, plans),
            key=lambda plan: sum(abs(turn) for _, turn in plan),
            default=[(dart, turn) for dart, _, turn in ends],
        )


def _in_order(ends: Sequence[tuple[int, int, int]]) -> list[tuple[int, int]]:
    """The first takes its nearest turn, and each other the next after it. Empty past one lap."""
    first = place = ends[0][1] + ends[0][2]
    plan = []
    for dart, at, turn in ends:
        place += (at + turn - place) % 4
        plan.append((dart, place - at))
    return plan if place - first <= 4 else []
