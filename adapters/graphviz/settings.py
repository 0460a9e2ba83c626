"""What a graph's own attributes say about the options of its layout."""

import math
import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from nx_orthocompact.adapters.common.options import Options, start_clock, warn
from nx_orthocompact.adapters.graphviz.dot.document import Document, flag, number
from nx_orthocompact.model.errors import InputError

PREFIX = "ortho_"

_SWITCH = dict.fromkeys(("true", "yes", "1"), True) | dict.fromkeys(("false", "no", "0"), False)


def _size(text: str) -> tuple[float, float]:
    sides = [float(side) for side in re.split("[x,]", text, maxsplit=1)]
    return sides[0], sides[-1]


_READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(("style", "flow", "objective", "method"), str),
    **dict.fromkeys(("effort", "seed"), int),
    **dict.fromkeys(("spacing", "edge_spacing", "max_width", "max_height"), float),
    "corner_radius": float,
    **dict.fromkeys(("merge_edges", "keep_nodes", "fresh", "relax"), _SWITCH.__getitem__),
    "shape": str,
    "node_size": _size,
    "time_limit": lambda text: None if text == "none" else float(text),
}
NAMES = tuple(PREFIX + name for name in _READERS)


def with_attributes(options: Options, attrs: Mapping[str, str]) -> Options:
    """Each attribute such as `ortho_effort` sets its option, if that is still at its default."""
    defaults, found = Options(), {}
    for key, text in attrs.items():
        name = key.removeprefix(PREFIX)
        if key == name or not text:
            continue
        if name not in _READERS:
            warn(f"{key} is not an option; the options are {', '.join(NAMES)}")
            continue
        try:
            value = _READERS[name](text.strip() if name == "shape" else text.strip().lower())
        except (KeyError, ValueError):
            raise InputError(f"{key} cannot be {text!r}") from None
        if name != "time_limit":
            if getattr(options, name) == getattr(defaults, name):
                found[name] = value
        elif options.clock.left() == math.inf:
            found["clock"] = start_clock(value)
    return replace(options, **found)


def is_rotated(document: Document) -> bool:
    """Whether Graphviz will draw the graph on its side. The first of three attributes decides."""
    attrs = document.attrs
    if "rotate" in attrs:
        return int(number(attrs, "rotate", 0)) == 90
    if "orientation" in attrs:
        return attrs["orientation"].lower().startswith("l")
    return flag(attrs, "landscape")


def on_its_side(options: Options) -> Options:
    """Width and height are those of the picture, so for a rotated graph they change places."""
    objective = options.objective
    objective = "height" if objective == "width" else "width" if objective == "height" else "area"
    return replace(
        options, objective=objective, max_width=options.max_height, max_height=options.max_width
    )


def hides_edges(document: Document) -> bool:
    """`splines=none`, or an empty value that is not just the default for a subgraph's own."""
    values = [scope.attrs.get("splines") for scope in document.scopes]
    return (values[0] or "").lower() == "none" or set(values) == {""}
