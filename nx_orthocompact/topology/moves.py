"""Other embeddings of a planarization, for the shape search to try."""

from dataclasses import replace
from random import Random

from nx_orthocompact.representation.diagram import Diagram
from nx_orthocompact.representation.planarization import Planarization


def vary(diagram: Diagram, planarization: Planarization, rng: Random) -> Planarization:
    """Another embedding or outer face, with no more crossings."""
    if not planarization.origin or diagram.groups or diagram.sketch:
        return planarization
    return replace(planarization, outer=rng.randrange(len(planarization.origin)))
