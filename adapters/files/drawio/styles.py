"""draw.io's styles, "ellipse;fillColor=#fff;", and its words for outlines and arrowheads."""

import re
from collections.abc import Mapping

from nx_orthocompact.adapters.files.model import NO_ARROW
from nx_orthocompact.adapters.pictures.arrows import known_name

Style = Mapping[str, str]

_OUTLINES = {
    "ellipse": r"(?i)ellipse|(start|end)State|bpmn\.(event|shape)$|\.start_[12]|on-page|\.or$",
    "diamond": r"rhombus|decision$|bpmn\.gateway",
    "other": r"^(triangle|hexagon|parallelogram|trapezoid|step)$",
}
# Graphviz's name, then draw.io's and whether it is filled. The first that fits is taken.
_ARROWS = (
    ("normal", "block", True),
    ("normal", "classic", True),
    ("onormal", "block", False),
    ("onormal", "classic", False),
    ("vee", "open", None),
    ("lvee", "openAsync", None),
    ("lnormal", "async", None),
    ("diamond", "diamond", True),
    ("odiamond", "diamond", False),
    ("dot", "oval", True),
    ("odot", "oval", False),
    ("odot", "circle", None),
    ("odot", "circlePlus", None),
    ("box", "box", True),
    ("obox", "box", False),
    ("icurve", "halfCircle", None),
    ("tee", "ERone", None),
    ("tee", "dash", None),
    ("tee", "baseDash", None),
    ("tee", "cross", None),
    ("crow", "ERmany", None),
    ("teetee", "ERmandOne", None),
    ("crowtee", "ERoneToMany", None),
    ("teeodot", "ERzeroToOne", None),
    ("crowodot", "ERzeroToMany", None),
)


def parse_style(text: str) -> dict[str, str]:
    """A word by itself names a style of draw.io's own, which stands for a shape."""
    parts = [part.strip().partition("=") for part in text.split(";")]
    named = [key for key, equals, _ in parts if key and not equals]
    style = {"shape": named[-1]} if named else {}
    return (
        style | dict.fromkeys(named, "1") | {key: value for key, equals, value in parts if equals}
    )


def restyled(text: str, changes: Mapping[str, object]) -> str:
    """The style with these values; None takes a key away. The rest keeps its order."""
    parts, left = [], dict(changes)
    for part in filter(None, text.split(";")):
        key = part.partition("=")[0].strip()
        if key not in changes:
            parts.append(part)
        elif (value := left.pop(key, None)) is not None:
            parts.append(f"{key}={value}")
    parts += (f"{key}={value}" for key, value in left.items() if value is not None)
    return "".join(f"{part};" for part in parts)


def outline_of(style: Style) -> str:
    shape = style.get("shape", "")
    bare = "text" in style or "edgeLabel" in style or "group" in style
    unpainted = (
        style.get(key, "none" if bare else "") == "none" for key in ("strokeColor", "fillColor")
    )
    if all(unpainted) and "image" not in style and "." not in shape:
        return "none"
    words = f"{shape} {style.get('perimeter', '')}".split()
    if "rhombusPerimeter" in words:
        return "diamond"
    found = (name for name, kinds in _OUTLINES.items() if any(re.search(kinds, w) for w in words))
    return next(found, "rounded" if style.get("rounded") == "1" else "box")


def colour_of(style: Style, key: str) -> str | None:
    value = style.get(key, "")
    if value == "strokeColor":
        value = style.get(value, "#000000")
    found = re.search("#[0-9A-Fa-f]{3,8}", value)  # the first of light-dark(#fff, #000)
    if rgb := re.match(r"rgba?\((\d{1,3}), *(\d{1,3}), *(\d{1,3})", value):
        return "#" + "".join(f"{min(int(part), 255):02x}" for part in rgb.groups())
    return found[0] if found else None


def read_arrow(style: Style, end: str) -> str:
    """Graphviz's name for the arrowhead at the "start" or the "end"."""
    usual = "classic" if end == "end" and style.get("shape") != "link" else "none"
    word, filled = (
        style.get(f"{end}Arrow", usual).removesuffix("Thin"),
        style.get(f"{end}Fill") != "0",
    )
    fitting = (name for name, own, fill in _ARROWS if own == word and fill in (filled, None))
    return NO_ARROW if word in ("none", "") else next(fitting, "normal")


def corner_style(radius: float | None) -> dict[str, object]:
    """For an edge's bends; None is draw.io's own radius. Its `arcSize` is a diameter."""
    return {"rounded": int(radius != 0), "arcSize": f"{2 * radius:g}" if radius else None}


def arrow_style(name: str, end: str) -> dict[str, object]:
    """The nearest that draw.io has to one of Graphviz's arrowheads."""
    name = known_name(name) or NO_ARROW
    if name == NO_ARROW:
        return {f"{end}Arrow": "none"}
    fitting = [row for row in _ARROWS if name.startswith(row[0])] or [_ARROWS[0]]
    _, word, filled = max(fitting, key=lambda row: len(row[0]))
    size = 8 if word.startswith("ER") else {"diamond": 12, "odiamond": 12, "onormal": 10}.get(name)
    return {f"{end}Arrow": word, f"{end}Fill": int(bool(filled)), f"{end}Size": size}
