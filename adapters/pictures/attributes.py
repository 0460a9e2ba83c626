"""What the attributes of a node or an edge ask a picture to show."""

import numbers
from collections.abc import Hashable, Mapping
from typing import Any

from nx_orthocompact.adapters.common.labels import as_text, shown_text
from nx_orthocompact.adapters.pictures.colours import FILL, LINE, PAPER, colour
from nx_orthocompact.adapters.pictures.lettering import text_of

Data = Mapping[str, Any]

_EDGE_TEXTS = {"edge": "label", "tail": "taillabel", "head": "headlabel"}
_STYLES = {"dashed": "dashed", "--": "dashed", "dotted": "dotted", ":": "dotted"}


def node_text(v: Hashable, data: Data, graph: Data) -> str:
    """Its `compartments`, or its `label`, or its `name`, or else the node itself."""
    name = data.get("name")
    text = "\n".join(filter(None, compartments_of(data))) or _shown(graph, v, data, "label")
    if text is None and isinstance(name, str | numbers.Real):
        text = text_of(name) or None
    return _trimmed(as_text(v) if text is None else text)


def compartments_of(data: Data) -> tuple[str, ...]:
    """The texts in a class's box, the title first; none for any other node."""
    given = data.get("compartments")
    if not isinstance(given, list | tuple):
        return ()
    rows = (part if isinstance(part, list | tuple) else [part] for part in given)
    return tuple(_trimmed("\n".join(text_of(row) or "" for row in part)) for part in rows)


def edge_texts(edge: Hashable, data: Data, graph: Data, directed: bool) -> dict[str, str]:
    """By the kind of label: "edge", "tail" or "head"."""
    texts = ((kind, _shown(graph, edge, data, key, directed)) for kind, key in _EDGE_TEXTS.items())
    return {kind: _trimmed(text) for kind, text in texts if text and text.strip()}


def outline_of(data: Data) -> str:
    outline = str(data.get("outline"))
    return outline if outline in ("ellipse", "diamond", "rounded", "none") else "box"


def fill_of(data: Data) -> str:
    if outline_of(data) == "none":
        return PAPER
    return colour(data.get("fillcolor")) or colour(data.get("color")) or FILL


def stroke_of(data: Data) -> str:
    return colour(data.get("color")) or LINE


def style_of(data: Data) -> str:
    return _STYLES.get(str(data.get("style")), "solid")


def width_of(data: Data) -> float | None:
    width = data.get("width")
    return min(width, 5) if isinstance(width, int | float) and width > 0 else None


def _shown(graph: Data, owner: Hashable, data: Data, key: str, directed: bool = True) -> str | None:
    return None if text_of(data.get(key)) is None else shown_text(graph, owner, data, key, directed)


def _trimmed(text: str) -> str:
    return text.strip("\n") if text.strip() else ""
