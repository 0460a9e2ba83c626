"""Colours from attributes. Only what is surely a colour gets into a picture."""

import re

from nx_orthocompact.adapters.pictures.svg import COLOUR_NAMES, INK

_TABLEAU = {
    "blue": "#1f77b4",
    "orange": "#ff7f0e",
    "green": "#2ca02c",
    "red": "#d62728",
    "purple": "#9467bd",
    "brown": "#8c564b",
    "pink": "#e377c2",
    "gray": "#7f7f7f",
    "olive": "#bcbd22",
    "cyan": "#17becf",
}
_CYCLE = list(_TABLEAU.values())
_MATPLOTLIB = {
    **{f"tab:{name}": code for name, code in _TABLEAU.items()},
    **{f"c{i}": code for i, code in enumerate(_CYCLE)},
    **{name[0]: name for name in ("blue", "green", "red", "cyan", "magenta", "yellow", "white")},
    "k": "black",
}
_DARK_NAME = re.compile(
    "black|blue|blueviolet|brown|crimson|dim.*|firebrick|forestgreen|gr[ae]y|green|indigo|maroon|"
    "mediumblue|mediumvioletred|midnightblue|navy|olive|purple|red|royalblue|saddlebrown|seagreen|"
    "sienna|slate.*|steelblue|teal|dark(?!gr[ae]y|khaki|orange|salmon|seagreen|turquoise).*"
)


def colour(value: object) -> str | None:
    """A CSS name or "#rrggbb" for a name, a hex code, an RGB triple or a category's number."""
    if isinstance(value, int):
        return _CYCLE[value % len(_CYCLE)]
    if isinstance(value, tuple | list) and len(value) in (3, 4):
        if not all(isinstance(part, int | float) and 0 <= part <= 255 for part in value):
            return None
        full = 255 if max(value[:3]) <= 1 else 1
        return "#" + "".join(f"{round(part * full):02x}" for part in value[:3])
    if not isinstance(value, str):
        return None
    text = value.strip().lower()
    if match := re.fullmatch("#([0-9a-f]{6})([0-9a-f]{2})?", text):
        return f"#{match[1]}"
    if re.fullmatch("#[0-9a-f]{3}", text):
        return "#" + "".join(2 * digit for digit in text[1:])
    if match := re.fullmatch(r"rgb\( *(\d{1,3}), *(\d{1,3}), *(\d{1,3}) *\)", text):
        return "#" + "".join(f"{min(255, int(part)):02x}" for part in match.groups())
    return text if text in COLOUR_NAMES else _MATPLOTLIB.get(text)


def ink_on(fill: str) -> str:
    """A colour for text that can be read on this one."""
    if not fill.startswith("#"):
        return "white" if _DARK_NAME.fullmatch(fill) else INK
    red, green, blue = bytes.fromhex(fill[1:7])
    return "white" if 0.299 * red + 0.587 * green + 0.114 * blue < 135 else INK
