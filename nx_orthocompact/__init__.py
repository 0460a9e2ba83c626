"""Orthogonal drawings of networkx graphs, in the least area that their shape allows."""

import pkgutil

# In a checkout the adapters sit beside this folder; this finds them when it is the working one.
__path__ = pkgutil.extend_path(__path__, __name__)

from nx_orthocompact.adapters.api import compact, layout
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.options import LayoutWarning
from nx_orthocompact.representation.errors import DoesNotFit, InputError, OutOfTime, ShapeError

__all__ = [
    "DoesNotFit",
    "Drawing",
    "InputError",
    "LayoutWarning",
    "OutOfTime",
    "ShapeError",
    "compact",
    "layout",
]
