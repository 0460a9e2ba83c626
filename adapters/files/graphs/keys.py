"""Typed attributes that are declared once and given as text, as GraphML and GEXF have them."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from nx_orthocompact.adapters.drawing import plain
from nx_orthocompact.adapters.files.syntax.json import dumps
from nx_orthocompact.adapters.networkx.sketches import is_box
from nx_orthocompact.adapters.pictures.lettering import legible
from nx_orthocompact.model.errors import InputError
from nx_orthocompact.model.rectangles import size_of

TRUTH = {"true": True, "1": True, "false": False, "0": False}

_WHOLE, _REAL = ("int", "long", "integer", "short", "byte"), ("float", "double")
_READERS: dict[str, Callable[[str], Any]] = {
    **dict.fromkeys(_WHOLE, int),
    **dict.fromkeys(_REAL, float),
    "boolean": lambda text: TRUTH[text.strip().lower()],
}


class Key(NamedTuple):
    name: str
    kind: str
    default: str | None


def values(keys: Mapping[str, Key], texts: Mapping[str, str], what: str) -> dict[str, Any]:
    """The attributes of one element, from its texts by the ids of their keys."""
    found = {}
    for id_, text in texts.items():
        if (key := keys.get(id_)) is None:
            raise InputError(f"{what} has data for the key {id_!r}, which is not declared")
        try:
            if key.name and (text.strip() or key.kind not in _READERS):
                found[key.name] = _READERS.get(key.kind, str)(text)
        except (ValueError, KeyError):
            raise InputError(f"{what} has {key.name}={text!r}, which is no {key.kind}") from None
    return found


def kinds(rows: Iterable[Mapping[str, Any]]) -> dict[str, str]:
    """For each attribute, the narrowest type that holds all its values."""
    types: dict[str, set[type]] = {}
    for data in rows:
        for name, value in data.items():
            if value is not None:
                types.setdefault(name, set()).add(type(value))
    narrow = ("boolean", {bool}), ("long", {int}), ("double", {int, float})
    return {
        name: next((kind for kind, holds in narrow if found <= holds), "string")
        for name, found in types.items()
    }


def widened(declared: str, needed: str) -> str:
    """A type for a key that the file has already, and that must now hold other values too."""
    if declared == needed or (needed == "long" and declared in _WHOLE + _REAL):
        return declared
    if needed == "double" and declared in _WHOLE + _REAL:
        return declared if declared in _REAL else needed
    return "string"


def fresh_id(prefix: str, taken: set[str]) -> str:
    """An id that is not taken, and now is."""
    count = len(taken)
    while f"{prefix}{count}" in taken:
        count += 1
    taken.add(f"{prefix}{count}")
    return f"{prefix}{count}"


def as_text(value: Any) -> str:
    return legible(str(value) if isinstance(value, str | float) else dumps(value))


def flat_node(data: Mapping[str, Any], old: Mapping[str, Any]) -> dict[str, Any]:
    """`pos` and `box` as x, y, width and height; and as themselves where the file had them."""
    own = {key: value for key, value in data.items() if key != "pos"}
    if "pos" in data:
        own |= zip("xy", data["pos"])
        own |= {"pos": "{},{}".format(*data["pos"])} if "pos" in old else {}
    if is_box(data.get("box")):
        own |= zip(("width", "height"), map(plain, size_of(data["box"])))
        own["box"] = data["box"] if "box" in old else None
    return own


def flat_edge(data: Mapping[str, Any], ids: Mapping[Any, str]) -> dict[str, Any]:
    """A route as the text "x,y x,y"."""
    own = {**data, "route": " ".join(f"{x},{y}" for x, y in data["route"])}
    if "shape_from" in own:
        own["shape_from"] = ids.get(own["shape_from"], own["shape_from"])
    return own
