"""A frame holds its own nodes, groups and title, and no others."""

from collections.abc import Iterator

import numpy as np

from nx_orthocompact.model.borders import holds, off_borders, sides_taken
from nx_orthocompact.model.diagram import Diagram, Placement, Unmet
from nx_orthocompact.model.verify.faults import Violation, require
from nx_orthocompact.model.verify.geometry import table


def check_frames(diagram: Diagram, placement: Placement) -> Iterator[Violation]:
    if not diagram.groups:
        return
    count, first_frame = len(diagram.groups), len(diagram.nodes)
    titled = [g for g, group in enumerate(diagram.groups) if group.label]
    titles = [placement.labels["group", g] for g in titled]
    rects = table([*placement.boxes, *placement.frames, *titles], 4)
    homes = [node.group for node in diagram.nodes] + [group.parent for group in diagram.groups]
    first_title = len(homes)
    home = np.array(homes + titled)
    # within[g, h] says that group h is g or lies in it. The last column stands for no group.
    within = np.eye(count, count + 1, dtype=bool)
    for h, group in enumerate(diagram.groups):
        within[:, h] |= within[:, group.parent]

    for loss in off_borders(diagram, placement):
        yield Violation(f"node {loss.at} is not on its frame", [loss])
    on_frames = sides_taken(diagram, placement.boxes, placement.frames)
    stand_ins = [v for v, node in enumerate(diagram.nodes) if node.stand_in]
    for g, frame in enumerate(rects[first_frame:first_title]):
        by_side = np.hstack((rects[:, :2] - frame[:2], frame[2:] - rects[:, 2:]))
        for v, side in on_frames.items():
            if home[v] == g:
                by_side[v, side ^ 2] = max(1, diagram.groups[g].padding)
        margins = by_side.min(axis=1)
        outside = ((frame[2:] < rects[:, :2]) | (rects[:, 2:] < frame[:2])).any(axis=1)
        is_right = np.where(within[g, home], margins > 0, outside)
        # The frame itself, and those round it, are judged in their own turn.
        is_right[first_frame:first_title] |= within[:, g]
        is_right[stand_ins] = True
        fault = f"the frame of group {g} does not hold just its own"
        require(bool(is_right[:first_title].all()), f"{fault} nodes")
        require(bool(is_right[first_title:].all()), f"{fault} titles")
        lacking = (home == g) & (margins < diagram.groups[g].padding)
        for i in np.flatnonzero(lacking[:first_title]).tolist():
            losses = [Unmet("node gap", i)] if i < first_frame else squeezed(diagram, g)
            yield Violation(f"the frame of group {g} lacks its padding", losses)


def squeezed(diagram: Diagram, g: int) -> list[Unmet]:
    """The report that a group has too little room. It is made of the first node in its frame."""
    members = [v for v in range(len(diagram.nodes)) if holds(diagram, g, v)]
    return [Unmet("node gap", v) for v in members[:1]]
