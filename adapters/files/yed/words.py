"""yEd's words for shapes, arrowheads and labels, which its GraphML and its GML share."""

import re
from xml.etree.ElementTree import Element

from nx_orthocompact.adapters.files.editors.captions import without_html
from nx_orthocompact.adapters.files.model import number

OUTSIDE_MODELS = ("sandwich", "sides", "corners", "eight_pos", "edge_opposite")

_OUTLINES = {
    "ellipse": "ellipse|start[12]?$|onPageReference|attribute|Event|circle",
    "diamond": "diamond|decision|relationship$|Gateway",
    "rounded": "roundrectangle|Activity",
    "other": r"triangle|gon$|parallelo|trapezoid|star\d|fatarrow|\.data$|preparation|terminator",
}
_ARROWS = {
    "white_delta": "empty",
    "diamond": "diamond",
    "white_diamond": "odiamond",
    "plain": "vee",
    "concave": "icurve",
    "convex": "curve",
    "circle": "dot",
    "transparent_circle": "odot",
    "dash": "tee",
    "skewed_dash": "tee",
    "t_shape": "tee",
    "crows_foot_one": "tee",
    "crows_foot_many": "crow",
    "crows_foot_optional": "odot",
    "crows_foot_one_optional": "teeodot",
    "crows_foot_one_mandatory": "teetee",
    "crows_foot_many_optional": "crowodot",
    "crows_foot_many_mandatory": "crowtee",
}


def outline_of(shape: str) -> str:
    return next((name for name, words in _OUTLINES.items() if re.search(words, shape)), "box")


def arrow_of(word: object) -> str | None:
    """Graphviz's name for an arrowhead, if there is one."""
    return None if word in (None, "none") else _ARROWS.get(str(word), "normal")


def plain_text(text: str) -> str:
    """What a label shows; yEd takes HTML where the text begins with <html>."""
    return without_html(text) if text[:6].lower() == "<html>" else text.strip()


def set_numbers(element: Element, **values: float) -> None:
    """A number that has not changed keeps its spelling."""
    for name, value in values.items():
        if number(element.get(name)) != number(value):
            element.set(name, repr(round(float(value), 9) + 0.0))
