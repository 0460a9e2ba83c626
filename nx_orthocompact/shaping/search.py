"""The choice among embeddings and shapes."""

from collections.abc import Callable
from random import Random

from nx_orthocompact.representation.diagram import Diagram
from nx_orthocompact.representation.planarization import Planarization
from nx_orthocompact.representation.settings import Settings
from nx_orthocompact.shaping.orthogonal import pose
from nx_orthocompact.shaping.posed import Posed

Vary = Callable[[Diagram, Planarization, Random], Planarization]


def choose_shape(
    diagram: Diagram, planarization: Planarization, vary: Vary, settings: Settings
) -> Posed:
    return pose(diagram, planarization)
