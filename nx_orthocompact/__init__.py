"""Orthogonal drawings of networkx graphs, in the least area that their shape allows."""

import importlib
import pkgutil
from typing import TYPE_CHECKING

# In a checkout the adapters sit beside this folder; this finds them when it is the working one.
__path__ = pkgutil.extend_path(__path__, __name__)

if TYPE_CHECKING:
    from nx_orthocompact.adapters.common.options import LayoutWarning
    from nx_orthocompact.adapters.drawing import Drawing
    from nx_orthocompact.adapters.formats import read, write
    from nx_orthocompact.adapters.networkx.angles import from_angles
    from nx_orthocompact.adapters.networkx.api import compact, layout
    from nx_orthocompact.adapters.networkx.draw import draw
    from nx_orthocompact.adapters.networkx.inspection import (
        add_shaped_edge,
        boxes,
        check_shape,
        kernelize,
        kitty_pairs,
        lift,
    )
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
    "write",
]

# A name is imported when it is first used, so that the commands load only what their job needs.
_HOMES = {
    "adapters.common.options": "LayoutWarning",
    "adapters.drawing": "Drawing",
    "adapters.formats": "read write",
    "adapters.networkx.angles": "from_angles",
    "adapters.networkx.api": "compact layout",
    "adapters.networkx.inspection": "add_shaped_edge boxes check_shape kernelize kitty_pairs lift",
    "adapters.networkx.draw": "draw",
    "model.errors": "DoesNotFit InputError OutOfTime ShapeError",
}

if not TYPE_CHECKING:  # or a misspelt name would pass a type check

    def __getattr__(name):
        for home, names in _HOMES.items():
            if name in names.split():
                importlib.import_module(f"{__name__}.model.errors").derive_from_networkx()
                globals()[name] = getattr(importlib.import_module(f"{__name__}.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
