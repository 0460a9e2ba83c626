"""A shape for a diagram that has none: the best of a few attempts, each from its own embedding.

Among boxes the search's estimate of the area is rough, and a longer search soon stops gaining.
Attempts that are compacted before they are compared go on gaining.
"""

from dataclasses import replace

from nx_orthocompact.constraints.instance import Instance
from nx_orthocompact.model.diagram import Diagram, is_plain
from nx_orthocompact.model.settings import Settings, Stopwatch
from nx_orthocompact.search.rerouting import appraised, tidied
from nx_orthocompact.search.shapes import choose_shape
from nx_orthocompact.sketch.embedding import embed
from nx_orthocompact.topology.moves import vary

# For each unit of effort.
_EDGES = 45  # in all attempts together
_MOST = 1.5  # attempts

_EFFORT = 2  # of one attempt
_COMPACTION = 15  # work on each, before they are compared


def find_shape(
    diagram: Diagram, settings: Settings, watch: Stopwatch, share: float = 1
) -> Instance:
    """Shape a component that is this `share` of its graph."""
    count = int(settings.effort * min(_MOST, _EDGES * share / (len(diagram.edges) + 5)))
    if count < 2 or diagram.sketch or is_plain(diagram) or len(diagram.edges) < 3:
        return _attempt(diagram, settings, watch, share)
    clock, found = settings.clock, []
    for i in range(count):
        began = clock.elapsed()
        own = replace(settings, seed=settings.seed * count + i, effort=_EFFORT)
        instance = _attempt(diagram, own, watch, share)
        with watch.phase("shaping"):
            found.append(appraised(diagram, instance, settings, share, _COMPACTION))
        if clock.left() <= clock.elapsed() - began:
            break
    return min(found, key=lambda entry: entry.cost).instance


def _attempt(diagram: Diagram, settings: Settings, watch: Stopwatch, share: float) -> Instance:
    with watch.phase("topology"):
        planarization = embed(diagram, settings)
    with watch.phase("shaping"):
        choosing = replace(settings, clock=settings.clock.share(0.8))
        instance = choose_shape(diagram, planarization, vary, choosing, share)
        return tidied(diagram, instance, settings, share)
