"""Orthogonal drawings of networkx graphs, in the least area that their shape allows."""

import pkgutil

# In a checkout the adapters sit beside this folder; this finds them when it is the working one.
__path__ = pkgutil.extend_path(__path__, __name__)

from nx_orthocompact.adapters.common.options import LayoutWarning
from nx_orthocompact.adapters.drawing import Drawing
from nx_orthocompact.adapters.formats import read
from nx_orthocompact.adapters.networkx.angles import from_angles
from nx_orthocompact.adapters.networkx.api import compact, layout
from nx_orthocompact.adapters.networkx.inspection import (
    add_shaped_edge,
    boxes,
    check_shape,
    kernelize,
    kitty_pairs,
    lift,
)
from nx_orthocompact.adapters.pictures.plot import draw
from nx_orthocompact.model.errors import DoesNotFit, InputError, OutOfTime, ShapeError

__all__ = [
    "DoesNotFit",
    "Drawing",
    "InputError",
    "LayoutWarning",
    "OutOfTime",
    "ShapeError",
    "add_shaped_edge",
    "boxes",
    "check_shape",
    "compact",
    "draw",
    "from_angles",
    "kernelize",
    "kitty_pairs",
    "layout",
    "lift",
    "read",
]
