"""The keywords of networkx's drawing functions, as a value for each node or edge."""

import numbers
from collections.abc import Mapping
from itertools import cycle, islice
from typing import Any

from nx_orthocompact.model.errors import InputError

_GENERAL = "alpha hide_ticks label margins"
_OF_NODES = "cmap edgecolors linewidths node_color node_shape node_size nodelist vmax vmin"
_OF_EDGES = "edge_cmap edge_color edge_vmax edge_vmin edgelist style width"
_OF_ARROWS = "arrows arrowsize arrowstyle connectionstyle min_source_margin min_target_margin"
_OF_LABELS = "bbox clip_on edge_labels horizontalalignment labels verticalalignment with_labels"
_OF_FONTS = "font_color font_family font_size font_weight"
KEYWORDS = frozenset(
    " ".join([_GENERAL, _OF_NODES, _OF_EDGES, _OF_ARROWS, _OF_LABELS, _OF_FONTS]).split()
)
_CYCLED = "edge_color", "style", "width"  # as networkx repeats a short list of these


def checked(kwds: Mapping[str, Any]) -> dict[str, Any]:
    """The keywords without those that are None, which asks for the default."""
    if unknown := sorted(kwds.keys() - KEYWORDS):
        raise InputError(
            f"draw has no keyword {unknown[0]!r}; it takes those of draw_networkx and of compact"
        )
    if isinstance(style := kwds.get("style"), str) and style in ("auto", "layered", "compact"):
        raise InputError(f"in draw, style is that of the lines; give style={style!r} to layout")
    for keyword in "labels", "edge_labels":
        if kwds.get(keyword) is not None and not hasattr(kwds[keyword], "items"):
            raise InputError(f"{keyword} must be a dict of texts, not {kwds[keyword]!r}")
    return {keyword: value for keyword, value in kwds.items() if value is not None}


def each(kwds: Mapping[str, Any], keyword: str, own: list[Any]) -> list[Any]:
    """A value in place of each of `own`, if the keyword gives one for all or one for each."""
    if keyword not in kwds:
        return own
    value = kwds[keyword]
    if isinstance(value, Mapping):
        raise InputError(f"{keyword} must be one value, or a list in the order of what is drawn")
    # A tuple is a dash pattern or a marker's description.
    single = str | tuple if keyword in ("style", "node_shape") else str
    values = [value] if isinstance(value, single) or not hasattr(value, "__iter__") else list(value)
    if len(values) not in (1, len(own)) and not (0 < len(values) < len(own) and keyword in _CYCLED):
        hint = "; the size of boxes goes to layout or compact" * (keyword == "node_size")
        raise InputError(f"{keyword} has {len(values)} values, for {len(own)} things to draw{hint}")
    return list(islice(cycle(values), len(own)))


def colours(kwds: Mapping[str, Any], keyword: str, own: list[str], prefix: str = "") -> list[Any]:
    """RGBA values from one colour, a colour each, or a number each for the colour map."""
    from matplotlib import colors, pyplot

    given = kwds.get(keyword, own)
    single = colors.is_color_like(given) and (
        isinstance(given, str | tuple) or len(given) != len(own)
    )
    values = [given] * len(own) if single else each(kwds, keyword, own)
    if values and all(isinstance(value, numbers.Real) for value in values):
        norm = colors.Normalize(kwds.get(f"{prefix}vmin"), kwds.get(f"{prefix}vmax"))
        values = list(pyplot.get_cmap(kwds.get(f"{prefix}cmap"))(norm(values)))
    for value in values:
        if not colors.is_color_like(value):
            raise InputError(f"{keyword} holds {value!r}, which is not a colour")
    # A list of alphas is the nodes'.
    applies = not prefix or isinstance(kwds.get("alpha"), numbers.Real)
    alphas = each(kwds if applies else {}, "alpha", [None] * len(own))
    return list(map(colors.to_rgba, values, alphas))
