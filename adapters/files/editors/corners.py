"""The corners of an editor's own edges stay as their author set them, unless an option is given."""

from collections import Counter

from nx_orthocompact.adapters.common.options import Options, warn
from nx_orthocompact.adapters.files.model import Page
from nx_orthocompact.adapters.networkx.unmet import listed


def warn_of_sharp_joins(page: Page, options: Options) -> None:
    """The author chose sharp corners before there were trunks, so say what they now hide."""
    if not options.merge_edges or options.corner_radius is not None:
        return
    ends = Counter(end for edge in page.edges for end in edge.points[:1] + edge.points[-1:])
    sharp = [
        repr((edge.source, edge.target))
        for edge in page.edges
        if edge.points[2:] and not edge.rounded
        if ends[edge.points[0]] > 1 or ends[edge.points[-1]] > 1
    ]
    if sharp:
        warn(
            f"the file gives sharp corners to {listed('edge', sharp)}, so a join with a trunk may "
            "look like a crossing; --corner-radius 10 rounds them, and 0 keeps them sharp"
        )
